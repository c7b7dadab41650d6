//! Tells a literal that the store has rewritten from one that somebody has edited.
//!
//! For each live record the ledger keeps a *literal probe*: a copy of each literal that a store may rewrite. The store
//! treats the copies like the live literals, so reading them back shows its lexical forms without knowing its rules.
//! A store may have other rules inside a triple term, so the copy of a literal that is in one is in one too. If that
//! term has a blank subject, so has the copy: the store makes such terms from their parts, and Fuseki then rewrites them.

use std::collections::{HashMap, HashSet};

use oxrdf::vocab::{rdf, xsd};
use oxrdf::{Literal, NamedNode, Term, TermRef, Triple};

use crate::diff::value_key;
use crate::revision::model::triple_term::{edit_levels, inner, inner_mut, innermost, nested};
use crate::revision::model::{Record, digest, internal_iri, rcn, same_content};

/// The probe for `record`, as triples about `subject`.
pub fn triples(record: &Record, subject: &NamedNode) -> Vec<Triple> {
    let copy = |(triple, predicate): (&Triple, Option<NamedNode>)| {
        let mut copy = Triple::new(subject.clone(), predicate?, triple.object.clone());
        if let Some(term) = inner_mut(&mut copy.object) {
            let holder = nested(&triple.object).last()?;
            let subject = if holder.subject.is_blank_node() { holder.subject.clone() } else { subject.clone().into() };
            *term = Triple::new(subject, rcn::PLACEHOLDER, holder.object.clone());
        }
        Some(copy)
    };
    with_probe_predicates(record).filter_map(copy).collect()
}

/// Whether `found` differs from `saved` only by the store's rewriting, as `probe` shows it.
pub fn matches_saved(found: &Record, saved: &Record, probe: &[Triple]) -> bool {
    let expected = as_stored(saved, probe);
    let live: Vec<_> = found.triples().cloned().collect();
    if same_content((found, &live), (saved, &expected)) {
        return true;
    }
    // Of `1`, `1.0` and `true` Virtuoso keeps only one, and not always the same one in the probe as in the record.
    let merged = merged_predicates(saved, &expected);
    !merged.is_empty() && same_content((found, &by_value(&live, &merged)), (saved, &by_value(&expected, &merged)))
}

/// The predicates that have fewer triples in `stored` than in `saved`.
fn merged_predicates<'a>(saved: &'a Record, stored: &'a [Triple]) -> HashSet<&'a NamedNode> {
    let mut lost: HashMap<&NamedNode, isize> = HashMap::new();
    for (triple, count) in saved.triples().map(|it| (it, 1)).chain(stored.iter().map(|it| (it, -1))) {
        *lost.entry(&triple.predicate).or_default() += count;
    }
    lost.into_iter().filter(|&(_, count)| count > 0).map(|(predicate, _)| predicate).collect()
}

/// The triples of `record`, with the lexical forms that the store gave the `probe`.
fn as_stored(record: &Record, probe: &[Triple]) -> Vec<Triple> {
    let mut stored_forms: HashMap<&NamedNode, Vec<&Term>> = HashMap::new();
    for triple in probe {
        stored_forms.entry(&triple.predicate).or_default().push(&triple.object);
    }
    let mut stored = Vec::new();
    for (triple, predicate) in with_probe_predicates(record) {
        let with = |copy: &Term| {
            let mut triple = triple.clone();
            edit_levels(&mut triple, &mut |level| {
                if level.object.is_literal() {
                    level.object = innermost(copy).clone();
                }
            });
            triple
        };
        match predicate.and_then(|predicate| stored_forms.get_mut(&predicate)) {
            Some(objects) => stored.extend(objects.drain(..).map(with)),
            None => stored.push(triple.clone()),
        }
    }
    stored
}

/// Each triple of `record`, with the predicate of its copy in the probe if it has one. Triples with the same subject
/// and predicate share it, so that the store merges the same values in both places.
///
/// Other triples never share one: a date with a zone beside one without can corrupt Virtuoso's index.
fn with_probe_predicates(record: &Record) -> impl Iterator<Item = (&Triple, Option<NamedNode>)> {
    let mut numbers = HashMap::new();
    record.triples().map(move |triple| {
        let predicate = has_probe(triple).then(|| {
            let next = numbers.len() + 1;
            let number = numbers.entry((&triple.subject, &triple.predicate, inner(&triple.object))).or_insert(next);
            internal_iri("echo", &format!("{number}:{}", &digest([triple.predicate.as_str()])[..16]))
        });
        (triple, predicate)
    })
}

/// Whether the probe has a copy of the literal in `triple`.
pub fn has_probe(triple: &Triple) -> bool {
    may_be_rewritten(innermost(&triple.object).as_ref())
}

/// Whether a store may change the lexical form of `term`, and so merge it with another literal.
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
    let key = value_key(crate::rdf::Literal::new(literal.value(), datatype, None))?;
    let is_number = key.split(' ').next().is_some_and(|it| matches!(it, "boolean" | "decimal" | "double" | "float"));
    let number = literal.value().parse::<f64>().ok().or(literal.value().parse::<bool>().ok().map(f64::from));
    // Adding zero makes -0 into 0.
    Some(number.filter(|_| is_number).map_or(key, |number| format!("number {:x}", (number + 0.0).to_bits())))
}
