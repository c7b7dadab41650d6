//! Each side's additions are sound alone, and together say what a vocabulary rules out.

use hashbrown::HashMap;

use super::clash::{Cause, Clash};
use super::values::language;
use crate::diff::merge::versions::{BOTH, OURS, THEIRS, Versions, group_by};
use crate::diff::merge::vocabulary::{Cardinality, FUNCTIONAL_PROPERTY};
use crate::rdf::{Quad, Term, Terms};

/// Both sides gave a new IRI a type or a literal, and each says something of it that the other does not. They may
/// have minted one identifier for two things, so each side's links to it are in dispute too.
pub fn same_new_subjects(versions: &Versions) -> Vec<Clash> {
    let subject = |index: usize| versions.quad(index).subject;
    let describes = |index: usize| {
        let quad = versions.quad(index);
        quad.predicate == versions.vocabulary.rdf_type || quad.object.is_literal()
    };
    let is_new = |&index: &usize| subject(index).is_iri() && versions.holders(subject(index)) == BOTH;
    let mut subjects = group_by(versions.changed().filter(is_new), subject);
    subjects.retain(|quads| {
        let describers = quads.iter().filter(|&&index| describes(index));
        versions.have_rival_additions(quads) && describers.fold(0, |all, &index| all | versions.sides(index)) == BOTH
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

/// The changed quads of a slot leave it with more values than it may have, though neither side is at fault.
pub fn too_many_values(terms: &Terms, versions: &Versions, slot: &[usize]) -> Vec<Clash> {
    let quad = versions.quad(slot[0]);
    let clash = |quads: Vec<usize>| Clash::new(Cause::TooManyValues, 0, quads);
    let functional = terms.find(Term::Iri(FUNCTIONAL_PROPERTY));
    let declaration = functional.into_iter().flat_map(|class| {
        let declared = Quad::triple(quad.predicate, versions.vocabulary.rdf_type, class);
        versions.about(quad.predicate).iter().copied().filter(move |&index| {
            Quad { graph: declared.graph, ..versions.quad(index) } == declared && versions.survives(index)
        })
    });
    let declaration = declaration.min_by_key(|&index| versions.adder(index).is_some());

    let groups = match (versions.vocabulary.rules(quad.predicate).cardinality, declaration) {
        (Cardinality::One, _) | (_, Some(_)) => vec![slot.to_vec()],
        (Cardinality::OnePerLanguage, None) => {
            group_by(slot.iter().copied(), |index| language(terms, versions.quad(index).object))
        }
        (Cardinality::Many, None) => return Vec::new(),
    };
    let mut clashes: Vec<_> =
        groups.into_iter().filter(|quads| versions.have_rival_additions(quads)).map(clash).collect();

    // One side declared the property functional, while the other gave it a second value.
    if let Some((declaration, declarer)) = declaration.and_then(|index| Some((index, versions.adder(index)?))) {
        let other = if declarer == OURS { THEIRS } else { OURS };
        let is_in_slot =
            |index: usize| versions.vocabulary.slot(versions.quad(index)) == versions.vocabulary.slot(quad);
        let values =
            versions.about(quad.subject).iter().filter(|&&index| is_in_slot(index) && versions.survives(index));
        if clashes.is_empty() && slot.iter().any(|&index| versions.sides(index) == other) && values.count() > 1 {
            clashes.push(clash(slot.to_vec()).with([declaration]));
        }
    }
    clashes
}

/// One side made a value, say, the preferred label, and the other an alternative one.
pub fn disjoint_properties(versions: &Versions) -> impl Iterator<Item = Clash> {
    let row = |index: usize| versions.vocabulary.rules(versions.quad(index).predicate).disjoint;
    let groups = group_by(versions.changed().filter(|&index| row(index).is_some()), |index| {
        let Quad { subject, object, graph, .. } = versions.quad(index);
        (graph, subject, object, row(index))
    });
    let clashing = groups.into_iter().filter(|quads| versions.have_rival_additions(quads));
    clashing.map(|quads| Clash::new(Cause::DisjointProperties, 0, quads))
}
