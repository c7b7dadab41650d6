//! Keeps a write from acting on the answer of a replica that lags.
//!
//! A replica applies updates in the order of its primary. So an answer that shows a triple which the writer has just
//! inserted also shows all that came before. Each query of a write asks for such a triple, and is repeated without it.

use std::cell::Cell;

use oxrdf::{NamedNode, Term};

use super::dataset::Dataset;
use super::layout::{own_iri, token};
use super::query::BATCH;
use super::vocab::rcn;
use crate::sparql::{Operation, Pattern, Select, Triple, var};
use crate::store::Solutions;
use crate::{Error, Result};

/// The milliseconds between looks at a store whose answers lack a recent update.
pub const LAG_PAUSES: [u32; 9] = [5, 10, 20, 40, 80, 160, 320, 640, 1280];

/// The error for a store whose answers still lack an update after all of [`LAG_PAUSES`].
pub fn lagging() -> Error {
    Error::endpoint("the store's answers lack an update that it accepted; it drops updates, or its queries lag too far")
}

/// What an answer must show to count as recent.
pub struct Witness {
    write: NamedNode,
    /// The heads that the write holds. An answer that shows its claim alone on them has every earlier write to them.
    heads: Vec<NamedNode>,
    /// Inserted beside the claim if that is not enough, which costs a request.
    mark: NamedNode,
    is_marked: Cell<bool>,
}

impl Witness {
    /// Admits the answers that date from after the claim of `write` became the only one on `heads`.
    pub fn of_claim(write: &NamedNode, heads: &[NamedNode]) -> Result<Self> {
        let heads = if heads.len() <= BATCH { heads.to_vec() } else { Vec::new() };
        Ok(Self { write: write.clone(), heads, mark: own_iri("mark", &token()?), is_marked: Cell::new(false) })
    }

    /// Admits the answers that date from after all that has been sent so far.
    pub fn of_present(write: &NamedNode) -> Result<Self> {
        Self::of_claim(write, &[])
    }

    /// A recent answer to `query`, whose pattern is the union of `branches`.
    pub async fn select(
        &self,
        dataset: &Dataset<'_>,
        mut query: Select,
        branches: Vec<Vec<Pattern>>,
    ) -> Result<Solutions> {
        let claims = &dataset.layout.claims;
        // A query with `FROM` has no named graphs.
        let has_from = !query.from.is_empty();
        query.from.extend(has_from.then(|| claims.clone()));
        query.projection.push(var("witness").into());
        for (round, pause) in LAG_PAUSES.into_iter().enumerate() {
            if round > 0 || (self.heads.is_empty() && !self.is_marked.get()) {
                let mark = Triple::new(&self.write, rcn::MARK, &self.mark).in_graph(claims);
                dataset.send(vec![Operation::InsertData(vec![mark])]).await?;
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
            let solutions = dataset.store.select(&query.to_string()).await?;
            if self.admits(&solutions) {
                return Ok(solutions);
            }
            dataset.clock.sleep(pause).await;
        }
        Err(lagging())
    }

    fn admits(&self, solutions: &Solutions) -> bool {
        let shown: Vec<_> = solutions.iter().filter_map(|row| row.get("witness")).collect();
        if self.is_marked.get() {
            return shown.contains(&&Term::from(self.mark.clone()));
        }
        let own = Term::from(self.write.clone());
        !shown.is_empty() && shown.iter().all(|&claimant| *claimant == own)
    }
}
