//! Gravsearch: paged, permission-aware search, written as a SPARQL `CONSTRUCT` query.

mod options;
mod permissions;

pub use options::{Model, Options, Permissions, Request};
pub use permissions::{Level, Membership, Protection, Scope, User, Viewer};
