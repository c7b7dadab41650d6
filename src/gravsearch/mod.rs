//! Gravsearch: paged, permission-aware search, written as a SPARQL `CONSTRUCT` query.

mod options;
mod permissions;

pub use options::{Model, Options, Permissions, Request};
pub use permissions::{Level, Membership, Protection, Scope, User, Viewer};
pub mod date;
pub mod dialect;
pub mod language;
pub mod model;
pub mod ontology;
pub mod optimise;
pub mod prequery;
pub mod query;
pub mod schema;
pub mod value_type;
pub mod vocab;
