//! The operations of `openDataset`.

mod hooks;
mod index;
mod results;

use std::collections::HashMap;

use js_sys::Array;
use serde::Deserialize;
use wasm_bindgen::prelude::*;

use super::convert::{from_js, object};
use super::diff::diff_to_js;
use super::quads::read_rdf;
use super::review::{context_from_js, options_from_js, pack};
use super::store::StoreHandle;
use super::task::{Host, Task};
use crate::rdf::{Document, Terms};
use crate::revision::{
    ApproveOptions, Before, Change, ChangeCursor, ChangeFilter, Dataset, DeleteOptions, Edits, Form, IfVersion,
    Listing, Mode, Page, Point, Status, Time, UpdateOptions,
};
use crate::store::{BoxFuture, Clock};
use crate::{ErrorCode, Result};
use results::{
    array, blame_to_js, change_to_js, claim_to_js, comment_to_js, description_to_js, details_to_js, draft_to_js,
    export_to_js, listed_to_js, log_entry_to_js, revision_to_js, tag_to_js, written_to_js,
};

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
    #[serde(default)]
    draft: bool,
    #[serde(default)]
    merge: bool,
    #[serde(default)]
    remove: Vec<String>,
    /// A comment, or the name of a tag.
    #[serde(default)]
    text: String,
    /// The older point or cursor, and the newer one: each a number or a string.
    #[serde(default, with = "serde_wasm_bindgen::preserve")]
    from: JsValue,
    #[serde(default, with = "serde_wasm_bindgen::preserve")]
    until: JsValue,
    /// The options of a review.
    #[serde(default, with = "serde_wasm_bindgen::preserve")]
    review: JsValue,
    /// The records that a review must not read.
    #[serde(default)]
    hidden: Vec<String>,
    state: Option<String>,
    author: Option<String>,
    idle: Option<u32>,
    only: Option<Vec<String>>,
    #[serde(default)]
    whole: bool,
    /// Which of the hooks JavaScript provides.
    reports: bool,
    asks: bool,
    validates: bool,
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
    Commit,
    Sync,
    Rename,
    Restore,
    Revert,
    Amend,
    Approve,
    Reject,
    Comment,
    Changes,
    Change,
    ChangeDiff,
    ChangeReview,
    Export,
    DiffPoints,
    SetTag,
    DeleteTag,
    Tags,
    Claims,
    ClearClaims,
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
        let clock = CallersClock { host: host.clone(), now: call.now };
        let mut dataset = Dataset::open(&*store, &clock, &call.dataset)?.with_max_records(call.max_records);
        if call.reports {
            dataset = dataset.with_monitor(&host);
        }
        if call.asks {
            dataset = dataset.with_gate(&host);
        }
        if call.validates {
            dataset = dataset.with_validator(&host);
        }
        call.run(&dataset.with_reason(call.reason.as_deref()), &document).await
    }))
}

impl Call {
    async fn run(&self, dataset: &Dataset<'_>, document: &JsValue) -> Result<JsValue> {
        Ok(match self.operation {
            Operation::Create => {
                let (terms, Document { quads, prefixes }) = read_document(document, "WS-CRUD-CREATE-301")?;
                array(dataset.create_with_prefixes(&terms, &quads, prefixes, self.performer()).await?, written_to_js)
            }
            Operation::Read => {
                let live = match self.as_of {
                    Some(time) => dataset.read_as_of(&self.iri, Time::from_milliseconds(time)).await?,
                    None => dataset.read(&self.iri).await?,
                };
                description_to_js(&live.iri, &live.triples, Some(&live.version))?
            }
            Operation::Update => {
                let (terms, Document { quads, .. }) = read_document(document, "WS-CRUD-UPDATE-307")?;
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
            Operation::Records => match self.as_of.map(Time::from_milliseconds) {
                Some(time) => array(dataset.list_as_of(self.listing(), time).await?, listed_to_js),
                None => array(dataset.list(self.listing()).await?, listed_to_js),
            },
            Operation::RecordsIn => {
                let (terms, Document { quads, .. }) = read_document(document, "WS-CRUD-UPDATE-307")?;
                let split = if self.whole { Dataset::all_records_in } else { Dataset::records_in };
                let records = split(dataset, &terms, &quads)?;
                records
                    .iter()
                    .map(|it| description_to_js(&it.iri, &it.triples, None))
                    .collect::<Result<Array>>()?
                    .into()
            }
            Operation::Commit | Operation::Sync | Operation::Amend => {
                let mut terms = Terms::new();
                let document = (!document.is_undefined()).then(|| read_rdf(&mut terms, document)).transpose()?;
                made(self.edit(dataset, document.as_ref().map(|document| (&terms, document))).await?)
            }
            Operation::Rename => made(dataset.rename(&self.iri, &self.other_iri, self.performer(), self.mode()).await?),
            Operation::Restore => made(dataset.restore(&point(&self.from), self.performer(), self.mode()).await?),
            Operation::Revert => made(dataset.revert(&self.iri, self.performer(), self.mode()).await?),
            Operation::Approve => {
                let options = ApproveOptions { merge: self.merge, if_version: self.version.clone() };
                change_to_js(dataset.approve(&self.iri, self.performer(), options).await?)
            }
            Operation::Reject => change_to_js(dataset.reject(&self.iri, self.performer()).await?),
            Operation::Comment => comment_to_js(dataset.comment(&self.iri, &self.text, self.performer()).await?),
            Operation::Changes => array(dataset.changes(&self.filter()?).await?, change_to_js),
            Operation::Change => details_to_js(dataset.change_details(&self.iri).await?),
            Operation::ChangeDiff => diff_to_js(&dataset.change_diff(&self.iri).await?)?,
            Operation::ChangeReview => self.review(dataset).await?,
            Operation::Export => {
                let at = given(&self.from).map(point);
                match &self.only {
                    Some(records) => export_to_js(&dataset.export_records(at.as_ref(), records).await?)?,
                    None => export_to_js(&dataset.export(at.as_ref()).await?)?,
                }
            }
            Operation::DiffPoints => {
                diff_to_js(&dataset.diff_points(&point(&self.from), given(&self.until).map(point).as_ref()).await?)?
            }
            Operation::SetTag => tag_to_js(dataset.set_tag(&self.text, self.performer()).await?),
            Operation::DeleteTag => {
                dataset.delete_tag(&self.text, self.performer()).await.map(|()| JsValue::UNDEFINED)?
            }
            Operation::Tags => array(dataset.tags().await?, tag_to_js),
            Operation::Claims => array(dataset.claims().await?, claim_to_js),
            Operation::ClearClaims => array(dataset.clear_claims(self.idle.unwrap_or(u32::MAX)).await?, claim_to_js),
        })
    }

    async fn review(&self, dataset: &Dataset<'_>) -> Result<JsValue> {
        let mut terms = Terms::new();
        let context = context_from_js(&mut terms, &self.review)?;
        let found = dataset
            .change_review(&self.iri, &mut terms, &options_from_js(&self.review, &context)?, &self.hidden)
            .await?;
        let consulted = array(found.consulted, |iri| iri.as_str().into());
        Ok(object(&[("packed", pack(&found.review)?.into()), ("consulted", consulted)]))
    }

    async fn edit(&self, dataset: &Dataset<'_>, put: Option<(&Terms, &Document)>) -> Result<Option<Change>> {
        let edits = Edits { put, remove: self.remove.clone(), if_version: self.if_version() };
        match (self.operation, put) {
            (Operation::Sync, Some((terms, document))) => {
                dataset.sync(terms, document, self.performer(), self.mode()).await
            }
            (Operation::Amend, _) => dataset.amend(&self.iri, edits, self.performer()).await.map(Some),
            _ => dataset.commit(edits, self.performer(), self.mode()).await,
        }
    }

    fn mode(&self) -> Mode {
        if self.draft { Mode::Propose } else { Mode::Publish }
    }

    fn filter(&self) -> Result<ChangeFilter> {
        let cursor = |place: &JsValue| match place.as_f64() {
            Some(position) => Some(ChangeCursor::Position(position as u64)),
            None => place.as_string().map(ChangeCursor::Change),
        };
        Ok(ChangeFilter {
            limit: self.page().limit,
            before: cursor(&self.until),
            after: cursor(&self.from),
            state: self.state.as_deref().map(str::parse).transpose()?,
            performer: self.author.clone(),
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

fn read_document(document: &JsValue, osf_code_if_malformed: &'static str) -> Result<(Terms, Document)> {
    let mut terms = Terms::new();
    match read_rdf(&mut terms, document) {
        Ok(document) => Ok((terms, document)),
        Err(error) if error.code() == ErrorCode::Syntax => Err(error.with_osf_code(osf_code_if_malformed)),
        Err(error) => Err(error),
    }
}

fn given(value: &JsValue) -> Option<&JsValue> {
    (!value.is_undefined()).then_some(value)
}

/// A time in milliseconds, or the name of a tag or a change.
fn point(value: &JsValue) -> Point {
    match value.as_f64() {
        Some(time) => Point::Time(Time::from_milliseconds(time)),
        None => Point::named(&value.as_string().unwrap_or_default()),
    }
}

fn made(change: Option<Change>) -> JsValue {
    change.map(change_to_js).into()
}
