//! Gives the loose nodes of a dataset a home, so that a write to the whole dataset can keep, replace or delete them.
//!
//! It changes nothing that the dataset says. To each home it is an outside edit.

use std::collections::HashMap;

use super::plan::{Plan, Reads, iris};
use crate::Result;
use crate::rdf::{QuadSet, Terms};
use crate::revision::model::{Record, document};
use crate::revision::plan::{Action, Edit};
use crate::revision::read::points::{self, View};
use crate::revision::read::{Journal, state};
use crate::revision::storage::Connection;

pub async fn adopt(plan: &mut Plan, connection: &Connection<'_>) -> Result<()> {
    plan.step.state = None;
    plan.reads = Reads::Everything;
    let View { records, loose, .. } = View::at(&Journal::open(connection).await?, None).await?;
    if loose.triples.is_empty() {
        return Ok(());
    }
    let records = points::fetch(connection, records.into_iter().collect()).await?;
    let mut terms = Terms::new();
    let all = document::assemble(records.iter());
    let quads: QuadSet = all.iter().chain(&loose.triples).map(|triple| terms.intern_triple(triple)).collect();
    // The homes are those that a sync of the same triples would choose. A home's rootless nodes may move to another.
    let mut had: HashMap<_, _> = records.iter().map(|record| (&record.iri, record)).collect();
    let split = document::all_records(&connection.layout, &terms, &quads, usize::MAX)?;
    let mut changed = Vec::new();
    for now in split {
        let had = had.remove(&now.iri);
        changed.extend(
            had.is_none_or(|had| (now.has_rootless || had.has_rootless) && !had.says_same(&now)).then_some(now),
        );
    }
    changed.extend(had.into_keys().map(Record::absent));
    for (record, state) in changed.iter().zip(state::read(connection, &iris(&changed)).await?) {
        plan.edits.push(Edit::new(Action::Adopt, record.clone(), state));
    }
    plan.delta.clear_loose(loose.named, loose.depth);
    Ok(())
}
