//! Reads a record's revisions.

use std::collections::HashMap;

use oxrdf::{NamedNode, NamedNodeRef};

use super::paging::{self, Before, Cursor, Item, Page};
use super::{log, osf_revisions};
use crate::revision::model::{Event, Layout, Revision, Snapshot, Stamp, Status, Time, as_iri, parse_iri, rcn, wsf};
use crate::revision::storage::{BATCH, Connection, LEDGER, Phase, quad};
use crate::sparql::{Comparison, Expression, Node, Pattern, var};
use crate::store::Row;
use crate::{Error, Result};

impl Item for Revision {
    const COLUMNS: &[&str] = &[
        "revision",
        "time",
        "clockTime",
        "record",
        "performer",
        "status",
        "reason",
        "base",
        "kept",
        "archiving",
        "action",
    ];

    const NUMBER: NamedNodeRef<'static> = rcn::REVISION_NUMBER;

    fn details(layout: &Layout) -> Vec<Pattern> {
        let Layout { revisions, ledger, .. } = layout;
        let optional =
            |graph, property, name| Pattern::Optional(vec![quad(graph, var("revision"), property, var(name))]);
        vec![
            revisions_of(layout, var("record")),
            optional(revisions, wsf::PERFORMER, "performer"),
            optional(revisions, wsf::REVISION_STATUS, "status"),
            optional(ledger, rcn::REASON, "reason"),
            optional(ledger, rcn::BASE_VERSION, "base"),
            optional(ledger, rcn::RECORD, "kept"),
            Pattern::Optional(vec![
                quad(ledger, var("archiving"), rcn::SNAPSHOT, var("revision")),
                quad(ledger, var("archiving"), rcn::STATUS, Status::Archive.iri()),
                quad(ledger, var("archiving"), rcn::ACTION, Event::Labelled.iri()),
            ]),
            Pattern::Optional(vec![
                quad(ledger, var("publication"), rcn::SNAPSHOT, var("revision")),
                quad(ledger, var("publication"), rcn::ACTION, var("action")),
                log::action_in(&Event::LIVE_CHANGES),
            ]),
            optional(ledger, rcn::CLOCK_TIME, "clockTime"),
        ]
    }

    fn read(row: Row<'_>) -> Option<Self> {
        let iri = |name| row.get(name).and_then(as_iri).cloned();
        let has = |name| row.get(name).is_some();
        let status = row.text("status").map_or(Status::Unspecified, Status::from_iri);
        // A revision was live if the log says so, or if its snapshot has no base version: then no update made it, and
        // it is a copy of live content.
        let was_live = has("action") || (has("kept") && !has("base"));
        let Stamp { instant, time } = paging::read_stamp(row)?;
        Some(Self {
            iri: iri("revision")?,
            record: iri("record")?,
            time,
            instant,
            performer: osf_revisions::performer(row.text("performer")),
            status,
            is_rejected: status == Status::Archive && has("archiving") && !was_live,
            reason: row.text("reason").map(str::to_owned),
            base_version: row.text("base").map(str::to_owned),
            is_from_osf: !has("kept"),
        })
    }

    fn place(&self) -> (Time, &NamedNode) {
        (self.instant, &self.iri)
    }

    /// OSF may add `archive` without removing a revision's other status, and the other one then counts.
    fn is_outdated(&self) -> bool {
        self.status == Status::Archive
    }
}

/// A page of the revisions of `record`, or of all records, for which `conditions` on `?revision` hold. Newest first.
pub async fn list(
    connection: &Connection<'_>,
    record: Option<&NamedNode>,
    conditions: &[Pattern],
    page: Page,
) -> Result<Vec<Revision>> {
    let mut conditions = conditions.to_vec();
    let before = match page.before {
        None => None,
        Some(Before::Time(time)) => {
            conditions.extend(paging::dated_before(&connection.layout, "revision", time));
            None
        }
        Some(Before::Item(iri)) => {
            let revision = entry(connection, &parse_iri(&iri, "before")?).await?;
            if let Some(record) = record.filter(|&record| *record != revision.record) {
                return Err(Error::invalid(format!("{} is not a revision of {record}", revision.iri)));
            }
            Some(revision.cursor())
        }
    };
    match record.filter(|_| conditions.is_empty()) {
        Some(it) => {
            paging::list_of(connection, it, vec![revisions_of(&connection.layout, it)], page.limit, before).await
        }
        None => list_from(connection, record, &conditions, page.limit, before).await,
    }
}

/// Like [`list`], from a place in the history.
pub async fn list_from(
    connection: &Connection<'_>,
    record: Option<&NamedNode>,
    conditions: &[Pattern],
    limit: Option<usize>,
    before: Option<Cursor>,
) -> Result<Vec<Revision>> {
    let record = record.map_or_else(|| var("record").into(), Node::from);
    let patterns = [&[revisions_of(&connection.layout, record)], conditions].concat();
    paging::list(connection, patterns, limit, before).await
}

/// Matches a `?revision` that is a draft.
pub fn is_draft(layout: &Layout) -> Vec<Pattern> {
    let is_not = |status: Status| Expression::compare(var("stage"), Comparison::NotEqual, status.iri());
    vec![
        quad(&layout.revisions, var("revision"), wsf::REVISION_STATUS, var("stage")),
        Pattern::Filter(Expression::And(vec![is_not(Status::Published), is_not(Status::Archive)])),
    ]
}

/// The entry of the revision `iri`, if the dataset has it.
pub async fn find(connection: &Connection<'_>, iri: &NamedNode) -> Result<Option<Revision>> {
    paging::find(connection, iri, Vec::new()).await
}

/// The entry of the revision `iri`.
pub async fn entry(connection: &Connection<'_>, iri: &NamedNode) -> Result<Revision> {
    find(connection, iri).await?.ok_or_else(|| {
        Error::not_found(format!("{} has no revision {iri}", connection.layout.dataset))
            .with_osf_code("WS-REVISION-READ-306")
    })
}

/// The entry of the revision `iri`, and what it holds.
pub async fn read(connection: &Connection<'_>, iri: &NamedNode) -> Result<(Revision, Snapshot)> {
    let revision = entry(connection, iri).await?;
    let snapshot = snapshots(connection, &[iri]).await?.remove(iri);
    let deleted = || Error::not_found(format!("{iri} has just been deleted")).with_osf_code("WS-REVISION-READ-306");
    Ok((revision, snapshot.ok_or_else(deleted)?))
}

/// Those of the snapshots `iris` that still exist: from the ledger, or else from the revisions graph.
pub async fn snapshots(connection: &Connection<'_>, iris: &[&NamedNode]) -> Result<HashMap<NamedNode, Snapshot>> {
    let mut snapshots = Vec::new();
    for (at, batch) in iris.chunks(BATCH).enumerate() {
        connection.report(Phase::Read, at * BATCH, iris.len()).await?;
        let (ledger, _) =
            connection.select_triples(vec![LEDGER.describe(&connection.layout.ledger, batch.iter().copied())]).await?;
        let (kept, others): (Vec<_>, Vec<_>) =
            batch.iter().copied().partition(|&iri| !ledger.about(&iri.clone().into()).is_empty());
        for iri in kept {
            snapshots.push(Snapshot::read(&ledger, iri)?);
        }
        snapshots.extend(osf_revisions::snapshots(connection, &others).await?);
    }
    Ok(snapshots.into_iter().map(|snapshot| (snapshot.iri.clone(), snapshot)).collect())
}

/// Leaves out a `?revision` that only proposes to create its record, since such a record has never existed.
pub fn shows_existence(layout: &Layout) -> Pattern {
    Pattern::not_exists(vec![quad(&layout.ledger, var("revision"), rcn::PROPOSES_RECORD, var("proposed"))])
}

/// Binds `?revision` and `?time`. Two datasets may share a revisions graph, so the dataset is part of the match.
pub fn revisions_of(layout: &Layout, record: impl Into<Node>) -> Pattern {
    let patterns = vec![
        Pattern::triple(var("revision"), wsf::REVISION_URI, record),
        Pattern::triple(var("revision"), wsf::FROM_DATASET, &layout.dataset),
        Pattern::triple(var("revision"), wsf::REVISION_TIME, var("time")),
    ];
    Pattern::graph(&layout.revisions, patterns)
}
