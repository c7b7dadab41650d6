//! Orders the steps of each block from the most selective bound term outwards. On most stores,
//! the written order is the plan. Text queries that stand first stay there, and the rest goes on from their hits.
//!
//! ```text
//! before: ?sheet a herb:Specimen . ?sheet herb:collectedBy ?who . ?who rdfs:label "Carl Linnaeus" .
//! after:  ?who rdfs:label "Carl Linnaeus" . ?sheet herb:collectedBy ?who . ?sheet a herb:Specimen .
//! ```

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use hashbrown::{HashMap, HashSet};
use oxrdf::Variable;
use oxrdf::vocab::rdf;

use crate::gravsearch::prequery::{Block, Nesting, Predicate, Purpose, Statement, Step};
use crate::sparql::{Expression, Node};

type Variables = HashSet<Variable>;

/// How a store would find the matches of a step, from the cheapest way to the dearest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Access {
    /// Both ends are known.
    Test,
    FromSubject,
    FromObject,
    /// Every instance of a class, or everything in a project.
    WholeClass,
    /// Every triple of a property.
    WholeProperty,
    /// Every resource, every triple, or every path.
    Everything,
}

pub(super) fn order_by_selectivity(block: Block) -> Block {
    rewrite(block, Variables::new())
}

/// `block`, ordered for a store that already has a value for `start`.
pub(in crate::gravsearch) fn ordered_from(start: &Variable, block: Block) -> Block {
    rewrite(block, Variables::from([start.clone()]))
}

fn rewrite(mut block: Block, mut bound: Variables) -> Block {
    let constrained = constrained_variables(&block);
    let is_start = bound.is_empty();
    let (mut lists, steps): (Vec<_>, Vec<_>) =
        std::mem::take(&mut block.steps).into_iter().partition(|step| matches!(step, Step::Values(..)));
    bound.extend(lists.iter().flat_map(Step::variables).cloned());
    let order = cheapest_first(&steps, bound.clone(), &constrained, is_start);
    let mut steps: Vec<_> = steps.into_iter().map(Some).collect();

    for step in order.into_iter().filter_map(|at| steps[at].take()) {
        let step = match step {
            Step::Hits(hits) if is_start && block.steps.is_empty() => {
                bound.insert(hits.subject.clone());
                Step::Hits(hits)
            }
            Step::Union(shared, branches) => {
                let known: Variables = bound.get(&shared).into_iter().cloned().collect();
                Step::Union(shared, branches.into_iter().map(|branch| rewrite(branch, known.clone())).collect())
            }
            step => step,
        };
        // A `VALUES` goes right before the first step that needs it. Any earlier, it would multiply the rows between.
        let is_needed = |list: &mut Step| list.variables().any(|listed| step.variables().any(|used| used == listed));
        block.steps.extend(lists.extract_if(.., is_needed));
        bound.extend(step.variables().cloned());
        block.steps.push(step);
    }
    block.steps.extend(lists);
    block.map_nested(|nested, nesting| match nesting {
        Nesting::Correlated => rewrite(nested, bound.clone()),
        Nesting::Independent => rewrite(nested, Variables::new()),
    })
}

/// Orders the indices of `steps` greedily, always taking the cheapest next. Binding a variable changes the cost only of
/// the steps that use it, so a priority queue avoids costing them all again.
fn cheapest_first(steps: &[Step], mut bound: Variables, constrained: &Variables, is_start: bool) -> Vec<usize> {
    let pinned = steps.iter().take_while(|step| step.is_text_query()).count();
    let mut steps_using = HashMap::<&Variable, Vec<usize>>::new();
    for (at, step) in steps.iter().enumerate() {
        step.variables().for_each(|variable| steps_using.entry(variable).or_default().push(at));
    }
    // A step is queued again whenever it gets cheaper. Steps without a cost come last, in their written order.
    let entry = |at: usize, bound: &Variables| {
        let cost = cost(&steps[at], bound, constrained).filter(|_| at >= pinned);
        Reverse((at >= pinned, cost.is_none(), cost, at))
    };
    let mut queue: BinaryHeap<_> = (0..steps.len()).map(|at| entry(at, &bound)).collect();
    let (mut order, mut is_taken) = (Vec::new(), vec![false; steps.len()]);
    while let Some(Reverse((.., at))) = queue.pop() {
        if std::mem::replace(&mut is_taken[at], true) {
            continue;
        }
        let hit = if let Step::Hits(hits) = &steps[at] { Some(&hits.subject) } else { None };
        for variable in steps[at].variables().chain(hit.filter(|_| is_start && order.is_empty())) {
            bound.insert(variable.clone());
            queue.extend(steps_using.remove(variable).into_iter().flatten().map(|other| entry(other, &bound)));
        }
        order.push(at);
    }
    order
}

/// The sort key of a step, where less is better: first whether it joins with what is bound, then how it is accessed,
/// then whether its predicate is known, then whether it leads to a condition.
fn cost(step: &Step, bound: &Variables, constrained: &Variables) -> Option<(bool, Access, bool, bool)> {
    let (subject, object) = step.ends()?;
    let is_in = |set: &Variables, node: &Node| node.as_variable().is_some_and(|variable| set.contains(variable));
    let is_known = |node: &Node| node.as_variable().is_none() || is_in(bound, node);
    let has_open_predicate = step.variable_predicate().is_some_and(|predicate| !bound.contains(predicate));
    let access = match (is_known(subject), is_known(object), step) {
        (true, true, _) => Access::Test,
        (true, false, _) => Access::FromSubject,
        (false, true, Step::Statement(statement)) if is_unselective(statement) => Access::WholeClass,
        (false, true, _) => Access::FromObject,
        (false, false, Step::Statement(statement)) if !is_unselective(statement) && !has_open_predicate => {
            Access::WholeProperty
        }
        (false, false, _) => Access::Everything,
    };
    let is_connected = is_in(bound, subject) || is_in(bound, object);
    Some((!is_connected, access, has_open_predicate, !is_in(constrained, object)))
}

/// Whether a great many subjects share each object of `statement`, or have the statement at all.
fn is_unselective(statement: &Statement) -> bool {
    matches!(statement.purpose, Purpose::Class(_) | Purpose::Partition)
        || matches!(&statement.predicate,
            Predicate::Inferred(property) | Predicate::Explicit(Node::Iri(property)) if *property == rdf::TYPE)
}

/// The variables that a filter tests, and those from which steps lead to one of these or to a constant.
fn constrained_variables(block: &Block) -> Variables {
    let mut constrained = Variables::new();
    block.filters.iter().for_each(|filter| add_tested(filter, &mut constrained));
    loop {
        let known = constrained.len();
        for (subject, object) in block.steps.iter().rev().filter_map(Step::ends) {
            if object.as_variable().is_none_or(|object| constrained.contains(object)) {
                constrained.extend(subject.as_variable().cloned());
            }
        }
        if constrained.len() == known {
            return constrained;
        }
    }
}

fn add_tested(expression: &Expression, tested: &mut Variables) {
    match expression {
        Expression::Node(node) => tested.extend(node.as_variable().cloned()),
        Expression::And(operands) | Expression::Or(operands) | Expression::Call(_, operands) => {
            operands.iter().for_each(|operand| add_tested(operand, tested));
        }
        Expression::Compare(left, _, right) => [left, right].into_iter().for_each(|side| add_tested(side, tested)),
        _ => {}
    }
}
