//! The prequery: the `SELECT` that applies every condition of a query, and finds one page of main
//! resources or counts them.
//!
//! What is built here suits any store and any data model. The [`Matching`] of a model says which
//! triples stand for a statement, [`optimise`](super::optimise) rearranges the result, and
//! [`dialect`](super::dialect) turns it into SPARQL.

mod condition;
mod desugar;
mod head;
mod matching;
mod mentions;
mod names;
mod translate;
mod tree;

use oxrdf::NamedNode;

use super::ontology::Ontology;
use super::query::Query;
use crate::sparql::{Expression, Select};
use crate::{Error, Result};
pub use condition::Test;
pub use head::{COUNT, Columns, SEPARATOR};
pub use matching::{Context, Matching, Wanted};
pub use mentions::Mentions;
pub use names::{Names, derived, generated};
pub use tree::{Block, Check, Graphs, Group, Hits, Nesting, Predicate, Purpose, Statement, Step};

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
    /// One page of main resources.
    Page {
        /// How many to skip.
        offset: u64,
        /// How many to find at most.
        limit: u64,
    },
}

/// The prequery for `query`.
pub fn build(query: &Query, ontology: &Ontology, request: &Request<'_>) -> Result<Prequery> {
    let query = &*desugar::with_implied_statements(query, request.model);
    let context = Context { query, ontology, names: Names::of(query) };
    let main = &query.main_resource;
    let mut block = translate::block(&query.block, request.model, &context);
    if let Some(project) = &request.project {
        let test = Test::new(vec![request.model.in_project(main, project)?], Expression::And(Vec::new()));
        block = test.guarded_for(&block).added_to(block);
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
