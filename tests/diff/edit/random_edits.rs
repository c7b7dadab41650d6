//! Seeded random edits of real files. `RECENSION_SEEDS` asks for more of them.

use std::env;
use std::fs::read_to_string;

use fastrand::Rng;
use recension::diff::{Fit, Options, diff};
use recension::rdf::{Document, Quad, Term, Terms, parse};

use super::real_merges::check_merge;
use crate::support::shared;

const FILES: [&str; 6] = [
    "pairs/lv2-metro/after.ttl",
    "pairs/dsp-anything-data/after.ttl",
    "pairs/gist-core/after.ttl",
    "pairs/dash-shapes/after.ttl",
    "pairs/fibo-contracts/after.rdf",
    "merges/dcat-lines-clash/base.rdf",
];

/// `text` after a few random changes to the quads from `start` on, which are made in place and checked.
fn edit(text: &str, start: usize, random: &mut Rng, name: &str) -> String {
    let mut terms = Terms::new();
    let before = parse(&mut terms, text, Default::default()).unwrap();
    let mut quads = before.quads.as_slice().to_vec();
    for _ in 0..random.usize(1..8) {
        let [at, other] = [(); 2].map(|()| (start + random.usize(..40)) % quads.len());
        let (quad, other, number) = (quads[at], quads[other], random.u16(..));
        let [literal, iri, blank] = [
            Term::tagged(&format!("new\n\"{number}\""), "en"),
            Term::Iri(&format!("urn:new:n{number}")),
            Term::Blank(&format!("new{number}")),
        ]
        .map(|term| terms.intern(term));
        match random.u8(..8) {
            0 | 1 => drop(quads.remove(at)),
            2 => quads.retain(|it| it.subject != quad.subject),
            3 => quads[at].object = literal,
            4 => quads.push(Quad { object: other.object, ..quad }),
            5 => quads.push(Quad { predicate: iri, ..quad }),
            6 => quads.extend([Quad { subject: iri, object: literal, ..quad }, Quad { subject: iri, ..other }]),
            _ => quads.extend([Quad { object: blank, ..quad }, Quad { subject: blank, object: literal, ..other }]),
        }
    }
    let after = Document::from(quads.into_iter().collect::<recension::rdf::QuadSet>());
    let change = diff(&terms, &before, &after, &Options::default());
    let edited = change
        .apply_to_text(&mut terms, text.into(), Fit::Strict)
        .unwrap_or_else(|error| panic!("{name}: {error}\n{change}"));
    let actual = parse(&mut terms, &edited.text, Default::default()).unwrap();
    assert!(
        edited.warnings.is_empty() && diff(&terms, &after, &actual, &Options::default()).is_empty(),
        "{name}\n{change}"
    );
    edited.text
}

#[test]
fn random_edits_are_made_in_place_and_merge_as_their_quads_do() {
    let seeds = env::var("RECENSION_SEEDS").map_or(2, |count| count.parse().unwrap());
    for (file, seed) in (0..seeds).flat_map(|seed| FILES.map(|file| (file, seed))) {
        let Some(path) = shared(&format!("rdf/{file}")) else { return };
        let (base, name) = (read_to_string(path).unwrap(), format!("{file} with seed {seed}"));
        let mut random = Rng::with_seed(seed);
        // Both sides edit the same few statements, so that their lines clash.
        let start = random.usize(..10_000);
        let [ours, theirs] = [(); 2].map(|()| edit(&base, start, &mut random, &name));
        check_merge([&base, &ours, &theirs], &name);
    }
}
