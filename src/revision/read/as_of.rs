//! Reads a record as it was at a given time.

use oxrdf::NamedNode;

use super::clocks::MAX_CLOCK_SKEW;
use super::state::{self, State};
use super::timeline::Timeline;
use super::{history, log};
use crate::revision::model::{Event, LiveRecord, LogEntry, Time};
use crate::revision::storage::Connection;
use crate::{Error, Result};

/// The record `iri` at the end of the millisecond `time`, if it was live then.
pub async fn read(connection: &Connection<'_>, iri: &NamedNode, time: Time) -> Result<Option<LiveRecord>> {
    let asked_at = connection.clock.now();
    if time.milliseconds() + MAX_CLOCK_SKEW >= asked_at
        && let Some(state) = state::read_settled(connection, iri).await?
        && is_current(connection, &state, time.milliseconds(), asked_at).await?
    {
        return Ok(state.into_live());
    }
    let then = Timeline::new(connection, iri).until(time.next_millisecond());
    if let Some(entry) = then.first().await? {
        return live_after(connection, iri, entry).await;
    }
    // Content that was loaded before the record's history began counts as having always been there. The state is read
    // before the log, so that a write in between cannot be mistaken for such content.
    let state = state::read_settled(connection, iri).await?;
    if Timeline::new(connection, iri).first().await?.is_none() {
        return Ok(state.and_then(State::into_live));
    }
    let Some(found) = log::list(connection, iri, &[log::action_in(&[Event::Found])], None, None).await?.pop() else {
        return Ok(None);
    };
    let earlier = Timeline::new(connection, iri).before(found.instant);
    if earlier.first().await?.is_some() { Ok(None) } else { live_after(connection, iri, found).await }
}

/// Whether `state`, which was read at `asked_at`, is also the state at `time`, which is about then or later.
///
/// The log cannot answer that. It lacks direct edits, and a write that it dates in the future has already happened.
async fn is_current(connection: &Connection<'_>, state: &State, time: f64, asked_at: f64) -> Result<bool> {
    let Some(last) = state.head.as_ref().map(|head| head.stamp.time.milliseconds()) else { return Ok(true) };
    if last <= time {
        // A read as of the exact time of a write gives that write, and not a direct edit that came after it.
        return Ok(last < time || time >= asked_at.floor());
    }
    // If the time is well after this clock's, it may be this clock that is wrong.
    let now = if time < asked_at + MAX_CLOCK_SKEW {
        Some(connection.clock.now())
    } else {
        connection.store_time().await?.map(Time::milliseconds)
    };
    Ok(now.is_some_and(|now| last > now))
}

/// The record as the log's `entry` left it.
async fn live_after(connection: &Connection<'_>, iri: &NamedNode, entry: LogEntry) -> Result<Option<LiveRecord>> {
    let Some(content) = entry.content() else { return Ok(None) };
    let snapshot = history::snapshots(connection, &[content]).await?.remove(content);
    let snapshot =
        snapshot.ok_or_else(|| not_found(iri, "was published at that time, but that content is not kept"))?;
    let triples = snapshot.record.triples().cloned().collect();
    Ok(Some(LiveRecord { iri: iri.clone(), triples, version: entry.version }))
}

pub fn not_found(iri: &NamedNode, why: &str) -> Error {
    Error::not_found(format!("{iri} {why}")).with_osf_code("WS-CRUD-READ-300")
}
