//! Keeps a search index in step with the live records.
//!
//! The index is given what the store holds after a write, not what the write brought. Two writers may reach the index
//! in either order, so each then reads the store again, and repeats until the store holds what it last sent. The last
//! writer therefore leaves the index right, without a lock or any support from the index.

mod solr;

use oxrdf::NamedNode;

use super::model::LiveRecord;
use super::read::{State, state};
use super::storage::Connection;
use crate::store::BoxFuture;
use crate::{Error, Result};
pub use solr::{SolrIndex, SolrOptions};

/// How often one record is sent to the index. It takes another round only when another writer has changed the record.
const MAX_ROUNDS: usize = 100;

/// A search index. Each method ends once the change is made, and is harmless to repeat.
pub trait SearchIndex {
    /// Adds `records`, each in place of any entry that it had.
    fn put<'a>(&'a self, records: &'a [LiveRecord]) -> BoxFuture<'a, Result<()>>;

    /// Removes the entries of those of `records` that have one.
    fn remove<'a>(&'a self, records: &'a [NamedNode]) -> BoxFuture<'a, Result<()>>;
}

/// Sends the records in `states` to `index`, and then again those that have changed in the meantime.
pub async fn synchronise(connection: &Connection<'_>, index: &dyn SearchIndex, mut states: Vec<State>) -> Result<()> {
    for _ in 0..MAX_ROUNDS {
        if states.is_empty() {
            return Ok(());
        }
        // Some stores let a query see half of a commit. That looks like a direct edit, but does not last.
        if states.iter().any(|state| !state.intact) {
            let again = read_again(connection, &states).await?;
            let is_settled = states.iter().zip(&again).all(|(one, two)| two.intact || one.version == two.version);
            states = again;
            if !is_settled {
                continue;
            }
        }
        update_index(index, &states).await?;
        let now = read_again(connection, &states).await?.into_iter().zip(&states);
        states = now.filter(|(now, indexed)| now.version != indexed.version).map(|(now, _)| now).collect();
    }
    states
        .first()
        .map_or(Ok(()), |state| Err(Error::timeout(format!("{} changes faster than it can be indexed", state.iri()))))
}

async fn read_again(connection: &Connection<'_>, states: &[State]) -> Result<Vec<State>> {
    state::read(connection, &states.iter().map(|state| state.iri().clone()).collect::<Vec<_>>()).await
}

async fn update_index(index: &dyn SearchIndex, states: &[State]) -> Result<()> {
    let (mut live, mut not_live) = (Vec::new(), Vec::new());
    for state in states {
        let iri = state.iri().clone();
        if state.is_live() {
            let triples = state.content().triples().cloned().collect();
            live.push(LiveRecord { iri, triples, version: state.version.clone() });
        } else {
            not_live.push(iri);
        }
    }
    if !not_live.is_empty() {
        index.remove(&not_live).await?;
    }
    if !live.is_empty() {
        index.put(&live).await?;
    }
    Ok(())
}
