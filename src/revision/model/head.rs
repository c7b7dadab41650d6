//! A record's head: the ledger's entry that holds its version and points at its live snapshot.

use oxrdf::{Literal, NamedNode, Term, Triple};

use super::layout::Layout;
use super::numbering::Numbering;
use super::stamp::Stamp;
use super::time::Time;
use super::triple_set::TripleSet;
use super::vocab::rcn;

/// Every write to a record replaces its head, so that no operation has to look through the history.
#[derive(Clone, Debug)]
pub struct Head {
    pub version: String,
    /// The last stamp in the record's history.
    pub stamp: Stamp,
    /// The time of the head before this one, which helps to tell whose clock is wrong.
    pub previous_time: Option<Time>,
    /// The snapshot that is live.
    pub content: Option<NamedNode>,
    /// The published revision. It is the same as `content`, unless that has not become a revision yet.
    pub published: Option<NamedNode>,
    /// The step that made this head.
    pub last_write: NamedNode,
    /// The revision in that write's result, so that a repeat of the request gets the same result.
    pub last_revision: Option<NamedNode>,
    pub numbering: Numbering,
}

impl Head {
    pub fn read(layout: &Layout, ledger: &TripleSet, record: &NamedNode) -> Option<Self> {
        let head = layout.head(record);
        Some(Self {
            version: ledger.text(&head, rcn::VERSION)?,
            stamp: Stamp::read(ledger, &head)?,
            previous_time: ledger.time(&head, rcn::PREVIOUS_TIME),
            content: ledger.iri(&head, rcn::CONTENT),
            published: ledger.iri(&head, rcn::PUBLISHED_REVISION),
            last_write: ledger.iri(&head, rcn::LAST_WRITE)?,
            last_revision: ledger.iri(&head, rcn::LAST_REVISION),
            numbering: Numbering::read(ledger, &head),
        })
    }

    pub fn into_triples(self, layout: &Layout, record: &NamedNode) -> impl Iterator<Item = Triple> {
        let head = layout.head(record);
        let properties = [
            (rcn::VERSION, Some(Term::from(Literal::from(self.version)))),
            (rcn::PREVIOUS_TIME, self.previous_time.map(|time| time.literal().into())),
            (rcn::CONTENT, self.content.map(Term::from)),
            (rcn::PUBLISHED_REVISION, self.published.map(Term::from)),
            (rcn::LAST_WRITE, Some(self.last_write.into())),
            (rcn::LAST_REVISION, self.last_revision.map(Term::from)),
        ];
        let properties = properties.into_iter().filter_map(|(predicate, object)| Some((predicate, object?)));
        let numbers = self.numbering.triples(&head);
        properties
            .chain(self.stamp.properties())
            .map(move |(predicate, object)| Triple::new(head.clone(), predicate, object))
            .chain(numbers)
    }
}
