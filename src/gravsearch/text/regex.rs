//! The regular expression that finds a word or a phrase in a text that has not been folded.
//!
//! ```text
//! before: ss
//! after:  [space](?:[SsŚś…][SsŚś…]|[ßẞ])[space]
//! ```
//!
//! It has only classes that list their characters, groups, `|`, `*` and `+`. Flags, anchors and named classes do not
//! mean the same in all stores.

use super::fold::{SPACES, ligatures, spellings};
use super::syntax::Piece;

/// Oxigraph takes an expression that compiles to over a megabyte for one that matches nothing. One of this many bytes
/// stays well below that.
const LONGEST: usize = 16_000;

/// Lucene cuts longer words in two.
const MOST_PIECES: usize = 255;

/// The expression for `pieces`, or `None` if it is too long. The text must start and end with a space.
pub(super) fn regex(pieces: &[Piece]) -> Option<String> {
    let word = (pieces.len() <= MOST_PIECES).then(|| Word::new(pieces))?;
    let end = word.steps.len();
    let boundary = |position: usize| if word.is_open[position] { String::new() } else { class(SPACES.into(), false) };
    let mut out = boundary(0);
    word.write(0, end, &mut out)?;
    Some(out + &boundary(end))
}

/// A row of positions, from each of which one step leads to the next.
struct Word {
    /// The pieces other than `*`.
    steps: Vec<Piece>,
    /// For each position, whether a `*` stands there.
    is_open: Vec<bool>,
    leaps: Vec<Leap>,
}

/// The ligatures that lead from one position to a later one.
struct Leap {
    from: usize,
    to: usize,
    characters: Vec<char>,
}

impl Word {
    fn new(pieces: &[Piece]) -> Self {
        let mut word = Self { steps: Vec::new(), is_open: vec![false], leaps: Vec::new() };
        // No word is empty, so a lone `*` takes at least one character.
        let one = pieces.iter().all(|piece| *piece == Piece::Many).then_some([Piece::One, Piece::Many]);
        for &piece in pieces.iter().chain(one.iter().flatten()) {
            if piece == Piece::Many {
                word.is_open[word.steps.len()] = true;
            } else {
                word.steps.push(piece);
                word.is_open.push(false);
            }
        }
        for (folded, sources) in ligatures() {
            for from in 0..word.steps.len() {
                for to in word.reached(from, folded).into_iter().filter(|&to| to > from) {
                    match word.leaps.iter_mut().find(|leap| (leap.from, leap.to) == (from, to)) {
                        Some(leap) => leap.characters.extend(sources.chars()),
                        None => word.leaps.push(Leap { from, to, characters: sources.chars().collect() }),
                    }
                }
            }
        }
        word
    }

    /// The positions that reading `folded` can lead to.
    fn reached(&self, from: usize, folded: &str) -> Vec<usize> {
        let mut characters = folded.chars();
        let Some(c) = characters.next() else { return vec![from] };
        let mut reached = if self.is_open[from] { self.reached(from, characters.as_str()) } else { Vec::new() };
        if self.steps.get(from).is_some_and(|&step| step == Piece::One || step == Piece::Just(c)) {
            reached.extend(self.reached(from + 1, characters.as_str()));
        }
        reached
    }

    /// Writes every way from one position to another: through a position between them, or by a leap over it.
    fn write(&self, from: usize, to: usize, out: &mut String) -> Option<()> {
        let over =
            |at| self.leaps.iter().filter(move |leap| (from..at).contains(&leap.from) && at < leap.to && leap.to <= to);
        let cut = (from + 1..to).min_by_key(|&at| (over(at).next().is_some(), (2 * at).abs_diff(from + to)));
        let Some(cut) = cut else {
            out.extend((from < to).then(|| self.step(from)));
            return (out.len() <= LONGEST).then_some(());
        };
        let has_choice = over(cut).next().is_some();
        out.extend(has_choice.then_some("(?:"));
        self.write(from, cut, out)?;
        out.extend(self.star(cut));
        self.write(cut, to, out)?;
        for leap in over(cut) {
            out.push('|');
            self.write(from, leap.from, out)?;
            out.extend(self.star(leap.from).filter(|_| leap.from > from));
            out.push_str(&class(singly(leap.characters.iter().copied()), false));
            out.extend(self.star(leap.to).filter(|_| leap.to < to));
            self.write(leap.to, to, out)?;
        }
        out.extend(has_choice.then_some(")"));
        Some(())
    }

    /// What leads from `position` to the next.
    fn step(&self, position: usize) -> String {
        let leap = self.leaps.iter().find(|leap| (leap.from, leap.to) == (position, position + 1));
        let leaping = leap.map_or(&[][..], |leap| &leap.characters);
        match self.steps[position] {
            Piece::Just(c) => class(singly(spellings(c).into_iter().chain(leaping.iter().copied())), false),
            Piece::Gap => class(SPACES.into(), false) + "+",
            Piece::One | Piece::Many => {
                let too_long = ligatures().flat_map(|(_, sources)| sources.chars()).filter(|c| !leaping.contains(c));
                class([singly(too_long), SPACES.into()].concat(), true)
            }
        }
    }

    fn star(&self, position: usize) -> Option<String> {
        self.is_open[position].then(|| class(SPACES.into(), true) + "*")
    }
}

fn singly(characters: impl IntoIterator<Item = char>) -> Vec<(char, char)> {
    characters.into_iter().map(|c| (c, c)).collect()
}

/// `[…]` or `[^…]`, with neighbouring `ranges` joined.
fn class(mut ranges: Vec<(char, char)>, is_negated: bool) -> String {
    ranges.sort();
    ranges.dedup_by(|next, kept| {
        let adjoins = u32::from(next.0) <= u32::from(kept.1) + 1;
        if adjoins {
            kept.1 = kept.1.max(next.1);
        }
        adjoins
    });
    let escaped = |c: char| r"\[]^-".contains(c).then_some('\\').into_iter().chain([c]);
    let mut out = String::from(if is_negated { "[^" } else { "[" });
    for (first, last) in ranges {
        out.extend(escaped(first));
        out.extend((u32::from(last) - u32::from(first) > 1).then_some('-'));
        out.extend(escaped(last).filter(|_| last != first));
    }
    out + "]"
}
