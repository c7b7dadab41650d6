//! Guesses which of a predicate's new objects took the place of which of its old ones.

use std::borrow::Cow;

use crate::rdf::{Term, TermId, Terms};

/// How many additions on either side of its own place a removal is compared with. This keeps the work linear.
const WINDOW: usize = 16;

/// Pairs of a removal and an addition, in the order of the removals. Both lists are sorted by their text.
///
/// One removal and one addition are always a pair. Among more, the most similar are paired first, and only if they have
/// the same text or are of the same kind: both IRIs, both blank nodes, or literals of one datatype and language.
pub fn replacements(terms: &Terms, removals: &[TermId], additions: &[TermId]) -> Vec<(TermId, TermId)> {
    match (removals, additions) {
        (&[removal], &[addition]) => return vec![(removal, addition)],
        ([], _) | (_, []) => return Vec::new(),
        _ => {}
    }
    let mut candidates = Vec::new();
    for (old, &removal) in removals.iter().enumerate() {
        let place = additions.partition_point(|&addition| terms.get(addition) < terms.get(removal));
        let near = place.saturating_sub(WINDOW).min(additions.len().saturating_sub(2 * WINDOW));
        for (new, &addition) in additions.iter().enumerate().skip(near).take(2 * WINDOW) {
            candidates.extend(similarity(terms, removal, addition).map(|similarity| (similarity, old, new)));
        }
    }
    let (mut partners, mut is_taken) = (vec![None; removals.len()], vec![false; additions.len()]);
    candidates.sort_by_key(|&(similarity, ..)| std::cmp::Reverse(similarity));
    for (_, old, new) in candidates {
        if partners[old].is_none() && !is_taken[new] {
            (partners[old], is_taken[new]) = (Some(additions[new]), true);
        }
    }
    removals.iter().zip(partners).filter_map(|(&removal, addition)| Some((removal, addition?))).collect()
}

/// The thousandths of two terms' text that they share at its start and its end, if one could replace the other.
fn similarity(terms: &Terms, removal: TermId, addition: TermId) -> Option<u64> {
    let text = |id: TermId| if id.is_triple() { Cow::Owned(terms.get(id).to_string()) } else { terms.value(id).into() };
    let (old, new) = (text(removal), text(addition));
    let (old, new) = (old.as_bytes(), new.as_bytes());
    let is_same_kind = match (terms.get(removal), terms.get(addition)) {
        (Term::Literal(old), Term::Literal(new)) => old.datatype == new.datatype && old.language == new.language,
        _ => removal.kind() == addition.kind(),
    };
    let start = old.iter().zip(new).take_while(|(a, b)| a == b).count();
    let end = old[start..].iter().rev().zip(new[start..].iter().rev()).take_while(|(a, b)| a == b).count();
    (is_same_kind || old == new).then(|| 1000 * (start + end) as u64 / old.len().max(new.len()).max(1) as u64)
}
