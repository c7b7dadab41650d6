//! A recursive-descent parser that never fails.
//!
//! Where a token does not fit, it reports what was expected. Then it either goes on as if the missing punctuation
//! were there, or skips the rest of the statement or filter. These two give the same finished statements and filters:
//!
//! ```text
//! { ?s a herb:Scan  ?s herb:scanOf . FILTER(?n > 1 }      { ?s a herb:Scan . FILTER(?n > 1) }
//! ```
//!
//! This file has the outline of a query, and each of the others one part of the grammar.

mod block;
mod declaration;
mod expression;
mod recovery;
mod state;
mod statement;

use super::ast::{BlockId, Clause, Expected, Query, Role};
use super::lexer::{Kind, Token};
use super::{typos, unexpected};
use crate::gravsearch::diagnostic::{Diagnostic, Report, Span};
use state::{CLAUSES, EXPECTED_BLOCK, Parser, Reported};

const OUTLINE: &str = "a query is CONSTRUCT { … } WHERE { … }, and then perhaps ORDER BY and OFFSET";

/// The tree of `text`, which has been cut into `tokens`. Every syntax error goes to `report`.
pub fn parse<'a>(text: &'a str, mut tokens: Vec<Token<'a>>, report: &mut Report) -> Query<'a> {
    typos::correct(&mut tokens, report);
    let mut parser = Parser::new(text, &tokens, report);
    parser.prologue();
    let prologue_length = tokens.len() - parser.start_body();
    parser.body();
    let query = parser.query;
    tokens.drain(..prologue_length);
    Query { tokens, ..query }
}

impl Parser<'_, '_> {
    fn body(&mut self) {
        self.construct_keyword();
        self.clause = Clause::Construct;
        self.query.template = self.clause_block(EXPECTED_BLOCK);
        self.eat_cursor(Expected::Keywords(&["WHERE"]));
        let has_where = self.eat("WHERE");
        self.clause = Clause::Where;
        self.query.pattern =
            self.clause_block(if has_where { EXPECTED_BLOCK } else { "WHERE and a block in { } come next" });
        self.clause = Clause::Modifiers;
        self.modifiers();
    }

    fn construct_keyword(&mut self) {
        if !self.at("CONSTRUCT") {
            let first = self.peek(0);
            let other_form =
                unexpected::unsupported_keyword(first).filter(|_| self.at_any(&["SELECT", "ASK", "DESCRIBE"]));
            let message = "a query starts with CONSTRUCT, after its prefixes";
            self.report.add(other_form.unwrap_or_else(|| Diagnostic::syntax(first.span, message)));
            self.skip_to(&["CONSTRUCT", "WHERE"]);
            self.is_cut_short = self.at_end();
        }
        self.query.keyword =
            if self.eat("CONSTRUCT") { self.previous().span } else { Span::at(self.previous().span.end) };
    }

    /// The block of CONSTRUCT or of WHERE, unless it is missing.
    fn clause_block(&mut self, expected: &str) -> Option<BlockId> {
        self.eat_cursor(Expected::Nothing);
        let stops: &[_] = if self.clause == Clause::Construct { &["{", "WHERE"] } else { &["{"] };
        if !self.at_any(stops) {
            self.error(expected);
            self.skip_to(stops);
            self.is_cut_short |= self.at_end();
        }
        self.at("{").then(|| self.block(Role::Positive))
    }

    fn modifiers(&mut self) {
        let (mut may_sort, mut may_page) = (true, true);
        while !self.at_end() {
            let start = self.position;
            let parsed = if may_sort && self.eat("ORDER") {
                may_sort = false;
                self.sort_keys().map(|keys| self.query.order_by = keys)
            } else if may_page && self.eat("OFFSET") {
                (may_sort, may_page) = (false, false);
                self.eat_cursor(Expected::Nothing);
                let is_page = self.peek(0).kind == Kind::Number && self.peek(0).text.starts_with(char::is_numeric);
                self.expect_if(is_page, "the number of a page comes next").map(|page| self.query.offset = Some(page))
            } else if self.eat_cursor_between_clauses() {
                Ok(())
            } else if self.at("}") {
                self.report.add(Diagnostic::syntax(self.peek(0).span, "this } has no { before it"));
                Err(Reported)
            } else {
                Err(self.error(OUTLINE))
            };
            if parsed.is_err() {
                if self.position == start {
                    self.skip_token();
                }
                self.skip_to(&CLAUSES[1..]);
            }
        }
    }
}
