//! Cuts the next piece off the unread text, and reads it as a small document of its own.

use std::rc::Rc;

use super::index::QuadIndex;
use super::parsed::{PIECE_LENGTH, ParsedPiece};
use super::pieces::Pieces;
use super::scope::Scope;
use crate::Location;
use crate::rdf::lexer::{StatementKind, statements};
use crate::rdf::{Document, Format, ReadOptions, TermId, Warning, Warnings, parse_with, uses_rdf_12};

/// Each piece that declares a prefix keeps a copy of all, so a text with more than this is read whole.
const MAX_PREFIXES: usize = 1000;

/// The next piece, and at least a little of what follows it.
pub struct NextPiece {
    text: String,
    /// The length of the byte-order mark, if the piece is the first and has one.
    start: usize,
    end: usize,
    pub scope: Scope,
    /// The graph that is open at the end.
    graph: Option<Rc<str>>,
    has_directives: bool,
    has_braces: bool,
    has_anonymous_graph: bool,
}

impl NextPiece {
    /// The piece that starts at the cursor. It ends with the text, or after a statement and before white space.
    pub fn cut(pieces: &Pieces, scope: Scope, format: Format) -> Self {
        let mut wanted = 2;
        loop {
            let (mut text, mut length) = (String::new(), None);
            for (piece, is_read) in pieces.texts_below().take(wanted) {
                // Ending where a piece that has been read starts saves reading that one again.
                length = length.or((is_read && text.len() <= 2 * PIECE_LENGTH).then_some(text.len()));
                text.push_str(piece);
            }
            let start = if pieces.is_at_start() && text.starts_with('\u{FEFF}') { '\u{FEFF}'.len_utf8() } else { 0 };
            let next = Self::within(text, start, length.unwrap_or(PIECE_LENGTH), scope.clone(), format);
            if !next.is_last() || wanted >= pieces.texts_below().len() {
                return next;
            }
            wanted *= 2;
        }
    }

    /// The shortest piece that has at least `length` bytes, or else all of `text`.
    fn within(text: String, start: usize, length: usize, scope: Scope, format: Format) -> Self {
        let (mut end, mut graph) = (text.len(), scope.graph.clone());
        let (mut has_directives, mut has_braces, mut has_anonymous_graph) = (false, false, false);
        for statement in statements(&text, start, format.is_line_based()) {
            match statement.kind {
                StatementKind::Triples => {}
                StatementKind::Unterminated => continue,
                StatementKind::Directive => has_directives = true,
                StatementKind::GraphStart => {
                    let opening = &text[statement.start..statement.end];
                    has_anonymous_graph |= opening.as_bytes().contains(&b'[');
                    (graph, has_braces) = (Some(opening.into()), true);
                }
                StatementKind::GraphEnd => (graph, has_braces) = (None, true),
            }
            if statement.end >= length
                && matches!(text.as_bytes().get(statement.end), Some(b' ' | b'\t' | b'\n' | b'\r'))
            {
                end = statement.end;
                break;
            }
        }
        Self { text, start, end, scope, graph, has_directives, has_braces, has_anonymous_graph }
    }

    pub fn body(&self) -> &str {
        &self.text[self.start..self.end]
    }

    pub fn following(&self) -> &str {
        &self.text[self.end..]
    }

    pub fn is_last(&self) -> bool {
        self.end == self.text.len()
    }

    pub fn into_text(self) -> String {
        self.text[..self.end].to_owned()
    }

    /// Parses the piece and adds its quads to the index. `None` if it is not valid, or cannot be read apart from the
    /// rest.
    pub fn read(&self, index: &mut QuadIndex, options: ReadOptions<'_>, leniency: &Warnings) -> Option<ParsedPiece> {
        let body = self.body();
        // The parser of RDF 1.2 numbers anonymous nodes in an order of its own, and it reads all of a text or none.
        if self.has_anonymous_graph || uses_rdf_12(body) {
            return None;
        }
        let closing = if self.graph.is_some() && !self.is_last() { "\n}" } else { "" };
        let preamble = self.scope.preamble(body);
        let source = [&preamble, body, closing].concat();
        let mut warnings = leniency.fresh();
        let document = parse_with(&mut index.terms, &source, options, &mut warnings).ok()?;
        // What the preamble repeats is reported by the piece that has it.
        let in_body = |warning: Warning| {
            let place = warning.location?;
            let line =
                (place.line + 1).checked_sub(Location::of(&preamble, preamble.len()).line).filter(|&line| line > 0)?;
            Some(Warning { location: Some(Location { line, ..place }), ..warning })
        };

        let mut next_scope = Scope { graph: self.graph.clone(), ..self.scope.clone() };
        if self.has_directives {
            let mut prefixes = document.prefixes.clone();
            prefixes.fill_from(&self.scope.prefixes);
            if prefixes.iter().count() > MAX_PREFIXES {
                return None;
            }
            if prefixes != *next_scope.prefixes {
                next_scope.prefixes = Rc::new(prefixes);
            }
            // The empty IRI stands for the base, so the parser can be asked for it. The base may itself be empty, and
            // then differs from none only in removing dot segments.
            let probe = [&source, "\nPREFIX : <> PREFIX dot: <.>"].concat();
            let probe = parse_with(&mut index.terms, &probe, options, &mut leniency.fresh()).ok()?;
            next_scope.base = probe.prefixes.get("").filter(|_| probe.prefixes.get("dot") != Some(".")).map(Rc::from);
        }
        Some(ParsedPiece {
            entry: index.add(&document.quads, &source),
            scope: self.scope.clone(),
            next_scope,
            extent: Location::of(body, body.len()),
            warnings: warnings.take().into_iter().filter_map(in_body).collect(),
            has_graphs: has_graphs(&document),
            has_only_triples: !self.has_directives && !self.has_braces,
        })
    }
}

/// Whether any quad is in a named graph.
pub fn has_graphs(document: &Document) -> bool {
    document.quads.iter().any(|quad| quad.graph != TermId::DEFAULT_GRAPH)
}
