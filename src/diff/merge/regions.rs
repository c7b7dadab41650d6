//! Widens clashes to the parts of the document that stand or fall with them.

use hashbrown::HashMap;

use super::clashes::Clash;
use super::versions::{ALL, BASE, Versions, nodes};
use crate::disjoint::DisjointSets;
use crate::rdf::vocab::rdf;
use crate::rdf::{Quad, Term, TermId, Terms};

/// A part that must be taken whole from one side.
pub struct Region<'a> {
    /// The first of its clashes.
    pub clash: &'a Clash,
    /// The indices of its quads.
    pub quads: Vec<usize>,
}

/// The regions that have a clash in them. No quad is in two.
pub fn around<'a>(terms: &Terms, versions: &Versions, clashes: &'a [Clash]) -> Vec<Region<'a>> {
    if clashes.is_empty() {
        return Vec::new();
    }
    let mut parts = parts(terms, versions);
    for clash in clashes {
        clash.quads.iter().copied().reduce(|a, b| parts.join(a, b));
    }
    let mut regions = Vec::new();
    let mut region_of = vec![None; versions.len() + terms.len()];
    for clash in clashes {
        region_of[parts.root(clash.quads[0])].get_or_insert_with(|| {
            regions.push(Region { clash, quads: Vec::new() });
            regions.len() - 1
        });
    }
    for index in 0..versions.len() {
        if let Some(region) = region_of[parts.root(index)] {
            regions[region].quads.push(index);
        }
    }
    regions
}

/// Groups the indices of quads. A part is a list, a subject that was removed, or a blank node that not everyone has.
///
/// Terms hold the quads of a part together. They are members too, numbered after the quads.
fn parts(terms: &Terms, versions: &Versions) -> DisjointSets {
    let [first, rest, nil] = [rdf::FIRST, rdf::REST, rdf::NIL].map(|iri| terms.find(Term::Iri(iri)));
    let is_of_a_cell = |quad: &Quad| [first, rest].contains(&Some(quad.predicate));
    let mut is_cell = vec![false; terms.len()];
    versions.quads().iter().filter(|quad| is_of_a_cell(quad)).for_each(|quad| is_cell[quad.subject.index()] = true);
    let is_in_doubt =
        |node: TermId| versions.holders(node) != ALL && (node.is_blank() || versions.holders(node) & BASE != 0);

    let mut parts = DisjointSets::new(versions.len() + terms.len());
    let mut heads = HashMap::new();
    for (index, &quad) in versions.quads().iter().enumerate() {
        for node in nodes(quad).filter(|&node| is_in_doubt(node) || is_cell[node.index()]) {
            parts.join(index, versions.len() + node.index());
        }
        // A list whose first cell changed, or that became empty, is still the same list.
        if versions.sides(index) != ALL && (is_cell[quad.object.index()] || Some(quad.object) == nil) {
            parts.join(index, *heads.entry((quad.graph, quad.subject, quad.predicate)).or_insert(index));
        }
    }
    parts
}
