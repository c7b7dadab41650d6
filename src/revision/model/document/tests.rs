//! Splitting loses nothing, and depends on neither the order of the triples nor the labels of blank nodes.

use std::path::Path;

use fastrand::Rng;
use oxrdf::vocab::rdf;
use oxrdf::{BlankNode, Term};

use super::super::snapshot::Snapshot;
use super::super::vocab::owl;
use super::super::{Stamp, Time};
use oxrdf::Literal;

use super::*;
use crate::diff::are_isomorphic;
use crate::rdf::{Format, ReadOptions, parse};

const DATASET: &str = "https://example.org/d/";
const PREFIXES: &str = "PREFIX : <https://example.org/d/> PREFIX owl: <http://www.w3.org/2002/07/owl#>
    PREFIX rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> PREFIX skos: <http://www.w3.org/2004/02/skos/core#>";

fn iri(name: &str) -> NamedNode {
    NamedNode::new_unchecked(format!("{DATASET}{name}"))
}

fn read(text: &str, format: Format) -> Result<Vec<Triple>> {
    let mut terms = Terms::new();
    let options = ReadOptions { format: Some(format), base_iri: Some(DATASET), ..ReadOptions::default() };
    let quads = parse(&mut terms, text, options)?.quads;
    let triples: TripleSet = quads.iter().map(|quad| terms.triple_ref(quad).into_owned()).collect();
    Ok(triples.iter().cloned().collect())
}

fn graph(turtle: &str) -> Vec<Triple> {
    read(&format!("{PREFIXES} {turtle}"), Format::Turtle).unwrap()
}

fn split_as(scope: Scope, graph: &[Triple]) -> Result<Vec<Record>> {
    let mut terms = Terms::new();
    let quads = graph.iter().map(|triple| terms.intern_triple(triple)).collect();
    let split = if scope == Scope::Whole { all_records } else { records };
    let mut records = split(&Layout::new(DATASET)?, &terms, &quads, usize::MAX)?;
    records.sort_by(|one, other| one.iri.cmp(&other.iri));
    Ok(records)
}

fn whole(turtle: &str) -> Vec<Record> {
    split_as(Scope::Whole, &graph(turtle)).unwrap()
}

fn triples(record: &Record) -> Vec<Triple> {
    record.triples().cloned().collect()
}

/// The name of each record, with the number of its triples.
fn sizes(turtle: &str) -> String {
    let size = |record: &Record| format!(":{} {}", &record.iri.as_str()[DATASET.len()..], record.triples().count());
    whole(turtle).iter().map(size).collect::<Vec<_>>().join(", ")
}

fn saved_and_read(record: &Record) -> Record {
    let stamp = Stamp::at(Time::from_milliseconds(0.0));
    let snapshot = Snapshot { iri: iri("r"), record: record.clone(), stamp, performer: iri("p"), reason: None };
    Snapshot::read(&snapshot.triples().into_iter().collect(), &snapshot.iri).unwrap().record
}

/// `graph` in another order, with other labels.
fn shuffled(graph: &[Triple], random: &mut Rng) -> Vec<Triple> {
    let salt = random.u32(..);
    let other = |blank: &BlankNode| BlankNode::new_unchecked(format!("x{salt}{}", blank.as_str()));
    let mut graph = graph.to_vec();
    for triple in &mut graph {
        if let NamedOrBlankNode::BlankNode(blank) = &mut triple.subject {
            *blank = other(blank);
        }
        if let Term::BlankNode(blank) = &mut triple.object {
            *blank = other(blank);
        }
    }
    random.shuffle(&mut graph);
    graph
}

/// Checks all that is promised of splitting `graph`.
fn check(graph: &[Triple], random: &mut Rng, name: &dyn Fn() -> String) {
    let records = split_as(Scope::Whole, graph).unwrap_or_else(|error| panic!("{error}: {}", name()));
    let assembled = assemble(records.iter());
    assert!(assembled.len() == graph.len() && are_isomorphic(graph, &assembled), "changed: {}", name());

    let again = split_as(Scope::Whole, &shuffled(graph, random)).unwrap();
    assert_eq!(records.len(), again.len(), "{}", name());
    for (record, twin) in records.iter().zip(&again) {
        assert!(record.says_same(twin), "{} depends on order or labels: {}", record.iri, name());
        let stored = saved_and_read(record);
        assert!(
            (&stored.body, &stored.reifications, &stored.nodes) == (&record.body, &record.reifications, &record.nodes),
            "{} reads back otherwise: {}",
            record.iri,
            name()
        );
        let written_back = split_as(Scope::Part, &triples(record)).unwrap();
        assert!(written_back.len() == 1 && written_back[0].says_same(record), "{} is not kept: {}", record.iri, name());
    }
}

fn assert_gives(records: &[Record], turtle: &str) {
    let (assembled, expected) = (assemble(records.iter()), graph(turtle));
    assert!(assembled.len() == expected.len() && are_isomorphic(&assembled, &expected), "{assembled:#?}");
}

/// `record` as a reader writes it back, with the literal `from` changed to `to`.
fn edited(record: &Record, from: &str, to: &str) -> Record {
    let mut triples = triples(record);
    for triple in triples.iter_mut().filter(|triple| triple.object == Literal::from(from).into()) {
        triple.object = Literal::from(to).into();
    }
    split_as(Scope::Part, &triples).unwrap().remove(0)
}

#[test]
fn an_axiom_goes_with_its_source_and_stays_in_the_datasets_graph() {
    let text = ":o a owl:Ontology . :A :is _:r . _:r :on :p . :B :n 1 . :named owl:annotatedSource :A .
        _:x owl:annotatedSource :A ; owl:annotatedTarget _:r . [] owl:annotatedSource _:x . [] owl:annotatedSource _:r .
        [] owl:annotatedSource :named .";
    assert_eq!(sizes(text), ":A 6, :B 1, :named 2, :o 1");
    assert!(whole(text).iter().all(|record| record.reifications.is_empty()));
}

#[test]
fn a_rootless_node_goes_to_the_best_home_that_there_is() {
    let (classes, disjoint) = (":B :n 1 . :A :n 1 . :C :n 1 .", "[] :members (:C :B) .");
    for (rest, expected) in [
        (":z a owl:Ontology ; owl:imports :i . :i a owl:Ontology .", ":A 1, :B 1, :C 1, :i 1, :z 7"),
        (":s a skos:ConceptScheme . [] a :A .", ":A 1, :B 6, :C 1, :s 2"),
        (": :n 1 . _:a :next _:b . _:b :next _:a .", ": 3, :A 1, :B 6, :C 1"),
        ("[] owl:annotatedSource :absent . :s a rdf:Statement .", ": 3, :A 1, :B 6, :C 1"),
    ] {
        let text = format!("{classes} {disjoint} {rest}");
        assert_eq!(sizes(&text), expected);
        assert_gives(&whole(&text), &text);
    }
    assert!(whole("").is_empty());
}

#[test]
fn a_part_of_a_dataset_never_writes_a_record_that_it_only_mentions() {
    for text in ["[] owl:annotatedSource :A .", ":B :n 1 . [] :members (:A) .", ":s a rdf:Statement ; rdf:subject :A ."]
    {
        assert_eq!(split_as(Scope::Part, &graph(text)).unwrap_err().code(), crate::ErrorCode::Invalid, "{text}");
    }
}

#[test]
fn copies_are_joined_while_they_agree() {
    let text = ":A :by _:n ; :title 'a' . :B :by _:n . :C :by _:n . _:n :at [ :in 'x' ] . :D :by [ :at [ :in 'x' ] ] .";
    let mut records = whole(text);
    records[0] = edited(&records[0], "a", "b");
    assert_gives(&records, &text.replace("'a'", "'b'"));
    records[0] = edited(&records[0], "x", "y");
    let parted = ":A :by [ :at [ :in 'y' ] ] ; :title 'b' . :B :by _:n . :C :by _:n . _:n :at [ :in 'x' ] .
        :D :by [ :at [ :in 'x' ] ] .";
    assert_gives(&records, parted);
}

#[test]
fn a_new_record_that_is_made_from_anothers_triples_shares_nothing() {
    let mut records = whole(":A :by _:n . :B :by _:n . _:n :name 'x' .");
    let mut copy = triples(&records[0]);
    copy[0].subject = iri("C").into();
    records.extend(split_as(Scope::Part, &copy).unwrap());
    assert_gives(&records, ":A :by _:n . :B :by _:n . _:n :name 'x' . :C :by [ :name 'x' ] .");
    // A rename keeps the sharing.
    assert_gives(
        &[records.remove(1), Record::from_triples(&iri("C"), copy)],
        ":C :by _:n . :B :by _:n . _:n :name 'x' .",
    );
}

#[test]
fn sharing_is_a_difference_and_an_edit_elsewhere_is_none() {
    let shared = whole(":A :by _:n ; :n 1 . :B :by _:n . _:n :name 'x' .");
    assert!(!shared[1].says_same(&whole(":A :by [ :name 'x' ] ; :n 1 . :B :by [ :name 'x' ] .")[1]));
    assert!(shared[1].says_same(&whole(":A :by _:n ; :n 2 . :B :by _:n . :C :of _:n . _:n :name 'x' .")[1]));
}

#[test]
fn a_record_from_triples_drops_nothing() {
    let text = "[] owl:annotatedSource :A . :other :n 1 . _:a :next _:a . :s a rdf:Statement ; rdf:subject :A .";
    assert_gives(&[Record::from_triples(&iri("A"), graph(text))], text);
    assert!(Record::from_triples(&iri("A"), Vec::new()).is_empty());
}

#[test]
fn long_equal_lists_that_are_shared_come_back() {
    let list = ":one ".repeat(500);
    let text = format!(":A :p _:a, _:b . :B :p _:a . :C :p _:b . _:a :list ({list}) . _:b :list ({list}) .");
    assert_gives(&whole(&text), &text);
}

fn random_graph(random: &mut Rng) -> Vec<Triple> {
    let (iris, blanks) = (random.usize(1..5), random.usize(1..9));
    let node = |random: &mut Rng| match random.usize(..iris + blanks) {
        number if number < iris => NamedOrBlankNode::from(iri(&format!("r{number}"))),
        number => BlankNode::new_unchecked(format!("b{number}")).into(),
    };
    let triple = |_| {
        let subject = node(random);
        match random.usize(..24) {
            0 => Triple::new(subject, rdf::TYPE, owl::ONTOLOGY),
            1..3 => Triple::new(subject, rdf::TYPE, rdf::STATEMENT),
            3..6 => Triple::new(subject, rdf::SUBJECT, node(random)),
            6..10 => Triple::new(subject, owl::ANNOTATED_SOURCE, node(random)),
            10..13 => Triple::new(subject, iri("n"), Literal::from(random.bool())),
            _ => Triple::new(subject, iri("p"), node(random)),
        }
    };
    let triples: TripleSet = (0..2 * blanks).map(triple).collect();
    triples.iter().cloned().collect()
}

#[test]
fn random_graphs_come_back() {
    let random = &mut Rng::with_seed(1);
    for _ in 0..2000 {
        let graph = random_graph(random);
        check(&graph, random, &|| graph.iter().map(|triple| format!("\n{triple} .")).collect());
    }
}

/// Checks each document below `folder` that can be read, and gives their number.
fn check_files(folder: &Path, random: &mut Rng) -> usize {
    let check_file = |path: std::path::PathBuf| {
        let format = match path.extension().and_then(|it| it.to_str()) {
            _ if path.is_dir() => return check_files(&path, random),
            Some("ttl") => Format::Turtle,
            Some("nq") => Format::NQuads,
            Some("owl" | "rdf") => Format::RdfXml,
            _ => return 0,
        };
        let Ok(Ok(graph)) = std::fs::read_to_string(&path).map(|text| read(&text, format)) else { return 0 };
        check(&graph, random, &|| path.display().to_string());
        1
    };
    std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).map(check_file).sum()
}

#[test]
fn real_files_and_the_w3c_suites_come_back() {
    for folder in ["iao", "pairs", "merges", "w3c/rdf-turtle", "w3c/rdf-xml", "w3c/rdf-canon"] {
        let Some(path) = crate::test_support::shared(&format!("rdf/{folder}")) else { return };
        assert!(check_files(&path, &mut Rng::with_seed(2)) > 0, "{folder}");
    }
}
