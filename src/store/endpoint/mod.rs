//! A store that is reached through the SPARQL 1.1 protocol.

mod credentials;
mod http;
mod results;
mod verdict;

use std::borrow::Cow;

use oxrdf::Triple;
use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};

use super::{BoxFuture, Dialect, Solutions, Store};
use crate::{Error, Result};
pub use http::{Request, Response, Transport};

const DEFAULT_TIMEOUT_MS: u32 = 60_000;
/// Some stores quote the whole request in their message.
const MAX_MESSAGE_CHARS: usize = 1000;

/// Where an [`Endpoint`] is, and how to speak to it. It holds credentials, so it has no `Debug`.
#[derive(Clone, Default, serde::Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct EndpointOptions {
    /// The address for queries.
    pub query_url: String,
    /// The address for updates, if it is another.
    pub update_url: Option<String>,
    /// Headers for every request, such as `Authorization`. No error quotes their values.
    pub headers: Vec<(String, String)>,
    /// How long one request may take: a minute, if not given.
    pub timeout_ms: Option<u32>,
    /// The kind of store.
    #[serde(default)]
    pub dialect: Dialect,
}

/// A SPARQL 1.1 server.
pub struct Endpoint<T> {
    options: EndpointOptions,
    transport: T,
}

/// What the protocol calls one of its two operations.
#[derive(Clone, Copy, PartialEq)]
struct Operation {
    parameter: &'static str,
    media_type: &'static str,
}

const QUERY: Operation = Operation { parameter: "query", media_type: "application/sparql-query" };
const UPDATE: Operation = Operation { parameter: "update", media_type: "application/sparql-update" };

impl<T: Transport> Endpoint<T> {
    /// An endpoint whose requests `transport` sends.
    pub fn new(options: EndpointOptions, transport: T) -> Self {
        Self { options, transport }
    }

    /// Sends `sparql`, and has `read` read the response if it is a whole answer.
    async fn exchange<R>(
        &self,
        operation: Operation,
        sparql: &str,
        accept: &str,
        read: fn(&Response) -> Result<R>,
    ) -> Result<R> {
        let response = self.send(operation, sparql, accept).await.map_err(|error| self.fit_to_show(&error))?;
        let answer = verdict::check(&response).and_then(|()| read(&response));
        answer.map_err(|error| self.fit_to_show(&error).with_status(response.status))
    }

    async fn send(&self, operation: Operation, sparql: &str, accept: &str) -> Result<Response> {
        let EndpointOptions { query_url, update_url, headers, timeout_ms, dialect } = &self.options;
        let (url, login) =
            credentials::split_login(update_url.as_ref().filter(|_| operation == UPDATE).unwrap_or(query_url));
        let (media_type, body) = encode(operation, sparql, *dialect);
        let mut all = vec![("accept", accept), ("content-type", media_type)];
        all.extend(login.as_deref().map(|login| ("authorization", login)));
        let own = all.clone();
        let given = headers.iter().filter(|(name, _)| !own.iter().any(|(own, _)| own.eq_ignore_ascii_case(name)));
        all.extend(given.map(|(name, value)| (name.as_str(), value.as_str())));
        let timeout_ms = timeout_ms.unwrap_or(DEFAULT_TIMEOUT_MS);
        self.transport.post(&Request { url: &url, headers: all, body: &body, timeout_ms }).await
    }

    /// `error` without credentials, and no longer than a person would read.
    fn fit_to_show(&self, error: &Error) -> Error {
        let mut message = credentials::redact(error.message(), &self.options);
        if let Some((end, _)) = message.char_indices().nth(MAX_MESSAGE_CHARS) {
            message.replace_range(end.., "…");
        }
        Error::new(error.code(), message)
    }
}

/// The media type and body of a request. Servers limit the size of forms, so only Virtuoso, which needs one, gets one.
fn encode(operation: Operation, sparql: &str, dialect: Dialect) -> (&'static str, Cow<'_, str>) {
    if dialect != Dialect::Virtuoso {
        return (operation.media_type, sparql.into());
    }
    let form = format!("{}={}", operation.parameter, utf8_percent_encode(sparql, NON_ALPHANUMERIC));
    ("application/x-www-form-urlencoded", form.into())
}

impl<T: Transport> Store for Endpoint<T> {
    fn dialect(&self) -> Dialect {
        self.options.dialect
    }

    fn select<'a>(&'a self, query: &'a str) -> BoxFuture<'a, Result<Solutions>> {
        Box::pin(self.exchange(QUERY, query, results::ACCEPT_SOLUTIONS, results::solutions))
    }

    fn construct<'a>(&'a self, query: &'a str) -> BoxFuture<'a, Result<Vec<Triple>>> {
        Box::pin(self.exchange(QUERY, query, results::ACCEPT_TRIPLES, results::triples))
    }

    fn update<'a>(&'a self, update: &'a str) -> BoxFuture<'a, Result<()>> {
        // Left to choose, Virtuoso reports its success on a web page.
        Box::pin(self.exchange(UPDATE, update, "application/sparql-results+json, */*;q=0.1", |_| Ok(())))
    }
}
