//! Derives the error of the whole text from its first invalid piece. Half-typed text is the usual case, so this must be
//! as quick as a diff.

use super::next_piece::NextPiece;
use super::pieces::Pieces;
use crate::rdf::{Format, ReadOptions, Terms, Warnings, parse_with};
use crate::{Error, Location};

/// Takes the place of the earlier line that made the text N-Quads, so that detection rules out TriG here too.
const SAMPLE_QUAD: &str = "<a:s> <a:p> <a:o> <a:g> .\n";

/// The error in `next`, which follows the cursor. `None` if reading the whole text might give another, or none.
pub fn locate(
    next: &NextPiece,
    pieces: &Pieces,
    options: ReadOptions<'_>,
    is_detected: bool,
    leniency: &Warnings,
) -> Option<Error> {
    let preamble = if is_detected && options.format == Some(Format::NQuads) {
        pieces.parsed_above().any(|parsed| parsed.has_graphs).then(|| SAMPLE_QUAD.to_owned())?
    } else {
        next.scope.preamble(next.body())
    };
    let source = [&preamble, next.body(), next.following()].concat();
    let error_as =
        |format| parse_with(&mut Terms::new(), &source, ReadOptions { format, ..options }, &mut leniency.fresh()).err();
    let error = error_as(options.format)?;
    if is_detected && error_as(None)? != error {
        return None;
    }
    let [start, end] = [0, next.body().len()].map(|offset| Location::of(&source, preamble.len() + offset));
    let place = error.location().filter(|place| place.line >= start.line)?;
    if (place.line, place.column) > (end.line, end.column) {
        return None;
    }
    let within = Location { line: place.line - start.line + 1, ..place };
    let extents = pieces.parsed_above().map(|parsed| parsed.extent);
    Some(error.at(extents.chain([within]).fold(Location { line: 1, column: 1 }, Location::advanced_by)))
}
