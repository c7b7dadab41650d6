//! How DSP-API's Lucene index analyses a text: it splits at white space, and folds accents and case.

use std::sync::LazyLock;

/// The characters that Lucene's `ASCIIFoldingFilter` changes, as observed by passing each through it. An entry is the
/// result in lower case, which is ASCII, followed by the characters that give it, which are not.
const FOLDING: &str = include_str!("folding.txt");

/// What separates words, in ranges: Java's white space. It has U+001E, which ends a paragraph, and no no-break space.
pub(super) const SPACES: [(char, char); 8] = [
    ('\t', '\r'),
    ('\u{1C}', ' '),
    ('\u{1680}', '\u{1680}'),
    ('\u{2000}', '\u{2006}'),
    ('\u{2008}', '\u{200A}'),
    ('\u{2028}', '\u{2029}'),
    ('\u{205F}', '\u{205F}'),
    ('\u{3000}', '\u{3000}'),
];

pub(super) fn is_space(c: char) -> bool {
    SPACES.iter().any(|&(first, last)| (first..=last).contains(&c))
}

/// Each folded text, and the characters that fold to it.
fn entries() -> impl Iterator<Item = (&'static str, &'static str)> {
    static ENTRIES: LazyLock<Vec<(&str, &str)>> = LazyLock::new(|| {
        let split = |entry: &'static str| entry.split_at(entry.bytes().take_while(u8::is_ascii).count());
        FOLDING.split_ascii_whitespace().map(split).collect()
    });
    ENTRIES.iter().copied()
}

/// The entries for characters that fold to several, as `ß` does to `ss`.
pub(super) fn ligatures() -> impl Iterator<Item = (&'static str, &'static str)> {
    entries().filter(|(folded, _)| folded.len() > 1)
}

/// `c` as the index has it.
pub(super) fn fold(c: char) -> Vec<char> {
    let entry = if c.is_ascii() { None } else { entries().find(|(_, sources)| sources.contains(c)) };
    entry.map_or_else(|| c.to_lowercase().take(1).collect(), |(folded, _)| folded.chars().collect())
}

/// Every character that folds to just `folded`.
pub(super) fn variants(folded: char) -> Vec<char> {
    let listed = entries()
        .filter(|(text, _)| text.len() == 1 && text.starts_with(folded))
        .flat_map(|(_, sources)| sources.chars());
    // These capitals are not the upper case of their own lower case: four signs, and Greek with an iota subscript.
    let signs = ['\u{3F4}', '\u{2126}', '\u{212A}', '\u{212B}'];
    let with_iota = [8, 9].into_iter().filter_map(|distance| char::from_u32(u32::from(folded) + distance));
    let cased = [folded].into_iter().chain(folded.to_uppercase()).chain(signs).chain(with_iota);
    listed.chain(cased.filter(|&c| c.to_lowercase().eq([folded]) && fold(c) == [folded])).collect()
}
