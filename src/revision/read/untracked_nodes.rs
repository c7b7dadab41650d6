//! Finds the blank nodes, axioms, reifiers and statements that were put in a live graph directly.
//!
//! The ledger lists the nodes of each record that Recension wrote, and any other node is *untracked*. SPARQL can
//! neither name a blank node nor follow a path through blank nodes alone, so untracked nodes are found step by step
//! from the record.

use std::collections::HashSet;

use oxrdf::vocab::rdf;
use oxrdf::{NamedNode, NamedOrBlankNode, Triple};

use super::live::Live;
use crate::Result;
use crate::revision::model::triple_term::{blank_nodes, inner};
use crate::revision::model::{ANNOTATES, REIFIES, Record, TripleSet, annotates, rcn};
use crate::revision::storage::{Connection, DATA, LEDGER, quad, triple_terms};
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
    /// How deep the triple terms nest that the steps may have to look into.
    pub nesting: usize,
}

impl UntrackedDepth {
    pub fn of(record: &Record, live: &TripleSet) -> Self {
        let root = NamedOrBlankNode::from(record.iri.clone());
        let hangs_elsewhere = |link: &Triple| annotates(link) && link.subject.is_blank_node();
        let is_shared = outside_links(record, live, record.nodes.iter().chain([&root]))
            .any(|link| blank_nodes(&link.object).next().is_some() || hangs_elsewhere(link));
        let shared_depth = if is_shared { record.nodes.len() + record.depth } else { 0 };
        Self { depth: record.depth, shared_depth, nesting: live.nesting() }
    }

    pub fn max(self, other: Self) -> Self {
        Self {
            depth: self.depth.max(other.depth),
            shared_depth: self.shared_depth.max(other.shared_depth),
            nesting: self.nesting.max(other.nesting),
        }
    }
}

/// Live triples that include all of `records`, and every link to their blank nodes. `seen` has the part of each that
/// the ledger leads to.
pub async fn complete(connection: &Connection<'_>, seen: &Live, records: &[&Record]) -> Result<Live> {
    let layout = &connection.layout;
    let iris: Vec<_> = records.iter().map(|record| &record.iri).collect();
    // No pattern leads from a node to its reifiers.
    if records.iter().any(|record| record.has_rootless) || (!records.is_empty() && seen.has_untracked_reifier()) {
        return read_everywhere(connection, &iris).await;
    }
    // The nearby triples come without the ledger, so they cannot show that an annotation is another record's.
    let has_no_foreign = |nearby: &Live, iri| nearby.annotations(layout, iri) == seen.annotations(layout, iri);
    match read_nearby(connection, &iris).await? {
        Some(nearby) if iris.iter().all(|iri| has_no_foreign(&nearby, iri)) => Ok(nearby),
        _ => read_everywhere(connection, &iris).await,
    }
}

/// Triples that include all of `records`, of which the ledger knows nothing.
pub async fn read(connection: &Connection<'_>, records: &[&NamedNode]) -> Result<TripleSet> {
    Ok(match read_nearby(connection, records).await? {
        Some(nearby) => nearby.triples,
        None => read_everywhere(connection, records).await?.triples,
    })
}

/// What is near `records`, if that is all of them.
async fn read_nearby(connection: &Connection<'_>, records: &[&NamedNode]) -> Result<Option<Live>> {
    if records.is_empty() {
        return Ok(Some(Live::default()));
    }
    let mut branches = nearby(records);
    branches.push(vec![Pattern::values(DATA.subject(), records.iter().copied()), Pattern::Triple(DATA.triple())]);
    let from = connection.layout.live().map(NamedNode::clone).into();
    let query = Select { distinct: true, from, ..Select::new(DATA.variables(), Vec::new()) };
    let triples = DATA.read(&connection.select_union(query, branches).await?);
    let is_all = records.iter().all(|iri| is_complete(&Record::within(&triples, iri), &triples));
    Ok(is_all.then(|| Live::new(triples, &TripleSet::default())))
}

/// `records`, every triple of the dataset that could be part of a record without having it as its subject, and the
/// ledger's lists.
async fn read_everywhere(connection: &Connection<'_>, records: &[&NamedNode]) -> Result<Live> {
    let of_graph = |graph| [DATA.describe(graph, records.iter().copied())].into_iter().chain(triples_of_nodes(graph));
    read_with_lists(connection, connection.layout.live().into_iter().flat_map(of_graph).collect()).await
}

/// All live triples, and the ledger's lists.
pub async fn read_whole(connection: &Connection<'_>) -> Result<Live> {
    read_with_lists(connection, connection.layout.live().map(|graph| vec![DATA.in_graph(graph)]).into()).await
}

async fn read_with_lists(connection: &Connection<'_>, mut branches: Vec<Vec<Pattern>>) -> Result<Live> {
    let [list, predicate, node] = LEDGER.variables();
    let listed = quad(&connection.layout.ledger, list, rcn::NODE, node);
    branches.push(vec![listed, Pattern::values(predicate, [rcn::NODE])]);
    let (ledger, triples) = connection.select_triples(branches).await?;
    Ok(Live::new(triples, &ledger))
}

/// Each triple in `graph` that has a blank node or a triple term, and those of statements and reifiers.
pub fn triples_of_nodes(graph: &NamedNode) -> [Vec<Pattern>; 3] {
    let [subject, _, object] = DATA.variables();
    let is_blank = |term| Expression::call("isBlank", term);
    let has_node = Expression::Or(vec![is_blank(&subject), is_blank(&object), triple_terms::is_triple(&object)]);
    [
        vec![DATA.in_graph(graph), Pattern::Filter(has_node)],
        vec![quad(graph, &subject, rdf::TYPE, rdf::STATEMENT), DATA.in_graph(graph)],
        vec![
            quad(graph, &subject, REIFIES, var("reified")),
            DATA.in_graph(graph),
            Pattern::Filter(!is_blank(&subject)),
        ],
    ]
}

/// The triples from and to each node that is a few steps from a record.
fn nearby(records: &[&NamedNode]) -> Vec<Vec<Pattern>> {
    let [subject, _, object] = DATA.variables();
    let mut branches = Vec::new();
    for steps in 1..=NEARBY_STEPS {
        let starts = [None].into_iter().chain(ANNOTATES.map(Some));
        for (end, annotation) in starts.flat_map(|start| [(&subject, start), (&object, start)]) {
            let node = |step| if step == steps { end.clone() } else { var(format!("node{step}")) };
            let mut walk = vec![Pattern::values(node(0), records.iter().copied())];
            for step in 1..=steps {
                if let Some(link) = annotation.filter(|_| step == 1) {
                    walk.push(Pattern::triple(node(1), link, node(0)));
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

/// Whether [`nearby`] has seen all of `record`: it is shallow, none of its nodes is inside a triple term, and nothing
/// unread annotates one.
fn is_complete(record: &Record, nearby: &TripleSet) -> bool {
    record.depth <= NEARBY_STEPS
        && record
            .nodes
            .iter()
            .flat_map(|node| nearby.pointing_at(node))
            .all(|link| !annotates(link) && inner(&link.object).is_none())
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
