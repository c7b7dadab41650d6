//! Documents made in code, and the checks that hold for the diff of any two.

use std::collections::HashMap;

use fastrand::Rng;
use recension::diff::{Diff, Options, diff};
use recension::rdf::{Document, Quad, QuadSet, Term, Terms};

/// A quad of words: `_x` is a blank node, the empty word is the default graph, and any other is an IRI.
pub type Words = [String; 4];

pub fn triple(subject: impl ToString, predicate: impl ToString, object: impl ToString) -> Words {
    [subject.to_string(), predicate.to_string(), object.to_string(), String::new()]
}

pub fn blank(number: usize) -> String {
    format!("_{number}")
}

/// A list that hangs from a named subject.
pub fn list(items: &[usize]) -> Vec<Words> {
    let cell = |index| if index < items.len() { blank(index) } else { "nil".to_owned() };
    let cells = items.iter().enumerate();
    let cells = cells.flat_map(|(at, item)| [triple(cell(at), "first", item), triple(cell(at), "rest", cell(at + 1))]);
    cells.chain([triple("s", "items", cell(0))]).collect()
}

pub fn random_quad(rng: &mut Rng, nodes: usize) -> Words {
    let mut term = |chance| if rng.u8(..10) < chance { blank(rng.usize(..nodes)) } else { rng.u8(..3).to_string() };
    let (subject, object, graph) = (term(8), term(6), term(5));
    [subject, format!("p{}", rng.u8(..2)), object, if rng.u8(..8) == 0 { graph } else { String::new() }]
}

pub fn random_graph(rng: &mut Rng, nodes: usize) -> Vec<Words> {
    (0..rng.usize(..3 * nodes)).map(|_| random_quad(rng, nodes)).collect()
}

pub fn is_isomorphic(terms: &Terms, a: &QuadSet, b: &QuadSet) -> bool {
    diff(terms, &a.clone().into(), &b.clone().into(), &Options::default()).is_empty()
}

pub fn document(terms: &mut Terms, quads: &[Words]) -> Document {
    let mut intern = |word: &String| match word.strip_prefix('_') {
        Some(label) => terms.blank(label),
        None if word.is_empty() => terms.intern(Term::DefaultGraph),
        None => terms.iri(word),
    };
    quads.iter().map(|quad| Quad::from(quad.each_ref().map(&mut intern))).collect::<QuadSet>().into()
}

/// The same graph in another order, with its labels dealt out anew.
pub fn scrambled(document: &Document, rng: &mut Rng) -> Document {
    let mut labels: Vec<_> = document.quads.iter().flat_map(Quad::terms).filter(|id| id.is_blank()).collect();
    labels.sort();
    labels.dedup();
    let mut dealt = labels.clone();
    rng.shuffle(&mut dealt);
    let relabel: HashMap<_, _> = labels.into_iter().zip(dealt).collect();
    let mut quads: Vec<_> = document.quads.iter().map(|quad| quad.map(|id| *relabel.get(&id).unwrap_or(&id))).collect();
    rng.shuffle(&mut quads);
    quads.into_iter().collect::<QuadSet>().into()
}

/// `(document − removals) ∪ additions`, where each removal must be present and each addition absent.
pub fn applied(terms: &mut Terms, document: &Document, diff: &Diff) -> Document {
    let mut copy = |quad: &Quad| quad.map(|id| terms.intern(diff.terms().get(id)));
    let removals: QuadSet = diff.removals().iter().map(&mut copy).collect();
    let additions: QuadSet = diff.additions().iter().map(&mut copy).collect();
    assert!(removals.iter().all(|quad| document.quads.contains(quad)), "a removal is not in the document");
    assert!(additions.iter().all(|quad| !document.quads.contains(quad)), "an addition is in the document");
    document.quads.difference(&removals).chain(&additions).collect::<QuadSet>().into()
}

/// The diff of two documents, checked to lead from one to the other and back.
pub fn checked_diff(terms: &mut Terms, before: &Document, after: &Document, options: Options) -> Diff {
    let found = diff(terms, before, after, &options);
    let result = applied(terms, before, &found);
    assert!(diff(terms, &result, after, &Options::default()).is_empty(), "applying the diff does not give `after`");
    assert!(applied(terms, &result, &found.clone().invert()).quads == before.quads, "the inverse does not undo it");
    found
}

/// The size of the checked diff between two graphs, after scrambling both.
pub fn distance(before: &[Words], after: &[Words]) -> usize {
    let (mut terms, mut rng) = (Terms::new(), Rng::with_seed(before.len() as u64));
    let [before, after] = [before, after].map(|quads| scrambled(&document(&mut terms, quads), &mut rng));
    let diff = checked_diff(&mut terms, &before, &after, Options::default());
    assert!(!diff.budget_exhausted());
    diff.size()
}
