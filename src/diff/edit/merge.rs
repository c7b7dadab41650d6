//! The merge of three files: what it takes and gives, and the merge by lines for when one cannot be read.

use std::borrow::Cow;

use super::combined;
use super::diff3::{BASE, OURS, THEIRS, with_markers};
use super::draft::{Draft, LineConflict};
use super::editor::{Editor, warning};
use super::merger::Merger;
use super::source::TextSource;
use crate::diff::{Conflict, Literals, MergeOptions, Options, Prefer, merge};
use crate::rdf::{Document, Prefixes, Terms, Warning, parse_with};
use crate::{Error, ErrorCode, Result, Side};

const SIDES: [Side; 3] = [Side::Base, Side::Ours, Side::Theirs];
const MAX_MARKER_SIZE: usize = 1000;

/// How to merge texts.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct TextMergeOptions {
    /// The side that settles every conflict. With none, the text has both versions between markers.
    pub prefer: Option<Prefer>,
    /// When two literals count as the same.
    pub literals: Literals,
    /// The most steps to spend on each pairing of blank nodes.
    pub max_steps: Option<u64>,
    /// How many characters a conflict marker has, from 1 to 1,000. Git's 7 by default.
    pub marker_size: usize,
    /// Whether a version that cannot be read is an error. By default the texts are then merged by lines.
    pub strict: bool,
}

impl Default for TextMergeOptions {
    fn default() -> Self {
        Self { prefer: None, literals: Literals::Term, max_steps: None, marker_size: 7, strict: false }
    }
}

/// The outcome of [`merge_text`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct TextMerge {
    /// Our text with their changes. Keeping one side of every conflict block gives the text that `prefer` would.
    pub text: String,
    /// The same in our file's encoding, if that was given as bytes.
    pub bytes: Option<Vec<u8>>,
    /// The changes to statements that could not both be made, whether or not `prefer` has settled them.
    pub conflicts: Vec<Conflict>,
    /// The other changes that could not both be made.
    pub line_conflicts: Vec<LineConflict>,
    /// The prefixes of all three versions, for showing conflicts.
    pub prefixes: Prefixes,
    /// The imperfect terms that were kept, and any way in which the merge had to fall short.
    pub warnings: Vec<Warning>,
}

/// Makes the changes from `base` to `theirs` in our text, and leaves every other byte of it alone.
///
/// The result is read again, and says what [`merge`] does, unless a clean merge by lines shows that the sides edited
/// different lines of a string, or that one edited what the other renamed. The terms of its conflicts are in `terms`.
///
/// ```
/// # use recension::diff::merge_text;
/// # use recension::rdf::Terms;
/// let base = "<mill> <built> 1850 ; <sails> 4 . # from the survey";
/// let (ours, theirs) = (base.replace("1850", "1851"), base.replace('4', "6"));
/// let merged = merge_text(&mut Terms::new(), base.into(), (*ours).into(), (*theirs).into(), &Default::default())?;
/// assert_eq!(merged.text, "<mill> <built> 1851 ; <sails> 6 . # from the survey");
/// # Ok::<(), recension::Error>(())
/// ```
///
/// # Errors
///
/// `unsupported` if the text would have to be written anew and lose something, or is in a syntax that the build lacks.
pub fn merge_text(
    terms: &mut Terms,
    base: TextSource<'_>,
    ours: TextSource<'_>,
    theirs: TextSource<'_>,
    options: &TextMergeOptions,
) -> Result<TextMerge> {
    if !(1..=MAX_MARKER_SIZE).contains(&options.marker_size) {
        return Err(Error::invalid(format!("the marker size must be from 1 to {MAX_MARKER_SIZE}")));
    }
    let (sources, mut result) = ([base, ours, theirs], TextMerge::default());
    let decoded = sources.map(TextSource::text);
    let mut documents = Vec::new();
    for ((source, text), side) in sources.iter().zip(&decoded).zip(SIDES) {
        let mut found = source.reader.warnings();
        match text
            .as_deref()
            .map_err(Error::clone)
            .and_then(|text| parse_with(terms, text, source.reader.options, &mut found))
        {
            Ok(document) => documents.push(document),
            Err(error) if options.strict || is_callers_fault(&error) => return Err(error.with_side(side)),
            Err(error) => result.warnings.push(Warning {
                message: format!("merged by lines only, because a version cannot be read: {}", error.message()),
                location: error.location(),
                side: Some(side),
            }),
        }
        result.warnings.extend(found.take().into_iter().map(|it| Warning { side: Some(side), ..it }));
    }
    let [Ok(base), Ok(ours), Ok(theirs)] = &decoded else { return Ok(merge_bytes(sources, options, result)) };
    let texts = [base, ours, theirs].map(Cow::as_ref);

    let comparing = Options { literals: options.literals, max_steps: options.max_steps };
    let mut editor = Editor { terms, reader: sources[OURS].reader, options: comparing };
    let sides = match <[Document; 3]>::try_from(documents) {
        Ok(documents) => merge_documents(&mut editor, sources, texts, &documents, options, &mut result)?,
        Err(_) => by_lines(texts, &mut result),
    };
    let text = choose(sides, options);
    let model = sources[if sources[OURS].mark() == sources[BASE].mark() { THEIRS } else { OURS }];
    result.bytes = sources[OURS].is_bytes().then(|| editor.encode(&text, model.bytes())).transpose()?;
    Ok(TextMerge { text: model.marked(text), ..result })
}

/// Whether merging by lines would hide a wrong option, or a syntax that only a fuller build reads.
fn is_callers_fault(error: &Error) -> bool {
    error.code() == ErrorCode::Invalid || error.code() == ErrorCode::Unsupported && !cfg!(feature = "all-formats")
}

/// The merged text with our side of every conflict, and with theirs.
fn merge_documents(
    editor: &mut Editor<'_>,
    sources: [TextSource<'_>; 3],
    texts: [&str; 3],
    documents: &[Document; 3],
    options: &TextMergeOptions,
    result: &mut TextMerge,
) -> Result<[String; 2]> {
    let [base, ours, theirs] = documents;
    let merge_for = |terms: &mut Terms, prefer| {
        let options = MergeOptions { prefer, literals: options.literals, max_steps: options.max_steps };
        merge(terms, base, ours, theirs, &options)
    };
    let for_us = merge_for(editor.terms, Prefer::Ours);
    result.prefixes = for_us.document.prefixes.clone();
    if for_us.budget_exhausted {
        result.warnings.push(warning("the pairing of blank nodes ran out of steps, so some may be repeated"));
    }
    let by_lines = Draft::by_lines(texts);
    if by_lines.conflicts.is_empty()
        && let Ok(Document { quads, .. }) = editor.reader.read(editor.terms, &by_lines.texts[0])
        && (for_us.conflicts.is_empty() && editor.are_same(&quads, &for_us.document.quads)
            || combined::explains(editor, texts, sources[BASE].reader, documents, &quads))
    {
        return Ok(by_lines.texts);
    }
    let for_them = (!for_us.conflicts.is_empty()).then(|| merge_for(editor.terms, Prefer::Theirs).document);
    let readers = sources.map(|source| source.reader);
    let mut merger = Merger { editor, texts, readers, documents, warnings: &mut result.warnings };
    let merged = merger.merge(by_lines, (&for_us.document, for_them.as_ref()))?;
    (result.conflicts, result.line_conflicts) = (for_us.conflicts, merged.conflicts);
    Ok(merged.texts)
}

fn by_lines(texts: [&str; 3], result: &mut TextMerge) -> [String; 2] {
    let draft = Draft::by_lines(texts);
    result.line_conflicts = draft.conflicts;
    draft.texts
}

/// Merges by lines when a version is not even text. Each byte is taken for a character, and so comes through.
fn merge_bytes(sources: [TextSource<'_>; 3], options: &TextMergeOptions, mut result: TextMerge) -> TextMerge {
    let texts = sources.map(|source| source.bytes().iter().copied().map(char::from).collect::<String>());
    let merged = choose(by_lines(texts.each_ref().map(String::as_str), &mut result), options);
    let bytes: Vec<u8> = merged.chars().map(|c| c as u8).collect();
    let text = String::from_utf8_lossy(&bytes).into_owned();
    TextMerge { text, bytes: sources[OURS].is_bytes().then_some(bytes), ..result }
}

fn choose([ours, theirs]: [String; 2], options: &TextMergeOptions) -> String {
    match options.prefer {
        Some(Prefer::Theirs) => theirs,
        None if ours != theirs => with_markers(&ours, &theirs, options.marker_size),
        _ => ours,
    }
}
