//! Whole queries that DSP-API answers wrongly, and whose right answer takes several stages.

use recension::gravsearch::{Options, Permissions, Request};

use crate::fixture::{BASE, DATA, ONTOLOGY, complex, simple};
use crate::searchable::{Searchable, iri, names};

/// Another project's ontology, which builds on the herbarium's.
const GARDEN: &str = "
    @prefix garden: <http://www.knora.org/ontology/0DEF/garden#> .
    <http://www.knora.org/ontology/0DEF/garden> kb:attachedToProject <http://rdfh.ch/projects/0DEF> .
    garden:Cutting rdfs:subClassOf herb:Specimen .
    garden:Gardener rdfs:subClassOf herb:Collector .
    garden:potCount rdfs:subPropertyOf herb:sheetCount ; kb:objectClassConstraint kb:IntValue .";

/// The herbarium as DSP-API would search it, with more resources and values, each with a name and a description.
fn herbarium_with(nodes: &[(&str, &str)]) -> Searchable {
    let public = |(name, description): &(&str, &str)| {
        let created = if name.contains("/values/") { "valueCreationDate" } else { "creationDate" };
        format!(
            "<{name}> {description} ; kb:{created} '2024-01-01T00:00:00Z'^^xsd:dateTime ;
                kb:attachedToProject project:0ABC ; kb:hasPermissions 'V knora-admin:UnknownUser' .\n"
        )
    };
    let prefix = "@prefix garden: <http://www.knora.org/ontology/0DEF/garden#> .\n";
    let data = [DATA, prefix, &nodes.iter().map(public).collect::<String>()].concat();
    let graphs = [("urn:base", BASE), ("urn:herb", &[ONTOLOGY, GARDEN].concat()), ("urn:data", &data)];
    Searchable::new(&graphs, Options { permissions: Permissions::Dsp, ..Options::default() })
}

fn query(construct: &str, rest: &str) -> String {
    format!("CONSTRUCT {{ ?it api:isMainResource true . {construct} }} WHERE {rest}")
}

#[test]
fn inference_uses_ontologies_that_neither_the_query_nor_the_project_names() {
    let search = herbarium_with(&[
        ("rose", "a garden:Cutting ; garden:potCount <rose/values/pots>"),
        ("rose/values/pots", "a kb:IntValue ; kb:valueHasInteger 70"),
    ]);
    let many = simple(&query("", "{ ?it a herb:Specimen ; herb:sheetCount ?n FILTER(?n > 50) }"));
    for limit_to_project in [None, Some(iri("http://rdfh.ch/projects/0ABC"))] {
        assert_eq!(names(&search.run(&many, &Request { limit_to_project, ..Request::default() })), ["rose"]);
    }
}

#[test]
fn a_target_whose_class_is_in_an_unnamed_ontology_is_nested() {
    let search = herbarium_with(&[
        ("rose", "a herb:Specimen ; herb:determinedBy <keeper> ; herb:determinedByValue <rose/values/by>"),
        (
            "rose/values/by",
            "a kb:LinkValue ; rdf:subject <rose> ; rdf:predicate herb:determinedBy ; rdf:object <keeper>",
        ),
        ("keeper", "a garden:Gardener"),
    ]);
    let link = "?it herb:determinedBy ?who";
    let rose = complex(&query(link, &format!("{{ BIND(<http://rdfh.ch/0ABC/rose> AS ?it) {link} }}")));
    let rose = search.run(&rose, &Request::default()).to_json_ld();
    assert_eq!(rose["herb:determinedByValue"]["knora-api:linkValueHasTarget"]["@type"], "garden:Gardener");
}

#[test]
fn a_tiny_decimal_has_no_exponent() {
    let search = herbarium_with(&[
        ("spore", "a herb:Specimen ; herb:altitude <spore/values/a>"),
        ("spore/values/a", "a kb:DecimalValue ; kb:valueHasDecimal 0.00000012"),
    ]);
    let values = "?it herb:altitude ?a";
    let spore = simple(&query(values, &format!("{{ {values} FILTER(?a < 1) }}")));
    let spore = search.run(&spore, &Request::default()).to_json_ld();
    assert_eq!(spore["herb:altitude"]["knora-api:decimalValueAsDecimal"]["@value"], "0.00000012");
}

#[test]
fn the_link_that_standoff_link_matches_can_be_returned() {
    let search = herbarium_with(&[
        (
            "rose",
            "a herb:Specimen ; herb:hasNote <rose/values/note> ;
             kb:hasStandoffLinkTo <haller> ; kb:hasStandoffLinkToValue <rose/values/link>",
        ),
        ("rose/values/note", "a kb:TextValue ; kb:valueHasStandoff [ kb:standoffTagHasLink <haller> ]"),
        (
            "rose/values/link",
            "a kb:LinkValue ; rdf:subject <rose> ; rdf:predicate kb:hasStandoffLinkTo ; rdf:object <haller>",
        ),
    ]);
    let block =
        "{ ?it herb:hasNote ?note . ?note api:textValueHasStandoff ?tag FILTER api:standoffLink(?it, ?tag, ?who) }";
    let rose = search.run(&complex(&query("?it api:hasStandoffLinkTo ?who", block)), &Request::default()).to_json_ld();
    let target = &rose["knora-api:hasStandoffLinkToValue"]["knora-api:linkValueHasTarget"];
    assert_eq!(target["rdfs:label"], "Haller");
}

#[test]
fn a_hidden_source_of_a_visible_link_is_left_out() {
    // The orchid is hidden from the public.
    let search = herbarium_with(&[
        (
            "keeper",
            "a herb:Collector . <orchid> herb:firstCollectedBy <keeper> ;
                    herb:firstCollectedByValue <orchid/values/first> . <keeper> rdfs:label 'Keeper'",
        ),
        (
            "orchid/values/first",
            "a kb:LinkValue ; rdf:subject <orchid> ; rdf:predicate herb:firstCollectedBy ; rdf:object <keeper>",
        ),
    ]);
    let link = "?sheet herb:firstCollectedBy ?it";
    let keeper = simple(&query(link, &format!("{{ BIND(<http://rdfh.ch/0ABC/keeper> AS ?it) {link} }}")));
    let page = search.run(&keeper, &Request::default());
    assert_eq!(names(&page), ["keeper"]);
    assert!(!page.to_json_ld().to_string().contains("orchid"));
}

#[test]
fn a_count_ignores_its_order() {
    let search = herbarium_with(&[]);
    let by_collector =
        simple(&query("", "{ ?it a herb:Specimen OPTIONAL { ?it herb:collectedBy ?who } } ORDER BY ?who"));
    assert_eq!(search.count(&by_collector, &Request::default()), Ok(5));
    assert!(search.try_run(&by_collector, &Request::default()).is_err());
}
