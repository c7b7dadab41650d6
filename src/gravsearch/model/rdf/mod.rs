//! Matching ordinary triples, where a property points straight at its literal or resource.

mod compare;
mod date;
mod order;
mod text;

use oxrdf::{Literal, NamedNode, Variable};

use super::compare::compare_tag;
use super::context::is_a_resource;
use crate::gravsearch::date::DateRange;
use crate::gravsearch::prequery::{Block, Context, Graphs, Matching, Statement, Test, Wanted};
use crate::gravsearch::query::{self, Filter, Group, Operand, Query, SortKey, StatementKind};
use crate::gravsearch::vocab::kb;
use crate::sparql::{Comparison, Expression, Node, Triple};
use crate::{Error, Result};

pub(super) struct Rdf;

impl Matching for Rdf {
    fn default_graphs(&self) -> Graphs {
        Graphs::Live
    }

    fn statements(&self, source: &query::Block, context: &Context<'_>) -> Block {
        let mut block = Block::default();
        for statement in &source.statements {
            if !is_resource_annotation(statement) {
                block.add(Statement { stored_as: stored_as(statement, context), ..context.as_written(statement) });
            } else if !is_bound_otherwise(&statement.subject, source) {
                let [property, object] = ["property", "object"].map(|role| context.names.variable(role, statement));
                block.add(Statement::explicit(&statement.subject, property, object));
            }
        }
        block
    }

    fn implied_statements(&self, call: &Filter, _: &Query) -> Vec<query::Statement> {
        match call {
            Filter::MatchLabel { resource, .. } | Filter::MatchFulltext { resource, .. } => {
                vec![is_a_resource(resource)]
            }
            _ => Vec::new(),
        }
    }

    fn call(&self, call: &Filter, context: &Context<'_>) -> Block {
        text::call(call, context)
    }

    /// A store's index covers only the properties that it was configured for, and SPARQL cannot ask which those are.
    fn is_indexed(&self) -> bool {
        false
    }

    fn in_project(&self, _: &Variable, _: &NamedNode) -> Result<Statement> {
        Err(Error::invalid("plain RDF has no projects: leave out limitToProject, and choose graphs instead"))
    }

    fn content(&self, operand: &Operand) -> (Option<Statement>, Variable) {
        (None, operand.variable().clone())
    }

    fn sort_keys(&self, key: &SortKey, content: Variable, _: bool) -> Vec<Expression> {
        order::keys(&content, key.descending)
    }

    fn compare(&self, left: &Operand, comparison: Comparison, right: &Node, context: &Context<'_>) -> Test {
        compare::compare(left.variable(), comparison, right, context).into()
    }

    fn date(&self, date: &Variable, comparison: Comparison, range: DateRange) -> Test {
        date::compare(date, comparison, range).into()
    }

    /// Plain RDF has no list values, so none has this label.
    fn list_label(&self, _: &Variable, _: &Literal) -> Test {
        Expression::Or(Vec::new()).into()
    }

    fn language(&self, text: &Operand, comparison: Comparison, language: &str) -> Test {
        compare_tag(text.variable(), comparison, language).into()
    }

    fn wanted(&self, context: &Context<'_>) -> Wanted {
        let wanted = context.names.affirmed().iter().filter(|statement| is_wanted(statement, context));
        let statements = wanted.map(|statement| {
            let predicate = stored_as(statement, context).map_or_else(|| statement.predicate.clone(), Node::from);
            Triple::new(&statement.subject, predicate, &statement.object)
        });
        Wanted { statements: statements.collect(), ..Wanted::default() }
    }
}

/// Whether `CONSTRUCT` asks for what `statement` matches. If `WHERE` lacks one of its statements,
/// that one asks for whatever connects the same subject and object.
fn is_wanted(statement: &query::Statement, context: &Context<'_>) -> bool {
    context.query.construct.iter().any(|asked| {
        let has_same_ends = asked.subject == statement.subject && asked.object == statement.object;
        has_same_ends && (asked.predicate == statement.predicate || !context.names.affirmed().contains(&asked))
    })
}

fn stored_as(statement: &query::Statement, context: &Context<'_>) -> Option<Variable> {
    let is_named = matches!(statement.predicate, Node::Iri(_));
    (is_named && is_wanted(statement, context)).then(|| context.names.variable("stored", statement))
}

/// `x a knora-api:Resource`, which holds for anything, with or without a class.
fn is_resource_annotation(statement: &query::Statement) -> bool {
    statement.kind == StatementKind::Class && matches!(&statement.object, Node::Iri(class) if *class == kb::RESOURCE)
}

/// Whether something else binds `node` in every solution of `block`, before anything optional or negated is tried.
fn is_bound_otherwise(node: &Node, block: &query::Block) -> bool {
    let mut statements = block.statements.iter().filter(|statement| !is_resource_annotation(statement));
    statements.any(|statement| statement.subject == *node || statement.object == *node)
        || matches!(block.groups.first(), Some(Group::Union(branches))
            if branches.iter().all(|branch| is_bound_otherwise(node, branch)))
}
