//! Statements and nested blocks, in Knora's data.

use super::harness::{complex, constructing, herbarium, iri, simple};

#[test]
fn a_class_matches_its_subclasses_and_nothing_deleted() {
    let herbarium = herbarium();
    herbarium.finds(&simple("{ ?it a herb:Specimen }"), "fern gentian moss orchid sedge");
    herbarium.finds(&simple("{ ?it a herb:TypeSpecimen }"), "gentian");
}

#[test]
fn inference_can_be_turned_off() {
    let herbarium = herbarium();
    let without = |rest| simple(&format!("{{ api:GravsearchOptions api:useInference false . {rest} }}"));
    herbarium.finds(&without("?it a herb:Specimen"), "fern moss orchid sedge");
    herbarium.finds(&without("?it a herb:Specimen ; herb:sheetCount ?n"), "fern moss orchid");
    herbarium.finds(&without("?it herb:collectedBy data:haller"), "orchid");
    herbarium.finds(&without("?it a api:Resource ; rdfs:label 'Haller'"), "haller");
    herbarium.finds(&simple("{ ?it herb:collectedBy data:haller }"), "gentian orchid");
}

#[test]
fn a_foreign_term_matches_through_its_only_descendant() {
    let query = "{ ?it a foaf:Person, api:Resource ; foaf:name ?name . ?name a xsd:string FILTER regex(?name, '^An') }";
    herbarium().finds(&simple(query), "atkins");
}

#[test]
fn only_resources_are_main_resources() {
    let herbarium = herbarium();
    herbarium.update("INSERT DATA { <http://rdfh.ch/users/keeper> a <http://xmlns.com/foaf/0.1/Person> }");
    herbarium.finds(&simple("{ ?it a foaf:Person, api:Resource }"), "atkins haller private");
    herbarium.finds(&simple("{ ?it a api:Resource ; rdfs:label ?l FILTER regex(?l, 'fern', 'i') }"), "fern");
    let linking = "{ ?it a api:Resource ; ?link data:haller . ?link api:objectType api:Resource }";
    herbarium.finds(&simple(linking), "fern gentian orchid");
}

#[test]
fn a_revision_of_a_resource_is_no_resource() {
    let herbarium = herbarium();
    herbarium.update("INSERT { GRAPH <revisions/> { <revisions/1.5> ?p ?o } } WHERE { GRAPH ?g { <gentian> ?p ?o } }");
    herbarium.finds(&simple("{ ?it a herb:TypeSpecimen }"), "gentian");
}

#[test]
fn deleted_values_and_earlier_versions_never_match() {
    let herbarium = herbarium();
    herbarium.finds(&simple("{ ?it herb:hasNote ?note FILTER regex(?note, 'Mould') }"), "");
    herbarium.finds(&simple("{ ?it herb:sheetCount ?n FILTER(?n = 9) }"), "");
    let stray = |n| complex(&format!("{{ ?it a herb:Scan . ?v a api:IntValue ; api:intValueAsInt {n} }}"));
    herbarium.finds(&stray(9), "");
    herbarium.finds(&stray(2), "scan");
}

#[test]
fn a_link_needs_a_live_target_and_a_live_link_value() {
    let herbarium = herbarium();
    herbarium.finds(&simple("{ ?it herb:duplicateOf ?other }"), "sedge");
    herbarium.update("INSERT DATA { <sedge/values/duplicate> kb:isDeleted true }");
    herbarium.finds(&simple("{ ?it herb:duplicateOf ?other }"), "");
}

#[test]
fn every_branch_of_a_union_is_checked() {
    let query = "{ { ?it herb:isMounted ?mounted } UNION { ?it herb:sheetCount ?n FILTER(?n < 3) } }";
    herbarium().finds(&simple(query), "fern gentian sedge");
}

#[test]
fn a_class_holds_whatever_a_nested_block_implies() {
    let herbarium = herbarium();
    herbarium.finds(&simple("{ ?it a herb:Specimen MINUS { ?it herb:isMounted ?m } }"), "fern moss orchid");
    herbarium.finds(&simple("{ ?it a herb:Specimen FILTER NOT EXISTS { ?it herb:isMounted ?m } }"), "fern moss orchid");
    let either = "{ ?it a herb:Specimen { ?it herb:isMounted ?m } UNION { ?it rdfs:label 'Haller' } }";
    herbarium.finds(&simple(either), "gentian sedge");
    herbarium.finds(&simple("{ ?it herb:isMounted ?m MINUS { ?it a herb:Specimen } }"), "");
}

#[test]
fn what_is_deleted_is_absent_for_a_negation() {
    let query = "{ ?it herb:sheetCount ?n FILTER NOT EXISTS { ?it herb:duplicateOf ?other } }";
    herbarium().finds(&simple(query), "fern gentian moss orchid");
}

#[test]
fn bind_fixes_a_resource_if_it_exists() {
    let herbarium = herbarium();
    herbarium.finds(&simple("{ BIND(data:atkins AS ?who) ?it herb:collectedBy ?who }"), "fern moss");
    for (name, expected) in [("fern", "fern"), ("lost", ""), ("unheard-of", "")] {
        let query = format!("{{ BIND(data:{name} AS ?it) OPTIONAL {{ ?it herb:sheetCount ?n }} }}");
        herbarium.finds(&simple(&query), expected);
    }
}

#[test]
fn a_solution_without_a_main_resource_counts_for_nothing() {
    herbarium().finds(&simple("{ ?who a herb:Collector OPTIONAL { ?it herb:determinedBy ?who } }"), "fern");
}

#[test]
fn a_list_node_matches_its_descendants() {
    let herbarium = herbarium();
    let under = |node| complex(&format!("{{ ?it herb:hasTaxon ?t . ?t api:listValueAsListNode taxon:{node} }}"));
    herbarium.finds(&under("plants"), "fern gentian orchid");
    herbarium.finds(&under("flowering"), "gentian orchid");
    herbarium.finds(&under("orchids"), "orchid");
}

#[test]
fn a_project_limits_only_the_main_resources() {
    let mut herbarium = herbarium();
    herbarium.update(
        "DELETE WHERE { GRAPH ?g { <fern> kb:attachedToProject ?p } } ;
         INSERT DATA { <fern> kb:attachedToProject <http://rdfh.ch/projects/other> }",
    );
    herbarium.project = Some(iri("http://rdfh.ch/projects/other"));
    herbarium.finds(&simple("{ ?it herb:collectedBy ?who }"), "fern");
    herbarium.finds(&simple("{ { ?it herb:sheetCount ?n } UNION { ?it herb:isMounted ?m } }"), "fern");
}

#[test]
fn only_the_chosen_graphs_are_searched() {
    let mut herbarium = herbarium();
    let query = complex("{ ?it herb:hasTaxon ?t . ?t api:listValueAsListNode taxon:flowering }");
    for (graphs, expected) in [(&["urn:data"][..], "gentian orchid"), (&["urn:base", "urn:ontology"], ""), (&[], "")] {
        herbarium.graphs = Some(graphs.iter().copied().map(iri).collect());
        herbarium.finds(&query, expected);
    }
}

#[test]
fn the_columns_hold_what_matched_of_what_is_asked_for() {
    let query = simple(
        "{ ?it herb:collectedBy ?who ; herb:sheetCount ?n FILTER(?n < 3)
           OPTIONAL { ?it herb:hasNote ?note FILTER(lang(?note) = 'de') } }",
    );
    assert_eq!(
        herbarium().cells(&constructing("?it herb:collectedBy ?who ; herb:hasNote ?note", &query)),
        ["fern: atkins / collector note-de", "gentian: haller / collector"]
    );
}

#[test]
fn a_filter_on_a_link_property_also_picks_the_link_value() {
    let herbarium = herbarium();
    herbarium.update(
        "INSERT DATA { <fern> herb:collectedBy <haller> ; herb:collectedByValue <fern/values/second> .
                       <fern/values/second> <http://www.w3.org/1999/02/22-rdf-syntax-ns#object> <haller> }",
    );
    let query = constructing(
        "?it ?role ?who",
        &simple("{ ?it a herb:Specimen ; ?role ?who FILTER(?role = herb:determinedBy) }"),
    );
    assert_eq!(herbarium.cells(&query), ["fern: haller / determiner"]);
}

#[test]
fn a_property_variable_leads_only_to_values_and_matches_no_subproperty() {
    let herbarium = herbarium();
    let any = simple("{ BIND(data:moss AS ?it) ?it a herb:Specimen ; ?p ?v . ?v a xsd:string }");
    assert_eq!(herbarium.cells(&constructing("?it ?p ?v", &any)), ["moss:  / date sheets"]);
    let notes = simple("{ ?it a herb:TypeSpecimen ; ?p ?v FILTER(?p = herb:hasNote) }");
    assert_eq!(herbarium.cells(&constructing("?it ?p ?v", &notes)), ["gentian:  / note"]);
}
