//! Chooses the time of a write, given that any writer's clock may be wrong.

use super::state::State;
use super::summary::HistorySummary;
use crate::Result;
use crate::revision::model::{Stamp, Time};
use crate::revision::storage::Connection;

/// The milliseconds by which two correct clocks may differ.
pub const MAX_CLOCK_SKEW: f64 = 1000.0;

/// The clocks that date one write.
pub struct Clocks {
    writer: Time,
    /// What the store's clock says, once it has been asked.
    store: Option<Option<Time>>,
}

impl Clocks {
    pub fn new(writer: Time) -> Self {
        Self { writer, store: None }
    }

    /// The time of the write, for one record.
    ///
    /// If the writer's clock is behind the record's last write, one of the two is wrong. The last write is wrong if the
    /// store's clock is behind it too, or if the writer's clock agrees with the write before it. Otherwise the time of
    /// the last write is reused, because a write that is dated too early would hide later ones from a read as of a
    /// time.
    pub async fn date(&mut self, connection: &Connection<'_>, state: &State, summary: &HistorySummary) -> Result<Time> {
        let Some(Stamp { time: last, .. }) = summary.last_stamp(state) else { return Ok(self.writer) };
        let is_ahead_of = |time: Time| last.milliseconds() - time.milliseconds() > MAX_CLOCK_SKEW;
        let previous = state.head.as_ref().and_then(|head| head.previous_time);
        let was_ahead = is_ahead_of(self.writer)
            && (previous.is_some_and(|previous| previous.milliseconds() <= self.writer.milliseconds())
                || self.of_store(connection).await?.is_some_and(is_ahead_of));
        Ok(if was_ahead { self.writer } else { self.writer.max(last) })
    }

    async fn of_store(&mut self, connection: &Connection<'_>) -> Result<Option<Time>> {
        if self.store.is_none() {
            self.store = Some(connection.store_time().await?);
        }
        Ok(self.store.flatten())
    }
}
