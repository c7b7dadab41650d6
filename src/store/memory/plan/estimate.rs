//! Estimates how many rows a step gives for each row that reaches it.

use spargebra::algebra::Expression;
use spargebra::term::{GroundTerm, TermPattern, TriplePattern};

use super::super::contents::Contents;
use super::super::index::QuadPattern;
use super::super::relation::Relation;
use super::analyse::Analysis;
use super::group::{Action, Formula, Graph, Group, Modifier, Step};
use super::variables::Variables;
use crate::rdf::TermId;

/// Matches are counted up to here. Beyond it, they are just many.
const SAMPLE: usize = 2000;
/// The matches of this many choices of the bound terms give their mean well enough.
const CHOICE_SAMPLE: usize = 8;
/// How many of the terms that a variable is confined to are looked up.
const DOMAIN_SAMPLE: usize = 64;
/// How often one step is estimated. Without a bound, nested groups would take exponential time.
const MAX_ESTIMATES: usize = 6;

pub struct Estimator<'a> {
    pub contents: &'a Contents,
    pub analysis: &'a Analysis,
}

impl Estimator<'_> {
    /// The rows that `step` gives for one row that binds `bound`.
    pub fn fan_out(&self, step: &Step, bound: &Variables) -> f64 {
        let estimates = &mut *step.estimates.borrow_mut();
        let known = estimates.iter().find(|(then, _)| then.agrees_with(bound, &step.scope.possible));
        if let Some(&(_, rows)) = known.or(estimates.get(MAX_ESTIMATES - 1)) {
            return rows;
        }
        let rows = self.estimate(step, bound);
        estimates.push((bound.clone(), rows));
        rows
    }

    fn estimate(&self, step: &Step, bound: &Variables) -> f64 {
        let is_connected = step.scope.possible.overlaps(bound);
        match &step.action {
            Action::Triple(triple, graph) => self.triple(triple, graph, bound),
            Action::Path(subject, _, object, _) => match [subject, object].map(|end| self.is_given(end, bound)) {
                [true, true] => 0.5,
                [true, false] => 4.0,
                [false, true] => 20.0,
                [false, false] => 2.0 * self.contents.index.len() as f64,
            },
            Action::GraphName(_) if step.scope.possible.is_subset(bound) => 1.0,
            Action::GraphName(_) => self.contents.index.graph_names().take(SAMPLE).count() as f64,
            Action::OneOf(_, terms) if is_connected => (0.05 * terms.len() as f64).min(0.4),
            Action::OneOf(_, terms) => terms.len() as f64,
            // Each row that reaches a table is compared with all of its rows.
            Action::Table(_, rows) if is_connected => (rows.len() as f64).sqrt(),
            Action::Table(_, rows) => rows.len() as f64,
            Action::Union(branches) => branches.iter().map(|branch| self.rows(branch, bound)).sum(),
            Action::Modified(Modifier::Slice(_, Some(limit)), inner, _) => self.rows(inner, bound).min(*limit as f64),
            Action::Modified(Modifier::Aggregate(keys, _), ..) if keys.is_empty() => 1.0,
            Action::Modified(_, inner, _) => self.rows(inner, &bound.intersection(&step.scope.possible)),
            Action::Optional(_) | Action::LeftJoin(..) | Action::Minus(_) | Action::Bind(..) => 1.0,
            Action::Filter(formula) => selectivity(formula),
        }
    }

    fn rows(&self, group: &Group, bound: &Variables) -> f64 {
        self.best_order(group, bound).rows
    }

    fn triple(&self, triple: &TriplePattern, graph: &Graph, bound: &Variables) -> f64 {
        let parts = [&triple.subject, &triple.predicate.clone().into(), &triple.object];
        let is_bound = parts.map(|part| matches!(part, TermPattern::Variable(_)) && self.is_given(part, bound));
        if let TermPattern::NamedNode(predicate) = parts[1]
            && let Some(Relation::Part(place)) = Relation::named(predicate.as_str())
        {
            return match (is_bound[0], self.is_given(parts[2], bound)) {
                (true, true) => 0.5,
                (true, false) => 1.0,
                (false, true) if place == 0 => 4.0,
                (false, _) => 2.0 * self.contents.index.len() as f64,
            };
        }
        if is_bound[0] {
            return match [parts[1], parts[2]].map(|part| self.is_given(part, bound)) {
                [_, true] => 0.5,
                [true, false] => 1.2,
                [false, false] => 10.0,
            };
        }
        let graph = graph.clone().and_then(|name| self.constant(&name.into()));
        let pattern = [self.constant(parts[0]), self.constant(parts[1]), self.constant(parts[2]), graph];
        let confined = (1..3).filter(|&at| is_bound[at]).find_map(|at| Some((at, self.domain(parts[at])?)));
        let Some((at, domain)) = confined else { return self.matches(pattern, is_bound) };
        let sample = domain.iter().step_by(domain.len().div_ceil(DOMAIN_SAMPLE).max(1));
        let count = sample.len().max(1) as f64;
        let for_term = |term: &GroundTerm| {
            let mut pattern = pattern;
            pattern[at] = Some(match term {
                GroundTerm::NamedNode(iri) => self.contents.id_to_match(iri),
                GroundTerm::Literal(literal) => self.contents.id_to_match(literal),
                #[cfg(feature = "rdf-12")]
                GroundTerm::Triple(_) => self.contents.id_to_match(&oxrdf::Term::from(term.clone())),
            });
            self.matches(pattern, is_bound)
        };
        sample.map(for_term).sum::<f64>() / count
    }

    /// The matches of `pattern` for one choice of the terms that are bound.
    fn matches(&self, pattern: QuadPattern, is_bound: [bool; 3]) -> f64 {
        let (count, choices) = match pattern {
            [None, Some(predicate), None, None] if !is_bound[2] => (self.contents.index.uses(predicate).min(SAMPLE), 1),
            _ => self.sample(pattern, is_bound),
        };
        let open = (0..3).filter(|&at| pattern[at].is_none() && !is_bound[at]).count();
        match (count, choices) {
            // Without a predicate to go by, the sample is not sorted by what is bound.
            _ if pattern[1].is_none() && is_bound[2] => (count as f64).min(5.0),
            _ if pattern[1].is_none() && is_bound[1] && open == 2 => count as f64,
            (SAMPLE, 1) => (SAMPLE << (2 * open)) as f64,
            _ => count as f64 / choices.max(1) as f64,
        }
    }

    /// Counts the first matches of `pattern`, and the choices of the bound terms among them.
    fn sample(&self, pattern: QuadPattern, is_bound: [bool; 3]) -> (usize, usize) {
        let (mut count, mut choices, mut previous) = (0, 0, None);
        for quad in self.contents.index.matching(pattern).take(SAMPLE) {
            let choice = (is_bound[1].then_some(quad.predicate), is_bound[2].then_some(quad.object));
            choices += usize::from(previous.replace(choice) != Some(choice));
            count += 1;
            if choices > CHOICE_SAMPLE && pattern[1].is_some() {
                break;
            }
        }
        (count, choices)
    }

    fn is_given(&self, term: &TermPattern, bound: &Variables) -> bool {
        if let TermPattern::Variable(variable) = term { self.analysis.numbering.is_in(variable, bound) } else { true }
    }

    fn domain(&self, term: &TermPattern) -> Option<&Vec<GroundTerm>> {
        if let TermPattern::Variable(variable) = term { self.analysis.domains.get(variable) } else { None }
    }

    fn constant(&self, term: &TermPattern) -> Option<TermId> {
        match term {
            TermPattern::NamedNode(iri) => Some(self.contents.id_to_match(iri)),
            TermPattern::Literal(literal) => Some(self.contents.id_to_match(literal)),
            _ => None,
        }
    }
}

/// The share of rows that a filter is taken to keep.
fn selectivity(formula: &Formula) -> f64 {
    match formula.expression {
        _ if !formula.patterns.is_empty() => 0.9,
        Expression::Equal(..) | Expression::SameTerm(..) => 0.05,
        Expression::Not(_) => 0.8,
        _ => 0.3,
    }
}
