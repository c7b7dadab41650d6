//! Reads the revisions that OSF itself wrote. The ledger knows nothing of them, so their triples are all there is.

use std::collections::HashSet;

use oxrdf::vocab::rdf;
use oxrdf::{NamedNode, NamedOrBlankNode, Term, Triple};

use super::dataset::Dataset;
use super::dating::Stamp;
use super::echo::is_as_saved;
use super::facts::Facts;
use super::history::{self, Past};
use super::layout::Layout;
use super::query::{DATA, quad};
use super::record::{Record, is_typed_statement};
use super::snapshot::Snapshot;
use super::state::State;
use super::vocab::{rcn, wsf};
use super::{osf, strays};
use crate::Result;
use crate::sparql::{Pattern, var};

/// The performer that a revision names. OSF takes any text for one, such as a host's address.
pub fn performer(text: Option<&str>) -> NamedNode {
    text.and_then(|text| NamedNode::new(text).ok()).unwrap_or_else(|| rcn::UNKNOWN_PERFORMER.into())
}

/// Binds [`DATA`] to the triples of each statement about `?revision`.
pub fn statements(layout: &Layout) -> [Pattern; 2] {
    [quad(&layout.revisions, DATA.subject(), rdf::SUBJECT, var("revision")), DATA.in_graph(&layout.revisions)]
}

/// What each of `revisions` holds, if it exists.
pub async fn snapshots(dataset: &Dataset<'_>, revisions: &[&NamedNode]) -> Result<Vec<Snapshot>> {
    if revisions.is_empty() {
        return Ok(Vec::new());
    }
    let graph = &dataset.layout.revisions;
    let mut about_them = vec![Pattern::values(var("revision"), revisions.iter().copied())];
    about_them.extend(statements(&dataset.layout));
    let (_, mut facts) = dataset.facts(vec![DATA.describe(graph, revisions.iter().copied()), about_them]).await?;
    if facts.triples().any(|triple| triple.object.is_blank_node()) {
        let layout = Layout { dataset: graph.clone(), reifications: graph.clone(), ..dataset.layout.clone() };
        facts = strays::read(&Dataset { layout, ..*dataset }, revisions).await?;
    }
    Ok(revisions.iter().filter_map(|revision| snapshot(&facts, revision)).collect())
}

/// The published revision in `past` that holds just what is live, if Recension has no snapshot of the live record.
pub async fn live_revision(dataset: &Dataset<'_>, state: &State, past: &Past) -> Result<Option<Snapshot>> {
    if state.saved.is_some() || !state.is_live() {
        return Ok(None);
    }
    for iri in &past.published {
        let (revision, snapshot) = history::read(dataset, iri).await?;
        if revision.is_foreign && is_as_saved(&state.found, &snapshot.record, &[]) {
            return Ok(Some(snapshot));
        }
    }
    Ok(None)
}

/// Undoes OSF's layout: the record takes the revision's place again, and the six additions go.
fn snapshot(facts: &Facts, revision: &NamedNode) -> Option<Snapshot> {
    let record = facts.iri(revision, wsf::REVISION_URI)?;
    let root = NamedOrBlankNode::from(revision.clone());
    let own = facts.about(&root).iter().filter(|triple| !osf::is_metadata(triple));
    let mut restored: Vec<_> = own.map(|triple| Triple { subject: record.clone().into(), ..triple.clone() }).collect();
    let mut done = HashSet::from([&root]);
    for link in facts.pointing_at(&root).iter().filter(|link| is_typed_statement(facts, &link.subject)) {
        done.insert(&link.subject);
        restored.push(Triple { object: record.clone().into(), ..link.clone() });
        restored.extend(share_of(facts.about(&link.subject), facts.about(&root)).cloned());
    }
    restored.extend(facts.triples().filter(|triple| !done.contains(&triple.subject)).cloned());
    Some(Snapshot {
        iri: revision.clone(),
        record: Record::within(&restored.into_iter().collect(), &record).labelled(&record),
        stamp: Stamp::at(facts.time(revision, wsf::REVISION_TIME)?),
        performer: performer(facts.iri(revision, wsf::PERFORMER).as_ref().map(NamedNode::as_str)),
        reason: None,
    })
}

/// The triples of `statement` that belong with `revision`, all but its `rdf:subject`.
///
/// OSF piles the statements of several revisions on one node if they have one IRI. Of its predicates and objects,
/// those count that make a triple of this revision. Whose annotation is whose cannot be told.
fn share_of<'a>(statement: &'a [Triple], revision: &'a [Triple]) -> impl Iterator<Item = &'a Triple> {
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
