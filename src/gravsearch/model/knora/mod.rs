//! Matching DSP-API's data, where a value is a node of its own, a link has a link value beside it,
//! and any of them may be deleted or hidden.

mod checks;
mod patterns;
mod statements;
mod text;
mod visibility;

use oxrdf::vocab::{rdf, rdfs};
use oxrdf::{Literal, NamedNode, NamedNodeRef, Variable};

use super::compare::{Position, compare_ranges, compare_tag, compare_terms};
use crate::Result;
use crate::gravsearch::Viewer;
use crate::gravsearch::date::DateRange;
use crate::gravsearch::prequery::{Block, Context, Graphs, Matching, Purpose, Statement, Test, Wanted, generated};
use crate::gravsearch::query::{self, Filter, Operand, Query, StatementKind};
use crate::gravsearch::value_type::ValueType;
use crate::gravsearch::vocab::kb;
use crate::sparql::{Comparison, Expression, Node};
use patterns::{exists, link_value, read};

pub(super) struct Knora<'a> {
    /// Whose view to match in. Without one, nothing is hidden.
    pub viewer: Option<&'a Viewer>,
}

impl Matching for Knora<'_> {
    fn default_graphs(&self) -> Graphs {
        Graphs::All
    }

    fn statements(&self, block: &query::Block, context: &Context<'_>) -> Block {
        Block { checks: checks::of(block, self.viewer, context), ..statements::of(block, context) }
    }

    fn implied_statements(&self, call: &Filter, query: &Query) -> Vec<query::Statement> {
        text::implied_statements(call, query)
    }

    fn call(&self, call: &Filter, context: &Context<'_>) -> Block {
        text::call(call, self.viewer, context)
    }

    fn is_indexed(&self) -> bool {
        true
    }

    fn in_project(&self, resource: &Variable, project: &NamedNode) -> Result<Statement> {
        Ok(Statement { purpose: Purpose::Partition, ..Statement::explicit(resource, kb::ATTACHED_TO_PROJECT, project) })
    }

    fn content(&self, operand: &Operand) -> (Option<Statement>, Variable) {
        match operand {
            Operand::Term(variable) => (None, variable.clone()),
            Operand::Content(value, value_type) => {
                let (read, content) = read(value, content_property(*value_type));
                (Some(read), content)
            }
        }
    }

    fn sort_keys(&self, key: &query::SortKey, content: Variable, always_bound: bool) -> Vec<Expression> {
        let value = match key.operand {
            // SPARQL defines no order for URI literals, nor for labels that have a language.
            Operand::Term(_) | Operand::Content(_, ValueType::Uri) => Expression::call("STR", content),
            Operand::Content(..) => content.into(),
        };
        // An IRI stands in for a missing value, as IRIs sort below all literals.
        vec![if always_bound { value } else { Expression::coalesce(value, rdf::NIL) }]
    }

    fn compare(&self, left: &Operand, comparison: Comparison, right: &Node, context: &Context<'_>) -> Test {
        let (read, content) = self.content(left);
        Test::new(Vec::from_iter(read), compare_terms(&content, comparison, right, context))
    }

    fn date(&self, date: &Variable, comparison: Comparison, range: DateRange) -> Test {
        let mut reads = Vec::new();
        let expression = compare_ranges(comparison, |position| {
            let (end, comparison, day) = match position {
                Position::Before => (kb::VALUE_HAS_END_JDN, Comparison::Less, range.first),
                Position::NotBefore => (kb::VALUE_HAS_END_JDN, Comparison::GreaterOrEqual, range.first),
                Position::After => (kb::VALUE_HAS_START_JDN, Comparison::Greater, range.last),
                Position::NotAfter => (kb::VALUE_HAS_START_JDN, Comparison::LessOrEqual, range.last),
            };
            let (read, stored_day) = read(date, end);
            reads.push(read);
            Expression::compare(stored_day, comparison, Literal::from(i64::from(day)))
        });
        Test::new(reads, expression)
    }

    fn list_label(&self, value: &Variable, label: &Literal) -> Test {
        let (read, node) = read(value, kb::VALUE_HAS_LIST_NODE);
        let stored = generated("label");
        let text = Expression::equal(Expression::call("STR", &stored), Literal::from(label.value()));
        let language = label.language().map(|language| compare_tag(&stored, Comparison::Equal, language));
        Test::new(vec![read], exists((node, rdfs::LABEL, &stored), [text].into_iter().chain(language)))
    }

    fn language(&self, text: &Operand, comparison: Comparison, language: &str) -> Test {
        match text {
            Operand::Term(label) => compare_tag(label, comparison, language).into(),
            Operand::Content(value, _) => {
                let (read, stored) = read(value, kb::VALUE_HAS_LANGUAGE);
                Test::new(vec![read], Expression::compare(stored, comparison, Literal::from(language)))
            }
        }
    }

    fn wanted(&self, context: &Context<'_>) -> Wanted {
        let mut wanted = Wanted::default();
        let want = |list: &mut Vec<Variable>, variable: Option<&Variable>| {
            let is_new = |variable: &&Variable| **variable != context.query.main_resource && !list.contains(variable);
            list.extend(variable.filter(is_new).cloned());
        };
        for statement in &context.query.construct {
            want(&mut wanted.resources, statement.subject.as_variable());
            if statement.kind != StatementKind::Link {
                want(&mut wanted.values, statement.object.as_variable());
            } else if context.names.affirmed().contains(&statement) {
                want(&mut wanted.resources, statement.object.as_variable());
                want(&mut wanted.values, Some(&link_value(statement, context)));
            }
        }
        wanted
    }
}

/// The property that leads from a value to what it is compared and sorted by.
fn content_property(value_type: ValueType) -> NamedNodeRef<'static> {
    match value_type {
        ValueType::Integer => kb::VALUE_HAS_INTEGER,
        ValueType::Decimal => kb::VALUE_HAS_DECIMAL,
        ValueType::Boolean => kb::VALUE_HAS_BOOLEAN,
        ValueType::Uri => kb::VALUE_HAS_URI,
        ValueType::Time => kb::VALUE_HAS_TIME_STAMP,
        ValueType::Date => kb::VALUE_HAS_START_JDN,
        ValueType::Color => kb::VALUE_HAS_COLOR,
        ValueType::Geoname => kb::VALUE_HAS_GEONAME_CODE,
        _ => kb::VALUE_HAS_STRING,
    }
}
