//! Search, tested through the crate's public API.
#![cfg(feature = "search")]

mod fixture;
mod prequery;
