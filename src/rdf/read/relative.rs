//! Keeping relative IRIs as written when there is no base.
//!
//! The parser takes absolute IRIs only, and resolving against a made-up base would turn `<../a>` into `<a>`. So each
//! relative IRI is given a scheme of its own on the way in, and loses it on the way out.

use super::tokens::{Kind, tokens};

const SCHEME: &str = "x-relative:";

/// A text whose relative IRIs have been made to look absolute.
pub struct Marked {
    text: String,
    /// Where in `text` each scheme was put.
    marks: Vec<usize>,
}

impl Marked {
    /// Marks IRIs up to and including the first base that `original` declares. The parser resolves the rest.
    pub fn new(original: &str) -> Self {
        let mut marked = Self { text: String::with_capacity(original.len()), marks: Vec::new() };
        let (mut copied, mut is_base, mut follows_string) = (0, false, false);
        for token in tokens(original) {
            if token.kind == Kind::Iri && needs_mark(&token.text[1..]) {
                marked.text.push_str(&original[copied..=token.start]);
                marked.marks.push(marked.text.len());
                marked.text.push_str(SCHEME);
                copied = token.start + 1;
            }
            if is_base {
                break;
            }
            // After a string, `@base` is a language tag.
            is_base = token.is_directive("base") && !follows_string;
            follows_string = token.kind == Kind::String;
        }
        marked.text.push_str(&original[copied..]);
        marked
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// The place in the original of `offset` in the marked text.
    pub fn original_offset(&self, offset: usize) -> usize {
        offset - self.marks.iter().map(|&mark| offset.saturating_sub(mark).min(SCHEME.len())).sum::<usize>()
    }
}

/// An IRI of a marked text, as it was written.
pub fn unmark(iri: &str) -> &str {
    iri.strip_prefix(SCHEME).unwrap_or(iri)
}

/// An IRI that happens to have the scheme gets it twice, and so keeps it.
fn needs_mark(iri: &str) -> bool {
    iri.bytes().find(|byte| b":/?#".contains(byte)) != Some(b':') || iri.starts_with(SCHEME)
}
