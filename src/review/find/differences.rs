//! Finds the subjects whose statements differ.

use std::cmp::Ordering;

use super::renames::Renames;
use super::sharing::Sharing;
use crate::rdf::TermId;
use crate::review::model::{AFTER, BEFORE, Model, Statement, Value};
use crate::review::result::Action;

#[derive(Clone, Copy, PartialEq)]
pub enum Subject {
    Named(TermId),
    /// See [`Value::Unnamed`].
    Unnamed(u32),
    /// The document itself, whose items are the blank nodes that nothing links to.
    Document,
}

pub struct Difference {
    pub subject: Subject,
    pub action: Action,
    /// All its statements on each side, sorted.
    pub statements: [Vec<Statement>; 2],
    /// The statements that only `before` has, and those that only `after` has.
    pub changed: [Vec<Statement>; 2],
    /// Statements that say the same on both sides, with blank nodes that are shared on one and copied on the other.
    pub reshared: Vec<Statement>,
}

pub fn differences(model: &mut Model<'_>, renames: &Renames) -> Vec<Difference> {
    let mut subjects = Vec::new();
    let mut is_listed = vec![false; model.terms.len()];
    let mut roots = [Vec::new(), Vec::new()];
    for side in [BEFORE, AFTER] {
        for at in 0..model.versions[side].subjects.len() {
            let (version, id) = (&model.versions[side], model.versions[side].subjects[at]);
            if version.annotation(id).is_some() {
                continue;
            } else if id.is_iri() && !std::mem::replace(&mut is_listed[id.index()], true) {
                let nodes = model.versions.each_ref().map(|version| version.annotation(id).is_none().then_some(id));
                subjects.push((Subject::Named(id), nodes));
            } else if id.is_blank() && version.uses(id) == 0 && matches!(model.value(side, id), Value::Structure(_)) {
                roots[side].push(id);
            }
        }
    }
    let undescribed = renames.new_iris().filter(|id| !is_listed[id.index()]);
    subjects.extend(undescribed.map(|id| (Subject::Named(id), [None; 2])));
    subjects.extend(model.unnamed.iter().zip(0..).map(|(&nodes, number)| (Subject::Unnamed(number), nodes)));

    let mut sharing = Sharing::new(model);
    let mut differences = Vec::new();
    for (subject, nodes) in subjects {
        let is_renamed = matches!(subject, Subject::Named(id) if renames.old_iri(id).is_some());
        if !is_renamed && is_plainly_unchanged(model, nodes) {
            continue;
        }
        let statements = [BEFORE, AFTER].map(|side| nodes[side].map_or_else(Vec::new, |id| model.statements(side, id)));
        let exists = |side: usize| nodes[side].is_some_and(|id| id.is_blank() || model.versions[side].describes(id));
        let action = match [BEFORE, AFTER].map(exists) {
            _ if is_renamed => Action::Renamed,
            [false, true] => Action::Added,
            [true, false] => Action::Removed,
            _ => Action::Changed,
        };
        let reshared = sharing.of_subject(model, nodes);
        differences.extend(Difference::new(subject, action, statements, reshared));
    }

    let statements = [BEFORE, AFTER].map(|side| {
        let mut items: Vec<_> = roots[side].iter().map(|&root| root_item(model, side, root)).collect();
        items.sort_unstable();
        items
    });
    let reshared = sharing.of_roots(model, &roots, root_item);
    differences.extend(Difference::new(Subject::Document, Action::Changed, statements, reshared));
    differences
}

/// A root counts as being in a graph if all its statements are.
fn root_item(model: &mut Model<'_>, side: usize, root: TermId) -> Statement {
    let mut graphs = model.versions[side].about(root).iter().map(|quad| quad.graph);
    let graph = graphs.next().filter(|&first| graphs.all(|graph| graph == first)).unwrap_or(TermId::DEFAULT_GRAPH);
    Statement::item(model.value(side, root), model.value(side, graph))
}

/// The usual case, which needs no folding: the same quads in the same order, with no blank nodes or annotations.
fn is_plainly_unchanged(model: &Model<'_>, nodes: [Option<TermId>; 2]) -> bool {
    let ([Some(old), Some(new)], [before, after]) = (nodes, &model.versions) else { return false };
    before.about(old) == after.about(new)
        && before.about(old).iter().all(|quad| quad.is_ground())
        && before.annotators(old).chain(after.annotators(new)).next().is_none()
}

impl Difference {
    fn new(subject: Subject, action: Action, all: [Vec<Statement>; 2], reshared: Vec<Statement>) -> Option<Self> {
        let changed = without_common([&all[BEFORE], &all[AFTER]]);
        let differs = action == Action::Renamed || !reshared.is_empty() || changed.iter().any(|it| !it.is_empty());
        differs.then_some(Self { subject, action, statements: all, changed, reshared })
    }
}

/// What is left of two sorted lists when each statement of one cancels an equal statement of the other.
pub fn without_common([mut old, mut new]: [&[Statement]; 2]) -> [Vec<Statement>; 2] {
    let (mut removed, mut added) = (Vec::new(), Vec::new());
    while let (Some(a), Some(b)) = (old.first(), new.first()) {
        match a.cmp(b) {
            Ordering::Less => removed.extend(old.split_off_first()),
            Ordering::Greater => added.extend(new.split_off_first()),
            Ordering::Equal => (old, new) = (&old[1..], &new[1..]),
        }
    }
    removed.extend(old);
    added.extend(new);
    [removed, added]
}
