//! Which failures of a store are worth another try.

use crate::revision::model::random;
use crate::revision::storage::quirks::virtuoso;
use crate::store::Clock;
use crate::{Error, ErrorCode, Result};

/// How often something is tried again after a transient failure.
pub const RETRIES: u32 = 3;
/// The same after a deadlock, which is no sign that the store is in trouble: it has only picked a loser.
const DEADLOCK_RETRIES: u32 = 12;
/// The longest `Retry-After` that a write waits for, in milliseconds. It gives up on a longer one.
const MAX_RETRY_AFTER: u32 = 30_000;

/// The milliseconds to wait before another try, after `failures` of which `error` is the last. `None` gives up.
pub fn pause_before_retry(error: &Error, failures: u32) -> Option<u32> {
    let retries = if virtuoso::is_deadlock(error) { DEADLOCK_RETRIES } else { RETRIES };
    let base = 10 << failures.min(6);
    // Jitter keeps writers that have collided from doing so again.
    let pause = base + random().unwrap_or_default() as u32 % base;
    (is_transient(error) && failures <= retries).then(|| error.retry_after().unwrap_or(0).max(pause))
}

fn is_transient(error: &Error) -> bool {
    error.code() == ErrorCode::Endpoint
        && (error.status().is_none_or(|status| matches!(status, 409 | 429 | 500..)) || error.retry_after().is_some())
        && error.retry_after().is_none_or(|wait| wait <= MAX_RETRY_AFTER)
}

/// Waits out the error's `Retry-After`, and returns the error without it. One of 0 stays, since it may be all that
/// marks the error as transient.
pub async fn wait_retry_after(clock: &dyn Clock, error: Error) -> Error {
    let Some(wait) = error.retry_after().filter(|&wait| wait > 0 && is_transient(&error)) else { return error };
    clock.sleep(wait).await;
    error.with_retry_after(None)
}

/// Repeats an idempotent request while it fails with a transient error.
pub async fn with_retries<T>(clock: &dyn Clock, request: impl AsyncFn() -> Result<T>) -> Result<T> {
    let mut failures = 0;
    loop {
        let error = match request().await {
            Ok(answer) => return Ok(answer),
            Err(error) => error,
        };
        failures += 1;
        clock.sleep(pause_before_retry(&error, failures).ok_or(error)?).await;
    }
}
