//! A store that is reached through the SPARQL 1.1 protocol.

mod client;
mod completeness;
mod credentials;
mod graph_results;
mod http;
mod json_results;
mod message;
mod paging;
mod results;
mod retry;
mod terms;
mod update_report;
mod xml_results;

use std::borrow::Cow;

use oxrdf::Triple;
use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};

use super::{BoxFuture, Clock, Dialect, Solutions, Store};
use crate::Result;
pub(crate) use client::Client;
pub use http::{Request, Response, Transport};
use paging::Page;
use retry::{BackOff, retry_after};

// Each type names its charset, because a Java servlet reads a request that does not as ISO-8859-1.
const FORM: &str = "application/x-www-form-urlencoded; charset=utf-8";
const QUERY: &str = "application/sparql-query; charset=utf-8";
const UPDATE: &str = "application/sparql-update; charset=utf-8";
/// Jetty's default limit. Fuseki raises it.
const MAX_FORM_BYTES: usize = 200_000;
/// Left to choose, Virtuoso reports the success of an update on a web page.
const ACCEPT_REPORT: &str = "application/sparql-results+json, */*;q=0.1";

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

/// A SPARQL 1.1 server. A query that it is too busy for is sent again; an update never is.
pub struct Endpoint<T> {
    options: EndpointOptions,
    transport: T,
}

impl<T: Transport + Clock> Endpoint<T> {
    /// An endpoint whose requests `transport` sends, and whose pauses it times.
    pub fn new(options: EndpointOptions, transport: T) -> Self {
        Self { options, transport }
    }

    fn client<'a>(&'a self, url: &'a str) -> Client<'a> {
        let EndpointOptions { headers, timeout_ms, .. } = &self.options;
        Client { server: "the store", url, headers, timeout_ms: *timeout_ms, transport: &self.transport }
    }

    /// Sends `query`, and has `read` read the response if it is a whole answer.
    async fn query<R>(&self, query: &str, accept: &str, read: impl Fn(&Response) -> Result<R>) -> Result<R> {
        let client = self.client(&self.options.query_url);
        let (media_type, body) = encode_query(query, self.options.dialect, client.timeout_ms());
        let mut back_off = BackOff::within(client.timeout_ms());
        loop {
            let response = client.send(media_type, &body, accept).await?;
            let answer = client.read(&response, |response| completeness::check(response).and_then(|()| read(response)));
            let answer = self.with_retry_after(answer, &response);
            match answer.as_ref().err().and_then(|error| back_off.pause(error)) {
                Some(pause) => self.transport.sleep(pause).await,
                None => return answer,
            }
        }
    }

    /// Copies a busy store's `Retry-After` into the error, for the caller that tries again.
    fn with_retry_after<R>(&self, answer: Result<R>, response: &Response) -> Result<R> {
        answer.map_err(|error| error.with_retry_after(retry_after(response, self.transport.now())))
    }

    /// Only Virtuoso is paged: other stores label the blank nodes of each response anew.
    async fn page(&self, query: &str) -> Result<Page> {
        let read = |response: &Response| {
            let solutions = results::solutions(response)?;
            match completeness::check_row_cap(response) {
                Ok(()) => Ok(Page { solutions, is_full: false }),
                Err(_) if self.is_virtuoso(response) && response.row_cap() == Some(solutions.rows.len()) => {
                    Ok(Page { solutions, is_full: true })
                }
                Err(error) => Err(error),
            }
        };
        self.query(query, results::ACCEPT_SOLUTIONS, read).await
    }

    fn is_virtuoso(&self, response: &Response) -> bool {
        self.options.dialect == Dialect::Virtuoso || response.is_from("Virtuoso")
    }
}

/// The media type and body of a query. Every server takes a form, and Virtuoso nothing else, but some limit its size.
fn encode_query(query: &str, dialect: Dialect, timeout_ms: u32) -> (&'static str, Cow<'_, str>) {
    let form = form("query", query);
    match dialect {
        // Fuseki goes on with a query that nobody waits for, unless it is told when to stop.
        Dialect::Fuseki => (FORM, format!("{form}&timeout={}", timeout_ms.div_ceil(1000)).into()),
        _ if dialect == Dialect::Virtuoso || form.len() <= MAX_FORM_BYTES => (FORM, form.into()),
        _ => (QUERY, query.into()),
    }
}

fn form(field: &str, sparql: &str) -> String {
    format!("{field}={}", utf8_percent_encode(sparql, NON_ALPHANUMERIC))
}

impl<T: Transport + Clock> Store for Endpoint<T> {
    fn dialect(&self) -> Dialect {
        self.options.dialect
    }

    fn select<'a>(&'a self, query: &'a str) -> BoxFuture<'a, Result<Solutions>> {
        Box::pin(async move {
            paging::read_all(query, self.page(query).await?, async |query: &str| self.page(query).await).await
        })
    }

    fn construct<'a>(&'a self, query: &'a str) -> BoxFuture<'a, Result<Vec<Triple>>> {
        Box::pin(async move {
            let read = |response: &Response| {
                completeness::check_row_cap(response)?;
                Ok((results::triples(response)?, self.is_virtuoso(response)))
            };
            let (triples, is_virtuoso) = self.query(query, results::ACCEPT_TRIPLES, read).await?;
            if is_virtuoso && !triples.is_empty() {
                let probe = completeness::cap_probe(triples.len()).to_string();
                self.query(&probe, results::ACCEPT_SOLUTIONS, completeness::check_row_cap).await?;
            }
            Ok(triples)
        })
    }

    fn update<'a>(&'a self, update: &'a str) -> BoxFuture<'a, Result<()>> {
        Box::pin(async move {
            let client = self.client(self.options.update_url.as_ref().unwrap_or(&self.options.query_url));
            let (media_type, body): (_, Cow<'_, str>) = match self.options.dialect {
                Dialect::Virtuoso => (FORM, form("update", update).into()),
                _ => (UPDATE, update.into()),
            };
            let response = client.send(media_type, &body, ACCEPT_REPORT).await?;
            let outcome =
                client.read_any(&response, |it| completeness::check(it).and_then(|()| update_report::check(it)));
            self.with_retry_after(outcome, &response)
        })
    }
}
