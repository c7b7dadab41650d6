//! Which blank node is which: an edit lands on the node that was edited, or is a conflict.

use recension::diff::ConflictKind::{Removed, Value};

use super::{assert_clean, assert_conflict, assert_merges};

fn some(property: &str, class: &str) -> String {
    format!("[ a owl:Restriction ; owl:onProperty :{property} ; owl:someValuesFrom :{class} ]")
}

fn intersection(members: &[&str]) -> String {
    format!(":Tram owl:equivalentClass [ a owl:Class ; owl:intersectionOf ({}) ] .", members.join(" "))
}

#[test]
fn an_edit_follows_a_member_that_the_other_side_moved_in_its_list() {
    let (from, to, narrower) = (some("from", "Stop"), some("to", "Stop"), some("from", "Depot"));
    assert_clean(
        &intersection(&[":Vehicle", &from, &to]),
        &intersection(&[":Vehicle", &to, &from]),
        &intersection(&[":Vehicle", &narrower, &to]),
        &intersection(&[":Vehicle", &to, &narrower]),
    );
}

#[test]
fn restrictions_on_one_property_are_told_apart_by_their_kind() {
    let class = |some: &str, all: &str| {
        format!(
            ":A rdfs:subClassOf [ owl:onProperty :p ; owl:someValuesFrom :{some} ], [ owl:onProperty :p ; owl:allValuesFrom :{all} ] ."
        )
    };
    assert_clean(&class("X", "X"), &class("Y", "X"), &class("X", "Z"), &class("Y", "Z"));
}

#[test]
fn an_edit_of_a_removed_shape_does_not_land_on_a_new_one() {
    let shape = |property: &str| format!(":S sh:property [ sh:path :name ; sh:minCount 1 ], [ {property} ] .");
    let (base, theirs) = (shape("sh:path :pager ; sh:maxCount 1"), shape("sh:path :pager ; sh:maxCount 1 ; :x 1"));
    let ours = shape("sh:path :site ; sh:nodeKind sh:IRI");
    assert_merges(&base, &ours, &theirs, &ours, &[Removed]);
    let ours = shape("sh:path :site ; sh:maxCount 1");
    assert_merges(&base, &ours, &theirs, &ours, &[Removed]);
}

#[test]
fn what_both_sides_wrote_survives_when_both_moved_restrictions_out_of_a_list() {
    let (kept, new) = (some("on", "Rail"), some("serves", "Stop"));
    let only = "[ a owl:Restriction ; owl:onProperty :serves ; owl:allValuesFrom :Stop ]";
    let two = "[ a owl:Restriction ; owl:onProperty :serves ; owl:onClass :Stop ; owl:qualifiedCardinality 2 ]";
    let plain_two = "[ a owl:Restriction ; owl:onProperty :serves ; owl:cardinality 2 ]";
    let base = intersection(&[&kept, only, two]);
    let ours = format!("{} :Tram rdfs:subClassOf {only}, {two} .", intersection(&[&kept, &new]));
    let theirs = format!("{} :Tram rdfs:subClassOf {only}, {plain_two} .", intersection(&[":Vehicle", &kept, &new]));

    assert_conflict(&base, &ours, &theirs, Value);
}

#[test]
fn a_node_that_one_side_moved_and_the_other_edited_is_a_conflict() {
    let class = |predicate: &str, class: &str| format!(":A a owl:Class ; {predicate} {} .", some("p", class));
    let (base, moved) = (class("rdfs:subClassOf", "X"), class("owl:equivalentClass", "X"));
    assert_conflict(&base, &moved, &class("rdfs:subClassOf", "Y"), Value);
    assert_conflict(&base, &moved, ":A a owl:Class .", Value);
    assert_conflict(&base, &class("owl:equivalentClass", "Y"), ":A a owl:Class .", Value);
    let under = |class: &str| format!(":A a :C . :B a :C . :{class} rdfs:subClassOf {} .", some("p", "X"));
    assert_conflict(&under("A"), &under("B"), ":A a :C . :B a :C .", Value);
}

#[test]
fn a_node_with_another_name_is_another_node() {
    let author =
        |name: &str, more: &str| format!(":a :by [ a :Person ; rdfs:label '{name}' ; :role :editor {more} ] .");
    assert_conflict(&author("A", ""), &author("B", ""), &author("A", "; :born 1950"), Removed);
}

#[test]
fn replacing_the_only_value_that_the_other_side_edited_is_one_conflict() {
    assert_conflict(":a :p [ :x 1 ; :y 1 ] .", ":a :p [ :z 2 ; :w 2 ] .", ":a :p [ :x 1 ; :y 1, 2 ] .", Removed);
}

#[test]
fn annotations_are_known_by_their_triples() {
    let axiom = |text: &str, more: &str| {
        format!(
            ":A :synonym '{text}' . [ owl:annotatedSource :A ; owl:annotatedProperty :synonym ; owl:annotatedTarget '{text}' ; {more} ] ."
        )
    };
    let both = |x: &str, y: &str| axiom("x", x) + &axiom("y", y);
    assert_clean(
        &both(":source 1", ":source 2"),
        &both(":source 2", ":source 1"),
        &both(":source 1 ; :checked true", ":source 2"),
        &both(":source 2 ; :checked true", ":source 1"),
    );
}

#[test]
fn two_halves_do_not_make_one_restriction() {
    let class = |kind: &str| format!(":A rdfs:subClassOf [ owl:onProperty :p ; {kind} ] .");
    let base = class("owl:onClass :X ; owl:qualifiedCardinality 2");
    assert_conflict(&base, &class("owl:someValuesFrom :X"), &class("owl:cardinality 2"), Value);
    assert_conflict(
        &base,
        &class("owl:someValuesFrom :X"),
        &class("owl:onClass :Y ; owl:qualifiedCardinality 2"),
        Value,
    );
}

#[test]
fn a_node_for_another_agent_is_another_node() {
    for who in [":givenName 'NAME'", ":agent :NAME", ":of [ a :Person ; rdfs:label 'NAME' ]"] {
        let part =
            |name: &str, more: &str| format!(":a :by [ :role :editor ; {} {more} ] .", who.replace("NAME", name));
        assert_conflict(&part("A", ""), &part("B", ""), &part("A", "; :from :Ghent"), Removed);
    }
    assert_conflict(":a :p [ a :T ; :x 1 ] .", ":a :p [ a :T ; :x 2 ] .", ":a :p [ a :T ; :x 1 ; :y 1 ] .", Removed);
}

#[test]
fn a_list_that_keeps_no_member_is_another_list() {
    assert_conflict(":a :p (1 2) .", ":a :p (8 9) .", ":a :p (1 2 3) .", Value);
}

#[test]
fn renaming_undoes_no_removal() {
    assert_conflict(":old :p 1, 2 .", ":new :p 1, 2 .", ":old :p 1 .", Removed);
    assert_conflict(":old :n 1 ; :p [ :x 1 ] .", ":new :n 1 ; :p [ :x 1 ] .", "", Removed);
    assert_conflict(":old :p 'x' .", ":new :p 'x' .", "", Removed);
    assert_conflict(":old :p 'x' .", ":new :p 'x' .", ":other :p 'x' .", Removed);
    let renamed = ":a2 :n 'A' ; :p :b2 . :b2 :n 'B' .";
    assert_conflict(":a :n 'A' ; :p :b . :b :n 'B' .", renamed, ":a :n 'A' . :b :n 'B' .", Removed);
    assert_conflict(":a a :T ; :old 'x' .", ":a a :T ; :new 'x' .", ":a a :T .", Removed);
    let moved = "<x:/a> <x:/p> <x:/b>, <x:/c> .";
    assert_conflict(":a :p :b, :c .", moved, ":a :p :b .", Removed);
}

#[test]
fn a_new_class_is_not_a_removed_one_renamed() {
    let class = |name: &str| format!(":{name} a owl:Class ; rdfs:subClassOf :Top ; rdfs:label '{name}' .");
    assert_clean(&class("Old"), &class("New"), "", &class("New"));
}

#[test]
fn moving_a_value_undoes_no_removal() {
    let others = ":b :alt 1 ; :pref 2 .";
    let [base, ours, theirs] = [":alt 'x'", ":pref 'x'", ""].map(|it| format!("{others} :a a :T ; {it} ."));
    assert_conflict(&base, &ours, &theirs, Value);
    let graphs = |g: &str, h: &str| format!(":g {{ :a :p 1 {g} }} :h {{ :a :q 1 {h} }}");
    assert_conflict(&graphs("; :r 2", ""), &graphs("", "; :r 2"), &graphs("", ""), Value);
}
