//! A diff that follows a text as it is edited.
//!
//! The text is kept in [`pieces`] of a few statements each. An edit spoils the pieces that it touches, and only those
//! are read again, each in the [`scope`] that the text above it sets up. A [`ledger`] counts the quads of all pieces
//! against the baseline, and so knows the few that may differ. Those go through the ordinary [`diff`], which is why the
//! answer is the same as a fresh one. Whatever cannot be read in pieces is read whole.

mod cut;
mod fault;
mod groups;
mod labels;
mod ledger;
mod pieces;
mod reading;
mod scope;
mod tally;
#[cfg(test)]
mod tests;

use std::ops::Range;

use cut::Cut;
use ledger::Ledger;
use pieces::Pieces;

use super::{Diff, Options, diff};
use crate::rdf::{Document, Format, ReadOptions, Terms, max_spelled_bytes, parse};
use crate::{Result, Side};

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
    ledger: Ledger,
    /// How large the ledger may grow, with terms that were typed and deleted, before it is made anew.
    size_limit: Option<usize>,
    is_bloated: bool,
    /// The syntax in which the pieces are read.
    format: Format,
    given_format: Option<Format>,
    base_iri: Option<String>,
    contexts: Vec<(String, String)>,
    options: Options,
}

impl LiveDiff {
    /// Starts from `text`, which need not be valid. `terms` are those of `baseline`, and `read` says how to read the text.
    pub fn new(terms: Terms, baseline: Document, text: &str, read: ReadOptions<'_>, options: Options) -> Self {
        let mut live = Self {
            pieces: Pieces::new(text),
            ledger: Ledger::new(terms, baseline, options.literals),
            size_limit: None,
            is_bloated: false,
            format: read.format.unwrap_or(Format::TriG),
            given_format: read.format,
            base_iri: read.base_iri.map(str::to_owned),
            contexts: read.contexts.to_vec(),
            options,
        };
        // Reading now keeps the first keystroke as quick as the rest. An error is reported when a diff is asked for.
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
        self.pieces.edit(range, insert, &mut self.ledger)
    }

    /// What [`diff()`] gives for the baseline and the text, or the error that reading the text gives.
    pub fn diff(&mut self) -> Result<Diff> {
        if self.is_bloated {
            self.start_over();
        }
        let outcome = self.diff_by_pieces().unwrap_or_else(|| self.diff_whole());
        let size = self.ledger.size();
        self.is_bloated = size > *self.size_limit.get_or_insert(size + size / 2 + (64 << 10));
        outcome.map_err(|error| error.with_side(Side::After))
    }

    /// `None` if the pieces do not tell.
    fn diff_by_pieces(&mut self) -> Option<Result<Diff>> {
        if !self.format.is_turtle_family() {
            return None;
        }
        let options = ReadOptions { format: Some(self.format), base_iri: self.base_iri.as_deref(), contexts: &[] };
        let is_detected = self.given_format.is_none();
        // A text is taken for N-Quads only if it is not TriG.
        let rules_out_trig = is_detected && self.format == Format::NQuads;
        let (size, mut room) = (self.ledger.size(), None);
        while let Some(scope) = self.pieces.seek_unread(&mut self.ledger) {
            // Pieces that are each within the limit may be over it together.
            let growth = self.ledger.size().saturating_sub(size);
            if growth > max_spelled_bytes(0)
                && growth > *room.get_or_insert_with(|| max_spelled_bytes(self.text().len()))
            {
                self.start_over();
                return None;
            }
            let cut = Cut::next(&self.pieces, scope, self.format);
            match cut.read(&mut self.ledger, options) {
                Some(reading) => self.pieces.accept(cut.into_text(), reading, &mut self.ledger),
                None => return fault::locate(&cut, &self.pieces, options, is_detected).map(Err),
            }
        }
        if rules_out_trig && !self.pieces.readings().any(|reading| reading.has_graphs) {
            return None;
        }
        let prefixes = self.pieces.last_scope().prefixes;
        Some(Ok(self.ledger.diff(self.pieces.readings().map(|reading| reading.entry), &prefixes, self.options)))
    }

    fn diff_whole(&mut self) -> Result<Diff> {
        let text = self.text();
        let options =
            ReadOptions { format: self.given_format, base_iri: self.base_iri.as_deref(), contexts: &self.contexts };
        let (mut terms, before) = self.ledger.baseline();
        let after = parse(&mut terms, &text, options)?;
        if self.given_format.is_none() {
            let as_quads = ReadOptions { format: Some(Format::NQuads), ..options };
            let is_quads = cut::has_graphs(&after) && parse(&mut terms, &text, as_quads).is_ok();
            let format = if is_quads { Format::NQuads } else { Format::TriG };
            if std::mem::replace(&mut self.format, format) != format {
                self.start_over();
                return self.diff_by_pieces().unwrap_or_else(|| Ok(diff(&terms, &before, &after, &self.options)));
            }
        }
        Ok(diff(&terms, &before, &after, &self.options))
    }

    fn start_over(&mut self) {
        self.pieces.forget_readings();
        self.ledger.reset();
        self.size_limit = None;
    }
}
