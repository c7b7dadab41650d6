//! Turns the edits of a write and the state of their records into a [`Delta`]. It does no I/O: the writer reads what is
//! needed first.

mod deletion;
mod delta;
mod edit;
pub mod lifecycle;
pub mod merging;
mod transition;

pub use deletion::Deletion;
pub use delta::{Clear, Delta, Target};
pub use edit::{Action, Base, Edit, Written};
pub use transition::{Context, Transition};
