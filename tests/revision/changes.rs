//! The writes that make or decide a change, under the faults of `faults.rs`.

use pollster::block_on;
use recension::Result;
use recension::revision::{ApproveOptions, Change, ChangeCursor, ChangeFilter, Dataset, Edits, Mode, Point};
use recension::store::{Dialect, MemoryStore};

use crate::harness::Delivery::Answered;
use crate::harness::*;

async fn commit(dataset: &Dataset<'_>, title: &str, mode: Mode) -> Result<Option<Change>> {
    let (terms, quads) = edition(title);
    dataset.commit(Edits::put(&terms, &quads.into()), EDITOR, mode).await
}

/// The histories, and each change, comment and tag, in words that do not depend on random names.
async fn story(store: &MemoryStore) -> String {
    let dataset = books(store);
    let mut story = format!("{} | {}", history(store, FLORA).await, history(store, FAUNA).await);
    for change in dataset.changes(&ChangeFilter::default()).await.unwrap().iter().rev() {
        let details = dataset.change_details(change.iri.as_str()).await.unwrap();
        story += &format!(" | {} {}+{}", change.state.as_str(), change.records.len(), details.comments.len());
    }
    story + &format!(" | {} tags", dataset.tags().await.unwrap().len())
}

/// Checks that `write` happens whole and once, whichever request meets a fault, and that its [`story`] has `part`. It is
/// given a published change from `a` to `b`, which is after the tag `first`, and a proposal of `c`.
fn assert_atomic(part: &str, write: impl AsyncFn(&Dataset<'_>, [&str; 2]) -> Result<()>) {
    let prepared = MemoryStore::new();
    let (replica, changes) = block_on(async {
        let dataset = books(&prepared);
        commit(&dataset, "a", Mode::Publish).await.unwrap();
        dataset.set_tag("first", EDITOR).await.unwrap();
        let replica = copy_of(&prepared);
        (replica, [commit(&dataset, "b", Mode::Publish).await, commit(&dataset, "c", Mode::Propose).await])
    });
    let changes = changes.map(|change| change.unwrap().unwrap().iri);
    let changes = changes.each_ref().map(|iri| iri.as_str());
    let before = block_on(story(&prepared));
    let expected = copy_of(&prepared);
    let counting = FaultyStore::new(&expected, |_| Answered);
    block_on(write(&books(&counting), changes)).unwrap();
    let after = block_on(story(&expected));
    assert!(after.contains(part) && !before.contains(part), "{after}");

    // The queries of a write are all repeated alike, so a few of them stand for the rest.
    let updates = counting.updates.take();
    let is_tried = |cut: usize| updates.iter().any(|&update| cut == update || cut == update + 1);
    for (cut, delivery) in faults(counting.requests.get(), &updates).filter(|&(cut, _)| is_tried(cut)) {
        block_on(async {
            let store = copy_of(&prepared);
            if write(&books(&FaultyStore::new(&store, delivery).with_replica(&replica)), changes).await.is_err() {
                let now = story(&store).await;
                assert!(now == before || now == after, "cut at request {cut}: {now}");
                write(&books(&store), changes).await.unwrap();
            }
            assert_eq!(story(&store).await, after, "cut at request {cut}");
        });
    }
}

#[test]
fn a_commit_happens_once() {
    assert_atomic("d: a b c d* | d: a b c d*", async |dataset, _| commit(dataset, "d", Mode::Publish).await.map(drop));
}

#[test]
fn a_proposal_is_made_once() {
    assert_atomic("pending 2+0 | pending 2+0", async |dataset, _| commit(dataset, "d", Mode::Propose).await.map(drop));
}

#[test]
fn a_sync_writes_and_deletes_together() {
    assert_atomic("d: a b c d* | not-found: a b c", async |dataset, _| {
        let (terms, quads) = parsed(&format!("<{FLORA}> <urn:x:title> 'd' ."));
        dataset.sync(&terms, &quads.into(), EDITOR, Mode::Publish).await.map(drop)
    });
}

#[test]
fn a_rename_does_not_trip_over_itself() {
    assert_atomic("not-found: a b c | b:", async |dataset, _| {
        dataset.rename(FLORA, "urn:x:new", EDITOR, Mode::Publish).await.map(drop)
    });
}

#[test]
fn an_amendment_happens_once() {
    assert_atomic("b: a b* c d |", async |dataset, [_, proposal]| {
        let (terms, quads) = edition("d");
        dataset.amend(proposal, Edits::put(&terms, &quads.into()), EDITOR).await.map(drop)
    });
}

#[test]
fn a_proposal_is_approved_whole() {
    assert_atomic("c: a b c* | c: a b c*", async |dataset, [_, proposal]| {
        dataset.approve(proposal, EDITOR, ApproveOptions::default()).await.map(drop)
    });
}

#[test]
fn a_proposal_is_rejected_whole() {
    assert_atomic("rejected 2+0", async |dataset, [_, proposal]| dataset.reject(proposal, EDITOR).await.map(drop));
}

#[test]
fn a_comment_is_added_once() {
    assert_atomic("pending 2+1", async |dataset, [_, proposal]| {
        dataset.comment(proposal, "No.", EDITOR).await.map(drop)
    });
}

#[test]
fn a_revert_and_a_restore_happen_once() {
    let after = "a: a b c a* | a: a b c a*";
    assert_atomic(after, async |dataset, [change, _]| dataset.revert(change, EDITOR, Mode::Publish).await.map(drop));
    assert_atomic(after, async |dataset, _| {
        dataset.restore(&Point::named("first"), EDITOR, Mode::Publish).await.map(drop)
    });
}

#[test]
fn a_tag_is_set_and_deleted_once() {
    assert_atomic("2 tags", async |dataset, _| dataset.set_tag("second", EDITOR).await.map(drop));
    assert_atomic("0 tags", async |dataset, _| dataset.delete_tag("first", EDITOR).await);
}

#[test]
fn a_feed_skips_nothing_whichever_query_a_replica_answers() {
    block_on(async {
        let store = MemoryStore::new();
        commit(&books(&store), "a", Mode::Publish).await.unwrap();
        let replica = copy_of(&store);
        for title in ["b", "c"] {
            commit(&books(&store), title, Mode::Publish).await.unwrap();
        }
        let mut filter = ChangeFilter::default();
        filter.after = Some(ChangeCursor::Position(0));
        let all = books(&store).changes(&filter).await.unwrap();
        assert_eq!(all.iter().map(|change| change.position).collect::<Vec<_>>(), [1, 2, 3]);
        for stale in 0..4 {
            let faulty = FaultyStore::new(&store, |n| if n == stale { Delivery::Stale } else { Answered });
            let seen = books(&faulty.with_replica(&replica).like(Dialect::Oxigraph)).changes(&filter).await.unwrap();
            assert_eq!(seen, all[..if stale == 0 { 1 } else { 3 }], "request {stale} was stale");
        }
    });
}
