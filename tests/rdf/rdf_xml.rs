//! RDF/XML as people save it.

use recension::rdf::{Format, ReadOptions, decode};
use recension::{Error, ErrorCode, Location};

use crate::{convert, nquads};

fn document(prolog: &str, properties: &str) -> String {
    let namespaces = r#"xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:x="x:""#;
    format!("{prolog}<rdf:Description {namespaces} rdf:about='../a'>\n{properties}</rdf:Description>")
}

fn failure(text: &str) -> Error {
    convert(text, ReadOptions::default(), Format::NQuads).unwrap_err()
}

#[test]
fn text_is_joined_and_its_line_ends_are_normalised() {
    let text = document(
        "\n<?xml version='1.0' encoding='UTF-16'?>",
        "<x:p xml:lang='EN'>a\r\n<!-- -->b<![CDATA[<]]>&#13;</x:p>",
    );
    assert_eq!(nquads(&text), "<../a> <x:p> \"a\\nb<\\r\"@en .\n");
}

#[test]
fn anonymous_nodes_pass_over_written_labels() {
    let text = document("", "<x:p rdf:parseType='Resource'/><x:p rdf:nodeID='b0'/>");
    assert_eq!(nquads(&text), "<../a> <x:p> _:b1 .\n<../a> <x:p> _:b0 .\n");
}

#[test]
fn an_xml_literal_declares_only_the_namespaces_that_it_uses() {
    let text = document("", "<x:p rdf:parseType='Literal'><x:b z='1' a='2'><x:i/></x:b></x:p>");
    assert!(nquads(&text).contains(r#""<x:b xmlns:x=\"x:\" a=\"2\" z=\"1\"><x:i></x:i></x:b>""#));
}

#[test]
fn declared_encodings_are_followed() {
    let bytes = |encoding: &str, body: &[u8]| {
        [format!("<?xml version='1.0' encoding='{encoding}'?>\n").as_bytes(), body].concat()
    };
    for (encoding, byte, expected) in
        [("ISO-8859-1", 0xE9, 'é'), ("windows-1252", 0x80, '€'), ("iso-8859-15", 0xA4, '€')]
    {
        assert!(decode(&bytes(encoding, &[byte])).unwrap().ends_with(expected));
    }
    assert_eq!(decode(&bytes("windows-1252", b"a\x81")).unwrap_err().location(), Some(Location { line: 2, column: 2 }));
    assert_eq!(decode(&bytes("Shift_JIS", b"\x88\x9F")).unwrap_err().code(), ErrorCode::Unsupported);
}

#[test]
fn entities_nest_but_neither_explode_nor_reach_outside() {
    let using =
        |entities: &str, value: &str| document(&format!("<!DOCTYPE a [{entities}]>"), &format!("<x:p>{value}</x:p>"));
    assert_eq!(nquads(&using("<!ENTITY b '&a;2'><!ENTITY a \"1\">", "&b;")), "<../a> <x:p> \"12\" .\n");
    let laughs: String = (1..10).map(|n| format!("<!ENTITY e{n} '{}'>", format!("&e{};", n - 1).repeat(10))).collect();
    let long = format!("<!ENTITY a '{}'>", "x".repeat(10_000));
    for text in [
        using(&(laughs + "<!ENTITY e0 'ha'>"), "&e9;"),
        using(&long, &"&a;".repeat(10_000)),
        using("<!ENTITY a '&a;'>", "&a;"),
    ] {
        assert_eq!(failure(&text).code(), ErrorCode::Limit);
    }
    assert_eq!(failure(&using("<!ENTITY a SYSTEM 'part.xml'>", "&a;")).code(), ErrorCode::Unsupported);
}

#[test]
fn errors_have_a_place() {
    for (properties, column) in
        [("<x:p>🌿</x:p><y:p/>", 15), ("<x:p>🌿</x:p><x:p rdf:resource='a b'/>", 14), (" text", 2)]
    {
        assert_eq!(failure(&document("", properties)).location(), Some(Location { line: 2, column }), "{properties}");
    }
    assert_eq!(failure(document("", "<x:p>1</x:p>").trim_end_matches("</rdf:Description>")).code(), ErrorCode::Syntax);
    assert_eq!(failure(&document("", &"<x:p>".repeat(100_000))).code(), ErrorCode::Limit);
}

#[test]
fn a_stray_character_in_a_tag_is_named_whole() {
    for (tag, found) in [("<x:p\u{A0}/>", "U+00A0"), ("<x:p x:q=“1”/>", "U+201C"), ("<x:p x:q=é/>", "'é'")] {
        let error = failure(&document("", tag));
        assert!(error.message().ends_with(&format!("not {found}")), "{error}");
    }
}

#[test]
fn the_writer_refuses_what_xml_cannot_hold() {
    for text in ["<x:a> <x:1> 1 .", "<x:a> <x:p> '\\u0001' .", "<x:g> { <x:a> <x:p> 1 }"] {
        assert_eq!(convert(text, ReadOptions::default(), Format::RdfXml).unwrap_err().code(), ErrorCode::Invalid);
    }
}
