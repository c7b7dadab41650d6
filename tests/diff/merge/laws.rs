//! The laws in `docs/merge.md`, tried with seeded edits of real ontologies.

use std::fs::read_to_string;

use fastrand::Rng;
use recension::diff::{Merge, Prefer, diff};
use recension::rdf::{Document, Quad, ReadOptions, TermId, Terms, parse, vocab::rdf};

use super::edits::{Edit, Tree, trees};
use super::merged;
use crate::graphs::is_isomorphic;
use crate::support::shared;

const ONTOLOGIES: [&str; 5] = [
    "gist-core/before.ttl",
    "fibo-contracts/before.rdf",
    "knora-base/before.ttl",
    "dash-shapes/before.ttl",
    "uco-observable/before.ttl",
];

/// `RECENSION_SEEDS=20000` looks further.
fn seeds() -> u64 {
    std::env::var("RECENSION_SEEDS").map_or(200, |count| count.parse().unwrap())
}

/// The merge that prefers ours, checked to be the same when the sides are swapped.
pub fn symmetric_merge(terms: &mut Terms, [base, ours, theirs]: [&Document; 3], case: &str) -> Merge {
    let result = merged(terms, [base, ours, theirs], Prefer::Ours);
    let swapped = merged(terms, [base, theirs, ours], Prefer::Theirs);
    assert!(is_isomorphic(terms, &result.document.quads, &swapped.document.quads), "{case}");
    let outline = |merge: &Merge, is_swapped: bool| {
        let masked = |quads: &[Quad]| {
            let masked = quads.iter().map(|quad| quad.terms().map(|id| Some(id).filter(|id| !id.is_blank())));
            let mut masked: Vec<_> = masked.collect();
            masked.sort();
            masked
        };
        let conflicts = merge.conflicts.iter().map(|conflict| {
            let sides =
                if is_swapped { [&conflict.theirs, &conflict.ours] } else { [&conflict.ours, &conflict.theirs] };
            (conflict.kind.as_str(), conflict.at.predicate, masked(&conflict.base), sides.map(|quads| masked(quads)))
        });
        let mut conflicts: Vec<_> = conflicts.collect();
        conflicts.sort();
        conflicts
    };
    assert_eq!(outline(&result, false), outline(&swapped, true), "{case}");
    result
}

/// Calls `check` with one subject after another of each ontology. One with more blank nodes comes up more often.
fn for_real_subjects(mut check: impl FnMut(&mut Terms, &mut Rng, (TermId, &Tree), &str)) {
    let Some(folder) = shared("rdf/pairs") else { return };
    for file in ONTOLOGIES {
        let mut terms = Terms::new();
        let options = ReadOptions { base_iri: Some("http://example.org/"), ..ReadOptions::default() };
        let document = parse(&mut terms, &read_to_string(folder.join(file)).unwrap(), options).unwrap();
        let links = document.quads.iter().filter(|quad| quad.subject.is_iri() && quad.object.is_blank());
        let is_cell = |quad: &Quad| [rdf::FIRST, rdf::REST].contains(&terms.value(quad.predicate));
        let subjects: Vec<_> = links.filter(|quad| !is_cell(quad)).map(|quad| quad.subject).collect();
        let trees = trees(&mut terms, &document, &subjects);
        for seed in 0..seeds() {
            let mut rng = Rng::with_seed(seed);
            let at = rng.usize(..subjects.len());
            check(&mut terms.clone(), &mut rng, (subjects[at], &trees[at]), &format!("{file}, seed {seed}"));
        }
    }
}

fn edited(tree: &Tree, count: usize, terms: &mut Terms, rng: &mut Rng) -> (Tree, Vec<Edit>) {
    let mut tree = tree.clone();
    let edit = |_| {
        let edit = tree.random_edit(terms, rng);
        assert!(tree.apply(&edit));
        edit
    };
    let edits = (0..count).map(edit).collect();
    (tree, edits)
}

/// What each side and the merge did to the base.
fn show(terms: &Terms, [base, ours, theirs]: [&Document; 3], result: &Document) -> String {
    let changes = [("ours", ours), ("theirs", theirs), ("merged", result)];
    changes.map(|(name, after)| format!("{name}:\n{}", diff(terms, base, after, &Default::default()))).concat()
}

#[test]
fn an_edit_lands_on_the_thing_that_was_edited_or_is_a_conflict() {
    let (mut compatible, mut clean) = (0, 0);
    for_real_subjects(|terms, rng, (subject, base), case| {
        let (ours, _) = edited(base, rng.usize(1..3), terms, rng);
        let (theirs, their_edits) = edited(base, 1, terms, rng);
        let documents = [base, &ours, &theirs].map(|tree| tree.document(subject, terms, rng));
        let result = symmetric_merge(terms, documents.each_ref(), case);

        // If we took away the place of their edit, they must have wanted it gone too.
        let mut expected = ours.clone();
        let has_place = expected.apply(&their_edits[0]);
        let is_possible =
            has_place || matches!(their_edits[0], Edit::RemoveNode(_) | Edit::RemoveValue(..) | Edit::Swap(..));
        compatible += usize::from(has_place);
        if result.conflicts.is_empty() {
            clean += 1;
            let found = trees(terms, &result.document, &[subject]).remove(0);
            let shown = || show(terms, documents.each_ref(), &result.document);
            assert!(is_possible && found.content() == expected.content(), "{case}\n{}", shown());
        }
    });
    // A merge that called everything a conflict would keep the law too.
    assert!(clean * 10 >= compatible * 8, "{clean} of {compatible} compatible pairs of edits were merged");
}

#[test]
fn what_both_sides_agree_on_survives() {
    for_real_subjects(|terms, rng, (subject, base), case| {
        let (common, _) = edited(base, rng.usize(1..4), terms, rng);
        let [ours, theirs] = [(); 2].map(|()| edited(&common, rng.usize(..3), terms, rng).0);
        let documents = [base, &ours, &theirs].map(|tree| tree.document(subject, terms, rng));
        let result = symmetric_merge(terms, documents.each_ref(), case);

        let (found, theirs) = (trees(terms, &result.document, &[subject])[0].parts(), theirs.parts());
        let mut agreed = ours.parts().into_iter().filter(|part| theirs.contains(part));
        let shown = || show(terms, documents.each_ref(), &result.document);
        assert!(agreed.all(|(_, part)| found.iter().any(|found| found.1 == part)), "{case}\n{}", shown());
    });
}
