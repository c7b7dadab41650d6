//! Turns a request and the state of its records into a [`Change`]. It does no I/O: the writer reads what is needed
//! first.

mod change;
mod deletion;
pub mod lifecycle;
mod request;
mod transition;

pub use change::{Change, Clear, Target};
pub use deletion::Deletion;
pub use request::{Action, Request, Written};
pub use transition::{Context, Transition};
