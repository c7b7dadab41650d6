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

use crate::gravsearch::dialect::lower::Lowering;
use crate::gravsearch::optimise::ordered_from;
use crate::gravsearch::prequery::{Block, Group, Mentions, Prequery, Purpose, Statement, Step};
use crate::sparql::{Expression, Node, Order, Pattern, Projection, Select};

/// Up to this `LIMIT`, Jena keeps a heap of the first rows. Beyond it, it sorts them all.
const MAX_TOP_N: u64 = 999;

/// How many candidates are sorted at first for each result up to the end of the page.
const CANDIDATES_PER_RESULT: u64 = 20;

/// The rewritten query. It is `None` for a count, if no check is deferred, or if the rewriting might be slower.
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
    let mut patterns = vec![match candidate_limit(head, &candidates, main) {
        Some(rows) => limited_then_all(sorted, rows),
        None => Pattern::Select(Box::new(sorted)),
    }];
    let tested = lowering.patterns_after(&tests, candidates.variables());
    patterns.extend(if tests.steps.is_empty() { tested } else { vec![Pattern::exists(tested)] });

    let page =
        Select { distinct: true, offset: head.offset, limit: head.limit, ..Select::new([main.clone()], patterns) };
    let mut patterns = vec![Pattern::Select(Box::new(page))];
    if !head.group_by.is_empty() {
        patterns.extend(lowering.patterns_after(&for_known_matches(block, main), [main]));
    }
    // Jena would move a `VALUES` in front of the subquery, and then count each resource once for each of its entries.
    if patterns.iter().any(|pattern| matches!(pattern, Pattern::Values(..))) {
        return None;
    }
    Some(Select { patterns, offset: 0, limit: None, ..head.clone() })
}

/// How many of the first `candidates` are likely to fill the page. It is `None` if a filter or text query may leave few
/// candidates after a long search, because that search would then run twice.
fn candidate_limit(head: &Select, candidates: &Block, main: &Variable) -> Option<u64> {
    let is_unfiltered = candidates.filters.iter().all(|filter| *filter == Expression::call("isIRI", main))
        && !candidates.steps.iter().any(Step::is_text_query);
    let results = head.offset + head.limit?;
    (is_unfiltered && 2 * results <= MAX_TOP_N).then_some(MAX_TOP_N.min(results * CANDIDATES_PER_RESULT))
}

/// The first `rows` of `sorted`, which are quick to find, and then all of them. Jena turns to the second branch only
/// if the first leaves the page short, and `DISTINCT` drops what comes twice.
fn limited_then_all(sorted: Select, rows: u64) -> Pattern {
    let first = Select { limit: Some(rows), ..sorted.clone() };
    Pattern::Union([first, sorted].map(|select| vec![Pattern::Select(Box::new(select))]).into())
}

/// An order of the ungrouped solutions in which the main resources first appear in page order. With two sort keys there
/// is none, since the least value of one and the least of the other need not be in the same solution.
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

/// Splits `block` into the part that finds the candidates and their sort `keys`, and the part that only tests them. A
/// step belongs to the first if it introduces a constant, or binds a variable that a key, a filter or another such step
/// needs.
fn split(block: &Block, keys: &[&Expression]) -> (Block, Block) {
    let Block { steps, groups, filters, absent, checks } = block.clone();
    let mut tests = Block { absent, checks, ..Block::default() };
    if !block.has_only_idle_groups(keys.iter().copied()) {
        return (Block { steps, groups, filters, ..Block::default() }, tests);
    }
    let mut candidates = Block::default();
    (tests.filters, candidates.filters) = filters.into_iter().partition(|filter| rechecks_index_hit(filter, block));
    let mut needed = Mentions::default();
    let narrowing = block.filters.iter().filter(|filter| !rechecks_index_hit(filter, block));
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
fn rechecks_index_hit(filter: &Expression, block: &Block) -> bool {
    let mut mentions = Mentions::default();
    mentions.expression(filter);
    matches!(block.steps.first(), Some(Step::Hits(hits)) if mentions.0.contains(&hits.literal))
}

/// The constant subject or object of `step`. The class in a class test narrows too little to count.
fn constants(step: &Step) -> impl Iterator<Item = &Node> {
    let ends = step.ends().filter(|_| !matches!(step, Step::Statement(Statement { purpose: Purpose::Class(_), .. })));
    ends.into_iter().flat_map(|(subject, object)| [subject, object]).filter(|end| end.as_variable().is_none())
}

/// `block` without the work that is needless once `main` is known to match it.
fn for_known_matches(block: &Block, main: &Variable) -> Block {
    let mut block = block.clone();
    block.steps.retain(|step| !step.is_text_query() && !step.is_shortcut());
    block.checks.retain(|check| check.node != main.into());
    ordered_from(main, block)
}
