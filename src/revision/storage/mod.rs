//! The connection to a store, the building blocks of its queries, and the workarounds for what stores get wrong.

mod chunks;
mod connection;
mod freshness;
mod progress;
mod query;
pub mod quirks;
pub mod triple_terms;

pub use chunks::{MAX_REQUEST_BYTES, chunked_inserts};
pub use connection::{Connection, FORMAT_VERSION, has_format_1};
pub use freshness::{FreshnessCheck, LAG_PAUSES, stale_store_error};
pub use progress::{Monitor, Phase, Progress};
pub use query::{BATCH, Columns, DATA, LEDGER, insert, is_untracked, quad, steps_at, store_now};
