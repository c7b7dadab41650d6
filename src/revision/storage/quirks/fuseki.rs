//! A workaround for Fuseki, whose TDB2 returns the decimal `1.50` as `1.5`, and then finds no `1.5` to delete.
//!
//! A commit copies its triples within the store, so they have the lexical forms that the store returns. Data that was
//! loaded directly need not, and is deleted by trying each number of trailing zeros.

use oxrdf::vocab::xsd;
use oxrdf::{Literal, NamedNode};

use super::virtuoso;
use crate::Result;
use crate::revision::storage::{Columns, quad};
use crate::sparql::{Expression, Pattern, var};
use crate::store::{Dialect, Store};

/// TDB2 keeps the lexical form of a decimal with more digits than this.
const MAX_ZEROS: usize = 15;

/// Whether `store` is Fuseki, or is of no known dialect and could be.
pub async fn may_be_fuseki(store: &dyn Store) -> Result<bool> {
    Ok(matches!(store.dialect(), Dialect::Fuseki | Dialect::Generic) && !virtuoso::is_virtuoso(store).await?)
}

/// Binds `columns` to each triple of `subjects` that has a decimal, once for each number of trailing zeros.
pub fn padded_decimals(subjects: Pattern, graph: &NamedNode, columns: Columns) -> Vec<Pattern> {
    let [subject, predicate, object] = columns.variables();
    let text = || Expression::call("STR", var("decimal"));
    let whole_part = Expression::Call("STRBEFORE", vec![text(), Literal::from(".").into()]);
    let padded = Expression::Call("CONCAT", vec![text(), var("zeros").into()]);
    let lexical_form =
        Expression::Call("IF", vec![Expression::equal(var("zeros"), Literal::from("")), whole_part, padded]);
    let is_decimal = Expression::equal(Expression::call("DATATYPE", var("decimal")), xsd::DECIMAL);
    vec![
        Pattern::Group(vec![subjects, quad(graph, subject, predicate, var("decimal")), Pattern::Filter(is_decimal)]),
        Pattern::values(var("zeros"), (0..=MAX_ZEROS).map(|count| Literal::from("0".repeat(count)))),
        Pattern::Bind(Expression::Call("STRDT", vec![lexical_form, xsd::DECIMAL.into()]), object),
    ]
}
