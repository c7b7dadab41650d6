//! Merging and comparing texts by their lines or other pieces, with `similar`.

use std::fmt::Write;
use std::ops::Range;

use hashbrown::HashMap;
use similar::{MergeResolution, TextMerge};

/// A range of bytes in a text.
pub type Span = Range<usize>;

/// The places of the three versions in an array.
pub const BASE: usize = 0;
pub const OURS: usize = 1;
pub const THEIRS: usize = 2;

/// Like git, two conflict blocks are joined if at most this many lines lie between them.
const MAX_LINES_BETWEEN: usize = 3;
/// The start of a line is looked for only this far back, which keeps a document on one line linear.
const MAX_COLUMN: usize = 400;

/// A stretch of a three-way merge.
pub struct Chunk {
    /// Where it is in each version.
    pub spans: [Span; 3],
    /// The version that the merge takes it from, or `None` if the sides changed it in different ways.
    pub winner: Option<usize>,
}

/// The offsets at which the lines of `text` start, and its end.
pub fn line_cuts(text: &str) -> Vec<usize> {
    let bytes = text.as_bytes();
    let ends = memchr::memchr2_iter(b'\n', b'\r', bytes).filter(|&at| !bytes[at..].starts_with(b"\r\n"));
    let mut cuts: Vec<_> = [0].into_iter().chain(ends.map(|at| at + 1)).chain([text.len()]).collect();
    cuts.dedup();
    cuts
}

/// Merges the pieces that lie between the `cuts` of each text.
pub fn merge_pieces(texts: [&str; 3], cuts: [&[usize]; 3]) -> Vec<Chunk> {
    // The library merges only lines, so each distinct piece is given to it as a line with a number.
    let mut numbers: HashMap<&str, usize> = HashMap::new();
    let [base, ours, theirs] = [BASE, OURS, THEIRS].map(|side| {
        let mut lines = String::new();
        for cut in cuts[side].windows(2) {
            let next = numbers.len();
            let _ = writeln!(lines, "{:x}", numbers.entry(&texts[side][cut[0]..cut[1]]).or_insert(next));
        }
        lines
    });
    let merge = TextMerge::from_lines(base.as_str(), ours.as_str(), theirs.as_str());
    let chunks = merge.regions().iter().map(|region| {
        let pieces = [region.base_range(), region.ours_range(), region.theirs_range()];
        let spans = [BASE, OURS, THEIRS].map(|side| cuts[side][pieces[side].start]..cuts[side][pieces[side].end]);
        let winner = match region.resolution() {
            MergeResolution::Conflict => None,
            MergeResolution::Theirs => Some(THEIRS),
            _ => Some(OURS),
        };
        Chunk { spans, winner }
    });
    chunks.collect()
}

pub fn merge_lines(texts: [&str; 3]) -> Vec<Chunk> {
    merge_pieces(texts, texts.map(line_cuts).each_ref().map(Vec::as_slice))
}

/// The base with the changes that both sides made letter for letter, as they do if both have one commit. `None` if
/// those add nothing, since two removals can be alike by chance.
pub fn with_shared_changes(texts: [&str; 3], chunks: &[Chunk]) -> Option<String> {
    let (mut text, mut adds) = (String::new(), false);
    for chunk in chunks {
        let [base, ours, theirs] = [BASE, OURS, THEIRS].map(|side| &texts[side][chunk.spans[side].clone()]);
        adds |= ours == theirs && ours != base && !ours.trim_ascii().is_empty();
        text.push_str(if ours == theirs { ours } else { base });
    }
    adds.then_some(text)
}

/// The runs of lines that differ, as their places in `old` and in `new`.
pub fn hunks(old: &str, new: &str) -> Vec<(Span, Span)> {
    let changes = merge_lines([old, old, new]).into_iter().filter(|chunk| chunk.winner == Some(THEIRS));
    changes.map(|Chunk { spans: [old, _, new], .. }| (old, new)).collect()
}

/// One text in which keeping the first part of every conflict block gives `ours`, and the second `theirs`.
pub fn with_markers(ours: &str, theirs: &str, marker_size: usize) -> String {
    let mut blocks: Vec<(Span, Span)> = Vec::new();
    for (old, new) in hunks(ours, theirs) {
        match blocks.last_mut() {
            Some(last) if ours[last.0.end..old.start].lines().nth(MAX_LINES_BETWEEN).is_none() => {
                (last.0.end, last.1.end) = (old.end, new.end);
            }
            _ => blocks.push((old, new)),
        }
    }
    let (eol, mut text, mut copied) = (line_end(ours), String::new(), 0);
    for (old, new) in blocks {
        let parts = [&ours[copied..old.start], &ours[old.clone()], &theirs[new]];
        for (lines, (marker, label)) in parts.into_iter().zip([("<", " ours"), ("=", ""), (">", " theirs")]) {
            let missing_end = if lines.is_empty() || lines.ends_with(['\n', '\r']) { "" } else { eol };
            text.extend([lines, missing_end, &marker.repeat(marker_size), label, eol]);
        }
        copied = old.end;
    }
    text + &ours[copied..]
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
