//! IRIs in the three schemas.

use recension::gravsearch::schema::{IriKind, Schema, Schemas};

#[test]
fn an_iri_is_converted_both_ways() {
    let schemas = Schemas::new("localhost:3333");
    for (internal, schema, external) in [
        ("0ABC/herb#Specimen", Schema::Complex, "localhost:3333/ontology/0ABC/herb/v2#Specimen"),
        ("0ABC/herb#valueHasUri", Schema::Complex, "localhost:3333/ontology/0ABC/herb/v2#valueHasUri"),
        ("knora-base#valueHasUri", Schema::Complex, "api.knora.org/ontology/knora-api/v2#uriValueAsUri"),
        ("knora-base#hasAudioFileValue", Schema::Simple, "api.knora.org/ontology/knora-api/simple/v2#hasAudioFile"),
        ("standoff#StandoffRootTag", Schema::Complex, "api.knora.org/ontology/standoff/v2#StandoffRootTag"),
        ("shared/places#Town", Schema::Simple, "api.knora.org/ontology/shared/places/simple/v2#Town"),
        ("shared/0ABC/places#Town", Schema::Complex, "api.knora.org/ontology/shared/0ABC/places/v2#Town"),
    ] {
        let (internal, external) = (format!("http://www.knora.org/ontology/{internal}"), format!("http://{external}"));
        assert_eq!(schemas.to_external(&internal, schema), external);
        let IriKind::External(name) = schemas.classify(&external) else { panic!("{external}") };
        assert_eq!((name.to_internal(), name.schema), (internal, schema));
    }
}

#[test]
fn an_iri_in_no_known_form_is_malformed_on_a_knora_host_and_foreign_elsewhere() {
    let schemas = Schemas::new("https://example.org:8443/");
    for (iri, kind) in [
        ("http://example.org/ontology/0ABC/herb/v2", IriKind::Ontology),
        ("http://example.org/ontology/0ABC/herb#Fern", IriKind::Malformed),
        ("http://example.org/ontology/0ABC/v2herb/v2#Fern", IriKind::Malformed),
        ("http://example.org/ontology/standoff/v2#Fern", IriKind::Malformed),
        ("http://api.knora.org/ontology/0ABC/herb/v2#Fern", IriKind::Malformed),
        ("http://example.org:8443/ontology/0ABC/herb/v2#Fern", IriKind::Foreign),
        ("http://rdfh.ch/0ABC/sp1", IriKind::Data),
    ] {
        assert_eq!(schemas.classify(iri), kind, "{iri}");
    }
}
