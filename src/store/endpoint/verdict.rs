//! Decides whether a response is a whole answer. Stores have many ways to say that it is not.

use std::borrow::Cow;

use super::http::Response;
use crate::{Error, ErrorCode, Result};

/// How Fuseki ends an answer that it has begun with a 200 and cannot finish in time. In Turtle it is a comment.
const FUSEKI_CANCELLED: &str = "Query cancelled due to timeout";
/// Virtuoso's SQL state for a query that ran out of time.
const VIRTUOSO_TIMED_OUT: &str = "S1T";

pub fn check(response: &Response) -> Result<()> {
    [succeeded, is_not_a_web_page, ran_to_its_end, is_not_capped].iter().try_for_each(|rule| rule(response))
}

fn succeeded(response: &Response) -> Result<()> {
    let status = response.status;
    match status {
        206 => Err(Error::endpoint("the store sent only part of its answer")),
        200..300 => Ok(()),
        // A browser hides the status of a redirect.
        0 | 300..400 => Err(Error::endpoint("the store redirects to another address: use that one")),
        _ => {
            let said = own_message(response);
            let is_late = matches!(status, 408 | 504) || (status >= 500 && mentions_a_time_out(&said));
            let code = if is_late { ErrorCode::Timeout } else { ErrorCode::Endpoint };
            let colon = if said.is_empty() { "" } else { ": " };
            Err(Error::new(code, format!("the store answered {status}{colon}{said}")))
        }
    }
}

fn is_not_a_web_page(response: &Response) -> Result<()> {
    if response.is_html() {
        let said = own_message(response);
        return Err(Error::endpoint(format!("the address gave a web page, and not a SPARQL answer: {said}")));
    }
    Ok(())
}

fn ran_to_its_end(response: &Response) -> Result<()> {
    if let Some(state) = response.header("x-sql-state").filter(|state| *state != "00000") {
        let code = if state.starts_with(VIRTUOSO_TIMED_OUT) { ErrorCode::Timeout } else { ErrorCode::Endpoint };
        let said = response.header("x-sql-message").unwrap_or(state);
        return Err(Error::new(code, format!("the store stopped before its answer was whole: {said}")));
    }
    // The words must be in the last lines and outside any string, as data may hold them too.
    let mut last_lines = response.body.rsplit(|&byte| byte == b'\n').take(4).map(String::from_utf8_lossy);
    let is_notice = |line: Cow<'_, str>| line.split_once(FUSEKI_CANCELLED).is_some_and(|(_, rest)| !rest.contains('"'));
    if last_lines.any(is_notice) {
        return Err(Error::timeout("the store ran out of time in the middle of its answer"));
    }
    Ok(())
}

fn is_not_capped(response: &Response) -> Result<()> {
    match response.header("x-sparql-maxrows") {
        Some(cap) => Err(Error::endpoint(format!("the store cut its answer off at {cap} rows: raise its limit"))),
        None => Ok(()),
    }
}

fn mentions_a_time_out(said: &str) -> bool {
    let said = said.to_ascii_lowercase();
    ["timed out", "timeout", "error s1t"].iter().any(|words| said.contains(words))
}

/// What the store said: its text, or the title of its page.
fn own_message(response: &Response) -> String {
    let text = String::from_utf8_lossy(&response.body);
    let title = || Some(text.split_once("<title>")?.1.split_once("</title>")?.0);
    let said = if response.is_html() { title().unwrap_or(&text) } else { &text };
    said.trim().to_owned()
}
