//! The invariant: every removal and addition of the diff is accounted for by something that the review shows.

use std::collections::HashMap;
use std::fs::{read, read_dir};

use fastrand::Rng;
use recension::diff::diff;
use recension::rdf::{Document, Quad, QuadSet, Term, TermId, Terms, decode, parse};
use recension::review::{Change, Review, Text, review};

use super::PREFIXES;
use crate::graphs::scrambled;
use crate::support::shared;

/// The predicates and terms that a syntax of the field says without naming them.
fn is_syntax(iri: &str) -> bool {
    ["22-rdf-syntax-ns#", "/owl#", "/swrl#", "/shacl#", "/XMLSchema#", "rdf-schema#Datatype"]
        .iter()
        .any(|it| iri.contains(it))
}

/// The values that the review shows as removed or as added, and the IRIs of their properties.
fn shown<'a>(changes: &'a [Change], side: usize, texts: &mut Vec<&'a Text>, properties: &mut Vec<&'a str>) {
    for change in changes {
        let text = [&change.before, &change.after][side].as_ref();
        texts.extend(text);
        properties.extend(change.property_iri.as_deref().filter(|_| text.is_some()));
        shown(&change.details, side, texts, properties);
    }
}

/// Checks each statement that occurs more often on one side, whatever its blank nodes: its terms must be shown there.
fn assert_accounted_for(terms: &Terms, documents: [&Document; 2], review: &Review) {
    let mut surplus: HashMap<Quad, i32> = HashMap::new();
    for (document, sign) in documents.into_iter().zip([-1, 1]) {
        for quad in &document.quads {
            *surplus.entry(quad.map(|id| if id.holds_blank() { TermId::MAX } else { id })).or_default() += sign;
        }
    }
    let renamed: Vec<_> =
        review.entities.iter().filter_map(|it| Some([it.from.as_deref()?, &it.iri])).flatten().collect();
    for (quad, count) in surplus.into_iter().filter(|(_, count)| *count != 0) {
        let iri = |id: TermId| (id != TermId::MAX && id.is_iri()).then(|| terms.value(id));
        if quad.terms().into_iter().filter_map(iri).any(|iri| renamed.contains(&iri)) {
            continue;
        }
        let (mut texts, mut properties) = (Vec::new(), Vec::new());
        // A named annotation has no entry of its own.
        let own = iri(quad.subject).filter(|&iri| review.entities.iter().any(|entity| entity.iri == iri));
        let entities = review.entities.iter().filter(|entity| own.is_none_or(|iri| entity.iri == iri));
        entities.for_each(|entity| shown(&entity.changes, usize::from(count > 0), &mut texts, &mut properties));
        let spans = || texts.iter().flat_map(|text| &text.spans);
        assert!(
            own.is_some() || iri(quad.subject).is_none_or(|iri| spans().any(|span| span.iri.as_deref() == Some(iri)))
        );
        let is_named = |iri: &str| {
            properties.contains(&iri)
                || ["#first", "#rest"].iter().any(|link| iri.ends_with(link))
                || spans().any(|span| span.iri.as_deref() == Some(iri))
                || (own.is_none() && (is_syntax(iri) || review.entities.iter().any(|it| it.iri == iri)))
        };
        let object_is_shown = match (quad.object != TermId::MAX).then(|| terms.get(quad.object)) {
            Some(Term::Iri(iri)) => is_named(iri) || iri.ends_with("#nil"),
            Some(Term::Literal(it)) => {
                texts.iter().any(|text| text.to_string().contains(&it.value.replace('\r', "\\r")))
            }
            _ => true,
        };
        let is_axiom = quad.subject == TermId::MAX && terms.value(quad.predicate).ends_with("subClassOf");
        let statement = quad.terms().map(|id| if id == TermId::MAX { "[]" } else { terms.value(id) });
        assert!(
            object_is_shown && (is_named(terms.value(quad.predicate)) || is_axiom),
            "{count} {statement:?}\n{review}"
        );
    }
}

/// Small documents in which the vocabularies are used rightly and wrongly, with cycles, sharing and graphs.
fn random_statement(rng: &mut Rng) -> String {
    let node = |rng: &mut Rng| if rng.bool() { format!("_:n{}", rng.u8(..6)) } else { format!(":e{}", rng.u8(..4)) };
    let (subject, [a, b]) =
        (node(rng), [(); 2].map(|()| if rng.u8(..4) == 0 { rng.u8(..3).to_string() } else { node(rng) }));
    let statement = match rng.u8(..12) {
        0 => format!("{subject} rdfs:subClassOf [ owl:onProperty :p ; owl:someValuesFrom {a} ]"),
        1 => format!("{subject} owl:unionOf ({a} {b})"),
        2 => format!("{subject} :p ({a} {b} 1)"),
        3 => format!("{subject} sh:property [ sh:path {a} ; sh:minCount {b} ]"),
        4 => format!("[] owl:annotatedSource {subject} ; owl:annotatedProperty :p ; owl:annotatedTarget {a} ; :q {b}"),
        5 => format!("_:n{} rdf:subject {subject} ; rdf:predicate :p ; rdf:object {a}", rng.u8(..6)),
        6 => format!("_:n{} rdf:first {a} ; rdf:rest {}", rng.u8(..6), if rng.bool() { "rdf:nil" } else { &b }),
        7 if cfg!(feature = "rdf-12") => format!("{subject} :p {a} {{| :q {b} |}}"),
        8 => format!("{subject} rdfs:label 'l{}'", rng.u8(..3)),
        _ => format!("{subject} :p {a}"),
    };
    if rng.u8(..10) == 0 { format!("GRAPH {} {{ {statement} }}\n", node(rng)) } else { format!("{statement} .\n") }
}

#[test]
fn random_edits_are_all_shown() {
    for seed in 0..250 {
        let (rng, mut terms) = (&mut Rng::with_seed(seed), Terms::new());
        let old: Vec<_> = (0..rng.usize(..9)).map(|_| random_statement(rng)).collect();
        let mut new: Vec<_> = old.iter().filter(|_| rng.u8(..6) > 0).cloned().collect();
        new.extend((0..rng.usize(..3)).map(|_| random_statement(rng)));
        let [before, after] = [&old, &new].map(|it| crate::read(&mut terms, &format!("{PREFIXES}{}", it.concat())));
        let of = |before: &Document, after: &Document| review(&terms, before, after, &Default::default());
        let case = format!("seed {seed}\n{}---\n{}", old.concat(), new.concat());

        let found = of(&before, &after);
        assert_eq!(found.is_empty(), diff(&terms, &before, &after, &Default::default()).is_empty(), "{case}{found}");
        assert_accounted_for(&terms, [&before, &after], &found);
        assert!(!found.to_string().contains("_:") && !found.to_string().contains("first"), "{case}{found}");
        if !after.quads.iter().any(|quad| quad.object.is_triple()) {
            assert!(of(&after, &scrambled(&after, rng)).is_empty(), "{case}");
        }
        // No single quad can go unseen: the review is another without it, or the same only if nothing else differs.
        for dropped in &after.quads {
            let fewer = Document {
                quads: after.quads.iter().filter(|&it| it != dropped).collect::<QuadSet>(),
                ..after.clone()
            };
            assert!(!of(&after, &fewer).is_empty(), "{case}");
            assert_ne!(
                of(&before, &fewer).to_string(),
                found.to_string(),
                "{case}{:?}",
                dropped.terms().map(|id| terms.get(id).to_string())
            );
        }
    }
}

#[test]
fn the_changes_of_real_pairs_are_all_shown() {
    let (Some(pairs), Some(iao)) = (shared("rdf/pairs"), shared("rdf/iao")) else { return };
    let folders = read_dir(pairs).unwrap().map(|entry| entry.unwrap().path()).filter(|path| path.is_dir());
    for folder in folders.chain([iao]) {
        let mut terms = Terms::new();
        let [before, after] = ["before", "after"].map(|side| {
            let mut files = read_dir(&folder).unwrap().map(|entry| entry.unwrap().path());
            let bytes = read(files.find(|path| path.file_stem().unwrap() == side).unwrap()).unwrap();
            parse(&mut terms, &decode(&bytes).unwrap(), Default::default()).unwrap()
        });
        for documents in [[&before, &after], [&after, &before]] {
            let found = review(&terms, documents[0], documents[1], &Default::default());
            assert!(!found.is_empty());
            assert_accounted_for(&terms, documents, &found);
        }
    }
}
