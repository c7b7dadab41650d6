//! Gets all the triples of a large `CONSTRUCT`. Virtuoso cuts one off at its cap on rows, while a `SELECT` is paged.

use hashbrown::HashSet;
use oxrdf::{Term, Triple};

use super::{Dialect, Row, Store};
use crate::sparql::{self, Construct, Node, Order, Pattern, Select};
use crate::{ErrorCode, Result};

/// The triples of `query`, whose template holds only variables, each once.
pub async fn construct_all(store: &dyn Store, query: Construct) -> Result<Vec<Triple>> {
    if store.dialect() != Dialect::Virtuoso {
        match store.construct(&query.to_string()).await {
            // The store has answered, but not in full. It may be a Virtuoso that was not named as one.
            Err(error) if error.code() == ErrorCode::Endpoint && error.status() == Some(200) => {}
            answer => return answer,
        }
    }
    let Construct { template, from, patterns } = query;
    let columns: Vec<_> = template.iter().flat_map(nodes).filter_map(Node::as_variable).cloned().collect();
    // Unsorted pages do not join, and Virtuoso refuses a far OFFSET beside an ORDER BY. So a subquery sorts.
    let order_by = columns.iter().map(|column| Order::Ascending(column.into())).collect();
    let sorted = Pattern::Select(Box::new(Select { order_by, ..Select::new(columns.clone(), patterns) }));
    let solutions = store.select(&Select { from, ..Select::new(columns, vec![sorted]) }.to_string()).await?;
    let triples = solutions.iter().flat_map(|row| template.iter().filter_map(move |triple| instantiate(triple, row)));
    let mut seen = HashSet::new();
    Ok(triples.filter(|triple| seen.insert(triple.clone())).collect())
}

fn nodes(triple: &sparql::Triple) -> [&Node; 3] {
    [&triple.subject, &triple.predicate, &triple.object]
}

/// The triple that `row` makes of `template`, if it makes one.
fn instantiate(template: &sparql::Triple, row: Row<'_>) -> Option<Triple> {
    let term = |node: &Node| -> Option<Term> { row.get(node.as_variable()?.as_str()).cloned() };
    let [subject, predicate, object] = nodes(template).map(term);
    Triple::from_terms(subject?, predicate?, object?).ok()
}
