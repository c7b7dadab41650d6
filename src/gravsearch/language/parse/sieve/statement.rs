//! Sifts statements. How many terms stand in a row, and where lines break, show which punctuation was meant.

use super::{CLAUSES, OPENERS, Sieve, Step, Stuck};
use crate::gravsearch::diagnostic::{Diagnostic, Fix};
use crate::gravsearch::language::parse::screen::{LISTS, PATHS};
use crate::gravsearch::language::parse::token::{Kind, Token};

impl<'a> Sieve<'a, '_> {
    /// The statements about one subject, up to their dot. Each property is kept as a statement of its own.
    pub(super) fn statements(&mut self, is_template: bool) {
        let (mut start, subject) = (self.at, self.peek(0));
        if !subject.is_term() {
            self.refuse_as_subject(is_template);
            return self.skip_rest(start);
        }
        self.at += 1;
        loop {
            let kept = self.kept.len();
            self.kept.push(subject);
            if self.property(is_template).and_then(|()| self.object()).is_err() {
                self.kept.truncate(kept);
                self.skip_rest(start);
            } else if self.further_objects().is_err() {
                self.skip_rest(start);
            } else if !self.sees(&[";"]) && !self.is_after_statement() {
                match self.missing_punctuation() {
                    Some(";") => continue,
                    Some(_) => return,
                    None => self.skip_rest(start),
                }
            }
            if !self.goes_on() {
                return;
            }
            start = self.at - 1;
        }
    }

    fn refuse_as_subject(&mut self, is_template: bool) {
        let Token { text, span, .. } = self.peek(0);
        if text == "(" {
            self.report.add(Diagnostic::unsupported(span, LISTS));
        } else if text == "." && self.previous().is(".") {
            let mistake = Diagnostic::syntax(span, "this dot ends no statement; remove it");
            self.report.add(mistake.with_fix(Fix::new("Remove the dot", span, "")));
        } else if self.sees(&["UNION"]) {
            self.fail("UNION stands between two blocks in { }");
        } else if is_template && self.sees(&OPENERS) {
            self.fail("CONSTRUCT has only statements, and conditions belong in WHERE");
        } else {
            self.fail("a statement or } comes next");
        }
    }

    /// Passes the punctuation after an object. Returns whether another property of the same subject follows.
    fn goes_on(&mut self) -> bool {
        let mark = self.peek(0);
        if mark.is(".") && self.peek(1).is_iri() && self.terms_in_a_row(1) == 2 && self.lacks_subject() {
            let message =
                format!("this dot leaves {} without a subject; write ; to go on with the same one", self.peek(1).text);
            self.report.add(Diagnostic::syntax(mark.span, message).with_fix(Fix::replace(mark.span, ";")));
            self.at += 1;
            return true;
        }
        while self.sees(&[";"]) {
            self.at += 1;
        }
        if mark.is(";") && self.peek(0).kind == Kind::Variable && self.terms_in_a_row(0) == 3 && self.peek(1).is_iri() {
            let message =
                format!("after ; comes a property, but {} starts a new statement; write a dot", self.peek(0).text);
            let last = self.previous().span;
            self.report.add(Diagnostic::syntax(last, message).with_fix(Fix::replace(last, ".")));
            return false;
        }
        mark.is(";") && !self.is_after_statement()
    }

    /// Whether the two terms after a dot are a property and its object, rather than a subject and its property.
    fn lacks_subject(&self) -> bool {
        let is_whole = matches!(self.peek(3).text, "." | ";" | "," | "}");
        is_whole && (self.peek(1).text == "a" || self.peek(1).kind == Kind::PrefixedName && !self.peek(2).is_iri())
    }

    fn is_after_statement(&self) -> bool {
        self.is_at_end() || self.sees(&[".", "}"]) || self.sees(&OPENERS) || self.sees(&CLAUSES)
    }

    /// Reports what follows an object without punctuation. Returns the mark that belongs there, if that is clear.
    fn missing_punctuation(&mut self) -> Option<&'static str> {
        let (next, terms) = (self.peek(0), self.terms_in_a_row(0));
        let (mark, advice) = match next.kind {
            Kind::Variable | Kind::Iri if terms >= 3 => (".", "a dot"),
            _ if next.is_iri() && terms == 2 => (";", "a semicolon, as its subject goes on"),
            Kind::PrefixedName if terms == 3 => (".", "a dot"),
            _ => {
                self.fail("the statement before it has to end with a dot");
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

    /// Fails if a whole statement starts on the next line, while this one still lacks `what`.
    fn refuse_unfinished(&mut self, what: &str) -> Step {
        let is_statement = self.peek(0).kind == Kind::Variable && self.peek(1).is_iri() && self.terms_in_a_row(0) == 3;
        if !(is_statement && self.starts_line()) {
            return Ok(());
        }
        let Token { text, span, .. } = self.previous();
        self.report.add(Diagnostic::syntax(span, format!("this statement is unfinished: {text} still needs {what}")));
        Err(Stuck)
    }

    fn property(&mut self, is_template: bool) -> Step {
        self.refuse_unfinished("a property and an object")?;
        let token = self.peek(0);
        if is_template || token.kind == Kind::Variable {
            self.take_if(token.is_iri() || token.kind == Kind::Variable, "a property comes next")
        } else {
            self.path(false)
        }
    }

    /// Properties joined by `|`, each perhaps reversed by `^`.
    fn path(&mut self, is_nested: bool) -> Step {
        loop {
            self.take("^");
            if self.take("(") {
                self.path(true)?;
            } else {
                self.take_if(self.peek(0).is_iri(), "a property comes next")?;
            }
            if self.previous().is(")") && self.sees(&["*", "+", "/"]) {
                self.report.add(Diagnostic::unsupported(self.peek(0).span, PATHS));
                return Err(Stuck);
            }
            if !self.take("|") {
                return if is_nested { self.expect(")", "| or ) comes next") } else { Ok(()) };
            }
        }
    }

    /// Keeps an object, and a dot after it.
    fn object(&mut self) -> Step {
        self.refuse_unfinished("its object")?;
        if self.sees(&["("]) {
            self.report.add(Diagnostic::unsupported(self.peek(0).span, LISTS));
            return Err(Stuck);
        }
        self.take_if(self.peek(0).is_term(), "the statement still needs its object")?;
        self.supply(".");
        Ok(())
    }

    fn further_objects(&mut self) -> Step {
        while self.sees(&[","]) {
            let (comma, dot) = (self.peek(0), self.kept.len() - 1);
            self.at += 1;
            self.object()?;
            self.kept[dot] = comma;
        }
        Ok(())
    }
}
