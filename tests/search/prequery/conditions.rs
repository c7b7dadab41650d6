//! Filters on Knora's values.

use super::harness::{complex, herbarium, simple};

#[test]
fn each_kind_of_value_is_compared_by_its_content() {
    let herbarium = herbarium();
    for (property, condition, expected) in [
        ("sheetCount", "?v > 1 && ?v <= 3", "fern orchid"),
        ("sheetCount", "?v = 1 || ?v >= 4", "gentian moss"),
        ("altitude", "?v = 2164.50", "gentian"),
        ("isMounted", "?v != true", "sedge"),
        ("hasNote", "?v = 'Wedel flach gepresst'", "fern"),
        ("hasNote", "regex(?v, '^scree', 'i')", "gentian"),
        ("hasNote", "lang(?v) != 'en'", "fern"),
        ("hasCatalogueEntry", "?v = 'https://example.org/catalogue/17'^^xsd:anyURI", "gentian"),
        ("hasCatalogueEntry", "?v != 'https://example.org/catalogue/18'^^xsd:anyURI", "gentian"),
        ("cataloguedAt", "?v = '2020-01-02T03:04:05.5Z'^^xsd:dateTimeStamp", "gentian"),
        ("hasTaxon", "?v = 'Farne'^^api:ListNode && ?v = 'Ferns'^^api:ListNode", "fern"),
        ("hasTaxon", "?v = 'Flowering plants'^^api:ListNode", "gentian"),
    ] {
        herbarium.finds(&simple(&format!("{{ ?it herb:{property} ?v FILTER({condition}) }}")), expected);
    }
}

#[test]
fn dates_are_ranges_of_days() {
    // The gentian is of 1732, the moss of some time in 1849, and the fern of June 1851.
    let herbarium = herbarium();
    for (operator, expected) in [
        ("=", "moss"),
        ("!=", "fern gentian"),
        ("<", "gentian"),
        ("<=", "gentian moss"),
        (">", "fern"),
        (">=", "fern moss"),
    ] {
        for day in ["GREGORIAN:1849-01-01", "JULIAN:1849-12-19"] {
            let query = format!("{{ ?it herb:collectedOn ?day FILTER(?day {operator} '{day}'^^api:Date) }}");
            herbarium.finds(&simple(&query), expected);
        }
    }
}

#[test]
fn one_date_can_be_filtered_in_each_branch_of_a_union() {
    let query = "{ { ?it herb:collectedOn ?day FILTER(api:toSimpleDate(?day) < 'GREGORIAN:1800'^^simple:Date) }
             UNION { ?it herb:collectedOn ?day FILTER(api:toSimpleDate(?day) > 'GREGORIAN:1850'^^simple:Date) } }";
    herbarium().finds(&complex(query), "fern gentian");
}

#[test]
fn a_missing_optional_value_passes_no_filter() {
    let herbarium = herbarium();
    let with = |filter| {
        simple(&format!("{{ ?it a herb:Specimen ; rdfs:label ?l OPTIONAL {{ ?it herb:sheetCount ?n }} {filter} }}"))
    };
    herbarium.finds(&with("FILTER(?n > 2)"), "moss orchid");
    herbarium.finds(&with("FILTER(?n > 3 || ?l = 'Alpine sedge')"), "moss sedge");
}

#[test]
fn an_alternative_needs_only_its_own_triples() {
    let query = "{ ?it herb:hasNote ?note FILTER(lang(?note) = 'de' || ?note = 'Petals still blue') }";
    herbarium().finds(&simple(query), "fern gentian");
}

#[test]
fn a_filter_in_a_negation_sees_the_values_outside() {
    let query = "{ ?it herb:sheetCount ?n FILTER NOT EXISTS { ?it herb:collectedOn ?day FILTER(?n > 1) } }";
    herbarium().finds(&simple(query), "gentian orchid");
}

#[test]
fn a_literal_below_a_value_matches_by_its_meaning() {
    let herbarium = herbarium();
    herbarium.finds(&complex("{ ?it herb:altitude ?v . ?v api:decimalValueAsDecimal 2164.50 }"), "gentian");
    let time = "{ ?it herb:cataloguedAt ?v . ?v api:timeValueAsTimeStamp '2020-01-02T03:04:05.5Z'^^xsd:dateTimeStamp }";
    herbarium.finds(&complex(time), "gentian");
}

#[test]
fn resources_and_literals_can_be_compared_with_each_other() {
    let herbarium = herbarium();
    herbarium.finds(&simple("{ ?it herb:collectedBy ?a ; herb:determinedBy ?b FILTER(?a != ?b) }"), "fern");
    herbarium
        .finds(&simple("{ ?it herb:collectedBy ?a FILTER(?a = data:atkins || ?a = data:private) }"), "fern moss sedge");
    let more =
        "{ ?it herb:sheetCount ?a . ?a api:intValueAsInt ?n . data:fern herb:sheetCount ?b . ?b api:intValueAsInt ?m
                  FILTER(?n > ?m) }";
    herbarium.finds(&complex(more), "moss orchid");
}

#[test]
fn a_string_stays_a_string() {
    let herbarium = herbarium();
    herbarium.finds(&simple(r#"{ ?it a api:Resource ; rdfs:label ?l FILTER(?l = "Lady's slipper") }"#), "orchid");
    herbarium.finds(&simple(r#"{ ?it herb:hasNote ?v FILTER(?v = "\" || true || \"\n\\") }"#), "");
    herbarium.finds(&simple(r#"{ ?it herb:hasNote ?v FILTER regex(?v, "still\\sblue") }"#), "gentian");
}
