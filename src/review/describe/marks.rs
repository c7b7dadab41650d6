//! Marks the words in which two texts differ.

use std::hash::Hash;
use std::ops::Range;

use gix_imara_diff::{Algorithm, Diff};
use hashbrown::HashMap;

use super::pairing::look;
use crate::review::text::{Mark, Span, SpanKind, Text};

/// Texts that keep less than this share of the shorter one have been rewritten, and marks would only be in the way.
const MIN_KEPT_PERCENT: usize = 35;

/// The most unchanged bytes between two changes that are marked as one.
const MAX_GAP: usize = 8;

/// A run of the old sequence, and the run of the new one that took its place.
pub type Edit = [Range<usize>; 2];

/// The edits that turn one sequence into the other, in order.
pub fn edits<T: Hash + Eq>(sequences: [&[T]; 2]) -> Vec<Edit> {
    // Most edits are small, so most items need no number.
    let start = sequences[0].iter().zip(sequences[1]).take_while(|(a, b)| a == b).count();
    let rests = sequences.map(|items| &items[start..]);
    let end = rests[0].iter().rev().zip(rests[1].iter().rev()).take_while(|(a, b)| a == b).count();
    let middles = rests.map(|items| &items[..items.len() - end]);
    let mut numbers: HashMap<&T, u32> = HashMap::with_capacity(middles[0].len());
    let [old, new] = middles.map(|items| {
        let number = |item| {
            let next = numbers.len() as u32;
            gix_imara_diff::Token(*numbers.entry(item).or_insert(next))
        };
        items.iter().map(number).collect::<Vec<_>>()
    });
    let mut diff = Diff::default();
    diff.compute_with(Algorithm::Myers, &old, &new, numbers.len() as u32);
    diff.hunks()
        .map(|it| [it.before, it.after].map(|run| start + run.start as usize..start + run.end as usize))
        .collect()
}

/// A word, a run of white space or a sign of a literal, or else a whole span.
struct Token<'a> {
    text: &'a str,
    span: usize,
}

/// The two texts with their differences marked.
pub fn marked(texts: [Text; 2]) -> [Text; 2] {
    let tokens = texts.each_ref().map(tokens);
    let words = tokens.each_ref().map(|tokens| tokens.iter().map(|token| token.text).collect::<Vec<_>>());
    let mut joined: Vec<Edit> = Vec::new();
    for edit in edits([&words[0], &words[1]]) {
        // One changed phrase is easier to read than changed words with an unchanged "of the" between them.
        let is_gap = |from: usize| {
            let gap = from..edit[0].start;
            let is_prose = |token: &Token<'_>| texts[0].spans[token.span].kind == SpanKind::Literal;
            let length: usize = words[0][gap.clone()].iter().map(|word| word.len()).sum();
            length <= if tokens[0][gap].iter().all(is_prose) { MAX_GAP } else { 1 }
        };
        match joined.last_mut() {
            Some(last) if is_gap(last[0].end) => *last = [last[0].start..edit[0].end, last[1].start..edit[1].end],
            _ => joined.push(edit),
        }
    }

    let mut marks = words.each_ref().map(|words| vec![Mark::None; words.len()]);
    for edit in &joined {
        let [old, new] = [0, 1].map(|side| look(&words[side][edit[side].clone()].concat()));
        let mark = if old == new { Mark::Invisible } else { Mark::Changed };
        for side in [0, 1] {
            let mut range = edit[side].clone();
            if mark == Mark::Changed && range.len() > 1 {
                range = range.start + usize::from(words[side][range.start] == " ")
                    ..range.end - usize::from(words[side][range.end - 1] == " ");
            }
            marks[side][range].fill(mark);
        }
    }
    let length = |side: usize, is_counted: fn(Mark) -> bool| -> usize {
        let counted = tokens[side].iter().zip(&marks[side]).filter(|(_, mark)| is_counted(**mark));
        counted.map(|(token, _)| token.text.trim_matches(['"', ' ']).len()).sum()
    };
    let shorter = length(0, |_| true).min(length(1, |_| true));
    if length(0, |mark| mark != Mark::Changed) * 100 < shorter * MIN_KEPT_PERCENT {
        marks.iter_mut().flatten().filter(|mark| **mark == Mark::Changed).for_each(|mark| *mark = Mark::None);
    }
    [0, 1].map(|side| with_marks(&texts[side], &tokens[side], &marks[side]))
}

fn tokens(text: &Text) -> Vec<Token<'_>> {
    let mut tokens = Vec::new();
    for (span, Span { text, kind, .. }) in text.spans.iter().enumerate() {
        let (mut start, mut class) = (0, None);
        for (at, c) in text.char_indices().filter(|_| *kind == SpanKind::Literal) {
            // A sign inside a word, as in a URL or a prefixed name, is part of it.
            let is_inner = || text[at + 1..].starts_with(|next: char| next.is_ascii_alphanumeric() || next == '/');
            let own = if class == Some(true) && "_-/:.#".contains(c) && is_inner() { class } else { class_of(c) };
            if at > 0 && (own.is_none() || own != class) {
                tokens.push(Token { text: &text[start..at], span });
                start = at;
            }
            class = own;
        }
        tokens.push(Token { text: &text[start..], span });
    }
    tokens
}

/// Characters of one class run together. Those of none, such as signs and ideographs, are each a token.
fn class_of(c: char) -> Option<bool> {
    match u32::from(c) {
        _ if c.is_whitespace() => Some(false),
        0x2010..=0x2027 | 0x3001..=0x30FF | 0x3400..=0x9FFF | 0xFF01..=0xFF1F => None,
        _ => (c.is_ascii_alphanumeric() || !c.is_ascii() || c == '\\').then_some(true),
    }
}

fn with_marks(text: &Text, tokens: &[Token<'_>], marks: &[Mark]) -> Text {
    let (mut spans, mut last) = (Vec::<Span>::new(), None);
    for (token, &mark) in tokens.iter().zip(marks) {
        match spans.last_mut().filter(|_| last == Some((token.span, mark))) {
            Some(span) => span.text.push_str(token.text),
            None => {
                let Span { kind, iri, .. } = &text.spans[token.span];
                spans.push(Span { text: token.text.to_owned(), kind: *kind, iri: iri.clone(), mark });
            }
        }
        last = Some((token.span, mark));
    }
    Text { spans }
}
