//! The contexts that the caller has supplied. None is ever fetched.

use std::sync::{Arc, OnceLock};

use oxjsonld::JsonLdRemoteDocument;
use serde_json::{Map, Value, json};

use super::outline::check_size;
use crate::sort::SharedSort;
use crate::{Error, Result};

/// How many terms may each be defined through the next. The parser recurses along such a chain.
const MAX_CHAIN: usize = 64;

/// Hands contexts to the parser, and remembers why it could not.
#[derive(Clone)]
pub struct Contexts {
    supplied: Arc<[(String, String)]>,
    refusal: Arc<OnceLock<Error>>,
}

impl Contexts {
    pub fn new(supplied: &[(String, String)]) -> Self {
        Self { supplied: supplied.into(), refusal: Arc::default() }
    }

    pub fn load(&self, url: &str) -> Result<JsonLdRemoteDocument> {
        let document = self.document(url).map_err(|error| self.refusal.get_or_init(|| error).clone())?;
        Ok(JsonLdRemoteDocument { document: document.into_bytes(), document_url: url.to_owned() })
    }

    /// Why a context could not be loaded.
    pub fn refusal(&self) -> Option<Error> {
        self.refusal.get().cloned()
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
        check_chains(&document, false)?;
        Ok(document.to_string())
    }
}

/// Fails if a context within `value` defines terms through each other for too long.
pub fn check_chains(value: &Value, is_context: bool) -> Result<()> {
    match value {
        Value::Array(items) => items.iter().try_for_each(|item| check_chains(item, is_context)),
        Value::Object(members) => {
            let mut terms: Vec<&str> = members.keys().filter(|_| is_context).map(String::as_str).collect();
            // After n rounds, only the terms that end a chain of more than n are left.
            for _ in 0..MAX_CHAIN {
                terms = terms.into_iter().flat_map(|term| needed_by(term, members)).collect();
                terms.shared_sort();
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
