//! The stores, through their public API.
#![cfg(feature = "store")]

mod endpoint;
mod limits;
mod memory;
mod planner;
mod rdf_12;
mod regex;

use pollster::block_on;
use recension::Result;
use recension::store::{LoadOptions, MemoryStore, Store};

const PREFIXES: &str = "PREFIX : <urn:x:> PREFIX xsd: <http://www.w3.org/2001/XMLSchema#>\n";

fn store_of(trig: &str) -> MemoryStore {
    let store = MemoryStore::new();
    store.load(&format!("{PREFIXES}{trig}"), LoadOptions::default()).unwrap();
    store
}

fn update(store: &MemoryStore, update: &str) -> Result<()> {
    block_on(store.update(&format!("{PREFIXES}{update}")))
}

/// Each row as its local names and lexical forms, with `-` for anything else.
fn select(store: &MemoryStore, query: &str) -> Result<Vec<String>> {
    let solutions = block_on(store.select(&format!("{PREFIXES}{query}")))?;
    let rows = solutions.iter().map(|row| {
        let cells = solutions.variables.iter().map(|variable| row.text(variable.as_str()).unwrap_or("-"));
        cells.map(|text| text.rsplit_once("urn:x:").map_or(text, |(_, name)| name)).collect::<Vec<_>>().join(" ")
    });
    Ok(rows.collect())
}

#[track_caller]
fn assert_rows(store: &MemoryStore, query: &str, expected: &[&str]) {
    assert_eq!(select(store, query).unwrap(), expected, "{query}");
}
