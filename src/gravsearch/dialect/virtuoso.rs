//! What Virtuoso gets wrong or refuses, and the forms that it gets right.

use oxrdf::vocab::rdf;
use oxrdf::{Literal, NamedNode, Variable};

use crate::gravsearch::prequery::derived;
use crate::sparql::{Aggregate, Expression, Node, Path, Pattern, Projection, Select};

/// Virtuoso's default for `MaxSortedTopRows`.
const MOST_SORTED_ROWS: u64 = 10_000;

/// A path from an IRI loses solutions when it is joined. This one starts from a variable that a triple binds. Every
/// list node and standoff tag has a class.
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

/// The IRI that stands in for a missing sort key would come after all literals. Virtuoso needs none: its aggregates
/// pass over what is unbound, and it sorts that lowest.
///
/// ```text
/// before: MAX(COALESCE(?day, rdf:nil))
/// after:  MAX(?day)
/// ```
pub(super) fn leave_missing_keys_unbound(columns: &mut [Projection]) {
    for column in columns {
        if let Projection::As(Expression::Aggregate(Aggregate::Min | Aggregate::Max, key), _) = column
            && let Expression::Call("COALESCE", choices) = &**key
            && let [value, stand_in] = &choices[..]
            && *stand_in == rdf::NIL.into()
        {
            **key = value.clone();
        }
    }
}

/// Virtuoso refuses a far page, but only where its `OFFSET` stands beside an `ORDER BY`.
///
/// ```text
/// before: SELECT ?it { … } ORDER BY ?it OFFSET 20000 LIMIT 25
/// after:  SELECT ?it { SELECT ?it { … } ORDER BY ?it } OFFSET 20000 LIMIT 25
/// ```
pub(super) fn cut_after_sorting(page: Select) -> Select {
    let Select { offset, limit, .. } = page;
    if offset + limit.unwrap_or(0) <= MOST_SORTED_ROWS {
        return page;
    }
    let name = |(Projection::Variable(name) | Projection::As(_, name)): &Projection| name.clone();
    let columns: Vec<_> = page.projection.iter().map(name).collect();
    let sorted = Pattern::Select(Box::new(Select { offset: 0, limit: None, ..page }));
    Select { offset, limit, ..Select::new(columns, vec![sorted]) }
}
