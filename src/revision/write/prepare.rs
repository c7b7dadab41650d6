//! Plans a write, reads what its edits need besides the state of their records, and builds its delta.

use std::collections::HashSet;

use oxrdf::{Literal, NamedNode, Triple};

use super::hooks::{Hooks, LiveEdit, PlannedWrite};
use crate::revision::intent::{self, Plan, Reads, Request};
use crate::revision::model::{ChangeState, Part, Status, Step, StoredChange, rcn};
use crate::revision::plan::{Action, Clear, Context, Deletion, Delta, Edit, Target, Transition, Written, lifecycle};
use crate::revision::read::{Clocks, Page, history, log, osf_revisions, state, summary};
use crate::revision::storage::Connection;
use crate::{Error, Result};

/// What a write did.
#[derive(Default)]
pub struct Outcome {
    /// The result for each record that it had an edit for.
    pub written: Vec<Written>,
    /// The change that it made, amended or decided. A step that is no change stands for itself.
    pub change: Option<StoredChange>,
}

impl Outcome {
    /// The outcome once `step` has committed at `position`.
    pub fn at(mut self, step: &NamedNode, position: u64) -> Self {
        let steps =
            self.change.iter_mut().flat_map(|change| [&mut change.step].into_iter().chain(&mut change.decision));
        steps.filter(|it| it.iri == *step).for_each(|it| it.position = position);
        self
    }
}

/// A write that is ready to be sent.
pub struct Prepared {
    pub step: NamedNode,
    /// Empty if there is nothing to write.
    pub delta: Delta,
    pub reads: Reads,
    pub extra_positions: u64,
    pub needs_adoption: bool,
    pub outcome: Outcome,
    planned: PlannedWrite,
    live_edit: LiveEdit,
}

impl Prepared {
    /// Shows the write to the application, which may refuse it.
    pub async fn submit(&self, hooks: Hooks<'_>) -> Result<()> {
        if let Some(gate) = hooks.gate {
            gate.admit(&self.planned).await?;
        }
        let changes_live = !self.live_edit.put.is_empty() || !self.live_edit.remove.is_empty();
        let Some(validator) = hooks.validator.filter(|_| changes_live) else { return Ok(()) };
        let problems = validator.validate(&self.live_edit).await?;
        if problems.is_empty() {
            Ok(())
        } else {
            Err(Error::invalid("the change is not valid").with_problems(problems))
        }
    }
}

/// What `request`, whose digest is `digest`, does to the dataset as it is now.
pub async fn prepare(
    connection: &Connection<'_>,
    request: &Request,
    digest: &str,
    hooks: Hooks<'_>,
) -> Result<Prepared> {
    let mut plan = intent::plan(connection, request).await?;
    let (written, parts) = apply_edits(connection, &mut plan).await?;
    let Plan { step, edits, mut delta, reads, proposal, extra_positions, needs_adoption } = plan;
    let is_written = !delta.is_empty() || step.comment.is_some() || step.prefixes.is_some();
    if is_written {
        let author = proposal.as_ref().map_or(&step.performer, |(proposal, _)| &proposal.step.performer);
        let receipt = Triple::new(step.iri.clone(), rcn::UNCONFIRMED, Literal::from(digest));
        delta.add(Target::Ledger, step.triples(author).into_iter().chain([receipt]));
    }
    let live_edit = if hooks.validator.is_some() { live_edit(&step, &edits, &parts) } else { LiveEdit::default() };
    let (proposal, authors) = proposal.unzip();
    let mut planned = PlannedWrite {
        records: planned_parts(&step, &edits, &parts, proposal.as_ref()).iter().map(Part::summary).collect(),
        proposal: proposal.as_ref().map(|proposal| proposal.step.iri.clone()),
        authors: authors.unwrap_or_default(),
    };
    planned.records.sort_by(|one, other| one.iri.cmp(&other.iri));
    let iri = step.iri.clone();
    let change = match proposal {
        None => is_written.then(|| StoredChange { step, decision: None, parts, erased: Vec::new() }),
        Some(proposal) if step.state == Some(ChangeState::Published) => {
            Some(StoredChange { decision: Some(step), parts, ..proposal })
        }
        Some(proposal) => {
            let parts = [proposal.parts, parts].concat();
            Some(StoredChange { decision: step.decides.is_some().then_some(step), parts, ..proposal })
        }
    };
    Ok(Prepared {
        step: iri,
        delta,
        reads,
        extra_positions,
        needs_adoption,
        outcome: Outcome { written, change },
        planned,
        live_edit,
    })
}

/// Adds the edits of `plan` to its delta, and gives the result for each and the parts of the change.
async fn apply_edits(connection: &Connection<'_>, plan: &mut Plan) -> Result<(Vec<Written>, Vec<Part>)> {
    let published = plan.edits.iter().filter(|edit| edit.action.publishes());
    let statements: Vec<_> = published.flat_map(|edit| edit.record.named_statements()).cloned().collect();
    // No other write may meanwhile take one of these IRIs for a record or a statement.
    statements.iter().for_each(|statement| plan.touch(connection.layout.head(statement)));
    let without_snapshot = plan.edits.iter().map(|it| &it.state).filter(|it| it.saved.is_none() || !it.is_live());
    let mut summaries = summary::read(connection, &without_snapshot.map(|it| it.iri()).collect::<Vec<_>>()).await?;
    let loose = plan.delta.removals.get(&Clear::Live).into_iter().flatten().cloned();
    let mut context = Context {
        layout: &connection.layout,
        step: &plan.step,
        in_use: state::in_use(connection, &statements).await?,
        freed: plan.edits.iter().flat_map(Edit::freed).chain(loose).collect(),
        delta: std::mem::take(&mut plan.delta),
        parts: Vec::new(),
        time: plan.step.time,
    };
    let mut clocks = Clocks::new(plan.step.time);
    let mut written = Vec::new();
    for edit in &plan.edits {
        let state = &edit.state;
        let mut summary = summaries.remove(state.iri()).unwrap_or_default();
        edit.check_allowed(&summary)?;
        summary.live_osf_revision = summary::live_osf_revision(connection, state, &summary).await?;
        let deletion = find_deletion(connection, &edit.action, state.iri()).await?;
        if edit.is_no_op(&deletion) {
            written.push(Written { iri: state.iri().clone(), version: state.version.clone(), revision: None });
            continue;
        }
        // The revision was read before the write began, so its status may have changed since.
        let entry = match &edit.action {
            Action::SetStatus { revision, .. } => Some(history::entry(connection, &revision.iri).await?),
            _ => None,
        };
        let now = clocks.date(connection, state, &summary).await?;
        let next = Transition::new(&mut context, state, &summary, now);
        written.push(lifecycle::apply(next, edit, entry.as_ref(), &deletion)?);
    }
    let Context { delta, parts, time, .. } = context;
    (plan.delta, plan.step.time) = (delta, time);
    Ok((written, parts))
}

/// `parts`, those of a proposal that the write turns down or takes out of it, and the record that it erases.
fn planned_parts(step: &Step, edits: &[Edit], parts: &[Part], proposal: Option<&StoredChange>) -> Vec<Part> {
    if let Some(proposal) = proposal.filter(|_| step.state == Some(ChangeState::Rejected)) {
        return proposal.parts.clone();
    }
    let is_dropped = |edit: &&Edit| match edit.action {
        Action::Keep => step.amends.is_some(),
        Action::Erase => true,
        _ => false,
    };
    let dropped = edits.iter().filter(is_dropped).map(|edit| Part {
        record: edit.state.iri().clone(),
        before: edit.state.is_live().then(|| rcn::NOT_KEPT.into()),
        after: edit.dismisses.clone(),
        is_revision: true,
        base_version: None,
    });
    parts.iter().cloned().chain(dropped).collect()
}

fn live_edit(step: &Step, edits: &[Edit], parts: &[Part]) -> LiveEdit {
    let parts = parts.iter().filter(|_| step.proposal().is_none());
    let (put, removed): (Vec<_>, Vec<_>) = parts.partition(|part| part.after.is_some());
    let put: HashSet<_> = put.into_iter().map(|part| &part.record).collect();
    let records = edits.iter().map(|edit| &edit.record).filter(|record| put.contains(&record.iri));
    let erased = edits.iter().filter(|edit| matches!(edit.action, Action::Erase) && edit.state.is_live());
    LiveEdit {
        put: records.map(|record| (record.iri.clone(), record.triples().cloned().collect())).collect(),
        remove: removed.into_iter().map(|it| &it.record).chain(erased.map(|it| it.state.iri())).cloned().collect(),
    }
}

/// What `action` removes from the history of `record`.
async fn find_deletion(connection: &Connection<'_>, action: &Action, record: &NamedNode) -> Result<Deletion> {
    let revisions = match action {
        Action::Erase | Action::DeleteRevisions => {
            history::list(connection, Some(record), &[], Page::default()).await?
        }
        Action::DeleteRevision { revision } => match history::find(connection, revision).await? {
            Some(revision) if revision.status == Status::Published => {
                let message = format!("{} is published; publish another revision of {record} first", revision.iri);
                return Err(Error::published(message).with_osf_code("WS-REVISION-DELETE-304"));
            }
            revision => revision.into_iter().collect(),
        },
        _ => return Ok(Deletion::default()),
    };
    let log = match action {
        Action::Erase => log::list(connection, record, &[], None, None).await?,
        _ => Vec::new(),
    };
    // A revision with a base version was made by Recension, and the ledger lists its statements. Those of the others
    // have to be looked up.
    let unlisted: Vec<_> = revisions.iter().filter(|it| it.base_version.is_none()).map(|it| &it.iri).collect();
    Ok(Deletion {
        statements: osf_revisions::unlisted_statements(connection, &unlisted).await?,
        revisions: revisions.into_iter().map(|revision| revision.iri).collect(),
        log_entries: log.into_iter().map(|entry| entry.iri).collect(),
    })
}
