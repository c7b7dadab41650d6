//! Finds the quads that only one side has, once the blank nodes are paired.

use std::borrow::Cow;

use super::context::context;
use super::matching::match_blank_nodes;
use super::options::{Literals, Options};
use super::values::{representatives, with_triple_terms};
use crate::rdf::{Quad, QuadSet, TermId, Terms};

/// A diff whose ids still belong to the documents' table of terms.
pub struct Comparison {
    pub removals: Vec<Quad>,
    /// Its blank nodes are those of `after`, which `blank_nodes` relates to those of `before`.
    pub additions: Vec<Quad>,
    pub context: Vec<Quad>,
    pub blank_nodes: BlankNodes,
    pub budget_exhausted: bool,
}

/// What became of each blank node, by the index of its id. One id may be two nodes, one on each side.
pub struct BlankNodes(Vec<BlankNode>);

#[derive(Clone, Copy)]
struct BlankNode {
    is_in_before: bool,
    is_in_after: bool,
    /// The partner of the node of `before`, or [`TermId::MAX`].
    becomes: TermId,
    /// The partner of the node of `after`, or [`TermId::MAX`].
    was: TermId,
}

impl BlankNodes {
    fn new(terms: &Terms, before: &[Quad], after: &[Quad], pairs: &[(TermId, TermId)]) -> Self {
        let absent = BlankNode { is_in_before: false, is_in_after: false, becomes: TermId::MAX, was: TermId::MAX };
        let mut nodes = vec![absent; if before.is_empty() && after.is_empty() { 0 } else { terms.len() }];
        before.iter().flat_map(|&quad| terms.blank_nodes(quad)).for_each(|id| nodes[id.index()].is_in_before = true);
        after.iter().flat_map(|&quad| terms.blank_nodes(quad)).for_each(|id| nodes[id.index()].is_in_after = true);
        for &(old, new) in pairs {
            nodes[old.index()].becomes = new;
            nodes[new.index()].was = old;
        }
        Self(nodes)
    }

    /// A term of `before` as `after` knows it. For a blank node that is gone, [`TermId::MAX`], which is in no quad.
    fn in_after(&self, id: TermId) -> TermId {
        if id.is_blank() { self.0[id.index()].becomes } else { id }
    }

    /// A term of `after` as `before` knows it. For a blank node that is new, [`TermId::MAX`].
    pub fn in_before(&self, id: TermId) -> TermId {
        if id.is_blank() { self.0[id.index()].was } else { id }
    }

    /// Whether `before` has a blank node with this label.
    pub fn is_in_before(&self, id: TermId) -> bool {
        self.0[id.index()].is_in_before
    }

    /// Whether either side has a blank node with this label.
    pub fn is_in_use(&self, id: TermId) -> bool {
        self.0[id.index()].is_in_before || self.0[id.index()].is_in_after
    }
}

/// Compares two sets of quads.
pub fn compare(terms: &Terms, before: &QuadSet, after: &QuadSet, options: &Options) -> Comparison {
    let mut by_value = (options.literals == Literals::Value).then(|| representatives(terms, [before, after]));
    // A triple term with other spellings of its literals may be new to the table.
    let mut terms = Cow::Borrowed(terms);
    if let Some(ids) = by_value.as_mut().filter(|_| terms.has_triple_terms()) {
        with_triple_terms(terms.to_mut(), ids);
    }
    let terms = &*terms;
    let normalise =
        |quad: Quad| by_value.as_ref().map_or(quad, |ids| Quad { object: ids[quad.object.index()], ..quad });
    let normalised = by_value.is_some().then(|| [before, after].map(|side| side.iter().map(normalise).collect()));
    let [old, new]: [&QuadSet; 2] = normalised.as_ref().map_or([before, after], <[_; 2]>::each_ref);

    let [old_blank, new_blank]: [Vec<_>; 2] = [old, new].map(|side| side.iter().filter(|q| !q.is_ground()).collect());
    let matching = match_blank_nodes(&old_blank, &new_blank, terms, options.max_steps);
    let blank_nodes = BlankNodes::new(terms, &old_blank, &new_blank, &matching.pairs);

    let (mut removals, mut unchanged) = (Vec::new(), Vec::new());
    let mut is_kept = vec![false; new.len()];
    let mut next = 0;
    for quad in before {
        let image = terms.find_mapped(normalise(quad), |id| blank_nodes.in_after(id));
        // Most edits keep the order, so trying the quad after the last match first usually saves a hash look-up.
        match if new.as_slice().get(next) == Some(&image) { Some(next) } else { new.position(image) } {
            Some(position) => {
                is_kept[position] = true;
                next = position + 1;
                unchanged.extend((!quad.is_ground()).then_some(quad));
            }
            None => removals.push(quad),
        }
    }
    let position = |index, quad| if by_value.is_some() { new.position(normalise(quad)) } else { Some(index) };
    let is_added = |&(index, quad): &(usize, Quad)| position(index, quad).is_some_and(|position| !is_kept[position]);
    let additions: Vec<_> = after.iter().enumerate().filter(is_added).map(|(_, quad)| quad).collect();

    let added = additions.iter().flat_map(|&quad| terms.blank_nodes(quad)).map(|id| blank_nodes.in_before(id));
    let context = context(terms, unchanged, &removals, added.filter(|&id| id != TermId::MAX));
    Comparison { removals, additions, context, blank_nodes, budget_exhausted: matching.budget_exhausted }
}
