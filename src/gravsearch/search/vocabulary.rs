//! The ontologies and lists that give a page of Knora data its meaning, as DSP-API's JSON-LD.
//!
//! They have no permissions. `language` is the one that is preferred for labels and comments; English by default.

use oxrdf::NamedNodeRef;
use serde_json::Value as Json;

use super::Search;
use crate::Result;
use crate::gravsearch::response::{list, ontology};
use crate::gravsearch::{dialect, main_query};
use crate::sparql::Construct;
use crate::store::Store;

impl Search {
    /// The ontology whose IRI in the complex schema is `iri`. It takes no request to the store.
    pub fn ontology(&self, iri: &str, language: Option<&str>, all_languages: bool) -> Result<Json> {
        ontology::document(iri, &self.language, &self.definitions, language, all_languages)
    }

    /// The list that begins at `root`, with all its nodes, in one request to `store`.
    pub async fn list(&self, store: &dyn Store, root: NamedNodeRef<'_>, language: Option<&str>) -> Result<Json> {
        list::whole(&store.construct(&self.list_query(root, true)).await?, root, language)
    }

    /// One node of a list, without those below it, in one request to `store`.
    pub async fn list_node(&self, store: &dyn Store, node: NamedNodeRef<'_>, language: Option<&str>) -> Result<Json> {
        list::single(&store.construct(&self.list_query(node, false)).await?, node, language)
    }

    fn list_query(&self, node: NamedNodeRef<'_>, with_descendants: bool) -> String {
        let query = main_query::list::build(node, with_descendants);
        Construct { patterns: dialect::restrict(query.patterns, &self.graphs, self.dialect), ..query }.to_string()
    }
}
