//! Waits for a claim's turn, and meanwhile checks each step that others commit against what the write has read.

use std::ops::RangeInclusive;

use super::claim::Claim;
use super::expiry::Watch;
use crate::revision::intent::Reads;
use crate::revision::model::Time;
use crate::revision::read::claims::{Questions, Survey, survey};
use crate::revision::storage::{LAG_PAUSES, Phase, stale_store_error};
use crate::{Error, Result};

/// How long a writer waits in total before it gives up, on top of the time for a dead rival's claim to expire.
const MAX_WAIT: u32 = 120_000;
/// How many positions beyond the known end of the journal a look asks about, since others keep committing.
const LOOKAHEAD: u64 = 16;
/// The most positions that one look asks about.
const MAX_WINDOW: u64 = 200;
/// The most steps to check. It is quicker to plan again than to check more.
const MAX_BACKLOG: u64 = 5000;
/// The milliseconds that a look is taken to last, until enough have been timed to tell.
const FIRST_GUESS: u32 = 3;
const ENOUGH_LOOKS: usize = 3;

/// How a wait ended.
pub enum Turn {
    /// The claim alone has the turn. `is_outdated` says whether a step has touched what the write has read.
    Held { seen: Survey, is_outdated: bool },
    /// Another writer judged this one to have stalled, and closed its claim.
    Closed,
}

/// One claim's place in the queue.
pub struct Queue<'a> {
    claim: &'a Claim<'a>,
    digest: &'a str,
    watch: Watch,
    /// The longest lease that a rival has had.
    longest_lease: u32,
}

impl<'a> Queue<'a> {
    pub fn new(claim: &'a Claim<'a>, digest: &'a str) -> Self {
        Self { claim, digest, watch: Watch::default(), longest_lease: 0 }
    }

    /// Waits until the claim, which must have joined the queue, alone has the turn. `check` is absent if there is no plan yet.
    pub async fn wait(&mut self, mut check: Option<Check<'_>>) -> Result<Turn> {
        let (connection, write) = (self.claim.connection, &self.claim.write);
        let mut lag_pauses = LAG_PAUSES.into_iter();
        let mut pace = Pace::default();
        let mut was_free = false;
        loop {
            let positions = check.as_ref().and_then(Check::next_window);
            // Until there is a journal, the claims of format 1 count too.
            let waiter = check.as_ref().is_some_and(|check| check.last > 0).then_some(write);
            let questions = Questions { digest: Some(self.digest), positions: positions.clone(), step: None, waiter };
            let seen = survey(connection, questions).await?;
            let own = seen.claims.get(write);
            if own.is_some_and(|own| !own.is_open) {
                return Ok(Turn::Closed);
            }
            // An answer that lacks this claim's ticket may lack another claim's turn too.
            let Some((own, ticket)) = own.and_then(|own| Some((own, own.ticket.as_ref()?))) else {
                connection.clock.sleep(lag_pauses.next().ok_or_else(stale_store_error)?).await;
                continue;
            };
            let is_checked = check.as_mut().is_none_or(|check| check.advance(&seen, positions));
            let rivals: Vec<_> = seen.holders().filter(|(other, _)| *other != write).collect();
            if own.has_turn && rivals.is_empty() {
                if !is_checked {
                    continue;
                }
                return Ok(Turn::Held { is_outdated: check.is_some_and(|check| check.is_outdated), seen });
            }

            let ahead = seen.claims.values().filter(|it| it.ticket.as_ref().is_some_and(|it| it < ticket)).count();
            let mut pause = pace.pause(ahead, seen.now, self.watch.waited);
            // Updates that ran side by side can give the turn to two claims, or to none.
            if own.has_turn && rivals.iter().any(|(_, it)| it.ticket.as_ref().is_some_and(|it| it < ticket)) {
                connection.send(vec![self.claim.yield_turn()]).await?;
            }
            if rivals.is_empty() && (ahead == 0 || was_free) {
                connection.send(vec![self.claim.pass_turn()]).await?;
            }
            was_free = rivals.is_empty();
            for (rival, state) in rivals {
                self.longest_lease = self.longest_lease.max(state.lease.unwrap_or(0));
                let wanted = self.watch.check(connection, rival, state).await?;
                pause = if wanted == 0 { 0 } else { pause.max(wanted) };
            }
            if self.watch.waited.saturating_sub(MAX_WAIT) / 2 > self.longest_lease {
                return Err(Error::timeout(
                    "other writers kept the dataset busy for over two minutes; nothing was written",
                ));
            }
            connection.report(Phase::Wait, pace.most.saturating_sub(ahead.max(1)), pace.most).await?;
            self.watch.pause(connection, pause).await;
            // The pause is cut short if the caller cancels, and must then not count as time that a rival was idle.
            connection.report(Phase::Wait, pace.most.saturating_sub(ahead.max(1)), pace.most).await?;
        }
    }
}

/// Goes through the steps that were committed since a write began to read.
pub struct Check<'a> {
    reads: &'a Reads,
    checked: u64,
    /// Where the journal was last seen to end.
    last: u64,
    is_outdated: bool,
    /// Whether the store may answer each part of a query from another state. An answer may then have a step's position
    /// but not yet what it touched, so only the steps that an earlier answer had count as checked.
    may_tear: bool,
}

impl<'a> Check<'a> {
    /// The check of a plan that began to read when the journal ended at `position`.
    pub fn new(reads: &'a Reads, position: u64, may_tear: bool) -> Self {
        Self { reads, checked: position, last: position, is_outdated: false, may_tear }
    }

    fn next_window(&self) -> Option<RangeInclusive<u64>> {
        let end = (self.last + LOOKAHEAD).min(self.checked + MAX_WINDOW);
        (!self.is_outdated && matches!(self.reads, Reads::Keys(_))).then_some(self.checked + 1..=end)
    }

    /// Takes in an answer about `positions`, and says whether that settles it for the whole journal.
    fn advance(&mut self, seen: &Survey, positions: Option<RangeInclusive<u64>>) -> bool {
        if seen.position > self.checked {
            self.is_outdated |= seen.position - self.checked > MAX_BACKLOG || self.reads.overlaps(&seen.touched);
        }
        if let Some(positions) = positions {
            let whole = if self.may_tear { self.last.min(seen.position) } else { seen.position };
            self.checked = self.checked.max(whole.min(*positions.end()));
        }
        self.last = self.last.max(seen.position);
        self.is_outdated || self.checked >= seen.position
    }
}

/// Judges when it is worth looking again, so that waiters do not slow the store.
///
/// Each turn takes a look and a commit, so at least as long as two of this waiter's quickest looks. How fast the queue
/// has moved is no guide: a waiter who oversleeps its turn slows it, and the others would then oversleep too.
#[derive(Default)]
struct Pace {
    /// The store's time at the last look, and how long the pauses had been by then.
    last_look: Option<(Time, u32)>,
    looks: Vec<u32>,
    /// The most claims that have been ahead.
    most: usize,
}

impl Pace {
    fn pause(&mut self, ahead: usize, now: Option<Time>, waited: u32) -> u32 {
        self.most = self.most.max(ahead).max(1);
        if let Some((now, (then, waited_then))) = now.zip(self.last_look) {
            let look = ((now.milliseconds() - then.milliseconds()) as u32).saturating_sub(waited - waited_then);
            self.looks.push(look);
        }
        self.last_look = now.map(|now| (now, waited));
        let quickest = self.looks.iter().min().filter(|_| self.looks.len() >= ENOUGH_LOOKS);
        quickest.map_or(FIRST_GUESS, |&look| look.max(2)).saturating_mul(2 * ahead.saturating_sub(1) as u32)
    }
}
