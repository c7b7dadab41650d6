//! A dump in format version 1, which every later release must open.
//!
//! Its writes came a second apart. `flora` was created, updated, drafted, updated and reverted. `fauna` was deleted,
//! `herbal` has every kind of term, `atlas` was never updated, and `erased` was deleted for good.

use pollster::block_on;
use recension::diff::{Options, diff_triples};
use recension::rdf::{ReadOptions, Terms, parse};
use recension::revision::{DeleteOptions, IfVersion, Listing, Page, Status, Time, UpdateOptions};
use recension::store::{LoadOptions, MemoryStore};

use crate::harness::*;

const DUMP: &str = include_str!("fixtures/format-1.nq");
const HERBAL: &str = "https://example.org/books/herbal";

fn restored() -> MemoryStore {
    let store = MemoryStore::new();
    store.load(DUMP, LoadOptions::default()).unwrap();
    store
}

#[test]
fn its_records_and_histories_are_read() {
    block_on(async {
        let store = restored();
        assert_eq!(story(&store, FLORA).await, "b: a b* c d");
        assert_eq!(story(&store, FAUNA).await, "not-found: a");
        let records = books(&store).list(Listing { include_deleted: true, ..Listing::default() }).await.unwrap();
        let records: Vec<_> = records.iter().map(|it| (&it.iri.as_str()[BOOKS.len()..], it.is_deleted)).collect();
        assert_eq!(records, [("atlas", false), ("fauna", true), ("flora", false), ("herbal", false)]);
    });
}

#[test]
fn its_content_is_exact_and_at_the_version_that_was_logged() {
    let text = r#"BASE <https://example.org/books/> PREFIX rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#>
        <herbal> <urn:x:pages> 0560 ; <http://purl.org/ontology/wsf#performer> <urn:x:printer> ;
            <urn:x:by> [ <urn:x:name> ""@sv ] .
        <claim> a rdf:Statement ; rdf:subject <herbal> ; <urn:x:certainty> 0.50 ."#;
    let mut terms = Terms::new();
    let quads = parse(&mut terms, text, ReadOptions::default()).unwrap().quads;
    let saved: Vec<_> = quads.iter().map(|quad| terms.triple_ref(quad).into_owned()).collect();
    block_on(async {
        let store = restored();
        let live = books(&store).read(HERBAL).await.unwrap();
        assert_eq!(diff_triples(&saved, &live.triples, &Options::default()).to_string(), "");
        assert_eq!(live.version, books(&store).log(HERBAL, Page::default()).await.unwrap()[0].version);
    });
}

#[test]
fn its_log_and_drafts_are_read() {
    block_on(async {
        let store = restored();
        let dataset = books(&store);
        let events = async |record| {
            let log = dataset.log(record, Page::default()).await.unwrap();
            log.iter().rev().map(|entry| entry.event.as_str()).collect::<Vec<_>>().join(" ")
        };
        assert_eq!(events(FLORA).await, "created published labelled published reverted");
        assert_eq!(events("https://example.org/books/erased").await, "erased");
        let then = dataset.read_as_of(FLORA, Time::from_milliseconds(1_700_000_003_500.0)).await.unwrap();
        assert_eq!(then.triples[0].object.to_string(), r#""d""#);
        let origin = dataset.blame(FLORA).await.unwrap().remove(0).origin.unwrap();
        assert_eq!(origin.reason.as_deref(), Some("a better title"));
        let drafts = dataset.pending(Page::default()).await.unwrap();
        let drafts: Vec<_> =
            drafts.iter().map(|it| (it.revision.status, it.base_version.is_some(), it.is_stale)).collect();
        assert_eq!(drafts, [(Status::Staging, true, true)]);
    });
}

#[test]
fn it_can_be_written_to() {
    block_on(async {
        let store = restored();
        let dataset = books(&store);
        let kept = dataset.revisions(FAUNA, Page::default()).await.unwrap().remove(0).iri;
        dataset.set_status(kept.as_str(), Status::Published, EDITOR, IfVersion::Any).await.unwrap();
        update(&dataset, "e", UpdateOptions::default()).await.unwrap();
        assert_eq!(story(&store, FLORA).await, "e: a b c d e*");
        assert_eq!(story(&store, FAUNA).await, "e: a e*");

        dataset.delete(HERBAL, EDITOR, DeleteOptions { hard: true, ..DeleteOptions::default() }).await.unwrap();
        let left = store.dump();
        assert!(["herbal", "urn:x:name", "urn:x:certainty"].iter().all(|word| !left.contains(word)), "{left}");
    });
}
