//! What a write needs to know of a record's history when the head does not tell: the record is withdrawn, was loaded
//! directly, or has revisions that OSF wrote.

use std::collections::HashMap;

use oxrdf::NamedNode;

use super::presence::{self, KNOWN};
use super::state::State;
use super::{history, paging};
use crate::Result;
use crate::revision::model::{Snapshot, Stamp, Status, Time, as_iri, wsf};
use crate::revision::storage::quirks::literal_probe;
use crate::revision::storage::{BATCH, Connection, quad};
use crate::sparql::{Aggregate, Expression, Pattern, Projection, Select, var};

/// What the revisions graph says of one record.
#[derive(Clone, Debug, Default)]
pub struct HistorySummary {
    /// The time of the newest revision, if there is any.
    pub latest: Option<Time>,
    pub published: Vec<NamedNode>,
    /// The published revision, if OSF wrote it and it holds what is live.
    pub live_osf_revision: Option<Snapshot>,
}

impl HistorySummary {
    /// The last stamp in the history of the record in `state`, if it has any.
    pub fn last_stamp(&self, state: &State) -> Option<Stamp> {
        let stamps = self.latest.map(Stamp::at).into_iter().chain(state.head.as_ref().map(|head| head.stamp));
        stamps.max_by_key(|stamp| stamp.instant)
    }
}

/// The summary of each of `records` that has revisions.
pub async fn read(connection: &Connection<'_>, records: &[&NamedNode]) -> Result<HashMap<NamedNode, HistorySummary>> {
    let layout = &connection.layout;
    let mut summaries: HashMap<NamedNode, HistorySummary> = HashMap::new();
    let mut records = records.to_vec();
    if records.len() > BATCH {
        let has_revision = quad(&layout.revisions, var("revision"), wsf::REVISION_URI, var(KNOWN));
        let revised = presence::among(connection, &records, has_revision).await?;
        records.retain(|record| revised.contains(*record));
    }
    for batch in records.chunks(BATCH) {
        let all = vec![
            Pattern::values(var("record"), batch.iter().copied()),
            history::revisions_of(layout, var("record")),
            history::shows_existence(layout),
        ];
        let columns = [
            var("record").into(),
            Projection::As(Expression::aggregate(Aggregate::Max, paging::seconds()), var("last")),
        ];
        let latest = Select { group_by: vec![var("record")], ..Select::new(columns, all.clone()) };
        let mut published = all;
        published.push(quad(&layout.revisions, var("revision"), wsf::REVISION_STATUS, Status::Published.iri()));
        let branches = vec![vec![Pattern::Select(Box::new(latest))], published];
        for row in connection.select(["record", "last", "revision"].map(var), branches).await?.iter() {
            let Some(record) = row.get("record").and_then(as_iri) else { continue };
            let summary = summaries.entry(record.clone()).or_default();
            summary.latest = summary.latest.max(row.text("last").and_then(Time::parse));
            summary.published.extend(row.get("revision").and_then(as_iri).cloned());
        }
    }
    Ok(summaries)
}

/// The published revision in `summary` that holds just what is live, if Recension has no snapshot of the live record.
pub async fn live_osf_revision(
    connection: &Connection<'_>,
    state: &State,
    summary: &HistorySummary,
) -> Result<Option<Snapshot>> {
    if state.saved.is_some() || !state.is_live() {
        return Ok(None);
    }
    for iri in &summary.published {
        let (revision, snapshot) = history::read(connection, iri).await?;
        if revision.is_from_osf && literal_probe::matches_saved(&state.found, &snapshot.record, &[]) {
            return Ok(Some(snapshot));
        }
    }
    Ok(None)
}
