//! Makes the entry of each entity, and of each blank node that belongs to none.

use hashbrown::HashMap;

use super::expression::Expression;
use super::pairing::pairs;
use super::phrase::Phrases;
use crate::rdf::TermId;
use crate::review::find::{Difference, Fate, Subject};
use crate::review::model::{AFTER, BEFORE, Statement};
use crate::review::result::{Action, Change, Entity};
use crate::review::text::{Text, sorted_by_text};
use crate::review::vocabulary::word;

/// The most names that a sentence lists.
const MAX_LISTED: usize = 5;

pub fn entities(phrases: Phrases<'_>, differences: Vec<Difference>, fates: &HashMap<TermId, Fate>) -> Vec<Entity> {
    let mut entities = Vec::new();
    let mut is_listed = vec![false; phrases.model.terms.len()];
    for Difference { subject, action, statements, changed, reshared } in differences {
        let mut entity = match subject {
            Subject::Named(id) => {
                is_listed[id.index()] = true;
                named(phrases, id, action, fates.get(&id))
            }
            Subject::Unnamed(number) => {
                let mut heading = Text::default();
                phrases.unnamed(&mut heading, number);
                let label = phrases.names.label_of_nodes(phrases.model.unnamed[number as usize]);
                Entity { label: label.map(Into::into), ..blank_entity(heading, action) }
            }
            Subject::Document => {
                for pair in pairs(phrases, changed) {
                    entities.extend(
                        pair[AFTER].or(pair[BEFORE]).map(|root| root_entity(phrases, &root, phrases.change(pair))),
                    );
                }
                entities.extend(reshared.iter().map(|root| root_entity(phrases, root, phrases.reshared(root))));
                continue;
            }
        };
        let mut all = statements[AFTER].iter().chain(&statements[BEFORE]);
        if let Some(path) = all.find(|it| word(phrases.model.terms, it.predicate) == ("sh", "path")) {
            let mut remark = Text::plain("shape of the path ");
            remark.append(phrases.within(path.graph).object(path));
            entity.remarks.push(remark);
        }
        entity.changes = phrases.changes([&statements[BEFORE], &statements[AFTER]]);
        entity.changes.extend(reshared.iter().map(|statement| phrases.reshared(statement)));
        entities.push(entity);
    }
    // A thesaurus may state its hierarchy only downwards, or keep its labels apart. The statements are shown there.
    let others = fates.iter().filter(|(id, _)| !is_listed[id.index()]);
    entities.extend(others.map(|(&id, fate)| named(phrases, id, Action::Changed, Some(fate))));
    entities
}

fn blank_entity(heading: Text, action: Action) -> Entity {
    let (kinds, replaced_by, remarks, changes) = Default::default();
    Entity { iri: String::new(), label: None, heading, action, from: None, kinds, replaced_by, remarks, changes }
}

fn named(phrases: Phrases<'_>, id: TermId, action: Action, fate: Option<&Fate>) -> Entity {
    let Phrases { names, model, .. } = phrases;
    let iri = |id| model.terms.value(id).to_owned();
    let mut entity = blank_entity(names.heading(id), action);
    (entity.iri, entity.label) = (iri(id), names.label(id).map(Into::into));
    if let Some(old) = names.renames.old_iri(id) {
        let mut remark = Text::plain("renamed from ");
        names.write_iri(&mut remark, old);
        entity.remarks.push(remark);
        entity.from = Some(iri(old));
    }
    let Some(fate) = fate else { return entity };
    (entity.kinds, entity.replaced_by) = (fate.kinds(), fate.replaced_by.iter().copied().map(iri).collect());
    let mut remark = |parts: &[(&str, &[TermId])]| {
        let mut text = Text::default();
        for (words, ids) in parts {
            text.write(words).append(enumeration(ids.iter().map(|&id| names.named(id)).collect()));
        }
        entity.remarks.push(text);
    };
    if let Some(label) = fate.old_label {
        remark(&[("relabelled from ", &[label])]);
    }
    if !fate.parents[AFTER].is_empty() {
        remark(&[("moved from ", &fate.parents[BEFORE]), (" to ", &fate.parents[AFTER])]);
    }
    match (fate.is_merged, fate.is_obsoleted, fate.replaced_by.is_empty()) {
        (true, _, true) => remark(&[("merged", &[])]),
        (true, _, false) => remark(&[("merged into ", &fate.replaced_by)]),
        (_, true, true) => remark(&[("obsoleted", &[])]),
        (_, true, false) => remark(&[("obsoleted, and replaced by ", &fate.replaced_by)]),
        (.., false) => remark(&[("replaced by ", &fate.replaced_by)]),
        _ => {}
    }
    entity
}

/// The entry of a blank node that nothing links to. It is called by what it is.
fn root_entity(phrases: Phrases<'_>, root: &Statement, mut change: Change) -> Entity {
    let (terms, outline) = (phrases.model.terms, phrases.within(root.graph).outline(root.value));
    let class =
        outline.rest.iter().find(|it| word(terms, it.predicate) == ("rdf", "type")).and_then(|it| it.value.iri());
    let (heading, property) = match outline.expression {
        Some(Expression::Rule(_)) => (Text::plain("Rule"), "rule"),
        Some(Expression::Shape(_)) => (Text::plain("Property shape"), "shape"),
        Some(Expression::Members("DisjointClasses", _)) => (Text::plain("Disjoint classes"), "axiom"),
        Some(Expression::Members("DisjointProperties", _)) => (Text::plain("Disjoint properties"), "axiom"),
        Some(Expression::Members(..)) => (Text::plain("Different individuals"), "axiom"),
        Some(Expression::Denial(_)) => (Text::plain("Negative assertion"), "axiom"),
        Some(_) if outline.rest.is_empty() => (Text::plain("Unused expression"), "expression"),
        Some(_) => (Text::plain("General axiom"), "axiom"),
        None => {
            let mut heading = Text::plain("Unnamed ");
            heading.append(class.map_or_else(|| Text::plain("node"), |class| phrases.names.named(class)));
            (heading, "node")
        }
    };
    change.property = property.into();
    let action = match (&change.before, &change.after) {
        (None, _) => Action::Added,
        (_, None) => Action::Removed,
        _ => Action::Changed,
    };
    Entity { label: Some(heading.to_string()), changes: vec![change], ..blank_entity(heading, action) }
}

/// `a, b and c`, or `a, b and 7 more`.
pub fn enumeration(names: Vec<Text>) -> Text {
    let (mut names, mut text) = (sorted_by_text(names, Text::to_string), Text::default());
    if names.len() > MAX_LISTED + 1 {
        let more = names.drain(MAX_LISTED..).len();
        names.push(Text::plain(&format!("{more} more")));
    }
    let last = names.len().saturating_sub(1);
    for (at, name) in names.into_iter().enumerate() {
        text.write(if at == 0 {
            ""
        } else if at == last {
            " and "
        } else {
            ", "
        })
        .append(name);
    }
    text
}
