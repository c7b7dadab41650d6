//! The seam between a prequery and the way that data is laid out. Each data model implements [`Matching`].

use oxrdf::{Literal, NamedNode, Variable};

use super::{Block, Graphs, Names, Statement, Test};
use crate::Result;
use crate::gravsearch::date::DateRange;
use crate::gravsearch::ontology::Ontology;
use crate::gravsearch::query::{self, Filter, Operand, Query, SortKey};
use crate::sparql::{Comparison, Expression, Node, Triple};

/// How a data model translates the parts of a query into stored triples and tests.
pub trait Matching {
    /// The graphs that are searched when none are chosen.
    fn default_graphs(&self) -> Graphs;

    /// What matches the statements that stand directly in `block`.
    fn statements(&self, block: &query::Block, context: &Context<'_>) -> Block;

    /// The statements that hold wherever the `call` of a function does, and that bind its arguments.
    fn implied_statements(&self, call: &Filter, query: &Query) -> Vec<query::Statement>;

    /// The steps and filters that `call` takes beside those statements.
    fn call(&self, call: &Filter, context: &Context<'_>) -> Block;

    /// Whether a store's text index can be taken to hold every string that the match functions look at.
    fn is_indexed(&self) -> bool;

    /// The explicit statement that `resource` belongs to `project`.
    fn in_project(&self, resource: &Variable, project: &NamedNode) -> Result<Statement>;

    /// The variable that holds the literal of `operand`, and the statement that binds it, if one is needed.
    fn content(&self, operand: &Operand) -> (Option<Statement>, Variable);

    /// The expressions to sort by, given the [`content`](Self::content) of `key`. Each must have a value in every
    /// solution, even if the content is not `always_bound`, because one unbound row makes a whole aggregate an error.
    fn sort_keys(&self, key: &SortKey, content: Variable, always_bound: bool) -> Vec<Expression>;

    /// `left comparison right`
    fn compare(&self, left: &Operand, comparison: Comparison, right: &Node, context: &Context<'_>) -> Test;

    /// Compares a date with a range of days.
    fn date(&self, date: &Variable, comparison: Comparison, range: DateRange) -> Test;

    /// Tests whether the node of a list value has this label.
    fn list_label(&self, value: &Variable, label: &Literal) -> Test;

    /// Compares the language tag of a text with `language`.
    fn language(&self, text: &Operand, comparison: Comparison, language: &str) -> Test;

    /// What the main query has to be told about each main resource to answer `CONSTRUCT`.
    fn wanted(&self, context: &Context<'_>) -> Wanted;
}

impl Graphs {
    /// The graphs that were `chosen`, or else those that `model` searches by default.
    pub fn new(chosen: Option<&[NamedNode]>, model: &dyn Matching) -> Self {
        chosen.map_or_else(|| model.default_graphs(), |graphs| Self::Only(graphs.to_vec()))
    }
}

/// What is known while one query is translated.
pub struct Context<'a> {
    /// The query.
    pub query: &'a Query,
    /// The ontologies.
    pub ontology: &'a Ontology,
    /// The names for generated variables.
    pub names: Names<'a>,
}

/// What `CONSTRUCT` asks for, in the variables of the prequery.
#[derive(Debug, Default)]
pub struct Wanted {
    /// Variables of dependent resources.
    pub resources: Vec<Variable>,
    /// Variables of values and link values.
    pub values: Vec<Variable>,
    /// Statements whose terms need not be IRIs.
    pub statements: Vec<Triple>,
}
