//! Keeps a write from acting on a stale answer from a replica.
//!
//! A replica applies updates in the order of its primary. So an answer that shows a triple of the writer's own claim
//! also shows everything before that triple. Each query of a write asks for the claim, and is repeated until the answer
//! has it.

use std::cell::OnceCell;

use oxrdf::{NamedNode, NamedNodeRef, Triple};

use crate::revision::model::{TripleSet, as_iri};
use crate::sparql::{Pattern, Select, Update, var};
use crate::store::{Clock, Solutions, Store};
use crate::{Error, Result};

/// The milliseconds to wait between queries to a store whose answers lack a recent update.
pub const LAG_PAUSES: [u32; 9] = [5, 10, 20, 40, 80, 160, 320, 640, 1280];

/// The error for a store whose answers still lack an update after all of [`LAG_PAUSES`].
pub fn stale_store_error() -> Error {
    Error::endpoint("the store's answers lack an update that it accepted; it drops updates, or its queries lag too far")
}

/// What an answer must show to count as fresh.
pub struct FreshnessCheck {
    write: NamedNode,
    property: NamedNodeRef<'static>,
    claim: OnceCell<TripleSet>,
    /// An update that is sent before each query but the first, to show that the writer is alive.
    pub heartbeat: Option<Update>,
}

impl FreshnessCheck {
    /// Accepts the answers in which the claim of `write` has `property`.
    pub fn new(write: &NamedNode, property: NamedNodeRef<'static>) -> Self {
        Self { write: write.clone(), property, claim: OnceCell::new(), heartbeat: None }
    }

    /// The claim as the first fresh answer showed it, which saves the writer a query.
    pub fn claim(&self) -> Option<&TripleSet> {
        self.claim.get()
    }

    /// A fresh answer to `query`, whose pattern is the union of `branches`. `claims` is the dataset's graph of claims.
    pub async fn select(
        &self,
        store: &dyn Store,
        clock: &dyn Clock,
        claims: &NamedNode,
        mut query: Select,
        mut branches: Vec<Vec<Pattern>>,
    ) -> Result<Solutions> {
        // A query with `FROM` has no named graphs.
        let has_from = !query.from.is_empty();
        query.from.extend(has_from.then(|| claims.clone()));
        query.projection.extend([var("claimP").into(), var("claimO").into()]);
        let triple = Pattern::triple(&self.write, var("claimP"), var("claimO"));
        branches.push(vec![if has_from { triple } else { Pattern::graph(claims, vec![triple]) }]);
        query.patterns = vec![Pattern::Union(branches)];
        let query = query.to_string();
        if let Some(heartbeat) = self.heartbeat.as_ref().filter(|_| self.claim().is_some()) {
            store.update(&heartbeat.to_string()).await?;
        }
        for pause in LAG_PAUSES {
            let solutions = store.select(&query).await?;
            let triples = solutions.iter().filter_map(|row| {
                Some(Triple::new(self.write.clone(), as_iri(row.get("claimP")?)?.clone(), row.get("claimO")?.clone()))
            });
            let claim: TripleSet = triples.collect();
            if claim.objects(&self.write, self.property).next().is_some() {
                self.claim.get_or_init(|| claim);
                return Ok(solutions);
            }
            clock.sleep(pause).await;
        }
        Err(stale_store_error())
    }
}
