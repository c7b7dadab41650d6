//! The main query for plain RDF.
//!
//! Literals and blank nodes have no IRI that the prequery could pass on, so this query matches again, for the main
//! resources of one page only. A row holds one matched statement, or only a resource, followed by one path into its
//! `node`: a class or a label if the node is an IRI, and whatever hangs from it if it is blank.
//!
//! SPARQL cannot follow blank nodes to any depth, and their labels mean nothing in another request. So the query
//! has a [`Reach`], and is sent again with a longer one in the rare case that this was too short.

use oxrdf::vocab::{rdf, rdfs};
use oxrdf::{Literal, Variable};

use super::is_one_of;
use crate::gravsearch::prequery::Columns;
use crate::sparql::{Comparison, Expression, Node, Path, Pattern, Select, var};

/// The column with the subject of a matched statement.
pub(in crate::gravsearch) const SUBJECT: &str = "__out_subject";
/// The column with its predicate, as stored.
pub(in crate::gravsearch) const PREDICATE: &str = "__out_predicate";
const ENTRY: &str = "__out_entry";

/// How far blank nodes are followed.
#[derive(Clone, Copy, Debug)]
pub(in crate::gravsearch) struct Reach {
    /// The number of [`Step`]s in a path.
    pub steps: usize,
    /// Whether a step covers a whole RDF collection, however long.
    pub collections: bool,
}

impl Reach {
    /// The reaches that are tried, in order.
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
            object: node(n + 1),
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

/// The column with the node that is `n` steps along a path. The first is the object of the matched statement.
pub(in crate::gravsearch) fn node(n: usize) -> Variable {
    var(format!("__out_node{n}"))
}

/// `matches` is the query's pattern, held to the main resources of the page.
pub(in crate::gravsearch) fn build(matches: Vec<Pattern>, columns: &Columns, reach: Reach) -> Select {
    let matched = Pattern::Select(Box::new(matched_statements(matches, columns)));
    let path = reach.path();
    let mut projection = vec![columns.main.clone(), var(SUBJECT), var(PREDICATE), node(0)];
    for step in &path {
        projection.extend(reach.collections.then(|| step.subject.clone()));
        projection.extend([step.predicate.clone(), step.object.clone()]);
    }
    let patterns = [vec![matched], follow(&path, None)].concat();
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
    patterns.extend(pick(statements.iter().map(|statement| &statement.subject), var(SUBJECT)));
    patterns.extend(pick(statements.iter().map(|statement| &statement.predicate), var(PREDICATE)));
    patterns.extend(pick(nodes.iter(), node(0)));
    patterns.push(Pattern::Filter(Expression::And(vec![Expression::call("BOUND", node(0)), has_matched])));
    Select { distinct: true, ..Select::new([columns.main.clone(), var(SUBJECT), var(PREDICATE), node(0)], patterns) }
}

/// Binds `target` to the choice whose number is the entry's, if there is one.
fn pick<'a>(choices: impl Iterator<Item = &'a Node>, target: Variable) -> Option<Pattern> {
    let choice = |(n, choice): (usize, &Node)| {
        Expression::Call(
            "IF",
            vec![Expression::equal(var(ENTRY), number(n)), choice.into(), var("__out_unbound").into()],
        )
    };
    let choices: Vec<_> = choices.enumerate().map(choice).collect();
    (!choices.is_empty()).then_some(Pattern::Bind(Expression::Call("COALESCE", choices), target))
}

fn number(n: usize) -> Literal {
    Literal::from(n as i64)
}

/// One `OPTIONAL` per step, each inside the one before.
fn follow(path: &[Step], previous: Option<&Step>) -> Vec<Pattern> {
    let Some((step, rest)) = path.split_first() else { return vec![] };
    let crosses_collections = step.subject != step.node;
    let mut patterns = vec![];
    if crosses_collections {
        let cells = Path::ZeroOrMore(Box::new(Path::Step(rdf::REST.into())));
        patterns.push(Pattern::Path((&step.node).into(), cells, (&step.subject).into()));
    }
    patterns.push(Pattern::triple(&step.subject, &step.predicate, &step.object));
    patterns.extend(follow(rest, Some(step)));

    // Of an IRI, only the classes and labels are wanted, and the path ends there.
    let is_blank = |node: &Variable| Expression::call("isBlank", node);
    let mut conditions = vec![Expression::Or(vec![
        Expression::And(vec![is_blank(&step.node), is_blank(&step.subject)]),
        is_one_of(step.predicate.clone(), &[rdf::TYPE, rdfs::LABEL]),
    ])];
    if let Some(previous) = previous {
        let covered = if crosses_collections { &[rdf::TYPE, rdf::REST][..] } else { &[rdf::TYPE] };
        conditions.push(!is_one_of(previous.predicate.clone(), covered));
    }
    patterns.push(Pattern::Filter(Expression::And(conditions)));
    vec![Pattern::Optional(patterns)]
}
