//! Removes revisions and log entries from a record's history.

use std::collections::HashSet;

use oxrdf::vocab::rdf;
use oxrdf::{NamedNode, NamedOrBlankNode, Triple};

use super::delta::{Clear, Delta, Target};
use crate::revision::model::{TripleSet, as_iri, is_typed_statement};

/// The part of a record's history that a write removes.
#[derive(Default)]
pub struct Deletion {
    pub revisions: Vec<NamedNode>,
    /// The statements that OSF wrote about those revisions.
    pub statements: TripleSet,
    pub log_entries: Vec<NamedNode>,
}

impl Deletion {
    pub fn is_empty(&self) -> bool {
        self.revisions.is_empty() && self.log_entries.is_empty()
    }

    pub fn includes(&self, revision: &NamedNode) -> bool {
        self.revisions.contains(revision)
    }

    /// Adds the removal to `delta`. The ledger keeps the snapshot `live`, which is then content without a revision.
    pub fn remove(&self, delta: &mut Delta, live: Option<&NamedNode>) {
        for revision in &self.revisions {
            delta.clear(Clear::Revision, revision.clone());
        }
        for subject in self.revisions.iter().filter(|&it| Some(it) != live).chain(&self.log_entries) {
            delta.clear(Clear::Ledger, subject.clone());
        }
        // OSF shares a statement between the revisions that use its IRI, so it is kept while any of them remains.
        let gone: HashSet<_> = self.revisions.iter().collect();
        let is_link = |triple: &Triple| triple.predicate == rdf::SUBJECT;
        let stays = |triple: &&Triple| !(is_link(triple) && as_iri(&triple.object).is_some_and(|it| gone.contains(it)));
        for statement in self.statements.subjects().iter().filter(|it| is_typed_statement(&self.statements, it)) {
            let NamedOrBlankNode::NamedNode(iri) = statement else { continue };
            let rest: Vec<_> = self.statements.about(statement).iter().filter(stays).cloned().collect();
            delta.clear(Clear::Revision, iri.clone());
            if rest.iter().any(is_link) {
                delta.add(Target::Revisions, rest);
            }
        }
    }
}
