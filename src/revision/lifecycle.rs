//! What each kind of write does to a record, and when it is refused.

use std::collections::HashMap;

use oxrdf::NamedNode;

use super::dataset::{Dataset, Written};
use super::history::{self, Past};
use super::layout::digest;
use super::record::Record;
use super::snapshot::{self, Snapshot};
use super::state::{self, State};
use super::status::Status;
use super::time::Time;
use super::transition::{Context, Transition};
use super::vocab::rcn;
use super::write::Change;
use crate::{Error, Result};

/// A write, as its caller asked for it.
pub struct Request {
    pub action: Action,
    /// The content of each record that is written to.
    pub records: Vec<Record>,
    pub performer: NamedNode,
    /// The version that each record must be at, if any.
    pub versions: HashMap<NamedNode, String>,
}

pub enum Action {
    Create,
    /// An update that makes a revision.
    Revise {
        status: Status,
        reason: Option<String>,
    },
    /// An update that makes none.
    Overwrite {
        reason: Option<String>,
    },
    SetStatus {
        revision: Box<Snapshot>,
        status: Status,
    },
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
            Action::Revise { status, reason } => (format!("revise {}", status.as_str()), reason.as_deref()),
            Action::Overwrite { reason } => ("overwrite".to_owned(), reason.as_deref()),
            Action::SetStatus { revision, status } => (format!("set {}", status.as_str()), Some(revision.iri.as_str())),
        };
        let header = [kind, detail.unwrap_or_default().to_owned(), self.performer.to_string()];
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
        if let Action::SetStatus { revision, .. } = &self.action {
            // The revision was read before its record could be claimed.
            history::entry(dataset, &revision.iri).await?;
        }
        let unsure = states.iter().filter(|state| state.head.is_none() || !state.is_live());
        let mut pasts = history::pasts(dataset, &unsure.map(State::iri).collect::<Vec<_>>()).await?;
        let mut context = Context {
            layout: &dataset.layout,
            write,
            performer: &self.performer,
            now: Time::from_milliseconds(dataset.clock.now()),
            in_use: state::in_use(dataset, &self.statements()).await?,
            change: Change::default(),
        };
        let mut written = Vec::new();
        for (record, state) in self.records.iter().zip(states) {
            let past = pasts.remove(state.iri()).unwrap_or_default();
            self.check_allowed(state, &past)?;
            let mut next = Transition::new(&mut context, state, &past);
            let revision = match &self.action {
                Action::Create => create(&mut next, record),
                Action::Revise { status, reason } => revise(&mut next, record, *status, reason.as_deref()),
                Action::Overwrite { reason } => overwrite(&mut next, record, reason.as_deref()),
                Action::SetStatus { revision, status: Status::Published } => publish(&mut next, state, revision),
                Action::SetStatus { revision, status } => label(&mut next, state, &revision.iri, *status),
            }?;
            written.push(next.finish(revision));
        }
        Ok((context.change, written))
    }

    fn check_version(&self, state: &State) -> Result<()> {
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
            (Action::Revise { .. } | Action::Overwrite { .. }, false, false) => {
                Err(Error::not_found(format!("there is no record {iri} to update; create it first"))
                    .with_osf_code("WS-CRUD-UPDATE-315"))
            }
            (Action::Overwrite { .. }, false, true) => {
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
    let snapshot = next.save(record, None)?;
    next.go_live(&snapshot)?;
    next.log(rcn::CREATED, &snapshot.iri, None)?;
    Ok(None)
}

fn revise(next: &mut Transition<'_, '_>, record: &Record, status: Status, reason: Option<&str>) -> Outcome {
    next.preserve()?;
    let snapshot = next.save(record, reason)?;
    next.note_base_version(&snapshot);
    next.add_revision(&snapshot, status);
    if status == Status::Published {
        next.go_live(&snapshot)?;
        next.log(rcn::PUBLISHED, &snapshot.iri, None)?;
    } else {
        next.log(rcn::LABELLED, &snapshot.iri, Some(status))?;
    }
    Ok(Some(snapshot.iri))
}

/// The published revision is no longer what is live, so it is archived.
fn overwrite(next: &mut Transition<'_, '_>, record: &Record, reason: Option<&str>) -> Outcome {
    next.forget_unrevisioned();
    next.archive_published();
    let snapshot = next.save(record, reason)?;
    next.go_live(&snapshot)?;
    next.log(rcn::OVERWRITTEN, &snapshot.iri, None)?;
    Ok(None)
}

fn publish(next: &mut Transition<'_, '_>, state: &State, revision: &Snapshot) -> Outcome {
    let live = state.saved.as_ref();
    if !(state.intact && live.is_some_and(|live| live.iri == revision.iri)) {
        next.preserve()?;
        next.tick();
        next.set_status(&revision.iri, Status::Published);
        next.go_live(revision)?;
        let goes_back = live.is_some_and(|live| revision.time <= live.time);
        next.log(if goes_back { rcn::REVERTED } else { rcn::PUBLISHED }, &revision.iri, None)?;
    }
    Ok(Some(revision.iri.clone()))
}

/// Sets any status but `published`. Doing so to the published revision takes the record out of the live graphs.
fn label(next: &mut Transition<'_, '_>, state: &State, revision: &NamedNode, status: Status) -> Outcome {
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
    next.log(if withdraws { rcn::WITHDRAWN } else { rcn::LABELLED }, revision, Some(status))?;
    Ok(Some(revision.clone()))
}
