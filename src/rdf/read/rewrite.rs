//! Rewrites valid spellings that the parser refuses, and restores them in the terms that come out.
//!
//! | Written | Given to the parser | Because |
//! |---|---|---|
//! | `<../a>`, with no base | `<x-relative:../a>` | It takes absolute IRIs only, and a made-up base would make this `<a>` |
//! | `_:a..b`, `a..b:c` | the same with [`SPACER`] between the dots | It takes only single dots there |
//! | `@e-n` | `@x-e-00-n` | It holds language tags to BCP 47, which Turtle does not |
//! | `GRAPH[]` | `GRAPH []` | It wants the space |
//! | `[ # comment ⏎ ]` | `[]` | It looks for the `]` only past white space |

use std::borrow::Cow;
use std::ops::Range;

use crate::rdf::lexer::{Token, TokenKind, tokens};
use crate::rdf::names::{has_scheme, is_blank_label, is_language_tag, is_prefix_name};

const SCHEME: &str = "x-relative:";
/// A code point that the grammar allows in names, and that real text does not use.
const SPACER: char = '\u{EFFFF}';

/// A rewritten text, which can map its offsets back to the original.
pub struct Rewritten<'a> {
    original: &'a str,
    text: String,
    /// Where each replacement is, in `text` and in `original`.
    replacements: Vec<[Range<usize>; 2]>,
}

impl<'a> Rewritten<'a> {
    /// If `keeps_relative`, relative IRIs get a scheme, up to and including that of the first base. The parser resolves
    /// the rest.
    pub fn new(original: &'a str, mut keeps_relative: bool) -> Self {
        let mut rewritten = Self::unchanged(original);
        let (mut previous, mut is_base) = (Token { kind: TokenKind::Punctuation, start: 0, text: "" }, false);
        let mut follows_literal = false;
        for token in tokens(original) {
            let is_tag = follows_literal && token.text.starts_with('@');
            let gap = previous.end()..token.start;
            match (token.kind, token.text) {
                (TokenKind::Iri, iri) if keeps_relative && needs_scheme(&iri[1..]) => {
                    rewritten.replace(token.start + 1..token.start + 1, SCHEME);
                }
                (TokenKind::Word, word) if is_tag => rewritten.language_tag(token.start + 1, &word[1..]),
                (TokenKind::Word, word) if word.contains('.') => rewritten.name(token),
                (_, "[") if previous.text.eq_ignore_ascii_case("graph") => rewritten.replace(gap, " "),
                (_, "]") if previous.text == "[" => rewritten.replace(gap, ""),
                _ => {}
            }
            keeps_relative &= !is_base;
            // The string of `VERSION "1.2"` has no tag, so `@prefix` may follow it.
            follows_literal = token.kind == TokenKind::String && !previous.text.eq_ignore_ascii_case("version");
            (previous, is_base) = (token, token.is_directive("base") && !is_tag);
        }
        rewritten.finish();
        rewritten
    }

    /// Starts a rewriting, which is made by [`replace`](Self::replace) and ends with [`finish`](Self::finish).
    pub fn unchanged(original: &'a str) -> Self {
        Self { original, text: String::new(), replacements: Vec::new() }
    }

    /// Copies what follows the last replacement.
    pub fn finish(&mut self) {
        self.replace(self.original.len()..self.original.len(), "");
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// The place in the original of `offset` in the rewritten text.
    pub fn original_offset(&self, offset: usize) -> usize {
        match self.replacements.iter().rfind(|[rewritten, _]| rewritten.start <= offset) {
            Some([rewritten, original]) if offset < rewritten.end => original.start,
            Some([rewritten, original]) => original.end + (offset - rewritten.end),
            None => offset,
        }
    }

    /// Encodes a tag as a private-use tag with a subtag for each character, which BCP 47 always allows.
    fn language_tag(&mut self, start: usize, word: &str) {
        let length = word.bytes().take_while(|&byte| byte.is_ascii_alphanumeric() || byte == b'-').count();
        // A base direction is no part of the tag.
        let length = word[..length].find("--").unwrap_or(length);
        let (tag, rest) = word.split_at(length);
        // `@en_GB` is a mistake in the tag, and is best reported as one.
        if is_language_tag(tag) && (!rest.starts_with('_') || rest.starts_with("_:")) {
            let mut private = String::from("x");
            (0..length).for_each(|at| private.extend(["-", if &tag[at..=at] == "-" { "00" } else { &tag[at..=at] }]));
            self.replace(start..start + length, &private);
        }
    }

    /// Separates consecutive dots in a label or a prefix.
    fn name(&mut self, token: Token<'_>) {
        let label = token.text.strip_prefix("_:");
        let rest = label.unwrap_or(token.text);
        let name = &rest[..rest.bytes().take_while(|&byte| byte != b':').count()];
        let mut spaced = String::new();
        for c in name.chars() {
            if spaced.ends_with('.') && matches!(c, '.' | SPACER) {
                spaced.push(SPACER);
            }
            spaced.push(c);
        }
        if if label.is_some() { is_blank_label(&spaced) } else { name != rest && is_prefix_name(&spaced) } {
            let start = token.end() - rest.len();
            self.replace(start..start + name.len(), &spaced);
        }
    }

    /// Replaces `range`, which must come after those that have been replaced.
    pub fn replace(&mut self, range: Range<usize>, spelling: &str) {
        let copied = self.replacements.last().map_or(0, |[_, original]| original.end);
        self.text.extend([&self.original[copied..range.start], spelling]);
        self.replacements.push([self.text.len() - spelling.len()..self.text.len(), range]);
    }
}

/// An IRI of a rewritten text that keeps relative IRIs, as it was written.
pub fn restore_iri(iri: &str) -> &str {
    iri.strip_prefix(SCHEME).unwrap_or(iri)
}

/// A label or a prefix of a rewritten text, as it was written.
pub fn restore_name(name: &str) -> Cow<'_, str> {
    if name.is_ascii() {
        return name.into();
    }
    let mut follows_dot = false;
    name.chars().filter(|&c| !(std::mem::replace(&mut follows_dot, c == '.') && c == SPACER)).collect()
}

/// A language tag of a rewritten text, as it was written.
pub fn restore_language(tag: &str) -> Cow<'_, str> {
    let Some(subtags) = tag.strip_prefix("x-") else { return tag.into() };
    subtags.split('-').map(|subtag| if subtag == "00" { "-" } else { subtag }).collect()
}

/// An IRI that happens to have the scheme gets it twice, and so keeps it.
fn needs_scheme(iri: &str) -> bool {
    !has_scheme(iri) || iri.starts_with(SCHEME)
}
