//! Parses the Turtle family with `rio_turtle`. No other module uses that library.

use std::borrow::Cow;
use std::error::Error as _;

use memchr::memchr_iter;
use oxiri::Iri;
use rio_api::model as rio;
use rio_api::parser::{ParseError, QuadsParser, TriplesParser};
use rio_turtle::{NQuadsParser, NTriplesParser, TriGParser, TurtleError, TurtleParser};

use super::anonymous::AnonymousNodes;
use super::expansion::{ExpansionBudget, bytes_resolved_outside_triples};
use super::expectation::fault_missed_by_parser;
use super::rewrite::{Rewritten, restore_iri, restore_language, restore_name};
use crate::rdf::{Document, Format, Prefixes, Quad, QuadSet, Term, TermId, Terms};

/// How deep the parser lets brackets nest.
pub const MAX_DEPTH: usize = 128;

/// A text, and how to read it.
#[derive(Clone, Copy)]
pub struct Source<'a> {
    pub text: &'a str,
    pub format: Format,
    pub base: Option<&'a Iri<String>>,
    /// Whether relative IRIs are kept as written, for want of a base.
    pub keeps_relative_iris: bool,
}

/// Why and where the parser stopped.
pub struct Failure {
    pub fault: Fault,
    pub format: Format,
    /// The byte that the parser was looking at, which for a fault in a whole token is the one after it.
    pub offset: usize,
}

/// The kinds of error that the parser reports.
pub enum Fault {
    /// A character, or the end of the text, that the grammar does not allow there.
    Unexpected,
    UnknownPrefix,
    /// An invalid IRI, with the reason.
    Iri(String),
    LanguageTag,
    CodePoint,
    TooDeep,
    /// The text as a whole is over its [`ExpansionBudget`].
    TooLarge,
    /// A triple as a term. The parser reads it, and so does not say where it is.
    QuotedTriple,
    #[cfg(feature = "rdf-12")]
    TripleTermsTooDeep,
    /// A datatype that only literals with a language have.
    #[cfg(feature = "rdf-12")]
    MissingLanguage,
}

impl Fault {
    /// Whether the text is too large or too deep, and not known to be invalid.
    pub fn is_limit(&self) -> bool {
        match self {
            #[cfg(feature = "rdf-12")]
            Self::TripleTermsTooDeep => true,
            other => matches!(other, Self::TooDeep | Self::TooLarge),
        }
    }
}

/// Reads a whole text.
pub fn read(terms: &mut Terms, source: Source<'_>) -> Result<Document, Failure> {
    let outcome = read_with_workarounds(terms, source);
    if source.format.is_line_based() {
        return outcome;
    }
    // The parser accepts some invalid text. If that comes before its own error, it is the one to report.
    let end = outcome.as_ref().map_or_else(|failure| failure.offset, |_| source.text.len());
    let end = (end..source.text.len()).find(|&at| source.text.is_char_boundary(at)).unwrap_or(source.text.len());
    match fault_missed_by_parser(&source.text[..end]) {
        Some(offset) => Err(Failure { fault: Fault::Unexpected, format: source.format, offset }),
        None => outcome,
    }
}

fn read_with_workarounds(terms: &mut Terms, source: Source<'_>) -> Result<Document, Failure> {
    // Few texts need rewriting, so that is tried only after the parser has failed.
    match run_parser(terms, source, false) {
        Err(failure) if may_be_valid(source, &failure) => {
            let rewritten = Rewritten::new(source.text, source.keeps_relative_iris);
            run_parser(terms, Source { text: rewritten.text(), ..source }, true)
                .map_err(|failure| Failure { offset: rewritten.original_offset(failure.offset), ..failure })
        }
        outcome => outcome,
    }
}

/// Whether the parser may have stopped at a valid spelling that [`Rewritten`] works around.
fn may_be_valid(source: Source<'_>, failure: &Failure) -> bool {
    let near = &source.text.as_bytes()[failure.offset.saturating_sub(2)..];
    match failure.fault {
        Fault::Iri(_) => source.keeps_relative_iris,
        Fault::LanguageTag => true,
        Fault::Unexpected => near.iter().take(4).any(|byte| matches!(byte, b'.' | b'[' | b']')),
        _ => false,
    }
}

fn run_parser(terms: &mut Terms, source: Source<'_>, is_rewritten: bool) -> Result<Document, Failure> {
    let unix_lines = source.format.is_line_based().then(|| without_lone_returns(source.text)).flatten();
    let bytes = unix_lines.as_deref().unwrap_or(source.text.as_bytes());
    let (anonymous, budget) = (AnonymousNodes::new(source.text), ExpansionBudget::new(bytes.len()));
    let mut sink =
        Sink { terms, source, is_rewritten, anonymous, budget, quads: QuadSet::new(), directive_bound: Some(0) };
    match sink.fill(bytes) {
        Ok(prefixes) => Ok(Document { quads: sink.quads, prefixes }),
        Err(Stop::Sink(fault)) => Err(Failure { fault, format: source.format, offset: bytes.len() }),
        Err(Stop::Parser(error)) => {
            Err(Failure { fault: fault_of(&error), format: source.format, offset: offset_of(&error, bytes) })
        }
    }
}

/// The line-based parsers take all that follows a lone carriage return for a comment. This makes each a line feed.
fn without_lone_returns(text: &str) -> Option<Vec<u8>> {
    let bytes = text.as_bytes();
    let mut copy = None;
    for at in memchr_iter(b'\r', bytes).filter(|at| bytes.get(at + 1) != Some(&b'\n')) {
        copy.get_or_insert_with(|| bytes.to_vec())[at] = b'\n';
    }
    copy
}

/// The library keeps its error kinds private, so they have to be recognised by their messages.
fn fault_of(error: &TurtleError) -> Fault {
    let message = error.to_string();
    let says = |start: &str| message.starts_with(start);
    match error.source() {
        Some(reason) if says("error while parsing IRI") => Fault::Iri(reason.to_string()),
        _ if says("error while parsing language tag") => Fault::LanguageTag,
        _ if says("unknown prefix") => Fault::UnknownPrefix,
        _ if says("invalid unicode code point") => Fault::CodePoint,
        _ if says("The parser encountered more than") => Fault::TooDeep,
        _ => Fault::Unexpected,
    }
}

fn offset_of(error: &TurtleError, bytes: &[u8]) -> usize {
    let Some(position) = error.textual_position() else { return bytes.len() };
    let line_start = match (position.line_number() as usize).checked_sub(2) {
        Some(breaks) => memchr_iter(b'\n', bytes).nth(breaks).map_or(bytes.len(), |at| at + 1),
        None => 0,
    };
    (line_start + position.byte_number() as usize).saturating_sub(1).min(bytes.len())
}

enum Stop {
    Parser(Box<TurtleError>),
    Sink(Fault),
}

impl From<TurtleError> for Stop {
    fn from(error: TurtleError) -> Self {
        Self::Parser(Box::new(error))
    }
}

/// Interns what the parser hands out.
struct Sink<'a> {
    terms: &'a mut Terms,
    source: Source<'a>,
    is_rewritten: bool,
    anonymous: AnonymousNodes<'a>,
    budget: ExpansionBudget,
    quads: QuadSet,
    /// An upper bound on what the directives so far have expanded to. `None` once all of them have been measured.
    directive_bound: Option<usize>,
}

impl Sink<'_> {
    fn fill(&mut self, bytes: &[u8]) -> Result<Prefixes, Stop> {
        let base = self.source.base.cloned();
        match self.source.format {
            Format::Turtle => {
                let mut parser = TurtleParser::new(bytes, base);
                while !parser.is_end() {
                    self.step(|sink| parser.parse_step(&mut |triple| sink.add_triple(triple)))?;
                }
                Ok(self.prefixes(parser.prefixes()))
            }
            // The other syntaxes never come here.
            Format::TriG | Format::RdfXml | Format::JsonLd => {
                let mut parser = TriGParser::new(bytes, base);
                while !parser.is_end() {
                    self.step(|sink| parser.parse_step(&mut |quad| sink.add(quad)))?;
                }
                Ok(self.prefixes(parser.prefixes()))
            }
            Format::NTriples => {
                NTriplesParser::new(bytes).parse_all(&mut |triple| self.add_triple(triple)).map(|()| Prefixes::new())
            }
            Format::NQuads => NQuadsParser::new(bytes).parse_all(&mut |quad| self.add(quad)).map(|()| Prefixes::new()),
        }
    }

    /// Reads one statement. If it adds no quad, it may be a directive, which the parser does not report although
    /// resolving it may copy a base as long as the text. Measuring directives takes a scan of the whole text, so that
    /// is put off until their upper bound passes the limit.
    fn step(&mut self, read: impl FnOnce(&mut Self) -> Result<(), Stop>) -> Result<(), Stop> {
        let quads = self.quads.len();
        read(self)?;
        let Some(bytes) = self.directive_bound.filter(|_| self.quads.len() == quads) else { return Ok(()) };
        let (text, base) = (self.source.text, self.source.base.map_or(0, |base| base.len()));
        self.directive_bound = Some(bytes + text.len() + base).filter(|&bytes| self.budget.has_room_for(bytes));
        if self.directive_bound.is_none() && !self.budget.has_room_for(bytes_resolved_outside_triples(text, base)) {
            return Err(Stop::Sink(Fault::TooLarge));
        }
        Ok(())
    }

    fn prefixes(&self, declared: &std::collections::HashMap<String, String>) -> Prefixes {
        declared.iter().map(|(name, namespace)| (self.name(name), self.as_written(namespace))).collect()
    }

    fn add_triple(&mut self, rio::Triple { subject, predicate, object }: rio::Triple<'_>) -> Result<(), Stop> {
        self.add(rio::Quad { subject, predicate, object, graph_name: None })
    }

    fn add(&mut self, quad: rio::Quad<'_>) -> Result<(), Stop> {
        let subject = self.term(quad.subject.into())?;
        let predicate = self.iri(quad.predicate);
        let object = self.term(quad.object)?;
        let graph = match quad.graph_name {
            Some(rio::GraphName::NamedNode(node)) => self.iri(node),
            Some(rio::GraphName::BlankNode(node)) => self.blank(node),
            None => TermId::DEFAULT_GRAPH,
        };
        let quad = Quad { subject, predicate, object, graph };
        self.quads.insert(quad);
        self.budget.spend(self.terms, quad).map_err(|_| Stop::Sink(Fault::TooLarge))
    }

    fn term(&mut self, term: rio::Term<'_>) -> Result<TermId, Stop> {
        let literal = match term {
            rio::Term::NamedNode(node) => return Ok(self.iri(node)),
            rio::Term::BlankNode(node) => return Ok(self.blank(node)),
            rio::Term::Triple(_) => return Err(Stop::Sink(Fault::QuotedTriple)),
            rio::Term::Literal(literal) => literal,
        };
        Ok(self.terms.intern(match literal {
            rio::Literal::Simple { value } => Term::string(value),
            rio::Literal::LanguageTaggedString { value, language } if self.is_rewritten => {
                return Ok(self.terms.intern(Term::tagged(value, &restore_language(language))));
            }
            rio::Literal::LanguageTaggedString { value, language } => Term::tagged(value, language),
            rio::Literal::Typed { value, datatype } => Term::typed(value, self.as_written(datatype.iri)),
        }))
    }

    fn iri(&mut self, node: rio::NamedNode<'_>) -> TermId {
        self.terms.iri(self.as_written(node.iri))
    }

    fn as_written<'i>(&self, iri: &'i str) -> &'i str {
        if self.is_rewritten && self.source.keeps_relative_iris { restore_iri(iri) } else { iri }
    }

    fn name<'n>(&self, name: &'n str) -> Cow<'n, str> {
        if self.is_rewritten { restore_name(name) } else { name.into() }
    }

    /// The Turtle parser calls anonymous nodes `riog00000001` and so on, and adds a `d` to written labels like those.
    fn blank(&mut self, rio::BlankNode { id: label }: rio::BlankNode<'_>) -> TermId {
        let numbered = label.strip_prefix("riog").filter(|_| !self.source.format.is_line_based());
        match numbered
            .and_then(|rest| rest.split_at_checked(8))
            .and_then(|(n, rest)| Some((n.parse::<usize>().ok()?, rest)))
        {
            Some((number, "")) => self.anonymous.get(self.terms, number.saturating_sub(1)),
            Some((_, rest)) if rest.bytes().all(|byte| byte == b'd') => self.terms.blank(&label[..label.len() - 1]),
            _ => self.terms.blank(&self.name(label)),
        }
    }
}
