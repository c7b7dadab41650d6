//! Keeps the connected groups of blank nodes of one side sorted into classes, while quads are added and removed.
//!
//! A group's class is a hash of its quads with the blank nodes left out, so isomorphic groups share one. A class whose
//! groups pair off between the sides has no bearing on the diff, and is left alone until one of them changes.

use std::hash::BuildHasher;

use foldhash::fast::FixedState;
use hashbrown::{HashMap, HashSet};

use super::parsed::EntryId;
use crate::diff::quads::blank_nodes;
use crate::rdf::{Quad, QuadSet, TermId};

pub type Class = u32;

/// One occurrence of a quad with blank nodes. A text may state the same quad several times.
#[derive(Clone, Copy)]
pub struct Occurrence {
    pub quad: Quad,
    /// The object as it is compared.
    pub value: TermId,
    pub entry: EntryId,
    /// Its place among the entry's quads.
    pub index: u32,
}

#[derive(Default)]
struct Node {
    occurrences: Vec<Occurrence>,
    class: Option<Class>,
    is_touched: bool,
}

#[derive(Default)]
pub struct Groups {
    nodes: HashMap<TermId, Node>,
    /// The nodes of each class. A node that has left a class stays listed until [`gather`](Self::gather) next visits
    /// it.
    members: HashMap<Class, Vec<TermId>>,
    touched: Vec<TermId>,
}

impl Groups {
    pub fn add(&mut self, occurrence: Occurrence) {
        for id in blank_nodes(occurrence.quad) {
            self.touch(id).occurrences.push(occurrence);
        }
    }

    /// Notes that the entry of `quad` is removed. Its occurrences stay until [`regroup`](Self::regroup).
    pub fn remove(&mut self, quad: Quad) {
        for id in blank_nodes(quad) {
            self.touch(id);
        }
    }

    fn touch(&mut self, id: TermId) -> &mut Node {
        let node = self.nodes.entry(id).or_default();
        if !std::mem::replace(&mut node.is_touched, true) {
            self.touched.push(id);
        }
        node
    }

    pub fn class_of(&self, id: TermId) -> Option<Class> {
        self.nodes.get(&id)?.class
    }

    /// Finds the groups of the nodes that were touched, and notes each class that they leave or join.
    pub fn regroup(&mut self, is_removed: impl Fn(EntryId) -> bool, unsettled: &mut Vec<Class>) {
        let touched = std::mem::take(&mut self.touched);
        for &id in &touched {
            self.nodes.entry(id).or_default().occurrences.retain(|occurrence| !is_removed(occurrence.entry));
        }
        let mut seen = HashSet::new();
        for id in touched {
            if self.nodes[&id].occurrences.is_empty() {
                unsettled.extend(self.nodes.remove(&id).and_then(|node| node.class));
            } else if seen.insert(id) {
                let (group, class) = self.explore(id, &mut seen);
                unsettled.push(class);
                for id in group {
                    let node = self.nodes.entry(id).or_default();
                    node.is_touched = false;
                    let former = node.class.replace(class);
                    if former != Some(class) {
                        unsettled.extend(former);
                        self.members.entry(class).or_default().push(id);
                    }
                }
            }
        }
    }

    /// The nodes that are connected to `start`, and their class.
    fn explore(&self, start: TermId, seen: &mut HashSet<TermId>) -> (Vec<TermId>, Class) {
        let (mut group, mut quads, mut class) = (vec![start], QuadSet::new(), 0u64);
        let mut next = 0;
        while let Some(id) = group.get(next) {
            for occurrence in &self.nodes[id].occurrences {
                let quad = Quad { object: occurrence.value, ..occurrence.quad };
                if quads.insert(quad) {
                    let shape = quad.map(|id| if id.is_blank() { TermId::MAX } else { id });
                    class = class.wrapping_add(FixedState::default().hash_one(shape));
                    group.extend(blank_nodes(quad).filter(|&id| seen.insert(id)));
                }
            }
            next += 1;
        }
        (group, (class >> 32) as Class ^ class as Class)
    }

    /// Adds the occurrences of a class to `occurrences`, and gives the number of its nodes.
    pub fn gather(&mut self, class: Class, occurrences: &mut Vec<Occurrence>) -> usize {
        let Some(members) = self.members.get_mut(&class) else { return 0 };
        members.retain(|id| self.nodes.get(id).is_some_and(|node| node.class == Some(class)));
        for &id in &*members {
            let is_first = |occurrence: &&Occurrence| blank_nodes(occurrence.quad).next() == Some(id);
            occurrences.extend(self.nodes[&id].occurrences.iter().filter(is_first));
        }
        let count = members.len();
        if count == 0 {
            self.members.remove(&class);
        }
        count
    }
}
