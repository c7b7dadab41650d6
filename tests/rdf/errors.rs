//! What people are told about documents that cannot be read.

use recension::rdf::{Format, ReadOptions, Terms, decode, parse};
use recension::{Error, ErrorCode, Location};

use crate::{assert_isomorphic, convert, read_as};

fn failure(text: &str, options: ReadOptions<'_>) -> Error {
    parse(&mut Terms::new(), text, options).expect_err(text)
}

/// `§` marks the place that the error should name.
#[track_caller]
fn assert_error(marked: &str, options: ReadOptions<'_>, code: ErrorCode, message: &str) {
    let text = marked.replace('§', "");
    let expected = Error::new(code, message).at(Location::of(&text, marked.find('§').unwrap()));
    assert_eq!(failure(&text, options), expected, "in {marked}");
}

#[track_caller]
fn assert_syntax_error(marked: &str, message: &str) {
    assert_error(&format!("PREFIX : <x:>\n{marked}"), ReadOptions::default(), ErrorCode::Syntax, message);
}

#[test]
fn an_error_says_what_was_expected() {
    assert_syntax_error(":a :p '🌿'\r\n§:b :p 2 .", "expected `.`, `;` or `,`, but found `:b`");
    assert_syntax_error(":a :p 1§", "expected `.`, `;` or `,`, but found the end of the document");
    assert_syntax_error(":a :p [ :q ( 1 ) §.", "expected `]`, `;` or `,`, but found `.`");
    assert_syntax_error(":a :p ( 'x'@en '1'^^:t §; )", "expected a list item or `)`, but found `;`");
    assert_syntax_error(":a §'p' :b .", "expected a predicate, but found `'p'`");
    assert_syntax_error(":a :p §mill .", "expected an object, but found `mill`");
    assert_syntax_error(":a :p §“mill” .", "expected an object, but found `“mill”`");
    assert_syntax_error(":a :p '1'^^§1 .", "expected a datatype, but found `1`");
    assert_syntax_error("@prefix §ex <x:> .", "expected a prefix such as `ex:`, but found `ex`");
    assert_syntax_error("@prefix ex: <x:>\n§:a :p 1 .", "expected `.`, but found `:a`");
    assert_syntax_error(":a :p 1 . §\u{A0}", "expected a subject or a directive, but found `\\u00A0`");
}

#[test]
fn a_faulty_token_is_named_at_its_start() {
    assert_syntax_error(":a §dc:title 1 .", "the prefix `dc:` is not declared; add `@prefix dc: <…> .` above");
    assert_syntax_error(":a :p 'x'§@e_ .", "`@e_` is not a valid language tag");
    assert_syntax_error(":a :p §'x .\n", "this string is not closed on its line; write a line break in it as \\n");
    assert_syntax_error(":a :p §'''x .\n:b :p 1 .", "this string is never closed");
    assert_syntax_error(":a :p §<x:b .\n", "this IRI has no closing `>`");
    assert_syntax_error(":a :p 'C:§\\data' .", "this is not a valid escape");
    assert_syntax_error(":a :p '§\\uD800' .", "this escape names no Unicode character");
}

#[test]
fn relative_iris_do_not_shift_the_place() {
    assert_syntax_error("<a> <p> §<b c> .", "<b c> is not a valid IRI: Invalid IRI code point ' '");
    assert_syntax_error("<a> <p> <b>, §.", "expected an object, but found `.`");
}

#[test]
fn a_named_format_is_held_to() {
    let check = |marked, format, message| assert_error(marked, read_as(format), ErrorCode::Syntax, message);
    check("<x:a> <x:p> <x:b> §<x:g> .", Format::NTriples, "expected `.`, but found `<x:g>`; graphs need N-Quads");
    check("<x:a> <x:p> <x:b>§\n", Format::NQuads, "expected `.`, but found the end of the line");
    check("<x:g> §{ }", Format::Turtle, "expected a predicate, but found `{`; graphs need TriG");
    check("§<a> <x:p> <x:b> .", Format::NTriples, "<a> is not a valid IRI: No scheme found in an absolute IRI");
}

#[test]
fn a_fault_in_detected_n_quads_is_not_blamed_on_the_first_graph() {
    let error = failure("<x:a> <x:p> <x:b> <x:g> .\n<x:a> <x:p> .\n", ReadOptions::default());
    assert_eq!(error.location(), Some(Location { line: 2, column: 13 }));
}

#[test]
fn quoted_triples_are_recognised() {
    let message = "quoted triples (RDF-star) are not supported";
    assert_error("<x:a> <x:p> §<< <x:a> <x:p> 1 >> .", ReadOptions::default(), ErrorCode::Unsupported, message);
}

#[test]
fn nesting_has_a_limit() {
    for opening in ["[ <x:p> ", "( ", "<< "] {
        let text = format!("<x:a> <x:p> {}", opening.repeat(100_000));
        assert_eq!(failure(&text, ReadOptions::default()).code(), ErrorCode::Limit);
    }
    let annotations = format!("<x:a> <x:p> 1 {}", "{| <x:p> 1 ".repeat(100_000));
    assert_eq!(failure(&annotations, ReadOptions::default()).code(), ErrorCode::Unsupported);
}

#[test]
fn bytes_that_are_not_text_are_never_replaced() {
    for (bytes, column) in [(&b"#\n#caf\xE9"[..], 5), (b"\xFF\xFE#\0\n\0\x00\xD8a\0", 1), (b"#\0\n\0#\0a", 2)] {
        let error = decode(bytes).unwrap_err();
        assert_eq!((error.code(), error.location()), (ErrorCode::Syntax, Some(Location { line: 2, column })));
    }
}

#[test]
fn a_damaged_document_is_read_or_refused_with_a_place() {
    const SAMPLE: &str = "@prefix é: <x:é#> . # é\n<a> é:p [ a é:\\.b ; é:q ( 1.5e3 '''é\n''' ) ], \"\\u00e9\"@fr ;\r\n\
        é:r '1'^^<t> . @base <http://x/> . _:g { _:b0 <p> true, () }";
    let pieces: Vec<&str> =
        "< > << >> {| |} [ ] ( ) { } \" ' ''' \\ . , ; ^ @ # _: é 🌿 \r \n \0 %".split(' ').collect();
    assert_eq!(crate::nquads(SAMPLE).lines().count(), 11);
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..5_000 {
        let mut text = SAMPLE.to_owned();
        for _ in 0..random.usize(1..4) {
            let places: Vec<usize> = text.char_indices().map(|(at, _)| at).chain([text.len(); 4]).collect();
            let start = random.usize(..places.len() - 3);
            let end = if random.u8(..10) == 0 { text.len() } else { places[start + random.usize(..4)] };
            text.replace_range(places[start]..end, random.choice(&pieces).unwrap());
        }
        let format = random.choice([None, None, Some(Format::Turtle), Some(Format::NQuads)]).unwrap();
        match convert(&text, ReadOptions { format, ..ReadOptions::default() }, Format::TriG) {
            Ok(written) => assert_isomorphic(&text, &written),
            Err(error) => assert!(error.location().is_some() || error.code() == ErrorCode::Unsupported, "{text}"),
        }
    }
}
