//! What a write is to do, as plain data.

use oxrdf::vocab::xsd;
use oxrdf::{NamedNode, NamedNodeRef, Term, Triple};

use crate::revision::model::{Layout, Record, rcn};
use crate::revision::read::UntrackedDepth;

/// A graph that a write adds to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    Dataset,
    Reifications,
    Revisions,
    Ledger,
}

impl Target {
    pub const ALL: [Self; 4] = [Self::Dataset, Self::Reifications, Self::Revisions, Self::Ledger];

    pub fn name(self) -> &'static str {
        match self {
            Self::Dataset => "dataset",
            Self::Reifications => "reifications",
            Self::Revisions => "revisions",
            Self::Ledger => "ledger",
        }
    }

    pub fn graph(self, layout: &Layout) -> &NamedNode {
        match self {
            Self::Dataset => &layout.dataset,
            Self::Reifications => &layout.reifications,
            Self::Revisions => &layout.revisions,
            Self::Ledger => &layout.ledger,
        }
    }
}

/// Which triples of a subject a write removes.
#[derive(Clone, Copy, Debug)]
pub enum Clear {
    /// All in the live graphs.
    Live,
    /// The status, in the revisions graph.
    Status,
    /// All in the revisions graph, with those of the nodes that belong to it.
    Revision,
    /// All in the ledger.
    Ledger,
}

impl Clear {
    /// The predicate that lists the subject in the write's control graph.
    pub fn predicate(self) -> NamedNodeRef<'static> {
        match self {
            Self::Live => rcn::CLEARS_LIVE,
            Self::Status => rcn::CLEARS_STATUS,
            Self::Revision => rcn::CLEARS_REVISION,
            Self::Ledger => rcn::CLEARS_LEDGER,
        }
    }
}

/// Removals, and then additions. A blank node is new to the store, and is the same node in every graph.
#[derive(Debug, Default)]
pub struct Change {
    pub additions: Vec<(Target, Triple)>,
    pub removals: Vec<(NamedNodeRef<'static>, NamedNode)>,
    /// Each head that was read, with the write that had made it. The commit is refused if one has been replaced.
    pub preconditions: Vec<(NamedNode, NamedNode)>,
    pub untracked: UntrackedDepth,
    /// How many live triples are removed.
    pub live_removals: usize,
    /// Whether a decimal that Recension did not write may be removed, which needs a workaround on Fuseki.
    pub clears_loaded_decimals: bool,
}

impl Change {
    pub fn add(&mut self, target: Target, triples: impl IntoIterator<Item = Triple>) {
        self.additions.extend(triples.into_iter().map(|triple| (target, triple)));
    }

    /// Lets the change take effect only while `head` is the one that `last_writes` made, or is absent.
    pub fn require_head(&mut self, head: &NamedNode, last_writes: &[NamedNode]) {
        let writes = if last_writes.is_empty() { &[rcn::NO_WRITE.into_owned()] } else { last_writes };
        self.preconditions.extend(writes.iter().map(|write| (head.clone(), write.clone())));
    }

    pub fn clear(&mut self, what: Clear, subject: NamedNode) {
        self.clears_loaded_decimals |= matches!(what, Clear::Revision);
        self.removals.push((what.predicate(), subject));
    }

    /// Removes the live `record`: its subject, the nodes that the ledger has under `list`, and its untracked nodes.
    pub fn clear_live(&mut self, record: &Record, list: NamedNode, untracked: UntrackedDepth) {
        for subject in record.named_statements().chain([&record.iri]) {
            self.clear(Clear::Live, subject.clone());
        }
        self.removals.push((rcn::CLEARS_LISTED, list));
        self.untracked = self.untracked.max(untracked);
        self.live_removals += record.triples().count();
    }

    /// Notes any decimal in `record`, which is being removed and was not written by a commit.
    pub fn note_loaded_decimals(&mut self, record: &Record) {
        let is_decimal = |triple: &Triple| matches!(&triple.object, Term::Literal(it) if it.datatype() == xsd::DECIMAL);
        self.clears_loaded_decimals |= record.triples().any(is_decimal);
    }

    /// About how many triples the commit touches.
    pub fn size(&self) -> usize {
        self.additions.len() + self.removals.len() + self.live_removals
    }
}
