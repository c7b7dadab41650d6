//! What a whole dataset held at a point in its history, or holds now.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::ops::RangeInclusive;

use oxrdf::{NamedNode, Triple};

use super::journal::{Entry, Journal};
use super::loose_nodes::{self, Loose};
use super::scan::{scan, subjects};
use super::state::{self, State};
use super::{changes, history, timeline};
use crate::rdf::{Document, Prefixes, Terms};
use crate::revision::model::{ChangeState, Event, Part, Record, Stamp, Time, change_iri, document, parse_iri, rcn};
use crate::revision::storage::{BATCH, Connection, steps_at};
use crate::{Error, Result};

/// How often a read of all live records follows writers who drop what it is about to fetch.
const MAX_CATCH_UPS: usize = 50;

/// A place in a dataset's history.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Point {
    /// The end of this millisecond.
    Time(Time),
    /// The tag of this name.
    Tag(String),
    /// Just after the published change with this IRI.
    Change(String),
}

impl Point {
    /// The change that has `name` as its IRI, or else the tag. No tag's name looks like a change's IRI.
    pub fn named(name: &str) -> Self {
        if name.starts_with(change_iri("").as_str()) { Self::Change(name.into()) } else { Self::Tag(name.into()) }
    }
}

/// The live content of a dataset.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Export {
    /// The triples of all records.
    pub triples: Vec<Triple>,
    /// The prefixes of the documents that were written.
    pub prefixes: Prefixes,
    /// The records, in the order of their IRIs.
    pub records: Vec<NamedNode>,
}

impl Export {
    pub(crate) fn into_document(self, terms: &mut Terms) -> Document {
        Document {
            quads: self.triples.iter().map(|triple| terms.intern_triple(triple)).collect(),
            prefixes: self.prefixes,
        }
    }

    pub(crate) fn of(records: Vec<Record>, prefixes: Prefixes) -> Self {
        let triples = document::assemble(records.iter());
        let live = records.into_iter().filter(|record| !record.is_empty());
        Self { triples, prefixes, records: live.map(|record| record.iri).collect() }
    }
}

/// A record's content, which may still have to be fetched.
pub enum Content {
    Snapshot(NamedNode),
    Read(Record),
}

impl Content {
    /// The content of `record` in `snapshot`, or its absence.
    pub fn of(record: &NamedNode, snapshot: Option<&NamedNode>) -> Self {
        snapshot.map_or_else(|| Self::Read(Record::absent(record)), |snapshot| Self::Snapshot(snapshot.clone()))
    }
}

/// The records that were live at a point.
pub struct View {
    pub records: BTreeMap<NamedNode, Content>,
    pub loose: Loose,
    pub prefixes: Prefixes,
}

/// A point, in the journal's terms.
#[derive(Clone, Copy)]
enum Cut {
    Before(Time),
    After(u64),
    /// A tag has taken all outside edits into the history, so nothing counts that the log did not have by then.
    Tag(u64),
}

impl Cut {
    fn includes(self, position: u64, time: Option<Time>) -> bool {
        match self {
            Self::Before(end) => time.is_some_and(|time| time < end),
            Self::After(last) | Self::Tag(last) => position <= last,
        }
    }
}

impl View {
    /// The dataset at `point`, or now.
    pub async fn at(journal: &Journal<'_>, point: Option<&Point>) -> Result<Self> {
        let cut = match point {
            None => return now(journal).await,
            Some(Point::Time(time)) if time.milliseconds() >= journal.connection.clock.now() => {
                return now(journal).await;
            }
            Some(Point::Time(time)) => Cut::Before(time.next_millisecond()),
            Some(Point::Tag(name)) => {
                let tag = journal.tags().await?.into_iter().find(|step| step.tag.as_ref() == Some(name));
                let dataset = &journal.connection.layout.dataset;
                Cut::Tag(
                    tag.ok_or_else(|| Error::not_found(format!("{dataset} has no tag or change {name:?}")))?.position,
                )
            }
            Some(Point::Change(iri)) => {
                let change = changes::without_parts(journal, &parse_iri(iri, "the change")?).await?;
                if change.state() != ChangeState::Published {
                    let state = change.state().as_str();
                    return Err(Error::invalid(format!(
                        "<{iri}> is {state}, and so is no point in the dataset's history"
                    )));
                }
                Cut::After(change.last_step().position)
            }
        };
        let prefixes = journal.prefix_history().await?.after(&|step| cut.includes(step.position, Some(step.time)));
        // Like other loaded content, they count as having always been there. A tag has given them a home.
        let loose =
            if let Cut::Tag(_) = cut { Loose::default() } else { loose_nodes::read(journal.connection).await? };
        Ok(Self { records: then(journal, cut).await?, loose, prefixes })
    }

    pub async fn export(self, connection: &Connection<'_>) -> Result<Export> {
        let mut export = Export::of(fetch(connection, self.records.into_iter().collect()).await?, self.prefixes);
        export.triples.extend(self.loose.triples);
        Ok(export)
    }
}

/// The record that each of `contents` stands for.
pub async fn fetch(connection: &Connection<'_>, contents: Vec<(NamedNode, Content)>) -> Result<Vec<Record>> {
    let mut snapshots = history::snapshots(connection, &snapshots_in(contents.iter().map(|it| &it.1))).await?;
    let record = |(record, content)| match content {
        Content::Read(record) => Ok(record),
        Content::Snapshot(iri) => snapshots.remove(&iri).map(|snapshot| snapshot.record).ok_or_else(|| {
            Error::not_found(format!(
                "what {record} held then is not kept: its revision was deleted, or it was replaced without one"
            ))
        }),
    };
    contents.into_iter().map(record).collect()
}

fn snapshots_in<'a>(contents: impl Iterator<Item = &'a Content>) -> Vec<&'a NamedNode> {
    contents.filter_map(|content| if let Content::Snapshot(iri) = content { Some(iri) } else { None }).collect()
}

/// The records of `parts` as they are before, and as they are after.
pub async fn sides(connection: &Connection<'_>, parts: &[Part]) -> Result<[Vec<Record>; 2]> {
    let side = |snapshot: fn(&Part) -> Option<&NamedNode>| {
        parts.iter().map(|part| (part.record.clone(), Content::of(&part.record, snapshot(part)))).collect()
    };
    let before = fetch(connection, side(|part| part.before.as_ref())).await?;
    Ok([before, fetch(connection, side(|part| part.after.as_ref())).await?])
}

/// The live records as they were at one position, however many requests it takes to read them.
async fn now(journal: &Journal<'_>) -> Result<View> {
    let connection = journal.connection;
    let mut records = BTreeMap::new();
    let unsettled =
        scan(connection, &mut |iri, it| drop(records.insert(iri.clone(), Content::Read(it.into_record(iri))))).await?;
    let live = state::read(connection, &unsettled).await?.into_iter().filter(State::is_live);
    records.extend(live.map(|it| (it.iri().clone(), Content::Read(it.into_content()))));
    // If others have written meanwhile, some records may be from before a change and some from after it.
    let mut last = journal.last;
    for _ in 0..MAX_CATCH_UPS {
        let later = Journal::open(connection).await?;
        apply_steps(&later, last + 1..=later.last, &mut records).await?;
        let mut snapshots = history::snapshots(connection, &snapshots_in(records.values())).await?;
        for content in records.values_mut() {
            if let Content::Snapshot(iri) = content
                && let Some(snapshot) = snapshots.remove(iri)
            {
                *content = Content::Read(snapshot.record);
            }
        }
        last = last.max(later.last);
        // A snapshot is only missing if a still later step has dropped it.
        if snapshots_in(records.values()).is_empty() {
            let prefixes = later.prefix_history().await?.after(&|step| step.position <= last);
            return Ok(View { records, loose: loose_nodes::read(connection).await?, prefixes });
        }
    }
    Err(Error::timeout("records were replaced without revisions faster than they could be read; try again"))
}

/// Makes in `records` the changes of the steps at `positions`.
async fn apply_steps(
    journal: &Journal<'_>,
    positions: RangeInclusive<u64>,
    records: &mut BTreeMap<NamedNode, Content>,
) -> Result<()> {
    for batch in Vec::from_iter(positions).chunks(BATCH) {
        for entry in journal.entries(&steps_at(&journal.connection.layout.ledger, batch.iter().copied())).await? {
            if entry.event == Some(Event::Erased) {
                records.retain(|record, _| journal.connection.layout.head(record) != entry.record);
            } else if entry.is_live_change() {
                records.remove(&entry.record);
                records.extend(entry.content().cloned().map(|it| (entry.record.clone(), Content::Snapshot(it))));
            }
        }
    }
    Ok(())
}

async fn then(journal: &Journal<'_>, cut: Cut) -> Result<BTreeMap<NamedNode, Content>> {
    let connection = journal.connection;
    // The list is read before the log, so that a record which is created in between is not taken for a loaded one.
    let live = subjects(connection).await?;
    let mut timelines: HashMap<NamedNode, Vec<Entry>> = HashMap::new();
    // An adoption has no time. For a time, OSF's own history takes its place.
    let counts = |entry: &Entry| entry.is_live_change() || (entry.is_adoption() && !matches!(cut, Cut::Before(_)));
    for entry in journal.entries(&[]).await?.into_iter().filter(counts) {
        timelines.entry(entry.record.clone()).or_default().push(entry);
    }
    if let Cut::Before(_) = cut {
        prepend_osf_history(connection, &mut timelines).await?;
    }
    let unlogged: BTreeSet<_> = live.into_iter().filter(|it| !timelines.contains_key(it)).collect();
    let mut records = BTreeMap::new();
    for (record, entries) in &timelines {
        let last = entries.iter().rfind(|entry| cut.includes(entry.position, entry.stamp.map(|stamp| stamp.time)));
        let snapshot = match (last, entries.first(), cut) {
            (Some(last), ..) => last.content(),
            // Content that was loaded before the record's history began counts as having always been there.
            (None, Some(first), Cut::Before(_) | Cut::After(_)) if first.event == Some(Event::Found) => first.content(),
            // What was loaded after a tag is not in it.
            (None, Some(first), Cut::Tag(_)) if first.is_adoption() => None,
            (None, Some(first), Cut::Tag(_)) => first.replaces.as_ref().filter(|it| **it != rcn::NOT_KEPT),
            (None, first, _) => first.and_then(|first| first.replaces.as_ref()),
        };
        records.extend(snapshot.map(|snapshot| (record.clone(), Content::Snapshot(snapshot.clone()))));
    }
    for state in state::read(connection, &Vec::from_iter(unlogged)).await?.into_iter().filter(State::is_live) {
        let iri = state.iri().clone();
        // A record with a snapshot but no log entry has a revision by OSF as its content.
        let content = if let Cut::Tag(_) = cut { state.saved.map(|it| it.record) } else { Some(state.into_content()) };
        records.extend(content.map(|record| (iri, Content::Read(record))));
    }
    Ok(records)
}

/// OSF keeps no log, so each revision that it published before the log began stands in for an entry.
async fn prepend_osf_history(
    connection: &Connection<'_>,
    timelines: &mut HashMap<NamedNode, Vec<Entry>>,
) -> Result<()> {
    for revision in timeline::unlogged_publications(connection).await? {
        let entries = timelines.entry(revision.record.clone()).or_default();
        if entries.first().and_then(|first| first.stamp).is_some_and(|first| first.instant < revision.instant) {
            continue;
        }
        let entry = Entry {
            step: revision.iri.clone(),
            position: 0,
            record: revision.record,
            event: Some(Event::Published),
            stamp: Some(Stamp { instant: revision.instant, time: revision.time }),
            snapshot: Some(revision.iri),
            replaces: None,
            base_version: None,
        };
        entries.insert(0, entry);
    }
    Ok(())
}
