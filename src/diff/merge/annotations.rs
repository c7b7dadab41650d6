//! Finds the triples that each `owl:Axiom` or `rdf:Statement` is about.

use hashbrown::{HashMap, HashSet};

use super::versions::{ALL, BASE, OURS, Sides, THEIRS, Versions};
use crate::rdf::{Quad, TermId};

/// An annotation, in one document that has it and its triple.
pub struct Annotation {
    pub side: Sides,
    pub node: TermId,
    /// The quads that give the subject, predicate and object of the triple.
    pub pointers: [usize; 3],
    pub triple: usize,
}

/// The annotations that a side added, removed or pointed elsewhere.
pub fn changed(versions: &Versions) -> Vec<Annotation> {
    let place = |index: usize| versions.vocabulary.rules(versions.quad(index).predicate).annotates;
    let mut seen = HashSet::new();
    let nodes = versions.changed().filter(|&index| place(index).is_some()).map(|index| versions.quad(index).subject);
    let nodes: Vec<_> = nodes.filter(|&node| seen.insert(node)).collect();
    if nodes.is_empty() {
        return Vec::new();
    }

    let mut annotations = Vec::new();
    for side in [BASE, OURS, THEIRS] {
        // Tools write a restriction out again in the annotation, so a blank object is also looked up by its content.
        let by_content =
            |quad: Quad| Some((quad.graph, quad.subject, quad.predicate, versions.content(side, quad.object)?));
        let links = (0..versions.len()).filter(|&index| versions.has(side, index));
        let links: HashMap<_, _> = links.filter_map(|index| Some((by_content(versions.quad(index))?, index))).collect();
        annotations.extend(nodes.iter().filter_map(|&node| {
            let own = || versions.about(node).iter().copied().filter(|&index| versions.has(side, index));
            let pointer = |wanted| own().find(|&index| place(index) == Some(wanted));
            let pointers = [pointer(0)?, pointer(1)?, pointer(2)?];
            let [subject, predicate, object] = pointers.map(|index| versions.quad(index).object);
            let quad = Quad::new(subject, predicate, object, versions.quad(pointers[0]).graph);
            let stated = versions.position(quad).filter(|&index| versions.has(side, index));
            let triple = stated.or_else(|| links.get(&by_content(quad)?).copied())?;
            Some(Annotation { side, node, pointers, triple })
        }));
    }
    annotations
}

impl Annotation {
    /// The changed quads among its own, its triple, and those below the triple's object.
    pub fn changes(&self, versions: &Versions) -> Vec<usize> {
        let mut quads = vec![self.triple];
        let mut seen = HashSet::new();
        let mut next = 0;
        while let Some(&index) = quads.get(next) {
            let object = versions.quad(index).object;
            if object.is_blank() && seen.insert(object) {
                quads.extend(versions.about(object));
            }
            next += 1;
        }
        quads.extend(versions.about(self.node));
        quads.retain(|&index| versions.sides(index) != ALL);
        quads
    }
}
