//! OSF's operations on records and their revisions. Each gives its failures OSF's error codes.

use std::collections::HashSet;

use oxrdf::NamedNode;

use super::handle::Dataset;
use crate::diff::{Diff, Options, diff_triples};
use crate::rdf::{Prefixes, QuadSet, Terms};
use crate::revision::index::{self, SearchIndex};
use crate::revision::intent::{Intent, Request};
use crate::revision::model::{LiveRecord, LogEntry, Record, Revision, Status, Time, document, osf, parse_iri, rcn};
use crate::revision::options::{DeleteOptions, Description, Form, IfVersion, UpdateOptions};
use crate::revision::plan::{Action, Written};
use crate::revision::read::{
    Blame, Draft, ListedRecord, Listing, Page, State, as_of, blame, history, listing, log, pending, state,
};
use crate::{Error, ErrorCode, Result};

impl Dataset<'_> {
    /// Writes the first version of each record in `quads`. It makes no revision.
    pub async fn create(&self, terms: &Terms, quads: &QuadSet, performer: &str) -> Result<Vec<Written>> {
        self.create_with_prefixes(terms, quads, Prefixes::new(), performer).await
    }

    /// Like [`create`](Self::create), and the dataset keeps those of `prefixes` whose names are new to it.
    pub async fn create_with_prefixes(
        &self,
        terms: &Terms,
        quads: &QuadSet,
        prefixes: Prefixes,
        performer: &str,
    ) -> Result<Vec<Written>> {
        let records = self.records(terms, quads, "WS-CRUD-CREATE-200")?;
        let request = self.request(Intent::Records { action: Action::Create, records, prefixes }, performer)?;
        Ok(self.run(&request).await.map_err(store_failure("WS-CRUD-CREATE-302"))?.written)
    }

    /// The live record `iri`.
    pub async fn read(&self, iri: &str) -> Result<LiveRecord> {
        let iri = self.record_argument(iri, "WS-CRUD-READ-200")?;
        let state = state::read_settled(&self.connection, &iri).await.map_err(store_failure("WS-CRUD-READ-302"))?;
        state.and_then(State::into_live).ok_or_else(|| {
            let message = format!("{} has no published record {iri}", self.connection.layout.dataset);
            Error::not_found(message).with_osf_code("WS-CRUD-READ-300")
        })
    }

    /// The record `iri` as readers got it at the end of the millisecond `time`, with the version that it had then.
    pub async fn read_as_of(&self, iri: &str, time: Time) -> Result<LiveRecord> {
        let iri = self.record_argument(iri, "WS-CRUD-READ-200")?;
        let record = as_of::read(&self.connection, &iri, time).await.map_err(store_failure("WS-CRUD-READ-302"))?;
        record.ok_or_else(|| as_of::not_found(&iri, "was not published at that time"))
    }

    /// The dataset's records, in the order of their IRIs.
    pub async fn list(&self, listing: Listing) -> Result<Vec<ListedRecord>> {
        listing::list(&self.connection, listing).await.map_err(store_failure("WS-CRUD-READ-302"))
    }

    /// Replaces each record in `quads` whole, or saves a draft of it.
    pub async fn update(
        &self,
        terms: &Terms,
        quads: &QuadSet,
        performer: &str,
        options: UpdateOptions,
    ) -> Result<Vec<Written>> {
        let UpdateOptions { status, without_revision, if_version, reason } = options;
        let action = match (without_revision, status) {
            (false, _) => Action::Revise { status },
            (true, Status::Published) => Action::Overwrite { keeps_replaced: false },
            (true, _) => return Err(Error::invalid("a draft is a revision, so it cannot be saved without one")),
        };
        let records = self.records(terms, quads, "WS-CRUD-UPDATE-200")?;
        let dataset = self.with_reason(reason.as_deref().or(self.reason));
        dataset.write(action, records, performer, if_version).await.map_err(store_failure("WS-CRUD-UPDATE-301"))
    }

    /// The revisions of the record `iri`, newest first.
    pub async fn revisions(&self, iri: &str, page: Page) -> Result<Vec<Revision>> {
        let record = self.record_argument(iri, "WS-REVISION-LISTER-201")?;
        history::list(&self.connection, Some(&record), &[], page).await.map_err(store_failure("WS-REVISION-LISTER-304"))
    }

    /// The entry of the revision `iri` in its record's history.
    pub async fn revision(&self, iri: &str) -> Result<Revision> {
        let iri = argument(iri, "the revision", "WS-REVISION-READ-201")?;
        history::entry(&self.connection, &iri).await.map_err(store_failure("WS-REVISION-READ-303"))
    }

    /// What the revision `iri` holds.
    pub async fn read_revision(&self, iri: &str, form: Form) -> Result<Description> {
        let iri = argument(iri, "the revision", "WS-REVISION-READ-201")?;
        let (revision, snapshot) =
            history::read(&self.connection, &iri).await.map_err(store_failure("WS-REVISION-READ-303"))?;
        Ok(match form {
            Form::Record => Description { iri: revision.record, triples: snapshot.record.triples().cloned().collect() },
            Form::Revision => {
                let record = if revision.is_from_osf { snapshot.record.clone() } else { osf::revision_copy(&snapshot) };
                let mut triples = osf::revision_triples(&self.connection.layout, &snapshot, record);
                triples.push(osf::status_triple(&iri, revision.status));
                Description { iri, triples }
            }
        })
    }

    /// What changed from one revision of a record to another.
    pub async fn diff(&self, before: &str, after: &str) -> Result<Diff> {
        let read = async |iri, missing, unreadable| {
            let iri = argument(iri, "each revision", missing)?;
            self.read_revision(iri.as_str(), Form::Record).await.map_err(|error| error.with_osf_code(unreadable))
        };
        let before = read(before, "WS-REVISION-DIFF-201", "WS-REVISION-DIFF-303").await?;
        let after = read(after, "WS-REVISION-DIFF-202", "WS-REVISION-DIFF-304").await?;
        if before.iri != after.iri {
            let message = format!("the revisions are of different records, {} and {}", before.iri, after.iri);
            return Err(Error::invalid(message).with_osf_code("WS-REVISION-DIFF-305"));
        }
        Ok(diff_triples(&before.triples, &after.triples, &Options::default()))
    }

    /// Sets the status of the revision `iri`. `Published` makes it the live record: that is approving, reverting and
    /// restoring. Any other status, given to the published revision, withdraws the record.
    pub async fn set_status(
        &self,
        iri: &str,
        status: Status,
        performer: &str,
        if_version: IfVersion,
    ) -> Result<Written> {
        let iri = argument(iri, "the revision", "WS-REVISION-UPDATE-201")?;
        let (_, snapshot) =
            history::read(&self.connection, &iri).await.map_err(store_failure("WS-REVISION-UPDATE-306"))?;
        let record = snapshot.record.clone();
        let action = Action::SetStatus { revision: Box::new(snapshot), status };
        self.write_one(action, record, performer, if_version).await.map_err(store_failure("WS-REVISION-UPDATE-305"))
    }

    /// Removes the live record `iri`, if there is one. Publishing the revision that this gives restores it.
    pub async fn delete(&self, iri: &str, performer: &str, options: DeleteOptions) -> Result<Written> {
        let record = self.record_argument(iri, "WS-CRUD-DELETE-200")?;
        let action = if options.hard { Action::Erase } else { Action::Withdraw };
        let written = self.write_to(&record, action, Some(performer), options.if_version).await;
        written.map_err(store_failure("WS-CRUD-DELETE-300"))
    }

    /// Removes the revision `iri`, if there is one. The published revision is refused.
    pub async fn delete_revision(&self, iri: &str, performer: Option<&str>) -> Result<()> {
        let iri = argument(iri, "the revision", "WS-REVISION-DELETE-201")?;
        let request =
            self.request(Intent::DeleteRevision(iri), performer.unwrap_or(rcn::UNKNOWN_PERFORMER.as_str()))?;
        self.run(&request).await.map(drop).map_err(store_failure("WS-REVISION-DELETE-305"))
    }

    /// Removes all revisions of the record `iri`. The live record and its version stay as they are.
    pub async fn delete_revisions(&self, iri: &str, performer: Option<&str>) -> Result<()> {
        let record = self.record_argument(iri, "WS-REVISION-DELETE-201")?;
        let written = self.write_to(&record, Action::DeleteRevisions, performer, IfVersion::Any).await;
        written.map(drop).map_err(store_failure("WS-REVISION-DELETE-305"))
    }

    /// The publication log of the record `iri`, newest first.
    pub async fn log(&self, iri: &str, page: Page) -> Result<Vec<LogEntry>> {
        let record = self.record_argument(iri, "WS-REVISION-LISTER-201")?;
        let (conditions, before) = log::older_than(&self.connection, &record, page.before).await?;
        let entries = log::list(&self.connection, &record, &conditions, page.limit, before).await;
        entries.map_err(store_failure("WS-REVISION-LISTER-304"))
    }

    /// The drafts of all records, newest first.
    pub async fn pending(&self, page: Page) -> Result<Vec<Draft>> {
        pending::drafts(&self.connection, page).await.map_err(store_failure("WS-REVISION-LISTER-304"))
    }

    /// Each triple of the live record `iri`, with its origin: the oldest published state since which it has always been
    /// there. Drafts, times of withdrawal and content that is no longer kept are skipped.
    pub async fn blame(&self, iri: &str) -> Result<Vec<Blame>> {
        blame::trace(&self.connection, self.read(iri).await?).await
    }

    /// Puts those of `records` that are live into `index`, and removes the others. It should follow each write that
    /// publishes.
    pub async fn reindex(&self, index: &dyn SearchIndex, records: &[&str]) -> Result<()> {
        index::synchronise(&self.connection, index, state::read(&self.connection, &self.distinct(records)?).await?)
            .await
    }

    /// Removes those of `records` that are not live from `index`. It should follow each write that may withdraw.
    pub async fn unindex(&self, index: &dyn SearchIndex, records: &[&str]) -> Result<()> {
        let mut states = state::read(&self.connection, &self.distinct(records)?).await?;
        states.retain(|state| !state.is_live());
        index::synchronise(&self.connection, index, states).await
    }

    /// OSF's create in `searchindex` mode: indexes what the store holds of the records that `quads` name. If one of
    /// them is not live, the call fails, and only removes from the index those that are not.
    pub async fn create_in_index(
        &self,
        index: &dyn SearchIndex,
        terms: &Terms,
        quads: &QuadSet,
    ) -> Result<Vec<Written>> {
        let named: Vec<_> = self.records(terms, quads, "WS-CRUD-CREATE-200")?.into_iter().map(|it| it.iri).collect();
        let states = state::read(&self.connection, &named).await.map_err(store_failure("WS-CRUD-CREATE-311"))?;
        let (live, not_live): (Vec<_>, Vec<_>) = states.into_iter().partition(State::is_live);
        if let Some(first) = not_live.first() {
            let refusal = self.refusal_to_index(first.iri()).await?;
            index::synchronise(&self.connection, index, not_live).await?;
            return Err(refusal.with_osf_code("WS-CRUD-CREATE-313"));
        }
        let unchanged =
            |state: &State| Written { iri: state.iri().clone(), version: state.version.clone(), revision: None };
        let written = live.iter().map(unchanged).collect();
        index::synchronise(&self.connection, index, live).await?;
        Ok(written)
    }

    async fn refusal_to_index(&self, record: &NamedNode) -> Result<Error> {
        let newest = self.revisions(record.as_str(), Page { limit: Some(1), before: None }).await?;
        Ok(if newest.is_empty() {
            Error::not_found(format!("{} has no record {record} to index", self.connection.layout.dataset))
        } else {
            Error::not_published(format!("{record} cannot be indexed until one of its revisions is published"))
        })
    }

    /// The records that a write of `quads` would write. It asks nothing of the store.
    pub fn records_in(&self, terms: &Terms, quads: &QuadSet) -> Result<Vec<Description>> {
        let records = document::records(&self.connection.layout, terms, quads, self.max_records)?;
        Ok(records.into_iter().map(Description::of).collect())
    }

    fn records(&self, terms: &Terms, quads: &QuadSet, osf_code_if_empty: &'static str) -> Result<Vec<Record>> {
        if quads.is_empty() {
            return Err(Error::invalid("the document holds no record").with_osf_code(osf_code_if_empty));
        }
        document::records(&self.connection.layout, terms, quads, self.max_records)
    }

    async fn write(
        &self,
        action: Action,
        records: Vec<Record>,
        performer: &str,
        if_version: IfVersion,
    ) -> Result<Vec<Written>> {
        let versions = if_version.by_record(&records)?;
        let request = self.request(Intent::Records { action, records, prefixes: Prefixes::new() }, performer)?;
        Ok(self.run(&Request { versions, ..request }).await?.written)
    }

    /// A write that names a record and brings no content.
    async fn write_to(
        &self,
        record: &NamedNode,
        action: Action,
        performer: Option<&str>,
        if_version: IfVersion,
    ) -> Result<Written> {
        let performer = performer.unwrap_or(rcn::UNKNOWN_PERFORMER.as_str());
        self.write_one(action, Record::absent(record), performer, if_version).await
    }

    async fn write_one(
        &self,
        action: Action,
        record: Record,
        performer: &str,
        if_version: IfVersion,
    ) -> Result<Written> {
        let mut written = self.write(action, vec![record], performer, if_version).await?;
        written.pop().ok_or_else(|| Error::internal("a write to one record told of none"))
    }

    fn record_argument(&self, iri: &str, osf_code_if_empty: &'static str) -> Result<NamedNode> {
        self.connection
            .layout
            .tolerance
            .record(iri, "the record")
            .or_else(|_| argument(iri, "the record", osf_code_if_empty))
    }

    fn distinct(&self, records: &[&str]) -> Result<Vec<NamedNode>> {
        let (mut seen, tolerance) = (HashSet::new(), self.connection.layout.tolerance);
        records.iter().filter(|iri| seen.insert(**iri)).map(|iri| tolerance.record(iri, "each record")).collect()
    }
}

/// Parses an IRI argument. OSF has a code for one that is missing, but none for one that is malformed.
fn argument(iri: &str, what: &str, osf_code_if_empty: &'static str) -> Result<NamedNode> {
    parse_iri(iri, what).map_err(|error| if iri.is_empty() { error.with_osf_code(osf_code_if_empty) } else { error })
}

/// Gives `osf_code` to a failure of the store.
fn store_failure(osf_code: &'static str) -> impl Fn(Error) -> Error {
    move |error| match error.code() {
        ErrorCode::Endpoint | ErrorCode::Timeout => error.with_osf_code(osf_code),
        _ => error,
    }
}
