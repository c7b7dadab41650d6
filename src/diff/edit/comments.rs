//! Makes those changes of a side to the comments that its lines did not bring along.

use hashbrown::HashMap;

use super::lines::{
    BASE, OURS, Span, THEIRS, hunks, indentation, is_line_end, is_line_start, last_line, line_cuts, line_end,
    space_after, space_before, splice, with_line_end,
};
use super::outline::line_breaks;
use super::plan::arrange;
use super::syntax::Syntax;

/// The places of two more counts, after those of the three versions.
const MERGED: usize = 3;
const SETTLED: usize = 4;
/// How many lines of a hunk are compared with the line that a comment stood on or above.
const MAX_LINES: usize = 200;

/// How many more times each comment should be in a merged text than it is. It is negative for those that should go.
pub struct Balance<'a>(HashMap<&'a str, usize>, Vec<isize>);

impl<'a> Balance<'a> {
    /// The comments in `settled` are left as they are.
    pub fn of(syntax: Syntax, versions: [&'a str; 3], merged: &'a str, settled: &'a str) -> Self {
        let (mut numbers, mut counts) = (HashMap::new(), Vec::new());
        for (side, text) in versions.into_iter().chain([merged, settled]).enumerate() {
            for comment in syntax.comments(text) {
                let number = *numbers.entry(text[comment].trim_ascii_end()).or_insert(counts.len());
                counts.resize(counts.len().max(number + 1), [0isize; 5]);
                counts[number][side] += 1;
            }
        }
        let balance = |count: &[isize; 5]| {
            let [ours, theirs] = [OURS, THEIRS].map(|side| count[side] - count[BASE]);
            let change = if ours * theirs > 0 { ours.signum() * ours.abs().max(theirs.abs()) } else { ours + theirs };
            // A comment that neither side touched comes and goes with its statement.
            let missing = (count[BASE] + change).max(0) - count[MERGED];
            if missing * change > 0 && count[SETTLED] == 0 { missing } else { 0 }
        };
        Self(numbers, counts.iter().map(balance).collect())
    }

    pub fn is_settled(&self) -> bool {
        self.1.iter().all(|&count| count == 0)
    }

    /// Whether `comment` is missing, for a `step` of 1, or left over, for -1. If so, it counts as dealt with.
    fn claim(&mut self, comment: &str, step: isize) -> bool {
        let count = self.0.get(comment.trim_ascii_end()).map(|&number| &mut self.1[number]);
        count.filter(|count| count.signum() == step).map(|count| *count -= step).is_some()
    }

    /// `merged` with the missing comments that `side` has and that are wanted, and without those that it removed.
    pub fn settle(&mut self, syntax: Syntax, merged: &str, side: &str, is_wanted: &dyn Fn(&Span) -> bool) -> String {
        let (present, offered, eol) = (syntax.comments(merged), syntax.comments(side), line_end(merged));
        let mut edits = Vec::new();
        for (ours, theirs) in hunks(merged, side) {
            let mut staying = Vec::new();
            for comment in within(&present, &ours) {
                if self.claim(&merged[comment.clone()], -1) {
                    edits.push((removal(merged, comment), String::new()));
                } else {
                    staying.push(comment.clone());
                }
            }
            let cuts = line_cuts(&merged[ours.clone()]);
            let lines: Vec<_> =
                cuts.windows(2).take(MAX_LINES).map(|it| ours.start + it[0]..ours.start + it[1]).collect();
            for comment in within(&offered, &theirs) {
                if !is_wanted(comment) || !self.claim(&side[comment.clone()], 1) {
                    continue;
                }
                let (words, before) = (with_line_end(&side[comment.clone()], eol), last_line(&side[..comment.start]));
                let has_own_line = is_line_start(side, comment.start);
                let anchor = if has_own_line { &side[comment.end..theirs.end.max(comment.end)] } else { before };
                let line = most_alike(merged, &lines, anchor.trim_ascii_start()).unwrap_or(ours.end..ours.end);
                if !has_own_line && !line.is_empty() && within(&staying, &line).is_empty() {
                    let end = line.start + merged[line].trim_ascii_end().len();
                    edits.push((end..end, [space_before(before, before.len()), &words].concat()));
                    continue;
                }
                // A comment that stands apart from what is above it, or below it, still does.
                let (at, is_apart) = (line.start, |space: &str| line_breaks(space) > 1);
                let is_first = edits.last().is_none_or(|(last, _)| *last != (at..at)) && at > 0;
                let wanted_above = if has_own_line && is_apart(space_before(side, comment.start)) { 2 } else { 1 };
                let present_above = if is_first { line_breaks(space_before(merged, at)).min(wanted_above) } else { 1 };
                let above = if is_first || at > 0 { wanted_above - present_above } else { 0 };
                let ends_paragraph =
                    has_own_line && is_apart(space_after(side, comment.end)) && !is_line_end(merged, at);
                let below = if ends_paragraph && at < merged.len() { eol } else { "" };
                edits.push((at..at, [&eol.repeat(above), indentation(before), &words, eol, below].concat()));
            }
        }
        // An insertion comes before a removal at the same place.
        let keyed: Vec<_> = edits.into_iter().map(|edit| (2 * edit.0.start + edit.0.len().min(1), "", edit)).collect();
        splice(merged, &arrange(&keyed).into_iter().map(|(_, edit)| edit).collect::<Vec<_>>())
    }
}

/// The `comments` that start within `span`.
fn within<'c>(comments: &'c [Span], span: &Span) -> &'c [Span] {
    let [first, end] = [span.start, span.end].map(|at| comments.partition_point(|comment| comment.start < at));
    &comments[first..end]
}

/// The first of the `lines` of `text` that have the longest start in common with `anchor`.
fn most_alike(text: &str, lines: &[Span], anchor: &str) -> Option<Span> {
    let likeness = |line: &&Span| {
        text[(*line).clone()].trim_ascii_start().bytes().zip(anchor.bytes()).take_while(|(a, b)| a == b).count()
    };
    lines.iter().rev().max_by_key(likeness).filter(|_| !anchor.is_empty()).cloned()
}

/// A comment with the spaces before it, and its whole line if it has that to itself.
fn removal(text: &str, comment: &Span) -> Span {
    let start = text[..comment.start].trim_end_matches([' ', '\t']).len();
    if !is_line_start(text, start) || !is_line_end(text, comment.end) {
        return start..comment.end;
    }
    let rest = text[comment.end..].trim_start_matches([' ', '\t']);
    start..text.len() - rest.strip_prefix("\r\n").or(rest.strip_prefix(['\n', '\r'])).unwrap_or(rest).len()
}
