//! Statements. Where punctuation is wrong, the number of terms in a row and the line breaks show what was meant.

use super::state::{Parsed, Parser, Reported};
use crate::gravsearch::diagnostic::{Diagnostic, Fix};
use crate::gravsearch::syntax::ast::{Clause, ELEMENT_KEYWORDS, Element, Expected, Path, Statements};
use crate::gravsearch::syntax::lexer::{Kind, Token};
use crate::gravsearch::syntax::unexpected::{LISTS, PATHS};

impl<'a> Parser<'a, '_> {
    /// The statements about one subject, up to their dot. Adds one element for each property.
    pub(super) fn statements(&mut self) {
        let mut start = self.position;
        if !self.peek(0).is_term() {
            self.report_bad_subject();
            return self.skip_element(start);
        }
        let subject = self.bump();
        loop {
            let mut statements = Statements { subject, path: None, objects: Vec::new() };
            let parsed = self.property_and_objects(&mut statements);
            self.add(Element::Statements(statements));
            if parsed.is_err() {
                self.skip_element(start);
            } else if self.eat_cursor(self.expected_after_object()) && !self.at(";") {
                return;
            } else if !self.at(";") && !self.at_element_end() {
                match self.report_missing_punctuation() {
                    Some(";") => continue,
                    Some(_) => return,
                    None => self.skip_element(start),
                }
            }
            if !self.eat_semicolon() {
                return;
            }
            start = self.position - 1;
        }
    }

    fn expected_after_object(&self) -> Expected<'a> {
        if self.clause == Clause::Where { Expected::Keywords(&ELEMENT_KEYWORDS) } else { Expected::Nothing }
    }

    fn report_bad_subject(&mut self) {
        let Token { text, span, .. } = *self.peek(0);
        if text == "(" {
            self.unsupported(LISTS);
        } else if text == "." && self.previous().is(".") {
            let mistake = Diagnostic::syntax(span, "this dot ends no statement; remove it");
            self.report.add(mistake.with_fix(Fix::new("Remove the dot", span, "")));
        } else if self.at("UNION") {
            self.error("UNION stands between two blocks in { }");
        } else if self.clause == Clause::Construct && self.at_element() {
            self.error("CONSTRUCT has only statements, and conditions belong in WHERE");
        } else {
            self.error("a statement or } comes next");
        }
    }

    /// Passes the `;` after an object, or a dot that was meant to be one. Returns whether a property of the same
    /// subject follows.
    fn eat_semicolon(&mut self) -> bool {
        let mark = self.peek(0);
        if mark.is(".") && self.peek(1).is_iri() && self.terms_in_a_row(1) == 2 && self.lacks_subject_after_dot() {
            let message =
                format!("this dot leaves {} without a subject; write ; to go on with the same one", self.peek(1).text);
            self.report.add(Diagnostic::syntax(mark.span, message).with_fix(Fix::replace(mark.span, ";")));
            self.bump();
            return true;
        }
        while self.eat(";") {}
        if mark.is(";") && self.at_whole_statement() {
            let message =
                format!("after ; comes a property, but {} starts a new statement; write a dot", self.peek(0).text);
            let last = self.previous().span;
            self.report.add(Diagnostic::syntax(last, message).with_fix(Fix::replace(last, ".")));
            return false;
        }
        mark.is(";") && !self.at_element_end()
    }

    /// Whether the two terms after a dot are a property and its object, rather than a subject and its property.
    fn lacks_subject_after_dot(&self) -> bool {
        let (first, second) = (self.peek(1), self.peek(2));
        let is_whole = matches!(self.peek(3).text, "." | ";" | "," | "}");
        let is_property = first.kind == Kind::PrefixedName && !second.is_iri() && second.kind != Kind::Cursor;
        is_whole && (first.text == "a" || is_property)
    }

    /// Reports what follows an object without punctuation. Returns the mark that belongs there, if that is clear.
    fn report_missing_punctuation(&mut self) -> Option<&'static str> {
        let (next, terms) = (self.peek(0), self.terms_in_a_row(0));
        let (mark, advice) = match next.kind {
            Kind::Variable | Kind::Iri if terms >= 3 => (".", "a dot"),
            _ if next.is_iri() && terms == 2 => (";", "a semicolon, as its subject goes on"),
            Kind::PrefixedName if terms == 3 => (".", "a dot"),
            _ => {
                self.error("the statement before it has to end with a dot");
                return None;
            }
        };
        let message = format!("the statement before {} has to end with {advice}", next.text);
        let fix = Fix::insert(self.previous().span.end, &format!(" {mark}"));
        self.report.add(Diagnostic::syntax(next.span, message).with_fix(fix));
        Some(mark)
    }

    fn terms_in_a_row(&self, from: usize) -> usize {
        (from..from + 4).take_while(|&ahead| self.peek(ahead).is_term()).count()
    }

    fn at_whole_statement(&self) -> bool {
        self.peek(0).kind == Kind::Variable && self.peek(1).is_iri() && self.terms_in_a_row(0) == 3
    }

    /// Fails if a whole statement starts on the next line, while this one still lacks `what`.
    fn refuse_new_statement(&mut self, what: &str) -> Parsed<()> {
        if !(self.at_whole_statement() && self.at_line_start()) {
            return Ok(());
        }
        let Token { text, span, .. } = *self.previous();
        self.report.add(Diagnostic::syntax(span, format!("this statement is unfinished: {text} still needs {what}")));
        Err(Reported)
    }

    /// Fills in `statements`, as far as the text is right.
    fn property_and_objects(&mut self, statements: &mut Statements<'a>) -> Parsed<()> {
        self.refuse_new_statement("a property and an object")?;
        let subject = statements.subject.text;
        let path = if self.peek(0).kind == Kind::Variable {
            Path::Property(self.bump())
        } else if self.clause == Clause::Construct {
            self.property(subject, false)?
        } else {
            self.path(subject)?
        };
        let expected = Expected::Object { subject, verb: first_forward_property(&path) };
        statements.path = Some(path);
        loop {
            self.refuse_new_statement("its object")?;
            if self.at("(") {
                return Err(self.unsupported(LISTS));
            }
            self.note_cursor(expected);
            statements.objects.push(self.expect_if(self.peek(0).is_term(), "the statement still needs its object")?);
            if self.peek(1).is(",") {
                self.eat_cursor(self.expected_after_object());
            }
            if !self.eat(",") {
                return Ok(());
            }
        }
    }

    /// Properties joined by `|`, each perhaps reversed by `^`.
    fn path(&mut self, subject: &'a str) -> Parsed<Path<'a>> {
        let first = self.path_step(subject)?;
        if !self.at("|") {
            return Ok(first);
        }
        let (bar, mut steps) = (self.peek(0).span, vec![first]);
        while self.eat("|") {
            steps.push(self.path_step(subject)?);
        }
        Ok(Path::Alternatives(bar, steps))
    }

    fn path_step(&mut self, subject: &'a str) -> Parsed<Path<'a>> {
        let is_inverse = self.eat("^");
        let path = if self.eat("(") {
            let path = self.nested(|parser| parser.path(subject))?;
            self.expect(")", "| or ) comes next")?;
            if self.at_any(&["*", "+", "/"]) {
                return Err(self.unsupported(PATHS));
            }
            path
        } else {
            self.property(subject, is_inverse)?
        };
        Ok(if is_inverse { Path::Inverse(Box::new(path)) } else { path })
    }

    fn property(&mut self, subject: &'a str, is_inverse: bool) -> Parsed<Path<'a>> {
        let fits = self.note_cursor(Expected::Verb { subject, is_inverse }) || self.peek(0).is_iri();
        self.expect_if(fits, "a property comes next").map(Path::Property)
    }
}

/// The property whose objects show what can follow `path`, or the empty text if `path` is reversed.
fn first_forward_property<'a>(path: &Path<'a>) -> &'a str {
    match path {
        Path::Property(token) => token.text,
        Path::Inverse(_) => "",
        Path::Alternatives(_, paths) => first_forward_property(&paths[0]),
    }
}
