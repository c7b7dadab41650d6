//! Turns projection, ordering, slicing and aggregation into steps.

use oxrdf::Variable;
use spargebra::algebra::{AggregateExpression, Expression, GraphPattern, OrderExpression};

use super::super::sort_key;
use super::analyse::{Analysis, graph_variable};
use super::group::{Action, Graph, Group, Modifier, Scope};
use crate::{Error, Result};

impl Analysis {
    pub(super) fn modified(&mut self, pattern: GraphPattern, graph: &Graph) -> Result<Group> {
        let (inner, mut modifier) = match pattern {
            GraphPattern::Project { inner, variables } => (inner, Modifier::Project(variables)),
            GraphPattern::Distinct { inner } | GraphPattern::Reduced { inner } => (inner, Modifier::Distinct),
            GraphPattern::OrderBy { inner, expression } => (inner, Modifier::OrderBy(expression)),
            GraphPattern::Slice { inner, start, length } => (inner, Modifier::Slice(start, length)),
            GraphPattern::Group { inner, variables, aggregates } => (inner, Modifier::Aggregate(variables, aggregates)),
            _ => return Err(Error::unsupported("the in-memory store has no SERVICE and no LATERAL")),
        };
        let mut inner = self.group(*inner, graph)?;
        self.bind_arguments(&mut modifier, &mut inner, graph)?;
        let mut scope = self.scope_of(&modifier, &inner.scope);
        let active_graph = self.numbering.set(graph_variable(graph));
        scope.certain.add(&active_graph);
        scope.possible.add(&active_graph);
        let mut group = Group::default();
        group.join(Action::Modified(modifier, inner, graph_variable(graph).cloned()), scope);
        Ok(group)
    }

    /// Moves the modifier's expressions into `inner`, where they are planned like any other.
    fn bind_arguments(&mut self, modifier: &mut Modifier, inner: &mut Group, graph: &Graph) -> Result<()> {
        let mut bind = |argument: &mut Expression, wrap: fn(Expression) -> Expression| {
            let variable = self.numbering.hidden();
            let expression = std::mem::replace(argument, variable.clone().into());
            self.bind(inner, variable, wrap(expression), graph)
        };
        match modifier {
            Modifier::OrderBy(keys) => keys
                .iter_mut()
                .try_for_each(|(OrderExpression::Asc(key) | OrderExpression::Desc(key))| bind(key, sort_key::of)),
            Modifier::Aggregate(_, aggregates) => {
                aggregates.iter_mut().try_for_each(|(_, aggregate)| match aggregate {
                    AggregateExpression::FunctionCall { expr: Expression::Variable(_), .. } => Ok(()),
                    AggregateExpression::FunctionCall { expr, .. } => bind(expr, |expression| expression),
                    AggregateExpression::CountSolutions { .. } => Ok(()),
                })
            }
            _ => Ok(()),
        }
    }

    fn scope_of(&mut self, modifier: &Modifier, inner: &Scope) -> Scope {
        match modifier {
            Modifier::Project(variables) => self.project(inner, variables),
            Modifier::Distinct => merged(inner.clone()),
            Modifier::OrderBy(_) => inner.clone(),
            Modifier::Slice(..) => Scope { is_isolated: true, ..inner.clone() },
            Modifier::Aggregate(keys, aggregates) => {
                let mut scope = self.project(inner, keys);
                scope.possible = self.numbering.set(keys.iter().chain(aggregates.iter().map(|(variable, _)| variable)));
                scope.is_isolated |= keys.is_empty();
                merged(scope)
            }
        }
    }

    fn project(&mut self, inner: &Scope, variables: &[Variable]) -> Scope {
        let kept = self.numbering.set(variables);
        Scope {
            certain: inner.certain.intersection(&kept),
            possible: inner.possible.intersection(&kept),
            // A variable that is selected and never bound would still be let in.
            sensitive: inner.sensitive.intersection(&kept).union(&kept.without(&inner.possible)),
            is_isolated: inner.is_isolated,
        }
    }
}

/// Where rows are merged by what they bind, a variable that some leave unbound must not be filled in for them.
fn merged(scope: Scope) -> Scope {
    Scope { sensitive: scope.possible.without(&scope.certain).union(&scope.sensitive), ..scope }
}
