//! The language over ordinary triples.

use std::sync::LazyLock;

use recension::gravsearch::Model;
use recension::gravsearch::language::Language;

use super::{language, rejected_by, simple, types_by};

pub static LIBRARY: LazyLock<Language> = LazyLock::new(|| {
    let ontology = "
        @prefix : <http://example.org/> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
        @prefix xsd: <http://www.w3.org/2001/XMLSchema#> .
        :Novel rdfs:subClassOf :Work, :Book . :Atlas rdfs:subClassOf :Work, :Book . :Book rdfs:subClassOf :Work .
        :creator rdfs:domain :Work ; rdfs:range :Person . :author rdfs:subPropertyOf :creator .
        :pages rdfs:range xsd:nonNegativeInteger . :issued rdfs:range xsd:date . :title rdfs:range rdfs:Literal .";
    language(Model::Rdf, &[ontology])
});

#[test]
fn any_vocabulary_is_accepted_with_or_without_an_ontology() {
    for query in [
        "{ ?x ex:unheard ?y ; ?p ?z ; a ?class }",
        "{ ?x ex:pages 3 ; ex:title 'Flora'@la ; ex:author ex:Linnaeus }",
        "{ BIND(ex:flora AS ?x) ?x ex:code ?c FILTER(?c = 1 || ?c = 'one' || ?c = ex:one) }",
        "{ ?x ex:pages ?n ; ex:issued ?d FILTER(?n > 1.5 && ?d < '1800'^^xsd:gYear && ?d > 'JULIAN:1500'^^api:Date) } ORDER BY ?d",
        "{ ?x ?p ?v FILTER(?p = ex:pages || ?p = ex:author) }",
        "{ ?x ex:title ?t FILTER(lang(?t) = 'la' || regex(?t, '^F')) FILTER api:matchText(?t, 'flora') }",
        "{ ?x a <http://www.knora.org/ontology/0ABC/herb#Specimen> }",
        "CONSTRUCT { ?x api:isMainResource true ; a ex:Book ; rdfs:comment ?c } WHERE { ?x a ex:Book ; rdfs:comment ?c }",
    ] {
        for language in [&*LIBRARY, &language(Model::Rdf, &[])] {
            assert_eq!(language.analyse(&simple(query)).diagnostics, [], "{query}");
        }
    }
}

#[test]
fn types_come_from_domains_and_ranges_also_inherited_ones() {
    let query = simple("{ ?x ex:author ?who ; ex:issued ?day ; ex:title ?title ; ex:unheard ?what }");
    assert_eq!(types_by(&LIBRARY, &query, "?x ?who ?day ?title ?what"), "Work Person date - -");
}

#[test]
fn the_common_base_of_classes_with_several_parents_is_the_narrowest() {
    assert_eq!(types_by(&LIBRARY, &simple("{ { ?x a ex:Novel } UNION { ?x a ex:Atlas } }"), "?x"), "Book");
}

#[test]
fn a_comparison_that_the_ontology_rules_out_is_a_conflict() {
    rejected_by(&LIBRARY, "type-conflict", &simple("{ ?x ex:issued ?day FILTER(?day < «'1800'») }"));
    rejected_by(&LIBRARY, "type-conflict", &simple("{ ?x ex:author ?who FILTER(?who = «'Linnaeus'») }"));
}

#[test]
fn what_only_knora_has_is_refused() {
    rejected_by(&LIBRARY, "invalid", &simple("{ ?x «api:isPartOf» ?y }"));
    rejected_by(&LIBRARY, "invalid", &simple("{ ?x ex:cites ?y FILTER «api:standoffLink»(?x, ?tag, ?y) }"));
}
