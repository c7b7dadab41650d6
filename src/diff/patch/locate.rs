//! Applies a diff to a document whose blank nodes may have any labels, by finding them from the diff's context.

use super::rows::{Fit, Patch, missing_quad_error};
use crate::Result;
use crate::diff::Diff;
use crate::diff::matching::match_blank_nodes;
use crate::diff::quads::{mentioned, replace_terms, select};
use crate::diff::values::{representatives, with_triple_terms};
use crate::rdf::{Quad, QuadSet, TermId, Terms};

impl Diff {
    /// The quads of `document` after the diff. Its blank nodes keep their labels, which need not be those of `before`.
    ///
    /// # Errors
    ///
    /// `conflict` if the document lacks some of the [`context`](Self::context), or a removal when the fit is strict.
    pub fn apply(&self, terms: &mut Terms, document: &QuadSet, fit: Fit) -> Result<QuadSet> {
        let [removals, additions, context] = [self.removals(), self.additions(), self.context()]
            .map(|quads| replace_terms(quads, |id| terms.intern(self.terms().get(id))));
        let sought = [select(&removals, |quad| !quad.is_ground()).as_slice(), &context].concat();
        let mut places = places(terms, &sought, document);
        let is_taken = mentioned(terms, document.as_slice());
        let mut place = |terms: &mut Terms, id: TermId| {
            if !id.is_blank() {
                return id;
            }
            // A node that was not found, or is new, must not be mistaken for the one that has its label here.
            let is_free = !is_taken[id.index()];
            *places[id.index()].get_or_insert_with(|| if is_free { id } else { terms.fresh_blank() })
        };
        let [placed_removals, placed_additions, placed_context] =
            [&removals, &additions, &context].map(|quads| replace_terms(quads, |id| terms.map_leaves(id, &mut place)));

        if let Some(index) = first_absent(terms, &placed_context, document) {
            return Err(missing_quad_error(terms, "changes a blank node that is known by", context[index]));
        }
        let mut patch = Patch::default();
        placed_removals.into_iter().for_each(|quad| patch.push(false, quad));
        placed_additions.into_iter().for_each(|quad| patch.push(true, quad));
        patch.apply(terms, document, fit)
    }
}

/// The node of `document` that each blank node of `sought` is, by its index.
fn places(terms: &Terms, sought: &[Quad], document: &QuadSet) -> Vec<Option<TermId>> {
    let mut places = vec![None; terms.len()];
    let candidates = select(document.as_slice(), |quad| !quad.is_ground());
    let is_sought = mentioned(terms, sought);
    let labels_fit = sought.iter().all(|&quad| document.contains(quad));
    let with_those_labels = select(&candidates, |quad| terms.blank_nodes(quad).any(|id| is_sought[id.index()]));
    // The labels may fit by chance, on nodes that have further quads. A group that matches exactly is then preferred.
    if !labels_fit || with_those_labels.len() > sought.len() {
        for (node, place) in match_blank_nodes(sought, &candidates, terms, None).pairs {
            places[node.index()] = Some(place);
        }
        let place = |id: TermId| if id.is_blank() { places[id.index()].unwrap_or(TermId::MAX) } else { id };
        if !labels_fit || sought.iter().all(|&quad| document.contains(terms.find_mapped(quad, place))) {
            return places;
        }
    }
    sought.iter().flat_map(|&quad| terms.blank_nodes(quad)).for_each(|id| places[id.index()] = Some(id));
    places
}

/// The first quad of `context` that `document` lacks. A diff by value has only one side's spelling, so any will do.
fn first_absent(terms: &mut Terms, context: &[Quad], document: &QuadSet) -> Option<usize> {
    context.iter().find(|&&quad| !document.contains(quad))?;
    let mut values = representatives(terms, [&context.iter().copied().collect(), document]);
    with_triple_terms(terms, &mut values);
    let by_value = |quad: Quad| Quad { object: values[quad.object.index()], ..quad };
    let document: QuadSet = document.iter().map(by_value).collect();
    context.iter().position(|&quad| !document.contains(by_value(quad)))
}
