//! How data is laid out: which stored triples stand for a statement or a condition of a query.
//!
//! No other stage of building a prequery tells Knora's value objects from plain RDF.

mod compare;
mod context;
mod knora;
mod rdf;

use super::prequery::Matching;
use super::{Model, Viewer};

/// The matching of `model`. With a `viewer`, what is hidden from that viewer does not match.
pub fn matching(model: Model, viewer: Option<&Viewer>) -> Box<dyn Matching + '_> {
    match model {
        Model::Knora => Box::new(knora::Knora { viewer }),
        Model::Rdf => Box::new(rdf::Rdf),
    }
}
