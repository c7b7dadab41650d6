//! Clears the claims of writers that have died.
//!
//! A claim that has the turn holds everyone up. Once it has been idle for its lease, a rival *closes* it, so that its
//! commit can no longer start. After another lease, in which a commit that had started can end, the rival removes it.
//! Idle time is measured by the store's own clock, so each writer goes on where the last one gave up. Where that clock
//! cannot be read, a writer counts its own pauses.
//!
//! Any other claim holds nobody up, and is only removed so that what it has staged does not pile up.

use std::collections::HashMap;

use oxrdf::NamedNode;

use super::claim::Claim;
use crate::revision::read::claims::{self, Questions, StoredClaim, Survey, survey};
use crate::revision::storage::quirks::serialises_updates;
use crate::revision::storage::{Connection, Phase};
use crate::{Error, Result};

/// The longest pause between two looks at the claims, in milliseconds. It is below the shortest lease, so that a writer
/// who is given the turn wakes in time.
pub const MAX_PAUSE: u32 = 1000;
/// How long a small commit may be expected to keep the turn. Waiters look often until then.
const USUAL_TURN: u32 = 50;
/// How long a claim may read or stage without a sign of life, before later writers remove it.
const MAX_IDLE: u32 = 600_000;
/// How many looks it may take to remove claims that have no turn. Those that are left are for the next writer.
const SWEEP_ROUNDS: usize = 3;

/// Watches the claims that have the turn.
#[derive(Default)]
pub struct Watch {
    /// The milliseconds that the watcher has paused for.
    pub waited: u32,
    /// The size of each claim, and how long the wait had been when that last changed.
    last_seen: HashMap<NamedNode, (usize, u32)>,
}

impl Watch {
    /// Closes or removes `write` if its time has come. Gives the pause that suits it, which is 0 after doing either.
    pub async fn check(&mut self, connection: &Connection<'_>, write: &NamedNode, state: &StoredClaim) -> Result<u32> {
        let (size, since) = self.last_seen.entry(write.clone()).or_insert((state.size, self.waited));
        if *size != state.size {
            (*size, *since) = (state.size, self.waited);
        }
        let lease = state.lease.unwrap_or(0);
        let idle = state.idle.unwrap_or(0).max(self.waited - *since);
        let rival = Claim::of_rival(connection, write);
        let has_ended = !state.is_open && serialises_updates(connection.store);
        if idle < lease && !has_ended {
            // The longer it has been idle, the less likely it is to end soon.
            let pause = if state.is_open { idle / 8 + idle.saturating_sub(USUAL_TURN) / 2 } else { MAX_PAUSE };
            return Ok(pause.max(lease.saturating_sub(2 * MAX_PAUSE) / 64).clamp(1, lease - idle));
        }
        // The time comes first, so that nobody sees the claim closed and long idle.
        let operations = if state.is_open { vec![rival.stamp(), rival.close()] } else { rival.release() };
        connection.send(operations).await?;
        *since = self.waited;
        Ok(0)
    }

    pub async fn pause(&mut self, connection: &Connection<'_>, milliseconds: u32) {
        let pause = milliseconds.clamp(1, MAX_PAUSE);
        connection.clock.sleep(pause).await;
        self.waited += pause;
    }
}

/// Removes the claims in `seen` that were abandoned without the turn. After an `erasure` it does not wait as long, since
/// they may have staged what was erased.
pub async fn sweep(connection: &Connection<'_>, seen: &Survey, own: &NamedNode, erasure: bool) -> Result<()> {
    let is_abandoned = |claim: &StoredClaim| match claim.lease {
        Some(lease) if !claim.is_format_1 => {
            let limit = if !claim.is_open || (erasure && claim.ticket.is_none()) { lease } else { MAX_IDLE };
            claim.idle.is_some_and(|idle| idle >= limit)
        }
        _ => true,
    };
    let abandoned = seen.claims.iter().filter(|&(write, it)| write != own && !seen.holds(it) && is_abandoned(it));
    let abandoned: Vec<_> = abandoned.map(|(write, _)| write).collect();
    let mut later = None;
    for _ in 0..SWEEP_ROUNDS {
        if !evict(connection, later.as_ref().unwrap_or(seen), &abandoned).await? {
            break;
        }
        later = Some(survey(connection, Questions::default()).await?);
    }
    Ok(())
}

/// Takes the next step towards removing those of `writes` that have no turn, and says whether any step is left.
///
/// An open claim may get the turn and start its commit at any moment, so it is only removed once it is seen closed.
async fn evict(connection: &Connection<'_>, seen: &Survey, writes: &[&NamedNode]) -> Result<bool> {
    let mut is_unfinished = false;
    for &write in writes {
        let Some(state) = seen.claims.get(write).filter(|claim| !seen.holds(claim)) else { continue };
        let rival = Claim::of_rival(connection, write);
        is_unfinished |= state.is_open;
        connection.send(if state.is_open { vec![rival.close()] } else { rival.release() }).await?;
    }
    Ok(is_unfinished)
}

/// Removes the claims that have been idle for `idle` milliseconds, or for a time that is not known, and gives them.
pub async fn clear(connection: &Connection<'_>, idle: u32) -> Result<Vec<claims::Claim>> {
    let first = survey(connection, Questions::default()).await?;
    let dead: Vec<_> = first.claims.iter().filter(|(_, claim)| claim.idle.is_none_or(|it| it >= idle)).collect();
    let writes: Vec<_> = dead.iter().map(|&(write, _)| write).collect();
    let mut watch = Watch::default();
    let mut patience = MAX_IDLE;
    loop {
        let seen = survey(connection, Questions::default()).await?;
        let left = writes.iter().filter(|&&write| seen.claims.contains_key(write)).count();
        connection.report(Phase::Wait, writes.len() - left, writes.len()).await?;
        if left == 0 {
            return Ok(dead.iter().map(|(write, claim)| claim.to_claim(write)).collect());
        }
        evict(connection, &seen, &writes).await?;
        // Each round pauses for longer, in case the store does not apply the removals.
        let mut pause = watch.waited / 8;
        for (write, state) in seen.holders().filter(|(write, _)| writes.contains(write)) {
            patience = patience.max(state.lease.unwrap_or(0).saturating_mul(3));
            pause = pause.max(watch.check(connection, write, state).await?);
        }
        if watch.waited > patience {
            return Err(Error::timeout("the claims are still there, although the store accepted their removal"));
        }
        watch.pause(connection, pause).await;
    }
}
