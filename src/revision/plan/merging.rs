//! Makes the edit that a proposal or a revert wants in a record that others have edited since.

use crate::diff::{MergeOptions, merge};
use crate::rdf::{Document, QuadSet, Terms};
use crate::revision::model::Record;

/// `live` with the difference from `base` to `wanted` made in it, or else what clashes. An empty record is one that is
/// not live.
pub fn merged(base: &Record, live: &Record, wanted: Record) -> Result<Record, String> {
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
    if let Some(conflict) = result.conflicts.first() {
        return Err(format!("a later edit clashes at {}", terms.get(conflict.at.predicate).turtle(&ours.prefixes)));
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
