//! Has Jena sort the candidates for a page first, and test only as many of them as it takes to fill the page.
//!
//! ```text
//! before: SELECT ?it (GROUP_CONCAT(?day) …) { ?it herb:collectedOn ?day . check(?it) check(?day) }
//!         GROUP BY ?it ORDER BY ?it LIMIT 25
//! after:  SELECT ?it (GROUP_CONCAT(?day) …) {
//!           { SELECT DISTINCT ?it { { SELECT * { ?it herb:collectedOn ?day } ORDER BY ?it } check(?it) check(?day) }
//!             LIMIT 25 }
//!           ?it herb:collectedOn ?day . check(?day)
//!         } GROUP BY ?it ORDER BY ?it
//! ```
//!
//! SPARQL does not promise that the rows of a subquery keep their order. In Jena they do, through filters and
//! `DISTINCT`, though not through every join. So all that follows the sorting is a filter.

use hashbrown::HashSet;
use oxrdf::Variable;

use super::lower::Lowering;
use crate::gravsearch::optimise::ordered_from;
use crate::gravsearch::prequery::{Block, Group, Mentions, Prequery, Purpose, Statement, Step};
use crate::sparql::{Expression, Node, Order, Pattern, Projection, Select};

/// Up to this `LIMIT`, Jena keeps a heap of the first rows. Beyond it, it sorts them all.
const HEAP_ROWS: u64 = 999;

/// How many candidates are allowed for each place up to the end of the page.
const CANDIDATES_PER_PLACE: u64 = 20;

/// The query in this form, if it is for a page, its checks may wait, and the form is sure to be no detour.
pub(super) fn select(prequery: &Prequery, lowering: &Lowering<'_>) -> Option<Select> {
    let Prequery { head, block, columns, .. } = prequery;
    let main = &columns.main;
    let order_by = row_order(head)?;
    if head.limit.is_none() || !block.checks.iter().any(|check| check.is_deferred) || !can_restart_from(main, block) {
        return None;
    }
    let keys: Vec<_> = order_by.iter().map(|(Order::Ascending(key) | Order::Descending(key))| key).collect();
    let (candidates, tests) = split(block, &keys);
    let sorted = Select { patterns: lowering.patterns(&candidates), order_by, ..Select::default() };
    let mut patterns = vec![match likely_enough(head, &candidates, main) {
        Some(rows) => first_then_all(sorted, rows),
        None => Pattern::Select(Box::new(sorted)),
    }];
    let tested = lowering.continuing(&tests, candidates.variables());
    patterns.extend(if tests.steps.is_empty() { tested } else { vec![Pattern::exists(tested)] });

    let page =
        Select { distinct: true, offset: head.offset, limit: head.limit, ..Select::new([main.clone()], patterns) };
    let mut patterns = vec![Pattern::Select(Box::new(page))];
    if !head.group_by.is_empty() {
        patterns.extend(lowering.continuing(&details(block, main), [main]));
    }
    // Jena would move a list in front of the page, and then count each resource once for each entry.
    if patterns.iter().any(|pattern| matches!(pattern, Pattern::Values(..))) {
        return None;
    }
    Some(Select { patterns, offset: 0, limit: None, ..head.clone() })
}

/// How many of the first `candidates` should fill the page. `None` if there may be few of them in spite of a long
/// search, which would then be made twice.
fn likely_enough(head: &Select, candidates: &Block, main: &Variable) -> Option<u64> {
    let is_unfiltered = candidates.filters.iter().all(|filter| *filter == Expression::call("isIRI", main))
        && !candidates.steps.iter().any(Step::is_text_query);
    let places = head.offset + head.limit?;
    (is_unfiltered && 2 * places <= HEAP_ROWS).then_some(HEAP_ROWS.min(places * CANDIDATES_PER_PLACE))
}

/// The first `rows` of `sorted`, which are quick to find, and then all of them. Jena turns to the second branch only
/// if the first leaves the page short, and `DISTINCT` drops what comes twice.
fn first_then_all(sorted: Select, rows: u64) -> Pattern {
    let first = Select { limit: Some(rows), ..sorted.clone() };
    Pattern::Union([first, sorted].map(|select| vec![Pattern::Select(Box::new(select))]).into())
}

/// The order of solutions in which each main resource first appears in its place. With two sort keys there is none,
/// since the least value of one and the least of the other need not be in the same solution.
fn row_order(head: &Select) -> Option<Vec<Order>> {
    let aggregated = |key: &Expression| {
        head.projection.iter().find_map(|column| match column {
            Projection::As(Expression::Aggregate(_, values), name) if *key == name.into() => Some((**values).clone()),
            _ => None,
        })
    };
    match &head.order_by[..] {
        [main] => Some(vec![main.clone()]),
        [Order::Ascending(key), main] => Some(vec![Order::Ascending(aggregated(key)?), main.clone()]),
        [Order::Descending(key), main] => Some(vec![Order::Descending(aggregated(key)?), main.clone()]),
        _ => None,
    }
}

/// Whether it is cheap to match `block` again for a few values of `main`. It is not if that would ask the text index
/// or evaluate a `UNION` or `MINUS` again, or go back along a link that led to `main`, as thousands may do.
fn can_restart_from(main: &Variable, block: &Block) -> bool {
    let is_cheap = |step: &Step| match step {
        Step::Hits(hits) => hits.terms.needs_index().is_none(),
        Step::Union(shared, _) => shared == main,
        _ => true,
    };
    let Some(position) = block.steps.iter().position(|step| step.variables().any(|it| it == main)) else {
        return false;
    };
    let is_reached_by_link = block.steps[position].ends().is_some_and(|(subject, _)| {
        subject.as_variable().is_some_and(|subject| subject != main && position > 0)
            && block.steps[..position].iter().any(|step| step.is_text_query() || constants(step).next().is_some())
    });
    !is_reached_by_link
        && block.steps.iter().all(is_cheap)
        && block.groups.iter().all(|group| matches!(group, Group::Optional(_)))
}

/// What finds the candidates and their `keys`, and what is left to test. A step is among the former if it brings in a
/// constant, or binds something that a key, a filter or another such step needs.
fn split(block: &Block, keys: &[&Expression]) -> (Block, Block) {
    let Block { steps, groups, filters, absent, checks } = block.clone();
    let mut tests = Block { absent, checks, ..Block::default() };
    if !block.has_only_idle_groups(keys.iter().copied()) {
        return (Block { steps, groups, filters, ..Block::default() }, tests);
    }
    let mut candidates = Block::default();
    (tests.filters, candidates.filters) = filters.into_iter().partition(|filter| confirms_hit(filter, block));
    let mut needed = Mentions::default();
    let narrowing = block.filters.iter().filter(|filter| !confirms_hit(filter, block));
    narrowing.chain(keys.iter().copied()).for_each(|expression| needed.expression(expression));
    let Mentions(mut needed) = needed;
    for (position, step) in block.steps.iter().enumerate().rev() {
        let earlier = &block.steps[..position];
        let (lists, others): (Vec<_>, Vec<_>) = earlier.iter().partition(|step| matches!(step, Step::Values(..)));
        let listed: HashSet<_> = lists.into_iter().flat_map(Step::variables).collect();
        let bound: HashSet<_> = others.into_iter().flat_map(Step::variables).collect();
        let narrows = step.ends().is_none()
            || constants(step).any(|constant| !earlier.iter().flat_map(constants).any(|it| it == constant));
        if narrows || step.variables().any(|it| !bound.contains(it) && (needed.contains(it) || listed.contains(it))) {
            needed.extend(step.variables());
            candidates.steps.insert(0, step.clone());
        } else {
            tests.steps.insert(0, step.clone());
        }
    }
    (candidates, tests)
}

/// Whether `filter` tests the text of a hit that `block` starts from. Nearly all that an index finds will pass.
fn confirms_hit(filter: &Expression, block: &Block) -> bool {
    let mut mentions = Mentions::default();
    mentions.expression(filter);
    matches!(block.steps.first(), Some(Step::Hits(hits)) if mentions.0.contains(&hits.literal))
}

/// The ends of `step` that are no variables, unless it only tests a class.
fn constants(step: &Step) -> impl Iterator<Item = &Node> {
    let ends = step.ends().filter(|_| !matches!(step, Step::Statement(Statement { purpose: Purpose::Class(_), .. })));
    ends.into_iter().flat_map(|(subject, object)| [subject, object]).filter(|end| end.as_variable().is_none())
}

/// `block`, for values of `main` that are known to match it.
fn details(block: &Block, main: &Variable) -> Block {
    let mut block = block.clone();
    block.steps.retain(|step| !step.is_text_query() && !step.is_shortcut());
    block.checks.retain(|check| check.node != main.into());
    ordered_from(main, block)
}
