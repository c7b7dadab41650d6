//! The numbers of a record's revisions and log entries, by which a page of a long history is found without a sort.
//!
//! Each of the two lists is numbered in the order of its instants. A number is an IRI, the head's and `/n`, so that one
//! look-up finds its item. The head has the number that each list gives next.

use oxrdf::{NamedNode, NamedNodeRef, Triple};

use super::layout::child_iri;
use super::triple_set::TripleSet;
use super::vocab::rcn;

/// Lower numbers are counted but not stored, since so short a history is quickly sorted.
pub const FIRST_NUMBER: u64 = 16;

/// What a head gives next unless it says otherwise, so that a mere create stores no number.
const START: u64 = 2;

/// More numbers than a page looks up.
const GAP: u64 = 10_000;

/// The counter of one list.
#[derive(Clone, Copy, Debug)]
pub struct Counter {
    property: NamedNodeRef<'static>,
    next: u64,
}

impl Counter {
    /// Gives `item` the next number. `head` is that of its record.
    pub fn number(&mut self, head: &dyn Fn() -> NamedNode, item: &NamedNode) -> Option<Triple> {
        let triple = (self.next >= FIRST_NUMBER).then(|| self.triple(&head(), item));
        self.next = self.next.saturating_add(1);
        triple
    }

    /// Leaves a gap, for items that may have been added without a number. A page that reaches it finds too few.
    pub fn skip(&mut self) {
        if self.next > FIRST_NUMBER {
            self.next = self.next.saturating_add(GAP);
        }
    }

    fn triple(self, head: &NamedNode, subject: &NamedNode) -> Triple {
        Triple::new(subject.clone(), self.property, child_iri(head, &self.next.to_string()))
    }
}

/// The counters in a head.
#[derive(Clone, Copy, Debug)]
pub struct Numbering {
    pub revisions: Counter,
    pub entries: Counter,
}

impl Numbering {
    /// The counters of a record that has no head yet.
    pub fn new() -> Self {
        Self::with(&|_| 1)
    }

    pub fn read(ledger: &TripleSet, head: &NamedNode) -> Self {
        let stored = |property| ledger.iri(head, property)?.as_str().rsplit('/').next()?.parse().ok();
        Self::with(&|property| stored(property).unwrap_or(START))
    }

    fn with(next: &dyn Fn(NamedNodeRef<'static>) -> u64) -> Self {
        let counter = |property| Counter { property, next: next(property) };
        Self { revisions: counter(rcn::REVISION_NUMBER), entries: counter(rcn::ENTRY_NUMBER) }
    }

    pub fn triples(self, head: &NamedNode) -> Vec<Triple> {
        [self.revisions, self.entries].iter().filter(|it| it.next > START).map(|it| it.triple(head, head)).collect()
    }
}
