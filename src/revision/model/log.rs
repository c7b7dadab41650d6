//! The entries of the publication log: who published, reverted or withdrew what, and when.

use oxrdf::{Literal, NamedNode, Term, Triple};

use super::layout::Layout;
use super::stamp::Stamp;
use super::status::Status;
use super::time::Time;
use super::vocab::rcn;

/// What happened to a record.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Event {
    /// It was created.
    Created,
    /// A new or an approved revision went live, or one that restores the record.
    Published,
    /// An archived revision went live in place of a newer one.
    Reverted,
    /// It was updated without a revision.
    Overwritten,
    /// Content that was loaded or edited directly in the store was found to be live.
    Found,
    /// It was deleted, or its published revision got another status.
    Withdrawn,
    /// It was deleted with all its history.
    Erased,
    /// A draft was saved, or a revision that is not live got another status.
    Labelled,
    /// One of its revisions was deleted, or all of them.
    Pruned,
}

impl Event {
    /// The events that change what is live.
    pub(crate) const LIVE_CHANGES: [Self; 7] =
        [Self::Created, Self::Published, Self::Reverted, Self::Overwritten, Self::Found, Self::Withdrawn, Self::Erased];

    /// The event's name, such as `reverted`.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Created => "created",
            Self::Published => "published",
            Self::Reverted => "reverted",
            Self::Overwritten => "overwritten",
            Self::Found => "found",
            Self::Withdrawn => "withdrawn",
            Self::Erased => "erased",
            Self::Labelled => "labelled",
            Self::Pruned => "pruned",
        }
    }

    pub(crate) fn iri(self) -> NamedNode {
        NamedNode::new_unchecked(format!("{}{}", rcn::NAMESPACE, self.as_str()))
    }

    pub(crate) fn from_iri(iri: &str) -> Option<Self> {
        let name = iri.strip_prefix(rcn::NAMESPACE)?;
        Self::LIVE_CHANGES.into_iter().chain([Self::Labelled, Self::Pruned]).find(|event| event.as_str() == name)
    }
}

/// One entry of a record's publication log.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LogEntry {
    /// The entry's own IRI.
    pub iri: NamedNode,
    /// What happened.
    pub event: Event,
    /// When.
    pub time: Time,
    /// Who did it.
    pub performer: NamedNode,
    /// The record's version afterwards.
    pub version: String,
    /// The status that the revision got, if it was labelled or withdrawn.
    pub status: Option<Status>,
    /// Why it was done.
    pub reason: Option<String>,
    /// Its place in the log.
    pub(crate) instant: Time,
    pub(crate) snapshot: Option<NamedNode>,
    pub(crate) is_revision: bool,
}

impl LogEntry {
    /// The revision concerned, which may have been deleted since. Content that has no revision gives none.
    pub fn revision(&self) -> Option<&NamedNode> {
        self.snapshot.as_ref().filter(|_| self.is_revision)
    }

    /// The snapshot that is live after this entry, whose event must be one of [`Event::LIVE_CHANGES`].
    pub(crate) fn content(&self) -> Option<&NamedNode> {
        self.snapshot.as_ref().filter(|_| self.event != Event::Withdrawn)
    }

    /// The entry as triples of the ledger. An erasure must leave no trace of the record's IRI, so it names the head.
    pub(crate) fn into_triples(self, layout: &Layout, record: &NamedNode) -> impl Iterator<Item = Triple> {
        let record = if self.event == Event::Erased { layout.head(record) } else { record.clone() };
        let properties = [
            (rcn::ACTION, Some(Term::from(self.event.iri()))),
            (rcn::RECORD, Some(record.into())),
            (rcn::PERFORMER, Some(self.performer.into())),
            (rcn::VERSION, Some(Literal::from(self.version).into())),
            (rcn::SNAPSHOT, self.snapshot.map(Term::from)),
            (rcn::STATUS, self.status.map(|status| status.iri().into())),
            (rcn::REASON, self.reason.map(|reason| Literal::from(reason).into())),
        ];
        let properties = properties.into_iter().filter_map(|(predicate, object)| Some((predicate, object?)));
        let stamp = Stamp { instant: self.instant, time: self.time };
        properties
            .chain(stamp.properties())
            .map(move |(predicate, object)| Triple::new(self.iri.clone(), predicate, object))
    }
}
