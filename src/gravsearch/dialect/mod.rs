//! Turns a store-neutral prequery into the SPARQL for one kind of store.
//!
//! This is the only stage that knows which store will answer.

mod disjunctions;
mod graphs;
mod index;
mod inference;
mod late_checks;
mod lower;
mod page_first;
mod virtuoso;

use oxrdf::NamedNode;

use super::ontology::Ontology;
use super::prequery::{Block, Prequery, Step};
use crate::sparql::{Expression, Pattern, Select};
use crate::store::Dialect;
pub use graphs::{cells, restrict};
pub use index::TextIndex;
use lower::Lowering;

/// The query that finds the page or the count.
pub fn select(prequery: &Prequery, ontology: &Ontology, dialect: Dialect) -> Select {
    let lowering = Lowering::new(ontology, dialect, &prequery.graphs);
    let whole = |block: &Block| Select { patterns: lowering.patterns(block), ..prequery.head.clone() };
    let restricted =
        |select: Select| Select { patterns: restrict(select.patterns, &prequery.graphs, dialect), ..select };
    match dialect {
        Dialect::Fuseki => {
            let mut select = restricted(match page_first::select(prequery, &lowering) {
                Some(select) => select,
                None => whole(&late_checks::held_back(prequery.block.clone())),
            });
            disjunctions::keep_whole(&mut select.patterns);
            select
        }
        Dialect::Virtuoso => {
            let mut select = restricted(whole(&prequery.block));
            virtuoso::leave_missing_keys_unbound(&mut select.projection);
            virtuoso::cut_after_sorting(select)
        }
        _ => restricted(whole(&prequery.block)),
    }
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
        block.filters.push(Expression::In(Box::new(main.into()), page.iter().map(Into::into).collect()));
    }
    Lowering::new(ontology, dialect, &prequery.graphs).revealing_properties(&block)
}
