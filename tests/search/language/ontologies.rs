//! Reading ontologies.

use oxrdf::NamedNode;
use recension::gravsearch::ontology::{ClassKind, Ontology, PropertyKind};

use recension::store::{LoadOptions, MemoryStore, Store};

use super::{HERBARIUM, triples};
use crate::fixture;

fn local_names(iris: Vec<&NamedNode>) -> Vec<&str> {
    iris.into_iter().map(|iri| iri.as_str().rsplit([':', '#', '/']).next().unwrap()).collect()
}

#[test]
fn a_hierarchy_may_have_cycles_and_several_parents_and_its_triples_any_order() {
    let mut triples = triples(
        "@prefix : <urn:> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
         :A rdfs:subClassOf :C, :B, :A . :B rdfs:subClassOf :D . :C rdfs:subClassOf :D . :D rdfs:subClassOf :B .",
    );
    for _ in 0..2 {
        let classes = Ontology::from_triples(triples.clone()).classes;
        assert_eq!(local_names(classes.ancestors("urn:A")), ["A", "B", "C", "D"]);
        assert_eq!(local_names(classes.descendants("urn:B")), ["B", "A", "D", "C"]);
        assert!(classes.descends("urn:D", "urn:B") && !classes.descends("urn:D", "urn:C"));
        triples.reverse();
    }
}

#[test]
fn kinds_are_inherited_and_foreign_parents_have_their_knora_descendants() {
    let Ontology { classes, properties } = &HERBARIUM.ontology;
    let herb = |name| format!("http://www.knora.org/ontology/0ABC/herb#{name}");
    assert_eq!(classes.get(&herb("Scan")).unwrap().kind, ClassKind::Resource);
    let kinds = ["scanOf", "scanOfValue", "hasHabitat"].map(|name| properties.get(&herb(name)).unwrap().kind);
    assert_eq!(kinds, [PropertyKind::Link, PropertyKind::LinkValue, PropertyKind::Value]);
    assert_eq!(local_names(classes.descendants("http://xmlns.com/foaf/0.1/Person")), ["Person", "Collector"]);
    assert_eq!(properties.get(&herb("sheetCount")).unwrap().labels[0].value(), "number of sheets");
}

#[test]
fn a_restriction_gives_its_class_a_property_but_no_parent() {
    let ontology = Ontology::from_triples(triples(
        "<urn:Fern> <http://www.w3.org/2000/01/rdf-schema#subClassOf> [ <http://www.w3.org/2002/07/owl#onProperty> <urn:frond> ] .",
    ));
    assert_eq!(ontology.classes.get("urn:Fern").unwrap().properties, [NamedNode::new_unchecked("urn:frond")]);
    assert_eq!(local_names(ontology.classes.ancestors("urn:Fern")), ["Fern"]);
}

#[test]
fn a_store_gives_the_same_ontology_as_the_documents_that_were_loaded_into_it() {
    let restriction = "herb:Scan rdfs:subClassOf [ owl:onProperty herb:scanOf ] .";
    let documents = [fixture::BASE, fixture::ONTOLOGY, restriction, fixture::DATA].join("\n");
    let store = MemoryStore::new();
    store.load(&documents, LoadOptions::default()).unwrap();
    let fetched = Ontology::from_triples(pollster::block_on(store.construct(&Ontology::query().to_string())).unwrap());
    let read = Ontology::from_triples(triples(&documents));
    assert!(fetched.classes.iter().eq(read.classes.iter()));
    assert!(fetched.properties.iter().eq(read.properties.iter()));
    for (class, _) in read.classes.iter() {
        assert_eq!(fetched.classes.ancestors(class.as_str()), read.classes.ancestors(class.as_str()));
    }
}
