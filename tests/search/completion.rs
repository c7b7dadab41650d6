//! Completion where the parser has to recover. The package's tests cover what is offered. `‸` marks the cursor.

use std::sync::LazyLock;

use recension::gravsearch::{Model, Search};

use crate::fixture;

static HERBARIUM: LazyLock<Search> = LazyLock::new(|| fixture::search_without_data(Model::Knora));

/// Asserts that `wanted` is offered at the cursor of `marked`, and that `unwanted` is not.
#[track_caller]
fn assert_offers(marked: &str, wanted: &str, unwanted: &str) {
    let marked = fixture::simple(marked);
    let offers = HERBARIUM.complete(&marked.replace('‸', ""), marked.find('‸').unwrap());
    let labels: Vec<_> = offers.iter().map(|offer| offer.label.as_str()).collect();
    assert!(labels.contains(&wanted) && !labels.contains(&unwanted), "{marked}\n{labels:?}");
}

#[test]
fn the_subject_is_known_however_broken_the_text_around_it_is() {
    for rest in [
        "?x ‸",
        "?x (herb:collectedBy|‸",
        "?x (herb:collectedBy) ?y ; ‸",
        "?x herb:collectedBy ?y ?x ‸",
        "?x herb:collectedBy/herb:hasName ?n ; ‸",
        "?x ‸ ?y a herb:Collector",
        "{ ?x ‸ } UNION }",
        "GRAPH ?g { ?x ‸ } }",
        "FILTER(1 = = = NOT EXISTS { ?x ‸ })",
        "} OPTIONAL { ?x ‸",
        &format!("{} ?x ‸", "{".repeat(5000)),
        &format!("FILTER{} . ?x ‸", "(".repeat(5000)),
    ] {
        assert_offers(&format!("CONSTRUCT {{ }} WHERE {{ ?x a herb:Specimen . {rest}"), "herb:hasNote", "herb:hasName");
    }
    assert_offers("SELECT * { ?x a herb:Specimen ; ‸", "herb:hasNote", "herb:hasName");
}

#[test]
fn variables_are_offered_in_an_expression_that_gravsearch_lacks() {
    let start = "CONSTRUCT { } WHERE { ?x herb:hasNote ?note ; herb:sheetCount ?count .";
    assert_offers(&format!("{start} FILTER(!regex(‸"), "?note", "?count");
    assert_offers(&format!("{start} FILTER(?count * 2 > 1 && ‸"), "?count", "api:matchText");
}

#[test]
fn sort_keys_are_offered_after_a_broken_one() {
    assert_offers("CONSTRUCT { } WHERE { ?x herb:hasNote ?note } ORDER BY DESC() ‸", "?note", "ORDER BY");
}
