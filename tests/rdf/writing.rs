//! What is written, and that it reads back.

use recension::ErrorCode;
use recension::rdf::vocab::{rdf, xsd};
use recension::rdf::{
    Format, Prefixes, Quad, ReadOptions, Term, TermId, Terms, parse, serialize, serialize_keeping_labels,
};

use crate::{assert_isomorphic, convert};

fn trig(text: &str) -> String {
    convert(text, ReadOptions::default(), Format::TriG).unwrap()
}

#[test]
fn a_tidy_document_is_written_as_it_was_read() {
    let text = r#"@prefix : <http://example.org/> .

:mill a :Building ;
  :name "Town Mill"@en, "Stadsmolen"@nl ;
  :built 1850 ;
  :note """Rebuilt after the "great" fire.
Now a museum.""" ;
  :address [
    :city "Ghent" ;
    :place [ :latitude 51.05 ]
  ], [] ;
  :owners ( :abbey :town ) ;
  :wheels (
    [ :metres 4 ]
    ( true 1e3 )
  ) ;
  :miller _:shared .

[] :knows _:shared .

:archive {
  :mill :page <http://example.org/pages/1> .

  :town :size "1."^^<http://www.w3.org/2001/XMLSchema#decimal> .
}
"#;
    assert_eq!(trig(text), text);
}

#[test]
fn scattered_statements_are_gathered_with_their_types_first() {
    let written = trig("PREFIX : <x:> :b :q 1 . :a :p 2 . :b :p 3 . :b :q 4 . :b a :C .");
    assert_eq!(written, "@prefix : <x:> .\n\n:b a :C ;\n  :q 1, 4 ;\n  :p 3 .\n\n:a :p 2 .\n");
}

#[test]
fn chosen_blank_nodes_keep_their_labels() {
    let mut terms = Terms::new();
    let quads = parse(&mut terms, "<x:a> <x:p> _:kept, _:other .", ReadOptions::default()).unwrap().quads;
    let keeps_label = |id| terms.value(id) == "kept";
    let written = serialize_keeping_labels(&terms, quads.as_slice(), Format::Turtle, &Prefixes::new(), &keeps_label);
    assert_eq!(written.unwrap(), "<x:a> <x:p> _:kept, [] .\n");
}

#[test]
fn a_named_graph_is_never_dropped() {
    for format in [Format::Turtle, Format::NTriples] {
        let error = convert("<x:g> { <x:a> <x:p> 1 }", ReadOptions::default(), format).unwrap_err();
        assert_eq!(error.code(), ErrorCode::Invalid);
    }
}

#[test]
fn long_chains_lists_and_rings_read_back() {
    const LENGTH: usize = 20_000;
    let chain = |predicate: &str| -> String {
        (0..LENGTH).map(|at| format!("_:n{at} <{}> {at} ; <{predicate}> _:n{} .\n", rdf::FIRST, at + 1)).collect()
    };
    let list_end = format!("_:n{LENGTH} <{}> 0 ; <{}> () .", rdf::FIRST, rdf::REST);
    for text in [
        format!("<x:a> <x:p> _:n0 . {}", chain("x:next")),
        format!("<x:a> <x:p> _:n0 . {} {list_end}", chain(rdf::REST)),
        format!("{} _:n{LENGTH} <{}> _:n0 .", chain(rdf::REST), rdf::REST),
    ] {
        let count = |text: &str| parse(&mut Terms::new(), text, ReadOptions::default()).unwrap().quads.len();
        assert_eq!(count(&trig(&text)), count(&text));
    }
}

#[test]
fn any_string_and_any_label_read_back() {
    let mut random = fastrand::Rng::with_seed(2);
    let pieces = ["\"", "\"", "\n", "\r", "\\", "\t", "\0", "'", "é", ".", "1", "e", "-", " ", "true"];
    for _ in 0..2_000 {
        let value: String = (0..random.usize(..6)).map(|_| random.choice(pieces).unwrap()).collect();
        let datatype = random.choice([xsd::STRING, xsd::INTEGER, xsd::DECIMAL, xsd::DOUBLE, xsd::BOOLEAN]).unwrap();
        let mut terms = Terms::new();
        let (node, literal) = (terms.blank(&value), terms.intern(Term::typed(&value, datatype)));
        let quad = Quad::new(node, terms.iri("x:p"), literal, node);
        for format in [Format::TriG, Format::NQuads] {
            let text = serialize(&terms, &[quad], format, &Prefixes::new()).unwrap();
            let read = parse(&mut terms, &text, ReadOptions::default()).expect(&text).quads;
            assert_eq!(read.as_slice()[0].object, literal, "{text}");
        }
    }
}

#[test]
fn any_tangle_of_blank_nodes_and_list_cells_reads_back() {
    let mut random = fastrand::Rng::with_seed(3);
    let mut terms = Terms::new();
    let nodes = ["a", "b", "c", "d"].map(|label| terms.blank(label));
    let [first, rest, nil, other] = [rdf::FIRST, rdf::REST, rdf::NIL, "x:p"].map(|iri| terms.iri(iri));
    for _ in 0..3_000 {
        let mut quads = Vec::new();
        for subject in nodes.into_iter().chain([other]) {
            for predicate in [first, rest, other] {
                let object = if random.u8(..3) == 0 { random.choice(nodes).unwrap() } else { nil };
                let graph = if random.u8(..20) == 0 { nodes[0] } else { TermId::DEFAULT_GRAPH };
                if random.u8(..8) < if predicate == other { 1 } else { 7 } {
                    quads.push(Quad::new(subject, predicate, object, graph));
                }
            }
        }
        random.shuffle(&mut quads);
        let write = |format| serialize(&terms, &quads, format, &Prefixes::new()).unwrap();
        assert_isomorphic(&write(Format::NQuads), &write(Format::TriG));
    }
}
