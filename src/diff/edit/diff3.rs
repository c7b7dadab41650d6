//! Merging and comparing texts by their lines or other pieces, with gitoxide's port of git's diff.

use gix_imara_diff::{Algorithm, Diff, Hunk, NoSliderHeuristic, Token};
use hashbrown::HashMap;

use super::lines::{Span, line_cuts, line_end};

/// The places of the three versions in an array.
pub const BASE: usize = 0;
pub const OURS: usize = 1;
pub const THEIRS: usize = 2;

/// Like git, two conflict blocks are joined if at most this many lines lie between them.
const MAX_LINES_BETWEEN: usize = 3;

/// A stretch of a three-way merge.
pub struct Chunk {
    /// Where it is in each version.
    pub spans: [Span; 3],
    /// The version that the merge takes it from, or `None` if the sides changed it in different ways.
    pub winner: Option<usize>,
}

/// Merges the pieces that lie between the `cuts` of each text.
pub fn merge_pieces(texts: [&str; 3], cuts: [&[usize]; 3]) -> Vec<Chunk> {
    Pieces::new(texts, cuts).merge()
}

/// Merges as `git merge-file` does.
pub fn merge_lines(texts: [&str; 3]) -> Vec<Chunk> {
    merge_pieces(texts, texts.map(line_cuts).each_ref().map(Vec::as_slice))
}

/// Three texts as sequences of tokens, with one token for each distinct piece.
struct Pieces<'a> {
    cuts: [&'a [usize]; 3],
    tokens: [Vec<Token>; 3],
    distinct: u32,
}

impl<'a> Pieces<'a> {
    fn new(texts: [&str; 3], cuts: [&'a [usize]; 3]) -> Self {
        let mut numbers: HashMap<&str, usize> = HashMap::new();
        let tokens = [BASE, OURS, THEIRS].map(|side| {
            let token = |cut: &[usize]| {
                let next = numbers.len();
                Token(*numbers.entry(&texts[side][cut[0]..cut[1]]).or_insert(next) as u32)
            };
            cuts[side].windows(2).map(token).collect()
        });
        Self { cuts, tokens, distinct: numbers.len() as u32 }
    }

    /// A side's changes. One that could stand in several places stands where git has it, and so the same change
    /// stands in the same place for both sides.
    fn changes(&self, side: usize) -> Vec<Hunk> {
        let mut diff = Diff::default();
        diff.compute_with(Algorithm::Myers, &self.tokens[BASE], &self.tokens[side], self.distinct);
        diff.postprocess_with(&self.tokens[BASE], &self.tokens[side], NoSliderHeuristic);
        diff.hunks().collect()
    }

    /// The diff3 merge: changes that overlap or touch in the base form one chunk.
    fn merge(&self) -> Vec<Chunk> {
        let mut changes = [OURS, THEIRS].map(|side| self.changes(side).into_iter().peekable());
        let (mut chunks, mut done) = (Vec::new(), [0; 3]);
        while let Some(first) = changes.iter_mut().filter_map(|it| Some(it.peek()?.before.start as usize)).min() {
            let start = done.map(|at| at + first - done[BASE]);
            // For each side, a place in the base and the same place in that side, after its last change so far.
            let (mut anchors, mut base_end) = ([OURS, THEIRS].map(|side| (first, start[side])), first);
            while let Some((index, hunk)) = (0..2)
                .find_map(|index| Some((index, changes[index].next_if(|it| it.before.start as usize <= base_end)?)))
            {
                anchors[index] = (hunk.before.end as usize, hunk.after.end as usize);
                base_end = base_end.max(anchors[index].0);
            }
            let [our_end, their_end] = anchors.map(|(in_base, in_side)| in_side + base_end - in_base);
            let end = [base_end, our_end, their_end];
            chunks.extend(self.chunk(done, start).into_iter().chain(self.chunk(start, end)));
            done = end;
        }
        chunks.extend(self.chunk(done, self.tokens.each_ref().map(Vec::len)));
        chunks
    }

    /// The chunk between two positions in each text, unless it is empty.
    fn chunk(&self, start: [usize; 3], end: [usize; 3]) -> Option<Chunk> {
        let [base, ours, theirs] = [BASE, OURS, THEIRS].map(|side| &self.tokens[side][start[side]..end[side]]);
        let winner = if theirs == base || theirs == ours { Some(OURS) } else { (ours == base).then_some(THEIRS) };
        let spans = [BASE, OURS, THEIRS].map(|side| self.cuts[side][start[side]]..self.cuts[side][end[side]]);
        (start != end).then_some(Chunk { spans, winner })
    }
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
