//! A write as its caller asked for it, and the reasons to refuse it.

use std::collections::HashMap;

use oxrdf::NamedNode;

use super::deletion::Deletion;
use crate::revision::model::{Record, Snapshot, Status, digest, snapshot};
use crate::revision::read::{HistorySummary, State};
use crate::{Error, Result};

/// A write, as its caller asked for it.
pub struct Request {
    pub action: Action,
    /// The content of each record that is written to.
    pub records: Vec<Record>,
    pub performer: NamedNode,
    pub reason: Option<String>,
    /// The version that each record must be at, if any.
    pub versions: HashMap<NamedNode, String>,
}

pub enum Action {
    Create,
    /// An update that makes a revision.
    Revise {
        status: Status,
    },
    /// An update that makes none.
    Overwrite,
    SetStatus {
        revision: Box<Snapshot>,
        status: Status,
    },
    /// A soft delete.
    Withdraw,
    /// A hard delete.
    Erase,
    DeleteRevision {
        revision: NamedNode,
    },
    DeleteRevisions,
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

impl Request {
    pub fn iris(&self) -> Vec<NamedNode> {
        self.records.iter().map(|record| record.iri.clone()).collect()
    }

    /// The IRIs of the statements that the write makes live.
    pub fn statements(&self) -> Vec<NamedNode> {
        match self.action {
            Action::Revise { status, .. } | Action::SetStatus { status, .. } if status != Status::Published => {
                Vec::new()
            }
            _ => self.records.iter().flat_map(Record::named_statements).cloned().collect(),
        }
    }

    /// Identifies the request, so that a repeat of it can be recognised.
    pub fn digest(&self) -> String {
        let (kind, detail) = match &self.action {
            Action::Create => ("create".to_owned(), None),
            Action::Revise { status } => (format!("revise {}", status.as_str()), None),
            Action::Overwrite => ("overwrite".to_owned(), None),
            Action::SetStatus { revision, status } => (format!("set {}", status.as_str()), Some(revision.iri.as_str())),
            Action::Withdraw => ("withdraw".to_owned(), None),
            Action::Erase => ("erase".to_owned(), None),
            Action::DeleteRevision { revision } => ("delete".to_owned(), Some(revision.as_str())),
            Action::DeleteRevisions => ("delete all".to_owned(), None),
        };
        let detail: Vec<_> = detail.into_iter().chain(self.reason.as_deref()).collect();
        let header = [kind, detail.join(" "), self.performer.to_string()];
        let contents = self
            .records
            .iter()
            .flat_map(|record| snapshot::parts(record).into_iter().chain(self.versions.get(&record.iri).cloned()));
        digest(header.into_iter().chain(contents))
    }

    /// Whether the request deletes what is not there.
    pub fn is_no_op(&self, state: &State, deletion: &Deletion) -> bool {
        let is_absent = state.intact && !state.is_live();
        match self.action {
            Action::Withdraw => is_absent,
            Action::Erase => is_absent && deletion.is_empty(),
            Action::DeleteRevision { .. } | Action::DeleteRevisions => deletion.is_empty(),
            _ => false,
        }
    }

    pub fn check_version(&self, state: &State) -> Result<()> {
        match self.versions.get(state.iri()) {
            Some(version) if *version != state.version => Err(Error::conflict(format!(
                "{} is no longer at version {version:?}; read it again and merge",
                state.iri()
            ))),
            _ => Ok(()),
        }
    }

    /// Refuses to create a record that exists, or to update one that does not.
    pub fn check_allowed(&self, state: &State, summary: &HistorySummary) -> Result<()> {
        let iri = state.iri();
        let exists = |message| Err(Error::exists(message).with_osf_code("WS-CRUD-CREATE-312"));
        match (&self.action, state.is_live(), summary.latest.is_some()) {
            (Action::Create, true, _) => exists(format!("{iri} exists already; update it instead")),
            (Action::Create, false, true) => exists(format!("{iri} still has revisions; publish one, or update it")),
            (Action::Revise { .. } | Action::Overwrite, false, false) => {
                Err(Error::not_found(format!("there is no record {iri} to update; create it first"))
                    .with_osf_code("WS-CRUD-UPDATE-315"))
            }
            (Action::Overwrite, false, true) => {
                Err(Error::not_published(format!("{iri} is not published, so an update of it must make a revision")))
            }
            _ => Ok(()),
        }
    }
}
