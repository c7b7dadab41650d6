//! Splits a text of the Turtle family into its statements, without reading them.
//!
//! The scan checks nothing and keeps no state, so it works on any text and can start wherever a statement has ended.
//! Where a statement ends never depends on more than three bytes after it.

use memchr::{memchr2, memchr3};

/// What a statement looks like.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// Triples up to and including their dot, or one line of N-Triples or N-Quads.
    Triples,
    /// Triples that a `}` or the end of the text cuts off before any dot.
    Undotted,
    /// A prefix or base declaration, in either spelling.
    Directive,
    /// The start of a TriG graph, up to and including its `{`.
    Open,
    /// The `}` at the end of a TriG graph.
    Close,
}

/// A piece of the text, from its first token to its last. It is never empty, and both ends are between characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Statement {
    pub kind: Kind,
    pub start: usize,
    pub end: usize,
}

/// The statements of `text` after the byte `from`, which is 0 or the end of a statement.
pub fn statements(text: &str, from: usize, is_line_based: bool) -> impl Iterator<Item = Statement> {
    let bytes = text.as_bytes();
    let mut end = from;
    std::iter::from_fn(move || {
        let start = skip_space(bytes, end)?;
        let rest = &bytes[start..];
        let (kind, length) = if is_line_based { (Kind::Triples, line_length(rest)) } else { measure(rest) };
        end = start + length;
        Some(Statement { kind, start, end })
    })
}

/// Where the first token at or after `at` starts.
pub(super) fn skip_space(bytes: &[u8], mut at: usize) -> Option<usize> {
    loop {
        match bytes.get(at)? {
            b' ' | b'\t' | b'\n' | b'\r' => at += 1,
            b'#' => at += line_length(&bytes[at..]),
            _ => return Some(at),
        }
    }
}

fn line_length(rest: &[u8]) -> usize {
    memchr2(b'\n', b'\r', rest).unwrap_or(rest.len())
}

pub(super) const fn byte_set(members: &[u8]) -> [bool; 256] {
    let (mut set, mut at) = ([false; 256], 0);
    while at < members.len() {
        set[members[at] as usize] = true;
        at += 1;
    }
    set
}

/// The bytes that can end a statement, or hide one that would.
static MATTERS: [bool; 256] = byte_set(b".<\"'#\\{}");
pub(super) static ENDS_WORD: [bool; 256] = byte_set(b" \t\n\r#<>\"'^,;()[]{}");

/// The kind and the length of the statement that `rest` starts with.
fn measure(rest: &[u8]) -> (Kind, usize) {
    let has_keyword = |keyword: &[u8]| {
        rest.split_at_checked(keyword.len()).is_some_and(|(word, after)| {
            word.eq_ignore_ascii_case(keyword) && after.first().is_some_and(|&byte| ENDS_WORD[byte as usize])
        })
    };
    let ends_with_iri = has_keyword(b"prefix") || has_keyword(b"base");
    // Up to `name_end`, dots are known to be inside a name.
    let (mut at, mut name_end) = (0, 0);
    while let Some(skipped) = rest.get(at..).and_then(|rest| rest.iter().position(|&byte| MATTERS[byte as usize])) {
        at += skipped;
        match rest[at] {
            b'<' => {
                at += memchr2(b'>', b'\n', &rest[at..]).map_or(rest.len() - at, |length| length + 1);
                if ends_with_iri {
                    return (Kind::Directive, at);
                }
            }
            b'"' | b'\'' => at += string_length(&rest[at..]),
            b'#' => at += line_length(&rest[at..]),
            b'\\' => at += 2,
            b'{' => return (Kind::Open, at + 1),
            b'}' if at == 0 => return (Kind::Close, 1),
            b'}' => return (Kind::Undotted, at),
            _ if is_final_dot(rest, at, &mut name_end) => {
                return (if rest[0] == b'@' { Kind::Directive } else { Kind::Triples }, at + 1);
            }
            _ => at += 1,
        }
    }
    (Kind::Undotted, rest.len())
}

/// The length of the string that `rest` starts with. One that is not closed where it must be ends there.
fn string_length(rest: &[u8]) -> usize {
    let quote = rest[0];
    let quotes = if rest.starts_with(&[quote; 3]) { &rest[..3] } else { &rest[..1] };
    let line_break = if quotes.len() == 1 { b'\n' } else { quote };
    let mut at = quotes.len();
    while let Some(skipped) = rest.get(at..).and_then(|rest| memchr3(quote, b'\\', line_break, rest)) {
        at += skipped;
        match rest[at] {
            b'\\' => at += 2,
            b'\n' => return at,
            _ if quotes.len() == 1 || rest[at..].starts_with(quotes) => return at + quotes.len(),
            _ => at += 1,
        }
    }
    rest.len()
}

/// Whether the dot at `at` ends a statement, and is not part of a number or a name. Notes how far such a name goes.
fn is_final_dot(rest: &[u8], at: usize, name_end: &mut usize) -> bool {
    let after = &rest[at + 1..];
    if after.first().is_none_or(|&byte| ENDS_WORD[byte as usize] || byte == b'@') {
        return true;
    }
    if at < *name_end {
        return false;
    }
    let ends_word = |&at: &usize| ENDS_WORD[rest[at] as usize] && (at == 0 || rest[at - 1] != b'\\');
    let start = (0..at).rfind(ends_word).map_or(0, |at| at + 1);
    let word = &rest[start..at];
    let is_name = match word.iter().position(|&byte| byte == b':') {
        // A local name cannot start with a dot.
        Some(colon) => colon + 1 < word.len(),
        None if matches!(word, b"true" | b"false") => false,
        None => word.first().is_some_and(|first| first.is_ascii_alphabetic() || !first.is_ascii()),
    };
    let is_number = matches!(after, [b'0'..=b'9', ..])
        || word.last().is_some_and(u8::is_ascii_digit)
            && matches!(after, [b'e' | b'E', b'0'..=b'9', ..] | [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..]);
    if is_name || word.len() > 64 && is_number {
        // Passing over the word's other dots keeps the scan linear. Only its last can be final.
        *name_end = (at..rest.len()).find(ends_word).unwrap_or(rest.len());
    }
    !is_name && !is_number
}

#[cfg(test)]
mod tests {
    use super::Kind::*;
    use super::*;

    fn split(text: &str) -> Vec<(Kind, &str)> {
        statements(text, 0, false).map(|statement| (statement.kind, &text[statement.start..statement.end])).collect()
    }

    fn assert_splits(pieces: &[(Kind, &str)], separator: &str) {
        let text = pieces.iter().map(|piece| piece.1).collect::<Vec<_>>().join(separator);
        assert_eq!(split(&text), pieces);
    }

    #[test]
    fn a_dot_inside_a_token_or_a_comment_ends_nothing() {
        let triples = [r"a.b:c.d.e :f\. 1.5, .5, 1.e3, <g. >.", ":a :b '. \\'. ', \"\"\". \"\n. \"\"\" # . \n ."];
        assert_splits(&triples.map(|text| (Triples, text)), " # a. \r");
    }

    #[test]
    fn statements_need_no_space_between_them() {
        for triples in [":a :b 1.", ":a :b 1.5.", ":a :b 'c'@en.", ":a :b :.", ":a :b <c>.", "[ :b :c ]."] {
            assert_splits(&[(Triples, triples), (Directive, "BASE <d>"), (Triples, "base:a :b :c.d.")], "");
        }
        assert_splits(&[(Triples, ":a :b :c.d."), (Directive, "@prefix e: <f>."), (Directive, "prefix : <g>")], "");
    }

    #[test]
    fn a_graph_is_split_into_its_statements() {
        let pieces = [(Open, "GRAPH :g {"), (Triples, ":a :b '}' ."), (Undotted, ":a :b :c"), (Close, "}")];
        assert_splits(&pieces, "");
    }

    #[test]
    fn a_line_is_a_statement_where_the_syntax_says_so() {
        let text = "# a\n<a> <b> <c> . # d\r<e>\r\n";
        let lines: Vec<_> = statements(text, 0, true).map(|line| &text[line.start..line.end]).collect();
        assert_eq!(lines, ["<a> <b> <c> . # d", "<e>"]);
    }

    #[test]
    fn any_text_is_split_alike_from_any_boundary_and_whatever_follows() {
        let atoms = [".", ".", " ", "\n", "é", "\\", "\"", "'''", "<", ">", "#", "{", "}", "1", "e", ":", "@", "base"];
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..20_000 {
            let text: String = (0..random.usize(..16)).map(|_| atoms[random.usize(..atoms.len())]).collect();
            let all: Vec<_> = statements(&text, 0, false).collect();
            for (index, statement) in all.iter().enumerate() {
                assert!(!text[statement.start..statement.end].is_empty());
                assert!(statements(&text, statement.end, false).eq(all[index + 1..].iter().copied()), "{text:?}");
                if let Some(seen) = text.get(..statement.end + 3) {
                    assert_eq!(statements(seen, 0, false).nth(index), Some(*statement), "{text:?}");
                }
            }
        }
    }
}
