//! Diffs of quads without blank nodes.

use oxrdf::{BlankNode, Literal, NamedNode, Triple};
use recension::diff::{Diff, Options, diff_triples};

use crate::{diff_of, lines};

#[test]
fn order_and_repetition_are_no_change() {
    assert!(diff_of(":a :p 1, 2 . :b :p 3 .", ":b :p 3 . :a :p 2, 1, 2 .").is_empty());
}

#[test]
fn an_empty_document_differs_by_everything() {
    assert!(diff_of("", "").is_empty());
    assert_eq!(lines(&diff_of("", ":a :p _:x .")), ["+ :a :p _:x"]);
    assert_eq!(lines(&diff_of(":a :p _:x .", "")), ["- :a :p _:x"]);
}

#[test]
fn changes_are_sorted_by_text_whatever_the_order_of_the_documents() {
    let expected = ["+ :a :p :z", "+ :a :p 1", "+ :a :q 1", "+ :b :p 1", "+ :a :p 1 :g"];
    assert_eq!(lines(&diff_of("", ":g { :a :p 1 } :b :p 1 . :a :q 1 ; :p 1, :z .")), expected);
    assert_eq!(lines(&diff_of("", ":a :p :z, 1 ; :q 1 . :b :p 1 . :g { :a :p 1 }")), expected);
}

#[test]
fn a_triple_that_moves_to_another_graph_is_a_change() {
    assert_eq!(lines(&diff_of(":g { :a :p 1 }", ":h { :a :p 1 }")), ["- :a :p 1 :g", "+ :a :p 1 :h"]);
}

#[test]
fn inverting_swaps_removals_and_additions() {
    assert_eq!(lines(&diff_of(":a :p 1 .", ":a :p 2, 3 .").invert()), ["- :a :p 2", "- :a :p 3", "+ :a :p 1"]);
}

#[test]
fn a_diff_can_be_taken_apart_and_put_together() {
    let diff = diff_of(":a :p [ :q 1 ; :r 0 ] .", ":a :p [ :q 2 ; :r 0 ] .");
    assert_eq!(Diff::from_parts(diff.clone().into_parts()).to_string(), diff.to_string());
}

#[test]
fn oxrdf_triples_can_be_compared() {
    let triple = |label, predicate, value: i32| {
        Triple::new(BlankNode::new_unchecked(label), NamedNode::new_unchecked(predicate), Literal::from(value))
    };
    let before = [triple("x", "urn:p", 1), triple("x", "urn:q", 2)];
    let after = [triple("y", "urn:p", 1), triple("y", "urn:q", 3)];
    assert_eq!(lines(&diff_triples(&before, &after, &Options::default())), ["- _:x <urn:q> 2", "+ _:x <urn:q> 3"]);
}
