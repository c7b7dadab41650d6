//! The triples that a write removes and adds, as plain data.

use std::collections::BTreeMap;

use oxrdf::{NamedNode, NamedNodeRef, Triple};

use crate::revision::model::{Layout, Record, rcn};
use crate::revision::read::UntrackedDepth;
use crate::revision::storage::quirks::fuseki;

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
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Clear {
    /// All in the live graphs.
    Live,
    /// All that the live graphs have of each node which the subject lists in the ledger.
    Listed,
    /// The status, in the revisions graph.
    Status,
    /// All in the revisions graph, with those of the nodes that belong to it.
    Revision,
    /// All in the ledger.
    Ledger,
    /// Those in the ledger with this property.
    Property(NamedNodeRef<'static>),
}

impl Clear {
    /// The predicate that lists the subject in the write's control graph.
    pub fn predicate(self) -> NamedNode {
        match self {
            Self::Live => rcn::CLEARS_LIVE.into(),
            Self::Listed => rcn::CLEARS_LISTED.into(),
            Self::Status => rcn::CLEARS_STATUS.into(),
            Self::Revision => rcn::CLEARS_REVISION.into(),
            Self::Ledger => rcn::CLEARS_LEDGER.into(),
            Self::Property(property) => NamedNode::new_unchecked(format!("{}Cleared", property.as_str())),
        }
    }
}

/// Removals, and then additions. A blank node is new to the store, and is the same node in every graph.
#[derive(Debug, Default)]
pub struct Delta {
    pub additions: Vec<(Target, Triple)>,
    pub removals: BTreeMap<Clear, Vec<NamedNode>>,
    pub untracked: UntrackedDepth,
    /// Whether the loose nodes are removed from the live graphs.
    pub clears_loose: bool,
    /// How many live triples are removed.
    pub live_removals: usize,
    /// Whether a decimal that Recension did not write may be removed, which needs a workaround on Fuseki.
    pub clears_loaded_decimals: bool,
}

impl Delta {
    pub fn add(&mut self, target: Target, triples: impl IntoIterator<Item = Triple>) {
        self.additions.extend(triples.into_iter().map(|triple| (target, triple)));
    }

    pub fn is_empty(&self) -> bool {
        self.additions.is_empty() && self.removals.is_empty()
    }

    pub fn clear(&mut self, what: Clear, subject: NamedNode) {
        self.clears_loaded_decimals |= matches!(what, Clear::Revision);
        self.removals.entry(what).or_default().push(subject);
    }

    /// Removes the live `record`: its subject, the nodes that the ledger has under `list`, and its untracked nodes.
    pub fn clear_live(&mut self, record: &Record, list: NamedNode, untracked: UntrackedDepth) {
        for subject in record.named_statements().chain([&record.iri]) {
            self.clear(Clear::Live, subject.clone());
        }
        self.clear(Clear::Listed, list);
        self.untracked = self.untracked.max(untracked);
        self.live_removals += record.triples().count();
    }

    pub fn clear_loose(&mut self, named: Vec<NamedNode>, depth: UntrackedDepth) {
        self.removals.entry(Clear::Live).or_default().extend(named);
        self.removals.entry(Clear::Listed).or_default();
        self.untracked = self.untracked.max(depth);
        (self.clears_loose, self.clears_loaded_decimals) = (true, true);
    }

    /// Notes any decimal in `record`, which is being removed and was not written by a commit.
    pub fn note_loaded_decimals(&mut self, record: &Record) {
        self.clears_loaded_decimals |= record.triples().any(|triple| fuseki::is_decimal(&triple.object));
    }

    /// About how many triples it removes. A subject has six or so.
    pub fn removed(&self) -> usize {
        6 * self.removals.values().map(Vec::len).sum::<usize>() + self.live_removals
    }

    /// About how many triples the commit touches.
    pub fn size(&self) -> usize {
        self.additions.len() + self.removed()
    }
}
