//! One attempt at a write, under one claim: open, plan, stage, wait for the turn, commit, confirm.

use oxrdf::{Literal, NamedNode, Triple};

use super::claim::Claim;
use super::commit::Commit;
use super::confirm::{Sent, Verdict};
use super::hooks::Hooks;
use super::prepare::{Outcome, Prepared, prepare};
use super::queue::{Check, Queue, Turn};
use super::repeat;
use super::retry::{RETRIES, wait_retry_after};
use super::staging::Upload;
use crate::revision::intent::{Intent, Reads, Request};
use crate::revision::model::{as_iri, rcn};
use crate::revision::plan::Target;
use crate::revision::read::claims::{Questions, StoredClaim, Survey, survey};
use crate::revision::read::journal::last_position;
use crate::revision::storage::quirks::{serialises_updates, virtuoso};
use crate::revision::storage::{FORMAT_VERSION, FreshnessCheck, Phase, quad, stale_store_error};
use crate::sparql::{self, Operation, Pattern, Update, var};
use crate::{Error, ErrorCode, Result};

/// The most triples that a commit may touch under the lease that its claim began with.
const SMALL_DELTA: usize = 1000;
/// The milliseconds that each triple of a larger delta adds to the lease.
const LEASE_PER_TRIPLE: u32 = 1;
/// Every so many staging requests note the store's time in the claim.
const STAMP_INTERVAL: usize = 16;

/// The most heads and other keys that a seal checks.
const MAX_STORE_CHECKS: usize = 12;

/// When a claim joins the queue.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    /// Once it has staged, so that it holds nobody up until then.
    Late,
    /// At once, and it plans while it waits. That saves a small write two requests. On a store that runs one update at
    /// a time it may need no turn, and so queues late.
    Early,
    /// At once, and it plans when it has the turn, so that nobody can overtake it.
    Exclusive,
}

/// How an attempt ended, unless it failed and certainly changed nothing.
pub enum End {
    Committed {
        outcome: Box<Outcome>,
        step: NamedNode,
        seen: Box<Survey>,
        thinning: Vec<Operation>,
    },
    /// There was nothing to write.
    Unchanged(Box<Outcome>),
    /// The earlier `step` has a receipt for the same request.
    Repeated {
        outcome: Box<Outcome>,
        step: NamedNode,
    },
    NeedsMigration,
    NeedsAdoption,
    /// Another write has touched what this one read. `lease` is what this one would have needed.
    Overtaken {
        lease: u32,
    },
    /// Another writer judged this one to have stalled, and closed its claim.
    Closed,
    /// The commit was sent, but the store cannot be asked whether it took effect.
    Unknown(Error),
}

pub struct Attempt<'a> {
    pub claim: &'a Claim<'a>,
    pub request: &'a Request,
    pub digest: &'a str,
    pub hooks: Hooks<'a>,
    pub mode: Mode,
    pub lease: u32,
}

/// What the store showed when a plan was made.
struct Start {
    /// Every step up to here was there to be read.
    position: u64,
    has_turn: bool,
    is_virtuoso: bool,
}

/// Why a plan was not committed.
enum Setback {
    End(End),
    /// It is out of date, but the claim has the turn and has staged nothing, so it can plan again.
    Outdated(Survey),
}

impl Attempt<'_> {
    pub async fn run(&self) -> Result<End> {
        let connection = self.claim.connection;
        let mut opening = vec![self.claim.open(self.lease, self.digest)];
        if self.migrates() {
            // From here on a release that only knows format 1 refuses the dataset. Its writes that are under way have
            // claims, which the queue waits for.
            opening.insert(
                0,
                Operation::InsertData(vec![sparql::Triple::from(self.format()).in_graph(&connection.layout.ledger)]),
            );
        }
        if self.mode == Mode::Exclusive || (self.mode == Mode::Early && !serialises_updates(connection.store)) {
            opening.extend(self.claim.enqueue(true));
        }
        connection.send(opening).await?;

        let mut queue = Queue::new(self.claim, self.digest);
        let mut held = None;
        if self.mode == Mode::Exclusive {
            let Turn::Held { seen, .. } = queue.wait(None).await? else { return Ok(End::Closed) };
            held = Some(seen);
        }
        // Nobody overtakes a plan that is made with the turn, unless the claim has had to yield it.
        for _ in 0..=RETRIES {
            let setback = match self.plan(held.take()).await? {
                Ok((prepared, start)) => self.send(prepared, start, &mut queue).await?,
                Err(end) => return Ok(end),
            };
            match setback {
                Setback::End(end) => return Ok(end),
                Setback::Outdated(seen) => held = Some(seen),
            }
        }
        Ok(End::Overtaken { lease: self.lease })
    }

    fn migrates(&self) -> bool {
        matches!(self.request.intent, Intent::Migrate)
    }

    fn format(&self) -> Triple {
        Triple::new(self.claim.connection.layout.ledger.clone(), rcn::FORMAT_VERSION, Literal::from(FORMAT_VERSION))
    }

    /// The write, planned on answers that show the claim, or that show its turn if it is known to have `held` it.
    async fn plan(&self, held: Option<Survey>) -> Result<Result<(Prepared, Start), End>> {
        let write = &self.claim.write;
        let mut check = FreshnessCheck::new(write, if held.is_some() { rcn::TURN } else { rcn::LEASE });
        check.heartbeat = (self.mode == Mode::Exclusive).then(|| Update(vec![self.claim.stamp()]));
        let connection = &self.claim.connection.requiring(&check);
        let prepared = prepare(connection, self.request, self.digest, self.hooks).await;
        // A claim that rivals have removed looks like a store that lags.
        if held.is_some() && prepared.as_ref().is_err_and(|error| *error == stale_store_error()) {
            return Ok(Err(End::Closed));
        }
        let Some(claim) = check.claim() else { return prepared.map(|it| Err(End::Unchanged(it.outcome.into()))) };
        // A repeat comes before a refusal, since its first try has moved the records on.
        let noted = claim.objects(write, rcn::REPEATS).filter_map(as_iri);
        for step in held.as_ref().map_or_else(|| noted.cloned().collect(), |seen| seen.receipts.clone()) {
            if let Some(outcome) = repeat::outcome(connection, self.request, &step).await? {
                return Ok(Err(End::Repeated { outcome: outcome.into(), step }));
            }
        }
        let own = StoredClaim::read(claim, write, None);
        let start = Start {
            position: held.as_ref().map_or(own.opened_at, |seen| seen.position),
            has_turn: own.has_turn,
            is_virtuoso: virtuoso::is_virtuoso(connection.store.dialect(), claim.texts(write, rcn::SPELLING).next()),
        };
        // Virtuoso can show half of a commit. No seal checks a refusal, or the finding that nothing differs.
        let ends_here =
            prepared.as_ref().map_or_else(|error| error.code() != ErrorCode::Invalid, |it| it.delta.is_empty());
        if ends_here && start.is_virtuoso && held.is_none() && last_position(connection).await?.0 > start.position {
            return Ok(Err(End::Overtaken { lease: self.lease }));
        }
        let mut prepared = prepared?;
        if prepared.delta.is_empty() && !prepared.needs_adoption {
            return Ok(Err(End::Unchanged(prepared.outcome.into())));
        }
        prepared.submit(self.hooks).await?;
        if prepared.needs_adoption {
            return Ok(Err(End::NeedsAdoption));
        }
        if start.position == 0 {
            if !self.migrates() && survey(connection, Questions::default()).await?.needs_migration {
                return Ok(Err(End::NeedsMigration));
            }
            prepared.delta.add(Target::Ledger, [self.format()]);
        }
        Ok(Ok((prepared, start)))
    }

    /// Stages what needs staging, and commits once the claim has the turn.
    async fn send(&self, prepared: Prepared, start: Start, queue: &mut Queue<'_>) -> Result<Setback> {
        let (claim, connection) = (self.claim, self.claim.connection);
        let Prepared { step, delta, reads, extra_positions, outcome, .. } = prepared;
        let is_small = delta.size() <= SMALL_DELTA;
        let extra = if is_small { 0 } else { u32::try_from(delta.size()).unwrap_or(u32::MAX) };
        let lease = self.lease.saturating_add(extra.saturating_mul(LEASE_PER_TRIPLE));
        let Commit { upload, operation, thinning } = Commit::new(claim, &step, delta, start.is_virtuoso);
        let Upload { requests: mut staging, recount, is_complete } = upload;

        let keys = self.keys_for_the_store(&reads, &start).filter(|_| is_small && staging.len() <= 1);
        let may_start = start.has_turn || keys.is_some();

        // If the commit may start at once, what one request can stage goes with it, and is dropped with it.
        let along = if is_small && may_start && staging.len() == 1 { staging.pop() } else { None };
        let keeps_staging = !staging.is_empty();
        let can_plan_again = !keeps_staging && self.mode != Mode::Late;
        self.stage(staging).await?;
        // The seal comes between what is staged and the commit, and depends on where the journal then ends.
        let mut request = Update(along.iter().flatten().cloned().chain(recount).chain([operation]).collect());
        let seal_at = request.0.len() - 1;
        if along.is_some() {
            claim.has_staged.set(true);
            request.0.extend(claim.staging().discard());
        }
        request.0.extend(claim.leave(&step, keeps_staging));

        let mut last = (may_start && !keeps_staging).then_some(start.position);
        let mut unsealed = 0;
        loop {
            if last.is_none() && !claim.is_queued.get() {
                connection.send(claim.enqueue(keys.is_none()).into()).await?;
            }
            let last = match last.take() {
                Some(last) => last,
                None => match queue.wait(Some(Check::new(&reads, start.position, start.is_virtuoso))).await? {
                    Turn::Closed => return Ok(Setback::End(End::Closed)),
                    Turn::Held { seen, .. } if seen.needs_migration && !self.migrates() => {
                        return Ok(Setback::End(End::NeedsMigration));
                    }
                    Turn::Held { seen, is_outdated: false } => seen.position,
                    Turn::Held { seen, .. } if can_plan_again => return Ok(Setback::Outdated(seen)),
                    Turn::Held { .. } => return Ok(Setback::End(End::Overtaken { lease })),
                },
            };
            connection.report(Phase::Commit, 0, 1).await?;
            // Only now is the lease raised, so that a large write which dies any earlier is not waited for as long.
            if !is_small {
                connection.send(vec![claim.renew(lease), claim.stamp()]).await?;
            }
            let (marking, mark) = claim.mark();
            let has_lease = vec![claim.has(rcn::LEASE, var("lease")), virtuoso::is_number("lease", lease.into())];
            let conditions = [is_complete.clone(), has_lease, self.is_not_format_1(last)].concat();
            let seal = match &keys {
                Some(keys) => claim.seal_without_turn(&step, keys, last, conditions),
                None => claim.seal(&step, last, last + extra_positions + 1, conditions),
            };
            request.0.insert(seal_at, seal);
            request.0.insert(0, marking);
            let sent = connection.update(&request).await;
            request.0.remove(0);
            request.0.remove(seal_at);
            let failure = match sent {
                Ok(()) => None,
                Err(error) => Some(wait_retry_after(connection.clock, error).await),
            };

            let end = match (Sent { claim, step: &step, mark, lease }).verdict(failure.as_ref()).await {
                Ok(Verdict::Committed(seen)) => {
                    let outcome = outcome.at(&step, seen.own_position.unwrap_or_default());
                    End::Committed { outcome: outcome.into(), step, seen: seen.into(), thinning }
                }
                // Another claim was in the way, or the journal had moved on.
                Ok(Verdict::Unsealed) if unsealed < RETRIES => {
                    unsealed += 1;
                    continue;
                }
                Ok(Verdict::Closed) => End::Closed,
                Ok(_) => return Err(failure.unwrap_or_else(not_applied)),
                Err(error) => End::Unknown(failure.unwrap_or(error)),
            };
            return Ok(Setback::End(end));
        }
    }

    /// What the plan has read, if the store can check that by itself, so that the commit needs no turn.
    fn keys_for_the_store<'r>(&self, reads: &'r Reads, start: &Start) -> Option<Vec<&'r NamedNode>> {
        let Reads::Keys(keys) = reads else { return None };
        let can_check = serialises_updates(self.claim.connection.store) && keys.len() <= MAX_STORE_CHECKS;
        (can_check && start.position > 0 && self.mode != Mode::Exclusive).then(|| keys.iter().collect())
    }

    async fn stage(&self, requests: Vec<Vec<Operation>>) -> Result<()> {
        let (claim, connection) = (self.claim, self.claim.connection);
        let total = requests.len();
        for (done, mut request) in requests.into_iter().enumerate() {
            connection.report(Phase::Stage, done, total).await?;
            claim.has_staged.set(true);
            // A claim that may have the turn must show a sign of life with each request.
            request.extend((self.mode != Mode::Late || done % STAMP_INTERVAL == 0).then(|| claim.stamp()));
            connection.send(request).await?;
        }
        if total > 0 { connection.report(Phase::Stage, total, total).await } else { Ok(()) }
    }

    /// Keeps the first step of a journal from passing over a history in format 1 that has just been begun.
    fn is_not_format_1(&self, last: u64) -> Vec<Pattern> {
        let ledger = &self.claim.connection.layout.ledger;
        let is_format_1 = || Pattern::not_exists(vec![quad(ledger, ledger, rcn::FORMAT_VERSION, Literal::from(1))]);
        (last == 0 && !self.migrates()).then(is_format_1).into_iter().collect()
    }
}

fn not_applied() -> Error {
    Error::endpoint("the store accepted each request of the write, but did not apply them all; nothing was written")
}
