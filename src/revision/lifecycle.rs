//! What each kind of write does to a record, and when it is refused.

use std::collections::HashMap;

use oxrdf::NamedNode;

use super::dataset::{Dataset, Written};
use super::dating::Clocks;
use super::deletion::Doomed;
use super::foreign;
use super::history::{self, Past, Revision};
use super::layout::digest;
use super::log::Event;
use super::record::Record;
use super::snapshot::{self, Snapshot};
use super::state::{self, State};
use super::status::Status;
use super::transition::{Context, Transition};
use super::write::Change;
use crate::{Error, Result};

/// A write, as its caller asked for it.
pub struct Request {
    pub action: Action,
    /// The content of each record that is written to.
    pub records: Vec<Record>,
    pub performer: NamedNode,
    pub reason: Option<String>,
    /// The version that each record must be at, if any.
    pub versions: HashMap<NamedNode, String>,
}

pub enum Action {
    Create,
    /// An update that makes a revision.
    Revise {
        status: Status,
    },
    /// An update that makes none.
    Overwrite,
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
}

impl Request {
    pub fn iris(&self) -> Vec<NamedNode> {
        self.records.iter().map(|record| record.iri.clone()).collect()
    }

    /// The IRIs of the statements that the write makes live.
    pub fn statements(&self) -> Vec<NamedNode> {
        match self.action {
            Action::Revise { status, .. } | Action::SetStatus { status, .. } if status != Status::Published => {
                Vec::new()
            }
            _ => self.records.iter().flat_map(Record::named_statements).cloned().collect(),
        }
    }

    /// The same for two requests only if one repeats the other.
    pub fn digest(&self) -> String {
        let (kind, detail) = match &self.action {
            Action::Create => ("create".to_owned(), None),
            Action::Revise { status } => (format!("revise {}", status.as_str()), None),
            Action::Overwrite => ("overwrite".to_owned(), None),
            Action::SetStatus { revision, status } => (format!("set {}", status.as_str()), Some(revision.iri.as_str())),
            Action::Withdraw => ("withdraw".to_owned(), None),
            Action::Erase => ("erase".to_owned(), None),
            Action::DeleteRevision { revision } => ("delete".to_owned(), Some(revision.as_str())),
            Action::DeleteRevisions => ("delete all".to_owned(), None),
        };
        let detail: Vec<_> = detail.into_iter().chain(self.reason.as_deref()).collect();
        let header = [kind, detail.join(" "), self.performer.to_string()];
        let contents = self
            .records
            .iter()
            .flat_map(|record| snapshot::parts(record).into_iter().chain(self.versions.get(&record.iri).cloned()));
        digest(header.into_iter().chain(contents))
    }

    /// The change that the request makes to records in `states`, which `write` has claimed.
    pub async fn plan(
        &self,
        dataset: &Dataset<'_>,
        write: &NamedNode,
        states: &[State],
    ) -> Result<(Change, Vec<Written>)> {
        states.iter().try_for_each(|state| self.check_version(state))?;
        // The revision was read before its record could be claimed.
        let entry = match &self.action {
            Action::SetStatus { revision, .. } => Some(history::entry(dataset, &revision.iri).await?),
            _ => None,
        };
        let unsure = states.iter().filter(|state| state.saved.is_none() || !state.is_live());
        let mut pasts = history::pasts(dataset, &unsure.map(State::iri).collect::<Vec<_>>()).await?;
        let mut context = Context {
            layout: &dataset.layout,
            write,
            performer: &self.performer,
            reason: self.reason.as_deref(),
            in_use: state::in_use(dataset, &self.statements()).await?,
            change: Change::default(),
        };
        let mut clocks = Clocks::new(dataset);
        let mut written = Vec::new();
        for (record, state) in self.records.iter().zip(states) {
            context.change.rely_on(&dataset.layout.head(state.iri()), &state.last_writes);
            let mut past = pasts.remove(state.iri()).unwrap_or_default();
            self.check_allowed(state, &past)?;
            past.live = foreign::live_revision(dataset, state, &past).await?;
            let doomed = Doomed::find(dataset, &self.action, state.iri()).await?;
            if self.is_idle(state, &doomed) {
                written.push(Written { iri: state.iri().clone(), version: state.version.clone(), revision: None });
                continue;
            }
            let now = clocks.date(dataset, state, &past).await?;
            let mut next = Transition::new(&mut context, state, &past, now);
            let revision = match &self.action {
                Action::Create => create(&mut next, record),
                Action::Revise { status } => revise(&mut next, record, *status),
                Action::Overwrite => overwrite(&mut next, record),
                Action::SetStatus { revision, status: Status::Published } => {
                    publish(&mut next, revision, entry.as_ref())
                }
                Action::SetStatus { revision, status } => label(&mut next, state, revision, entry.as_ref(), *status),
                Action::Withdraw => withdraw(&mut next, state),
                Action::Erase => erase(&mut next, &doomed),
                Action::DeleteRevision { revision } => prune(&mut next, &doomed, Some(revision)),
                Action::DeleteRevisions => prune(&mut next, &doomed, None),
            }?;
            written.push(next.finish(revision));
        }
        Ok((context.change, written))
    }

    /// Whether the request deletes what is not there.
    fn is_idle(&self, state: &State, doomed: &Doomed) -> bool {
        let is_absent = state.intact && !state.is_live();
        match self.action {
            Action::Withdraw => is_absent,
            Action::Erase => is_absent && doomed.is_empty(),
            Action::DeleteRevision { .. } | Action::DeleteRevisions => doomed.is_empty(),
            _ => false,
        }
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

    fn check_allowed(&self, state: &State, past: &Past) -> Result<()> {
        let iri = state.iri();
        let exists = |message| Err(Error::exists(message).with_osf_code("WS-CRUD-CREATE-312"));
        match (&self.action, state.is_live(), past.latest.is_some()) {
            (Action::Create, true, _) => exists(format!("{iri} exists already; update it instead")),
            (Action::Create, false, true) => exists(format!("{iri} still has revisions; publish one, or update it")),
            (Action::Revise { .. } | Action::Overwrite, false, false) => {
                Err(Error::not_found(format!("there is no record {iri} to update; create it first"))
                    .with_osf_code("WS-CRUD-UPDATE-315"))
            }
            (Action::Overwrite, false, true) => {
                Err(Error::not_published(format!("{iri} is not published, so an update of it must make a revision")))
            }
            _ => Ok(()),
        }
    }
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

fn revise(next: &mut Transition<'_, '_>, record: &Record, status: Status) -> Outcome {
    next.preserve()?;
    let snapshot = next.save(record)?;
    next.note_base_version(&snapshot);
    next.add_revision(&snapshot, status);
    if status == Status::Published {
        next.go_live(&snapshot)?;
        next.log_revision(Event::Published, &snapshot.iri, None)?;
    } else {
        next.log_revision(Event::Labelled, &snapshot.iri, Some(status))?;
    }
    Ok(Some(snapshot.iri))
}

/// The published revision is no longer what is live, so it is archived.
fn overwrite(next: &mut Transition<'_, '_>, record: &Record) -> Outcome {
    next.forget_unrevisioned();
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
    let goes_back = entry.is_some_and(Revision::is_former)
        && next.last_content().is_some_and(|live| revision.stamp.instant <= live.stamp.instant);
    next.preserve()?;
    if entry.is_some_and(|entry| entry.is_foreign) {
        next.keep(revision);
    }
    next.tick();
    next.set_status(&revision.iri, Status::Published);
    next.go_live(revision)?;
    next.log(if goes_back { Event::Reverted } else { Event::Published }, Some(&revision.iri), None)?;
    Ok(Some(revision.iri.clone()))
}

/// Sets any status but `published`. Doing so to the published revision takes the record out of the live graphs.
fn label(
    next: &mut Transition<'_, '_>,
    state: &State,
    snapshot: &Snapshot,
    entry: Option<&Revision>,
    status: Status,
) -> Outcome {
    let revision = &snapshot.iri;
    // Only its status shows that OSF once published a revision. From here on, its snapshot does.
    if entry.is_some_and(|entry| entry.is_foreign && entry.is_former()) {
        next.keep(snapshot);
    }
    let withdraws = next.is_published(revision);
    if !state.intact {
        next.preserve()?;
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

/// What was live stays in the history, even if it was never updated.
fn withdraw(next: &mut Transition<'_, '_>, state: &State) -> Outcome {
    next.preserve()?;
    if !state.is_live() {
        return Ok(None);
    }
    let revision = next.content().cloned();
    next.tick();
    next.archive_published();
    next.withdraw()?;
    next.log(Event::Withdrawn, revision.as_ref(), Some(Status::Archive))?;
    Ok(revision)
}

/// Only the head stays, so that no version comes back, and an entry in the log. Neither names the record.
fn erase(next: &mut Transition<'_, '_>, doomed: &Doomed) -> Outcome {
    next.forget_unrevisioned();
    next.withdraw()?;
    next.remove(doomed);
    next.tick();
    next.log(Event::Erased, None, None)?;
    Ok(None)
}

/// Deletes one `revision`, or all. What is live stays so.
fn prune(next: &mut Transition<'_, '_>, doomed: &Doomed, revision: Option<&NamedNode>) -> Outcome {
    next.remove(doomed);
    next.tick();
    next.log(Event::Pruned, revision, None)?;
    Ok(None)
}
