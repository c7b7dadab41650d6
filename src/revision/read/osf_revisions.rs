//! Reads the revisions that OSF itself wrote. They have no snapshot in the ledger, so the record is rebuilt from their
//! triples in the revisions graph.

use std::collections::HashSet;

use oxrdf::vocab::rdf;
use oxrdf::{NamedNode, NamedOrBlankNode, Term, Triple};

use super::untracked_nodes;
use crate::Result;
use crate::revision::model::{Layout, Record, Snapshot, Stamp, TripleSet, is_typed_statement, osf, rcn, wsf};
use crate::revision::storage::{BATCH, Connection, DATA, quad};
use crate::sparql::{Pattern, var};

/// The performer that a revision names. OSF takes any text for one, such as a host's address.
pub fn performer(text: Option<&str>) -> NamedNode {
    text.and_then(|text| NamedNode::new(text).ok()).unwrap_or_else(|| rcn::UNKNOWN_PERFORMER.into())
}

/// Binds [`DATA`] to the triples of each statement about `?revision`.
fn statements(layout: &Layout) -> [Pattern; 2] {
    [quad(&layout.revisions, DATA.subject(), rdf::SUBJECT, var("revision")), DATA.in_graph(&layout.revisions)]
}

/// What each of `revisions` holds, if it exists.
pub async fn snapshots(connection: &Connection<'_>, revisions: &[&NamedNode]) -> Result<Vec<Snapshot>> {
    if revisions.is_empty() {
        return Ok(Vec::new());
    }
    let graph = &connection.layout.revisions;
    let mut about_them = vec![Pattern::values(var("revision"), revisions.iter().copied())];
    about_them.extend(statements(&connection.layout));
    let (_, mut triples) =
        connection.select_triples(vec![DATA.describe(graph, revisions.iter().copied()), about_them]).await?;
    if triples.iter().any(|triple| triple.object.is_blank_node()) {
        let layout = Layout { dataset: graph.clone(), reifications: graph.clone(), ..connection.layout.clone() };
        triples = untracked_nodes::read(&connection.with_layout(layout), revisions).await?;
    }
    Ok(revisions.iter().filter_map(|revision| snapshot(&triples, revision)).collect())
}

/// The statements about `revisions` that the ledger does not list, which are those that OSF wrote.
pub async fn unlisted_statements(connection: &Connection<'_>, revisions: &[&NamedNode]) -> Result<TripleSet> {
    let mut triples = Vec::new();
    for batch in revisions.chunks(BATCH) {
        let is_listed = quad(&connection.layout.ledger, DATA.subject(), rcn::NODE_OF, var("owner"));
        let mut patterns = vec![Pattern::values(var("revision"), batch.iter().copied())];
        patterns.extend(statements(&connection.layout));
        patterns.push(Pattern::not_exists(vec![is_listed]));
        let (_, found) = connection.select_triples(vec![patterns]).await?;
        triples.extend(found.iter().cloned());
    }
    Ok(triples.into_iter().collect())
}

/// Undoes OSF's layout: the record's IRI replaces the revision's, and OSF's six metadata triples are dropped.
fn snapshot(triples: &TripleSet, revision: &NamedNode) -> Option<Snapshot> {
    let record = triples.iri(revision, wsf::REVISION_URI)?;
    let root = NamedOrBlankNode::from(revision.clone());
    let own = triples.about(&root).iter().filter(|triple| !osf::is_metadata(triple));
    let mut restored: Vec<_> = own.map(|triple| Triple { subject: record.clone().into(), ..triple.clone() }).collect();
    let mut done = HashSet::from([&root]);
    let is_statement = |link: &&Triple| link.predicate == rdf::SUBJECT && is_typed_statement(triples, &link.subject);
    for link in triples.pointing_at(&root).filter(is_statement) {
        done.insert(&link.subject);
        restored.push(Triple { object: record.clone().into(), ..link.clone() });
        restored.extend(statement_triples_for(triples.about(&link.subject), triples.about(&root)).cloned());
    }
    restored.extend(triples.iter().filter(|triple| !done.contains(&triple.subject)).cloned());
    // What annotates the record itself, and not the revision, is a rootless node of another record's revision.
    let foreign: HashSet<_> = triples.pointing_at(&record.clone().into()).map(|link| &link.subject).collect();
    let content = Record::reached(&restored.into_iter().collect(), &record, &[], &|it| !foreign.contains(&it.name));
    Some(Snapshot {
        iri: revision.clone(),
        record: content.labelled(&record),
        stamp: Stamp::at(triples.time(revision, wsf::REVISION_TIME)?),
        performer: performer(triples.iri(revision, wsf::PERFORMER).as_ref().map(NamedNode::as_str)),
        reason: None,
    })
}

/// The triples of `statement` that belong to `revision`, except its `rdf:subject`.
///
/// If the statements of several revisions have the same IRI, OSF merges them into one node. Only the predicates and
/// objects that form a triple of this revision are kept. Annotations cannot be attributed, so all of them are kept.
fn statement_triples_for<'a>(statement: &'a [Triple], revision: &'a [Triple]) -> impl Iterator<Item = &'a Triple> {
    let says = |part, term: &Term| statement.iter().any(|triple| triple.predicate == part && triple.object == *term);
    let is_stated = |it: &&Triple| says(rdf::PREDICATE, &it.predicate.clone().into()) && says(rdf::OBJECT, &it.object);
    let stated: Vec<_> = revision.iter().filter(is_stated).collect();
    statement.iter().filter(move |Triple { predicate, object, .. }| match predicate.as_ref() {
        rdf::SUBJECT => false,
        rdf::PREDICATE if !stated.is_empty() => stated.iter().any(|it| *object == it.predicate.clone().into()),
        rdf::OBJECT if !stated.is_empty() => stated.iter().any(|it| *object == it.object),
        _ => true,
    })
}
