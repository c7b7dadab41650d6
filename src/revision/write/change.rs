//! What a write is to do, as plain data.

use oxrdf::vocab::xsd;
use oxrdf::{NamedNode, NamedNodeRef, Term, Triple};

use crate::Result;
use crate::revision::layout::Layout;
use crate::revision::record::Record;
use crate::revision::strays::Strays;
use crate::revision::verbatim;
use crate::revision::vocab::rcn;
use crate::store::{Dialect, Store};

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
    /// The predicate under which the subject is staged.
    pub fn order(self) -> NamedNodeRef<'static> {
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
    pub(super) additions: Vec<(Target, Triple)>,
    pub(super) orders: Vec<(NamedNodeRef<'static>, NamedNode)>,
    /// Each head that was read, with the write that had made it.
    pub(super) premises: Vec<(NamedNode, NamedNode)>,
    pub(super) strays: Strays,
    /// How many live triples go.
    pub(super) live_removals: usize,
    /// Whether a decimal may go that Recension did not write.
    clears_loaded_decimals: bool,
}

impl Change {
    pub fn add(&mut self, target: Target, triples: impl IntoIterator<Item = Triple>) {
        self.additions.extend(triples.into_iter().map(|triple| (target, triple)));
    }

    /// Lets the change take effect only while `head` is the one that `last_writes` made, or is absent.
    pub fn rely_on(&mut self, head: &NamedNode, last_writes: &[NamedNode]) {
        let writes = if last_writes.is_empty() { &[rcn::NO_WRITE.into_owned()] } else { last_writes };
        self.premises.extend(writes.iter().map(|write| (head.clone(), write.clone())));
    }

    pub fn clear(&mut self, what: Clear, subject: NamedNode) {
        self.clears_loaded_decimals |= matches!(what, Clear::Revision);
        self.orders.push((what.order(), subject));
    }

    /// Removes the live `record`: its subject, the nodes that the ledger has under `list`, and its strays.
    pub fn clear_live(&mut self, record: &Record, list: NamedNode, strays: Strays) {
        for subject in record.named_statements().chain([&record.iri]) {
            self.clear(Clear::Live, subject.clone());
        }
        self.orders.push((rcn::CLEARS_LISTED, list));
        self.strays = self.strays.max(strays);
        self.live_removals += record.triples().count();
    }

    /// Notes that the live triples that go were not put there by a commit.
    pub fn note_loaded(&mut self, record: &Record) {
        let is_decimal = |triple: &Triple| matches!(&triple.object, Term::Literal(it) if it.datatype() == xsd::DECIMAL);
        self.clears_loaded_decimals |= record.triples().any(is_decimal);
    }

    /// Whether the commit has to delete each spelling of a decimal, as it has on Fuseki.
    pub(super) async fn pads_decimals(&self, store: &dyn Store) -> Result<bool> {
        let may_be_fuseki = matches!(store.dialect(), Dialect::Fuseki | Dialect::Generic);
        Ok(self.clears_loaded_decimals && may_be_fuseki && !verbatim::is_virtuoso(store).await?)
    }

    /// Wraps the literals that `store` cannot take as they are.
    pub(super) async fn fit_to(&mut self, store: &dyn Store) -> Result<()> {
        let objects = self.additions.iter_mut().map(|(_, triple)| &mut triple.object);
        let unfit: Vec<_> = objects.filter_map(|object| Some((verbatim::wrapped(object)?, object))).collect();
        if !unfit.is_empty() && verbatim::is_virtuoso(store).await? {
            unfit.into_iter().for_each(|(wrapped, object)| *object = wrapped);
        }
        Ok(())
    }

    /// About how many triples the commit touches.
    pub(super) fn size(&self) -> usize {
        self.additions.len() + self.orders.len() + self.live_removals
    }
}
