//! A document never differs from itself because of labels or order.

use fastrand::Rng;
use recension::diff::{Options, diff};
use recension::rdf::{Terms, parse};

use crate::graphs::{Words, blank, distance, list, scrambled, triple};
use crate::support::shared;

/// Links in both directions between the nodes `first..first + count` that are `adjacent`.
fn undirected(first: usize, count: usize, adjacent: impl Fn(usize, usize) -> bool) -> Vec<Words> {
    let pairs = (0..count).flat_map(|a| (0..count).map(move |b| (a, b)));
    let linked = pairs.filter(|&(a, b)| a != b && (adjacent(a, b) || adjacent(b, a)));
    linked.map(|(a, b)| triple(blank(first + a), "link", blank(first + b))).collect()
}

/// The rook's graph and Shrikhande's have 16 nodes each, and no count of neighbours tells them apart.
fn rook(first: usize) -> Vec<Words> {
    undirected(first, 16, |a, b| a / 4 == b / 4 || a % 4 == b % 4)
}

fn shrikhande(first: usize) -> Vec<Words> {
    undirected(first, 16, |a, b| matches!(((4 + a / 4 - b / 4) % 4, (4 + a % 4 - b % 4) % 4), (0 | 1, 0 | 1)))
}

fn assert_same_as_itself(quads: &[Words]) {
    assert_eq!(distance(quads, quads), 0);
}

#[test]
fn a_long_list_of_one_item_is_the_same_as_itself() {
    assert_same_as_itself(&list(&[0; 10_000]));
}

#[test]
fn thousands_of_identical_siblings_are_the_same_as_themselves() {
    for parent in ["named", "_blank"] {
        assert_same_as_itself(&(0..10_000).map(|index| triple(parent, "has", blank(index))).collect::<Vec<_>>());
    }
}

#[test]
fn cycles_of_several_lengths_are_the_same_as_themselves_even_under_one_hub() {
    let (mut quads, mut first) = (Vec::new(), 0);
    for length in (0..900).map(|index| [3, 6, 1, 2, 12][index % 5]) {
        quads.extend((0..length).map(|at| triple(blank(first + at), "next", blank(first + (at + 1) % length))));
        first += length;
    }
    assert_same_as_itself(&quads);
    quads.extend((0..first).map(|node| triple("_hub", "has", blank(node))));
    assert_same_as_itself(&quads);
}

#[test]
fn strongly_regular_graphs_are_the_same_as_themselves_but_not_as_each_other() {
    let mut quads: Vec<_> =
        (0..10).flat_map(|index| [rook(32 * index), shrikhande(32 * index + 16)]).flatten().collect();
    assert_same_as_itself(&quads);
    quads.extend((0..320).map(|node| triple("_hub", "has", blank(node))));
    assert_same_as_itself(&quads);
    assert!(distance(&rook(0), &shrikhande(0)) > 0);
}

#[test]
fn cliques_and_hypercubes_are_the_same_as_themselves() {
    assert_same_as_itself(&undirected(0, 40, |_, _| true));
    assert_same_as_itself(&undirected(0, 256, |a, b| (a ^ b).is_power_of_two()));
}

#[test]
fn a_latin_square_of_blank_subjects_objects_and_graphs_is_the_same_as_itself() {
    let cell = |at: usize| [blank(at / 8), "p".to_owned(), blank(8 + at % 8), blank(16 + (at / 8 + at) % 8)];
    assert_same_as_itself(&(0..64).map(cell).collect::<Vec<_>>());
}

#[test]
fn random_regular_graphs_are_the_same_as_themselves() {
    let mut rng = Rng::with_seed(3);
    for count in [10, 50, 400] {
        let mut targets: Vec<_> = (0..count).collect();
        let mut quads = Vec::new();
        for _ in 0..3 {
            rng.shuffle(&mut targets);
            quads.extend(targets.iter().enumerate().map(|(node, &target)| triple(blank(node), "link", blank(target))));
        }
        assert_same_as_itself(&quads);
    }
}

#[test]
fn the_w3c_canonicalisation_inputs_are_the_same_as_their_canonical_forms() {
    let Some(folder) = shared("rdf/w3c/rdf-canon/rdfc10") else { return };
    let mut rng = Rng::with_seed(4);
    let mut count = 0;
    for path in folder.read_dir().unwrap().map(|entry| entry.unwrap().path().display().to_string()) {
        let Some(stem) = path.strip_suffix("-in.nq") else { continue };
        let input = std::fs::read_to_string(&path).unwrap();
        // The suite's poison graph has no canonical form.
        let canonical = std::fs::read_to_string(format!("{stem}-rdfc10.nq")).unwrap_or_else(|_| input.clone());
        let mut terms = Terms::new();
        let [input, canonical] = [input, canonical].map(|text| parse(&mut terms, &text, Default::default()).unwrap());
        for _ in 0..5 {
            assert!(diff(&terms, &input, &scrambled(&canonical, &mut rng), &Options::default()).is_empty(), "{path}");
        }
        count += 1;
    }
    assert!(count > 60);
}
