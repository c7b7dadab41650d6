//! What people are told about documents that cannot be read.

use recension::rdf::{Format, ReadOptions, Terms, decode, parse};
use recension::{Error, ErrorCode, Location};

use crate::{assert_isomorphic, convert, read_as};

const REMEDY: &str = "; to keep it as written, give the option `onWarning`";

fn failure(text: &str, options: ReadOptions<'_>) -> Error {
    parse(&mut Terms::new(), text, options).expect_err(text)
}

/// `§` marks the place that the error should name.
#[track_caller]
pub fn assert_error(marked: &str, options: ReadOptions<'_>, code: ErrorCode, message: &str) {
    let text = marked.replace('§', "");
    let expected = Error::new(code, message).at(Location::of(&text, marked.find('§').unwrap()));
    assert_eq!(failure(&text, options), expected, "in {marked}");
}

#[track_caller]
pub fn assert_syntax_error(marked: &str, message: &str) {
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
    assert_syntax_error(":a :p 'x'§@e_ .", &format!("`@e_` is not a valid language tag{REMEDY}"));
    assert_syntax_error(":a :p §'x .\n", "this string is not closed on its line; write a line break in it as \\n");
    assert_syntax_error(":a :p §'''x .\n:b :p 1 .", "this string is never closed");
    assert_syntax_error(":a :p §<x:b .\n", "this IRI has no closing `>`");
    assert_syntax_error(":a :p 'C:§\\data' .", "this is not a valid escape");
    assert_syntax_error(":a :p '§\\uD800' .", "this escape names no Unicode character");
}

#[test]
fn relative_iris_do_not_shift_the_place() {
    assert_syntax_error("<a> <p> §<b c> .", &format!("<b c> is not a valid IRI: Invalid IRI code point ' '{REMEDY}"));
    assert_syntax_error("<a> <p> <b>, §.", "expected an object, but found `.`");
}

#[test]
fn a_named_format_is_held_to() {
    let check = |marked, format, message| assert_error(marked, read_as(format), ErrorCode::Syntax, message);
    check("<x:a> <x:p> <x:b> §<x:g> .", Format::NTriples, "expected `.`, but found `<x:g>`; graphs need N-Quads");
    check("<x:a> <x:p> <x:b>§\n", Format::NQuads, "expected `.`, but found the end of the line");
    check("<x:g> §{ }", Format::Turtle, "expected a predicate, but found `{`; graphs need TriG");
    check(
        "§<a> <x:p> <x:b> .",
        Format::NTriples,
        &format!("<a> is not a valid IRI: No scheme found in an absolute IRI{REMEDY}"),
    );
}

#[test]
fn a_fault_in_detected_n_quads_is_not_blamed_on_the_first_graph() {
    let error = failure("<x:a> <x:p> <x:b> <x:g> .\n<x:a> <x:p> .\n", ReadOptions::default());
    assert_eq!(error.location(), Some(Location { line: 2, column: 13 }));
}

#[test]
fn a_missing_separator_in_brackets_makes_no_triple() {
    for (marked, found) in [
        (":a :p [ :in :red §:amber :green ] .", ":amber"),
        (":a :p [ :q 'x'@en §a :C ] .", "a"),
        (":a :p [ :q '1'^^:t §<r> 2 ] .", "<r>"),
        (":a :p ( 1 [ :q [] §:r 2 ] ) .", ":r"),
        ("[ :q ( 1 2 )\n§:r [ :s 1 ] ] .", ":r"),
        ("GRAPH :g { :a :p 1 . :a :p [ :q [ :r 1 ]§:s 2 ] }", ":s"),
        (":a :p [ :q 1 §:r 2 ] . :b :p undeclared:c .", ":r"),
    ] {
        assert_syntax_error(marked, &format!("expected `]`, `;` or `,`, but found `{found}`"));
    }
    for text in ["[ :q 1:r+2 ] .", "[ :q _:b:r 2 ] .", "[ :q 'x'@en:r 2 ] .", "@prefixex: <x:> ."] {
        assert_eq!(failure(&format!("PREFIX : <x:> {text}"), ReadOptions::default()).code(), ErrorCode::Syntax);
    }
    let valid = "@prefix:<x:>. [ :p+1; :q(1:a[:r _:b])  , 'x' @en, '1' ^^ :t ;; a:, '[ :a :b :c ]' ] :s [] .";
    assert_eq!(crate::nquads(&valid.replace("a:,", "a :,")).lines().count(), 14);
}

#[cfg(not(feature = "rdf-12"))]
#[test]
fn rdf_12_is_named() {
    for (marked, feature) in [
        ("<x:a> <x:p> §<< <x:a> <x:p> 1 >> .", "a reified or quoted triple (RDF-star)"),
        ("<x:a> <x:p> §<<( <x:a> <x:p> <x:b> )>> <x:g> .", "a triple term"),
        ("<x:a> <x:p> 1 §{| <x:q> 2 |} .", "an annotation"),
        ("<x:a> <x:p> [ <x:q> 1 §~ <x:r> ] .", "a reifier"),
        ("PREFIX : <x:> :a :p :b§~:r .", "a reifier"),
        ("<x:a> <x:p> 'x'§@ar--rtl.", "a base direction"),
        ("§VERSION '1.2'", "a version directive"),
        ("<x:a> <x:p> 1 . §@version '1.2' .", "a version directive"),
        (&rdf_xml("§<r:Description r:version='1.2'/>"), "rdf:version"),
        (&rdf_xml("<A r:version='1.2'>§<p r:annotation='x:r' r:resource='x:o'/></A>"), "an annotation"),
        (&rdf_xml("<A>§<p r:parseType='Triple'><A q='1'/></p></A>"), "a triple term"),
        (&rdf_xml("§<A xmlns:i='http://www.w3.org/2005/11/its' i:dir='rtl'/>"), "a base direction"),
    ] {
        let message = format!("{feature} is part of RDF 1.2, which needs the Cargo feature `rdf-12`");
        assert_error(marked, ReadOptions::default(), ErrorCode::Unsupported, &message);
    }
}

#[test]
fn a_stray_tilde_is_not_taken_for_a_reifier() {
    for text in ["PREFIX : <x:> :a :p :~b .", "<x:a> <x:p> . <x:a> <x:p> 1 ~ ."] {
        assert_eq!(failure(text, ReadOptions::default()).code(), ErrorCode::Syntax, "{text}");
    }
}

#[test]
fn a_conflict_marker_is_not_taken_for_a_quoted_triple() {
    let message = "this is a conflict marker of a merge: keep one of the two versions, and delete the markers";
    for before in ["", "<x:a> <x:p> 1 .\n", "<x:a> <x:p> 1 ;\r\n", "<x:a> <x:p> (\n"] {
        let marked = format!("{before}§<<<<<<< ours\n<x:a> <x:p> 2 .\n=======\n>>>>>>> theirs\n");
        assert_error(&marked, ReadOptions::default(), ErrorCode::Syntax, message);
    }
}

fn rdf_xml(content: &str) -> String {
    format!("<r:RDF xmlns:r='http://www.w3.org/1999/02/22-rdf-syntax-ns#' xmlns='x:'>{content}</r:RDF>")
}

#[test]
fn xml_may_start_with_any_instruction() {
    let xml = rdf_xml("<r:Description r:about='x:a'><p>1</p></r:Description>");
    let wrapped = format!("<x:xmpmeta xmlns:x='adobe:ns:meta/' x:xmptk='a'>{xml}</x:xmpmeta>");
    for start in ["<?xpacket begin='\u{FEFF}' id='W5'?>\n", "<?a?><?b?> ", "<?a b>c?>", "<?a?><!-- b -->"] {
        for root in [&xml, &wrapped] {
            assert_eq!(crate::nquads(&format!("{start}{root}<?xpacket end='w'?>")), "<x:a> <x:p> \"1\" .\n");
        }
    }
    assert_eq!(crate::nquads("<?a?> <?b> <c> ."), "<?a?> <?b> <c> .\n");
}

#[test]
fn nesting_has_a_limit() {
    for opening in ["[ <x:p> ", "( ", "<< "] {
        let text = format!("<x:a> <x:p> {}", opening.repeat(100_000));
        assert_eq!(failure(&text, ReadOptions::default()).code(), ErrorCode::Limit);
    }
    let annotations = format!("<x:a> <x:p> 1 {}", "{| <x:p> 1 ".repeat(100_000));
    let code = if cfg!(feature = "rdf-12") { ErrorCode::Limit } else { ErrorCode::Unsupported };
    assert_eq!(failure(&annotations, ReadOptions::default()).code(), code);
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
