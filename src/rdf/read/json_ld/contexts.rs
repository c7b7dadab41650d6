//! A document's contexts, each checked before the parser sees it. Remote ones come from the caller: none is fetched.

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use oxjsonld::JsonLdRemoteDocument;
use serde_json::{Map, Value, json};

use super::events::contexts_in;
use super::graph_containers::GraphContainers;
use super::imports::Imports;
use super::structure::check_size;
use crate::{Error, Result};

/// How many terms may each be defined through the next. The parser recurses along such a chain.
const MAX_CHAIN: usize = 64;

/// Hands contexts to the parser, and remembers why it could not.
#[derive(Clone)]
pub struct Contexts {
    text: Arc<str>,
    supplied: Arc<[(String, String)]>,
    containers: Arc<Mutex<GraphContainers>>,
    imports: Arc<Mutex<Imports>>,
    refusal: Arc<OnceLock<Error>>,
}

impl Contexts {
    /// Fails if the contexts inside the document `text` would make the parser panic, overflow the stack or loop.
    pub fn new(text: &str, supplied: &[(String, String)]) -> Result<Self> {
        let contexts = Self {
            text: text.into(),
            supplied: supplied.into(),
            containers: Arc::default(),
            imports: Arc::default(),
            refusal: Arc::default(),
        };
        contexts.admit(text).map(|()| contexts)
    }

    /// Checks the contexts in `json`, and the document under them.
    fn admit(&self, json: &str) -> Result<()> {
        let mut containers = self.containers.lock().unwrap_or_else(PoisonError::into_inner);
        for context in contexts_in(json) {
            check_chains(&context, true)?;
            containers.learn(&context);
        }
        containers.check(&self.text)
    }

    /// The context at `url`, or else an empty one, after which [`check`](Self::check) fails. The parser would panic
    /// if a context that another one names failed to load.
    pub fn load(&self, url: &str) -> JsonLdRemoteDocument {
        let document = self.document(url).unwrap_or_else(|error| {
            self.refusal.get_or_init(|| error);
            json!({ "@context": {} }).to_string()
        });
        JsonLdRemoteDocument { document: document.into_bytes(), document_url: url.to_owned() }
    }

    /// Fails if a context could not be loaded.
    pub fn check(&self) -> Result<()> {
        self.refusal.get().cloned().map_or(Ok(()), Err)
    }

    fn document(&self, url: &str) -> Result<String> {
        let is_wanted = |name: &str| name.trim_end_matches('/') == url.trim_end_matches('/');
        let Some((_, text)) = self.supplied.iter().find(|(name, _)| is_wanted(name)) else {
            return Err(Error::unsupported(format!(
                "the context <{url}> is remote, and contexts are never fetched; supply it in the option `contexts`"
            )));
        };
        check_size(text)?;
        let value: Value = serde_json::from_str(text.trim_start_matches('\u{FEFF}'))
            .map_err(|why| Error::invalid(format!("the context supplied for <{url}> is not JSON: {why}")))?;
        let document = if value.get("@context").is_some() { value } else { json!({ "@context": value }) };
        self.imports.lock().unwrap_or_else(PoisonError::into_inner).add(url, &document["@context"])?;
        let document = document.to_string();
        self.admit(&document).map(|()| document)
    }
}

/// Fails if a context within `value` defines terms through each other for too long.
fn check_chains(value: &Value, is_context: bool) -> Result<()> {
    match value {
        Value::Array(items) => items.iter().try_for_each(|item| check_chains(item, is_context)),
        Value::Object(members) => {
            let mut terms: Vec<&str> = members.keys().filter(|_| is_context).map(String::as_str).collect();
            // After n rounds, only the terms that end a chain of more than n are left.
            for _ in 0..MAX_CHAIN {
                terms = terms.into_iter().flat_map(|term| needed_by(term, members)).collect();
                terms.sort();
                terms.dedup();
            }
            if let Some(term) = terms.first() {
                return Err(Error::limit(format!(
                    "the definition of \"{term}\" is part of a circle, or of a chain of more than {MAX_CHAIN} terms"
                )));
            }
            members.iter().try_for_each(|(key, member)| check_chains(member, key == "@context"))
        }
        _ => Ok(()),
    }
}

/// The other terms of `context` that must be defined before `term` can be.
fn needed_by<'a>(term: &'a str, context: &'a Map<String, Value>) -> impl Iterator<Item = &'a str> {
    let definition = &context[term];
    [definition, &definition["@id"], &definition["@type"], &definition["@reverse"], &definition["@index"]]
        .into_iter()
        .filter_map(Value::as_str)
        .chain([term])
        .flat_map(|name| {
            [name, name.split_once(':').filter(|(_, rest)| !rest.starts_with("//")).map_or("", |(a, _)| a)]
        })
        .filter(move |&name| name != term && context.contains_key(name))
}
