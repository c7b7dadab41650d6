//! Finds the entities that were given a new IRI.
//!
//! A wrong guess would hide a removal, so the evidence must be strong, and must point to one candidate in each
//! direction. A merge guesses more freely, since all that it risks is a conflict.

use hashbrown::{HashMap, HashSet};

use crate::rdf::{Labels, Literal, Quad, QuadSet, Term, TermId, Terms};
use crate::review::model::{AFTER, BEFORE, Version, hash_of};
use crate::review::vocabulary::{is_listing, local_name, word};

/// A text of this many bytes, with spaces in it, is not the same in two entities by chance.
const LONG_TEXT: usize = 30;
/// When this many entities have moved from one namespace to another, the local name is enough for the others.
const NAMESPACE_MOVE: usize = 3;

#[derive(Default)]
pub struct Renames {
    new_iris: HashMap<TermId, TermId>,
    old_iris: HashMap<TermId, TermId>,
}

impl Renames {
    pub fn old_iri(&self, new: TermId) -> Option<TermId> {
        self.old_iris.get(&new).copied()
    }

    pub fn new_iri(&self, old: TermId) -> Option<TermId> {
        self.new_iris.get(&old).copied()
    }

    pub fn new_iris(&self) -> impl Iterator<Item = TermId> {
        self.old_iris.keys().copied()
    }

    /// `before` with the new IRIs, but for the links that `after` still has to the old ones.
    pub fn applied(&self, terms: &Terms, before: Version, after: &Version) -> Version {
        if self.new_iris.is_empty() {
            return before;
        }
        let retyped = |id| {
            let datatype = terms.value(self.new_iri(terms.datatype(id)?)?);
            terms.find(Term::Literal(Literal::new(terms.value(id), datatype, None)))
        };
        let renamed = |id| self.new_iri(id).or_else(|| retyped(id)).unwrap_or(id);
        let masked = |quad: Quad| quad.map(|id| if id.is_blank() { TermId::MAX } else { id });
        let is_stale = |quad: &Quad| quad.map(renamed) != *quad;
        let stale: QuadSet = after.quads.iter().copied().filter(is_stale).map(masked).collect();
        let rename = |&quad: &Quad| {
            let kept = Quad { subject: renamed(quad.subject), ..quad };
            if stale.contains(masked(kept)) { kept } else { quad.map(renamed) }
        };
        let quads: QuadSet = before.quads.iter().map(rename).collect();
        Version::with_renames(terms, quads.as_slice(), self.new_iris.clone())
    }

    fn insert(&mut self, old: TermId, new: TermId) {
        self.new_iris.insert(old, new);
        self.old_iris.insert(new, old);
    }
}

/// An entity that only one side describes. Its features are hashes.
#[derive(Default)]
struct Profile {
    types: Vec<u64>,
    /// Its other statements, and the links to it. A long text is there twice.
    features: Vec<u64>,
    /// Its labels, identifiers and long texts, if no other entity has them.
    names: Vec<u64>,
    /// Its short definitions and comments, if no other entity has them.
    descriptions: Vec<u64>,
    /// The features that are links to it from other IRIs, without those that only list it.
    referrers: Vec<u64>,
    /// Whether it has such links, counting those that cannot be compared.
    is_referred_to: bool,
    /// One hash of the features that are its own statements.
    statements: u64,
    has_label: bool,
    /// Whether it has more than links to others, such as the parent that all its siblings have too.
    is_particular: bool,
}

/// What an entity is to a statement.
#[derive(Hash)]
enum Place {
    Subject,
    /// It links to the blank node that is the subject.
    Owner,
    Predicate,
    Object,
}

pub fn renames(terms: &Terms, versions: [&Version; 2], labels: &[Labels; 2]) -> Renames {
    let candidates = [BEFORE, AFTER].map(|side| {
        let (own, other) = (versions[side], versions[1 - side]);
        let is_candidate = |&id: &TermId| id.is_iri() && own.describes(id) && !other.describes(id);
        own.subjects.iter().copied().filter(is_candidate).filter(|&id| own.annotation(id).is_none()).collect::<Vec<_>>()
    });
    let mut renames = Renames::default();
    if candidates.iter().any(Vec::is_empty) {
        return renames;
    }
    let name_of = |id| local_name(terms.value(id));
    let by_name = namesakes(terms, &candidates);

    // Where another candidate is mentioned, only a local name that both sides have can be compared.
    let mut stand_ins: HashMap<TermId, Option<TermId>> = candidates.iter().flatten().map(|&id| (id, None)).collect();
    by_name.iter().for_each(|&(old, new)| stand_ins.extend([(old, Some(old)), (new, Some(old))]));
    let profiles = [BEFORE, AFTER].map(|it| profiles(terms, versions[it], &labels[it], &candidates[it], &stand_ins));
    let by_content = unique_pairs(&candidates, |side, id| {
        let profile = &profiles[side][&id];
        profile.names.iter().chain(&profile.descriptions).copied().chain([hash_of(&profile.features)]).collect()
    });

    let is_alike = |(old, new): (TermId, TermId)| {
        is_same_entity(&profiles[BEFORE][&old], &profiles[AFTER][&new], name_of(old) == name_of(new))
    };
    let mut alike: Vec<_> = by_name.iter().chain(&by_content).copied().filter(|&pair| is_alike(pair)).collect();
    alike.sort_unstable();
    alike.dedup();
    let mut counts = vec![0; terms.len()];
    alike.iter().flat_map(|&(old, new)| [old, new]).for_each(|id| counts[id.index()] += 1);
    let is_unambiguous = |&(old, new): &(TermId, TermId)| counts[old.index()] == 1 && counts[new.index()] == 1;
    alike.into_iter().filter(is_unambiguous).for_each(|(old, new)| renames.insert(old, new));

    follow_namespaces(terms, versions, by_name, &mut renames);
    renames
}

/// The pairs of candidates with a local name that no other has.
fn namesakes(terms: &Terms, candidates: &[Vec<TermId>; 2]) -> Vec<(TermId, TermId)> {
    unique_pairs(candidates, |_, id| {
        Some(local_name(terms.value(id))).filter(|name| !name.is_empty()).map(hash_of).into_iter().collect()
    })
}

/// Where a namespace has moved, renames the rest of it: the pairs in `described`, and the IRIs that are only used.
fn follow_namespaces(terms: &Terms, versions: [&Version; 2], described: Vec<(TermId, TermId)>, renames: &mut Renames) {
    let namespace = |id| terms.value(id).strip_suffix(local_name(terms.value(id)));
    let namespaces = |old, new| hash_of(&[old, new].map(namespace));
    let mut moves: HashMap<u64, usize> = HashMap::new();
    for &(old, new) in described.iter().filter(|&&(old, new)| renames.new_iri(old) == Some(new)) {
        *moves.entry(namespaces(old, new)).or_default() += 1;
    }
    moves.retain(|_, count| *count >= NAMESPACE_MOVE);
    if moves.is_empty() {
        return;
    }
    for (old, new) in described.into_iter().chain(namesakes(terms, &only_used(terms, versions))) {
        let is_free = renames.new_iri(old).is_none() && renames.old_iri(new).is_none();
        if is_free && moves.contains_key(&namespaces(old, new)) {
            renames.insert(old, new);
        }
    }
}

/// The IRIs that each side uses without describing them, and that the other side does not have at all.
fn only_used(terms: &Terms, versions: [&Version; 2]) -> [Vec<TermId>; 2] {
    let mentioned = versions.map(|version| {
        let mut iris = vec![None; terms.len()];
        for id in version.quads.iter().flat_map(|quad| quad.terms()).flat_map(|id| terms.leaves(id)) {
            let id = terms.datatype(id).unwrap_or(id);
            iris[id.index()] = id.is_iri().then_some(id);
        }
        iris
    });
    [BEFORE, AFTER].map(|side| {
        let is_only_used = |id: &TermId| mentioned[1 - side][id.index()].is_none() && !versions[side].describes(*id);
        mentioned[side].iter().flatten().copied().filter(is_only_used).collect()
    })
}

fn is_same_entity(old: &Profile, new: &Profile, has_same_local_name: bool) -> bool {
    if !old.types.is_empty() && !new.types.is_empty() && count_common(&old.types, &new.types) == 0 {
        return false;
    }
    let common = count_common(&old.features, &new.features);
    let total = old.features.len() + new.features.len();
    let is_mostly_same = 4 * common > total;
    let followers = count_common(&old.referrers, &new.referrers);
    let keeps_its_referrers = followers > 0 && followers == old.referrers.len();
    // Such as the distributions called "CSV" of two datasets.
    let belongs_elsewhere = followers == 0 && !old.referrers.is_empty() && new.is_referred_to;
    match count_common(&old.names, &new.names) {
        0 => {}
        1 if belongs_elsewhere && !has_same_local_name && old.statements != new.statements => return false,
        _ => return is_mostly_same || (keeps_its_referrers && 6 * common >= total),
    }
    if keeps_its_referrers && is_mostly_same && count_common(&old.descriptions, &new.descriptions) > 0 {
        return true;
    }
    if old.features == new.features {
        return (has_same_local_name && (common > 0 || !old.types.is_empty())) || (common >= 3 && old.is_particular);
    }
    has_same_local_name && is_mostly_same && !(old.has_label && new.has_label)
}

/// How many items two sorted lists share.
pub fn count_common(one: &[u64], other: &[u64]) -> usize {
    let mut other = other.iter().peekable();
    let is_shared = |item: &&u64| {
        while other.next_if(|it| it < item).is_some() {}
        other.next_if_eq(item).is_some()
    };
    one.iter().filter(is_shared).count()
}

/// The pairs of candidates that share a key which no other candidate has.
fn unique_pairs(candidates: &[Vec<TermId>; 2], keys: impl Fn(usize, TermId) -> Vec<u64>) -> Vec<(TermId, TermId)> {
    let mut holders: HashMap<u64, [Vec<TermId>; 2]> = HashMap::new();
    for side in [BEFORE, AFTER] {
        for &id in &candidates[side] {
            keys(side, id).into_iter().for_each(|key| holders.entry(key).or_default()[side].push(id));
        }
    }
    let unique = holders.values().filter(|[old, new]| old.len() == 1 && new.len() == 1);
    let mut pairs: Vec<_> = unique.map(|[old, new]| (old[0], new[0])).collect();
    pairs.sort_unstable();
    pairs.dedup();
    pairs
}

fn profiles(
    terms: &Terms,
    version: &Version,
    labels: &Labels,
    candidates: &[TermId],
    stand_ins: &HashMap<TermId, Option<TermId>>,
) -> HashMap<TermId, Profile> {
    let comparable = |id: TermId| stand_ins.get(&id).copied().unwrap_or((!id.is_blank()).then_some(id));
    let feature = |place: Place, ids: [TermId; 2]| Some(hash_of(&(place, comparable(ids[0])?, comparable(ids[1])?)));
    let mut profiles: HashMap<TermId, Profile> = HashMap::new();
    let mut is_candidate = vec![false; terms.len()];
    let mut seen_nodes = HashSet::new();
    for &id in candidates {
        is_candidate[id.index()] = true;
        let profile = profiles.entry(id).or_default();
        for quad in version.about(id) {
            let (own, predicate) =
                (feature(Place::Subject, [quad.predicate, quad.object]), word(terms, quad.predicate));
            if predicate == ("rdf", "type") {
                profile.types.extend(own);
            } else if quad.object.is_blank() && seen_nodes.insert(quad.object) {
                let inner = version.about(quad.object).iter().filter(|it| word(terms, it.predicate) != ("rdf", "type"));
                profile.features.extend(inner.filter_map(|it| feature(Place::Owner, [it.predicate, it.object])));
            } else {
                profile.features.extend(own);
            }
            if quad.object.is_literal() {
                let (text, is_label) = (terms.value(quad.object), labels.is_label_property(quad.predicate));
                let is_long = !is_label && text.len() >= LONG_TEXT && text.contains(' ');
                let is_identifier = matches!(predicate, ("skos", "notation") | ("oboInOwl", "id") | (_, "identifier"));
                profile.features.extend(own.filter(|_| is_long));
                let is_name = is_label || is_long || is_identifier;
                let is_description = matches!(predicate.1, "definition" | "comment" | "description" | "IAO_0000115");
                if (is_name || is_description) && is_only_holder(version, id, quad.object) {
                    if is_name { &mut profile.names } else { &mut profile.descriptions }.extend(own);
                }
                profile.has_label |= is_label;
                profile.is_particular = true;
            }
        }
        profile.statements = profile.features.iter().copied().fold(0, u64::wrapping_add);
    }
    for quad in &version.quads {
        let (predicate, object) = (quad.predicate, quad.object);
        for (place, id, other) in [(Place::Object, object, predicate), (Place::Predicate, predicate, object)] {
            if is_candidate[id.index()]
                && let Some(profile) = profiles.get_mut(&id)
            {
                // A blank node is known only by the property that it links with.
                let subject = if quad.subject.is_blank() { other } else { quad.subject };
                let link = feature(place, [subject, other]);
                profile.features.extend(link);
                if quad.subject.is_iri() && !is_listing(word(terms, quad.predicate)) {
                    profile.referrers.extend(link);
                    profile.is_referred_to = true;
                }
                profile.is_particular = true;
            }
        }
    }
    for Profile { types, features, names, descriptions, referrers, .. } in profiles.values_mut() {
        [types, features, names, descriptions, referrers].into_iter().for_each(|hashes| hashes.sort_unstable());
        names.dedup();
        descriptions.dedup();
    }
    profiles
}

/// Whether all uses of `literal` are in statements of `subject`, or in annotations of those.
fn is_only_holder(version: &Version, subject: TermId, literal: TermId) -> bool {
    /// Bounds the search in an entity with very many statements.
    const MAX_STATEMENTS: usize = 200;
    let own = version.about(subject).iter().chain(version.annotators(subject).map(|(_, annotation)| &annotation.of));
    let uses = version.uses(literal) as usize;
    uses == 1 || own.take(MAX_STATEMENTS).filter(|quad| quad.object == literal).count() == uses
}
