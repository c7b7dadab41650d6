//! JSON-LD, which is merged by lines, and otherwise written anew unless that would lose something.

use recension::ErrorCode;

use super::{assert_edit, assert_merge, distance, try_edit};

const LAKE: &str = r#"{
  "@context": { "@language": "en", "name": "urn:name", "alias": "urn:alias", "size": "urn:size" },
  "@id": "urn:lake",
  "name": "Lake",
  "alias": "Lake",
  "colour": "green"
}
"#;

#[test]
fn neighbouring_changes_merge_and_keys_that_are_not_rdf_stay() {
    let [alias, colour] = [("s\": \"Lake", "s\": \"Mere"), ("green", "blue")];
    let (ours, theirs) = (LAKE.replace(alias.0, alias.1), LAKE.replace(colour.0, colour.1));
    assert_merge([LAKE, &ours, &theirs], &ours.replace(colour.0, colour.1));
    let with = |more: &str| LAKE.replace("\"green\"", &format!("\"green\"{more}"));
    assert_merge(
        [LAKE, &with(",\n  \"size\": 1"), &with(",\n  \"fish\": 2")],
        &with(",\n  \"size\": 1,\n  \"fish\": 2"),
    );
}

#[test]
fn a_key_that_both_sides_changed_is_a_conflict_though_it_is_not_rdf() {
    let block = "<<<<<<< ours\n  \"colour\": \"red\"\n=======\n  \"colour\": \"blue\"\n>>>>>>> theirs\n";
    let expected = LAKE.replace("  \"colour\": \"green\"\n", block);
    assert_merge([LAKE, &LAKE.replace("green", "red"), &LAKE.replace("green", "blue")], &expected);
}

#[test]
fn a_string_is_replaced_where_it_stands() {
    assert_edit(LAKE, &LAKE.replace("s\": \"Lake", "s\": \"\\\"Mere\\\""));
}

#[test]
fn writing_anew_keeps_the_context_and_warns_or_is_refused() {
    let wanted = LAKE.replace("\"colour\": \"green\"", "\"size\": { \"@value\": \"big\" }");
    let error = try_edit(LAKE, &wanted).unwrap_err();
    assert!(error.code() == ErrorCode::Unsupported && error.message().contains("\"colour\""), "{error}");
    let edited = try_edit(&LAKE.replace(",\n  \"colour\": \"green\"", ""), &wanted).unwrap();
    assert!(edited.text.contains(LAKE.lines().nth(1).unwrap()), "{}", edited.text);
    assert_eq!((distance(&edited.text, &wanted), edited.warnings.len()), (0, 1));
}
