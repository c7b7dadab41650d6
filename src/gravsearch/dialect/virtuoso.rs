//! What Virtuoso gets wrong or refuses, and the forms that it gets right.

use oxrdf::vocab::rdf;
use oxrdf::{Literal, NamedNode, Variable};

use crate::gravsearch::prequery::derived;
use crate::sparql::{Aggregate, Expression, Node, Path, Pattern, Projection, Select};

/// Virtuoso's default for `MaxSortedTopRows`.
const MAX_SORTED_ROWS: u64 = 10_000;

/// Virtuoso loses solutions when it joins a path that starts at an IRI, so the path starts at a variable instead.
/// `rdf:type` can bind that variable, since every list node and standoff tag has a class.
///
/// ```text
/// before: <ferns> kb:hasSubListNode* ?node
/// after:  ?start a ?class FILTER(STR(?start) = "ferns") ?start kb:hasSubListNode* ?node
/// ```
pub(super) fn path_from(iri: &NamedNode, start: &Variable, path: &Path, end: &Node) -> [Pattern; 3] {
    [
        Pattern::triple(start, rdf::TYPE, derived(start, "class")),
        Pattern::Filter(Expression::equal(Expression::call("STR", start), Literal::from(iri.as_str()))),
        Pattern::Path(start.into(), path.clone(), end.into()),
    ]
}

/// Removes the placeholder IRI for a missing sort key, which Virtuoso would sort after all literals. It needs no
/// placeholder, because its aggregates skip unbound values and it sorts them lowest.
///
/// ```text
/// before: MAX(COALESCE(?day, rdf:nil))
/// after:  MAX(?day)
/// ```
pub(super) fn leave_missing_keys_unbound(columns: &mut [Projection]) {
    for column in columns {
        if let Projection::As(Expression::Aggregate(Aggregate::Min | Aggregate::Max, key), _) = column
            && let Expression::Call("COALESCE", choices) = &**key
            && let [value, placeholder] = &choices[..]
            && *placeholder == rdf::NIL.into()
        {
            **key = value.clone();
        }
    }
}

/// Virtuoso refuses a large `OFFSET` in a query that has an `ORDER BY`, so the sorting moves into a subquery.
///
/// ```text
/// before: SELECT ?it { … } ORDER BY ?it OFFSET 20000 LIMIT 25
/// after:  SELECT ?it { SELECT ?it { … } ORDER BY ?it } OFFSET 20000 LIMIT 25
/// ```
pub(super) fn page_outside_sort(page: Select) -> Select {
    let Select { offset, limit, .. } = page;
    if offset + limit.unwrap_or(0) <= MAX_SORTED_ROWS {
        return page;
    }
    let name = |(Projection::Variable(name) | Projection::As(_, name)): &Projection| name.clone();
    let columns: Vec<_> = page.projection.iter().map(name).collect();
    let sorted = Pattern::Select(Box::new(Select { offset: 0, limit: None, ..page }));
    Select { offset, limit, ..Select::new(columns, vec![sorted]) }
}
