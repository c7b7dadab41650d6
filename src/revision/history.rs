//! Reads a record's revisions.

use std::collections::HashMap;

use oxrdf::vocab::xsd;
use oxrdf::{Literal, NamedNode};

use super::dataset::Dataset;
use super::facts::as_iri;
use super::layout::Layout;
use super::query::{BATCH, KEPT, quad};
use super::snapshot::Snapshot;
use super::status::Status;
use super::time::Time;
use super::vocab::{rcn, wsf};
use crate::sparql::{Aggregate, Comparison, Expression, Node, Order, Pattern, Projection, Select, var};
use crate::store::Row;
use crate::{Error, Result};

/// The most revisions that one query lists, which is well below the row caps that stores come with.
const MAX_PAGE: usize = 2000;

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
}

/// Which part of a history to list. The default is all of it.
#[derive(Clone, Debug, Default)]
pub struct Page {
    /// The most revisions to give.
    pub limit: Option<usize>,
    /// Gives only older ones.
    pub before: Option<Before>,
}

/// A place in a history.
#[derive(Clone, Debug)]
pub enum Before {
    /// The IRI of a revision, such as the last of the previous page.
    Revision(String),
    /// An instant.
    Time(Time),
}

/// The place in a history before which to list: an instant, and an IRI to break ties.
pub type Cursor = (Time, String);

/// Up to `limit` revisions of `record`, newest first.
pub async fn list(
    dataset: &Dataset<'_>,
    record: &NamedNode,
    limit: usize,
    mut before: Option<Cursor>,
) -> Result<Vec<Revision>> {
    let mut revisions = Vec::new();
    while revisions.len() < limit {
        let wanted = (limit - revisions.len()).min(MAX_PAGE);
        let page = entries(dataset, newest(&dataset.layout, record, wanted, before)).await?;
        let is_last = page.len() < wanted;
        before = page.last().map(cursor);
        revisions.extend(page);
        if is_last {
            break;
        }
    }
    Ok(revisions)
}

pub fn cursor(revision: &Revision) -> Cursor {
    (revision.time, revision.iri.as_str().to_owned())
}

/// The entry of the revision `iri`.
pub async fn entry(dataset: &Dataset<'_>, iri: &NamedNode) -> Result<Revision> {
    entries(dataset, Pattern::values(var("revision"), [iri])).await?.pop().ok_or_else(|| {
        Error::not_found(format!("{} has no revision {iri}", dataset.layout.dataset))
            .with_osf_code("WS-REVISION-READ-306")
    })
}

/// The entry of the revision `iri`, and what it holds.
pub async fn read(dataset: &Dataset<'_>, iri: &NamedNode) -> Result<(Revision, Snapshot)> {
    let revision = entry(dataset, iri).await?;
    let (ledger, _) = dataset.facts(vec![KEPT.describe(&dataset.layout.ledger, [iri])]).await?;
    Ok((revision, Snapshot::read(&ledger, iri)?))
}

/// The entries of the revisions that `which` binds to `?revision`, newest first.
async fn entries(dataset: &Dataset<'_>, which: Pattern) -> Result<Vec<Revision>> {
    let Layout { revisions, ledger, .. } = &dataset.layout;
    let patterns = vec![
        which,
        revisions_of(&dataset.layout, var("record")),
        quad(revisions, var("revision"), wsf::PERFORMER, var("performer")),
        quad(revisions, var("revision"), wsf::REVISION_STATUS, var("status")),
        Pattern::Optional(vec![quad(ledger, var("revision"), rcn::REASON, var("reason"))]),
    ];
    let columns = ["revision", "record", "time", "performer", "status", "reason"].map(var);
    let mut entries: Vec<_> = dataset.select(columns, vec![patterns]).await?.iter().filter_map(read_entry).collect();
    entries.sort_by(|a, b| (b.time, &b.iri).cmp(&(a.time, &a.iri)));
    Ok(entries)
}

fn read_entry(row: Row<'_>) -> Option<Revision> {
    let iri = |name| row.get(name).and_then(as_iri).cloned();
    Some(Revision {
        iri: iri("revision")?,
        record: iri("record")?,
        time: Time::parse(row.text("time")?)?,
        performer: iri("performer")?,
        status: Status::from_iri(row.text("status")?),
        reason: row.text("reason").map(str::to_owned),
    })
}

/// Binds `?revision` and `?time`. Two datasets may share a revisions graph, so the dataset is part of the match.
fn revisions_of(layout: &Layout, record: impl Into<Node>) -> Pattern {
    let patterns = vec![
        Pattern::triple(var("revision"), wsf::REVISION_URI, record),
        Pattern::triple(var("revision"), wsf::FROM_DATASET, &layout.dataset),
        Pattern::triple(var("revision"), wsf::REVISION_TIME, var("time")),
    ];
    Pattern::graph(&layout.revisions, patterns)
}

fn seconds() -> Expression {
    Expression::Cast(xsd::DECIMAL.into(), Box::new(var("time").into()))
}

fn newest(layout: &Layout, record: &NamedNode, limit: usize, before: Option<Cursor>) -> Pattern {
    let name = || Expression::call("STR", var("revision"));
    let mut patterns = vec![revisions_of(layout, record)];
    if let Some((time, iri)) = before {
        let earlier = Expression::compare(seconds(), Comparison::Less, time.literal());
        let not_later = Expression::compare(seconds(), Comparison::LessOrEqual, time.literal());
        let lower = Expression::compare(name(), Comparison::Less, Literal::from(iri));
        patterns.push(Pattern::Filter(Expression::And(vec![not_later, Expression::Or(vec![earlier, lower])])));
    }
    let order_by = vec![Order::Descending(seconds()), Order::Descending(name())];
    Pattern::Select(Box::new(Select {
        order_by,
        limit: Some(limit as u64),
        ..Select::new([var("revision")], patterns)
    }))
}

/// What the revisions graph says of a record, for when its head cannot.
#[derive(Clone, Debug, Default)]
pub struct Past {
    /// The time of the newest revision, if there is any.
    pub latest: Option<Time>,
    pub published: Vec<NamedNode>,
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
