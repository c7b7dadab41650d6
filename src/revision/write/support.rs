//! Refuses RDF 1.2 for a store that cannot hold it, before anything is written.

use oxrdf::{Term, Triple};

use super::retry::with_retries;
use crate::revision::model::triple_term::{has_direction, inner, inner_mut, innermost};
use crate::revision::model::{Record, rcn};
use crate::revision::storage::Connection;
use crate::sparql::{Pattern, Select, var};
use crate::{Error, ErrorCode, Result};

/// Fails unless the store gives back a triple term and a base direction unchanged, if `records` have such.
pub async fn check(connection: &Connection<'_>, records: &[Record]) -> Result<()> {
    if connection.store.is_local() {
        return Ok(());
    }
    let triples = || records.iter().flat_map(Record::triples);
    let directed = triples().map(|it| innermost(&it.object)).find(|it| has_direction(it.as_ref()));
    let triple_term = triples().find(|it| inner(&it.object).is_some()).map(plain_triple_term);
    for (feature, example) in [("triple terms", triple_term.as_ref()), ("text directions", directed)] {
        if let Some(example) = example
            && let Some(symptom) = failure(connection, example).await?
        {
            return Err(Error::unsupported(format!(
                "the store cannot hold the {feature} of RDF 1.2, so nothing was written: {symptom}"
            )));
        }
    }
    Ok(())
}

/// The triple term in `triple`, with nothing in it that `VALUES` refuses or a store rewrites.
fn plain_triple_term(triple: &Triple) -> Term {
    let mut object = triple.object.clone();
    if let Some(term) = inner_mut(&mut object) {
        *term = Triple::new(rcn::PLACEHOLDER, rcn::PLACEHOLDER, rcn::PLACEHOLDER);
    }
    object
}

/// What goes wrong when the store is asked to repeat `term`.
async fn failure(connection: &Connection<'_>, term: &Term) -> Result<Option<String>> {
    let query = Select::new([var("term")], vec![Pattern::values(var("term"), [term])]).to_string();
    match with_retries(connection.clock, async || connection.store.select(&query).await).await {
        Ok(answer) if answer.iter().any(|row| row.get("term") == Some(term)) => Ok(None),
        Ok(_) => Ok(Some("it gives them back changed".into())),
        // Any other failure says nothing about RDF 1.2.
        Err(error) if error.code() == ErrorCode::Endpoint && matches!(error.status(), Some(200 | 400 | 422 | 501)) => {
            Ok(Some(error.message().into()))
        }
        Err(error) => Err(error),
    }
}
