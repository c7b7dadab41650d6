//! The parser's state, and the steps by which it looks at tokens and passes them.

use crate::gravsearch::diagnostic::{Diagnostic, Report};
use crate::gravsearch::syntax::ast::{BlockId, Clause, CursorSite, ELEMENT_KEYWORDS, Element, Expected, Query};
use crate::gravsearch::syntax::lexer::{Kind, Token};
use crate::gravsearch::syntax::{limits, unexpected};

pub const EXPECTED_BLOCK: &str = "a block in { } comes next";
/// The keywords that start a clause, and so show that any open block lacks its `}`.
pub const CLAUSES: [&str; 4] = ["WHERE", "ORDER", "OFFSET", "LIMIT"];

/// A syntax error that is in the report already. Whoever gets it skips to a place where parsing can go on.
pub struct Reported;
pub type Parsed<T> = Result<T, Reported>;

pub struct Parser<'a, 'r> {
    text: &'a str,
    /// The last is [`Kind::End`], which is never passed.
    pub tokens: &'r [Token<'a>],
    pub position: usize,
    pub report: &'r mut Report,
    /// The tree so far.
    pub query: Query<'a>,
    pub clause: Clause,
    /// The innermost open block.
    pub block: Option<BlockId>,
    /// How many brackets are open.
    depth: usize,
    /// Whether closing brackets may be missing because of an error that has been reported.
    pub is_cut_short: bool,
    pub has_cursor: bool,
}

impl<'a, 'r> Parser<'a, 'r> {
    pub fn new(text: &'a str, tokens: &'r [Token<'a>], report: &'r mut Report) -> Self {
        Self {
            text,
            tokens,
            position: 0,
            report,
            query: Query::default(),
            clause: Clause::Prologue,
            block: None,
            depth: 0,
            is_cut_short: false,
            has_cursor: tokens.iter().any(|token| token.kind == Kind::Cursor),
        }
    }

    /// Forgets the tokens of the prologue, and returns how many others there are.
    pub fn start_body(&mut self) -> usize {
        (self.tokens, self.position) = (&self.tokens[self.position..], 0);
        self.tokens.len()
    }

    pub fn peek(&self, ahead: usize) -> &'r Token<'a> {
        &self.tokens[(self.position + ahead).min(self.tokens.len() - 1)]
    }

    pub fn previous(&self) -> &'r Token<'a> {
        &self.tokens[self.position.saturating_sub(1)]
    }

    /// Whether the next token is this keyword or symbol.
    pub fn at(&self, keyword: &str) -> bool {
        self.tokens[self.position].is(keyword)
    }

    pub fn at_any(&self, keywords: &[&str]) -> bool {
        let token = &self.tokens[self.position];
        matches!(token.kind, Kind::Word | Kind::Symbol) && keywords.iter().any(|keyword| token.is(keyword))
    }

    pub fn at_end(&self) -> bool {
        self.peek(0).kind == Kind::End
    }

    pub fn at_cursor(&self) -> bool {
        self.peek(0).kind == Kind::Cursor
    }

    /// Whether an element other than a statement starts here.
    pub fn at_element(&self) -> bool {
        self.at("{") || self.at_any(&ELEMENT_KEYWORDS)
    }

    /// Whether the statement or filter before the next token has to be over.
    pub fn at_element_end(&self) -> bool {
        self.at_end() || self.at_any(&[".", "}"]) || self.at_element() || self.at_any(&CLAUSES)
    }

    /// Whether the next token is the first on its line. What is being typed at the cursor may yet end the line.
    pub fn at_line_start(&self) -> bool {
        let gap = self.text.get(self.previous().span.end..self.peek(0).span.start);
        self.previous().kind == Kind::Cursor || gap.is_some_and(|gap| gap.contains(['\n', '\r']))
    }

    /// Passes the next token.
    pub fn bump(&mut self) -> Token<'a> {
        self.position += 1;
        self.tokens[self.position - 1]
    }

    /// Passes the next token if it is `keyword`.
    pub fn eat(&mut self, keyword: &str) -> bool {
        let fits = self.at(keyword);
        self.position += usize::from(fits);
        fits
    }

    pub fn expect(&mut self, keyword: &str, expected: &str) -> Parsed<Token<'a>> {
        self.expect_if(self.at(keyword), expected)
    }

    /// Passes the next token if it `fits`, and otherwise reports what was `expected`.
    pub fn expect_if(&mut self, fits: bool, expected: &str) -> Parsed<Token<'a>> {
        if fits { Ok(self.bump()) } else { Err(self.error(expected)) }
    }

    /// Adds `element` to the innermost open block.
    pub fn add(&mut self, element: Element<'a>) {
        if let Some(block) = self.block {
            self.query.blocks[block].elements.push(element);
        }
    }

    /// If the cursor is next, records what is `expected` there. The first rule to do so is the one that counts.
    pub fn note_cursor(&mut self, expected: Expected<'a>) -> bool {
        if self.at_cursor() {
            self.query.cursor.get_or_insert(CursorSite { expected, clause: self.clause, block: self.block });
        }
        self.at_cursor()
    }

    /// As [`note_cursor`](Self::note_cursor), and passes the cursor.
    pub fn eat_cursor(&mut self, expected: Expected<'a>) -> bool {
        let is_cursor = self.note_cursor(expected);
        self.position += usize::from(is_cursor);
        is_cursor
    }

    /// Parses what is inside a bracket, unless that would take the recursion too deep.
    pub fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.depth > limits::DEEPEST_NESTING {
            self.report.add(limits::too_deep(self.previous().span));
            return Err(Reported);
        }
        self.depth += 1;
        let parsed = parse(self);
        self.depth -= 1;
        parsed
    }

    /// Reports that the next token is not what was `expected`.
    pub fn error(&mut self, expected: &str) -> Reported {
        let token = self.peek(0);
        if token.kind != Kind::End {
            let name = if token.kind == Kind::Symbol { format!("this \"{}\"", token.text) } else { token.text.into() };
            let misplaced = || Diagnostic::syntax(token.span, format!("{name} cannot stand here: {expected}"));
            self.report.add(unexpected::explain(self.previous(), token, self.peek(1)).unwrap_or_else(misplaced));
        } else if !std::mem::replace(&mut self.is_cut_short, true) {
            self.report.add(Diagnostic::syntax(token.span, format!("the query ends too early: {expected}")));
        }
        Reported
    }

    /// Reports that the next token is SPARQL that Gravsearch lacks.
    pub fn unsupported(&mut self, message: &str) -> Reported {
        self.report.add(Diagnostic::unsupported(self.peek(0).span, message));
        Reported
    }
}
