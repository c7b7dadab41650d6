//! Finds the blank nodes and statements that were put in a live graph directly.
//!
//! The ledger lists the nodes of each record that Recension wrote, and any other node is *untracked*. SPARQL can
//! neither name a blank node nor follow a path through blank nodes alone, so untracked nodes are found step by step
//! from the record.

use std::collections::HashSet;

use oxrdf::vocab::rdf;
use oxrdf::{NamedNode, NamedOrBlankNode, Triple};

use crate::Result;
use crate::revision::model::{Record, TripleSet};
use crate::revision::storage::{Connection, DATA};
use crate::sparql::{Expression, Pattern, Select, var};

/// How many steps from a record the first query looks.
const NEARBY_STEPS: usize = 3;

/// How many steps a write must take to remove a record's untracked nodes.
#[derive(Clone, Copy, Debug, Default)]
pub struct UntrackedDepth {
    /// The steps that reach them all.
    pub depth: usize,
    /// The steps that reach all those which another record needs too. Zero if there are none.
    pub shared_depth: usize,
}

impl UntrackedDepth {
    pub fn of(record: &Record, live: &TripleSet) -> Self {
        let root = NamedOrBlankNode::from(record.iri.clone());
        let hangs_elsewhere = |link: &Triple| link.predicate == rdf::SUBJECT && link.subject.is_blank_node();
        let is_shared = outside_links(record, live, record.nodes.iter().chain([&root]))
            .any(|link| link.object.is_blank_node() || hangs_elsewhere(link));
        Self { depth: record.depth, shared_depth: if is_shared { record.nodes.len() + record.depth } else { 0 } }
    }

    pub fn max(self, other: Self) -> Self {
        Self { depth: self.depth.max(other.depth), shared_depth: self.shared_depth.max(other.shared_depth) }
    }
}

/// Live triples that include all of `records`, and every link to their blank nodes.
pub async fn read(connection: &Connection<'_>, records: &[&NamedNode]) -> Result<TripleSet> {
    if records.is_empty() {
        return Ok(TripleSet::default());
    }
    let nearby = select(connection, records, nearby(records)).await?;
    if records.iter().all(|iri| is_complete(&Record::within(&nearby, iri), &nearby)) {
        return Ok(nearby);
    }
    select(connection, records, everywhere()).await
}

async fn select(
    connection: &Connection<'_>,
    records: &[&NamedNode],
    mut branches: Vec<Vec<Pattern>>,
) -> Result<TripleSet> {
    branches.push(vec![Pattern::values(DATA.subject(), records.iter().copied()), Pattern::Triple(DATA.triple())]);
    let from = connection.layout.live().map(NamedNode::clone).into();
    let query = Select { distinct: true, from, ..Select::new(DATA.variables(), Vec::new()) };
    Ok(DATA.read(&connection.select_union(query, branches).await?))
}

/// The triples from and to each node that is a few steps from a record.
fn nearby(records: &[&NamedNode]) -> Vec<Vec<Pattern>> {
    let [subject, _, object] = DATA.variables();
    let mut branches = Vec::new();
    for steps in 1..=NEARBY_STEPS {
        for (end, by_statement) in [(&subject, false), (&subject, true), (&object, false), (&object, true)] {
            let node = |step| if step == steps { end.clone() } else { var(format!("node{step}")) };
            let mut walk = vec![Pattern::values(node(0), records.iter().copied())];
            for step in 1..=steps {
                if by_statement && step == 1 {
                    walk.push(Pattern::triple(node(1), rdf::SUBJECT, node(0)));
                } else {
                    walk.push(Pattern::triple(node(step - 1), var(format!("link{step}")), node(step)));
                    // A filter applies to its whole group. Closing the group keeps the walk from passing an IRI.
                    walk.push(Pattern::Filter(Expression::call("isBlank", node(step))));
                    walk = vec![Pattern::Group(walk)];
                }
            }
            walk.push(Pattern::Triple(DATA.triple()));
            branches.push(walk);
        }
    }
    branches
}

/// Every triple of the dataset that could be part of a record without having it as its subject.
fn everywhere() -> Vec<Vec<Pattern>> {
    let [subject, _, object] = DATA.variables();
    let has_blank = Expression::Or(vec![Expression::call("isBlank", &subject), Expression::call("isBlank", object)]);
    vec![
        vec![Pattern::Triple(DATA.triple()), Pattern::Filter(has_blank)],
        vec![Pattern::triple(subject, rdf::SUBJECT, var("about")), Pattern::Triple(DATA.triple())],
    ]
}

/// Whether [`nearby`] has seen all of `record`: it is shallow, and no unread statement is about one of its nodes.
fn is_complete(record: &Record, nearby: &TripleSet) -> bool {
    record.depth <= NEARBY_STEPS
        && record.nodes.iter().flat_map(|node| nearby.pointing_at(node)).all(|link| link.predicate != rdf::SUBJECT)
}

/// The triples that point at one of `targets` from outside `record`.
fn outside_links<'a>(
    record: &'a Record,
    live: &'a TripleSet,
    targets: impl Iterator<Item = &'a NamedOrBlankNode>,
) -> impl Iterator<Item = &'a Triple> {
    let inside: HashSet<_> = record.triples().map(|triple| &triple.subject).collect();
    targets.flat_map(|node| live.pointing_at(node)).filter(move |link| !inside.contains(&link.subject))
}
