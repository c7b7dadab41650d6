//! Reads a record's publication log.

use oxrdf::{NamedNode, NamedNodeRef};

use super::paging::{self, Before, Cursor, Item};
use crate::revision::model::{Event, Layout, LogEntry, Stamp, Status, Time, as_iri, parse_iri, rcn, wsf};
use crate::revision::storage::{Connection, quad};
use crate::sparql::{Expression, Pattern, var};
use crate::store::Row;
use crate::{Error, Result};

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

    const NUMBER: NamedNodeRef<'static> = rcn::ENTRY_NUMBER;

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
                // As a third pattern, it would make Oxigraph go through the whole log.
                Pattern::Optional(vec![quad(ledger, var("saved"), rcn::TIME, var("savedTime"))]),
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
        let Stamp { instant, time } = paging::read_stamp(row)?;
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

/// The conditions and the cursor with which [`list`] gives the entries of `record` that are older than `before`.
pub async fn older_than(
    connection: &Connection<'_>,
    record: &NamedNode,
    before: Option<Before>,
) -> Result<(Vec<Pattern>, Option<Cursor>)> {
    match before {
        None => Ok((Vec::new(), None)),
        Some(Before::Time(time)) => Ok((paging::dated_before(&connection.layout, "entry", time), None)),
        Some(Before::Item(iri)) => {
            let iri = parse_iri(&iri, "before")?;
            let entry: Option<LogEntry> =
                paging::find(connection, &iri, entries_of(&connection.layout, record)).await?;
            let entry = entry.ok_or_else(|| Error::not_found(format!("{record} has no log entry {iri}")))?;
            Ok((Vec::new(), Some(entry.cursor())))
        }
    }
}

/// Keeps the solutions in which `?action` is one of `events`.
pub fn action_in(events: &[Event]) -> Pattern {
    Pattern::Filter(Expression::In(Box::new(var("action").into()), events.iter().map(|it| it.iri().into()).collect()))
}

/// Up to `limit` entries of `record`, newest first, for which `conditions` on `?action` hold.
pub async fn list(
    connection: &Connection<'_>,
    record: &NamedNode,
    conditions: &[Pattern],
    limit: Option<usize>,
    before: Option<Cursor>,
) -> Result<Vec<LogEntry>> {
    let patterns = [&entries_of(&connection.layout, record), conditions].concat();
    if conditions.is_empty() {
        paging::list_of(connection, record, patterns, limit, before).await
    } else {
        paging::list(connection, patterns, limit, before).await
    }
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
