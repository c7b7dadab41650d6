//! Changes that are made in a file's own text, and leave every other byte alone.
//!
//! The [`editor`] makes a text hold given quads: it finds where each is written ([`outline`]), decides what has to go
//! and where the rest belongs ([`plan`]), and writes that in the style of its neighbours ([`print`]). Then it reads the
//! result, and uses it only if it holds just those quads.
//!
//! [`apply`] is one such edit. A [`merge`] first makes a [`draft`] by lines, so that their changes to comments and layout
//! are in it, and then edits the draft until it says what the RDF merge says. A draft that is clean may show that
//! changes which clash as quads can be [`combined`].

mod anew;
mod apply;
mod combined;
mod comments;
mod declarations;
mod diff3;
mod draft;
mod editor;
#[cfg(feature = "all-formats")]
mod json_ld;
mod lines;
mod merge;
mod merger;
mod outline;
mod plan;
mod print;
mod reader;
mod source;
mod syntax;

pub use apply::EditedText;
pub use draft::LineConflict;
pub use merge::{TextMerge, TextMergeOptions, merge_text};
pub use source::TextSource;
