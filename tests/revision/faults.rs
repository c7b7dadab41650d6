//! The connection is cut before and after each request of each write.

use pollster::block_on;
use recension::Result;
use recension::revision::{Dataset, IfVersion, Status, UpdateOptions, Written};
use recension::store::MemoryStore;

use crate::harness::*;

/// Checks that `write` takes a store from `before` to `after`, wherever its connection is cut.
/// The store is prepared with one write for each of `titles`, whose results `write` is given.
fn survives_any_cut(
    titles: &[&str],
    [before, after]: [&str; 2],
    write: impl AsyncFn(&Dataset<'_>, &[Vec<Written>]) -> Result<Vec<Written>>,
) {
    let run = async |cut: usize, first: Fate, later: Fate| {
        let store = MemoryStore::new();
        let mut earlier = Vec::new();
        for title in titles {
            let written = match earlier.len() {
                0 => create(&books(&store), title).await,
                _ => update(&books(&store), title, UpdateOptions::default()).await,
            };
            earlier.push(written.unwrap());
        }
        let connection =
            Connection::new(&store, |n| [Fate::Answered, first, later][(n >= cut) as usize + (n > cut) as usize]);
        if write(&books(&connection), &earlier).await.is_err() {
            let now = story(&store, FLORA).await;
            assert!(now == before || now == after, "cut at request {cut}: {now}");
            write(&books(&store), &earlier).await.unwrap();
        }
        assert_eq!(story(&store, FLORA).await, after, "cut at request {cut}");

        update(&books(&store), "next", UpdateOptions::default()).await.unwrap();
        assert!(is_tidy(&store), "cut at request {cut}");
        connection.requests.get()
    };
    for cut in 0..block_on(run(usize::MAX, Fate::Answered, Fate::Answered)) {
        for first in [Fate::NeverSent, Fate::ReplyLost] {
            for later in [Fate::NeverSent, Fate::Answered] {
                block_on(run(cut, first, later));
            }
        }
    }
}

#[test]
fn a_create_happens_once() {
    survives_any_cut(&[], ["not-found:", "a:"], async |dataset, _| create(dataset, "a").await);
}

#[test]
fn an_update_makes_one_revision() {
    survives_any_cut(&["a"], ["a:", "b: a b*"], async |dataset, _| {
        update(dataset, "b", UpdateOptions::default()).await
    });
}

#[test]
fn a_guarded_update_does_not_conflict_with_itself() {
    survives_any_cut(&["a"], ["a:", "b: a b*"], async |dataset, earlier| {
        update(dataset, "b", based_on(&earlier[0])).await
    });
}

#[test]
fn a_draft_is_saved_once() {
    let draft = || UpdateOptions { status: Status::Staging, ..UpdateOptions::default() };
    survives_any_cut(&["a"], ["a:", "a: a* b"], async |dataset, _| update(dataset, "b", draft()).await);
}

#[test]
fn a_revert_moves_the_marker_and_the_record_together() {
    survives_any_cut(&["a", "b", "c"], ["c: a b c*", "b: a b* c"], async |dataset, earlier| {
        let revision = earlier[1][0].revision.as_ref().unwrap().as_str();
        Ok(vec![dataset.set_status(revision, Status::Published, EDITOR, IfVersion::Any).await?])
    });
}

#[test]
fn an_update_that_was_confirmed_makes_another_revision_when_it_is_repeated() {
    block_on(async {
        let store = MemoryStore::new();
        create(&books(&store), "a").await.unwrap();
        for _ in 0..2 {
            update(&books(&store), "b", UpdateOptions::default()).await.unwrap();
        }
        assert_eq!(story(&store, FAUNA).await, "b: a b b*");
    });
}
