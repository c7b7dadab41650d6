//! A record exactly as it was saved, kept in the ledger as text that no store rewrites.

use std::collections::BTreeMap;
use std::fmt::Write;

use oxrdf::{Literal, NamedNode, Term, TermRef, Triple};

use super::record::Record;
use super::stamp::Stamp;
use super::triple_set::TripleSet;
use super::vocab::rcn;
use crate::rdf::{self, Format, Quad, ReadOptions, Terms, Warnings, parse_with};
use crate::{Error, Result};

/// The most bytes of N-Triples in one literal, unless a single triple is longer.
const PART_SIZE: usize = 16_000;

/// How the first part starts. The first release, whose records had no axioms, did not write the second line.
const START: &str = "# 1\n#2\n";

/// What was saved, by whom and when. Its IRI is that of the revision that it is, or may yet become.
#[derive(Clone, Debug)]
pub struct Snapshot {
    pub iri: NamedNode,
    pub record: Record,
    pub stamp: Stamp,
    pub performer: NamedNode,
    pub reason: Option<String>,
}

impl Snapshot {
    /// The snapshot as triples of the ledger.
    pub fn triples(&self) -> Vec<Triple> {
        let parts = parts(&self.record);
        let mut properties = vec![
            (rcn::RECORD, Term::from(self.record.iri.clone())),
            (rcn::PERFORMER, self.performer.clone().into()),
            (rcn::PARTS, Literal::from(parts.len() as u64).into()),
        ];
        properties.extend(self.stamp.properties());
        properties.extend(self.reason.as_deref().map(|reason| (rcn::REASON, Literal::from(reason).into())));
        properties.extend(parts.into_iter().map(|part| (rcn::TEXT, Literal::from(part).into())));
        properties.into_iter().map(|(predicate, object)| Triple::new(self.iri.clone(), predicate, object)).collect()
    }

    /// Reads the snapshot `iri` from the ledger.
    pub fn read(ledger: &TripleSet, iri: &NamedNode) -> Result<Self> {
        let read = || {
            let triples = parse_text(&whole_text(ledger, iri)?)?;
            Some(Self {
                iri: iri.clone(),
                record: Record::holding(&ledger.iri(iri, rcn::RECORD)?, triples),
                stamp: Stamp::read(ledger, iri)?,
                performer: ledger.iri(iri, rcn::PERFORMER)?,
                reason: ledger.text(iri, rcn::REASON),
            })
        };
        read().ok_or_else(|| Error::endpoint(format!("the store's snapshot {iri} is missing or damaged")))
    }
}

/// The record as N-Triples, in parts that each start with a comment that gives their number.
pub fn parts(record: &Record) -> Vec<String> {
    let mut parts: Vec<String> = Vec::new();
    for triple in record.triples() {
        let triple = line(triple);
        match parts.last_mut() {
            // Writing to a string cannot fail.
            Some(part) if part.len() < PART_SIZE => drop(writeln!(part, "{triple} .")),
            None => parts.push(format!("{START}{triple} .\n")),
            Some(_) => parts.push(format!("# {}\n{triple} .\n", parts.len() + 1)),
        }
    }
    parts
}

/// The triple as `oxrdf` writes it, unless it has an imperfect term, which only this crate's writer escapes.
fn line(triple: &Triple) -> String {
    let terms = [TermRef::from(&triple.subject), triple.predicate.as_ref().into(), triple.object.as_ref()];
    let [subject, predicate, object] = terms.map(rdf::Term::from);
    let is_plain = |term: rdf::Term<'_>| {
        term.as_triple().is_none() && !term.checked_part().contains(|c: char| c <= ' ' || "<>\"\\".contains(c))
    };
    if [subject, predicate, object].into_iter().all(is_plain) {
        triple.to_string()
    } else {
        format!("{subject} {predicate} {object}")
    }
}

/// Whether the snapshot `iri` was saved before axioms belonged to the record of their `owl:annotatedSource`.
pub fn predates_axioms(ledger: &TripleSet, iri: &NamedNode) -> bool {
    !ledger.texts(iri, rcn::TEXT).any(|part| part.starts_with(START))
}

/// The number that a part of a snapshot starts with.
pub fn part_number(part: &str) -> Option<usize> {
    part.lines().next()?.strip_prefix("# ")?.parse().ok()
}

fn whole_text(ledger: &TripleSet, iri: &NamedNode) -> Option<String> {
    let parts: BTreeMap<_, _> = ledger.texts(iri, rcn::TEXT).filter_map(|it| Some((part_number(it)?, it))).collect();
    let count: usize = ledger.text(iri, rcn::PARTS)?.parse().ok()?;
    (1..=count).map(|number| parts.get(&number).copied()).collect()
}

/// The triples in the text of a snapshot, by their numbers in `terms`.
pub fn parse_into(terms: &mut Terms, text: &str) -> Option<Vec<Quad>> {
    // As N-Triples, a record could not have such literals as `"x"^^rdf:langString`, which stores hold.
    let options = ReadOptions { format: Some(Format::NQuads), ..ReadOptions::default() };
    parse_with(terms, text, options, &mut Warnings::lenient())
        .ok()?
        .quads
        .iter()
        .map(|quad| (quad.graph == crate::rdf::TermId::DEFAULT_GRAPH).then_some(quad))
        .collect()
}

/// The triples in the text of a snapshot.
pub fn parse_text(text: &str) -> Option<Vec<Triple>> {
    let mut terms = Terms::new();
    Some(parse_into(&mut terms, text)?.into_iter().map(|quad| terms.triple_ref(quad).into_owned()).collect())
}
