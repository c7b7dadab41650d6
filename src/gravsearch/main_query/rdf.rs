//! The main query for plain RDF.
//!
//! Literals and blank nodes have no IRI that the prequery could pass on, so this query repeats the matching, for the
//! main resources of one page only. Each row holds one matched statement, or only a resource, followed by one path from
//! its object. The path is a class or a label if the object is an IRI, and follows any property if it is a blank node.
//!
//! SPARQL cannot follow blank nodes to any depth, and their labels mean nothing in another request. So the query
//! has a [`Depth`], and is sent again with a greater one in the rare case that this was too small.

use oxrdf::vocab::{rdf, rdfs};
use oxrdf::{Literal, NamedNodeRef, Variable};

use crate::gravsearch::dialect::cells;
use crate::gravsearch::prequery::Columns;
use crate::sparql::{Comparison, Expression, Node, Pattern, Select, var};

/// The column with the subject of a matched statement.
pub(in crate::gravsearch) const SUBJECT: &str = "__out_subject";
/// The column with its predicate, as stored.
pub(in crate::gravsearch) const PREDICATE: &str = "__out_predicate";
/// The column with its object, or with a resource that is only to be described.
pub(in crate::gravsearch) const OBJECT: &str = "__out_object";
/// The node that ends a path. It has no triples, whereas an unbound node would match every triple in the store.
pub(in crate::gravsearch) const DEAD_END: NamedNodeRef<'_> = NamedNodeRef::new_unchecked("urn:recension:dead-end");
const ENTRY: &str = "__out_entry";

/// How far blank nodes are followed.
#[derive(Clone, Copy, Debug)]
pub(in crate::gravsearch) struct Depth {
    /// The number of [`Step`]s in a path.
    pub steps: usize,
    /// Whether a step covers a whole RDF collection, however long.
    pub collections: bool,
}

impl Depth {
    /// The depths that are tried, in order.
    pub const ATTEMPTS: [Self; 4] = [
        Self { steps: 3, collections: false },
        Self { steps: 4, collections: true },
        Self { steps: 8, collections: true },
        Self { steps: 16, collections: true },
    ];

    /// The columns of each step.
    pub fn path(self) -> Vec<Step> {
        let step = |n: usize| Step {
            node: node(n),
            subject: if self.collections { var(format!("__out_cell{n}")) } else { node(n) },
            predicate: var(format!("__out_property{n}")),
            object: var(format!("__out_value{n}")),
        };
        (0..self.steps).map(step).collect()
    }
}

/// The columns of one triple on a path.
#[derive(Clone, Debug)]
pub(in crate::gravsearch) struct Step {
    /// Where the step starts.
    pub node: Variable,
    /// That node, or a later cell of the collection that it begins.
    pub subject: Variable,
    pub predicate: Variable,
    pub object: Variable,
}

/// The column with the node that is `n` steps along a path.
pub(in crate::gravsearch) fn node(n: usize) -> Variable {
    var(format!("__out_node{n}"))
}

/// The main query. `matches` is the prequery's pattern, restricted to the main resources of the page.
pub(in crate::gravsearch) fn build(matches: Vec<Pattern>, columns: &Columns, depth: Depth) -> Select {
    let matched = Pattern::Select(Box::new(matched_statements(matches, columns)));
    let mut patterns = vec![matched, bind_next_node(!Expression::call("isLiteral", var(OBJECT)), var(OBJECT), node(0))];
    let mut projection = vec![columns.main.clone(), var(SUBJECT), var(PREDICATE), var(OBJECT), node(0)];
    for (n, step) in depth.path().into_iter().enumerate() {
        patterns.push(fetch_step(&step, depth));
        patterns.push(bind_next_node(continues(&step, depth), step.object.clone(), node(n + 1)));
        projection.extend(depth.collections.then_some(step.subject));
        projection.extend([step.predicate, step.object, node(n + 1)]);
    }
    Select { distinct: true, ..Select::new(projection, patterns) }
}

/// Turns each solution into one row per statement and one per subject, so that the values of two properties are
/// added up in the answer and not multiplied.
fn matched_statements(pattern: Vec<Pattern>, columns: &Columns) -> Select {
    let statements = &columns.statements;
    let mut nodes: Vec<Node> = statements.iter().map(|statement| statement.object.clone()).collect();
    for subject in statements.iter().map(|statement| statement.subject.clone()).chain([columns.main.clone().into()]) {
        if !nodes[statements.len()..].contains(&subject) {
            nodes.push(subject);
        }
    }
    let is_subject = Expression::compare(var(ENTRY), Comparison::GreaterOrEqual, number(statements.len()));
    let has_matched = Expression::Or(vec![is_subject, Expression::call("BOUND", var(PREDICATE))]);

    let mut patterns = vec![Pattern::Group(pattern), Pattern::values(var(ENTRY), (0..nodes.len()).map(number))];
    patterns.extend(bind_choice(statements.iter().map(|statement| &statement.subject), var(SUBJECT)));
    patterns.extend(bind_choice(statements.iter().map(|statement| &statement.predicate), var(PREDICATE)));
    patterns.extend(bind_choice(nodes.iter(), var(OBJECT)));
    patterns.push(Pattern::Filter(Expression::And(vec![Expression::call("BOUND", var(OBJECT)), has_matched])));
    Select {
        distinct: true,
        ..Select::new([columns.main.clone(), var(SUBJECT), var(PREDICATE), var(OBJECT)], patterns)
    }
}

/// Binds `target` to the choice whose index is the value of the entry column. Past the last choice, it stays unbound.
fn bind_choice<'a>(choices: impl Iterator<Item = &'a Node>, target: Variable) -> Option<Pattern> {
    let mut choices: Vec<Expression> = choices.map(Into::into).collect();
    choices.push(var("__out_unbound").into());
    (choices.len() > 1).then(|| Pattern::Bind(bisect(&choices, 0), target))
}

/// A binary search through `choices`, whose indices start at `first`. A chain of `IF` would be too deep for many
/// choices.
fn bisect(choices: &[Expression], first: usize) -> Expression {
    if let [only] = choices {
        return only.clone();
    }
    let (lower, upper) = choices.split_at(choices.len() / 2);
    let middle = first + lower.len();
    let is_lower = Expression::compare(var(ENTRY), Comparison::Less, number(middle));
    Expression::if_else(is_lower, bisect(lower, first), bisect(upper, middle))
}

fn number(n: usize) -> Literal {
    Literal::from(n as i64)
}

/// Fetches the triples of a step: all those of a blank node, but only the classes and labels of an IRI.
fn fetch_step(step: &Step, depth: Depth) -> Pattern {
    let mut patterns = vec![];
    if depth.collections {
        patterns.push(Pattern::Path((&step.node).into(), cells(), (&step.subject).into()));
    }
    patterns.push(Pattern::triple(&step.subject, &step.predicate, &step.object));
    let describes = Expression::one_of(&step.predicate, [rdf::TYPE, rdfs::LABEL]);
    patterns.push(Pattern::Filter(Expression::Or(vec![Expression::call("isBlank", &step.subject), describes])));
    Pattern::Optional(patterns)
}

/// Whether the path continues at the object of a step: the subject is blank, and the object is a resource that the step
/// has not already covered.
fn continues(step: &Step, depth: Depth) -> Expression {
    let is = |property: NamedNodeRef<'_>| Expression::equal(&step.predicate, property);
    let is_linked = Expression::And(vec![
        Expression::call("isIRI", &step.object),
        !is(rdf::TYPE),
        !Expression::equal(&step.object, rdf::NIL),
    ]);
    let mut conditions = vec![
        Expression::call("isBlank", &step.subject),
        Expression::Or(vec![Expression::call("isBlank", &step.object), is_linked]),
    ];
    conditions.extend(depth.collections.then(|| !is(rdf::REST)));
    Expression::And(conditions)
}

/// Binds `next` to `object` where `condition` holds, and else to the dead end. Deciding this before the next step, and
/// not by a filter after it, keeps a store from walking the whole neighbourhood of every resource.
fn bind_next_node(condition: Expression, object: Variable, next: Variable) -> Pattern {
    let chosen = Expression::if_else(condition, object, DEAD_END);
    Pattern::Bind(Expression::coalesce(chosen, DEAD_END), next)
}
