//! Finds the changes of the two sides that do not go together.

use super::ConflictKind;
use super::versions::{BASE, OURS, Sides, THEIRS, Versions, nodes};
use crate::diff::order::sorted_indices;
use crate::disjoint::DisjointSets;
use crate::rdf::vocab::rdf;
use crate::rdf::{Term, Terms};

/// Changes that do not go together.
pub struct Clash {
    pub kind: ConflictKind,
    /// The side that removed what the other changed, or none.
    pub remover: Sides,
    /// The indices of their quads. The first is the one to name.
    pub quads: Vec<usize>,
}

/// All clashes, those that explain the most first.
pub fn find(terms: &Terms, versions: &Versions) -> Vec<Clash> {
    let mut clashes = Vec::new();
    let changed = changed_by_slot(terms, versions);
    for slot in changed.chunk_by(|&a, &b| slot(terms, versions, a) == slot(terms, versions, b)) {
        clashes.extend(rival_values(versions, slot));
    }
    clashes.extend(changed.iter().filter_map(|&index| addition_to_the_removed(versions, index)));
    circles(terms, versions, &mut clashes);
    clashes
}

/// The place that one value takes over from another: graph, subject, predicate and language.
fn slot<'a>(terms: &'a Terms, versions: &Versions, index: usize) -> ([u32; 3], Option<&'a str>) {
    let quad = versions.quads()[index];
    let language = if let Term::Literal(literal) = terms.get(quad.object) { literal.language } else { None };
    ([quad.graph.bits(), quad.subject.bits(), quad.predicate.bits()], language)
}

/// The quads that not everyone has, with those of one slot together.
fn changed_by_slot(terms: &Terms, versions: &Versions) -> Vec<usize> {
    let changed: Vec<_> = (0..versions.len()).filter(|&index| versions.sides(index) != BASE | OURS | THEIRS).collect();
    let keys: Vec<_> = changed.iter().map(|&index| (slot(terms, versions, index), index)).collect();
    sorted_indices(keys.len(), &|a, b| keys[a].cmp(&keys[b])).into_iter().map(|at| changed[at]).collect()
}

/// Both removed a value, and they disagree on what takes its place. If one merely added more than the other, they agree.
fn rival_values(versions: &Versions, slot: &[usize]) -> Option<Clash> {
    let any = |sides| slot.iter().any(|&index| versions.sides(index) == sides);
    let remover = match (any(BASE), any(OURS), any(THEIRS), any(OURS | THEIRS)) {
        (true, true, true, _) => 0,
        (true, true, false, false) => THEIRS,
        (true, false, true, false) => OURS,
        _ => return None,
    };
    // A value that just one side removed is not in dispute.
    let quads = slot.iter().copied().filter(|&index| versions.sides(index) == BASE || !versions.has(BASE, index));
    Some(Clash { kind: ConflictKind::Value, remover, quads: quads.collect() })
}

/// One side added a quad to a subject or a blank node of which the other left nothing.
fn addition_to_the_removed(versions: &Versions, index: usize) -> Option<Clash> {
    let adder = Some(versions.sides(index)).filter(|&sides| sides == OURS || sides == THEIRS)?;
    nodes(versions.quads()[index]).find(|&node| versions.holders(node) == BASE | adder)?;
    Some(Clash { kind: ConflictKind::Removed, remover: (OURS | THEIRS) ^ adder, quads: vec![index] })
}

/// Both moved items of a list, each in other places, so that the links of one close a circle with those of the other.
fn circles(terms: &Terms, versions: &Versions, clashes: &mut Vec<Clash>) {
    let rest = terms.find(Term::Iri(rdf::REST));
    let links = (0..versions.len()).map(|index| (index, versions.quads()[index]));
    let links = links
        .filter(|&(index, quad)| Some(quad.predicate) == rest && quad.object.is_blank() && versions.survives(index));
    let mut chains = DisjointSets::new(terms.len());
    let mut closing = Vec::new();
    for (index, quad) in links.clone() {
        if chains.root(quad.subject.index()) == chains.root(quad.object.index()) {
            closing.push((index, quad));
        }
        chains.join(quad.subject.index(), quad.object.index());
    }
    // A circle that one side has as it stands is that side's business.
    let mut builders = vec![OURS | THEIRS; terms.len()];
    links.for_each(|(index, quad)| builders[chains.root(quad.subject.index())] &= versions.sides(index));
    for (index, quad) in closing {
        if builders[chains.root(quad.subject.index())] == 0 {
            clashes.push(Clash { kind: ConflictKind::List, remover: 0, quads: vec![index] });
        }
    }
}
