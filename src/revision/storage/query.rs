//! Building blocks for the queries and updates of revisioning.

use oxrdf::{NamedNode, Triple, Variable};

use super::quirks::virtuoso;
use crate::revision::model::{TripleSet, as_iri, as_node, place, rcn};
use crate::sparql::{self, Expression, Node, Operation, Pattern, Projection, Quad, Select, var};
use crate::store::Solutions;

/// The most records that one query asks about.
pub const BATCH: usize = 100;

/// Three variables for a subject, a predicate and an object, named by this prefix. One answer can hold several sets of
/// triples, each in its own columns.
#[derive(Clone, Copy)]
pub struct Columns(pub &'static str);

/// The triples that come from the ledger, or from the claims.
pub const LEDGER: Columns = Columns("kept");
/// The triples that come from the graphs that users query.
pub const DATA: Columns = Columns("data");

impl Columns {
    pub fn variables(self) -> [Variable; 3] {
        ["S", "P", "O"].map(|place| var(format!("{}{place}", self.0)))
    }

    pub fn subject(self) -> Variable {
        let [subject, ..] = self.variables();
        subject
    }

    pub fn triple(self) -> sparql::Triple {
        let [subject, predicate, object] = self.variables();
        sparql::Triple::new(subject, predicate, object)
    }

    /// Every triple in `graph` about the subject.
    pub fn in_graph(self, graph: &NamedNode) -> Pattern {
        Pattern::graph(graph, vec![Pattern::Triple(self.triple())])
    }

    /// Every triple in `graph` about one of `subjects`.
    pub fn describe(self, graph: &NamedNode, subjects: impl IntoIterator<Item = impl Into<Node>>) -> Vec<Pattern> {
        vec![Pattern::values(self.subject(), subjects), self.in_graph(graph)]
    }

    /// The triples that `solutions` hold in these columns.
    pub fn read(self, solutions: &Solutions) -> TripleSet {
        let variables = self.variables();
        let triples = solutions.iter().filter_map(|row| {
            let [subject, predicate, object] = variables.each_ref().map(|variable| row.get(variable.as_str()));
            Some(Triple::new(as_node(subject?)?, as_iri(predicate?)?.clone(), virtuoso::unwrapped(object?)))
        });
        triples.collect()
    }
}

/// `GRAPH graph { subject predicate object }`
pub fn quad(
    graph: &NamedNode,
    subject: impl Into<Node>,
    predicate: impl Into<Node>,
    object: impl Into<Node>,
) -> Pattern {
    Pattern::graph(graph, vec![Pattern::triple(subject, predicate, object)])
}

/// Keeps the solutions in which no record's list in `ledger` has `node`.
pub fn is_untracked(ledger: &NamedNode, node: impl Into<Node>) -> Pattern {
    Pattern::not_exists(vec![quad(ledger, var("anyList"), rcn::NODE, node)])
}

/// `INSERT { insert } WHERE { patterns }`
pub fn insert(insert: Vec<Quad>, patterns: Vec<Pattern>) -> Operation {
    Operation::Modify { delete: Vec::new(), insert, patterns }
}

/// Binds `?step` to each step of the journal in `ledger` that is at one of `positions`.
pub fn steps_at(ledger: &NamedNode, positions: impl IntoIterator<Item = u64>) -> Vec<Pattern> {
    vec![
        Pattern::values(var("place"), positions.into_iter().map(place)),
        quad(ledger, var("step"), rcn::PLACE, var("place")),
    ]
}

/// Binds `variable` to the store's own time, as text.
pub fn store_now(variable: Variable) -> Pattern {
    let now = Expression::call("STR", Expression::Call("NOW", Vec::new()));
    Pattern::Select(Box::new(Select::new([Projection::As(now, variable)], Vec::new())))
}
