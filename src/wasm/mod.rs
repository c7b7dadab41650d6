//! The JavaScript bindings: the only Rust that knows about JavaScript.
//!
//! Every export is synchronous. Work that waits for the outside world returns a `Task`, which
//! JavaScript drives to its end.

mod convert;
mod diff;
mod edit;
mod error;
mod live;
mod merge;
mod packed;
mod patch;
mod quads;
mod rdf;
mod review;
#[cfg(feature = "revision")]
mod revision;
#[cfg(feature = "search")]
mod search;
#[cfg(feature = "store")]
mod store;
#[cfg(feature = "store")]
mod task;
mod text;
