//! The regular expression that finds a word or a phrase in a text that has not been folded.
//!
//! ```text
//! before: ss
//! after:  [space](?:[SsŚś…][SsŚś…]|[ßẞ])[space]
//! ```
//!
//! The expression uses only explicit character classes, groups, `|`, `*` and `+`, because flags, anchors and named
//! classes do not mean the same in all stores.

use super::fold::{SPACES, ligatures, variants};
use super::lucene::Symbol;

/// In Oxigraph, an expression that compiles to over a megabyte silently matches nothing. An expression of this many
/// bytes stays well below that.
const MAX_BYTES: usize = 16_000;

/// Lucene cuts longer words in two.
const MAX_SYMBOLS: usize = 255;

/// The expression for `pieces`, or `None` if it is too long. The text must start and end with a space.
pub(super) fn regex(symbols: &[Symbol]) -> Option<String> {
    let word = (symbols.len() <= MAX_SYMBOLS).then(|| Word::new(symbols))?;
    let end = word.steps.len();
    let boundary = |position: usize| if word.has_star[position] { String::new() } else { class(SPACES.into(), false) };
    let mut out = boundary(0);
    word.write(0, end, &mut out)?;
    Some(out + &boundary(end))
}

/// A word or phrase as a chain of positions. Each step leads from one position to the next, and a ligature such as `ß`
/// can cover several steps at once.
struct Word {
    /// The symbols other than `*`.
    steps: Vec<Symbol>,
    /// For each position, whether a `*` stands there.
    has_star: Vec<bool>,
    ligatures: Vec<Ligature>,
}

/// The ligatures that lead from one position to a later one.
struct Ligature {
    from: usize,
    to: usize,
    characters: Vec<char>,
}

impl Word {
    fn new(symbols: &[Symbol]) -> Self {
        let mut word = Self { steps: Vec::new(), has_star: vec![false], ligatures: Vec::new() };
        // No word is empty, so a lone `*` takes at least one character.
        let one = symbols.iter().all(|&it| it == Symbol::AnyChars).then_some([Symbol::AnyChar, Symbol::AnyChars]);
        for &symbol in symbols.iter().chain(one.iter().flatten()) {
            if symbol == Symbol::AnyChars {
                word.has_star[word.steps.len()] = true;
            } else {
                word.steps.push(symbol);
                word.has_star.push(false);
            }
        }
        for (folded, sources) in ligatures() {
            for from in 0..word.steps.len() {
                // Nearly every ligature fails at its first letter.
                if !word.has_star[from] && matches!(word.steps[from], Symbol::Char(c) if !folded.starts_with(c)) {
                    continue;
                }
                for to in word.reached(from, folded).into_iter().filter(|&to| to > from) {
                    match word.ligatures.iter_mut().find(|ligature| (ligature.from, ligature.to) == (from, to)) {
                        Some(ligature) => ligature.characters.extend(sources.chars()),
                        None => word.ligatures.push(Ligature { from, to, characters: sources.chars().collect() }),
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
        let mut reached = if self.has_star[from] { self.reached(from, characters.as_str()) } else { Vec::new() };
        if self.steps.get(from).is_some_and(|&step| step == Symbol::AnyChar || step == Symbol::Char(c)) {
            reached.extend(self.reached(from + 1, characters.as_str()));
        }
        reached
    }

    /// Writes the expression for all paths between two positions. It cuts the stretch in two, at a position that no
    /// ligature spans if there is one, and adds an alternative for each ligature that spans the cut.
    fn write(&self, from: usize, to: usize, out: &mut String) -> Option<()> {
        let spanning =
            |at| self.ligatures.iter().filter(move |it| (from..at).contains(&it.from) && at < it.to && it.to <= to);
        let cut = (from + 1..to).min_by_key(|&at| (spanning(at).next().is_some(), (2 * at).abs_diff(from + to)));
        let Some(cut) = cut else {
            out.extend((from < to).then(|| self.step(from)));
            return (out.len() <= MAX_BYTES).then_some(());
        };
        let has_choice = spanning(cut).next().is_some();
        out.extend(has_choice.then_some("(?:"));
        self.write(from, cut, out)?;
        out.extend(self.star(cut));
        self.write(cut, to, out)?;
        for ligature in spanning(cut) {
            out.push('|');
            self.write(from, ligature.from, out)?;
            out.extend(self.star(ligature.from).filter(|_| ligature.from > from));
            out.push_str(&class(single_ranges(ligature.characters.iter().copied()), false));
            out.extend(self.star(ligature.to).filter(|_| ligature.to < to));
            self.write(ligature.to, to, out)?;
        }
        out.extend(has_choice.then_some(")"));
        Some(())
    }

    /// The character class that leads from `position` to the next.
    fn step(&self, position: usize) -> String {
        let ligature = self.ligatures.iter().find(|ligature| (ligature.from, ligature.to) == (position, position + 1));
        let covering = ligature.map_or(&[][..], |ligature| &ligature.characters);
        match self.steps[position] {
            Symbol::Char(c) => class(single_ranges(variants(c).into_iter().chain(covering.iter().copied())), false),
            Symbol::Space => class(SPACES.into(), false) + "+",
            Symbol::AnyChar | Symbol::AnyChars => {
                let too_long = ligatures().flat_map(|(_, sources)| sources.chars()).filter(|c| !covering.contains(c));
                class([single_ranges(too_long), SPACES.into()].concat(), true)
            }
        }
    }

    fn star(&self, position: usize) -> Option<String> {
        self.has_star[position].then(|| class(SPACES.into(), true) + "*")
    }
}

fn single_ranges(characters: impl IntoIterator<Item = char>) -> Vec<(char, char)> {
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
