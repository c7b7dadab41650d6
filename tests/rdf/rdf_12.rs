//! Reading and writing triple terms, reifiers, annotations and base directions.

use recension::ErrorCode;
use recension::rdf::{
    Direction, Format, MAX_TRIPLE_DEPTH, ReadOptions, Term, Terms, Warnings, detect_format, parse, parse_pair,
    parse_with,
};

use crate::errors::{assert_error, assert_syntax_error};
use crate::{assert_isomorphic, convert, nquads, read_as};

const PREFIXES: &str = "@prefix : <x:> .\n@prefix rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> .\n";

#[track_caller]
fn assert_means(short: &str, long: &str) {
    assert_isomorphic(&format!("{PREFIXES}{long}"), &format!("{PREFIXES}{short}"));
}

#[test]
fn each_annotation_block_has_a_reifier_of_its_own() {
    assert_means(
        ":s :p :o ~ :r {| :a 1 |} {| :b 2 |} ~ [ ] {| :c 3 |} .",
        ":s :p :o . :r rdf:reifies <<( :s :p :o )>> ; :a 1 .
         [] rdf:reifies <<( :s :p :o )>> ; :b 2 . [] rdf:reifies <<( :s :p :o )>> ; :c 3 .",
    );
}

#[test]
fn a_triple_term_may_hold_a_long_string() {
    assert_means(
        "<< :s :p '''a\n\"b\"\\t\\\\''' ~ [] >> :q <<( :s :p \"\"\"\"\"\"@ar--rtl )>> .",
        r#"[] rdf:reifies <<( :s :p 'a\n"b"\t\\' )>> ; :q <<( :s :p ''@ar--rtl )>> ."#,
    );
}

#[test]
fn labels_relative_iris_and_tags_are_kept_as_in_rdf_11() {
    let text = "VERSION '1.2' @prefix n: <n/> . PREFIX a..b: <n/> [] a..b:c <<( _:b0 <../p> 'x'@E-n--ltr )>>, _:abcdef0123456789abcdef, 'y'@x-a--rtl .";
    assert_eq!(
        nquads(text),
        "_:b1 <n/c> <<( _:b0 <../p> \"x\"@e-n--ltr )>> .\n_:b1 <n/c> _:abcdef0123456789abcdef .\n_:b1 <n/c> \"y\"@x-a--rtl .\n"
    );
    assert_eq!(parse(&mut Terms::new(), text, ReadOptions::default()).unwrap().prefixes.get("n"), Some("n/"));
}

#[test]
fn the_narrowest_syntax_is_detected() {
    for (text, format) in [
        ("<x:a> <x:p> <<( <x:a> <x:p> \"b\"@en--ltr )>> .", Format::NTriples),
        ("VERSION \"1.2\"\n<x:a> <x:p> <x:b> .", Format::NTriples),
        ("VERSION \"1.2\" # a\n<x:a> <x:p> <<(<x:a><x:p>_:b)>> <x:g> .", Format::NQuads),
        ("<< <x:a> <x:p> <x:b> >> <x:p> <x:c> .", Format::Turtle),
        ("<x:a> <x:p> <x:b> {| <x:p> <x:c> |} .", Format::Turtle),
        ("<x:g> { <x:a> <x:p> <x:b> {| <x:p> <x:c> |}}", Format::TriG),
    ] {
        assert_eq!(detect_format(text), format, "{text}");
        assert_eq!(convert(text, read_as(format), Format::NQuads).unwrap(), nquads(text));
    }
}

#[test]
fn an_error_says_what_is_wrong_and_where() {
    for (marked, message) in [
        (":a :p :b {| :q 1 §.", "expected `|}`, `;` or `,`, but found `.`"),
        (":a :p <<( :a :p :b §>> .", "expected `)>>`, but found `>>`"),
        ("<< :a :p §>> :q 1 .", "expected an object, but found `>>`"),
        ("<< §1 :p :b >> :q 1 .", "expected a subject, but found `1`"),
        (
            "§<<( :a :p :b )>> :q 1 .",
            "expected a subject or a directive, but found `<<(`; a triple term can only be an object",
        ),
        ("VERSION §1.2", "expected a version in quotes, such as \"1.2\", but found `1.2`"),
        (":a :p <b> ~ :r {| :q 1 |} {| :q 'é'@en |} §<c> .", "expected `.`, `;` or `,`, but found `<c>`"),
        (":a :p 1 ~ §e:r .", "the prefix `e:` is not declared; add `@prefix e: <…> .` above"),
        (
            ":a :p 1 ~ §<x:a b> .",
            "<x:a b> is not a valid IRI: Invalid IRI code point ' '; to keep it as written, give the option `onWarning`",
        ),
        (
            ":a :p 1 ~ . :a :p 'x'§@en--up .",
            "`@en--up` is not a valid language tag; to keep it as written, give the option `onWarning`",
        ),
        (
            ":a :p 1 ~ . :a :p §'x .\n:a :p 'y' .",
            "this string is not closed on its line; write a line break in it as \\n",
        ),
        (":a :p 1 ~ . :a :p 'x§\\q' .", "this is not a valid escape"),
        (":a :p 1 {| :q 2 |}§", "expected `.`, `;` or `,`, but found the end of the document"),
    ] {
        assert_syntax_error(marked, message);
    }
}

#[test]
fn triple_terms_nest_only_so_deep() {
    let nested = |depth: usize, mark: &str| {
        let open = "<<( <x:s> <x:p> ";
        format!("<x:s> <x:p> {}{mark}{open}<x:o>{}", open.repeat(depth - 1), " )>>".repeat(depth))
    };
    let deepest = nested(MAX_TRIPLE_DEPTH, "") + " .\n";
    assert_eq!(nquads(&deepest), deepest);
    let message = "triple terms are nested more than 64 deep";
    for marked in [nested(MAX_TRIPLE_DEPTH + 1, "§") + " .", nested(MAX_TRIPLE_DEPTH, "§") + " ~ ."] {
        assert_error(&marked, ReadOptions::default(), ErrorCode::Limit, message);
    }
    for opening in ["<<( <x:s> <x:p> ", "<< <x:s> <x:p> ", "1 {| <x:p> "] {
        let text = format!("<x:s> <x:p> {}", opening.repeat(100_000));
        assert_eq!(parse(&mut Terms::new(), &text, ReadOptions::default()).unwrap_err().code(), ErrorCode::Limit);
    }
}

#[test]
fn reifiers_that_repeat_a_long_triple_count_towards_the_size() {
    let text = format!("<x:s> <x:p> '{}' {} .", "a".repeat(100_000), "~ ".repeat(100_000));
    assert_eq!(parse(&mut Terms::new(), &text, ReadOptions::default()).unwrap_err().code(), ErrorCode::Limit);
}

#[test]
fn rdf_xml_says_what_it_cannot_read_or_passes_over() {
    let xml = |version: &str, body: &str| {
        let namespaces =
            "xmlns='x:' xmlns:i='http://www.w3.org/2005/11/its' xmlns:r='http://www.w3.org/1999/02/22-rdf-syntax-ns#'";
        format!("<r:RDF {namespaces} {version}><r:Description r:about='x:a'>{body}</r:Description></r:RDF>")
    };
    for (body, message) in [
        (
            "§<p r:parseType='Triple'><A r:about='x:s' r:value='1'/></p>",
            "a property with rdf:parseType=\"Triple\" must hold exactly one triple",
        ),
        ("§<p xml:lang='ar' i:dir='up'>x</p>", "its:dir must be \"ltr\" or \"rtl\", not \"up\""),
        ("<p>§<A r:annotation='x:r'/></p>", "rdf:annotation and rdf:annotationNodeID belong on a property element"),
    ] {
        assert_error(&xml("r:version='1.2'", body), ReadOptions::default(), ErrorCode::Syntax, message);
    }
    let body = "<p r:parseType='Triple'><A r:about='x:s'/></p><q xml:lang='ar' i:dir='rtl' r:annotationNodeID='b0'>x</q><q r:parseType='Resource'/>";
    let reifying = "_:r rdf:reifies <<( :a :q 'x'@ar )>> . :a :q 'x'@ar, [] .";
    assert_isomorphic(&format!("{PREFIXES}{reifying}"), &xml("", body));
    let mut warnings = Warnings::lenient();
    parse_with(&mut Terms::new(), &xml("", body), ReadOptions::default(), &mut warnings).unwrap();
    assert_eq!(warnings.take().iter().filter(|it| it.message.contains("rdf:version=\"1.2\"")).count(), 2);
    let all = format!("{PREFIXES}{} :a :p <<( :s a :A )>> .", reifying.replace("@ar", "@ar--rtl"));
    assert_isomorphic(&all, &xml("r:version='1.2'", body));
}

#[test]
fn imperfect_terms_are_kept_inside_triple_terms() {
    let (mut terms, mut warnings) = (Terms::new(), Warnings::lenient());
    let text = "<x:a> <x:p> <<( <x:a b> <x:p> 'x'@en_GB--ltr )>> .";
    let document = parse_with(&mut terms, text, ReadOptions::default(), &mut warnings).unwrap();
    let leaves: Vec<_> = terms.leaves(document.quads.as_slice()[0].object).map(|id| terms.get(id)).collect();
    assert_eq!(leaves, [Term::Iri("x:a b"), Term::Iri("x:p"), Term::directed("x", "en_gb", Some(Direction::Ltr))]);
    assert_eq!(warnings.take().len(), 2);
}

#[test]
fn what_only_n_triples_forbids_is_an_imperfect_term() {
    for suffix in ["@portuguese", "^^<http://www.w3.org/1999/02/22-rdf-syntax-ns#langString>"] {
        let text = format!("<x:a> <x:p> \"x\"{suffix} .\n");
        assert_eq!(convert(&text, read_as(Format::NQuads), Format::NQuads).unwrap(), text);
        let error = parse_pair(&mut Terms::new(), [(&text, read_as(Format::NTriples)); 2]).unwrap_err();
        assert!(error.message().contains("onWarning"), "{error}");
        let mut warnings = Warnings::lenient();
        parse_with(&mut Terms::new(), &text, read_as(Format::NTriples), &mut warnings).unwrap();
        assert_eq!(warnings.take().len(), 1);
    }
}

#[test]
fn turtle_is_written_with_annotations_and_reifiers_in_place() {
    let text = format!(
        r#"{PREFIXES}
:mill :built 1850 {{| :source :survey |}} ;
  :name "طاحونة"@ar--rtl ~ :naming {{|
    :by :ada ;
    :on 1901 {{| :sure false |}}
  |}},
    "Mill"@en ~ ~ {{| :by :bo |}} ;
  :owner [ :name "Ada" ] ~ :deed ;
  :doubts << :mill :built 1790 >> ;
  :quotes <<( :mill a :Ruin )>> .

<< :mill :built 1700 >> :source :rumour .

<< :mill :built 1600 ~ :legend >> .
"#
    );
    assert_eq!(convert(&text, ReadOptions::default(), Format::Turtle).unwrap(), text);
}

#[test]
fn a_long_chain_of_annotations_of_annotations_is_written_whole() {
    for name in ["_:r", ":r"] {
        let link = |n: usize| format!("{name}{n} :p 1 ~ {name}{} .\n", n + 1);
        let text = format!("{PREFIXES}{}", (0..300).map(link).collect::<String>());
        assert_isomorphic(&text, &convert(&text, ReadOptions::default(), Format::Turtle).unwrap());
    }
}
