//! Merges three texts without regard to what they mean: by lines, and where lines clash by tokens.

use super::diff3::{BASE, Chunk, OURS, THEIRS, merge_lines, merge_pieces};
use super::lines::Span;
use super::syntax::Syntax;
use crate::rdf::Locator;

/// A place that the sides changed in different ways, and of which RDF says nothing: a comment, a key of JSON, or any
/// lines of a file that cannot be read.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LineConflict {
    /// The line of our text on which it starts, counted from 1.
    pub line: u32,
    /// The text there in the base.
    pub base: String,
    /// Ours.
    pub ours: String,
    /// Theirs.
    pub theirs: String,
}

/// A merged text that may be invalid, or say the wrong thing.
pub struct Draft {
    /// With our version of each conflict, and with theirs.
    pub texts: [String; 2],
    pub conflicts: Vec<LineConflict>,
    /// The offset in our text of each conflict.
    starts: Vec<usize>,
}

/// What to make of a place that both sides changed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Policy {
    /// Every such place is a conflict, as it is for git.
    Lines,
    /// Our version is taken, since the RDF merge will decide. Only a comment that both changed is a conflict.
    Statements,
    /// Tokens that both changed are a conflict.
    #[cfg(feature = "all-formats")]
    Tokens,
    /// The same, but if both only add tokens, ours and then theirs are taken.
    #[cfg(feature = "all-formats")]
    Union,
}

impl Draft {
    pub fn new(texts: [&str; 3], chunks: &[Chunk], syntax: Syntax, policy: Policy) -> Self {
        let mut draft = Self { texts: Default::default(), conflicts: Vec::new(), starts: Vec::new() };
        let is_refined = policy != Policy::Lines && chunks.iter().any(|chunk| chunk.winner.is_none());
        let pieces = texts.map(|text| if is_refined { syntax.pieces(text) } else { Vec::new() });
        let refiner = Refiner { texts, pieces, syntax, policy };
        for chunk in chunks {
            match chunk.winner {
                Some(side) => draft.push(&texts[side][chunk.spans[side].clone()]),
                None if is_refined => refiner.refine(&mut draft, chunk),
                None => draft.conflict(texts, &chunk.spans),
            }
        }
        let mut locator = Locator::new(texts[OURS]);
        draft.conflicts.iter_mut().zip(&draft.starts).for_each(|(it, &start)| it.line = locator.locate(start).line);
        draft
    }

    /// The merge that git makes.
    pub fn by_lines(texts: [&str; 3]) -> Self {
        Self::new(texts, &merge_lines(texts), Syntax::Turtle, Policy::Lines)
    }

    /// A draft with no conflicts.
    pub fn plain(text: String) -> Self {
        Self { texts: [text.clone(), text], conflicts: Vec::new(), starts: Vec::new() }
    }

    fn push(&mut self, text: &str) {
        self.texts.iter_mut().for_each(|it| it.push_str(text));
    }

    fn conflict(&mut self, texts: [&str; 3], spans: &[Span; 3]) {
        let [base, ours, theirs] = [BASE, OURS, THEIRS].map(|side| texts[side][spans[side].clone()].to_owned());
        self.texts[0].push_str(&ours);
        self.texts[1].push_str(&theirs);
        self.conflicts.push(LineConflict { line: 0, base, ours, theirs });
        self.starts.push(spans[OURS].start);
    }
}

struct Refiner<'a> {
    texts: [&'a str; 3],
    pieces: [Vec<Span>; 3],
    syntax: Syntax,
    policy: Policy,
}

impl Refiner<'_> {
    /// The tokens and comments that reach into `span` of one version.
    fn pieces(&self, side: usize, span: &Span) -> &[Span] {
        let pieces = &self.pieces[side];
        let first = pieces.partition_point(|piece| piece.end <= span.start);
        let end = pieces.partition_point(|piece| piece.start < span.end);
        if span.is_empty() { &[] } else { &pieces[first..end] }
    }

    fn refine(&self, draft: &mut Draft, lines: &Chunk) {
        let cuts = [BASE, OURS, THEIRS].map(|side| {
            let span = &lines.spans[side];
            let inner = self.pieces(side, span).iter().flat_map(|piece| [piece.start, piece.end]);
            let mut cuts = vec![span.start];
            cuts.extend(inner.filter(|cut| span.contains(cut)).chain([span.end]));
            cuts.dedup();
            cuts
        });
        let chunks = merge_pieces(self.texts, cuts.each_ref().map(Vec::as_slice));
        let text = |chunk: &Chunk, side: usize| &self.texts[side][chunk.spans[side].clone()];
        let is_comments = |chunk: &Chunk, side: usize| {
            self.pieces(side, &chunk.spans[side]).iter().all(|it| self.syntax.is_comment(&self.texts[side][it.start..]))
        };
        let is_trivia = |chunk: &Chunk| [BASE, OURS, THEIRS].into_iter().all(|side| is_comments(chunk, side));
        // Half of their tokens among ours would seldom be valid.
        if self.policy == Policy::Statements && !chunks.iter().all(|chunk| chunk.winner.is_some() || is_trivia(chunk)) {
            return draft.push(text(lines, OURS));
        }
        for chunk in &chunks {
            let [base, ours, theirs] = [BASE, OURS, THEIRS].map(|side| text(chunk, side));
            let words = |text: &'_ str| text.split_ascii_whitespace().collect::<String>();
            match chunk.winner {
                Some(side) => draft.push(text(chunk, side)),
                None if words(theirs) == words(base) || words(theirs) == words(ours) => draft.push(ours),
                None if words(ours) == words(base) => draft.push(theirs),
                // Their comment is brought back later, to a line of its own.
                None if self.policy == Policy::Statements && words(base).is_empty() => draft.push(ours),
                #[cfg(feature = "all-formats")]
                None if self.policy == Policy::Union && base.is_empty() => draft.push(&[ours, theirs].concat()),
                None => draft.conflict(self.texts, &chunk.spans),
            }
        }
    }
}
