//! Lists the records of a dataset, in the order of their IRIs.

use oxrdf::NamedNode;
use oxrdf::vocab::rdf;

use super::history;
use super::paging::MAX_PAGE;
use crate::Result;
use crate::revision::model::{as_iri, rcn};
use crate::revision::storage::quirks::virtuoso;
use crate::revision::storage::triple_terms;
use crate::revision::storage::{Connection, quad};
use crate::sparql::{Comparison, Expression, Order, Pattern, Select, var};

/// Which records to list. The default is all that are live.
#[derive(Clone, Debug, Default)]
pub struct Listing {
    /// The most records to give.
    pub limit: Option<usize>,
    /// Gives only those whose IRI comes after this one, such as the last of the previous page.
    pub after: Option<String>,
    /// Also gives the records that are not live, but have revisions.
    pub include_deleted: bool,
}

/// A record in a list.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct ListedRecord {
    /// The record.
    pub iri: NamedNode,
    /// Whether only its revisions remain.
    pub is_deleted: bool,
}

/// The dataset's records, in the order of their IRIs.
pub async fn list(connection: &Connection<'_>, listing: Listing) -> Result<Vec<ListedRecord>> {
    let limit = listing.limit.unwrap_or(usize::MAX);
    let first = listing.after.map(|iri| connection.layout.tolerance.iri(&iri, "after")).transpose()?;
    let mut records: Vec<ListedRecord> = Vec::new();
    while records.len() < limit {
        let wanted = (limit - records.len()).min(MAX_PAGE);
        let after = records.last().map(|record| &record.iri).or(first.as_ref());
        let page = page_of_records(connection, wanted, after, listing.include_deleted).await?;
        let is_last = page.len() < wanted;
        records.extend(page);
        if is_last {
            break;
        }
    }
    Ok(records)
}

/// The records that the ledger takes to be live, although an outside edit may have removed them.
pub async fn saved(connection: &Connection<'_>) -> Result<Vec<NamedNode>> {
    let ledger = &connection.layout.ledger;
    let saved = vec![
        quad(ledger, var("head"), rcn::CONTENT, var("snapshot")),
        quad(ledger, var("snapshot"), rcn::RECORD, var("record")),
    ];
    let saved = connection.select([var("record")], vec![saved]).await?;
    Ok(saved.iter().filter_map(|row| as_iri(row.get("record")?).cloned()).collect())
}

/// Asks for a page of live records and one of deleted records, and keeps the first `limit` of the two together.
async fn page_of_records(
    connection: &Connection<'_>,
    limit: usize,
    after: Option<&NamedNode>,
    deleted: bool,
) -> Result<Vec<ListedRecord>> {
    let graph = &connection.layout.dataset;
    let has_triples = |column| quad(graph, var(column), var("p"), var("o"));
    let is_statement = quad(graph, var("live"), rdf::TYPE, rdf::STATEMENT);
    let is_iri = Pattern::Filter(Expression::call("isIRI", var("live")));
    let is_reifier = triple_terms::reifiers(graph, &var("live"), &var("reified"));
    let is_record = [is_iri, Pattern::not_exists(vec![is_statement]), Pattern::not_exists(is_reifier)];
    let mut kinds = vec![("live", [has_triples("live")].into_iter().chain(is_record).collect())];
    if deleted {
        let is_gone = Pattern::not_exists(vec![has_triples("deleted")]);
        kinds.push((
            "deleted",
            vec![
                history::revisions_of(&connection.layout, var("deleted")),
                is_gone,
                history::shows_existence(&connection.layout),
            ],
        ));
    }
    let branches = kinds.into_iter().map(|(column, patterns)| vec![first(column, patterns, limit, after)]);
    let solutions = connection.select(["live", "deleted"].map(var), branches.collect()).await?;
    let listed = solutions.iter().filter_map(|row| {
        let iri = as_iri(row.get("live").or(row.get("deleted"))?)?.clone();
        Some(ListedRecord { iri, is_deleted: row.get("live").is_none() })
    });
    let mut records: Vec<_> = listed.collect();
    records.sort();
    records.truncate(limit);
    Ok(records)
}

/// Binds `column` to the first `limit` of the IRIs that `patterns` bind it to.
fn first(column: &str, mut patterns: Vec<Pattern>, limit: usize, after: Option<&NamedNode>) -> Pattern {
    let name = || Expression::call("STR", var(column));
    let follows = |iri: &NamedNode| Expression::compare(name(), Comparison::Greater, virtuoso::text_of(iri));
    patterns.extend(after.map(follows).map(Pattern::Filter));
    Pattern::Select(Box::new(Select {
        distinct: true,
        order_by: vec![Order::Ascending(name())],
        limit: Some(limit as u64),
        ..Select::new([var(column)], patterns)
    }))
}
