//! Splits a document into its records, and refuses one of which anything would be lost.

use std::collections::HashSet;

use oxrdf::{GraphNameRef, Literal, NamedOrBlankNode, QuadRef, TermRef, Triple};

use super::layout::{Layout, parse_iri};
use super::record::{Record, is_typed_statement};
use super::triple_set::TripleSet;
use crate::rdf::{QuadSet, Terms};
use crate::{Error, Result};

/// Records that share a blank node each get a copy of it. This is how many triples the copies may add.
const MAX_COPIED_TRIPLES: usize = 1_000_000;

/// The records of a document, in the order in which they come.
pub fn records(layout: &Layout, terms: &Terms, quads: &QuadSet, max_records: usize) -> Result<Vec<Record>> {
    let triples: TripleSet =
        quads.iter().map(|quad| checked_triple(layout, terms.quad_ref(quad))).collect::<Result<_>>()?;
    let mut records = Vec::new();
    let mut size = 0;
    for subject in triples.subjects().iter().filter(|subject| !is_typed_statement(&triples, subject)) {
        let NamedOrBlankNode::NamedNode(iri) = subject else { continue };
        if records.len() == max_records {
            return Err(Error::limit(format!(
                "the document has more than {max_records} records; write it in parts, or raise limits.recordsPerWrite"
            )));
        }
        let record = Record::within(&triples, iri);
        size += record.triples().count();
        if size > quads.len() + MAX_COPIED_TRIPLES {
            return Err(Error::limit("too many records share too many blank nodes; give the shared nodes IRIs"));
        }
        records.push(record);
    }
    check_no_orphans(&triples, &records)?;
    Ok(records.iter().map(|record| record.labelled(&record.iri)).collect())
}

/// The records of a document that is to be the whole dataset.
#[allow(dead_code)]
pub fn all_records(layout: &Layout, terms: &Terms, quads: &QuadSet, max_records: usize) -> Result<Vec<Record>> {
    records(layout, terms, quads, max_records)
}

/// `records` as one graph.
#[allow(dead_code)]
pub fn assemble<'a>(records: impl Iterator<Item = &'a Record>) -> Vec<Triple> {
    let labelled = records.map(|record| record.labelled(&record.iri));
    labelled.flat_map(|record| record.body.into_iter().chain(record.reifications)).collect()
}

/// The triple of `quad`, if it is meant for this dataset and a store can take it.
fn checked_triple(layout: &Layout, quad: QuadRef<'_>) -> Result<Triple> {
    let is_live = |graph| layout.live().iter().any(|live| GraphNameRef::from(live.as_ref()) == graph);
    if !quad.graph_name.is_default_graph() && !is_live(quad.graph_name) {
        return Err(Error::invalid(format!(
            "the document has triples in the graph {}; put them in the default graph or in {}",
            quad.graph_name, layout.dataset
        )));
    }
    [quad.subject.into(), quad.predicate.into(), quad.object].into_iter().try_for_each(check_term)?;
    Ok(Triple::new(quad.subject, quad.predicate, quad.object))
}

fn check_term(term: TermRef<'_>) -> Result<()> {
    match term {
        TermRef::NamedNode(iri) => parse_iri(iri.as_str(), "each IRI of a record").map(drop),
        TermRef::BlankNode(_) => Ok(()),
        TermRef::Literal(literal) => match literal.language() {
            None => parse_iri(literal.datatype().as_str(), "a datatype").map(drop),
            Some(tag) => Literal::new_language_tagged_literal("", tag)
                .map(drop)
                .map_err(|why| Error::invalid(format!("{tag:?} is not a language tag: {why}"))),
        },
    }
}

fn check_no_orphans(triples: &TripleSet, records: &[Record]) -> Result<()> {
    let taken: HashSet<_> = records.iter().flat_map(Record::triples).map(|triple| &triple.subject).collect();
    let Some(left) = triples.subjects().iter().find(|subject| !taken.contains(subject)) else { return Ok(()) };
    let example = triples.about(left).first().map(Triple::to_string).unwrap_or_default();
    Err(Error::invalid(if is_typed_statement(triples, left) {
        format!("the statement {left} needs one rdf:subject, which must be a record of the same document")
    } else {
        format!("a blank node hangs from no record, in {example}; link a record to it, or give it an IRI")
    }))
}
