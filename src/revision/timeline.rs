//! What was live when: the decisive entries of the publication log, and before those, the history that OSF wrote.

use oxrdf::NamedNode;

use super::dataset::{Dataset, LiveRecord, argument, store_failure};
use super::dating::{SKEW, store_time};
use super::history::{self, Revision};
use super::layout::digest;
use super::log::{self, Event, LogEntry};
use super::paging::{Cursor, Item, dated_before};
use super::query::quad;
use super::state::State;
use super::time::Time;
use super::vocab::rcn;
use crate::sparql::{Pattern, var};
use crate::{Error, Result};

impl Dataset<'_> {
    /// The record `iri` as readers got it at the end of the millisecond `time`, with the version that it had then.
    pub async fn read_as_of(&self, iri: &str, time: Time) -> Result<LiveRecord> {
        let iri = argument(iri, "the record", "WS-CRUD-READ-200")?;
        let record = self.live_at(&iri, time).await.map_err(store_failure("WS-CRUD-READ-302"))?;
        record.ok_or_else(|| absent(&iri, "was not published at that time"))
    }

    async fn live_at(&self, iri: &NamedNode, time: Time) -> Result<Option<LiveRecord>> {
        let asked_at = self.clock.now();
        if time.milliseconds() + SKEW >= asked_at
            && let Some(state) = self.settled_state(iri).await?
            && self.is_present(&state, time.milliseconds(), asked_at).await?
        {
            return Ok(state.into_live());
        }
        let then = Timeline { until: Some(time.next_millisecond()), ..Timeline::new(self, iri) };
        if let Some(entry) = then.first().await? {
            return self.live_after(iri, entry).await;
        }
        // What was there before a record's history began counts as having always been there. The state is read first, so
        // that the log shows any write that the state does.
        let state = self.settled_state(iri).await?;
        if Timeline::new(self, iri).first().await?.is_none() {
            return Ok(state.and_then(State::into_live));
        }
        let Some(found) = log::list(self, iri, &[Event::filter(&[Event::Found])], None, None).await?.pop() else {
            return Ok(None);
        };
        let earlier = Timeline { before: Some(Cursor::at(found.instant)), ..Timeline::new(self, iri) };
        if earlier.first().await?.is_some() { Ok(None) } else { self.live_after(iri, found).await }
    }

    /// Whether `state`, which was asked for at `asked_at`, is also the state at `time`, which is about then or later.
    ///
    /// The log cannot tell that: it lacks edits by other means, and a write that it dates in the future has happened.
    async fn is_present(&self, state: &State, time: f64, asked_at: f64) -> Result<bool> {
        let Some(last) = state.head.as_ref().map(|head| head.stamp.time.milliseconds()) else { return Ok(true) };
        if last <= time {
            // The time of a write gives that write, and not an edit that came after it.
            return Ok(last < time || time >= asked_at.floor());
        }
        // If the time is well after this clock's, it may be this clock that is wrong.
        let now = if time < asked_at + SKEW {
            Some(self.clock.now())
        } else {
            store_time(self).await?.map(Time::milliseconds)
        };
        Ok(now.is_some_and(|now| last > now))
    }

    async fn live_after(&self, iri: &NamedNode, entry: LogEntry) -> Result<Option<LiveRecord>> {
        let Some(content) = entry.content() else { return Ok(None) };
        let snapshot = history::snapshots(self, &[content]).await?.remove(content);
        let snapshot =
            snapshot.ok_or_else(|| absent(iri, "was published at that time, but that content is not kept"))?;
        let triples = snapshot.record.triples().cloned().collect();
        Ok(Some(LiveRecord { iri: iri.clone(), triples, version: entry.version }))
    }
}

fn absent(iri: &NamedNode, why: &str) -> Error {
    Error::not_found(format!("{iri} {why}")).with_osf_code("WS-CRUD-READ-300")
}

/// Walks back through the changes to one live record.
pub struct Timeline<'a> {
    dataset: &'a Dataset<'a>,
    record: &'a NamedNode,
    /// Only what is dated before this counts.
    until: Option<Time>,
    /// Only what comes before this place is still to be given.
    before: Option<Cursor>,
    /// Whether the log has run out, and OSF's revisions have begun.
    is_past_log: bool,
}

impl<'a> Timeline<'a> {
    pub fn new(dataset: &'a Dataset<'a>, record: &'a NamedNode) -> Self {
        Self { dataset, record, until: None, before: None, is_past_log: false }
    }

    /// The newest change.
    pub async fn first(mut self) -> Result<Option<LogEntry>> {
        Ok(self.next(1).await?.pop())
    }

    /// Up to `limit` more changes, newest first. There are none only at the end.
    pub async fn next(&mut self, limit: usize) -> Result<Vec<LogEntry>> {
        if !self.is_past_log {
            let conditions = [self.is_in_time("entry"), vec![Event::filter(&Event::DECISIVE)]].concat();
            let entries = log::list(self.dataset, self.record, &conditions, Some(limit), self.before.clone()).await?;
            if let Some(oldest) = entries.last() {
                // No two entries have the same instant, but an entry has that of its revision.
                self.before = Some(Cursor::at(oldest.instant));
                return Ok(entries);
            }
            self.is_past_log = true;
        }
        let revisions = self.foreign(limit).await?;
        if let Some(oldest) = revisions.last() {
            self.before = Some(oldest.cursor());
        }
        Ok(revisions.into_iter().map(as_publication).collect())
    }

    fn is_in_time(&self, item: &str) -> Vec<Pattern> {
        self.until.map(|time| dated_before(&self.dataset.layout, item, time)).unwrap_or_default()
    }

    /// The revisions that are older than the log, and that OSF published or archived.
    async fn foreign(&self, limit: usize) -> Result<Vec<Revision>> {
        let layout = &self.dataset.layout;
        let got_its_status_later = vec![
            quad(&layout.ledger, var("entry"), rcn::SNAPSHOT, var("revision")),
            quad(&layout.ledger, var("entry"), rcn::ACTION, var("action")),
            Event::filter(&[Event::Published, Event::Labelled]),
        ];
        let conditions = [history::is_draft(layout), got_its_status_later].map(Pattern::not_exists);
        let conditions = [self.is_in_time("revision"), conditions.into()].concat();
        history::list_from(self.dataset, Some(self.record), &conditions, Some(limit), self.before.clone()).await
    }
}

/// OSF keeps no log, so a revision of its own counts as published by its author when it was saved.
fn as_publication(revision: Revision) -> LogEntry {
    LogEntry {
        event: Event::Published,
        time: revision.time,
        instant: revision.instant,
        performer: revision.performer,
        version: digest([revision.iri.as_str()]),
        status: None,
        reason: revision.reason,
        snapshot: Some(revision.iri.clone()),
        is_revision: true,
        iri: revision.iri,
    }
}
