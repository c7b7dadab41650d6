//! Pages through things that have a time, newest first: revisions, and the entries of the publication log.

use std::collections::HashSet;

use oxrdf::NamedNode;
use oxrdf::vocab::xsd;

use crate::Result;
use crate::revision::model::{Layout, Stamp, Time, as_iri, rcn};
use crate::revision::storage::quirks::virtuoso;
use crate::revision::storage::{BATCH, Connection, quad};
use crate::sparql::{Comparison, Expression, Order, Pattern, Select, var};
use crate::store::{Row, Solutions};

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

/// A revision or a log entry, as far as paging needs to know it.
pub trait Item: Sized {
    /// The variables that [`read`](Self::read) needs. The first is the item's IRI, and the second is `time`.
    const COLUMNS: &[&str];

    /// Binds the other columns, given the first.
    fn details(layout: &Layout) -> Vec<Pattern>;

    fn read(row: Row<'_>) -> Option<Self>;

    /// Where the item stands in a list.
    fn place(&self) -> (Time, &NamedNode);

    /// If several rows describe one item, a row that is not outdated is preferred.
    fn is_outdated(&self) -> bool {
        false
    }

    fn cursor(&self) -> Cursor {
        let (time, iri) = self.place();
        Cursor(time, Some(iri.clone()))
    }
}

/// The place before which to list: an instant, and an IRI to break ties.
#[derive(Clone, Debug)]
pub struct Cursor(Time, Option<NamedNode>);

impl Cursor {
    pub fn at(time: Time) -> Self {
        Self(time, None)
    }
}

/// Up to `limit` of the items that `patterns` match, each with its `?time`. Newest first.
pub async fn list<T: Item>(
    connection: &Connection<'_>,
    patterns: Vec<Pattern>,
    limit: Option<usize>,
    mut before: Option<Cursor>,
) -> Result<Vec<T>> {
    let limit = limit.unwrap_or(usize::MAX);
    let mut items = Vec::new();
    while items.len() < limit {
        let wanted = (limit - items.len()).min(MAX_PAGE);
        let page: Vec<T> = page_of(connection, newest(T::COLUMNS[0], patterns.clone(), wanted, before)).await?;
        let is_last = page.len() < wanted;
        before = page.last().map(T::cursor);
        items.extend(page);
        if is_last {
            break;
        }
    }
    Ok(items)
}

/// The item `iri`, if the dataset has it and `conditions` hold for it.
pub async fn find<T: Item>(
    connection: &Connection<'_>,
    iri: &NamedNode,
    conditions: Vec<Pattern>,
) -> Result<Option<T>> {
    let which = [vec![Pattern::values(var(T::COLUMNS[0]), [iri])], conditions].concat();
    let solutions = describe::<T>(connection, which, None).await?;
    Ok(newest_first(solutions.iter().filter_map(T::read).collect()).pop())
}

/// The items that the subquery `which` selects.
///
/// Once it is joined to anything, such a subquery can lose rows on Virtuoso, or give others. So it is also asked alone,
/// in the same request, and any item that the join lost is fetched by its IRI.
async fn page_of<T: Item>(connection: &Connection<'_>, which: Pattern) -> Result<Vec<T>> {
    let solutions = describe::<T>(connection, vec![which.clone()], Some(which)).await?;
    let alone = solutions.iter().filter(|row| row.get("time").is_none());
    let mut missing: HashSet<_> = alone.filter_map(|row| as_iri(row.get(T::COLUMNS[0])?)).collect();
    let mut items: Vec<_> = solutions.iter().filter_map(T::read).filter(|it| missing.contains(it.place().1)).collect();
    for item in &items {
        missing.remove(item.place().1);
    }
    for batch in Vec::from_iter(missing).chunks(BATCH) {
        let named = vec![Pattern::values(var(T::COLUMNS[0]), batch.iter().copied())];
        items.extend(describe::<T>(connection, named, None).await?.iter().filter_map(T::read));
    }
    Ok(newest_first(items))
}

/// The rows about each item that `which` binds, and the rows of `beside` as they are.
async fn describe<T: Item>(
    connection: &Connection<'_>,
    mut which: Vec<Pattern>,
    beside: Option<Pattern>,
) -> Result<Solutions> {
    which.extend(T::details(&connection.layout));
    let mut branches = vec![which];
    branches.extend(beside.map(|pattern| vec![pattern]));
    connection.select(T::COLUMNS.iter().map(|&name| var(name)), branches).await
}

fn newest_first<T: Item>(mut items: Vec<T>) -> Vec<T> {
    items.sort_by(|a, b| (b.place(), a.is_outdated()).cmp(&(a.place(), b.is_outdated())));
    items.dedup_by(|a, b| a.place().1 == b.place().1);
    items
}

/// Keeps the solutions in which `?item`, whose instant is `?time`, is dated before `time`.
pub fn dated_before(layout: &Layout, item: &str, time: Time) -> Vec<Pattern> {
    let own = || Expression::Cast(xsd::DECIMAL.into(), Box::new(var("dated").into()));
    let is_before = |seconds| Expression::compare(seconds, Comparison::Less, time.literal());
    let is_own_before = Expression::And(vec![Expression::call("BOUND", var("dated")), is_before(own())]);
    vec![
        Pattern::Optional(vec![quad(&layout.ledger, var(item), rcn::CLOCK_TIME, var("dated"))]),
        Pattern::Filter(Expression::Or(vec![is_before(seconds()), is_own_before])),
    ]
}

/// `?time` as a number, whichever datatype it was written with.
pub fn seconds() -> Expression {
    Expression::Cast(xsd::DECIMAL.into(), Box::new(var("time").into()))
}

/// Binds `item` to the newest `limit` of those that `patterns` bind it to, each with its `?time`.
fn newest(item: &str, mut patterns: Vec<Pattern>, limit: usize, before: Option<Cursor>) -> Pattern {
    let item = var(item);
    let name = || Expression::call("STR", &item);
    if let Some(Cursor(time, iri)) = before {
        let time_is = |comparison| Expression::compare(seconds(), comparison, time.literal());
        let name_is = |comparison, iri: &NamedNode| Expression::compare(name(), comparison, virtuoso::text_of(iri));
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

/// Reads the columns `time` and `clockTime`.
pub fn read_stamp(row: Row<'_>) -> Option<Stamp> {
    let instant = Time::parse(row.text("time")?)?;
    Some(Stamp { instant, time: row.text("clockTime").and_then(Time::parse).unwrap_or(instant) })
}
