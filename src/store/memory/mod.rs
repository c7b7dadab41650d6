//! A store in memory, which runs the same SPARQL that a server gets.

mod contents;
mod evaluate;
mod imperfect;
mod index;
#[cfg(feature = "rdf-12")]
mod mask;
mod parse;
mod plan;
mod relation;
mod sort_key;
mod top_k;
mod update;
mod view;

use std::cell::RefCell;

use oxrdf::{NamedNodeRef, Triple};

use super::{BoxFuture, Dialect, Solutions, Store};
use crate::rdf::{self, Document, Format, Prefixes, Quad, ReadOptions, TermId, Terms};
use crate::{Error, Result};
use contents::Contents;

/// An RDF dataset in memory, with SPARQL 1.1 query and update.
///
/// Literals are kept exactly as written. An update request takes effect whole or not at all. The default graph of a
/// query without `FROM` is the union of all graphs.
///
/// ```
/// use recension::store::{LoadOptions, MemoryStore, Store};
///
/// let store = MemoryStore::new();
/// store.load("<urn:sheet:1> <urn:height> 01.50 .", LoadOptions::default())?;
/// let heights = pollster::block_on(store.select("SELECT ?cm { ?sheet <urn:height> ?cm FILTER(?cm > 1) }"))?;
/// assert_eq!(heights.iter().next().and_then(|row| row.text("cm")), Some("01.50"));
/// # Ok::<(), recension::Error>(())
/// ```
#[derive(Debug, Default)]
pub struct MemoryStore {
    contents: RefCell<Contents>,
}

/// How [`MemoryStore::load`] reads a document, and where it puts it.
#[derive(Clone, Copy, Debug, Default)]
pub struct LoadOptions<'a> {
    /// The IRI of the graph that takes the document's default graph. Its named graphs keep their names.
    pub graph: Option<&'a str>,
    /// The syntax, which is detected when not given.
    pub format: Option<Format>,
    /// What relative IRIs are resolved against.
    pub base_iri: Option<&'a str>,
}

impl MemoryStore {
    /// An empty store.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a document, or nothing if it has an error. Its blank nodes are new to the store.
    pub fn load(&self, text: &str, LoadOptions { graph, format, base_iri }: LoadOptions<'_>) -> Result<()> {
        self.load_with(graph, |terms| {
            rdf::parse(terms, text, ReadOptions { format, base_iri, ..ReadOptions::default() })
        })
    }

    /// Adds the document that `read` reads straight into the store's own table of terms.
    pub(crate) fn load_with(
        &self,
        graph: Option<&str>,
        read: impl FnOnce(&mut Terms) -> Result<Document>,
    ) -> Result<()> {
        let graph = graph.map(graph_name).transpose()?;
        let contents = &mut *self.contents.borrow_mut();
        let terms_before = contents.terms.len();
        let document =
            read(&mut contents.terms).inspect_err(|_| contents.release(contents.terms.len() - terms_before))?;
        let mut quads = contents.with_fresh_blanks(&document.quads);
        if let Some(graph) = graph {
            let graph = contents.terms.intern_oxrdf(graph);
            quads.iter_mut().filter(|quad| quad.graph == TermId::DEFAULT_GRAPH).for_each(|quad| quad.graph = graph);
        }
        contents.index.extend(&quads);
        Ok(())
    }

    /// Everything in the store as N-Quads, which [`load`](Self::load) reads back.
    pub fn dump(&self) -> String {
        let contents = self.contents.borrow();
        let quads: Vec<Quad> = contents.index.iter().collect();
        rdf::serialize(&contents.terms, &quads, Format::NQuads, &Prefixes::new()).expect("N-Quads can hold any quad")
    }
}

fn graph_name(iri: &str) -> Result<NamedNodeRef<'_>> {
    NamedNodeRef::new(iri).map_err(|error| Error::invalid(format!("the graph {iri:?} is not an absolute IRI: {error}")))
}

impl Store for MemoryStore {
    fn dialect(&self) -> Dialect {
        Dialect::Generic
    }

    fn is_local(&self) -> bool {
        true
    }

    fn select<'a>(&'a self, query: &'a str) -> BoxFuture<'a, Result<Solutions>> {
        Box::pin(async move { evaluate::select(&self.contents.borrow(), parse::query(query)?) })
    }

    fn construct<'a>(&'a self, query: &'a str) -> BoxFuture<'a, Result<Vec<Triple>>> {
        Box::pin(async move { evaluate::construct(&self.contents.borrow(), parse::query(query)?) })
    }

    fn update<'a>(&'a self, update: &'a str) -> BoxFuture<'a, Result<()>> {
        Box::pin(async move { update::apply(&mut self.contents.borrow_mut(), parse::update(update)?) })
    }
}
