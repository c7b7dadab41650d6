//! The front of the pipeline: from the text of a query to a [`Query`](super::query::Query), or to what is wrong with it.
//!
//! Start at [`Language`]. Each stage reports its mistakes and goes on, so that an editor can show them all at once.

pub use super::analysis::{Analysis, Language, QueryVariable, Reading, Typing, inspection, types};
