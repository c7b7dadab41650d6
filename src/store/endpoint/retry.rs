//! Decides whether to ask a busy store again, and when.

use std::time::UNIX_EPOCH;

use super::http::Response;
use crate::{Error, ErrorCode};

const RETRIES: u32 = 4;
/// The first pause, in milliseconds. Each further one is twice as long.
const FIRST_PAUSE: u32 = 100;

/// The pauses between the attempts at one query.
pub struct BackOff {
    retries: u32,
    /// The milliseconds that pauses may still take.
    budget: u32,
}

impl BackOff {
    pub fn within(budget: u32) -> Self {
        Self { retries: 0, budget }
    }

    /// How many milliseconds to wait after `error`, or `None` to give up.
    pub fn pause(&mut self, error: &Error) -> Option<u32> {
        // Stores also say 503 or 429 when a query ran out of time, which it would do again.
        if !error.status().is_some_and(is_busy) || error.code() == ErrorCode::Timeout || self.retries == RETRIES {
            return None;
        }
        let least = FIRST_PAUSE << self.retries;
        // Readers that were turned away together should not come back together.
        let jitter = getrandom::u32().unwrap_or(0) % (least / 2);
        let pause = (least + jitter).max(error.retry_after().unwrap_or(0));
        self.budget = self.budget.checked_sub(pause)?;
        self.retries += 1;
        Some(pause)
    }
}

fn is_busy(status: u16) -> bool {
    matches!(status, 429 | 503)
}

/// The wait that `Retry-After` asks for, in milliseconds. A date is set against the server's own clock, if it is known.
pub fn retry_after(response: &Response, now: f64) -> Option<u32> {
    let value = response.header("retry-after").filter(|_| is_busy(response.status))?.trim();
    let until_date = || Some(instant(value)? - response.header("date").and_then(instant).unwrap_or(now));
    let wait = value.parse().ok().map(|seconds: f64| seconds * 1000.0).or_else(until_date)?;
    Some(wait.ceil() as u32)
}

fn instant(date: &str) -> Option<f64> {
    Some(httpdate::parse_http_date(date).ok()?.duration_since(UNIX_EPOCH).ok()?.as_secs_f64() * 1000.0)
}
