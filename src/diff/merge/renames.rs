//! Finds the IRIs that a side has renamed. In RDF that is a removal and an addition of every statement with the IRI.

use hashbrown::{HashMap, HashSet};

use super::align::unambiguous;
use super::versions::{BASE, OURS, Sides, THEIRS, Versions};
use crate::rdf::{Quad, TermId, Terms};

/// How an IRI is used: a quad with [`TermId::MAX`] for blank nodes and for IRIs that may have been renamed, and the
/// position of the IRI in it.
type Usage = (Quad, usize);

/// For each of the two sides, the new IRI for each old one.
pub type Renames = [(Sides, HashMap<TermId, TermId>); 2];

pub fn find(terms: &Terms, versions: &Versions) -> Renames {
    [OURS, THEIRS].map(|side| (side, new_names(terms, versions, side, false)))
}

/// The renames of both sides for which there is more evidence than the links: the same local name, or the same texts.
pub fn evident(terms: &Terms, versions: &Versions) -> HashMap<TermId, TermId> {
    [OURS, THEIRS].into_iter().flat_map(|side| new_names(terms, versions, side, true)).collect()
}

pub fn local_name(iri: &str) -> Option<&str> {
    iri.rsplit(['/', '#', ':']).next().filter(|name| !name.is_empty())
}

/// For each IRI that `side` no longer uses, the new IRI that took its place: one with the same local name, as after a
/// change of namespace, or else one that is used in much the same way.
fn new_names(terms: &Terms, versions: &Versions, side: Sides, needs_text: bool) -> HashMap<TermId, TermId> {
    let [old, new] = [BASE, side].map(|only| usages(versions, only, BASE | side));
    let local_name = |id: TermId| local_name(terms.value(id));
    let by_local_name = unambiguous(new.keys().filter_map(|&id| Some((local_name(id)?, id))));
    let by_usage = unambiguous(new.iter().flat_map(|(&id, usages)| usages.iter().map(move |&usage| (usage, id))));

    let new_name = |(&id, usages): (&TermId, &HashSet<Usage>)| {
        // Two classes share their type and their parent, so a label or a definition must match if there is one.
        let is_text = |(quad, _): &Usage| quad.object != TermId::MAX && quad.object.is_literal();
        let only_texts = needs_text || usages.iter().any(is_text);
        let distinctive: Vec<_> = usages.iter().filter(|usage| !only_texts || is_text(usage)).collect();
        let mut votes: HashMap<TermId, usize> = HashMap::new();
        distinctive.iter().filter_map(|&usage| by_usage.get(usage)).for_each(|&id| *votes.entry(id).or_default() += 1);
        let alike = votes.into_iter().filter(|&(_, count)| 2 * count >= distinctive.len());
        let alike = alike.max_by_key(|&(id, count)| (count, terms.value(id))).map(|(id, _)| id);
        Some((id, local_name(id).and_then(|name| by_local_name.get(name).copied()).or(alike)?))
    };
    old.iter().filter_map(new_name).collect()
}

/// The usages of each IRI that occurs in the document `only`, and not in the other document of `pair`.
fn usages(versions: &Versions, only: Sides, pair: Sides) -> HashMap<TermId, HashSet<Usage>> {
    let is_unshared = |id: TermId| id.is_iri() && versions.term_sides(id) & pair == only;
    let mut usages: HashMap<_, HashSet<_>> = HashMap::new();
    for quad in versions.changed().filter(|&index| versions.has(only, index)).map(|index| versions.quad(index)) {
        let masked = quad.map(|id| if id.is_blank() || is_unshared(id) { TermId::MAX } else { id });
        for (position, id) in quad.terms().into_iter().enumerate().filter(|&(_, id)| is_unshared(id)) {
            usages.entry(id).or_default().insert((masked, position));
        }
    }
    usages
}
