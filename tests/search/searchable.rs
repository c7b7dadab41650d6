//! Searches over the in-memory store, for the tests that run whole queries.

use std::cell::Cell;

use oxrdf::{NamedNode, Triple};
use pollster::block_on;
use recension::Result;
use recension::gravsearch::{Options, Page, Request, Search};
use recension::store::{BoxFuture, Dialect, LoadOptions, MemoryStore, Solutions, Store};

pub fn iri(text: &str) -> NamedNode {
    NamedNode::new(text).unwrap()
}

/// A search with its store, whose requests it counts.
pub struct Searchable {
    store: Counting,
    search: Search,
}

impl Searchable {
    /// `graphs` are the name and the Turtle of each.
    pub fn new(graphs: &[(&str, &str)], options: Options) -> Self {
        let store = Counting { store: MemoryStore::new(), requests: Cell::new(0) };
        for &(graph, turtle) in graphs {
            store.store.load(turtle, LoadOptions { graph: Some(graph), ..LoadOptions::default() }).unwrap();
        }
        Self { search: block_on(Search::open(&store, options, None)).unwrap(), store }
    }

    /// Adds to the store, after the search has been opened.
    pub fn load(&self, graph: &str, turtle: &str) {
        self.store.store.load(turtle, LoadOptions { graph: Some(graph), ..LoadOptions::default() }).unwrap();
    }

    pub fn try_run(&self, query: &str, request: &Request) -> Result<Page> {
        self.store.requests.set(0);
        block_on(self.search.run(&self.store, query, request))
    }

    pub fn run(&self, query: &str, request: &Request) -> Page {
        self.try_run(query, request).unwrap()
    }

    pub fn count(&self, query: &str, request: &Request) -> Result<u64> {
        block_on(self.search.count(&self.store, query, request))
    }

    /// How many requests the last page took.
    pub fn requests(&self) -> usize {
        self.store.requests.get()
    }
}

/// The last segment of each main resource's IRI.
pub fn names(page: &Page) -> Vec<&str> {
    page.resources.iter().filter_map(|resource| resource.iri.rsplit('/').next()).collect()
}

struct Counting {
    store: MemoryStore,
    requests: Cell<usize>,
}

impl Counting {
    fn counted(&self) -> &MemoryStore {
        self.requests.set(self.requests.get() + 1);
        &self.store
    }
}

impl Store for Counting {
    fn dialect(&self) -> Dialect {
        self.store.dialect()
    }

    fn select<'a>(&'a self, query: &'a str) -> BoxFuture<'a, Result<Solutions>> {
        self.counted().select(query)
    }

    fn construct<'a>(&'a self, query: &'a str) -> BoxFuture<'a, Result<Vec<Triple>>> {
        self.counted().construct(query)
    }

    fn update<'a>(&'a self, update: &'a str) -> BoxFuture<'a, Result<()>> {
        self.counted().update(update)
    }
}
