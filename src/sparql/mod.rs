//! The SPARQL that Recension sends: a small tree, and the one writer that prints it.
//!
//! Revisioning and search put no SPARQL text together themselves. The writer escapes every term, so no IRI,
//! literal or label can become syntax. It keeps patterns in the order given, which `spargebra`'s
//! algebra does not: on most stores the written order is the query plan.
//!
//! ```
//! use oxrdf::Literal;
//! use oxrdf::vocab::rdfs;
//! use recension::sparql::{Pattern, Select, var};
//!
//! let label = Literal::from("a \"dry\" fern");
//! let query = Select::new([var("sheet")], vec![Pattern::triple(var("sheet"), rdfs::LABEL, label)]);
//! assert_eq!(query.to_string(), r#"PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>
//! SELECT ?sheet
//! WHERE {
//!   ?sheet rdfs:label "a \"dry\" fern" .
//! }
//! "#);
//! ```

mod ast;
mod depth;
mod term;
#[cfg(test)]
mod tests;
#[cfg(any(feature = "revision", feature = "search"))]
mod vocabulary;
mod write;

pub use ast::{
    Aggregate, Comparison, Construct, Expression, Operation, Order, Path, Pattern, Projection, Select, Update,
};
pub use depth::check_depth;
pub use term::{Node, Quad, Triple, var};
#[cfg(any(feature = "revision", feature = "search"))]
pub(crate) use vocabulary::vocabulary;
