//! Every operator on every type of value, in both schemas.

use super::harness::{Harness, complex, constructing, herbarium, simple};

/// Each operator, and who passes it when the fern is below, the moss at and the orchid above what is compared with.
const OPERATORS: [(&str, &str); 6] =
    [("=", "moss"), ("!=", "fern orchid"), ("<", "fern"), ("<=", "fern moss"), (">", "orchid"), (">=", "moss orchid")];

/// The herbarium, in which only the fern, the moss and the orchid have `property`, with these contents.
fn with_values(property: &str, contents: [String; 3]) -> Harness {
    let herbarium = herbarium();
    herbarium.update(&format!("DELETE WHERE {{ GRAPH <urn:data> {{ ?resource herb:{property} ?value }} }}"));
    for (name, content) in ["fern", "moss", "orchid"].into_iter().zip(contents) {
        let value = format!("<{name}/values/compared>");
        herbarium.update(&format!(
            "PREFIX xsd: <http://www.w3.org/2001/XMLSchema#>
             INSERT DATA {{ GRAPH <urn:data> {{ <{name}> herb:{property} {value} . {value} {content} }} }}"
        ));
    }
    herbarium
}

#[test]
fn values_are_compared_and_sorted_by_what_they_mean() {
    let times = ["'2020-01-01T13:00:00+02:00'", "'2020-01-01T12:00:00Z'", "'2020-01-01T11:00:00-02:00'"];
    let times = times.map(|time| format!("{time}^^xsd:dateTime"));
    let uris = ["'urn:a'^^xsd:anyURI", "'urn:b'^^xsd:anyURI", "'urn:c'^^xsd:anyURI"];
    for (property, stored, below, contents, literal, simple_operators) in [
        ("sheetCount", "Integer", "intValueAsInt", ["9", "'10'^^xsd:int", "100"], "10", 6),
        ("altitude", "Decimal", "decimalValueAsDecimal", ["-3.5", "2.0", "10.25"], "2", 6),
        ("altitude", "Decimal", "decimalValueAsDecimal", ["2.09", "2.1", "2.11"], "2.10", 6),
        ("hasCatalogueEntry", "Uri", "uriValueAsUri", uris, uris[1], 2),
        (
            "cataloguedAt",
            "TimeStamp",
            "timeValueAsTimeStamp",
            times.each_ref().map(String::as_str),
            "'2020-01-01T13:00:00+01:00'^^xsd:dateTimeStamp",
            6,
        ),
        ("hasHabitat", "String", "valueAsString", ["'Scree'", "'bog'", "'école'"], "'bog'", 2),
    ] {
        let herbarium = with_values(property, contents.map(|content| format!("kb:valueHas{stored} {content}")));
        let has = format!("?it herb:{property} ?v");
        for (operator, expected) in OPERATORS {
            let query = format!("{{ {has} . ?v api:{below} ?content FILTER(?content {operator} {literal}) }}");
            herbarium.finds(&complex(&query), expected);
        }
        for (operator, expected) in &OPERATORS[..simple_operators] {
            herbarium.finds(&simple(&format!("{{ {has} FILTER(?v {operator} {literal}) }}")), expected);
        }
        herbarium.finds(&complex(&format!("{{ {has} . ?v api:{below} {literal} }}")), "moss");
        herbarium.finds(&simple(&format!("{{ {has} }} ORDER BY DESC(?v)")), "orchid moss fern");
    }
}

#[test]
fn colours_and_geonames_are_compared_by_their_codes() {
    for (property, stored, datatype) in [("flowerColor", "Color", "Color"), ("foundAt", "GeonameCode", "Geoname")] {
        let herbarium = with_values(property, ["1", "2", "3"].map(|code| format!("kb:valueHas{stored} '{code}'")));
        for (operator, expected) in &OPERATORS[..2] {
            let query = format!("{{ ?it herb:{property} ?v FILTER(?v {operator} '2'^^api:{datatype}) }}");
            herbarium.finds(&simple(&query), expected);
        }
    }
}

#[test]
fn a_date_is_the_same_days_in_every_calendar() {
    // The moss shares one day with the month of Ramadan 1445. The others miss it by one.
    let days = [(2_460_000, 2_460_380), (2_460_410, 2_460_500), (2_460_411, 2_460_411)];
    let contents = days.map(|(first, last)| format!("kb:valueHasStartJDN {first} ; kb:valueHasEndJDN {last}"));
    let herbarium = with_values("collectedOn", contents);
    for month in ["ISLAMIC:1445-09", "GREGORIAN:2024-03-11:2024-4-9 CE", "JULIAN:2024-02-27 AD:2024-03-27"] {
        for (operator, expected) in OPERATORS {
            let filter =
                |date| format!("{{ ?it herb:collectedOn ?v FILTER({date} {operator} '{month}'^^simple:Date) }}");
            herbarium.finds(&simple(&filter("?v")), expected);
            herbarium.finds(&complex(&filter("api:toSimpleDate(?v)")), expected);
        }
    }
}

#[test]
fn false_is_less_than_true() {
    let herbarium = with_values("isMounted", [false, true, true].map(|flag| format!("kb:valueHasBoolean {flag}")));
    for (condition, expected) in [
        ("?b < true", "fern"),
        ("?b <= true", "fern moss orchid"),
        ("?b > false", "moss orchid"),
        ("?b >= true", "moss orchid"),
        ("?b < false", ""),
        ("?b > ?ferns", "moss orchid"),
        ("?b <= ?ferns", "fern"),
    ] {
        let query = format!(
            "{{ ?it herb:isMounted ?v . ?v api:booleanValueAsBoolean ?b .
                data:fern herb:isMounted ?w . ?w api:booleanValueAsBoolean ?ferns FILTER({condition}) }}"
        );
        herbarium.finds(&complex(&query), expected);
    }
}

#[test]
fn a_value_of_a_foreign_property_may_have_a_datatype_in_the_complex_schema_too() {
    let names = ["'a'", "'b'", "'c'"].map(|name| format!("kb:valueHasString {name} ; kb:valueCreationDate 0"));
    let herbarium = with_values("hasName", names);
    let named = "?it a api:Resource ; foaf:name ?name . foaf:name api:objectType xsd:string";
    for schema in [simple, complex] {
        herbarium.finds(&schema(&format!("{{ {named} FILTER(?name = 'b') }}")), "moss");
        herbarium.finds(&schema(&format!("{{ {named} FILTER regex(?name, '^[ac]$') }}")), "fern orchid");
        let sorted = schema(&format!("{{ {named} }} ORDER BY DESC(?name)"));
        herbarium.finds(&constructing("?it foaf:name ?name", &sorted), "orchid moss fern");
    }
}
