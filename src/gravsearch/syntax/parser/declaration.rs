//! The `PREFIX` and `BASE` declarations at the start of a query.

use std::borrow::Cow;

use super::state::Parser;
use crate::gravsearch::diagnostic::{Checked, Diagnostic, Fix};
use crate::gravsearch::syntax::ast::Expected;
use crate::gravsearch::syntax::lexer::{Kind, Token};

/// Where parsing goes on after a broken declaration.
const AFTER_DECLARATION: [&str; 7] = ["PREFIX", "BASE", "CONSTRUCT", "SELECT", "ASK", "DESCRIBE", "WHERE"];

impl Parser<'_, '_> {
    pub(super) fn prologue(&mut self) {
        loop {
            let start = self.position;
            let declared = if self.eat("PREFIX") {
                self.prefix_declaration()
            } else if self.eat("BASE") {
                self.eat_cursor(Expected::Nothing);
                self.query.prologue.set_base(self.peek(0)).map(|()| _ = self.bump())
            } else if self.at("@") && (self.peek(1).is("PREFIX") || self.peek(1).is("BASE")) {
                self.skip_turtle_mark("starts without @")
            } else if self.at(".") && self.query.prologue.has_prefixes() {
                self.skip_turtle_mark("ends without a dot")
            } else if self.eat_cursor_between_clauses() {
                Ok(())
            } else {
                return;
            };
            if self.report.keep(declared).is_none() {
                self.position = start + 1;
                self.skip_to(&AFTER_DECLARATION);
            }
        }
    }

    /// What follows `PREFIX`.
    pub(super) fn prefix_declaration(&mut self) -> Checked<()> {
        if self.eat_cursor(Expected::PrefixName) {
            return Ok(());
        }
        let (name, iri) = (self.peek(0), self.peek(1));
        let Some(prefix) = name.declared_prefix() else {
            let message = "PREFIX is followed by a name that ends with a colon, and then an IRI in < >";
            let mut mistake = Diagnostic::syntax(name.span, message);
            if name.kind == Kind::Word && iri.kind == Kind::Iri {
                mistake = mistake.with_fix(Fix::insert(name.span.end, ":"));
                let prologue = &mut self.query.prologue;
                prologue.assume(name.text, prologue.declared_iri(iri).map(Cow::into_owned));
            }
            return Err(mistake);
        };
        self.bump();
        if self.eat_cursor(Expected::Namespace(prefix)) {
            return Ok(());
        }
        self.query.prologue.declare(prefix, name.span, iri).map(|()| _ = self.bump())
    }

    /// Reports and passes the `@` or the dot that a declaration has in Turtle.
    fn skip_turtle_mark(&mut self, difference: &str) -> Checked<()> {
        let Token { text, span, .. } = self.bump();
        let message = format!("in a query, unlike in Turtle, a declaration {difference}");
        self.report.add(Diagnostic::syntax(span, message).with_fix(Fix::new(format!("Remove {text}"), span, " ")));
        Ok(())
    }
}
