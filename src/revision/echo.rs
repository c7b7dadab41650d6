//! Tells a literal that a store has rewritten from one that somebody has edited.
//!
//! The ledger keeps an *echo* of a live record: a copy of each literal that a store may rewrite. The store treats the
//! copies as it treats the live ones, so reading them back shows its spelling, with no knowledge of its rules.

use std::collections::{HashMap, HashSet};

use oxrdf::vocab::{rdf, xsd};
use oxrdf::{Literal, NamedNode, Term, TermRef, Triple};

use super::fingerprint::is_same;
use super::layout::{digest, own_iri};
use super::record::Record;
use crate::diff::value_key;

/// The echo of `record`, as triples about `subject`.
pub fn echo(record: &Record, subject: &NamedNode) -> Vec<Triple> {
    let echoed = slots(record).filter_map(|(triple, slot)| Some((slot?, triple.object.clone())));
    echoed.map(|(slot, literal)| Triple::new(subject.clone(), slot, literal)).collect()
}

/// Whether `found` is what a store that gave back `echo` has made of `saved`.
pub fn is_as_saved(found: &Record, saved: &Record, echo: &[Triple]) -> bool {
    let expected = as_stored(saved, echo);
    let live: Vec<_> = found.triples().cloned().collect();
    if is_same((found, &live), (saved, &expected)) {
        return true;
    }
    // Of `1`, `1.0` and `true` Virtuoso keeps any one, and not always the same one in the echo.
    let merged = merged_predicates(saved, &expected);
    !merged.is_empty() && is_same((found, &by_value(&live, &merged)), (saved, &by_value(&expected, &merged)))
}

/// The predicates that have fewer triples in `stored` than in `saved`.
fn merged_predicates<'a>(saved: &'a Record, stored: &'a [Triple]) -> HashSet<&'a NamedNode> {
    let mut lost: HashMap<&NamedNode, isize> = HashMap::new();
    for (triple, count) in saved.triples().map(|it| (it, 1)).chain(stored.iter().map(|it| (it, -1))) {
        *lost.entry(&triple.predicate).or_default() += count;
    }
    lost.into_iter().filter(|&(_, count)| count > 0).map(|(predicate, _)| predicate).collect()
}

/// The triples of `record` as the store spells them.
fn as_stored(record: &Record, echo: &[Triple]) -> Vec<Triple> {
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

/// Gives each triple whose literal may be rewritten its predicate in the echo, one for each subject and predicate.
///
/// Values of different predicates never share one: a date with a zone beside one without can wreck Virtuoso's index.
fn slots(record: &Record) -> impl Iterator<Item = (&Triple, Option<NamedNode>)> {
    let mut numbers = HashMap::new();
    record.triples().map(move |triple| {
        let slot = may_be_rewritten(triple.object.as_ref()).then(|| {
            let next = numbers.len() + 1;
            let number = numbers.entry((&triple.subject, &triple.predicate)).or_insert(next);
            own_iri("echo", &format!("{number}:{}", &digest([triple.predicate.as_str()])[..16]))
        });
        (triple, slot)
    })
}

/// Whether a store may spell `term` in its own way, and so take it for another.
pub fn may_be_rewritten(term: TermRef<'_>) -> bool {
    let TermRef::Literal(literal) = term else { return false };
    !matches!(literal.datatype(), xsd::STRING | rdf::LANG_STRING) || literal.value().contains(|c| c < ' ' && c != '\n')
}

/// `triples` with one literal for all the objects of `predicates` that a store might take for the same value.
fn by_value(triples: &[Triple], predicates: &HashSet<&NamedNode>) -> Vec<Triple> {
    let rewrite = |triple: &Triple| {
        let value = value(&triple.object).filter(|_| predicates.contains(&triple.predicate));
        let object = value.map_or_else(|| triple.object.clone(), |it| Literal::from(it).into());
        Triple::new(triple.subject.clone(), triple.predicate.clone(), object)
    };
    triples.iter().map(rewrite).collect()
}

fn value(term: &Term) -> Option<String> {
    let Term::Literal(literal) = term else { return None };
    let datatype = literal.datatype().as_str();
    let key = value_key(crate::rdf::Literal { value: literal.value(), datatype, language: None })?;
    let is_number = key.split(' ').next().is_some_and(|it| matches!(it, "boolean" | "decimal" | "double" | "float"));
    let number = literal.value().parse::<f64>().ok().or(literal.value().parse::<bool>().ok().map(f64::from));
    // Adding zero makes -0 into 0.
    Some(number.filter(|_| is_number).map_or(key, |number| format!("number {:x}", (number + 0.0).to_bits())))
}
