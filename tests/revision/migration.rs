//! The way from format 1 to format 2, and a dump in format 2, which every later release must open.

use std::cell::RefCell;

use pollster::block_on;
use recension::revision::{ApproveOptions, Change, ChangeFilter, Mode, Point, UpdateOptions};
use recension::store::{LoadOptions, MemoryStore, Store};

use crate::harness::*;

const FORMAT_1: [&str; 3] = [
    include_str!("fixtures/format-1.nq"),
    include_str!("fixtures/format-1-versions.nq"),
    include_str!("fixtures/format-1-drafts.nq"),
];

fn restored(dump: &str) -> MemoryStore {
    let store = MemoryStore::new();
    store.load(dump, LoadOptions::default()).unwrap();
    store
}

/// All changes, oldest first.
async fn changes(store: &MemoryStore) -> Vec<Change> {
    books(store).changes(&ChangeFilter::default()).await.unwrap().into_iter().rev().collect()
}

fn summary(change: &Change) -> String {
    let records =
        change.records.iter().map(|it| format!(" {} {}", it.action.as_str(), &it.iri.as_str()[BOOKS.len()..]));
    format!("{}{}", change.state.as_str(), records.collect::<String>())
}

async fn write(store: &dyn Store) -> recension::Result<Vec<recension::revision::Written>> {
    let (terms, quads) = parsed(&format!("<{FLORA}> <urn:x:title> 'e' ."));
    books(store).update(&terms, &quads, EDITOR, UpdateOptions::default()).await
}

#[test]
fn the_log_appears_as_changes_without_a_write() {
    block_on(async {
        let store = restored(FORMAT_1[0]);
        let dump = store.dump();
        let all = changes(&store).await;
        assert_eq!(
            all.iter().map(summary).collect::<Vec<_>>(),
            [
                "published created flora",
                "published updated flora",
                "pending updated flora",
                "published updated flora",
                "published updated flora",
                "published created fauna",
                "published deleted fauna",
                "published created herbal",
                "published updated herbal",
                "published created atlas",
                "published"
            ]
        );
        assert_eq!(all[1].reason.as_deref(), Some("a better title"));
        let diff = books(&store).change_diff(all[1].iri.as_str()).await.unwrap();
        assert_eq!((diff.removals().len(), diff.additions().len()), (1, 1));
        assert_eq!(books(&store).export(Some(&Point::named(all[0].iri.as_str()))).await.unwrap().records.len(), 1);
        books(&store).revert("urn:x:unknown", EDITOR, Mode::Publish).await.unwrap_err();
        assert_eq!(store.dump(), dump);
    });
}

#[test]
fn the_first_write_stores_the_same_changes() {
    for dump in FORMAT_1 {
        block_on(async {
            let store = restored(dump);
            let (before, export) = (changes(&store).await, books(&store).export(None).await.unwrap());
            books(&store).set_tag("old", EDITOR).await.unwrap();
            assert_eq!(changes(&store).await, before);
            let tagged = books(&store).export(Some(&Point::named("old"))).await.unwrap();
            assert!(recension::diff::diff_triples(&export.triples, &tagged.triples, &Default::default()).is_empty());
            let formats = store.select("SELECT ?v { ?s <urn:recension:vocab:formatVersion> ?v }").await.unwrap();
            assert_eq!(formats.iter().map(|row| row.text("v").unwrap()).collect::<Vec<_>>(), ["2"]);
        });
    }
}

#[test]
fn an_old_draft_is_approved_and_an_old_change_undone() {
    block_on(async {
        let store = restored(FORMAT_1[0]);
        let all = changes(&store).await;
        let find = |words: &str| all.iter().rfind(|change| summary(change) == words).unwrap().iri.as_str();
        books(&store).revert(find("published deleted fauna"), EDITOR, Mode::Publish).await.unwrap();
        assert_eq!(history(&store, FAUNA).await, "a: a a*");
        let proposal = find("pending updated flora");
        books(&store).approve(proposal, EDITOR, ApproveOptions::default()).await.unwrap_err();
        let mut options = ApproveOptions::default();
        options.merge = true;
        books(&store).approve(proposal, EDITOR, options).await.unwrap();
        assert_eq!(history(&store, FLORA).await, "c: a b c* d");
    });
}

#[test]
fn a_migration_survives_a_fault_at_any_request() {
    let (expected, replica) = (restored(FORMAT_1[0]), restored(FORMAT_1[0]));
    let old = block_on(changes(&expected));
    let counting = FaultyStore::new(&expected, |_| Delivery::Answered);
    block_on(write(&counting)).unwrap();
    for (cut, delivery) in faults(counting.requests.get(), &counting.updates.take()) {
        block_on(async {
            let store = restored(FORMAT_1[0]);
            if write(&FaultyStore::new(&store, delivery).with_replica(&replica)).await.is_err() {
                assert_eq!(changes(&store).await[..old.len()], old, "cut at request {cut}");
                write(&store).await.unwrap();
            }
            let all = changes(&store).await;
            assert_eq!((&all[..old.len()], all.len()), (&old[..], old.len() + 1), "cut at request {cut}");
            assert_eq!(history(&store, FLORA).await, "e: a b c d e*", "cut at request {cut}");
        });
    }
}

#[test]
fn writers_that_race_to_migrate_do_so_once() {
    for seed in 0..3 {
        let store = restored(FORMAT_1[0]);
        let old = block_on(changes(&store));
        let random = RefCell::new(fastrand::Rng::with_seed(seed));
        let faulty = FaultyStore::new(&store, |_| Delivery::Delayed(random.borrow_mut().usize(..4)));
        let dataset = &books(&faulty);
        let outcomes =
            race(["p", "q", "r", "s"].into_iter().map(|title| update(dataset, title, UpdateOptions::default())));
        assert!(outcomes.iter().all(Result::is_ok), "{outcomes:?}");
        let all = block_on(changes(&store));
        assert_eq!((&all[..old.len()], all.len()), (&old[..], old.len() + 4));
    }
}

#[test]
fn a_migration_waits_for_a_write_of_the_first_release_and_takes_it_in() {
    let store = restored(FORMAT_1[0]);
    let old = block_on(changes(&store)).len();
    let prefixed = |update: &str| format!("PREFIX : <urn:recension:vocab:> {update}");
    let claim = format!(
        "DATA {{ GRAPH <urn:recension:claims:{BOOKS}> {{ <urn:recension:write:0> :state :open ; :lease 9000 ; :claims <urn:x:head> }} }}"
    );
    let entry = "<urn:recension:log:0> :action :erased ; :record <urn:x:head> ; :performer <urn:x:old> ; :time 1800000000.0 ; :version 'v'";
    block_on(store.update(&prefixed(&format!("INSERT {claim}")))).unwrap();
    let faulty = FaultyStore::new(&store, |n| {
        if n == 15 {
            let commit =
                format!("INSERT DATA {{ GRAPH <urn:recension:ledger:{BOOKS}> {{ {entry} }} }} ; DELETE {claim}");
            block_on(store.update(&prefixed(&commit))).unwrap();
        }
        Delivery::Answered
    });
    block_on(write(&faulty)).unwrap();
    let all = block_on(changes(&store));
    assert_eq!((all.len(), all[old].performer.as_str()), (old + 2, "urn:x:old"));
}

/// Both books were synced with a prefix and tagged `first`. A proposal of `b` was commented on and approved, one of `c`
/// rejected, and one of `d` was amended to delete `fauna` and is pending.
#[test]
fn a_dump_in_format_2_opens_whole() {
    block_on(async {
        let store = restored(include_str!("fixtures/format-2.nq"));
        let (dataset, all) = (books(&store), changes(&store).await);
        let summaries = [
            "published created fauna created flora",
            "published updated fauna updated flora",
            "rejected updated fauna updated flora",
            "pending deleted fauna updated flora",
        ];
        assert_eq!(all.iter().map(summary).collect::<Vec<_>>(), summaries);
        assert_eq!(dataset.change_details(all[1].iri.as_str()).await.unwrap().comments[0].text, "Yes,\n\"b\".");
        dataset.approve(all[3].iri.as_str(), EDITOR, ApproveOptions::default()).await.unwrap();
        assert_eq!([history(&store, FLORA).await, history(&store, FAUNA).await], ["d: a b c d*", "not-found: a b c d"]);
        dataset.restore(&Point::named("first"), EDITOR, Mode::Publish).await.unwrap();
        assert_eq!(history(&store, FAUNA).await, "a: a b c d a*");
        assert_eq!(dataset.export(None).await.unwrap().prefixes.get("x"), Some("urn:x:"));
    });
}
