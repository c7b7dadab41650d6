//! Turns the place where the parser stopped into an error for people: what is wrong, where, and what to do.

use super::excerpt::excerpt;
use super::expansion::ExpansionBudget;
use super::expectation::{expected_after, first_of_rdf_12};
use super::rio::{Failure, Fault, MAX_DEPTH};
use super::stand_ins::lacks_closing_bracket;
use crate::rdf::Format;
use crate::rdf::check::not_rdf_11;
use crate::rdf::lexer::{Token, TokenKind, tokens};
use crate::{Error, Location};

/// The error for `failure` in `text`.
pub fn explain(text: &str, failure: &Failure) -> Error {
    // The parser may stop inside a character that it has begun to read.
    let offset = (0..=failure.offset).rfind(|&at| text.is_char_boundary(at)).unwrap_or(0);
    if !cfg!(feature = "rdf-12")
        && !failure.fault.is_limit()
        && let Some((at, feature)) = first_of_rdf_12(text, offset)
    {
        return not_rdf_11(feature).at(Location::of(text, at));
    }
    let (error, at) = match &failure.fault {
        Fault::Unexpected => unexpected(text, offset, failure.format),
        Fault::CodePoint => {
            let escape = text[..offset].rfind('\\').unwrap_or(offset);
            (Error::syntax("this escape names no Unicode character"), escape)
        }
        Fault::TooDeep => {
            let message = format!("brackets are nested more than {MAX_DEPTH} deep; give some blank nodes labels");
            (Error::limit(message), offset)
        }
        Fault::TooLarge => return ExpansionBudget::refusal(),
        Fault::QuotedTriple => (not_rdf_11("a triple term"), offset),
        #[cfg(feature = "rdf-12")]
        Fault::TripleTermsTooDeep => (crate::rdf::check::triple_terms_too_deep(), offset),
        #[cfg(feature = "rdf-12")]
        Fault::MissingLanguage => error_at_last_token(text, offset, |datatype| {
            format!("only a string with a language tag has the datatype {datatype}; write the tag in its place")
        }),
        Fault::UnknownPrefix => error_at_last_token(text, offset, |name| {
            let prefix = name.split(':').next().unwrap_or(name);
            format!("the prefix `{prefix}:` is not declared; add `@prefix {prefix}: <…> .` above")
        }),
        Fault::Iri(_)
            if last_token(text, offset)
                .is_some_and(|token| token.text.strip_prefix('<').is_some_and(lacks_closing_bracket)) =>
        {
            error_at_last_token(text, offset, |_| "this IRI has no closing `>`".to_owned())
        }
        Fault::Iri(reason) => error_at_last_token(text, offset, |iri| format!("{iri} is not a valid IRI: {reason}")),
        Fault::LanguageTag => error_at_last_token(text, offset, |tag| format!("`{tag}` is not a valid language tag")),
    };
    error.at(Location::of(text, at))
}

fn last_token(text: &str, offset: usize) -> Option<Token<'_>> {
    tokens(text).take_while(|token| token.start < offset).last()
}

fn error_at_last_token(text: &str, offset: usize, describe: impl Fn(&str) -> String) -> (Error, usize) {
    let (start, token) = last_token(text, offset).map_or((offset, ""), |token| (token.start, token.text));
    (Error::syntax(describe(&excerpt(token))), start)
}

fn unexpected(text: &str, offset: usize, format: Format) -> (Error, usize) {
    let begun =
        last_token(text, offset).filter(|token| offset < token.end() || offset == token.end() && is_incomplete(token));
    if let Some((message, at)) = begun.and_then(|token| fault_inside(token, offset)) {
        return (Error::syntax(message), at);
    }
    let offending = begun.or_else(|| tokens(text).find(|token| token.start == offset));
    let at = offending.map_or(offset, |token| token.start);
    let found = match offending {
        Some(token) => format!("`{}`", excerpt(token.text)),
        None if offset < text.len() => "the end of the line".to_owned(),
        None => "the end of the document".to_owned(),
    };
    let expected = expected_after(tokens(text).take_while(|token| token.start < at), format);
    let hint = match offending {
        Some(Token { text: "{", .. }) if format == Format::Turtle => "; graphs need TriG",
        Some(Token { kind: TokenKind::Iri, .. }) if format == Format::NTriples && expected == "`.`" => {
            "; graphs need N-Quads"
        }
        Some(Token { text: "<<(", .. }) if expected.starts_with("a subject") => "; a triple term can only be an object",
        Some(Token { text: "<<", .. }) if format.is_line_based() => "; write a triple term as `<<( … )>>`",
        _ => "",
    };
    (Error::syntax(format!("expected {expected}, but found {found}{hint}")), at)
}

/// Whether the token is incomplete, like a name without a colon. The parser then stops at its end and not at its start.
fn is_incomplete(token: &Token<'_>) -> bool {
    let is_whole_word = |word: &str| match word.as_bytes() {
        b"a"
        | b"true"
        | b"false"
        | [b'@', ..]
        | [b'0'..=b'9' | b'+' | b'-' | b'.', .., b'0'..=b'9']
        | [b'0'..=b'9'] => true,
        b"_:" => false,
        bytes => bytes.contains(&b':'),
    };
    token.kind == TokenKind::Unclosed
        || token.kind == TokenKind::Word && !is_whole_word(token.text)
        || token.text == "^"
}

fn fault_inside(token: Token<'_>, offset: usize) -> Option<(&'static str, usize)> {
    let read = &token.text[..offset - token.start];
    let is_at_end = offset == token.end();
    match (token.kind, token.text.as_bytes()) {
        (TokenKind::Word | TokenKind::Punctuation, _) => None,
        (_, [b'<', ..]) if is_at_end => Some(("this IRI has no closing `>`", token.start)),
        (_, [b'"', b'"', b'"', ..] | [b'\'', b'\'', b'\'', ..]) if is_at_end => {
            Some(("this string is never closed", token.start))
        }
        _ if is_at_end => Some(("this string is not closed on its line; write a line break in it as \\n", token.start)),
        _ => Some(("this is not a valid escape", token.start + read.rfind('\\')?)),
    }
}
