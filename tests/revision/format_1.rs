//! A dump in format version 1, which every later release must open.
//!
//! Its writes came a second apart. `flora` was created, updated, drafted, updated and reverted. `fauna` was deleted,
//! `herbal` has every kind of term, `atlas` was never updated, and `erased` was deleted for good.

use pollster::block_on;
use recension::diff::{Options, diff_triples};
use recension::rdf::{ReadOptions, Terms, parse};
use recension::revision::{Dataset, DeleteOptions, IfVersion, Listing, Page, Status, Time, UpdateOptions};
use recension::store::{LoadOptions, MemoryStore, Store};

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
        assert_eq!(history(&store, FLORA).await, "b: a b* c d");
        assert_eq!(history(&store, FAUNA).await, "not-found: a");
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
        assert_eq!(history(&store, FLORA).await, "e: a b c d e*");
        assert_eq!(history(&store, FAUNA).await, "e: a e*");

        dataset.delete(HERBAL, EDITOR, DeleteOptions { hard: true, ..DeleteOptions::default() }).await.unwrap();
        let left = store.dump();
        assert!(["herbal", "urn:x:name", "urn:x:certainty"].iter().all(|word| !left.contains(word)), "{left}");
    });
}

/// A second dump. `twins` has equal blank nodes, and `renamed` a statement whose IRI was taken. `loaded` and `found` were
/// loaded, and only `found` written to since. `edited` was edited in the store. `flora` has a draft that was turned down,
/// and then an update dated 2162.
fn with_hard_cases() -> MemoryStore {
    let store = MemoryStore::new();
    store.load(include_str!("fixtures/format-1-versions.nq"), LoadOptions::default()).unwrap();
    store
}

#[test]
fn the_versions_that_the_first_release_gave_out_still_guard_a_write() {
    let versions = [
        ("twins", "e1feb4b013a361e409aabfa2a72be15f"),
        ("renamed", "6d62c9624c25b22be50337bdc5203541"),
        ("loaded", "0a8ca7d008df2d16ead38b24f288691c"),
        ("found", "60eb968e47eae64575c37cf588ed6cbd"),
        ("edited", "4eba8d597eb0508502663111693b3ec7"),
    ];
    block_on(async {
        let store = with_hard_cases();
        for (name, version) in versions {
            let record = format!("{BOOKS}{name}");
            assert_eq!(books(&store).read(&record).await.unwrap().version, version, "{name}");
            let options = DeleteOptions { hard: false, if_version: IfVersion::One(version.to_owned()) };
            books(&store).delete(&record, EDITOR, options).await.unwrap();
        }
    });
}

#[test]
fn a_stored_history_shows_what_was_rejected_and_recovers_from_a_bad_clock() {
    block_on(async {
        let (store, clock) = (with_hard_cases(), StoppedClock(1_710_000_000_000.0));
        let (dataset, now) = (Dataset::open(&store, &clock, BOOKS).unwrap(), Time::from_milliseconds(clock.0));
        assert_eq!(dataset.read_as_of(FLORA, now).await.unwrap().version, dataset.read(FLORA).await.unwrap().version);
        let (terms, quads) = parsed(&format!("<{FLORA}> <urn:x:title> 'd' ."));
        dataset.update(&terms, &quads, EDITOR, UpdateOptions::default()).await.unwrap();
        assert_eq!(history(&store, FLORA).await, "d: a b c d*");
        let revisions = dataset.revisions(FLORA, Page::default()).await.unwrap();
        assert_eq!(revisions[0].time, now);
        assert_eq!(revisions.iter().map(|it| it.is_rejected).collect::<Vec<_>>(), [false, false, true, false]);
    });
}

/// A third dump, with a draft of each of three records that have a named statement. `loaded` was loaded and `edited`
/// was edited in the store, both with equal blank nodes. `adopted` has a revision by OSF, in which its statement is a
/// blank node. The drafts' base versions were derived from the records' content, in a way that has changed since.
fn with_drafts() -> MemoryStore {
    let store = MemoryStore::new();
    store.load(include_str!("fixtures/format-1-drafts.nq"), LoadOptions::default()).unwrap();
    store
}

#[test]
fn a_draft_of_a_record_that_was_put_in_the_store_directly_can_still_be_published() {
    block_on(async {
        let store = with_drafts();
        let drafts = books(&store).pending(Page::default()).await.unwrap();
        let stale: Vec<_> = drafts.iter().filter(|it| it.is_stale).map(|it| it.revision.record.as_str()).collect();
        assert_eq!((drafts.len(), stale), (3, vec![]));
        for draft in drafts {
            let (revision, base) = (draft.revision.iri.as_str(), IfVersion::One(draft.base_version.unwrap()));
            books(&store).set_status(revision, Status::Published, EDITOR, base).await.unwrap();
            assert!(history(&store, draft.revision.record.as_str()).await.ends_with(" a b*"));
        }
        assert!(!store.dump().contains("reification/"), "a statement is still live");
    });
}

#[test]
fn such_a_draft_is_stale_after_an_edit_that_the_first_release_overlooked() {
    let stale_after = async |edit: &str| {
        let store = with_drafts();
        let prologue = format!("BASE <{BOOKS}> PREFIX rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#>");
        store.update(&format!("{prologue} WITH <reification/> {edit}")).await.unwrap();
        let drafts = books(&store).pending(Page::default()).await.unwrap();
        let stale = drafts.iter().filter(|it| it.is_stale).map(|it| &it.revision.record.as_str()[BOOKS.len()..]);
        let mut stale: Vec<_> = stale.map(str::to_owned).collect();
        stale.sort();
        stale
    };
    let second_statement = "INSERT { [] a rdf:Statement ; rdf:subject ?record } WHERE { ?s rdf:subject ?record }";
    assert_eq!(block_on(stale_after(second_statement)), ["adopted", "edited", "loaded"]);
    let renaming = "DELETE { <s2> ?p ?o } INSERT { <renamed> ?p ?o } WHERE { <s2> ?p ?o }";
    assert_eq!(block_on(stale_after(renaming)), ["loaded"]);
}

#[test]
fn an_axiom_that_the_first_release_left_out_joins_its_record_at_the_same_version() {
    block_on(async {
        let store = with_drafts();
        let (dataset, record) = (books(&store), format!("{BOOKS}loaded"));
        let before = dataset.read(&record).await.unwrap();
        let axiom =
            format!("[] <http://www.w3.org/2002/07/owl#annotatedSource> <{record}> ; <urn:x:axiom> <urn:x:y> .");
        store.load(&axiom, LoadOptions { graph: Some(BOOKS), ..LoadOptions::default() }).unwrap();
        let after = dataset.read(&record).await.unwrap();
        assert_eq!((after.triples.len(), &after.version), (before.triples.len() + 2, &before.version));
        assert!(dataset.pending(Page::default()).await.unwrap().iter().all(|draft| !draft.is_stale));

        let options = DeleteOptions { hard: false, if_version: IfVersion::One(before.version) };
        let kept = dataset.delete(&record, EDITOR, options).await.unwrap().revision.unwrap();
        let kept = dataset.read_revision(kept.as_str(), Default::default()).await.unwrap();
        assert_eq!(kept.triples.len(), after.triples.len());
    });
}
