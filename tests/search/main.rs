//! Search, tested through the crate's public API.
#![cfg(feature = "search")]

mod fixture;
mod language;
mod prequery;
#[path = "../support/mod.rs"]
mod support;
