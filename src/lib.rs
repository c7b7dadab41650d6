//! Diff, revision and search RDF, in memory or against any SPARQL endpoint.
//!
//! | Module | Job | Feature |
//! |---|---|---|
//! | [`rdf`] | Terms, quads, and reading and writing the syntaxes | `all-formats` adds RDF/XML and JSON-LD |
//! | [`diff`] | What changed between two documents; patches and three-way merge | |
//! | [`store`], [`sparql`] | The in-memory store, SPARQL endpoints, and the tree that queries are written from | `store` |
//! | [`revision`] | Records, drafts, publishing and reverts | `revision` |
//! | [`gravsearch`] | Typed, paged, permission-checked search | `search` |
//!
//! All of these features are on by default. The library does no I/O of its own and needs no particular async runtime:
//! it reaches the world through a [`store::Transport`] and a [`store::Clock`] that the caller supplies.
//! `examples/editing.rs` runs a diff, a revision and a search.

pub mod diff;
mod error;
#[cfg(feature = "search")]
pub mod gravsearch;
pub mod rdf;
#[cfg(feature = "revision")]
pub mod revision;
mod sort;
#[cfg(feature = "store")]
pub mod sparql;
#[cfg(feature = "store")]
pub mod store;
#[cfg(feature = "wasm")]
mod wasm;

pub use error::{Error, ErrorCode, Location, Result, Side};
