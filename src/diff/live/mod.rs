//! A diff that follows a text as it is edited.
//!
//! The text is kept in [`pieces`] of a few statements each. An edit invalidates the pieces that it touches, and only
//! those are parsed again, each in the [`scope`] that the text above it sets up. An [`index`] counts the quads of all
//! pieces against the baseline, and so knows the few that may differ. Those go through the ordinary [`diff`], which is
//! why the answer is the same as a fresh one. Whatever cannot be read in pieces, such as RDF 1.2, is read whole.

mod counts;
mod error;
mod groups;
mod index;
mod labels;
mod next_piece;
mod parsed;
mod pieces;
mod scope;
#[cfg(test)]
mod tests;

use std::ops::Range;

use index::QuadIndex;
use next_piece::NextPiece;
use pieces::Pieces;

use super::{Diff, Options, diff};
use crate::rdf::{Document, Format, ReadOptions, Terms, Warning, Warnings, max_expanded_bytes, parse_with};
use crate::{Location, Result, Side};

/// Compares a text with a baseline after each edit, reading only what the edit touched.
///
/// ```
/// use recension::diff::LiveDiff;
/// use recension::rdf::{Terms, parse};
///
/// let text = "<mill> <built> 1850 .";
/// let mut terms = Terms::new();
/// let baseline = parse(&mut terms, text, Default::default())?;
/// let mut live = LiveDiff::new(terms, baseline, text, Default::default(), Default::default());
/// live.edit(18..19, "1")?;
/// assert_eq!(live.text(), "<mill> <built> 1851 .");
/// assert_eq!(live.diff()?.size(), 2);
/// # Ok::<(), recension::Error>(())
/// ```
pub struct LiveDiff {
    pieces: Pieces,
    index: QuadIndex,
    /// How large the index may grow before it is rebuilt. It keeps every term that was ever typed, even if deleted
    /// since.
    size_limit: Option<usize>,
    needs_rebuild: bool,
    /// Whether the baseline has triple terms, which the index does not look into.
    has_triple_terms: bool,
    /// The syntax in which the pieces are read.
    format: Format,
    given_format: Option<Format>,
    base_iri: Option<String>,
    contexts: Vec<(String, String)>,
    options: Options,
    /// Those of the last diff.
    warnings: Warnings,
}

impl LiveDiff {
    /// Starts from `text`, which need not be valid. `terms` are those of `baseline`, and `read` says how to read the
    /// text.
    pub fn new(terms: Terms, baseline: Document, text: &str, read: ReadOptions<'_>, options: Options) -> Self {
        Self::with_warnings(terms, baseline, text, read, options, Warnings::strict())
    }

    /// Like [`new`](Self::new), but lenient `warnings` keep the text's imperfect terms as written.
    pub fn with_warnings(
        terms: Terms,
        baseline: Document,
        text: &str,
        read: ReadOptions<'_>,
        options: Options,
        warnings: Warnings,
    ) -> Self {
        let mut live = Self {
            has_triple_terms: baseline.quads.iter().any(|quad| quad.object.is_triple()),
            pieces: Pieces::new(text),
            index: QuadIndex::new(terms, baseline, options.literals),
            size_limit: None,
            needs_rebuild: false,
            format: read.format.unwrap_or(Format::TriG),
            given_format: read.format,
            base_iri: read.base_iri.map(str::to_owned),
            contexts: read.contexts.to_vec(),
            options,
            warnings,
        };
        // Parsing now keeps the first keystroke as quick as the rest. An error is reported when a diff is asked for.
        let _ = live.diff();
        live
    }

    /// The text as it is now.
    pub fn text(&self) -> String {
        self.pieces.text()
    }

    /// Replaces `range`, which is in UTF-16 units as in editors. Nothing is read until [`diff`](Self::diff) is called.
    ///
    /// A range that is not within the text, or that splits a character, is an error and changes nothing.
    pub fn edit(&mut self, range: Range<usize>, insert: &str) -> Result<()> {
        self.pieces.edit(range, insert, &mut self.index)
    }

    /// What [`diff()`] gives for the baseline and the text, or the error that reading the text gives.
    pub fn diff(&mut self) -> Result<Diff> {
        if self.needs_rebuild {
            self.rebuild();
        }
        self.warnings.take();
        let outcome = self.diff_by_pieces().unwrap_or_else(|| self.diff_whole());
        let size = self.index.size();
        self.needs_rebuild = size > *self.size_limit.get_or_insert(size + size / 2 + (64 << 10));
        outcome.map_err(|error| error.with_side(Side::After))
    }

    /// Removes the warnings of the last [`diff`](Self::diff), which are those of the whole text.
    pub fn take_warnings(&mut self) -> Vec<Warning> {
        self.warnings.take()
    }

    /// `None` if the text has to be read whole.
    fn diff_by_pieces(&mut self) -> Option<Result<Diff>> {
        if !self.format.is_turtle_family() || self.has_triple_terms {
            return None;
        }
        let options = ReadOptions { format: Some(self.format), base_iri: self.base_iri.as_deref(), contexts: &[] };
        let is_detected = self.given_format.is_none();
        // A text is taken for N-Quads only if it is not TriG.
        let rules_out_trig = is_detected && self.format == Format::NQuads;
        let (size, mut room) = (self.index.size(), None);
        while let Some(scope) = self.pieces.seek_unread(&mut self.index) {
            // Pieces that are each within the limit may be over it together.
            let growth = self.index.size().saturating_sub(size);
            if growth > max_expanded_bytes(0)
                && growth > *room.get_or_insert_with(|| max_expanded_bytes(self.text().len()))
            {
                self.rebuild();
                return None;
            }
            let next = NextPiece::cut(&self.pieces, scope, self.format);
            match next.read(&mut self.index, options, &self.warnings) {
                Some(parsed) => self.pieces.accept(next.into_text(), parsed, &mut self.index),
                None => return error::locate(&next, &self.pieces, options, is_detected, &self.warnings).map(Err),
            }
        }
        if rules_out_trig && !self.pieces.parsed().any(|parsed| parsed.has_graphs) {
            return None;
        }
        if self.warnings.is_lenient() {
            self.gather_warnings();
        }
        let prefixes = self.pieces.last_scope().prefixes;
        Some(Ok(self.index.diff(self.pieces.parsed().map(|parsed| parsed.entry), &prefixes, self.options)))
    }

    fn gather_warnings(&mut self) {
        self.warnings.take();
        let mut start = Location { line: 1, column: 1 };
        for parsed in self.pieces.parsed() {
            let placed = |it: &Warning| Warning { location: it.location.map(|at| start.advanced_by(at)), ..it.clone() };
            self.warnings.extend(parsed.warnings.iter().map(placed));
            start = start.advanced_by(parsed.extent);
        }
    }

    fn diff_whole(&mut self) -> Result<Diff> {
        let text = self.text();
        let options =
            ReadOptions { format: self.given_format, base_iri: self.base_iri.as_deref(), contexts: &self.contexts };
        let (mut terms, before) = self.index.baseline();
        let after = parse_with(&mut terms, &text, options, &mut self.warnings)?;
        if self.given_format.is_none() {
            let as_quads = ReadOptions { format: Some(Format::NQuads), ..options };
            let is_quads = next_piece::has_graphs(&after)
                && parse_with(&mut terms, &text, as_quads, &mut self.warnings.fresh()).is_ok();
            let format = if is_quads { Format::NQuads } else { Format::TriG };
            if std::mem::replace(&mut self.format, format) != format {
                self.rebuild();
                return self.diff_by_pieces().unwrap_or_else(|| Ok(diff(&terms, &before, &after, &self.options)));
            }
        }
        Ok(diff(&terms, &before, &after, &self.options))
    }

    fn rebuild(&mut self) {
        self.pieces.invalidate_all();
        self.index.reset();
        self.size_limit = None;
    }
}
