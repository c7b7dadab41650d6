//! Gives one writer at a time the right to change a record.
//!
//! A guarded update is no compare-and-swap: on many stores, two that run at once both see the old data. But of two
//! writers who each insert a claim and *then* look for others, at least one sees the other. So a writer who finds
//! itself alone holds the records, until it withdraws the claim.
//!
//! A writer may die. Its rivals do not compare clocks: they watch the claim, to which a living writer keeps adding.
//! When it has not changed for the length of its lease they *fence* it, after which its commit can no longer start.
//! When another lease has passed, for a commit that had started to end, they sweep it away.

use std::cell::Cell;
use std::collections::{BTreeMap, HashMap, HashSet};

use oxrdf::{Literal, NamedNode};

use super::change::Change;
use super::staging::{Staging, in_pieces};
use crate::revision::dataset::Dataset;
use crate::revision::facts::as_iri;
use crate::revision::layout::{own_iri, random, token};
use crate::revision::query::{BATCH, quad};
use crate::revision::vocab::rcn;
use crate::revision::witness::{LAG_PAUSES, Witness, lagging};
use crate::sparql::{Node, Operation, Pattern, Quad, Select, Triple, var};
use crate::{Error, Result};

/// The lease of a claim that has nothing staged, in milliseconds.
pub const FIRST_LEASE: u32 = 1200;
/// A writer that gave way pauses as if it had waited this long already, which leaves the store to the one that did not.
const HEAD_START: u32 = 160;
/// The longest pause between two looks at the rivals.
const MAX_PAUSE: u32 = 200;
/// How long a writer pauses in all before it gives up, beyond what it takes to outwait a dead rival.
const MAX_WAIT: u32 = 120_000;

/// The claim of one write, which need not be this writer's.
pub struct Claim<'a> {
    dataset: &'a Dataset<'a>,
    pub write: NamedNode,
    /// Whether there may be staging graphs. Dropping a graph is costly on some stores, even if it is not there.
    has_staged: Cell<bool>,
}

impl Claim<'_> {
    pub fn staging(&self) -> Staging<'_> {
        Staging { layout: &self.dataset.layout, write: &self.write }
    }

    fn fact(&self, predicate: impl Into<Node>, object: impl Into<Node>) -> Quad {
        Triple::new(&self.write, predicate, object).in_graph(&self.dataset.layout.claims)
    }

    /// Stages `change`, and gives the operations that seal it.
    pub async fn stage(&self, change: Change, lease: u32) -> Result<Vec<Operation>> {
        self.has_staged.set(true);
        let (requests, seal) = self.staging().requests(change);
        self.send(requests, lease).await.map(|()| seal)
    }

    /// Sends `requests`, each with a longer lease than the last as a sign of life.
    async fn send(&self, requests: Vec<Vec<Operation>>, lease: u32) -> Result<()> {
        for (request, lease) in requests.into_iter().zip(lease..) {
            let renewal = Operation::InsertData(vec![self.fact(rcn::LEASE, Literal::from(lease))]);
            self.dataset.send([renewal].into_iter().chain(request).collect()).await?;
        }
        Ok(())
    }

    fn closing(&self) -> Operation {
        Operation::DeleteData(vec![self.fact(rcn::STATE, rcn::OPEN)])
    }

    /// Keeps the write's commit from starting.
    pub async fn fence(&self) -> Result<()> {
        self.dataset.send(vec![self.closing()]).await
    }

    /// Removes the claim and all that was staged under it, after the operations in `first`.
    pub async fn release(&self, first: Vec<Operation>) -> Result<()> {
        let removal = remove_all(&self.dataset.layout.claims, &self.write);
        let staging = self.staging();
        let discard = self.has_staged.get().then(|| [self.closing()].into_iter().chain(staging.discard()));
        self.dataset.send(first.into_iter().chain(discard.into_iter().flatten()).chain([removal]).collect()).await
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

/// How a claim looks from outside.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
struct Sighting {
    is_open: bool,
    lease: u32,
}

/// The claims on some records, by write, in order of precedence.
type Sightings = BTreeMap<NamedNode, Sighting>;

/// One writer's attempts to claim some records.
pub struct Contender<'a> {
    dataset: &'a Dataset<'a>,
    heads: Vec<NamedNode>,
    /// How the IRIs of this writer's claims start. The lower goes first, which is roughly the earlier.
    rank: NamedNode,
    /// Each rival's claim, and how long the wait had been when it last changed.
    watched: HashMap<NamedNode, (Sighting, u32)>,
    waited: u32,
    /// The longest lease that a rival has had.
    longest_lease: u32,
}

impl<'a> Contender<'a> {
    pub fn new(dataset: &'a Dataset<'a>, subjects: &[NamedNode]) -> Result<Self> {
        let rank = own_iri("write", &format!("{:012x}{}", dataset.clock.now() as u64, &token()?[..8]));
        let mut seen = HashSet::new();
        let heads = subjects.iter().filter(|&it| seen.insert(it)).map(|it| dataset.layout.head(it)).collect();
        Ok(Self { dataset, heads, rank, watched: HashMap::new(), waited: 0, longest_lease: 0 })
    }

    /// A claim that has not been made yet. None is made twice, so one that is fenced stays so.
    pub fn new_claim(&self) -> Result<Claim<'a>> {
        let write = NamedNode::new_unchecked(format!("{}{}", self.rank.as_str(), &token()?[..16]));
        Ok(Claim { dataset: self.dataset, write, has_staged: Cell::new(false) })
    }

    /// Makes `claim`, whether or not there are others.
    pub async fn make(&self, claim: &Claim<'_>, lease: u32) -> Result<()> {
        let claimed = self.heads.iter().map(|head| claim.fact(rcn::CLAIMS, head));
        claim.send(in_pieces([claim.fact(rcn::STATE, rcn::OPEN)].into_iter().chain(claimed).collect()), lease).await
    }

    /// Makes `claim`, and waits until it is the only one. Gives the witness for its reads, or none if it has to give way.
    pub async fn bid(&mut self, claim: &Claim<'_>, lease: u32) -> Result<Option<Witness>> {
        self.make(claim, lease).await?;
        let start = self.waited;
        let mut lag_pauses = LAG_PAUSES.into_iter();
        loop {
            let (mut rivals, held) = self.look(Some(&claim.write)).await?;
            if rivals.remove(&claim.write).is_some_and(|own| !own.is_open) || self.is_outranked(&rivals) {
                return Ok(None);
            }
            // An answer that lacks this claim may lack an earlier one too.
            if held < self.heads.len() {
                self.dataset.clock.sleep(lag_pauses.next().ok_or_else(lagging)?).await;
                continue;
            }
            if rivals.is_empty() {
                return Witness::of_claim(&claim.write, &self.heads).map(Some);
            }
            self.watch(rivals).await?;
            // Everyone else waits for this writer now, so it starts with short pauses again.
            self.pause(self.waited - start).await?;
        }
    }

    /// Waits, with no claim of its own, until no rival goes first.
    pub async fn await_turn(&mut self) -> Result<()> {
        loop {
            self.pause(self.waited + HEAD_START).await?;
            let (rivals, _) = self.look(None).await?;
            if !self.is_outranked(&rivals) {
                return Ok(());
            }
            self.watch(rivals).await?;
        }
    }

    fn is_outranked(&self, rivals: &Sightings) -> bool {
        rivals.keys().next().is_some_and(|first| *first < self.rank)
    }

    /// The claims on the records, and how many of their heads the write `own` is seen to claim.
    async fn look(&self, own: Option<&NamedNode>) -> Result<(Sightings, usize)> {
        let claims = &self.dataset.layout.claims;
        let mut sightings = Sightings::new();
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
            for row in self.dataset.select(["write", "state", "lease", "held"].map(var), branches).await?.iter() {
                held.extend(row.get("held").cloned());
                let Some(write) = row.get("write").and_then(as_iri) else { continue };
                let lease = row.text("lease").and_then(|text| text.parse().ok()).unwrap_or(FIRST_LEASE);
                let sighting = sightings.entry(write.clone()).or_default();
                *sighting = Sighting { is_open: row.get("state").is_some(), lease: lease.max(sighting.lease) };
            }
        }
        Ok((sightings, held.len()))
    }

    /// Fences or sweeps the rivals that have stood still for their lease.
    async fn watch(&mut self, rivals: Sightings) -> Result<()> {
        for (write, sighting) in rivals {
            self.longest_lease = self.longest_lease.max(sighting.lease);
            let (last, since) = self.watched.entry(write.clone()).or_insert((sighting, self.waited));
            if *last != sighting {
                (*last, *since) = (sighting, self.waited);
            }
            if self.waited - *since >= sighting.lease {
                let stale = Claim { dataset: self.dataset, write, has_staged: Cell::new(true) };
                if sighting.is_open { stale.fence().await? } else { stale.release(Vec::new()).await? }
            }
        }
        Ok(())
    }

    /// Pauses for longer the longer the `wait` has been, and not in step with other writers.
    async fn pause(&mut self, wait: u32) -> Result<()> {
        if self.waited.saturating_sub(MAX_WAIT) / 2 > self.longest_lease {
            return Err(Error::timeout("other writers kept the record busy for over two minutes; nothing was written"));
        }
        let half = (4 + wait / 8).min(MAX_PAUSE / 2);
        let pause = half + random()? as u32 % half;
        self.dataset.clock.sleep(pause).await;
        self.waited += pause;
        Ok(())
    }
}
