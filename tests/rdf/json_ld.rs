//! JSON-LD: its contexts, and what is not dropped.

use recension::rdf::vocab::{rdf, xsd};
use recension::rdf::{Format, ReadOptions};
use recension::{Error, ErrorCode, Location};

use crate::{assert_isomorphic, convert, nquads};

fn failure(text: &str) -> Error {
    convert(text, ReadOptions::default(), Format::NQuads).unwrap_err()
}

#[test]
fn contexts_come_from_the_caller() {
    let text = "{\n \"@context\": \"https://example.org/c\", \"@id\": \"ex:a\", \"name\": \"Mill\" }";
    let error = failure(text);
    assert_eq!((error.code(), error.location()), (ErrorCode::Unsupported, Some(Location { line: 2, column: 2 })));
    assert!(error.message().contains("<https://example.org/c>"));
    let bare = r#"{ "ex": "x:", "name": "ex:name" }"#;
    for context in [bare.to_owned(), format!("{{ \"@context\": {bare} }}")] {
        let options = ReadOptions { contexts: &[("https://example.org/c".into(), context)], ..ReadOptions::default() };
        assert_eq!(convert(text, options, Format::Turtle).unwrap(), "@prefix ex: <x:> .\n\nex:a ex:name \"Mill\" .\n");
    }
}

#[test]
fn relative_iris_and_labels_stay_as_written() {
    let text = r#"{ "@id": "../a", "x:p": [{}, { "@id": "_:b0" }, { "@value": "v", "@language": "EN" }] }"#;
    assert_eq!(nquads(text), "<../a> <x:p> _:b1 .\n<../a> <x:p> _:b0 .\n<../a> <x:p> \"v\"@en .\n");
}

#[test]
fn an_undefined_key_is_no_data() {
    assert_eq!(nquads(r#"{ "@id": "x:a", "x:p": "1", "note": { "x:q": "2" } }"#), "<x:a> <x:p> \"1\" .\n");
    assert!(failure(r#"{ "name": "Mill" }"#).message().contains("\"name\""));
}

#[test]
fn errors_have_a_place() {
    for (member, column) in [(r#""x:q": { "@id": "a b" }"#, 17), (r#""@type": 7"#, 1), (r#""x:🌿": ?"#, 9)] {
        let error = failure(&format!("{{ \"x:p\": 1,\n{member},\n\"x:r\": 2 }}"));
        assert_eq!(
            (error.code(), error.location()),
            (ErrorCode::Syntax, Some(Location { line: 2, column })),
            "{error}"
        );
    }
}

#[test]
fn depth_is_limited() {
    assert_eq!(failure(&r#"{"x:p":"#.repeat(100_000)).code(), ErrorCode::Limit);
    let chain: String = (0..100).map(|n| format!(r#""t{n}": "t{}", "#, n + 1)).collect();
    for rest in ["", r#", "x:p": 1e999"#, r#", "@context": {}"#] {
        let text = format!(r#"{{ "@context": {{ {chain} "t100": "x:p" }} {rest} }}"#);
        assert_eq!(failure(&text).code(), ErrorCode::Limit);
    }
}

#[test]
fn a_prefix_is_not_written_where_it_would_change_an_iri() {
    let text = "PREFIX urn: <http://example.org/> <urn:a> urn:p urn:b .";
    assert_isomorphic(text, &convert(text, ReadOptions::default(), Format::JsonLd).unwrap());
    assert_eq!(convert("<a> <p> 1 .", ReadOptions::default(), Format::JsonLd).unwrap_err().code(), ErrorCode::Invalid);
}

#[test]
fn a_context_that_another_names_may_be_missing_or_broken() {
    let text = r#"{ "@context": "http://e.org/outer", "@id": "x:a", "p": { "q": 1 } }"#;
    for outer in [
        r#"{ "p": { "@id": "x:p", "@context": "inner" } }"#,
        r#"{ "p": "x:p", "unused": { "@id": "x:u", "@context": ["inner"] } }"#,
        r#"{ "@context": ["inner", { "p": "x:p" }] }"#,
        r#"{ "@import": "inner" }"#,
    ] {
        let contexts = [("http://e.org/outer", outer), ("http://e.org/inner", "{")].map(|(a, b)| (a.into(), b.into()));
        for (supplied, code) in [(1, ErrorCode::Unsupported), (2, ErrorCode::Invalid)] {
            let options = ReadOptions { contexts: &contexts[..supplied], ..ReadOptions::default() };
            let error = convert(text, options, Format::NQuads).unwrap_err();
            assert!(error.code() == code && error.message().contains("<http://e.org/inner>"), "{outer}: {error}");
        }
    }
}

#[test]
fn a_whole_number_is_an_integer_up_to_21_digits() {
    for (json, turtle) in [
        ("300000000000000000000", "300000000000000000000"),
        ("[1e20, -1.25E+20, 0, 7]", "100000000000000000000, -125000000000000000000, 0, 7"),
        ("[99999999999999999999, 999999999999999999999, 1e21]", "99999999999999999999, 999999999999999999999, 1.0E21"),
        (r#"[3e20, "3.0E20", { "@value": 3e20, "@type": "xsd:double" }]"#, "300000000000000000000, '3.0E20', 3.0E20"),
        (r#"{ "@value": 3e20, "@type": "xsd:decimal" }"#, "'300000000000000000000'^^xsd:decimal"),
        (r#"{ "@value": [3e20], "@type": "@json" }"#, "'[300000000000000000000]'^^rdf:JSON"),
        (
            r#"{ "@list": [2e20, { "x:q": 3e20, "x:r": 4e20 }] }"#,
            "(200000000000000000000 [ <x:q> 300000000000000000000; <x:r> 400000000000000000000 ])",
        ),
    ] {
        assert_isomorphic(
            &format!("PREFIX xsd: <{}> PREFIX rdf: <{}> <x:a> <x:p> {turtle} .", xsd::NAMESPACE, rdf::NAMESPACE),
            &format!(r#"{{ "@context": {{ "xsd": "{}" }}, "@id": "x:a", "x:p": {json} }}"#, xsd::NAMESPACE),
        );
    }
}

#[test]
fn a_list_or_a_set_in_a_graph_container_is_refused() {
    let context = r#"{ "g": { "@id": "x:g", "@container": "@graph" }, "all": "@set", "each": "all",
        "m": { "@id": "x:m", "@container": ["@graph", "@index"] } }"#;
    let contexts = [("x:c".to_owned(), context.to_owned())];
    for named in [context, r#""x:c""#] {
        let read = |member: &str| {
            let options = ReadOptions { contexts: &contexts, ..ReadOptions::default() };
            convert(&format!("{{ \"@context\": {named}, {member} }}"), options, Format::NQuads)
        };
        for member in [r#""g": { "@list": [] }"#, r#""g": [{ "each": [] }]"#, r#""m": { "a": [{ "@set": [] }] }"#] {
            assert_eq!(read(member).unwrap_err().code(), ErrorCode::Unsupported, "{member}");
        }
        assert_eq!(read(r#""g": { "x:p": { "@list": [1] } }"#).unwrap().lines().count(), 4);
    }
}

#[test]
fn scoped_contexts_may_import_others_but_not_in_a_circle() {
    let importing = |url| format!(r#"{{ "p": {{ "@id": "x:p", "@context": {{ "@import": "{url}" }} }} }}"#);
    let read = |second: String| {
        let contexts = [("http://e.org/a".to_owned(), importing("./b")), ("http://e.org/b".to_owned(), second)];
        let options = ReadOptions { contexts: &contexts, ..ReadOptions::default() };
        convert(r#"{ "@context": "http://e.org/a", "p": { "q": "v" } }"#, options, Format::NQuads)
    };
    assert!(read(r#"{ "q": "x:q" }"#.into()).unwrap().contains(r#"<x:q> "v""#));
    for url in ["a", "http://e.org/b", "c/../a", ""] {
        assert!(read(importing(url)).unwrap_err().message().contains("imports itself"), "{url}");
    }
}
