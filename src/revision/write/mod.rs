//! Carries a write out, whole or not at all: claim, read, plan, stage, commit, confirm, release.
//!
//! SPARQL does not say whether an update matched, so the commit leaves a *receipt* in the ledger, with a digest of the
//! request. The writer looks for it, and removes it once it knows. A receipt that is still there when the same request
//! comes again shows that the caller never heard, and the caller then gets the first outcome and no second revision.
//!
//! No answer is taken on trust. What is read must satisfy a [`Witness`], and the commit needs the staging's seal.

mod change;
mod claim;
mod staging;

use oxrdf::{Literal, NamedNode, Triple};

use super::dataset::{Dataset, Written};
use super::lifecycle::Request;
use super::query::{FORMAT_VERSION, quad};
use super::state::{self, State};
use super::vocab::rcn;
use super::witness::{Witness, lagging};
use crate::sparql::var;
use crate::{Error, ErrorCode, Result};
pub use change::{Change, Clear, Target};
use claim::{Claim, Contender, FIRST_LEASE, remove_all};

/// How often a write starts again after a failure that may pass, such as a deadlock in the store.
const RETRIES: u32 = 3;
/// The longest that a write waits when a busy store asks it to, in milliseconds. Asked for more, it gives up.
const MAX_RETRY_AFTER: u32 = 30_000;

/// How often a write that was taken for dead starts again, each time with twice the lease.
const REVIVALS: u32 = 5;
/// The milliseconds that each triple of a change adds to its lease.
const LEASE_PER_TRIPLE: u32 = 1;

/// How an attempt ended, unless it failed and certainly changed nothing.
enum Attempt {
    /// It took effect, as the receipt of the write `receipt` shows.
    Done { written: Vec<Written>, receipt: NamedNode },
    /// Another writer goes first.
    Outranked,
    /// Another writer took this one for dead.
    Fenced,
    /// The commit was sent, and the store cannot be asked what came of it.
    Unknown(Error),
}

pub async fn run(dataset: &Dataset<'_>, request: &Request) -> Result<Vec<Written>> {
    let writer = Writer { dataset, request, digest: request.digest() };
    let mut contender = Contender::new(dataset, &[request.iris(), request.statements()].concat())?;
    let (mut failures, mut revivals) = (0, 0);
    loop {
        let claim = contender.new_claim()?;
        match writer.attempt(&mut contender, &claim, FIRST_LEASE << revivals).await {
            Ok(Attempt::Done { written, receipt }) => {
                // The write stands in any case, and the next writer sweeps a claim that is left behind.
                let _ = writer.release(&claim, Some(&receipt)).await;
                return Ok(written);
            }
            Ok(Attempt::Unknown(error)) => return Err(outcome_unknown(&error)),
            Ok(Attempt::Outranked) => writer.release(&claim, None).await?,
            Ok(Attempt::Fenced) => {
                writer.release(&claim, None).await?;
                revivals += 1;
                if revivals > REVIVALS {
                    return Err(Error::timeout("the store was too slow for the write to hold its claim"));
                }
            }
            Err(error) => {
                failures += 1;
                let error = writer.wait_out(error).await;
                if writer.release(&claim, None).await.is_err() || !may_pass(&error) || failures > RETRIES {
                    return Err(error);
                }
                dataset.clock.sleep(25 << failures).await;
                continue;
            }
        }
        contender.await_turn().await?;
        writer.check_not_overtaken().await?;
    }
}

/// What `read` finds in answers that lack no earlier write. Its mark goes with a claim on `subject`, so that it is swept.
pub async fn read_present<T>(
    dataset: &Dataset<'_>,
    subject: &NamedNode,
    read: impl AsyncFn(&Dataset<'_>) -> Result<T>,
) -> Result<T> {
    let contender = Contender::new(dataset, std::slice::from_ref(subject))?;
    let claim = contender.new_claim()?;
    let witness = Witness::of_present(&claim.write)?;
    let found = async {
        contender.make(&claim, FIRST_LEASE).await?;
        read(&dataset.witnessed(&witness)).await
    };
    let found = found.await;
    let released = claim.release(Vec::new()).await;
    found.and_then(|found| released.map(|()| found))
}

/// How far a commit has got.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Progress {
    /// Its receipt is there.
    Committed,
    /// It has not taken effect, and still could.
    Open,
    /// It has not taken effect, and cannot start.
    Closed,
}

struct Writer<'a> {
    dataset: &'a Dataset<'a>,
    request: &'a Request,
    digest: String,
}

impl Writer<'_> {
    async fn attempt(&self, contender: &mut Contender<'_>, claim: &Claim<'_>, lease: u32) -> Result<Attempt> {
        let Some(witness) = contender.bid(claim, lease).await? else { return Ok(Attempt::Outranked) };
        let dataset = &self.dataset.witnessed(&witness);
        let states = state::read(dataset, &self.request.iris()).await?;
        if let Some(done) = self.done_before(&states) {
            return Ok(done);
        }
        let (mut change, written) = self.request.plan(dataset, &claim.write, &states).await?;
        let ledger = &self.dataset.layout.ledger;
        let receipt = Triple::new(claim.write.clone(), rcn::UNCONFIRMED, Literal::from(self.digest.as_str()));
        let format = Triple::new(ledger.clone(), rcn::FORMAT_VERSION, Literal::from(FORMAT_VERSION));
        change.add(Target::Ledger, [receipt, format]);

        let lease = lease + change.size() as u32 * LEASE_PER_TRIPLE;
        change.fit_to(self.dataset.store).await?;
        let commit = claim.staging().commit(change.pads_decimals(self.dataset.store).await?);
        let seal = claim.stage(change, lease).await?;
        let sent = match self.dataset.send([seal, vec![commit]].concat()).await {
            Ok(()) => Ok(()),
            Err(error) => Err(self.wait_out(error).await),
        };
        match self.outcome(claim, sent.as_ref().err(), lease).await {
            Ok(Progress::Committed) => Ok(Attempt::Done { written, receipt: claim.write.clone() }),
            Ok(Progress::Closed) => sent.map(|()| Attempt::Fenced),
            Ok(Progress::Open) => sent.and(Err(Error::endpoint(
                "the store accepted each request of the write, but did not apply them all; nothing was written",
            ))),
            Err(error) => Ok(Attempt::Unknown(sent.err().unwrap_or(error))),
        }
    }

    /// Fails if another write has changed a version that this one is based on. No version comes back, so that takes no
    /// claim to tell, and the losers of a race need not queue for one.
    async fn check_not_overtaken(&self) -> Result<()> {
        if self.request.versions.is_empty() {
            return Ok(());
        }
        let states = state::read(self.dataset, &self.request.iris()).await?;
        let is_certain = |state: &&State| state.intact && state.is_live() && !self.is_own(state);
        states.iter().filter(is_certain).try_for_each(|state| self.request.check_version(state))
    }

    /// Whether the last write to a record was this same request, and its caller never heard so.
    fn is_own(&self, state: &State) -> bool {
        state.unconfirmed.as_ref() == Some(&self.digest)
    }

    /// The outcome of this same request, if it is the last write to its records and its caller never heard so.
    fn done_before(&self, states: &[State]) -> Option<Attempt> {
        let outcome = |state: &State| {
            let head = state.head.as_ref().filter(|_| self.is_own(state))?;
            let revision = head.last_revision.clone();
            state.intact.then(|| Written { iri: state.iri().clone(), version: head.version.clone(), revision })
        };
        let written = states.iter().map(outcome).collect::<Option<_>>()?;
        Some(Attempt::Done { written, receipt: states.first()?.head.as_ref()?.last_write.clone() })
    }

    /// Whether the commit took effect, and if not, how it left the claim. Either way it cannot take effect afterwards.
    async fn outcome(&self, claim: &Claim<'_>, failure: Option<&Error>, lease: u32) -> Result<Progress> {
        // A receipt is proof in any answer. Its absence is not.
        let left = self.persist(async || progress(self.dataset, claim).await).await?;
        if left == Progress::Committed || self.settle(claim).await? {
            return Ok(Progress::Committed);
        }
        let was_answered = failure.is_none_or(|error| error.status().is_some_and(|status| matches!(status, 400..=500)));
        if was_answered {
            return Ok(left);
        }
        // It may have started before the fence, and be running still.
        self.dataset.clock.sleep(lease).await;
        Ok(if self.settle(claim).await? { Progress::Committed } else { left })
    }

    /// Fences the commit, and tells from an answer that shows the fence whether there is a receipt.
    async fn settle(&self, claim: &Claim<'_>) -> Result<bool> {
        self.persist(async || {
            claim.fence().await?;
            let witness = Witness::of_present(&claim.write)?;
            match progress(&self.dataset.witnessed(&witness), claim).await? {
                Progress::Open => Err(lagging()),
                settled => Ok(settled == Progress::Committed),
            }
        })
        .await
    }

    async fn release(&self, claim: &Claim<'_>, receipt: Option<&NamedNode>) -> Result<()> {
        let confirmation = || receipt.map(|write| remove_all(&self.dataset.layout.ledger, write)).into_iter().collect();
        self.persist(async || claim.release(confirmation()).await).await
    }

    /// Leaves a busy store alone for as long as `error` asks. What it gives back asks for no more.
    async fn wait_out(&self, error: Error) -> Error {
        let Some(wait) = error.retry_after().filter(|_| may_pass(&error)) else { return error };
        self.dataset.clock.sleep(wait).await;
        error.with_retry_after(None)
    }

    /// Repeats a request that is harmless to repeat, while it fails in a way that may pass.
    async fn persist<T>(&self, request: impl AsyncFn() -> Result<T>) -> Result<T> {
        for failures in 0..RETRIES {
            match request().await {
                Err(error) if may_pass(&error) => {
                    self.dataset.clock.sleep(error.retry_after().unwrap_or(0).max(10 << failures)).await;
                }
                outcome => return outcome,
            }
        }
        request().await
    }
}

async fn progress(dataset: &Dataset<'_>, claim: &Claim<'_>) -> Result<Progress> {
    let receipt = quad(&dataset.layout.ledger, &claim.write, rcn::UNCONFIRMED, var("digest"));
    let state = quad(&dataset.layout.claims, &claim.write, rcn::STATE, var("state"));
    let solutions = dataset.select(["digest", "state"].map(var), vec![vec![receipt], vec![state]]).await?;
    let shows = |name| solutions.iter().any(|row| row.get(name).is_some());
    Ok(match (shows("digest"), shows("state")) {
        (true, _) => Progress::Committed,
        (false, true) => Progress::Open,
        (false, false) => Progress::Closed,
    })
}

fn may_pass(error: &Error) -> bool {
    error.code() == ErrorCode::Endpoint
        && error.status().is_none_or(|status| matches!(status, 409 | 429 | 500..))
        && error.retry_after().is_none_or(|wait| wait <= MAX_RETRY_AFTER)
}

fn outcome_unknown(cause: &Error) -> Error {
    let message = format!("the write may or may not have taken effect, and is safe to repeat: {}", cause.message());
    Error::new(cause.code(), message).with_status(cause.status())
}
