//! Queries for the state, history and log of records. Nothing here changes a dataset.

pub mod as_of;
pub mod blame;
pub mod changes;
pub mod claims;
mod clocks;
pub mod format_1;
pub mod history;
pub mod journal;
pub mod links;
pub mod listing;
mod live;
pub mod log;
pub mod loose_nodes;
pub mod osf_revisions;
mod paging;
pub mod pending;
pub mod points;
mod presence;
pub mod scan;
pub mod state;
pub mod summary;
mod timeline;
pub mod traces;
mod untracked_nodes;

pub use blame::{Blame, Origin};
pub use changes::{ChangeCursor, ChangeFilter};
pub use claims::{Claim, ClaimState};
pub use clocks::Clocks;
pub use journal::Journal;
pub use listing::{ListedRecord, Listing};
pub use paging::{Before, Page};
pub use pending::Draft;
pub use points::{Export, Point};
pub use state::State;
pub use summary::HistorySummary;
pub use untracked_nodes::UntrackedDepth;
