//! One side removed something that a change of the other depends on.

use hashbrown::{HashMap, HashSet};

use super::clash::{Cause, Clash};
use crate::diff::merge::align::UncertainPair;
use crate::diff::merge::annotations::Annotation;
use crate::diff::merge::renames::Renames;
use crate::diff::merge::versions::{ALL, BASE, BOTH, OURS, THEIRS, Versions, nodes};
use crate::rdf::{TermId, Terms};

/// One side added a quad to a subject or a blank node that the other removed entirely.
pub fn additions_to_removed(terms: &Terms, versions: &Versions) -> impl Iterator<Item = Clash> {
    versions.changed().filter_map(|index| {
        let adder = versions.adder(index)?;
        nodes(terms, versions.quad(index)).find(|&node| versions.node_sides(node) == BASE | adder)?;
        Some(Clash::new(Cause::EditOfRemoved, BOTH ^ adder, vec![index]))
    })
}

/// One side removed a statement from a node. The other removed the whole node, and has the same statement on a new one,
/// which may be the old node rewritten or moved. Merging would silently bring the statement back.
pub fn removals_from_replaced(versions: &Versions) -> Vec<Clash> {
    let statement = |index: usize| {
        let quad = versions.quad(index);
        (quad.predicate, if quad.object.is_blank() { TermId::MAX } else { quad.object })
    };
    let subject_sides = |index: usize| versions.node_sides(versions.quad(index).subject);
    let of_new_subjects = versions.changed().filter(|&index| versions.adder(index) == Some(subject_sides(index)));
    let restated: HashSet<_> = of_new_subjects.map(|index| (subject_sides(index), statement(index))).collect();
    let clash = |index: usize| {
        let remover = ALL ^ subject_sides(index);
        let is_link_of_list = versions.quad(index).predicate == versions.vocabulary.rest;
        (versions.sides(index) == BASE && !is_link_of_list && restated.contains(&(remover, statement(index))))
            .then(|| Clash::new(Cause::EditOfRemoved, remover, vec![index]))
    };
    versions.changed().filter_map(clash).collect()
}

/// One side annotated a triple that the other removed, or whose blank object the other changed.
pub fn annotations_of_removed(versions: &Versions, annotations: &[Annotation]) -> Vec<Clash> {
    let clash = |&Annotation { side, pointers, triple, .. }: &Annotation| {
        let added = pointers.into_iter().find(|&index| versions.adder(index) == Some(side))?;
        let other = BOTH ^ side;
        let [old, own, others] = [BASE, side, other].map(|side| versions.content(side, versions.quad(triple).object));
        let is_changed = !versions.has(other, triple) || others != old && others != own;
        (versions.has(BASE, triple) && is_changed)
            .then(|| Clash::new(Cause::AnnotationOfRemoved, other, vec![triple]).with([added]))
    };
    annotations.iter().filter_map(clash).collect()
}

/// One side made a new use of a subject that the other removed and no longer mentions.
pub fn links_to_removed(terms: &Terms, versions: &Versions) -> impl Iterator<Item = Clash> {
    versions.changed().filter_map(|index| {
        let (adder, quad) = (versions.adder(index)?, versions.quad(index));
        let is_removed =
            |&id: &TermId| id.is_iri() && [versions.node_sides(id), versions.term_sides(id)] == [BASE | adder; 2];
        let described = [quad.predicate]
            .into_iter()
            .chain(terms.leaves(quad.object))
            .filter(is_removed)
            .map(|id| versions.about(id)[0]);
        Some(Clash::new(Cause::LinkToRemoved, BOTH ^ adder, vec![index]).with(described))
            .filter(|clash| !clash.with.is_empty())
    })
}

/// One side may have moved or rewritten a blank node, and the other changed or removed it.
pub fn uncertain_nodes(versions: &Versions) -> Vec<Clash> {
    // If both sides made the same new node of an old one, it does not matter whether that was an edit.
    let is_agreed =
        |pair: &&UncertainPair| versions.node_sides(pair.new) == BOTH && versions.node_sides(pair.old) == BASE;
    let agreed: HashSet<_> = versions.uncertain_pairs().iter().filter(is_agreed).map(|pair| pair.old).collect();
    let mut is_touched = HashMap::new();
    let clash = |&UncertainPair { old, new }: &UncertainPair| {
        let (&at, &with) = (versions.about(old).first()?, versions.about(new).first()?);
        let side = versions.node_sides(new) & !versions.node_sides(old);
        if ![OURS, THEIRS].contains(&side) || versions.node_sides(new) & BASE != 0 || agreed.contains(&old) {
            return None;
        }
        let other = BOTH ^ side;
        let is_touched = *is_touched.entry((old, other)).or_insert_with(|| {
            let differs = |&index: &usize| versions.has(BASE, index) != versions.has(other, index);
            versions.about(old).iter().any(differs) || versions.content(BASE, old) != versions.content(other, old)
        });
        is_touched.then(|| Clash::new(Cause::UncertainNode, 0, vec![at]).with([with]))
    };
    versions.uncertain_pairs().iter().filter_map(clash).collect()
}

/// One side removed a quad that would return, because the other has it under a new name.
pub fn renamed_and_removed(terms: &Terms, versions: &Versions, renames: &Renames) -> Vec<Clash> {
    let mut clashes = Vec::new();
    for index in versions.changed().filter(|&index| versions.sides(index) == BASE) {
        for (side, names) in renames {
            let renamed =
                versions.position(terms.find_mapped(versions.quad(index), |id| names.get(&id).copied().unwrap_or(id)));
            if renamed.is_some_and(|renamed| versions.adder(renamed) == Some(*side)) {
                clashes.push(Clash::new(Cause::RenamedAndRemoved, BOTH ^ side, vec![index]));
            }
        }
    }
    clashes
}
