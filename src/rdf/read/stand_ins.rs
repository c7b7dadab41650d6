//! Reads imperfect terms in the Turtle family, whichever parser reads the text.
//!
//! Each imperfect IRI or language tag is replaced by a valid stand-in, the text is parsed as strictly as ever, and the
//! terms are restored in the result. So nothing but these tokens is forgiven, and the parser itself resolves an
//! imperfect IRI against a base, or joins it to a local name.
//!
//! | Written | Stand-in |
//! |---|---|
//! | `<a b>` | `<a◊20-b>`, where ◊ is [`MARK`] |
//! | `<ht tp://a>`, which must not be taken for relative | [`SCHEME`], and then `ht◊20-tp◊3a-//a` |
//! | `@en_GB` | `@x-standin-0`, the first in a list |

use std::borrow::Cow;
use std::fmt::Write;

use oxiri::{Iri, IriRef};

use super::excerpt::excerpt;
use super::rewrite::Rewritten;
use super::warnings::{Locator, Warnings};
use crate::rdf::lexer::{Token, TokenKind, tokens};
use crate::rdf::names::{has_scheme, has_valid_scheme, is_language_tag, is_simple_http_iri};
use crate::rdf::{Document, Format, Literal, Term, TermId, Terms};
use crate::{Error, Location, Result};

/// A code point that IRIs and local names may have, and that real text does not use.
pub const MARK: char = '\u{EFFFD}';
const SCHEME: &str = "x-standin:\u{EFFFD}-";
/// How a tag's stand-in starts.
pub const TAG: &str = "x-standin-";

/// Reads a text of the Turtle family that has no imperfect terms.
type Read<'a> = &'a dyn Fn(&mut Terms, &str) -> Result<Document>;

/// Reads a text that may have imperfect terms. `read_again` is `read` for the text itself, which the fast path has refused.
pub fn read(
    terms: &mut Terms,
    text: &str,
    format: Option<Format>,
    warnings: &mut Warnings,
    [read, read_again]: [Read<'_>; 2],
) -> Result<Document> {
    // Looking for them costs much less than letting the parser run into one.
    let whole = warnings.is_lenient().then(|| StandIns::find(text, format, text.len()));
    let mut stand_ins = match whole {
        Some(whole) if whole.is_certain => whole,
        whole => {
            let error = match read_again(terms, text) {
                Ok(document) => return Ok(document),
                Err(error) => error,
            };
            let Some(failed_at) = error.location().map(|at| at.offset_in(text)) else { return Err(error) };
            let found = whole.unwrap_or_else(|| StandIns::find(text, format, failed_at));
            // What comes before the error was read without complaint, and an IRI that starts at it may be out of place.
            let is_misplaced = |at: usize| {
                at == failed_at && text[at..].starts_with('<') && !error.message().contains(" is not a valid ")
            };
            if found.faults.first().is_none_or(|&(at, _)| !warnings.is_lenient() && is_misplaced(at)) {
                return Err(error);
            }
            found
        }
    };
    stand_ins.report(text, warnings)?;
    stand_ins.rewritten.finish();
    let mut own = Terms::new();
    let document = read(&mut own, stand_ins.rewritten.text()).map_err(|error| stand_ins.restore_error(error, text))?;
    Ok(stand_ins.restore(&document, &mut own, terms))
}

/// Reports what [`read`] would for a text that is known to have imperfect terms, without reading it.
pub fn report(text: &str, format: Option<Format>, warnings: &mut Warnings) -> Result<()> {
    StandIns::find(text, format, text.len()).report(text, warnings)
}

struct StandIns<'a> {
    rewritten: Rewritten<'a>,
    tags: Vec<String>,
    /// Where each imperfect term starts, and what is wrong with it.
    faults: Vec<(usize, String)>,
    /// Whether the text cannot be valid. An odd tag may be: in a collection, `"x"@en1` is a string and a number.
    is_certain: bool,
}

impl<'a> StandIns<'a> {
    /// Replaces the imperfect terms that start by `end`.
    fn find(text: &'a str, format: Option<Format>, end: usize) -> Self {
        let mut found =
            Self { rewritten: Rewritten::unchanged(text), tags: Vec::new(), faults: Vec::new(), is_certain: false };
        let mut follows_string = false;
        for token in tokens(text).take_while(|token| token.start <= end) {
            let fault = match token.kind {
                TokenKind::Iri => found.iri(token, format.is_some_and(Format::is_line_based)),
                TokenKind::Word if follows_string && token.text.starts_with('@') => found.tag(token),
                TokenKind::Word => found.name(token),
                _ => None,
            };
            if let Some(message) = fault {
                found.is_certain |= token.kind == TokenKind::Iri || token.text.contains('_');
                found.faults.push((token.start, message));
            }
            follows_string = token.kind == TokenKind::String;
        }
        found
    }

    fn report(&mut self, text: &str, warnings: &mut Warnings) -> Result<()> {
        let mut locator = Locator::new(text);
        self.faults.drain(..).try_for_each(|(at, message)| warnings.report(message, Some(locator.locate(at))))
    }
}

/// Each method that takes a token replaces it if it has to, and says what is wrong with it. A valid token that looks
/// like a stand-in is replaced too, so that it is restored to itself.
impl StandIns<'_> {
    fn iri(&mut self, token: Token<'_>, must_be_absolute: bool) -> Option<String> {
        let written = &token.text[1..token.text.len() - 1];
        if is_simple_http_iri(written) || lacks_closing_bracket(written) {
            return None;
        }
        let iri = decode_escapes(written)?;
        let why = if must_be_absolute { Iri::parse(&*iri).err() } else { IriRef::parse(&*iri).err() };
        if why.is_some() || iri.contains(MARK) {
            let scheme = if must_be_absolute && !has_scheme(&iri) { SCHEME } else { "" };
            self.rewritten.replace(token.start + 1..token.end() - 1, &[scheme, &encode(&iri)].concat());
        }
        why.map(|why| format!("{} is not a valid IRI: {}", excerpt(token.text), excerpt(&why.to_string())))
    }

    fn name(&mut self, token: Token<'_>) -> Option<String> {
        let (prefix, local) = token.text.split_once(':').filter(|_| !token.text.is_ascii())?;
        if prefix != "_" && local.contains(MARK) {
            let spelling = local.replace(MARK, &encode(MARK.encode_utf8(&mut [0; 4])));
            self.rewritten.replace(token.end() - local.len()..token.end(), &spelling);
        }
        None
    }

    fn tag(&mut self, token: Token<'_>) -> Option<String> {
        let written = &token.text[1..];
        let written = written.strip_suffix("--ltr").or(written.strip_suffix("--rtl")).unwrap_or(written);
        let is_valid = is_language_tag(written);
        // Any other character may start the next term.
        let is_one_word = !written.is_empty() && written.chars().all(|c| c.is_alphanumeric() || "-_\\".contains(c));
        if !is_one_word || is_valid && !written.get(..TAG.len()).is_some_and(|start| start.eq_ignore_ascii_case(TAG)) {
            return None;
        }
        let tag = decode_escapes(written)?.into_owned();
        self.rewritten.replace(token.start + 1..token.start + 1 + written.len(), &format!("{TAG}{}", self.tags.len()));
        self.tags.push(tag);
        (!is_valid).then(|| format!("`{}` is not a valid language tag", excerpt(token.text)))
    }

    /// `document`, which is in the table `own`, with the terms as written and in the table `terms`.
    fn restore(&self, document: &Document, own: &mut Terms, terms: &mut Terms) -> Document {
        let mut copies = vec![None; own.len()];
        let mut copy = |id: TermId| {
            *copies[id.index()].get_or_insert_with(|| {
                let restored = own.map_leaves(id, &mut |own, leaf| self.restore_term(own, leaf));
                terms.intern(own.get(restored))
            })
        };
        Document {
            quads: document.quads.iter().map(|quad| quad.map(&mut copy)).collect(),
            prefixes: document.prefixes.iter().map(|(name, namespace)| (name, decode(namespace))).collect(),
        }
    }

    /// The term as written, in the table of its stand-in.
    fn restore_term(&self, terms: &mut Terms, id: TermId) -> TermId {
        match terms.get(id) {
            Term::Iri(iri) if iri.contains(MARK) => {
                let written = decode(iri).into_owned();
                terms.iri(&written)
            }
            Term::Literal(literal) => {
                let language = literal.language.and_then(|tag| decode_tag(tag, &self.tags));
                if language.is_none() && !literal.datatype.contains(MARK) {
                    return id;
                }
                let (value, datatype) = (literal.value.to_owned(), decode(literal.datatype).into_owned());
                let restored = Literal::new(&value, &datatype, language);
                #[cfg(feature = "rdf-12")]
                let restored = Literal { direction: literal.direction, ..restored };
                terms.intern(Term::Literal(restored))
            }
            _ => id,
        }
    }

    fn restore_error(&self, error: Error, text: &str) -> Error {
        let restored = Error::new(error.code(), decode(error.message()));
        let Some(location) = error.location() else { return restored };
        restored.at(Location::of(text, self.rewritten.original_offset(location.offset_in(self.rewritten.text()))))
    }
}

/// Whether the text between `<` and `>` has run on into other tokens or a comment, whose `>` was taken for its own.
pub fn lacks_closing_bracket(written: &str) -> bool {
    let starts_token = |word: &str| word.starts_with(['"', '\'', '#']) || matches!(word, "." | ";" | ",");
    written.contains('<') || written.split([' ', '\t']).skip(1).any(starts_token)
}

/// Decodes `\u` and `\U`, and leaves any other backslash. `None` if an escape names no character.
pub fn decode_escapes(written: &str) -> Option<Cow<'_, str>> {
    let Some((first, rest)) = written.split_once('\\') else { return Some(written.into()) };
    let mut decoded = first.to_owned();
    for part in rest.split('\\') {
        let count = if part.starts_with('u') { 4 } else { 8 };
        let digits = part.strip_prefix(['u', 'U']).and_then(|rest| rest.get(..count));
        match digits.filter(|digits| digits.bytes().all(|byte| byte.is_ascii_hexdigit())) {
            Some(digits) => {
                decoded.push(char::from_u32(u32::from_str_radix(digits, 16).ok()?)?);
                decoded += &part[1 + count..];
            }
            None => decoded.extend(["\\", part]),
        }
    }
    Some(decoded.into())
}

/// A valid IRI with the scheme, segments, query and fragment of `iri`, from which [`decode`] gives it back.
pub fn encode(iri: &str) -> String {
    let scheme = iri.find(':').filter(|_| has_scheme(iri)).map_or("", |colon| &iri[..=colon]);
    let is_valid = scheme.is_empty() || has_valid_scheme(iri);
    let (start, rest) = if is_valid { iri.split_at(scheme.len()) } else { (SCHEME, iri) };
    let (mut encoded, mut has_fragment) = (start.to_owned(), false);
    for c in rest.chars() {
        if c.is_ascii_alphanumeric() || "/.-_?".contains(c) || c == '#' && !has_fragment {
            encoded.push(c);
        } else {
            // Writing to a string cannot fail.
            let _ = write!(encoded, "{MARK}{:x}-", c as u32);
        }
        has_fragment |= c == '#';
    }
    encoded
}

/// The one of `tags` that `tag` stands for, if it is a stand-in.
pub fn decode_tag<'a>(tag: &str, tags: &'a [String]) -> Option<&'a str> {
    tags.get(tag.strip_prefix(TAG)?.parse::<usize>().ok()?).map(String::as_str)
}

/// The IRI that a stand-in, or an IRI that was resolved against one, stands for.
pub fn decode(encoded: &str) -> Cow<'_, str> {
    if !encoded.contains(MARK) {
        return encoded.into();
    }
    let encoded = encoded.replace(SCHEME, "");
    let mut parts = encoded.split(MARK);
    let mut decoded = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        let character = |digits| char::from_u32(u32::from_str_radix(digits, 16).ok()?);
        let (c, rest) =
            part.split_once('-').and_then(|(code, rest)| Some((character(code)?, rest))).unwrap_or((MARK, part));
        decoded.push(c);
        decoded += rest;
    }
    decoded.into()
}
