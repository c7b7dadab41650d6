//! Chooses a record for the *rootless* nodes of a document: those that no record reaches, such as an
//! `owl:AllDisjointClasses`, a SWRL rule, or an axiom about something that the document does not describe.
//!
//! The choice rests on IRIs and types alone, so neither the order of the triples nor blank labels sway it. Each rule
//! still holds in a document of just the chosen record, so a record that is read and written back keeps its nodes.

use std::collections::BTreeMap;

use foldhash::HashSet;
use oxrdf::vocab::rdf;
use oxrdf::{NamedNode, NamedNodeRef, Triple};

use super::triple_set::{Place, TripleSet, as_iri, has_type};
use super::triple_term::{nested, node_ref};
use super::vocab::{owl, rcn};
use crate::disjoint::DisjointSets;

/// The types of the other records that stand for a document as a whole, the best first.
const HEADERS: [NamedNodeRef<'static>; 4] = [
    NamedNodeRef::new_unchecked("http://www.w3.org/2004/02/skos/core#ConceptScheme"),
    NamedNodeRef::new_unchecked("http://www.w3.org/ns/dcat#Catalog"),
    NamedNodeRef::new_unchecked("http://rdfs.org/ns/void#Dataset"),
    rcn::HOLDER,
];

/// The subject of a record of a document.
pub struct Root {
    pub iri: NamedNode,
    pub place: Place,
}

/// The rootless nodes, by the index in `roots` of their home. Those under `None` have no home among them.
///
/// `owners` has for each node the record with the lowest IRI of those that reach it.
pub fn assign(
    triples: &TripleSet,
    dataset: &NamedNode,
    roots: &[Root],
    owners: &[Option<usize>],
) -> BTreeMap<Option<usize>, Vec<Place>> {
    let nodes = triples.nodes();
    let rootless: Vec<_> = triples.subject_places().filter(|&place| owners[place].is_none()).collect();
    if rootless.is_empty() {
        return BTreeMap::new();
    }
    let triples_of = |record: usize| &nodes[roots[record].place].triples;
    let of_type = |class| (0..roots.len()).filter(move |&at| triples_of(at).iter().any(|it| has_type(it, class)));
    let imports = of_type(owl::ONTOLOGY).flat_map(triples_of).filter(|triple| triple.predicate == owl::IMPORTS);
    let imported: HashSet<_> = imports.filter_map(|triple| as_iri(&triple.object)).collect();
    if let Some(ontology) = of_type(owl::ONTOLOGY).min_by_key(|&at| (imported.contains(&roots[at].iri), &roots[at].iri))
    {
        return BTreeMap::from([(Some(ontology), rootless)]);
    }

    let mut groups = connected(triples, owners);
    let mut mentioned: Vec<Option<usize>> = vec![None; nodes.len()];
    for &place in &rootless {
        let lowest = &mut mentioned[groups.root(place)];
        let records = nodes[place].triples.iter().filter_map(|triple| mention(triples, owners, triple));
        *lowest = records.chain(*lowest).min_by_key(|&at| &roots[at].iri);
    }
    let header = HEADERS.into_iter().find_map(|class| of_type(class).min_by_key(|&at| &roots[at].iri));
    let header = header.or_else(|| roots.iter().position(|root| root.iri == *dataset));
    let mut homes: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for place in rootless {
        homes.entry(mentioned[groups.root(place)].or(header)).or_default().push(place);
    }
    homes
}

/// The rootless nodes in the groups that their links form. A group stays together.
fn connected(triples: &TripleSet, owners: &[Option<usize>]) -> DisjointSets {
    let mut groups = DisjointSets::new(owners.len());
    for (place, node) in triples.nodes().iter().enumerate() {
        if owners[place].is_none() && (node.name.is_blank_node() || node.is_statement) {
            for &(parent, _) in node.links.iter().filter(|link| owners[link.0].is_none()) {
                groups.join(place, parent);
            }
        }
    }
    groups
}

/// The first record that `triple` points into. A class is no home for its instances.
fn mention(triples: &TripleSet, owners: &[Option<usize>], triple: &Triple) -> Option<usize> {
    let objects = [triple].into_iter().chain(nested(&triple.object)).filter(|it| it.predicate != rdf::TYPE);
    let subjects = nested(&triple.object).map(|it| it.subject.as_ref());
    subjects.chain(objects.filter_map(|it| node_ref(&it.object))).find_map(|node| owners[triples.place(node)?])
}
