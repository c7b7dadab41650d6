//! Dates a write, given that any writer's clock may be wrong.
//!
//! A record's history is ordered by instants that always increase, so one clock that is far ahead carries all later
//! instants with it. A write then keeps its own clock's time beside its instant, and callers are given that.

use oxrdf::{NamedNode, NamedNodeRef, Term};
use oxsdatatypes::DateTime;

use super::dataset::Dataset;
use super::facts::Facts;
use super::history::Past;
use super::state::State;
use super::time::Time;
use super::vocab::rcn;
use crate::Result;
use crate::sparql::{Expression, Projection, Select, var};
use crate::store::Row;

/// The milliseconds by which two sound clocks may differ.
pub const SKEW: f64 = 1000.0;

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

    pub fn read(ledger: &Facts, subject: &NamedNode) -> Option<Self> {
        let instant = ledger.time(subject, rcn::TIME)?;
        Some(Self { instant, time: ledger.time(subject, rcn::CLOCK_TIME).unwrap_or(instant) })
    }

    /// Reads the columns `time` and `clockTime`.
    pub fn of_row(row: Row<'_>) -> Option<Self> {
        let instant = Time::parse(row.text("time")?)?;
        Some(Self { instant, time: row.text("clockTime").and_then(Time::parse).unwrap_or(instant) })
    }

    /// The stamp as predicates and objects of the ledger.
    pub fn facts(self) -> impl Iterator<Item = (NamedNodeRef<'static>, Term)> {
        let own = (self.time != self.instant).then_some((rcn::CLOCK_TIME, self.time));
        [(rcn::TIME, self.instant)].into_iter().chain(own).map(|(predicate, time)| (predicate, time.literal().into()))
    }
}

/// The last stamp in a record's history, if it has any.
pub fn last_stamp(state: &State, past: &Past) -> Option<Stamp> {
    let stamps = past.latest.map(Stamp::at).into_iter().chain(state.head.as_ref().map(|head| head.stamp));
    stamps.max_by_key(|stamp| stamp.instant)
}

/// The clocks that date one write.
pub struct Clocks {
    writer: Time,
    /// What the store's clock says, once it has been asked.
    store: Option<Option<Time>>,
}

impl Clocks {
    pub fn new(dataset: &Dataset<'_>) -> Self {
        Self { writer: Time::from_milliseconds(dataset.clock.now()), store: None }
    }

    /// The time of the write, for one record.
    ///
    /// If the writer's clock is before the record's last write, one of the two is wrong. The last write is, if it is in
    /// the store's future, or if the writer's clock agrees with the write before it. Otherwise its time is kept, since a
    /// write that was dated too early would hide all those since from a read as of a time.
    pub async fn date(&mut self, dataset: &Dataset<'_>, state: &State, past: &Past) -> Result<Time> {
        let Some(Stamp { time: last, .. }) = last_stamp(state, past) else { return Ok(self.writer) };
        let is_ahead_of = |time: Time| last.milliseconds() - time.milliseconds() > SKEW;
        let previous = state.head.as_ref().and_then(|head| head.previous_time);
        let was_ahead = is_ahead_of(self.writer)
            && (previous.is_some_and(|previous| previous.milliseconds() <= self.writer.milliseconds())
                || self.of_store(dataset).await?.is_some_and(is_ahead_of));
        Ok(if was_ahead { self.writer } else { self.writer.max(last) })
    }

    async fn of_store(&mut self, dataset: &Dataset<'_>) -> Result<Option<Time>> {
        if self.store.is_none() {
            self.store = Some(store_time(dataset).await?);
        }
        Ok(self.store.flatten())
    }
}

/// What the store's clock says, if that can be read.
pub async fn store_time(dataset: &Dataset<'_>) -> Result<Option<Time>> {
    let now = Projection::As(Expression::Call("NOW", Vec::new()), var("now"));
    let solutions = dataset.store.select(&Select::new([now], Vec::new()).to_string()).await?;
    Ok(solutions.iter().find_map(|row| unix_time(row.text("now")?)))
}

/// Virtuoso gives its local time with no zone. That is read as the latest instant that it could be.
fn unix_time(date_time: &str) -> Option<Time> {
    let epoch: DateTime = "1970-01-01T00:00:00Z".parse().ok()?;
    let latest = format!("{date_time}-12:00").parse::<DateTime>().or_else(|_| date_time.parse()).ok()?;
    Time::parse(&latest.checked_sub(epoch)?.as_seconds().to_string())
}
