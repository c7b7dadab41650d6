//! Two versions of real documents, whose smallest diffs have been proved.

use std::fs::read_to_string;

use fastrand::Rng;
use recension::diff::Options;
use recension::rdf::{ReadOptions, Terms, parse};
use serde_json::Value;

use crate::graphs::{checked_diff, scrambled};
use crate::support::shared;

#[test]
fn real_diffs_are_within_two_percent_of_the_minimum_in_any_order() {
    let Some(folder) = shared("rdf/pairs") else { return };
    let index: Value = serde_json::from_str(&read_to_string(folder.join("pairs.json")).unwrap()).unwrap();
    let pairs: Vec<_> = index["pairs"].as_array().unwrap().iter().filter(|pair| pair["format"] == "turtle").collect();
    assert_eq!(pairs.len(), 8);
    for pair in pairs {
        let mut terms = Terms::new();
        let [before, after] = ["before", "after"].map(|side| {
            let text = read_to_string(folder.join(pair[side]["file"].as_str().unwrap())).unwrap();
            parse(&mut terms, &text, ReadOptions { base_iri: pair["base"].as_str(), ..Default::default() }).unwrap()
        });
        let minimum = pair["lowerBound"].as_u64().unwrap() as usize;
        let shuffled = scrambled(&after, &mut Rng::with_seed(5));
        for (before, after) in [(&before, &after), (&shuffled, &before)] {
            let diff = checked_diff(&mut terms, before, after, Options::default());
            let ground = diff.removals().iter().chain(diff.additions()).filter(|quad| quad.is_ground()).count();
            assert_eq!(ground, pair["ground"]["total"], "{}", pair["id"]);
            assert!((minimum..=minimum * 102 / 100).contains(&diff.size()), "{}: {}", pair["id"], diff.size());
            assert!(!diff.budget_exhausted(), "{}", pair["id"]);
        }
    }
}
