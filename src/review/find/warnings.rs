//! Finds what a change leaves behind: links to an entity that is gone, and annotations of a statement that is gone.

use std::cell::LazyCell;

use hashbrown::HashMap;

use super::differences::{Difference, Subject};
use super::renames::Renames;
use crate::rdf::{Document, TermId};
use crate::review::model::{AFTER, BEFORE, Model, Role, Statement, Version};
use crate::review::result::Action;
use crate::review::vocabulary::word;

pub struct DanglingLinks {
    pub target: TermId,
    /// The IRI that the target has now, if it was renamed.
    pub new_iri: Option<TermId>,
    /// The entities that link to it. A blank node stands for one that belongs to no entity.
    pub sources: Vec<TermId>,
}

pub struct OrphanAnnotation {
    pub subject: TermId,
    pub statement: Statement,
}

pub fn dangling_links(
    model: &Model<'_>,
    differences: &[Difference],
    renames: &Renames,
    context: &[Document],
) -> Vec<DanglingLinks> {
    let (terms, after) = (model.terms, &model.versions[AFTER]);
    let mut is_gone = vec![false; terms.len()];
    for difference in differences {
        let Subject::Named(id) = difference.subject else { continue };
        let gone = if difference.action == Action::Removed { Some(id) } else { renames.old_iri(id) };
        // Files declare the terms of other vocabularies that they use, and those exist without the declaration. The
        // OWL API does so by itself for individuals and annotation properties.
        let is_foreign = |class: Option<TermId>| {
            !matches!(word(terms, id).0, "" | "obo")
                || class.is_some_and(|it| matches!(word(terms, it), ("owl", "NamedIndividual" | "AnnotationProperty")))
        };
        let declares = |it: &Statement| word(terms, it.predicate) == ("rdf", "type") && is_foreign(it.value.iri());
        if let Some(gone) = gone.filter(|&it| !after.describes(it))
            && !difference.statements[BEFORE].iter().all(declares)
        {
            is_gone[gone.index()] = true;
        }
    }
    if !is_gone.contains(&true) {
        return Vec::new();
    }
    context.iter().flat_map(|document| &document.quads).for_each(|quad| is_gone[quad.subject.index()] = false);

    let (owners, mut links) = (LazyCell::new(|| owners(after)), Vec::new());
    for &subject in &after.subjects {
        // To say what an entity replaces is to link to something that is gone.
        let is_memorial =
            |predicate| matches!(word(terms, predicate), ("dcterms", "replaces") | ("owl", "sameAs" | "priorVersion"));
        for quad in after.own(subject) {
            let objects = terms.leaves(quad.object).map(|leaf| terms.datatype(leaf).unwrap_or(leaf));
            for target in objects.chain([quad.predicate]) {
                if is_gone[target.index()] && !is_memorial(quad.predicate) {
                    links.push((target, owners.get(&subject).copied().unwrap_or(subject)));
                }
            }
        }
    }
    links.sort_unstable();
    links.dedup();
    let group = |links: &[(TermId, TermId)]| DanglingLinks {
        target: links[0].0,
        new_iri: renames.new_iri(links[0].0),
        sources: links.iter().map(|link| link.1).collect(),
    };
    links.chunk_by(|a, b| a.0 == b.0).map(group).collect()
}

/// An entity that each blank node or annotation belongs to.
fn owners(version: &Version) -> HashMap<TermId, TermId> {
    let mut owners = HashMap::new();
    for &owner in version.subjects.iter().filter(|&&id| id.is_iri() && version.annotation(id).is_none()) {
        let mut waiting = vec![owner];
        while let Some(node) = waiting.pop() {
            let values = version.own(node).map(|quad| quad.object).filter(|object| object.is_blank());
            for child in values.chain(version.annotators(node).map(|(annotator, _)| annotator)) {
                waiting.extend(owners.try_insert(child, owner).is_ok().then_some(child));
            }
        }
    }
    owners
}

pub fn orphan_annotations(differences: &[Difference]) -> Vec<OrphanAnnotation> {
    let mut orphans = Vec::new();
    for difference in differences {
        let Subject::Named(subject) = difference.subject else { continue };
        let (before, key) = (&difference.statements[BEFORE], |it: &Statement| (it.predicate, it.value));
        for &statement in difference.changed[AFTER].iter().filter(|it| it.role == Role::Unasserted) {
            let earlier = before.get(before.partition_point(|it| key(it) < key(&statement)));
            if earlier.is_some_and(|it| key(it) == key(&statement) && it.role == Role::Asserted) {
                orphans.push(OrphanAnnotation { subject, statement });
            }
        }
    }
    orphans
}
