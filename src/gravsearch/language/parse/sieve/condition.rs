//! Sifts the expressions of `FILTER`, `BIND` and `ORDER BY`. What they may mean is decided when they are lowered.

use super::{CLAUSES, OPENERS, Sieve, Step, Stuck};
use crate::gravsearch::diagnostic::{Diagnostic, Fix};
use crate::gravsearch::language::parse::screen::ARITHMETIC;
use crate::gravsearch::language::parse::token::Kind;

const COMPARISONS: [&str; 6] = ["=", "!=", "<", "<=", ">", ">="];

impl Sieve<'_, '_> {
    /// What follows `FILTER`.
    pub(super) fn filter(&mut self) -> Step {
        if !self.sees(&["(", "NOT"]) && !self.sees_call() {
            return Err(self.fail("a condition in ( ), a function or NOT EXISTS comes next"));
        }
        self.operand()?;
        if self.sees_operator() {
            return Err(self.fail("the whole condition of a FILTER has to be in one pair of ( )"));
        }
        Ok(())
    }

    /// What follows `BIND`.
    pub(super) fn bind(&mut self) -> Step {
        const FORM: &str = "write BIND(<iri> AS ?variable)";
        let opening = self.at;
        self.expect("(", FORM)?;
        self.expression()?;
        self.expect("AS", FORM)?;
        self.take_if(self.peek(0).kind == Kind::Variable, "a variable comes next")?;
        self.closing(opening, ") comes next")
    }

    /// What follows `ORDER`.
    pub(super) fn sort_keys(&mut self) -> Step {
        self.expect("BY", "BY comes next")?;
        loop {
            let has_direction = self.take("ASC") || self.take("DESC");
            if has_direction && !self.sees(&["("]) {
                return Err(self.fail("ASC and DESC stand before their variable, as in DESC(?date)"));
            }
            if !self.sees_sort_key() {
                return Err(self.fail("a variable comes next"));
            }
            self.operand()?;
            if self.sees(&[","]) {
                let span = self.peek(0).span;
                let mistake = Diagnostic::syntax(span, "the variables of ORDER BY have only spaces between them");
                self.report.add(mistake.with_fix(Fix::new("Remove the comma", span, " ")));
                self.at += 1;
            }
            if !self.sees(&["ASC", "DESC"]) && !self.sees_sort_key() {
                return Ok(());
            }
        }
    }

    pub(super) fn sees_operator(&self) -> bool {
        self.sees(&COMPARISONS) || self.sees(&["&&", "||"])
    }

    fn sees_sort_key(&self) -> bool {
        self.peek(0).kind == Kind::Variable || self.sees(&["("]) || self.sees_call()
    }

    fn sees_call(&self) -> bool {
        (self.peek(0).is_iri() || self.sees(&["REGEX", "LANG"])) && self.peek(1).is("(")
    }

    fn expression(&mut self) -> Step {
        loop {
            self.operand()?;
            if self.sees(&COMPARISONS) {
                self.keep();
                self.skip_second_equals();
                self.operand()?;
            } else if self.sees(&["IN"]) || self.peek(1).is("IN") && self.take("NOT") {
                self.keep();
                self.arguments()?;
            }
            if !(self.take("&&") || self.take("||")) {
                return Ok(());
            }
        }
    }

    fn skip_second_equals(&mut self) {
        if self.previous().is("=") && self.sees(&["="]) {
            let span = self.previous().span.join(self.peek(0).span);
            self.report
                .add(Diagnostic::syntax(span, "equality is written with one =").with_fix(Fix::replace(span, "=")));
            self.at += 1;
        }
    }

    fn operand(&mut self) -> Step {
        let opening = self.at;
        if self.take("(") {
            self.expression()?;
            self.closing(opening, "an operator or ) comes next")
        } else if self.take("NOT") {
            self.expect("EXISTS", "EXISTS and a block in { } come next")?;
            self.inner_block()
        } else if self.sees_call() {
            self.keep();
            self.arguments()
        } else {
            self.take_if(self.peek(0).is_term(), "a variable or a constant comes next")?;
            // In `?n +1`, the sign has become a part of the number.
            if self.peek(0).kind == Kind::Number && self.peek(0).text.starts_with(['+', '-']) {
                self.report.add(Diagnostic::unsupported(self.peek(0).span, ARITHMETIC));
                return Err(Stuck);
            }
            Ok(())
        }
    }

    fn arguments(&mut self) -> Step {
        let opening = self.at;
        self.expect("(", "a list in ( ) comes next")?;
        if !self.sees(&[")"]) {
            self.expression()?;
            while self.take(",") {
                self.expression()?;
            }
        }
        self.closing(opening, "an operator, a comma or ) comes next")
    }

    /// The `)` for token number `opening`, which is supplied if something new begins in its stead.
    fn closing(&mut self, opening: usize, expected: &str) -> Step {
        let is_statement = self.starts_line() && self.peek(0).kind == Kind::Variable && self.peek(1).is_iri();
        if is_statement || self.is_at_end() || self.sees(&[".", "}"]) || self.sees(&OPENERS) || self.sees(&CLAUSES) {
            let is_certain = !self.tokens[opening + 1..self.at].iter().any(|token| matches!(token.text, "&&" | "||"));
            self.close(opening, ")", is_certain);
            return Ok(());
        }
        self.expect(")", expected)
    }
}
