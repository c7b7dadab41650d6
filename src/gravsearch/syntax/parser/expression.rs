//! The expressions of `FILTER`, `BIND` and `ORDER BY`. Which of them Gravsearch has is decided when they are lowered.

use super::state::{Parsed, Parser};
use crate::gravsearch::diagnostic::{Diagnostic, Fix};
use crate::gravsearch::syntax::ast::{Clause, Expected, Expression, ExpressionKind, Role, SortKey};
use crate::gravsearch::syntax::lexer::{Kind, Token};
use crate::gravsearch::syntax::unexpected::ARITHMETIC;
use crate::sparql::Comparison;

impl<'a> Parser<'a, '_> {
    /// What follows `FILTER`.
    pub(super) fn filter(&mut self) -> Parsed<Expression<'a>> {
        if self.note_cursor(Expected::Constraint) && !self.at_call() {
            self.bump();
        }
        if !self.at_any(&["(", "NOT"]) && !self.at_call() {
            return Err(self.error("a condition in ( ), a function or NOT EXISTS comes next"));
        }
        let condition = self.operand()?;
        if self.at_operator() {
            return Err(self.error("the whole condition of a FILTER has to be in one pair of ( )"));
        }
        Ok(condition)
    }

    /// What follows `BIND`: its value and its variable.
    pub(super) fn bind(&mut self) -> Parsed<(Expression<'a>, Token<'a>)> {
        const FORM: &str = "write BIND(<iri> AS ?variable)";
        self.eat_cursor(Expected::Nothing);
        let opening = self.position;
        self.expect("(", FORM)?;
        self.note_cursor(Expected::Nothing);
        let value = self.nested(Self::expression)?;
        self.eat_cursor(Expected::Keywords(&["AS"]));
        self.expect("AS", FORM)?;
        if self.peek(1).kind == Kind::Variable && self.peek(2).is(")") {
            self.eat_cursor(Expected::BoundVariable);
        }
        let fits = self.note_cursor(Expected::BoundVariable) || self.peek(0).kind == Kind::Variable;
        let variable = self.expect_if(fits, "a variable comes next")?;
        self.closing_parenthesis(opening, ") comes next")?;
        Ok((value, variable))
    }

    /// What follows `ORDER`.
    pub(super) fn sort_keys(&mut self) -> Parsed<Vec<SortKey<'a>>> {
        self.eat_cursor(Expected::Keywords(&["BY"]));
        let (keyword, mut keys) = (self.expect("BY", "BY comes next")?.span, Vec::new());
        loop {
            let descending = self.eat("DESC");
            if (descending || self.eat("ASC")) && !self.at("(") && !self.at_cursor() {
                return Err(self.error("ASC and DESC stand before their variable, as in DESC(?date)"));
            }
            if !self.at_sort_key() {
                return Err(self.error("a variable comes next"));
            }
            keys.push(SortKey { keyword, expression: self.operand()?, descending });
            if self.at(",") {
                let span = self.bump().span;
                let mistake = Diagnostic::syntax(span, "the variables of ORDER BY have only spaces between them");
                self.report.add(mistake.with_fix(Fix::new("Remove the comma", span, " ")));
            }
            if !self.at_any(&["ASC", "DESC"]) && !self.at_sort_key() {
                return Ok(keys);
            }
        }
    }

    pub(super) fn at_operator(&self) -> bool {
        comparison(self.peek(0)).is_some() || self.at_any(&["&&", "||"])
    }

    fn at_sort_key(&self) -> bool {
        matches!(self.peek(0).kind, Kind::Variable | Kind::Cursor) || self.at("(") || self.at_call()
    }

    fn at_call(&self) -> bool {
        (self.peek(0).is_iri() || self.at_any(&["REGEX", "LANG"]) || self.at_cursor()) && self.peek(1).is("(")
    }

    fn expression(&mut self) -> Parsed<Expression<'a>> {
        self.chain("||", ExpressionKind::Or, |parser| parser.chain("&&", ExpressionKind::And, Self::relation))
    }

    /// One `operand`, or several with `operator` between them. They become one node, so a long chain is not deep.
    fn chain(
        &mut self,
        operator: &str,
        node: fn(Vec<Expression<'a>>) -> ExpressionKind<'a>,
        operand: impl Fn(&mut Self) -> Parsed<Expression<'a>>,
    ) -> Parsed<Expression<'a>> {
        let first = operand(self)?;
        if !self.at(operator) {
            return Ok(first);
        }
        let (span, mut operands) = (self.peek(0).span, vec![first]);
        while self.eat(operator) {
            operands.push(operand(self)?);
        }
        Ok(Expression { span, kind: node(operands) })
    }

    /// An operand, perhaps compared with another or with a list.
    fn relation(&mut self) -> Parsed<Expression<'a>> {
        let left = self.operand()?;
        let span = self.peek(0).span;
        let kind = if let Some(comparison) = comparison(self.peek(0)) {
            self.bump();
            self.skip_second_equals();
            let variable = left.term().filter(|token| token.kind == Kind::Variable);
            self.note_cursor(Expected::Compared { left: variable.map_or("", |token| token.text) });
            ExpressionKind::Compare(Box::new(left), comparison, Box::new(self.operand()?))
        } else if self.at("IN") || self.at("NOT") && self.peek(1).is("IN") {
            let is_negated = self.eat("NOT");
            self.bump();
            ExpressionKind::In { left: Box::new(left), is_negated, items: self.arguments(None)? }
        } else {
            return Ok(left);
        };
        Ok(Expression { span, kind })
    }

    fn skip_second_equals(&mut self) {
        if self.previous().is("=") && self.at("=") {
            let span = self.previous().span.join(self.bump().span);
            let mistake = Diagnostic::syntax(span, "equality is written with one =");
            self.report.add(mistake.with_fix(Fix::replace(span, "=")));
        }
    }

    fn operand(&mut self) -> Parsed<Expression<'a>> {
        let (opening, span) = (self.position, self.peek(0).span);
        if self.at_cursor() {
            self.note_cursor(self.expected_in_expression());
        }
        let kind = if self.eat("(") {
            let inner = self.nested(Self::expression)?;
            return self.closing_parenthesis(opening, "an operator or ) comes next").map(|()| inner);
        } else if self.eat("NOT") {
            self.eat_cursor(Expected::Keywords(&["EXISTS"]));
            self.expect("EXISTS", "EXISTS and a block in { } come next")?;
            ExpressionKind::NotExists(self.expect_block(Role::Negated)?)
        } else if self.at_call() {
            let name = self.bump();
            ExpressionKind::Call(name, self.arguments(Some(name.text))?)
        } else {
            let term = self.expect_if(self.peek(0).is_term(), "a variable or a constant comes next")?;
            // In `?n +1`, the lexer has made the sign a part of the number.
            if self.peek(0).kind == Kind::Number && self.peek(0).text.starts_with(['+', '-']) {
                return Err(self.unsupported(ARITHMETIC));
            }
            ExpressionKind::Term(term)
        };
        Ok(Expression { span, kind })
    }

    /// A list in parentheses: the arguments of `function`, or else the items of `IN`.
    fn arguments(&mut self, function: Option<&'a str>) -> Parsed<Vec<Expression<'a>>> {
        let (opening, mut arguments) = (self.position, Vec::new());
        self.expect("(", "a list in ( ) comes next")?;
        while if arguments.is_empty() { !self.at(")") } else { self.eat(",") } {
            if let Some(function) = function.filter(|_| self.clause != Clause::Modifiers) {
                self.note_cursor(Expected::Argument { function, position: arguments.len() });
            }
            arguments.push(self.nested(Self::expression)?);
        }
        self.closing_parenthesis(opening, "an operator, a comma or ) comes next")?;
        Ok(arguments)
    }

    /// The `)` for the token at `opening`. If something new begins instead, parsing goes on as if it were there.
    fn closing_parenthesis(&mut self, opening: usize, expected: &str) -> Parsed<()> {
        if self.at_cursor() {
            self.eat_cursor(self.expected_in_expression());
        }
        let is_statement = self.peek(0).kind == Kind::Variable && self.peek(1).is_iri() && self.at_line_start();
        if is_statement || self.at_element_end() {
            let inside = &self.tokens[opening + 1..self.position];
            self.report_unclosed(opening, ")", !inside.iter().any(|token| matches!(token.text, "&&" | "||")));
            return Ok(());
        }
        self.expect(")", expected).map(drop)
    }

    /// What can be typed next in an expression. It goes by the tokens before, so that it serves a broken one too.
    pub(super) fn expected_in_expression(&self) -> Expected<'a> {
        let is_name = |token: &Token<'_>| {
            (token.is_iri() || token.kind == Kind::Word) && !["FILTER", "IN"].iter().any(|word| token.is(word))
        };
        match &self.tokens[..self.position] {
            _ if self.clause == Clause::Modifiers => Expected::SortKey { is_bracketed: self.previous().is("(") },
            [.., name, last] if last.is("(") && is_name(name) => {
                Expected::Argument { function: name.text, position: 0 }
            }
            [before @ .., last] if matches!(last.text, "(" | "&&" | "||") => {
                let start = before.iter().rfind(|token| !token.is("("));
                Expected::Operand { is_first: last.is("(") && start.is_some_and(|token| token.is("FILTER")) }
            }
            [.., left, last] if comparison(last).is_some() => {
                Expected::Compared { left: if left.kind == Kind::Variable { left.text } else { "" } }
            }
            _ => Expected::Nothing,
        }
    }
}

fn comparison(token: &Token<'_>) -> Option<Comparison> {
    Some(match token.text {
        "=" => Comparison::Equal,
        "!=" => Comparison::NotEqual,
        "<" => Comparison::Less,
        "<=" => Comparison::LessOrEqual,
        ">" => Comparison::Greater,
        ">=" => Comparison::GreaterOrEqual,
        _ => return None,
    })
}
