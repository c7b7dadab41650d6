//! A Solr core as the search index. Each record is one document, in the dynamic fields of Solr's default schema.

use std::collections::BTreeMap;

use oxrdf::{NamedNode, NamedOrBlankNode, Term};
use serde_json::{Value, json};

use super::SearchIndex;
use crate::revision::model::LiveRecord;
use crate::store::{BoxFuture, Client, Response, Transport};
use crate::{Error, Result};

const JSON: &str = "application/json";
/// The field with every literal of a record, those of its blank nodes and statements too.
const ALL_TEXT: &str = "text_txt";
/// Lucene refuses a whole document if one term is longer than this, as a `data:` IRI may be.
const MAX_TERM_BYTES: usize = 32_766;

/// Where a [`SolrIndex`] is, and how to speak to it. It holds credentials, so it has no `Debug`.
#[derive(Clone, Default, serde::Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct SolrOptions {
    /// The address of the core or collection.
    pub url: String,
    /// Headers for every request, such as `Authorization`. No error quotes their values.
    pub headers: Vec<(String, String)>,
    /// How long one request may take: a minute, if not given.
    pub timeout_ms: Option<u32>,
}

/// A core or collection of Apache Solr. Each change is committed, so searches see it as soon as it is made.
pub struct SolrIndex<T> {
    options: SolrOptions,
    transport: T,
}

impl<T: Transport> SolrIndex<T> {
    /// An index whose requests `transport` sends.
    pub fn new(options: SolrOptions, transport: T) -> Self {
        Self { options, transport }
    }

    async fn update(&self, commands: Value) -> Result<()> {
        let SolrOptions { url, headers, timeout_ms } = &self.options;
        let url = &update_url(url);
        let client = Client { server: "Solr", url, headers, timeout_ms: *timeout_ms, transport: &self.transport };
        client.read(&client.send(JSON, &commands.to_string(), JSON).await?, check_report)
    }
}

impl<T: Transport> SearchIndex for SolrIndex<T> {
    fn put<'a>(&'a self, records: &'a [LiveRecord]) -> BoxFuture<'a, Result<()>> {
        Box::pin(self.update(records.iter().map(document).collect()))
    }

    fn remove<'a>(&'a self, records: &'a [NamedNode]) -> BoxFuture<'a, Result<()>> {
        Box::pin(self.update(json!({ "delete": records.iter().map(NamedNode::as_str).collect::<Value>() })))
    }
}

/// The address of the update handler of the core at `url`. The parameters of `url` come first, so Solr prefers them.
fn update_url(url: &str) -> String {
    let url = url.split('#').next().unwrap_or_default();
    let (core, parameters) = url.split_once('?').unwrap_or((url, ""));
    let separator = if parameters.is_empty() { "" } else { "&" };
    format!("{}/update?{parameters}{separator}commit=true", core.trim_end_matches('/'))
}

/// Solr may report a failure inside a 200: in its status, or in a list if it is set to tolerate errors.
fn check_report(response: &Response) -> Result<()> {
    let report: Value = serde_json::from_slice(&response.body)
        .map_err(|why| Error::endpoint(format!("Solr's answer cannot be read: {why}")))?;
    let status = report.pointer("/responseHeader/status").filter(|status| **status != 0);
    match report.get("error").or(report.pointer("/responseHeader/errors/0")).or(status) {
        Some(failure) => Err(Error::endpoint(format!("Solr reports a failure: {failure}"))),
        None => Ok(()),
    }
}

fn document(record: &LiveRecord) -> Value {
    let subject = NamedOrBlankNode::from(record.iri.clone());
    let mut fields: BTreeMap<String, Vec<&str>> = BTreeMap::new();
    for triple in &record.triples {
        let own_field = |suffix| (triple.subject == subject).then(|| field_name(&triple.predicate, suffix));
        let (value, names) = match &triple.object {
            Term::Literal(text) => {
                (text.value(), [Some(ALL_TEXT.into()), own_field("txt").filter(|it| it != ALL_TEXT)])
            }
            Term::NamedNode(iri) if iri.as_str().len() <= MAX_TERM_BYTES => (iri.as_str(), [None, own_field("ss")]),
            _ => continue,
        };
        names.into_iter().flatten().for_each(|name| fields.entry(name).or_default().push(value));
    }
    let identity = [("id", record.iri.as_str()), ("version_s", &record.version)];
    let identity = identity.into_iter().map(|(name, value)| (name.to_owned(), Value::from(value)));
    identity.chain(fields.into_iter().map(|(name, values)| (name, values.into()))).collect()
}

/// The local name of `property`, in the characters that Solr allows, with the `suffix` of a dynamic field.
fn field_name(property: &NamedNode, suffix: &str) -> String {
    let local = property.as_str().rsplit(['#', '/', ':']).find(|part| !part.is_empty()).unwrap_or_default();
    let start = if local.starts_with(|c: char| c.is_ascii_digit()) { "_" } else { "" };
    format!("{start}{}_{suffix}", local.replace(|c: char| !c.is_ascii_alphanumeric(), "_"))
}
