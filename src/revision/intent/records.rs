//! OSF's writes, which do one thing to each of their records, and what they mean for changes and proposals.

use oxrdf::NamedNode;

use super::edits::add_prefixes;
use super::history::keep_tagged;
use super::plan::{Plan, Reads, iris};
use super::request::{Intent, Request};
use crate::revision::model::{ChangeState, Part, Record, Scope, Status, rcn};
use crate::revision::plan::{Action, Clear, Edit};
use crate::revision::read::changes::{self, Discussion};
use crate::revision::read::{Journal, history, traces};
use crate::revision::storage::Connection;
use crate::{Error, Result};

pub async fn act_on(
    plan: &mut Plan,
    connection: &Connection<'_>,
    request: &Request,
    action: &Action,
    records: &[Record],
) -> Result<()> {
    for (record, state) in records.iter().zip(plan.read(connection, &iris(records)).await?) {
        request.check_version(&state)?;
        plan.edits.push(Edit::new(action.clone(), record.clone(), state));
    }
    match (action, records, &request.intent) {
        (Action::Create, _, Intent::Records { prefixes, .. }) => add_prefixes(plan, connection, prefixes).await,
        (Action::Overwrite { .. }, ..) => keep_tagged(plan, connection).await,
        (Action::Revise { status }, ..) if status.is_draft() => {
            plan.step.state = Some(ChangeState::Pending);
            plan.step.scope = Some(Scope::ByRevision);
            Ok(())
        }
        (Action::SetStatus { revision, status }, [record], _) if !status.is_draft() => {
            decide_draft(plan, connection, &record.iri, &revision.iri, *status).await
        }
        (Action::Erase | Action::DeleteRevision { .. } | Action::DeleteRevisions, [record], _) => {
            forget(plan, connection, &record.iri, action).await
        }
        _ => Ok(()),
    }
}

pub async fn delete_revision(
    plan: &mut Plan,
    connection: &Connection<'_>,
    request: &Request,
    iri: &NamedNode,
) -> Result<()> {
    let Some(revision) = history::find(connection, iri).await? else { return Ok(()) };
    let action = Action::DeleteRevision { revision: revision.iri };
    act_on(plan, connection, request, &action, &[Record::absent(&revision.record)]).await
}

/// Publishing or archiving the only draft of a proposal decides that proposal. One of several leaves it.
async fn decide_draft(
    plan: &mut Plan,
    connection: &Connection<'_>,
    record: &NamedNode,
    draft: &NamedNode,
    status: Status,
) -> Result<()> {
    let journal = Journal::open(connection).await?;
    let proposals = changes::pending_for(&journal, record).await?;
    let found = proposals.into_iter().find(|it| it.parts.iter().any(|part| part.after.as_ref() == Some(draft)));
    let Some(proposal) = found else { return Ok(()) };
    let iri = proposal.step.iri.clone();
    if proposal.parts.len() == 1 {
        let discussion = Discussion::of(&journal, &proposal).await?;
        let state = if status == Status::Published { ChangeState::Published } else { ChangeState::Rejected };
        plan.step.prefixes = discussion.prefixes().filter(|_| state == ChangeState::Published);
        plan.decide(proposal, discussion.authors(), state);
    } else if proposal.step.scope == Some(Scope::Whole) {
        return Err(Error::invalid(format!("{draft} is part of the proposal {iri}; approve, reject or amend that")));
    } else {
        plan.delta.clear(Clear::Ledger, Part::item(&iri, record));
        plan.touch(iri);
    }
    Ok(())
}

/// Removes from the journal what `action` deletes from the history of `record`.
async fn forget(plan: &mut Plan, connection: &Connection<'_>, record: &NamedNode, action: &Action) -> Result<()> {
    let journal = Journal::open(connection).await?;
    let is_deleted = |part: &Part| match action {
        Action::Erase => true,
        Action::DeleteRevision { revision } => part.after.as_ref() == Some(revision),
        _ => part.after.is_some(),
    };
    for proposal in changes::pending_for(&journal, record).await? {
        if proposal.parts.iter().any(|part| part.record == *record && is_deleted(part)) {
            let is_whole = proposal.step.scope == Some(Scope::Whole) && proposal.parts.len() > 1;
            if is_whole && !matches!(action, Action::Erase) {
                let iri = proposal.step.iri;
                return Err(Error::invalid(format!(
                    "the draft of {record} is part of the proposal {iri}; reject or amend that first"
                )));
            }
            plan.delta.clear(Clear::Ledger, Part::item(&proposal.step.iri, record));
            if proposal.parts.len() == 1 { plan.close(&proposal.step.iri) } else { plan.touch(proposal.step.iri) }
        }
    }
    let traces = match action {
        Action::Erase => {
            // Any write may have added a comment.
            plan.reads = Reads::Everything;
            traces::of_record(&journal, record).await?
        }
        Action::DeleteRevision { revision } => traces::of_revisions(&journal, record, Some(revision)).await?,
        _ => traces::of_revisions(&journal, record, None).await?,
    };
    traces.items.into_iter().for_each(|item| plan.delta.clear(Clear::Ledger, item));
    traces.reasons.into_iter().for_each(|step| plan.delta.clear(Clear::Property(rcn::REASON), step));
    traces.comments.into_iter().for_each(|step| plan.delta.clear(Clear::Property(rcn::COMMENT), step));
    Ok(())
}
