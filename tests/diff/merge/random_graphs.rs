//! What holds for any three documents, tried on random graphs and lists.

use fastrand::Rng;
use recension::diff::Prefer;
use recension::rdf::{Document, Quad, QuadSet, TermId, Terms, vocab::rdf};

use super::{merged, read};
use crate::graphs::{document, is_isomorphic, random_graph, scrambled};

/// A random graph, and two edits of it with labels of their own.
fn random_versions(terms: &mut Terms, rng: &mut Rng) -> [Document; 3] {
    let nodes = rng.usize(1..12);
    let base = random_graph(rng, nodes);
    let [ours, theirs] = [(); 2].map(|()| {
        let mut quads = random_graph(rng, 2);
        quads.extend(base.iter().filter(|_| rng.u8(..5) > 0).cloned());
        scrambled(&document(terms, &quads), rng)
    });
    [document(terms, &base), ours, theirs]
}

#[test]
fn one_change_alone_or_made_twice_is_the_result() {
    for seed in 0..300 {
        let (mut rng, mut terms) = (Rng::with_seed(seed), Terms::new());
        let [base, edit, _] = random_versions(&mut terms, &mut rng);
        let (same_base, same_edit) = (scrambled(&base, &mut rng), scrambled(&edit, &mut rng));
        for (law, sides) in [[&edit, &same_base], [&same_base, &edit], [&edit, &same_edit]].into_iter().enumerate() {
            let result = merged(&mut terms, [&base, sides[0], sides[1]], Prefer::Ours);
            assert_eq!(result.conflicts, [], "seed {seed}, law {law}");
            assert!(is_isomorphic(&terms, &result.document.quads, &edit.quads), "seed {seed}, law {law}");
        }
    }
}

#[test]
fn nothing_is_dropped_silently_and_a_conflict_can_be_settled_the_other_way() {
    for seed in 0..300 {
        let (mut rng, mut terms) = (Rng::with_seed(seed), Terms::new());
        let [base, ours, theirs] = random_versions(&mut terms, &mut rng);
        let result = merged(&mut terms, [&base, &ours, &theirs], Prefer::Ours);
        let ours_in_dispute: QuadSet = result.conflicts.iter().flat_map(|conflict| conflict.ours.clone()).collect();
        let theirs_in_dispute = result.conflicts.iter().flat_map(|conflict| conflict.theirs.clone());
        let settled: QuadSet = result.document.quads.difference(&ours_in_dispute).chain(theirs_in_dispute).collect();
        let other_way = merged(&mut terms, [&base, &ours, &theirs], Prefer::Theirs).document.quads;
        assert!(is_isomorphic(&terms, &settled, &other_way), "seed {seed}");

        // Whatever the labels, a quad of a shape that the base lacks was added, and one that a side lacks was removed.
        let shapes = |quads: &QuadSet| -> QuadSet {
            quads.iter().map(|quad| quad.map(|id| if id.is_blank() { TermId::MAX } else { id })).collect()
        };
        for (side, outcome) in [(&ours, &result.document.quads), (&theirs, &other_way)] {
            let [base, side, outcome] = [&base.quads, &side.quads, outcome].map(shapes);
            assert!(side.difference(&base).all(|quad| outcome.contains(quad)), "seed {seed}");
            let is_ground = |quad: &Quad| !quad.terms().contains(&TermId::MAX);
            assert!(base.difference(&side).filter(is_ground).all(|quad| !outcome.contains(quad)), "seed {seed}");
        }
    }
}

#[test]
fn a_merged_list_is_always_one_whole_list() {
    for seed in 0..400 {
        let (mut rng, mut terms) = (Rng::with_seed(seed), Terms::new());
        let base: Vec<u32> = (0..rng.u32(..14)).collect();
        let [ours, theirs] = [100, 200].map(|new| {
            let mut items = base.clone();
            for _ in 0..rng.u8(1..3) {
                let from = rng.usize(..=items.len());
                let taken: Vec<_> = items.drain(from..rng.usize(from..=items.len())).collect();
                let to = rng.usize(..=items.len());
                items.splice(to..to, [taken, vec![new], vec![]].into_iter().nth(rng.usize(..3)).unwrap());
            }
            items
        });
        let [base, ours, theirs] = [base, ours, theirs].map(|items| {
            read(&mut terms, &format!(":a :p ({}) .", items.iter().map(|item| format!("{item} ")).collect::<String>()))
        });
        let quads = merged(&mut terms, [&base, &ours, &theirs], Prefer::Ours).document.quads;
        let [rest, nil, p] = [rdf::REST, rdf::NIL, "http://example.org/p"].map(|iri| terms.iri(iri));
        let mut cell = quads.iter().find(|quad| quad.predicate == p).unwrap().object;
        let mut length = 0;
        while cell != nil && length <= quads.len() {
            cell = quads.iter().find(|quad| (quad.subject, quad.predicate) == (cell, rest)).unwrap().object;
            length += 1;
        }
        assert_eq!(quads.len(), 1 + 2 * length, "seed {seed}");
    }
}

#[test]
fn swapping_the_sides_gives_the_same_merge() {
    for seed in 0..300 {
        let (mut rng, mut terms) = (Rng::with_seed(seed), Terms::new());
        let [base, ours, theirs] = random_versions(&mut terms, &mut rng);
        super::laws::symmetric_merge(&mut terms, [&base, &ours, &theirs], &format!("seed {seed}"));
    }
}

#[test]
fn the_members_of_a_merged_container_are_numbered_from_one_and_no_removal_is_undone() {
    for seed in 0..400 {
        let (mut rng, mut terms) = (Rng::with_seed(seed), Terms::new());
        let base: Vec<u32> = (0..rng.u32(..8)).collect();
        let [ours, theirs] = [100, 200].map(|new| {
            let mut items: Vec<_> = base.iter().copied().filter(|_| rng.u8(..5) > 0).collect();
            (new..new + rng.u32(..3)).for_each(|item| items.insert(rng.usize(..=items.len()), item));
            items
        });
        let documents = [&base, &ours, &theirs].map(|items| {
            let members = items.iter().zip(1..).map(|(item, number)| format!("; rdf:_{number} {item} "));
            read(&mut terms, &format!(":a :p [ a rdf:Seq {}] .", members.collect::<String>()))
        });
        let result = merged(&mut terms, documents.each_ref(), Prefer::Ours);
        let member = |quad: Quad| -> Option<(usize, u32)> {
            let number = terms.value(quad.predicate).split_once("#_")?.1;
            Some((number.parse().unwrap(), terms.value(quad.object).parse().unwrap()))
        };
        let mut members: Vec<_> = result.document.quads.iter().filter_map(member).collect();
        members.sort();
        assert!(members.iter().map(|member| member.0).eq(1..=members.len()), "{base:?}, {ours:?}, {theirs:?}");

        let mut found: Vec<_> = members.iter().map(|member| member.1).collect();
        let mut expected = ours.clone();
        if result.conflicts.is_empty() {
            expected.retain(|item| *item >= 100 || theirs.contains(item));
            expected.extend(theirs.iter().filter(|item| **item >= 100));
            found.sort();
            expected.sort();
        }
        assert_eq!(found, expected, "{base:?}, {ours:?}, {theirs:?}");
    }
}
