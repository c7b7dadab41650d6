//! Copies a comparison out of the documents' table of terms into a small one of its own, and puts it in order.

use hashbrown::HashMap;

use super::compare::{BlankNodes, Comparison};
use super::order::Order;
use super::quads::replace_terms;
use super::result::Parts;
use crate::rdf::{Prefixes, Quad, Term, TermId, Terms};

/// The parts of the diff that `comparison` describes.
pub fn extract(terms: &Terms, comparison: &Comparison, prefixes: Prefixes) -> Parts {
    let blank_nodes = &comparison.blank_nodes;
    let mut copier = Copier { source: terms, blank_nodes, copies: HashMap::new() };
    let mut target = Terms::new();
    let mut copy_all = |quads: &[Quad], copy: fn(&mut Copier<'_>, &mut Terms, TermId) -> TermId| {
        replace_terms(quads, |id| target.copy_with(terms, id, &mut |target, id| copy(&mut copier, target, id)))
    };
    let [removals, context] =
        [&comparison.removals, &comparison.context].map(|quads| copy_all(quads, |it, to, id| it.copy(to, id)));
    let additions = copy_all(&comparison.additions, |it, to, id| it.copy_from_after(to, id));

    let terms = target;
    let order = Order::of(&terms, &[&removals, &additions, &context]);
    let [removals, additions, context] = [removals, additions, context].map(|quads| order.sorted(&quads));
    Parts { terms, removals, additions, context, prefixes, budget_exhausted: comparison.budget_exhausted }
}

struct Copier<'a> {
    source: &'a Terms,
    blank_nodes: &'a BlankNodes,
    /// The copy of each term, and of each blank node that needed another label.
    copies: HashMap<(TermId, bool), TermId>,
}

impl Copier<'_> {
    fn copy(&mut self, target: &mut Terms, id: TermId) -> TermId {
        *self.copies.entry((id, false)).or_insert_with(|| target.intern(self.source.get(id)))
    }

    fn copy_from_after(&mut self, target: &mut Terms, id: TermId) -> TermId {
        match self.blank_nodes.in_before(id) {
            TermId::MAX if self.blank_nodes.is_in_before(id) => self.relabel(target, id),
            TermId::MAX => self.copy(target, id),
            old => self.copy(target, old),
        }
    }

    /// Gives a new node, whose label `before` uses for another, one that is free.
    fn relabel(&mut self, target: &mut Terms, id: TermId) -> TermId {
        *self.copies.entry((id, true)).or_insert_with(|| {
            let is_in_use = |label: &str| {
                self.source.find(Term::Blank(label)).is_some_and(|other| self.blank_nodes.is_in_use(other))
            };
            target.blank(&free_label(self.source.value(id), is_in_use))
        })
    }
}

/// The first of `label_1`, `label_2`… that is not in use.
pub fn free_label(label: &str, is_in_use: impl Fn(&str) -> bool) -> String {
    (1usize..).map(|number| format!("{label}_{number}")).find(|label| !is_in_use(label)).unwrap_or_default()
}
