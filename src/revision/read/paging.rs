//! Pages through things that have a time, newest first: revisions, and the entries of the publication log.
//!
//! A page of one record's long history is looked up by the numbers of its items. Any other page takes a sort.

use std::collections::HashSet;

use oxrdf::vocab::xsd;
use oxrdf::{Literal, NamedNode, NamedNodeRef};

use crate::Result;
use crate::revision::model::{FIRST_NUMBER, Layout, Stamp, Status, Time, as_iri, child_iri, rcn, wsf};
use crate::revision::storage::quirks::virtuoso;
use crate::revision::storage::{BATCH, Connection, quad};
use crate::sparql::{Comparison, Expression, Order, Pattern, Select, var};
use crate::store::{Row, Solutions};

/// The most items that one query lists.
pub const MAX_PAGE: usize = 2000;

/// The most items of a page that is looked up by their numbers.
const MAX_NUMBERED: usize = 500;
/// How many more numbers are looked up, in case some items have been deleted.
const SPARE_NUMBERS: usize = 4;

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

    /// The property that gives an item its number.
    const NUMBER: NamedNodeRef<'static>;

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
        let which = newest(T::COLUMNS[0], patterns.clone(), wanted, before);
        let page: Vec<T> = page_of(connection, &select::<T>(connection, sorted::<T>(connection, which)).await?).await?;
        let is_last = page.len() < wanted;
        before = page.last().map(T::cursor);
        items.extend(page);
        if is_last {
            break;
        }
    }
    Ok(items)
}

/// [`list`], where `patterns` match all the items of `record`.
///
/// One request asks for the page in both ways, of which the store follows one: by numbers if enough of them come before
/// the page's start, and otherwise by a sort. A second request sorts if too few of those numbers still have an item.
pub async fn list_of<T: Item>(
    connection: &Connection<'_>,
    record: &NamedNode,
    patterns: Vec<Pattern>,
    limit: Option<usize>,
    before: Option<Cursor>,
) -> Result<Vec<T>> {
    let (Some(wanted @ 1..=MAX_NUMBERED), None | Some(Cursor(_, Some(_)))) = (limit, &before) else {
        return list(connection, patterns, limit, before).await;
    };
    let (layout, item) = (&connection.layout, T::COLUMNS[0]);
    let head = layout.head(record);
    let start = before.as_ref().and_then(|cursor| cursor.1.as_ref());
    let is_numbered = is_numbered::<T>(layout, &head, start.unwrap_or(&head), wanted);

    let is_not_numbered = Pattern::Group(vec![
        Pattern::values(var("sorts"), [Literal::from(1)]),
        Pattern::not_exists(is_numbered.clone()),
    ]);
    let which = newest(item, [&[is_not_numbered], &patterns[..]].concat(), wanted, before.clone());
    let mut branches = sorted::<T>(connection, which);
    let steps = (1..=wanted + SPARE_NUMBERS + wanted / 8).map(|it| Literal::from(it as u64));
    let earlier = Expression::Subtract(Box::new(start_number()), Box::new(var("back").into()));
    let number = vec![Expression::string(child_iri(&head, "").as_str()), Expression::call("STR", earlier)];
    let number = Expression::call("IRI", Expression::Call("CONCAT", number));
    let by_number = vec![
        Pattern::Group(is_numbered.clone()),
        Pattern::values(var("back"), steps),
        // Oxigraph looks a variable up in an index only if it can tell that the variable is bound.
        Pattern::Bind(Expression::coalesce(number, &head), var("number")),
        quad(&layout.ledger, var(item), T::NUMBER, var("number")),
    ];
    branches.extend([[by_number, T::details(layout)].concat(), is_numbered]);

    let solutions = connection.select(T::COLUMNS.iter().chain(&["start"]).map(|&it| var(it)), branches).await?;
    if solutions.iter().all(|row| row.get("start").is_none()) {
        return page_of(connection, &solutions).await;
    }
    let is_older = |it: &T| before.as_ref().is_none_or(|cursor| it.place().0 < cursor.0);
    let mut items = newest_first(solutions.iter().filter_map(T::read).filter(is_older).collect());
    items.truncate(wanted);
    if items.len() == wanted { Ok(items) } else { list(connection, patterns, limit, before).await }
}

/// Binds `?start` to the number of `start`, which is the `head` or an item, if `wanted` stored numbers come before it.
///
/// If OSF has updated the record since Recension did, there is a revision without a number. OSF has then archived the
/// one that the head says is published.
fn is_numbered<T: Item>(layout: &Layout, head: &NamedNode, start: &NamedNode, wanted: usize) -> Vec<Pattern> {
    let lowest = Literal::from(FIRST_NUMBER + wanted as u64);
    vec![
        quad(&layout.ledger, start, T::NUMBER, var("start")),
        Pattern::Filter(Expression::compare(start_number(), Comparison::GreaterOrEqual, lowest)),
        Pattern::not_exists(vec![
            quad(&layout.ledger, head, rcn::PUBLISHED_REVISION, var("published")),
            // For a join inside `EXISTS`, Oxigraph would read the status of every revision.
            Pattern::exists(vec![
                quad(&layout.revisions, var("published"), wsf::REVISION_STATUS, var("itsStatus")),
                Pattern::Filter(Expression::compare(var("itsStatus"), Comparison::NotEqual, Status::Published.iri())),
            ]),
        ]),
    ]
}

/// The number that the IRI `?start` ends with.
fn start_number() -> Expression {
    let digits = Expression::Call("STRAFTER", vec![Expression::call("STR", var("start")), Expression::string("/")]);
    Expression::Cast(xsd::INTEGER.into(), Box::new(digits))
}

/// The item `iri`, if the dataset has it and `conditions` hold for it.
pub async fn find<T: Item>(
    connection: &Connection<'_>,
    iri: &NamedNode,
    conditions: Vec<Pattern>,
) -> Result<Option<T>> {
    let which = [vec![Pattern::values(var(T::COLUMNS[0]), [iri])], conditions].concat();
    let solutions = describe::<T>(connection, which).await?;
    Ok(newest_first(solutions.iter().filter_map(T::read).collect()).pop())
}

/// The branches that describe the items which the subquery `which` selects.
///
/// Once it is joined to anything, such a subquery can lose rows on Virtuoso, or give others. So it is also asked alone,
/// in the same request.
fn sorted<T: Item>(connection: &Connection<'_>, which: Pattern) -> Vec<Vec<Pattern>> {
    vec![[vec![which.clone()], T::details(&connection.layout)].concat(), vec![which]]
}

/// The items in an answer to [`sorted`]. Any that the join lost is fetched by its IRI.
async fn page_of<T: Item>(connection: &Connection<'_>, solutions: &Solutions) -> Result<Vec<T>> {
    let alone = solutions.iter().filter(|row| row.get("time").is_none());
    let mut missing: HashSet<_> = alone.filter_map(|row| as_iri(row.get(T::COLUMNS[0])?)).collect();
    let mut items: Vec<_> = solutions.iter().filter_map(T::read).filter(|it| missing.contains(it.place().1)).collect();
    for item in &items {
        missing.remove(item.place().1);
    }
    for batch in Vec::from_iter(missing).chunks(BATCH) {
        let named = vec![Pattern::values(var(T::COLUMNS[0]), batch.iter().copied())];
        items.extend(describe::<T>(connection, named).await?.iter().filter_map(T::read));
    }
    Ok(newest_first(items))
}

/// The rows about each item that `which` binds.
async fn describe<T: Item>(connection: &Connection<'_>, which: Vec<Pattern>) -> Result<Solutions> {
    select::<T>(connection, vec![[which, T::details(&connection.layout)].concat()]).await
}

async fn select<T: Item>(connection: &Connection<'_>, branches: Vec<Vec<Pattern>>) -> Result<Solutions> {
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
