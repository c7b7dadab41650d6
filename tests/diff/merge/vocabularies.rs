//! Two sound edits do not add up to an unsound document, and no removal is undone.

use recension::diff::ConflictKind::{Removed, Value};
use recension::diff::Prefer;
use recension::rdf::Terms;

use super::{assert_clean, assert_conflict, assert_merges, merged, read};

#[test]
fn retagging_a_text_replaces_it() {
    let (base, tagged) = (":a :p 'x', 'y' .", ":a :p 'x'@en, 'y'@en .");
    assert_merges(base, tagged, ":a :p 'x' .", tagged, &[Value]);
    assert_merges(base, ":a :p 'x' .", tagged, ":a :p 'x'@en .", &[Value]);
    assert_conflict(":a :p 'x' .", ":a :p 'x'@en .", ":a :p 'x'@de .", Value);
    assert_conflict(":a :p 'x' .", ":a :p 'x'@en .", ":a :p 'y' .", Value);
    assert_conflict(":a :p 'x'@en .", ":a :p 'x'@fr .", ":a :p 'y'@en .", Value);
    assert_conflict(":a :p 'x'@en .", ":a :p 'y'@en-GB .", ":a :p 'z'@en .", Value);
    assert_clean(base, ":a :p 'x'@en, 'y' .", ":a :p 'x' .", ":a :p 'x'@en .");
}

#[test]
fn the_members_of_a_container_are_merged_as_a_list() {
    let bag = |members: &[u32]| {
        let members = members.iter().zip(1..).map(|(member, number)| format!("; rdf:_{number} {member} "));
        format!(":a :p [ a rdf:Bag {}] .", members.collect::<String>())
    };
    assert_clean(&bag(&[1, 2, 3]), &bag(&[2, 3]), &bag(&[1, 2]), &bag(&[2]));
    assert_clean(&bag(&[1, 2, 3]), &bag(&[2, 3]), &bag(&[1, 2, 3, 4]), &bag(&[2, 3, 4]));
    assert_conflict(&bag(&[1]), &bag(&[1, 2]), &bag(&[1, 3]), Value);
    assert_conflict(":a rdf:_2 1 .", ":a rdf:_2 1 ; rdf:_3 2 .", ":a rdf:_2 1 ; rdf:_3 3 .", Value);
}

#[test]
fn an_annotation_keeps_its_triple() {
    for [subject, predicate, object] in [
        ["owl:annotatedSource", "owl:annotatedProperty", "owl:annotatedTarget"],
        ["rdf:subject", "rdf:predicate", "rdf:object"],
    ] {
        let cited = format!(":A a :C ; :p 'old' . [ {subject} :A ; {predicate} :p ; {object} 'old' ; :source 1 ] .");
        assert_conflict(":A a :C ; :p 'old' .", ":A a :C ; :p 'new' .", &cited, Removed);
        assert_conflict(":A a :C ; :p 'old' .", ":A a :C .", &cited, Removed);
        assert_clean(":A a :C ; :p 'old' .", ":A a :C ; :p 'old', 'new' .", &cited, &format!("{cited} :A :p 'new' ."));
    }
}

#[test]
fn an_annotation_of_a_restriction_keeps_the_restriction() {
    let restriction = |class: &str| format!("[ owl:onProperty :p ; owl:someValuesFrom :{class} ]");
    let class = |class: &str| format!(":A rdfs:subClassOf {} .", restriction(class));
    let axiom = "owl:annotatedSource :A ; owl:annotatedProperty rdfs:subClassOf ; owl:annotatedTarget";
    let cited = format!("{} [ {axiom} {} ; :source 1 ] .", class("X"), restriction("X"));
    assert_conflict(&class("X"), &class("Y"), &cited, Removed);
}

#[test]
fn a_property_with_one_value_does_not_get_two() {
    let shape = |more: &str| format!(":S sh:property [ sh:path :p ; {more} ] .");
    assert_conflict(&shape(""), &shape("sh:maxCount 1"), &shape("sh:maxCount 3"), Value);
    assert_clean(&shape(""), &shape("sh:maxCount 1"), &shape("sh:minCount 1"), &shape("sh:maxCount 1 ; sh:minCount 1"));
    let concept = |label: &str| format!(":a a skos:Concept ; skos:prefLabel {label} .");
    assert_conflict(":a a skos:Concept .", &concept("'x'@en"), &concept("'y'@en"), Value);
    assert_clean(":a a skos:Concept .", &concept("'x'@en"), &concept("'y'@de"), &concept("'x'@en, 'y'@de"));
}

#[test]
fn a_property_that_the_document_declares_functional_has_one_value() {
    let base = ":born a owl:FunctionalProperty . :a a :Person .";
    assert_conflict(base, &format!("{base} :a :born 1 ."), &format!("{base} :a :born 2 ."), Value);
    assert_conflict(":a :born 1 .", ":a :born 1 . :born a owl:FunctionalProperty .", ":a :born 1, 2 .", Value);
}

#[test]
fn one_new_identifier_for_two_things_is_a_conflict() {
    let minted = |label: &str, parent: &str| {
        format!(":a a :T . :b a :T . :n7 a :T ; :name '{label}' . :{parent} skos:narrower :n7 .")
    };
    assert_conflict(":a a :T . :b a :T .", &minted("x", "a"), &minted("y", "b"), Value);
    assert_clean("", ":n7 :name 'x' .", ":n7 :name 'x' ; :note 'y' .", ":n7 :name 'x' ; :note 'y' .");
}

#[test]
fn a_label_is_not_both_preferred_and_alternative() {
    assert_conflict(":a a :T .", ":a a :T ; skos:prefLabel 'x' .", ":a a :T ; skos:altLabel 'x' .", Value);
}

#[test]
fn a_hierarchy_gets_no_cycle() {
    let base = ":a a :T . :b a :T . :c skos:broader :a .";
    assert_conflict(base, &format!("{base} :a skos:broader :b ."), &format!("{base} :b skos:broader :c ."), Value);
}

#[test]
fn a_new_link_to_a_removed_subject_is_a_conflict() {
    assert_conflict(":a a :T . :b a :T .", ":a a :T .", ":a a :T ; skos:related :b . :b a :T .", Removed);
}

#[test]
fn a_conflict_in_a_container_shows_numbered_members() {
    let mut terms = Terms::new();
    let documents = ["", "; rdf:_2 2", "; rdf:_2 3"].map(|more| read(&mut terms, &format!(":a rdf:_1 1 {more} .")));
    let result = merged(&mut terms, documents.each_ref(), Prefer::Ours);
    let expected = ":a rdf:_1: both sides changed it
  base    :a rdf:_1 1
  ours    :a rdf:_1 1
  ours    :a rdf:_2 2
  theirs  :a rdf:_1 1
  theirs  :a rdf:_2 3
";
    assert_eq!(result.conflicts[0].to_text(&terms, &result.document.prefixes), expected);
}

#[test]
fn a_link_counts_whichever_way_it_is_stated() {
    let with = |more: &str| format!(":a a :T . :b a :T . :c skos:broader :a . {more}");
    let (base, ours) = (with(""), with(":a skos:broader :b ."));
    assert_conflict(&base, &ours, &with(":c skos:narrower :b ."), Value);
    assert_conflict(&base, &ours, &with(":b skos:related :a ."), Value);
    assert_clean(&base, &ours, &with(":b skos:narrower :a ."), &format!("{ours} :b skos:narrower :a ."));
}

#[test]
fn a_conflict_over_a_link_takes_in_its_inverse() {
    let under = |it: &str| format!(":t a :T . :x a :T . :y a :T . :a skos:broader :{it} . :{it} skos:narrower :a .");
    assert_conflict(&under("t"), &under("x"), &under("y"), Value);
}
