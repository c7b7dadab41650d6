//! Reads a record's revisions.

use std::collections::HashMap;

use oxrdf::NamedNode;

use super::dataset::Dataset;
use super::dating::Stamp;
use super::facts::as_iri;
use super::foreign;
use super::layout::{Layout, parse_iri};
use super::log::Event;
use super::paging::{self, Before, Cursor, Item, Page, seconds};
use super::query::{BATCH, KEPT, quad};
use super::snapshot::Snapshot;
use super::status::Status;
use super::time::Time;
use super::vocab::{rcn, wsf};
use crate::sparql::{Aggregate, Comparison, Expression, Node, Pattern, Projection, Select, var};
use crate::store::Row;
use crate::{Error, Result};

/// One entry of a record's history.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Revision {
    /// The revision's own IRI.
    pub iri: NamedNode,
    /// The record that it is a revision of.
    pub record: NamedNode,
    /// When its content was saved.
    pub time: Time,
    /// Who saved it.
    pub performer: NamedNode,
    /// Its stage now.
    pub status: Status,
    /// Why it was saved.
    pub reason: Option<String>,
    /// Whether it is archived and was never live, as a draft that a moderator turned down is.
    pub is_rejected: bool,
    /// Its place in the history.
    pub(super) instant: Time,
    /// The version of the record that it was written against, if an update made it.
    pub(super) base_version: Option<String>,
    /// Whether the ledger has no snapshot of it, as when OSF wrote it.
    pub(super) is_foreign: bool,
}

impl Revision {
    /// Whether it is archived, and was live once.
    pub(super) fn is_former(&self) -> bool {
        self.status == Status::Archive && !self.is_rejected
    }
}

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
                Event::filter(&Event::DECISIVE),
            ]),
            optional(ledger, rcn::CLOCK_TIME, "clockTime"),
        ]
    }

    fn read(row: Row<'_>) -> Option<Self> {
        let iri = |name| row.get(name).and_then(as_iri).cloned();
        let has = |name| row.get(name).is_some();
        let status = row.text("status").map_or(Status::Unspecified, Status::from_iri);
        // The log shows what was live. So does a snapshot that no update made, since it is a copy of what was.
        let was_live = has("action") || (has("kept") && !has("base"));
        let Stamp { instant, time } = Stamp::of_row(row)?;
        Some(Self {
            iri: iri("revision")?,
            record: iri("record")?,
            time,
            instant,
            performer: foreign::performer(row.text("performer")),
            status,
            is_rejected: status == Status::Archive && has("archiving") && !was_live,
            reason: row.text("reason").map(str::to_owned),
            base_version: row.text("base").map(str::to_owned),
            is_foreign: !has("kept"),
        })
    }

    fn place(&self) -> (Time, &NamedNode) {
        (self.instant, &self.iri)
    }

    /// OSF may add `archive` to the status that a revision has.
    fn is_outdated(&self) -> bool {
        self.status == Status::Archive
    }
}

/// A page of the revisions of `record`, or of all records, for which `conditions` on `?revision` hold. Newest first.
pub async fn list(
    dataset: &Dataset<'_>,
    record: Option<&NamedNode>,
    conditions: &[Pattern],
    page: Page,
) -> Result<Vec<Revision>> {
    let mut conditions = conditions.to_vec();
    let before = match page.before {
        None => None,
        Some(Before::Time(time)) => {
            conditions.extend(paging::dated_before(&dataset.layout, "revision", time));
            None
        }
        Some(Before::Item(iri)) => {
            let revision = entry(dataset, &parse_iri(&iri, "before")?).await?;
            if let Some(record) = record.filter(|&record| *record != revision.record) {
                return Err(Error::invalid(format!("{} is not a revision of {record}", revision.iri)));
            }
            Some(revision.cursor())
        }
    };
    list_from(dataset, record, &conditions, page.limit, before).await
}

/// Like [`list`], from a place in the history.
pub async fn list_from(
    dataset: &Dataset<'_>,
    record: Option<&NamedNode>,
    conditions: &[Pattern],
    limit: Option<usize>,
    before: Option<Cursor>,
) -> Result<Vec<Revision>> {
    let record = record.map_or_else(|| var("record").into(), Node::from);
    let patterns = [&[revisions_of(&dataset.layout, record)], conditions].concat();
    paging::list(dataset, patterns, limit, before).await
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
pub async fn find(dataset: &Dataset<'_>, iri: &NamedNode) -> Result<Option<Revision>> {
    paging::find(dataset, iri, Vec::new()).await
}

/// The entry of the revision `iri`.
pub async fn entry(dataset: &Dataset<'_>, iri: &NamedNode) -> Result<Revision> {
    find(dataset, iri).await?.ok_or_else(|| {
        Error::not_found(format!("{} has no revision {iri}", dataset.layout.dataset))
            .with_osf_code("WS-REVISION-READ-306")
    })
}

/// The entry of the revision `iri`, and what it holds.
pub async fn read(dataset: &Dataset<'_>, iri: &NamedNode) -> Result<(Revision, Snapshot)> {
    let revision = entry(dataset, iri).await?;
    let snapshot = snapshots(dataset, &[iri]).await?.remove(iri);
    let deleted = || Error::not_found(format!("{iri} has just been deleted")).with_osf_code("WS-REVISION-READ-306");
    Ok((revision, snapshot.ok_or_else(deleted)?))
}

/// Those of the snapshots `iris` that still exist: from the ledger, or else from the revisions graph.
pub async fn snapshots(dataset: &Dataset<'_>, iris: &[&NamedNode]) -> Result<HashMap<NamedNode, Snapshot>> {
    let mut snapshots = Vec::new();
    for batch in iris.chunks(BATCH) {
        let (ledger, _) = dataset.facts(vec![KEPT.describe(&dataset.layout.ledger, batch.iter().copied())]).await?;
        let (kept, others): (Vec<_>, Vec<_>) =
            batch.iter().copied().partition(|&iri| !ledger.about(&iri.clone().into()).is_empty());
        for iri in kept {
            snapshots.push(Snapshot::read(&ledger, iri)?);
        }
        snapshots.extend(foreign::snapshots(dataset, &others).await?);
    }
    Ok(snapshots.into_iter().map(|snapshot| (snapshot.iri.clone(), snapshot)).collect())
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

/// What the revisions graph says of a record, for when its head cannot.
#[derive(Clone, Debug, Default)]
pub struct Past {
    /// The time of the newest revision, if there is any.
    pub latest: Option<Time>,
    pub published: Vec<NamedNode>,
    /// The published revision, if OSF wrote it and it holds what is live.
    pub live: Option<Snapshot>,
}

/// The past of each of `records` that has one.
pub async fn pasts(dataset: &Dataset<'_>, records: &[&NamedNode]) -> Result<HashMap<NamedNode, Past>> {
    let layout = &dataset.layout;
    let mut pasts: HashMap<NamedNode, Past> = HashMap::new();
    for batch in records.chunks(BATCH) {
        let all = vec![Pattern::values(var("record"), batch.iter().copied()), revisions_of(layout, var("record"))];
        let columns =
            [var("record").into(), Projection::As(Expression::aggregate(Aggregate::Max, seconds()), var("last"))];
        let latest = Select { group_by: vec![var("record")], ..Select::new(columns, all.clone()) };
        let mut published = all;
        published.push(quad(&layout.revisions, var("revision"), wsf::REVISION_STATUS, Status::Published.iri()));
        let branches = vec![vec![Pattern::Select(Box::new(latest))], published];
        for row in dataset.select(["record", "last", "revision"].map(var), branches).await?.iter() {
            let Some(record) = row.get("record").and_then(as_iri) else { continue };
            let past = pasts.entry(record.clone()).or_default();
            past.latest = past.latest.max(row.text("last").and_then(Time::parse));
            past.published.extend(row.get("revision").and_then(as_iri).cloned());
        }
    }
    Ok(pasts)
}
