//! Says where a blank node is, by the shortest way to it from a named subject.

use std::collections::VecDeque;

use super::order::Order;
use crate::rdf::{Quad, TermId};

/// The most steps that a path spells out. Without a limit, the paths of a deep structure would grow as its square.
const MAX_STEPS: usize = 12;

/// The way from a subject to a blank node.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Path {
    /// Where it starts: an IRI, or a blank node if no IRI leads here.
    pub root: TermId,
    /// The predicates to follow.
    pub steps: Vec<Step>,
    /// Whether the path is so long that steps after the root were left out.
    pub is_shortened: bool,
}

/// One predicate of a [`Path`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Step {
    /// The predicate.
    pub predicate: TermId,
    /// How many times in a row it is followed, as `rdf:rest` is along a list.
    pub times: u32,
}

impl Path {
    fn at(root: TermId) -> Self {
        Self { root, steps: Vec::new(), is_shortened: false }
    }

    fn then(&self, predicate: TermId) -> Self {
        let mut path = self.clone();
        match path.steps.last_mut() {
            Some(last) if last.predicate == predicate => last.times += 1,
            _ => path.steps.push(Step { predicate, times: 1 }),
        }
        if path.steps.len() > MAX_STEPS {
            path.steps.remove(0);
            path.is_shortened = true;
        }
        path
    }
}

/// The path of each subject and blank node, by the index of its id, and its position in a breadth-first walk from the
/// roots.
pub struct Paths(Vec<Option<(Path, usize)>>);

impl Paths {
    /// Walks breadth first: from IRIs, then from blank nodes that nothing points to, then round whatever cycles remain.
    pub fn of(term_count: usize, order: &Order, lists: &[&[Quad]]) -> Self {
        let quads = order.sorted(&lists.concat());
        let mut links = vec![Vec::new(); term_count];
        let mut is_object = vec![false; term_count];
        for quad in quads.iter().filter(|quad| quad.object.is_blank()) {
            links[quad.subject.index()].push((quad.predicate, quad.object));
            is_object[quad.object.index()] = true;
        }
        let mut walk = Walk { links, paths: vec![None; term_count], queue: VecDeque::new(), position: 0 };
        let subjects = || quads.iter().map(|quad| quad.subject);
        subjects().filter(|subject| subject.is_iri()).for_each(|root| walk.visit(root, || Path::at(root)));
        walk.finish();
        for root in subjects().filter(|subject| !is_object[subject.index()]).chain(subjects()) {
            walk.visit(root, || Path::at(root));
            walk.finish();
        }
        Self(walk.paths)
    }

    /// The path of a subject, unless it is a root itself.
    pub fn path(&self, subject: TermId) -> Option<&Path> {
        self.0[subject.index()].as_ref().map(|(path, _)| path).filter(|path| !path.steps.is_empty())
    }

    /// The subject that this one hangs from, or else itself.
    pub fn root(&self, subject: TermId) -> TermId {
        self.path(subject).map_or(subject, |path| path.root)
    }

    /// A number that is greater for a subject than for those on its path.
    pub fn position(&self, subject: TermId) -> usize {
        self.0[subject.index()].as_ref().map_or(0, |&(_, position)| position)
    }
}

struct Walk {
    links: Vec<Vec<(TermId, TermId)>>,
    paths: Vec<Option<(Path, usize)>>,
    queue: VecDeque<(TermId, Path)>,
    position: usize,
}

impl Walk {
    fn visit(&mut self, node: TermId, path: impl FnOnce() -> Path) {
        if self.paths[node.index()].is_none() {
            let path = path();
            self.position += 1;
            self.paths[node.index()] = Some((path.clone(), self.position));
            self.queue.push_back((node, path));
        }
    }

    fn finish(&mut self) {
        while let Some((node, path)) = self.queue.pop_front() {
            for (predicate, object) in std::mem::take(&mut self.links[node.index()]) {
                self.visit(object, || path.then(predicate));
            }
        }
    }
}
