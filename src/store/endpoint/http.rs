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

    /// Whether this is a web page, by its own word or by its look.
    pub(super) fn is_html(&self) -> bool {
        let body = self.body.trim_ascii_start();
        let starts_with = |tag: &[u8]| body.get(..tag.len()).is_some_and(|start| start.eq_ignore_ascii_case(tag));
        let is_declared = matches!(self.media_type().as_str(), "text/html" | "application/xhtml+xml");
        !body.is_empty()
            && (is_declared || starts_with(b"<!doctype html") || starts_with(b"<html>") || starts_with(b"<html "))
    }
}
