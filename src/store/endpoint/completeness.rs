//! Decides whether a successful response is a whole answer. Stores have many ways to say that it is not.

use memchr::memmem;
use oxrdf::Literal;

use super::http::Response;
use crate::sparql::{Pattern, Select, var};
use crate::{Error, ErrorCode, Result};

/// How Fuseki ends an answer that it has begun with a 200 and cannot finish in time. In Turtle it is a comment.
const FUSEKI_CANCELLED: &[u8] = b"Query cancelled due to timeout";
/// Virtuoso's SQL state for a query that ran out of time.
const VIRTUOSO_TIMED_OUT: &str = "S1T";

/// Checks that the store ran the request to its end.
pub fn check(response: &Response) -> Result<()> {
    check_sql_state(response).and_then(|()| check_cancellation(response))
}

/// A query that has `rows` rows and touches no data. Virtuoso cuts a `CONSTRUCT` off at its row cap in silence, but
/// sets a header when a `SELECT` reaches that cap. So this query shows whether a `CONSTRUCT` of that size was whole.
pub fn cap_probe(rows: usize) -> Select {
    let digit = |place| var(format!("digit{place}"));
    let digits = (0..=rows.max(1).ilog10()).map(|place| Pattern::values(digit(place), (0..10).map(Literal::from)));
    Select { limit: Some(rows as u64), ..Select::new([digit(0)], digits.collect()) }
}

fn check_sql_state(response: &Response) -> Result<()> {
    let Some(state) = response.header("x-sql-state").filter(|state| *state != "00000") else { return Ok(()) };
    let code = if state.starts_with(VIRTUOSO_TIMED_OUT) { ErrorCode::Timeout } else { ErrorCode::Endpoint };
    let message = response.header("x-sql-message").unwrap_or(state);
    Err(Error::new(code, format!("the store stopped before its answer was whole: {message}")))
}

/// Data may hold the same words, but then a quotation mark or a tag comes after them.
fn check_cancellation(response: &Response) -> Result<()> {
    let tail = response.body.rsplit(|byte| b"\"'<".contains(byte)).next().unwrap_or_default();
    let Some(start) = memmem::find(tail, FUSEKI_CANCELLED) else { return Ok(()) };
    let message = String::from_utf8_lossy(&tail[start..]);
    let message = message.split(['#', '\n']).next().unwrap_or_default().trim();
    Err(Error::timeout(format!("the store ran out of time in the middle of its answer: {message}")))
}

pub fn check_row_cap(response: &Response) -> Result<()> {
    let Some(cap) = response.header("x-sparql-maxrows") else { return Ok(()) };
    Err(Error::endpoint(format!("the answer reached the store's cap of {cap} rows: raise its ResultSetMaxRows")))
}
