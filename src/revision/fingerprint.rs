//! Compares records whatever their blank nodes are called: two with each other, or one with a version given out earlier.

use std::collections::{HashMap, HashSet};

use oxrdf::{BlankNode, NamedNode, NamedOrBlankNode, Term, TermRef, Triple};

use super::canonical::{Colour, Edge, canonical_hash};
use super::layout::{digest, hash, own_iri};
use super::record::Record;
use super::vocab::rcn;
use crate::diff::are_isomorphic;

/// How far around itself a node looks in the short form of a fingerprint.
const ROUNDS: usize = 3;

/// Whether the triples `live`, of the record `found`, are the triples `kept`, of the record `saved`.
///
/// A statement whose IRI was taken went live under one of Recension's own, which counts as the same.
pub fn is_same((found, live): (&Record, &[Triple]), (saved, kept): (&Record, &[Triple])) -> bool {
    let [in_found, in_saved]: [HashSet<_>; 2] = [found, saved].map(|record| record.named_statements().collect());
    let own = own_iri("statement", "");
    let substitutes: Vec<_> = in_found.difference(&in_saved).copied().collect();
    let replaced: Vec<_> = in_saved.difference(&in_found).copied().collect();
    if substitutes.is_empty() && replaced.is_empty() {
        return are_isomorphic(live, kept);
    }
    substitutes.iter().all(|iri| iri.as_str().starts_with(own.as_str()))
        && are_isomorphic(&anonymous(live, &substitutes), &anonymous(kept, &replaced))
}

/// `triples` with a blank node for each of `statements`, marked so that it pairs with no other kind.
fn anonymous(triples: &[Triple], statements: &[&NamedNode]) -> Vec<Triple> {
    let blank = |iri: &NamedNode| BlankNode::new_unchecked(format!("statement{}", digest([iri.as_str()])));
    let blanks: HashMap<_, _> = statements.iter().map(|&iri| (iri, blank(iri))).collect();
    let rename = |triple: &Triple| {
        let mut renamed = triple.clone();
        if let NamedOrBlankNode::NamedNode(iri) = &triple.subject
            && let Some(blank) = blanks.get(iri)
        {
            renamed.subject = blank.clone().into();
        }
        if let Term::NamedNode(iri) = &triple.object
            && let Some(blank) = blanks.get(iri)
        {
            renamed.object = blank.clone().into();
        }
        renamed
    };
    let marks = blanks.values().map(|blank| Triple::new(blank.clone(), rcn::STAND_IN, rcn::STAND_IN));
    triples.iter().map(rename).chain(marks).collect()
}

/// A digest that two records share just if they are isomorphic. Callers hold versions that derive from it, so it must
/// stay the same from release to release.
///
/// If a few rounds of refinement give each blank node a colour of its own, the coloured triples describe the record
/// exactly. Otherwise it takes a search.
pub fn fingerprint(record: &Record) -> String {
    let blanks = record.nodes.iter().filter(|node| node.is_blank_node());
    let places: HashMap<TermRef<'_>, usize> = blanks.enumerate().map(|(at, node)| (node.as_ref().into(), at)).collect();
    let edges: Vec<Edge> = record.triples().map(|triple| edge(triple, &places)).collect();
    let colours = (0..ROUNDS).fold(vec![Colour::default(); places.len()], |colours, _| refine(&edges, &colours));
    if as_set(colours.clone()).len() < colours.len() {
        return digest([canonical_hash(&edges)]);
    }
    digest(as_set(edges.iter().map(|edge| colour(edge, &colours)).collect()))
}

fn edge(triple: &Triple, places: &HashMap<TermRef<'_>, usize>) -> Edge {
    let terms = [triple.subject.as_ref().into(), triple.object.as_ref()];
    let [subject, object] = terms.map(|term| if places.contains_key(&term) { "_".into() } else { term.to_string() });
    Edge { fixed: hash([&subject, triple.predicate.as_str(), &object]), ends: terms.map(|it| places.get(&it).copied()) }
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
