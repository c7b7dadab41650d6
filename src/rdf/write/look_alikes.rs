//! Escapes what a reader could not see in a text that shows terms.

use std::fmt::Write;
use std::iter::once;

use hashbrown::HashMap;
use unicode_normalization::char::{canonical_combining_class, decompose_canonical};
use unicode_normalization::{IsNormalized, is_nfc_quick};

use crate::rdf::lexer::tokens;

/// Cyrillic and Greek letters, the micro sign and hyphens, above the characters that fonts draw in the same way.
const HOMOGLYPHS: [&str; 2] = [
    "аеорсухіјѕАВЕКМНОРСТХІЈЅοΑΒΕΖΗΙΚΜΝΟΡΤΥΧ\u{B5}\u{2010}\u{2011}\u{2212}",
    "aeopcyxijsABEKMHOPCTXIJSoABEZHIKMNOPTYX\u{3BC}---",
];

/// `text`, which shows terms to people as Turtle, with escapes such as `\u0308` where two of its terms would look
/// alike.
///
/// Other terms keep their joiners, combining marks and no-break spaces, without which many languages cannot be read.
pub fn distinguish_look_alikes(text: String) -> String {
    if text.is_ascii() {
        return text;
    }
    let spellings = look_alikes(&text);
    let (mut shown, mut copied) = (String::with_capacity(text.len()), 0);
    let mut copy = |part: &str, needs_escape: fn(char) -> bool| {
        for c in part.chars() {
            // Writing to a string cannot fail.
            let _ = match u32::from(c) {
                _ if c.is_ascii() || !needs_escape(c) => shown.write_char(c),
                code @ ..=0xFFFF => write!(shown, "\\u{code:04X}"),
                code => write!(shown, "\\U{code:08X}"),
            };
        }
    };
    for token in tokens(&text) {
        if let Some(&(head, tail)) = spellings.get(token.text) {
            copy(&text[copied..token.start + head], is_always_escaped);
            copied = token.end() - tail;
            copy(&text[token.start + head..copied], is_ambiguous);
        }
    }
    copy(&text[copied..], is_always_escaped);
    shown
}

/// Each token that looks like another, with how many bytes all that look so have in common at their start and end.
fn look_alikes(text: &str) -> HashMap<&str, (usize, usize)> {
    let mut groups: HashMap<String, Vec<&str>> = HashMap::new();
    for token in tokens(text).map(|token| token.text).collect::<hashbrown::HashSet<_>>() {
        groups.entry(skeleton(token)).or_default().push(token);
    }
    let mut spellings = HashMap::new();
    for group in groups.values().filter(|group| group.len() > 1) {
        let first = group[0];
        let head = group.iter().map(|other| common_bytes(first.chars(), other.chars())).min().unwrap_or(0);
        let tails = group.iter().map(|other| common_bytes(first[head..].chars().rev(), other[head..].chars().rev()));
        let tail = tails.min().unwrap_or(0);
        spellings.extend(group.iter().map(|&spelling| (spelling, (head, tail))));
    }
    spellings
}

fn common_bytes(one: impl Iterator<Item = char>, other: impl Iterator<Item = char>) -> usize {
    one.zip(other).take_while(|(a, b)| a == b).map(|(c, _)| c.len_utf8()).sum()
}

/// A key that is equal for texts that look the same: their canonical decomposition, with one character for each shape.
pub fn skeleton(text: &str) -> String {
    if text.is_ascii() {
        return text.to_owned();
    }
    let mut shapes = Vec::new();
    for c in text.chars().filter(|&c| !is_ignorable(c)) {
        decompose_canonical(c, |part| shapes.push(homoglyph(part).unwrap_or(part)));
    }
    for marks in shapes.split_mut(|&c| canonical_combining_class(c) == 0).filter(|marks| marks.len() > 1) {
        marks.sort_by_key(|&c| canonical_combining_class(c));
    }
    shapes.into_iter().collect()
}

/// The more usual character that `c` looks like.
fn homoglyph(c: char) -> Option<char> {
    match c {
        _ if c.is_ascii() => None,
        _ if c.is_whitespace() => Some(' '),
        _ => HOMOGLYPHS[0].chars().position(|it| it == c).and_then(|at| HOMOGLYPHS[1].chars().nth(at)),
    }
}

/// Whether `c` can be why two texts look alike.
fn is_ambiguous(c: char) -> bool {
    let mut has_homoglyph = false;
    decompose_canonical(c, |part| has_homoglyph |= homoglyph(part).is_some());
    has_homoglyph || is_ignorable(c) || canonical_combining_class(c) != 0 || is_nfc_quick(once(c)) != IsNormalized::Yes
}

/// Controls, which can break or reorder a line, and invisible characters that change no letter's shape.
pub fn is_always_escaped(c: char) -> bool {
    matches!(u32::from(c), 0x80..=0x9F | 0xAD | 0x200B | 0x2028..=0x202E | 0x2060..=0x206F | 0xFEFF)
}

/// Those, and the rest of Unicode's `Default_Ignorable_Code_Point`.
fn is_ignorable(c: char) -> bool {
    is_always_escaped(c)
        || matches!(u32::from(c), 0x34F | 0x61C | 0x115F | 0x1160 | 0x17B4 | 0x17B5 | 0x180B..=0x180F | 0x200C..=0x200F)
        || matches!(u32::from(c), 0x3164 | 0xFE00..=0xFE0F | 0xFFA0 | 0xFFF0..=0xFFF8)
        || matches!(u32::from(c), 0x1BCA0..=0x1BCA3 | 0x1D173..=0x1D17A | 0xE0000..=0xE0FFF)
}
