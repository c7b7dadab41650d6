//! RDF Patch, in its text form.

use super::rows::Patch;
use crate::diff::Diff;
use crate::rdf::check::{not_rdf_11, triple_terms_too_deep};
use crate::rdf::lexer::{Token, TokenKind, tokens};
use crate::rdf::{Format, Locator, MAX_TRIPLE_DEPTH, Quad, ReadOptions, Term, TermId, Terms, Warnings, parse_with};
use crate::{Error, Location, Result};

const CODES: [&str; 10] = ["A", "D", "H", "PA", "PD", "TA", "TB", "TC", "TX", "Z"];

impl Diff {
    /// The diff as one transaction, removals first. Blank nodes go by the labels of `before`.
    pub fn to_rdf_patch(&self) -> String {
        let mut text = String::from("TX .\n");
        for (code, quads) in [("D", self.removals()), ("A", self.additions())] {
            for quad in quads {
                text += code;
                for id in quad.terms().into_iter().filter(|&id| id != TermId::DEFAULT_GRAPH) {
                    write_term(&mut text, self.terms(), id);
                }
                text += " .\n";
            }
        }
        text + "TC .\n"
    }
}

/// Writes a space and a term.
fn write_term(text: &mut String, terms: &Terms, id: TermId) {
    if let Some(parts) = terms.triple(id) {
        *text += " <<(";
        parts.into_iter().for_each(|part| write_term(text, terms, part));
        return *text += " )>>";
    }
    // In angle brackets, a label may hold any character, and every version of Jena reads it whole.
    let label = id.is_blank().then(|| ["_:", terms.value(id)].concat());
    *text += &format!(" {}", label.as_deref().map_or(terms.get(id), Term::Iri));
}

/// Whether `text` has no rows, or starts with one. No RDF syntax starts like that.
pub fn is_rdf_patch(text: &str) -> bool {
    tokens(text).next().is_none_or(|token| CODES.contains(&token.text))
}

/// Reads the rows that take effect. Headers and prefixes change no quads, and are passed over.
pub fn read(terms: &mut Terms, text: &str, options: ReadOptions<'_>, warnings: &mut Warnings) -> Result<Patch> {
    let options = ReadOptions { format: Some(Format::Turtle), ..options };
    let mut reader = Reader {
        terms,
        text,
        options,
        warnings,
        locator: Locator::new(text),
        patch: Patch::default(),
        transaction: None,
    };
    let mut row = Vec::new();
    for token in tokens(text) {
        if token.text == "." && !row.is_empty() {
            reader.row(row[0], &row[1..])?;
            row.clear();
        } else {
            row.push(token);
        }
    }
    match (row.first(), reader.transaction) {
        (Some(&code), _) => Err(reader.error(code, "this row does not end with a dot")),
        (_, Some((begin, _))) => Err(reader.error(begin, "this transaction has no TC or TA; is the patch cut short?")),
        _ => Ok(reader.patch),
    }
}

struct Reader<'a> {
    terms: &'a mut Terms,
    text: &'a str,
    options: ReadOptions<'a>,
    warnings: &'a mut Warnings,
    locator: Locator<'a>,
    patch: Patch,
    /// The `TX` that is open, and how many rows came before it.
    transaction: Option<(Token<'a>, usize)>,
}

impl<'a> Reader<'a> {
    fn row(&mut self, code: Token<'a>, items: &[Token<'a>]) -> Result<()> {
        let most_items = match (code.text, self.transaction) {
            ("A" | "D", _) => {
                let quad = self.quad(code, items)?;
                self.patch.push(code.text == "A", quad);
                return Ok(());
            }
            ("TX" | "TB", Some(_)) => return Err(self.error(code, "a transaction cannot begin inside another")),
            ("TC" | "TA", None) => return Err(self.error(code, "no transaction has begun; expected TX before this")),
            ("TX" | "TB", None) => {
                self.transaction = Some((code, self.patch.rows.len()));
                0
            }
            ("TC" | "TA", Some((_, rows_before))) => {
                if code.text == "TA" {
                    self.patch.rows.truncate(rows_before);
                }
                self.transaction = None;
                0
            }
            ("Z", _) => 0,
            ("H" | "PD", _) => 2,
            ("PA", _) => 3,
            _ => return Err(self.error(code, "expected the code of a row: A, D, H, PA, PD, TX, TC or TA")),
        };
        split(items).nth(most_items).map_or(Ok(()), |extra| Err(self.error(extra[0], "expected a dot")))
    }

    fn quad(&mut self, code: Token<'_>, items: &[Token<'_>]) -> Result<Quad> {
        let (mut ids, mut count) = ([TermId::DEFAULT_GRAPH; 4], 0);
        let mut rest = split(items);
        while let Some(term) = rest.next() {
            if count == ids.len() || CODES.contains(&term[0].text) {
                return Err(self.error(term[0], "expected a dot"));
            }
            ids[count] = self.any_term(term, &mut rest, 0)?;
            count += 1;
        }
        if count < 3 {
            return Err(self.error(code, "this row needs a subject, a predicate and an object"));
        }
        let quad = Quad::from(ids);
        quad.check(self.terms).map(|()| quad).map_err(|error| self.error(code, error.message()))
    }

    /// Reads the term that starts with `term`. A triple term, inside `depth` others, goes on in `rest`.
    fn any_term<'t>(
        &mut self,
        term: &[Token<'t>],
        rest: &mut dyn Iterator<Item = &'t [Token<'t>]>,
        depth: usize,
    ) -> Result<TermId> {
        let first = term[0];
        match first.text {
            "<<" | "<<(" if !cfg!(feature = "rdf-12") => return Err(not_rdf_11("a triple term").at(self.place(first))),
            "<<" => return Err(self.error(first, "write a triple term as `<<( … )>>`, as RDF 1.2 does")),
            "<<(" if depth == MAX_TRIPLE_DEPTH => return Err(triple_terms_too_deep().at(self.place(first))),
            "<<(" => {}
            _ => return self.term(term),
        }
        let incomplete = "this triple term needs a subject, a predicate, an object and `)>>`";
        let mut parts = [TermId::DEFAULT_GRAPH; 3];
        for part in &mut parts {
            let term = rest.next().filter(|term| term[0].text != ")>>").ok_or_else(|| self.error(first, incomplete))?;
            *part = self.any_term(term, rest, depth + 1)?;
        }
        rest.next().filter(|term| term[0].text == ")>>").ok_or_else(|| self.error(first, incomplete))?;
        self.terms.checked_triple_term(parts).map_err(|error| self.error(first, error.message()))
    }

    /// Has the Turtle parser read one term, as the object of a statement.
    fn term(&mut self, term: &[Token<'_>]) -> Result<TermId> {
        let text = &self.text[term[0].start..term[term.len() - 1].end()];
        let bracketed = text.strip_prefix('<').and_then(|rest| rest.strip_suffix('>'));
        // Most IRIs come again and again, and those in the table have been checked.
        let is_absolute = |iri: &&str| iri.starts_with("http://") || iri.starts_with("https://");
        if let Some(id) = bracketed.filter(is_absolute).and_then(|iri| self.terms.find(Term::Iri(iri))) {
            return Ok(id);
        }
        // The escapes of a bracketed label are those of a string.
        let label = bracketed.and_then(|iri| iri.strip_prefix("_:"));
        let statement = label.map_or_else(|| format!("<x:> <x:> {text} ."), |label| format!("<x:> <x:> \"{label}\" ."));
        let mut found = self.warnings.fresh();
        let document = parse_with(self.terms, &statement, self.options, &mut found)
            .map_err(|error| Error::new(error.code(), error.message()).at(self.place(term[0])))?;
        for warning in found.take() {
            self.warnings.report(warning.message, Some(self.locator.locate(term[0].start)))?;
        }
        match *document.quads.as_slice() {
            [quad] if label.is_some() => {
                let label = self.terms.value(quad.object).to_owned();
                Ok(self.terms.blank(&label))
            }
            [quad] => Ok(quad.object),
            _ => Err(self.error(term[0], "expected a term")),
        }
    }

    fn error(&self, token: Token<'_>, message: &str) -> Error {
        Error::syntax(message).at(self.place(token))
    }

    fn place(&self, token: Token<'_>) -> Location {
        Location::of(self.text, token.start)
    }
}

/// The tokens of each term. A literal's language or datatype belongs to it.
fn split<'t, 'a>(items: &'t [Token<'a>]) -> impl Iterator<Item = &'t [Token<'a>]> {
    items.chunk_by(|a, b| a.text == "^^" || a.kind == TokenKind::String && b.text.starts_with(['@', '^']))
}
