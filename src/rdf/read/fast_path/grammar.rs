//! Recursive descent through the triples of one statement. Every function returns `None` to give up.

use memchr::memchr2;

use super::terminals::numeric_datatype;
use crate::rdf::Format;
use crate::rdf::lexer::{Token, TokenKind, Tokens, tokens};
use crate::rdf::vocab::{rdf, xsd};

/// Deeper nesting is left to the parser, which has the limit and the error for it.
const MAX_DEPTH: usize = 32;

/// A term as it is written. Only its shape has been checked.
#[derive(Clone, Copy)]
pub enum Spelling<'a> {
    DefaultGraph,
    /// One token that should be an IRI in angle brackets, a prefixed name or a blank-node label.
    Node(&'a str),
    /// The blank node at this position among those of `[ ]` and `( )`.
    Anonymous(usize),
    /// An IRI that the syntax implies, as `a` does `rdf:type`.
    Implied(&'static str),
    /// A valid number or boolean, and its datatype.
    Unquoted(&'a str, &'static str),
    /// The text between the quotes of a string, and what follows them.
    Quoted(&'a str, Suffix<'a>),
}

/// What follows a string.
#[derive(Clone, Copy)]
pub enum Suffix<'a> {
    None,
    /// The tag, without its `@`.
    Language(&'a str),
    /// The token after `^^`.
    Datatype(&'a str),
}

/// Checks terms and receives quads.
pub trait Sink<'a> {
    type Term: Copy;

    fn term(&mut self, spelling: Spelling<'a>) -> Option<Self::Term>;
    fn quad(&mut self, terms: [Self::Term; 4]) -> Option<()>;
}

/// A term that goes to the sink with its first quad and no sooner, which is the order in which the parser has them.
pub struct Lazy<'a, T> {
    spelling: Spelling<'a>,
    term: Option<T>,
}

impl<'a, T: Copy> Lazy<'a, T> {
    pub fn new(spelling: Spelling<'a>) -> Self {
        Self { spelling, term: None }
    }

    fn get(&mut self, sink: &mut impl Sink<'a, Term = T>) -> Option<T> {
        if self.term.is_none() {
            self.term = sink.term(self.spelling);
        }
        self.term
    }
}

pub struct Grammar<'a, S: Sink<'a>> {
    pub sink: S,
    /// The graph that triples go into.
    pub graph: Lazy<'a, S::Term>,
    /// The next token. At the end of the text it is empty.
    pub next: Token<'a>,
    text: &'a str,
    tokens: Tokens<'a>,
    anonymous_count: usize,
}

impl<'a, S: Sink<'a>> Grammar<'a, S> {
    pub fn new(text: &'a str, sink: S) -> Self {
        let (graph, next) = (Lazy::new(Spelling::DefaultGraph), end_of(text));
        let mut grammar = Self { sink, graph, next, text, tokens: tokens(text), anonymous_count: 0 };
        grammar.take();
        grammar
    }

    pub fn is_at_end(&self) -> bool {
        self.next.text.is_empty()
    }

    pub fn take(&mut self) -> Token<'a> {
        let following = self.tokens.next().unwrap_or_else(|| end_of(self.text));
        std::mem::replace(&mut self.next, following)
    }

    /// Takes the next token if it is `text`.
    #[inline(always)]
    pub fn accept(&mut self, text: &str) -> bool {
        let is_there = self.next.text == text;
        if is_there {
            self.take();
        }
        is_there
    }

    #[inline(always)]
    pub fn expect(&mut self, text: &str) -> Option<()> {
        self.accept(text).then_some(())
    }

    /// One statement of N-Triples or N-Quads, which must have a line to itself.
    pub fn line(&mut self, format: Format) -> Option<()> {
        let start = self.next.start;
        let [mut subject, mut predicate] = [self.node()?, self.predicate()?].map(Lazy::new);
        let object = match self.next.text.as_bytes() {
            [b'"', b'"', b'"', ..] | [b'\'', ..] => return None,
            [b'"', ..] => self.literal()?,
            _ => self.node()?,
        };
        let has_graph = format.has_graphs() && self.next.text != ".";
        self.graph = Lazy::new(if has_graph { self.node()? } else { Spelling::DefaultGraph });
        let end = self.next.start;
        self.expect(".")?;
        let line_end = memchr2(b'\n', b'\r', &self.text.as_bytes()[start..]).map_or(self.text.len(), |at| start + at);
        (end < line_end && (self.is_at_end() || line_end < self.next.start)).then_some(())?;
        self.emit(&mut subject, &mut predicate, object)
    }

    /// The triples of one statement of Turtle, up to its dot.
    pub fn triples(&mut self) -> Option<()> {
        let subject = if self.accept("[") {
            let has_properties = self.next.text != "]";
            let node = self.blank_node(0)?;
            if has_properties && matches!(self.next.text, "." | "}") {
                return Some(());
            }
            node
        } else if self.accept("(") {
            self.collection(0)?
        } else {
            self.node()?
        };
        self.properties(subject, 0)
    }

    /// The predicates and objects of `subject`, inside `depth` brackets.
    pub fn properties(&mut self, subject: Spelling<'a>, depth: usize) -> Option<()> {
        let mut subject = Lazy::new(subject);
        loop {
            let mut predicate =
                Lazy::new(if self.accept("a") { Spelling::Implied(rdf::TYPE) } else { self.predicate()? });
            loop {
                let object = self.object(depth)?;
                self.emit(&mut subject, &mut predicate, object)?;
                if !self.accept(",") {
                    break;
                }
            }
            let has_semicolon = self.next.text == ";";
            while self.accept(";") {}
            if !has_semicolon || matches!(self.next.text, "." | "]" | "}") {
                return Some(());
            }
        }
    }

    pub fn node(&mut self) -> Option<Spelling<'a>> {
        matches!(self.next.kind, TokenKind::Iri | TokenKind::Word).then(|| Spelling::Node(self.take().text))
    }

    /// A node that is not blank.
    fn predicate(&mut self) -> Option<Spelling<'a>> {
        if self.next.text.starts_with('_') { None } else { self.node() }
    }

    fn object(&mut self, depth: usize) -> Option<Spelling<'a>> {
        match self.next.text.as_bytes() {
            [b'"' | b'\'', ..] => self.literal(),
            b"[" => self.expect("[").and_then(|()| self.blank_node(depth)),
            b"(" => self.expect("(").and_then(|()| self.collection(depth)),
            b"true" | b"false" => Some(Spelling::Unquoted(self.take().text, xsd::BOOLEAN)),
            [b'0'..=b'9' | b'+' | b'-' | b'.', ..] => {
                let number = self.take().text;
                Some(Spelling::Unquoted(number, numeric_datatype(number)?))
            }
            _ => self.node(),
        }
    }

    fn literal(&mut self) -> Option<Spelling<'a>> {
        let string = Some(self.take()).filter(|token| token.kind == TokenKind::String)?;
        let quotes = if matches!(string.text.as_bytes(), [a, b, _, ..] if a == b) { 3 } else { 1 };
        let suffix = if self.next.text.starts_with('@') {
            Suffix::Language(&self.take().text[1..])
        } else if self.accept("^^") {
            let Spelling::Node(datatype) = self.predicate()? else { return None };
            Suffix::Datatype(datatype)
        } else {
            Suffix::None
        };
        Some(Spelling::Quoted(&string.text[quotes..string.text.len() - quotes], suffix))
    }

    /// What follows a `[`.
    fn blank_node(&mut self, depth: usize) -> Option<Spelling<'a>> {
        let node = self.anonymous(depth)?;
        if self.next.text != "]" {
            self.properties(node, depth + 1)?;
        }
        self.expect("]").map(|()| node)
    }

    /// What follows a `(`.
    fn collection(&mut self, depth: usize) -> Option<Spelling<'a>> {
        let head = self.cell(depth)?;
        let [mut first, mut rest] = [rdf::FIRST, rdf::REST].map(|iri| Lazy::new(Spelling::Implied(iri)));
        let mut cell = head;
        while let Spelling::Anonymous(_) = cell {
            let (mut subject, item) = (Lazy::new(cell), self.object(depth + 1)?);
            self.emit(&mut subject, &mut first, item)?;
            cell = self.cell(depth)?;
            self.emit(&mut subject, &mut rest, cell)?;
        }
        Some(head)
    }

    /// The node for the next item of a collection, or `rdf:nil` at its end.
    fn cell(&mut self, depth: usize) -> Option<Spelling<'a>> {
        if self.accept(")") { Some(Spelling::Implied(rdf::NIL)) } else { self.anonymous(depth) }
    }

    fn anonymous(&mut self, depth: usize) -> Option<Spelling<'a>> {
        self.anonymous_count += 1;
        (depth < MAX_DEPTH).then_some(Spelling::Anonymous(self.anonymous_count - 1))
    }

    fn emit(
        &mut self,
        subject: &mut Lazy<'a, S::Term>,
        predicate: &mut Lazy<'a, S::Term>,
        object: Spelling<'a>,
    ) -> Option<()> {
        let sink = &mut self.sink;
        let terms = [subject.get(sink)?, predicate.get(sink)?, sink.term(object)?, self.graph.get(sink)?];
        sink.quad(terms)
    }
}

fn end_of(text: &str) -> Token<'_> {
    Token { kind: TokenKind::Punctuation, start: text.len(), text: "" }
}
