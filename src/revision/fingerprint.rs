//! A digest of a record that does not depend on what its blank nodes and statements are called.

use std::collections::HashMap;

use oxrdf::{TermRef, Triple};

use super::layout::{digest, hash};
use super::record::Record;
use crate::sort::SharedSort;

type Colour = [u8; 16];

/// How far around itself a node looks. Every triple counts in any case: more rounds only tell more rewirings apart.
const ROUNDS: usize = 3;

/// The fingerprint of `triples`, which are those of `record` or another spelling of them.
pub fn fingerprint<'a>(record: &'a Record, triples: impl IntoIterator<Item = &'a Triple>) -> String {
    let places: HashMap<TermRef<'_>, usize> =
        record.nodes.iter().enumerate().map(|(at, node)| (node.as_ref().into(), at)).collect();
    let edges: Vec<Edge> = triples.into_iter().map(|triple| Edge::new(triple, &places)).collect();
    let colours = (0..ROUNDS).fold(vec![Colour::default(); places.len()], |colours, _| refine(&edges, &colours));
    digest(as_set(edges.iter().map(|edge| edge.colour(&colours)).collect()))
}

/// A triple, as the hash of its fixed terms and the places of the others among the record's nodes.
struct Edge {
    fixed: Colour,
    ends: [Option<usize>; 2],
}

impl Edge {
    fn new(triple: &Triple, places: &HashMap<TermRef<'_>, usize>) -> Self {
        let terms = [triple.subject.as_ref().into(), triple.object.as_ref()];
        let [subject, object] =
            terms.map(|term| if places.contains_key(&term) { "_".into() } else { term.to_string() });
        Self {
            fixed: hash([&subject, triple.predicate.as_str(), &object]),
            ends: terms.map(|term| places.get(&term).copied()),
        }
    }

    fn colour(&self, colours: &[Colour]) -> Colour {
        hash(self.ends.iter().flatten().map(|&end| colours[end]).chain([self.fixed]))
    }
}

/// Gives each node the hash of the triples that it is in.
fn refine(edges: &[Edge], colours: &[Colour]) -> Vec<Colour> {
    let mut around = vec![Vec::new(); colours.len()];
    for edge in edges {
        for (side, end) in edge.ends.iter().enumerate() {
            if let Some(end) = *end {
                around[end].push(hash([&edge.colour(colours)[..], &[side as u8]]));
            }
        }
    }
    around.into_iter().map(|edges| hash(as_set(edges))).collect()
}

fn as_set(mut colours: Vec<Colour>) -> Vec<Colour> {
    colours.shared_sort();
    colours.dedup();
    colours
}
