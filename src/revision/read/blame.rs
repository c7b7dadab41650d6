//! Who last changed each triple of a live record.

use std::collections::HashSet;
use std::rc::Rc;

use oxrdf::{NamedNode, Triple};

use super::history;
use super::timeline::Timeline;
use crate::Result;
use crate::diff::{Options, diff_triples};
use crate::revision::model::{LiveRecord, LogEntry, Snapshot, Time};
use crate::revision::storage::{BATCH, Connection};

/// How many snapshots are fetched at first. Each further request asks for twice as many, up to a batch.
const FIRST_BATCH: usize = 8;

/// One triple of a live record, and the change that brought it.
#[derive(Clone, Debug)]
pub struct Blame {
    /// The triple, as [`read`](crate::revision::Dataset::read) gives it.
    pub triple: Triple,
    /// Absent if the triple was put in the store directly, and Recension has not written to the record since.
    pub origin: Option<Rc<Origin>>,
}

/// The change since which a triple has been in every published state of its record.
#[derive(Clone, Debug)]
pub struct Origin {
    /// Who saved the content.
    pub performer: NamedNode,
    /// When.
    pub time: Time,
    /// Why.
    pub reason: Option<String>,
    /// How the content went live, which may have been later and by somebody else.
    pub publication: LogEntry,
}

/// Walks back through the published states of `live`, and attributes each triple to the oldest state since which it has
/// always been there.
pub async fn trace(connection: &Connection<'_>, live: LiveRecord) -> Result<Vec<Blame>> {
    let mut origins = vec![None; live.triples.len()];
    let mut unchanged: Vec<usize> = (0..live.triples.len()).collect();
    let mut timeline = Timeline::new(connection, &live.iri);
    let mut batch_size = FIRST_BATCH;
    while !unchanged.is_empty() {
        let entries = timeline.next(batch_size).await?;
        if entries.is_empty() {
            break;
        }
        let snapshots =
            history::snapshots(connection, &entries.iter().filter_map(LogEntry::content).collect::<Vec<_>>()).await?;
        for publication in entries {
            let Some(snapshot) = publication.content().and_then(|iri| snapshots.get(iri)) else { continue };
            let missing = missing_from(snapshot, &live.triples);
            unchanged.retain(|&at| !missing.contains(&live.triples[at]));
            if unchanged.is_empty() {
                break;
            }
            let (performer, reason) = (snapshot.performer.clone(), snapshot.reason.clone());
            let origin = Rc::new(Origin { performer, time: snapshot.stamp.time, reason, publication });
            unchanged.iter().for_each(|&at| origins[at] = Some(origin.clone()));
        }
        batch_size = (batch_size * 2).min(BATCH);
    }
    Ok(live.triples.into_iter().zip(origins).map(|(triple, origin)| Blame { triple, origin }).collect())
}

/// Those of `triples` that `snapshot` lacks, once their blank nodes are matched.
fn missing_from(snapshot: &Snapshot, triples: &[Triple]) -> HashSet<Triple> {
    let diff = diff_triples(triples, &snapshot.record.triples().cloned().collect::<Vec<_>>(), &Options::default());
    diff.removals().iter().map(|&quad| diff.terms().triple_ref(quad).into_owned()).collect()
}
