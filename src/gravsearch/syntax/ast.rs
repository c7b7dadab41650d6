//! The syntax tree of a query. Its leaves are tokens, so everything in it has a place in the text.
//!
//! The tree has what the grammar allows, which is more than Gravsearch means: `?a IN (1, 2)` is refused later.

use super::lexer::Token;
use super::prologue::Prologue;
use crate::gravsearch::diagnostic::Span;
use crate::sparql::Comparison;

/// The position of a block in [`Query::blocks`].
pub type BlockId = usize;

/// As much of a query as could be parsed.
#[derive(Debug, Default)]
pub struct Query<'a> {
    pub prologue: Prologue<'a>,
    /// The tokens after the prologue, including those that the parser skipped.
    pub tokens: Vec<Token<'a>>,
    /// The keyword `CONSTRUCT`, or the place where it is missing.
    pub keyword: Span,
    /// Every block, in the order in which they open. A block inside a broken element is here too, for completion,
    /// although no element refers to it.
    pub blocks: Vec<Block<'a>>,
    /// The block of `CONSTRUCT`.
    pub template: Option<BlockId>,
    /// The block of `WHERE`.
    pub pattern: Option<BlockId>,
    pub order_by: Vec<SortKey<'a>>,
    pub offset: Option<Token<'a>>,
    /// Where the cursor token is, if the parser was given one.
    pub cursor: Option<CursorSite<'a>>,
}

/// One of the parts that every query has, in this order.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Clause {
    #[default]
    Prologue,
    Construct,
    Where,
    Modifiers,
}

/// What stands between a pair of braces.
#[derive(Debug)]
pub struct Block<'a> {
    pub clause: Clause,
    pub parent: Option<BlockId>,
    pub role: Role,
    pub elements: Vec<Element<'a>>,
}

/// How a block bears on the one around it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// It adds to the solutions: a clause, a plain group or an `OPTIONAL`.
    Positive,
    /// It follows `MINUS` or `NOT EXISTS`.
    Negated,
    /// It is a branch of the `UNION` that starts with the block `first`.
    Branch { first: BlockId },
}

/// One part of a block. `keyword` is the place of its keyword, or of the first `UNION` in a chain.
#[derive(Debug)]
pub enum Element<'a> {
    Statements(Statements<'a>),
    Filter(Expression<'a>),
    Bind { keyword: Span, value: Expression<'a>, variable: Token<'a> },
    Group(BlockId),
    Optional { keyword: Span, block: BlockId },
    Minus(BlockId),
    Union { keyword: Span, branches: Vec<BlockId> },
}

/// The statements that share a subject and a property. An unfinished one has no objects, and perhaps no property.
#[derive(Debug)]
pub struct Statements<'a> {
    pub subject: Token<'a>,
    pub path: Option<Path<'a>>,
    pub objects: Vec<Token<'a>>,
}

/// What stands between a subject and an object.
#[derive(Debug)]
pub enum Path<'a> {
    /// An IRI or a variable.
    Property(Token<'a>),
    /// `^path`
    Inverse(Box<Path<'a>>),
    /// `path|path`, with the place of the first `|`.
    Alternatives(Span, Vec<Path<'a>>),
}

impl Path<'_> {
    /// The path without the `^` before it, and whether that leaves it running from the object to the subject.
    pub fn without_inverse(&self) -> (&Self, bool) {
        let Self::Inverse(inner) = self else { return (self, false) };
        let (path, is_inverse) = inner.without_inverse();
        (path, !is_inverse)
    }
}

/// An expression of `FILTER`, `BIND` or `ORDER BY`. Parentheses leave no node of their own.
#[derive(Debug)]
pub struct Expression<'a> {
    /// The place of its term, its function's name or its first operator.
    pub span: Span,
    pub kind: ExpressionKind<'a>,
}

#[derive(Debug)]
pub enum ExpressionKind<'a> {
    Term(Token<'a>),
    Call(Token<'a>, Vec<Expression<'a>>),
    Compare(Box<Expression<'a>>, Comparison, Box<Expression<'a>>),
    In { left: Box<Expression<'a>>, is_negated: bool, items: Vec<Expression<'a>> },
    NotExists(BlockId),
    And(Vec<Expression<'a>>),
    Or(Vec<Expression<'a>>),
}

impl<'a> Expression<'a> {
    /// Its token, if it is a single term.
    pub fn term(&self) -> Option<&Token<'a>> {
        match &self.kind {
            ExpressionKind::Term(token) => Some(token),
            _ => None,
        }
    }
}

#[derive(Debug)]
pub struct SortKey<'a> {
    /// The keyword `BY`.
    pub keyword: Span,
    pub expression: Expression<'a>,
    pub descending: bool,
}

/// Where the parser met the cursor.
#[derive(Clone, Copy, Debug)]
pub struct CursorSite<'a> {
    pub expected: Expected<'a>,
    pub clause: Clause,
    pub block: Option<BlockId>,
}

/// What the grammar allows at the cursor, which is `‸` in the examples. Terms are given as they are written, and one
/// that is unknown is empty.
#[derive(Clone, Copy, Debug)]
pub enum Expected<'a> {
    /// Nothing that has a name, such as a bracket or an operator.
    Nothing,
    Keywords(&'static [&'static str]),
    /// `PREFIX ‸`
    PrefixName,
    /// `PREFIX herb: ‸`
    Namespace(&'a str),
    /// `{ ‸`, where a statement or any other element can start.
    Subject {
        follows_block: bool,
    },
    /// `?sheet ‸`, or `?sheet ^‸`
    Verb {
        subject: &'a str,
        is_inverse: bool,
    },
    /// `?sheet herb:hasNote ‸`
    Object {
        subject: &'a str,
        verb: &'a str,
    },
    /// `FILTER ‸`
    Constraint,
    /// `FILTER(‸`, or `FILTER(… && ‸`
    Operand {
        is_first: bool,
    },
    /// `regex(‸`
    Argument {
        function: &'a str,
        position: usize,
    },
    /// `FILTER(?left = ‸`
    Compared {
        left: &'a str,
    },
    /// `BIND(<iri> AS ‸`
    BoundVariable,
    /// `ORDER BY ‸`, or `ORDER BY DESC(‸`
    SortKey {
        is_bracketed: bool,
    },
}

/// The keywords that start an element of a block.
pub const ELEMENT_KEYWORDS: [&str; 4] = ["FILTER", "OPTIONAL", "MINUS", "BIND"];
