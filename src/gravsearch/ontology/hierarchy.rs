//! A hierarchy of classes or properties. It may have cycles, and a node may have several parents.

use hashbrown::{HashMap, HashSet};
use oxrdf::NamedNode;

/// Named entries of type `T`. Entries are kept in the order of their IRIs, and so is every answer
/// among equals, so that nothing depends on the order in which a store sent its triples.
#[derive(Clone, Debug)]
pub struct Hierarchy<T> {
    entries: Vec<Entry<T>>,
    positions: HashMap<Box<str>, usize>,
}

#[derive(Clone, Debug)]
struct Entry<T> {
    iri: NamedNode,
    details: T,
    parents: Vec<usize>,
    children: Vec<usize>,
}

impl<T> Default for Hierarchy<T> {
    fn default() -> Self {
        Self { entries: Vec::new(), positions: HashMap::new() }
    }
}

impl<T: Default> Hierarchy<T> {
    /// `edges` are pairs of child and parent. An end that `details` lacks gets the default ones.
    pub(super) fn new(mut details: HashMap<NamedNode, T>, mut edges: Vec<(NamedNode, NamedNode)>) -> Self {
        for iri in edges.iter().flat_map(|(child, parent)| [child, parent]) {
            details.entry(iri.clone()).or_default();
        }
        let entry = |(iri, details)| Entry { iri, details, parents: Vec::new(), children: Vec::new() };
        let mut entries: Vec<_> = details.into_iter().map(entry).collect();
        entries.sort_by(|a, b| a.iri.cmp(&b.iri));
        let positions: HashMap<Box<str>, _> =
            entries.iter().zip(0..).map(|(e, at)| (e.iri.as_str().into(), at)).collect();
        edges.sort();
        edges.dedup();
        for (child, parent) in edges {
            let (child, parent) = (positions[child.as_str()], positions[parent.as_str()]);
            entries[child].parents.push(parent);
            entries[parent].children.push(child);
        }
        Self { entries, positions }
    }
}

impl<T> Hierarchy<T> {
    /// What is known of `iri`, if any ontology mentions it.
    pub fn get(&self, iri: &str) -> Option<&T> {
        self.positions.get(iri).map(|&at| &self.entries[at].details)
    }

    /// Every entry.
    pub fn iter(&self) -> impl Iterator<Item = (&NamedNode, &T)> {
        self.entries.iter().map(|entry| (&entry.iri, &entry.details))
    }

    /// `iri` and everything above it, nearest first. Empty if no ontology mentions `iri`.
    pub fn ancestors(&self, iri: &str) -> Vec<&NamedNode> {
        self.closure(iri, |entry| &entry.parents).into_iter().map(|at| &self.entries[at].iri).collect()
    }

    /// `iri` and everything below it, nearest first. Empty if no ontology mentions `iri`.
    pub fn descendants(&self, iri: &str) -> Vec<&NamedNode> {
        self.closure(iri, |entry| &entry.children).into_iter().map(|at| &self.entries[at].iri).collect()
    }

    /// Whether `iri` is `ancestor` or lies below it.
    pub fn descends(&self, iri: &str, ancestor: &str) -> bool {
        iri == ancestor
            || self.positions.get(ancestor).is_some_and(|at| self.closure(iri, |entry| &entry.parents).contains(at))
    }

    /// Changes the details of `root` and of everything below it.
    pub(super) fn update_descendants(&mut self, root: &str, change: impl Fn(&mut T)) {
        for at in self.closure(root, |entry| &entry.children) {
            change(&mut self.entries[at].details);
        }
    }

    /// The indices of `start` and of all that `next` leads to from it, breadth first.
    fn closure(&self, start: &str, next: fn(&Entry<T>) -> &Vec<usize>) -> Vec<usize> {
        let mut reached: Vec<usize> = self.positions.get(start).copied().into_iter().collect();
        // Most classes have few ancestors, so the set seldom has to grow.
        let mut seen = HashSet::with_capacity(14);
        seen.extend(reached.first().copied());
        let mut visited = 0;
        while let Some(&at) = reached.get(visited) {
            reached.extend(next(&self.entries[at]).iter().filter(|&&other| seen.insert(other)));
            visited += 1;
        }
        reached
    }
}
