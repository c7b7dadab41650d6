//! A small herbarium in DSP-API's form, which all the search tests share.

use recension::gravsearch::{Model, Options, Search};
use recension::store::{LoadOptions, MemoryStore};

/// As much of `knora-base` and `standoff` as the herbarium needs, in Turtle.
pub const BASE: &str = include_str!("fixtures/base.ttl");
/// The project's ontology, in Turtle.
pub const ONTOLOGY: &str = include_str!("fixtures/herbarium-ontology.ttl");
/// The project's resources, lists and groups, in Turtle. Its head says what is hidden and what is deleted.
pub const DATA: &str = include_str!("fixtures/herbarium-data.ttl");

/// A search that has the ontologies and no data, which is enough to compile, inspect and complete a query.
pub fn search_without_data(model: Model) -> Search {
    let store = MemoryStore::new();
    for (text, graph) in [(BASE, "urn:base"), (ONTOLOGY, "urn:ontology")] {
        store.load(text, LoadOptions { graph: Some(graph), ..LoadOptions::default() }).unwrap();
    }
    pollster::block_on(Search::open(&store, Options { model, ..Options::default() }, None)).unwrap()
}

/// `query` with `api:` and `herb:` declared in the simple schema. They are on its first line, so lines keep their numbers.
pub fn simple(query: &str) -> String {
    with_prefixes("simple/v2", query)
}

/// `query` with `api:` and `herb:` declared in the complex schema.
pub fn complex(query: &str) -> String {
    with_prefixes("v2", query)
}

fn with_prefixes(schema: &str, query: &str) -> String {
    format!(
        "PREFIX api: <http://api.knora.org/ontology/knora-api/{schema}#> \
         PREFIX herb: <http://0.0.0.0:3333/ontology/0ABC/herb/{schema}#> {query}"
    )
}
