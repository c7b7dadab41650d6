//! Diff, revision and search RDF, in memory or against any SPARQL endpoint.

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
