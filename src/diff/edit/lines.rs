//! The lines of a text, and the white space around a place in it.

use std::ops::Range;

/// A range of bytes in a text.
pub type Span = Range<usize>;

/// The start of a line is looked for only this far back, which keeps a document on one line linear.
const MAX_COLUMN: usize = 400;

/// The offsets at which the lines of `text` start, and its end.
pub fn line_cuts(text: &str) -> Vec<usize> {
    let bytes = text.as_bytes();
    let ends = memchr::memchr2_iter(b'\n', b'\r', bytes).filter(|&at| !bytes[at..].starts_with(b"\r\n"));
    let mut cuts: Vec<_> = [0].into_iter().chain(ends.map(|at| at + 1)).chain([text.len()]).collect();
    cuts.dedup();
    cuts
}

/// The line end that most lines of `text` have.
pub fn line_end(text: &str) -> &'static str {
    let [feeds, returns] = [b'\n', b'\r'].map(|byte| memchr::memchr_iter(byte, text.as_bytes()).count());
    match () {
        () if returns > 2 * feeds => "\r",
        () if 2 * returns > feeds => "\r\n",
        () => "\n",
    }
}

/// `text` with `eol` at the end of every line.
pub fn with_line_end(text: &str, eol: &str) -> String {
    text.replace("\r\n", "\n").replace('\r', "\n").replace('\n', eol)
}

pub fn has_line_break(text: &str) -> bool {
    text.contains(['\n', '\r'])
}

/// The last line of `text`. It is empty if that is very long.
pub fn last_line(text: &str) -> &str {
    let length = text.bytes().rev().take(MAX_COLUMN).take_while(|byte| !matches!(byte, b'\n' | b'\r')).count();
    if length == MAX_COLUMN { "" } else { &text[text.len() - length..] }
}

/// The white space at the start of the last line of `text`.
pub fn indentation(text: &str) -> &str {
    let line = last_line(text);
    &line[..line.len() - line.trim_ascii_start().len()]
}

/// Whether nothing but spaces lies between `at` and the end of its line.
pub fn is_line_end(text: &str, at: usize) -> bool {
    text[at..].trim_start_matches([' ', '\t']).bytes().next().is_none_or(|byte| matches!(byte, b'\n' | b'\r'))
}

/// Whether nothing but spaces lies between the start of its line and `at`.
pub fn is_line_start(text: &str, at: usize) -> bool {
    text[..at].trim_end_matches([' ', '\t']).bytes().next_back().is_none_or(|byte| matches!(byte, b'\n' | b'\r'))
}

/// The white space that ends at `at`.
pub fn space_before(text: &str, at: usize) -> &str {
    &text[text[..at].trim_ascii_end().len()..at]
}

/// The white space that starts at `at`.
pub fn space_after(text: &str, at: usize) -> &str {
    &text[at..text.len() - text[at..].trim_ascii_start().len()]
}

/// `text` with each span replaced. The spans are in order, and one that reaches into an earlier one is shortened.
pub fn splice(text: &str, edits: &[(Span, String)]) -> String {
    let (mut out, mut copied) = (String::with_capacity(text.len()), 0);
    for (span, replacement) in edits {
        out.extend([&text[copied..span.start.max(copied)], replacement]);
        copied = copied.max(span.end);
    }
    out + &text[copied..]
}
