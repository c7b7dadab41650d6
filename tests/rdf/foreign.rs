//! Files that are not in a syntax that can be read: the error names what they are.

use recension::diff::Patch;
use recension::rdf::{Format, ReadOptions, Terms, Warnings, decode, parse_with};
use recension::{Error, ErrorCode, Location};

use super::{nquads, read_as};

const RDF: &str = r#"<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:e="x:">"#;

#[track_caller]
fn failure(text: &str, options: ReadOptions<'_>) -> Error {
    let [strict, lenient] = [Warnings::strict(), Warnings::lenient()]
        .map(|mut warnings| parse_with(&mut Terms::new(), text, options, &mut warnings).expect_err(text));
    assert_eq!(strict, lenient);
    assert_eq!(strict.code(), ErrorCode::Syntax, "{strict}");
    strict
}

#[test]
fn another_syntax_is_named() {
    let owl = r#"xmlns="http://www.w3.org/2002/07/owl#""#;
    for (name, text) in [
        ("functional", "# Mills\nPrefix(:=<x:>)\nOntology(<x:o>\nDeclaration(Class(:Mill)))"),
        ("functional", "Ontology (<x:o>)"),
        ("Manchester", "Prefix: : <x:>\nOntology: <x:o>\nClass: Mill"),
        ("OWL/XML", &format!(r#"<?xml version="1.0"?><Ontology {owl} ontologyIRI="x:o"/>"#)),
        ("OWL/XML", &format!("<Ontology {owl}><Declaration><Class/></Declaration></Ontology>")),
        ("OBO", "format-version: 1.4\n\n[Term]\nid: MILL:1"),
        ("OBO", "ontology: mill\n\n[Term]\nid: MILL:1"),
        ("Notation3", "@prefix : <x:> .\n{ ?m a :Mill } => { ?m a :Building } ."),
        ("Notation3", "@prefix : <x:> .\n{ :m a :Mill } => { :m a :Building } ."),
        ("Notation3", "@prefix : <x:> .\n@forAll :m ."),
        ("TriX", r#"<TriX xmlns="http://www.w3.org/2004/03/trix/trix-1/"><graph/></TriX>"#),
        ("SPARQL results", r#"<sparql xmlns="http://www.w3.org/2005/sparql-results#"><head/><results/></sparql>"#),
        ("SPARQL results", r#"{ "head": { "vars": ["s"] }, "results": { "bindings": [] } }"#),
        ("SPARQL results", r#"{ "head": {}, "boolean": true }"#),
        ("SPARQL", "PREFIX : <x:>\nSELECT ?m { ?m a :Mill }"),
        ("RDF/JSON", r#"{ "x:mill": { "x:name": [{ "type": "literal", "value": "Town Mill" }] } }"#),
        ("RDF Patch", "TX .\nA <x:s> <x:p> 1 .\nTC ."),
        ("HTML", "<!DOCTYPE html>\n<html lang=en><meta charset=utf-8><title>Not found</title>"),
        ("HTML", "<html>\r\n<head><title>404 Not Found</title></head>\r\n<body></body></html>"),
        ("HTML", r#"<html xmlns="http://www.w3.org/1999/xhtml"><head/><body/></html>"#),
        ("Git LFS", "version https://git-lfs.github.com/spec/v1\noid sha256:4d7a\nsize 12345\n"),
        ("CSV", "id,name\n1,Town Mill\n"),
        ("CSV", "\"id\";\"name\"\r\n\"x:mill\";\"Town Mill\"\r\n"),
        ("TSV", "?s\t?name\n<x:mill>\t\"Town Mill\"\n"),
        ("gzip", &String::from_utf8_lossy(b"\x1F\x8B\x08\0\0\0")),
    ] {
        let error = failure(text, ReadOptions::default());
        assert!(error.message().starts_with("this is") && error.message().contains(name), "{text}: {error}");
    }
    assert!(failure("Prefix(:=<x:>)", read_as(Format::RdfXml)).message().contains("functional"));
}

#[test]
fn a_binary_format_is_named() {
    for (name, bytes) in [
        ("gzip", &b"\x1F\x8B\x08\0"[..]),
        ("zip", b"PK\x03\x04\x14\0"),
        ("bzip2", b"BZh91AY&SY"),
        ("xz", b"\xFD7zXZ\0"),
        ("zstd", b"\x28\xB5\x2F\xFD\x24"),
        ("HDT", b"$HDT\x01<http://purl.org/HDT/hdt#HDTv1>"),
    ] {
        assert!(decode(bytes).unwrap_err().message().contains(name), "{name}");
    }
}

#[test]
fn rdf_that_only_resembles_them_is_read_or_gets_its_own_error() {
    assert_eq!(nquads("<html> <head> <body> ."), "<html> <head> <body> .\n");
    let ontology = r#"<Ontology xmlns="http://www.w3.org/2002/07/owl#"><versionInfo>1</versionInfo></Ontology>"#;
    assert_eq!(nquads(ontology).lines().count(), 2);
    for text in ["e:a e:p 1, 2 .\ne:b e:p 3, 4 .", "<x:s> <x:p> 'a => b' ; => 1 .", "<x:s> select 1 ."] {
        assert!(!failure(text, ReadOptions::default()).message().starts_with("this is"), "{text}");
    }
}

#[test]
fn a_conflict_marker_is_named_with_its_line_in_every_syntax() {
    let conflict = |ours: &str, theirs: &str| format!("<<<<<<< HEAD\n{ours}\n=======\n{theirs}\n>>>>>>> topic\n");
    let node = r#"<e:A rdf:about="x:a"/>"#;
    for (text, line) in [
        (conflict("<x:s> <x:p> 1 .", "<x:s> <x:p> 2 ."), 1),
        (format!("<x:s> <x:p>\n{}", conflict("1 .", "2 .")).replace('\n', "\r\n"), 2),
        (format!("<x:s> <x:p> '''a\n{}", conflict("b''' .", "c''' .")), 2),
        ("<x:s> <x:p> 1 .\n=======\n<x:s> <x:p> 2 .".to_owned(), 2),
        ("<x:s> <x:p> 1 .\n>>>>>>> topic".to_owned(), 2),
        (format!("{RDF}\n{}</rdf:RDF>", conflict(node, node)), 2),
        (format!("{RDF}\n<e:A\n{}/></rdf:RDF>", conflict("e:p='1'", "e:p='2'")), 3),
        (format!("{RDF}\n{node}\n>>>>>>> topic\n</rdf:RDF>"), 3),
        (format!("{{ \"@id\": \"x:s\",\n{}}}", conflict("\"x:p\": 1", "\"x:p\": 2")), 2),
        (format!("{{\n{}}}", conflict("\"x:p\": 1", "\"x:p\": 2")), 2),
    ] {
        let error = failure(&text, ReadOptions::default());
        assert!(error.message().contains("conflict marker"), "{text}: {error}");
        assert_eq!(error.location(), Some(Location { line, column: 1 }), "{text}");
    }
    let patch = format!("TX .\n{}TC .", conflict("A <x:s> <x:p> 1 .", "A <x:s> <x:p> 2 ."));
    assert!(Patch::parse(&mut Terms::new(), &patch, Default::default()).unwrap_err().message().contains("conflict"));

    let quoted = format!("<x:s> <x:p> '''\n{}''' .", conflict("a", "b"));
    assert_eq!(nquads(&quoted).lines().count(), 1);
    assert!(failure(&format!("{quoted}\n<x:s> ."), ReadOptions::default()).message().starts_with("expected"));
}
