//! Gives each blank node that records share a key, by which [`assemble`](super::assembly::assemble) joins its copies.
//!
//! The keys of one document differ from each other, and that alone makes the result right. They also depend on neither
//! labels nor order, and on little besides the node, so that a new edition of a file leaves most records as they are.

use foldhash::HashMap;
use oxrdf::{NamedNode, TermRef};

use super::canonical::{Colour, Edge, Edges, distinct_colours, multiset_hash};
use super::digest::hash;
use super::label::SharingKey;
use super::triple_set::{Node, Place, TripleSet};
use super::triple_term::{blank_nodes, leaves};

/// The key of each of `shared`, which has every shared blank node with the lowest IRI among its records.
pub fn keys(triples: &TripleSet, shared: &[(Place, &NamedNode)]) -> HashMap<Place, SharingKey> {
    let nodes = triples.nodes();
    let contents = contents(nodes, shared);
    let mut colours: Vec<_> =
        shared.iter().map(|(place, owner)| (*place, hash([&contents[place][..], owner.as_str().as_bytes()]))).collect();
    let mut counts: HashMap<Colour, usize> = HashMap::default();
    colours.iter().for_each(|&(_, colour)| *counts.entry(colour).or_default() += 1);
    // Equal nodes of one record are told apart by what points at them.
    let alike: Vec<_> = colours.iter().filter(|(_, colour)| counts[colour] > 1).copied().collect();
    if !alike.is_empty() {
        let distinct = distinct_colours(&edges(triples), &alike.into_iter().collect());
        colours.iter_mut().for_each(|(place, colour)| *colour = distinct.get(place).copied().unwrap_or(*colour));
    }
    let mut uses: HashMap<SharingKey, usize> = HashMap::default();
    let short = |colour: Colour| u128::from_be_bytes(colour) as SharingKey;
    let unique = |(place, colour)| {
        let earlier = *uses.entry(short(colour)).and_modify(|count| *count += 1).or_default();
        (place, short(if earlier == 0 { colour } else { hash([&colour[..], &(earlier as u64).to_be_bytes()]) }))
    };
    colours.into_iter().map(unique).collect()
}

/// A hash of each shared node and all below it, from the leaves up. It ends where a node leads to a cycle.
fn contents(nodes: &[Node], shared: &[(Place, &NamedNode)]) -> HashMap<Place, Colour> {
    let content = |place: Place, known: &HashMap<Place, Colour>| {
        let mut children = nodes[place].children.iter();
        let triples = nodes[place].triples.iter().map(|triple| {
            let object = leaves(&triple.object).map(|leaf| match leaf {
                TermRef::BlankNode(_) => {
                    children.next().and_then(|child| known.get(child)).copied().unwrap_or_default()
                }
                leaf => hash([leaf.to_string()]),
            });
            hash([triple.predicate.as_str().as_bytes(), &object.collect::<Vec<_>>().concat()])
        });
        multiset_hash(triples.collect())
    };
    let mut waiting: HashMap<_, _> = shared.iter().map(|&(place, _)| (place, nodes[place].children.len())).collect();
    let mut ready: Vec<_> = shared.iter().map(|&(place, _)| place).filter(|place| waiting[place] == 0).collect();
    let mut known = HashMap::default();
    while let Some(place) = ready.pop() {
        known.insert(place, content(place, &known));
        for (parent, _) in &nodes[place].links {
            if let Some(children) = waiting.get_mut(parent) {
                *children -= 1;
                ready.extend((*children == 0).then_some(*parent));
            }
        }
    }
    let cyclic = shared.iter().filter(|(place, _)| !known.contains_key(place));
    let cyclic: Vec<_> = cyclic.map(|&(place, _)| (place, content(place, &known))).collect();
    known.extend(cyclic);
    known
}

/// The triples that have a blank node.
fn edges(triples: &TripleSet) -> Vec<Edge> {
    let number = |term: TermRef<'_>| if let TermRef::BlankNode(it) = term { triples.place(it.into()) } else { None };
    let mut edges = Edges { edges: Vec::new(), nodes: triples.nodes().len(), number: &number, mark: "" };
    let all = triples.nodes().iter().flat_map(|node| &node.triples);
    all.filter(|it| it.subject.is_blank_node() || blank_nodes(&it.object).next().is_some())
        .for_each(|it| edges.add(it));
    edges.edges
}
