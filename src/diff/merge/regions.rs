//! Widens each clash to a region: the quads that must all be taken from the same side.

use hashbrown::{HashMap, HashSet};

use super::annotations::{Annotation, linked_changes};
use super::clashes::{Clash, language};
use super::renames::Renames;
use super::versions::{ALL, BASE, OURS, THEIRS, Versions, group_by, nodes};
use crate::disjoint::DisjointSets;
use crate::rdf::{Quad, TermId, Terms};

/// A part that must be taken whole from one side.
#[derive(Default)]
pub struct Region<'a> {
    pub clashes: Vec<&'a Clash>,
    /// The indices of its quads.
    pub quads: Vec<usize>,
}

/// The regions that have a clash in them. No quad is in two. `slots` has the changed quads of each slot.
pub fn around<'a>(
    terms: &Terms,
    versions: &Versions,
    slots: &[Vec<usize>],
    annotations: &[Annotation],
    renames: &Renames,
    clashes: &'a [Clash],
) -> Vec<Region<'a>> {
    if clashes.is_empty() {
        return Vec::new();
    }
    let mut parts = Parts { versions, sets: DisjointSets::new(versions.len() + terms.len()) };
    parts.join_nodes_and_lists(terms);
    parts.join_expressions();
    parts.join_mirrored_links();
    parts.join_renames(terms, renames);
    slots.iter().for_each(|slot| parts.join_replacements(terms, slot));
    linked_changes(terms, versions, annotations).into_iter().for_each(|changes| parts.join(changes));
    for clash in clashes {
        parts.join(clash.at.iter().chain(&clash.with).copied());
    }

    let mut regions: Vec<Region<'_>> = Vec::new();
    let mut region_of = HashMap::new();
    for clash in clashes {
        let at = *region_of.entry(parts.sets.root(clash.at[0])).or_insert(regions.len());
        if at == regions.len() {
            regions.push(Region::default());
        }
        regions[at].clashes.push(clash);
    }
    for index in 0..versions.len() {
        if let Some(&at) = region_of.get(&parts.sets.root(index)) {
            regions[at].quads.push(index);
        }
    }
    regions
}

/// Union-find over quad indices. Term `t` is the element `versions.len() + t`, through which its quads are joined.
struct Parts<'a> {
    versions: &'a Versions,
    sets: DisjointSets,
}

impl Parts<'_> {
    fn join(&mut self, members: impl IntoIterator<Item = usize>) {
        members.into_iter().reduce(|a, b| self.sets.join(a, b));
    }

    /// Joins the quads of each list, each removed subject, and each blank node that is not in all three documents.
    fn join_nodes_and_lists(&mut self, terms: &Terms) {
        let versions = self.versions;
        let vocabulary = &versions.vocabulary;
        let quads = || (0..versions.len()).map(|index| versions.quad(index));
        let of_cells = quads().filter(|quad| [vocabulary.first, vocabulary.rest].contains(&quad.predicate));
        let cells: HashSet<_> = of_cells.map(|quad| quad.subject).collect();
        let is_changed = |node: TermId| {
            versions.node_sides(node) != ALL && (node.is_blank() || versions.node_sides(node) & BASE != 0)
        };

        let mut heads = HashMap::new();
        for (index, quad) in quads().enumerate() {
            for node in nodes(terms, quad).filter(|node| is_changed(*node) || cells.contains(node)) {
                self.join([index, versions.len() + node.index()]);
            }
            // A list whose first cell changed, or that became empty, is still the same list.
            if versions.sides(index) != ALL && (cells.contains(&quad.object) || quad.object == vocabulary.nil) {
                self.join([index, *heads.entry(vocabulary.slot(quad)).or_insert(index)]);
            }
        }
        for pair in versions.uncertain_pairs().iter().filter(|pair| is_changed(pair.old) && is_changed(pair.new)) {
            self.join([pair.old, pair.new].map(|node| versions.len() + node.index()));
        }
    }

    /// Joins the changes to each OWL expression, since half of one side's and half of the other's would be invalid.
    fn join_expressions(&mut self) {
        let versions = self.versions;
        let subject = |index: usize| versions.quad(index).subject;
        let is_alternative =
            |&index: &usize| versions.vocabulary.rules(versions.quad(index).predicate).alternatives.is_some();
        for quads in group_by(versions.changed().filter(|&index| subject(index).is_blank()), subject) {
            if quads.iter().any(is_alternative) {
                self.join(quads);
            }
        }
    }

    /// A thesaurus often states a link both ways, as `skos:broader` and `skos:narrower`. The two must stay in step.
    fn join_mirrored_links(&mut self) {
        let versions = self.versions;
        let links = versions.changed().filter(|&index| versions.quad(index).object.is_iri());
        let groups = group_by(links, |index| {
            let Quad { subject, object, graph, .. } = versions.quad(index);
            (graph, subject.min(object), subject.max(object), versions.sides(index))
        });
        for quads in groups {
            if quads.iter().any(|&index| versions.quad(index).subject != versions.quad(quads[0]).subject) {
                self.join(quads);
            }
        }
    }

    /// Joins all quads with an old or a new name, since half a rename would leave one thing under two names.
    fn join_renames(&mut self, terms: &Terms, renames: &Renames) {
        let versions = self.versions;
        let mut names = HashSet::<TermId>::new();
        for (&old, &new) in renames.iter().flat_map(|(_, names)| names) {
            names.extend([old, new]);
            self.join([old, new].map(|id| versions.len() + id.index()));
        }
        for index in versions.changed() {
            let renamed = terms.quad_leaves(versions.quad(index)).filter(|id| names.contains(id));
            self.join(renamed.map(|id| versions.len() + id.index()).chain([index]));
        }
    }

    /// Joins a side's removal to its replacement, so that rejecting the new value restores the old one.
    fn join_replacements(&mut self, terms: &Terms, slot: &[usize]) {
        let versions = self.versions;
        // Values that both sides removed are left to `competing_values`, which joins them to their replacements.
        let is_plain = |&index: &usize| !versions.quad(index).object.is_blank() && versions.sides(index) != BASE;
        let tag = |index: usize| language(terms, versions.quad(index).object);
        for quads in group_by(slot.iter().copied().filter(is_plain), tag) {
            for side in [OURS, THEIRS] {
                let with = |sides| quads.iter().copied().filter(move |&index| versions.sides(index) == sides);
                if with(side).next().is_some() && with(ALL ^ side).next().is_some() {
                    self.join(with(side).chain(with(ALL ^ side)));
                }
            }
        }
    }
}
