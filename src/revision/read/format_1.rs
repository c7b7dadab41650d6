//! Derives a journal from the publication log of a dataset in format 1, which has none.
//!
//! The migration stores what is derived here. Until then readers derive it for themselves, so a change has the same IRI
//! and position before and after.

use std::collections::{HashMap, HashSet};

use oxrdf::{Literal, NamedNode, NamedOrBlankNode, Triple};

use super::history;
use super::paging::Page;
use crate::Result;
use crate::rdf::{Document, QuadSet};
use crate::revision::model::{
    ChangeState, Event, Part, Revision, Scope, Stamp, Status, Step, TripleSet, change_iri, digest, place, rcn,
};
use crate::revision::storage::{Connection, LEDGER, quad};
use crate::sparql::var;
use crate::store::MemoryStore;

/// What a migration adds to the ledger.
pub struct Derived {
    pub triples: Vec<Triple>,
    /// The position of the last step.
    pub last: u64,
}

pub async fn derive(connection: &Connection<'_>) -> Result<Derived> {
    derive_from(connection, &read_log(connection).await?).await
}

/// A store that has the log with its derived journal, and the journal's last position.
pub async fn stand_in(connection: &Connection<'_>) -> Result<(MemoryStore, u64)> {
    let log = read_log(connection).await?;
    let Derived { triples, last } = derive_from(connection, &log).await?;
    let store = MemoryStore::new();
    store.load_with(Some(connection.layout.ledger.as_str()), |terms| {
        Ok(Document::from(log.iter().chain(&triples).map(|triple| terms.intern_triple(triple)).collect::<QuadSet>()))
    })?;
    Ok((store, last))
}

/// The entries of the log. If a migration has just ended, what it and later writes have added is left out.
async fn read_log(connection: &Connection<'_>) -> Result<TripleSet> {
    let ledger = &connection.layout.ledger;
    let entries = vec![quad(ledger, LEDGER.subject(), rcn::ACTION, var("action")), LEDGER.in_graph(ledger)];
    let (log, _) = connection.select_triples(vec![entries]).await?;
    Ok(log.iter().filter(|it| it.predicate != rcn::STEP && it.predicate != rcn::REPLACES).cloned().collect())
}

struct LogEntry {
    stamp: Stamp,
    event: Event,
    iri: NamedNode,
    record: NamedNode,
    performer: NamedNode,
    snapshot: Option<NamedNode>,
    reason: Option<String>,
}

fn entries(log: &TripleSet) -> Vec<LogEntry> {
    let read = |subject: &NamedOrBlankNode| {
        let NamedOrBlankNode::NamedNode(iri) = subject else { return None };
        Some(LogEntry {
            stamp: Stamp::read(log, iri)?,
            event: Event::from_iri(log.iri(iri, rcn::ACTION)?.as_str())?,
            iri: iri.clone(),
            record: log.iri(iri, rcn::RECORD)?,
            performer: log.iri(iri, rcn::PERFORMER)?,
            snapshot: log.iri(iri, rcn::SNAPSHOT),
            reason: log.text(iri, rcn::REASON),
        })
    };
    let mut entries: Vec<_> = log.subjects().iter().filter_map(read).collect();
    entries.sort_by(|one, other| (one.stamp.instant, &one.iri).cmp(&(other.stamp.instant, &other.iri)));
    entries
}

async fn derive_from(connection: &Connection<'_>, log: &TripleSet) -> Result<Derived> {
    let revisions = history::list(connection, None, &[], Page::default()).await?;
    let mut builder = Builder::default();
    let entries = entries(log);
    // A revision that no entry names at its own instant is one that OSF wrote. The newest of them was live first.
    let logged: HashSet<_> = entries.iter().filter_map(|it| Some((it.snapshot.as_ref()?, it.stamp.instant))).collect();
    for revision in revisions.iter().filter(|it| !logged.contains(&(&it.iri, it.instant))) {
        if revision.status == Status::Published || revision.is_superseded() {
            builder.from_osf.entry(&revision.record).or_default().push(revision);
        }
    }
    let by_iri: HashMap<_, _> = revisions.iter().map(|revision| (&revision.iri, revision)).collect();
    for entry in &entries {
        let revision = entry.snapshot.as_ref().and_then(|iri| by_iri.get(iri).copied());
        builder.add(entry, revision.filter(|revision| revision.instant == entry.stamp.instant));
    }
    Ok(Derived { last: builder.last, triples: builder.triples })
}

#[derive(Default)]
struct Builder<'a> {
    triples: Vec<Triple>,
    last: u64,
    /// The steps at the present instant. Format 1 does not say which entries one write made, so those that agree in
    /// everything but their record share a step.
    open: Vec<(Stamp, Event, Step)>,
    /// The snapshot that is live for each record that has had an entry.
    live: HashMap<&'a NamedNode, Option<NamedNode>>,
    /// The revisions that OSF published for each record, newest first.
    from_osf: HashMap<&'a NamedNode, Vec<&'a Revision>>,
}

impl<'a> Builder<'a> {
    /// `saved` is the revision that was saved together with `entry`, if it is still there.
    fn add(&mut self, entry: &'a LogEntry, saved: Option<&Revision>) {
        let is_outside_edit =
            entry.event == Event::Found || (entry.event == Event::Withdrawn && entry.snapshot.is_none());
        let draft = saved.filter(|it| entry.event == Event::Labelled && it.base_version.is_some());
        let state = match draft {
            None => (!is_outside_edit).then_some(ChangeState::Published),
            Some(draft) if draft.is_rejected => Some(ChangeState::Rejected),
            // Its publication is a change of its own.
            Some(Revision { status: Status::Published | Status::Archive, .. }) => None,
            Some(_) => Some(ChangeState::Pending),
        };
        let reason = entry.reason.clone().or_else(|| saved?.reason.clone());
        let step = self.step_for(entry, state, reason);
        self.triples.push(Triple::new(entry.iri.clone(), rcn::STEP, step.clone()));

        let before = self.live_before(entry);
        if let Some(draft) = draft.filter(|_| state.is_some()) {
            let (record, after) = (entry.record.clone(), Some(draft.iri.clone()));
            let part = Part { record, before, after, is_revision: true, base_version: draft.base_version.clone() };
            self.triples.extend(part.item_triples(&step));
        } else if Event::LIVE_CHANGES.contains(&entry.event) {
            let replaced =
                before.filter(|_| !is_outside_edit && !matches!(entry.event, Event::Created | Event::Erased));
            self.triples.extend(replaced.map(|snapshot| Triple::new(entry.iri.clone(), rcn::REPLACES, snapshot)));
            self.live.insert(&entry.record, entry.snapshot.clone().filter(|_| entry.event != Event::Withdrawn));
        }
    }

    fn live_before(&self, entry: &LogEntry) -> Option<NamedNode> {
        let is_older = |it: &&&Revision| it.instant < entry.stamp.instant && Some(&it.iri) != entry.snapshot.as_ref();
        match (self.live.get(&entry.record), entry.event) {
            (Some(live), _) => live.clone(),
            (None, Event::Withdrawn) => entry.snapshot.clone(),
            (None, Event::Overwritten) => Some(rcn::NOT_KEPT.into()),
            (None, _) => Some(self.from_osf.get(&entry.record)?.iter().find(is_older)?.iri.clone()),
        }
    }

    fn step_for(&mut self, entry: &LogEntry, state: Option<ChangeState>, reason: Option<String>) -> NamedNode {
        self.open.retain(|(stamp, ..)| *stamp == entry.stamp);
        let is_same = |(_, event, step): &&(_, Event, Step)| {
            *event == entry.event && step.state == state && step.performer == entry.performer && step.reason == reason
        };
        if let Some((.., step)) = self.open.iter().find(is_same) {
            return step.iri.clone();
        }
        let iri = change_iri(&digest([entry.iri.as_str()]));
        let mut step = Step::named(iri.clone(), entry.performer.clone(), reason, entry.stamp.time);
        step.state = state;
        step.scope = state.filter(|&state| state != ChangeState::Published).map(|_| Scope::ByRevision);
        self.last += 1;
        self.triples.extend(step.triples(&step.performer));
        self.triples.push(Triple::new(iri.clone(), rcn::POSITION, Literal::from(self.last)));
        self.triples.push(Triple::new(iri.clone(), rcn::PLACE, place(self.last)));
        self.open.push((entry.stamp, entry.event, step));
        iri
    }
}
