//! Strict permissions: what is hidden does not match.

use recension::gravsearch::optimise::PASSES;
use recension::gravsearch::{Protection, User, Viewer};

use super::harness::{EVERYTHING, Harness, complex, herbarium, iri, simple};

const PROJECT: &str = "http://rdfh.ch/projects/0ABC";
const KEEPER: &str = "http://rdfh.ch/users/keeper";
const CURATORS: &str = "http://rdfh.ch/groups/0ABC/curators";

fn visitor() -> User {
    User::new(iri("http://rdfh.ch/users/visitor"))
}

fn viewer(user: Option<&User>) -> Viewer {
    Viewer::new(user, |_| Some(iri(PROJECT)))
}

fn seen_by(user: Option<User>) -> Harness {
    Harness { viewer: Some(viewer(user.as_ref())), ..herbarium() }
}

#[test]
fn a_link_matches_only_if_its_source_its_value_and_its_target_are_visible() {
    let query = simple("{ ?it herb:collectedBy ?who }");
    seen_by(None).finds(&query, "fern gentian");
    seen_by(Some(visitor())).finds(&query, "fern gentian moss");
    seen_by(Some(User { projects: vec![iri(PROJECT)], ..visitor() })).finds(&query, "fern gentian moss orchid");
    seen_by(Some(User::new(iri(KEEPER)))).finds(&query, "fern gentian moss sedge");
    seen_by(Some(User { admin_of: vec![iri(PROJECT)], ..visitor() })).finds(&query, "fern gentian moss orchid sedge");
}

#[test]
fn a_hidden_value_passes_no_filter() {
    let query = simple("{ ?it herb:hasNote ?note FILTER regex(?note, 'Scree') }");
    seen_by(None).finds(&query, "");
    seen_by(Some(User { groups: vec![iri(CURATORS)], ..visitor() })).finds(&query, "gentian");
}

#[test]
fn what_is_hidden_is_absent_for_a_negation_and_for_the_order() {
    let public = seen_by(None);
    public.finds(&simple("{ ?it a herb:Specimen MINUS { ?it herb:collectedBy ?who } }"), "moss sedge");
    public.finds(&simple("{ ?it a herb:TypeSpecimen FILTER NOT EXISTS { ?it herb:hasHabitat ?h } }"), "gentian");
    let by_habitat = "{ ?it a herb:Specimen OPTIONAL { ?it herb:hasHabitat ?h } } ORDER BY DESC(?h)";
    public.finds(&simple(by_habitat), "fern gentian moss sedge");
}

#[test]
fn a_value_is_hidden_with_its_resource_even_if_the_query_names_no_resource() {
    let orchids_count = complex("{ ?it a herb:Scan . ?v a api:IntValue ; api:intValueAsInt 3 }");
    seen_by(None).finds(&orchids_count, "");
    seen_by(Some(User { projects: vec![iri(PROJECT)], ..visitor() })).finds(&orchids_count, "scan");
}

#[test]
fn tags_that_only_point_at_each_other_are_hidden_with_their_text() {
    let query = complex(
        "{ ?it a herb:Scan . ?inner api:standoffTagHasStartParent ?outer . ?outer api:standoffTagHasStartParent ?inner }",
    );
    let member = User { projects: vec![iri(PROJECT)], ..visitor() };
    for (user, expected) in [(None, ""), (Some(member), "scan")] {
        let herbarium = seen_by(user);
        herbarium.update(
            "INSERT { GRAPH <urn:data> { ?value kb:valueHasStandoff <a>, <b> .
                <a> kb:standoffTagHasStartParent <b> . <b> kb:standoffTagHasStartParent <a> } }
             WHERE { GRAPH ?g { <orchid> herb:sheetCount ?value } }",
        );
        herbarium.finds(&query, expected);
    }
}

#[test]
fn the_store_reads_a_permission_literal_as_the_response_does() {
    let other = iri("http://rdfh.ch/projects/other");
    let users = [
        None,
        Some(visitor()),
        Some(User::new(iri(KEEPER))),
        Some(User { projects: vec![other.clone(), iri(PROJECT)], ..visitor() }),
        Some(User { projects: vec![other.clone()], admin_of: vec![other], ..visitor() }),
        Some(User { groups: vec![iri(CURATORS)], ..visitor() }),
        Some(User { groups: vec![iri("urn:(a)+.*$?")], ..visitor() }),
    ];
    let literals = [
        "RV knora-admin:UnknownUser",
        "CR knora-admin:Creator|M knora-admin:ProjectMember",
        "D knora-admin:ProjectAdmin,knora-admin:Creator,knora-admin:SystemAdmin",
        "V knora-admin:UnknownUser|M knora-admin:Creator|V knora-admin:ProjectMember",
        "V knora-admin:KnownUser|RV knora-admin:Creator",
        "V urn:x,http://rdfh.ch/groups/0ABC/curators",
        "V http://rdfh.ch/groups/0ABC/curators-emeriti,urn:knora-admin:KnownUser,knora-admin:UnknownUsers",
        "V urn:x,knora-admin:UnknownUser,urn:y|",
        "X urn:x,knora-admin:UnknownUser,urn:y",
        "V urn:x,knora-admin:UnknownUser, urn:y",
        "V urn:(a)+.*$?",
        "V urn:aa",
        "",
    ];
    let mut herbarium = herbarium();
    for literal in literals {
        herbarium.update(&format!(
            "DELETE WHERE {{ GRAPH ?g {{ <scan> kb:hasPermissions ?old }} }} ;
             INSERT DATA {{ GRAPH <urn:data> {{ <scan> kb:hasPermissions '{literal}' }} }}"
        ));
        for user in &users {
            let viewer = viewer(user.as_ref());
            let is_visible = viewer.level(Protection { literal, project: PROJECT, creator: KEEPER }).is_some();
            herbarium.viewer = Some(viewer);
            let found = herbarium.page(&simple("{ ?it a herb:Scan }"), EVERYTHING, PASSES);
            assert_eq!(found == "scan", is_visible, "{literal:?} for {user:?}");
        }
    }
}
