//! Finds the place of each addition.

use std::cell::OnceCell;

use hashbrown::HashMap;

use super::additions::Additions;
use super::fate::{Fate, NodePlan};
use super::order::{arrange, sorted_slots};
use super::predicate_order::PredicateOrder;
use crate::diff::edit::outline::{Node, Outline, Shape};
use crate::diff::edit::syntax::Syntax;
use crate::rdf::vocab::rdf;
use crate::rdf::{Form, Quad, QuadSet, Term, TermId, Terms};

const ANNOTATED_SOURCE: &str = "http://www.w3.org/2002/07/owl#annotatedSource";
/// Stands for any term in the key of an [`Index`].
const ANY: TermId = TermId::MAX;

/// The changes to an outline, with the same indices for nodes and blocks.
pub struct Plan<'a> {
    pub nodes: Vec<NodePlan>,
    /// The new statements of each block in order, each with the number of old statements before it.
    pub statements: Vec<Vec<(usize, Vec<Quad>)>>,
    /// The statements of each graph that has no block yet.
    pub graphs: Vec<Vec<Vec<Quad>>>,
    pub additions: Additions<'a>,
    /// Whether the text gives each triple a statement of its own.
    pub is_flat: bool,
}

/// Positions, by the terms that they have in common.
type Index = HashMap<Quad, Vec<usize>>;

fn about(graph: TermId, subject: TermId) -> Quad {
    Quad::new(subject, ANY, ANY, graph)
}

/// Adds the additions to `plan`, other than the `list_items` that it has already.
pub fn place(terms: &Terms, outline: &Outline<'_>, plan: &mut Plan<'_>, list_items: &QuadSet) {
    let layout = &plan.additions.layout;
    let is_loose = |quad: &Quad| matches!(layout.form(quad.subject), Form::Named | Form::Root);
    let mut loose: Vec<_> = layout.quads().iter().copied().filter(is_loose).collect();
    loose.retain(|&quad| !list_items.contains(quad));

    let is_flat = plan.is_flat;
    let placer = Placer { terms, outline, is_flat, order: OnceCell::new() };
    let loose = placer.replace_values(plan, &loose);
    let homes = placer.homes(plan);
    let mut statements = Vec::new();
    for quads in loose.chunk_by(|a, b| (a.graph, a.subject) == (b.graph, b.subject)) {
        let Quad { subject, graph, .. } = quads[0];
        match homes.get(&about(graph, subject)) {
            Some(nodes) => placer.add_entries(plan, nodes, quads),
            None if is_flat && plan.additions.layout.form(subject) == Form::Named => {
                statements.extend(quads.iter().map(|&quad| vec![quad]));
            }
            None if plan.additions.donors.iter().any(|it| it.statement(quads[0]).is_some()) => {
                statements.push(quads.to_vec())
            }
            None => statements.push(placer.order().arrange(quads)),
        }
    }
    placer.drop_empty_statements(plan);
    let mut blocks = Index::new();
    let blocks_of = |graph: TermId| about(if outline.is_line_based { ANY } else { graph }, ANY);
    outline
        .blocks
        .iter()
        .enumerate()
        .for_each(|(at, block)| blocks.entry(blocks_of(block.graph)).or_default().push(at));
    for statements in statements.chunk_by(|a, b| blocks_of(a[0].graph) == blocks_of(b[0].graph)) {
        match blocks.get(&blocks_of(statements[0][0].graph)) {
            Some(blocks) => placer.add_statements(plan, blocks, statements),
            None => plan.graphs.push(statements.to_vec()),
        }
    }
    for statements in &mut plan.statements {
        *statements = arrange(&statements.drain(..).map(|(slot, quads)| (slot, "", quads)).collect::<Vec<_>>());
    }
}

pub fn is_flat(outline: &Outline<'_>) -> bool {
    let nodes = &outline.nodes;
    outline.is_line_based
        || outline.syntax == Syntax::Turtle
            && outline.statements().all(|statement| nodes[statement].entries.len() <= 1)
            && nodes.windows(2).any(|pair| {
                (pair[0].graph, pair[0].subject) == (pair[1].graph, pair[1].subject)
                    && pair[1].head.is_none()
                    && pair[0].fixed.is_empty()
            })
}

struct Placer<'a> {
    terms: &'a Terms,
    outline: &'a Outline<'a>,
    is_flat: bool,
    order: OnceCell<PredicateOrder>,
}

impl Placer<'_> {
    fn order(&self) -> &PredicateOrder {
        self.order.get_or_init(|| PredicateOrder::of(self.outline))
    }

    /// What a statement that starts with `quad` sorts by.
    fn key(&self, quad: Quad) -> String {
        let [subject, predicate, object, graph] = quad.terms().map(|id| self.terms.get(id));
        match subject {
            _ if self.is_flat => format!("{subject} {predicate} {object} {graph}"),
            _ => self.terms.value(quad.subject).to_owned(),
        }
    }

    fn is_sorted_by_line(&self) -> bool {
        let keys: Vec<_> = self.outline.nodes.iter().flat_map(Node::quads).map(|quad| self.key(quad)).collect();
        sorted_slots(&borrowed(&keys), &[]).is_some()
    }

    /// Lets additions take the places of values that go, in the same language if possible, and returns the others.
    fn replace_values(&self, plan: &mut Plan<'_>, additions: &[Quad]) -> Vec<Quad> {
        let mut dropped = Vec::new();
        for (index, node) in self.outline.nodes.iter().enumerate().filter(|(_, node)| node.shape == Shape::Open) {
            let fates = plan.nodes[index].fates.iter().enumerate().filter(|&(_, &fate)| fate == Fate::Drop);
            dropped.extend(fates.map(|(at, _)| (index, at, node.entries[at].quad)));
        }
        // In sorted lines, a new value goes to its own place, unless that would lose the old one's comment.
        if self.outline.is_line_based && self.is_sorted_by_line() {
            dropped.retain(|&(node, at, _)| !self.outline.comment_after(&self.outline.nodes[node], at).is_empty());
        }
        let mut left = additions.to_vec();
        for by_language in [true, false] {
            let mut languages: HashMap<&str, usize> = HashMap::new();
            let mut examples = Vec::new();
            let mut key = |quad: Quad| match self.terms.get(quad.object) {
                Term::Literal(literal) if by_language => {
                    examples.push(quad.object);
                    let first = *languages.entry(literal.language.unwrap_or_default()).or_insert(examples.len() - 1);
                    Quad { object: examples[first], ..quad }
                }
                _ => Quad { object: if by_language && quad.object.is_iri() { quad.predicate } else { ANY }, ..quad },
            };
            let mut vacancies = Index::new();
            for (position, &(node, entry, quad)) in dropped.iter().enumerate().rev() {
                if plan.nodes[node].fates[entry] == Fate::Drop {
                    vacancies.entry(key(quad)).or_default().push(position);
                }
            }
            left.retain(|&quad| {
                let vacancy = vacancies.get_mut(&key(quad)).and_then(Vec::pop).map(|position| dropped[position]);
                vacancy.map(|(node, entry, _)| plan.nodes[node].fates[entry] = Fate::Replace(quad)).is_none()
            });
        }
        left
    }

    /// The nodes to which entries can be added, by their subjects. Statements come first.
    fn homes(&self, plan: &Plan<'_>) -> Index {
        let (nodes, mut homes) = (&self.outline.nodes, Index::new());
        let mut is_statement = vec![false; nodes.len()];
        self.outline.statements().for_each(|index| is_statement[index] = true);
        for index in self.outline.statements().chain((0..nodes.len()).filter(|&index| !is_statement[index])) {
            let node = &nodes[index];
            let is_mention = !is_statement[index] && node.quads().next().is_none();
            let is_suitable = node.is_anonymous || node.head.is_some() || !(self.is_flat || is_mention);
            if plan.nodes[index].stays && node.shape == Shape::Open && is_suitable {
                homes.entry(about(node.graph, node.subject)).or_default().push(index);
            }
        }
        homes
    }

    /// Adds the `quads` of one subject to its nodes: each to the one that has its predicate, or else to the largest.
    fn add_entries(&self, plan: &mut Plan<'_>, homes: &[usize], quads: &[Quad]) {
        let nodes = &self.outline.nodes;
        let largest = homes.iter().copied().rev().max_by_key(|&home| nodes[home].entries.len()).unwrap_or_default();
        let (mut entries, mut by_predicate) = (Vec::new(), Index::new());
        for &home in homes {
            for (at, entry) in nodes[home].entries.iter().enumerate() {
                by_predicate.entry(Quad { object: ANY, ..entry.quad }).or_default().push(entries.len());
                entries.push((home, at));
            }
        }
        let mut inserts = Vec::new();
        let mut insert = |home: usize, (rank, key, quad)| inserts.push((rank, key, (home, quad)));
        let mut new_predicates = Vec::new();
        for quads in quads.chunk_by(|a, b| a.predicate == b.predicate) {
            let Some(siblings) = by_predicate.get(&Quad { object: ANY, ..quads[0] }) else {
                new_predicates.push(quads);
                continue;
            };
            let value = |quad: Quad| if quad.object.is_blank() { "\u{10FFFF}" } else { self.terms.value(quad.object) };
            let old: Vec<_> =
                siblings.iter().map(|&at| value(nodes[entries[at].0].entries[entries[at].1].quad)).collect();
            let slots = sorted_slots(&old, &quads.iter().copied().map(value).collect::<Vec<_>>());
            for (at, &quad) in quads.iter().enumerate() {
                let (slot, key) = slots.as_ref().map_or((old.len(), ""), |slots| (slots[at], value(quad)));
                let (home, entry) = entries[siblings[slot.saturating_sub(1)]];
                // Within a slot, values go with the predicate before it, then new predicates, then the one after it.
                let rank = if slot == 0 { 3 * entry + 2 } else { 3 * (entry + 1) };
                insert(home, (rank, key, quad));
            }
        }
        let slots = self.predicate_slots(&plan.additions, &nodes[largest], &new_predicates);
        for (quads, (slot, key)) in new_predicates.into_iter().zip(slots) {
            quads.iter().for_each(|&quad| insert(largest, (3 * slot + 1, key, quad)));
        }
        for (rank, (home, quad)) in arrange(&inserts) {
            plan.nodes[home].inserts.push((rank / 3, quad));
        }
    }

    /// The slot and key of each of the `groups` of quads whose predicates `node` lacks.
    fn predicate_slots(&self, additions: &Additions<'_>, node: &Node, groups: &[&[Quad]]) -> Vec<(usize, &str)> {
        let key = |quad: Quad| Some(self.terms.value(quad.predicate)).filter(|&iri| iri != rdf::TYPE).unwrap_or("");
        let old: Vec<_> = node.entries.iter().map(|entry| key(entry.quad)).collect();
        let new: Vec<_> = groups.iter().map(|quads| key(quads[0])).collect();
        // A type and one other predicate are in order by chance.
        let is_telling = old.windows(2).any(|pair| !pair[0].is_empty() && pair[0] != pair[1]);
        let sorted = sorted_slots(&old, &new).filter(|_| is_telling);
        let mut ends = Index::new();
        for (at, entry) in node.entries.iter().enumerate() {
            ends.entry(Quad { object: ANY, ..entry.quad }).or_default().push(at + 1);
        }
        let as_in_donor = |quad: Quad| {
            let (theirs, index) = additions.donors.iter().find_map(|donor| donor.entry(quad))?;
            let mut earlier = theirs.entries[..index].iter().rev().take(MAX_LOOK_BACK);
            earlier.find_map(|entry| ends.get(&Quad { object: ANY, ..entry.quad })?.last().copied())
        };
        let as_usual = |quad: Quad| self.order().slot(&mut node.entries.iter().map(|it| it.quad), quad.predicate);
        let slot = |(at, quads): (usize, &&[Quad])| match &sorted {
            _ if new[at].is_empty() => (0, ""),
            Some(slots) => (slots[at], new[at]),
            None => (as_in_donor(quads[0]).or_else(|| as_usual(quads[0])).unwrap_or(old.len()), ""),
        };
        groups.iter().enumerate().map(slot).collect()
    }

    /// A statement goes if it has lost all that it said.
    fn drop_empty_statements(&self, plan: &mut Plan<'_>) {
        let nodes = &self.outline.nodes;
        let says_something = |index: usize| !nodes[index].fixed.is_empty() || plan.nodes[index].has_entries();
        let is_empty = |&index: &usize| {
            let was_empty = nodes[index].entries.is_empty() && nodes[index].head.is_none();
            !was_empty && !says_something(index) && !nodes[index].head.is_some_and(says_something)
        };
        for index in self.outline.statements().filter(is_empty).collect::<Vec<_>>() {
            plan.nodes[index].stays = false;
        }
    }

    /// Adds new `statements` to the `blocks` of their graph.
    fn add_statements(&self, plan: &mut Plan<'_>, blocks: &[usize], statements: &[Vec<Quad>]) {
        let (outline, mut old) = (self.outline, Vec::new());
        for &block in blocks {
            let statements = outline.blocks[block].statements.iter().enumerate();
            old.extend(statements.map(|(at, &node)| (block, at, &outline.nodes[node])));
        }
        let nodes: Vec<_> = old.iter().map(|&(_, _, node)| node).collect();
        let keys: Vec<_> = statements.iter().map(|quads| self.key(quads[0])).collect();
        let sorted = self.sorted_places(&nodes, statements, &borrowed(&keys));
        let mut by_subject = Index::new();
        for (at, node) in nodes.iter().enumerate() {
            by_subject.entry(about(node.graph, node.subject)).or_default().push(at);
        }
        // The blank nodes that follow a statement, such as its annotations, stay with it.
        let mut ends = vec![nodes.len(); nodes.len()];
        for at in (1..nodes.len()).rev() {
            ends[at - 1] = if nodes[at].subject.is_blank() && !self.is_flat { ends[at] } else { at };
        }

        let (mut placed, mut previous) = (Vec::new(), None);
        for (at, quads) in statements.iter().enumerate() {
            let after = |subject: TermId| by_subject.get(&about(quads[0].graph, subject))?.last().map(|&at| ends[at]);
            let source = quads.iter().find(|quad| self.terms.value(quad.predicate) == ANNOTATED_SOURCE);
            let in_order = sorted[at].map(|slot| if slot == 0 { 0 } else { ends[slot - 1] });
            let slot = in_order
                .or_else(|| after(quads[0].subject))
                .or_else(|| after(source?.object))
                .or_else(|| predecessors(&plan.additions, quads[0]).find_map(after))
                .or_else(|| previous.filter(|_| predecessors(&plan.additions, quads[0]).next().is_some()));
            previous = slot;
            let key = if in_order.is_some() { keys[at].as_str() } else { "\u{10FFFF}" };
            placed.push((slot.unwrap_or(nodes.len()), key, quads.clone()));
        }
        for (slot, quads) in arrange(&placed) {
            let place = old.get(slot.saturating_sub(1)).map(|&(block, at, _)| (block, at + slot.min(1)));
            let (block, slot) = place.unwrap_or((blocks[blocks.len() - 1], 0));
            plan.statements[block].push((slot, quads));
        }
    }

    /// The slot of each new statement among the `old` ones, if all of those are sorted or the ones of its type are.
    fn sorted_places(&self, old: &[&Node], new: &[Vec<Quad>], keys: &[&str]) -> Vec<Option<usize>> {
        let is_type = |quad: &Quad| self.terms.value(quad.predicate) == rdf::TYPE && !self.is_flat;
        let kinds = |subject: TermId, class: Option<Quad>| {
            let kinds = [Some(ANY), class.map(|quad| quad.object)].into_iter().flatten();
            kinds.filter(move |_| self.is_flat || !subject.is_blank()).map(|kind| about(ANY, kind))
        };
        let (mut old_by_kind, mut new_by_kind, mut old_keys) = (Index::new(), Index::new(), Vec::new());
        for (at, node) in old.iter().enumerate() {
            old_keys.push(self.key(node.quads().next().unwrap_or(Quad::from([node.subject; 4]))));
            kinds(node.subject, node.quads().find(is_type)).for_each(|it| old_by_kind.entry(it).or_default().push(at));
        }
        for (at, quads) in new.iter().enumerate() {
            let class = quads.iter().copied().find(is_type);
            kinds(quads[0].subject, class).for_each(|kind| new_by_kind.entry(kind).or_default().push(at));
        }
        let is_sorted = old_by_kind.get(&about(ANY, ANY)).is_some_and(|all| all.is_sorted_by_key(|&at| &old_keys[at]));
        let mut places = vec![None; new.len()];
        for (kind, members) in &new_by_kind {
            let Some(peers) = old_by_kind.get(kind) else { continue };
            let peer_keys: Vec<_> = peers.iter().map(|&at| old_keys[at].as_str()).collect();
            let slots = sorted_slots(&peer_keys, &members.iter().map(|&at| keys[at]).collect::<Vec<_>>());
            // A file that is sorted in sections, one for each type, is nearly sorted as a whole.
            let overrides = (kind.subject == ANY) == is_sorted;
            for (&at, slot) in members.iter().zip(slots.into_iter().flatten()) {
                if overrides || places[at].is_none() {
                    places[at] = Some(if slot == 0 { peers[0] } else { peers[slot - 1] + 1 });
                }
            }
        }
        places
    }
}

/// How many of a donor's earlier entries or statements are tried as the one to follow.
const MAX_LOOK_BACK: usize = 16;

/// The subjects of the statements that come before `quad`'s in a donor, nearest first.
fn predecessors<'a>(additions: &'a Additions<'_>, quad: Quad) -> impl Iterator<Item = TermId> + 'a {
    let found = additions.donors.iter().find_map(|donor| Some((donor.outline, donor.position(quad)?)));
    found.into_iter().flat_map(|(outline, (block, at))| {
        let earlier = outline.blocks[block].statements[..at].iter().rev().take(MAX_LOOK_BACK);
        earlier.map(|&node| outline.nodes[node].subject)
    })
}

fn borrowed(keys: &[String]) -> Vec<&str> {
    keys.iter().map(String::as_str).collect()
}
