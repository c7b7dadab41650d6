//! Rewrites a query so that Jena, the engine of Fuseki, plans it well. None of this changes the answer.

mod deferred_checks;
mod disjunctions;
mod page_first;

use super::graphs::restrict;
use super::lower::Lowering;
use crate::gravsearch::prequery::Prequery;
use crate::sparql::Select;
use crate::store::Dialect;

pub(super) fn select(prequery: &Prequery, lowering: &Lowering<'_>) -> Select {
    let select = page_first::select(prequery, lowering).unwrap_or_else(|| {
        let block = deferred_checks::prevent_pushdown(prequery.block.clone());
        Select { patterns: lowering.patterns(&block), ..prequery.head.clone() }
    });
    let mut patterns = restrict(select.patterns, &prequery.graphs, Dialect::Fuseki);
    disjunctions::prevent_expansion(&mut patterns);
    Select { patterns, ..select }
}
