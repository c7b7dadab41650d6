//! The ledger's entry for a record: where its history stands.

use oxrdf::{Literal, NamedNode, Term, Triple};

use super::dating::Stamp;
use super::facts::Facts;
use super::layout::Layout;
use super::time::Time;
use super::vocab::rcn;

/// Every write to a record replaces its head, so that no operation has to look through the history.
#[derive(Clone, Debug)]
pub struct Head {
    pub version: String,
    /// The last stamp in the record's history.
    pub stamp: Stamp,
    /// The time of the head before this one.
    pub previous_time: Option<Time>,
    /// The snapshot that is live.
    pub content: Option<NamedNode>,
    /// The revision that is published: the content, once that is in the history.
    pub published: Option<NamedNode>,
    /// The write that made this head.
    pub last_write: NamedNode,
    /// The revision that this write told its caller of.
    pub last_revision: Option<NamedNode>,
}

impl Head {
    pub fn read(layout: &Layout, ledger: &Facts, record: &NamedNode) -> Option<Self> {
        let head = layout.head(record);
        Some(Self {
            version: ledger.text(&head, rcn::VERSION)?,
            stamp: Stamp::read(ledger, &head)?,
            previous_time: ledger.time(&head, rcn::PREVIOUS_TIME),
            content: ledger.iri(&head, rcn::CONTENT),
            published: ledger.iri(&head, rcn::PUBLISHED_REVISION),
            last_write: ledger.iri(&head, rcn::LAST_WRITE)?,
            last_revision: ledger.iri(&head, rcn::LAST_REVISION),
        })
    }

    pub fn into_triples(self, layout: &Layout, record: &NamedNode) -> impl Iterator<Item = Triple> {
        let head = layout.head(record);
        let facts = [
            (rcn::VERSION, Some(Term::from(Literal::from(self.version)))),
            (rcn::PREVIOUS_TIME, self.previous_time.map(|time| time.literal().into())),
            (rcn::CONTENT, self.content.map(Term::from)),
            (rcn::PUBLISHED_REVISION, self.published.map(Term::from)),
            (rcn::LAST_WRITE, Some(self.last_write.into())),
            (rcn::LAST_REVISION, self.last_revision.map(Term::from)),
        ];
        let facts = facts.into_iter().filter_map(|(predicate, object)| Some((predicate, object?)));
        facts.chain(self.stamp.facts()).map(move |(predicate, object)| Triple::new(head.clone(), predicate, object))
    }
}
