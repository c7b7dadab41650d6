//! The operations on a dataset, as callers see them.

use std::collections::HashMap;

use oxrdf::{NamedNode, Triple};

use super::history::{self, Revision};
use super::layout::{Layout, parse_iri};
use super::lifecycle::{Action, Request};
use super::paging::Page;
use super::record::Record;
use super::state::{self, State};
use super::status::Status;
use super::witness::Witness;
use super::{document, osf, write};
use crate::diff::{Diff, Options, diff_triples};
use crate::rdf::{QuadSet, Terms};
use crate::store::{Clock, Store};
use crate::{Error, ErrorCode, Result};

/// How many records one write may have, unless [`Dataset::with_max_records`] says otherwise.
const MAX_RECORDS: usize = 50_000;

/// The records in one named graph of a store, and their history. It holds no state of its own.
pub struct Dataset<'a> {
    pub(super) store: &'a dyn Store,
    pub(super) clock: &'a dyn Clock,
    pub(super) layout: Layout,
    pub(super) max_records: usize,
    pub(super) reason: Option<&'a str>,
    /// Set while a write reads.
    pub(super) witness: Option<&'a Witness>,
}

/// What a write did to one record.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Written {
    /// The record.
    pub iri: NamedNode,
    /// Its version now.
    pub version: String,
    /// The revision that was made, or whose status was set.
    pub revision: Option<NamedNode>,
}

/// A record as readers get it.
#[derive(Clone, Debug)]
pub struct LiveRecord {
    /// The record.
    pub iri: NamedNode,
    /// Its triples, with those of its blank nodes and reified statements.
    pub triples: Vec<Triple>,
    /// Changes whenever the triples do, and never comes back.
    pub version: String,
}

/// The content of a revision.
#[derive(Clone, Debug)]
pub struct Description {
    /// The subject: the record or the revision, as the [`Form`] has it.
    pub iri: NamedNode,
    /// The triples.
    pub triples: Vec<Triple>,
}

/// How to read a revision.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Form {
    /// The record, exactly as it was saved.
    #[default]
    Record,
    /// As the revisions graph has it: under the revision's IRI, with OSF's metadata.
    Revision,
}

/// The versions that a write was based on. If a record has moved on, the write fails with `conflict`.
#[derive(Clone, Debug, Default)]
pub enum IfVersion {
    /// Whatever is there is replaced.
    #[default]
    Any,
    /// The version of the write's only record.
    One(String),
    /// Versions by record IRI.
    Each(HashMap<String, String>),
}

/// How to [`update`](Dataset::update). By default the update makes a revision and publishes it.
#[derive(Clone, Debug, Default)]
pub struct UpdateOptions {
    /// Any status but `Published` saves a draft, and leaves the live record alone.
    pub status: Status,
    /// Replaces the live record and adds nothing to its history.
    pub without_revision: bool,
    /// The versions that the update is based on.
    pub if_version: IfVersion,
    /// Why the update is made.
    pub reason: Option<String>,
}

impl<'a> Dataset<'a> {
    /// The dataset whose live records are in the graph `iri`. Opening it asks nothing of the store.
    pub fn open(store: &'a dyn Store, clock: &'a dyn Clock, iri: &str) -> Result<Self> {
        Ok(Self { store, clock, layout: Layout::new(iri)?, max_records: MAX_RECORDS, reason: None, witness: None })
    }

    /// The same dataset, where a write of more than `max_records` records fails with `limit`.
    #[must_use]
    pub fn with_max_records(self, max_records: usize) -> Self {
        Self { max_records, ..self }
    }

    /// The same dataset, where each write is logged with `reason`, unless it is an update that gives its own.
    #[must_use]
    pub fn with_reason(&self, reason: Option<&'a str>) -> Self {
        Self { reason, layout: self.layout.clone(), ..*self }
    }

    /// The same dataset, where only the answers count that `witness` admits.
    pub(super) fn witnessed(&self, witness: &'a Witness) -> Self {
        Self { witness: Some(witness), layout: self.layout.clone(), ..*self }
    }

    /// Checks that `iri` can name a dataset.
    pub fn check_iri(iri: &str) -> Result<()> {
        Layout::new(iri).map(drop)
    }

    /// Writes the first version of each record in `quads`. It makes no revision.
    pub async fn create(&self, terms: &Terms, quads: &QuadSet, performer: &str) -> Result<Vec<Written>> {
        let records = self.records(terms, quads, "WS-CRUD-CREATE-200")?;
        let written = self.write(Action::Create, records, performer, IfVersion::Any).await;
        written.map_err(store_failure("WS-CRUD-CREATE-302"))
    }

    /// The live record `iri`.
    pub async fn read(&self, iri: &str) -> Result<LiveRecord> {
        let iri = argument(iri, "the record", "WS-CRUD-READ-200")?;
        let state = self.settled_state(&iri).await.map_err(store_failure("WS-CRUD-READ-302"))?;
        state.and_then(State::into_live).ok_or_else(|| {
            let message = format!("{} has no published record {iri}", self.layout.dataset);
            Error::not_found(message).with_osf_code("WS-CRUD-READ-300")
        })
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
            (true, Status::Published) => Action::Overwrite,
            (true, _) => return Err(Error::invalid("a draft is a revision, so it cannot be saved without one")),
        };
        let records = self.records(terms, quads, "WS-CRUD-UPDATE-200")?;
        let dataset = self.with_reason(reason.as_deref().or(self.reason));
        dataset.write(action, records, performer, if_version).await.map_err(store_failure("WS-CRUD-UPDATE-301"))
    }

    /// The revisions of the record `iri`, newest first.
    pub async fn revisions(&self, iri: &str, page: Page) -> Result<Vec<Revision>> {
        let record = argument(iri, "the record", "WS-REVISION-LISTER-201")?;
        history::list(self, Some(&record), &[], page).await.map_err(store_failure("WS-REVISION-LISTER-304"))
    }

    /// The entry of the revision `iri`, which tells its record.
    pub async fn revision(&self, iri: &str) -> Result<Revision> {
        let iri = argument(iri, "the revision", "WS-REVISION-READ-201")?;
        history::entry(self, &iri).await.map_err(store_failure("WS-REVISION-READ-303"))
    }

    /// What the revision `iri` holds.
    pub async fn read_revision(&self, iri: &str, form: Form) -> Result<Description> {
        let iri = argument(iri, "the revision", "WS-REVISION-READ-201")?;
        let (revision, snapshot) = history::read(self, &iri).await.map_err(store_failure("WS-REVISION-READ-303"))?;
        Ok(match form {
            Form::Record => Description { iri: revision.record, triples: snapshot.record.triples().cloned().collect() },
            Form::Revision => {
                let record = if revision.is_foreign { snapshot.record.clone() } else { osf::own_copy(&snapshot) };
                let mut triples = osf::revision_triples(&self.layout, &snapshot, record);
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
        let (_, snapshot) = history::read(self, &iri).await.map_err(store_failure("WS-REVISION-UPDATE-306"))?;
        let record = snapshot.record.clone();
        let action = Action::SetStatus { revision: Box::new(snapshot), status };
        self.write_one(action, record, performer, if_version).await.map_err(store_failure("WS-REVISION-UPDATE-305"))
    }

    /// The records that a write of `quads` would write. It asks nothing of the store.
    pub fn records_in(&self, terms: &Terms, quads: &QuadSet) -> Result<Vec<Description>> {
        let describe = |record: Record| Description { triples: record.triples().cloned().collect(), iri: record.iri };
        Ok(document::records(&self.layout, terms, quads, self.max_records)?.into_iter().map(describe).collect())
    }

    pub(super) fn records(
        &self,
        terms: &Terms,
        quads: &QuadSet,
        osf_code_if_empty: &'static str,
    ) -> Result<Vec<Record>> {
        if quads.is_empty() {
            return Err(Error::invalid("the document holds no record").with_osf_code(osf_code_if_empty));
        }
        document::records(&self.layout, terms, quads, self.max_records)
    }

    async fn write(
        &self,
        action: Action,
        records: Vec<Record>,
        performer: &str,
        if_version: IfVersion,
    ) -> Result<Vec<Written>> {
        let performer = parse_iri(performer, "the performer")?;
        let versions = if_version.by_record(&records)?;
        let reason = self.reason.map(str::to_owned);
        write::run(self, &Request { action, records, performer, reason, versions }).await
    }

    pub(super) async fn write_one(
        &self,
        action: Action,
        record: Record,
        performer: &str,
        if_version: IfVersion,
    ) -> Result<Written> {
        let mut written = self.write(action, vec![record], performer, if_version).await?;
        written.pop().ok_or_else(|| Error::internal("a write to one record told of none"))
    }

    /// Some stores let a query see half of a commit. That looks like an edit by other means, but does not last.
    pub(super) async fn settled_state(&self, iri: &NamedNode) -> Result<Option<State>> {
        let read = async || Ok::<_, Error>(state::read(self, std::slice::from_ref(iri)).await?.pop());
        let mut state = read().await?;
        for _ in 0..state::REREADS {
            let Some(doubtful) = state.take_if(|state| !state.intact) else { break };
            state = read().await?;
            if state.as_ref().is_some_and(|again| again.version == doubtful.version) {
                break;
            }
        }
        Ok(state)
    }
}

impl IfVersion {
    fn by_record(self, records: &[Record]) -> Result<HashMap<NamedNode, String>> {
        match (self, records) {
            (Self::Any, _) => Ok(HashMap::new()),
            (Self::One(version), [record]) => Ok(HashMap::from([(record.iri.clone(), version)])),
            (Self::One(_), _) => Err(Error::invalid(
                "the document holds several records, so ifVersion must map each record's IRI to its version",
            )),
            (Self::Each(mut given), _) => {
                let named = records.iter().filter_map(|it| Some((it.iri.clone(), given.remove(it.iri.as_str())?)));
                let versions: HashMap<_, _> = named.collect();
                // A record without a version beside a version without a record is most likely a mistyped IRI.
                match given.keys().min() {
                    Some(other) if versions.len() < records.len() => Err(Error::invalid(format!(
                        "ifVersion names <{other}>, which is not among the records written"
                    ))),
                    _ => Ok(versions),
                }
            }
        }
    }
}

pub(super) fn argument(iri: &str, what: &str, osf_code_if_empty: &'static str) -> Result<NamedNode> {
    parse_iri(iri, what).map_err(|error| if iri.is_empty() { error.with_osf_code(osf_code_if_empty) } else { error })
}

/// Gives `osf_code` to a failure of the store.
pub(super) fn store_failure(osf_code: &'static str) -> impl Fn(Error) -> Error {
    move |error| match error.code() {
        ErrorCode::Endpoint | ErrorCode::Timeout => error.with_osf_code(osf_code),
        _ => error,
    }
}
