//! The links of one side close a circle with those of the other, in a list or a hierarchy.

use hashbrown::{HashMap, HashSet};

use super::clash::{Cause, Clash};
use crate::diff::merge::versions::{Versions, group_by};
use crate::rdf::TermId;

/// A circle that one side has as it stands is that side's business.
pub fn circles(versions: &Versions) -> Vec<Clash> {
    let link = |index: usize| versions.vocabulary.forwards(versions.quad(index));
    let is_link =
        |&index: &usize| versions.survives(index) && versions.vocabulary.rules(link(index).predicate).is_acyclic;
    let relation = |index: usize| (link(index).graph, link(index).predicate);
    let mut clashes = Vec::new();
    for links in group_by((0..versions.len()).filter(is_link), relation) {
        if !versions.have_rival_additions(&links) {
            continue;
        }
        let is_list = relation(links[0]).1 == versions.vocabulary.rest;
        let cause = if is_list { Cause::ListCircle } else { Cause::HierarchyCircle };
        let ends = |index: usize| (link(index).subject, link(index).object);
        let components = strong_components(&links.iter().map(|&index| ends(index)).collect::<Vec<_>>());
        let is_on_circle = |index: usize| components[&ends(index).0] == components[&ends(index).1];
        let added = links.into_iter().filter(|&index| versions.adder(index).is_some() && is_on_circle(index));
        let circles = group_by(added, |index| components[&ends(index).0]);
        let shared = circles.into_iter().filter(|links| versions.have_rival_additions(links));
        clashes.extend(shared.map(|links| Clash::new(cause, 0, links)));
    }
    clashes
}

/// For each node, the one that stands for all that it reaches and is reached from. This is Kosaraju's algorithm.
fn strong_components(links: &[(TermId, TermId)]) -> HashMap<TermId, TermId> {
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
