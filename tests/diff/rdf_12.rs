//! Diffs and patches of triple terms. Random cases are judged by brute force over their text.

use std::collections::BTreeSet;

use fastrand::Rng;
use recension::ErrorCode;
use recension::diff::{ChangeSetOptions, Diff, Fit, Literals, LiveDiff, Options, Patch, diff};
use recension::rdf::{Document, Format, Prefixes, QuadSet, Terms, parse, parse_pair, serialize};

use crate::{PREFIXES, diff_of, diff_with, lines, read};

const REIFIES: &str = "<http://www.w3.org/1999/02/22-rdf-syntax-ns#reifies>";

/// Lines of N-Quads, with a space between any two tokens.
pub type Lines = BTreeSet<String>;

fn random_triple(rng: &mut Rng, nodes: usize, depth: usize) -> String {
    let node = |rng: &mut Rng| {
        if rng.u8(..4) > 0 { format!("_:n{}", rng.usize(..nodes)) } else { format!("<x:{}>", rng.u8(..2)) }
    };
    let (subject, predicate) = (node(rng), ["<x:p>", "<x:q>"][rng.usize(..2)]);
    match rng.u8(..6) {
        0 if depth > 0 => format!("{subject} {predicate} <<( {} )>>", random_triple(rng, nodes, depth - 1)),
        1 if depth > 0 => format!("{subject} {REIFIES} <<( {} )>>", random_triple(rng, nodes, depth - 1)),
        2 => format!("{subject} {predicate} \"a\"@en{}", ["", "--ltr", "--rtl"][rng.usize(..3)]),
        _ => format!("{subject} {predicate} {}", node(rng)),
    }
}

/// A few triples, some of them annotated, with triple terms that nest `depth` deep.
pub fn random_lines(rng: &mut Rng, nodes: usize, depth: usize) -> Lines {
    let mut lines = Lines::new();
    for _ in 0..rng.usize(1..5) {
        let graph = if rng.u8(..8) == 0 { " <x:g>" } else { "" };
        let is_annotated = rng.bool();
        let triple = random_triple(rng, nodes, depth - usize::from(is_annotated));
        if is_annotated {
            let reifier = if rng.u8(..4) > 0 { format!("_:n{}", rng.usize(..nodes)) } else { "<x:0>".to_owned() };
            lines.insert(format!("{reifier} {REIFIES} <<( {triple} )>>{graph} ."));
        }
        lines.insert(format!("{triple}{graph} ."));
    }
    lines
}

/// `lines` with a few removed and a few added.
pub fn edited(lines: &Lines, rng: &mut Rng, nodes: usize, depth: usize) -> Lines {
    let kept: Lines = lines.iter().filter(|_| rng.u8(..4) > 0).cloned().collect();
    let count = rng.usize(..3);
    kept.into_iter().chain(random_lines(rng, nodes, depth).into_iter().take(count)).collect()
}

fn labels(lines: &Lines) -> Vec<&str> {
    let words = lines.iter().flat_map(|line| line.split(' ')).filter(|word| word.starts_with("_:"));
    words.collect::<BTreeSet<_>>().into_iter().collect()
}

fn relabelled(lines: &Lines, from: &[&str], to: &[&str]) -> Lines {
    let word = |word| from.iter().position(|&label| label == word).map_or(word, |at| to[at]);
    lines.iter().map(|line| line.split(' ').map(word).collect::<Vec<_>>().join(" ")).collect()
}

pub fn scrambled(lines: &Lines, rng: &mut Rng) -> Lines {
    let (from, mut to) = (labels(lines), ["_:n0", "_:n1", "_:n2", "_:n3", "_:n4", "_:n5", "_:n6"]);
    rng.shuffle(&mut to);
    relabelled(lines, &from, &to)
}

/// The smallest diff under any pairing of blank nodes.
pub fn distance(one: &Lines, other: &Lines) -> usize {
    fn search(to: &mut Vec<&str>, done: usize, size: &dyn Fn(&[&str]) -> usize) -> usize {
        let places = done..to.len();
        let swapped = |at| {
            to.swap(done, at);
            let smallest = search(to, done + 1, size);
            to.swap(done, at);
            smallest
        };
        places.map(swapped).min().unwrap_or_else(|| size(to))
    }
    let (from, mut to) = (labels(one), labels(other));
    to.extend(
        ["_:u0", "_:u1", "_:u2", "_:u3", "_:u4", "_:u5", "_:u6"].into_iter().take(from.len().saturating_sub(to.len())),
    );
    search(&mut to, 0, &|to| relabelled(one, &from, to).symmetric_difference(other).count())
}

fn text(lines: &Lines) -> String {
    lines.iter().flat_map(|line| [line, "\n"]).collect()
}

pub fn document(terms: &mut Terms, lines: &Lines) -> Document {
    parse(terms, &text(lines), Default::default()).unwrap()
}

pub fn lines_of(terms: &Terms, quads: &QuadSet) -> Lines {
    serialize(terms, quads.as_slice(), Format::NQuads, &Prefixes::new()).unwrap().lines().map(str::to_owned).collect()
}

/// Calls `check` with random pairs of documents, and the diff of each.
fn for_random_edits(count: u64, depth: usize, mut check: impl FnMut(u64, &Lines, &Lines, Diff)) {
    for seed in 0..count {
        let (mut rng, mut terms) = (Rng::with_seed(seed), Terms::new());
        let nodes = rng.usize(1..=5);
        let before = random_lines(&mut rng, nodes, depth);
        let after = scrambled(&edited(&before, &mut rng, nodes, depth), &mut rng);
        let [old, new] = [&before, &after].map(|lines| document(&mut terms, lines));
        check(seed, &before, &after, diff(&terms, &old, &new, &Options::default()));
    }
}

#[test]
fn the_diff_is_as_small_as_brute_force_finds() {
    for_random_edits(500, 1, |seed, before, after, diff| {
        assert_eq!(diff.size(), distance(before, after), "seed {seed}")
    });
}

#[test]
fn relabelling_is_no_change_however_deep_the_nodes_lie() {
    for seed in 0..500 {
        let (mut rng, mut terms) = (Rng::with_seed(seed), Terms::new());
        let mut lines = random_lines(&mut rng, 7, 4);
        let inner = random_triple(&mut rng, 7, 4);
        lines.insert(format!("_:n0 <x:p> <<( _:n1 <x:p> <<( _:n2 <x:p> <<( {inner} )>> )>> )>> _:n3 ."));
        let [old, new] = [&lines, &scrambled(&lines, &mut rng)].map(|lines| document(&mut terms, lines));
        assert_eq!(diff(&terms, &old, &new, &Options::default()).to_string(), "", "seed {seed}");
    }
}

#[test]
fn a_diff_its_inverse_and_its_patches_lead_to_the_other_side() {
    for_random_edits(300, 3, |seed, before, after, diff| {
        let mut terms = Terms::new();
        let [old, moved, new] =
            [before, &scrambled(before, &mut Rng::with_seed(seed)), after].map(|it| document(&mut terms, it).quads);
        let change_set = diff.to_change_set(&ChangeSetOptions { format: Some(Format::TriG), ..Default::default() });
        let mut results = vec![(diff.apply(&mut terms, &moved, Fit::Strict), after)];
        results.push((diff.clone().invert().apply(&mut terms, &new, Fit::Strict), before));
        for patch in [diff.to_rdf_patch(), change_set.unwrap()] {
            let patch = Patch::parse(&mut terms, &patch, Default::default()).unwrap();
            results.push((patch.apply(&terms, &old, Fit::Strict), after));
        }
        for (at, (result, expected)) in results.into_iter().enumerate() {
            let result = result.unwrap_or_else(|error| panic!("seed {seed}, way {at}: {error}"));
            assert_eq!(distance(&lines_of(&terms, &result), expected), 0, "seed {seed}, way {at}");
        }
    });
}

#[test]
fn each_syntax_reads_back_what_it_wrote() {
    for_random_edits(500, 3, |seed, lines, _, _| {
        let mut terms = Terms::new();
        let quads = document(&mut terms, lines).quads;
        let has_graphs = text(lines).contains("<x:g>");
        for format in [Format::TriG, Format::RdfXml].into_iter().filter(|format| format.has_graphs() || !has_graphs) {
            let written = serialize(&terms, quads.as_slice(), format, &Prefixes::new()).unwrap();
            let read =
                parse(&mut terms, &written, Default::default()).unwrap_or_else(|error| panic!("{error}\n{written}"));
            assert_eq!(distance(&lines_of(&terms, &read.quads), lines), 0, "seed {seed}\n{written}");
        }
    });
}

#[cfg(feature = "store")]
mod sparql {
    use recension::store::{MemoryStore, Store};

    use super::*;

    fn updated(before: &str, diff: &Diff) -> String {
        let store = MemoryStore::new();
        store.load(before, Default::default()).unwrap();
        let update = diff.to_sparql_update(None).unwrap();
        pollster::block_on(store.update(&update)).unwrap_or_else(|error| panic!("{error}\n{update}"));
        store.dump()
    }

    #[test]
    fn an_update_leads_to_the_other_side() {
        for_random_edits(300, 3, |seed, before, after, diff| {
            let result = updated(&text(before), &diff).lines().map(str::to_owned).collect();
            assert_eq!(distance(&result, after), 0, "seed {seed}: {before:#?} to {after:#?} gives {result:#?}");
        });
    }

    #[test]
    fn an_update_tells_a_node_from_one_that_differs_only_by_being_in_a_triple_term() {
        let items: String = (0..60).map(|item| format!("{item} ")).collect();
        for (before, after) in [
            (":s :p [ :q 1 ], [ :q 1 ] {| :by :a |} .", ":s :p [ :q 1 ] {| :by :a |} ."),
            (":s :p [ :q 1 ] {| :by :a |}, [ :q 1 ] .", ":s :p [ :q 1 ] {| :by :a |} ."),
            (
                ":s :p _:a, _:b . :t :p <<( :t :p <<( _:a :p 1 )>> )>> .",
                ":s :p _:a . :t :p <<( :t :p <<( _:a :p 1 )>> )>> .",
            ),
            (
                &format!(":s :p ({items}) {{| :by :a |}}, ({items}) ."),
                &format!(":s :p ({items}) {{| :by :b |}}, ({items} 1) ."),
            ),
        ] {
            assert_eq!(
                diff_of(&updated(&format!("{PREFIXES}{before}"), &diff_of(before, after)), after).to_string(),
                ""
            );
        }
    }
}

#[test]
fn an_edited_annotation_is_shown_under_its_triple() {
    let diff = diff_of(":s :p 1 {| :by :a |}, 2 {| :by :b |} .", ":s :p 2 {| :by :a |}, 1 {| :by :b |} .");
    assert_eq!(
        diff.to_string(),
        "  :s :p 1 ~ _:b0\n-   :by :a\n+   :by :b\n\n  :s :p 2 ~ _:b1\n-   :by :b\n+   :by :a\n"
    );
}

#[test]
fn a_direction_is_part_of_a_literal() {
    assert_eq!(
        lines(&diff_of(":s :p 'a'@ar .", ":s :p 'a'@AR--rtl .")),
        [r#"- :s :p "a"@ar"#, r#"+ :s :p "a"@ar--rtl"#]
    );
}

#[test]
fn literals_in_triple_terms_are_compared_by_value_too() {
    let by_value = Options { literals: Literals::Value, ..Options::default() };
    let (before, after) = (
        ":t :p 1.0 . [] :m 0 ; :p 01 {| :by <<( :a :p 2 )>> |} .",
        ":t :p 1.0 . [] :m 0 ; :p +1 {| :by <<( :a :p 2.0 )>> ; :n 3 |} .",
    );
    let diff = diff_with(before, after, by_value);
    assert_eq!((diff.removals().len(), diff.additions().len()), (0, 1));
    let mut terms = Terms::new();
    let respelled = read(&mut terms, &before.replace("01", "001")).quads;
    assert_eq!(diff.apply(&mut terms, &respelled, Fit::Strict).unwrap().len(), 6);
}

#[test]
fn a_faulty_triple_term_in_a_patch_is_an_error_with_a_place() {
    let deep = format!("A <x:s> <x:p> {} .", "<<( <x:s> <x:p> ".repeat(100_000));
    for (row, code) in [
        ("A <x:s> <x:p> <<( <x:s> <x:p> )>> .", ErrorCode::Syntax),
        ("A <x:s> <x:p> <<( <x:s> <x:p> 1 2 )>> .", ErrorCode::Syntax),
        ("A <x:s> <x:p> <<( 1 <x:p> 1 )>> .", ErrorCode::Syntax),
        ("A <<( <x:s> <x:p> 1 )>> <x:p> 1 .", ErrorCode::Syntax),
        ("A <x:s> <x:p> << <x:s> <x:p> 1 >> .", ErrorCode::Syntax),
        (&deep, ErrorCode::Limit),
    ] {
        let error = Patch::parse(&mut Terms::new(), row, Default::default()).unwrap_err();
        assert_eq!((error.code(), error.location().is_some()), (code, true), "{error}");
    }
}

#[test]
fn skipping_shared_statements_and_following_edits_give_the_fresh_diff() {
    let statements = [
        ":a :p 1 .",
        ":a :p 1 {| :q [ :r [] ] |} .",
        ":a :p 1 ~ :r .",
        ":b :p [ :q [ :r (1 2) ] ] .",
        "VERSION '1.2'",
        "<< :a :p 1 >> :q 2 .",
        ":g { :a :p 1 {| :q 2|}}",
        ":g { :a :p 1 . }",
        ":b :p <<( [] :p 'x'@en--ltr )>> .",
        "[] :p 'x'@en--rtl .",
    ];
    for seed in 0..300 {
        let mut rng = Rng::with_seed(seed);
        let mut version = || {
            let chosen = statements.iter().filter(|_| rng.bool()).map(|it| format!("{it}{}\n", " ".repeat(300)));
            PREFIXES.to_owned() + &chosen.collect::<String>()
        };
        let (before, after, mut terms) = (version(), version(), Terms::new());
        let [old, new] = [&before, &after].map(|text| parse(&mut terms, text, Default::default()).unwrap());
        let fresh = lines(&diff(&terms, &old, &new, &Options::default()));
        let [short_old, short_new] =
            parse_pair(&mut terms, [&before, &after].map(|text| (text.as_str(), Default::default()))).unwrap();
        assert_eq!(lines(&diff(&terms, &short_old, &short_new, &Options::default())), fresh, "seed {seed}");
        let mut live = LiveDiff::new(terms, old, &before, Default::default(), Options::default());
        live.edit(PREFIXES.len()..before.len(), &after[PREFIXES.len()..]).unwrap();
        assert_eq!(lines(&live.diff().unwrap()), fresh, "seed {seed}");
    }
}
