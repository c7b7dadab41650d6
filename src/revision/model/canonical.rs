//! A hash that two graphs share if and only if they are isomorphic, by colour refinement and individualisation.
//!
//! A node with a unique colour can be treated like an IRI. Fixing such nodes splits the rest into components that are
//! hashed separately, which is fast for trees and repeated parts. Only a component without a unique colour needs a
//! search, in which each candidate is individualised in turn.

use std::collections::{HashMap, HashSet};

use oxrdf::{TermRef, Triple};

use super::digest::hash;
use super::triple_term::{inner, leaves};

pub type Colour = [u8; 16];

/// The search may visit edges this often, plus `STEPS_PER_EDGE` times for each edge of the graph.
const STEPS: usize = 200_000;
const STEPS_PER_EDGE: usize = 20;
/// How deep components may nest, which bounds the stack.
const MAX_DEPTH: usize = 100;
/// The rounds of refinement that stand in for a search that is over its budget.
const FALLBACK_ROUNDS: usize = 8;

/// A triple, as the hash of its fixed terms and the numbers of its subject and object, where those are free nodes.
#[derive(Clone, Copy)]
pub struct Edge {
    pub fixed: Colour,
    pub ends: [Option<usize>; 2],
}

/// Turns triples into edges.
pub struct Edges<'a> {
    pub edges: Vec<Edge>,
    /// How many nodes there are. It starts at the count of those that `number` gives.
    pub nodes: usize,
    /// The number of a term that is a free node.
    pub number: &'a dyn Fn(TermRef<'_>) -> Option<usize>,
    /// What stands for a free node among the fixed terms.
    pub mark: &'static str,
}

impl Edges<'_> {
    /// Adds the edge of `triple`. A triple term with a free node in it becomes a node too, with two edges to its parts.
    pub fn add(&mut self, triple: &Triple) {
        let mut subject = self.end(triple.subject.as_ref().into());
        let mut level = triple;
        while let Some(next) = inner(&level.object).filter(|_| leaves(&level.object).any(|it| self.is_free(it))) {
            let term = (self.mark.to_owned(), Some(self.nodes));
            self.nodes += 1;
            self.push(&subject, level.predicate.as_str(), &term);
            // No IRI is empty.
            self.push(&term, "", &self.end(next.subject.as_ref().into()));
            (subject, level) = (("triple".to_owned(), term.1), next);
        }
        self.push(&subject, level.predicate.as_str(), &self.end(level.object.as_ref()));
    }

    fn is_free(&self, term: TermRef<'_>) -> bool {
        (self.number)(term).is_some()
    }

    fn end(&self, term: TermRef<'_>) -> (String, Option<usize>) {
        let number = (self.number)(term);
        (if number.is_some() { self.mark.to_owned() } else { term.to_string() }, number)
    }

    fn push(&mut self, from: &(String, Option<usize>), predicate: &str, to: &(String, Option<usize>)) {
        self.edges.push(Edge { fixed: hash([&from.0, predicate, &to.0]), ends: [from.1, to.1] });
    }
}

impl Edge {
    fn nodes(&self) -> impl Iterator<Item = usize> {
        self.ends.into_iter().flatten()
    }

    fn colour(&self, colours: &Colours) -> Colour {
        hash(
            self.ends
                .map(|end| end.map_or_else(Colour::default, |node| colours[&node]))
                .into_iter()
                .chain([self.fixed]),
        )
    }

    /// The edge with the nodes that are `unique` made part of its fixed terms.
    fn fixing(&self, unique: &Colours) -> Self {
        let named = self.ends.map(|end| end.and_then(|node| unique.get(&node).copied()).unwrap_or_default());
        let ends = self.ends.map(|end| end.filter(|node| !unique.contains_key(node)));
        Self { fixed: hash(named.into_iter().chain([self.fixed])), ends }
    }
}

pub type Colours = HashMap<usize, Colour>;

/// The hash of the graph of `edges`.
///
/// If the search exceeds its budget, isomorphic graphs still share a hash, but others may share it too. That holds
/// because the amount of work does not depend on how the nodes are numbered.
pub fn canonical_hash(edges: &[Edge]) -> Colour {
    let colours = by_depth(edges);
    let mut search = Search { steps: STEPS + STEPS_PER_EDGE * edges.len() };
    search.graph(edges, &colours, 0).unwrap_or_else(|| {
        let colours = (0..FALLBACK_ROUNDS).fold(colours, |colours, _| refine(edges, &colours));
        multiset_hash(edges.iter().map(|edge| edge.colour(&colours)).collect())
    })
}

/// New colours for the nodes `alike`, by their places in the graph of `edges`.
///
/// Nodes that refinement leaves equal are taken for interchangeable, and are individualised one by one. Colours repeat
/// only in a component whose budget ran out.
pub fn distinct_colours(edges: &[Edge], alike: &Colours) -> Colours {
    let (mut distinct, mut equals) = (Colours::new(), HashMap::new());
    let mut components = components(edges);
    components.retain(|component| component.iter().flat_map(Edge::nodes).any(|node| alike.contains_key(&node)));
    let rounds = STEPS / components.iter().map(Vec::len).sum::<usize>().max(1) + STEPS_PER_EDGE;
    components.sort_by_cached_key(|component| component.iter().flat_map(Edge::nodes).min());
    for component in components {
        let nodes = || component.iter().flat_map(Edge::nodes);
        let wanted: HashSet<_> = nodes().filter(|node| alike.contains_key(node)).collect();
        let count = |colours: &Colours| colours.values().collect::<HashSet<_>>().len();
        let mut colours: Colours = nodes().map(|node| (node, alike.get(&node).copied().unwrap_or_default())).collect();
        for _ in 0..rounds {
            let before = count(&colours);
            colours = refine(&component, &colours);
            if count(&colours) > before {
                continue;
            }
            let mut sorted: Vec<_> = wanted.iter().map(|&node| (colours[&node], node)).collect();
            sorted.sort_unstable();
            let Some(&[(colour, node), _]) = sorted.windows(2).find(|pair| pair[0].0 == pair[1].0) else { break };
            colours.insert(node, hash([colour]));
        }
        let whole = multiset_hash(colours.values().copied().collect());
        let earlier: u64 = *equals.entry(whole).and_modify(|count| *count += 1).or_default();
        let part = hash([&whole[..], &earlier.to_be_bytes()]);
        distinct.extend(wanted.iter().map(|&node| (node, hash([colours[&node], part]))));
    }
    distinct
}

struct Search {
    steps: usize,
}

impl Search {
    fn graph(&mut self, edges: &[Edge], colours: &Colours, depth: usize) -> Option<Colour> {
        let mut parts: Vec<_> = edges.iter().filter(|edge| edge.ends == [None; 2]).map(|edge| edge.fixed).collect();
        for component in components(edges) {
            parts.push(self.component(&component, colours, depth + 1)?);
        }
        Some(multiset_hash(parts))
    }

    fn component(&mut self, edges: &[Edge], colours: &Colours, depth: usize) -> Option<Colour> {
        self.steps = self.steps.checked_sub(edges.len()).filter(|_| depth <= MAX_DEPTH)?;
        let colours = refine(edges, colours);
        let mut cells: HashMap<Colour, Vec<usize>> = HashMap::new();
        for (&node, &colour) in &colours {
            cells.entry(colour).or_default().push(node);
        }
        let mut without = |unique: Colours| {
            self.steps = self.steps.checked_sub(edges.len())?;
            self.graph(&edges.iter().map(|edge| edge.fixing(&unique)).collect::<Vec<_>>(), &colours, depth)
        };
        let (&colour, smallest) = cells.iter().min_by_key(|&(colour, nodes)| (nodes.len(), colour))?;
        if smallest.len() == 1 {
            return without(
                cells.iter().filter(|(_, nodes)| nodes.len() == 1).map(|(&it, nodes)| (nodes[0], it)).collect(),
            );
        }
        let candidates: Option<Vec<_>> =
            smallest.iter().map(|&node| without(Colours::from([(node, colour)]))).collect();
        candidates?.into_iter().min()
    }
}

/// Gives each node the hash of its colour and of the edges that it is in.
fn refine(edges: &[Edge], colours: &Colours) -> Colours {
    let mut around: HashMap<usize, Vec<Colour>> = HashMap::new();
    for edge in edges {
        let colour = edge.colour(colours);
        for (side, end) in (0..).zip(edge.ends) {
            if let Some(node) = end {
                around.entry(node).or_default().push(hash([&colour[..], &[side]]));
            }
        }
    }
    around.into_iter().map(|(node, edges)| (node, hash([colours[&node], multiset_hash(edges)]))).collect()
}

/// Colours each node by its distance from one that a fixed term points at. That tells the cells of a list apart without
/// a round of refinement for each.
fn by_depth(edges: &[Edge]) -> Colours {
    let incident = incident(edges);
    let mut colours = Colours::new();
    let mut level: Vec<_> = edges.iter().filter(|edge| edge.ends[0].is_none()).flat_map(Edge::nodes).collect();
    let mut colour = Colour::default();
    while !level.is_empty() {
        colour = hash([colour]);
        level.retain(|&node| !colours.contains_key(&node) && colours.insert(node, colour).is_none());
        level = level.iter().flat_map(|node| &incident[node]).flat_map(|edge| edge.nodes()).collect();
    }
    incident.into_keys().map(|node| (node, colours.get(&node).copied().unwrap_or_default())).collect()
}

/// The edges of each connected group of free nodes.
fn components(edges: &[Edge]) -> Vec<Vec<Edge>> {
    let incident = incident(edges);
    let mut seen = HashSet::new();
    let mut components = Vec::new();
    for &start in incident.keys() {
        let mut component = Vec::new();
        let mut stack = Vec::from_iter(seen.insert(start).then_some(start));
        while let Some(node) = stack.pop() {
            for &edge in &incident[&node] {
                component.extend((edge.nodes().next() == Some(node)).then_some(*edge));
                stack.extend(edge.nodes().filter(|&other| seen.insert(other)));
            }
        }
        components.extend((!component.is_empty()).then_some(component));
    }
    components
}

/// The edges that each node is in.
fn incident(edges: &[Edge]) -> HashMap<usize, Vec<&Edge>> {
    let mut incident: HashMap<usize, Vec<&Edge>> = HashMap::new();
    for edge in edges {
        let is_loop = edge.ends[0] == edge.ends[1];
        edge.nodes().skip(is_loop.into()).for_each(|node| incident.entry(node).or_default().push(edge));
    }
    incident
}

/// The hash of a multiset.
pub fn multiset_hash(mut colours: Vec<Colour>) -> Colour {
    colours.sort();
    hash(colours)
}

#[cfg(test)]
mod tests {
    use oxrdf::{BlankNode, NamedNode, NamedOrBlankNode, Triple};

    use super::*;
    use crate::diff::are_isomorphic;

    /// Links between nodes, each of which hangs from a root too.
    fn graph(links: &[(usize, usize)], size: usize, random: &mut fastrand::Rng) -> Vec<Edge> {
        let mut numbers: Vec<_> = (0..size).collect();
        random.shuffle(&mut numbers);
        let links = links.iter().map(|&(from, to)| [Some(numbers[from]), Some(numbers[to])]);
        let ends = links.chain((0..size).map(|node| [None, Some(node)]));
        let mut edges: Vec<_> = ends.map(|ends| Edge { fixed: [1; 16], ends }).collect();
        random.shuffle(&mut edges);
        edges
    }

    fn triples(edges: &[Edge]) -> Vec<Triple> {
        let iri = || NamedNode::new_unchecked("urn:x:y");
        let node = |end: Option<usize>| -> NamedOrBlankNode {
            end.map_or_else(|| iri().into(), |it| BlankNode::new_unchecked(format!("n{it}")).into())
        };
        edges.iter().map(|edge| Triple::new(node(edge.ends[0]), iri(), node(edge.ends[1]))).collect()
    }

    #[test]
    fn it_agrees_with_the_isomorphism_test_on_graphs_that_refinement_cannot_tell_apart() {
        let random = &mut fastrand::Rng::with_seed(1);
        let mut regular = |permutations: usize| {
            let mut links = Vec::new();
            for _ in 0..permutations {
                let mut targets: Vec<_> = (0..5).collect();
                random.shuffle(&mut targets);
                links.extend(targets.into_iter().enumerate());
            }
            links.sort_unstable();
            links.dedup();
            [graph(&links, 5, random), graph(&links, 5, random)]
        };
        let graphs: Vec<_> = (0..40).flat_map(|n| regular(1 + n % 2)).collect();
        let graphs: Vec<_> = graphs.iter().map(|edges| (canonical_hash(edges), triples(edges))).collect();
        for (at, one) in graphs.iter().enumerate() {
            for other in &graphs[..at] {
                assert_eq!(one.0 == other.0, are_isomorphic(&one.1, &other.1), "{:?} {:?}", one.1, other.1);
            }
        }
    }

    #[test]
    fn a_graph_that_is_over_the_budget_still_has_one_hash() {
        let random = &mut fastrand::Rng::with_seed(2);
        let clique: Vec<_> = (0..12).flat_map(|from| (0..12).map(move |to| (from, to))).collect();
        assert_eq!(canonical_hash(&graph(&clique, 12, random)), canonical_hash(&graph(&clique, 12, random)));
    }
}
