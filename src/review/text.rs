//! Text that knows which of its parts are names, keywords and literals, so that each printer can treat them its way.

use std::fmt::{self, Display, Write};

use crate::rdf::is_always_escaped;

/// A value, a heading or a sentence. It displays without marks.
///
/// It has no control characters but line feeds and tabs, and none that reorder a line: they are spelled as `\u001B`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Text {
    /// Its parts, in order.
    pub spans: Vec<Span>,
}

/// A part of a [`Text`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Span {
    /// The characters.
    pub text: String,
    /// What they are.
    pub kind: SpanKind,
    /// The IRI that they name.
    pub iri: Option<String>,
    /// Whether they differ from the other value of a change.
    pub mark: Mark,
}

/// What a [`Span`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SpanKind {
    /// Punctuation, or the review's own words.
    Plain,
    /// A word of Manchester syntax, such as `some`.
    Keyword,
    /// The label of an entity, or a well-known name.
    Label,
    /// An IRI, whole or with a prefix.
    Iri,
    /// The lexical form of a literal.
    Literal,
    /// The language tag or the datatype of a literal.
    Qualifier,
}

/// How a [`Span`] compares with the other value of a change.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Mark {
    /// It is in both, or the values have too little in common for marks to help.
    None,
    /// It differs.
    Changed,
    /// It differs only in white space or in characters that look alike, so printers spell those out.
    Invisible,
}

impl Text {
    pub(super) fn plain(text: &str) -> Self {
        let mut new = Self::default();
        new.write(text);
        new
    }

    /// Adds punctuation or words of the review's own.
    pub(super) fn write(&mut self, text: &str) -> &mut Self {
        self.push(SpanKind::Plain, text, None)
    }

    pub(super) fn push(&mut self, kind: SpanKind, text: &str, iri: Option<&str>) -> &mut Self {
        if !text.is_empty() {
            self.spans.push(Span { text: printable(text), kind, iri: iri.map(str::to_owned), mark: Mark::None });
        }
        self
    }

    pub(super) fn append(&mut self, mut other: Self) -> &mut Self {
        self.spans.append(&mut other.spans);
        self
    }

    pub(super) fn into_string(self) -> String {
        self.spans.into_iter().map(|span| span.text).collect()
    }

    pub(super) fn bytes(&self) -> impl Iterator<Item = u8> {
        self.spans.iter().flat_map(|span| span.text.bytes())
    }

    /// How many characters it has.
    pub(super) fn width(&self) -> usize {
        self.spans.iter().map(|span| span.text.chars().count()).sum()
    }

    /// Its start, if it is wider than `width` or has several lines.
    pub(super) fn abbreviated(mut self, mut width: usize) -> Self {
        for (at, span) in self.spans.iter_mut().enumerate() {
            let end = span.text.char_indices().enumerate().find(|&(count, (_, c))| count == width || c == '\n');
            if let Some((_, (end, _))) = end {
                let is_literal = span.kind == SpanKind::Literal;
                if is_literal {
                    span.text.truncate(span.text[..end].rfind(' ').unwrap_or(end));
                }
                self.spans.truncate(at + 1);
                self.write(if is_literal { "…\"" } else { " …" });
                break;
            }
            width -= span.text.chars().count();
        }
        self
    }
}

impl Display for Text {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.spans.iter().try_for_each(|span| f.write_str(&span.text))
    }
}

/// `text` with escapes for the characters that a terminal would obey, or that hide or reorder others.
pub fn printable(text: &str) -> String {
    if text.bytes().all(|byte| matches!(byte, b' '..=b'~' | b'\n' | b'\t')) {
        return text.to_owned();
    }
    let mut shown = String::with_capacity(text.len());
    for c in text.chars() {
        match c {
            '\n' | '\t' => shown.push(c),
            '\r' => shown.push_str("\\r"),
            _ if c.is_control() || is_always_escaped(c) => push_escape(&mut shown, c),
            _ => shown.push(c),
        }
    }
    shown
}

/// Adds Turtle's escape for `c`.
pub fn push_escape(text: &mut String, c: char) {
    // Writing to a string cannot fail.
    let _ = match u32::from(c) {
        code @ ..=0xFFFF => write!(text, "\\u{code:04X}"),
        code => write!(text, "\\U{code:08X}"),
    };
}

/// `items` in the order of their keys. All sorting by text goes through here, so that the wasm has one copy of it.
pub fn sorted_by_text<T>(items: Vec<T>, key: impl Fn(&T) -> String) -> Vec<T> {
    if items.len() < 2 {
        return items;
    }
    let mut order: Vec<(String, usize)> = items.iter().map(key).zip(0..).collect();
    order.sort_unstable();
    let mut items: Vec<_> = items.into_iter().map(Some).collect();
    order.into_iter().filter_map(|(_, at)| items[at].take()).collect()
}
