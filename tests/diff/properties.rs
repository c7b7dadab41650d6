//! What holds for random graphs and random edits.

use std::collections::HashSet;

use fastrand::Rng;
use recension::diff::Options;
use recension::rdf::Terms;

use crate::graphs::{Words, blank, checked_diff, distance, document, random_graph, random_quad, scrambled};

/// The smallest diff under any way to relabel the `nodes` blank nodes of `before`.
fn brute_force(before: &[Words], after: &[Words], labels: &mut Vec<usize>, nodes: usize) -> usize {
    if labels.len() == nodes {
        let relabel =
            |word: &String| word.strip_prefix('_').map_or(word.clone(), |n| blank(labels[n.parse::<usize>().unwrap()]));
        let before: HashSet<_> = before.iter().map(|quad| quad.each_ref().map(relabel)).collect();
        return before.symmetric_difference(&after.iter().cloned().collect()).count();
    }
    let mut smallest = usize::MAX;
    for label in 0..nodes {
        if !labels.contains(&label) {
            labels.push(label);
            smallest = smallest.min(brute_force(before, after, labels, nodes));
            labels.pop();
        }
    }
    smallest
}

#[test]
fn on_tiny_graphs_the_diff_is_as_small_as_brute_force_finds() {
    for seed in 0..300 {
        let mut rng = Rng::with_seed(seed);
        let nodes = rng.usize(1..=5);
        let (before, after) = (random_graph(&mut rng, nodes), random_graph(&mut rng, nodes));
        assert_eq!(distance(&before, &after), brute_force(&before, &after, &mut Vec::new(), nodes), "seed {seed}");
    }
}

#[test]
fn the_diff_of_an_edit_is_no_larger_than_the_edit() {
    for seed in 0..150 {
        let mut rng = Rng::with_seed(seed);
        let nodes = rng.usize(5..80);
        let before = random_graph(&mut rng, nodes);
        let (removed, added) = (rng.usize(..4).min(before.len()), rng.usize(..4));
        let mut after = before[removed..].to_vec();
        after.extend((0..added).map(|_| random_quad(&mut rng, nodes + 2)));
        assert!(distance(&before, &after) <= removed + added, "seed {seed}");
    }
}

#[test]
fn the_diff_is_correct_under_any_budget() {
    for seed in 0..200 {
        let (mut rng, mut terms) = (Rng::with_seed(seed), Terms::new());
        let [before, after] = [20, 25].map(|nodes| document(&mut terms, &random_graph(&mut rng, nodes)));
        let options = Options { max_steps: Some(1 << rng.u8(..18)), ..Options::default() };
        checked_diff(&mut terms, &before, &scrambled(&after, &mut rng), options);
    }
}
