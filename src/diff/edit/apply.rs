//! Applies a diff or a patch to a text.

use super::anew::{WRITTEN_ANEW, write_anew};
use super::editor::{Editor, Hints, warning};
use super::source::TextSource;

use crate::Result;
use crate::diff::{Diff, Fit, Options, Patch};
use crate::rdf::{Document, Prefixes, QuadSet, Terms, Warning, parse_with};

/// A file after a diff or a patch.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct EditedText {
    /// The text, in which only the statements that the changes name are different.
    pub text: String,
    /// The same in the file's encoding, if the file was given as bytes.
    pub bytes: Option<Vec<u8>>,
    /// The imperfect terms that were kept, and whether the text had to be written anew.
    pub warnings: Vec<Warning>,
}

impl Diff {
    /// Like [`apply`](Self::apply), but makes the changes in the text itself, and leaves every other byte alone.
    ///
    /// ```
    /// # use recension::diff::{Fit, Options, diff};
    /// # use recension::rdf::{Terms, parse};
    /// let mut terms = Terms::new();
    /// let [before, after] = ["<mill> <built> 1850 .", "<mill> <built> 1851 ."]
    ///     .map(|text| parse(&mut terms, text, Default::default()).unwrap());
    /// let change = diff(&terms, &before, &after, &Options::default());
    /// let edited = change.apply_to_text(&mut terms, "<mill>\t<built> 1850 . # roughly".into(), Fit::Strict)?;
    /// assert_eq!(edited.text, "<mill>\t<built> 1851 . # roughly");
    /// # Ok::<(), recension::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Those of reading and of `apply`, and `unsupported` if the text would have to be written anew and lose something.
    pub fn apply_to_text(&self, terms: &mut Terms, source: TextSource<'_>, fit: Fit) -> Result<EditedText> {
        edit(terms, source, self.prefixes(), &|terms, quads| self.apply(terms, quads, fit))
    }
}

impl Patch {
    /// Like [`Diff::apply_to_text`]. The patch has its terms in `terms`.
    pub fn apply_to_text(&self, terms: &mut Terms, source: TextSource<'_>, fit: Fit) -> Result<EditedText> {
        edit(terms, source, &Prefixes::new(), &|terms, quads| self.apply(terms, quads, fit))
    }
}

fn edit(
    terms: &mut Terms,
    source: TextSource<'_>,
    offered: &Prefixes,
    change: &dyn Fn(&mut Terms, &QuadSet) -> Result<QuadSet>,
) -> Result<EditedText> {
    let (text, reader) = (source.text()?, source.reader);
    let mut warnings = reader.warnings();
    let Document { quads, mut prefixes } = parse_with(terms, &text, reader.options, &mut warnings)?;
    prefixes.fill_from(offered);
    let target = Document { quads: change(terms, &quads)?, prefixes };

    let (mut editor, mut warnings) = (Editor { terms, reader, options: Options::default() }, warnings.take());
    let hints = Hints { source: Some(&quads), ..Hints::default() };
    let in_place = match reader.syntax(&text) {
        _ if target.quads == quads => Some(text.to_string()),
        #[cfg(feature = "all-formats")]
        super::syntax::Syntax::Json => super::json_ld::replace_values(&mut editor, &text, &target),
        _ => editor.edit(&text, &target, hints),
    };
    warnings.extend(in_place.is_none().then(|| warning(WRITTEN_ANEW)));
    let edited = in_place.map_or_else(|| write_anew(&mut editor, &text, &target), Ok)?;
    let bytes = source.is_bytes().then(|| editor.encode(&edited, source.bytes())).transpose()?;
    Ok(EditedText { text: source.marked(edited), bytes, warnings })
}
