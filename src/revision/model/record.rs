//! A record, and the rule for which triples belong to it.

use std::collections::{HashMap, HashSet, VecDeque};

use oxrdf::vocab::rdf;
use oxrdf::{BlankNode, NamedNode, NamedOrBlankNode, Triple};

use super::digest::digest;
use super::triple_set::{TripleSet, as_node};

/// A record as readers get it.
#[derive(Clone, Debug)]
pub struct LiveRecord {
    /// The record.
    pub iri: NamedNode,
    /// Its triples, with those of its blank nodes and reified statements.
    pub triples: Vec<Triple>,
    /// Changes whenever the triples do, and never comes back.
    pub version: String,
}

/// The triples of one subject IRI, the blank nodes that hang from it, and the reified statements about it.
#[derive(Clone, Debug)]
pub struct Record {
    pub iri: NamedNode,
    /// The triples of the subject and of the blank nodes that hang from it.
    pub body: Vec<Triple>,
    /// The statements about the subject, its blank nodes or other such statements, with their own blank nodes.
    pub reifications: Vec<Triple>,
    /// Each blank node and statement, nearest first.
    pub nodes: Vec<NamedOrBlankNode>,
    /// How many steps the farthest of them is from the subject.
    pub depth: usize,
}

impl Record {
    /// What `triples` hold of the record `iri`, which may be nothing.
    pub fn within(triples: &TripleSet, iri: &NamedNode) -> Self {
        let root = NamedOrBlankNode::from(iri.clone());
        let mut walk = Walk { triples, seen: HashSet::from([root.clone()]), visited: Vec::new() };
        let body = if is_typed_statement(triples, &root) { Vec::new() } else { walk.descend(root, 0) };
        let mut reifications = Vec::new();
        let mut next = 0;
        while let Some((node, depth)) = walk.visited.get(next).cloned().filter(|_| !body.is_empty()) {
            for link in triples.pointing_at(&node).iter().filter(|link| link.predicate == rdf::SUBJECT) {
                if is_reification(triples, &link.subject) && walk.seen.insert(link.subject.clone()) {
                    reifications.extend(walk.descend(link.subject.clone(), depth + 1));
                }
            }
            next += 1;
        }
        let depth = walk.visited.iter().map(|&(_, depth)| depth).max().unwrap_or(0);
        let nodes = walk.visited.into_iter().skip(1).map(|(node, _)| node).collect();
        Self { iri: iri.clone(), body, reifications, nodes, depth }
    }

    /// The record `iri` that has all of `triples`.
    #[allow(dead_code)]
    pub fn from_triples(iri: &NamedNode, triples: Vec<Triple>) -> Self {
        Self::within(&triples.into_iter().collect(), iri)
    }

    /// Whether the two records differ in nothing but the labels of their blank nodes.
    #[allow(dead_code)]
    pub fn says_same(&self, other: &Self) -> bool {
        let [ours, theirs]: [Vec<_>; 2] = [self, other].map(|record| record.triples().cloned().collect());
        ours == theirs || crate::diff::are_isomorphic(&ours, &theirs)
    }

    pub fn is_empty(&self) -> bool {
        self.body.is_empty()
    }

    pub fn triples(&self) -> impl Iterator<Item = &Triple> {
        self.body.iter().chain(&self.reifications)
    }

    /// The statements that have an IRI.
    pub fn named_statements(&self) -> impl Iterator<Item = &NamedNode> {
        self.nodes.iter().filter_map(|node| match node {
            NamedOrBlankNode::NamedNode(iri) => Some(iri),
            NamedOrBlankNode::BlankNode(_) => None,
        })
    }

    /// The record with other names for those [`nodes`](Self::nodes) that `name` gives one for.
    pub fn renamed(&self, mut name: impl FnMut(usize, &NamedOrBlankNode) -> Option<NamedOrBlankNode>) -> Self {
        let names: HashMap<_, _> =
            self.nodes.iter().enumerate().filter_map(|(at, node)| Some((node, name(at, node)?))).collect();
        let rename = |node: &NamedOrBlankNode| names.get(node).unwrap_or(node).clone();
        let rewrite = |triple: &Triple| {
            let object = as_node(&triple.object).map_or_else(|| triple.object.clone(), |node| rename(&node).into());
            Triple::new(rename(&triple.subject), triple.predicate.clone(), object)
        };
        Self {
            iri: self.iri.clone(),
            body: self.body.iter().map(rewrite).collect(),
            reifications: self.reifications.iter().map(rewrite).collect(),
            nodes: self.nodes.iter().map(rename).collect(),
            depth: self.depth,
        }
    }

    /// The record with blank node labels that depend on `scope`, so that copies in different scopes share none.
    pub fn labelled(&self, scope: &NamedNode) -> Self {
        let prefix = &digest([scope.as_str()])[..16];
        self.renamed(|at, node| {
            node.is_blank_node().then(|| BlankNode::new_unchecked(format!("r{prefix}n{at}")).into())
        })
    }
}

struct Walk<'a> {
    triples: &'a TripleSet,
    seen: HashSet<NamedOrBlankNode>,
    visited: Vec<(NamedOrBlankNode, usize)>,
}

impl Walk<'_> {
    /// The triples of `start`, and of the blank nodes below it that have not been seen.
    fn descend(&mut self, start: NamedOrBlankNode, depth: usize) -> Vec<Triple> {
        let mut triples = Vec::new();
        let mut queue = VecDeque::from([(start, depth)]);
        while let Some((node, depth)) = queue.pop_front() {
            let about = self.triples.about(&node);
            let blanks = about.iter().filter(|triple| triple.object.is_blank_node());
            let unseen = blanks.filter_map(|triple| as_node(&triple.object)).filter(|it| self.seen.insert(it.clone()));
            queue.extend(unseen.map(|blank| (blank, depth + 1)));
            triples.extend_from_slice(about);
            self.visited.push((node, depth));
        }
        triples
    }
}

pub fn is_typed_statement(triples: &TripleSet, node: &NamedOrBlankNode) -> bool {
    triples.about(node).iter().any(|triple| triple.predicate == rdf::TYPE && triple.object == rdf::STATEMENT.into())
}

/// Whether `node` is a statement that belongs to the record of its one `rdf:subject`. A blank statement that is the
/// object of another triple belongs to that triple's record instead.
fn is_reification(triples: &TripleSet, node: &NamedOrBlankNode) -> bool {
    let stands_alone = || match node {
        NamedOrBlankNode::NamedNode(_) => is_typed_statement(triples, node),
        NamedOrBlankNode::BlankNode(_) => triples.pointing_at(node).iter().all(|link| link.predicate == rdf::SUBJECT),
    };
    triples.about(node).iter().filter(|triple| triple.predicate == rdf::SUBJECT).count() == 1 && stands_alone()
}
