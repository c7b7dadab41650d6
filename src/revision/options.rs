//! The options of the operations on a dataset, and the result that depends on one.

use std::collections::HashMap;

use oxrdf::{NamedNode, Triple};

use super::model::{Record, Status};
use crate::rdf::{Document, Terms};
use crate::{Error, Result};

/// The content of a revision.
#[derive(Clone, Debug)]
pub struct Description {
    /// The subject: the record or the revision, as the [`Form`] has it.
    pub iri: NamedNode,
    /// The triples.
    pub triples: Vec<Triple>,
}

impl Description {
    pub(super) fn of(record: Record) -> Self {
        Self { triples: [record.body, record.reifications].concat(), iri: record.iri }
    }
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

impl IfVersion {
    /// The version that each of `records` must be at, for those that have one.
    pub(super) fn by_record(self, records: &[Record]) -> Result<HashMap<NamedNode, String>> {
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

/// How to [`update`](super::Dataset::update). By default the update makes a revision and publishes it.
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

/// How to [`delete`](super::Dataset::delete) a record.
#[derive(Clone, Debug, Default)]
pub struct DeleteOptions {
    /// Deletes its revisions and its log too, so that it cannot be restored.
    pub hard: bool,
    /// The version that the record must be at.
    pub if_version: IfVersion,
}

/// Whether a change takes effect at once.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Mode {
    /// It does.
    #[default]
    Publish,
    /// It is pending until a moderator approves or rejects it.
    Propose,
}

/// Records to write and records to delete.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Edits<'a> {
    /// A document and its terms. Each record in it is created, or replaced whole.
    pub put: Option<(&'a Terms, &'a Document)>,
    /// Each of these records is deleted, and keeps its history.
    pub remove: Vec<String>,
    /// The versions that the edits are based on.
    pub if_version: IfVersion,
}

impl<'a> Edits<'a> {
    /// Edits that write the records in `document`.
    pub fn put(terms: &'a Terms, document: &'a Document) -> Self {
        Self { put: Some((terms, document)), ..Self::default() }
    }

    /// The same edits, which also delete the record `iri`.
    #[must_use]
    pub fn and_remove(mut self, iri: &str) -> Self {
        self.remove.push(iri.to_owned());
        self
    }
}

/// How to [`approve`](super::Dataset::approve) a proposal.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ApproveOptions {
    /// Merges each record that has moved on since it was proposed. A clash is still a `conflict`.
    pub merge: bool,
    /// The version of the proposal that the moderator has read.
    pub if_version: Option<String>,
}
