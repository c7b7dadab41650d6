//! The publication log: who published, reverted or withdrew what, and when.

use std::collections::HashSet;

use oxrdf::{Literal, NamedNode, Term, Triple};

use super::dataset::{Dataset, argument, store_failure};
use super::facts::{Facts, as_iri};
use super::layout::{Layout, parse_iri};
use super::paging::{self, Before, Cursor, Page, newest};
use super::query::{BATCH, KEPT, quad};
use super::status::Status;
use super::time::Time;
use super::vocab::{rcn, wsf};
use crate::sort::SharedSort;
use crate::sparql::{Expression, Pattern, var};
use crate::{Error, Result};

/// What happened to a record.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Event {
    /// It was created.
    Created,
    /// A new or an approved revision went live, or one that restores the record.
    Published,
    /// An archived revision went live in place of a newer one.
    Reverted,
    /// It was updated without a revision.
    Overwritten,
    /// Content that got there by other means was found to be live.
    Found,
    /// It was deleted, or its published revision got another status.
    Withdrawn,
    /// It was deleted with all its history.
    Erased,
    /// A draft was saved, or a revision that is not live got another status.
    Labelled,
    /// One of its revisions was deleted, or all of them.
    Pruned,
}

impl Event {
    /// The events that decide what is live.
    pub(super) const DECISIVE: [Self; 7] =
        [Self::Created, Self::Published, Self::Reverted, Self::Overwritten, Self::Found, Self::Withdrawn, Self::Erased];

    /// The event's name, such as `reverted`.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Created => "created",
            Self::Published => "published",
            Self::Reverted => "reverted",
            Self::Overwritten => "overwritten",
            Self::Found => "found",
            Self::Withdrawn => "withdrawn",
            Self::Erased => "erased",
            Self::Labelled => "labelled",
            Self::Pruned => "pruned",
        }
    }

    fn iri(self) -> NamedNode {
        NamedNode::new_unchecked(format!("{}{}", rcn::NAMESPACE, self.as_str()))
    }

    fn from_iri(iri: &str) -> Option<Self> {
        let name = iri.strip_prefix(rcn::NAMESPACE)?;
        Self::DECISIVE.into_iter().chain([Self::Labelled, Self::Pruned]).find(|event| event.as_str() == name)
    }

    /// Keeps the solutions in which `?action` is one of `events`.
    pub(super) fn filter(events: &[Self]) -> Pattern {
        Pattern::Filter(Expression::In(
            Box::new(var("action").into()),
            events.iter().map(|it| it.iri().into()).collect(),
        ))
    }
}

/// One entry of a record's publication log.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LogEntry {
    /// The entry's own IRI.
    pub iri: NamedNode,
    /// What happened.
    pub event: Event,
    /// When.
    pub time: Time,
    /// Who did it.
    pub performer: NamedNode,
    /// The record's version afterwards.
    pub version: String,
    /// The status that the revision got, if it was labelled or withdrawn.
    pub status: Option<Status>,
    pub(super) snapshot: Option<NamedNode>,
    pub(super) is_revision: bool,
}

impl LogEntry {
    /// The revision concerned, which may have been deleted since. Content that has no revision gives none.
    pub fn revision(&self) -> Option<&NamedNode> {
        self.snapshot.as_ref().filter(|_| self.is_revision)
    }

    /// The snapshot that is live after this entry, which must be decisive.
    pub(super) fn content(&self) -> Option<&NamedNode> {
        self.snapshot.as_ref().filter(|_| self.event != Event::Withdrawn)
    }

    pub(super) fn cursor(&self) -> Cursor {
        Cursor::of(self.time, &self.iri)
    }

    /// The entry as triples of the ledger. That of an erasure names the record's head, so that its IRI goes too.
    pub(super) fn into_triples(self, layout: &Layout, record: &NamedNode) -> impl Iterator<Item = Triple> {
        let record = if self.event == Event::Erased { layout.head(record) } else { record.clone() };
        let facts = [
            (rcn::ACTION, Some(Term::from(self.event.iri()))),
            (rcn::RECORD, Some(record.into())),
            (rcn::TIME, Some(self.time.literal().into())),
            (rcn::PERFORMER, Some(self.performer.into())),
            (rcn::VERSION, Some(Literal::from(self.version).into())),
            (rcn::SNAPSHOT, self.snapshot.map(Term::from)),
            (rcn::STATUS, self.status.map(|status| status.iri().into())),
        ];
        facts.into_iter().filter_map(move |(predicate, object)| Some(Triple::new(self.iri.clone(), predicate, object?)))
    }

    /// Reads the entry `iri`. `revised` has those of the snapshots that are revisions now.
    fn read(ledger: &Facts, iri: &NamedNode, revised: &HashSet<&NamedNode>) -> Option<Self> {
        let event = Event::from_iri(ledger.iri(iri, rcn::ACTION)?.as_str())?;
        let snapshot = ledger.iri(iri, rcn::SNAPSHOT);
        let began_without_one = matches!(event, Event::Created | Event::Overwritten | Event::Found);
        Some(Self {
            iri: iri.clone(),
            event,
            time: ledger.time(iri, rcn::TIME)?,
            performer: ledger.iri(iri, rcn::PERFORMER)?,
            version: ledger.text(iri, rcn::VERSION)?,
            status: ledger.iri(iri, rcn::STATUS).map(|status| Status::from_iri(status.as_str())),
            is_revision: !began_without_one || snapshot.as_ref().is_some_and(|snapshot| revised.contains(snapshot)),
            snapshot,
        })
    }
}

impl Dataset<'_> {
    /// The publication log of the record `iri`, newest first.
    pub async fn log(&self, iri: &str, page: Page) -> Result<Vec<LogEntry>> {
        let record = argument(iri, "the record", "WS-REVISION-LISTER-201")?;
        let before = match page.before {
            None => None,
            Some(Before::Time(time)) => Some(Cursor::at(time)),
            Some(Before::Item(iri)) => {
                let iri = parse_iri(&iri, "before")?;
                let mut which = entries_of(&self.layout, &record);
                which.insert(0, Pattern::values(var("entry"), [&iri]));
                let entry = entries(self, which).await?.pop();
                Some(entry.ok_or_else(|| Error::not_found(format!("{record} has no log entry {iri}")))?.cursor())
            }
        };
        list(self, &record, &[], page.limit, before).await.map_err(store_failure("WS-REVISION-LISTER-304"))
    }
}

/// Up to `limit` entries of `record`, newest first, for which `conditions` on `?action` hold.
pub async fn list(
    dataset: &Dataset<'_>,
    record: &NamedNode,
    conditions: &[Pattern],
    limit: Option<usize>,
    before: Option<Cursor>,
) -> Result<Vec<LogEntry>> {
    let patterns = [&entries_of(&dataset.layout, record), conditions].concat();
    let fetch =
        async |limit, before| entries(dataset, vec![newest(var("entry"), patterns.clone(), limit, before)]).await;
    paging::collect(limit, before, LogEntry::cursor, fetch).await
}

/// Binds `?entry`, `?action` and `?time`.
fn entries_of(layout: &Layout, record: &NamedNode) -> Vec<Pattern> {
    let about = |subject: &NamedNode| vec![quad(&layout.ledger, var("entry"), rcn::RECORD, subject)];
    vec![
        Pattern::Union(vec![about(record), about(&layout.head(record))]),
        quad(&layout.ledger, var("entry"), rcn::ACTION, var("action")),
        quad(&layout.ledger, var("entry"), rcn::TIME, var("time")),
    ]
}

/// The entries that `which` binds to `?entry`, newest first.
///
/// It asks which they are before it asks what they say. In one query, Virtuoso may give one of them in place of others.
async fn entries(dataset: &Dataset<'_>, which: Vec<Pattern>) -> Result<Vec<LogEntry>> {
    let Layout { ledger, revisions, .. } = &dataset.layout;
    let solutions = dataset.select([var("entry")], vec![which]).await?;
    let iris: Vec<_> = solutions.iter().filter_map(|row| as_iri(row.get("entry")?)).collect();
    let mut entries = Vec::new();
    for batch in iris.chunks(BATCH) {
        let revised = vec![
            Pattern::values(var("entry"), batch.iter().copied()),
            quad(ledger, var("entry"), rcn::SNAPSHOT, var("revised")),
            quad(revisions, var("revised"), wsf::REVISION_URI, var("record")),
        ];
        let branches = vec![KEPT.describe(ledger, batch.iter().copied()), revised];
        let solutions = dataset.select(KEPT.variables().into_iter().chain([var("revised")]), branches).await?;
        let revised = solutions.iter().filter_map(|row| as_iri(row.get("revised")?)).collect();
        let facts = KEPT.facts(&solutions);
        entries.extend(batch.iter().filter_map(|iri| LogEntry::read(&facts, iri, &revised)));
    }
    entries.shared_sort_by(|a, b| (b.time, &b.iri).cmp(&(a.time, &a.iri)));
    Ok(entries)
}
