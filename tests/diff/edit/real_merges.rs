//! Merge commits of real ontologies.

use std::fs::{read_dir, read_to_string};

use recension::diff::{MergeOptions, Options, Prefer, diff, merge};
use recension::rdf::{Terms, parse};
use similar::{ChangeTag, TextDiff};

use super::{merge_with, resolve};
use crate::support::shared;

pub fn changed_lines(old: &str, new: &str) -> usize {
    TextDiff::from_lines(old, new).iter_all_changes().filter(|change| change.tag() != ChangeTag::Equal).count()
}

/// Checks that each side of the merged text says what the RDF merge does, and changes few lines. Gives the text.
pub fn check_merge(texts: [&str; 3], name: &str) -> String {
    let merged = merge_with(texts, None).unwrap_or_else(|error| panic!("{name}: {error}"));
    assert_eq!(merged.warnings, [], "{name}");
    let mut terms = Terms::new();
    let [base, ours, theirs] = texts.map(|text| parse(&mut terms, text, Default::default()).unwrap());
    for prefer in [Prefer::Ours, Prefer::Theirs] {
        let expected = merge(&mut terms, &base, &ours, &theirs, &MergeOptions { prefer, ..Default::default() });
        let actual = parse(&mut terms, &resolve(&merged.text, prefer), Default::default()).unwrap();
        assert!(diff(&terms, &expected.document, &actual, &Options::default()).is_empty(), "{name}");
    }
    let (changed, by_them) =
        (changed_lines(texts[1], &resolve(&merged.text, Prefer::Ours)), changed_lines(texts[0], texts[2]));
    assert!(changed <= 2 * by_them + 10, "{name}: {changed} lines changed, and they changed {by_them}");
    merged.text
}

#[test]
fn a_real_merge_changes_at_most_twice_the_lines_that_they_did() {
    let Some(merges) = shared("rdf/merges") else { return };
    for folder in read_dir(merges).unwrap().map(|entry| entry.unwrap().path()).filter(|path| path.is_dir()) {
        let files: Vec<_> = read_dir(&folder).unwrap().map(|entry| entry.unwrap().path()).collect();
        let read = |name: &str| read_to_string(files.iter().find(|file| file.file_stem().unwrap() == name).unwrap());
        let [base, ours, theirs] = ["base", "ours", "theirs"].map(|name| read(name).unwrap());
        let name = folder.display().to_string();
        let text = check_merge([&base, &ours, &theirs], &name);
        assert!(changed_lines(&ours, &text) <= 2 * changed_lines(&base, &theirs) + 10, "{name}");
        assert_eq!(text.contains("<<<<<<<"), name.ends_with("gist-conflict"), "{name}");
        check_merge([&base, &theirs, &ours], &name);
    }
}
