//! Gravsearch: paged, permission-aware search, written as a SPARQL `CONSTRUCT` query.

mod options;
mod permissions;

pub use options::{Model, Options, Permissions, Request};
pub use permissions::{Level, Membership, Protection, Scope, User, Viewer};
mod check;
pub mod date;
pub mod diagnostic;
pub mod dialect;
pub mod inspection;
pub mod language;
pub mod model;
pub mod ontology;
pub mod optimise;
mod parse;
pub mod prequery;
pub mod query;
mod resolve;
pub mod schema;
mod tree;
pub mod types;
pub mod value_type;
pub mod vocab;
