//! The outline of a valid text of the Turtle family.
//!
//! This only follows the punctuation among the lexer's tokens, and checks nothing. What a token means is asked of the
//! parser, so the two cannot disagree on escapes, relative IRIs or imperfect terms.

use std::fmt::Write;

use hashbrown::HashMap;

use super::tree::{Block, Declaration, Entry, Node, Outline, Shape};
use crate::diff::edit::lines::{Span, has_line_break};
use crate::diff::edit::reader::Reader;
use crate::rdf::lexer::{TokenKind, tokens};
use crate::rdf::vocab::rdf;
use crate::rdf::{AnonymousNodes, Format, Quad, TermId, Terms};

/// Punctuation, a keyword, or a whole term.
struct Lexeme {
    span: Span,
    term: Option<TermId>,
}

pub fn fill<'a>(mut outline: Outline<'a>, terms: &mut Terms, reader: Reader<'_>) -> Option<Outline<'a>> {
    let text = outline.text;
    let lexemes = lexemes(&mut outline, terms, reader)?;
    let anonymous = AnonymousNodes::new(text);
    let graph = TermId::DEFAULT_GRAPH;
    let mut walker = Walker { outline, terms, lexemes: &lexemes, end: 0, graph, anonymous, anonymous_count: 0 };
    walker.document()?;
    let mut outline = walker.outline;
    outline.is_line_based = reader.options.format.map_or_else(|| looks_line_based(&outline), Format::is_line_based);
    Some(outline)
}

/// Whether each statement is on one line, and has nothing that only Turtle allows.
fn looks_line_based(outline: &Outline<'_>) -> bool {
    let is_plain = |node: &Node| {
        let is_plain_entry = |entry: &Entry| entry.children.is_empty() && entry.verb.len() > 1;
        matches!(&node.entries[..], [only] if is_plain_entry(only)) && !has_line_break(&outline.text[node.span.clone()])
    };
    outline.declarations.is_empty()
        && !outline.nodes.is_empty()
        && outline.blocks.len() == 1
        && outline.nodes.iter().all(is_plain)
        && outline.atoms.iter().all(|(span, _)| outline.text[span.clone()].starts_with(['<', '"', '_']))
}

/// A document for the parser: the text's directives, and between them a triple for each distinct spelling of a term.
#[derive(Default)]
struct Glossary<'a> {
    text: String,
    count: usize,
    /// The number of the triple for each spelling since the last directive.
    known: HashMap<&'a str, usize>,
}

impl<'a> Glossary<'a> {
    fn number(&mut self, spelling: &'a str) -> usize {
        *self.known.entry(spelling).or_insert_with(|| {
            let _ = writeln!(self.text, "<x:{}> <x:> {spelling} .", self.count);
            self.count += 1;
            self.count - 1
        })
    }
}

/// The lexemes outside directives. It also fills in the outline's atoms and declarations.
fn lexemes(outline: &mut Outline<'_>, terms: &mut Terms, reader: Reader<'_>) -> Option<Vec<Lexeme>> {
    let (text, mut glossary) = (outline.text, Glossary::default());
    let (mut lexemes, mut atoms, mut declarations) = (Vec::new(), Vec::new(), Vec::new());
    let mut tokens = tokens(text).peekable();
    while let Some(token) = tokens.next() {
        let mut span = token.start..token.end();
        if ["prefix", "base", "version"].iter().any(|keyword| token.is_directive(keyword)) {
            let name = if token.is_directive("prefix") { Some(tokens.next()?.text) } else { None };
            span.end = tokens.nth(usize::from(token.text.starts_with('@')))?.end();
            glossary.text.extend([&text[span.clone()], "\n"]);
            glossary.known = HashMap::new();
            if !token.is_directive("version") {
                declarations.push((span.end, name, glossary.number(name.unwrap_or("<>"))));
            }
            continue;
        }
        let is_keyword = token.text == "a" || token.text.eq_ignore_ascii_case("graph");
        if is_keyword || token.kind == TokenKind::Punctuation {
            lexemes.push((span, None));
            continue;
        }
        let mut datatype = None;
        if token.kind == TokenKind::String {
            if let Some(tag) = tokens.next_if(|next| next.text.starts_with('@')) {
                span.end = tag.end();
            } else if tokens.next_if(|next| next.text == "^^").is_some() {
                datatype = tokens.next();
            }
        }
        let whole = span.start..datatype.map_or(span.end, |datatype| datatype.end());
        let number = glossary.number(&text[whole.clone()]);
        atoms.push((span, number));
        atoms.extend(datatype.map(|token| (token.start..token.end(), glossary.number(token.text))));
        lexemes.push((whole, Some(number)));
    }

    let mut scratch = Terms::new();
    let quads = reader.with_format(Some(Format::Turtle)).read(&mut scratch, &glossary.text).ok()?.quads;
    let ids: Vec<_> = quads.iter().map(|quad| terms.intern(scratch.get(quad.object))).collect();
    if ids.len() != glossary.count {
        return None;
    }
    outline.atoms = atoms.into_iter().map(|(span, number)| (span, ids[number])).collect();
    for (at, name, number) in declarations {
        let name = name.map(|name| name.trim_end_matches(':').to_owned());
        outline.declarations.push(Declaration { at, name, iri: terms.value(ids[number]).to_owned() });
    }
    Some(lexemes.into_iter().map(|(span, number)| Lexeme { span, term: number.map(|at| ids[at]) }).collect())
}

/// Its recursion is as deep as the text's brackets, which the parser has limited.
struct Walker<'a, 'w> {
    outline: Outline<'a>,
    terms: &'w mut Terms,
    lexemes: &'w [Lexeme],
    /// The end of the last lexeme taken.
    end: usize,
    graph: TermId,
    anonymous: AnonymousNodes<'a>,
    anonymous_count: usize,
}

impl<'a> Walker<'a, '_> {
    fn peek(&self, ahead: usize) -> &'a str {
        self.lexemes.get(ahead).map_or("", |lexeme| &self.outline.text[lexeme.span.clone()])
    }

    /// Where the next lexeme starts.
    fn start(&self) -> usize {
        self.lexemes.first().map_or(self.outline.text.len(), |lexeme| lexeme.span.start)
    }

    /// Takes a lexeme, and gives its term if it is one.
    fn take(&mut self) -> Option<TermId> {
        let (lexeme, rest) = self.lexemes.split_first()?;
        (self.end, self.lexemes) = (lexeme.span.end, rest);
        lexeme.term
    }

    fn accept(&mut self, text: &str) -> bool {
        let is_there = self.peek(0) == text;
        if is_there {
            self.take();
        }
        is_there
    }

    fn fresh(&mut self) -> TermId {
        self.anonymous_count += 1;
        self.anonymous.get(self.terms, self.anonymous_count - 1)
    }

    fn document(&mut self) -> Option<()> {
        loop {
            self.block(None)?;
            if self.lexemes.is_empty() {
                return Some(());
            }
            let start = self.start();
            if self.peek(0).eq_ignore_ascii_case("graph") {
                self.take();
            }
            if self.peek(0) != "{" {
                self.graph = self.term()?.0;
            }
            self.accept("{").then_some(())?;
            self.block(Some(start))?;
            self.graph = TermId::DEFAULT_GRAPH;
        }
    }

    /// The statements up to the next start or end of a graph. `braces` is where the graph that they are in starts.
    fn block(&mut self, braces: Option<usize>) -> Option<()> {
        let (start, mut statements) = (self.end, Vec::new());
        loop {
            let [first, second] = [self.peek(0), self.peek(1)];
            let names_graph = second == "{" || [first, second, self.peek(2)] == ["[", "]", "{"];
            if matches!(first, "" | "{" | "}") || names_graph || first.eq_ignore_ascii_case("graph") {
                break;
            }
            statements.push(self.statement()?);
        }
        let inside = start..self.start();
        (braces.is_none() || self.accept("}")).then_some(())?;
        let braces = braces.map(|start| start..self.end);
        self.outline.blocks.push(Block { graph: self.graph, braces, inside, statements });
        Some(())
    }

    fn statement(&mut self) -> Option<usize> {
        let start = self.start();
        let (subject, head) = self.term()?;
        let mut node = Node { head, ..Node::new(subject, self.graph, Shape::Open, start..self.end) };
        self.properties(&mut node)?;
        if self.lexemes.first().is_some_and(|next| next.term.is_some()) {
            node.graph = self.take()?;
            node.entries.first_mut()?.quad.graph = node.graph;
        }
        if node.entries.is_empty() {
            node.shape = Shape::Closed;
        }
        node.inside.end = if self.peek(0) == "." { self.start() } else { self.end };
        (self.accept(".") || self.peek(0) == "}").then_some(())?;
        node.span.end = self.end;
        Some(self.outline.add(node))
    }

    fn verb(&mut self) -> Option<TermId> {
        if self.accept("a") { Some(self.terms.iri(rdf::TYPE)) } else { self.take() }
    }

    fn properties(&mut self, node: &mut Node) -> Option<()> {
        while !matches!(self.peek(0), "." | "]" | "}" | "|}") {
            let (start, predicate) = (self.start(), self.verb()?);
            let verb = start..self.end;
            let has_semicolon = loop {
                let mut entry = self.entry(node.subject, predicate)?;
                let (has_comma, has_semicolon) = (self.accept(","), self.peek(0) == ";");
                while self.accept(";") {}
                (entry.verb, entry.end) = (verb.clone(), self.end);
                node.entries.push(entry);
                if !has_comma {
                    break has_semicolon;
                }
            };
            if !has_semicolon {
                break;
            }
        }
        Some(())
    }

    fn entry(&mut self, subject: TermId, predicate: TermId) -> Option<Entry> {
        let (start, (object, child)) = (self.start(), self.term()?);
        let (quad, mut children) = (Quad::new(subject, predicate, object, self.graph), Vec::from_iter(child));
        while matches!(self.peek(0), "~" | "{|") {
            let mut node = self.reifier([subject, predicate, object])?;
            let opens = self.accept("{|");
            node.inside = self.end..self.end;
            children.push(if opens {
                node.shape = Shape::Open;
                self.properties(&mut node)?;
                self.close(node, "|}")?
            } else {
                self.outline.add(node)
            });
        }
        Some(Entry { quad, verb: start..start, span: start..self.end, end: self.end, children, is_positional: false })
    }

    /// A term, and its node if it is described in place.
    fn term(&mut self) -> Option<(TermId, Option<usize>)> {
        let start = self.start();
        let node = if self.accept("[") {
            let mut node = self.anonymous_node(start, Shape::Open);
            self.properties(&mut node)?;
            if node.entries.is_empty() && !matches!(self.peek(1), "," | ";" | "." | "]" | ")" | "}") {
                // In `[] :a :b`, more properties belong with the others.
                node.shape = Shape::Closed;
            }
            self.close(node, "]")?
        } else if self.accept("(") {
            if self.accept(")") {
                return Some((self.terms.iri(rdf::NIL), None));
            }
            self.list(start)?
        } else if self.accept("<<(") {
            let parts = self.triple()?;
            self.accept(")>>").then_some(())?;
            return Some((self.terms.checked_triple_term(parts).ok()?, None));
        } else if self.accept("<<") {
            // The reifiers of triples inside this one are written nowhere else.
            let outer = self.outline.nodes.len();
            let parts = self.triple()?;
            let mut node = self.reifier(parts)?;
            node.fixed.extend(self.outline.nodes.drain(outer..).flat_map(|inner| inner.fixed));
            node.span.start = start;
            self.close(node, ">>")?
        } else {
            return Some((self.take()?, None));
        };
        Some((self.outline.nodes[node].subject, Some(node)))
    }

    fn triple(&mut self) -> Option<[TermId; 3]> {
        Some([self.term()?.0, self.verb()?, self.term()?.0])
    }

    /// The node that reifies the triple `parts`. It is named after a `~`, or else anonymous.
    fn reifier(&mut self, parts: [TermId; 3]) -> Option<Node> {
        let start = self.start();
        let has_tilde = self.accept("~");
        let mut node = if has_tilde && self.lexemes.first()?.term.is_some() {
            Node::new(self.take()?, self.graph, Shape::Closed, start..self.end)
        } else {
            if has_tilde && self.accept("[") {
                self.take();
            }
            self.anonymous_node(start, Shape::Closed)
        };
        let (reifies, triple) = (self.terms.iri(rdf::REIFIES), self.terms.checked_triple_term(parts).ok()?);
        node.fixed.push(Quad::new(node.subject, reifies, triple, self.graph));
        Some(node)
    }

    fn anonymous_node(&mut self, start: usize, shape: Shape) -> Node {
        Node { is_anonymous: true, ..Node::new(self.fresh(), self.graph, shape, start..self.end) }
    }

    fn close(&mut self, mut node: Node, bracket: &str) -> Option<usize> {
        node.inside.end = self.start();
        self.accept(bracket).then_some(())?;
        node.span.end = self.end;
        Some(self.outline.add(node))
    }

    fn list(&mut self, start: usize) -> Option<usize> {
        let [first, rest, nil] = [rdf::FIRST, rdf::REST, rdf::NIL].map(|iri| self.terms.iri(iri));
        let mut node = self.anonymous_node(start, Shape::List);
        let mut cell = node.subject;
        while cell != nil {
            node.entries.push(self.entry(cell, first)?);
            let next = if self.peek(0) == ")" { nil } else { self.fresh() };
            node.fixed.push(Quad::new(cell, rest, next, self.graph));
            cell = next;
        }
        self.close(node, ")")
    }
}
