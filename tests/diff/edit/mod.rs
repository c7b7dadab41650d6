//! Merges and patches that are made in a file's own text.

mod combined;
#[cfg(feature = "all-formats")]
mod json_ld;
mod lines;
mod merging;
#[cfg(feature = "all-formats")]
mod random_edits;
#[cfg(feature = "all-formats")]
mod rdf_xml;
#[cfg(feature = "all-formats")]
mod real_merges;
mod turtle;

use recension::diff::{EditedText, Fit, Options, Prefer, TextMerge, TextMergeOptions, diff, merge_text};
use recension::rdf::{Terms, parse};

fn try_edit(text: &str, wanted: &str) -> recension::Result<EditedText> {
    let mut terms = Terms::new();
    let [before, after] = [text, wanted].map(|text| parse(&mut terms, text, Default::default()).unwrap());
    diff(&terms, &before, &after, &Options::default()).apply_to_text(&mut terms, text.into(), Fit::Strict)
}

/// Checks that the diff from `text` to `expected`, which knows nothing of layout, makes just that text.
#[track_caller]
fn assert_edit(text: &str, expected: &str) {
    let edited = try_edit(text, expected).unwrap();
    assert!(edited.text == expected, "expected:\n{expected}\nbut got:\n{}", edited.text);
    assert_eq!(edited.warnings, []);
}

fn merge_with([base, ours, theirs]: [&str; 3], prefer: Option<Prefer>) -> recension::Result<TextMerge> {
    let mut options = TextMergeOptions::default();
    options.prefer = prefer;
    merge_text(&mut Terms::new(), base.into(), ours.into(), theirs.into(), &options)
}

/// Checks the merged text, and that each side of its conflict blocks is what `prefer` gives.
#[track_caller]
fn assert_merge(texts: [&str; 3], expected: &str) -> TextMerge {
    let merged = merge_with(texts, None).unwrap();
    assert!(merged.text == expected, "expected:\n{expected}\nbut got:\n{}", merged.text);
    for side in [Prefer::Ours, Prefer::Theirs] {
        assert_eq!(resolve(&merged.text, side), merge_with(texts, Some(side)).unwrap().text);
    }
    assert_eq!(merged.conflicts.len() + merged.line_conflicts.len() > 0, expected.contains("<<<<<<<"));
    merged
}

/// Keeps one side of every conflict block.
fn resolve(text: &str, side: Prefer) -> String {
    let mut inside = None;
    let is_kept = |line: &&str| {
        inside = match line.trim_end() {
            "<<<<<<< ours" => Some(Prefer::Ours),
            "=======" if inside.is_some() => Some(Prefer::Theirs),
            ">>>>>>> theirs" => None,
            _ => return inside.is_none_or(|it| it == side),
        };
        false
    };
    text.split_inclusive('\n').filter(is_kept).collect()
}

/// How many statements two texts differ by.
fn distance(one: &str, other: &str) -> usize {
    let mut terms = Terms::new();
    let [one, other] = [one, other].map(|text| parse(&mut terms, text, Default::default()).unwrap());
    diff(&terms, &one, &other, &Options::default()).size()
}
