//! The writes that work from a dataset's history: revert, restore, tags and the migration.

use std::collections::BTreeSet;

use oxrdf::NamedNode;

use super::edits;
use super::plan::{Plan, Reads};
use crate::revision::model::{ChangeState, PrefixEdit, digest, internal_iri, rcn};
use crate::revision::plan::{Action, Clear, Edit, Target, merging};
use crate::revision::read::points::{self, View};
use crate::revision::read::scan::{Scanned, scan};
use crate::revision::read::{Journal, Point, changes, format_1, journal, listing, state};
use crate::revision::storage::{BATCH, Connection};
use crate::sparql::{Pattern, var};
use crate::{Error, Problem, Result};

pub async fn revert(plan: &mut Plan, connection: &Connection<'_>, iri: &NamedNode) -> Result<()> {
    let journal = Journal::open(connection).await?;
    let change = changes::find(&journal, iri).await?;
    if change.state() != ChangeState::Published {
        return Err(Error::invalid(format!("{iri} is {}, so there is nothing to undo", change.state().as_str())));
    }
    if !change.erased.is_empty() {
        return Err(Error::invalid(format!("{iri} is a hard delete, which cannot be undone")));
    }
    let states = plan.read_parts(connection, &change.parts).await?;
    let [befores, afters] = points::sides(connection, &change.parts).await?;
    let mut clashes = Vec::new();
    for ((state, before), after) in states.into_iter().zip(befores).zip(afters) {
        match merging::merged(&after, state.content(), before) {
            Ok(record) => plan.want(&record, state),
            Err(clash) => clashes.push(Problem::new(state.iri().as_str(), clash)),
        }
    }
    if !clashes.is_empty() {
        return Err(Error::conflict(format!("{iri} cannot be undone")).with_problems(clashes));
    }
    plan.step.reverts = Some(iri.clone());
    let step = change.last_step();
    if let Some(PrefixEdit::Set(set)) = step.prefixes.as_ref().filter(|_| !plan.edits.is_empty()) {
        let history = journal.prefix_history().await?;
        let earlier = history.after(&|it| it.position < step.position);
        plan.step.prefixes = (history.now() == *set).then_some(PrefixEdit::Set(earlier));
    }
    Ok(())
}

pub async fn restore(plan: &mut Plan, connection: &Connection<'_>, point: &Point) -> Result<()> {
    let view = View::at(&Journal::open(connection).await?, Some(point)).await?;
    let records = points::fetch(connection, view.records.into_iter().collect()).await?;
    edits::sync(plan, connection, &records, Some(&view.prefixes)).await
}

/// A tag must name exactly what is live, so it takes each outside edit into the history.
pub async fn set_tag(plan: &mut Plan, connection: &Connection<'_>, name: &str) -> Result<()> {
    if Journal::as_it_is(connection).tags().await?.iter().any(|step| step.tag.as_deref() == Some(name)) {
        return Err(Error::exists(format!("there is a tag {name:?} already; delete it first to move it")));
    }
    let mut records: BTreeSet<_> = listing::saved(connection).await?.into_iter().collect();
    let unsettled = scan(connection, &mut |iri, content| {
        if matches!(content, Scanned::Loaded(_)) {
            records.insert(iri.clone())
        } else {
            records.remove(iri)
        };
    })
    .await?;
    records.extend(unsettled);
    for state in state::read(connection, &Vec::from_iter(records)).await?.into_iter().filter(|it| !it.intact) {
        plan.reads.add(connection.layout.head(state.iri()));
        plan.edits.push(Edit::bare(Action::Keep, state));
    }
    plan.step.state = None;
    plan.step.tag = Some(name.to_owned());
    plan.touch(tag_key(name));
    plan.touch(any_tag_key());
    Ok(())
}

/// Has each overwrite in `plan` make a revision of what it replaces, if a tag names that.
pub async fn keep_tagged(plan: &mut Plan, connection: &Connection<'_>) -> Result<()> {
    plan.reads.add(any_tag_key());
    let journal = Journal::as_it_is(connection);
    let Some(tag) = journal.tags().await?.pop() else { return Ok(()) };
    let saved = |edit: &Edit| Some(edit.state.saved.as_ref()?.iri.clone());
    let mut edits: Vec<_> = plan.edits.iter_mut().filter(|edit| edit.state.saved.is_some()).collect();
    for batch in edits.chunks_mut(BATCH) {
        let asked = Pattern::values(var("saved"), batch.iter().filter_map(|edit| saved(edit)));
        let entries = journal.entries(&[asked, journal.has(var("entry"), rcn::SNAPSHOT, var("saved"))]).await?;
        for edit in batch {
            let saved = saved(edit);
            if entries.iter().any(|entry| entry.position <= tag.position && entry.snapshot == saved) {
                edit.action = Action::Overwrite { keeps_replaced: true };
            }
        }
    }
    Ok(())
}

pub async fn delete_tag(plan: &mut Plan, connection: &Connection<'_>, name: &str) -> Result<()> {
    plan.step.state = None;
    let tags = Journal::as_it_is(connection).tags().await?;
    if let Some(tag) = tags.into_iter().find(|step| step.tag.as_deref() == Some(name)) {
        plan.delta.clear(Clear::Property(rcn::TAG), tag.iri);
        plan.touch(tag_key(name));
    }
    Ok(())
}

/// What the setting of every tag touches.
fn any_tag_key() -> NamedNode {
    internal_iri("tag", "any")
}

fn tag_key(name: &str) -> NamedNode {
    internal_iri("tag", &digest([name]))
}

pub async fn migrate(plan: &mut Plan, connection: &Connection<'_>) -> Result<()> {
    plan.step.state = None;
    plan.reads = Reads::Everything;
    let (_, needs_migration) = journal::last_position(connection).await?;
    if needs_migration {
        let derived = format_1::derive(connection).await?;
        plan.extra_positions = derived.last;
        plan.delta.add(Target::Ledger, derived.triples);
        plan.delta.clear(Clear::Ledger, connection.layout.ledger.clone());
    }
    Ok(())
}
