//! Lists the records of a dataset, in the order of their IRIs.

use oxrdf::NamedNode;
use oxrdf::vocab::rdf;

use super::dataset::{Dataset, store_failure};
use super::facts::as_iri;
use super::history::revisions_of;
use super::layout::parse_iri;
use super::paging::{MAX_PAGE, text_of};
use super::query::quad;
use crate::Result;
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

impl Dataset<'_> {
    /// The dataset's records, in the order of their IRIs.
    pub async fn list(&self, listing: Listing) -> Result<Vec<ListedRecord>> {
        let limit = listing.limit.unwrap_or(usize::MAX);
        let first = listing.after.map(|iri| parse_iri(&iri, "after")).transpose()?;
        let mut records: Vec<ListedRecord> = Vec::new();
        while records.len() < limit {
            let wanted = (limit - records.len()).min(MAX_PAGE);
            let after = records.last().map(|record| &record.iri).or(first.as_ref());
            let page = self.page_of_records(wanted, after, listing.include_deleted).await;
            let page = page.map_err(store_failure("WS-CRUD-READ-302"))?;
            let is_last = page.len() < wanted;
            records.extend(page);
            if is_last {
                break;
            }
        }
        Ok(records)
    }

    /// Asks for a page of each kind, and keeps the first `limit` of both.
    async fn page_of_records(
        &self,
        limit: usize,
        after: Option<&NamedNode>,
        deleted: bool,
    ) -> Result<Vec<ListedRecord>> {
        let graph = &self.layout.dataset;
        let has_triples = |column| quad(graph, var(column), var("p"), var("o"));
        let is_statement = quad(graph, var("live"), rdf::TYPE, rdf::STATEMENT);
        let is_iri = Pattern::Filter(Expression::call("isIRI", var("live")));
        let mut kinds = vec![("live", vec![has_triples("live"), is_iri, Pattern::not_exists(vec![is_statement])])];
        if deleted {
            let is_gone = Pattern::not_exists(vec![has_triples("deleted")]);
            kinds.push(("deleted", vec![revisions_of(&self.layout, var("deleted")), is_gone]));
        }
        let branches = kinds.into_iter().map(|(column, patterns)| vec![first(column, patterns, limit, after)]);
        let solutions = self.select(["live", "deleted"].map(var), branches.collect()).await?;
        let listed = solutions.iter().filter_map(|row| {
            let iri = as_iri(row.get("live").or(row.get("deleted"))?)?.clone();
            Some(ListedRecord { iri, is_deleted: row.get("live").is_none() })
        });
        let mut records: Vec<_> = listed.collect();
        records.sort();
        records.truncate(limit);
        Ok(records)
    }
}

/// Binds `column` to the first `limit` of the IRIs that `patterns` bind it to.
fn first(column: &str, mut patterns: Vec<Pattern>, limit: usize, after: Option<&NamedNode>) -> Pattern {
    let name = || Expression::call("STR", var(column));
    let follows = |iri: &NamedNode| Expression::compare(name(), Comparison::Greater, text_of(iri));
    patterns.extend(after.map(follows).map(Pattern::Filter));
    Pattern::Select(Box::new(Select {
        distinct: true,
        order_by: vec![Order::Ascending(name())],
        limit: Some(limit as u64),
        ..Select::new([var(column)], patterns)
    }))
}
