//! Decides which removed statement each added one replaces. A wrong pair reads badly, but hides nothing.

use hashbrown::HashMap;

use super::phrase::Phrases;
use crate::rdf::{Term, skeleton};
use crate::review::find::count_common;
use crate::review::model::{AFTER, BEFORE, Role, Statement, Structure, Value, hash_of};
use crate::review::vocabulary::word;

/// The most pairs of one property whose likeness is measured. Beyond it, only those that share a rare feature are.
const MAX_COMPARISONS: usize = 2_500;
/// The most words or terms of a value that are compared.
const MAX_FEATURES: usize = 400;

/// A removal, an addition, or a removal and the addition that replaces it.
pub type Pair = [Option<Statement>; 2];

/// Pairs statements of one subject. Each is in exactly one pair.
pub fn pairs(phrases: Phrases<'_>, changed: [Vec<Statement>; 2]) -> Vec<Pair> {
    let mut groups: HashMap<u64, usize> = HashMap::new();
    let mut pairings: Vec<Pairing> = Vec::new();
    for (side, statements) in changed.into_iter().enumerate() {
        for statement in statements {
            let at = *groups.entry(hash_of(&(statement.predicate, statement.graph))).or_insert(pairings.len());
            pairings.resize_with(pairings.len().max(at + 1), Pairing::default);
            pairings[at].free[side].push(Some(statement));
        }
    }
    pairings.into_iter().flat_map(|pairing| pairing.finish(phrases)).collect()
}

/// The statements of one property in one graph.
#[derive(Default)]
struct Pairing {
    free: [Vec<Option<Statement>>; 2],
    pairs: Vec<Pair>,
}

impl Pairing {
    fn finish(mut self, phrases: Phrases<'_>) -> Vec<Pair> {
        let (terms, structures) = (phrases.model.terms, &phrases.model.structures);
        let literal = |it: &Statement| match terms.get(it.value.term()?) {
            Term::Literal(literal) => Some(literal),
            _ => None,
        };
        // The usual case, which the last pass would pair after all the others had been tried.
        if let ([Some(old)], [Some(new)]) = (&self.free[BEFORE][..], &self.free[AFTER][..])
            && old.role != Role::Item
            && language(phrases, old).is_some_and(|it| Some(it) == language(phrases, new))
        {
            return vec![[Some(*old), Some(*new)]];
        }
        self.by_key(&|it| Some(hash_of(&it.value)));
        self.by_key(&|it| Some(structures.meaning(terms, it)));
        self.by_key(&|it| literal(it).map(|it| hash_of(&(look(it.value), it.language))));
        self.by_key(&|it| literal(it).map(|it| hash_of(&look(it.value))));
        self.by_key(&|it| identity(phrases, it));
        self.by_likeness(phrases);
        // What is left alone in its language, or among the links, has been replaced.
        self.by_key(&|it| match (literal(it), structures.get(it.value)) {
            _ if it.role == Role::Item => None,
            (Some(literal), _) => Some(hash_of(&literal.language)),
            (_, Some(_)) if it.role == Role::Annotation => Some(1),
            // A parent is not replaced by a restriction, nor one restriction by another of a different property.
            (_, Some(_)) if identity(phrases, it).is_some() => None,
            _ => Some(2),
        });
        let [removed, added] = self.free.map(|side| side.into_iter().filter(Option::is_some));
        removed.map(|it| [it, None]).chain(self.pairs).chain(added.map(|it| [None, it])).collect()
    }

    fn pair(&mut self, [old, new]: [usize; 2]) {
        self.pairs.push([self.free[BEFORE][old].take(), self.free[AFTER][new].take()]);
    }

    /// Drops the places of those that have been paired, and says whether both sides have any left.
    fn compact(&mut self) -> bool {
        self.free.iter_mut().for_each(|side| side.retain(Option::is_some));
        self.free.iter().all(|side| !side.is_empty())
    }

    /// Pairs two statements if no other has their key.
    fn by_key(&mut self, key: &dyn Fn(&Statement) -> Option<u64>) {
        if !self.compact() {
            return;
        }
        let mut keyed = Vec::new();
        for side in [BEFORE, AFTER] {
            keyed.extend(self.free[side].iter().zip(0..).filter_map(|(it, at)| Some((key(it.as_ref()?)?, side, at))));
        }
        unique_pairs(keyed).into_iter().for_each(|(old, new)| self.pair([old, new]));
    }

    /// Pairs the statements that have half of their words or terms in common, the most alike first.
    fn by_likeness(&mut self, phrases: Phrases<'_>) {
        if !self.compact() {
            return;
        }
        let [old, new] = self.free.each_ref().map(|side| {
            let profile = |it: &Statement| (features(phrases, it), language(phrases, it), identity(phrases, it));
            side.iter().flatten().map(profile).collect::<Vec<_>>()
        });
        let mut candidates = Vec::new();
        for (at, other_at) in worth_comparing([&old, &new].map(|side| side.iter().map(|it| &it.0[..]).collect())) {
            let (one, other) = (&old[at], &new[other_at]);
            let percent = 200 * count_common(&one.0, &other.0) / (one.0.len() + other.0.len()).max(1);
            let is_another = one.2.is_some() && other.2.is_some() && one.2 != other.2;
            if one.1 == other.1 && percent >= if is_another { 75 } else { 50 } {
                candidates.push((100 - percent as u64, at, other_at));
            }
        }
        candidates.sort_unstable();
        for (_, old, new) in candidates {
            if self.free[BEFORE][old].is_some() && self.free[AFTER][new].is_some() {
                self.pair([old, new]);
            }
        }
    }
}

/// The positions of all pairs or, if those are too many, of the pairs with a feature that no other value has.
fn worth_comparing(features: [Vec<&[u64]>; 2]) -> Vec<(usize, usize)> {
    let [old, new] = features.each_ref().map(Vec::len);
    if old.saturating_mul(new) <= MAX_COMPARISONS {
        return (0..old).flat_map(|at| (0..new).map(move |other| (at, other))).collect();
    }
    let mut keyed = Vec::new();
    for side in [BEFORE, AFTER] {
        features[side].iter().zip(0..).for_each(|(own, at)| keyed.extend(own.iter().map(|&key| (key, side, at))));
    }
    let mut pairs = unique_pairs(keyed);
    pairs.sort_unstable();
    pairs.dedup();
    pairs
}

/// The positions that share a key which no other has. Each item is a key, a side and a position.
fn unique_pairs(mut keyed: Vec<(u64, usize, usize)>) -> Vec<(usize, usize)> {
    keyed.sort_unstable();
    let pair = |group: &[_]| if let [(_, BEFORE, old), (_, AFTER, new)] = *group { Some((old, new)) } else { None };
    keyed.chunk_by(|a, b| a.0 == b.0).filter_map(pair).collect()
}

/// A key that is the same for texts that differ only in white space or in characters that look alike.
pub fn look(text: &str) -> String {
    let mut look = skeleton(text);
    look.retain(|c| !c.is_whitespace());
    look
}

fn language(phrases: Phrases<'_>, statement: &Statement) -> Option<u64> {
    match phrases.model.terms.get(statement.value.term()?) {
        Term::Literal(literal) => Some(hash_of(&literal.language)),
        _ => None,
    }
}

/// What tells a node from its siblings: its name, its path, the property that it restricts, or its labels.
fn identity(phrases: Phrases<'_>, statement: &Statement) -> Option<u64> {
    let Structure::Node { name, statements } = phrases.model.structures.get(statement.value)? else { return None };
    let sum = |is_key: &dyn Fn(&Statement) -> bool| {
        statements.iter().filter(|it| is_key(it)).map(|it| hash_of(&it.value)).reduce(u64::wrapping_add)
    };
    let is_key = |it: &Statement| {
        matches!(word(phrases.model.terms, it.predicate), ("sh", "path" | "prefix") | ("owl", "onProperty"))
    };
    let is_label = |it: &Statement| phrases.names.is_label_property(it.predicate);
    name.map(|name| hash_of(&name)).or_else(|| sum(&is_key)).or_else(|| sum(&is_label))
}

/// The sorted hashes of the words of a literal, or of the terms in a structure.
fn features(phrases: Phrases<'_>, statement: &Statement) -> Vec<u64> {
    let (terms, structures) = (phrases.model.terms, &phrases.model.structures);
    let (mut features, mut waiting) = (Vec::new(), vec![statement.value]);
    while let Some(value) = waiting.pop().filter(|_| features.len() < MAX_FEATURES) {
        match (value, structures.get(value)) {
            (Value::Term(id), _) if id.is_literal() && value == statement.value => {
                let words = terms.value(id).split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
                features.extend(words.take(MAX_FEATURES).map(|word| hash_of(&word.to_lowercase())));
            }
            (_, Some(Structure::List { items, .. })) => waiting.extend(items.iter().take(MAX_FEATURES)),
            (_, Some(Structure::Triple(parts))) => waiting.extend(parts),
            (_, Some(Structure::Node { statements, .. })) => {
                // All expressions of a kind have the same type, so it says nothing about which is which.
                let is_telling = |it: &&Statement| {
                    word(terms, it.predicate) != ("rdf", "type")
                        || it
                            .value
                            .iri()
                            .is_none_or(|class| !matches!(word(terms, class).1, "Class" | "Restriction" | "Axiom"))
                };
                waiting.extend(statements.iter().filter(is_telling).take(MAX_FEATURES).map(|it| it.value));
            }
            _ => features.push(hash_of(&value)),
        }
    }
    features.sort_unstable();
    features
}
