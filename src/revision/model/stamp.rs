//! The order and the time of an event in a record's history.
//!
//! A history is ordered by instants that always increase, so one clock that is far ahead pushes all later instants into
//! the future. A later write then stores its own clock's time beside its instant, and callers are given that time.

use oxrdf::{NamedNode, NamedNodeRef, Term};

use super::time::Time;
use super::triple_set::TripleSet;
use super::vocab::rcn;

/// When something happened to a record.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stamp {
    /// Its place in the record's history.
    pub instant: Time,
    /// Its time. That is its instant, unless an earlier write was dated in the future.
    pub time: Time,
}

impl Stamp {
    pub fn at(instant: Time) -> Self {
        Self { instant, time: instant }
    }

    /// The stamp that follows `last`, for something that happens at `time`.
    pub fn after(last: Option<Self>, time: Time) -> Self {
        let instant = time.after(last.map(|last| last.instant));
        Self { instant, time: if instant.milliseconds() == time.milliseconds() { instant } else { time } }
    }

    pub fn read(ledger: &TripleSet, subject: &NamedNode) -> Option<Self> {
        let instant = ledger.time(subject, rcn::TIME)?;
        Some(Self { instant, time: ledger.time(subject, rcn::CLOCK_TIME).unwrap_or(instant) })
    }

    /// The stamp as predicates and objects of the ledger.
    pub fn properties(self) -> impl Iterator<Item = (NamedNodeRef<'static>, Term)> {
        let own = (self.time != self.instant).then_some((rcn::CLOCK_TIME, self.time));
        [(rcn::TIME, self.instant)].into_iter().chain(own).map(|(predicate, time)| (predicate, time.literal().into()))
    }
}
