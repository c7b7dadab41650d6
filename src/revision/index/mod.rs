//! Keeps a search index in step with the live records.
//!
//! The index is never handed what a write brought, but what the store holds afterwards. Two writers may reach it in
//! either order, so each then reads the store again, and goes on until the store holds what it last told the index.
//! Whoever reaches the index last therefore leaves it right, with no lock and no help from the index.

mod solr;

use std::collections::HashSet;

use oxrdf::NamedNode;

use super::dataset::{Dataset, LiveRecord, Written, store_failure};
use super::layout::parse_iri;
use super::paging::Page;
use super::state::{self, State};
use crate::rdf::{QuadSet, Terms};
use crate::store::BoxFuture;
use crate::{Error, Result};
pub use solr::{SolrIndex, SolrOptions};

/// How often the index is told of one record. Each time after the first is owed to another writer.
const MAX_ROUNDS: usize = 100;

/// A search index. Each method ends once the change is made, and is harmless to repeat.
pub trait SearchIndex {
    /// Adds `records`, each in place of any entry that it had.
    fn put<'a>(&'a self, records: &'a [LiveRecord]) -> BoxFuture<'a, Result<()>>;

    /// Removes the entries of those of `records` that have one.
    fn remove<'a>(&'a self, records: &'a [NamedNode]) -> BoxFuture<'a, Result<()>>;
}

impl Dataset<'_> {
    /// Puts those of `records` that are live into `index`, and removes the others. It should follow each write that
    /// publishes.
    pub async fn reindex(&self, index: &dyn SearchIndex, records: &[&str]) -> Result<()> {
        self.bring_in_step(index, state::read(self, &distinct(records)?).await?).await
    }

    /// Removes those of `records` that are not live from `index`. It should follow each write that may withdraw.
    pub async fn unindex(&self, index: &dyn SearchIndex, records: &[&str]) -> Result<()> {
        let mut states = state::read(self, &distinct(records)?).await?;
        states.retain(|state| !state.is_live());
        self.bring_in_step(index, states).await
    }

    /// OSF's create in `searchindex` mode: indexes what the store holds of the records that `quads` name. If one is not
    /// live, it fails, and only removes what the index should not have.
    pub async fn create_in_index(
        &self,
        index: &dyn SearchIndex,
        terms: &Terms,
        quads: &QuadSet,
    ) -> Result<Vec<Written>> {
        let named: Vec<_> = self.records(terms, quads, "WS-CRUD-CREATE-200")?.into_iter().map(|it| it.iri).collect();
        let states = state::read(self, &named).await.map_err(store_failure("WS-CRUD-CREATE-311"))?;
        let (live, hidden): (Vec<_>, Vec<_>) = states.into_iter().partition(State::is_live);
        if let Some(first) = hidden.first() {
            let refusal = self.refusal_to_index(first.iri()).await?;
            self.bring_in_step(index, hidden).await?;
            return Err(refusal.with_osf_code("WS-CRUD-CREATE-313"));
        }
        let unchanged =
            |state: &State| Written { iri: state.iri().clone(), version: state.version.clone(), revision: None };
        let written = live.iter().map(unchanged).collect();
        self.bring_in_step(index, live).await?;
        Ok(written)
    }

    async fn refusal_to_index(&self, record: &NamedNode) -> Result<Error> {
        let newest = self.revisions(record.as_str(), Page { limit: Some(1), before: None }).await?;
        Ok(if newest.is_empty() {
            Error::not_found(format!("{} has no record {record} to index", self.layout.dataset))
        } else {
            Error::not_published(format!("{record} cannot be indexed until one of its revisions is published"))
        })
    }

    async fn bring_in_step(&self, index: &dyn SearchIndex, mut states: Vec<State>) -> Result<()> {
        for _ in 0..MAX_ROUNDS {
            if states.is_empty() {
                return Ok(());
            }
            // Some stores let a query see half of a commit. That looks like an edit by other means, but does not last.
            if states.iter().any(|state| !state.intact) {
                let again = self.read_again(&states).await?;
                let is_settled = states.iter().zip(&again).all(|(one, two)| two.intact || one.version == two.version);
                states = again;
                if !is_settled {
                    continue;
                }
            }
            tell(index, &states).await?;
            let now = self.read_again(&states).await?.into_iter().zip(&states);
            states = now.filter(|(now, told)| now.version != told.version).map(|(now, _)| now).collect();
        }
        states.first().map_or(Ok(()), |state| {
            Err(Error::timeout(format!("{} changes faster than it can be indexed", state.iri())))
        })
    }

    async fn read_again(&self, states: &[State]) -> Result<Vec<State>> {
        state::read(self, &states.iter().map(|state| state.iri().clone()).collect::<Vec<_>>()).await
    }
}

async fn tell(index: &dyn SearchIndex, states: &[State]) -> Result<()> {
    let (mut live, mut hidden) = (Vec::new(), Vec::new());
    for state in states {
        let iri = state.iri().clone();
        if state.is_live() {
            let triples = state.content().triples().cloned().collect();
            live.push(LiveRecord { iri, triples, version: state.version.clone() });
        } else {
            hidden.push(iri);
        }
    }
    if !hidden.is_empty() {
        index.remove(&hidden).await?;
    }
    if !live.is_empty() {
        index.put(&live).await?;
    }
    Ok(())
}

fn distinct(records: &[&str]) -> Result<Vec<NamedNode>> {
    let mut seen = HashSet::new();
    records.iter().filter(|iri| seen.insert(**iri)).map(|iri| parse_iri(iri, "each record")).collect()
}
