//! Turns a store-neutral prequery into the SPARQL for one kind of store.
//!
//! This is the only stage that knows which store will answer.

mod graphs;
mod inference;
mod jena;
mod lower;
mod text_index;
mod virtuoso;

use oxrdf::NamedNode;

use super::ontology::Ontology;
use super::prequery::{Prequery, Step};
use crate::sparql::{Expression, Pattern, Select};
use crate::store::Dialect;
pub use graphs::{cells, restrict};
use lower::Lowering;
pub use text_index::TextIndex;

/// The query that finds the page or the count.
pub fn select(prequery: &Prequery, ontology: &Ontology, dialect: Dialect) -> Select {
    let lowering = Lowering::new(ontology, dialect, &prequery.graphs);
    if dialect == Dialect::Fuseki {
        return jena::select(prequery, &lowering);
    }
    let patterns = restrict(lowering.patterns(&prequery.block), &prequery.graphs, dialect);
    let mut select = Select { patterns, ..prequery.head.clone() };
    if dialect == Dialect::Virtuoso {
        virtuoso::leave_missing_keys_unbound(&mut select.projection);
        select = virtuoso::page_outside_sort(select);
    }
    select
}

/// The patterns that find what the [statements](super::prequery::Columns::statements) of `CONSTRUCT` matched for
/// the main resources of one `page`. A statement matched in each solution that binds all its variables.
///
/// They are part of a main query, whose whole `WHERE` clause has yet to go through [`restrict`].
pub fn matches(prequery: &Prequery, ontology: &Ontology, dialect: Dialect, page: &[NamedNode]) -> Vec<Pattern> {
    let main = &prequery.columns.main;
    let mut block = prequery.block.clone();
    if block.binds(main) {
        block.steps.insert(0, Step::Values(main.clone(), page.to_vec()));
    } else {
        block.filters.push(Expression::one_of(main, page));
    }
    Lowering::new(ontology, dialect, &prequery.graphs).patterns_with_properties(&block)
}
