//! Merge commits of real ontologies, against what their maintainers committed.

use std::fs::read_to_string;

use recension::diff::{Options, diff};
use recension::rdf::{ReadOptions, Terms, parse};

use super::laws::symmetric_merge;
use crate::support::shared;

/// The conflicts of a merge, and the size of the diff from its result to what was committed.
fn outcome(name: &str, extension: &str) -> Option<(Vec<String>, usize)> {
    let folder = shared("rdf/merges")?.join(name);
    let mut terms = Terms::new();
    let options = ReadOptions { base_iri: Some("http://example.org/"), ..ReadOptions::default() };
    let [base, ours, theirs, committed] = ["base", "ours", "theirs", "committed"].map(|version| {
        let text = read_to_string(folder.join(version).with_extension(extension)).unwrap();
        parse(&mut terms, &text, options).unwrap()
    });
    let result = symmetric_merge(&mut terms, [&base, &ours, &theirs], name);
    let distance = diff(&terms, &result.document, &committed, &Options::default()).size();
    Some((result.conflicts.into_iter().map(|conflict| conflict.message).collect(), distance))
}

#[test]
fn real_merges_end_in_what_the_maintainers_committed() {
    for (name, extension) in [
        ("dcat-lines-clash", "rdf"),
        ("gist-clean", "ttl"),
        ("gist-lines-clash", "ttl"),
        ("iao-clean", "owl"),
        ("iao-clean-large", "owl"),
    ] {
        let Some(outcome) = outcome(name, extension) else { return };
        assert_eq!(outcome, (Vec::new(), 0), "{name}");
    }
}

#[test]
fn a_real_merge_lacks_only_the_range_that_the_maintainers_added() {
    let Some(outcome) = outcome("gist-edited-by-hand", "ttl") else { return };
    assert_eq!(outcome, (Vec::new(), 1));
}

#[test]
fn a_real_merge_has_a_conflict_for_each_text_that_both_sides_reworded() {
    let Some((conflicts, _)) = outcome("gist-conflict", "ttl") else { return };
    let reworded = |predicate| format!("gist:SubCountryGovernment skos:{predicate}: both sides changed it");
    assert_eq!(conflicts, ["definition", "scopeNote"].map(reworded));
}
