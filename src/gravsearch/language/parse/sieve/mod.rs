//! Recovery from syntax errors. `spargebra` stops at the first, so it is only given tokens that have passed this sieve.
//!
//! The sieve follows the outline of the grammar and builds nothing. Where a token does not fit, it says what was
//! expected, and either supplies the missing punctuation or leaves the statement or filter out:
//!
//! ```text
//! { ?s a herb:Scan  ?s herb:scanOf . FILTER(?n > 1 }      { ?s a herb:Scan . FILTER(?n > 1) }
//! ```

mod condition;
mod statement;

use super::screen;
use super::token::{Kind, Token};
use crate::gravsearch::diagnostic::{Diagnostic, Fix, Report, Span};

const OUTLINE: &str = "a query is CONSTRUCT { … } WHERE { … }, and then perhaps ORDER BY and OFFSET";
const BLOCK: &str = "a block in { } comes next";
/// What begins a part of a block, other than a statement.
const OPENERS: [&str; 5] = ["FILTER", "OPTIONAL", "MINUS", "BIND", "{"];
/// What shows that a block should have been closed.
const CLAUSES: [&str; 4] = ["WHERE", "ORDER", "OFFSET", "LIMIT"];

/// The mistake has been reported, and the rest of the statement or filter is to be skipped.
struct Stuck;
type Step = Result<(), Stuck>;

struct Sieve<'a, 'r> {
    text: &'a str,
    tokens: &'r [Token<'a>],
    at: usize,
    kept: Vec<Token<'a>>,
    report: &'r mut Report,
    /// Brackets may be missing because of a mistake that has been reported.
    is_cut_short: bool,
}

/// A well-formed `CONSTRUCT` query, made of all that is sound in `tokens`.
pub fn sift<'a>(text: &'a str, tokens: &[Token<'a>], report: &mut Report) -> Vec<Token<'a>> {
    let kept = Vec::with_capacity(tokens.len() * 3 / 2);
    let mut sieve = Sieve { text, tokens, at: 0, kept, report, is_cut_short: false };
    sieve.query();
    sieve.kept
}

impl<'a> Sieve<'a, '_> {
    fn query(&mut self) {
        let has_keyword = self.take("CONSTRUCT");
        if !has_keyword {
            let first = self.peek(0);
            let foreign = screen::foreign_keyword(&first).filter(|_| self.sees(&["SELECT", "ASK", "DESCRIBE"]));
            let message = "a query starts with CONSTRUCT, after its prefixes";
            self.report.add(foreign.unwrap_or_else(|| Diagnostic::syntax(first.span, message)));
            self.skip_to(&["CONSTRUCT", "WHERE"]);
            self.is_cut_short = self.is_at_end();
            if !self.take("CONSTRUCT") {
                self.supply("CONSTRUCT");
            }
        }
        self.clause(true, BLOCK);
        let has_where = self.sees(&["WHERE"]);
        self.at += usize::from(has_where);
        self.clause(false, if has_where { BLOCK } else { "WHERE and a block in { } come next" });
        self.modifiers();
    }

    /// The block of CONSTRUCT or of WHERE. An empty one stands in for one that is missing.
    fn clause(&mut self, is_template: bool, expected: &str) {
        if !(self.sees(&["{"]) || is_template && self.sees(&["WHERE"])) {
            self.fail(expected);
            self.skip_to(if is_template { &["{", "WHERE"] } else { &["{"] });
            self.is_cut_short |= self.is_at_end();
        }
        if self.sees(&["{"]) {
            self.block(is_template);
        } else {
            self.supply("{");
            self.supply("}");
        }
    }

    fn modifiers(&mut self) {
        let (mut may_sort, mut may_page) = (true, true);
        while !self.is_at_end() {
            let (start, kept) = (self.at, self.kept.len());
            let step = if may_sort && self.take("ORDER") {
                may_sort = false;
                self.sort_keys()
            } else if may_page && self.take("OFFSET") {
                (may_sort, may_page) = (false, false);
                let is_page = self.peek(0).text.starts_with(|c: char| c.is_ascii_digit());
                self.take_if(is_page, "the number of a page comes next")
            } else if self.sees(&["}"]) {
                self.report.add(Diagnostic::syntax(self.peek(0).span, "this } has no { before it"));
                Err(Stuck)
            } else {
                Err(self.fail(OUTLINE))
            };
            if step.is_err() {
                self.kept.truncate(kept);
                self.at = self.at.max(start + 1);
                self.skip_to(&CLAUSES[1..]);
            }
        }
    }

    /// A block, from its `{`.
    fn block(&mut self, is_template: bool) {
        let opening = self.at;
        self.keep();
        while !self.take("}") {
            if self.is_at_end() || self.sees(&CLAUSES) {
                // With blocks inside it, any of them may be the one that lacks its brace.
                let is_certain = !self.tokens[opening + 1..self.at].iter().any(|token| token.is("{"));
                return self.close(opening, "}", is_certain);
            }
            let (start, kept) = (self.at, self.kept.len());
            if is_template || !self.sees(&OPENERS) {
                self.statements(is_template);
            } else if self.group_or_filter().is_err() {
                self.kept.truncate(kept);
                self.skip_rest(start);
            }
            self.at += usize::from(self.sees(&["."]));
        }
    }

    fn group_or_filter(&mut self) -> Step {
        if self.take("FILTER") {
            self.filter()
        } else if self.take("BIND") {
            self.bind()
        } else if self.take("OPTIONAL") || self.take("MINUS") {
            self.inner_block()
        } else {
            self.inner_block()?;
            while self.take("UNION") {
                self.inner_block()?;
            }
            Ok(())
        }
    }

    fn inner_block(&mut self) -> Step {
        if !self.sees(&["{"]) {
            return Err(self.fail(BLOCK));
        }
        self.block(false);
        Ok(())
    }

    /// Supplies the `closing` bracket that token number `opening` lacks.
    fn close(&mut self, opening: usize, closing: &'static str, is_certain: bool) {
        let Token { text, span, .. } = self.tokens[opening];
        if !self.is_cut_short {
            let fix = Fix::insert(self.previous().span.end, if closing == "}" { "\n}" } else { closing });
            let message = format!("this {text} is never closed; add {closing}");
            self.report.add(Diagnostic::syntax(span, message).with_fix_or_suggestion(fix, is_certain));
        }
        self.supply(closing);
    }

    /// Reports that the next token is not what was `expected`.
    fn fail(&mut self, expected: &str) -> Stuck {
        let token = self.peek(0);
        if token.kind != Kind::End {
            let name = if token.kind == Kind::Symbol { format!("this \"{}\"", token.text) } else { token.text.into() };
            let unexpected = || Diagnostic::syntax(token.span, format!("{name} cannot stand here: {expected}"));
            self.report.add(screen::mistake(&self.previous(), &token).unwrap_or_else(unexpected));
        } else if !std::mem::replace(&mut self.is_cut_short, true) {
            self.report.add(Diagnostic::syntax(token.span, format!("the query ends too early: {expected}")));
        }
        Stuck
    }

    /// Skips what is left of the broken statement or filter that began at token number `start`.
    fn skip_rest(&mut self, start: usize) {
        let stuck = std::mem::replace(&mut self.at, start);
        // These have blocks of their own, which are not Gravsearch either.
        let is_foreign = self.sees(&["SELECT", "VALUES", "GRAPH", "SERVICE"]);
        let (is_subquery, is_condition) = (self.sees(&["SELECT"]), self.sees(&["FILTER", "BIND"]));
        let (mut parentheses, mut braces) = (0_usize, 0_usize);
        while !self.is_at_end() {
            let token = self.peek(0);
            let is_own_block = token.is("{") && (is_foreign || parentheses > 0);
            let is_new_line = token.kind == Kind::Variable && self.starts_line();
            let ends_statement = token.is(".") || parentheses == 0 && (token.is(";") && !is_condition || is_new_line);
            let is_boundary = !is_own_block && (ends_statement || self.sees(&OPENERS) || self.sees(&CLAUSES));
            let may_stop = self.at >= stuck && self.at > start && braces == 0;
            if may_stop && (token.is("}") || is_boundary && !is_subquery) {
                return;
            }
            match token.text {
                "(" | "[" => parentheses += 1,
                ")" | "]" => parentheses = parentheses.saturating_sub(1),
                "{" => braces += 1,
                "}" => braces = braces.saturating_sub(1),
                _ => {}
            }
            let is_foreign_call = self.at > stuck && self.peek(1).is("(") && !is_subquery;
            self.report.extend(is_foreign_call.then(|| screen::foreign_keyword(&token)).flatten());
            self.is_cut_short |= matches!(token.kind, Kind::Broken(_)) && token.text.contains('}');
            self.at += 1;
            let is_closed = if is_condition { token.is(")") } else { token.is("}") && !is_subquery };
            if is_closed && self.at > stuck && parentheses + braces == 0 && !self.sees_operator() {
                return;
            }
        }
    }

    fn skip_to(&mut self, keywords: &[&str]) {
        while !self.is_at_end() && !self.sees(keywords) {
            self.at += 1;
        }
    }

    fn peek(&self, ahead: usize) -> Token<'a> {
        self.tokens[(self.at + ahead).min(self.tokens.len() - 1)]
    }

    fn previous(&self) -> Token<'a> {
        self.tokens[self.at.saturating_sub(1)]
    }

    fn is_at_end(&self) -> bool {
        self.tokens[self.at].kind == Kind::End
    }

    fn sees(&self, keywords: &[&str]) -> bool {
        let token = &self.tokens[self.at];
        matches!(token.kind, Kind::Word | Kind::Symbol) && keywords.iter().any(|keyword| token.is(keyword))
    }

    fn starts_line(&self) -> bool {
        let gap = self.text.get(self.previous().span.end..self.peek(0).span.start);
        gap.is_some_and(|gap| gap.contains(['\n', '\r']))
    }

    fn keep(&mut self) {
        self.kept.push(self.tokens[self.at]);
        self.at += 1;
    }

    /// Keeps the next token if it is `keyword`.
    fn take(&mut self, keyword: &str) -> bool {
        let fits = self.sees(&[keyword]);
        if fits {
            self.keep();
        }
        fits
    }

    fn take_if(&mut self, fits: bool, expected: &str) -> Step {
        if !fits {
            return Err(self.fail(expected));
        }
        self.keep();
        Ok(())
    }

    fn expect(&mut self, keyword: &str, expected: &str) -> Step {
        self.take_if(self.sees(&[keyword]), expected)
    }

    /// Keeps a token that is not in the text.
    fn supply(&mut self, text: &'static str) {
        self.kept.push(Token { kind: Kind::Symbol, text, span: Span::at(self.previous().span.end) });
    }
}
