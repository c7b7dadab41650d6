//! Carries out a write atomically, as the next step of the dataset's journal.
//!
//! A write reads and stages without locking anything. Only for its commit does it take the dataset's one *turn*, and it
//! commits only if no step since it began has touched what it read. Otherwise it starts again.
//!
//! A store may lag, or accept an update and not apply it. So each answer must show the writer's own claim, and the commit
//! only runs once the store has verified that everything was staged.

mod attempt;
mod claim;
mod commit;
mod confirm;
mod expiry;
mod hooks;
mod placeholders;
mod prepare;
mod queue;
mod repeat;
mod retry;
mod staging;
mod support;

pub use expiry::clear as clear_claims;
pub use hooks::{Gate, Hooks, LiveEdit, PlannedWrite, Validator};
pub use prepare::Outcome;

use super::intent::{Intent, Request};
use super::model::rcn;
use super::plan::Action;
use super::storage::{Connection, Phase};
use crate::sparql::Operation;
use crate::{Error, Result};
use attempt::{Attempt, End, Mode};
use claim::Claim;
use retry::{pause_before_retry, wait_retry_after, with_retries};

/// The lease of a small write, in milliseconds.
const FIRST_LEASE: u32 = 1500;
/// How often a write starts again after other writers closed its claim. Its lease doubles each time.
const MAX_CLOSINGS: u32 = 6;
/// How often a write may be overtaken before it makes others wait while it plans.
const MAX_OVERTAKINGS: u32 = 2;
/// The most attempts at one write, whatever ends them.
const MAX_ATTEMPTS: usize = 100;

pub async fn run(connection: &Connection<'_>, request: &Request, hooks: Hooks<'_>) -> Result<Outcome> {
    support::check(connection, request.records()).await?;
    let digest = &request.digest();
    let mut mode = match request.intent {
        Intent::Migrate => Mode::Exclusive,
        _ if request.is_small() && hooks.is_empty() => Mode::Early,
        _ => Mode::Late,
    };
    let (mut lease, mut failures, mut closings, mut overtakings) = (FIRST_LEASE, 0, 0, 0);
    let mut has_adopted = false;
    for _ in 0..MAX_ATTEMPTS {
        let claim = &Claim::new(connection)?;
        let end = match (Attempt { claim, request, digest, hooks, mode, lease }).run().await {
            Ok(end) => end,
            Err(error) => {
                failures += 1;
                let error = wait_retry_after(connection.clock, error).await;
                let is_released = send(connection, claim.release()).await.is_ok();
                let pause = pause_before_retry(&error, failures).filter(|_| is_released).ok_or(error)?;
                connection.clock.sleep(pause).await;
                continue;
            }
        };
        match end {
            End::Committed { outcome, step, seen, thinning } => {
                // The write has succeeded even if any of this fails, and later writers remove what is left behind.
                let _ = send(connection, vec![repeat::confirm(connection, &step)]).await;
                for removal in thinning {
                    let _ = connection.send(vec![removal]).await;
                }
                if seen.claims.contains_key(&claim.write) {
                    let _ = send(connection, claim.release()).await;
                }
                let erases = matches!(request.intent, Intent::Records { action: Action::Erase, .. });
                let _ = expiry::sweep(connection, &seen, &claim.write, erases).await;
                let _ = connection.report(Phase::Commit, 1, 1).await;
                return Ok(*outcome);
            }
            End::Unknown(error) => return Err(outcome_unknown(&error)),
            End::Unchanged(outcome) => {
                let _ = send(connection, claim.release()).await;
                return Ok(*outcome);
            }
            _ => send(connection, claim.release()).await?,
        }
        match end {
            End::Repeated { outcome, step } if repeat::stays(connection, &step, digest, 2 * FIRST_LEASE).await? => {
                let _ = send(connection, vec![repeat::confirm(connection, &step)]).await;
                return Ok(*outcome);
            }
            End::NeedsMigration => prepare_dataset(connection, Intent::Migrate).await?,
            End::NeedsAdoption if has_adopted => {
                return Err(Error::conflict("blank nodes keep being put straight into the dataset's graph; try again"));
            }
            End::NeedsAdoption => {
                has_adopted = true;
                prepare_dataset(connection, Intent::Adopt).await?;
            }
            End::Overtaken { lease: needed } => {
                overtakings += 1;
                if overtakings >= MAX_OVERTAKINGS || mode == Mode::Early {
                    (mode, lease) = (Mode::Exclusive, lease.max(needed));
                }
            }
            End::Closed if closings == MAX_CLOSINGS => break,
            End::Closed => (closings, lease) = (closings + 1, lease.saturating_mul(2)),
            _ => {}
        }
    }
    Err(Error::timeout("the store was too slow or too busy for the write to keep its turn; nothing was written"))
}

/// Carries out a write that changes nothing that the dataset says, and that another write needs first.
async fn prepare_dataset(connection: &Connection<'_>, intent: Intent) -> Result<()> {
    let request = Request::new(intent, rcn::UNKNOWN_PERFORMER.into(), None);
    Box::pin(run(connection, &request, Hooks::default())).await.map(drop)
}

/// Sends `operations`, which must be harmless to repeat.
async fn send(connection: &Connection<'_>, operations: Vec<Operation>) -> Result<()> {
    with_retries(connection.clock, async || connection.send(operations.clone()).await).await
}

fn outcome_unknown(cause: &Error) -> Error {
    let message = format!("the write may or may not have taken effect, and is safe to repeat: {}", cause.message());
    Error::new(cause.code(), message).with_status(cause.status())
}
