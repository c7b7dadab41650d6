//! Who last changed each triple of a live record.

use std::collections::HashSet;
use std::rc::Rc;

use oxrdf::{NamedNode, Triple};

use super::dataset::Dataset;
use super::history;
use super::log::LogEntry;
use super::query::BATCH;
use super::snapshot::Snapshot;
use super::time::Time;
use super::timeline::Timeline;
use crate::Result;
use crate::diff::{Options, diff_triples};

/// How many snapshots are fetched at first. Each further request asks for twice as many, up to a batch.
const FIRST_STEP: usize = 8;

/// One triple of a live record, and the change that brought it.
#[derive(Clone, Debug)]
pub struct Blame {
    /// The triple, as [`Dataset::read`] gives it.
    pub triple: Triple,
    /// Absent if the triple got there by other means, and Recension has not written to the record since.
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

impl Dataset<'_> {
    /// Each triple of the live record `iri`, with its origin.
    ///
    /// It walks back through what was live, and a triple stays with the oldest state of the unbroken run that has it.
    /// Drafts, times of withdrawal and content that is no longer kept are passed over.
    pub async fn blame(&self, iri: &str) -> Result<Vec<Blame>> {
        let live = self.read(iri).await?;
        let mut origins = vec![None; live.triples.len()];
        let mut unbroken: Vec<usize> = (0..live.triples.len()).collect();
        let mut timeline = Timeline::new(self, &live.iri);
        let mut step = FIRST_STEP;
        while !unbroken.is_empty() {
            let entries = timeline.next(step).await?;
            if entries.is_empty() {
                break;
            }
            let snapshots =
                history::snapshots(self, &entries.iter().filter_map(LogEntry::content).collect::<Vec<_>>()).await?;
            for publication in entries {
                let Some(snapshot) = publication.content().and_then(|iri| snapshots.get(iri)) else { continue };
                let missing = missing_from(snapshot, &live.triples);
                unbroken.retain(|&at| !missing.contains(&live.triples[at]));
                if unbroken.is_empty() {
                    break;
                }
                let (performer, reason) = (snapshot.performer.clone(), snapshot.reason.clone());
                let origin = Rc::new(Origin { performer, time: snapshot.stamp.time, reason, publication });
                unbroken.iter().for_each(|&at| origins[at] = Some(origin.clone()));
            }
            step = (step * 2).min(BATCH);
        }
        Ok(live.triples.into_iter().zip(origins).map(|(triple, origin)| Blame { triple, origin }).collect())
    }
}

/// Those of `triples` that `snapshot` lacks, once their blank nodes are matched.
fn missing_from(snapshot: &Snapshot, triples: &[Triple]) -> HashSet<Triple> {
    let diff = diff_triples(triples, &snapshot.record.triples().cloned().collect::<Vec<_>>(), &Options::default());
    diff.removals().iter().map(|&quad| diff.terms().triple_ref(quad).into_owned()).collect()
}
