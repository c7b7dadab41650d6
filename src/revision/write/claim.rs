//! A lock on records, which gives one writer at a time the right to change them.
//!
//! A conditional update is not a compare-and-swap: on many stores, two that run at once both see the old data. But if
//! two writers each insert a *claim* and then query for others, at least one sees the other. So a writer that sees only
//! its own claim holds the records until it releases the claim.
//!
//! A writer may die, and clocks cannot be compared. So a running writer keeps renewing its claim's lease, and its
//! rivals watch for that. If the claim has not changed for the length of the lease, they *fence* it: they close it, so
//! that its commit can no longer start. After another lease, in which a commit that had started can finish, they remove
//! it.

use std::cell::Cell;
use std::collections::{BTreeMap, HashMap, HashSet};

use oxrdf::{Literal, NamedNode};

use super::staging::Staging;
use crate::revision::model::{as_iri, internal_iri, random, random_token, rcn};
use crate::revision::plan::Change;
use crate::revision::storage::{
    BATCH, Connection, FreshnessCheck, LAG_PAUSES, chunked_inserts, quad, stale_store_error,
};
use crate::sparql::{Node, Operation, Pattern, Quad, Select, Triple, var};
use crate::{Error, Result};

/// The lease of a claim that has nothing staged, in milliseconds.
pub const FIRST_LEASE: u32 = 1200;
/// A writer that gave way backs off as if it had already waited this long, so that its queries do not slow the winner.
const INITIAL_BACKOFF: u32 = 160;
/// The longest pause between two queries for rival claims.
const MAX_PAUSE: u32 = 200;
/// How long a writer waits in total before it gives up, on top of the time for a dead rival's claim to expire.
const MAX_WAIT: u32 = 120_000;

/// The claim of one write, which need not be this writer's.
pub struct Claim<'a> {
    connection: &'a Connection<'a>,
    pub write: NamedNode,
    /// Whether there may be staging graphs. Dropping a graph is costly on some stores, even if it is not there.
    has_staged: Cell<bool>,
}

impl Claim<'_> {
    pub fn staging(&self) -> Staging<'_> {
        Staging { layout: &self.connection.layout, write: &self.write }
    }

    fn quad(&self, predicate: impl Into<Node>, object: impl Into<Node>) -> Quad {
        Triple::new(&self.write, predicate, object).in_graph(&self.connection.layout.claims)
    }

    /// Stages `change`, and gives the operations that seal it.
    pub async fn stage(&self, change: Change, lease: u32) -> Result<Vec<Operation>> {
        self.has_staged.set(true);
        let (requests, seal) = self.staging().requests(change);
        self.send(requests, lease).await.map(|()| seal)
    }

    /// Sends `requests`. Each renews the lease with a higher number, which shows rivals that the writer is alive.
    async fn send(&self, requests: Vec<Vec<Operation>>, lease: u32) -> Result<()> {
        for (request, lease) in requests.into_iter().zip(lease..) {
            let renewal = Operation::InsertData(vec![self.quad(rcn::LEASE, Literal::from(lease))]);
            self.connection.send([renewal].into_iter().chain(request).collect()).await?;
        }
        Ok(())
    }

    fn close(&self) -> Operation {
        Operation::DeleteData(vec![self.quad(rcn::STATE, rcn::OPEN)])
    }

    /// Keeps the write's commit from starting.
    pub async fn fence(&self) -> Result<()> {
        self.connection.send(vec![self.close()]).await
    }

    /// Removes the claim and all that was staged under it, after the operations in `first`.
    pub async fn release(&self, first: Vec<Operation>) -> Result<()> {
        let removal = remove_all(&self.connection.layout.claims, &self.write);
        let staging = self.staging();
        let discard = self.has_staged.get().then(|| [self.close()].into_iter().chain(staging.discard()));
        self.connection.send(first.into_iter().chain(discard.into_iter().flatten()).chain([removal]).collect()).await
    }
}

/// Removes every triple of `subject` from `graph`.
pub fn remove_all(graph: &NamedNode, subject: &NamedNode) -> Operation {
    Operation::Modify {
        delete: vec![Triple::new(subject, var("p"), var("o")).in_graph(graph)],
        insert: Vec::new(),
        patterns: vec![quad(graph, subject, var("p"), var("o"))],
    }
}

/// What other writers can see of a claim.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
struct ClaimState {
    is_open: bool,
    lease: u32,
}

/// The claims on some records, by write, in order of precedence.
type Claims = BTreeMap<NamedNode, ClaimState>;

/// One writer's attempts to claim some records.
pub struct Claimant<'a> {
    connection: &'a Connection<'a>,
    heads: Vec<NamedNode>,
    /// The prefix of the IRIs of this writer's claims. The lowest goes first, and it starts with the time.
    rank: NamedNode,
    /// Each rival's claim, and how long the wait had been when it last changed.
    last_seen: HashMap<NamedNode, (ClaimState, u32)>,
    waited: u32,
    /// The longest lease that a rival has had.
    longest_lease: u32,
}

impl<'a> Claimant<'a> {
    pub fn new(connection: &'a Connection<'a>, subjects: &[NamedNode]) -> Result<Self> {
        let rank = internal_iri("write", &format!("{:012x}{}", connection.clock.now() as u64, &random_token()?[..8]));
        let mut seen = HashSet::new();
        let heads = subjects.iter().filter(|&it| seen.insert(it)).map(|it| connection.layout.head(it)).collect();
        Ok(Self { connection, heads, rank, last_seen: HashMap::new(), waited: 0, longest_lease: 0 })
    }

    /// A claim that is not in the store yet. Each attempt has a new one, so that a fenced claim is never reopened.
    pub fn new_claim(&self) -> Result<Claim<'a>> {
        let write = NamedNode::new_unchecked(format!("{}{}", self.rank.as_str(), &random_token()?[..16]));
        Ok(Claim { connection: self.connection, write, has_staged: Cell::new(false) })
    }

    /// Inserts `claim`, whether or not there are others.
    pub async fn insert(&self, claim: &Claim<'_>, lease: u32) -> Result<()> {
        let claimed = self.heads.iter().map(|head| claim.quad(rcn::CLAIMS, head));
        claim
            .send(chunked_inserts([claim.quad(rcn::STATE, rcn::OPEN)].into_iter().chain(claimed).collect()), lease)
            .await
    }

    /// Inserts `claim`, and waits until it is the only one. Returns the check for the write's queries, or `None` if the
    /// writer has to give way.
    pub async fn acquire(&mut self, claim: &Claim<'_>, lease: u32) -> Result<Option<FreshnessCheck>> {
        self.insert(claim, lease).await?;
        let start = self.waited;
        let mut lag_pauses = LAG_PAUSES.into_iter();
        loop {
            let (mut rivals, held) = self.read_claims(Some(&claim.write)).await?;
            if rivals.remove(&claim.write).is_some_and(|own| !own.is_open) || self.is_outranked(&rivals) {
                return Ok(None);
            }
            // An answer that lacks this claim may lack an earlier one too.
            if held < self.heads.len() {
                self.connection.clock.sleep(lag_pauses.next().ok_or_else(stale_store_error)?).await;
                continue;
            }
            if rivals.is_empty() {
                return FreshnessCheck::since_claim(&claim.write, &self.heads).map(Some);
            }
            self.expire_stalled(rivals).await?;
            // Everyone else waits for this writer now, so it starts with short pauses again.
            self.pause(self.waited - start).await?;
        }
    }

    /// Waits, with no claim of its own, until no rival goes first.
    pub async fn await_turn(&mut self) -> Result<()> {
        loop {
            self.pause(self.waited + INITIAL_BACKOFF).await?;
            let (rivals, _) = self.read_claims(None).await?;
            if !self.is_outranked(&rivals) {
                return Ok(());
            }
            self.expire_stalled(rivals).await?;
        }
    }

    fn is_outranked(&self, rivals: &Claims) -> bool {
        rivals.keys().next().is_some_and(|first| *first < self.rank)
    }

    /// The claims on the records, and how many of their heads the write `own` is seen to claim.
    async fn read_claims(&self, own: Option<&NamedNode>) -> Result<(Claims, usize)> {
        let claims = &self.connection.layout.claims;
        let mut found = Claims::new();
        let mut held = HashSet::new();
        for heads in self.heads.chunks(BATCH) {
            let claimants =
                vec![Pattern::values(var("head"), heads), quad(claims, var("write"), rcn::CLAIMS, var("head"))];
            let claimants = Select { distinct: true, ..Select::new([var("write")], claimants) };
            let patterns = vec![
                Pattern::Select(Box::new(claimants)),
                Pattern::Optional(vec![quad(claims, var("write"), rcn::STATE, var("state"))]),
                Pattern::Optional(vec![quad(claims, var("write"), rcn::LEASE, var("lease"))]),
            ];
            let is_held = |own| vec![Pattern::values(var("held"), heads), quad(claims, own, rcn::CLAIMS, var("held"))];
            let branches = [patterns].into_iter().chain(own.map(is_held)).collect();
            for row in self.connection.select(["write", "state", "lease", "held"].map(var), branches).await?.iter() {
                held.extend(row.get("held").cloned());
                let Some(write) = row.get("write").and_then(as_iri) else { continue };
                let lease = row.text("lease").and_then(|text| text.parse().ok()).unwrap_or(FIRST_LEASE);
                let state = found.entry(write.clone()).or_default();
                *state = ClaimState { is_open: row.get("state").is_some(), lease: lease.max(state.lease) };
            }
        }
        Ok((found, held.len()))
    }

    /// Fences each rival claim that has not changed for its lease, or removes it if it is already fenced.
    async fn expire_stalled(&mut self, rivals: Claims) -> Result<()> {
        for (write, state) in rivals {
            self.longest_lease = self.longest_lease.max(state.lease);
            let (last, since) = self.last_seen.entry(write.clone()).or_insert((state, self.waited));
            if *last != state {
                (*last, *since) = (state, self.waited);
            }
            if self.waited - *since >= state.lease {
                let stale = Claim { connection: self.connection, write, has_staged: Cell::new(true) };
                if state.is_open { stale.fence().await? } else { stale.release(Vec::new()).await? }
            }
        }
        Ok(())
    }

    /// Backs off in proportion to `wait`, with jitter so that writers do not retry in step.
    async fn pause(&mut self, wait: u32) -> Result<()> {
        if self.waited.saturating_sub(MAX_WAIT) / 2 > self.longest_lease {
            return Err(Error::timeout("other writers kept the record busy for over two minutes; nothing was written"));
        }
        let half = (4 + wait / 8).min(MAX_PAUSE / 2);
        let pause = half + random()? as u32 % half;
        self.connection.clock.sleep(pause).await;
        self.waited += pause;
        Ok(())
    }
}
