//! The writes to a proposal: amend, approve, reject and comment.

use std::collections::{HashMap, HashSet};

use oxrdf::NamedNode;

use super::edits::{add_prefixes, renamed};
use super::plan::{Plan, Reads, iris};
use super::request::{Edits, Request};
use crate::revision::model::{ChangeState, Part, Record, StoredChange};
use crate::revision::plan::{Action, Base, Clear, Edit, Target, merging};
use crate::revision::read::changes::{self, Discussion};
use crate::revision::read::points::{self, Content};
use crate::revision::read::{Journal, history, links};
use crate::revision::storage::Connection;
use crate::{Error, Problem, Result};

/// The pending proposal `iri`.
async fn open(connection: &Connection<'_>, iri: &NamedNode) -> Result<(StoredChange, Discussion)> {
    let journal = Journal::open(connection).await?;
    let proposal = changes::find(&journal, iri).await?;
    if proposal.state() != ChangeState::Pending {
        return Err(Error::conflict(format!("{iri} is not pending, but {}", proposal.state().as_str())));
    }
    let discussion = Discussion::of(&journal, &proposal).await?;
    Ok((proposal, discussion))
}

pub async fn amend(
    plan: &mut Plan,
    connection: &Connection<'_>,
    request: &Request,
    iri: &NamedNode,
    edits: &Edits,
) -> Result<()> {
    let (mut proposal, discussion) = open(connection, iri).await?;
    plan.step.state = None;
    plan.step.amends = Some(iri.clone());
    let mut parts: HashMap<_, _> = proposal.parts.drain(..).map(|part| (part.record.clone(), part)).collect();
    let drafts = edits.records.iter().filter_map(|record| parts.get(&record.iri)?.after.as_ref());
    let drafts = history::snapshots(connection, &drafts.collect::<Vec<_>>()).await?;
    for (record, state) in edits.records.iter().zip(plan.read(connection, &iris(&edits.records)).await?) {
        request.check_version(&state)?;
        let Some(old) = parts.remove(&record.iri) else {
            plan.want(record, state);
            continue;
        };
        // Without a version, the amendment may have been made to the old draft, and so must not hide later edits.
        let is_rebased = request.versions.contains_key(&record.iri) && old.is_stale(&state.version);
        let draft = old.after.as_ref().and_then(|draft| drafts.get(draft));
        if !is_rebased && draft.map_or(record.is_empty(), |draft| draft.record.says_same(record)) {
            parts.insert(record.iri.clone(), old);
            continue;
        }
        plan.delta.clear(Clear::Ledger, Part::item(iri, &record.iri));
        let base = old.base_version.filter(|_| !is_rebased).map(|version| Base { snapshot: old.before, version });
        let undoes_creation = record.is_empty() && base.as_ref().is_some_and(|base| base.snapshot.is_none());
        let is_dropped = undoes_creation || state.content().says_same(record);
        let action = if is_dropped { Action::Keep } else { Action::Propose { base } };
        plan.edits.push(Edit { dismisses: old.after, ..Edit::new(action, record.clone(), state) });
    }
    if parts.is_empty() && plan.edits.iter().all(|edit| matches!(edit.action, Action::Keep)) {
        return Err(Error::invalid(format!("the amendment would leave nothing of {iri}; reject it instead")));
    }
    proposal.parts = parts.into_values().collect();
    plan.proposal = Some((proposal, discussion.authors()));
    if plan.edits.is_empty() {
        return Ok(());
    }
    plan.touch(iri.clone());
    for edit in &plan.edits {
        plan.delta.add(Target::Ledger, Part::mention_triples(&plan.step.iri, edit.state.iri()));
    }
    add_prefixes(plan, connection, &edits.prefixes).await
}

pub async fn approve(
    plan: &mut Plan,
    connection: &Connection<'_>,
    iri: &NamedNode,
    may_merge: bool,
    version: Option<&str>,
) -> Result<()> {
    let (proposal, discussion) = open(connection, iri).await?;
    if let Some(version) = version.filter(|&version| version != discussion.version(&proposal)) {
        return Err(Error::conflict(format!("{iri} has changed since version {version:?}; read it again")));
    }
    let states = plan.read_parts(connection, &proposal.parts).await?;
    let stale: Vec<_> =
        proposal.parts.iter().zip(&states).filter(|(part, it)| part.is_stale(&it.version)).map(|it| it.0).collect();
    if !stale.is_empty() && !may_merge {
        let problems = stale.iter().map(|part| Problem::new(part.record.as_str(), "it has changed since")).collect();
        return Err(
            Error::conflict(format!("{iri} is stale; amend it, or approve it with merge")).with_problems(problems)
        );
    }
    let bases = stale.iter().map(|part| (part.record.clone(), Content::of(&part.record, part.before.as_ref())));
    let bases = points::fetch(connection, bases.collect()).await?;
    let bases: HashMap<_, _> = bases.iter().map(|base| (&base.iri, base)).collect();
    let drafts: Vec<_> = proposal.parts.iter().filter_map(|part| part.after.as_ref()).collect();
    let mut drafts = history::snapshots(connection, &drafts).await?;

    let mut clashes = Vec::new();
    for (part, state) in proposal.parts.iter().zip(states) {
        let missing = |draft| Error::not_found(format!("the draft {draft} of {} has been deleted", part.record));
        let draft = part.after.as_ref().map(|draft| drafts.remove(draft).ok_or_else(|| missing(draft))).transpose()?;
        let proposed = draft.as_ref().map_or_else(|| Record::absent(&part.record), |draft| draft.record.clone());
        let merged = match bases.get(&part.record) {
            Some(base) => merging::merged(base, state.content(), proposed),
            None => Ok(proposed),
        };
        match (merged, draft.map(Box::new)) {
            (Err(clash), _) => clashes.push(Problem::new(part.record.as_str(), clash)),
            (Ok(record), None) => plan.want(&record, state),
            (Ok(record), Some(draft)) if part.is_stale(&state.version) && record.says_same(state.content()) => {
                plan.edits.push(Edit::bare(Action::ApproveMerged { draft }, state));
            }
            (Ok(record), Some(draft)) if record.says_same(&draft.record) => {
                plan.edits.push(Edit::new(Action::Approve { draft }, record, state));
            }
            (Ok(record), Some(draft)) => plan.edits.push(Edit::new(Action::ApproveMerged { draft }, record, state)),
        }
    }
    if !clashes.is_empty() {
        return Err(Error::conflict(format!("{iri} cannot be merged")).with_problems(clashes));
    }
    follow_rename(plan, connection, &proposal, may_merge).await?;
    plan.step.prefixes = discussion.prefixes();
    plan.decide(proposal, discussion.authors(), ChangeState::Published);
    Ok(())
}

/// If `proposal` is a rename, deals with the links to the old IRI that have been made since.
async fn follow_rename(
    plan: &mut Plan,
    connection: &Connection<'_>,
    proposal: &StoredChange,
    may_mend: bool,
) -> Result<()> {
    let Some((from, to)) = changes::renaming(connection, proposal).await? else { return Ok(()) };
    plan.reads = Reads::Everything;
    // Only a record that was merged can have gained a link.
    for edit in plan.edits.iter_mut().filter(|edit| matches!(edit.action, Action::ApproveMerged { .. })) {
        let content = if edit.record.is_empty() { edit.state.content() } else { &edit.record };
        let mended = renamed(content, from, to)?;
        if !mended.says_same(content) {
            edit.record = mended;
        }
    }
    let proposed: HashSet<_> = proposal.parts.iter().map(|part| &part.record).collect();
    let mut problems = Vec::new();
    for state in links::users_of(connection, from).await?.into_iter().filter(|it| !proposed.contains(it.iri())) {
        let mended = renamed(state.content(), from, to)?;
        if !may_mend && !mended.says_same(state.content()) {
            problems.push(Problem::new(state.iri().as_str(), format!("it links to {from}")));
        }
        plan.want(&mended, state);
    }
    let message = format!("{} would leave links dangling; approve it with merge to mend them", proposal.step.iri);
    if problems.is_empty() { Ok(()) } else { Err(Error::conflict(message).with_problems(problems)) }
}

pub async fn reject(plan: &mut Plan, connection: &Connection<'_>, iri: &NamedNode) -> Result<()> {
    let (proposal, discussion) = open(connection, iri).await?;
    let with_drafts: Vec<_> = proposal.parts.iter().filter(|part| part.after.is_some()).cloned().collect();
    let states = plan.read_parts(connection, &with_drafts).await?;
    let dismiss = |(part, state): (Part, _)| Edit { dismisses: part.after, ..Edit::bare(Action::Keep, state) };
    plan.edits.extend(with_drafts.into_iter().zip(states).map(dismiss));
    plan.decide(proposal, discussion.authors(), ChangeState::Rejected);
    Ok(())
}

pub async fn comment(plan: &mut Plan, connection: &Connection<'_>, iri: &NamedNode, text: &str) -> Result<()> {
    changes::without_parts(&Journal::open(connection).await?, iri).await?;
    plan.step.state = None;
    plan.step.reason = None;
    plan.step.comments_on = Some(iri.clone());
    plan.step.comment = Some(text.to_owned());
    Ok(())
}
