//! The one operation that makes a write take effect.
//!
//! The operation carries a small delta itself. A larger one is [staged](super::staging) first, and the operation copies
//! it. Either way it needs the claim to be open and sealed, and closes it, so it takes effect at most once however often
//! it is delivered.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use oxrdf::{NamedNode, Term, Variable};

use super::claim::Claim;
use super::staging::{Staging, Upload};
use crate::revision::model::triple_term::innermost;
use crate::revision::model::{Layout, rcn, wsf};
use crate::revision::plan::{Clear, Delta, Target};
use crate::revision::storage::quirks::{fuseki, virtuoso};
use crate::revision::storage::{Columns, LEDGER, MAX_REQUEST_BYTES, quad};
use crate::sparql::{Node, Operation, Pattern, Quad, Triple, var};

/// The most triples that a commit carries to a server.
const MAX_CARRIED: usize = 1000;
/// A store goes through all that a commit carries for each triple that it removes. This bounds the product.
const MAX_WORK: usize = 100_000;
/// The most removals for which the product does not count, since it is then linear.
const FEW_REMOVALS: usize = 20;

/// A delta, in the form in which it is sent.
pub struct Commit {
    pub upload: Upload,
    pub operation: Operation,
    /// Requests to send before the staging graphs are dropped, so that dropping them does not hold up other writers.
    pub thinning: Vec<Operation>,
}

impl Commit {
    /// The commit of `delta` as the journal's `step`.
    pub fn new(claim: &Claim<'_>, step: &NamedNode, mut delta: Delta, is_virtuoso: bool) -> Self {
        let (store, layout) = (claim.connection.store, &claim.connection.layout);
        let may_be_fuseki = !is_virtuoso && !store.is_local() && fuseki::may_be_fuseki(store.dialect());
        for (target, triple) in &mut delta.additions {
            if is_virtuoso {
                virtuoso::wrap_unsupported(&mut triple.object);
            } else if may_be_fuseki && matches!(target, Target::Ledger | Target::Revisions) {
                fuseki::trim_time(triple);
            }
        }
        let pads_decimals = may_be_fuseki && delta.clears_loaded_decimals;
        let is_carried = !is_virtuoso
            && can_be_carried(&delta, store.is_local())
            && (!may_be_fuseki || delta.additions.iter().all(|(_, it)| fuseki::is_safe_to_insert(&it.object)));

        let mut parts = Parts { layout, pads_decimals, delete: Vec::new(), insert: Vec::new(), branches: Vec::new() };
        let mut once = parts.advance_journal(claim);
        let upload = if is_carried {
            parts.remove_named(delta.removals);
            once.push(parts.carry(delta.additions));
            Upload::default()
        } else {
            parts.copy_staged(claim, &delta);
            claim.staging().upload(delta, is_virtuoso)
        };
        let Parts { delete, insert, mut branches, .. } = parts;
        branches.push(once);
        let patterns = vec![claim.has(rcn::STATE, rcn::OPEN), claim.has(rcn::SEALED, step), Pattern::Union(branches)];
        let thinning = if may_be_fuseki { Staging::thinning(&upload.requests) } else { Vec::new() };
        Self { upload, thinning, operation: Operation::Modify { delete, insert, patterns } }
    }
}

/// Untracked nodes and the nodes of revisions are found in several operations, which need the control graph.
fn can_be_carried(delta: &Delta, is_local: bool) -> bool {
    let bytes = |term: &Term| if let Term::Literal(literal) = innermost(term) { literal.value().len() } else { 0 };
    let fits = || {
        delta.additions.len() <= MAX_CARRIED
            && delta.additions.iter().map(|(_, triple)| bytes(&triple.object)).sum::<usize>() < MAX_REQUEST_BYTES
    };
    delta.untracked.depth == 0
        && !delta.removals.contains_key(&Clear::Revision)
        && (delta.removed() <= FEW_REMOVALS || delta.removed().saturating_mul(delta.additions.len()) <= MAX_WORK)
        && (is_local || fits())
}

/// The templates of the operation, and the branches of its pattern. Each branch binds variables of its own, so each
/// triple of a template is only made from the solutions of its own branch.
struct Parts<'a> {
    layout: &'a Layout,
    pads_decimals: bool,
    delete: Vec<Quad>,
    insert: Vec<Quad>,
    branches: Vec<Vec<Pattern>>,
}

impl Parts<'_> {
    /// Closes the claim, and gives the step and the journal their position. The result is a branch with one solution.
    fn advance_journal(&mut self, claim: &Claim<'_>) -> Vec<Pattern> {
        let position =
            |subject: Node, value| Triple::new(subject, rcn::POSITION, var(value)).in_graph(&self.layout.ledger);
        self.branches.push(vec![quad(&self.layout.ledger, rcn::JOURNAL, rcn::POSITION, var("last"))]);
        self.delete.extend([position(rcn::JOURNAL.into(), "last"), claim.quad(rcn::STATE, var("state"))]);
        self.insert.extend([position(rcn::JOURNAL.into(), "next"), position(var("step").into(), "next")]);
        self.insert.push(Triple::new(var("step"), rcn::PLACE, var("place")).in_graph(&self.layout.ledger));
        vec![
            claim.has(rcn::STATE, var("state")),
            claim.has(rcn::SEALED, var("step")),
            claim.has(rcn::SEALED_AT, var("next")),
            claim.has(rcn::SEALED_FOR, var("place")),
        ]
    }

    /// Removes `what` of each subject that `subjects` binds its argument to.
    fn remove(&mut self, what: Clear, subjects: &dyn Fn(Variable) -> Vec<Pattern>) {
        let Layout { dataset, reifications, revisions, ledger, .. } = self.layout;
        let (graphs, property) = match what {
            Clear::Live | Clear::Listed => (vec![dataset, reifications], None),
            Clear::Status => (vec![revisions], Some(wsf::REVISION_STATUS)),
            Clear::Revision => (vec![revisions], None),
            Clear::Ledger => (vec![ledger], None),
            Clear::Property(property) => (vec![ledger], Some(property)),
        };
        for graph in graphs {
            let variables = ["S", "P", "O"].map(|place| var(format!("old{}{place}", self.delete.len())));
            let [subject, predicate, object] = &variables;
            let predicate = property.map_or_else(|| predicate.into(), Node::from);
            if self.pads_decimals && matches!(what, Clear::Live | Clear::Listed | Clear::Revision) {
                self.branches.push(fuseki::padded_decimals(subjects(subject.clone()), graph, variables.clone()));
            }
            self.branches.push([subjects(subject.clone()), vec![quad(graph, subject, &predicate, object)]].concat());
            self.delete.push(Triple::new(subject, predicate, object).in_graph(graph));
        }
    }

    fn remove_named(&mut self, removals: BTreeMap<Clear, Vec<NamedNode>>) {
        let ledger = &self.layout.ledger;
        for (what, subjects) in removals {
            self.remove(what, &|subject| match what {
                Clear::Listed => {
                    vec![Pattern::values(var("list"), &subjects), quad(ledger, var("list"), rcn::NODE, subject)]
                }
                _ => vec![Pattern::values(subject, &subjects)],
            });
        }
    }

    /// Puts `additions` in the template, each with a variable as its predicate, and gives the pattern that binds those.
    /// That has one solution, so each blank node is made once.
    fn carry(&mut self, additions: Vec<(Target, oxrdf::Triple)>) -> Pattern {
        let mut numbers = HashMap::new();
        let (mut variables, mut predicates) = (Vec::new(), Vec::new());
        for (target, oxrdf::Triple { subject, predicate, object }) in additions {
            let number = *numbers.entry(predicate).or_insert_with_key(|predicate| {
                predicates.push(Some(predicate.into()));
                variables.push(var(format!("p{}", variables.len())));
                variables.len() - 1
            });
            self.insert.push(Triple::new(subject, &variables[number], object).in_graph(target.graph(self.layout)));
        }
        Pattern::Values(variables, vec![predicates])
    }

    fn copy_staged(&mut self, claim: &Claim<'_>, delta: &Delta) {
        let staging = claim.staging();
        // Staging finds the nodes that are listed or that belong to a revision, and marks them like any other subject.
        let kinds = delta.removals.keys().flat_map(|&what| match what {
            Clear::Listed => [Clear::Live; 2],
            Clear::Revision => [Clear::Revision, Clear::Ledger],
            what => [what; 2],
        });
        for what in kinds.collect::<BTreeSet<_>>() {
            self.remove(what, &|subject| vec![staging.cleared(what, subject)]);
        }
        for target in Target::ALL {
            let columns = Columns(target.name());
            self.branches.push(staging.staged(target, columns));
            self.insert.push(columns.triple().in_graph(target.graph(self.layout)));
        }
        self.branches.push(vec![staging.staged_bookkeeping(LEDGER)]);
        self.insert.push(LEDGER.triple().in_graph(&self.layout.ledger));
    }
}
