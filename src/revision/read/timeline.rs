//! The changes to what was live: those in the publication log, and before them the history that OSF wrote.

use oxrdf::NamedNode;

use super::paging::{self, Cursor, Item};
use super::{history, log};
use crate::Result;
use crate::revision::model::{Event, Layout, LogEntry, Revision, Time, digest, rcn};
use crate::revision::storage::{Connection, quad};
use crate::sparql::{Pattern, var};

/// Walks back through the changes to one live record.
pub struct Timeline<'a> {
    connection: &'a Connection<'a>,
    record: &'a NamedNode,
    /// Only what is dated before this counts.
    until: Option<Time>,
    /// Only what comes before this place is still to be given.
    before: Option<Cursor>,
    /// Whether the log has run out, and OSF's revisions have begun.
    is_past_log: bool,
}

impl<'a> Timeline<'a> {
    pub fn new(connection: &'a Connection<'a>, record: &'a NamedNode) -> Self {
        Self { connection, record, until: None, before: None, is_past_log: false }
    }

    /// Leaves out the changes that are dated `time` or later.
    pub fn until(self, time: Time) -> Self {
        Self { until: Some(time), ..self }
    }

    /// Leaves out the changes from `instant` on, by their order in the history.
    pub fn before(self, instant: Time) -> Self {
        Self { before: Some(Cursor::at(instant)), ..self }
    }

    /// The newest change.
    pub async fn first(mut self) -> Result<Option<LogEntry>> {
        Ok(self.next(1).await?.pop())
    }

    /// Up to `limit` more changes, newest first. There are none only at the end.
    pub async fn next(&mut self, limit: usize) -> Result<Vec<LogEntry>> {
        if !self.is_past_log {
            let conditions = [self.within_range("entry"), vec![log::action_in(&Event::LIVE_CHANGES)]].concat();
            let entries =
                log::list(self.connection, self.record, &conditions, Some(limit), self.before.clone()).await?;
            if let Some(oldest) = entries.last() {
                // The cursor has no IRI, so that it also skips the revision that shares this entry's instant. No other
                // entry has that instant.
                self.before = Some(Cursor::at(oldest.instant));
                return Ok(entries);
            }
            self.is_past_log = true;
        }
        let revisions = self.osf_publications(limit).await?;
        if let Some(oldest) = revisions.last() {
            self.before = Some(oldest.cursor());
        }
        Ok(revisions.into_iter().map(as_publication).collect())
    }

    fn within_range(&self, item: &str) -> Vec<Pattern> {
        self.until.map(|time| paging::dated_before(&self.connection.layout, item, time)).unwrap_or_default()
    }

    /// The revisions that are older than the log, and that OSF published or archived.
    async fn osf_publications(&self, limit: usize) -> Result<Vec<Revision>> {
        let conditions = is_publication(&self.connection.layout, &[Event::Published, Event::Labelled]);
        let conditions = [self.within_range("revision"), conditions].concat();
        history::list_from(self.connection, Some(self.record), &conditions, Some(limit), self.before.clone()).await
    }
}

/// The revisions of all records that were live although the log does not say so, newest first.
pub async fn unlogged_publications(connection: &Connection<'_>) -> Result<Vec<Revision>> {
    let logged = [Event::Published, Event::Labelled, Event::Created, Event::Overwritten, Event::Found];
    history::list_from(connection, None, &is_publication(&connection.layout, &logged), None, None).await
}

/// Matches a `?revision` that is published or archived, and that no log entry with one of `events` names.
fn is_publication(layout: &Layout, events: &[Event]) -> Vec<Pattern> {
    let is_logged = vec![
        quad(&layout.ledger, var("entry"), rcn::SNAPSHOT, var("revision")),
        quad(&layout.ledger, var("entry"), rcn::ACTION, var("action")),
        log::action_in(events),
    ];
    [history::is_draft(layout), is_logged].map(Pattern::not_exists).into()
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
