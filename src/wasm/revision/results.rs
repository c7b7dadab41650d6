//! The results of the operations on a dataset, as plain JavaScript data.

use js_sys::{Array, Date};
use oxrdf::{NamedNode, Triple};
use wasm_bindgen::prelude::*;

use crate::Result;
use crate::rdf::Terms;
use crate::revision::{
    Blame, Change, ChangeDetails, ChangedRecord, Claim, Comment, Draft, Export, ListedRecord, LogEntry, Revision,
    Status, Tag, Time, UNKNOWN_PERFORMER, Written,
};
use crate::wasm::convert::object;
use crate::wasm::quads::{prefixes_to_js, quads_to_js};

pub fn array<T>(items: Vec<T>, to_js: fn(T) -> JsValue) -> JsValue {
    items.into_iter().map(to_js).collect::<Array>().into()
}

pub fn written_to_js(written: Written) -> JsValue {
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

pub fn revision_to_js(revision: Revision) -> JsValue {
    object(&revision_fields(revision))
}

pub fn draft_to_js(draft: Draft) -> JsValue {
    let mut fields = revision_fields(draft.revision);
    fields.extend([
        ("baseVersion", draft.base_version.into()),
        ("currentVersion", draft.version.into()),
        ("stale", draft.is_stale.into()),
    ]);
    object(&fields)
}

pub fn log_entry_to_js(entry: &LogEntry) -> JsValue {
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
pub fn blame_to_js(blames: &[Blame]) -> Result<JsValue> {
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

pub fn listed_to_js(record: ListedRecord) -> JsValue {
    object(&[("iri", record.iri.as_str().into()), ("deleted", record.is_deleted.into())])
}

pub fn description_to_js(iri: &NamedNode, triples: &[Triple], version: Option<&str>) -> Result<JsValue> {
    let quads = triples_to_js(triples)?;
    Ok(object(&[("iri", iri.as_str().into()), ("quads", quads), ("version", version.into())]))
}

pub fn triples_to_js<'a>(triples: impl IntoIterator<Item = &'a Triple>) -> Result<JsValue> {
    let mut terms = Terms::new();
    let quads: Vec<_> = triples.into_iter().map(|triple| terms.intern_triple(triple)).collect();
    quads_to_js(&terms, quads)
}

pub fn iris_to_js(iris: &[NamedNode]) -> JsValue {
    iris.iter().map(|iri| JsValue::from(iri.as_str())).collect::<Array>().into()
}

pub fn changed_record_to_js(record: ChangedRecord) -> JsValue {
    object(&[
        ("iri", record.iri.as_str().into()),
        ("action", record.action.as_str().into()),
        ("revision", record.revision.map(NamedNode::into_string).into()),
    ])
}

fn change_fields(change: Change) -> Vec<(&'static str, JsValue)> {
    let decision =
        change.decision.map(|it| object(&[("performer", it.performer.as_str().into()), ("reason", it.reason.into())]));
    let erased = (!change.erased.is_empty()).then(|| array(change.erased, JsValue::from));
    vec![
        ("iri", change.iri.as_str().into()),
        ("time", date(change.time)),
        ("position", (change.position as f64).into()),
        ("performer", change.performer.as_str().into()),
        ("reason", change.reason.into()),
        ("state", change.state.as_str().into()),
        ("records", array(change.records, changed_record_to_js)),
        ("proposedAt", change.proposed_at.map(date).into()),
        ("decision", decision.into()),
        ("reverts", change.reverts.map(NamedNode::into_string).into()),
        ("erased", erased.into()),
    ]
}

pub fn change_to_js(change: Change) -> JsValue {
    object(&change_fields(change))
}

pub fn details_to_js(details: ChangeDetails) -> JsValue {
    let mut fields = change_fields(details.change);
    fields.extend([
        ("comments", array(details.comments, comment_to_js)),
        ("authors", iris_to_js(&details.authors)),
        ("version", details.version.into()),
        ("stale", iris_to_js(&details.stale)),
    ]);
    object(&fields)
}

pub fn comment_to_js(comment: Comment) -> JsValue {
    object(&[
        ("iri", comment.iri.as_str().into()),
        ("time", date(comment.time)),
        ("performer", comment.performer.as_str().into()),
        ("text", comment.text.into()),
    ])
}

pub fn tag_to_js(tag: Tag) -> JsValue {
    object(&[
        ("name", tag.name.into()),
        ("time", date(tag.time)),
        ("position", (tag.position as f64).into()),
        ("performer", tag.performer.as_str().into()),
        ("reason", tag.reason.into()),
    ])
}

pub fn claim_to_js(claim: Claim) -> JsValue {
    object(&[
        ("iri", claim.iri.as_str().into()),
        ("state", claim.state.as_str().into()),
        ("idleMs", claim.idle.into()),
        ("leaseMs", claim.lease.into()),
    ])
}

pub fn export_to_js(export: &Export) -> Result<JsValue> {
    Ok(object(&[
        ("quads", triples_to_js(&export.triples)?),
        ("prefixes", prefixes_to_js(&export.prefixes)),
        ("records", iris_to_js(&export.records)),
    ]))
}
