//! The expressions of filters, bindings, columns and sort keys.

use super::{Node, Pattern};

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
    Cast(oxrdf::NamedNode, Box<Expression>),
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
