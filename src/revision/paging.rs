//! Pages through things that have a time, newest first: revisions, and the entries of the publication log.

use oxrdf::vocab::xsd;
use oxrdf::{NamedNode, Variable};

use super::time::Time;
use crate::Result;
use crate::sparql::{Comparison, Expression, Order, Pattern, Select, var};

/// The most items that one query lists.
pub const MAX_PAGE: usize = 2000;

/// Which part of a list to give. The default is all of it.
#[derive(Clone, Debug, Default)]
pub struct Page {
    /// The most items to give.
    pub limit: Option<usize>,
    /// Gives only older ones.
    pub before: Option<Before>,
}

/// A place in a list.
#[derive(Clone, Debug)]
pub enum Before {
    /// The IRI of a revision or of a log entry, such as the last of the previous page.
    Item(String),
    /// An instant.
    Time(Time),
}

/// The place before which to list: an instant, and an IRI to break ties.
#[derive(Clone, Debug)]
pub struct Cursor(Time, Option<NamedNode>);

impl Cursor {
    pub fn at(time: Time) -> Self {
        Self(time, None)
    }

    pub fn of(time: Time, item: &NamedNode) -> Self {
        Self(time, Some(item.clone()))
    }
}

/// Up to `limit` items, for which `fetch` is asked a page at a time.
pub async fn collect<T>(
    limit: Option<usize>,
    mut before: Option<Cursor>,
    cursor: fn(&T) -> Cursor,
    fetch: impl AsyncFn(usize, Option<Cursor>) -> Result<Vec<T>>,
) -> Result<Vec<T>> {
    let limit = limit.unwrap_or(usize::MAX);
    let mut items = Vec::new();
    while items.len() < limit {
        let wanted = (limit - items.len()).min(MAX_PAGE);
        let page = fetch(wanted, before).await?;
        let is_last = page.len() < wanted;
        before = page.last().map(cursor);
        items.extend(page);
        if is_last {
            break;
        }
    }
    Ok(items)
}

/// `?time` as a number, whichever datatype it was written with.
pub fn seconds() -> Expression {
    Expression::Cast(xsd::DECIMAL.into(), Box::new(var("time").into()))
}

/// Binds `item` to the newest `limit` of those that `patterns` bind it to, each with its `?time`.
pub fn newest(item: Variable, mut patterns: Vec<Pattern>, limit: usize, before: Option<Cursor>) -> Pattern {
    let name = || Expression::call("STR", &item);
    if let Some(Cursor(time, iri)) = before {
        let time_is = |comparison| Expression::compare(seconds(), comparison, time.literal());
        let name_is = |comparison, iri: &NamedNode| Expression::compare(name(), comparison, text_of(iri));
        patterns.push(Pattern::Filter(match iri {
            None => time_is(Comparison::Less),
            Some(iri) => Expression::And(vec![
                time_is(Comparison::LessOrEqual),
                Expression::Or(vec![time_is(Comparison::Less), name_is(Comparison::Less, &iri)]),
                // A time that is stored as a double may be a little less than it reads.
                name_is(Comparison::NotEqual, &iri),
            ]),
        }));
    }
    let order_by = vec![Order::Descending(seconds()), Order::Descending(name())];
    Pattern::Select(Box::new(Select { order_by, limit: Some(limit as u64), ..Select::new([item], patterns) }))
}

/// `STR(iri)`. Virtuoso compares a literal with the text of an IRI wrongly unless both are ASCII.
pub fn text_of(iri: &NamedNode) -> Expression {
    Expression::call("STR", iri)
}
