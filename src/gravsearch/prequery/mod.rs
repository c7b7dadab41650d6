//! The prequery: the `SELECT` that applies every condition of a query, and finds one page of main
//! resources or counts them.
//!
//! What is built here suits any store and any data model. The [`Matching`] of a model says which
//! triples stand for a statement, [`optimise`](super::optimise) rearranges the result, and
//! [`dialect`](super::dialect) turns it into SPARQL.

mod calls;
mod condition;
mod head;
mod matching;
mod mentions;
mod names;
mod translate;
mod tree;

use oxrdf::{NamedNode, Variable};

use super::ontology::Ontology;
use super::query::Query;
use crate::sparql::{Expression, Select, Triple};
use crate::{Error, Result};
pub use condition::Test;
pub use matching::{Context, Matching, Wanted};
pub use mentions::Mentions;
pub use names::{Names, derived, generated};
pub use tree::{Block, Check, Group, Hits, Nesting, Predicate, Purpose, Statement, Step};

/// The name of the only column of a count.
pub const COUNT: &str = "__count";

/// What stands between the IRIs in a cell of [`Columns::resources`] or [`Columns::values`]. No IRI contains it.
pub const SEPARATOR: &str = " ";

/// A prequery that is not yet written for a particular store.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Prequery {
    /// Everything but `WHERE`: the columns, grouping, order and page.
    pub head: Select,
    /// `WHERE`.
    pub block: Block,
    /// Where to look.
    pub graphs: Graphs,
    /// What the columns of a page hold.
    pub columns: Columns,
}

/// What a page says about each main resource, in the one row that it has for it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Columns {
    /// The main resource.
    pub main: Variable,
    /// Columns of dependent resources, joined by [`SEPARATOR`]. A piece may be empty.
    pub resources: Vec<Variable>,
    /// Columns of values and link values, joined likewise.
    pub values: Vec<Variable>,
    /// The statements of `CONSTRUCT` that no column can hold, since their terms need not be IRIs.
    /// [`matches`](super::dialect::matches) binds their variables.
    pub statements: Vec<Triple>,
}

/// The graphs that are searched.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Graphs {
    /// The store's default graph, which is taken to be the union of all graphs.
    All,
    /// These named graphs.
    Only(Vec<NamedNode>),
    /// The default graph and every named graph, except revision history.
    Live,
}

impl Graphs {
    /// The graphs that were `chosen`, or else those that `model` searches by default.
    pub fn new(chosen: Option<&[NamedNode]>, model: &dyn Matching) -> Self {
        chosen.map_or_else(|| model.default_graphs(), |graphs| Self::Only(graphs.to_vec()))
    }
}

/// What a prequery is built for, apart from the query itself.
pub struct Request<'a> {
    /// How the data is laid out, and who may see it.
    pub model: &'a dyn Matching,
    /// Where to look.
    pub graphs: Graphs,
    /// Finds only main resources of this project.
    pub project: Option<NamedNode>,
    /// What to find out.
    pub goal: Goal,
}

/// What a prequery finds out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Goal {
    /// How many main resources there are.
    Count,
    /// A run of main resources.
    Page {
        /// How many to skip.
        offset: u64,
        /// How many to find at most.
        limit: u64,
    },
}

/// The prequery for `query`.
pub fn build(query: &Query, ontology: &Ontology, request: &Request<'_>) -> Result<Prequery> {
    let query = &calls::written_out(query, request.model);
    let context = Context { query, ontology, names: Names::of(query) };
    let main = &query.main_resource;
    let mut block = translate::block(&query.block, request.model, &context);
    if let Some(project) = &request.project {
        let test = Test::new(vec![request.model.in_project(main, project)?], Expression::And(Vec::new()));
        block = test.within(&block).added_to(block);
    }
    // A solution may leave the main resource unbound, or bind it to a blank node, which has no place in an order.
    block.filters.push(Expression::call("isIRI", main));

    let (head, block, columns) = match request.goal {
        Goal::Count if query.page > 0 => return Err(Error::invalid("a count covers every page: remove the OFFSET")),
        Goal::Count => head::count(main, block),
        Goal::Page { offset, limit } => head::page(block, offset, limit, request.model, &context),
    };
    Ok(Prequery { head, block, graphs: request.graphs.clone(), columns })
}
