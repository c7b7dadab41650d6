//! Compares records regardless of their blank node labels: directly, or through a digest that versions derive from.

use std::collections::{HashMap, HashSet};

use oxrdf::{BlankNode, NamedNode, NamedOrBlankNode, NamedOrBlankNodeRef, TermRef, Triple};

use super::canonical::{Colour, Edge, Edges, canonical_hash};
use super::digest::{digest, hash};
use super::layout::internal_iri;
use super::record::Record;
use super::triple_term::rename_nodes;
use super::vocab::rcn;
use crate::diff::are_isomorphic;

/// The rounds of colour refinement that are tried before a search for the canonical hash.
const ROUNDS: usize = 3;

/// Whether the triples `live`, of the record `found`, are isomorphic to the triples `expected`, of the record `saved`.
///
/// A statement whose IRI belonged to another record went live under an internal IRI. That is not a difference.
pub fn same_content((found, live): (&Record, &[Triple]), (saved, expected): (&Record, &[Triple])) -> bool {
    let [in_found, in_saved]: [HashSet<_>; 2] = [found, saved].map(|record| record.named_statements().collect());
    let own = internal_iri("statement", "");
    let substitutes: Vec<_> = in_found.difference(&in_saved).copied().collect();
    let replaced: Vec<_> = in_saved.difference(&in_found).copied().collect();
    if substitutes.is_empty() && replaced.is_empty() {
        return are_isomorphic(live, expected);
    }
    substitutes.iter().all(|iri| iri.as_str().starts_with(own.as_str()))
        && are_isomorphic(&with_blank_statements(live, &substitutes), &with_blank_statements(expected, &replaced))
}

/// `triples` with a blank node in place of each of `statements`, marked so that it only matches another such node.
fn with_blank_statements(triples: &[Triple], statements: &[&NamedNode]) -> Vec<Triple> {
    let blank = |iri: &NamedNode| BlankNode::new_unchecked(format!("statement{}", digest([iri.as_str()])));
    let blanks: HashMap<_, _> = statements.iter().map(|&iri| (iri.as_ref(), blank(iri))).collect();
    let rename = |triple: &Triple| {
        let mut renamed = triple.clone();
        rename_nodes(&mut renamed, &|node| match node {
            NamedOrBlankNodeRef::NamedNode(iri) => blanks.get(&iri).map(|blank| blank.clone().into()),
            NamedOrBlankNodeRef::BlankNode(_) => None,
        });
        renamed
    };
    let marks = blanks.values().map(|blank| Triple::new(blank.clone(), rcn::PLACEHOLDER, rcn::PLACEHOLDER));
    triples.iter().map(rename).chain(marks).collect()
}

/// A digest that two records share if and only if they are isomorphic. Callers hold versions that derive from it, so it
/// must stay the same from release to release.
///
/// If a few rounds of refinement give each blank node a unique colour, the coloured triples describe the record
/// exactly. Otherwise it takes a search.
pub fn fingerprint(record: &Record) -> String {
    let (edges, colours) = coloured(record, record.nodes.iter().filter(|node| node.is_blank_node()));
    if as_set(colours.clone()).len() < colours.len() {
        return digest([canonical_hash(&edges)]);
    }
    digest_of(&edges, &colours)
}

/// The fingerprint of the first release, which ignored the IRIs of statements and the number of equal blank nodes.
pub fn legacy_fingerprint(record: &Record) -> String {
    let (edges, colours) = coloured(record, record.nodes.iter());
    digest_of(&edges, &colours)
}

/// Whether two records are isomorphic once each of their statements is taken for a blank node.
pub fn same_but_for_statement_iris(one: &Record, other: &Record) -> bool {
    let [one, other] = [one, other].map(|record| {
        let blank = record.renamed(|at, _| Some(BlankNode::new_unchecked(format!("n{at}")).into()));
        [blank.body, blank.reifications].concat()
    });
    are_isomorphic(&one, &other)
}

/// The triples of `record` as edges, and the colour of each of the `unnamed` nodes, whose labels do not count.
fn coloured<'a>(record: &'a Record, unnamed: impl Iterator<Item = &'a NamedOrBlankNode>) -> (Vec<Edge>, Vec<Colour>) {
    let places: HashMap<TermRef<'_>, usize> =
        unnamed.enumerate().map(|(at, node)| (node.as_ref().into(), at)).collect();
    let mut edges = Edges { edges: Vec::new(), nodes: places.len(), number: &|it| places.get(&it).copied(), mark: "_" };
    record.triples().for_each(|triple| edges.add(triple));
    let Edges { edges, nodes, .. } = edges;
    let colours = (0..ROUNDS).fold(vec![Colour::default(); nodes], |colours, _| refine(&edges, &colours));
    (edges, colours)
}

fn digest_of(edges: &[Edge], colours: &[Colour]) -> String {
    digest(as_set(edges.iter().map(|edge| colour(edge, colours)).collect()))
}

fn colour(edge: &Edge, colours: &[Colour]) -> Colour {
    hash(edge.ends.iter().flatten().map(|&end| colours[end]).chain([edge.fixed]))
}

/// Gives each node the hash of the triples that it is in.
fn refine(edges: &[Edge], colours: &[Colour]) -> Vec<Colour> {
    let mut around = vec![Vec::new(); colours.len()];
    for edge in edges {
        for (side, end) in edge.ends.iter().enumerate() {
            if let Some(end) = *end {
                around[end].push(hash([&colour(edge, colours)[..], &[side as u8]]));
            }
        }
    }
    around.into_iter().map(|edges| hash(as_set(edges))).collect()
}

fn as_set(mut colours: Vec<Colour>) -> Vec<Colour> {
    colours.sort();
    colours.dedup();
    colours
}
