//! Actions, kinds, renames and warnings.

use recension::review::{Action, Kind};

use super::{lines, review_of};

fn kinds(before: &str, after: &str) -> Vec<Kind> {
    let entities = review_of(before, after).entities;
    entities.into_iter().find(|it| it.iri == "http://example.org/a").unwrap().kinds
}

fn renames(before: &str, after: &str) -> usize {
    review_of(before, after).summary().renamed
}

#[test]
fn a_replaced_label_is_a_relabelling_and_a_translation_is_not() {
    assert_eq!(kinds(":a rdfs:label 'mill'@en .", ":a rdfs:label 'windmill'@en ."), [Kind::Relabelled]);
    assert_eq!(kinds(":a rdfs:label 'mill'@en .", ":a rdfs:label 'mill'@en, 'Mühle'@de ."), []);
    assert_eq!(kinds(":a rdfs:label 'mill' .", ":a rdfs:label 'mill'@en ."), []);
}

#[test]
fn a_move_needs_a_parent_lost_and_one_gained_in_either_direction() {
    assert_eq!(lines(":a skos:broader :b .", ":a skos:broader :c .")[0], "  :a: moved from :b to :c");
    assert_eq!(kinds(":a rdfs:subClassOf :b .", ":a rdfs:subClassOf :b, :c ."), []);
    let rest = ":a :p 1 . :b :p 2 . :c :p 3 .";
    let downwards = |parent| format!("{rest} {parent} skos:narrower :a .");
    assert_eq!(kinds(&downwards(":b"), &downwards(":c")), [Kind::Moved]);
    assert_eq!(kinds(&downwards(":b"), &format!("{rest} :a skos:broader :b .")), []);
}

#[test]
fn a_named_operand_of_an_intersection_is_a_parent() {
    let defined =
        |parent| format!(":a owl:equivalentClass [ owl:intersectionOf ({parent} [ owl:complementOf :z ]) ] .");
    assert_eq!(lines(&defined(":b"), &defined(":c"))[0], "  :a: moved from :b to :c");
    assert_eq!(lines(":a rdfs:subClassOf :b .", &defined(":c"))[0], "  :a: moved from :b to :c");
    assert_eq!(
        kinds(
            &format!("{} :a rdfs:subClassOf :c .", defined(":b")),
            &format!("{} :a rdfs:subClassOf :b .", defined(":b"))
        ),
        []
    );
}

#[test]
fn a_parent_that_is_still_stated_upwards_is_not_lost() {
    assert_eq!(kinds(":a skos:broader :b . :b skos:narrower :a .", ":a skos:broader :b, :c . :b :p 1 ."), []);
}

#[test]
fn a_concept_is_named_and_relabelled_through_skos_xl() {
    let concept = |text| {
        format!(
            "@prefix xl: <http://www.w3.org/2008/05/skos-xl#> . :a xl:prefLabel :l . :l xl:literalForm '{text}'@en ."
        )
    };
    assert_eq!(lines(&concept("mill"), &concept("mills"))[0], "  mills (:a): relabelled from \"mill\"@en");
}

#[test]
fn a_new_concept_merges_two_others_but_not_one() {
    let (one, other) = (":a skos:prefLabel 'Corn mills' .", ":b skos:prefLabel 'Flour mills' .");
    let after = ":c skos:prefLabel 'Gristmills' ; skos:altLabel 'Corn mills', 'Flour mills' .";
    assert_eq!(lines(&format!("{one} {other}"), after)[0], "  Corn mills (:a): merged into Gristmills");
    assert_eq!(kinds(one, after), []);
}

#[test]
fn a_removed_entity_is_merged_into_one_that_is_now_equivalent() {
    for link in ["owl:sameAs", "owl:equivalentClass", "skos:exactMatch"] {
        assert_eq!(kinds(":a :p 1 . :b :p 2 .", &format!(":b :p 2 ; {link} :a .")), [Kind::Merged], "{link}");
    }
}

#[test]
fn a_replacement_that_is_named_later_is_told() {
    let obsolete = |more| format!(":a owl:deprecated true {more} .");
    assert_eq!(lines(&obsolete(""), &obsolete("; dcterms:isReplacedBy :b"))[0], "  :a: replaced by :b");
}

#[test]
fn a_rename_that_all_links_follow_may_come_with_more_edits() {
    let class = |name, label, comment, parent| {
        format!(
            "{name} rdfs:label '{label}' ; rdfs:comment '{comment}' ; rdfs:subClassOf {parent} . :k rdfs:subClassOf {name} ."
        )
    };
    let before = class(":old", "mill", "It grinds.", ":b");
    for (after, heading) in [
        (
            class(":new", "windmill", "It grinds.", ":b"),
            "  windmill (:new): renamed from :old; relabelled from \"mill\"",
        ),
        (class(":new", "mill", "It grinds corn.", ":c"), "  mill (:new): renamed from :old; moved from :b to :c"),
    ] {
        assert_eq!(lines(&before, &after)[0], heading);
    }
    assert_eq!(renames(&before, &class(":new", "bakery", "It bakes.", ":b")), 0);
}

#[test]
fn datatypes_and_undescribed_iris_move_with_their_namespace() {
    let document = |ns| {
        (0..3)
            .map(|n| format!("<x:{ns}/c{n}> rdfs:label 'c{n}' ; :p 1, 2 ; <x:{ns}/q> <x:{ns}/o>, '1'^^<x:{ns}/t> ."))
            .collect::<String>()
    };
    let review = review_of(&document("v1"), &document("v2"));
    assert!(review.entities.iter().all(|it| it.action == Action::Renamed && it.changes.is_empty()), "{review}");
    assert_eq!(review.summary().renamed, 6);
    assert_eq!(renames(":o owl:versionIRI <x:2020/o> .", ":o owl:versionIRI <x:2021/o> ."), 0);
}

#[test]
fn an_obsoleted_entity_names_its_replacement() {
    let live = ":a rdfs:subClassOf :c . obo:X_2 rdfs:label 'mill' .";
    let obsolete = |more| format!(":a owl:deprecated true ; {more} . obo:X_2 rdfs:label 'mill' .");
    assert_eq!(lines(live, &obsolete("obo:IAO_0100001 'X:2'"))[0], "  :a: obsoleted, and replaced by mill");
    let merged = obsolete("obo:IAO_0100001 obo:X_2 ; obo:IAO_0000231 obo:IAO_0000227");
    assert_eq!(lines(live, &merged)[0], "  :a: merged into mill");
    assert_eq!(kinds(&obsolete(":p 1"), &obsolete(":p 2")), []);
}

#[test]
fn a_concept_whose_label_another_takes_over_was_merged() {
    let before = ":a skos:prefLabel 'Corn mills' . :b skos:prefLabel 'Mills' .";
    let after = ":b skos:prefLabel 'Mills' ; skos:altLabel 'Corn mills' .";
    assert_eq!(lines(before, after)[0], "  Corn mills (:a): merged into Mills");
}

#[test]
fn a_concept_whose_links_all_go_to_a_sibling_was_merged() {
    let linked = |to| format!(":b :p 1 . :top :p 2 . :c skos:broader {to} . :d skos:related {to} .");
    let before = format!(":a skos:broader :top . {}", linked(":a"));
    assert_eq!(kinds(&before, &linked(":b")), [Kind::Merged]);
    assert_eq!(kinds(&before, &linked(":top")), []);
}

#[test]
fn a_rename_is_one_entry_however_much_links_to_it() {
    let document = |name| {
        format!(
            "{name} a owl:Class ; rdfs:label 'mill' . :b rdfs:subClassOf {name}, [ owl:onProperty :p ; owl:allValuesFrom {name} ] .
             [] owl:annotatedSource :b ; owl:annotatedProperty rdfs:subClassOf ; owl:annotatedTarget {name} ; :by 'me' ."
        )
    };
    assert_eq!(lines(&document(":old"), &document(":new")), ["  mill (:new): renamed from :old"]);
    let entity = review_of(&document(":old"), &document(":new")).entities.remove(0);
    assert_eq!((entity.action, entity.from.unwrap().as_str()), (Action::Renamed, "http://example.org/old"));
}

#[test]
fn a_whole_namespace_can_move() {
    let document = |ns, text| {
        let classes = (0..4).map(|n| format!("<x:{ns}/c{n}> rdfs:label 'c{n}' ; <x:{ns}/p> <x:{ns}/c0> ."));
        format!("{} <x:{ns}/p> rdfs:label '{text}' .", classes.collect::<String>())
    };
    assert_eq!(renames(&document("v1", "part"), &document("v2", "piece")), 5);
}

#[test]
fn weak_evidence_makes_no_rename() {
    for (before, after) in [
        (":a a owl:Class ; rdfs:subClassOf :c .", ":b a owl:Class ; rdfs:subClassOf :c ."),
        (":a rdfs:label 'x' ; :by 'me' ; :on 2020 ; :in :c .", ":b rdfs:label 'y' ; :by 'me' ; :on 2020 ; :in :c ."),
        (":a rdfs:label 'Mercury' ; skos:broader :planets .", ":b rdfs:label 'Mercury' ; skos:broader :metals ."),
        (
            ":x :has :a . :a rdfs:label 'CSV' ; :by 'me' ; :in :c ; :url :u .",
            ":y :has :b . :b rdfs:label 'CSV' ; :by 'me' ; :in :c ; :url :v . :x :p 1 .",
        ),
        (
            ":s skos:member :a . :a rdfs:label 'Mercury' ; :p 1 ; :q 1 .",
            ":s skos:member :b . :b rdfs:label 'Mercury' ; :p 2 ; :q 2 .",
        ),
        (":a a :Person ; rdfs:label 'Ford' .", ":b a :Place ; rdfs:label 'Ford' ."),
        (":a rdfs:label 'mill' .", ":b rdfs:label 'mill' . :c rdfs:label 'mill' ."),
        ("<x:a/1> rdfs:label 'x' ; :in :c ; :by 'me' .", "<x:b/1> rdfs:label 'y' ; :in :c ; :by 'me' ."),
    ] {
        assert_eq!(renames(before, after), 0, "{after}");
    }
}

#[test]
fn links_left_behind_are_warned_of() {
    let user = ":b rdfs:label 'race' ; rdfs:subClassOf [ owl:onProperty :p ; owl:someValuesFrom :a ] .";
    let before = format!(":a rdfs:label 'mill' ; :built 1850 . {user}");
    assert_eq!(lines(&before, user)[0], "! mill (:a) was removed, but race still links to it.");
    let renamed = lines(&before, &format!(":z rdfs:label 'mill' ; :built 1850 . {user}"));
    assert_eq!(renamed, ["! mill (:a) was renamed to :z, but race still links to it.", "  mill (:z): renamed from :a"]);
    assert_eq!(review_of(&format!("rdfs:label a rdf:Property . {user}"), user).warnings, []);
}

#[test]
fn an_annotation_left_behind_is_warned_of() {
    let note = "[] rdf:subject :a ; rdf:predicate :built ; rdf:object 1850 ; :source :deed .";
    let lines = lines(&format!(":a :built 1850 . {note}"), &format!(":a :built 1851 . {note}"));
    assert_eq!(lines[0], "! :a no longer has :built 1850, but an annotation of that statement remains.");
    assert_eq!(lines[2..], ["-   :built: 1850", "+   :built: 1851  (the old statement is still annotated)"]);
}
