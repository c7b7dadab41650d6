//! Finds the name that is being typed.

use crate::gravsearch::diagnostic::Span;
use crate::gravsearch::syntax::lexer::{Kind, Token, opening_quote, split_quoted};

/// A place at which something can be completed.
pub struct Cursor<'q> {
    /// The whole of the name that the cursor is in or just after. Between names, it is empty.
    pub span: Span,
    /// The part of that name before the cursor.
    pub typed: &'q str,
    /// Whether the name follows the `^^` of a literal.
    pub is_datatype: bool,
}

impl<'q> Cursor<'q> {
    /// The cursor at a UTF-16 `offset`. There is none in a string, a number or a comment.
    pub fn find(text: &'q str, tokens: &[Token<'_>], offset: usize) -> Option<Self> {
        let at = byte_offset(text, offset);
        let before = &tokens[..tokens.partition_point(|token| token.kind != Kind::End && token.span.start < at)];
        if before.iter().any(is_open_long_string) {
            return None;
        }
        let name = |start, end| Self { span: Span { start, end }, typed: &text[start..at], is_datatype: false };
        let Some(token) = before.last().filter(|token| at <= token.span.end) else {
            let blanks = &text[before.last().map_or(0, |token| token.span.end)..at];
            let is_in_comment = blanks.rsplit(['\n', '\r']).next().is_some_and(|line| line.contains('#'));
            return (!is_in_comment).then(|| name(at, at));
        };
        let Span { start, end } = token.span;
        match token.kind {
            _ if token.text.starts_with(['"', '\'']) => {
                let datatype = split_quoted(token.text)?.1.strip_prefix("^^")?;
                let start = end - datatype.len();
                (start <= at && !text[start..at].contains(char::is_whitespace))
                    .then(|| Self { is_datatype: true, ..name(start, if at == start { at } else { end }) })
            }
            Kind::Iri if at == end => None,
            Kind::Number | Kind::BlankNode => None,
            Kind::Symbol if !matches!(token.text, "?" | "$") => (at == end).then(|| name(at, at)),
            _ => {
                let is_datatype = text[..start].ends_with("^^");
                Some(Self { is_datatype, ..name(start, end) })
            }
        }
    }

    /// Puts a cursor token among `tokens`, in place of the one that is being typed.
    pub fn insert_into(&self, tokens: &mut Vec<Token<'q>>) {
        let written = &tokens[..tokens.len() - 1];
        let from = written.partition_point(|token| token.span.end <= self.span.start);
        let to = written.partition_point(|token| token.span.start < self.span.end);
        tokens.splice(from..to, [Token { kind: Kind::Cursor, text: "", span: self.span }]);
    }
}

/// The lexer ends such a string with its line, but all that follows is inside it.
fn is_open_long_string(token: &Token<'_>) -> bool {
    matches!(token.kind, Kind::Malformed(_))
        && opening_quote(token.text).len() == 3
        && split_quoted(token.text).is_none()
}

/// An offset past the end is the end, and one inside a surrogate pair is the pair's start.
fn byte_offset(text: &str, utf16: usize) -> usize {
    if text.is_ascii() {
        return utf16.min(text.len());
    }
    let mut units = 0;
    let mut characters = text.char_indices();
    let found = characters.find(|(_, c)| {
        units += c.len_utf16();
        units > utf16
    });
    found.map_or(text.len(), |(at, _)| at)
}
