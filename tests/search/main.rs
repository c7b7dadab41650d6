//! Search, tested through the crate's public API.
#![cfg(feature = "search")]

mod completion;
mod differences;
mod fixture;
mod knora_response;
mod language;
mod markup;
mod prequery;
mod rdf_response;
mod searchable;
#[path = "../support/mod.rs"]
mod support;
