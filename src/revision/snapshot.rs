//! A record exactly as it was saved, kept in the ledger as text that no store rewrites.

use std::collections::{BTreeMap, HashMap};
use std::fmt::Write;

use oxrdf::vocab::{rdf, xsd};
use oxrdf::{Literal, NamedNode, Term, Triple};

use super::facts::Facts;
use super::record::Record;
use super::time::Time;
use super::vocab::rcn;
use crate::rdf::{Format, ReadOptions, Terms, parse};
use crate::{Error, Result};

/// The most bytes of N-Triples in one literal, unless a single triple is longer.
const PART_SIZE: usize = 16_000;

/// What was saved, by whom and when. Its IRI is that of the revision that it is, or may yet become.
#[derive(Clone, Debug)]
pub struct Snapshot {
    pub iri: NamedNode,
    pub record: Record,
    pub time: Time,
    pub performer: NamedNode,
    pub reason: Option<String>,
}

impl Snapshot {
    /// The snapshot as triples of the ledger.
    pub fn triples(&self) -> Vec<Triple> {
        let parts = parts(&self.record);
        let mut facts = vec![
            (rcn::RECORD, Term::from(self.record.iri.clone())),
            (rcn::TIME, self.time.literal().into()),
            (rcn::PERFORMER, self.performer.clone().into()),
            (rcn::PARTS, Literal::from(parts.len() as u64).into()),
        ];
        facts.extend(self.reason.as_deref().map(|reason| (rcn::REASON, Literal::from(reason).into())));
        facts.extend(parts.into_iter().map(|part| (rcn::TEXT, Literal::from(part).into())));
        facts.into_iter().map(|(predicate, object)| Triple::new(self.iri.clone(), predicate, object)).collect()
    }

    /// Reads the snapshot `iri` from the ledger.
    pub fn read(ledger: &Facts, iri: &NamedNode) -> Result<Self> {
        let read = || {
            let facts = parse_text(&whole_text(ledger, iri)?)?;
            Some(Self {
                iri: iri.clone(),
                record: Record::within(&facts, &ledger.iri(iri, rcn::RECORD)?),
                time: ledger.time(iri, rcn::TIME)?,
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
        match parts.last_mut() {
            // Writing to a string cannot fail.
            Some(part) if part.len() < PART_SIZE => drop(writeln!(part, "{triple} .")),
            _ => parts.push(format!("# {}\n{triple} .\n", parts.len() + 1)),
        }
    }
    parts
}

fn whole_text(ledger: &Facts, iri: &NamedNode) -> Option<String> {
    let number = |part: &str| part.lines().next()?.strip_prefix("# ")?.parse::<usize>().ok();
    let parts: BTreeMap<_, _> = ledger.texts(iri, rcn::TEXT).filter_map(|part| Some((number(part)?, part))).collect();
    let count: usize = ledger.text(iri, rcn::PARTS)?.parse().ok()?;
    (1..=count).map(|number| parts.get(&number).copied()).collect()
}

fn parse_text(text: &str) -> Option<Facts> {
    let mut terms = Terms::new();
    let options = ReadOptions { format: Some(Format::NTriples), ..ReadOptions::default() };
    let document = parse(&mut terms, text, options).ok()?;
    Some(document.quads.iter().map(|quad| terms.triple_ref(quad).into_owned()).collect())
}

/// The literals of `record` that a store may rewrite, as triples about `subject`.
///
/// The store treats these copies as it treats the live ones. Reading them back therefore tells a rewritten literal
/// from one that somebody edited, with no knowledge of the store's rules.
pub fn echo(record: &Record, subject: &NamedNode) -> Vec<Triple> {
    let echoed = slots(record).filter_map(|(triple, slot)| Some((slot?, triple.object.clone())));
    echoed.map(|(slot, literal)| Triple::new(subject.clone(), slot, literal)).collect()
}

/// The triples of `record` as the store spells them, going by the `echo` that it gave back.
pub fn as_stored(record: &Record, echo: &[Triple]) -> Vec<Triple> {
    let mut spellings: HashMap<&NamedNode, Vec<&Term>> = HashMap::new();
    for triple in echo {
        spellings.entry(&triple.predicate).or_default().push(&triple.object);
    }
    let mut stored = Vec::new();
    for (triple, slot) in slots(record) {
        let with = |object: &Term| Triple::new(triple.subject.clone(), triple.predicate.clone(), object.clone());
        match slot.and_then(|slot| spellings.get_mut(&slot)) {
            Some(objects) => stored.extend(objects.drain(..).map(with)),
            None => stored.push(triple.clone()),
        }
    }
    stored
}

/// Gives each triple whose literal may be rewritten a predicate `rdf:_n`, one for each subject and predicate.
fn slots(record: &Record) -> impl Iterator<Item = (&Triple, Option<NamedNode>)> {
    let mut numbers = HashMap::new();
    record.triples().map(move |triple| {
        let slot = may_be_rewritten(&triple.object).then(|| {
            let next = numbers.len() + 1;
            let number = numbers.entry((&triple.subject, &triple.predicate)).or_insert(next);
            NamedNode::new_unchecked(format!("http://www.w3.org/1999/02/22-rdf-syntax-ns#_{number}"))
        });
        (triple, slot)
    })
}

fn may_be_rewritten(term: &Term) -> bool {
    let Term::Literal(literal) = term else { return false };
    !matches!(literal.datatype(), xsd::STRING | rdf::LANG_STRING) || literal.value().contains(|c| c < ' ' && c != '\n')
}
