//! What was live when: the decisive entries of the publication log, and before those, the history that OSF wrote.

use oxrdf::NamedNode;

use super::dataset::{Dataset, LiveRecord, argument, store_failure};
use super::history::{self, Revision};
use super::layout::digest;
use super::log::{self, Event, LogEntry};
use super::paging::{Before, Cursor, Page};
use super::query::quad;
use super::time::Time;
use super::vocab::rcn;
use crate::sparql::{Pattern, var};
use crate::{Error, Result};

impl Dataset<'_> {
    /// The record `iri` as readers got it at the end of the millisecond `time`, with the version that it had then.
    pub async fn read_as_of(&self, iri: &str, time: Time) -> Result<LiveRecord> {
        let iri = argument(iri, "the record", "WS-CRUD-READ-200")?;
        let absent = |why| Error::not_found(format!("{iri} {why}")).with_osf_code("WS-CRUD-READ-300");
        let read = async {
            let entry = Timeline::new(self, &iri, Some(time.next_millisecond())).next(1).await?.pop();
            let published = entry.and_then(|entry| Some((entry.content()?.clone(), entry.version)));
            let (content, version) = published.ok_or_else(|| absent("was not published at that time"))?;
            let snapshot = history::snapshots(self, &[&content]).await?.remove(&content);
            let snapshot =
                snapshot.ok_or_else(|| absent("was published at that time, but that content is not kept"))?;
            Ok(LiveRecord { iri: iri.clone(), triples: snapshot.record.triples().cloned().collect(), version })
        };
        read.await.map_err(store_failure("WS-CRUD-READ-302"))
    }
}

/// Walks back through the changes to one live record.
pub struct Timeline<'a> {
    dataset: &'a Dataset<'a>,
    record: &'a NamedNode,
    /// Only what happened before this is still to come. No two changes to a record have the same time.
    before: Option<Time>,
    /// The last of OSF's revisions that was given.
    last_foreign: Option<NamedNode>,
}

impl<'a> Timeline<'a> {
    pub fn new(dataset: &'a Dataset<'a>, record: &'a NamedNode, before: Option<Time>) -> Self {
        Self { dataset, record, before, last_foreign: None }
    }

    /// Up to `limit` more changes, newest first. There are none only at the end.
    pub async fn next(&mut self, limit: usize) -> Result<Vec<LogEntry>> {
        if self.last_foreign.is_none() {
            let decisive = [Event::filter(&Event::DECISIVE)];
            let entries =
                log::list(self.dataset, self.record, &decisive, Some(limit), self.before.map(Cursor::at)).await?;
            if let Some(oldest) = entries.last() {
                self.before = Some(oldest.time);
                return Ok(entries);
            }
        }
        let revisions = self.foreign(limit).await?;
        if let Some(oldest) = revisions.last() {
            self.last_foreign = Some(oldest.iri.clone());
        }
        Ok(revisions.into_iter().map(as_publication).collect())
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
        let last = self.last_foreign.as_ref().map(|iri| Before::Item(iri.as_str().to_owned()));
        let page = Page { limit: Some(limit), before: last.or(self.before.map(Before::Time)) };
        history::list(self.dataset, Some(self.record), &conditions, page).await
    }
}

/// OSF keeps no log, so a revision of its own counts as published by its author when it was saved.
fn as_publication(revision: Revision) -> LogEntry {
    LogEntry {
        event: Event::Published,
        time: revision.time,
        performer: revision.performer,
        version: digest([revision.iri.as_str()]),
        status: None,
        reason: revision.reason,
        snapshot: Some(revision.iri.clone()),
        is_revision: true,
        iri: revision.iri,
    }
}
