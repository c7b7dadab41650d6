//! What every exchange with a server has in common: its credentials, its time limit, and errors that are fit to show.

use super::credentials;
use super::http::{Request, Response, Transport};
use super::message::server_message;
use crate::{Error, ErrorCode, Result};

const DEFAULT_TIMEOUT_MS: u32 = 60_000;
/// Some servers quote the whole request in their message.
const MAX_MESSAGE_CHARS: usize = 1000;
/// How servers say that a request ran out of time. The last three are Virtuoso's SQL states.
const TIME_OUT: [&str; 11] = [
    "timed out",
    "timeout",
    "time-out",
    "took too long",
    "time limit",
    "timelimit",
    "deadline exceeded",
    "maximum execution time",
    "error s1t",
    "s1t00",
    "s1tat",
];

/// An HTTP client for one address of a server. It holds credentials, so it has no `Debug`.
pub struct Client<'a> {
    /// What messages call the server, such as "the store".
    pub server: &'static str,
    pub url: &'a str,
    pub headers: &'a [(String, String)],
    pub timeout_ms: Option<u32>,
    pub transport: &'a dyn Transport,
}

impl Client<'_> {
    pub fn timeout_ms(&self) -> u32 {
        self.timeout_ms.unwrap_or(DEFAULT_TIMEOUT_MS)
    }

    /// Sends `body`, and gives the response whatever its status.
    pub async fn send(&self, media_type: &str, body: &str, accept: &str) -> Result<Response> {
        let (url, login) = credentials::split_login(self.url);
        let mut headers = vec![("accept", accept), ("content-type", media_type)];
        headers.extend(login.as_deref().map(|login| ("authorization", login)));
        let own = headers.clone();
        let given = self.headers.iter().filter(|(name, _)| !own.iter().any(|(own, _)| own.eq_ignore_ascii_case(name)));
        headers.extend(given.map(|(name, value)| (name.as_str(), value.as_str())));
        let request = Request { server: self.server, url: &url, headers, body, timeout_ms: self.timeout_ms() };
        self.transport.post(&request).await.map_err(|error| self.redacted(&error, error.status()))
    }

    /// Parses `response` with `read`. A web page is an error: it is often a login page in place of the answer.
    pub fn read<R>(&self, response: &Response, read: impl FnOnce(&Response) -> Result<R>) -> Result<R> {
        self.read_any(response, |it| if it.is_html() { Err(not_an_answer(self.server, it)) } else { read(it) })
    }

    /// Parses `response` with `read`, whatever its media type, if its status is a success and its body is whole.
    pub(super) fn read_any<R>(&self, response: &Response, read: impl FnOnce(&Response) -> Result<R>) -> Result<R> {
        let answer = self.check(response).and_then(|()| read(response));
        answer.map_err(|error| self.redacted(&error, Some(response.status).filter(|&status| status != 0)))
    }

    fn check(&self, response: &Response) -> Result<()> {
        let Self { server, .. } = self;
        let fault = match response.status {
            206 => "sent only part of its answer".to_owned(),
            200..300 if response.is_shorter_than_announced() => "sent an answer that was cut short".to_owned(),
            200..300 => return Ok(()),
            // A browser hides the status of a redirect, and where it leads.
            0 | 300..400 => {
                let target = response.header("location").map_or("another address", credentials::without_secrets);
                format!("redirects to {target}: use the address that answers")
            }
            status => {
                let said = quoted(response);
                let timed_out = match status {
                    408 | 504 => true,
                    // QLever's status for a query that ran out of time. A store that names a wait is only busy.
                    429 => response.header("retry-after").is_none() && mentions_a_time_out(&said),
                    _ => status >= 500 && mentions_a_time_out(&said),
                };
                let code = if timed_out { ErrorCode::Timeout } else { ErrorCode::Endpoint };
                return Err(Error::new(code, format!("{server} answered {status}{said}")));
            }
        };
        Err(Error::endpoint(format!("{server} {fault}")))
    }

    /// Takes credentials out of `error`, and shortens it, so that it can be shown or logged.
    fn redacted(&self, error: &Error, status: Option<u16>) -> Error {
        let mut message = credentials::redact(error.message(), self.url, self.headers);
        if let Some((end, _)) = message.char_indices().nth(MAX_MESSAGE_CHARS) {
            message.replace_range(end.., "…");
        }
        Error::new(error.code(), message).with_status(status)
    }
}

/// What the server said, after a colon, or nothing if it said nothing.
fn quoted(response: &Response) -> String {
    let said = server_message(response);
    if said.is_empty() { said } else { format!(": {said}") }
}

/// The error for a web page that `server` sent with a status of success.
pub(super) fn not_an_answer(server: &str, response: &Response) -> Error {
    Error::endpoint(format!("{server} gave a web page in place of an answer{}", quoted(response)))
}

/// Only the first line counts, and the names of Java's exceptions: the query that some stores quote may hold any words.
pub(super) fn mentions_a_time_out(said: &str) -> bool {
    let said = said.to_ascii_lowercase();
    let quotes_the_query = |line: &&str| line.contains("querystr=") || line.contains("updatestr=");
    let first = said.lines().next().filter(|line| !quotes_the_query(line));
    let exceptions = said.lines().filter(|line| line.starts_with("java.") || line.starts_with("caused by: "));
    let mut lines = first.into_iter().chain(exceptions.filter_map(|line| line.rsplit_once("exception")).map(|it| it.0));
    lines.any(|line| TIME_OUT.iter().any(|words| line.contains(words)))
}
