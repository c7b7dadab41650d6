//! The connection to a store, the building blocks of its queries, and the workarounds for what stores get wrong.

mod chunks;
mod connection;
mod freshness;
mod query;
pub mod quirks;

pub use chunks::chunked_inserts;
pub use connection::{Connection, FORMAT_VERSION};
pub use freshness::{FreshnessCheck, LAG_PAUSES, stale_store_error};
pub use query::{BATCH, Columns, DATA, LEDGER, quad};
