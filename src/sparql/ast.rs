//! The syntax tree of queries and updates. Patterns and expressions are in one file because each can hold the other,
//! through `FILTER` and `EXISTS`.

use oxrdf::{Literal, NamedNode, Variable};

use super::term::{Node, Quad, Triple};

/// A property path.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Path {
    /// `p`
    Step(NamedNode),
    /// `^p`
    Inverse(Box<Path>),
    /// `p*`
    ZeroOrMore(Box<Path>),
    /// `p+`
    OneOrMore(Box<Path>),
    /// `p/q`
    Sequence(Vec<Path>),
    /// `p|q`
    Alternative(Vec<Path>),
}

/// One element of a group.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Pattern {
    /// `s p o .`
    Triple(Triple),
    /// `s path o .`
    Path(Node, Path, Node),
    /// `s p (a b) .`, the form in which Jena's property functions take arguments.
    Collection(Node, NamedNode, Vec<Node>),
    /// `{ … }`
    Group(Vec<Pattern>),
    /// `OPTIONAL { … }`
    Optional(Vec<Pattern>),
    /// `{ … } UNION { … }`. With no branch, it matches nothing.
    Union(Vec<Vec<Pattern>>),
    /// `MINUS { … }`
    Minus(Vec<Pattern>),
    /// `GRAPH g { … }`
    Graph(Node, Vec<Pattern>),
    /// `FILTER(…)`
    Filter(Expression),
    /// `BIND(… AS ?v)`
    Bind(Expression, Variable),
    /// `VALUES (?a ?b) { … }`, where `None` is `UNDEF`.
    Values(Vec<Variable>, Vec<Vec<Option<Node>>>),
    /// `{ SELECT … }`
    Select(Box<Select>),
}

impl Pattern {
    /// `subject predicate object .`
    pub fn triple(subject: impl Into<Node>, predicate: impl Into<Node>, object: impl Into<Node>) -> Self {
        Self::Triple(Triple::new(subject, predicate, object))
    }

    /// `GRAPH graph { patterns }`
    pub fn graph(graph: impl Into<Node>, patterns: Vec<Pattern>) -> Self {
        Self::Graph(graph.into(), patterns)
    }

    /// `VALUES ?variable { terms }`
    pub fn values(variable: Variable, terms: impl IntoIterator<Item = impl Into<Node>>) -> Self {
        Self::Values(vec![variable], terms.into_iter().map(|term| vec![Some(term.into())]).collect())
    }

    /// `FILTER EXISTS { patterns }`
    pub fn exists(patterns: Vec<Pattern>) -> Self {
        Self::Filter(Expression::Exists(patterns))
    }

    /// `FILTER NOT EXISTS { patterns }`
    pub fn not_exists(patterns: Vec<Pattern>) -> Self {
        Self::Filter(Expression::NotExists(patterns))
    }
}

/// An expression.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Expression {
    /// A term or a variable.
    Node(Node),
    /// `a && b && …`. With no operand, it is true.
    And(Vec<Expression>),
    /// `a || b || …`. With no operand, it is false.
    Or(Vec<Expression>),
    /// `!a`
    Not(Box<Expression>),
    /// `a = b`, `a < b` and so on.
    Compare(Box<Expression>, Comparison, Box<Expression>),
    /// `a IN (…)`
    In(Box<Expression>, Vec<Expression>),
    /// `a + b`
    Add(Box<Expression>, Box<Expression>),
    /// `a - b`
    Subtract(Box<Expression>, Box<Expression>),
    /// A built-in function, such as `BOUND` or `REGEX`. The name is static, so it is never a user's text.
    Call(&'static str, Vec<Expression>),
    /// `datatype(a)`
    Cast(NamedNode, Box<Expression>),
    /// `EXISTS { … }`
    Exists(Vec<Pattern>),
    /// `NOT EXISTS { … }`
    NotExists(Vec<Pattern>),
    /// An aggregate over the rows of a group.
    Aggregate(Aggregate, Box<Expression>),
}

impl<T: Into<Node>> From<T> for Expression {
    fn from(node: T) -> Self {
        Self::Node(node.into())
    }
}

impl Expression {
    /// `left comparison right`
    pub fn compare(left: impl Into<Self>, comparison: Comparison, right: impl Into<Self>) -> Self {
        Self::Compare(Box::new(left.into()), comparison, Box::new(right.into()))
    }

    /// `left = right`
    pub fn equal(left: impl Into<Self>, right: impl Into<Self>) -> Self {
        Self::compare(left, Comparison::Equal, right)
    }

    /// `function(argument)`
    pub fn call(function: &'static str, argument: impl Into<Self>) -> Self {
        Self::Call(function, vec![argument.into()])
    }

    /// `"text"`
    pub fn string(text: &str) -> Self {
        Literal::from(text).into()
    }

    /// `needle IN (choices)`
    pub fn one_of(needle: impl Into<Self>, choices: impl IntoIterator<Item = impl Into<Self>>) -> Self {
        Self::In(Box::new(needle.into()), choices.into_iter().map(Into::into).collect())
    }

    /// `IF(condition, then, otherwise)`
    pub fn if_else(condition: Self, then: impl Into<Self>, otherwise: impl Into<Self>) -> Self {
        Self::Call("IF", vec![condition, then.into(), otherwise.into()])
    }

    /// `COALESCE(value, fallback)`, which gives `fallback` where `value` is unbound or an error.
    pub fn coalesce(value: impl Into<Self>, fallback: impl Into<Self>) -> Self {
        Self::Call("COALESCE", vec![value.into(), fallback.into()])
    }

    /// `aggregate(argument)`
    pub fn aggregate(aggregate: Aggregate, argument: impl Into<Self>) -> Self {
        Self::Aggregate(aggregate, Box::new(argument.into()))
    }
}

impl std::ops::Not for Expression {
    type Output = Self;

    fn not(self) -> Self {
        Self::Not(Box::new(self))
    }
}

/// One of the six comparison operators.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub enum Comparison {
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

impl Comparison {
    /// The operator as it is written.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Equal => "=",
            Self::NotEqual => "!=",
            Self::Less => "<",
            Self::LessOrEqual => "<=",
            Self::Greater => ">",
            Self::GreaterOrEqual => ">=",
        }
    }
}

/// An aggregate function.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Aggregate {
    /// `COUNT(a)`
    Count,
    /// `COUNT(DISTINCT a)`
    CountDistinct,
    /// `MIN(a)`
    Min,
    /// `MAX(a)`
    Max,
    /// `GROUP_CONCAT(DISTINCT a; SEPARATOR="…")`
    ConcatDistinct(&'static str),
}

/// A column of a `SELECT`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Projection {
    /// `?v`
    Variable(Variable),
    /// `(… AS ?v)`
    As(Expression, Variable),
}

impl From<Variable> for Projection {
    fn from(variable: Variable) -> Self {
        Self::Variable(variable)
    }
}

/// A sort key.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Order {
    /// `ASC(…)`
    Ascending(Expression),
    /// `DESC(…)`
    Descending(Expression),
}

/// A `SELECT` query. Each field is the clause of that name; an empty projection is `*`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub struct Select {
    pub distinct: bool,
    pub projection: Vec<Projection>,
    pub from: Vec<NamedNode>,
    pub patterns: Vec<Pattern>,
    pub group_by: Vec<Variable>,
    pub order_by: Vec<Order>,
    pub offset: u64,
    pub limit: Option<u64>,
}

impl Select {
    /// `SELECT projection WHERE { patterns }`
    pub fn new(projection: impl IntoIterator<Item = impl Into<Projection>>, patterns: Vec<Pattern>) -> Self {
        Self { projection: projection.into_iter().map(Into::into).collect(), patterns, ..Self::default() }
    }
}

/// A `CONSTRUCT` query. Each field is the clause of that name.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[allow(missing_docs)]
pub struct Construct {
    pub template: Vec<Triple>,
    pub from: Vec<NamedNode>,
    pub patterns: Vec<Pattern>,
}

/// An update request: operations that run in order.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Update(pub Vec<Operation>);

/// One operation of an [`Update`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Operation {
    /// `INSERT DATA { … }`
    InsertData(Vec<Quad>),
    /// `DELETE DATA { … }`
    DeleteData(Vec<Quad>),
    /// `DELETE { … } INSERT { … } WHERE { … }`
    #[allow(missing_docs)]
    Modify { delete: Vec<Quad>, insert: Vec<Quad>, patterns: Vec<Pattern> },
    /// `DROP SILENT GRAPH g`
    Drop(NamedNode),
}
