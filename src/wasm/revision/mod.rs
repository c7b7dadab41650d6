//! The operations of `openDataset`.

mod index;

use std::collections::HashMap;

use js_sys::{Array, Date};
use oxrdf::{NamedNode, Triple};
use serde::Deserialize;
use wasm_bindgen::prelude::*;

use super::convert::{from_js, object};
use super::diff::diff_to_js;
use super::quads::{quads_to_js, read_rdf};
use super::store::StoreHandle;
use super::task::{Host, Task};
use crate::rdf::{QuadSet, Terms};
use crate::revision::{
    Before, Blame, Dataset, DeleteOptions, Draft, Form, IfVersion, ListedRecord, Listing, LogEntry, Page, Revision,
    Status, Time, UNKNOWN_PERFORMER, UpdateOptions, Written,
};
use crate::store::{BoxFuture, Clock};
use crate::{ErrorCode, Result};

/// One call, as `js/revision/call.ts` sends it.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Call {
    operation: Operation,
    dataset: String,
    max_records: usize,
    /// The time by the `clock` that was given to `openDataset`, if any.
    now: Option<f64>,
    #[serde(default)]
    iri: String,
    #[serde(default)]
    other_iri: String,
    performer: Option<String>,
    status: Option<String>,
    revision: Option<bool>,
    reason: Option<String>,
    version: Option<String>,
    versions: Option<Vec<(String, String)>>,
    limit: Option<u32>,
    before_item: Option<String>,
    before_time: Option<f64>,
    #[serde(default)]
    as_revision: bool,
    as_of: Option<f64>,
    #[serde(default)]
    hard: bool,
    after: Option<String>,
    #[serde(default)]
    include_deleted: bool,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "camelCase")]
enum Operation {
    Create,
    Read,
    Update,
    List,
    ReadRevision,
    Diff,
    SetStatus,
    Delete,
    DeleteRevision,
    DeleteRevisions,
    Revision,
    Pending,
    Blame,
    Log,
    Records,
    RecordsIn,
}

/// Checks the IRI that `openDataset` was given.
#[wasm_bindgen(js_name = checkDataset)]
pub fn check_dataset(iri: JsValue) -> Result<()> {
    Dataset::check_iri(&from_js::<String>(iri, "the dataset's IRI")?)
}

/// Starts one operation on a dataset. `document` is what a write brings.
#[wasm_bindgen(js_name = callDataset)]
pub fn call_dataset(store: &StoreHandle, call: JsValue, document: JsValue) -> Result<Task> {
    let call: Call = from_js(call, "the arguments")?;
    let store = store.clone();
    Ok(Task::new(|host| async move {
        let store = store.connect(&host);
        let clock = CallersClock { host, now: call.now };
        let dataset = Dataset::open(&*store, &clock, &call.dataset)?.with_max_records(call.max_records);
        call.run(&dataset.with_reason(call.reason.as_deref()), &document).await
    }))
}

impl Call {
    async fn run(&self, dataset: &Dataset<'_>, document: &JsValue) -> Result<JsValue> {
        Ok(match self.operation {
            Operation::Create => {
                let (terms, quads) = read_document(document, "WS-CRUD-CREATE-301")?;
                array(dataset.create(&terms, &quads, self.performer()).await?, written_to_js)
            }
            Operation::Read => {
                let live = match self.as_of {
                    Some(time) => dataset.read_as_of(&self.iri, Time::from_milliseconds(time)).await?,
                    None => dataset.read(&self.iri).await?,
                };
                description_to_js(&live.iri, &live.triples, Some(&live.version))?
            }
            Operation::Update => {
                let (terms, quads) = read_document(document, "WS-CRUD-UPDATE-307")?;
                array(dataset.update(&terms, &quads, self.performer(), self.update_options()?).await?, written_to_js)
            }
            Operation::List => array(dataset.revisions(&self.iri, self.page()).await?, revision_to_js),
            Operation::ReadRevision => {
                let form = if self.as_revision { Form::Revision } else { Form::Record };
                let description = dataset.read_revision(&self.iri, form).await?;
                description_to_js(&description.iri, &description.triples, None)?
            }
            Operation::Diff => diff_to_js(&dataset.diff(&self.iri, &self.other_iri).await?)?,
            Operation::SetStatus => {
                let status = self.status("WS-REVISION-UPDATE-303")?;
                written_to_js(dataset.set_status(&self.iri, status, self.performer(), self.if_version()).await?)
            }
            Operation::Delete => {
                let options = DeleteOptions { hard: self.hard, if_version: self.if_version() };
                written_to_js(dataset.delete(&self.iri, self.performer(), options).await?)
            }
            Operation::DeleteRevision => {
                dataset.delete_revision(&self.iri, self.performer.as_deref()).await?;
                JsValue::UNDEFINED
            }
            Operation::DeleteRevisions => {
                dataset.delete_revisions(&self.iri, self.performer.as_deref()).await?;
                JsValue::UNDEFINED
            }
            Operation::Revision => revision_to_js(dataset.revision(&self.iri).await?),
            Operation::Pending => array(dataset.pending(self.page()).await?, draft_to_js),
            Operation::Blame => blame_to_js(&dataset.blame(&self.iri).await?)?,
            Operation::Log => array(dataset.log(&self.iri, self.page()).await?, |entry| log_entry_to_js(&entry)),
            Operation::Records => array(dataset.list(self.listing()).await?, listed_to_js),
            Operation::RecordsIn => {
                let (terms, quads) = read_document(document, "WS-CRUD-UPDATE-307")?;
                let records = dataset.records_in(&terms, &quads)?;
                records
                    .iter()
                    .map(|it| description_to_js(&it.iri, &it.triples, None))
                    .collect::<Result<Array>>()?
                    .into()
            }
        })
    }

    fn performer(&self) -> &str {
        self.performer.as_deref().unwrap_or_default()
    }

    fn listing(&self) -> Listing {
        Listing { limit: self.page().limit, after: self.after.clone(), include_deleted: self.include_deleted }
    }

    fn status(&self, osf_code_if_unknown: &'static str) -> Result<Status> {
        let status: Result<_> = self.status.as_deref().map_or(Ok(Status::Published), str::parse);
        status.map_err(|error| error.with_osf_code(osf_code_if_unknown))
    }

    fn if_version(&self) -> IfVersion {
        match (&self.version, &self.versions) {
            (Some(version), _) => IfVersion::One(version.clone()),
            (None, Some(versions)) => IfVersion::Each(HashMap::from_iter(versions.iter().cloned())),
            (None, None) => IfVersion::Any,
        }
    }

    fn update_options(&self) -> Result<UpdateOptions> {
        Ok(UpdateOptions {
            status: self.status("WS-CRUD-UPDATE-312")?,
            without_revision: self.revision == Some(false),
            if_version: self.if_version(),
            reason: None,
        })
    }

    fn page(&self) -> Page {
        let before_time = self.before_time.map(|time| Before::Time(Time::from_milliseconds(time)));
        let before = self.before_item.clone().map(Before::Item).or(before_time);
        Page { limit: self.limit.map(|limit| limit as usize), before }
    }
}

/// The host's clock, unless the caller gave `openDataset` one of its own.
struct CallersClock {
    host: Host,
    now: Option<f64>,
}

impl Clock for CallersClock {
    fn now(&self) -> f64 {
        self.now.unwrap_or_else(|| self.host.now())
    }

    fn sleep(&self, milliseconds: u32) -> BoxFuture<'_, ()> {
        self.host.sleep(milliseconds)
    }
}

fn read_document(document: &JsValue, osf_code_if_malformed: &'static str) -> Result<(Terms, QuadSet)> {
    let mut terms = Terms::new();
    match read_rdf(&mut terms, document) {
        Ok(document) => Ok((terms, document.quads)),
        Err(error) if error.code() == ErrorCode::Syntax => Err(error.with_osf_code(osf_code_if_malformed)),
        Err(error) => Err(error),
    }
}

fn array<T>(items: Vec<T>, to_js: fn(T) -> JsValue) -> JsValue {
    items.into_iter().map(to_js).collect::<Array>().into()
}

fn written_to_js(written: Written) -> JsValue {
    object(&[
        ("iri", written.iri.as_str().into()),
        ("version", written.version.into()),
        ("revision", written.revision.map(NamedNode::into_string).into()),
    ])
}

fn date(time: Time) -> JsValue {
    Date::new(&time.milliseconds().into()).into()
}

fn revision_fields(revision: Revision) -> Vec<(&'static str, JsValue)> {
    vec![
        ("iri", revision.iri.as_str().into()),
        ("record", revision.record.as_str().into()),
        ("time", date(revision.time)),
        ("performer", revision.performer.as_str().into()),
        ("status", revision.status.as_str().into()),
        ("reason", revision.reason.into()),
        ("rejected", revision.is_rejected.then_some(true).into()),
    ]
}

fn revision_to_js(revision: Revision) -> JsValue {
    object(&revision_fields(revision))
}

fn draft_to_js(draft: Draft) -> JsValue {
    let mut fields = revision_fields(draft.revision);
    fields.extend([
        ("baseVersion", draft.base_version.into()),
        ("currentVersion", draft.version.into()),
        ("stale", draft.is_stale.into()),
    ]);
    object(&fields)
}

fn log_entry_to_js(entry: &LogEntry) -> JsValue {
    object(&[
        ("iri", entry.iri.as_str().into()),
        ("action", entry.event.as_str().into()),
        ("time", date(entry.time)),
        ("performer", entry.performer.as_str().into()),
        ("version", entry.version.as_str().into()),
        ("revision", entry.revision().map(NamedNode::as_str).into()),
        ("status", entry.status.map(Status::as_str).into()),
        ("reason", entry.reason.as_deref().into()),
    ])
}

/// The quads, and the origin of each in the same order.
fn blame_to_js(blames: &[Blame]) -> Result<JsValue> {
    let origins = blames.iter().map(|blame| match &blame.origin {
        None => object(&[("performer", UNKNOWN_PERFORMER.as_str().into())]),
        Some(origin) => object(&[
            ("performer", origin.performer.as_str().into()),
            ("time", date(origin.time)),
            ("revision", origin.publication.revision().map(NamedNode::as_str).into()),
            ("reason", origin.reason.as_deref().into()),
            ("publishedBy", origin.publication.performer.as_str().into()),
            ("publishedAt", date(origin.publication.time)),
        ]),
    });
    let quads = triples_to_js(blames.iter().map(|blame| &blame.triple))?;
    Ok(object(&[("quads", quads), ("origins", origins.collect::<Array>().into())]))
}

fn listed_to_js(record: ListedRecord) -> JsValue {
    object(&[("iri", record.iri.as_str().into()), ("deleted", record.is_deleted.into())])
}

fn description_to_js(iri: &NamedNode, triples: &[Triple], version: Option<&str>) -> Result<JsValue> {
    let quads = triples_to_js(triples)?;
    Ok(object(&[("iri", iri.as_str().into()), ("quads", quads), ("version", version.into())]))
}

fn triples_to_js<'a>(triples: impl IntoIterator<Item = &'a Triple>) -> Result<JsValue> {
    let mut terms = Terms::new();
    let quads: Vec<_> = triples.into_iter().map(|triple| terms.intern_triple(triple)).collect();
    quads_to_js(&terms, quads)
}
