//! Which failures of a store are worth another try.

use crate::store::Clock;
use crate::{Error, ErrorCode, Result};

/// How often something is tried again after a transient failure, such as a deadlock in the store.
pub const RETRIES: u32 = 3;
/// The longest `Retry-After` that a write waits for, in milliseconds. It gives up on a longer one.
const MAX_RETRY_AFTER: u32 = 30_000;

pub fn is_transient(error: &Error) -> bool {
    error.code() == ErrorCode::Endpoint
        && error.status().is_none_or(|status| matches!(status, 409 | 429 | 500..))
        && error.retry_after().is_none_or(|wait| wait <= MAX_RETRY_AFTER)
}

/// Waits out the error's `Retry-After`, and returns the error without it.
pub async fn wait_retry_after(clock: &dyn Clock, error: Error) -> Error {
    let Some(wait) = error.retry_after().filter(|_| is_transient(&error)) else { return error };
    clock.sleep(wait).await;
    error.with_retry_after(None)
}

/// Repeats an idempotent request while it fails with a transient error.
pub async fn with_retries<T>(clock: &dyn Clock, request: impl AsyncFn() -> Result<T>) -> Result<T> {
    let mut failures = 0;
    loop {
        match request().await {
            Err(error) if is_transient(&error) && failures < RETRIES => {
                clock.sleep(error.retry_after().unwrap_or(0).max(10 << failures)).await;
                failures += 1;
            }
            outcome => return outcome,
        }
    }
}
