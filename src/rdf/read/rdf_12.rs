//! Parses text of the Turtle family that uses RDF 1.2, with `oxttl`. No other module uses that library.
//!
//! Besides what [`Rewritten`] does for any text, these valid spellings are rewritten:
//!
//! | Written | Given to the parser | Because |
//! |---|---|---|
//! | `~ :r {\| … \|} {\| … \|}` | `~ :r {\| … \|} ~ {\| … \|}` | It would take the second block to be about `:r` too |
//! | `~ []` | `~` | It takes no brackets there |
//! | `<< :s :p """o""" >>` | `<< :s :p "o" >>` | It takes only short strings there |
//! | `VERSION "1.2"` in N-Triples or N-Quads | nothing | It knows the directive only in Turtle and TriG |

use hashbrown::{HashMap, HashSet};
use memchr::memmem;
use oxrdf::{GraphNameRef, QuadRef, TermRef, TripleRef};
use oxttl::{NQuadsParser, NTriplesParser, TriGParser, TurtleParser, TurtleSyntaxError};

use super::anonymous::AnonymousNodes;
use super::expansion::{ExpansionBudget, bytes_resolved_outside_triples};
use super::rewrite::{Rewritten, restore_iri, restore_language, restore_name};
use super::rio::{Failure, Fault, MAX_DEPTH, Source};
use crate::rdf::lexer::{Token, TokenKind, Tokens, tokens};
use crate::rdf::{Document, Format, Literal, MAX_TRIPLE_DEPTH, Prefixes, Quad, QuadSet, Term, TermId, Terms};

/// A fault, and the byte that it is reported at.
type Stop = (Fault, usize);

/// Reads a whole text.
pub fn read(terms: &mut Terms, source: Source<'_>) -> Result<Document, Failure> {
    let failure = |(fault, offset)| Failure { fault, format: source.format, offset };
    let once = work_around_parser(source.text, source.format).map_err(failure)?;
    let twice = Rewritten::new(once.text(), source.keeps_relative_iris);
    let mut sink = Sink {
        terms,
        keeps_relative_iris: source.keeps_relative_iris,
        written_labels: hexadecimal_labels(source.text),
        anonymous: AnonymousNodes::new(source.text),
        positions: HashMap::new(),
        budget: ExpansionBudget::new(source.text.len()),
        quads: QuadSet::new(),
    };
    match sink.fill(Source { text: twice.text(), ..source }) {
        Ok(prefixes) => Ok(Document { quads: sink.quads, prefixes }),
        Err((fault, offset)) => Err(failure((fault, once.original_offset(twice.original_offset(offset))))),
    }
}

/// Makes the changes in the table above, and checks the nesting, which the parser does not limit.
fn work_around_parser(text: &str, format: Format) -> Result<Rewritten<'_>, Stop> {
    let mut rewritten = Rewritten::unchanged(text);
    let (mut depth, mut in_triple_terms, mut in_reified_triples) = (0usize, 0usize, 0usize);
    let mut previous = Token { kind: TokenKind::Punctuation, start: 0, text: "" };
    for token in tokens(text) {
        let next = || Tokens::after(text, token.end()).next();
        match token.text {
            "[" | "(" | "{|" | "<<" => depth += 1,
            "]" | ")" | "|}" | ">>" => depth = depth.saturating_sub(1),
            _ => {}
        }
        match token.text {
            _ if depth > MAX_DEPTH => return Err((Fault::TooDeep, token.start)),
            "<<(" if in_triple_terms == MAX_TRIPLE_DEPTH => return Err((Fault::TripleTermsTooDeep, token.start)),
            "<<(" => in_triple_terms += 1,
            ")>>" => in_triple_terms = in_triple_terms.saturating_sub(1),
            "<<" => in_reified_triples += 1,
            ">>" => in_reified_triples = in_reified_triples.saturating_sub(1),
            "VERSION" if format.is_line_based() => {
                let starts_line = previous.text.is_empty() || text[previous.end()..token.start].contains(['\n', '\r']);
                let is_version = |it: &Token<'_>| it.kind == TokenKind::String && it.text.matches('"').count() == 2;
                let ends_line = |it: &Token<'_>| {
                    let rest = text[it.end()..].trim_start_matches([' ', '\t']);
                    rest.is_empty() || rest.starts_with(['\n', '\r', '#'])
                };
                if let Some(version) = next().filter(|it| starts_line && is_version(it) && ends_line(it)) {
                    rewritten.replace(token.start..version.end(), "");
                }
            }
            _ if format.is_line_based() => {}
            "{|" if previous.text == "|}" => rewritten.replace(token.start..token.start, "~ "),
            "[" if previous.text == "~" => {
                if let Some(end) = next().filter(|it| it.text == "]") {
                    rewritten.replace(token.start..end.end(), " ");
                }
            }
            string if token.kind == TokenKind::String && in_triple_terms + in_reified_triples > 0 => {
                if let Some(short) = as_short_string(string) {
                    rewritten.replace(token.start..token.end(), &short);
                }
            }
            _ => {}
        }
        previous = token;
    }
    rewritten.finish();
    Ok(rewritten)
}

/// A string in triple quotes, spelled in single ones.
fn as_short_string(token: &str) -> Option<String> {
    let content = ["\"\"\"", "'''"].iter().find_map(|quotes| token.strip_prefix(quotes)?.strip_suffix(quotes))?;
    let (mut short, mut chars) = (String::from('"'), content.chars());
    while let Some(c) = chars.next() {
        match c {
            '\\' => short.extend([c].into_iter().chain(chars.next())),
            '"' => short.push_str("\\\""),
            '\n' => short.push_str("\\n"),
            '\r' => short.push_str("\\r"),
            _ => short.push(c),
        }
    }
    Some(short + "\"")
}

/// The parser labels an anonymous node with a random number of 128 bits, in hexadecimal.
fn may_be_generated(label: &str) -> bool {
    label.len() >= 16 && label.bytes().all(|byte| byte.is_ascii_hexdigit())
}

/// The labels in `text` that look like those that the parser generates.
fn hexadecimal_labels(text: &str) -> HashSet<&str> {
    let digits_after = |at: usize| {
        let rest = &text[at + "_:".len()..];
        &rest[..rest.bytes().take_while(u8::is_ascii_hexdigit).count()]
    };
    memmem::find_iter(text.as_bytes(), "_:").map(digits_after).filter(|label| may_be_generated(label)).collect()
}

/// The library has no kinds of error, so they have to be recognised by their messages and by the token at fault.
fn stop_at(error: &TurtleSyntaxError, text: &str) -> Stop {
    let message = error.message();
    let start = if message.starts_with("Unexpected end") { text.len() } else { error.location().start.offset as usize };
    // The parser notices that a token is not closed only further on.
    let Some(token) = tokens(text).find(|token| token.end() > start || token.kind == TokenKind::Unclosed) else {
        return (Fault::Unexpected, text.len());
    };
    // The message of a token that is out of place quotes it. That of a token that is wrong in itself does not.
    let is_out_of_place = message.contains(token.text);
    match token.kind {
        TokenKind::Unclosed => (Fault::Unexpected, token.end()),
        _ if message.starts_with("The prefix ") && message.ends_with("has not been declared") => {
            (Fault::UnknownPrefix, token.end())
        }
        _ if message.starts_with("The datatype of a literal") => (Fault::MissingLanguage, token.end()),
        _ if message.starts_with("The prefixed name") => {
            (Fault::Iri(message.rsplit("invalid: ").next().unwrap_or(message).to_owned()), token.end())
        }
        TokenKind::Iri if !is_out_of_place && is_about_iri(message) => (Fault::Iri(message.to_owned()), token.end()),
        TokenKind::Word if token.text.starts_with('@') && !is_out_of_place && follows_string(text, token) => {
            (Fault::LanguageTag, token.end())
        }
        TokenKind::Iri | TokenKind::String if text.as_bytes()[start] == b'\\' => (Fault::Unexpected, start + 1),
        _ => (Fault::Unexpected, token.start),
    }
}

fn is_about_iri(message: &str) -> bool {
    message.starts_with("Invalid") || message.starts_with("No scheme") || message.starts_with("An IRI path")
}

fn follows_string(text: &str, token: Token<'_>) -> bool {
    text[..token.start].trim_end().ends_with(['"', '\''])
}

/// Interns what the parser hands out.
struct Sink<'a> {
    terms: &'a mut Terms,
    keeps_relative_iris: bool,
    written_labels: HashSet<&'a str>,
    anonymous: AnonymousNodes<'a>,
    /// For each generated label, how many anonymous nodes came before it.
    positions: HashMap<String, usize>,
    budget: ExpansionBudget,
    quads: QuadSet,
}

impl Sink<'_> {
    fn fill(&mut self, Source { text, format, base, .. }: Source<'_>) -> Result<Prefixes, Stop> {
        let base = base.map(|base| base.as_str());
        if !format.is_line_based()
            && !self.budget.has_room_for(bytes_resolved_outside_triples(text, base.map_or(0, str::len)))
        {
            return Err((Fault::TooLarge, 0));
        }
        let in_default_graph = |triple: oxrdf::Triple| triple.in_graph(oxrdf::GraphName::DefaultGraph);
        let bad_base = |why: oxrdf::IriParseError| (Fault::Iri(why.to_string()), 0);
        match format {
            Format::NTriples => {
                self.add_all(&mut NTriplesParser::new().for_slice(text).map(|it| it.map(in_default_graph)), text)?
            }
            Format::NQuads => self.add_all(&mut NQuadsParser::new().for_slice(text), text)?,
            Format::Turtle => {
                let parser = base.into_iter().try_fold(TurtleParser::new(), TurtleParser::with_base_iri);
                let mut parser = parser.map_err(bad_base)?.for_slice(text);
                self.add_all(&mut parser.by_ref().map(|it| it.map(in_default_graph)), text)?;
                return Ok(self.prefixes(&mut parser.prefixes()));
            }
            // The other syntaxes never come here.
            Format::TriG | Format::RdfXml | Format::JsonLd => {
                let parser = base.into_iter().try_fold(TriGParser::new(), TriGParser::with_base_iri);
                let mut parser = parser.map_err(bad_base)?.for_slice(text);
                self.add_all(&mut parser, text)?;
                return Ok(self.prefixes(&mut parser.prefixes()));
            }
        }
        Ok(Prefixes::new())
    }

    fn prefixes(&self, declared: &mut dyn Iterator<Item = (&str, &str)>) -> Prefixes {
        declared.map(|(name, namespace)| (restore_name(name), self.as_written(namespace))).collect()
    }

    fn add_all(
        &mut self,
        quads: &mut dyn Iterator<Item = Result<oxrdf::Quad, TurtleSyntaxError>>,
        text: &str,
    ) -> Result<(), Stop> {
        for quad in quads {
            let quad = quad.map_err(|error| stop_at(&error, text))?;
            let quad = QuadRef::from(&quad);
            let [subject, predicate, object] = self.triple(quad.into());
            let graph = match quad.graph_name {
                GraphNameRef::NamedNode(iri) => self.term(iri.into()),
                GraphNameRef::BlankNode(node) => self.term(node.into()),
                GraphNameRef::DefaultGraph => TermId::DEFAULT_GRAPH,
            };
            let quad = Quad { subject, predicate, object, graph };
            // An annotation puts a triple term into one more.
            if self.terms.nested_triples(object).nth(MAX_TRIPLE_DEPTH).is_some() {
                return Err((Fault::TripleTermsTooDeep, deepest_triple_term(text)));
            }
            self.quads.insert(quad);
            self.budget.spend(self.terms, quad).map_err(|_| (Fault::TooLarge, 0))?;
        }
        Ok(())
    }

    fn triple(&mut self, triple: TripleRef<'_>) -> [TermId; 3] {
        [triple.subject.into(), triple.predicate.into(), triple.object].map(|term| self.term(term))
    }

    fn term(&mut self, term: TermRef<'_>) -> TermId {
        match term.into() {
            Term::Iri(iri) => self.terms.iri(self.as_written(iri)),
            Term::Blank(label) if may_be_generated(label) && !self.written_labels.contains(label) => {
                let next = self.positions.len();
                let position = *self.positions.entry_ref(label).or_insert(next);
                self.anonymous.get(self.terms, position)
            }
            Term::Blank(label) => self.terms.blank(&restore_name(label)),
            Term::Literal(literal) => {
                let (datatype, language) = (self.as_written(literal.datatype), literal.language.map(restore_language));
                self.terms.intern(Term::Literal(Literal { datatype, language: language.as_deref(), ..literal }))
            }
            Term::Triple(triple) => {
                let parts = self.triple(<&oxrdf::Triple>::from(triple).as_ref());
                self.terms.triple_term(parts)
            }
            Term::DefaultGraph => TermId::DEFAULT_GRAPH,
        }
    }

    fn as_written<'i>(&self, iri: &'i str) -> &'i str {
        if self.keeps_relative_iris { restore_iri(iri) } else { iri }
    }
}

/// Where the first triple term starts that is as deep as they may be.
fn deepest_triple_term(text: &str) -> usize {
    let mut depth = 0usize;
    let is_deepest = |token: &Token<'_>| {
        depth = (depth + usize::from(token.text == "<<(")).saturating_sub(usize::from(token.text == ")>>"));
        depth == MAX_TRIPLE_DEPTH
    };
    tokens(text).find(is_deepest).map_or(0, |token| token.start)
}
