//! Three-way merge.

mod edits;
mod identity;
mod laws;
mod random_graphs;
mod real_merges;
#[cfg(feature = "rdf-12")]
mod reifiers;
mod vocabularies;

use recension::diff::{ConflictKind, Literals, Merge, MergeOptions, Prefer, merge};
use recension::rdf::{Document, Terms};

const PREFIXES: &str = "@prefix owl: <http://www.w3.org/2002/07/owl#> .
    @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
    @prefix sh: <http://www.w3.org/ns/shacl#> .
    @prefix skos: <http://www.w3.org/2004/02/skos/core#> .";

fn read(terms: &mut Terms, text: &str) -> Document {
    crate::read(terms, &format!("{PREFIXES} {text}"))
}

fn merged(terms: &mut Terms, [base, ours, theirs]: [&Document; 3], prefer: Prefer) -> Merge {
    merge(terms, base, ours, theirs, &MergeOptions { prefer, ..MergeOptions::default() })
}

/// Checks what comes of preferring `ours`, whichever side that is given as.
#[track_caller]
fn assert_merges(base: &str, ours: &str, theirs: &str, expected: &str, kinds: &[ConflictKind]) {
    let mut terms = Terms::new();
    let [base, ours, theirs, expected] = [base, ours, theirs, expected].map(|text| read(&mut terms, text));
    for (sides, prefer) in [([&base, &ours, &theirs], Prefer::Ours), ([&base, &theirs, &ours], Prefer::Theirs)] {
        let Merge { document, conflicts, .. } = merged(&mut terms, sides, prefer);
        assert_eq!(conflicts.iter().map(|conflict| conflict.kind).collect::<Vec<_>>(), kinds);
        let difference = recension::diff::diff(&terms, &expected, &document, &Default::default());
        assert_eq!(difference.to_string(), "");
    }
}

#[track_caller]
fn assert_clean(base: &str, ours: &str, theirs: &str, expected: &str) {
    assert_merges(base, ours, theirs, expected, &[]);
}

/// The two are in conflict as wholes, so preferring either gives just that one.
#[track_caller]
fn assert_conflict(base: &str, ours: &str, theirs: &str, kind: ConflictKind) {
    assert_merges(base, ours, theirs, ours, &[kind]);
    assert_merges(base, theirs, ours, theirs, &[kind]);
}

#[test]
fn changes_to_different_things_are_both_made() {
    assert_clean(":a :p 1 ; :q 1 .", ":a :p 2 ; :q 1 .", ":a :p 1 ; :q 2 .", ":a :p 2 ; :q 2 .");
    assert_clean(":a :p 1, 2 .", ":a :p 3, 2 .", ":a :p 1, 4 .", ":a :p 3, 4 .");
    assert_clean(":a :p 1 .", ":a :p 1, 2 .", ":a :p 1, 3 .", ":a :p 1, 2, 3 .");
    assert_clean(
        ":a :p 'a'@en .",
        ":a :p 'b'@en, 'c'@de .",
        ":a :p 'b'@en, 'd'@fr .",
        ":a :p 'b'@en, 'c'@de, 'd'@fr .",
    );
    assert_clean(
        ":a :p [ :x 1 ; :y 1 ] .",
        ":a :p [ :x 2 ; :y 1 ] .",
        ":a :p [ :y 2 ; :x 1 ] .",
        ":a :p [ :x 2 ; :y 2 ] .",
    );
    assert_clean("", ":a :p [ :x 1 ] .", ":a :p [ :x 2 ] .", ":a :p [ :x 1 ], [ :x 2 ] .");
    assert_clean(":a :p (1 2 3 4) .", ":a :p (0 1 2 3 4) .", ":a :p (1 2 4 5) .", ":a :p (0 1 2 4 5) .");
}

#[test]
fn the_same_change_is_made_once() {
    assert_clean("", ":a :p [ :x (1) ] .", ":a :p [ :x (1) ] ; :q 1 .", ":a :p [ :x (1) ] ; :q 1 .");
    assert_clean(":a :p [], [], [] .", ":a :p [], [] ; :q 1 .", ":a :p [], [] .", ":a :p [], [] ; :q 1 .");
    assert_clean(":a :p (1 2 3) .", ":a :p (1 9 2 3) .", ":a :p (1 9 2 3 4) .", ":a :p (1 9 2 3 4) .");
}

#[test]
fn rival_values_are_a_conflict() {
    assert_conflict(":a :p 1 .", ":a :p 2 .", ":a :p 3 .", ConflictKind::Value);
    assert_conflict(":a :p 1 ; :q 1 .", ":a :q 1 .", ":a :p 3 ; :q 1 .", ConflictKind::Value);
    assert_conflict(":a :p 1 .", ":a :p [ :x [ :y 1 ] ] .", ":a :p (2) .", ConflictKind::Value);
    assert_conflict(":a :p (1 2) .", ":a :p (1 2 3) .", ":a :p (1 2 4) .", ConflictKind::Value);
    assert_conflict(":a :p (1 2) .", ":a :p (3 1 2) .", ":a :p (4 1 2) .", ConflictKind::Value);
    assert_merges(
        ":a :p 1 ; :q 1 .",
        ":a :p 2 ; :q 1 .",
        ":a :p 3 ; :q 3 .",
        ":a :p 2 ; :q 3 .",
        &[ConflictKind::Value],
    );
}

#[test]
fn adding_to_what_the_other_removed_is_a_conflict() {
    assert_conflict(":a :p 1 ; :q [ :x 1 ] .", "", ":a :p 1 ; :q [ :x 1 ] ; :r 2 .", ConflictKind::Removed);
    assert_conflict(
        ":a :p 1, [ :x [ :y 1 ] ] .",
        ":a :p 1 .",
        ":a :p 1, [ :x [ :y 1 ; :z 2 ] ] .",
        ConflictKind::Removed,
    );
}

#[test]
fn an_edit_does_not_follow_a_likeness_to_another_subject() {
    let (base, ours) = (":a :n 1 ; :p [ a :T ; :x 1 ] .", ":a :n 1 . :b :p [ a :T ; :x 1 ] .");
    assert_merges(base, ours, ":a :n 1 ; :p [ a :T ; :x 1 ; :y 2 ] .", ours, &[ConflictKind::Removed]);
}

#[test]
fn moves_that_close_a_cycle_are_a_conflict() {
    // Each letter is a run of items, long enough that moving it is cheaper than rewriting it.
    let list = |runs: &str| {
        let items = runs.chars().flat_map(|run| (0..8).map(move |item| format!(":{run}{item} ")));
        format!(":a :p ({}) .", items.collect::<String>())
    };
    assert_conflict(&list("abcdefg"), &list("adebcfg"), &list("abefcdg"), ConflictKind::List);
}

#[test]
fn a_conflict_says_where_it_is_and_holds_each_version() {
    let mut terms = Terms::new();
    let [base, ours, theirs] =
        [":x 1", ":x 2", ""].map(|x| read(&mut terms, &format!(":g {{ :a :p [ :y 0 ; {x} ] }}")));
    let result = merged(&mut terms, [&base, &ours, &theirs], Prefer::Ours);
    let expected = ":a :p _:b0 :x in :g: they removed what we changed
  base    _:b0 :x 1 in :g
  ours    _:b0 :x 2 in :g
  theirs  (nothing)
";
    assert_eq!(result.conflicts[0].to_text(&terms, &result.document.prefixes), expected);
}

#[test]
fn by_value_another_spelling_is_no_change() {
    let mut terms = Terms::new();
    let [base, ours, theirs, expected] =
        [":a :p 1 ; :q 5 .", ":a :p 01 ; :q 05 .", ":a :p 2 ; :q 5 .", ":a :p 2 ; :q 05 ."]
            .map(|text| read(&mut terms, text));
    let options = MergeOptions { literals: Literals::Value, ..MergeOptions::default() };
    let result = merge(&mut terms, &base, &ours, &theirs, &options);
    assert_eq!((result.document.quads, result.conflicts), (expected.quads, Vec::new()));
}

#[test]
fn a_conflict_shows_what_tells_two_look_alike_texts_apart() {
    let mut terms = Terms::new();
    let documents = ["x", "u\u{308}", "\u{FC}"].map(|text| read(&mut terms, &format!(":a :p '{text}' .")));
    let result = merged(&mut terms, documents.each_ref(), Prefer::Ours);
    assert!(result.conflicts[0].to_text(&terms, &result.document.prefixes).contains(r#"ours    :a :p "u\u0308""#));
}
