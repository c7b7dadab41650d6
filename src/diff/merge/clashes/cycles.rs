//! Finds the cycles, in a list or a hierarchy, that the two sides' new links form together.

use hashbrown::{HashMap, HashSet};

use super::clash::{Cause, Clash};
use crate::diff::merge::versions::{Versions, group_by};
use crate::rdf::TermId;

/// Only a cycle with additions from both sides is a clash: any other exists in one side's document already.
pub fn cycles(versions: &Versions) -> Vec<Clash> {
    let link = |index: usize| versions.vocabulary.canonical(versions.quad(index));
    let is_link =
        |&index: &usize| versions.survives(index) && versions.vocabulary.rules(link(index).predicate).is_acyclic;
    let relation = |index: usize| (link(index).graph, link(index).predicate);
    let mut clashes = Vec::new();
    for links in group_by((0..versions.len()).filter(is_link), relation) {
        if !versions.both_sides_added(&links) {
            continue;
        }
        let is_list = relation(links[0]).1 == versions.vocabulary.rest;
        let cause = if is_list { Cause::ListCycle } else { Cause::HierarchyCycle };
        let ends = |index: usize| (link(index).subject, link(index).object);
        let components = strongly_connected_components(&links.iter().map(|&index| ends(index)).collect::<Vec<_>>());
        let is_on_cycle = |index: usize| components[&ends(index).0] == components[&ends(index).1];
        let added = links.into_iter().filter(|&index| versions.adder(index).is_some() && is_on_cycle(index));
        let cycles = group_by(added, |index| components[&ends(index).0]);
        let shared = cycles.into_iter().filter(|links| versions.both_sides_added(links));
        clashes.extend(shared.map(|links| Clash::new(cause, 0, links)));
    }
    clashes
}

/// Maps each node to the representative of its strongly connected component, by Kosaraju's algorithm.
fn strongly_connected_components(links: &[(TermId, TermId)]) -> HashMap<TermId, TermId> {
    let (mut forwards, mut backwards) = (HashMap::<_, Vec<_>>::new(), HashMap::<_, Vec<_>>::new());
    for &(from, to) in links {
        forwards.entry(from).or_default().push(to);
        backwards.entry(to).or_default().push(from);
    }

    let (mut seen, mut finished) = (HashSet::new(), Vec::new());
    for &(start, _) in links {
        let mut path = Vec::from_iter(seen.insert(start).then_some(start));
        while let Some(node) = path.last() {
            match forwards.get_mut(node).and_then(Vec::pop) {
                Some(next) => path.extend(seen.insert(next).then_some(next)),
                None => finished.extend(path.pop()),
            }
        }
    }

    let mut components = HashMap::new();
    for leader in finished.into_iter().rev() {
        let mut waiting = vec![leader];
        while let Some(node) = waiting.pop() {
            if components.try_insert(node, leader).is_ok() {
                waiting.extend(backwards.get(&node).into_iter().flatten());
            }
        }
    }
    components
}
