//! Writes a file anew, for when its text cannot be edited.

use super::editor::{Editor, refusal};
use super::lines::{line_end, with_line_end};
use super::syntax::Syntax;
use crate::Result;
use crate::rdf::{Document, Format, TermId, detect_format, serialize};

pub const WRITTEN_ANEW: &str =
    "the changes could not be made in the text itself, so it was written anew in another layout";

/// `target` in the syntax of `text`. It is refused if more than layout would be lost.
pub fn write_anew(editor: &mut Editor<'_>, text: &str, target: &Document) -> Result<String> {
    let syntax = editor.reader.syntax(text);
    let has_graphs = target.quads.iter().any(|quad| quad.graph != TermId::DEFAULT_GRAPH);
    let format = editor.reader.options.format.unwrap_or_else(|| match detect_format(text) {
        Format::Turtle if has_graphs => Format::TriG,
        Format::NTriples if has_graphs => Format::NQuads,
        format => format,
    });
    let written = serialize(editor.terms, target.quads.as_slice(), format, &target.prefixes)?;
    let has = |is_it: &dyn Fn(&str) -> bool| syntax.pieces(text).into_iter().any(|piece| is_it(&text[piece]));
    let written = match syntax {
        #[cfg(feature = "all-formats")]
        Syntax::Json => super::json_ld::write_anew(editor, text, target)?,
        _ if has(&|piece| syntax.is_comment(piece)) => return Err(refusal("its comments")),
        Syntax::Xml if has(&|piece| piece.starts_with("<?") && !piece.starts_with("<?xml ")) => {
            return Err(refusal("its processing instructions"));
        }
        Syntax::Turtle if has(&|piece| piece.trim_start_matches('@').eq_ignore_ascii_case("base")) => {
            return Err(refusal("its base"));
        }
        _ => written,
    };
    // In Turtle, a line break may be part of a string.
    let written = if syntax == Syntax::Turtle { written } else { with_line_end(&written, line_end(text)) };
    if editor.says(&written, &target.quads) { Ok(written) } else { Err(refusal("some of its statements")) }
}
