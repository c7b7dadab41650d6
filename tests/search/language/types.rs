//! Type inference.

use recension::gravsearch::language::types::Rule;

use super::{HERBARIUM, accepted, complex, rejected, simple, types_by};

#[track_caller]
fn types(query: &str, variables: &str) -> String {
    accepted(query);
    types_by(&HERBARIUM, query, variables)
}

#[test]
fn each_conclusion_remembers_its_rule_and_its_statement() {
    for (block, rule, place) in [
        ("?x a herb:Scan ; foaf:name ?v . ?v a xsd:string", Rule::Annotation, "?v a xsd:string"),
        ("?x api:isPartOf ?v . ?v a herb:Specimen", Rule::Class, "?v a herb:Specimen"),
        ("?x api:isPartOf ?v . ?v herb:hasNote ?n", Rule::SubjectType, "?v herb:hasNote ?n"),
        ("?x herb:collectedOn ?v", Rule::ObjectOfProperty, "?x herb:collectedOn ?v"),
        ("?x a herb:Scan ; ?p ?v FILTER(?v > 1.5)", Rule::Literal, "?v > 1.5"),
        ("?x a herb:Scan ; ?p ?v FILTER api:matchText(?v, 'dry')", Rule::Argument, "api:matchText(?v, 'dry'"),
        ("?x a herb:Scan ; ?v ?o FILTER(?v = herb:scanOf)", Rule::PropertyFilter, "?v = herb:scanOf"),
        ("?o a herb:Specimen . ?x ?v ?o . ?x a herb:Scan", Rule::PropertyOfObject, "?x ?v ?o"),
        ("?x herb:scanOf ?o ; ?p ?v FILTER(?o != ?v)", Rule::Comparison, "?o != ?v"),
    ] {
        let query = simple(&format!("{{ {block} }}"));
        let analysis = HERBARIUM.analyse(&query);
        assert_eq!(analysis.diagnostics, []);
        let typed = analysis.variables.iter().find(|typed| typed.name == "v").unwrap().typing.as_ref().unwrap();
        assert_eq!((typed.conclusion.rule, typed.conclusion.place.of(&query)), (rule, place));
    }
}

#[test]
fn a_value_is_a_datatype_in_the_simple_schema_and_a_class_in_the_complex_one() {
    let block = "{ ?x herb:hasNote ?a ; herb:cataloguedAt ?b ; herb:hasTaxon ?c ; rdfs:label ?d . ?s api:hasStillImageFileValue ?e }";
    assert_eq!(types(&simple(block), "?a ?b ?c ?d ?e"), "string dateTimeStamp ListNode string File");
    assert_eq!(types(&complex(block), "?a ?b ?c ?d ?e"), "TextValue TimeValue ListValue string FileValue");
    let below = "{ ?x herb:hasTaxon ?t ; api:attachedToProject ?p . ?t api:listValueAsListNode ?n ; api:valueCreationDate ?d . ?p a api:knoraProject }";
    assert_eq!(types(&complex(below), "?n ?d ?p"), "ListNode dateTimeStamp anyURI");
}

#[test]
fn types_travel_along_a_chain_of_any_length_in_either_direction() {
    let chain: String = (0..200).map(|i| format!("?x ?p{i} ?v{i}, ?v{} . ", i + 1)).collect();
    for end in ["?v0", "?v200"] {
        let query = simple(&format!("{{ ?x a herb:Specimen . {chain} {end} a api:Date }}"));
        assert_eq!(types(&query, "?v0 ?p100 ?v200"), "Date Date Date");
    }
}

#[test]
fn the_narrowest_class_wins_and_unrelated_ones_give_their_common_base() {
    for (block, expected) in [
        ("{ ?x a api:Resource, herb:TypeSpecimen ; herb:hasNote ?n }", "TypeSpecimen"),
        ("{ ?x a api:Resource, foaf:Person }", "Resource"),
        ("{ ?x api:seqnum ?n }", "Resource"),
        ("{ { ?x a herb:Scan } UNION { ?x a herb:Collector } }", "Resource"),
    ] {
        assert_eq!(types(&simple(block), "?x"), expected);
    }
    let tags = "{ ?x herb:hasNote ?n . ?n api:textValueHasStandoff ?t { ?t a api:StandoffDateTag } UNION { ?t a api:StandoffLinkTag } }";
    assert_eq!(types(&complex(tags), "?t"), "StandoffTag");
}

#[test]
fn a_general_property_is_not_narrowed_by_one_of_its_objects() {
    let query = simple("{ ?x api:isPartOf ?a, ?b . ?a a herb:Specimen }");
    assert_eq!(types(&query, "?a ?b"), "Specimen Resource");
}

#[test]
fn a_decimal_can_be_compared_with_an_integer() {
    assert_eq!(types(&simple("{ ?x herb:altitude ?v FILTER(?v > 2) }"), "?v"), "decimal");
    assert_eq!(types(&simple("{ ?x a herb:Specimen ; ?p ?v FILTER(?v > 2 && ?v < 2.5) }"), "?p ?v"), "decimal decimal");
    assert_eq!(
        types(&complex("{ ?x herb:altitude ?v . ?v api:decimalValueAsDecimal ?d FILTER(?d > 2) }"), "?d"),
        "decimal"
    );
}

#[test]
fn a_missing_type_is_reported_with_the_annotation_to_add() {
    let inspection = HERBARIUM.inspect(&simple("{ ?x a herb:Collector ; foaf:name ?name }"));
    let [property, object] = &inspection.diagnostics[..] else { panic!("{inspection:?}") };
    assert_eq!([property.code, object.code], ["type-unknown"; 2]);
    assert!(property.message.contains("add foaf:name api:objectType xsd:string"), "{}", property.message);
    assert!(object.message.contains("add ?name a"), "{}", object.message);
    rejected("type-unknown", &simple("{ «?x» a foaf:Person }"));
    rejected("type-unknown", &simple("{ «?x» a <http://example.org/ontology/0ABC/herb/simple/v2#Specimen> }"));
}

#[test]
fn a_conflict_is_reported_once_where_it_arises() {
    for (query, message) in [
        (
            simple("{ ?x herb:collectedOn ?day, ?other FILTER(?day = «'GREGORIAN:1850'») }"),
            "?day is a date, but is compared with a text; add ^^api:Date",
        ),
        (
            complex("{ ?x herb:collectedOn ?day FILTER(?day = «'GREGORIAN:1850'^^simple:Date») }"),
            "?day is a date value, but is compared with a date; compare api:toSimpleDate(?day)",
        ),
        (simple("{ ?x herb:sheetCount ?n FILTER(?n = «1.5») }"), "?n is an integer, but is compared with a decimal"),
        (
            simple("{ ?x herb:sheetCount ?n ; «herb:hasNote» ?n }"),
            "?n is used as an integer, but herb:hasNote points to a text",
        ),
        (
            simple("{ ?x herb:collectedBy ?y ; herb:sheetCount ?n FILTER(?y = «?n») }"),
            "?y is a resource, but is compared with ?n, which is an integer",
        ),
        (
            simple("{ ?x a herb:Specimen ; ?p ?v FILTER(?p = herb:hasNote || ?p = «herb:altitude») }"),
            "?p is a property that points to a text, but herb:altitude is a property that points to a decimal",
        ),
    ] {
        assert_eq!(rejected("type-conflict", &query), message);
    }
}
