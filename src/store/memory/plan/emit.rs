//! Writes groups back as algebra, in which `Lateral` feeds each row of its left side to its right.

use oxrdf::{Term, Variable};
use spargebra::algebra::{Expression, GraphPattern};
use spargebra::term::{GroundTerm, NamedNodePattern, TriplePattern};

use super::super::contents::Contents;
use super::super::relation::Relation;
use super::analyse::Analysis;
use super::chains;
use super::estimate::Estimator;
use super::exact;
use super::group::{Action, Formula, Graph, Group, Modifier, Step};
use super::variables::Variables;
use crate::{Error, Result};

/// How many operands of a query may be evaluated alone. Each makes the tree one level higher.
const MAX_BARRIERS: usize = 64;

pub struct Emitter<'a> {
    contents: &'a Contents,
    analysis: Analysis,
    barriers: usize,
    /// The members of each [`Relation::Set`].
    pub sets: Vec<Vec<Term>>,
}

/// Patterns that each take the rows of the one before.
#[derive(Default)]
struct Pipeline {
    stages: Vec<GraphPattern>,
    /// What the stages may bind.
    bound: Variables,
}

impl Pipeline {
    fn take(&mut self) -> GraphPattern {
        let link = |left, right| GraphPattern::Lateral { left, right };
        chains::balanced(std::mem::take(&mut self.stages), link).unwrap_or_else(one_row)
    }

    /// The last stage, to be wrapped, unless it is a wrapper itself. That keeps long chains low.
    fn take_last(&mut self) -> GraphPattern {
        use GraphPattern::{Extend, Filter, Lateral};
        self.stages
            .pop_if(|stage| !matches!(stage, Filter { .. } | Extend { .. } | Lateral { .. }))
            .unwrap_or_else(one_row)
    }

    /// `spareval` runs this shape as a look-up for each row.
    fn push_optional(&mut self, right: GraphPattern) {
        let optional = GraphPattern::LeftJoin { left: one_row().into(), right: right.into(), expression: None };
        let left = self.take_last().into();
        self.stages.push(GraphPattern::Lateral { left, right: optional.into() });
    }
}

impl<'a> Emitter<'a> {
    pub fn new(contents: &'a Contents, analysis: Analysis) -> Self {
        Self { contents, analysis, barriers: 0, sets: Vec::new() }
    }

    /// `group`, for rows that may bind `given`.
    pub fn group(&mut self, group: Group, given: &Variables) -> Result<GraphPattern> {
        let order = match group.steps.len() {
            1 => vec![0],
            _ => Estimator { contents: self.contents, analysis: &self.analysis }.best_order(&group, given).steps,
        };
        let mut steps: Vec<_> = group.steps.into_iter().map(Some).collect();
        let mut pipeline = Pipeline::default();
        for step in order.into_iter().filter_map(|at| steps[at].take()) {
            self.step(step, &mut pipeline, given)?;
        }
        Ok(pipeline.take())
    }

    fn step(&mut self, Step { action, scope, .. }: Step, pipeline: &mut Pipeline, given: &Variables) -> Result<()> {
        let bound = given.union(&pipeline.bound);
        let is_unrelated = matches!(action, Action::Modified(..)) && !scope.possible.overlaps(&pipeline.bound);
        let is_alone = !pipeline.stages.is_empty() && (is_unrelated || !scope.accepts(&pipeline.bound));
        pipeline.bound.add(&scope.possible);
        let stage = match action {
            Action::Optional(group) => return self.group(group, &bound).map(|right| pipeline.push_optional(right)),
            Action::LeftJoin(group, condition) => {
                let expression = condition.map(|it| self.expression(it, &bound.union(&scope.possible))).transpose()?;
                GraphPattern::LeftJoin {
                    left: self.barrier(pipeline)?.into(),
                    right: self.group(group, given)?.into(),
                    expression,
                }
            }
            Action::Minus(group) => {
                GraphPattern::Minus { left: self.barrier(pipeline)?.into(), right: self.group(group, given)?.into() }
            }
            Action::Bind(variable, formula) => {
                let expression = self.exact_expression(formula, &bound, pipeline)?;
                GraphPattern::Extend { inner: pipeline.take_last().into(), variable, expression }
            }
            Action::Filter(formula) => {
                let expr = self.exact_expression(formula, &bound, pipeline)?;
                GraphPattern::Filter { inner: pipeline.take_last().into(), expr }
            }
            join if is_alone => {
                GraphPattern::Join { left: self.barrier(pipeline)?.into(), right: self.operand(join, given)?.into() }
            }
            join => self.operand(join, &bound)?,
        };
        pipeline.stages.push(stage);
        Ok(())
    }

    /// All the stages so far, as the left side of an operator whose right side is evaluated alone.
    fn barrier(&mut self, pipeline: &mut Pipeline) -> Result<GraphPattern> {
        self.barriers += 1;
        if self.barriers > MAX_BARRIERS {
            return Err(Error::limit(format!("the query has over {MAX_BARRIERS} parts that must be evaluated alone")));
        }
        Ok(pipeline.take())
    }

    fn operand(&mut self, join: Action, given: &Variables) -> Result<GraphPattern> {
        Ok(match join {
            Action::Triple(triple, graph) => in_graph(single(triple), graph),
            Action::Path(subject, path, object, graph) => in_graph(GraphPattern::Path { subject, path, object }, graph),
            Action::GraphName(name) => in_graph(GraphPattern::default(), Some(name)),
            Action::OneOf(variable, terms) => self.one_of(variable, terms),
            Action::Table(variables, bindings) => GraphPattern::Values { variables, bindings },
            Action::Union(branches) => {
                let branches = branches.into_iter().map(|branch| self.group(branch, given)).collect::<Result<_>>()?;
                chains::balanced(branches, |left, right| GraphPattern::Union { left, right }).unwrap_or_else(one_row)
            }
            Action::Modified(modifier, inner, graph) => self.modified(modifier, inner, graph, given)?,
            _ => return Err(Error::internal("a step that is no join was planned as one")),
        })
    }

    /// `spareval` would compare each row with every term of a `VALUES`. A set takes one look-up.
    fn one_of(&mut self, variable: Variable, terms: Vec<GroundTerm>) -> GraphPattern {
        let set = Relation::Set(self.sets.len() as u32).iri();
        self.sets.push(terms.into_iter().map(Term::from).collect());
        single(TriplePattern { subject: variable.into(), predicate: set.clone().into(), object: set.into() })
    }

    fn modified(
        &mut self,
        modifier: Modifier,
        inner: Group,
        graph: Option<Variable>,
        given: &Variables,
    ) -> Result<GraphPattern> {
        let mut visible: Vec<Variable> = match &modifier {
            Modifier::Project(variables) => variables.clone(),
            Modifier::Aggregate(keys, aggregates) => {
                keys.iter().chain(aggregates.iter().map(|it| &it.0)).cloned().collect()
            }
            _ => Vec::new(),
        };
        visible.extend(graph.clone().filter(|graph| !visible.contains(graph)));
        let hides = matches!(modifier, Modifier::Project(_) | Modifier::Aggregate(..));
        let given = if hides { given.intersection(&self.analysis.numbering.set(&visible)) } else { given.clone() };
        let given = given.union(&self.analysis.numbering.set(&graph));
        let inner = Box::new(self.group(inner, &given)?);
        let pattern = match modifier {
            Modifier::Project(_) => GraphPattern::Project { inner, variables: visible },
            Modifier::Distinct => GraphPattern::Distinct { inner },
            Modifier::OrderBy(expression) => GraphPattern::OrderBy { inner, expression },
            Modifier::Slice(start, length) => GraphPattern::Slice { inner, start, length },
            // Grouping drops what the incoming row binds, and the projection puts it back.
            Modifier::Aggregate(variables, aggregates) => GraphPattern::Project {
                inner: GraphPattern::Group { inner, variables, aggregates }.into(),
                variables: visible,
            },
        };
        let Some(graph) = graph else { return Ok(pattern) };
        let each_graph = in_graph(GraphPattern::default(), Some(NamedNodePattern::Variable(graph)));
        Ok(GraphPattern::Lateral { left: each_graph.into(), right: pattern.into() })
    }

    fn expression(
        &mut self,
        Formula { mut expression, patterns, .. }: Formula,
        bound: &Variables,
    ) -> Result<Expression> {
        let planned = patterns.into_iter().map(|group| self.group(group, bound)).collect::<Result<Vec<_>>>()?;
        let mut planned = planned.into_iter();
        chains::walk(&mut expression, |part| {
            if let Expression::Exists(pattern) = part {
                **pattern = planned.next().expect("each EXISTS gave up one pattern");
            }
        });
        Ok(expression)
    }

    /// The expression of `formula`, made [exact](exact::rewrite) by stages that come before it.
    fn exact_expression(&mut self, formula: Formula, bound: &Variables, pipeline: &mut Pipeline) -> Result<Expression> {
        let mut expression = self.expression(formula, bound)?;
        exact::rewrite(&mut expression, &mut |variable, relation| {
            let proxy = self.analysis.numbering.hidden();
            let term = std::mem::replace(variable, proxy.clone());
            let (subject, predicate, object) = (term.into(), relation.iri().into(), proxy.into());
            pipeline.push_optional(single(TriplePattern { subject, predicate, object }));
        });
        Ok(expression)
    }
}

/// The pattern that passes each row on as it is.
fn one_row() -> GraphPattern {
    GraphPattern::Values { variables: Vec::new(), bindings: vec![Vec::new()] }
}

fn single(triple: TriplePattern) -> GraphPattern {
    GraphPattern::Bgp { patterns: vec![triple] }
}

fn in_graph(pattern: GraphPattern, graph: Graph) -> GraphPattern {
    match graph {
        Some(name) => GraphPattern::Graph { name, inner: Box::new(pattern) },
        None => pattern,
    }
}
