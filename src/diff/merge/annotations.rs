//! Finds the triples that each `owl:Axiom`, `rdf:Statement` or reifier is about.

use hashbrown::{HashMap, HashSet};

use super::versions::{ALL, BASE, OURS, Sides, THEIRS, Versions};
use crate::rdf::{Quad, TermId, Terms};

/// An annotation, in one document that has it and its triple.
pub struct Annotation {
    pub side: Sides,
    pub node: TermId,
    /// The quads that give the subject, predicate and object of the triple. For a reifier, one quad gives all three.
    pub pointers: [usize; 3],
    pub triple: usize,
}

/// The annotations that a side added, removed or pointed elsewhere.
pub fn changed(terms: &Terms, versions: &Versions) -> Vec<Annotation> {
    let mut annotations = changed_axioms(versions);
    for index in versions.changed() {
        let quad = versions.quad(index);
        let Some(triple) = terms.reified(quad).and_then(|triple| versions.position(triple)) else { continue };
        let sides =
            [BASE, OURS, THEIRS].into_iter().filter(|&side| versions.has(side, index) && versions.has(side, triple));
        annotations.extend(sides.map(|side| Annotation { side, node: quad.subject, pointers: [index; 3], triple }));
    }
    annotations
}

/// Those that name their triple by three statements.
fn changed_axioms(versions: &Versions) -> Vec<Annotation> {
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

/// The groups of changed quads that must be taken from the same side: those of an annotation, of its triple, and below
/// the triple's object. The caller joins groups that overlap.
pub fn linked_changes(terms: &Terms, versions: &Versions, annotations: &[Annotation]) -> Vec<Vec<usize>> {
    let is_changed = |&index: &usize| versions.sides(index) != ALL;
    let mut groups = Vec::new();
    // Many annotations may share one large object. Its changes are grouped once, and the first represents the group.
    let mut change_below = HashMap::new();
    // So may many share one reifier, whose triples have nothing to do with each other unless it has changed itself.
    let mut change_about = HashMap::new();
    for annotation in annotations {
        let object = versions.quad(annotation.triple).object;
        let mut group = |mut quads: Vec<usize>| {
            quads.retain(is_changed);
            let first = quads.first().copied();
            groups.push(quads);
            first
        };
        let below = *change_below.entry(object).or_insert_with(|| group(quads_below(versions, object)));
        let about = *change_about.entry(annotation.node).or_insert_with(|| {
            let own = versions.about(annotation.node).iter().copied();
            group(own.filter(|&index| terms.reified(versions.quad(index)).is_none()).collect())
        });
        group([annotation.pointers[0], annotation.triple].into_iter().chain(about).chain(below).collect());
    }
    groups
}

fn quads_below(versions: &Versions, object: TermId) -> Vec<usize> {
    let (mut quads, mut seen, mut waiting) = (Vec::new(), HashSet::new(), vec![object]);
    while let Some(node) = waiting.pop() {
        if node.is_blank() && seen.insert(node) {
            quads.extend(versions.about(node));
            waiting.extend(versions.about(node).iter().map(|&index| versions.quad(index).object));
        }
    }
    quads
}
