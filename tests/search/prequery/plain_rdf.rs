//! Matching in the `rdf` model.

use recension::ErrorCode;
use recension::gravsearch::optimise::PASSES;
use recension::gravsearch::{Model, dialect};
use recension::sparql::{Node, Projection, Select};
use recension::store::Dialect;

use super::harness::{EVERYTHING, Harness, constructing, iri, short, simple};

const LIBRARY: &str = r#"
    @prefix : <http://example.org/> .
    @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
    @prefix xsd: <http://www.w3.org/2001/XMLSchema#> .
    @prefix wsf: <http://purl.org/ontology/wsf#> .

    :Flora rdfs:subClassOf :Book . :Book rdfs:subClassOf :Work . :Work rdfs:subClassOf :Book .
    :subtitle rdfs:subPropertyOf :title .
    :loose a :Book ; :title "Loose leaves" ; :issued "-0300"^^xsd:gYear .
    [] a :Book ; :title "Nameless" .

    <http://example.org/books/> {
        :species a :Flora ; :title "Species Plantarum"@la ; :issued "1753-05-01"^^xsd:date ; :author :linnaeus .
        :algae a :Book ; :title "British Algae"@en-GB ; :subtitle "Cyanotype Impressions" ;
            :issued "1843-10"^^xsd:gYearMonth .
        :untyped :title "Herbal" ; :issued "1753-12-31T23:00:00-05:00"^^xsd:dateTime .
    }
    <http://example.org/people/> { :linnaeus :name "Carl Linnaeus" . }
    <http://example.org/books/revisions/> { :draft a :Book, wsf:Revision ; :title "Draft" . }
    <urn:recension:staging> { :algae :title "Unpublished" . }
"#;

fn library() -> Harness {
    Harness::new(Model::Rdf, &[(LIBRARY, None)])
}

#[test]
fn a_solution_may_draw_on_several_graphs_and_on_the_default_graph() {
    let library = library();
    library.finds(&simple("{ ?it a :Work }"), "algae loose species");
    library.finds(&simple("{ ?it :author ?who . ?who :name 'Carl Linnaeus' }"), "species");
}

#[test]
fn history_matches_nothing() {
    let library = library();
    library.finds(&simple("{ ?it ?p ?text FILTER regex(?text, 'Draft|Unpublished') }"), "");
    library.finds(
        &simple("{ ?it :issued ?day FILTER NOT EXISTS { ?it :title 'Unpublished' } }"),
        "algae loose species untyped",
    );
}

#[test]
fn only_the_chosen_graphs_are_searched() {
    let mut library = library();
    let by_linnaeus = simple("{ ?it :author ?who . ?who :name ?name }");
    library.graphs = Some(vec![iri("http://example.org/books/")]);
    library.finds(&simple("{ ?it a api:Resource }"), "algae species untyped");
    library.finds(&by_linnaeus, "");
    library.graphs = Some(vec![iri("http://example.org/books/"), iri("http://example.org/people/")]);
    library.finds(&by_linnaeus, "species");
}

#[test]
fn a_string_matches_in_any_language_unless_it_names_one() {
    let library = library();
    for (condition, expected) in [
        ("?title = 'Species Plantarum'", "species"),
        ("?title = 'Species Plantarum'@la", "species"),
        ("?title = 'Species Plantarum'@en", ""),
        ("lang(?title) = 'en-GB'", "algae"),
    ] {
        library.finds(&simple(&format!("{{ ?it :title ?title FILTER({condition}) }}")), expected);
    }
}

#[test]
fn texts_sort_together_whatever_their_language() {
    library().finds(&simple("{ ?it :title ?title } ORDER BY DESC(?title)"), "species loose untyped algae");
}

#[test]
fn dates_of_any_precision_are_ranges_of_days() {
    let library = library();
    for (condition, expected) in [
        ("= 'GREGORIAN:1753'", "species untyped"),
        ("= 'GREGORIAN:1843-10-31'", "algae"),
        ("!= 'GREGORIAN:1753-05-01:1843-10-01'", "loose"),
        ("< 'GREGORIAN:1753-12-31'", "loose species"),
        ("<= 'GREGORIAN:301-01-01 BCE'", "loose"),
        ("> 'GREGORIAN:1843-09'", "algae"),
        (">= 'GREGORIAN:300 BCE'", "algae species untyped"),
    ] {
        library.finds(&simple(&format!("{{ ?it :issued ?day FILTER(?day {condition}^^api:Date) }}")), expected);
    }
}

#[test]
fn the_matches_of_a_page_have_their_stored_property_and_only_if_they_matched() {
    let library = library();
    let query = simple("{ { ?it :title ?x } UNION { ?it :issued ?x } }");
    let prequery = library.prequery(&constructing("?it :title ?x ; :issued ?x", &query), EVERYTHING, PASSES).unwrap();
    let patterns =
        dialect::matches(&prequery, &library.language.ontology, Dialect::Generic, &[iri("http://example.org/algae")]);
    let patterns = dialect::restrict(patterns, &prequery.graphs, Dialect::Generic);
    let rows = library.run(&Select::new(Vec::<Projection>::new(), patterns));

    let mut matched = Vec::new();
    for row in rows.iter() {
        let text = |node: &Node| row.text(node.as_variable()?.as_str()).map(short);
        let statements = prequery.columns.statements.iter();
        matched.extend(statements.filter_map(|statement| text(&statement.predicate).zip(text(&statement.object))));
    }
    matched.sort_unstable();
    assert_eq!(matched, [("issued", "1843-10"), ("subtitle", "Cyanotype Impressions"), ("title", "British Algae")]);
}

#[test]
fn there_are_no_projects_to_limit_a_search_to() {
    let library = Harness { project: Some(iri("urn:project")), ..library() };
    let error = library.prequery(&simple("{ ?it a :Book }"), EVERYTHING, PASSES).unwrap_err();
    assert_eq!(error.code(), ErrorCode::Invalid);
}
