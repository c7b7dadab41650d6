//! Suppresses cascading errors, which are only the consequence of another mistake.
//!
//! `?s herb:colectedOn ?day FILTER(?day < …)` has one mistake. That `?day` has no type, and so cannot be compared,
//! follows from it.

use hashbrown::HashSet;

use super::check::{Meaning, NamedTree};
use super::tree::Term;
use super::types::Types;
use crate::gravsearch::diagnostic::{Diagnostic, Report, Span};

/// The terms that the mistakes found so far affect.
#[derive(Default)]
pub struct Cascade {
    /// By position among the tree's nodes: whether the term lacks a type because of another mistake.
    is_excused: Vec<bool>,
    /// The mentions of terms whose statement or condition has a mistake, or lacks a type.
    tainted: Vec<Span>,
    is_incomplete: bool,
}

impl Cascade {
    pub fn new(named: &NamedTree<'_>, types: &Types, report: &Report) -> Self {
        if !report.has_errors() && types.missing.is_empty() {
            return Self::default();
        }
        let tree = named.tree;
        let mut clauses: Vec<_> = named.blocks.iter().flat_map(|(block, _)| block.clauses()).collect();
        clauses.extend(tree.construct.iter().map(|statement| statement.terms().to_vec()));
        clauses.extend(tree.order_by.iter().map(|key| vec![key.variable]));

        let in_tree: HashSet<_> = clauses.iter().flatten().map(|term| term.span.start).collect();
        let left_out = tree.mentions.iter().filter(|(_, span)| report.has_errors() && !in_tree.contains(&span.start));
        let left_out: HashSet<_> = left_out.map(|mention| mention.0).collect();
        let errors: HashSet<_> = report.errors().map(|error| error.start).collect();
        let is_wrong =
            |term: &Term| errors.contains(&term.span.start) || matches!(named.meaning(*term), Meaning::Mistake);

        let mut is_excused = vec![false; named.names.len()];
        for clause in &clauses {
            let is_tainted = clause.iter().any(is_wrong);
            for &term in clause {
                is_excused[term.id] |= (is_tainted || left_out.contains(named.text(term))) && types.get(term).is_none();
            }
        }
        let mut is_missing = vec![false; named.names.len()];
        types.missing.iter().for_each(|term| is_missing[term.id] = true);
        propagate_excuses(&clauses, &is_missing, &mut is_excused);

        let is_suspect = |term: &Term| is_wrong(term) || is_missing[term.id] || types.conflicting.contains(&term.id);
        let mut tainted = Vec::new();
        for clause in &clauses {
            let is_tainted = clause.iter().any(is_suspect);
            let is_partial = |term: &&Term| named.variable(**term).is_some() && left_out.contains(named.text(**term));
            tainted.extend(clause.iter().filter(|term| is_tainted || is_partial(term)).map(|term| term.span));
        }
        Self { is_excused, tainted, is_incomplete: left_out.iter().any(|name| name.starts_with(['?', '$'])) }
    }

    /// Whether another mistake is why `term` has no type.
    pub fn excuses(&self, term: Term) -> bool {
        self.is_excused[term.id]
    }

    /// Whether `diagnostic` may well vanish once the other mistakes are fixed.
    pub fn explains(&self, diagnostic: &Diagnostic) -> bool {
        self.tainted.iter().any(|&mention| diagnostic.span.contains(mention))
    }

    /// Whether a part of the query that has variables was left out of the tree.
    pub fn is_incomplete(&self) -> bool {
        self.is_incomplete
    }
}

/// Excuses each term that would have got its type from one that is excused.
fn propagate_excuses(clauses: &[Vec<Term>], is_missing: &[bool], is_excused: &mut [bool]) {
    let mut has_changed = true;
    while std::mem::take(&mut has_changed) {
        // Going both ways finishes a chain in one round, however it is written.
        for clause in clauses.iter().chain(clauses.iter().rev()) {
            // A subject takes a type from its property, but gives none.
            let sources = &clause[usize::from(clause.len() == 3)..];
            if sources.iter().any(|term| is_excused[term.id] && is_missing[term.id]) {
                for term in clause.iter().filter(|term| is_missing[term.id]) {
                    has_changed |= !std::mem::replace(&mut is_excused[term.id], true);
                }
            }
        }
    }
}
