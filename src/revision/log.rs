//! The publication log: who published, reverted or withdrew what, and when.

use oxrdf::{Literal, NamedNode, Term, Triple};

use super::dataset::{Dataset, argument, store_failure};
use super::dating::Stamp;
use super::facts::as_iri;
use super::layout::{Layout, parse_iri};
use super::paging::{self, Before, Cursor, Item, Page};
use super::query::quad;
use super::status::Status;
use super::time::Time;
use super::vocab::{rcn, wsf};
use crate::sparql::{Expression, Pattern, var};
use crate::store::Row;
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

    pub(super) fn iri(self) -> NamedNode {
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
    /// Why it was done.
    pub reason: Option<String>,
    /// Its place in the log.
    pub(super) instant: Time,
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

    /// The entry as triples of the ledger. That of an erasure names the record's head, so that its IRI goes too.
    pub(super) fn into_triples(self, layout: &Layout, record: &NamedNode) -> impl Iterator<Item = Triple> {
        let record = if self.event == Event::Erased { layout.head(record) } else { record.clone() };
        let facts = [
            (rcn::ACTION, Some(Term::from(self.event.iri()))),
            (rcn::RECORD, Some(record.into())),
            (rcn::PERFORMER, Some(self.performer.into())),
            (rcn::VERSION, Some(Literal::from(self.version).into())),
            (rcn::SNAPSHOT, self.snapshot.map(Term::from)),
            (rcn::STATUS, self.status.map(|status| status.iri().into())),
            (rcn::REASON, self.reason.map(|reason| Literal::from(reason).into())),
        ];
        let facts = facts.into_iter().filter_map(|(predicate, object)| Some((predicate, object?)));
        let stamp = Stamp { instant: self.instant, time: self.time };
        facts.chain(stamp.facts()).map(move |(predicate, object)| Triple::new(self.iri.clone(), predicate, object))
    }
}

impl Item for LogEntry {
    const COLUMNS: &[&str] = &[
        "entry",
        "time",
        "clockTime",
        "action",
        "performer",
        "version",
        "status",
        "reason",
        "savedReason",
        "savedTime",
        "snapshot",
        "revised",
    ];

    fn details(Layout { ledger, revisions, .. }: &Layout) -> Vec<Pattern> {
        let has = |property, name| quad(ledger, var("entry"), property, var(name));
        vec![
            has(rcn::TIME, "time"),
            has(rcn::ACTION, "action"),
            has(rcn::PERFORMER, "performer"),
            has(rcn::VERSION, "version"),
            Pattern::Optional(vec![has(rcn::STATUS, "status")]),
            Pattern::Optional(vec![has(rcn::REASON, "reason")]),
            Pattern::Optional(vec![
                has(rcn::SNAPSHOT, "saved"),
                quad(ledger, var("saved"), rcn::REASON, var("savedReason")),
                quad(ledger, var("saved"), rcn::TIME, var("savedTime")),
            ]),
            Pattern::Optional(vec![has(rcn::SNAPSHOT, "snapshot")]),
            Pattern::Optional(vec![
                has(rcn::SNAPSHOT, "revised"),
                quad(revisions, var("revised"), wsf::REVISION_URI, var("record")),
            ]),
            // Last, since Virtuoso can lose the values of an OPTIONAL that follows one with no match at all.
            Pattern::Optional(vec![has(rcn::CLOCK_TIME, "clockTime")]),
        ]
    }

    fn read(row: Row<'_>) -> Option<Self> {
        let iri = |name| row.get(name).and_then(as_iri).cloned();
        let event = Event::from_iri(row.text("action")?)?;
        let began_without_one = matches!(event, Event::Created | Event::Overwritten | Event::Found);
        let Stamp { instant, time } = Stamp::of_row(row)?;
        let saved_reason =
            row.text("savedReason").filter(|_| row.text("savedTime").and_then(Time::parse) == Some(instant));
        Some(Self {
            iri: iri("entry")?,
            event,
            time,
            instant,
            performer: iri("performer")?,
            version: row.text("version")?.to_owned(),
            status: row.text("status").map(Status::from_iri),
            reason: row.text("reason").or(saved_reason).map(str::to_owned),
            snapshot: iri("snapshot"),
            is_revision: !began_without_one || row.get("revised").is_some(),
        })
    }

    fn place(&self) -> (Time, &NamedNode) {
        (self.instant, &self.iri)
    }
}

impl Dataset<'_> {
    /// The publication log of the record `iri`, newest first.
    pub async fn log(&self, iri: &str, page: Page) -> Result<Vec<LogEntry>> {
        let record = argument(iri, "the record", "WS-REVISION-LISTER-201")?;
        let mut conditions = Vec::new();
        let before = match page.before {
            None => None,
            Some(Before::Time(time)) => {
                conditions = paging::dated_before(&self.layout, "entry", time);
                None
            }
            Some(Before::Item(iri)) => {
                let iri = parse_iri(&iri, "before")?;
                let entry: Option<LogEntry> = paging::find(self, &iri, entries_of(&self.layout, &record)).await?;
                Some(entry.ok_or_else(|| Error::not_found(format!("{record} has no log entry {iri}")))?.cursor())
            }
        };
        list(self, &record, &conditions, page.limit, before).await.map_err(store_failure("WS-REVISION-LISTER-304"))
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
    paging::list(dataset, patterns, limit, before).await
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
