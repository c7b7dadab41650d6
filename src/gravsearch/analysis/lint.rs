//! Warnings about patterns that are legal, but surely not meant.

use super::check::{Meaning, NamedTree, Purpose};
use super::tree::{Block, Statement, Term};
use crate::disjoint::DisjointSets;
use crate::gravsearch::diagnostic::{Diagnostic, Report};
use crate::gravsearch::ontology::ClassKind;
use crate::sparql::Node;

pub fn lint(named: &NamedTree<'_>, report: &mut Report) {
    disconnected(named, report);
    if named.is_knora() {
        named.blocks.iter().for_each(|(block, _)| property_not_of_class(named, block, report));
    }
}

/// `?sheet a herb:Specimen . ?who herb:hasName ?name`: the second statement says nothing about the first.
fn disconnected(named: &NamedTree<'_>, report: &mut Report) {
    let Some(main) = named.main_resource() else { return };
    let mut parts = DisjointSets::new(named.names.len());
    let mut join = |terms: &mut dyn Iterator<Item = Term>| {
        let nodes = terms.filter(|&term| !matches!(named.meaning(term), Meaning::Literal));
        nodes.map(|term| term.id).reduce(|first, other| parts.join(first, other));
    };
    for (block, _) in &named.blocks {
        for statement in named.patterns(block) {
            // Sharing a class or a property connects nothing.
            let is_link = |term: &Term| {
                let is_end = term.id != statement.predicate.id && matches!(named.purpose(statement), Purpose::Pattern);
                named.variable(*term).is_some() || term.id == statement.subject.id || is_end
            };
            join(&mut statement.terms().into_iter().filter(is_link));
        }
        block.comparisons().for_each(|compare| join(&mut [compare.left, compare.right].into_iter()));
        block.calls().for_each(|call| join(&mut call.arguments.iter().copied()));
        block.binds.iter().for_each(|bind| join(&mut [bind.variable, bind.value].into_iter()));
    }
    let statements = || named.blocks.iter().flat_map(|(block, _)| named.patterns(block));
    if !statements().any(|statement| parts.root(statement.subject.id) == parts.root(main.id)) {
        return;
    }
    for statement in statements() {
        let Some(unconnected) = statement.terms().into_iter().find(|&term| named.variable(term).is_some()) else {
            continue;
        };
        if parts.root(unconnected.id) != parts.root(main.id) && !report.is_full() {
            let (name, main_name) = (named.text(unconnected), named.text(main));
            let message =
                format!("{name} is not connected to the main resource {main_name}; add a statement that links them");
            let warning = Diagnostic::warning(unconnected.span, message)
                .with_related(main.span, format!("{main_name} is the main resource"));
            report.add(named.with_nearest_variable(warning, unconnected));
            // One warning is enough for all that is connected to it.
            parts.join(main.id, unconnected.id);
        }
    }
}

/// `?who a herb:Collector ; herb:hasNote ?note`: only specimens have notes, and nothing is both.
fn property_not_of_class(named: &NamedTree<'_>, block: &Block, report: &mut Report) {
    let classes = &named.language.ontology.classes;
    let mut class_of = vec![None; named.names.len()];
    for statement in &block.statements {
        if let (Purpose::Class, Meaning::Class(class), Node::Iri(iri)) =
            (named.purpose(statement), named.meaning(statement.object), named.node(statement.object))
            && class.kind == ClassKind::Resource
        {
            class_of[statement.subject.id] = Some((statement.object, iri.as_str()));
        }
    }
    for &Statement { subject, predicate, object } in &block.statements {
        let Meaning::Property(property) = named.meaning(predicate) else { continue };
        for (end, constraint, verb) in [
            (subject, &property.subject_constraint, "is a property of"),
            (object, &property.object_constraint, "points to"),
        ] {
            let (Some((class, actual)), Some(wanted)) = (class_of[end.id], constraint) else { continue };
            let is_possible = classes.get(wanted.as_str()).is_none_or(|class| class.kind != ClassKind::Resource)
                || classes.descends(actual, wanted.as_str())
                || classes
                    .descendants(actual)
                    .into_iter()
                    .any(|class| classes.descends(class.as_str(), wanted.as_str()));
            if !is_possible && !report.is_full() {
                let stated = format!("{} has the class {}", named.text(end), named.text(class));
                let wanted = named.spell(wanted.as_str());
                let message = format!("{} {verb} {wanted}, but {stated}, so this never matches", named.text(predicate));
                report.add(Diagnostic::warning(predicate.span, message).with_related(class.span, stated));
            }
        }
    }
}
