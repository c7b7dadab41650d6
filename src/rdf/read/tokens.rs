//! A light scan of the Turtle family. It finds where tokens start and end, in any text, and checks nothing.

use memchr::memchr3;

use super::statements::{ENDS_WORD, skip_space};

/// What a token looks like.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// `<…>`.
    Iri,
    /// A string in any of the four kinds of quotes.
    String,
    /// An IRI or a string that is not closed where it must be.
    Unclosed,
    /// A prefixed name, blank-node label, number, keyword or language tag.
    Word,
    /// Punctuation, such as `;` or `^^`.
    Mark,
}

/// A piece of the text.
#[derive(Clone, Copy, Debug)]
pub struct Token<'a> {
    pub kind: Kind,
    pub start: usize,
    pub text: &'a str,
}

impl Token<'_> {
    pub fn end(&self) -> usize {
        self.start + self.text.len()
    }

    /// Whether this is `@keyword` or, in any case, `KEYWORD`.
    pub fn is_directive(&self, keyword: &str) -> bool {
        self.text.strip_prefix('@') == Some(keyword) || self.text.eq_ignore_ascii_case(keyword)
    }
}

/// The tokens of `text`, without white space and comments.
pub fn tokens(text: &str) -> impl Iterator<Item = Token<'_>> {
    let bytes = text.as_bytes();
    let mut end = 0;
    std::iter::from_fn(move || {
        let start = skip_space(bytes, end)?;
        let (kind, length) = measure(&bytes[start..]);
        end = start + length;
        Some(Token { kind, start, text: &text[start..end] })
    })
}

/// The kind and the length of the token that `rest` starts with.
fn measure(rest: &[u8]) -> (Kind, usize) {
    match rest {
        [b'<', b'<', ..] | [b'^', b'^', ..] | [b'{', b'|', ..] => (Kind::Mark, 2),
        [b'<', ..] => match memchr3(b'>', b'\n', b'\r', rest) {
            Some(at) if rest[at] == b'>' => (Kind::Iri, at + 1),
            line_end => (Kind::Unclosed, line_end.unwrap_or(rest.len())),
        },
        [b'"', b'"', b'"', ..] | [b'\'', b'\'', b'\'', ..] => measure_string(rest, &rest[..3]),
        [b'"' | b'\'', ..] => measure_string(rest, &rest[..1]),
        [b'.', b'0'..=b'9', ..] => (Kind::Word, measure_word(rest)),
        [first, ..] if *first == b'.' || ends_word(*first) => (Kind::Mark, 1),
        _ => (Kind::Word, measure_word(rest)),
    }
}

fn measure_string(rest: &[u8], quotes: &[u8]) -> (Kind, usize) {
    let mut at = quotes.len();
    while let Some(&byte) = rest.get(at) {
        match byte {
            b'\\' => at += 2,
            b'\n' | b'\r' if quotes.len() == 1 => return (Kind::Unclosed, at),
            _ if byte == quotes[0] && rest[at..].starts_with(quotes) => return (Kind::String, at + quotes.len()),
            _ => at += 1,
        }
    }
    (Kind::Unclosed, rest.len())
}

/// Dots belong to a word only if more of it follows them.
fn measure_word(rest: &[u8]) -> usize {
    let (mut at, mut length) = (0, 1);
    while let Some(&byte) = rest.get(at).filter(|&&byte| !ends_word(byte)) {
        at += if byte == b'\\' { 2 } else { 1 };
        if byte != b'.' {
            length = at;
        }
    }
    length.min(rest.len())
}

fn ends_word(byte: u8) -> bool {
    ENDS_WORD[byte as usize]
}

#[cfg(test)]
mod tests {
    use super::*;

    fn texts(text: &str) -> Vec<&str> {
        tokens(text).map(|token| token.text).collect()
    }

    #[test]
    fn a_dot_ends_a_statement_unless_it_is_inside_a_token() {
        assert_eq!(texts(r"a:b.c 1.5 .5 x:y\. <a.b>. 1."), ["a:b.c", "1.5", ".5", r"x:y\.", "<a.b>", ".", "1", "."]);
    }

    #[test]
    fn strings_and_iris_hide_what_is_in_them() {
        let text = "<#a> '#\\'' # \"\n\"\"\"<\"\n\"\"\"@en";
        assert_eq!(texts(text), ["<#a>", "'#\\''", "\"\"\"<\"\n\"\"\"", "@en"]);
    }

    #[test]
    fn an_escape_before_a_wide_character_or_the_end_splits_nothing() {
        assert_eq!(texts("a\\é \"\\é\" b\\"), ["a\\é", "\"\\é\"", "b\\"]);
    }
}
