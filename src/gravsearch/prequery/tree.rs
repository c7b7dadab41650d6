//! The `WHERE` clause of a prequery, in a form that suits any store.

use oxrdf::{NamedNode, Variable};

use crate::gravsearch::text::TextQuery;
use crate::sparql::{Expression, Node, Path};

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

/// A group graph pattern: the contents of a pair of braces. The fields are in the order of evaluation.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Block {
    /// What every solution matches. Their order changes the speed, and never the answer.
    pub steps: Vec<Step>,
    /// The nested blocks, whose order does matter.
    pub groups: Vec<Group>,
    /// The query's conditions.
    pub filters: Vec<Expression>,
    /// Each `FILTER NOT EXISTS`.
    pub absent: Vec<Block>,
    /// The data model's conditions. They follow the steps, unless they are [deferred](Check::is_deferred).
    pub checks: Vec<Check>,
}

/// A nested block.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Group {
    /// `OPTIONAL { … }`
    Optional(Block),
    /// `{ … } UNION { … }`
    Union(Vec<Block>),
    /// `MINUS { … }`
    Minus(Block),
}

/// Whether a store knows the bindings of the enclosing block when it evaluates a nested one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Nesting {
    /// It does: `OPTIONAL`, `UNION` and `NOT EXISTS`.
    Correlated,
    /// It does not: `MINUS`.
    Independent,
}

/// One operand of a block's join.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Step {
    /// The variable is one of these IRIs.
    Values(Variable, Vec<NamedNode>),
    /// A triple pattern.
    Statement(Statement),
    /// A property path from the first node to the second.
    Path(Node, Path, Node),
    /// What a text index would find. Other steps bind the same variables, so a store without one can leave it out.
    Hits(Hits),
    /// A union of blocks that each bind the variable. They share no other variable with the enclosing block.
    Union(Variable, Vec<Block>),
}

/// A search that a text index can help with.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Hits {
    /// The node that has the text.
    pub subject: Variable,
    /// The text.
    pub literal: Variable,
    /// What is searched for.
    pub terms: TextQuery,
}

/// A triple pattern, and what is known about it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Statement {
    /// The subject.
    pub subject: Node,
    /// The predicate, and whether inference applies.
    pub predicate: Predicate,
    /// The object.
    pub object: Node,
    /// Why it is there.
    pub purpose: Purpose,
    /// Nodes and their classes, which the data model guarantees wherever the statement matches.
    pub proves: Vec<(Node, NamedNode)>,
    /// The variable through which a main query may ask for the property that is really stored.
    pub stored_as: Option<Variable>,
}

/// What the predicate of a statement matches.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Predicate {
    /// Only stored triples match. This is an IRI or a variable.
    Explicit(Node),
    /// Stored triples with any of these properties match.
    OneOf(Vec<NamedNode>),
    /// Subproperties match too; for `rdf:type`, subclasses of the object do.
    Inferred(NamedNode),
}

/// Why a statement is there.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Purpose {
    /// To match what the query asks for.
    Match,
    /// Only to make sure that the subject is an instance of this class, or of one below it.
    Class(NamedNode),
    /// To restrict the search to one project or the like. It may match most of the data, so it is a poor place to
    /// start.
    Partition,
    /// To give a store a place to start from. A filter says the same, so it can be left out.
    Shortcut,
}

/// The conditions under which a node counts as existing, such as that it is neither deleted nor hidden.
///
/// Any two checks of one node rule out the same solutions, so one of them is enough.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Check {
    /// The node, which a step of the same block mentions.
    pub node: Node,
    /// The conditions. There are none if the steps and the other checks leave no doubt.
    pub conditions: Vec<Expression>,
    /// Whether it waits until all else in the block has been evaluated.
    pub is_deferred: bool,
}

impl Statement {
    /// `subject predicate object .`
    pub fn new(subject: impl Into<Node>, predicate: Predicate, object: impl Into<Node>) -> Self {
        let (subject, object) = (subject.into(), object.into());
        Self { subject, predicate, object, purpose: Purpose::Match, proves: Vec::new(), stored_as: None }
    }

    /// A statement that only a stored triple matches.
    pub fn explicit(subject: impl Into<Node>, predicate: impl Into<Node>, object: impl Into<Node>) -> Self {
        Self::new(subject, Predicate::Explicit(predicate.into()), object)
    }
}

impl Step {
    /// The subject and the object of a statement or a path.
    pub fn ends(&self) -> Option<(&Node, &Node)> {
        match self {
            Self::Values(..) | Self::Hits(_) | Self::Union(..) => None,
            Self::Statement(Statement { subject, object, .. }) | Self::Path(subject, _, object) => {
                Some((subject, object))
            }
        }
    }

    /// Whether the step stands for a match function.
    pub fn is_text_query(&self) -> bool {
        matches!(self, Self::Hits(_) | Self::Union(..))
    }

    /// Whether the step is only a [shortcut](Purpose::Shortcut).
    pub fn is_shortcut(&self) -> bool {
        matches!(self, Self::Statement(Statement { purpose: Purpose::Shortcut, .. }))
    }

    /// The predicate, if it is a variable.
    pub fn variable_predicate(&self) -> Option<&Variable> {
        match self {
            Self::Statement(Statement { predicate: Predicate::Explicit(predicate), .. }) => predicate.as_variable(),
            _ => None,
        }
    }

    /// The variables that the step binds.
    pub fn variables(&self) -> impl Iterator<Item = &Variable> {
        let listed =
            if let Self::Values(variable, _) | Self::Union(variable, _) = self { Some(variable) } else { None };
        let ends = self.ends().into_iter().flat_map(|(subject, object)| [subject, object]);
        ends.filter_map(Node::as_variable).chain(self.variable_predicate()).chain(listed)
    }
}

impl Block {
    /// Adds a statement, unless the block has it already.
    pub fn add(&mut self, statement: Statement) {
        let step = Step::Statement(statement);
        if !self.steps.contains(&step) {
            self.steps.push(step);
        }
    }

    /// Adds a check of `node`, unless the block has one already.
    pub fn check(&mut self, node: &Node, conditions: impl FnOnce() -> Vec<Expression>) {
        if !self.has_check(node) {
            self.checks.push(Check { node: node.clone(), conditions: conditions(), is_deferred: false });
        }
    }

    /// Whether the block has a check of `node`.
    pub fn has_check(&self, node: &Node) -> bool {
        self.checks.iter().any(|check| check.node == *node)
    }

    /// The variables that the block's own steps bind, and which every solution therefore has.
    pub fn variables(&self) -> impl Iterator<Item = &Variable> {
        self.steps.iter().flat_map(Step::variables)
    }

    /// Whether the block's own steps bind `variable`.
    pub fn binds(&self, variable: &Variable) -> bool {
        self.variables().any(|bound| bound == variable)
    }

    /// This block, with `change` applied to each block directly inside it.
    pub fn map_nested(self, change: impl Fn(Self, Nesting) -> Self) -> Self {
        let correlated = |block| change(block, Nesting::Correlated);
        let groups = self.groups.into_iter().map(|group| match group {
            Group::Optional(block) => Group::Optional(correlated(block)),
            Group::Union(branches) => Group::Union(branches.into_iter().map(correlated).collect()),
            Group::Minus(block) => Group::Minus(change(block, Nesting::Independent)),
        });
        Self { groups: groups.collect(), absent: self.absent.into_iter().map(correlated).collect(), ..self }
    }
}
