//! The `WHERE` clause that finds a connected group of blank nodes, and nothing that merely resembles it.
//!
//! The group's quads alone would also match IRIs, nodes of which more is said, and one node in place of two. Filters
//! rule out each. Not every two nodes need telling apart: once each node has exactly its quads and look-alike
//! neighbours differ, a match can go wrong only by winding round a cycle twice, or by using one group for two.

use hashbrown::HashMap;

use super::writer::Writer;
use crate::diff::groups::blank_nodes;
use crate::rdf::{Quad, QuadSet, TermId};

/// Where in the store the documents are.
#[derive(Clone, Copy)]
pub struct Graphs {
    /// Where their default graph is.
    pub home: TermId,
    /// Whether the diff mentions any other.
    pub has_others: bool,
}

/// A blank node and the quads that it is in.
struct Node {
    id: TermId,
    quads: Vec<Quad>,
    /// Whether no earlier node is connected to it.
    is_root: bool,
}

/// Writes the operation for one group.
pub fn write_edit(out: &mut Writer<'_>, removals: &[Quad], additions: &[Quad], context: &[Quad], graphs: Graphs) {
    let (nodes, quads) = walk(&[context, removals].concat());
    out.begin_operation();
    out.block("DELETE", removals);
    out.block("INSERT", additions);
    out.write("WHERE { { SELECT * WHERE {\n", &[]);
    out.quads(&quads);
    let links = quads.iter().filter(|quad| quad.subject.is_blank() && quad.object.is_blank()).count();
    let is_one_tree = links + 1 == nodes.len() && !nodes[1..].iter().any(|node| node.is_root);
    for node in &nodes {
        out.write("  FILTER isBlank(%)\n", &[node.id]);
        if node.is_root && !is_one_tree {
            differs_from(out, node.id, &nodes.iter().map(|other| other.id).collect::<Vec<_>>());
        }
        for direction in [Direction::Out, Direction::In] {
            let quads: Vec<_> = node.quads.iter().copied().filter(|&quad| direction.near(quad) == node.id).collect();
            neighbours_differ(out, &quads, direction);
            has_no_others(out, node.id, &quads, direction, graphs);
        }
    }
    out.write("} LIMIT 1 } }\n", &[]);
}

/// The nodes and the quads, breadth first from a named subject, so that a store can join them in the order written.
fn walk(quads: &[Quad]) -> (Vec<Node>, Vec<Quad>) {
    let mut quads_of: HashMap<TermId, Vec<Quad>> = HashMap::new();
    for &quad in quads {
        for id in blank_nodes(quad).take(if quad.subject == quad.object { 1 } else { 2 }) {
            quads_of.entry(id).or_default().push(quad);
        }
    }
    let (mut nodes, mut ordered) = (Vec::<Node>::new(), QuadSet::new());
    let mut next = 0;
    for &start in quads.iter().filter(|quad| quad.subject.is_iri()).chain(quads) {
        let mut pending = vec![start];
        let mut is_root = true;
        loop {
            for quad in pending {
                ordered.insert(quad);
                for id in blank_nodes(quad) {
                    if let Some(quads) = quads_of.remove(&id) {
                        nodes.push(Node { id, quads, is_root: std::mem::take(&mut is_root) });
                    }
                }
            }
            let Some(node) = nodes.get(next) else { break };
            (pending, next) = (node.quads.clone(), next + 1);
        }
    }
    (nodes, ordered.as_slice().to_vec())
}

/// Which end of its quads a node is at.
#[derive(Clone, Copy, PartialEq)]
enum Direction {
    Out,
    In,
}

impl Direction {
    fn near(self, quad: Quad) -> TermId {
        if self == Self::Out { quad.subject } else { quad.object }
    }

    fn far(self, quad: Quad) -> TermId {
        if self == Self::Out { quad.object } else { quad.subject }
    }
}

fn differs_from(out: &mut Writer<'_>, node: TermId, others: &[TermId]) {
    let mut others = others.iter().filter(|&&other| other != node);
    if let Some(&first) = others.next() {
        out.write("  FILTER (% NOT IN (%", &[node, first]);
        others.for_each(|&other| out.write(", %", &[other]));
        out.write("))\n", &[]);
    }
}

/// Blank nodes that one predicate links to the same node must be different ones.
fn neighbours_differ(out: &mut Writer<'_>, quads: &[Quad], direction: Direction) {
    for (at, &quad) in quads.iter().enumerate().filter(|&(_, &quad)| direction.far(quad).is_blank()) {
        let alike = quads[..at].iter().filter(|other| (other.predicate, other.graph) == (quad.predicate, quad.graph));
        let others: Vec<_> = alike.map(|&other| direction.far(other)).filter(|id| id.is_blank()).collect();
        differs_from(out, direction.far(quad), &others);
    }
}

/// `node` is in no quads but `quads` in this direction, in any graph that the documents may have.
fn has_no_others(out: &mut Writer<'_>, node: TermId, quads: &[Quad], direction: Direction, graphs: Graphs) {
    let triple = if direction == Direction::Out { "% ?p ?x" } else { "?x ?p %" };
    let is_confined = graphs.home != TermId::DEFAULT_GRAPH && !graphs.has_others;
    for is_named in [false, true] {
        if !is_named && graphs.home != TermId::DEFAULT_GRAPH {
            continue;
        }
        let opening = match (is_named, is_confined) {
            (false, _) => "  FILTER NOT EXISTS { { ",
            (true, false) => "  FILTER NOT EXISTS { GRAPH ?g { ",
            (true, true) => "  FILTER NOT EXISTS { GRAPH % { ",
        };
        out.write(opening, &[graphs.home]);
        out.write(triple, &[node]);
        out.write(" }", &[]);
        for &quad in quads.iter().filter(|quad| (quad.graph != TermId::DEFAULT_GRAPH) == is_named) {
            out.write(" FILTER (?p != % || !sameTerm(?x, %)", &[quad.predicate, direction.far(quad)]);
            out.write(if is_named && !is_confined { " || ?g != %)" } else { ")" }, &[quad.graph]);
        }
        out.write(" }\n", &[]);
    }
}
