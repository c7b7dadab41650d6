//! What a write is to do to one record, and the reasons to refuse it.

use std::collections::HashSet;

use oxrdf::NamedNode;

use super::deletion::Deletion;
use crate::revision::model::{Record, Snapshot, Status};
use crate::revision::read::{HistorySummary, State};
use crate::{Error, Result};

/// One record's part in a write.
pub struct Edit {
    pub action: Action,
    /// The content that the action saves or publishes, if any.
    pub record: Record,
    pub state: State,
    /// A draft of the record that a proposal had, and that is turned down first.
    pub dismisses: Option<NamedNode>,
}

#[derive(Clone)]
pub enum Action {
    Create,
    /// An update that makes a revision.
    Revise {
        status: Status,
    },
    /// An update that makes none of its own content.
    Overwrite {
        keeps_replaced: bool,
    },
    /// A create or an update, whichever the record needs.
    Put,
    /// Saves the content as a draft, or proposes a deletion if there is none. The record need not exist.
    Propose {
        base: Option<Base>,
    },
    /// Publishes a draft of a proposal as it is.
    Approve {
        draft: Box<Snapshot>,
    },
    /// Publishes the content, which is the merge of `draft` with later edits, under the name of the draft's author.
    /// There is no content if the record already says what the merge does.
    ApproveMerged {
        draft: Box<Snapshot>,
    },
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
    /// Leaves the live record as it is, and takes any outside edit into the history.
    Keep,
    /// Takes the content for an outside edit, and makes it live. It is what was live, with other rootless nodes.
    Adopt,
}

/// The state of a record that a proposal was written against.
#[derive(Clone)]
pub struct Base {
    pub snapshot: Option<NamedNode>,
    pub version: String,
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

impl Action {
    /// Whether it makes its content live.
    pub fn publishes(&self) -> bool {
        match self {
            Self::Revise { status } | Self::SetStatus { status, .. } => *status == Status::Published,
            Self::Create | Self::Overwrite { .. } | Self::Put | Self::Approve { .. } | Self::ApproveMerged { .. } => {
                true
            }
            _ => false,
        }
    }
}

impl Edit {
    pub fn new(action: Action, record: Record, state: State) -> Self {
        Self { action, record, state, dismisses: None }
    }

    /// An edit that brings no content.
    pub fn bare(action: Action, state: State) -> Self {
        Self::new(action, Record::absent(state.iri()), state)
    }

    /// The IRIs that it takes out of the live graphs: those of statements that it drops, and that of a deleted record.
    pub fn freed(&self) -> Vec<NamedNode> {
        let withdraws = matches!(self.action, Action::Withdraw);
        if !self.state.is_live() || !(withdraws || (self.action.publishes() && !self.record.is_empty())) {
            return Vec::new();
        }
        let kept: HashSet<_> = self.record.named_statements().collect();
        let dropped = self.state.found.named_statements().filter(|iri| !kept.contains(iri));
        dropped.chain(withdraws.then(|| self.state.iri())).cloned().collect()
    }

    /// Whether it deletes what is not there.
    pub fn is_no_op(&self, deletion: &Deletion) -> bool {
        let is_absent = self.state.intact && !self.state.is_live();
        match self.action {
            Action::Withdraw => is_absent,
            Action::Erase => is_absent && deletion.is_empty(),
            Action::DeleteRevision { .. } | Action::DeleteRevisions => deletion.is_empty(),
            _ => false,
        }
    }

    /// Refuses to create a record that exists, or to update one that does not.
    pub fn check_allowed(&self, summary: &HistorySummary) -> Result<()> {
        let iri = self.state.iri();
        let exists = |message| Err(Error::exists(message).with_osf_code("WS-CRUD-CREATE-312"));
        match (&self.action, self.state.is_live(), summary.latest.is_some()) {
            (Action::Create, true, _) => exists(format!("{iri} exists already; update it instead")),
            (Action::Create, false, true) => exists(format!("{iri} still has revisions; publish one, or update it")),
            (Action::Revise { .. } | Action::Overwrite { .. }, false, false) => {
                let remedy = if self.state.is_statement {
                    "it is a reified statement or a reifier, so update the record of its triple's subject"
                } else {
                    "create it first"
                };
                Err(Error::not_found(format!("there is no record {iri} to update; {remedy}"))
                    .with_osf_code("WS-CRUD-UPDATE-315"))
            }
            (Action::Overwrite { .. }, false, true) => {
                Err(Error::not_published(format!("{iri} is not published, so an update of it must make a revision")))
            }
            _ => Ok(()),
        }
    }
}
