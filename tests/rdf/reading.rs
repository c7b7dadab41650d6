//! What documents mean.

use recension::rdf::{Format, ReadOptions, Term, Terms, decode, parse};

use crate::{convert, nquads, read_as};

#[test]
fn an_empty_document_has_no_quads() {
    for text in ["", "\u{FEFF}", " \r\n", "# nothing"] {
        assert_eq!(nquads(text), "");
    }
}

#[test]
fn n_quads_are_detected_however_late_the_first_graph_comes() {
    let text = "<x:a> <x:p> <x:b> .\n<x:a> <x:p> <x:b> <x:g> .\n";
    assert_eq!(nquads(text), text);
}

#[test]
fn equal_literals_are_read_once() {
    let text = "<x:a> <x:p> 'x', 'x'^^<http://www.w3.org/2001/XMLSchema#string>, 'y'@en-GB, 'y'@EN-gb .";
    assert_eq!(nquads(text), "<x:a> <x:p> \"x\" .\n<x:a> <x:p> \"y\"@en-gb .\n");
}

#[test]
fn relative_iris_without_a_base_stay_as_written() {
    let text = "@prefix : <#> . <> :p <../a>, <//host/b>, <c/d:e>, '<f>'@base, '1'^^<g>, <x-relative:h> .";
    let objects = ["<../a>", "<//host/b>", "<c/d:e>", "\"<f>\"@base", "\"1\"^^<g>", "<x-relative:h>"];
    assert_eq!(nquads(text), objects.map(|object| format!("<> <#p> {object} .\n")).concat());
    assert_eq!(nquads("<a> <b> <c> <d> .\n"), "<a> <b> <c> <d> .\n");
}

#[test]
fn a_base_applies_from_where_it_is_declared() {
    let text = "<a> <x:p> 'x' . BASE <http://example.org/> <a> <x:p> 'x' .";
    assert_eq!(nquads(text), "<a> <x:p> \"x\" .\n<http://example.org/a> <x:p> \"x\" .\n");
    let options = ReadOptions { format: None, base_iri: Some("http://example.org/b/"), ..ReadOptions::default() };
    assert_eq!(
        convert(text, options, Format::NQuads).unwrap().lines().next(),
        Some("<http://example.org/b/a> <x:p> \"x\" .")
    );
}

#[test]
fn anonymous_nodes_never_take_a_label_that_is_written() {
    assert_eq!(nquads("[] <x:p> [] . _:b0 <x:p> _:b2 ."), "_:b1 <x:p> _:b3 .\n_:b0 <x:p> _:b2 .\n");
}

#[test]
fn labels_like_the_parsers_own_are_kept() {
    let written = "_:riog00000001 <x:p> _:riog00000001d .\n";
    assert_eq!(nquads(&format!("{written} [] <x:p> <x:o> .")), format!("{written}_:b0 <x:p> <x:o> .\n"));
    assert_eq!(convert(written, read_as(Format::NTriples), Format::NTriples).unwrap(), written);
}

#[test]
fn rare_but_valid_spellings_are_read() {
    assert_eq!(nquads("[ # none\n ] <x:p> [#\r] ."), "_:b0 <x:p> _:b1 .\n");
    assert_eq!(nquads("GRAPH[] { <x:a> <x:p> <x:b> }"), "<x:a> <x:p> <x:b> _:b0 .\n");
    assert_eq!(nquads("PREFIX a..b: <x:> a..b:c..d a..b:p a..b: ."), "<x:c..d> <x:p> <x:> .\n");
    for object in ["_:a..b", "\"x\"@e", "\"x\"@abcdefgh-br-1", "_:a...\u{EFFFF}"] {
        let text = format!("<x-relative:a> <x:p> {object} .\n<x:a> <x:p> \"y\"@x-a-00 .\n");
        for format in [Format::Turtle, Format::NTriples] {
            let mut terms = Terms::new();
            let quads = parse(&mut terms, &text, read_as(format)).expect(&text).quads;
            let read = quads.iter().map(|quad| [quad.subject, quad.object].map(|id| terms.get(id)));
            let written = object.strip_prefix("_:").map_or_else(|| Term::tagged("x", &object[4..]), Term::Blank);
            let expected = [[Term::Iri("x-relative:a"), written], [Term::Iri("x:a"), Term::tagged("y", "x-a-00")]];
            assert_eq!(read.collect::<Vec<_>>(), expected);
        }
    }
}

#[test]
fn every_kind_of_line_end_ends_a_line() {
    let lines = ["<x:a> <x:p> <x:b> . # first", "<x:a> <x:p> <x:c> .", ""];
    for format in [Format::NTriples, Format::NQuads, Format::Turtle] {
        for end in ["\n", "\r\n", "\r"] {
            assert_eq!(convert(&lines.join(end), read_as(format), Format::NQuads).unwrap().lines().count(), 2);
        }
    }
}

#[test]
fn utf_16_is_read_with_or_without_its_mark() {
    let text = "<x:a> <x:p> \"🌿\" .";
    for marked in [text.to_owned(), format!("\u{FEFF}{text}")] {
        assert_eq!(decode(marked.as_bytes()).unwrap(), text);
        for bytes_of in [u16::to_le_bytes, u16::to_be_bytes] {
            assert_eq!(decode(&marked.encode_utf16().flat_map(bytes_of).collect::<Vec<_>>()).unwrap(), text);
        }
    }
}
