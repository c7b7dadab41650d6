//! Diff, revision and search RDF, in memory or against any SPARQL endpoint.
//!
//! This crate is the core of the npm package `recension`, and an ordinary Rust library too. It needs no particular
//! async runtime, and reaches the world only through a [`store::Transport`] and a [`store::Clock`] that the caller
//! supplies. It bounds its work by steps, never by the clock.
//!
//! | Module | Job | Feature |
//! |---|---|---|
//! | [`gravsearch`] | Paged, permission-aware search | `search` |
//! | [`revision`] | Records and their history | `revision` |
//! | [`store`] | The in-memory store and the SPARQL protocol | `store` |
//! | [`sparql`] | The tree from which requests are printed | `store` |
//! | [`review`] | What changed, in the words of the field | |
//! | [`diff`] | What changed between two documents; patches and merges | |
//! | [`rdf`] | Terms, quads and the syntaxes | `all-formats` for RDF/XML and JSON-LD, `rdf-12` for RDF 1.2 |
//!
//! Each module imports only from those below it, and the first two do not know each other. All features but
//! `rdf-12` are on by default. `examples/editing.rs` runs a diff, a revision and a search.
//!
//! # Comparing
//!
//! A diff is the *removals* and *additions* that turn *before* into *after*. Order, prefixes and the labels of blank
//! nodes make no difference. Both documents are read into one table of [`Terms`](rdf::Terms).
//!
//! ```
//! use recension::diff::diff;
//! use recension::rdf::{Terms, parse};
//!
//! let mut terms = Terms::new();
//! let before = parse(&mut terms, "<urn:flora> <urn:printer> [ <urn:city> 'Ghent' ] .", Default::default())?;
//! let after = parse(&mut terms, "_:p <urn:city> 'Ghent' . <urn:flora> <urn:printer> _:p .", Default::default())?;
//! assert!(diff(&terms, &before, &after, &Default::default()).is_empty());
//! # Ok::<(), recension::Error>(())
//! ```
//!
//! # Keeping history
//!
//! A *record* is one subject IRI with all that hangs from it, and a *dataset* is the records of one named graph in a
//! *store*. An update keeps what it replaces as a *revision*. Every race between writers is decided in the store, so
//! any number of processes may open the same dataset.
//!
//! ```
//! use recension::rdf::{Terms, parse};
//! use recension::revision::Dataset;
//! use recension::store::MemoryStore;
//! # use recension::store::{BoxFuture, Clock};
//! # struct Stopped;
//! # impl Clock for Stopped {
//! #     fn now(&self) -> f64 { 0.0 }
//! #     fn sleep(&self, _: u32) -> BoxFuture<'_, ()> { Box::pin(async {}) }
//! # }
//! # let clock = Stopped;
//!
//! # pollster::block_on(async {
//! let store = MemoryStore::new();
//! let books = Dataset::open(&store, &clock, "https://example.org/books/")?;
//!
//! let mut terms = Terms::new();
//! let first = parse(&mut terms, "<urn:flora> <urn:year> 1834 .", Default::default())?;
//! let second = parse(&mut terms, "<urn:flora> <urn:year> 1843 .", Default::default())?;
//! books.create(&terms, &first.quads, "urn:editor").await?;
//! books.update(&terms, &second.quads, "urn:editor", Default::default()).await?;
//!
//! let history = books.revisions("urn:flora", Default::default()).await?;
//! assert_eq!(books.diff(history[1].iri.as_str(), history[0].iri.as_str()).await?.size(), 2);
//! # Ok::<_, recension::Error>(()) }).unwrap();
//! ```
//!
//! # Searching
//!
//! A Gravsearch query is a `CONSTRUCT` that marks one variable as the *main resource*. A page takes two requests: the
//! *prequery* finds the main resources, and the *main query* fetches their *values* and *dependent resources*.
//! [`gravsearch`] has an example.
//!
//! # Errors
//!
//! Whatever fails gives an [`Error`], with an [`ErrorCode`] for programs and, for a fault in a text, a [`Location`].
//!
//! ```
//! use recension::ErrorCode;
//! use recension::rdf::{Terms, parse};
//!
//! let error = parse(&mut Terms::new(), "<urn:flora>\n  <urn:year> .", Default::default()).unwrap_err();
//! assert_eq!((error.code(), error.location().map(|at| at.line)), (ErrorCode::Syntax, Some(2)));
//! ```

pub mod diff;
mod disjoint;
mod error;
#[cfg(feature = "search")]
pub mod gravsearch;
pub mod rdf;
pub mod review;
#[cfg(feature = "revision")]
pub mod revision;
#[cfg(feature = "store")]
pub mod sparql;
#[cfg(feature = "store")]
pub mod store;
#[cfg(all(test, any(feature = "revision", feature = "search")))]
#[path = "../tests/support/mod.rs"]
mod test_support;
#[cfg(feature = "wasm")]
mod wasm;

#[cfg(feature = "revision")]
pub use error::Problem;
pub use error::{Error, ErrorCode, Location, Result, Side};
