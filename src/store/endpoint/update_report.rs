//! Decides whether the body of a 2xx answer to an update reports a failure.
//!
//! The protocol leaves that body to the server. Neptune reports a late failure only there, Blazegraph reports success
//! on a web page, and a gateway may put a login page in its place. So JSON and text are a success unless they speak of
//! a failure, and a web page is a failure unless it speaks of success and nothing else.

use serde_json::Value;

use super::client::{mentions_a_time_out, not_an_answer};
use super::http::Response;
use super::message::{server_message, text_of_page};
use crate::{Error, ErrorCode, Result};

const SUCCESS: &str = "commit committed succeeded success successful successfully done";
const FAILURE: &str = "error fatal fail failed failure abort aborted cancelled canceled rollback denied forbidden \
    unauthorized unauthorised unavailable timeout timed login password";
/// Words that cancel a word of success on a page, as in "not committed" or "you have been logged out successfully".
const NEGATIONS: &str = "not cannot unable errors log logged logout sign signed session authentication maintenance";
/// The markup with which a page asks for input, or sends its reader on.
const INTERACTIVE: [&str; 5] = ["<input", "<form", "<button", "=\"refresh\"", "='refresh'"];
/// How a gateway asks for credentials in text or JSON.
const CHALLENGES: [&str; 6] =
    ["sign in", "log in", "authentication required", "not authenticated", "not authori", "expired"];

pub fn check(response: &Response) -> Result<()> {
    let body = String::from_utf8_lossy(&response.body);
    let body = body.trim_start_matches('\u{FEFF}').trim();
    let lower_case = body.to_ascii_lowercase();
    let is_interactive = INTERACTIVE.iter().any(|markup| lower_case.contains(markup));
    let has_failed = if response.is_html() || is_interactive && body.starts_with('<') {
        let text = text_of_page(body);
        if is_interactive || !has_any_word(&text, SUCCESS) || has_any_word(&text, NEGATIONS) {
            return Err(not_an_answer("the store", response));
        }
        mentions_failure(&text)
    } else if body.starts_with(['{', '[']) {
        // A report that does not close was broken off.
        serde_json::Deserializer::from_str(body).into_iter().any(|value| value.map_or(true, |it| is_failure(&it)))
    } else if body.starts_with('<') {
        let mut names = body.split('<').filter_map(|tag| tag.split([' ', '>', '/', '\n']).next()?.rsplit(':').next());
        names.any(mentions_failure) || mentions_failure(&text_of_page(body))
    } else {
        mentions_failure(body)
    };
    if !has_failed {
        return Ok(());
    }
    let message = server_message(response);
    let code = if mentions_a_time_out(&message.replace('\n', " ")) { ErrorCode::Timeout } else { ErrorCode::Endpoint };
    Err(Error::new(code, format!("the store reports that the update failed: {message}")))
}

/// Only the members that give an outcome count: others may quote the update.
fn is_failure(report: &Value) -> bool {
    let is_given = |value: &Value| match value {
        Value::Null => false,
        Value::Bool(is_so) => *is_so,
        Value::Number(number) => number.as_u64() != Some(0),
        Value::String(text) => !text.is_empty(),
        Value::Array(items) => !items.is_empty(),
        Value::Object(members) => !members.is_empty(),
    };
    match report {
        Value::Array(items) => items.iter().any(is_failure),
        Value::Object(members) => members.iter().any(|(key, value)| match (key.to_ascii_lowercase().as_str(), value) {
            ("error" | "errors" | "exception" | "detailedmessage" | "errormessage", _) => is_given(value),
            ("success" | "ok" | "authenticated", Value::Bool(is_so)) => !is_so,
            ("status" | "code" | "statuscode", Value::Number(status)) => matches!(status.as_u64(), Some(400..600)),
            ("status" | "code" | "type" | "result" | "message", Value::String(text)) => mentions_failure(text),
            _ => is_failure(value),
        }),
        _ => false,
    }
}

fn mentions_failure(text: &str) -> bool {
    // Java names its failures so.
    let is_exception = |word: String| word.ends_with("exception") || word.ends_with("memoryerror");
    let sentence = words(text).collect::<Vec<_>>().join(" ");
    has_any_word(text, FAILURE) || words(text).any(is_exception) || CHALLENGES.iter().any(|it| sentence.contains(it))
}

/// Whether `text` has one of the words in `list`.
fn has_any_word(text: &str, list: &str) -> bool {
    words(text).any(|word| list.split(' ').any(|listed| listed == word))
}

/// The words of `text` in lower case, but for those in strings, IRIs and counts, which may be about the update's data.
fn words(text: &str) -> impl Iterator<Item = String> {
    let is_data = |run: &&str| run.starts_with('<') || run.contains("://") || run.contains("urn:") || run.contains('=');
    let runs = text.split('"').step_by(2).flat_map(str::split_whitespace).filter(move |run| !is_data(run));
    runs.flat_map(|run| run.split(|c: char| !c.is_alphanumeric())).map(str::to_ascii_lowercase)
}
