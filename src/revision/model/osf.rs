//! A snapshot as OSF lays a revision out, for plain SPARQL to query.

use oxrdf::vocab::rdf;
use oxrdf::{NamedNode, NamedNodeRef, NamedOrBlankNode, Term, Triple};

use super::layout::{Layout, child_iri};
use super::record::Record;
use super::snapshot::Snapshot;
use super::status::Status;
use super::triple_term::inner_mut;
use super::vocab::{REIFIES, owl, rcn, wsf};

const PROPERTIES: [NamedNodeRef<'static>; 5] =
    [wsf::REVISION_URI, wsf::FROM_DATASET, wsf::REVISION_TIME, wsf::PERFORMER, wsf::REVISION_STATUS];

/// The record of `snapshot`, with blank nodes and statement IRIs that no other revision shares.
pub fn revision_copy(snapshot: &Snapshot) -> Record {
    let named = |at, node: &NamedOrBlankNode| node.is_named_node().then(|| statement(&snapshot.iri, at).into());
    snapshot.record.labelled(&snapshot.iri).renamed(named)
}

/// The triples of a revision, all but its status. `record` is the copy of the snapshot's record that it holds.
pub fn revision_triples(layout: &Layout, snapshot: &Snapshot, record: Record) -> Vec<Triple> {
    let revision = &snapshot.iri;
    let metadata = [
        (rdf::TYPE, Term::from(wsf::REVISION)),
        (wsf::REVISION_URI, record.iri.clone().into()),
        (wsf::FROM_DATASET, layout.dataset.clone().into()),
        (wsf::REVISION_TIME, snapshot.stamp.instant.literal().into()),
        (wsf::PERFORMER, snapshot.performer.clone().into()),
    ];
    let body = record.body.into_iter().map(|mut triple| {
        if triple.subject == record.iri.clone().into() {
            triple.subject = revision.clone().into();
        } else if triple.predicate == owl::ANNOTATED_SOURCE && triple.object == record.iri.clone().into() {
            triple.object = revision.clone().into();
        } else if triple.predicate == REIFIES
            && let Some(reified) = inner_mut(&mut triple.object).filter(|it| it.subject == record.iri.clone().into())
        {
            reified.subject = revision.clone().into();
        }
        triple
    });
    let reifications = record.reifications.into_iter().map(|mut triple| {
        if triple.predicate == rdf::SUBJECT && triple.object == record.iri.clone().into() {
            triple.object = revision.clone().into();
        }
        triple
    });
    let metadata = metadata.map(|(predicate, object)| Triple::new(revision.clone(), predicate, object));
    metadata.into_iter().chain(body.chain(reifications).map(escape_osf_terms)).collect()
}

/// Whether `triple` is one of the six that OSF adds to a record to make it a revision.
pub fn is_metadata(triple: &Triple) -> bool {
    PROPERTIES.contains(&triple.predicate.as_ref())
        || (triple.predicate == rdf::TYPE && triple.object == wsf::REVISION.into())
}

pub fn status_triple(revision: &NamedNode, status: Status) -> Triple {
    Triple::new(revision.clone(), wsf::REVISION_STATUS, status.iri())
}

/// An IRI for a statement that no other revision's statement has. `at` is its place among the record's nodes.
pub fn statement(revision: &NamedNode, at: usize) -> NamedNode {
    child_iri(revision, &format!("statement/{at}"))
}

/// Keeps a record's own use of OSF's terms from passing for metadata: `wsf:performer` becomes `rcn:own-performer`.
fn escape_osf_terms(mut triple: Triple) -> Triple {
    let own = |term: NamedNodeRef<'_>| {
        NamedNode::new_unchecked(format!("{}own-{}", rcn::NAMESPACE, term.as_str().trim_start_matches(wsf::NAMESPACE)))
    };
    if PROPERTIES.contains(&triple.predicate.as_ref()) {
        triple.predicate = own(triple.predicate.as_ref());
    } else if is_metadata(&triple) {
        triple.object = own(wsf::REVISION).into();
    }
    triple
}
