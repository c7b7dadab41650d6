//! Evaluates queries, and the patterns of updates, with `spareval`.

use oxrdf::{GraphName, NamedNode, Triple};
use spareval::{DeleteInsertQuad, QueryDatasetSpecification, QueryEvaluationError, QueryEvaluator, QueryResults};
use spargebra::Query;
use spargebra::algebra::{GraphPattern, QueryDataset};
use spargebra::term::{GroundQuadPattern, QuadPattern};

use super::contents::Contents;
use super::plan::plan;
use super::sort_key;
use super::top_k::TopK;
use super::view::View;
use crate::rdf::TermId;
use crate::store::Solutions;
use crate::{Error, Result};

/// The steps that a term in an answer counts for. It stays in memory, so few are allowed.
const STEPS_PER_TERM: u64 = 4;

pub fn select(contents: &Contents, mut query: Query) -> Result<Solutions> {
    let top = if let Query::Select { pattern, .. } = &mut query { TopK::take_from(pattern) } else { None };
    answer(contents, query, |results, view| {
        let QueryResults::Solutions(solutions) = results else {
            return Err(Error::invalid("select() needs a SELECT query"));
        };
        let mut variables = solutions.variables().to_vec();
        let Some(mut top) = top else {
            let rows = solutions.map(|solution| Ok(solution?.values().to_vec()));
            return Ok(Solutions { rows: gather(rows, variables.len(), view)?, variables });
        };
        for solution in solutions {
            let takes_room = top.offer(solution.map_err(evaluation_error)?.values());
            if !view.spend(if takes_room { steps_to_keep(variables.len()) } else { 1 }) {
                break;
            }
        }
        view.check_steps()?;
        variables.truncate(top.width);
        Ok(Solutions { rows: top.into_rows(), variables })
    })
}

pub fn construct(contents: &Contents, query: Query) -> Result<Vec<Triple>> {
    answer(contents, query, |results, view| {
        let QueryResults::Graph(triples) = results else {
            return Err(Error::invalid("construct() needs a CONSTRUCT or DESCRIBE query"));
        };
        gather(triples, 3, view)
    })
}

/// The parts of a `DELETE … INSERT … WHERE` operation.
pub struct Modification {
    pub delete: Vec<GroundQuadPattern>,
    pub insert: Vec<QuadPattern>,
    pub using: Option<QueryDataset>,
    pub pattern: GraphPattern,
    pub base_iri: Option<oxiri::Iri<String>>,
}

/// The quads that an operation deletes and inserts. Its default graph is the one that it writes to, not the union.
pub fn changes(contents: &Contents, modification: Modification) -> Result<Vec<DeleteInsertQuad>> {
    let Modification { delete, insert, using, mut pattern, base_iri } = modification;
    let default_graphs = using.as_ref().map_or(vec![TermId::DEFAULT_GRAPH], |using| ids(contents, &using.default));
    let view = View::new(contents, Some(default_graphs), plan(contents, &mut pattern)?);
    let evaluator = evaluator();
    let mut prepared = evaluator.prepare_delete_insert(delete, insert, base_iri, using, &pattern);
    leave_default_graph_to_view(prepared.dataset_mut());
    gather(prepared.execute(&view).map_err(evaluation_error)?, 4, &view)
}

fn answer<T>(
    contents: &Contents,
    mut query: Query,
    read: impl FnOnce(QueryResults<'_>, &View<'_>) -> Result<T>,
) -> Result<T> {
    let default_graphs = query.dataset().map(|dataset| ids(contents, &dataset.default));
    let (Query::Select { pattern, .. }
    | Query::Construct { pattern, .. }
    | Query::Describe { pattern, .. }
    | Query::Ask { pattern, .. }) = &mut query;
    let view = View::new(contents, default_graphs, plan(contents, pattern)?);
    let evaluator = evaluator();
    let mut prepared = evaluator.prepare(&query);
    leave_default_graph_to_view(prepared.dataset_mut());
    read(prepared.execute(&view).map_err(evaluation_error)?, &view)
}

fn evaluator() -> QueryEvaluator {
    QueryEvaluator::new().without_optimizations().with_custom_function(sort_key::FUNCTION.into(), sort_key::compute)
}

/// `spareval` would match a triple once for each graph that holds it.
fn leave_default_graph_to_view(dataset: &mut QueryDatasetSpecification) {
    dataset.set_default_graph(vec![GraphName::DefaultGraph]);
}

fn ids(contents: &Contents, graphs: &[NamedNode]) -> Vec<TermId> {
    graphs.iter().map(|graph| contents.id_to_match(graph)).collect()
}

/// All the items of an answer, each of `width` terms.
fn gather<T>(
    items: impl Iterator<Item = Result<T, QueryEvaluationError>>,
    width: usize,
    view: &View<'_>,
) -> Result<Vec<T>> {
    let items: Result<Vec<T>, _> = items.take_while(|_| view.spend(steps_to_keep(width))).collect();
    view.check_steps()?;
    items.map_err(evaluation_error)
}

fn steps_to_keep(terms: usize) -> u64 {
    STEPS_PER_TERM * terms.max(1) as u64
}

fn evaluation_error(error: QueryEvaluationError) -> Error {
    let message = format!("the in-memory store cannot run this SPARQL: {error}");
    match error {
        QueryEvaluationError::UnsupportedCustomFunction(_) => Error::unsupported(message),
        _ => Error::invalid(message),
    }
}
