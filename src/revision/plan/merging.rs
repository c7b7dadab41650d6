//! Makes the edit that a proposal or a revert wants in a record that others have edited since.

use std::collections::BTreeSet;

use oxrdf::vocab::rdf;

use crate::diff::{MergeOptions, merge};
use crate::rdf::{Document, QuadSet, Terms};
use crate::revision::model::{Record, owl};

/// `live` with the difference from `base` to `wanted` made in it, or else what clashes. An empty record is one that is
/// not live.
pub fn merged(base: &Record, live: &Record, wanted: Record) -> Result<Record, String> {
    // Unless it is the ontology, a home loses its rootless nodes when they move to another, where this cannot follow.
    let is_ontology = || live.body.iter().any(|it| it.predicate == rdf::TYPE && it.object == owl::ONTOLOGY.into());
    if base.has_rootless && !live.has_rootless && !live.is_empty() && !wanted.says_same(base) && !is_ontology() {
        return Err("its rootless nodes have been removed since, or have moved to another record".into());
    }
    if live.says_same(base) || live.says_same(&wanted) {
        return Ok(wanted);
    }
    if wanted.says_same(base) {
        return Ok(live.clone());
    }
    if live.is_empty() {
        return Err("it has been deleted since".into());
    }
    if wanted.is_empty() {
        return Err("deleting it would lose a later edit".into());
    }
    if base.is_empty() {
        return Err("it has been created since, with other content".into());
    }
    let mut terms = Terms::new();
    let [base, ours, theirs] = [base, live, &wanted]
        .map(|record| Document::from(record.triples().map(|it| terms.intern_triple(it)).collect::<QuadSet>()));
    let result = merge(&mut terms, &base, &ours, &theirs, &MergeOptions::default());
    let places: BTreeSet<_> =
        result.conflicts.iter().map(|it| terms.get(it.at.predicate).turtle(&ours.prefixes).to_string()).collect();
    if !places.is_empty() {
        return Err(format!("a later edit clashes at {}", Vec::from_iter(places).join(", ")));
    }
    if result.budget_exhausted {
        return Err("it has been edited since, and has too many similar blank nodes to merge".into());
    }
    let triples: Vec<_> = result.document.quads.iter().map(|quad| terms.triple_ref(quad).into_owned()).collect();
    if triples.is_empty() {
        return Err("together with a later edit, nothing would be left of it".into());
    }
    Ok(Record::from_triples(&live.iri, triples).labelled(&live.iri))
}
