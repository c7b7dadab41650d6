//! Applying diffs, RDF Patches and change sets.

use fastrand::Rng;
use recension::diff::{ChangeSetOptions, Fit, Literals, Options, Patch, diff};
use recension::rdf::{Document, Format, QuadSet, Terms};
use recension::{ErrorCode, Location, Result};

use crate::graphs::{document, is_isomorphic, random_graph, scrambled};
use crate::{PREFIXES, diff_of, diff_with, read};

fn patched(terms: &mut Terms, document: &Document, patch: &str) -> Result<QuadSet> {
    Patch::parse(terms, patch, Default::default())?.apply(terms, &document.quads, Fit::Strict)
}

fn assert_patches(before: &str, patch: &str, after: &str) {
    let mut terms = Terms::new();
    let (before, after) = (read(&mut terms, before), read(&mut terms, after));
    let result = patched(&mut terms, &before, patch).unwrap();
    assert!(is_isomorphic(&terms, &result, &after.quads), "{patch}");
}

fn failure(before: &str, patch: &str) -> recension::Error {
    let mut terms = Terms::new();
    let before = read(&mut terms, before);
    patched(&mut terms, &before, patch).unwrap_err()
}

fn change_sets(text: &str) -> String {
    format!("{PREFIXES} @prefix cs: <http://purl.org/vocab/changeset/schema#> . {text}")
}

#[test]
fn every_form_of_a_diff_leads_to_after_and_back() {
    for seed in 0..300 {
        let (mut rng, mut terms) = (Rng::with_seed(seed), Terms::new());
        let old = random_graph(&mut rng, 1 + seed as usize % 12);
        let mut new = random_graph(&mut rng, 3);
        new.extend(old.iter().filter(|_| rng.u8(..5) > 0).cloned());
        let (before, after) = (document(&mut terms, &old), scrambled(&document(&mut terms, &new), &mut rng));
        let found = diff(&terms, &before, &after, &Options::default());
        let inverse = found.clone().invert();

        let result = found.apply(&mut terms, &before.quads, Fit::Strict).unwrap();
        assert!(is_isomorphic(&terms, &result, &after.quads), "seed {seed}");
        assert_eq!(inverse.apply(&mut terms, &result, Fit::Strict).unwrap(), before.quads, "seed {seed}");

        let as_trig = ChangeSetOptions { format: Some(Format::TriG), ..Default::default() };
        for text in [found.to_rdf_patch(), found.to_change_set(&as_trig).unwrap()] {
            assert_eq!(patched(&mut terms, &before, &text).unwrap(), result, "seed {seed}\n{text}");
        }
        for (diff, from, to) in [(&found, &before, &after), (&inverse, &after, &before)] {
            let result = diff.apply(&mut terms, &scrambled(from, &mut rng).quads, Fit::Strict).unwrap();
            assert!(is_isomorphic(&terms, &result, &to.quads), "seed {seed}, relabelled");
        }
    }
}

#[test]
fn a_diff_changes_the_node_that_it_means_or_none() {
    let found = diff_of(":a :p [ :n 1 ; :q 1 ], [ :n 2 ; :q 1 ] .", ":a :p [ :n 1 ; :q 2 ], [ :n 2 ; :q 1 ] .");
    let mut terms = Terms::new();
    let [grown, expected, without] = [
        ":a :p [ :n 2 ; :q 1 ], [ :n 1 ; :q 1 ; :r 3 ] .",
        ":a :p [ :n 2 ; :q 1 ], [ :n 1 ; :q 2 ; :r 3 ] .",
        ":a :p [ :n 2 ; :q 1 ] .",
    ]
    .map(|text| read(&mut terms, text).quads);
    let result = found.apply(&mut terms, &grown, Fit::Strict).unwrap();
    assert!(is_isomorphic(&terms, &result, &expected));
    assert_eq!(found.apply(&mut terms, &without, Fit::Strict).unwrap_err().code(), ErrorCode::Conflict);
}

#[test]
fn a_diff_by_value_can_be_undone_on_after() {
    let options = Options { literals: Literals::Value, ..Options::default() };
    let inverse = diff_with(":a :p [ :n 01 ; :q 1 ] .", ":a :p [ :n 1 ; :q 2 ] .", options).invert();
    let mut terms = Terms::new();
    let [after, expected] = [":a :p [ :n 1 ; :q 2 ] .", ":a :p [ :n 1 ; :q 1 ] ."].map(|text| read(&mut terms, text));
    assert_eq!(inverse.apply(&mut terms, &after.quads, Fit::Strict).unwrap(), expected.quads);
}

#[test]
fn an_rdf_patch_is_written_in_house_style() {
    let text = diff_of("<s> <p> _:x . _:x <q> 1 .", "<s> <p> [] . <g> { <s> <q> 'a\\n'@en }").to_rdf_patch();
    let expected = r#"TX .
D <_:x> <q> "1"^^<http://www.w3.org/2001/XMLSchema#integer> .
A <s> <q> "a\n"@en <g> .
TC .
"#;
    assert_eq!(text, expected);
}

#[test]
fn rows_apply_in_order_and_aborted_ones_not_at_all() {
    let patch = "\u{FEFF}# A comment.\r\nH id <uuid:1> .\nH \"by\" \"x\"@en .\nPA \"ex\" \"urn:ex:\" .\nPD ex .
        TB . A <s> <p> 1.5 . A <s> <p> true . D <s> <p> true . D _:x <p> 42. A <_:x> <p> 'a'^^<t> <g> . TC .
        TX . D <s> <p> 1.5 . TA . Z .";
    assert_patches("_:x <p> 42, 43 .", patch, "<s> <p> 1.5 . _:x <p> 43 . <g> { _:x <p> 'a'^^<t> }");
    assert_patches("<s> <p> 1 .", "", "<s> <p> 1 .");
}

#[test]
fn a_removal_that_is_absent_is_a_conflict() {
    let error = failure("<s> <p> 1 .", "D <s> <p> <o> .");
    assert_eq!(error.code(), ErrorCode::Conflict);
    assert_eq!(error.message(), "the patch does not fit: it removes <s> <p> <o>, which the document lacks");
}

#[test]
fn a_broken_rdf_patch_is_refused_with_the_place() {
    let cases = [
        ("TX .\nA <s> <p> <o> .\n", 1, 1),
        ("TX .\nTX .", 2, 1),
        ("A <s> <p> <o> .\nTC .", 2, 1),
        ("A <s> <p> <o>", 1, 1),
        ("A <s> <p> <o>\nA <s> <p> <o> .", 2, 1),
        ("H id <x>\nA <s> <p> <o> .", 2, 1),
        ("A <s> <p> .", 1, 1),
        ("A 1 <p> <o> .", 1, 1),
        ("A <s> ex:p <o> .", 1, 7),
        ("A <s> <p> [] .", 1, 11),
        ("A <s> <p> 'é .", 1, 1),
        ("Z .\n X <s> .", 2, 2),
    ];
    for (patch, line, column) in cases {
        let error = failure("", patch);
        assert_eq!((error.code(), error.location()), (ErrorCode::Syntax, Some(Location { line, column })), "{patch}");
    }
}

#[test]
fn change_sets_apply_in_the_order_of_their_chain() {
    let patch = change_sets(
        ":second cs:precedingChangeSet :first ; cs:removal _:one ; cs:addition _:two . :first cs:addition _:one .
        _:one rdf:subject :a ; rdf:predicate :p ; rdf:object 1 . _:two rdf:subject :a ; rdf:predicate :p ; rdf:object 2 .",
    );
    assert_patches("", &patch, ":a :p 2 .");
}

#[test]
fn a_node_without_a_label_in_a_change_set_is_new() {
    let patch = change_sets(":c cs:addition [ rdf:subject :a ; rdf:predicate :q ; rdf:object [] ] .");
    assert_patches(":a :p [], [], [] .", &patch, ":a :p [], [], [] ; :q [] .");
}

#[test]
fn what_is_no_sound_change_set_is_refused() {
    let statement = "[ rdf:subject :a ; rdf:predicate :p ; rdf:object 1 ]";
    for text in [
        ":a :p 1 .".to_owned(),
        ":c cs:addition [ rdf:subject :a ; rdf:object 1 ] .".to_owned(),
        ":c cs:addition [ rdf:subject :a ; rdf:predicate :p ; rdf:object 1, 2 ] .".to_owned(),
        ":c cs:addition [ rdf:subject 1 ; rdf:predicate :p ; rdf:object 1 ] .".to_owned(),
        format!(":c cs:addition {statement} ; cs:precedingChangeSet :d . :d cs:precedingChangeSet :c ."),
    ] {
        assert_eq!(failure("", &change_sets(&text)).code(), ErrorCode::Invalid, "{text}");
    }
}
