//! A revision as it is listed in a record's history, without its content.

use oxrdf::NamedNode;

use super::status::Status;
use super::time::Time;

/// One entry of a record's history.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Revision {
    /// The revision's own IRI.
    pub iri: NamedNode,
    /// The record that it is a revision of.
    pub record: NamedNode,
    /// When its content was saved.
    pub time: Time,
    /// Who saved it.
    pub performer: NamedNode,
    /// Its stage now.
    pub status: Status,
    /// Why it was saved.
    pub reason: Option<String>,
    /// Whether it is archived and was never live, as a draft that a moderator turned down is.
    pub is_rejected: bool,
    /// Its place in the history.
    pub(crate) instant: Time,
    /// The version of the record that it was written against, if an update made it.
    pub(crate) base_version: Option<String>,
    /// Whether the ledger has no snapshot of it, as when OSF wrote it.
    pub(crate) is_from_osf: bool,
}

impl Revision {
    /// Whether it is archived, and was live once.
    pub(crate) fn is_superseded(&self) -> bool {
        self.status == Status::Archive && !self.is_rejected
    }
}
