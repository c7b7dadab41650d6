//! Finds additions that are valid on each side alone, but together break a constraint of a vocabulary.

use hashbrown::{HashMap, HashSet};

use super::clash::{Cause, Clash};
use super::values::language;
use crate::diff::merge::versions::{BOTH, Versions, group_by};
use crate::diff::merge::vocabulary::{Cardinality, FUNCTIONAL_PROPERTY};
use crate::rdf::{Quad, Term, TermId, Terms};

/// Both sides gave a new IRI a type or a literal, and each says something of it that the other does not. They may
/// have minted one identifier for two things, so each side's links to it are in dispute too.
pub fn same_new_subjects(versions: &Versions) -> Vec<Clash> {
    let subject = |index: usize| versions.quad(index).subject;
    let describes = |index: usize| {
        let quad = versions.quad(index);
        quad.predicate == versions.vocabulary.rdf_type || quad.object.is_literal()
    };
    let is_new = |&index: &usize| subject(index).is_iri() && versions.node_sides(subject(index)) == BOTH;
    let mut subjects = group_by(versions.changed().filter(is_new), subject);
    subjects.retain(|quads| {
        let describers = quads.iter().filter(|&&index| describes(index));
        versions.both_sides_added(quads) && describers.fold(0, |all, &index| all | versions.sides(index)) == BOTH
    });

    let positions: HashMap<_, _> = subjects.iter().enumerate().map(|(at, quads)| (subject(quads[0]), at)).collect();
    let clash = |quads: Vec<usize>| {
        let (at, with) = quads.into_iter().partition(|&index| versions.adder(index).is_some());
        Clash { cause: Cause::SameNewSubject, remover: 0, at, with }
    };
    let mut clashes: Vec<_> = subjects.into_iter().map(clash).collect();
    for index in versions.changed().filter(|&index| versions.adder(index).is_some()) {
        if let Some(&at) = positions.get(&versions.quad(index).object) {
            clashes[at].with.push(index);
        }
    }
    clashes
}

/// The two sides together give a slot more values than its cardinality allows.
pub fn too_many_values(terms: &Terms, versions: &Versions, slots: &[Vec<usize>]) -> Vec<Clash> {
    let declarations = functional_properties(terms, versions);
    let predicate = |index: usize| versions.quad(index).predicate;
    let clash = |quads: Vec<usize>| Clash::new(Cause::TooManyValues, 0, quads);
    let mut clashes = Vec::new();
    for slot in slots {
        let groups = match versions.vocabulary.rules(predicate(slot[0])).cardinality {
            _ if declarations.contains_key(&predicate(slot[0])) => vec![slot.clone()],
            Cardinality::One => vec![slot.clone()],
            Cardinality::OnePerLanguage => {
                group_by(slot.iter().copied(), |at| language(terms, versions.quad(at).object))
            }
            Cardinality::Many => continue,
        };
        clashes.extend(groups.into_iter().filter(|quads| versions.both_sides_added(quads)).map(clash));
    }

    // One side declared a property functional, while the other gave it a second value.
    let declarer = |index: usize| versions.adder(*declarations.get(&predicate(index))?);
    let values = (0..versions.len()).filter(|&index| versions.survives(index) && declarer(index).is_some());
    for values in group_by(values, |index| versions.vocabulary.slot(versions.quad(index))) {
        let is_added_by_other =
            |&index: &usize| versions.adder(index).is_some_and(|side| Some(side) != declarer(index));
        if let Some(added) = values.iter().copied().find(is_added_by_other).filter(|_| values.len() > 1) {
            let declaration = declarations[&predicate(added)];
            clashes.push(clash(values.into_iter().filter(is_added_by_other).collect()).with([declaration]));
        }
    }
    clashes
}

/// The quad that declares each functional property of the merged document: one that both sides have, if there is one.
fn functional_properties(terms: &Terms, versions: &Versions) -> HashMap<TermId, usize> {
    let Some(class) = terms.find(Term::Iri(FUNCTIONAL_PROPERTY)) else { return HashMap::new() };
    let declares = |&index: &usize| {
        let quad = versions.quad(index);
        (quad.predicate, quad.object) == (versions.vocabulary.rdf_type, class) && versions.survives(index)
    };
    let (of_one, of_both): (Vec<_>, _) =
        (0..versions.len()).filter(declares).partition(|&at| versions.adder(at).is_some());
    of_one.into_iter().chain(of_both).map(|index| (versions.quad(index).subject, index)).collect()
}

/// One side made a value, say, the preferred label, and the other an alternative one.
pub fn disjoint_properties(versions: &Versions) -> impl Iterator<Item = Clash> {
    let row = |index: usize| versions.vocabulary.rules(versions.quad(index).predicate).disjoint;
    let groups = group_by(versions.changed().filter(|&index| row(index).is_some()), |index| {
        let Quad { subject, object, graph, .. } = versions.quad(index);
        (graph, subject.min(object), subject.max(object), row(index))
    });
    let clashing = groups.into_iter().filter(move |quads| {
        let added = quads.iter().filter(|&&index| versions.adder(index).is_some());
        let predicates: HashSet<_> =
            added.map(|&at| versions.vocabulary.canonical(versions.quad(at)).predicate).collect();
        predicates.len() > 1 && versions.both_sides_added(quads)
    });
    clashing.map(|quads| Clash::new(Cause::DisjointProperties, 0, quads))
}
