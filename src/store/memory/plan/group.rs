//! A graph pattern as a list of steps, with what each step does to the variables.

use std::cell::RefCell;

use oxrdf::Variable;
use spargebra::algebra::{AggregateExpression, Expression, OrderExpression, PropertyPathExpression};
use spargebra::term::{GroundTerm, NamedNodePattern, TermPattern, TriplePattern};

use super::variables::Variables;

/// The graph that a pattern is matched in. `None` is the default graph.
pub type Graph = Option<NamedNodePattern>;

/// What a pattern does with variables.
#[derive(Clone, Default)]
pub struct Scope {
    /// Those that every solution binds.
    pub certain: Variables,
    /// Those that some solution may bind.
    pub possible: Variables,
    /// Those that must not be bound beforehand, as the pattern would then mean something else.
    /// In `{ ?a :p ?b FILTER(!BOUND(?c)) }`, that is `?c`.
    pub sensitive: Variables,
    /// Whether the pattern must be evaluated once and alone, as one with `LIMIT` must.
    pub is_isolated: bool,
}

impl Scope {
    pub fn binding(variables: Variables) -> Self {
        Self { certain: variables.clone(), possible: variables, ..Self::default() }
    }

    /// Whether evaluating the pattern once for each row that binds `bound` is the same as joining it to those rows.
    pub fn accepts(&self, bound: &Variables) -> bool {
        !self.is_isolated && !self.sensitive.overlaps(bound)
    }

    pub fn mentioned(&self) -> Variables {
        self.possible.union(&self.sensitive)
    }
}

/// Steps that each work on the rows of the one before.
#[derive(Default)]
pub struct Group {
    pub steps: Vec<Step>,
    pub scope: Scope,
}

pub struct Step {
    pub action: Action,
    pub scope: Scope,
    /// The variables that the step reads and that are certainly bound where it was written. Any step may bind them
    /// for it. A join reads none, which is why it can go anywhere.
    pub needs: Variables,
    /// The other variables that it reads. It must see them exactly as it would where it was written.
    pub watches: Variables,
    /// The rows that it was estimated to give for each row, by what was bound.
    pub estimates: RefCell<Vec<(Variables, f64)>>,
}

impl Group {
    pub fn join(&mut self, action: Action, scope: Scope) {
        self.push(action, scope, Variables::default());
    }

    pub fn push(&mut self, action: Action, scope: Scope, reads: Variables) {
        let (needs, watches) = (reads.intersection(&self.scope.certain), reads.without(&self.scope.certain));
        self.scope.certain.add(&scope.certain);
        self.scope.possible.add(&scope.possible);
        self.scope.sensitive.add(&scope.sensitive.union(&watches));
        self.scope.is_isolated |= scope.is_isolated;
        self.steps.push(Step { action, scope, needs, watches, estimates: RefCell::default() });
    }

    /// Joins `other`. Where that means the same, its steps become this group's own, to be ordered with the rest.
    pub fn join_group(&mut self, other: Self) {
        if self.steps.is_empty() {
            *self = other;
        } else if other.scope.accepts(&self.scope.possible) {
            other
                .steps
                .into_iter()
                .for_each(|step| self.push(step.action, step.scope, step.needs.union(&step.watches)));
        } else {
            self.join_union(vec![other]);
        }
    }

    pub fn join_union(&mut self, branches: Vec<Self>) {
        let scope = branches.iter().map(|branch| branch.scope.clone()).reduce(|left, right| Scope {
            certain: left.certain.intersection(&right.certain),
            possible: left.possible.union(&right.possible),
            sensitive: left.sensitive.union(&right.sensitive),
            is_isolated: left.is_isolated || right.is_isolated,
        });
        self.join(Action::Union(branches), scope.unwrap_or_default());
    }
}

pub enum Action {
    Triple(TriplePattern, Graph),
    /// A path with `*`, `+` or `?`.
    Path(TermPattern, PropertyPathExpression, TermPattern, Graph),
    /// The named graph exists.
    GraphName(NamedNodePattern),
    /// The variable is one of these distinct terms.
    OneOf(Variable, Vec<GroundTerm>),
    Table(Vec<Variable>, Vec<Vec<Option<GroundTerm>>>),
    Union(Vec<Group>),
    /// A part of a subquery. Under `GRAPH ?g` it is evaluated for each graph.
    Modified(Modifier, Group, Option<Variable>),
    /// An `OPTIONAL` that is looked up for each row.
    Optional(Group),
    /// An `OPTIONAL` that must be evaluated alone.
    LeftJoin(Group, Option<Formula>),
    /// A `MINUS` that is not the same as `NOT EXISTS`.
    Minus(Group),
    Bind(Variable, Formula),
    Filter(Formula),
}

impl Action {
    pub fn is_join(&self) -> bool {
        !matches!(self, Self::Optional(_) | Self::LeftJoin(..) | Self::Minus(_) | Self::Bind(..) | Self::Filter(_))
    }

    /// Whether the step can give another result each time, so that it matters how many rows reach it.
    pub fn is_volatile(&self) -> bool {
        matches!(self, Self::Bind(_, formula) | Self::Filter(formula) if formula.is_volatile)
    }
}

pub enum Modifier {
    Project(Vec<Variable>),
    Distinct,
    OrderBy(Vec<OrderExpression>),
    Slice(usize, Option<usize>),
    Aggregate(Vec<Variable>, Vec<(Variable, AggregateExpression)>),
}

/// An expression whose `EXISTS` patterns have been taken out, to be planned and put back in the same order.
pub struct Formula {
    pub expression: Expression,
    pub patterns: Vec<Group>,
    pub reads: Variables,
    pub is_volatile: bool,
}
