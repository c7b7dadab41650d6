//! Fuzzes the parsers and scanners that are this crate's own, for panics, hangs and disagreements.
//!
//! `cargo test` tries the same few thousand inputs each time. `RECENSION_FUZZ_SECONDS` has each target run for that
//! long instead, and `RECENSION_FUZZ_SEED` gives it other inputs:
//!
//! ```sh
//! RECENSION_FUZZ_SECONDS=600 RECENSION_FUZZ_SEED=7 \
//!   cargo test --test fuzz --config profile.dev.package.recension.opt-level=1 -- --nocapture
//! ```
#![cfg(all(feature = "all-formats", feature = "search"))]

mod documents;
#[allow(dead_code)]
#[path = "../search/fixture.rs"]
mod fixture;
mod fuzzer;
mod gravsearch;
mod json_ld;
mod sparql;
mod turtle;
