//! Relabels both sides of a merge, so that one label means one node in all three documents.

use crate::diff::matching::{Matching, match_blank_nodes, match_unchanged};
use crate::diff::order::Order;
use crate::diff::paths::Paths;
use crate::diff::quads::{blank_nodes, connected, mentioned, replace_terms, select};
use crate::rdf::{Quad, TermId, Terms};

/// Relabels ours and theirs in place, and says whether the budget ran out. The base keeps its labels.
pub fn align(terms: &mut Terms, [base, ours, theirs]: &mut [Vec<Quad>; 3], max_steps: Option<u64>) -> bool {
    let mut our = Labelling::new(terms, ours, max_steps);
    our.adopt_unchanged(base);
    our.adopt_edited(base);
    let is_exhausted = our.budget_exhausted;
    *ours = our.finish(base);

    let mut their = Labelling::new(terms, theirs, max_steps);
    their.adopt_unchanged(base);
    // What both changed in the same way is one change, even if it could be explained in two ways.
    their.adopt_unchanged(ours);
    their.adopt_edited(base);
    their.adopt_same_additions(base, ours);
    let is_exhausted = is_exhausted || their.budget_exhausted;
    *theirs = their.finish(&[base.as_slice(), ours].concat());
    is_exhausted
}

/// The labels that the blank nodes of one side have been given so far.
struct Labelling<'a> {
    terms: &'a mut Terms,
    quads: &'a [Quad],
    /// By the index of each node.
    labels: Vec<Option<TermId>>,
    /// By the index of each label.
    is_given: Vec<bool>,
    max_steps: Option<u64>,
    budget_exhausted: bool,
}

impl<'a> Labelling<'a> {
    fn new(terms: &'a mut Terms, quads: &'a [Quad], max_steps: Option<u64>) -> Self {
        let (labels, is_given) = (vec![None; terms.len()], vec![false; terms.len()]);
        Self { terms, quads, labels, is_given, max_steps, budget_exhausted: false }
    }

    /// Takes the labels of the connected groups of blank nodes that `model` has just as this side does.
    fn adopt_unchanged(&mut self, model: &[Quad]) {
        let (model, own) = self.still_open(model, true);
        self.adopt(match_unchanged(&model, &own, self.terms.len(), self.max_steps), &|_, _| true);
    }

    /// Takes the labels of the nodes of `base` that this side edited.
    ///
    /// The smallest diff would also pair a node that was removed from one subject with a similar one that was added to
    /// another. The other side's edits must not follow it there, so a node has to hang from the same subject as before.
    fn adopt_edited(&mut self, base: &[Quad]) {
        let (model, own) = self.still_open(base, false);
        let matching = match_blank_nodes(&model, &own, self.terms.len(), self.max_steps);
        let [old, new] = [&model, &own].map(|quads| anchors(self.terms, quads));
        self.adopt(matching, &|label, node| old[label.index()] == new[node.index()]);
    }

    /// Takes the labels of new nodes that `ours` added too, in the same place.
    fn adopt_same_additions(&mut self, base: &[Quad], ours: &[Quad]) {
        // The matcher takes any term but a blank node as given, so nodes that are settled are dressed as IRIs.
        let is_old = mentioned(self.labels.len(), base);
        let Self { terms, labels, is_given, .. } = self;
        let mut settled = |label: TermId| terms.iri(&["_:", terms.value(label)].concat());
        let is_settled = |id: TermId| id.is_blank() && (is_old[id.index()] || is_given[id.index()]);
        let model = replace_terms(ours, &mut |id| if is_settled(id) { settled(id) } else { id });
        let own = replace_terms(self.quads, &mut |id| labels[id.index()].map_or(id, &mut settled));
        let [model, own] = [model, own].map(|quads| select(&quads, &|quad| !quad.is_ground()));
        self.adopt(match_unchanged(&model, &own, self.terms.len(), self.max_steps), &|_, _| true);
    }

    /// The quads of `model` whose labels are all free, and this side's quads whose nodes have no labels yet. With
    /// `whole`, a label that is given rules out its entire connected group.
    fn still_open(&self, model: &[Quad], whole: bool) -> (Vec<Quad>, Vec<Quad>) {
        let mut groups = connected(self.labels.len(), if whole { model } else { &[] });
        let roots: Vec<usize> = (0..self.labels.len()).map(|index| groups.root(index)).collect();
        let mut is_closed = vec![false; roots.len()];
        roots.iter().zip(&self.is_given).for_each(|(&root, &is_given)| is_closed[root] |= is_given);
        (
            select(model, &|quad| !quad.is_ground() && blank_nodes(quad).all(|id| !is_closed[roots[id.index()]])),
            select(self.quads, &|quad| blank_nodes(quad).any(|id| self.labels[id.index()].is_none())),
        )
    }

    fn adopt(&mut self, matching: Matching, is_acceptable: &dyn Fn(TermId, TermId) -> bool) {
        self.budget_exhausted |= matching.budget_exhausted;
        for (label, node) in matching.pairs.into_iter().filter(|&(label, node)| is_acceptable(label, node)) {
            self.labels[node.index()] = Some(label);
            self.is_given[label.index()] = true;
        }
    }

    /// The relabelled quads. A node that is still without a label keeps its own, unless `others` use it.
    fn finish(self, others: &[Quad]) -> Vec<Quad> {
        let Self { terms, quads, mut labels, .. } = self;
        let is_taken = mentioned(labels.len(), others);
        replace_terms(quads, &mut |id| {
            let own_or_fresh = || if id.is_blank() && is_taken[id.index()] { terms.fresh_blank() } else { id };
            *labels[id.index()].get_or_insert_with(own_or_fresh)
        })
    }
}

/// The named subject that each blank node hangs from, if any, by its index.
fn anchors(terms: &Terms, quads: &[Quad]) -> Vec<Option<TermId>> {
    let paths = Paths::of(terms.len(), &Order::of(terms, &[quads]), &[quads]);
    let mut anchors = vec![None; terms.len()];
    for node in quads.iter().copied().flat_map(blank_nodes) {
        anchors[node.index()] = Some(paths.root(node)).filter(|root| root.is_iri());
    }
    anchors
}
