//! At each request of each write, the connection is cut, a replica that lags answers, or an update fails in silence.

use pollster::block_on;
use recension::Result;
use recension::revision::{Dataset, DeleteOptions, IfVersion, Status, UpdateOptions, Written};
use recension::store::{Dialect, MemoryStore, Store};

use crate::harness::Delivery::{Answered, NeverSent, Stale, Truncated};
use crate::harness::*;

/// Checks that `write` takes a store from `before` to `after`, whichever request meets a fault.
/// The store is prepared with one write for each of `titles`, whose results `write` is given.
fn assert_atomic(
    titles: &[&str],
    [before, after]: [&str; 2],
    write: impl AsyncFn(&Dataset<'_>, &[Vec<Written>]) -> Result<Vec<Written>>,
) {
    // The replica lacks the last of these writes.
    let (prepared, mut replica, mut earlier) = (MemoryStore::new(), MemoryStore::new(), Vec::new());
    for title in titles {
        replica = copy_of(&prepared);
        let written = match earlier.len() {
            0 => block_on(create(&books(&prepared), title)),
            _ => block_on(update(&books(&prepared), title, UpdateOptions::default())),
        };
        earlier.push(written.unwrap());
    }
    let run = async |cut: usize, delivery: &dyn Fn(usize) -> Delivery, dialect| {
        let store = copy_of(&prepared);
        let faulty = FaultyStore::new(&store, delivery).with_replica(&replica).like(dialect);
        if write(&books(&faulty), &earlier).await.is_err() {
            let now = history(&store, FLORA).await;
            assert!(now == before || now == after, "cut at request {cut}: {now}");
            write(&books(&store), &earlier).await.unwrap();
        }
        assert_eq!(history(&store, FLORA).await, after, "cut at request {cut}");

        if after == "not-found:" {
            let (terms, quads) = parsed(&format!("<{FLORA}> <urn:x:title> 1 ."));
            books(&store).create(&terms, &quads, EDITOR).await.unwrap();
        }
        update(&books(&store), "next", UpdateOptions::default()).await.unwrap();
        // There a writer that died had no turn, so nobody has had to remove its claim.
        if dialect == Dialect::Fuseki {
            books(&store).clear_claims(0).await.unwrap();
        }
        assert!(has_no_leftovers(&store), "cut at request {cut}");
        (faulty.requests.get(), faulty.updates.take())
    };
    for dialect in [Dialect::Generic, Dialect::Fuseki, Dialect::Virtuoso] {
        let (requests, updates) = block_on(run(usize::MAX, &|_| Answered, dialect));
        for (cut, delivery) in faults(requests, &updates) {
            block_on(run(cut, &delivery, dialect));
        }
    }
}

#[test]
fn a_create_happens_once() {
    assert_atomic(&[], ["not-found:", "a:"], async |dataset, _| create(dataset, "a").await);
}

#[test]
fn an_update_makes_one_revision() {
    assert_atomic(&["a"], ["a:", "b: a b*"], async |dataset, _| update(dataset, "b", UpdateOptions::default()).await);
}

#[test]
fn a_guarded_update_does_not_conflict_with_itself() {
    assert_atomic(&["a"], ["a:", "b: a b*"], async |dataset, earlier| {
        update(dataset, "b", based_on(&earlier[0])).await
    });
}

#[test]
fn a_draft_is_saved_once() {
    let draft = || UpdateOptions { status: Status::Staging, ..UpdateOptions::default() };
    assert_atomic(&["a"], ["a:", "a: a* b"], async |dataset, _| update(dataset, "b", draft()).await);
}

#[test]
fn a_revert_changes_the_statuses_and_the_record_together() {
    assert_atomic(&["a", "b", "c"], ["c: a b c*", "b: a b* c"], async |dataset, earlier| {
        let revision = earlier[1][0].revision.as_ref().unwrap().as_str();
        Ok(vec![dataset.set_status(revision, Status::Published, EDITOR, IfVersion::Any).await?])
    });
}

#[test]
fn an_update_without_a_revision_happens_once() {
    assert_atomic(&["a", "b"], ["b: a b*", "c: a b"], async |dataset, earlier| {
        update(dataset, "c", UpdateOptions { without_revision: true, ..based_on(&earlier[1]) }).await
    });
}

#[test]
fn a_withdrawal_changes_the_status_and_the_record_together() {
    assert_atomic(&["a", "b"], ["b: a b*", "not-found: a b"], async |dataset, earlier| {
        let revision = earlier[1][0].revision.as_ref().unwrap().as_str();
        Ok(vec![dataset.set_status(revision, Status::Archive, EDITOR, IfVersion::Any).await?])
    });
}

#[test]
fn a_guarded_delete_does_not_conflict_with_itself() {
    for (hard, after) in [(false, "not-found: a b"), (true, "not-found:")] {
        assert_atomic(&["a", "b"], ["b: a b*", after], async |dataset, earlier| {
            let if_version = IfVersion::One(earlier[1][0].version.clone());
            Ok(vec![dataset.delete(FLORA, EDITOR, DeleteOptions { hard, if_version }).await?])
        });
    }
}

#[test]
fn revisions_are_deleted_whole() {
    assert_atomic(&["a", "b", "c"], ["c: a b c*", "c: a c*"], async |dataset, earlier| {
        dataset.delete_revision(earlier[1][0].revision.as_ref().unwrap().as_str(), None).await.map(|()| Vec::new())
    });
    assert_atomic(&["a", "b"], ["b: a b*", "b:"], async |dataset, _| {
        dataset.delete_revisions(FLORA, None).await.map(|()| Vec::new())
    });
}

#[test]
fn no_stale_answer_lets_a_second_writer_win_with_one_version() {
    for (stale, length) in (0..8).flat_map(|stale| [(stale, 1), (stale, 3), (stale, 1000)]) {
        block_on(async {
            let store = MemoryStore::new();
            let created = create(&books(&store), "a").await.unwrap();
            let replica = copy_of(&store);
            update(&books(&store), "b", based_on(&created)).await.unwrap();
            let delivery = |n| if (stale..stale + length).contains(&n) { Stale } else { Answered };
            let faulty = FaultyStore::new(&store, delivery).with_replica(&replica);
            update(&books(&faulty), "c", based_on(&created)).await.unwrap_err();
            assert_eq!(history(&store, FLORA).await, "b: a b*");
        });
    }
}

#[test]
fn a_write_in_many_pieces_is_whole_whichever_is_lost() {
    let (terms, quads) = parsed(&(0..2100).map(|n| format!("<{FLORA}> <urn:x:note> '{n}' .")).collect::<String>());
    let run = async |lost: usize, applied: usize| {
        let store = MemoryStore::new();
        let faulty =
            FaultyStore::new(&store, |n| if n == lost { Truncated(applied) } else { Answered }).like(Dialect::Virtuoso);
        books(&faulty).create(&terms, &quads, EDITOR).await.unwrap();
        let live = store.select(&format!("SELECT * {{ GRAPH <{BOOKS}> {{ ?s ?p ?o }} }}")).await.unwrap();
        assert_eq!(live.iter().count(), 2100, "request {lost} stopped after {applied} operations");
        faulty.requests.get()
    };
    for lost in 3..block_on(run(usize::MAX, 0)) - 2 {
        block_on(run(lost, lost % 3));
    }
}

#[test]
fn a_commit_needs_the_journal_that_was_read_and_the_triples_that_were_staged() {
    let interferences = [
        "PREFIX : <urn:recension:vocab:> DELETE { GRAPH ?g { :journal :position 1 } } \
         INSERT { GRAPH ?g { :journal :position 2 . <urn:x:step> :position 2 ; :place <urn:recension:place:2> ; :touches ?head } } \
         WHERE { GRAPH ?g { :journal :position 1 . ?head :lastWrite ?step } }",
        "DELETE WHERE { GRAPH ?g { ?s <urn:x:note> '7' } }",
    ];
    let (terms, quads) = parsed(&(0..1100).map(|n| format!("<{FLORA}> <urn:x:note> '{n}' .")).collect::<String>());
    for interference in interferences {
        let store = MemoryStore::new();
        block_on(create(&books(&store), "a")).unwrap();
        // The fourth request comes when a part has been staged.
        let faulty = FaultyStore::new(&store, |n| {
            if n == 3 {
                block_on(store.update(interference)).unwrap();
            }
            Answered
        });
        block_on(books(&faulty).update(&terms, &quads, EDITOR, UpdateOptions::default())).unwrap();
        let disturbed = faulty.requests.take();
        let quiet = FaultyStore::new(&store, |_| Answered);
        block_on(books(&quiet).update(&terms, &quads, EDITOR, UpdateOptions::default())).unwrap();
        assert!(disturbed > quiet.requests.get() + 4, "it did not start again after {interference}");
        assert_eq!(block_on(books(&store).read(FLORA)).unwrap().triples.len(), 1100);
    }
}

#[test]
fn a_dead_writers_claim_expires_however_long_its_lease() {
    block_on(async {
        let store = MemoryStore::new();
        let dying = FaultyStore::new(&store, |n| if n == 0 { Answered } else { NeverSent });
        create(&books(&dying), "a").await.unwrap_err();
        let lease = "GRAPH ?claims { ?write <urn:recension:vocab:lease> 70000 }";
        let claim = "GRAPH ?claims { ?write <urn:recension:vocab:state> ?open }";
        store.update(&format!("INSERT {{ {lease} }} WHERE {{ {claim} }}")).await.unwrap();
        assert!(store.dump().contains("70000"));
        create(&books(&store), "b").await.unwrap();
        assert!(has_no_leftovers(&store));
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
        assert_eq!(history(&store, FAUNA).await, "b: a b b*");
    });
}
