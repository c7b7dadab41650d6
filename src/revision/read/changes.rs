//! Finds and lists changes.
//!
//! Positions have no gaps, so a page is looked up by its positions, and costs the same however long the journal is.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::ops::RangeInclusive;

use oxrdf::vocab::xsd;
use oxrdf::{Literal, NamedNode};

use super::journal::{Entry, Journal};
use super::state;
use crate::revision::model::{
    Change, ChangeDetails, ChangeState, Comment, Event, PrefixEdit, RecordAction, Step, StoredChange, as_iri, digest,
    parse_iri, rcn,
};
use crate::revision::storage::{BATCH, Connection, LEDGER, quad, steps_at};
use crate::sparql::{Comparison, Expression, Node, Pattern, var};
use crate::{Error, Result};

/// The most positions that one query looks up.
const MAX_WINDOW: u64 = 400;

/// Which changes to list. The default is all of them, newest first.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ChangeFilter {
    /// The most changes to give.
    pub limit: Option<usize>,
    /// Gives only earlier changes.
    pub before: Option<ChangeCursor>,
    /// Gives only later changes, oldest first. Pending proposals are then left out unless `state` asks for them, since
    /// each comes once it is decided.
    pub after: Option<ChangeCursor>,
    /// Gives only changes in this state.
    pub state: Option<ChangeState>,
    /// Gives only the changes that this person made or proposed.
    pub performer: Option<String>,
}

/// A place in the order of changes.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum ChangeCursor {
    /// The IRI of a change.
    Change(String),
    /// A change's position. The first is after 0.
    Position(u64),
}

pub async fn list(journal: &Journal<'_>, filter: &ChangeFilter) -> Result<Vec<Change>> {
    let author = filter.performer.as_deref().map(|iri| parse_iri(iri, "the performer")).transpose()?;
    let after = position_of(journal, filter.after.as_ref(), filter.state).await?;
    let before = position_of(journal, filter.before.as_ref(), filter.state).await?;
    let mut first = after.map_or(1, |after| after.saturating_add(1));
    let mut last = before.map_or(journal.last, |before| before.saturating_sub(1).min(journal.last));
    let limit = filter.limit.unwrap_or(usize::MAX);
    let is_selective = author.is_some() || filter.state.is_some_and(|state| state != ChangeState::Published);
    let is_wanted = |state| filter.state.map_or(after.is_none() || state != ChangeState::Pending, |it| it == state);

    let mut listed: Vec<(u64, NamedNode)> = Vec::new();
    let mut size = (limit as u64).saturating_add(8).min(MAX_WINDOW);
    while listed.len() < limit && first <= last {
        let window = match (size > MAX_WINDOW, after) {
            (true, _) => first..=last,
            (false, Some(_)) => first..=last.min(first + size - 1),
            (false, None) => first.max(last.saturating_sub(size - 1))..=last,
        };
        let mut found = listed_at(journal, window.clone(), filter.state, author.as_ref(), &is_wanted).await?;
        if after.is_some() {
            first = window.end() + 1;
        } else {
            found.reverse();
            last = window.start() - 1;
        }
        listed.extend(found);
        // Where few changes match, the store's own index finds the rest sooner.
        size = if is_selective { u64::MAX } else { (size * 2).min(MAX_WINDOW) };
    }
    listed.truncate(limit);

    let mut changes = Vec::new();
    for batch in listed.chunks(BATCH) {
        let stored = load(journal, &batch.iter().map(|(_, step)| step).collect::<Vec<_>>()).await?;
        // A proposal that has just been decided is no longer at its position.
        let at =
            |position| stored.iter().find(|it| it.last_step().position == position && it.last_step().state.is_some());
        changes.extend(batch.iter().filter_map(|&(position, _)| at(position)).map(StoredChange::to_change));
    }
    Ok(changes)
}

/// In a list of pending changes, a proposal stays where it was proposed.
async fn position_of(
    journal: &Journal<'_>,
    cursor: Option<&ChangeCursor>,
    state: Option<ChangeState>,
) -> Result<Option<u64>> {
    Ok(match cursor {
        None => None,
        Some(ChangeCursor::Position(position)) => Some(*position),
        Some(ChangeCursor::Change(iri)) => {
            let change = without_parts(journal, &parse_iri(iri, "the change")?).await?;
            Some(if state == Some(ChangeState::Pending) { &change.step } else { change.last_step() }.position)
        }
    })
}

/// The listed steps at `positions` whose state `is_wanted`, oldest first.
async fn listed_at(
    journal: &Journal<'_>,
    positions: RangeInclusive<u64>,
    state: Option<ChangeState>,
    author: Option<&NamedNode>,
    is_wanted: &dyn Fn(ChangeState) -> bool,
) -> Result<Vec<(u64, NamedNode)>> {
    let has = |property, name| journal.has(var("step"), property, var(name));
    let mut patterns =
        vec![has(rcn::POSITION, "position"), has(rcn::CHANGE_STATE, "state"), has(rcn::AUTHOR, "author")];
    if positions.end() - positions.start() < MAX_WINDOW {
        patterns.splice(..0, steps_at(&journal.connection.layout.ledger, positions));
    } else {
        // The cast keeps Virtuoso from asking its index for the numbers.
        let number = || Expression::Cast(xsd::INTEGER.into(), Box::new(Expression::call("STR", var("position"))));
        let bound = |comparison, at: &u64| Expression::compare(number(), comparison, Literal::from(*at));
        let within = [(Comparison::GreaterOrEqual, positions.start()), (Comparison::LessOrEqual, positions.end())];
        let by_author = author.map(|author| journal.has(var("step"), rcn::AUTHOR, author));
        let by_state = state.map(|state| journal.has(var("step"), rcn::CHANGE_STATE, state.iri()));
        patterns.splice(..0, by_author.into_iter().chain(by_state));
        patterns.extend(within.map(|(comparison, at)| Pattern::Filter(bound(comparison, at))));
    }
    let solutions = journal.select(["step", "position", "state", "author"].map(var).into(), vec![patterns]).await?;
    let mut found = Vec::new();
    for row in solutions.iter() {
        if row.text("state").and_then(ChangeState::from_iri).is_some_and(is_wanted)
            && author.is_none_or(|author| row.text("author") == Some(author.as_str()))
            && let Some(position) = row.text("position").and_then(|it| it.parse().ok())
        {
            found.extend(row.get("step").and_then(as_iri).map(|step| (position, step.clone())));
        }
    }
    found.sort();
    Ok(found)
}

/// The change `iri`.
pub async fn find(journal: &Journal<'_>, iri: &NamedNode) -> Result<StoredChange> {
    let mut change = without_parts(journal, iri).await?;
    add_parts(journal, std::slice::from_mut(&mut change)).await?;
    Ok(change)
}

/// The steps of the change `iri`, with no parts.
pub async fn without_parts(journal: &Journal<'_>, iri: &NamedNode) -> Result<StoredChange> {
    let is_change = |it: &StoredChange| it.step.iri == *iri && (it.step.state.is_some() || it.step.scope.is_some());
    let found = load_steps(journal, &[iri]).await?.into_iter().find(is_change);
    found.ok_or_else(|| Error::not_found(format!("{} has no change {iri}", journal.connection.layout.dataset)))
}

/// The changes that `steps` make or decide. A step that is no change stands for itself.
pub async fn load(journal: &Journal<'_>, steps: &[&NamedNode]) -> Result<Vec<StoredChange>> {
    let mut changes = load_steps(journal, steps).await?;
    add_parts(journal, &mut changes).await?;
    Ok(changes)
}

async fn load_steps(journal: &Journal<'_>, steps: &[&NamedNode]) -> Result<Vec<StoredChange>> {
    let asked = |variable| Pattern::values(variable, steps.iter().copied());
    let branches = vec![
        vec![asked(LEDGER.subject())],
        vec![asked(var("asked")), journal.has(var("asked"), rcn::DECIDES, LEDGER.subject())],
        vec![asked(var("asked")), journal.has(LEDGER.subject(), rcn::DECIDES, var("asked"))],
    ];
    let steps = journal.steps(branches).await?;
    let change = |step: &Step| {
        let decision = steps.iter().find(|it| it.decides.as_ref() == Some(&step.iri)).cloned();
        StoredChange { step: step.clone(), decision, parts: Vec::new(), erased: Vec::new() }
    };
    Ok(steps.iter().filter(|step| step.decides.is_none()).map(change).collect())
}

async fn add_parts(journal: &Journal<'_>, changes: &mut [StoredChange]) -> Result<()> {
    let owner =
        |it: &StoredChange| if it.state() == ChangeState::Published { it.last_step() } else { &it.step }.iri.clone();
    let mut by_step: HashMap<NamedNode, Vec<Entry>> = HashMap::new();
    if !changes.is_empty() {
        for entry in journal.entries(&[Pattern::values(var("step"), changes.iter().map(owner))]).await? {
            by_step.entry(entry.step.clone()).or_default().push(entry);
        }
    }
    for change in changes {
        let entries = by_step.remove(&owner(change)).unwrap_or_default();
        change.parts = entries.iter().filter_map(Entry::part).collect();
        change.erased = entries.into_iter().filter(|it| it.event == Some(Event::Erased)).map(|it| it.record).collect();
    }
    Ok(())
}

/// The old and the new IRI, if `proposal` is a rename that still has both.
pub async fn renaming<'a>(
    connection: &Connection<'_>,
    proposal: &'a StoredChange,
) -> Result<Option<(&'a NamedNode, &'a NamedNode)>> {
    let with_action = |action| proposal.parts.iter().filter(move |part| part.summary().action == action);
    if with_action(RecordAction::Deleted).next().is_none() || with_action(RecordAction::Created).next().is_none() {
        return Ok(None);
    }
    let has = |item, property, object| quad(&connection.layout.ledger, var(item), property, object);
    let patterns = vec![
        has("old", rcn::BECOMES, var("new").into()),
        has("old", rcn::STEP, Node::from(&proposal.step.iri)),
        has("old", rcn::RECORD, var("from").into()),
        has("new", rcn::RECORD, var("to").into()),
    ];
    let solutions = connection.select(["from", "to"].map(var), vec![patterns]).await?;
    let find = |action, name| {
        let iri = solutions.iter().find_map(|row| row.text(name))?;
        with_action(action).map(|part| &part.record).find(|record| record.as_str() == iri)
    };
    Ok(find(RecordAction::Deleted, "from").zip(find(RecordAction::Created, "to")))
}

/// The pending proposals that have `record`.
pub async fn pending_for(journal: &Journal<'_>, record: &NamedNode) -> Result<Vec<StoredChange>> {
    let patterns = vec![
        journal.has(var("item"), rcn::RECORD, record),
        journal.has(var("item"), rcn::STEP, var("step")),
        journal.has(var("step"), rcn::CHANGE_STATE, ChangeState::Pending.iri()),
    ];
    let solutions = journal.select(vec![var("step")], vec![patterns]).await?;
    let steps: BTreeSet<_> = solutions.iter().filter_map(|row| as_iri(row.get("step")?)).collect();
    let mut proposals = Vec::new();
    for batch in Vec::from_iter(steps).chunks(BATCH) {
        proposals.extend(load(journal, batch).await?);
    }
    proposals.retain(|it| it.state() == ChangeState::Pending && it.parts.iter().any(|part| part.record == *record));
    Ok(proposals)
}

/// The amendments and comments of one change, oldest first.
pub struct Discussion {
    first: Step,
    later: Vec<Step>,
}

impl Discussion {
    pub async fn of(journal: &Journal<'_>, change: &StoredChange) -> Result<Self> {
        let linked = |property| vec![journal.has(LEDGER.subject(), property, &change.step.iri)];
        let later = journal.steps(vec![linked(rcn::AMENDS), linked(rcn::COMMENTS_ON)]).await?;
        Ok(Self { first: change.step.clone(), later })
    }

    /// The step that made or proposed the change, and each amendment.
    fn drafts(&self) -> impl Iterator<Item = &Step> {
        [&self.first].into_iter().chain(self.later.iter().filter(|step| step.amends.is_some()))
    }

    pub fn authors(&self) -> Vec<NamedNode> {
        let mut seen = HashSet::new();
        self.drafts().map(|step| &step.performer).filter(|it| seen.insert(*it)).cloned().collect()
    }

    /// What the proposal and its amendments together do to the prefixes. Only the first can replace them.
    pub fn prefixes(&self) -> Option<PrefixEdit> {
        let mut edits = self.drafts().filter_map(|step| step.prefixes.as_ref());
        let mut all = edits.next()?.clone();
        let (PrefixEdit::Set(prefixes) | PrefixEdit::Add(prefixes)) = &mut all;
        edits.for_each(|edit| edit.apply(prefixes));
        Some(all)
    }

    /// Without an amendment `change` can only lose parts, as when a draft is deleted. So their number is enough.
    pub fn version(&self, change: &StoredChange) -> String {
        digest(self.drafts().map(|step| step.iri.as_str()).chain([change.parts.len().to_string().as_str()]))
    }
}

pub async fn details(journal: &Journal<'_>, iri: &NamedNode) -> Result<ChangeDetails> {
    // The version is read before the parts, so that it never vouches for an amendment that they do not show.
    let mut change = without_parts(journal, iri).await?;
    let discussion = Discussion::of(journal, &change).await?;
    add_parts(journal, std::slice::from_mut(&mut change)).await?;
    let mut stale = Vec::new();
    if change.state() == ChangeState::Pending {
        let records: Vec<_> = change.parts.iter().map(|part| part.record.clone()).collect();
        let states = state::read(journal.connection, &records).await?;
        let moved = change.parts.iter().zip(states).filter(|(part, it)| part.is_stale(&it.version));
        stale = moved.map(|(part, _)| part.record.clone()).collect();
        stale.sort();
    }
    let (authors, version) = (discussion.authors(), discussion.version(&change));
    let comments = discussion.later.into_iter().filter_map(Comment::of).collect();
    Ok(ChangeDetails { change: change.to_change(), comments, authors, version, stale })
}
