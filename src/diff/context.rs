//! Chooses the unchanged quads that a diff carries along to say which blank nodes it means.

use super::quads::{blank_nodes, connected};
use crate::rdf::Quad;

/// Those of the `unchanged` quads, none of them ground, that blank nodes connect to a quad that `changed`.
pub fn context(term_count: usize, mut unchanged: Vec<Quad>, changed: impl Iterator<Item = Quad>) -> Vec<Quad> {
    if unchanged.is_empty() {
        return unchanged;
    }
    let mut groups = connected(term_count, &unchanged);
    let mut is_touched = vec![false; term_count];
    changed.flat_map(blank_nodes).for_each(|node| is_touched[groups.root(node.index())] = true);
    unchanged.retain(|&quad| blank_nodes(quad).any(|node| is_touched[groups.root(node.index())]));
    unchanged
}
