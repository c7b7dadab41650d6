//! Where tokens start and end.

use memchr::{memchr, memchr2, memchr3};

use crate::rdf::byte_set::ByteSet;

/// What a token looks like.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    /// `<…>`.
    Iri,
    /// A string in any of the four kinds of quotes.
    String,
    /// An IRI or a string that is not closed where it must be.
    Unclosed,
    /// A prefixed name, blank-node label, number, keyword or language tag. A word runs up to the next delimiter, so it
    /// may also be none of those, or several with no space between them, as in `:p+1`.
    Word,
    /// Punctuation, such as `;`, `^^` or `<<(`.
    Punctuation,
}

/// A token and its place.
#[derive(Clone, Copy, Debug)]
pub struct Token<'a> {
    pub kind: TokenKind,
    /// The offset of its first byte.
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
pub fn tokens(text: &str) -> Tokens<'_> {
    Tokens::after(text, 0)
}

/// The iterator that [`tokens`] returns.
#[derive(Clone)]
pub struct Tokens<'a> {
    text: &'a str,
    at: usize,
}

impl<'a> Tokens<'a> {
    /// The tokens after the byte `from`, which must not be inside a token or a comment.
    pub fn after(text: &'a str, from: usize) -> Self {
        Self { text, at: from }
    }

    /// Takes all from the next token to the end of its line, and returns where that starts and ends.
    pub(super) fn next_line(&mut self) -> Option<(usize, usize)> {
        let start = self.skip_space()?;
        self.at += line_length(&self.text.as_bytes()[start..]);
        Some((start, self.at))
    }

    /// Moves to the start of the next token, if there is one.
    #[inline(always)]
    fn skip_space(&mut self) -> Option<usize> {
        let (bytes, mut at) = (self.text.as_bytes(), self.at);
        loop {
            match bytes.get(at)? {
                b' ' | b'\t' | b'\n' | b'\r' => at += 1,
                b'#' => at += line_length(&bytes[at..]),
                _ => break,
            }
        }
        self.at = at;
        Some(at)
    }
}

impl<'a> Iterator for Tokens<'a> {
    type Item = Token<'a>;

    #[inline(always)]
    fn next(&mut self) -> Option<Token<'a>> {
        let start = self.skip_space()?;
        let (kind, length) = measure(&self.text.as_bytes()[start..]);
        self.at = start + length;
        Some(Token { kind, start, text: &self.text[start..self.at] })
    }
}

/// The bytes that no word contains, unless they are escaped.
static DELIMITERS: ByteSet = ByteSet::of(DELIMITER_LIST);
const DELIMITER_LIST: &[u8] = b" \t\n\r#<>\"'^,;()[]{}";
/// The bytes of a word that leave [`word_length`] nothing to decide.
static ORDINARY: ByteSet = ByteSet::of(DELIMITER_LIST).with(b".:+\\~|").complement();

fn line_length(rest: &[u8]) -> usize {
    memchr2(b'\n', b'\r', rest).unwrap_or(rest.len())
}

/// The kind and the length of the token that `rest` starts with.
#[inline(always)]
fn measure(rest: &[u8]) -> (TokenKind, usize) {
    match rest {
        [b'<', b'<', b'(', ..] | [b')', b'>', b'>', ..] => (TokenKind::Punctuation, 3),
        [b'<', b'<', ..] | [b'>', b'>', ..] | [b'^', b'^', ..] | [b'{', b'|', ..] | [b'|', b'}', ..] => {
            (TokenKind::Punctuation, 2)
        }
        [b'<', ..] => match memchr3(b'>', b'\n', b'\r', rest) {
            Some(at) if rest[at] == b'>' => (TokenKind::Iri, at + 1),
            line_end => (TokenKind::Unclosed, line_end.unwrap_or(rest.len())),
        },
        [b'"', b'"', b'"', ..] | [b'\'', b'\'', b'\'', ..] => measure_long_string(rest),
        [b'"' | b'\'', ..] => measure_short_string(rest),
        [b'.', b'0'..=b'9', ..] => (TokenKind::Word, word_length(rest)),
        [first, ..] if matches!(first, b'.' | b'~') || DELIMITERS.contains(*first) => (TokenKind::Punctuation, 1),
        _ => (TokenKind::Word, word_length(rest)),
    }
}

fn measure_short_string(rest: &[u8]) -> (TokenKind, usize) {
    let mut at = 1;
    while at < rest.len() {
        let stop = memchr3(rest[0], b'\\', b'\n', &rest[at..]).map_or(rest.len(), |length| at + length);
        // `memchr` looks for three bytes at most, so the other line break takes a search of its own.
        if let Some(length) = memchr(b'\r', &rest[at..stop]) {
            return (TokenKind::Unclosed, at + length);
        }
        match rest.get(stop) {
            Some(b'\\') => at = stop + 2,
            Some(b'\n') | None => return (TokenKind::Unclosed, stop),
            Some(_) => return (TokenKind::String, stop + 1),
        }
    }
    (TokenKind::Unclosed, rest.len())
}

fn measure_long_string(rest: &[u8]) -> (TokenKind, usize) {
    let (quote, mut at) = (rest[0], 3);
    while let Some(length) = rest.get(at..).and_then(|rest| memchr2(quote, b'\\', rest)) {
        at += length;
        if rest[at..].starts_with(&[quote; 3]) {
            return (TokenKind::String, at + 3);
        }
        at += if rest[at] == b'\\' { 2 } else { 1 };
    }
    (TokenKind::Unclosed, rest.len())
}

/// The length of the word that `rest` starts with. It ends at a delimiter, or at the dot that ends a statement.
#[inline(always)]
fn word_length(rest: &[u8]) -> usize {
    // Where the last terminal starts if several are run together, and where its first colon is.
    let (mut terminal, mut colon) = (0, None);
    let mut at = 0;
    loop {
        at += ORDINARY.span(&rest[at..]);
        at += match rest[at..] {
            // A local name cannot start with a minus, so that starts a number.
            [b':', b'-', ..] if colon.is_none() => {
                terminal = at + 1;
                1
            }
            [b':', ..] => {
                colon = colon.or(Some(at - terminal));
                1
            }
            [b'+', ..] => {
                (terminal, colon) = (at, None);
                1
            }
            [b'\\', _, ..] => 2,
            [b'\\'] => 1,
            [b'|', b'}', ..] => return at,
            [b'|', ..] => 1,
            // `ex:~name` is a name that lacks an escape, and no reifier. It stays one word for the error message.
            [b'~', ..] if is_bare_word(&rest[at + 1..]) => 1,
            [b'.', ..] => {
                let dots = rest[at..].iter().take_while(|&&byte| byte == b'.').count();
                if !continues_after_dot(&rest[terminal..at], colon, &rest[at + dots..]) {
                    return at;
                }
                dots
            }
            _ => return at,
        };
    }
}

/// Whether `rest` starts with a word that has no colon.
fn is_bare_word(rest: &[u8]) -> bool {
    let length = rest.iter().take_while(|&&byte| ORDINARY.contains(byte) || byte == b'.').count();
    length > 0 && rest[0] != b'.' && rest.get(length) != Some(&b':')
}

/// Whether the dots between `before`, which has its first colon at `colon`, and `after` are inside one word.
fn continues_after_dot(before: &[u8], colon: Option<usize>, after: &[u8]) -> bool {
    let Some(&next) = after.first().filter(|&&next| !DELIMITERS.contains(next)) else { return false };
    if ["@prefix", "@base", "@version"].iter().any(|keyword| after.starts_with(keyword.as_bytes())) {
        return false;
    }
    let is_name = match colon {
        // A local name cannot start with a dot, and a label cannot have a second colon.
        Some(colon) => colon + 1 < before.len() && !(next == b':' && before.starts_with(b"_:")),
        None if matches!(before, b"true" | b"false") => false,
        None => before.first().is_some_and(|first| first.is_ascii_alphabetic() || !first.is_ascii()),
    };
    // Reading backwards stops at the previous dot, which keeps a word with many dots linear.
    let is_exponent = || matches!(next, b'e' | b'E') && before.iter().rev().all(|byte| b"0123456789+-".contains(byte));
    // What is invalid on either side of the dot stays one word, so that an error message can show it whole.
    let may_end_statement = colon.is_some() || before.last().is_some_and(u8::is_ascii_alphanumeric);
    is_name || next.is_ascii_digit() || is_exponent() || !(may_end_statement && may_start_statement(after))
}

/// Whether the word that `rest` starts with may be a subject or a keyword.
fn may_start_statement(rest: &[u8]) -> bool {
    let (start, after) = rest.split_at(ORDINARY.span(rest));
    matches!(after, [b':' | b'.', ..])
        || ["base", "prefix", "graph", "version"].iter().any(|keyword| start.eq_ignore_ascii_case(keyword.as_bytes()))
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
    fn a_word_ends_where_the_next_statement_may_be_run_on_to_it() {
        for word in ["1", "1.5", "1.e3", "true", "@en", ":", "a.b:", ":p+1", ":-1"] {
            for next in [":a", "b.c:d", "_:e", "BASE", "@prefix"] {
                assert_eq!(texts(&format!("{word}.{next}")), [word, ".", next]);
            }
        }
        assert_eq!(texts("_:a.:b _:a.b :a.:b"), ["_:a", ".", ":b", "_:a.b", ":a.:b"]);
    }

    #[test]
    fn the_punctuation_of_rdf_12_needs_no_space_around_it() {
        let all = [
            "<<", "_:a", "<b>", "<<(", "[", "]", "<c>", "1", ")>>", "~", "e:r", ">>", ":o", "~", "{|", "<p>", ":q",
            "|}",
        ];
        assert_eq!(texts(&all.concat().replace(">>:o", ">> :o")), all);
        assert_eq!(
            texts(r"''@ar--rtl~_:r e:~a.b e:a\~:b e:a|b"),
            ["''", "@ar--rtl", "~", "_:r", "e:~a.b", r"e:a\~:b", "e:a|b"]
        );
    }

    #[test]
    fn a_mistyped_word_stays_whole_for_the_error_message() {
        assert_eq!(texts("1.2.3 12.Jan @en.US /.a.b :a.@en"), ["1.2.3", "12.Jan", "@en.US", "/.a.b", ":a.@en"]);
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
