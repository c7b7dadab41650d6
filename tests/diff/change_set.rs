//! Diffs as Talis change sets.

use recension::ErrorCode;
use recension::diff::ChangeSetOptions;
use recension::rdf::Format;

use crate::diff_of;

fn assert_says(written: &str, expected: &str) {
    let difference = diff_of(written, &format!("@prefix cs: <http://purl.org/vocab/changeset/schema#> . {expected}"));
    assert!(difference.is_empty(), "{difference}\nin\n{written}");
}

fn statement(subject: &str, predicate: &str, object: &str) -> String {
    format!("[ a rdf:Statement ; rdf:subject {subject} ; rdf:predicate {predicate} ; rdf:object {object} ]")
}

#[test]
fn each_subject_gets_a_change_set_that_takes_in_its_blank_nodes() {
    let diff = diff_of(":a :p 1 . :b :p 2 .", ":a :p [ :q 3 ] .");
    let expected = format!(
        "[] a cs:ChangeSet ; cs:subjectOfChange :a ; cs:removal {} ; cs:addition {}, {} .
         [] a cs:ChangeSet ; cs:subjectOfChange :b ; cs:removal {} .",
        statement(":a", ":p", "1"),
        statement(":a", ":p", "_:x"),
        statement("_:x", ":q", "3"),
        statement(":b", ":p", "2"),
    );
    assert_says(&diff.to_change_set(&ChangeSetOptions::default()).unwrap(), &expected);
}

#[test]
fn a_given_subject_makes_one_change_set_and_notes_stay_text() {
    let options = ChangeSetOptions {
        subject: Some("http://example.org/all"),
        creator: Some("Editor"),
        reason: Some("\" . <a> <b> \"\n"),
        date: Some("2024-05-01T09:30:00Z"),
        format: Some(Format::NTriples),
    };
    let expected = format!(
        r#"[] a cs:ChangeSet ; cs:subjectOfChange :all ; cs:creatorName "Editor" ; cs:createdDate "2024-05-01T09:30:00Z" ;
           cs:changeReason '" . <a> <b> "\n' ; cs:removal {} ; cs:addition {} ."#,
        statement(":a", ":p", "1"),
        statement(":b", ":p", "1"),
    );
    assert_says(&diff_of(":a :p 1 .", ":b :p 1 .").to_change_set(&options).unwrap(), &expected);
}

#[test]
fn an_empty_diff_is_a_change_set_without_statements() {
    assert_says(&diff_of("", "").to_change_set(&ChangeSetOptions::default()).unwrap(), "[] a cs:ChangeSet .");
}

#[test]
fn a_change_in_a_named_graph_needs_a_format_with_graphs() {
    let diff = diff_of("", ":g { :a :p 1 }");
    assert_eq!(diff.to_change_set(&ChangeSetOptions::default()).unwrap_err().code(), ErrorCode::Unsupported);
    let written = diff.to_change_set(&ChangeSetOptions { format: Some(Format::TriG), ..Default::default() }).unwrap();
    let addition = statement(":a", ":p", "1");
    assert_says(&written, &format!(":g {{ [] a cs:ChangeSet ; cs:subjectOfChange :a ; cs:addition {addition} }}"));
}

#[test]
fn a_subject_that_is_no_iri_is_refused() {
    let options = ChangeSetOptions { subject: Some("the mill>"), ..Default::default() };
    assert_eq!(diff_of("", ":a :p 1 .").to_change_set(&options).unwrap_err().code(), ErrorCode::Invalid);
}

#[test]
fn a_blank_node_of_the_documents_keeps_its_label() {
    let diff = diff_of("_:x :p 1 ; :q 2 .", "[ :p 1 ] .");
    let written = diff.to_change_set(&ChangeSetOptions::default()).unwrap();
    assert!(written.contains("rdf:subject _:x"), "{written}");
}
