//! The operations on a dataset. Each checks its arguments and calls the folders below.

mod changes;
mod handle;
mod records;
mod review;

pub use handle::Dataset;
pub use review::ChangeReview;
