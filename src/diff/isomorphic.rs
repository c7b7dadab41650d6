//! Decides whether two graphs differ only in the labels of their blank nodes.

use super::matching::match_unchanged;
use crate::rdf::{QuadSet, TermId, Terms};

/// Whether an isomorphism of the two graphs is found within the default budget. Unlike a diff, it spends no steps on
/// pairing what differs.
pub fn are_isomorphic(one: &[oxrdf::Triple], other: &[oxrdf::Triple]) -> bool {
    let mut terms = Terms::new();
    let [one, other]: [QuadSet; 2] = [one, other].map(|side| side.iter().map(|it| terms.intern_triple(it)).collect());
    if one.len() != other.len() {
        return false;
    }
    let [left, right]: [Vec<_>; 2] = [&one, &other].map(|side| side.iter().filter(|it| !it.is_ground()).collect());
    let mut partners = vec![TermId::MAX; terms.len()];
    for (node, partner) in match_unchanged(&left, &right, &terms, None).pairs {
        partners[node.index()] = partner;
    }
    one.iter()
        .all(|quad| other.contains(terms.find_mapped(quad, |id| if id.is_blank() { partners[id.index()] } else { id })))
}
