//! Carries out a write atomically: claim, read, plan, stage, commit, confirm, release.
//!
//! SPARQL does not report whether an update matched, so the commit leaves a *receipt* in the ledger, with a digest of
//! the request. The writer looks for the receipt and then removes it. If it is still there when the same request comes
//! again, the caller never got the result, and now gets that result instead of a second revision.
//!
//! A store may lag, or accept an update and not apply it. So each answer must pass a [`FreshnessCheck`], and the commit
//! only runs once the store has verified that everything was staged.

mod claim;
mod prepare;
mod staging;

use oxrdf::{Literal, NamedNode, Triple};

use super::model::rcn;
use super::plan::{Request, Target, Written};
use super::read::{State, state};
use super::storage::quirks::{fuseki, virtuoso};
use super::storage::{Connection, FORMAT_VERSION, FreshnessCheck, quad, stale_store_error};
use crate::sparql::var;
use crate::{Error, ErrorCode, Result};
use claim::{Claim, Claimant, FIRST_LEASE, remove_all};

/// How often a write starts again after a transient failure, such as a deadlock in the store.
const RETRIES: u32 = 3;
/// The longest `Retry-After` that a write waits for, in milliseconds. It gives up on a longer one.
const MAX_RETRY_AFTER: u32 = 30_000;

/// How often a write starts again after other writers fenced it as stalled. Its lease doubles each time.
const MAX_FENCINGS: u32 = 5;
/// The milliseconds that each triple of a change adds to its lease.
const LEASE_PER_TRIPLE: u32 = 1;

/// How an attempt ended, unless it failed and certainly changed nothing.
enum Attempt {
    /// It took effect, as the receipt of the write `receipt` shows.
    Done { written: Vec<Written>, receipt: NamedNode },
    /// Another writer goes first.
    Outranked,
    /// Another writer judged this one to have stalled, and closed its claim.
    Fenced,
    /// The commit was sent, but the store cannot be asked whether it took effect.
    Unknown(Error),
}

pub async fn run(connection: &Connection<'_>, request: &Request) -> Result<Vec<Written>> {
    let writer = Writer { connection, request, digest: request.digest() };
    let mut claimant = Claimant::new(connection, &[request.iris(), request.statements()].concat())?;
    let (mut failures, mut fencings) = (0, 0);
    loop {
        let claim = claimant.new_claim()?;
        match writer.attempt(&mut claimant, &claim, FIRST_LEASE << fencings).await {
            Ok(Attempt::Done { written, receipt }) => {
                // The write has succeeded even if this fails, and the next writer removes a claim that is left behind.
                let _ = writer.release(&claim, Some(&receipt)).await;
                return Ok(written);
            }
            Ok(Attempt::Unknown(error)) => return Err(outcome_unknown(&error)),
            Ok(Attempt::Outranked) => writer.release(&claim, None).await?,
            Ok(Attempt::Fenced) => {
                writer.release(&claim, None).await?;
                fencings += 1;
                if fencings > MAX_FENCINGS {
                    return Err(Error::timeout("the store was too slow for the write to hold its claim"));
                }
            }
            Err(error) => {
                failures += 1;
                let error = writer.wait_retry_after(error).await;
                if writer.release(&claim, None).await.is_err() || !is_transient(&error) || failures > RETRIES {
                    return Err(error);
                }
                connection.clock.sleep(25 << failures).await;
                continue;
            }
        }
        claimant.await_turn().await?;
        writer.check_not_overtaken().await?;
    }
}

/// Runs `read` on answers that include every earlier write. The mark that proves this is inserted under a claim on
/// `subject`, so that another writer removes it if this one dies.
pub async fn read_fresh<T>(
    connection: &Connection<'_>,
    subject: &NamedNode,
    read: impl AsyncFn(&Connection<'_>) -> Result<T>,
) -> Result<T> {
    let claimant = Claimant::new(connection, std::slice::from_ref(subject))?;
    let claim = claimant.new_claim()?;
    let freshness = FreshnessCheck::since_now(&claim.write)?;
    let found = async {
        claimant.insert(&claim, FIRST_LEASE).await?;
        read(&connection.requiring(&freshness)).await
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
    connection: &'a Connection<'a>,
    request: &'a Request,
    digest: String,
}

impl Writer<'_> {
    async fn attempt(&self, claimant: &mut Claimant<'_>, claim: &Claim<'_>, lease: u32) -> Result<Attempt> {
        let Some(freshness) = claimant.acquire(claim, lease).await? else { return Ok(Attempt::Outranked) };
        let connection = &self.connection.requiring(&freshness);
        let states = state::read(connection, &self.request.iris()).await?;
        if let Some(done) = self.earlier_outcome(&states) {
            return Ok(done);
        }
        let (mut change, written) = prepare::change(connection, self.request, &claim.write, &states).await?;
        let ledger = &self.connection.layout.ledger;
        let receipt = Triple::new(claim.write.clone(), rcn::UNCONFIRMED, Literal::from(self.digest.as_str()));
        let format = Triple::new(ledger.clone(), rcn::FORMAT_VERSION, Literal::from(FORMAT_VERSION));
        change.add(Target::Ledger, [receipt, format]);

        let lease = lease + change.size() as u32 * LEASE_PER_TRIPLE;
        let store = self.connection.store;
        virtuoso::wrap_unsupported(store, change.additions.iter_mut().map(|(_, triple)| &mut triple.object)).await?;
        let commit = claim.staging().commit(change.clears_loaded_decimals && fuseki::may_be_fuseki(store).await?);
        let seal = claim.stage(change, lease).await?;
        let sent = match self.connection.send([seal, vec![commit]].concat()).await {
            Ok(()) => Ok(()),
            Err(error) => Err(self.wait_retry_after(error).await),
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

    /// Fails if another write has changed a version that this one is based on. A version never becomes valid again, so
    /// this needs no claim, and the losers of a race fail without waiting for one.
    async fn check_not_overtaken(&self) -> Result<()> {
        if self.request.versions.is_empty() {
            return Ok(());
        }
        let states = state::read(self.connection, &self.request.iris()).await?;
        let is_certain = |state: &&State| state.intact && state.is_live() && !self.is_repeat(state);
        states.iter().filter(is_certain).try_for_each(|state| self.request.check_version(state))
    }

    /// Whether the last write to a record was this same request, and its caller never got the result.
    fn is_repeat(&self, state: &State) -> bool {
        state.unconfirmed.as_ref() == Some(&self.digest)
    }

    /// The result of the first attempt, if this request is a repeat for all of its records.
    fn earlier_outcome(&self, states: &[State]) -> Option<Attempt> {
        let outcome = |state: &State| {
            let head = state.head.as_ref().filter(|_| self.is_repeat(state))?;
            let revision = head.last_revision.clone();
            state.intact.then(|| Written { iri: state.iri().clone(), version: head.version.clone(), revision })
        };
        let written = states.iter().map(outcome).collect::<Option<_>>()?;
        Some(Attempt::Done { written, receipt: states.first()?.head.as_ref()?.last_write.clone() })
    }

    /// Whether the commit took effect, and if not, how it left the claim. Either way it cannot take effect afterwards.
    async fn outcome(&self, claim: &Claim<'_>, failure: Option<&Error>, lease: u32) -> Result<Progress> {
        // Even a stale answer proves the commit if it has the receipt. Only a fresh one can prove that there is none.
        let left = self.with_retries(async || progress(self.connection, claim).await).await?;
        if left == Progress::Committed || self.fence_and_check(claim).await? {
            return Ok(Progress::Committed);
        }
        let was_answered = failure.is_none_or(|error| error.status().is_some_and(|status| matches!(status, 400..=500)));
        if was_answered {
            return Ok(left);
        }
        // The store never answered, so the commit may have started before the fence and still be running.
        self.connection.clock.sleep(lease).await;
        Ok(if self.fence_and_check(claim).await? { Progress::Committed } else { left })
    }

    /// Keeps the commit from starting, and returns whether an answer from after that has its receipt.
    async fn fence_and_check(&self, claim: &Claim<'_>) -> Result<bool> {
        self.with_retries(async || {
            claim.fence().await?;
            let freshness = FreshnessCheck::since_now(&claim.write)?;
            match progress(&self.connection.requiring(&freshness), claim).await? {
                Progress::Open => Err(stale_store_error()),
                settled => Ok(settled == Progress::Committed),
            }
        })
        .await
    }

    async fn release(&self, claim: &Claim<'_>, receipt: Option<&NamedNode>) -> Result<()> {
        let confirmation =
            || receipt.map(|write| remove_all(&self.connection.layout.ledger, write)).into_iter().collect();
        self.with_retries(async || claim.release(confirmation()).await).await
    }

    /// Waits out the error's `Retry-After`, and returns the error without it.
    async fn wait_retry_after(&self, error: Error) -> Error {
        let Some(wait) = error.retry_after().filter(|_| is_transient(&error)) else { return error };
        self.connection.clock.sleep(wait).await;
        error.with_retry_after(None)
    }

    /// Repeats an idempotent request while it fails with a transient error.
    async fn with_retries<T>(&self, request: impl AsyncFn() -> Result<T>) -> Result<T> {
        for failures in 0..RETRIES {
            match request().await {
                Err(error) if is_transient(&error) => {
                    self.connection.clock.sleep(error.retry_after().unwrap_or(0).max(10 << failures)).await;
                }
                outcome => return outcome,
            }
        }
        request().await
    }
}

async fn progress(connection: &Connection<'_>, claim: &Claim<'_>) -> Result<Progress> {
    let receipt = quad(&connection.layout.ledger, &claim.write, rcn::UNCONFIRMED, var("digest"));
    let state = quad(&connection.layout.claims, &claim.write, rcn::STATE, var("state"));
    let solutions = connection.select(["digest", "state"].map(var), vec![vec![receipt], vec![state]]).await?;
    let shows = |name| solutions.iter().any(|row| row.get(name).is_some());
    Ok(match (shows("digest"), shows("state")) {
        (true, _) => Progress::Committed,
        (false, true) => Progress::Open,
        (false, false) => Progress::Closed,
    })
}

fn is_transient(error: &Error) -> bool {
    error.code() == ErrorCode::Endpoint
        && error.status().is_none_or(|status| matches!(status, 409 | 429 | 500..))
        && error.retry_after().is_none_or(|wait| wait <= MAX_RETRY_AFTER)
}

fn outcome_unknown(cause: &Error) -> Error {
    let message = format!("the write may or may not have taken effect, and is safe to repeat: {}", cause.message());
    Error::new(cause.code(), message).with_status(cause.status())
}
