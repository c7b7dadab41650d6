//! The `WHERE` clause that finds a connected group of blank nodes, and nothing that merely resembles it.
//!
//! The group's quads alone would also match IRIs, nodes of which more is said, and one node in place of two. Filters
//! rule out each. Not every two nodes need telling apart: once each node has exactly its quads and look-alike
//! neighbours differ, a match can go wrong only by winding round a cycle twice, or by using one group for two.
//!
//! Nodes that share a quad with a triple term are all told apart. That also covers each part that hangs from them.

use std::ops::Range;

use hashbrown::HashMap;

use super::writer::Writer;
use crate::diff::quads::select;
use crate::rdf::{Quad, QuadSet, TermId, Terms};

/// Where in the store the documents are.
#[derive(Clone, Copy)]
pub struct Graphs {
    /// Where their default graph is.
    pub default_graph: TermId,
    /// Whether the diff mentions any other.
    pub has_others: bool,
    /// Whether the scratch graph of [`steps`](super::steps) is in use, which is no part of them.
    pub has_scratch: bool,
}

/// A blank node of a [`Pattern`].
pub struct Node {
    pub id: TermId,
    /// The positions of its first and last quads in the pattern.
    pub first: usize,
    last: usize,
    quads: Vec<Quad>,
}

/// The quads of a group, depth first from a named subject, so that a store can join them in the order written.
pub struct Pattern<'a> {
    pub terms: &'a Terms,
    pub quads: Vec<Quad>,
    /// In the order in which the quads first mention them.
    pub nodes: Vec<Node>,
    positions: HashMap<TermId, u32>,
    /// The first node of each connected part. One part without a cycle needs none.
    roots: Vec<TermId>,
    graphs: Graphs,
    /// The nodes of the quads that have blank nodes inside a triple term.
    joined_by_triple_terms: Vec<TermId>,
    /// How deep in triple terms the store may have a node that resembles one of these.
    depth: usize,
}

impl<'a> Pattern<'a> {
    pub fn new(terms: &'a Terms, quads: &[Quad], graphs: Graphs, depth: usize) -> Self {
        let blank_nodes = |quad| terms.blank_nodes(quad);
        let (mut positions, mut quads_of) = (HashMap::new(), Vec::<Vec<Quad>>::new());
        for &quad in quads {
            for id in distinct_nodes(terms, quad) {
                let position = *positions.entry(id).or_insert(quads_of.len() as u32) as usize;
                quads_of.resize(quads_of.len().max(position + 1), Vec::new());
                quads_of[position].push(quad);
            }
        }
        let (mut nodes, mut roots, mut ordered) = (Vec::<Node>::new(), Vec::new(), QuadSet::new());
        for &start in quads.iter().filter(|quad| quad.subject.is_iri()).chain(quads) {
            let (mut pending, known) = (vec![start], nodes.len());
            while let Some(quad) = pending.pop() {
                if !ordered.insert(quad) {
                    continue;
                }
                let at = ordered.len() - 1;
                for id in blank_nodes(quad) {
                    let position = positions[&id] as usize;
                    if nodes.get(position).is_some_and(|node| node.id == id) {
                        nodes[position].last = at;
                        continue;
                    }
                    // What a node says of itself comes first, since that narrows the search.
                    let quads = std::mem::take(&mut quads_of[position]);
                    for is_link in [true, false] {
                        pending.extend(quads.iter().rev().filter(|&&quad| (blank_nodes(quad).count() > 1) == is_link));
                    }
                    positions.insert(id, nodes.len() as u32);
                    nodes.push(Node { id, first: at, last: at, quads });
                }
            }
            roots.extend(nodes.get(known).map(|node| node.id));
        }
        let links = quads.iter().filter(|&&quad| blank_nodes(quad).count() > 1).count();
        if roots.len() == 1 && links + 1 == nodes.len() {
            roots.clear();
        }
        let joined = nodes.iter().filter(|node| node.quads.iter().any(has_inner_nodes));
        let joined_by_triple_terms = joined.map(|node| node.id).collect();
        Self {
            terms,
            quads: ordered.as_slice().to_vec(),
            nodes,
            positions,
            roots,
            graphs,
            joined_by_triple_terms,
            depth,
        }
    }

    /// Writes some of the quads, and the filters of each node whose last quad is among them.
    pub fn write(&self, out: &mut Writer<'_>, range: Range<usize>) {
        out.quads(&self.quads[range.clone()]);
        for at in range {
            let ids = distinct_nodes(self.terms, self.quads[at]);
            ids.map(|id| self.node(id)).filter(|node| node.last == at).for_each(|node| self.write_filters(out, node));
        }
    }

    /// The position of the last quad that `node` is needed for, by it or by the filters that go with it.
    pub fn last_use(&self, node: &Node) -> usize {
        let neighbours = node.quads.iter().flat_map(|&quad| self.terms.blank_nodes(quad));
        if self.roots.contains(&node.id) || node.quads.iter().any(has_inner_nodes) {
            usize::MAX
        } else {
            neighbours.map(|id| self.node(id).last).fold(0, usize::max)
        }
    }

    fn node(&self, id: TermId) -> &Node {
        &self.nodes[self.positions[&id] as usize]
    }

    fn write_filters(&self, out: &mut Writer<'_>, node: &Node) {
        out.write("  FILTER isBlank(%)\n", &[node.id]);
        let known_roots = self.roots.partition_point(|&root| self.node(root).first <= node.last);
        differs_from(out, node.id, &self.roots[..known_roots]);
        if node.quads.iter().any(has_inner_nodes) {
            let known = self.joined_by_triple_terms.partition_point(|&id| self.node(id).first <= node.last);
            differs_from(out, node.id, &self.joined_by_triple_terms[..known]);
        }
        if self.depth > 0 {
            let holding = select(&node.quads, |quad| {
                quad.object.is_triple() && self.terms.leaves(quad.object).any(|id| id == node.id)
            });
            is_in_no_other_triple_terms(out, node.id, &holding, self.graphs, self.depth);
        }
        for direction in [Direction::Out, Direction::In] {
            let quads = select(&node.quads, |quad| direction.near(quad) == node.id);
            neighbours_differ(out, &quads, direction);
            has_no_others(out, node.id, &quads, direction, self.graphs);
        }
    }
}

fn has_inner_nodes(quad: &Quad) -> bool {
    quad.object.is_triple() && quad.object.holds_blank()
}

fn distinct_nodes(terms: &Terms, quad: Quad) -> impl Iterator<Item = TermId> {
    let is_first = move |&(at, id): &(usize, TermId)| !terms.blank_nodes(quad).take(at).any(|other| other == id);
    terms.blank_nodes(quad).enumerate().filter(is_first).map(|(_, id)| id)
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
    write_absence(out, quads, graphs, [&|out| out.write(triple, &[node]), &|_| ()], &|out, quad| {
        out.write("!sameTerm(?x, %)", &[direction.far(quad)]);
    });
}

/// `node` is in the triple terms of no quads but `quads`, down to `depth`.
fn is_in_no_other_triple_terms(out: &mut Writer<'_>, node: TermId, quads: &[Quad], graphs: Graphs, depth: usize) {
    let found = |out: &mut Writer<'_>| out.write("?s ?p ?x FILTER isTRIPLE(?x)", &[]);
    let holds_node = |out: &mut Writer<'_>| {
        out.write(" FILTER (false", &[]);
        for (level, place) in
            (0..depth).flat_map(|level| [(level, " || sameTerm(SUBJECT("), (level, " || sameTerm(OBJECT(")])
        {
            out.write(place, &[]);
            (0..level).for_each(|_| out.write("OBJECT(", &[]));
            out.write("?x", &[]);
            (0..level).for_each(|_| out.write(")", &[]));
            out.write("), %)", &[node]);
        }
        out.write(")", &[]);
    };
    write_absence(out, quads, graphs, [&found, &holds_node], &|out, quad| {
        out.write("!sameTerm(?s, %) || !sameTerm(?x, %)", &[quad.subject, quad.object]);
    });
}

type Part<'a> = &'a dyn Fn(&mut Writer<'_>);

/// Nothing but `quads` matches `triple` and `filter`. `differs` writes how a match is not a quad, `?p` and `?g` apart.
fn write_absence(
    out: &mut Writer<'_>,
    quads: &[Quad],
    graphs: Graphs,
    [triple, filter]: [Part<'_>; 2],
    differs: &dyn Fn(&mut Writer<'_>, Quad),
) {
    let is_confined = graphs.default_graph != TermId::DEFAULT_GRAPH && !graphs.has_others;
    for is_named in [false, true] {
        if !is_named && graphs.default_graph != TermId::DEFAULT_GRAPH {
            continue;
        }
        let opening = match (is_named, is_confined) {
            (false, _) => "  FILTER NOT EXISTS { { ",
            (true, false) => "  FILTER NOT EXISTS { GRAPH ?g { ",
            (true, true) => "  FILTER NOT EXISTS { GRAPH % { ",
        };
        out.write(opening, &[graphs.default_graph]);
        triple(out);
        out.write(" }", &[]);
        filter(out);
        if is_named && !is_confined && graphs.has_scratch {
            out.write(" FILTER (?g != <@>)", &[]);
        }
        for &quad in quads.iter().filter(|quad| (quad.graph != TermId::DEFAULT_GRAPH) == is_named) {
            out.write(" FILTER (?p != % || ", &[quad.predicate]);
            differs(out, quad);
            out.write(if is_named && !is_confined { " || ?g != %)" } else { ")" }, &[quad.graph]);
        }
        out.write(" }\n", &[]);
    }
}
