//! Each pass of the optimiser, and the expansion of inference, by the SPARQL before and after.

use recension::gravsearch::dialect;
use recension::gravsearch::optimise::{PASSES, Pass};
use recension::gravsearch::prequery::{Goal, Step};
use recension::sparql::Node;
use recension::store::Dialect;

use super::harness::{EVERYTHING, herbarium, simple};

/// The lines of the `WHERE` clause that `keep` accepts, shortened and joined.
fn lines(query: &str, passes: &[Pass], keep: fn(&str) -> bool) -> String {
    let herbarium = herbarium();
    let sparql = herbarium.sparql(&herbarium.prequery(&simple(query), EVERYTHING, passes).unwrap()).to_string();
    let sparql = sparql.replace("<http://www.knora.org/ontology/0ABC/herb#", "").replace("<http://rdfh.ch/0ABC/", "");
    let sparql = sparql.replace('>', "").replace("knora-base:", "").replace("rdf:type", "a");
    let indented = sparql.lines().filter(|line| line.starts_with(' ')).map(str::trim);
    indented.filter(|line| keep(line)).collect::<Vec<_>>().join(" ")
}

fn is_no_check(line: &str) -> bool {
    !["isDeleted", "/revisions/", "isIRI"].iter().any(|mark| line.contains(mark))
}

/// The passes up to the one with this name: without it, and with it.
fn before_and_after(name: &str, query: &str, keep: fn(&str) -> bool) -> [String; 2] {
    let position = PASSES.iter().position(|pass| pass.name == name).unwrap();
    [position, position + 1].map(|end| lines(query, &PASSES[..end], keep))
}

#[test]
fn a_class_that_a_property_implies_is_dropped() {
    assert_eq!(
        before_and_after("drop implied classes", "{ ?it a herb:Collector ; herb:hasName ?name }", is_no_check),
        ["?it a Collector . ?it creationDate ?it__created . ?it hasName ?name .", "?it hasName ?name ."]
    );
}

#[test]
fn a_class_stays_if_it_is_narrower_or_only_a_nested_block_implies_it() {
    let after = |query| lines(query, &PASSES[..1], is_no_check);
    assert_eq!(after("{ ?it a herb:TypeSpecimen ; herb:altitude ?m }"), "?it a TypeSpecimen . ?it altitude ?m .");
    assert_eq!(
        after("{ ?it a herb:Collector MINUS { ?it herb:hasName ?name } }"),
        "?it a Collector . MINUS { ?it hasName ?name . }"
    );
}

#[test]
fn a_check_is_not_repeated_inside_the_block_that_has_it() {
    let query = "{ ?it a herb:Collector OPTIONAL { ?it herb:hasName ?name } }";
    let checks = before_and_after("drop repeated checks", query, |line| line.contains("isDeleted"));
    let checked = checks.map(|line| line.split(' ').filter(|word| word.starts_with('?')).collect::<String>());
    assert_eq!(checked, ["?it?name?it", "?it?name"]);
}

#[test]
fn deletion_checks_follow_the_conditions_of_the_query() {
    let query = "{ ?it rdfs:label ?label ; a herb:Collector FILTER(?label != 'Haller') }";
    let (check, condition) = ("FILTER NOT EXISTS { ?it isDeleted true . }", "FILTER(?label != \"Haller\")");
    assert_eq!(
        before_and_after("deletion checks last", query, |line| line.contains("isDeleted") || line.contains("Haller")),
        [format!("{check} {condition}"), format!("{condition} {check}")]
    );
}

#[test]
fn a_filter_that_lists_iris_becomes_a_list() {
    let query = "{ ?it a herb:Collector FILTER(?it = data:haller || ?it = data:atkins) }";
    assert_eq!(
        before_and_after("list compared IRIs", query, is_no_check),
        ["?it a Collector . FILTER(?it = haller || ?it = atkins)", "?it a Collector . VALUES ?it { haller atkins }"]
    );
}

#[test]
fn a_compared_string_is_looked_up_except_on_virtuoso() {
    let query = "{ ?it herb:hasName ?name FILTER(?name = 'Haller') }";
    let (read, filter) = ("?name valueHasString ?name__valueHasString .", "FILTER(?name__valueHasString = \"Haller\")");
    assert_eq!(
        before_and_after("look up compared strings", query, |line| line.contains("valueHasString")),
        [format!("{read} {filter}"), format!("{read} ?name valueHasString \"Haller\" . {filter}")]
    );
    assert!(lines(query, PASSES, is_no_check).starts_with("?name valueHasString \"Haller\" ."));
    assert_eq!(written_for(Dialect::Virtuoso, query, EVERYTHING).matches("\"Haller\"").count(), 1);
}

fn written_for(store: Dialect, query: &str, goal: Goal) -> String {
    let herbarium = herbarium();
    let prequery = herbarium.prequery(&simple(query), goal, PASSES).unwrap();
    dialect::select(&prequery, &herbarium.language.ontology, store).to_string()
}

#[test]
fn a_count_leaves_out_an_optional_that_no_condition_looks_at() {
    let has_optional = |rest| {
        let query = format!("{{ ?it a herb:Specimen OPTIONAL {{ ?it herb:sheetCount ?n }} {rest} }}");
        written_for(Dialect::Generic, &query, Goal::Count).contains("OPTIONAL")
    };
    assert_eq!(["", "FILTER(?n > 1)"].map(has_optional), [false, true]);
}

#[test]
fn fuseki_sorts_candidates_before_it_checks_them_where_one_order_of_rows_serves() {
    let sortings = |rest, offset| {
        let query = format!("{{ ?it herb:sheetCount ?n ; herb:altitude ?m {rest}");
        let sparql = written_for(Dialect::Fuseki, &query, Goal::Page { offset, limit: 25 });
        sparql.split("isDeleted").next().unwrap().matches("ORDER BY").count()
    };
    assert_eq!(sortings("} ORDER BY ?n", 0), 2);
    assert_eq!(sortings("} ORDER BY ?n", 2500), 1);
    assert_eq!(sortings("FILTER(?m > 1.0) } ORDER BY ?n", 0), 1);
    assert_eq!(sortings("} ORDER BY ?n ?m", 0), 0);
}

#[test]
fn a_text_query_comes_first_and_the_rest_goes_on_from_its_hits() {
    let herbarium = herbarium();
    let query = simple("{ ?it a herb:TypeSpecimen ; herb:hasHabitat ?text FILTER api:matchText(?text, 'scree') }");
    let position = PASSES.iter().position(|pass| pass.name == "text queries first").unwrap();
    let outline = |passes| {
        let describe = |step: &Step| match step {
            Step::Statement(it) => format!("{}>{}", name(&it.subject), name(&it.object)),
            _ => "hits".to_owned(),
        };
        let steps = herbarium.prequery(&query, EVERYTHING, passes).unwrap().block.steps;
        steps.iter().map(describe).filter(|step| !step.contains("__")).collect::<Vec<_>>().join(" ")
    };
    assert_eq!(outline(&PASSES[..position]), "it>class it>text hits");
    assert_eq!(outline(&PASSES[..=position]), "hits it>class it>text");
    assert_eq!(outline(PASSES), "hits it>text it>class");
}

fn name(node: &Node) -> &str {
    node.as_variable().map_or("class", |variable| variable.as_str())
}

#[test]
fn statements_are_ordered_from_the_most_selective_term_outwards() {
    let query = "{ ?it a herb:TypeSpecimen ; herb:determinedBy ?who . ?who rdfs:label 'Haller' }";
    assert_eq!(
        before_and_after("order by selectivity", query, is_no_check),
        [
            "?it a TypeSpecimen . ?it determinedByValue ?__link2 . ?__link2 rdf:object ?who . ?it determinedBy ?who . \
             ?who rdfs:label \"Haller\" .",
            "?who rdfs:label \"Haller\" . ?__link2 rdf:object ?who . ?it determinedByValue ?__link2 . \
             ?it determinedBy ?who . ?it a TypeSpecimen .",
        ]
    );
}

#[test]
fn a_list_of_descendants_starts_a_scan_but_only_tests_a_known_subject() {
    assert_eq!(
        lines("{ ?it a herb:Specimen OPTIONAL { ?it herb:hasNote ?note } }", PASSES, is_no_check),
        "VALUES ?__listed1 { Specimen TypeSpecimen } ?it a ?__listed1 . \
         OPTIONAL { ?it ?__listed2 ?note . FILTER(?__listed2 IN (hasNote, hasHabitat)) }"
    );
}

#[test]
fn the_steps_of_a_negation_are_nested_for_a_store_that_plans_no_joins_there() {
    let query = "{ ?it a herb:TypeSpecimen FILTER NOT EXISTS { ?it herb:sheetCount ?n FILTER(?n = 1) } }";
    assert_eq!(
        lines(query, PASSES, is_no_check),
        "?it a TypeSpecimen . FILTER NOT EXISTS { ?it sheetCount ?n . \
         FILTER EXISTS { ?n valueHasInteger ?n__valueHasInteger . FILTER(?n__valueHasInteger = 1) } }"
    );
}
