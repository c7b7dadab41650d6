//! Whole queries on plain RDF: literals, nesting, blank nodes and graphs.

use recension::ErrorCode;
use recension::gravsearch::{Model, Options, Request};
use serde_json::{Value as Json, json};

use crate::searchable::{Searchable, iri, names};

const PREFIXES: &str = "PREFIX : <urn:x/> PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#> \
                        PREFIX xsd: <http://www.w3.org/2001/XMLSchema#> ";

fn plain() -> Options {
    Options { model: Model::Rdf, ..Options::default() }
}

fn over(turtle: &str) -> Searchable {
    Searchable::new(&[("urn:data", &[PREFIXES, turtle].concat())], plain())
}

/// A query whose main resource is `?it`.
fn query(construct: &str, pattern: &str) -> String {
    format!(
        "{PREFIXES} PREFIX api: <http://api.knora.org/ontology/knora-api/simple/v2#> \
         CONSTRUCT {{ ?it api:isMainResource true . {construct} }} WHERE {{ {pattern} }}"
    )
}

/// The JSON-LD, without its context, for a query that returns all that it matches.
fn answer(search: &Searchable, statements: &str) -> Json {
    let mut document = search.run(&query(statements, statements), &Request::default()).to_json_ld();
    document.as_object_mut().unwrap().remove("@context");
    document
}

#[test]
fn a_resource_has_its_classes_its_labels_and_only_the_values_that_matched() {
    let search = over(":algae a :Book, :Album ; rdfs:label 'Algen'@de, 'Algae'@en ; :year 1843, 1853 ; :pages 400 .");
    let page = search.run(&query("?it :year ?year", "?it :year ?year FILTER(?year < 1850)"), &Request::default());
    let year = json!({ "kind": "integer", "value": 1843.0, "lexical": "1843", "datatype": "http://www.w3.org/2001/XMLSchema#integer" });
    assert_eq!(
        json!(page.resources),
        json!([{
            "iri": "urn:x/algae", "type": "urn:x/Album", "types": ["urn:x/Album", "urn:x/Book"], "label": "Algae",
            "properties": { "urn:x/year": [year] }, "incoming": [],
        }])
    );
    assert_eq!(search.requests(), 2);
}

#[test]
fn a_query_that_asks_for_no_values_still_gives_classes_and_labels() {
    let page = over(":algae a :Book ; rdfs:label 'Algae' .").run(&query("", "?it a :Book"), &Request::default());
    assert_eq!(page.resources[0].label.as_deref(), Some("Algae"));
}

#[test]
fn every_literal_keeps_its_meaning_in_json_ld() {
    let search =
        over(":a :p 'x', 'x'@en, 7, 9007199254740993, 1.5, true, '1843-10-01'^^xsd:date, 'odd'^^xsd:integer .");
    let typed = |datatype: &str, value: &str| json!({ "@type": datatype, "@value": value });
    assert_eq!(
        answer(&search, "?it :p ?value")["urn:x/p"],
        json!([
            typed("xsd:decimal", "1.5"), typed("xsd:date", "1843-10-01"), 7, typed("xsd:integer", "9007199254740993"),
            typed("xsd:integer", "odd"), true, { "@value": "x", "@language": "en" }, "x",
        ])
    );
}

#[test]
fn links_nest_in_both_directions_under_their_stored_property() {
    let search = over(
        ":illustrator rdfs:subPropertyOf :creator . :algae :illustrator :atkins . :atkins a :Person ; :name 'Anna Atkins' .
         :review :about :algae ; rdfs:label 'A review' .",
    );
    assert_eq!(
        answer(&search, "?it :creator ?who . ?who :name ?name . ?review :about ?it"),
        json!({
            "@id": "urn:x/algae",
            "urn:x/illustrator": { "@id": "urn:x/atkins", "@type": "urn:x/Person", "urn:x/name": "Anna Atkins" },
            "@reverse": {
                "urn:x/about": { "@id": "urn:x/review", "rdfs:label": "A review", "urn:x/about": { "@id": "urn:x/algae" } },
            },
        })
    );
}

#[test]
fn an_optional_value_that_is_missing_is_left_out() {
    let search = over(":a a :Book ; :year 1843 . :b a :Book .");
    let page = search.run(&query("?it :year ?year", "?it a :Book OPTIONAL { ?it :year ?year }"), &Request::default());
    assert_eq!(page.resources.iter().map(|book| book.properties.len()).collect::<Vec<_>>(), [1, 0]);
}

#[test]
fn a_blank_node_comes_whole_in_the_same_two_requests() {
    let search =
        over(":a :at [ a :Shelf ; :in [ :name 'Library' ; :town :london ] ] . :london rdfs:label 'London' ; :size 9 .");
    let library = json!({ "@id": "_:b1", "urn:x/name": "Library", "urn:x/town": { "@id": "urn:x/london", "rdfs:label": "London" } });
    assert_eq!(
        answer(&search, "?it :at ?at")["urn:x/at"],
        json!({ "@id": "_:b0", "@type": "urn:x/Shelf", "urn:x/in": library })
    );
    assert_eq!(search.requests(), 2);
}

#[test]
fn a_long_collection_is_a_list_in_order() {
    let numbers: Vec<_> = (0..200).rev().collect();
    let members: Vec<_> = numbers.iter().map(i32::to_string).collect();
    let search = over(&format!(":a :plates ( {} ) .", members.join(" ")));
    assert_eq!(answer(&search, "?it :plates ?plates")["urn:x/plates"], json!({ "@list": numbers }));
}

#[test]
fn deep_blank_nodes_are_followed_up_to_a_limit_and_never_cut_short() {
    let nested = |depth| over(&format!(":a :top {} 'bottom' {} .", "[ :p ".repeat(depth), "]".repeat(depth)));
    assert!(answer(&nested(16), "?it :top ?top").to_string().contains("bottom"));
    let error = nested(17).try_run(&query("?it :top ?top", "?it :top ?top"), &Request::default()).unwrap_err();
    assert_eq!(error.code(), ErrorCode::Limit);
}

#[test]
fn a_cycle_of_blank_nodes_ends_in_a_reference() {
    assert_eq!(
        answer(&over(":a :top _:x . _:x :p _:y . _:y :p _:x ."), "?it :top ?top")["urn:x/top"],
        json!({ "@id": "_:b0", "urn:x/p": { "@id": "_:b1", "urn:x/p": { "@id": "_:b0" } } })
    );
}

#[test]
fn nothing_comes_from_a_graph_that_is_not_searched() {
    let public = [PREFIXES, ":a :year 1843 ."].concat();
    let private = [PREFIXES, ":a :year 1853 ; rdfs:label 'Secret' . :b :year 1900 ."].concat();
    let search =
        |graphs| Searchable::new(&[("urn:public", &public), ("urn:private", &private)], Options { graphs, ..plain() });
    let years = "?it :year ?year";
    assert_eq!(answer(&search(Some(vec![iri("urn:public")])), years), json!({ "@id": "urn:x/a", "urn:x/year": 1843 }));
    assert_eq!(answer(&search(Some(vec![])), years), json!({}));
    assert_eq!(names(&search(None).run(&query(years, years), &Request::default())), ["a", "b"]);
}
