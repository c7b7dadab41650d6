//! Reads a whole document: its directives and graphs here, and its triples through the grammar.

use hashbrown::HashMap;
use oxiri::Iri;

use super::grammar::{Grammar, Lazy, Sink, Spelling, Suffix};
use super::terminals::{split_prefixed_name, unescape};
use crate::rdf::lexer::TokenKind;
use crate::rdf::names::{is_blank_label, is_language_tag, is_prefix_name, is_simple_http_iri};
use crate::rdf::read::anonymous::AnonymousNodes;
use crate::rdf::read::expansion::ExpansionBudget;
use crate::rdf::text_key::TextKey;
use crate::rdf::{Document, Format, Quad, QuadSet, Term, TermId, Terms};

/// The document that `text` spells, or `None` to leave it to the parser.
pub fn read(terms: &mut Terms, text: &str, format: Format, base: Option<&Iri<String>>) -> Option<Document> {
    let interner = Interner {
        terms,
        quads: QuadSet::new(),
        base: base.filter(|_| !format.is_line_based()).cloned(),
        prefixes: HashMap::new(),
        known: HashMap::new(),
        anonymous: AnonymousNodes::new(text),
        budget: ExpansionBudget::new(text.len()),
        buffer: String::new(),
    };
    let mut reader = Grammar::new(text, interner);
    while !reader.is_at_end() {
        if format.is_line_based() { reader.line(format) } else { statement(&mut reader, text, format) }?;
    }
    let Interner { quads, prefixes, .. } = reader.sink;
    Some(Document { quads, prefixes: prefixes.into_iter().map(|(name, namespace)| (name.0, namespace)).collect() })
}

type Reader<'a, 't> = Grammar<'a, Interner<'a, 't>>;

fn statement(reader: &mut Reader<'_, '_>, text: &str, format: Format) -> Option<()> {
    let first = reader.next;
    // The parser wants white space after a keyword, and not a comment.
    let may_be_keyword = text[first.end()..].starts_with([' ', '\t', '\n', '\r']);
    if may_be_keyword && (first.is_directive("prefix") || first.is_directive("base")) {
        return directive(reader);
    }
    if format.has_graphs() && first.text == "{" {
        return graph(reader, Spelling::DefaultGraph);
    }
    if format.has_graphs() && may_be_keyword && first.text.eq_ignore_ascii_case("graph") {
        reader.take();
        let name = reader.node()?;
        return graph(reader, name);
    }
    match reader.node() {
        Some(name) if format.has_graphs() && reader.next.text == "{" => return graph(reader, name),
        Some(subject) => reader.properties(subject, 0)?,
        None => reader.triples()?,
    }
    reader.expect(".")
}

fn directive(reader: &mut Reader<'_, '_>) -> Option<()> {
    let keyword = reader.take();
    let prefix = if keyword.is_directive("prefix") {
        Some(reader.take().text.strip_suffix(':').filter(|name| is_prefix_name(name))?)
    } else {
        None
    };
    let iri = Some(reader.take()).filter(|token| token.kind == TokenKind::Iri)?;
    reader.sink.declare(prefix, &iri.text[1..iri.text.len() - 1])?;
    if keyword.text.starts_with('@') { reader.expect(".") } else { Some(()) }
}

/// A graph from its `{` on. An empty one makes it give up, since a name is checked only with its first quad.
fn graph<'a>(reader: &mut Reader<'a, '_>, name: Spelling<'a>) -> Option<()> {
    reader.expect("{")?;
    reader.graph = Lazy::new(name);
    loop {
        reader.triples()?;
        if !reader.accept(".") || reader.next.text == "}" {
            reader.graph = Lazy::new(Spelling::DefaultGraph);
            return reader.expect("}");
        }
    }
}

struct Interner<'a, 't> {
    terms: &'t mut Terms,
    quads: QuadSet,
    base: Option<Iri<String>>,
    prefixes: HashMap<TextKey<'a>, String>,
    /// The id of each token since the last directive. Most come many times, and need checking and expanding only once.
    known: HashMap<TextKey<'a>, TermId>,
    anonymous: AnonymousNodes<'a>,
    budget: ExpansionBudget,
    buffer: String,
}

impl<'a> Interner<'a, '_> {
    /// Declares a prefix or, with none, the base.
    fn declare(&mut self, prefix: Option<&'a str>, iri: &str) -> Option<()> {
        let iri = resolve(iri, self.base.as_ref(), &mut self.budget, &mut self.buffer)?.to_owned();
        match prefix {
            Some(prefix) => drop(self.prefixes.insert(TextKey(prefix), iri)),
            None => self.base = Some(Iri::parse(iri).ok()?),
        }
        self.known = HashMap::new();
        Some(())
    }

    fn node(&mut self, token: &'a str) -> Option<TermId> {
        if let Some(&id) = self.known.get(&TextKey(token)) {
            return Some(id);
        }
        let id = if token.starts_with('<') {
            let iri = &token[1..token.len() - 1];
            self.terms.iri(resolve(iri, self.base.as_ref(), &mut self.budget, &mut self.buffer)?)
        } else if let Some(label) = token.strip_prefix("_:") {
            self.terms.blank(is_blank_label(label).then_some(label)?)
        } else {
            let (prefix, local) = split_prefixed_name(token)?;
            self.buffer.clone_from(self.prefixes.get(&TextKey(prefix))?);
            self.buffer.push_str(&local);
            self.terms.iri(&self.buffer)
        };
        self.known.insert(TextKey(token), id);
        Some(id)
    }
}

/// The absolute IRI that `iri` stands for, if it is valid.
fn resolve<'i>(
    iri: &'i str,
    base: Option<&Iri<String>>,
    budget: &mut ExpansionBudget,
    buffer: &'i mut String,
) -> Option<&'i str> {
    match base {
        _ if is_simple_http_iri(iri) => Some(iri),
        None => Iri::parse(iri).is_ok().then_some(iri),
        Some(base) => {
            budget.spend_bytes(base.len()).ok()?;
            buffer.clear();
            base.resolve_into(iri, buffer).ok().map(|()| buffer.as_str())
        }
    }
}

impl<'a> Sink<'a> for Interner<'a, '_> {
    type Term = TermId;

    fn term(&mut self, spelling: Spelling<'a>) -> Option<TermId> {
        Some(match spelling {
            Spelling::DefaultGraph => TermId::DEFAULT_GRAPH,
            Spelling::Node(token) => self.node(token)?,
            Spelling::Anonymous(position) => self.anonymous.get(self.terms, position),
            Spelling::Implied(iri) => self.terms.iri(iri),
            Spelling::Unquoted(value, datatype) => self.terms.intern(Term::typed(value, datatype)),
            Spelling::Quoted(string, Suffix::None) => self.terms.typed_literal(&unescape(string)?, Terms::XSD_STRING),
            Spelling::Quoted(string, Suffix::Language(tag)) => {
                self.terms.intern(Term::tagged(&unescape(string)?, is_language_tag(tag).then_some(tag)?))
            }
            Spelling::Quoted(string, Suffix::Datatype(token)) => {
                let datatype = self.node(token)?;
                self.terms.typed_literal(&unescape(string)?, datatype)
            }
        })
    }

    fn quad(&mut self, terms: [TermId; 4]) -> Option<()> {
        let quad = Quad::from(terms);
        self.quads.insert(quad);
        self.budget.spend(self.terms, quad).ok()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn quad_count(text: &str, format: Format) -> Option<usize> {
        let base = Iri::parse("http://example.org/".to_owned()).unwrap();
        read(&mut Terms::new(), text, format, Some(&base)).map(|document| document.quads.len())
    }

    #[test]
    fn the_usual_spellings_are_read() {
        let turtle = r#"@prefix : <a#> . BASE <b/> :é a <c>, :d\/e ; :p [ :q ( 1 -2.5e3 true ) ; ], "\u00e9\n"@en-GB, '''x'''^^:t ."#;
        assert_eq!(quad_count(turtle, Format::Turtle), Some(12));
        assert_eq!(quad_count("GRAPH <g> { [] <p> _:a . [ <p> () ] } { <s> <p> <o> . }", Format::TriG), Some(3));
        assert_eq!(quad_count("<x:s> <x:p> \"\"^^<x:t> <x:g> . # note\r\n_:a <x:p> _:b .", Format::NQuads), Some(2));
    }

    /// The fuzzer uses this to have the parser read a text.
    #[test]
    fn an_escape_in_an_iri_is_left_to_the_parser() {
        for format in [Format::Turtle, Format::TriG, Format::NTriples, Format::NQuads] {
            assert_eq!(quad_count(r"<x:\u0061> <x:a> <x:a> .", format), None);
        }
    }
}
