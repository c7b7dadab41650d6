//! Finds the real names that a misspelt one was meant to be.

use crate::gravsearch::diagnostic::{Diagnostic, Fix};

const MOST_SUGGESTIONS: usize = 3;
/// A name that is further than this many edits from the written one is only a guess.
const MOST_CERTAIN_EDITS: usize = 2;
/// The distance of a name that contains the written one, as `hasAuthor` does `author`, or is contained in it.
const SUBSTRING: usize = 4;

/// The candidates that are nearest to what was written, and equally near.
pub struct Nearest<T> {
    pub found: Vec<T>,
    distance: usize,
}

impl<T> Nearest<T> {
    /// Each of `candidates` has a name to compare with `written`. Case is ignored.
    pub fn among<'a>(written: &str, candidates: impl IntoIterator<Item = (&'a str, T)>) -> Self {
        let (written, mut name) = (written.to_ascii_lowercase(), String::new());
        let mut nearest = Self { found: Vec::new(), distance: SUBSTRING };
        for (spelling, candidate) in candidates {
            spelling.clone_into(&mut name);
            name.make_ascii_lowercase();
            let Some(distance) = distance(&written, &name) else { continue };
            if distance < nearest.distance {
                nearest = Self { found: vec![candidate], distance };
            } else if distance == nearest.distance && nearest.found.len() < MOST_SUGGESTIONS {
                nearest.found.push(candidate);
            }
        }
        nearest
    }

    /// Whether they differ from what was written only by a typo or two.
    pub fn is_close(&self) -> bool {
        self.distance <= MOST_CERTAIN_EDITS
    }

    pub fn is_one_edit(&self) -> bool {
        self.distance <= 1
    }

    /// The one candidate that was surely meant.
    pub fn certain(&self) -> Option<&T> {
        self.found.first().filter(|_| self.found.len() == 1 && self.is_close())
    }

    /// Adds "did you mean" to `diagnostic`, and the edits that put each candidate in its place.
    pub fn advise(&self, mut diagnostic: Diagnostic, spell: impl Fn(&T) -> String) -> Diagnostic {
        let names: Vec<_> = self.found.iter().map(spell).collect();
        if !names.is_empty() {
            diagnostic.message = format!("{}; did you mean {}?", diagnostic.message, names.join(" or "));
        }
        let (span, is_certain) = (diagnostic.span, self.certain().is_some());
        names.iter().fold(diagnostic, |diagnostic, name| {
            diagnostic.with_fix_or_suggestion(Fix::replace(span, name), is_certain)
        })
    }

    /// As [`advise`](Self::advise), where what was written may be right after all.
    pub fn suggest(mut self, diagnostic: Diagnostic, spell: impl Fn(&T) -> String) -> Diagnostic {
        self.distance = SUBSTRING;
        self.advise(diagnostic, spell)
    }
}

/// Whether `name` is near enough to `written` to be a candidate at all.
pub fn is_near(written: &str, name: &str) -> bool {
    distance(&written.to_ascii_lowercase(), &name.to_ascii_lowercase()).is_some()
}

/// The edit distance: how many letters are added, dropped, changed or swapped, if that is at most one in three.
fn distance(written: &str, name: &str) -> Option<usize> {
    let (shorter, longer) = if written.len() < name.len() { (written, name) } else { (name, written) };
    let most = (longer.len() / 3).min(SUBSTRING - 1);
    // Two cheap bounds spare nearly every name the full comparison.
    let is_possible =
        longer.len() - shorter.len() <= most && (letters(longer) & !letters(shorter)).count_ones() as usize <= most;
    let edits = (is_possible && longer.len() <= 100).then(|| strsim::osa_distance(written, name));
    edits
        .filter(|&edits| edits <= most)
        .or_else(|| (shorter.len() >= 4 && longer.contains(shorter)).then_some(SUBSTRING))
}

/// Roughly which letters `name` has, as a set of bits.
fn letters(name: &str) -> u32 {
    name.bytes().fold(0, |set, byte| set | 1 << (byte % 32))
}
