//! Reifiers, annotations and triple terms in a merge.

use fastrand::Rng;
use recension::diff::{ConflictKind, Literals, MergeOptions, Prefer, diff, merge};
use recension::rdf::Terms;

use super::{assert_clean, assert_conflict, merged, read};
use crate::rdf_12::{distance, document, edited, lines_of, random_lines, scrambled};

#[test]
fn annotating_what_the_other_removed_or_edited_is_a_conflict() {
    for annotation in ["{| :by :x |}", "~ :r {| :by :x |}"] {
        for (old, new) in [("1", "2"), ("[ :n 1 ; :m 1 ]", "[ :n 2 ; :m 1 ]")] {
            let (base, ours) = (format!(":a :q 0 ; :p {old} ."), format!(":a :q 0 ; :p {old} {annotation} ."));
            assert_conflict(&base, &ours, ":a :q 0 .", ConflictKind::Removed);
            assert_conflict(&base, &ours, &format!(":a :q 0 ; :p {new} ."), ConflictKind::Removed);
        }
    }
    let base = ":a :q 0 ; :p 1 {| :by :x |} .";
    assert_conflict(base, ":a :q 0 ; :p 1 {| :by :x ; :on 2 |} .", ":a :q 0 .", ConflictKind::Removed);
}

#[test]
fn edits_of_one_annotation_are_merged_or_in_conflict() {
    for subject in [":a", "[]", ":a :r []; :s 1. _:c", ":a :r _:c . _:c"] {
        let version =
            |by: &str, on: &str| format!("{subject} :p 1 {{| :by {by} ; :on {on} |}}, 2 {{| :by :x ; :on 1 |}} .");
        assert_clean(&version(":x", "1"), &version(":y", "1"), &version(":x", "2"), &version(":y", "2"));
        assert_conflict(&version(":x", "1"), &version(":y", "1"), &version(":z", "1"), ConflictKind::Value);
    }
}

#[test]
fn an_edit_stays_with_its_triple_among_reifiers_that_look_alike() {
    let of = |subject: &str, own: &str, by: &str| format!("{subject} :p [ :q 1 {{| :by {by} |}} ; {own} ] .");
    assert_clean(
        &(of(":a", "", ":x") + &of(":b", "", ":x")),
        &(of(":b", ":n 1", ":x") + &of(":a", ":n 1", ":x")),
        &(of(":a", "", ":y") + &of(":b", "", ":x")),
        &(of(":a", ":n 1", ":y") + &of(":b", ":n 1", ":x")),
    );
}

#[test]
fn annotations_of_annotations_and_unasserted_triples_are_followed() {
    let nested = |a: u8, b: u8| format!(":a :p 1 {{| :n {a} ; :by :x {{| :n {b} |}} |}} .");
    assert_clean(&nested(1, 1), &nested(2, 1), &nested(1, 3), &nested(2, 3));
    let unasserted = |a: u8, b: u8| format!("<< [] :p <<( [] :q [] )>> >> :n {a} ; :m {b} .");
    assert_clean(&unasserted(1, 1), &unasserted(2, 1), &unasserted(1, 3), &unasserted(2, 3));
}

#[test]
fn both_may_annotate_one_triple() {
    assert_clean(
        ":a :p 1 .",
        ":a :p 1 {| :by :x |} .",
        ":a :p 1 {| :by :y |} .",
        ":a :p 1 {| :by :x |} {| :by :y |} .",
    );
    assert_clean(
        ":a :p [] .",
        ":a :p [] {| :by :x |} .",
        ":a :p [] {| :by :x |} ; :q 1 .",
        ":a :p [] {| :by :x |} ; :q 1 .",
    );
}

#[test]
fn an_annotated_member_of_a_container_keeps_its_number() {
    let (base, theirs) = (":s rdf:_1 :a ; rdf:_2 :b .", ":s rdf:_1 :b .");
    assert_conflict(base, ":s rdf:_1 :a ; rdf:_2 :b {| :by :x |} .", theirs, ConflictKind::Removed);
}

#[test]
fn by_value_an_annotation_takes_the_spelling_of_its_triple() {
    let mut terms = Terms::new();
    let [base, ours, theirs, expected] =
        [":a :p 1 .", ":a :p 01 .", ":a :p 1 {| :by :x |} .", ":a :p 01 {| :by :x |} ."]
            .map(|text| read(&mut terms, text));
    let result =
        merge(&mut terms, &base, &ours, &theirs, &MergeOptions { literals: Literals::Value, ..Default::default() });
    assert!(result.conflicts.is_empty() && diff(&terms, &expected, &result.document, &Default::default()).is_empty());
}

#[test]
fn a_change_on_one_side_or_the_same_on_both_is_the_result() {
    for seed in 0..400 {
        let (mut rng, mut terms) = (Rng::with_seed(seed), Terms::new());
        let base = random_lines(&mut rng, 5, 3);
        let [changed, other] = [(); 2].map(|()| edited(&base, &mut rng, 5, 3));
        for sides in [[&base, &changed, &base], [&base, &base, &changed], [&base, &changed, &changed]] {
            let documents = sides.map(|lines| document(&mut terms, &scrambled(lines, &mut rng)));
            let result = merged(&mut terms, documents.each_ref(), Prefer::Ours);
            assert_eq!(result.conflicts, [], "seed {seed}");
            assert_eq!(distance(&lines_of(&terms, &result.document.quads), &changed), 0, "seed {seed}");
        }
        // Which side is ours makes no difference.
        let [base, one, other] =
            [&base, &changed, &other].map(|lines| document(&mut terms, &scrambled(lines, &mut rng)));
        let forwards = merged(&mut terms, [&base, &one, &other], Prefer::Ours).document;
        let backwards = merged(&mut terms, [&base, &other, &one], Prefer::Theirs).document;
        assert_eq!(diff(&terms, &forwards, &backwards, &Default::default()).to_string(), "", "seed {seed}");
    }
}
