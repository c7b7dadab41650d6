//! Queries for the state, history and log of records. Nothing here changes a dataset.

pub mod as_of;
pub mod blame;
mod clocks;
pub mod history;
pub mod listing;
mod live;
pub mod log;
pub mod osf_revisions;
mod paging;
pub mod pending;
pub mod state;
pub mod summary;
mod timeline;
mod untracked_nodes;

pub use blame::{Blame, Origin};
pub use clocks::Clocks;
pub use listing::{ListedRecord, Listing};
pub use paging::{Before, Page};
pub use pending::Draft;
pub use state::State;
pub use summary::HistorySummary;
pub use untracked_nodes::UntrackedDepth;
