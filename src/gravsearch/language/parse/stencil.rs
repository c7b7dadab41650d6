//! Writes the stencil of a query, has `spargebra` parse it, and reads the token numbers back.

use std::fmt::Write;

use spargebra::SparqlParser;
use spargebra::algebra::{Expression, GraphPattern};
use spargebra::term::{NamedNodePattern, TermPattern, TriplePattern};

use super::token::{Kind, Token};
use crate::gravsearch::diagnostic::{Checked, Diagnostic};

/// A `CONSTRUCT` query in which every term is the number of a token.
pub struct Algebra {
    pub template: Vec<TriplePattern>,
    pub pattern: GraphPattern,
}

/// Parses `tokens`, which have passed the sieve.
pub fn parse(tokens: &[Token<'_>]) -> Checked<Algebra> {
    match SparqlParser::new().parse_query(&write(tokens)) {
        Ok(spargebra::Query::Construct { template, pattern, .. }) => Ok(Algebra { template, pattern }),
        _ => Err(Diagnostic::syntax(tokens[0].span, "this query is not well-formed SPARQL")),
    }
}

fn write(tokens: &[Token<'_>]) -> String {
    let mut stencil = String::with_capacity(tokens.len() * 7);
    for (number, token) in tokens.iter().enumerate() {
        // Writing to a string cannot fail.
        let _ = match token.kind {
            Kind::Variable => write!(stencil, "?{number}"),
            // The sign keeps `?n +1` a sum. A plus would be read as a property path.
            Kind::Number if token.text.starts_with(['+', '-']) => write!(stencil, "-{number}"),
            _ if token.is_literal() => write!(stencil, "{number}"),
            _ if token.is_iri() || token.is("REGEX") || token.is("LANG") => write!(stencil, "<t:{number}>"),
            // The filters of a block are joined with `&&`. A marker before each keeps them apart.
            Kind::Word if token.is("FILTER") => write!(stencil, "FILTER(?{number}) FILTER"),
            _ => stencil.write_str(token.text),
        };
        stencil.push(' ');
    }
    stencil
}

/// A part of the algebra that may stand for a token.
pub trait Numbered {
    /// The token's number, unless this is something composite, or something that `spargebra` made up.
    fn number(&self) -> Option<usize>;
}

impl Numbered for oxrdf::Variable {
    fn number(&self) -> Option<usize> {
        self.as_str().parse().ok()
    }
}

impl Numbered for oxrdf::NamedNode {
    fn number(&self) -> Option<usize> {
        self.as_str().strip_prefix("t:")?.parse().ok()
    }
}

impl Numbered for oxrdf::Literal {
    fn number(&self) -> Option<usize> {
        self.value().trim_start_matches('-').parse().ok()
    }
}

impl Numbered for NamedNodePattern {
    fn number(&self) -> Option<usize> {
        match self {
            Self::NamedNode(iri) => iri.number(),
            Self::Variable(variable) => variable.number(),
        }
    }
}

impl Numbered for TermPattern {
    fn number(&self) -> Option<usize> {
        match self {
            Self::NamedNode(iri) => iri.number(),
            Self::Variable(variable) => variable.number(),
            Self::Literal(literal) => literal.number(),
            _ => None,
        }
    }
}

impl Numbered for Expression {
    fn number(&self) -> Option<usize> {
        match self {
            Self::NamedNode(iri) => iri.number(),
            Self::Variable(variable) => variable.number(),
            Self::Literal(literal) => literal.number(),
            // In an expression, the sign of a number is an operator.
            Self::UnaryMinus(operand) => operand.number(),
            _ => None,
        }
    }
}

/// The operands of a chain such as `a || b || c`, from left to right. It uses no recursion.
pub fn operands<'a, T>(chain: &'a T, split: impl Fn(&'a T) -> Option<(&'a T, &'a T)>) -> Vec<&'a T> {
    let (mut operands, mut pending) = (Vec::new(), vec![chain]);
    while let Some(next) = pending.pop() {
        match split(next) {
            Some((left, right)) => pending.extend([right, left]),
            None => operands.push(next),
        }
    }
    operands
}
