//! The steps that take one record from its state to the next, each adding to a [`Delta`].

use std::collections::{BTreeMap, HashSet};

use oxrdf::{Literal, NamedNode, NamedOrBlankNode, Triple};

use super::deletion::Deletion;
use super::delta::{Clear, Delta, Target};
use super::edit::{Base, Written};
use crate::revision::model::{
    Event, Head, Layout, LogEntry, Numbering, Part, Record, Snapshot, Stamp, Status, Step, Time, internal_iri, osf,
    random_token, rcn,
};
use crate::revision::read::{HistorySummary, State};
use crate::revision::storage::quirks::literal_probe;
use crate::{Error, Result};

/// What the records of one write have in common.
pub struct Context<'a> {
    pub layout: &'a Layout,
    pub step: &'a Step,
    /// The IRIs of new statements that a live record or statement already has.
    pub in_use: HashSet<NamedNode>,
    /// The IRIs that the write takes out of the live graphs, so that another of its records may have them.
    pub freed: HashSet<NamedNode>,
    pub delta: Delta,
    /// What the write has published or proposed so far.
    pub parts: Vec<Part>,
    /// The latest time that any record has given the write.
    pub time: Time,
}

/// One record's part in a write.
pub struct Transition<'a, 'c> {
    context: &'a mut Context<'c>,
    pub state: &'a State,
    summary: &'a HistorySummary,
    version: String,
    /// Whether the live graphs hold `content`.
    intact: bool,
    /// The time of the write.
    now: Time,
    stamp: Option<Stamp>,
    content: Option<NamedNode>,
    /// What was live until this write withdrew it.
    replaced: Option<NamedNode>,
    published: Vec<NamedNode>,
    statuses: BTreeMap<NamedNode, Status>,
    numbering: Numbering,
}

impl<'a, 'c> Transition<'a, 'c> {
    pub fn new(context: &'a mut Context<'c>, state: &'a State, summary: &'a HistorySummary, now: Time) -> Self {
        let head = state.head.as_ref();
        let mut published = summary.published.clone();
        published.extend(head.and_then(|head| head.published.clone()).filter(|it| !summary.published.contains(it)));
        let mut numbering = head.map_or_else(Numbering::new, |head| head.numbering);
        if !state.intact {
            // If it was OSF that edited the record, it has added a revision.
            numbering.revisions.skip();
        }
        Self {
            context,
            state,
            summary,
            version: state.version.clone(),
            intact: state.intact,
            now,
            stamp: summary.last_stamp(state),
            content: head.and_then(|head| head.content.clone()),
            replaced: None,
            published,
            statuses: BTreeMap::new(),
            numbering,
        }
    }

    /// Whether the record is live or has ever been.
    pub fn has_existed(&self) -> bool {
        self.state.is_live() || self.summary.latest.is_some()
    }

    pub fn is_published(&self, revision: &NamedNode) -> bool {
        self.published.contains(revision)
    }

    /// The snapshot that is live after the steps so far.
    pub fn content(&self) -> Option<&NamedNode> {
        self.content.as_ref()
    }

    /// The last snapshot that was known to be live when the write began.
    pub fn last_content(&self) -> Option<&'a Snapshot> {
        self.state.saved.as_ref().or(self.summary.live_osf_revision.as_ref())
    }

    /// Whether the live graphs held exactly `snapshot` when the write began.
    pub fn is_live(&self, snapshot: &NamedNode) -> bool {
        (self.state.intact || self.summary.live_osf_revision.is_some())
            && self.last_content().is_some_and(|it| it.iri == *snapshot)
    }

    /// Moves on to the record's next instant.
    pub fn tick(&mut self) -> Stamp {
        *self.stamp.insert(Stamp::after(self.stamp, self.now))
    }

    /// Saves `record` in the ledger, at the next instant.
    pub fn save(&mut self, record: &Record) -> Result<Snapshot> {
        let step = self.context.step;
        self.save_as(&step.performer, record, step.reason.as_deref())
    }

    pub fn save_as(&mut self, performer: &NamedNode, record: &Record, reason: Option<&str>) -> Result<Snapshot> {
        let snapshot = Snapshot {
            iri: self.context.layout.new_revision()?,
            record: record.clone(),
            stamp: self.tick(),
            performer: performer.clone(),
            reason: reason.map(str::to_owned),
        };
        self.store_snapshot(&snapshot);
        Ok(snapshot)
    }

    /// Puts `snapshot` in the ledger as it is.
    pub fn store_snapshot(&mut self, snapshot: &Snapshot) {
        self.context.delta.add(Target::Ledger, snapshot.triples());
    }

    /// The record as it is after the steps so far, as the base of a draft.
    pub fn base(&self) -> Base {
        Base { snapshot: self.content.clone().filter(|_| self.state.is_live()), version: self.state.version.clone() }
    }

    /// Notes the version that `snapshot` was written against.
    pub fn note_base_version(&mut self, snapshot: &Snapshot, version: &str) {
        let base = Triple::new(snapshot.iri.clone(), rcn::BASE_VERSION, Literal::from(version));
        self.context.delta.add(Target::Ledger, [base]);
    }

    /// Adds `draft`, or else the record's deletion, to the proposal that the write makes or amends, if any.
    pub fn propose(&mut self, draft: Option<&NamedNode>, Base { snapshot: before, version }: Base) {
        let Some(proposal) = self.context.step.proposal() else { return };
        if let Some(draft) = draft.filter(|_| !self.has_existed()) {
            self.context
                .delta
                .add(Target::Ledger, [Triple::new(draft.clone(), rcn::PROPOSES_RECORD, proposal.clone())]);
        }
        let (record, after) = (self.state.iri().clone(), draft.cloned());
        let part = Part { record, before, after, is_revision: true, base_version: Some(version) };
        self.context.delta.add(Target::Ledger, part.item_triples(proposal));
        self.context.parts.push(part);
    }

    /// Notes that `revision`, which may have been the draft of a new record, has been live.
    pub fn note_published(&mut self, revision: &NamedNode) {
        self.context.delta.clear(Clear::Property(rcn::PROPOSES_RECORD), revision.clone());
    }

    /// Makes `snapshot` a revision.
    pub fn add_revision(&mut self, snapshot: &Snapshot, status: Status) {
        let Context { layout, delta, .. } = &mut *self.context;
        let record = osf::revision_copy(snapshot);
        let listed = |node: &NamedOrBlankNode| Triple::new(node.clone(), rcn::NODE_OF, snapshot.iri.clone());
        delta.add(Target::Ledger, record.nodes.iter().map(listed));
        delta.add(Target::Ledger, self.numbering.revisions.number(&|| layout.head(self.state.iri()), &snapshot.iri));
        delta.add(Target::Revisions, osf::revision_triples(layout, snapshot, record));
        self.set_status(&snapshot.iri, status);
    }

    /// Sets a status. Publishing one revision archives any other that is published.
    pub fn set_status(&mut self, revision: &NamedNode, status: Status) {
        self.published.retain(|published| published != revision);
        if status == Status::Published {
            self.archive_published();
            self.published.push(revision.clone());
        }
        self.statuses.insert(revision.clone(), status);
    }

    pub fn archive_published(&mut self) {
        self.statuses.extend(self.published.drain(..).map(|revision| (revision, Status::Archive)));
    }

    /// The live snapshot, if it is not in the history: it was created, or updated without a revision.
    fn unrevisioned(&self) -> Option<&'a Snapshot> {
        self.state.saved.as_ref().filter(|saved| !self.is_published(&saved.iri))
    }

    /// Drops the live snapshot unless it is a revision.
    pub fn forget_unrevisioned(&mut self) {
        if let Some(saved) = self.unrevisioned() {
            self.context.delta.clear(Clear::Ledger, saved.iri.clone());
        }
    }

    /// Removes part of the history. The live snapshot is kept even if its revision is deleted.
    pub fn remove(&mut self, deletion: &Deletion) {
        if !self.intact && self.content.take_if(|content| deletion.includes(content)).is_some() {
            // The head's snapshot no longer matches the live graphs, so it is deleted too. They hold either nothing or
            // the result of a direct edit.
            self.intact = !self.state.is_live();
            self.context.delta.clear(Clear::Ledger, self.context.layout.literal_probe(self.state.iri()));
        }
        self.published.retain(|revision| !deletion.includes(revision));
        deletion.remove(&mut self.context.delta, self.content.as_ref());
    }

    /// Brings the history up to date with what is live, so that nothing is lost when that is replaced.
    pub fn update_history(&mut self) -> Result<()> {
        if let Some(saved) = self.unrevisioned() {
            self.add_revision(saved, Status::Published);
        }
        if self.state.intact {
            return Ok(());
        }
        self.intact = true;
        // The record was edited directly in the store. Keep that content live. Its literals already have the store's
        // lexical forms, so it needs no literal probe.
        let unknown = rcn::UNKNOWN_PERFORMER.into_owned();
        self.context.delta.clear(Clear::Ledger, self.context.layout.literal_probe(self.state.iri()));
        if !self.state.is_live() {
            self.archive_published();
            self.content = None;
            self.tick();
            return self.log_as(&unknown, None, Event::Withdrawn, None, None);
        }
        if let Some(revision) = &self.summary.live_osf_revision {
            self.store_snapshot(revision);
            self.set_status(&revision.iri, Status::Published);
            self.content = Some(revision.iri.clone());
            let adoption = Part::adoption_triples(&self.context.step.iri, self.state.iri(), &revision.iri);
            self.context.delta.add(Target::Ledger, adoption);
            return Ok(());
        }
        let found = self.save_as(&unknown, &self.state.found, None)?;
        self.add_revision(&found, Status::Published);
        self.content = Some(found.iri.clone());
        self.log_as(&unknown, None, Event::Found, Some(&found.iri), None)
    }

    /// Replaces the live record with `record`, which may be empty, and logs that as an outside edit.
    pub fn adopt(&mut self, record: &Record) -> Result<()> {
        if let Some(saved) = self.unrevisioned() {
            self.add_revision(saved, Status::Published);
        }
        let unknown = rcn::UNKNOWN_PERFORMER.into_owned();
        let found = (!record.is_empty()).then(|| self.save_as(&unknown, record, None)).transpose()?;
        if let Some(found) = &found {
            self.add_revision(found, Status::Published);
            self.go_live(found)?;
        } else {
            self.tick();
            self.archive_published();
            self.withdraw()?;
        }
        self.replaced = None;
        let event = if found.is_some() { Event::Found } else { Event::Withdrawn };
        self.log_as(&unknown, None, event, found.as_ref().map(|found| &found.iri), None)
    }

    /// Removes the live record.
    pub fn withdraw(&mut self) -> Result<()> {
        let (layout, found) = (self.context.layout, &self.state.found);
        let delta = &mut self.context.delta;
        if self.state.is_live() {
            delta.clear_live(found, layout.nodes(&found.iri), self.state.untracked);
            let kept = self.content.take().filter(|_| self.intact);
            self.replaced = Some(kept.unwrap_or_else(|| rcn::NOT_KEPT.into()));
        } else if self.state.saved.is_some() {
            // An outside edit has removed the record, but may have left its nodes.
            delta.clear(Clear::Listed, layout.nodes(&found.iri));
        }
        if !self.state.has_literal_probe {
            delta.note_loaded_decimals(found);
        }
        if self.state.head.is_some() {
            delta.clear(Clear::Ledger, layout.nodes(&found.iri));
            delta.clear(Clear::Ledger, layout.literal_probe(&found.iri));
        }
        self.content = None;
        self.intact = true;
        self.version = random_token()?;
        Ok(())
    }

    /// Replaces the live record with `snapshot`.
    pub fn go_live(&mut self, snapshot: &Snapshot) -> Result<()> {
        let iri = self.state.iri();
        if self.state.is_statement && !self.context.freed.contains(iri) {
            return Err(Error::exists(format!(
                "{iri} is the IRI of a reified statement or a reifier; give the record another"
            )));
        }
        self.withdraw()?;
        // Drafts and clients that hold the version stay valid for as long as the content is the same.
        if self.state.is_live() && self.state.content().says_same(&snapshot.record) {
            self.version.clone_from(&self.state.version);
        }
        let record = self.with_free_statement_iris(snapshot);
        let Context { layout, delta, .. } = &mut *self.context;
        let list = layout.nodes(iri);
        delta.add(Target::Ledger, record.nodes.into_iter().map(|node| Triple::new(list.clone(), rcn::NODE, node)));
        delta.add(Target::Ledger, literal_probe::triples(&snapshot.record, &layout.literal_probe(iri)));
        delta.add(Target::Dataset, record.body);
        delta.add(Target::Reifications, record.reifications);
        self.content = Some(snapshot.iri.clone());
        Ok(())
    }

    /// Renames each statement whose IRI belongs to another record, so that the two do not merge in the live graphs.
    fn with_free_statement_iris(&mut self, snapshot: &Snapshot) -> Record {
        let mut own: HashSet<_> = self.state.found.named_statements().collect();
        snapshot.record.renamed(|at, node| {
            let NamedOrBlankNode::NamedNode(iri) = node else { return None };
            let Context { in_use, freed, .. } = &mut *self.context;
            let is_free = in_use.insert(iri.clone()) || own.remove(iri) || freed.remove(iri);
            (!is_free).then(|| internal_iri("statement", osf::statement(&snapshot.iri, at).as_str()).into())
        })
    }

    /// Adds an entry to the publication log, at the present instant.
    pub fn log(&mut self, event: Event, snapshot: Option<&NamedNode>, status: Option<Status>) -> Result<()> {
        let step = self.context.step;
        self.log_as(&step.performer, step.reason.as_deref(), event, snapshot, status)
    }

    /// Logs the saving of `revision`. The reason is stored only with the revision, so that deleting that deletes it
    /// too.
    pub fn log_revision(&mut self, event: Event, revision: &NamedNode, status: Option<Status>) -> Result<()> {
        self.log_as(&self.context.step.performer, None, event, Some(revision), status)
    }

    fn log_as(
        &mut self,
        performer: &NamedNode,
        reason: Option<&str>,
        event: Event,
        snapshot: Option<&NamedNode>,
        status: Option<Status>,
    ) -> Result<()> {
        let Stamp { instant, time } = self.stamp.unwrap_or(Stamp::at(self.now));
        let entry = LogEntry {
            iri: internal_iri("log", &random_token()?),
            event,
            time,
            instant,
            performer: performer.clone(),
            version: self.version.clone(),
            status,
            reason: reason.map(str::to_owned),
            snapshot: snapshot.cloned(),
            is_revision: snapshot.is_some_and(|snapshot| self.statuses.contains_key(snapshot)),
        };
        let Context { layout, step, delta, parts, .. } = &mut *self.context;
        let before = self.replaced.take().filter(|_| event != Event::Erased);
        let after = entry.content().filter(|_| Event::LIVE_CHANGES.contains(&event) && event != Event::Found).cloned();
        let links = [(rcn::STEP, Some(step.iri.clone())), (rcn::REPLACES, before.clone())];
        delta.add(
            Target::Ledger,
            links.into_iter().filter_map(|(link, it)| Some(Triple::new(entry.iri.clone(), link, it?))),
        );
        if before.is_some() || after.is_some() {
            let record = self.state.iri().clone();
            parts.push(Part { record, before, after, is_revision: entry.is_revision, base_version: None });
        }
        delta.add(Target::Ledger, self.numbering.entries.number(&|| layout.head(self.state.iri()), &entry.iri));
        delta.add(Target::Ledger, entry.into_triples(layout, self.state.iri()));
        Ok(())
    }

    /// Writes the statuses and the head, and returns the result for the caller.
    pub fn finish(mut self, revision: Option<NamedNode>) -> Written {
        let Context { layout, step, delta, time, .. } = self.context;
        let iri = self.state.iri();
        for (revision, status) in self.statuses {
            delta.add(Target::Revisions, [osf::status_triple(&revision, status)]);
            delta.clear(Clear::Status, revision);
        }
        // The version of a directly edited record derives from the head's version, which therefore must not change.
        let last_version = || self.state.head.as_ref().map(|head| head.version.clone()).unwrap_or_default();
        let head = Head {
            version: if self.intact { self.version.clone() } else { last_version() },
            stamp: self.stamp.unwrap_or(Stamp::at(self.now)),
            previous_time: self.summary.last_stamp(self.state).map(|stamp| stamp.time),
            content: self.content,
            published: self.published.pop(),
            last_write: step.iri.clone(),
            last_revision: revision.clone(),
            numbering: self.numbering,
        };
        *time = head.stamp.time.max(*time);
        if self.state.head.is_some() {
            delta.clear(Clear::Ledger, layout.head(iri));
        }
        delta.add(Target::Ledger, head.into_triples(layout, iri));
        Written { iri: iri.clone(), version: self.version, revision }
    }
}
