//! A change as it is stored, and as callers get it.

use oxrdf::{Literal, NamedNode, Term, Triple};

use super::digest::digest;
use super::layout::internal_iri;
use super::step::{ChangeState, Step};
use super::time::Time;
use super::vocab::rcn;

/// One write, to any number of records.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Change {
    /// The change's own IRI. A proposal keeps it when it is approved or rejected.
    pub iri: NamedNode,
    /// When it got its present state.
    pub time: Time,
    /// Its place in the dataset's order of changes. A proposal gets a later one when it is approved or rejected.
    pub position: u64,
    /// Who made or proposed it.
    pub performer: NamedNode,
    /// Why.
    pub reason: Option<String>,
    /// Whether it has taken effect.
    pub state: ChangeState,
    /// What it does to each record, in the order of their IRIs.
    pub records: Vec<ChangedRecord>,
    /// When it was proposed, if it was.
    pub proposed_at: Option<Time>,
    /// Who approved or rejected it, and why.
    pub decision: Option<Decision>,
    /// The change that it undoes.
    pub reverts: Option<NamedNode>,
    /// For a hard delete, which keeps no IRI: the hash that names the record's head.
    pub erased: Vec<String>,
}

/// A moderator's part in a proposal.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Decision {
    /// The moderator.
    pub performer: NamedNode,
    /// Why the proposal was approved or rejected.
    pub reason: Option<String>,
}

/// What a change does to one record.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ChangedRecord {
    /// The record.
    pub iri: NamedNode,
    /// Whether it is live before and after.
    pub action: RecordAction,
    /// The revision with its new content, unless that began without one. For a deletion, the one that was live.
    pub revision: Option<NamedNode>,
}

/// How a change leaves a record.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum RecordAction {
    /// It was not live before.
    Created,
    /// It is live before and after.
    Updated,
    /// It is not live afterwards.
    Deleted,
}

impl RecordAction {
    /// The action's name, such as `created`.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Created => "created",
            Self::Updated => "updated",
            Self::Deleted => "deleted",
        }
    }
}

/// A change with its discussion.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ChangeDetails {
    /// The change.
    pub change: Change,
    /// The comments, oldest first.
    pub comments: Vec<Comment>,
    /// Who proposed or amended it.
    pub authors: Vec<NamedNode>,
    /// Changes with each amendment, so that a moderator can approve only what was read.
    pub version: String,
    /// While it is pending: the records that have moved on since they were proposed.
    pub stale: Vec<NamedNode>,
}

/// A remark on a change.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Comment {
    /// The comment's own IRI.
    pub iri: NamedNode,
    /// When it was written.
    pub time: Time,
    /// Who wrote it.
    pub performer: NamedNode,
    /// What it says.
    pub text: String,
}

impl Comment {
    pub(crate) fn of(step: Step) -> Option<Self> {
        Some(Self { text: step.comment?, iri: step.iri, time: step.time, performer: step.performer })
    }
}

/// A name for the state of a dataset at one point.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Tag {
    /// Its name.
    pub name: String,
    /// When it was set.
    pub time: Time,
    /// It includes each change whose position is lower.
    pub position: u64,
    /// Who set it.
    pub performer: NamedNode,
    /// Why.
    pub reason: Option<String>,
}

impl Tag {
    pub(crate) fn of(Step { tag, time, position, performer, reason, .. }: Step) -> Option<Self> {
        Some(Self { name: tag?, time, position, performer, reason })
    }
}

/// One record's part in a change, by its snapshots. A published change has it in a log entry, and a proposal in an
/// *item*.
#[derive(Clone, Debug)]
pub struct Part {
    pub record: NamedNode,
    /// What was live, if anything.
    pub before: Option<NamedNode>,
    /// What is live afterwards, if anything.
    pub after: Option<NamedNode>,
    /// Whether `after` was a revision from the start.
    pub is_revision: bool,
    /// In a proposal, the record's version at `before`.
    pub base_version: Option<String>,
}

impl Part {
    /// The item that `proposal` has for `record`.
    pub fn item(proposal: &NamedNode, record: &NamedNode) -> NamedNode {
        internal_iri("item", &digest([proposal.as_str(), record.as_str()]))
    }

    /// The part as an item of `proposal`, in triples of the ledger.
    pub fn item_triples(&self, proposal: &NamedNode) -> Vec<Triple> {
        self.triples(&Self::item(proposal, &self.record), proposal)
    }

    /// An item that only says that `step` concerns `record`, so that a hard delete finds what was written there.
    pub fn mention_triples(step: &NamedNode, record: &NamedNode) -> Vec<Triple> {
        Self { record: record.clone(), before: None, after: None, is_revision: false, base_version: None }
            .item_triples(step)
    }

    /// An *adoption*: an item which says that OSF's `revision` of `record` was live at `step`. No log entry does.
    pub fn adoption_triples(step: &NamedNode, record: &NamedNode, revision: &NamedNode) -> Vec<Triple> {
        let (before, after) = (Some(revision.clone()), Some(revision.clone()));
        let part = Self { record: record.clone(), before, after, is_revision: true, base_version: Some(String::new()) };
        part.triples(&Self::item(step, revision), step)
    }

    fn triples(&self, item: &NamedNode, step: &NamedNode) -> Vec<Triple> {
        let properties = [
            (rcn::STEP, Some(Term::from(step.clone()))),
            (rcn::RECORD, Some(self.record.clone().into())),
            (rcn::BASE_VERSION, self.base_version.as_deref().map(|version| Literal::from(version).into())),
            (rcn::REPLACES, self.before.clone().map(Term::from)),
            (rcn::SNAPSHOT, self.after.clone().map(Term::from)),
        ];
        properties.into_iter().filter_map(|(property, it)| Some(Triple::new(item.clone(), property, it?))).collect()
    }

    /// Whether a proposal's record, which is at `version`, has moved on since it was proposed.
    pub fn is_stale(&self, version: &str) -> bool {
        self.base_version.as_deref() != Some(version)
    }

    pub fn summary(&self) -> ChangedRecord {
        let (action, revision) = match (&self.before, &self.after) {
            (before, None) => (RecordAction::Deleted, before),
            (None, after) => (RecordAction::Created, after),
            (_, after) => (RecordAction::Updated, after),
        };
        let revision = revision.clone().filter(|_| self.is_revision || self.after.is_none());
        ChangedRecord { iri: self.record.clone(), action, revision }
    }
}

/// The steps and parts of one change.
#[derive(Clone, Debug)]
pub struct StoredChange {
    /// The step that made or proposed it.
    pub step: Step,
    pub decision: Option<Step>,
    /// What it did, if it is published, and otherwise what it proposes.
    pub parts: Vec<Part>,
    /// The heads of the records that it erased.
    pub erased: Vec<NamedNode>,
}

impl StoredChange {
    /// The step that gave it its present state.
    pub fn last_step(&self) -> &Step {
        self.decision.as_ref().unwrap_or(&self.step)
    }

    /// A proposal that has lost all its records has no state in the store, and counts as rejected.
    pub fn state(&self) -> ChangeState {
        self.last_step().state.unwrap_or(ChangeState::Rejected)
    }

    pub fn to_change(&self) -> Change {
        let mut records: Vec<_> = self.parts.iter().map(Part::summary).collect();
        records.sort_by(|one, other| one.iri.cmp(&other.iri));
        let decision = |step: &Step| Decision { performer: step.performer.clone(), reason: step.reason.clone() };
        let hash = |head: &NamedNode| head.as_str().rsplit(':').next().map(str::to_owned);
        Change {
            iri: self.step.iri.clone(),
            time: self.last_step().time,
            position: self.last_step().position,
            performer: self.step.performer.clone(),
            reason: self.step.reason.clone(),
            state: self.state(),
            records,
            proposed_at: self.step.scope.map(|_| self.step.time),
            decision: self.decision.as_ref().map(decision),
            reverts: self.step.reverts.clone(),
            erased: self.erased.iter().filter_map(hash).collect(),
        }
    }
}
