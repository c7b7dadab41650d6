//! Queries against DSP-API's own ontologies, which come with the Gravsearch conformance suite.

use std::collections::BTreeSet;
use std::fs::read_to_string;
use std::path::Path;

use recension::gravsearch::Model;
use recension::gravsearch::language::Language;
use serde_json::Value;

use super::{complex, language, simple};
use crate::support::shared;

fn read(folder: &Path, file: &str) -> String {
    read_to_string(folder.join(file)).unwrap()
}

/// The suite, and the language of all the ontologies of its datasets.
fn suite(folder: &Path) -> (Value, Language) {
    let suite: Value = serde_json::from_str(&read(folder, "cases.json")).unwrap();
    let files = suite["datasets"].as_object().unwrap().values().flat_map(|files| files.as_array().unwrap());
    let ontologies = files.filter(|file| file["graph"].as_str().unwrap().contains("/ontology/"));
    let texts: BTreeSet<_> = ontologies.map(|file| read(folder, file["file"].as_str().unwrap())).collect();
    let language = language(Model::Knora, &texts.iter().map(String::as_str).collect::<Vec<_>>());
    (suite, language)
}

#[test]
fn every_query_of_the_suite_is_accepted_typed_or_rejected_as_expected() {
    let Some(folder) = shared("gravsearch") else { return };
    let (suite, language) = suite(&folder);
    for case in suite["cases"].as_array().unwrap() {
        let (id, query, expected) = (&case["id"], read(&folder, case["query"].as_str().unwrap()), &case["expect"]);
        let code = language.read(&query).err().map(|error| error.code().as_str());
        let inspection = language.inspect(&query);
        let is_alternative = case["alsoAccept"].as_array().into_iter().flatten().any(|other| other.as_str() == code);
        assert!(code == expected["error"].as_str() || is_alternative, "{id}: {:#?}", inspection.diagnostics);
        assert_eq!(inspection.diagnostics.is_empty(), code.is_none(), "{id}: {:#?}", inspection.diagnostics);
        for (variable, iri) in expected["types"].as_object().into_iter().flatten() {
            assert_eq!(inspection.types.get(variable).map(String::as_str), iri.as_str(), "{id}: {variable}");
        }
    }
}

#[test]
fn the_fully_annotated_queries_that_clients_generate_are_accepted() {
    let Some(folder) = shared("gravsearch") else { return };
    let (_, language) = suite(&folder);
    let target = "<http://rdfh.ch/0803/target>";
    let incoming = format!(
        "CONSTRUCT {{ ?x api:isMainResource true ; ?link {target} }} WHERE {{
           ?x a api:Resource ; ?link {target} . {target} a api:Resource . ?link api:objectType api:Resource .
           api:isRegionOf api:objectType api:Resource . api:isPartOf api:objectType api:Resource .
           FILTER NOT EXISTS {{ ?x api:isRegionOf {target} }}
           FILTER NOT EXISTS {{ ?x api:isPartOf {target} ; api:seqnum ?position }} }} OFFSET 0"
    );
    let regions = format!(
        "CONSTRUCT {{ ?x api:isMainResource true ; api:hasGeometry ?g ; api:hasColor ?c ; api:hasComment ?t }} WHERE {{
           ?x a api:Region, api:Resource ; api:isRegionOf {target} ; api:hasGeometry ?g ; api:hasColor ?c ; rdfs:label ?l .
           api:hasGeometry api:objectType api:Geom . ?g a api:Geom . api:hasColor api:objectType api:Color .
           rdfs:label api:objectType xsd:string . ?l a xsd:string OPTIONAL {{ ?x api:hasComment ?t }} }} ORDER BY ?l"
    );
    let pages = format!(
        "CONSTRUCT {{ ?x api:isMainResource true ; api:seqnum ?n ; api:hasStillImageFile ?f }} WHERE {{
           ?x a api:StillImageRepresentation ; api:isPartOf {target} ; api:seqnum ?n ; api:hasStillImageFile ?f .
           api:hasStillImageFile api:objectType api:File . ?f a api:File . ?n a xsd:integer }} ORDER BY ASC(?n)"
    );
    let below_values = "CONSTRUCT { ?x api:isMainResource true ; foaf:name ?n ; foaf:nick ?k } WHERE {
           ?x api:hasValue ?v ; foaf:name ?n ; foaf:nick ?k ; api:hasStillImageFileValue ?f ; api:hasRegionPreview ?r .
           ?v a api:TextValue ; api:valueHasComment ?c ; api:valueHasUUID 'id' ; api:textValueHasStandoff ?tag .
           ?n a api:TextValue . ?k a xsd:string . ?f api:stillImageFileValueHasDimX 640 . ?r api:isRegionPreviewOf ?region .
           ?tag a api:StandoffUriTag ; api:uriValueAsUri ?uri ; api:standoffTagHasStart 0 .
           FILTER regex(?c, 'a'^^xsd:string, 'i') FILTER api:standoffLink(?x, ?link, <http://rdfh.ch/biblio/target>) }";
    for query in [simple(&incoming), complex(&incoming), simple(&regions), simple(&pages), complex(below_values)] {
        assert_eq!(language.analyse(&query).diagnostics, [], "{query}");
    }
}
