//! JSON-LD: its contexts, and what is not dropped.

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
    for (member, column) in [(r#""x:q": { "@id": "a b" }"#, 10), (r#""@type": 7"#, 1), (r#""x:🌿": ?"#, 9)] {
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
    assert_eq!(failure(&format!(r#"{{ "@context": {{ {chain} "t100": "x:p" }} }}"#)).code(), ErrorCode::Limit);
}

#[test]
fn a_prefix_is_not_written_where_it_would_change_an_iri() {
    let text = "PREFIX urn: <http://example.org/> <urn:a> urn:p urn:b .";
    assert_isomorphic(text, &convert(text, ReadOptions::default(), Format::JsonLd).unwrap());
    assert_eq!(convert("<a> <p> 1 .", ReadOptions::default(), Format::JsonLd).unwrap_err().code(), ErrorCode::Invalid);
}
