//! The little of HTTP that the SPARQL protocol needs.

use crate::Result;
use crate::store::BoxFuture;

/// Something that sends HTTP requests.
pub trait Transport {
    /// Sends a `POST` request and reads the whole response, whatever its status. It follows no redirect.
    ///
    /// It fails with `timeout` if that takes longer than the request allows, and with `endpoint` if the server cannot
    /// be reached or the connection breaks before the body ends.
    fn post<'a>(&'a self, request: &'a Request<'a>) -> BoxFuture<'a, Result<Response>>;
}

/// A `POST` request. It holds credentials, so it has no `Debug`.
#[derive(serde::Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Request<'a> {
    /// What messages call the server, such as "the store".
    pub server: &'a str,
    /// Where it goes.
    pub url: &'a str,
    /// The names and values of its headers.
    pub headers: Vec<(&'a str, &'a str)>,
    /// Its body, to be sent as UTF-8.
    pub body: &'a str,
    /// How long the whole exchange may take.
    pub timeout_ms: u32,
}

/// A response, read to its end.
#[derive(Clone, Debug, Default)]
pub struct Response {
    /// The status code.
    pub status: u16,
    /// The names and values of its headers.
    pub headers: Vec<(String, String)>,
    /// Its body.
    pub body: Vec<u8>,
}

impl Response {
    pub(super) fn header(&self, name: &str) -> Option<&str> {
        self.headers.iter().find(|(key, _)| key.eq_ignore_ascii_case(name)).map(|(_, value)| value.as_str())
    }

    /// The `Content-Type` in lower case, without its parameters. It is empty if there is none.
    pub(super) fn media_type(&self) -> String {
        let content_type = self.header("content-type").unwrap_or_default();
        content_type.split(';').next().unwrap_or_default().trim().to_ascii_lowercase()
    }

    /// The cap on rows that the answer has reached.
    pub(super) fn row_cap(&self) -> Option<usize> {
        self.header("x-sparql-maxrows")?.trim().parse().ok()
    }

    pub(super) fn is_from(&self, product: &str) -> bool {
        self.header("server").is_some_and(|server| server.starts_with(product))
    }

    /// Whether the body has less than its `Content-Length`, which for a compressed body says nothing.
    pub(super) fn is_shorter_than_announced(&self) -> bool {
        let length = self.header("content-length").and_then(|length| length.parse().ok());
        let is_plain = self.header("content-encoding").is_none();
        is_plain && self.status != 204 && length.is_some_and(|length: usize| self.body.len() < length)
    }

    /// Whether this is a web page, by its own word or by its look.
    pub(super) fn is_html(&self) -> bool {
        let body = self.body.trim_ascii_start();
        let starts_with = |tag: &[u8]| body.get(..tag.len()).is_some_and(|start| start.eq_ignore_ascii_case(tag));
        let is_declared = matches!(self.media_type().as_str(), "text/html" | "application/xhtml+xml");
        let openings = [&b"<!doctype html"[..], b"<html>", b"<html ", b"<head>", b"<body>"];
        !body.is_empty() && (is_declared || openings.into_iter().any(starts_with))
    }
}
