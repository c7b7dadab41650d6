//! What each kind of write does to a record.

use oxrdf::NamedNode;

use super::deletion::Deletion;
use super::edit::{Action, Base, Edit, Written};
use super::transition::Transition;
use crate::Result;
use crate::revision::model::{Event, Record, Revision, Snapshot, Status};

/// Adds to the delta what `edit` does to its record.
///
/// `entry` is the revision whose status is set, and `deletion` is what a delete removes from the history.
pub fn apply(
    mut next: Transition<'_, '_>,
    Edit { action, record, dismisses, .. }: &Edit,
    entry: Option<&Revision>,
    deletion: &Deletion,
) -> Result<Written> {
    if let Some(draft) = dismisses {
        label(&mut next, draft, Status::Archive)?;
    }
    let revision = match action {
        Action::Put if next.has_existed() => revise(&mut next, record, Status::Published, None),
        Action::Create | Action::Put => create(&mut next, record),
        Action::Revise { status } => revise(&mut next, record, *status, None),
        Action::Propose { base } if record.is_empty() => propose_deletion(&mut next, base.clone()),
        Action::Propose { base } => revise(&mut next, record, Status::Staging, base.clone()),
        Action::Approve { draft } => publish(&mut next, draft, None),
        Action::ApproveMerged { draft } => publish_merged(&mut next, draft, record),
        Action::Adopt => next.adopt(record).map(|()| None),
        Action::Keep if next.state.intact => Ok(None),
        Action::Keep => next.update_history().map(|()| None),
        Action::Overwrite { keeps_replaced } => overwrite(&mut next, record, *keeps_replaced),
        Action::SetStatus { revision, status: Status::Published } => publish(&mut next, revision, entry),
        Action::SetStatus { revision, status } => {
            // For a revision that OSF wrote, the status `archive` is the only sign that it was once live. A snapshot
            // without a base version preserves that fact.
            if entry.is_some_and(|entry| entry.is_from_osf && entry.is_superseded()) {
                next.store_snapshot(revision);
            }
            label(&mut next, &revision.iri, *status)
        }
        Action::Withdraw => withdraw(&mut next),
        Action::Erase => erase(&mut next, deletion),
        Action::DeleteRevision { revision } => prune(&mut next, deletion, Some(revision)),
        Action::DeleteRevisions => prune(&mut next, deletion, None),
    }?;
    Ok(next.finish(revision))
}

/// The revision that a write made or changed, if any.
type Outcome = Result<Option<NamedNode>>;

/// A new record has no revision. Its snapshot becomes the first one when the record is next written to.
fn create(next: &mut Transition<'_, '_>, record: &Record) -> Outcome {
    next.forget_unrevisioned();
    let snapshot = next.save(record)?;
    next.go_live(&snapshot)?;
    next.log(Event::Created, Some(&snapshot.iri), None)?;
    Ok(None)
}

fn revise(next: &mut Transition<'_, '_>, record: &Record, status: Status, base: Option<Base>) -> Outcome {
    next.update_history()?;
    let base = base.unwrap_or_else(|| next.base());
    let snapshot = next.save(record)?;
    next.note_base_version(&snapshot, &base.version);
    next.add_revision(&snapshot, status);
    if status == Status::Published {
        next.go_live(&snapshot)?;
        next.log_revision(Event::Published, &snapshot.iri, None)?;
    } else {
        next.log_revision(Event::Labelled, &snapshot.iri, Some(status))?;
        next.propose(Some(&snapshot.iri), base);
    }
    Ok(Some(snapshot.iri))
}

/// What is live becomes a revision, so that the proposal can show it whatever happens to the record later.
fn propose_deletion(next: &mut Transition<'_, '_>, base: Option<Base>) -> Outcome {
    next.update_history()?;
    next.propose(None, base.unwrap_or_else(|| next.base()));
    Ok(None)
}

/// The new revision is the author's and the log entry the moderator's, as for a draft that needs no merge.
fn publish_merged(next: &mut Transition<'_, '_>, draft: &Snapshot, merged: &Record) -> Outcome {
    next.update_history()?;
    next.set_status(&draft.iri, Status::Archive);
    if merged.is_empty() {
        return Ok(None);
    }
    let snapshot = next.save_as(&draft.performer, merged, draft.reason.as_deref())?;
    next.note_base_version(&snapshot, &next.base().version);
    next.add_revision(&snapshot, Status::Published);
    next.tick();
    next.go_live(&snapshot)?;
    next.log(Event::Published, Some(&snapshot.iri), None)?;
    Ok(Some(snapshot.iri))
}

/// Replaces the live record without a revision. The published revision no longer matches it, and so is archived.
fn overwrite(next: &mut Transition<'_, '_>, record: &Record, keeps_replaced: bool) -> Outcome {
    if keeps_replaced {
        next.update_history()?;
    } else {
        next.forget_unrevisioned();
    }
    next.archive_published();
    let snapshot = next.save(record)?;
    next.go_live(&snapshot)?;
    next.log(Event::Overwritten, Some(&snapshot.iri), None)?;
    Ok(None)
}

fn publish(next: &mut Transition<'_, '_>, revision: &Snapshot, entry: Option<&Revision>) -> Outcome {
    if next.is_live(&revision.iri) {
        return Ok(Some(revision.iri.clone()));
    }
    let goes_back = entry.is_some_and(Revision::is_superseded)
        && next.last_content().is_some_and(|live| revision.stamp.instant <= live.stamp.instant);
    next.update_history()?;
    if entry.is_some_and(|entry| entry.is_from_osf) {
        next.store_snapshot(revision);
    }
    next.tick();
    next.set_status(&revision.iri, Status::Published);
    next.note_published(&revision.iri);
    next.go_live(revision)?;
    next.log(if goes_back { Event::Reverted } else { Event::Published }, Some(&revision.iri), None)?;
    Ok(Some(revision.iri.clone()))
}

/// Sets any status but `published`. Doing so to the published revision takes the record out of the live graphs.
fn label(next: &mut Transition<'_, '_>, revision: &NamedNode, status: Status) -> Outcome {
    let withdraws = next.is_published(revision);
    if !next.state.intact {
        next.update_history()?;
    }
    next.tick();
    if withdraws {
        next.archive_published();
        next.withdraw()?;
    }
    next.set_status(revision, status);
    next.log(if withdraws { Event::Withdrawn } else { Event::Labelled }, Some(revision), Some(status))?;
    Ok(Some(revision.clone()))
}

/// A soft delete. What was live becomes a revision first, so that even a record that was never updated can be restored.
fn withdraw(next: &mut Transition<'_, '_>) -> Outcome {
    next.update_history()?;
    if !next.state.is_live() {
        return Ok(None);
    }
    let revision = next.content().cloned();
    next.tick();
    next.archive_published();
    next.withdraw()?;
    next.log(Event::Withdrawn, revision.as_ref(), Some(Status::Archive))?;
    Ok(revision)
}

/// A hard delete. It leaves a log entry, and the head so that no old version becomes valid again. Neither contains the
/// record's IRI.
fn erase(next: &mut Transition<'_, '_>, deletion: &Deletion) -> Outcome {
    next.forget_unrevisioned();
    next.withdraw()?;
    next.remove(deletion);
    next.tick();
    next.log(Event::Erased, None, None)?;
    Ok(None)
}

/// Deletes one `revision`, or all of them. The live record is not changed.
fn prune(next: &mut Transition<'_, '_>, deletion: &Deletion, revision: Option<&NamedNode>) -> Outcome {
    next.remove(deletion);
    next.tick();
    next.log(Event::Pruned, revision, None)?;
    Ok(None)
}
