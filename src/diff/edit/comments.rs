//! Makes those changes of a side to the comments that its lines did not bring along.

use hashbrown::HashMap;

use super::diff3::hunks;
use super::lines::{
    Span, indentation, is_line_end, is_line_start, last_line, line_cuts, line_end, space_after, space_before, splice,
    with_line_end,
};
use super::outline::line_breaks;
use super::plan::arrange;
use super::syntax::Syntax;

/// How many lines of a hunk are compared with the line that a comment stood on or above.
const MAX_LINES: usize = 200;

/// The texts from which a merged text was made.
#[derive(Clone, Copy)]
pub struct History<'a> {
    pub versions: [&'a str; 3],
    /// The text that was edited to make it.
    pub draft: &'a str,
    /// The text of the conflicts between lines. Its comments are left as they are.
    pub disputed: &'a str,
}

/// The comments that a merged text lacks, or should not have.
pub struct Balance<'a> {
    numbers: HashMap<&'a str, usize>,
    /// By a comment's number, how many more times it should be there. It is negative for those that should go.
    missing: Vec<isize>,
}

impl<'a> Balance<'a> {
    pub fn of(syntax: Syntax, history: History<'a>, merged: &'a str) -> Self {
        let (mut numbers, mut counts) = (HashMap::new(), Vec::new());
        for (index, text) in history.versions.into_iter().chain([history.draft, history.disputed, merged]).enumerate() {
            for comment in syntax.comments(text) {
                let number = *numbers.entry(text[comment].trim_ascii_end()).or_insert(counts.len());
                counts.resize(counts.len().max(number + 1), [0isize; 6]);
                counts[number][index] += 1;
            }
        }
        let missing = |&[base, ours, theirs, draft, disputed, merged]: &[isize; 6]| {
            let [ours, theirs] = [ours - base, theirs - base];
            let change = if ours * theirs > 0 { ours.signum() * ours.abs().max(theirs.abs()) } else { ours + theirs };
            let wanted = (base + change).max(0);
            match change {
                _ if disputed > 0 => 0,
                1.. => (wanted - merged).max(0),
                // A comment that neither side touched comes and goes with its statement.
                0 => 0,
                // One that the draft lacks came back with its statement, for one side of a conflict.
                _ => (wanted - merged.min(draft)).min(0),
            }
        };
        Self { numbers, missing: counts.iter().map(missing).collect() }
    }

    pub fn is_settled(&self) -> bool {
        self.missing.iter().all(|&count| count == 0)
    }

    pub fn lacks_any(&self) -> bool {
        self.missing.iter().any(|&count| count > 0)
    }

    /// Whether `comment` is missing, for a `step` of 1, or left over, for -1. If so, it counts as dealt with.
    fn claim(&mut self, comment: &str, step: isize) -> bool {
        let count = self.numbers.get(comment.trim_ascii_end()).map(|&number| &mut self.missing[number]);
        count.filter(|count| count.signum() == step).map(|count| *count -= step).is_some()
    }

    /// The end of the first of `comments`, or of the missing ones that follow it with only white space between them.
    fn end_of_missing(&self, text: &str, comments: &[Span]) -> usize {
        let is_missing = |comment: &Span| {
            self.numbers.get(text[comment.clone()].trim_ascii_end()).is_some_and(|&number| self.missing[number] > 0)
        };
        let is_joined =
            |pair: &&[Span]| text[pair[0].end..pair[1].start].trim_ascii().is_empty() && is_missing(&pair[1]);
        comments[comments.windows(2).take_while(is_joined).count()].end
    }

    /// `merged` with the missing comments that `side` has and that are wanted, and without those that it removed.
    pub fn settle(&mut self, syntax: Syntax, merged: &str, side: &str, is_wanted: &dyn Fn(&Span) -> bool) -> String {
        let (present, offered, eol) = (syntax.comments(merged), syntax.comments(side), line_end(merged));
        let (hunks, unique_lines) = (hunks(merged, side), unique_lines(merged));
        let changed = hunks.iter().flat_map(|(ours, _)| within(&present, ours)).cloned();
        let (going, staying): (Vec<_>, Vec<_>) = changed.partition(|comment| self.claim(&merged[comment.clone()], -1));
        let removals: Vec<_> = going.iter().map(|comment| removal(merged, comment)).collect();
        let mut edits: Vec<_> = removals.iter().map(|span| (span.clone(), String::new())).collect();
        for (ours, theirs) in hunks {
            let cuts = line_cuts(&merged[ours.clone()]);
            let lines: Vec<_> =
                cuts.windows(2).take(MAX_LINES).map(|it| ours.start + it[0]..ours.start + it[1]).collect();
            let (comments, mut run_end) = (within(&offered, &theirs), 0);
            for (index, comment) in comments.iter().enumerate() {
                if !is_wanted(comment) || !self.claim(&side[comment.clone()], 1) {
                    continue;
                }
                let (words, before) = (with_line_end(&side[comment.clone()], eol), last_line(&side[..comment.start]));
                let has_own_line = is_line_start(side, comment.start);
                if run_end < comment.end {
                    run_end = self.end_of_missing(side, &comments[index..]);
                }
                // Comment lines go above the line that follows them, even if the other side moved that.
                let anchor = if has_own_line {
                    side[run_end..theirs.end.max(run_end)].trim_ascii_start()
                } else {
                    before.trim_ascii_start()
                };
                let next_line = anchor.split(['\n', '\r']).next().filter(|_| has_own_line);
                let same_line = next_line.and_then(|line| unique_lines.get(line.trim_ascii())).map(|&at| at..at);
                let line = same_line.or_else(|| most_alike(merged, &lines, anchor)).unwrap_or(ours.end..ours.end);
                if !has_own_line && !line.is_empty() && within(&staying, &line).is_empty() {
                    let end = line.start + merged[line].trim_ascii_end().len();
                    edits.push((end..end, [space_before(before, before.len()), &words].concat()));
                    continue;
                }
                // A comment that stands apart from what is above it, or below it, still does.
                let (at, is_apart) = (line.start, |space: &str| line_breaks(space) > 1);
                let is_first = edits.last().is_none_or(|(last, _)| *last != (at..at)) && at > 0;
                let wanted_above = if has_own_line && is_apart(space_before(side, comment.start)) { 2 } else { 1 };
                let space_above = || space_before(merged, start_of_removed(&removals, at));
                let present_above = if is_first { line_breaks(space_above()).min(wanted_above) } else { 1 };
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

/// Where the `removals` that lead up to `at` start, or else `at`.
fn start_of_removed(removals: &[Span], at: usize) -> usize {
    let earlier = removals[..removals.partition_point(|span| span.end <= at)].iter().rev();
    earlier.take(MAX_LINES).fold(at, |at, span| if span.end == at { span.start } else { at })
}

/// The start of each line that `text` has just once, by its content.
fn unique_lines(text: &str) -> HashMap<&str, usize> {
    const REPEATED: usize = usize::MAX;
    let mut starts = HashMap::new();
    for cut in line_cuts(text).windows(2) {
        starts.entry(text[cut[0]..cut[1]].trim_ascii()).and_modify(|start| *start = REPEATED).or_insert(cut[0]);
    }
    starts.retain(|line, start| !line.is_empty() && *start != REPEATED);
    starts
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
