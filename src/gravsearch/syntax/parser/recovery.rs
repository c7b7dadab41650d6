//! Error recovery: how far to skip after a syntax error, and what becomes of a cursor among the skipped tokens.

use super::state::{CLAUSES, Parser};
use crate::gravsearch::diagnostic::{Diagnostic, Fix};
use crate::gravsearch::syntax::ast::{Clause, Element, Expected, Role, Statements};
use crate::gravsearch::syntax::lexer::{Kind, Token};
use crate::gravsearch::syntax::unexpected;

impl Parser<'_, '_> {
    /// Reports that the bracket at `opening` lacks its `closing` one.
    pub(super) fn report_unclosed(&mut self, opening: usize, closing: &str, is_certain: bool) {
        let Token { text, span, .. } = self.tokens[opening];
        if !self.is_cut_short {
            let fix = Fix::insert(self.previous().span.end, if closing == "}" { "\n}" } else { closing });
            let message = format!("this {text} is never closed; add {closing}");
            self.report.add(Diagnostic::syntax(span, message).with_fix_or_suggestion(fix, is_certain));
        }
    }

    /// Skips what is left of the broken statement or other element that began at `start`.
    pub(super) fn skip_element(&mut self, start: usize) {
        // Brackets are counted from the start of the element, so its tokens are passed a second time.
        let error = std::mem::replace(&mut self.position, start);
        // These have blocks of their own, in which further errors are not worth reporting.
        let has_block = self.at_any(&["SELECT", "VALUES", "GRAPH", "SERVICE"]);
        let (is_subquery, is_condition) = (self.at("SELECT"), self.at_any(&["FILTER", "BIND"]));
        let (mut parentheses, mut braces) = (0_usize, 0_usize);
        while !self.at_end() {
            let token = self.peek(0);
            // Completion needs every block, since the cursor may be in it.
            let is_own_block = token.is("{") && (has_block || parentheses > 0) && !self.has_cursor;
            let ends_statement = token.is(".")
                || parentheses == 0 && (token.is(";") && !is_condition || self.at_new_statement(is_condition));
            let is_boundary = !is_own_block && (ends_statement || self.at_element() || self.at_any(&CLAUSES));
            let may_stop = self.position >= error && self.position > start && braces == 0;
            if may_stop && (token.is("}") || is_boundary && (!is_subquery || self.has_cursor)) {
                return;
            }
            match token.text {
                "(" | "[" => parentheses += 1,
                ")" | "]" => parentheses = parentheses.saturating_sub(1),
                "{" => braces += 1,
                "}" => braces = braces.saturating_sub(1),
                _ => {}
            }
            if self.position > error && self.peek(1).is("(") && !is_subquery {
                self.report.extend(unexpected::unsupported_keyword(token));
            }
            self.is_cut_short |= matches!(token.kind, Kind::Malformed(_)) && token.text.contains('}');
            if self.at_cursor() {
                let in_statement = Expected::Subject { follows_block: false };
                self.note_cursor(if is_condition { self.expected_in_expression() } else { in_statement });
            } else if token.kind == Kind::Variable && !is_condition && self.position >= error {
                // As the subject of an unfinished statement, it can still be offered by completion.
                self.add(Element::Statements(Statements { subject: *token, path: None, objects: Vec::new() }));
            }
            self.bump();
            let is_closed = if is_condition { token.is(")") } else { token.is("}") && !is_subquery };
            if is_closed && self.position > error && parentheses + braces == 0 && !self.at_operator() {
                return;
            }
        }
    }

    /// Whether the next token is likely to be the subject of a statement, although no dot comes before it.
    fn at_new_statement(&self, is_in_condition: bool) -> bool {
        let is_being_typed = !is_in_condition && [1, 2].iter().any(|&ahead| self.peek(ahead).kind == Kind::Cursor);
        self.peek(0).kind == Kind::Variable && (self.at_line_start() || is_being_typed && !self.peek(1).is_symbol())
    }

    /// Skips to one of `keywords`, outside any block.
    pub(super) fn skip_to(&mut self, keywords: &[&str]) {
        while !self.at_end() && !self.at_any(keywords) {
            self.skip_token();
        }
    }

    /// Skips a token outside any block. Completion can still use the blocks and prefixes that are out of place.
    pub(super) fn skip_token(&mut self) {
        if self.has_cursor && self.at("{") {
            let clause = std::mem::replace(&mut self.clause, Clause::Where);
            self.block(Role::Positive);
            self.clause = clause;
        } else if self.has_cursor && self.eat("PREFIX") {
            let declared = self.prefix_declaration();
            self.report.keep(declared);
        } else if !self.eat_cursor_between_clauses() {
            self.bump();
        }
    }

    /// Passes the cursor, if it is next, and records what can be typed outside any block.
    pub(super) fn eat_cursor_between_clauses(&mut self) -> bool {
        if !self.at_cursor() {
            return false;
        }
        let is_landmark = |token: &&Token<'_>| ["ORDER", "OFFSET", "{", "}"].iter().any(|word| token.is(word));
        let is_in_order_by =
            self.tokens[..self.position].iter().rfind(is_landmark).is_some_and(|token| token.is("ORDER"));
        self.eat_cursor(match self.clause {
            _ if is_in_order_by => Expected::SortKey { is_bracketed: self.previous().is("(") },
            Clause::Prologue => Expected::Keywords(&["PREFIX", "CONSTRUCT"]),
            Clause::Construct | Clause::Where => Expected::Keywords(&["WHERE"]),
            Clause::Modifiers => Expected::Keywords(&["ORDER BY", "OFFSET"]),
        })
    }
}
