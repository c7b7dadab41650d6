//! A write as its caller asked for it.

use std::collections::HashMap;

use oxrdf::NamedNode;

use crate::rdf::Prefixes;
use crate::revision::model::{Record, digest, snapshot};
use crate::revision::plan::Action;
use crate::revision::read::{Point, State};
use crate::{Error, Result};

/// The most records and triples of a write that is planned in about the time of one query.
const SMALL_RECORDS: usize = 10;
const SMALL_TRIPLES: usize = 300;

/// A write, as its caller asked for it.
pub struct Request {
    pub intent: Intent,
    pub performer: NamedNode,
    pub reason: Option<String>,
    /// Whether the change is only proposed.
    pub is_draft: bool,
    /// The version that each record must be at, if any.
    pub versions: HashMap<NamedNode, String>,
}

pub enum Intent {
    /// One action on each of some records, whether or not it changes them. These are OSF's writes.
    Records {
        action: Action,
        records: Vec<Record>,
        prefixes: Prefixes,
    },
    DeleteRevision(NamedNode),
    Commit(Edits),
    Sync {
        records: Vec<Record>,
        prefixes: Prefixes,
    },
    Rename {
        from: NamedNode,
        to: NamedNode,
    },
    Restore(Point),
    Revert(NamedNode),
    Amend(NamedNode, Edits),
    Approve {
        change: NamedNode,
        merge: bool,
        version: Option<String>,
    },
    Reject(NamedNode),
    Comment(NamedNode, String),
    SetTag(String),
    DeleteTag(String),
    /// Brings a dataset from format 1 to format 2.
    Migrate,
    /// Gives the dataset's loose nodes a home.
    Adopt,
}

/// What some records are to say. One that is to be deleted says nothing.
pub struct Edits {
    pub records: Vec<Record>,
    pub prefixes: Prefixes,
}

impl Request {
    pub fn new(intent: Intent, performer: NamedNode, reason: Option<&str>) -> Self {
        Self { intent, performer, reason: reason.map(str::to_owned), is_draft: false, versions: HashMap::new() }
    }

    /// The records that the caller gave.
    pub fn records(&self) -> &[Record] {
        match &self.intent {
            Intent::Records { records, .. } | Intent::Sync { records, .. } => records,
            Intent::Commit(edits) | Intent::Amend(_, edits) => &edits.records,
            _ => &[],
        }
    }

    /// Whether planning takes only a few small queries.
    pub fn is_small(&self) -> bool {
        let is_bounded = matches!(
            self.intent,
            Intent::Records { .. } | Intent::DeleteRevision(_) | Intent::Commit(_) | Intent::Comment(..)
        );
        is_bounded
            && self.records().len() <= SMALL_RECORDS
            && self.records().iter().flat_map(Record::triples).nth(SMALL_TRIPLES).is_none()
    }

    /// Identifies the request, so that a repeat of it can be recognised.
    pub fn digest(&self) -> String {
        let what = match &self.intent {
            Intent::Records { action, .. } => match action {
                Action::Revise { status } => format!("revise {}", status.as_str()),
                Action::SetStatus { revision, status } => format!("set {} {}", status.as_str(), revision.iri),
                Action::Overwrite { .. } => "overwrite".into(),
                Action::Withdraw => "withdraw".into(),
                Action::Erase => "erase".into(),
                Action::DeleteRevisions => "delete all".into(),
                _ => "create".into(),
            },
            Intent::DeleteRevision(revision) => format!("delete {revision}"),
            Intent::Commit(_) => "commit".into(),
            Intent::Sync { .. } => "sync".into(),
            Intent::Rename { from, to } => format!("rename {from} {to}"),
            Intent::Restore(point) => format!("restore {point:?}"),
            Intent::Revert(change) => format!("revert {change}"),
            Intent::Amend(change, _) => format!("amend {change}"),
            Intent::Approve { change, merge, version } => format!("approve {change} {merge} {version:?}"),
            Intent::Reject(change) => format!("reject {change}"),
            Intent::Comment(change, text) => format!("comment {change} {text}"),
            Intent::SetTag(name) => format!("tag {name}"),
            Intent::DeleteTag(name) => format!("untag {name}"),
            Intent::Migrate => "migrate".into(),
            Intent::Adopt => "adopt".into(),
        };
        let header = [what, format!("{} {} {:?}", self.performer, self.is_draft, self.reason)];
        let contents = self.records().iter().flat_map(|record| {
            let guard = self.versions.get(&record.iri).cloned();
            [record.iri.as_str().to_owned()].into_iter().chain(snapshot::parts(record)).chain(guard)
        });
        digest(header.into_iter().chain(contents))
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
}
