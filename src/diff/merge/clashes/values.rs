//! Finds values that both sides removed, where they disagree on the replacement.

use std::collections::{BTreeMap, BTreeSet};

use super::clash::{Cause, Clash};
use crate::diff::merge::versions::{BASE, BOTH, OURS, Sides, THEIRS, Versions, group_by};
use crate::rdf::{Quad, Term, TermId, Terms};

/// The language tag of a term, if it has one.
pub fn language(terms: &Terms, id: TermId) -> Option<&str> {
    if let Term::Literal(literal) = terms.get(id) { literal.language } else { None }
}

/// The clashes in one slot. A literal is taken to replace one in the same language, or the same text with another tag.
pub fn competing_values(terms: &Terms, versions: &Versions, slot: &[usize]) -> Vec<Clash> {
    if !slot.iter().any(|&index| versions.sides(index) == BASE) {
        return Vec::new();
    }
    let object = |index: usize| versions.quad(index).object;
    // `en-GB` may well replace `en`.
    let primary = |index: usize| language(terms, object(index)).and_then(|tag| tag.split('-').next());

    let mut by_language: BTreeMap<Option<&str>, Vec<usize>> = BTreeMap::new();
    let mut disputed = BTreeSet::new();
    for same_text in group_by(slot.iter().copied(), |index| (object(index).kind(), terms.value(object(index)))) {
        let tally = Tally::of(versions, &same_text);
        if !object(same_text[0]).is_literal() || !has_replacement(versions, &same_text) {
            same_text.into_iter().for_each(|index| by_language.entry(primary(index)).or_default().push(index));
        } else if tally.is_disputed() {
            let removed = same_text.iter().copied().filter(|&index| versions.sides(index) == BASE);
            let old_language = removed.map(primary).min().flatten();
            disputed.insert(old_language);
            by_language.entry(old_language).or_default().extend(same_text);
        }
    }

    // A text may have gained or lost its tag and have been edited too, or have given way to a resource.
    let is_unreplaced = |quads: &[usize]| Tally::of(versions, quads).unreplaced() > 0;
    let is_all_new = |quads: &[usize]| quads.iter().all(|&index| !versions.has(BASE, index));
    if let Some(untagged) = by_language.get(&None) {
        let (lost_its_tag, gained_a_tag) = (is_all_new(untagged), is_unreplaced(untagged));
        let is_related = |quads: &[usize]| lost_its_tag && is_unreplaced(quads) || gained_a_tag && is_all_new(quads);
        let related = by_language.iter().filter(|(tag, quads)| tag.is_some() && is_related(quads));
        for tag in related.map(|(&tag, _)| tag).collect::<Vec<_>>() {
            let quads = by_language.remove(&tag).unwrap_or_default();
            by_language.entry(None).or_default().extend(quads);
        }
    }

    let clash = |(tag, quads): (_, Vec<usize>)| {
        let tally = Tally::of(versions, &quads);
        if !tally.is_disputed() && !disputed.contains(&tag) {
            return None;
        }
        // A value that only one side removed is disputed only if that side added more values than both sides removed.
        let is_in_dispute = |&index: &usize| match versions.sides(index) ^ BASE {
            keeper @ (OURS | THEIRS) => tally.added_by(BOTH ^ keeper) > tally.removed_by_both,
            _ => true,
        };
        let remover = [OURS, THEIRS].into_iter().find(|&side| tally.added_by(side) == 0).unwrap_or(0);
        let (at, with) = quads.into_iter().filter(is_in_dispute).partition(|&index| versions.sides(index) == BASE);
        Some(Clash { cause: Cause::CompetingValues, remover, at, with })
    };
    by_language.into_iter().filter_map(clash).collect()
}

/// Treats moving a value to another predicate (`skos:altLabel` to `skos:prefLabel`, say) or graph as replacing it.
pub fn moved_and_removed(versions: &Versions) -> Vec<Clash> {
    let mut clashes = Vec::new();
    for across_graphs in [false, true] {
        let plain = versions.changed().filter(|&index| !versions.quad(index).object.is_blank());
        let groups = group_by(plain, |index| {
            let Quad { subject, predicate, object, graph } = versions.quad(index);
            (subject, object, if across_graphs { predicate } else { graph })
        });
        for quads in groups {
            let tally = Tally::of(versions, &quads);
            if tally.is_disputed() {
                let remover = if tally.added_by_ours == 0 { OURS } else { THEIRS };
                let (at, with) = quads.into_iter().partition(|&index| versions.sides(index) == BASE);
                clashes.push(Clash { cause: Cause::MovedAndRemoved, remover, at, with });
            }
        }
    }
    clashes
}

/// Whether one side both removed and added one of `quads`.
fn has_replacement(versions: &Versions, quads: &[usize]) -> bool {
    let any = |side: Sides, wanted: Sides| quads.iter().any(|&index| versions.sides(index) & (BASE | side) == wanted);
    [OURS, THEIRS].into_iter().any(|side| any(side, BASE) && any(side, side))
}

/// How many of some quads were changed in each way.
struct Tally {
    removed_by_both: usize,
    added_by_both: usize,
    added_by_ours: usize,
    added_by_theirs: usize,
}

impl Tally {
    fn of(versions: &Versions, quads: &[usize]) -> Self {
        let [removed_by_both, added_by_both, added_by_ours, added_by_theirs] = [BASE, BOTH, OURS, THEIRS]
            .map(|sides| quads.iter().filter(|&&index| versions.sides(index) == sides).count());
        Self { removed_by_both, added_by_both, added_by_ours, added_by_theirs }
    }

    fn added_by(&self, side: Sides) -> usize {
        if side == OURS { self.added_by_ours } else { self.added_by_theirs }
    }

    /// How many removed values have no replacement that the sides agree on.
    fn unreplaced(&self) -> usize {
        self.removed_by_both.saturating_sub(self.added_by_both)
    }

    /// If the sides agree on each replacement and one merely added more, there is no dispute.
    fn is_disputed(&self) -> bool {
        match (self.added_by_ours, self.added_by_theirs) {
            (0, 0) => false,
            (0, _) | (_, 0) => self.unreplaced() > 0,
            _ => self.removed_by_both > 0,
        }
    }
}
