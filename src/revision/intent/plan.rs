//! What a request comes to: a step, the edits of its records, and what had to be read to decide on them.

use std::collections::HashSet;

use oxrdf::{NamedNode, Triple};

use super::request::Request;
use crate::Result;
use crate::revision::model::{ChangeState, Part, Record, Scope, Step, StoredChange, Time, rcn};
use crate::revision::plan::{Action, Clear, Delta, Edit, Target};
use crate::revision::read::{State, state};
use crate::revision::storage::Connection;

/// What a plan depends on.
pub enum Reads {
    /// These heads, and these other things that steps say they touch.
    Keys(HashSet<NamedNode>),
    /// The whole dataset.
    Everything,
}

impl Reads {
    pub fn add(&mut self, key: NamedNode) {
        if let Self::Keys(keys) = self {
            keys.insert(key);
        }
    }

    /// Whether steps that have touched `touched` make the plan out of date.
    pub fn overlaps(&self, touched: &[NamedNode]) -> bool {
        match self {
            Self::Keys(keys) => touched.iter().any(|key| keys.contains(key)),
            Self::Everything => true,
        }
    }
}

pub struct Plan {
    pub step: Step,
    pub edits: Vec<Edit>,
    /// What the write does besides its edits.
    pub delta: Delta,
    pub reads: Reads,
    /// The proposal that the step amends or decides, with the parts that it keeps, and its authors.
    pub proposal: Option<(StoredChange, Vec<NamedNode>)>,
    /// How many positions before its own the write fills. Only a migration fills any.
    pub extra_positions: u64,
    /// Whether the dataset has loose nodes, which the plan has overlooked.
    pub needs_adoption: bool,
}

impl Plan {
    /// A plan for a change that does nothing yet.
    pub fn new(connection: &Connection<'_>, request: &Request) -> Result<Self> {
        let now = Time::from_milliseconds(connection.clock.now());
        let mut step = Step::new(request.performer.clone(), request.reason.clone(), now)?;
        step.state = Some(if request.is_draft { ChangeState::Pending } else { ChangeState::Published });
        step.scope = request.is_draft.then_some(Scope::Whole);
        let reads = Reads::Keys(HashSet::new());
        Ok(Self {
            step,
            edits: Vec::new(),
            delta: Delta::default(),
            reads,
            proposal: None,
            extra_positions: 0,
            needs_adoption: false,
        })
    }

    /// The states of `records`, on which the plan then depends.
    pub async fn read(&mut self, connection: &Connection<'_>, records: &[NamedNode]) -> Result<Vec<State>> {
        records.iter().for_each(|record| self.reads.add(connection.layout.head(record)));
        state::read(connection, records).await
    }

    /// The states of the records of `parts`, on which the plan then depends.
    pub async fn read_parts(&mut self, connection: &Connection<'_>, parts: &[Part]) -> Result<Vec<State>> {
        self.read(connection, &parts.iter().map(|part| part.record.clone()).collect::<Vec<_>>()).await
    }

    /// Makes the plan depend on `key`, and makes other plans that depend on it start again.
    pub fn touch(&mut self, key: NamedNode) {
        self.delta.add(Target::Ledger, [Triple::new(self.step.iri.clone(), rcn::TOUCHES, key.clone())]);
        self.reads.add(key);
    }

    /// Makes the record in `state` say `wanted`, or proposes to, unless it says that already.
    pub fn want(&mut self, wanted: &Record, state: State) {
        if state.content().says_same(wanted) {
            return;
        }
        let action = match (self.step.proposal(), wanted.is_empty()) {
            (Some(_), _) => Action::Propose { base: None },
            (None, true) => Action::Withdraw,
            (None, false) => Action::Put,
        };
        self.edits.push(Edit::new(action, wanted.clone(), state));
    }

    /// Makes the step the decision on `proposal`.
    pub fn decide(&mut self, proposal: StoredChange, authors: Vec<NamedNode>, state: ChangeState) {
        self.close(&proposal.step.iri);
        self.step.decides = Some(proposal.step.iri.clone());
        self.step.state = Some(state);
        self.proposal = Some((proposal, authors));
    }

    /// Takes `proposal` out of the pending changes.
    pub fn close(&mut self, proposal: &NamedNode) {
        self.delta.clear(Clear::Property(rcn::CHANGE_STATE), proposal.clone());
        self.touch(proposal.clone());
    }
}

pub fn iris(records: &[Record]) -> Vec<NamedNode> {
    records.iter().map(|record| record.iri.clone()).collect()
}
