//! Turns SPARQL's algebra into groups of steps.

use std::mem::take;

use foldhash::{HashMap, HashSet};
use oxrdf::Variable;
use oxrdf::vocab::xsd;
use spargebra::algebra::{Expression, Function, GraphPattern};
use spargebra::term::{GroundTerm, NamedNodePattern};

use super::chains;
use super::group::{Action, Formula, Graph, Group, Scope};
use super::variables::{Numbering, Variables};
use crate::Result;

/// What is learnt about a query as a whole while it is analysed.
#[derive(Default)]
pub struct Analysis {
    pub numbering: Numbering,
    /// The terms that a variable is somewhere confined to. They serve only estimates.
    pub domains: HashMap<Variable, Vec<GroundTerm>>,
}

/// What follows the left operand of a pattern.
enum Tail {
    Join(GraphPattern),
    Optional(GraphPattern, Option<Expression>),
    Minus(GraphPattern),
    Bind(Variable, Expression),
    Filter(Expression),
}

impl Analysis {
    pub fn group(&mut self, mut pattern: GraphPattern, graph: &Graph) -> Result<Group> {
        let mut tails = Vec::new();
        let head = loop {
            let (left, tail) = match pattern {
                GraphPattern::Join { left, right } => (left, Tail::Join(*right)),
                GraphPattern::LeftJoin { left, right, expression } => (left, Tail::Optional(*right, expression)),
                GraphPattern::Minus { left, right } => (left, Tail::Minus(*right)),
                GraphPattern::Extend { inner, variable, expression } => (inner, Tail::Bind(variable, expression)),
                GraphPattern::Filter { inner, expr } => (inner, Tail::Filter(expr)),
                head => break head,
            };
            tails.push(tail);
            pattern = *left;
        };
        let mut group = self.head(head, graph)?;
        for tail in tails.into_iter().rev() {
            match tail {
                Tail::Join(pattern) => group.join_group(self.group(pattern, graph)?),
                Tail::Optional(pattern, condition) => self.optional(&mut group, pattern, condition, graph)?,
                Tail::Minus(pattern) => self.minus(&mut group, pattern, graph)?,
                Tail::Bind(variable, expression) => self.bind(&mut group, variable, expression, graph)?,
                Tail::Filter(expression) => self.filter(&mut group, expression, graph)?,
            }
        }
        Ok(group)
    }

    fn head(&mut self, pattern: GraphPattern, graph: &Graph) -> Result<Group> {
        let mut group = Group::default();
        match pattern {
            GraphPattern::Bgp { patterns } if patterns.is_empty() => self.graph_name(&mut group, graph),
            GraphPattern::Bgp { patterns } => patterns.into_iter().for_each(|it| self.triple(&mut group, it, graph)),
            GraphPattern::Path { subject, path, object } => self.path(&mut group, subject, path, object, graph)?,
            GraphPattern::Graph { name, inner } => {
                // The inner pattern has no use for the outer graph, which must exist all the same.
                self.graph_name(&mut group, graph);
                group.join_group(self.group(*inner, &Some(name))?);
            }
            GraphPattern::Values { variables, bindings } => {
                self.graph_name(&mut group, graph);
                self.values(&mut group, variables, bindings);
            }
            GraphPattern::Union { .. } => {
                let branches = chains::branches(pattern).into_iter().map(|branch| self.group(branch, graph));
                group.join_union(branches.collect::<Result<_>>()?);
            }
            GraphPattern::Service { silent: true, .. } => {}
            modified => return self.modified(modified, graph),
        }
        Ok(group)
    }

    fn graph_name(&mut self, group: &mut Group, graph: &Graph) {
        if let Some(name) = graph {
            group.join(Action::GraphName(name.clone()), Scope::binding(self.numbering.set(graph_variable(graph))));
        }
    }

    fn values(&mut self, group: &mut Group, variables: Vec<Variable>, rows: Vec<Vec<Option<GroundTerm>>>) {
        if let [variable] = &variables[..] {
            let terms = distinct(rows.iter().flatten().flatten().cloned());
            if terms.len() == rows.len() {
                return self.one_of(group, variable.clone(), terms);
            }
        }
        let filled = variables.iter().enumerate().filter(|&(column, _)| rows.iter().all(|row| row[column].is_some()));
        let certain = self.numbering.set(filled.map(|(_, variable)| variable));
        let scope = Scope { certain, possible: self.numbering.set(&variables), ..Scope::default() };
        group.join(Action::Table(variables, rows), scope);
    }

    fn one_of(&mut self, group: &mut Group, variable: Variable, terms: Vec<GroundTerm>) {
        let scope = Scope::binding(self.numbering.set([&variable]));
        self.domains.insert(variable.clone(), terms.clone());
        group.join(Action::OneOf(variable, terms), scope);
    }

    fn optional(
        &mut self,
        group: &mut Group,
        pattern: GraphPattern,
        condition: Option<Expression>,
        graph: &Graph,
    ) -> Result<()> {
        let mut right = self.group(pattern, graph)?;
        let scope = Scope { certain: Variables::default(), ..right.scope.clone() };
        if scope.accepts(&group.scope.possible) {
            condition.map(|condition| self.filter(&mut right, condition, graph)).transpose()?;
            let reads = right.scope.mentioned();
            group.push(Action::Optional(right), scope, reads);
        } else {
            let condition = condition.map(|condition| self.formula(condition, graph)).transpose()?;
            let reads = condition.iter().fold(scope.mentioned(), |reads, condition| reads.union(&condition.reads));
            group.push(Action::LeftJoin(right, condition), scope, reads);
        }
        Ok(())
    }

    /// `?a :p ?b MINUS { ?a :q ?c }` → `?a :p ?b FILTER NOT EXISTS { ?a :q ?c }`, where the two agree.
    fn minus(&mut self, group: &mut Group, pattern: GraphPattern, graph: &Graph) -> Result<()> {
        let right = self.group(pattern, graph)?;
        let active_graph = self.numbering.set(graph_variable(graph));
        if !right.scope.possible.without(&active_graph).overlaps(&group.scope.possible) {
            return Ok(());
        }
        let reads = right.scope.mentioned();
        let always_shares = right.scope.certain.without(&active_graph).overlaps(&group.scope.certain);
        if always_shares && right.scope.accepts(&group.scope.possible) {
            let expression = Expression::Not(Box::new(Expression::Exists(Box::default())));
            let formula = Formula { expression, patterns: vec![right], reads: reads.clone(), is_volatile: false };
            group.push(Action::Filter(formula), Scope::default(), reads);
        } else {
            // Any variable from outside would count as one that both sides share.
            group.push(Action::Minus(right), Scope { is_isolated: true, ..Scope::default() }, reads);
        }
        Ok(())
    }

    pub(super) fn bind(
        &mut self,
        group: &mut Group,
        variable: Variable,
        expression: Expression,
        graph: &Graph,
    ) -> Result<()> {
        match expression {
            Expression::NamedNode(iri) => self.one_of(group, variable, vec![iri.into()]),
            Expression::Literal(literal) => self.one_of(group, variable, vec![literal.into()]),
            expression => {
                let formula = self.formula(expression, graph)?;
                let possible = self.numbering.set([&variable]);
                let reads = formula.reads.union(&possible);
                let scope = Scope { possible, is_isolated: formula.is_volatile, ..Scope::default() };
                group.push(Action::Bind(variable, formula), scope, reads);
            }
        }
        Ok(())
    }

    /// Each conjunct is a step of its own. `FILTER(?title = "Flora")` → `VALUES ?title { "Flora" }`, which an index
    /// can start from.
    pub(super) fn filter(&mut self, group: &mut Group, expression: Expression, graph: &Graph) -> Result<()> {
        for conjunct in chains::conjuncts(expression) {
            let listed = listed_terms(&conjunct).filter(|(it, _)| self.numbering.is_in(it, &group.scope.certain));
            if let Some((variable, terms)) = listed {
                self.one_of(group, variable.clone(), terms);
            } else {
                let formula = self.formula(conjunct, graph)?;
                let (reads, is_isolated) = (formula.reads.clone(), formula.is_volatile);
                group.push(Action::Filter(formula), Scope { is_isolated, ..Scope::default() }, reads);
            }
        }
        Ok(())
    }

    fn formula(&mut self, mut expression: Expression, graph: &Graph) -> Result<Formula> {
        let (mut variables, mut inner, mut is_volatile) = (Vec::new(), Vec::new(), false);
        chains::walk(&mut expression, |part| match part {
            Expression::Variable(variable) | Expression::Bound(variable) => variables.push(variable.clone()),
            Expression::Exists(pattern) => inner.push(take(&mut **pattern)),
            Expression::FunctionCall(Function::Rand | Function::BNode | Function::Uuid | Function::StrUuid, _) => {
                is_volatile = true;
            }
            _ => chains::balance_logic(part),
        });
        let patterns = inner.into_iter().map(|pattern| self.group(pattern, graph)).collect::<Result<Vec<_>>>()?;
        let reads =
            patterns.iter().fold(self.numbering.set(&variables), |reads, it| reads.union(&it.scope.mentioned()));
        Ok(Formula { expression, patterns, reads, is_volatile })
    }
}

pub fn graph_variable(graph: &Graph) -> Option<&Variable> {
    if let Some(NamedNodePattern::Variable(variable)) = graph { Some(variable) } else { None }
}

/// The variable and the terms of a test that is true for exactly those terms.
fn listed_terms(test: &Expression) -> Option<(&Variable, Vec<GroundTerm>)> {
    let (variable, constants) = match test {
        Expression::Equal(a, b) if matches!(**b, Expression::Variable(_)) => (b, std::slice::from_ref(&**a)),
        Expression::Equal(a, b) => (a, std::slice::from_ref(&**b)),
        Expression::In(a, list) => (a, &list[..]),
        _ => return None,
    };
    let Expression::Variable(variable) = &**variable else { return None };
    let terms: Option<Vec<_>> = constants.iter().map(equal_only_to_itself).collect();
    Some((variable, distinct(terms?)))
}

/// An IRI or a string. A number is not one, as `1` equals `1.0`.
fn equal_only_to_itself(constant: &Expression) -> Option<GroundTerm> {
    match constant {
        Expression::NamedNode(iri) => Some(iri.clone().into()),
        Expression::Literal(it) if it.datatype() == xsd::STRING || it.language().is_some() => Some(it.clone().into()),
        _ => None,
    }
}

fn distinct(terms: impl IntoIterator<Item = GroundTerm>) -> Vec<GroundTerm> {
    let mut seen = HashSet::default();
    terms.into_iter().filter(|term| seen.insert(term.clone())).collect()
}
