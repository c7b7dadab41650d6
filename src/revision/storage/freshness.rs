//! Keeps a write from acting on a stale answer from a replica.
//!
//! A replica applies updates in the order of its primary. So an answer that shows a triple which the writer has just
//! inserted also shows everything before it. Each query of a write asks for such a triple, and is repeated until the
//! answer has it.

use std::cell::Cell;

use oxrdf::{NamedNode, Term};

use super::query::BATCH;
use crate::revision::model::{internal_iri, random_token, rcn};
use crate::sparql::{Operation, Pattern, Select, Triple, Update, var};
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
    /// The heads that the write has claimed. An answer in which theirs is the only claim has every earlier write to
    /// them.
    heads: Vec<NamedNode>,
    /// A unique IRI that is inserted and looked for when the claim proves too little. That costs a request.
    mark: NamedNode,
    is_marked: Cell<bool>,
}

impl FreshnessCheck {
    /// Accepts the answers from after the claim of `write` became the only one on `heads`.
    pub fn since_claim(write: &NamedNode, heads: &[NamedNode]) -> Result<Self> {
        let heads = if heads.len() <= BATCH { heads.to_vec() } else { Vec::new() };
        Ok(Self {
            write: write.clone(),
            heads,
            mark: internal_iri("mark", &random_token()?),
            is_marked: Cell::new(false),
        })
    }

    /// Accepts the answers that include every update sent so far.
    pub fn since_now(write: &NamedNode) -> Result<Self> {
        Self::since_claim(write, &[])
    }

    /// A fresh answer to `query`, whose pattern is the union of `branches`. `claims` is the dataset's graph of claims.
    pub async fn select(
        &self,
        store: &dyn Store,
        clock: &dyn Clock,
        claims: &NamedNode,
        mut query: Select,
        branches: Vec<Vec<Pattern>>,
    ) -> Result<Solutions> {
        // A query with `FROM` has no named graphs.
        let has_from = !query.from.is_empty();
        query.from.extend(has_from.then(|| claims.clone()));
        query.projection.push(var("witness").into());
        for (round, pause) in LAG_PAUSES.into_iter().enumerate() {
            if round > 0 || (self.heads.is_empty() && !self.is_marked.get()) {
                let mark = Triple::new(&self.write, rcn::MARK, &self.mark).in_graph(claims);
                store.update(&Update(vec![Operation::InsertData(vec![mark])]).to_string()).await?;
                self.is_marked.set(true);
            }
            let (mut branch, triple) = if self.is_marked.get() {
                (Vec::new(), Pattern::triple(&self.write, rcn::MARK, var("witness")))
            } else {
                let heads = Pattern::values(var("claimed"), &self.heads);
                (vec![heads], Pattern::triple(var("witness"), rcn::CLAIMS, var("claimed")))
            };
            branch.push(if has_from { triple } else { Pattern::graph(claims, vec![triple]) });
            query.patterns = vec![Pattern::Union(branches.iter().cloned().chain([branch]).collect())];
            let solutions = store.select(&query.to_string()).await?;
            if self.is_fresh(&solutions) {
                return Ok(solutions);
            }
            clock.sleep(pause).await;
        }
        Err(stale_store_error())
    }

    fn is_fresh(&self, solutions: &Solutions) -> bool {
        let shown: Vec<_> = solutions.iter().filter_map(|row| row.get("witness")).collect();
        if self.is_marked.get() {
            return shown.contains(&&Term::from(self.mark.clone()));
        }
        let own = Term::from(self.write.clone());
        !shown.is_empty() && shown.iter().all(|&claimant| *claimant == own)
    }
}
