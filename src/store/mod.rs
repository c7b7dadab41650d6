//! Where data lives. Revisioning and search are written once, against the [`Store`] trait.

#[cfg(feature = "search")]
mod construct;
mod endpoint;
pub mod graphs;
mod memory;
mod solutions;
pub mod verbatim;

use std::pin::Pin;

use oxrdf::Triple;

use crate::Result;
#[cfg(feature = "search")]
pub(crate) use construct::construct_all;
#[cfg(feature = "revision")]
pub(crate) use endpoint::Client;
pub use endpoint::{Endpoint, EndpointOptions, Request, Response, Transport};
pub use memory::{LoadOptions, MemoryStore};
pub use solutions::{Row, Solutions};

/// A future that can be returned from a trait object. It stays on one thread, as all wasm does.
pub type BoxFuture<'a, T> = Pin<Box<dyn Future<Output = T> + 'a>>;

/// Something that answers SPARQL 1.1. An answer is whole, or it is an error.
pub trait Store {
    /// The kind of store, for the few places where SPARQL has to differ.
    fn dialect(&self) -> Dialect;

    /// Whether the store is in this process, so that it runs one request at a time and takes one of any size.
    fn is_local(&self) -> bool {
        false
    }

    /// Runs a `SELECT` query.
    fn select<'a>(&'a self, query: &'a str) -> BoxFuture<'a, Result<Solutions>>;

    /// Runs a `CONSTRUCT` query.
    fn construct<'a>(&'a self, query: &'a str) -> BoxFuture<'a, Result<Vec<Triple>>>;

    /// Runs an update request. After an error the update may or may not have taken effect.
    fn update<'a>(&'a self, update: &'a str) -> BoxFuture<'a, Result<()>>;
}

/// The kind of store.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Dialect {
    /// Any store that follows SPARQL 1.1.
    #[default]
    Generic,
    /// Apache Jena Fuseki.
    Fuseki,
    /// Ontotext GraphDB.
    GraphDb,
    /// OpenLink Virtuoso.
    Virtuoso,
    /// Oxigraph.
    Oxigraph,
}

/// Time, which the library never reads for itself.
pub trait Clock {
    /// Milliseconds since 1970 began, in UTC. The clock may stand still or run backwards.
    fn now(&self) -> f64;

    /// Waits for about `milliseconds`.
    fn sleep(&self, milliseconds: u32) -> BoxFuture<'_, ()>;
}
