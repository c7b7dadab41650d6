//! Tells which of many IRIs a store knows, so that a bulk write need not read the state of records that are new.

use foldhash::HashSet;
use oxrdf::NamedNode;

use crate::Result;
use crate::revision::model::as_iri;
use crate::revision::storage::Connection;
use crate::sparql::{Pattern, Select, var};

/// The most IRIs that one query asks about, and the most rows of a sample.
const MAX_IRIS: usize = 1000;

/// The variable that the pattern of [`among`] binds.
pub const KNOWN: &str = "known";

/// A set that has those of `iris` which `pattern` binds [`KNOWN`] to, and no others of them.
///
/// It first asks for a sample of the pattern's solutions. In a new or small dataset that is all of them, and no IRI has
/// to be sent.
pub async fn among(connection: &Connection<'_>, iris: &[&NamedNode], pattern: Pattern) -> Result<HashSet<NamedNode>> {
    let ask = async |query: Select| {
        let solutions = connection.select([var(KNOWN)], vec![vec![Pattern::Select(Box::new(query))]]).await?;
        Result::Ok(solutions.iter().filter_map(|row| row.get(KNOWN)).map(|it| as_iri(it).cloned()).collect::<Vec<_>>())
    };
    let mut known = Vec::new();
    let size = iris.len().min(MAX_IRIS);
    if size > 0 {
        known = ask(Select { limit: Some(size as u64), ..Select::new([var(KNOWN)], vec![pattern.clone()]) }).await?;
    }
    if known.len() == size {
        for batch in iris.chunks(MAX_IRIS) {
            let patterns = vec![Pattern::values(var(KNOWN), batch.iter().copied()), pattern.clone()];
            known.extend(ask(Select { distinct: true, ..Select::new([var(KNOWN)], patterns) }).await?);
        }
    }
    Ok(known.into_iter().flatten().collect())
}
