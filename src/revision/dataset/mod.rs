//! The operations on a dataset. Each checks its arguments and calls the folders below.

mod changes;
mod handle;
mod records;

pub use handle::Dataset;
