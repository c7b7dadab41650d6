//! Chooses the unchanged quads that a diff carries along to say which blank nodes it means.

use std::hash::BuildHasher;

use foldhash::fast::FixedState;
use hashbrown::HashMap;

use super::quads::connected;
use crate::rdf::{Quad, TermId, Terms};

/// Those of the `unchanged` quads, none of them ground, that blank nodes connect to one of the `removals` or to a node
/// that is `added_to`.
pub fn context(
    terms: &Terms,
    mut unchanged: Vec<Quad>,
    removals: &[Quad],
    added_to: impl Iterator<Item = TermId>,
) -> Vec<Quad> {
    if unchanged.is_empty() {
        return unchanged;
    }
    let mut groups = connected(terms, &unchanged);
    let mut is_touched = vec![false; terms.len()];
    let changed = removals.iter().flat_map(|&quad| terms.blank_nodes(quad)).chain(added_to);
    changed.for_each(|node| is_touched[groups.root(node.index())] = true);
    if terms.has_triple_terms() {
        let before = [&unchanged, removals].concat();
        for node in look_alikes_in_triple_terms(terms, &before, &mut |node| is_touched[groups.root(node.index())]) {
            is_touched[groups.root(node.index())] = true;
        }
    }
    unchanged.retain(|&quad| terms.blank_nodes(quad).any(|node| is_touched[groups.root(node.index())]));
    unchanged
}

/// Untouched nodes that may differ from a touched one only by being in a triple term, as `_:b` does from `_:a` in
/// `:s :p _:a, _:b {| … |}`. Without one in the context, a SPARQL update would not know to look into triple terms, or
/// how deep. So for each kind of node, this gives the one that lies deepest.
fn look_alikes_in_triple_terms(
    terms: &Terms,
    quads: &[Quad],
    is_touched: &mut dyn FnMut(TermId) -> bool,
) -> Vec<TermId> {
    // The kind of a node is a sum over the quads in which it is the subject or the object.
    let (mut kinds, mut inner) = (vec![0u64; terms.len()], Vec::new());
    for &quad in quads {
        let masked = quad.map(|id| if id.holds_blank() { TermId::MAX } else { id });
        for (place, id) in [quad.subject, quad.object].into_iter().enumerate().filter(|(_, id)| id.is_blank()) {
            kinds[id.index()] = kinds[id.index()].wrapping_add(FixedState::with_seed(place as u64).hash_one(masked));
        }
        for (parts, depth) in terms.nested_triples(quad.object).zip(1..) {
            inner.extend(parts.into_iter().filter(|id| id.is_blank()).map(|id| (id, depth)));
        }
    }
    let mut deepest: HashMap<u64, (TermId, u32)> = HashMap::new();
    for (node, depth) in inner.into_iter().filter(|&(node, _)| !is_touched(node)) {
        let known = deepest.entry(kinds[node.index()]).or_insert((node, depth));
        *known = if depth > known.1 { (node, depth) } else { *known };
    }
    let touched = quads.iter().flat_map(|&quad| terms.blank_nodes(quad)).filter(|&node| is_touched(node));
    touched.filter_map(|node| Some(deepest.remove(&kinds[node.index()])?.0)).collect()
}
