//! Reads the steps of the journal, and the log entries and items that belong to them.

use std::collections::HashMap;

use oxrdf::{NamedNode, NamedOrBlankNode, Variable};

use super::{format_1, paging};
use crate::Result;
use crate::rdf::Prefixes;
use crate::revision::model::{Event, Part, Stamp, Step, Time, as_iri, place, rcn};
use crate::revision::storage::{Connection, LAG_PAUSES, LEDGER, has_format_1, quad, stale_store_error};
use crate::sparql::{Node, Pattern, var};
use crate::store::{MemoryStore, Solutions};

/// A dataset's journal, up to the position that was its last when it was opened.
pub struct Journal<'a> {
    /// The way to snapshots and live records.
    pub connection: &'a Connection<'a>,
    /// For a dataset in format 1, the journal that its migration will write.
    stand_in: Option<MemoryStore>,
    pub last: u64,
}

/// A log entry or an item, as the journal needs it.
#[derive(Clone, Debug)]
pub struct Entry {
    pub step: NamedNode,
    pub position: u64,
    pub record: NamedNode,
    /// Absent for an item.
    pub event: Option<Event>,
    pub stamp: Option<Stamp>,
    pub snapshot: Option<NamedNode>,
    pub replaces: Option<NamedNode>,
    pub base_version: Option<String>,
}

impl Entry {
    /// Whether it changed what is live, and the record is known.
    pub fn is_live_change(&self) -> bool {
        self.event.is_some_and(|event| event != Event::Erased && Event::LIVE_CHANGES.contains(&event))
    }

    /// Whether it is an [adoption](Part::adoption_triples).
    pub fn is_adoption(&self) -> bool {
        self.event.is_none() && self.snapshot.is_some() && self.snapshot == self.replaces
    }

    /// The snapshot that is live after it.
    pub fn content(&self) -> Option<&NamedNode> {
        self.snapshot.as_ref().filter(|_| self.event != Some(Event::Withdrawn))
    }

    /// Its part in its change. An outside edit that a write came across has none.
    pub fn part(&self) -> Option<Part> {
        let is_own = self.is_live_change() && self.event != Some(Event::Found);
        let part = Part {
            record: self.record.clone(),
            before: self.replaces.clone(),
            after: self.content().cloned(),
            is_revision: !matches!(self.event, Some(Event::Created | Event::Overwritten)),
            base_version: self.base_version.clone(),
        };
        let is_proposed = self.event.is_none() && !self.is_adoption();
        ((is_own || is_proposed) && (part.before.is_some() || part.after.is_some())).then_some(part)
    }
}

impl<'a> Journal<'a> {
    pub async fn open(connection: &'a Connection<'a>) -> Result<Self> {
        let (last, needs_migration) = last_position(connection).await?;
        if !needs_migration {
            return Ok(Self { connection, stand_in: None, last });
        }
        let (store, last) = format_1::stand_in(connection).await?;
        Ok(Self { connection, stand_in: Some(store), last })
    }

    /// The journal as each answer has it, without the request that opening takes. That is enough for tags and prefixes,
    /// which format 1 does not have.
    pub fn as_it_is(connection: &'a Connection<'a>) -> Self {
        Self { connection, stand_in: None, last: 0 }
    }

    /// `subject property object` in the ledger.
    pub fn has(&self, subject: impl Into<Node>, property: impl Into<Node>, object: impl Into<Node>) -> Pattern {
        quad(&self.connection.layout.ledger, subject, property, object)
    }

    /// The solutions of the union of `branches`, from an answer that has every step up to [`last`](Self::last). Without
    /// that check, a replica that lags could make a feed skip a change.
    pub async fn select(&self, mut columns: Vec<Variable>, mut branches: Vec<Vec<Pattern>>) -> Result<Solutions> {
        let Connection { clock, layout, .. } = self.connection;
        if let Some(store) = &self.stand_in {
            return Connection::new(store, *clock, layout.clone()).select(columns, branches).await;
        }
        branches.push(vec![self.has(var("lastStep"), rcn::PLACE, place(self.last))]);
        columns.push(var("lastStep"));
        for pause in LAG_PAUSES {
            let solutions = self.connection.select(columns.clone(), branches.clone()).await?;
            if self.last == 0 || solutions.iter().any(|row| row.get("lastStep").is_some()) {
                return Ok(solutions);
            }
            clock.sleep(pause).await;
        }
        Err(stale_store_error())
    }

    /// The steps that any of `branches` binds [`LEDGER`]'s subject to, oldest first.
    pub async fn steps(&self, mut branches: Vec<Vec<Pattern>>) -> Result<Vec<Step>> {
        branches.iter_mut().for_each(|branch| branch.push(LEDGER.in_graph(&self.connection.layout.ledger)));
        let ledger = LEDGER.read(&self.select(LEDGER.variables().into(), branches).await?);
        let read = |subject: &NamedOrBlankNode| match subject {
            NamedOrBlankNode::NamedNode(iri) => Step::read(&ledger, iri),
            NamedOrBlankNode::BlankNode(_) => None,
        };
        let mut steps: Vec<_> = ledger.subjects().iter().filter_map(read).collect();
        steps.sort_by_key(|step| step.position);
        Ok(steps)
    }

    /// The steps that are tags, oldest first.
    pub async fn tags(&self) -> Result<Vec<Step>> {
        self.steps(vec![vec![self.has(LEDGER.subject(), rcn::TAG, var("name"))]]).await
    }

    /// The steps that changed the prefixes.
    pub async fn prefix_history(&self) -> Result<PrefixHistory> {
        let mut steps = self.steps(vec![vec![self.has(LEDGER.subject(), rcn::PREFIXES, var("edit"))]]).await?;
        steps.retain(|step| step.proposal().is_none());
        Ok(PrefixHistory(steps))
    }

    /// The entries of the steps that `which` binds `?step` to, in the order in which they were made. If `which` is
    /// empty, those of all steps.
    pub async fn entries(&self, which: &[Pattern]) -> Result<Vec<Entry>> {
        let has = |property, name| self.has(var("entry"), property, var(name));
        let branch = |patterns: Vec<Pattern>| [which, &[has(rcn::STEP, "step")], &patterns].concat();
        let common = || [has(rcn::RECORD, "record"), self.has(var("step"), rcn::POSITION, var("position"))];
        let snapshot = || [Pattern::Optional(vec![has(rcn::SNAPSHOT, "snapshot")])];
        // Virtuoso can lose the values of a second OPTIONAL, so the rarer properties have rows of their own.
        let branches = vec![
            branch([&common()[..], &[has(rcn::ACTION, "action"), has(rcn::TIME, "time")], &snapshot()].concat()),
            branch([&common()[..], &[has(rcn::BASE_VERSION, "base")], &snapshot()].concat()),
            branch(vec![has(rcn::REPLACES, "replaces")]),
            branch(vec![has(rcn::CLOCK_TIME, "ownTime")]),
        ];
        let columns =
            ["entry", "step", "position", "record", "action", "time", "snapshot", "base", "replaces", "ownTime"];
        let solutions = self.select(columns.map(var).into(), branches).await?;
        let by_entry = |name| -> HashMap<_, _> {
            solutions.iter().filter_map(|row| Some((row.text("entry")?, row.text(name)?))).collect()
        };
        let (replaced, own_times) = (by_entry("replaces"), by_entry("ownTime"));
        let entries = solutions.iter().filter_map(|row| {
            let iri = |name| row.get(name).and_then(as_iri).cloned();
            let name = row.text("entry")?;
            let own_time = own_times.get(name).and_then(|time| Time::parse(time));
            Some(Entry {
                step: iri("step")?,
                position: row.text("position")?.parse().ok()?,
                record: iri("record")?,
                event: row.text("action").and_then(Event::from_iri),
                stamp: paging::read_stamp(row).map(|stamp| Stamp { time: own_time.unwrap_or(stamp.time), ..stamp }),
                snapshot: iri("snapshot"),
                replaces: replaced.get(name).map(|&snapshot| NamedNode::new_unchecked(snapshot)),
                base_version: row.text("base").map(str::to_owned),
            })
        });
        let mut entries: Vec<_> = entries.collect();
        entries.sort_by_key(|entry| (entry.position, entry.stamp.map(|stamp| stamp.instant)));
        Ok(entries)
    }
}

/// The steps that changed a dataset's prefixes, oldest first.
pub struct PrefixHistory(Vec<Step>);

impl PrefixHistory {
    pub fn now(&self) -> Prefixes {
        self.after(&|_| true)
    }

    /// The prefixes after those of the steps that are `included`.
    pub fn after(&self, included: &dyn Fn(&Step) -> bool) -> Prefixes {
        let mut prefixes = Prefixes::new();
        let edits = self.0.iter().filter(|step| included(step)).filter_map(|step| step.prefixes.as_ref());
        edits.for_each(|edit| edit.apply(&mut prefixes));
        prefixes
    }
}

/// The journal's last position, or 0 if it is empty, and whether the dataset is still in format 1.
pub async fn last_position(connection: &Connection<'_>) -> Result<(u64, bool)> {
    let last = quad(&connection.layout.ledger, rcn::JOURNAL, rcn::POSITION, var("last"));
    let solutions = connection.select([var("last")], vec![vec![last]]).await?;
    let last = solutions.iter().filter_map(|row| row.text("last")?.parse().ok()).max();
    Ok((last.unwrap_or(0), last.is_none() && has_format_1(&solutions)))
}
