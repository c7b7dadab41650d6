//! What the store holds, as other programs and other releases see it.

use pollster::block_on;
use recension::ErrorCode;
use recension::revision::{Page, UpdateOptions};
use recension::sparql::{Pattern, Select, var};
use recension::store::graphs::holds_data;
use recension::store::{LoadOptions, MemoryStore, Store};

use crate::harness::*;

async fn store_with_history() -> MemoryStore {
    let store = MemoryStore::new();
    create(&books(&store), "a").await.unwrap();
    update(&books(&store), "b", UpdateOptions::default()).await.unwrap();
    store
}

#[test]
fn a_dump_carries_history_and_versions_to_another_store() {
    block_on(async {
        let (store, copy) = (store_with_history().await, MemoryStore::new());
        copy.load(&store.dump(), LoadOptions::default()).unwrap();
        assert_eq!(history(&copy, FLORA).await, "b: a b*");
        assert_eq!(books(&copy).read(FLORA).await.unwrap().version, books(&store).read(FLORA).await.unwrap().version);
    });
}

#[test]
fn a_newer_format_is_refused_by_name() {
    block_on(async {
        let store = store_with_history().await;
        let ledger = format!("<urn:recension:ledger:{BOOKS}>");
        let upgrade = format!("INSERT DATA {{ GRAPH {ledger} {{ {ledger} <urn:recension:vocab:formatVersion> 3 }} }}");
        store.update(&upgrade).await.unwrap();
        let (dataset, before) = (books(&store), store.dump());
        let errors = [
            dataset.read(FLORA).await.unwrap_err(),
            dataset.revisions(FLORA, Page::default()).await.unwrap_err(),
            update(&dataset, "c", UpdateOptions::default()).await.unwrap_err(),
        ];
        for error in errors {
            assert_eq!(error.code(), ErrorCode::Unsupported);
            assert!(error.message().contains("format version 3"), "{error}");
        }
        assert_eq!(store.dump(), before);
    });
}

#[test]
fn a_snapshot_with_a_part_missing_is_an_error() {
    block_on(async {
        let store = store_with_history().await;
        store.update("DELETE WHERE { GRAPH ?g { ?s <urn:recension:vocab:text> ?text } }").await.unwrap();
        assert!(books(&store).read(FLORA).await.unwrap_err().message().contains("damaged"));
    });
}

#[test]
fn history_is_distinguished_from_data_whatever_a_users_graph_is_called() {
    block_on(async {
        let store = store_with_history().await;
        let statutes = "https://example.org/statutes/revisions/";
        store.load("<urn:x:a> <urn:x:b> 1 .", LoadOptions { graph: Some(statutes), ..Default::default() }).unwrap();
        let anything = Pattern::graph(var("g"), vec![Pattern::triple(var("s"), var("p"), var("o"))]);
        let query = Select::new([var("g")], vec![anything, Pattern::Filter(holds_data(&var("g")))]);
        let solutions = store.select(&Select { distinct: true, ..query }.to_string()).await.unwrap();
        let mut graphs: Vec<_> = solutions.iter().filter_map(|row| row.text("g")).collect();
        graphs.sort_unstable();
        assert_eq!(graphs, [BOOKS, statutes]);
    });
}
