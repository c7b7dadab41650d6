//! Changes that clash as quads, and that a clean merge by lines combines.

use super::{assert_merge, merge_with};

const BASE: &str = r#"@prefix : <http://example.org/v1/> .
@prefix sh: <http://www.w3.org/ns/shacl#> .

:mill
  :name "Mill" ;
  :kind :tower ;
  :sails 4 ;
  :history """Built in 1850.
Burnt in 1900.
Rebuilt in 1920.""" .

:shape sh:property [
  sh:path :fax ;
  sh:maxCount 1 ;
  sh:minLength 3
] .

:road :passes :mill ;
  :length 2 .
"#;

type Change = (&'static str, &'static str);

fn edited(changes: &[Change]) -> String {
    changes.iter().fold(BASE.to_owned(), |text, (old, new)| text.replace(old, new))
}

#[track_caller]
fn combines(one: &[Change], other: &[Change]) {
    let expected = edited(&[other, one].concat());
    assert_merge([BASE, &edited(one), &edited(other)], &expected);
    assert_merge([BASE, &edited(other), &edited(one)], &expected);
}

#[track_caller]
fn clashes(one: &[Change], other: &[Change]) {
    for [ours, theirs] in [[one, other], [other, one]] {
        let merged = merge_with([BASE, &edited(ours), &edited(theirs)], None).unwrap();
        assert!(!merged.conflicts.is_empty() && merged.text.contains("<<<<<<<"), "{}", merged.text);
    }
}

#[test]
fn edits_to_different_lines_of_a_string_are_both_made() {
    combines(&[("1850", "1851")], &[("1920", "1921")]);
    clashes(&[("1850", "1851")], &[("Built", "Raised")]);
}

#[test]
fn an_edit_follows_a_subject_that_the_other_side_renamed() {
    let renamed = (":mill", ":windmill");
    combines(&[renamed], &[(":sails 4", ":sails 6")]);
    combines(&[renamed], &[(":sails 4 ;", ":sails 4 ;\n  :floors 3 ;")]);
    combines(&[renamed, ("1850", "1851")], &[("1920", "1921")]);
}

#[test]
fn a_new_link_to_the_old_name_is_still_a_conflict() {
    clashes(&[(":mill", ":windmill")], &[(":length 2 .", ":length 2 .\n\n:path :passes :mill .")]);
}

#[test]
fn a_changed_namespace_holds_for_what_the_other_side_edits_and_adds() {
    let moved = ("/v1/", "/v2/");
    combines(&[moved], &[(":sails 4", ":sails 6")]);
    combines(&[moved], &[("  :kind :tower ;\n", "")]);
    combines(&[moved], &[(":length 2 .", ":length 2 .\n\n:path :width 1 .")]);
}

#[test]
fn an_edit_does_not_land_on_another_shape_that_has_the_same_lines() {
    clashes(&[(":fax", ":homepage")], &[("minLength 3", "minLength 5")]);
}
