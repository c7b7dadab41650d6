//! Imperfect terms: kept as written with lenient warnings, and refused without.

use fastrand::Rng;
use recension::diff::{Fit, LiveDiff, Options, Patch, diff};
use recension::rdf::{
    Document, Format, Quad, ReadOptions, Term, Terms, Warning, Warnings, parse, parse_pair_with, parse_with, serialize,
};
use recension::{ErrorCode, Location, Result, Side};

const RDF: &str = r#"xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:e="http://e.org/""#;
const FORMATS: [Format; 6] =
    [Format::Turtle, Format::TriG, Format::NTriples, Format::NQuads, Format::RdfXml, Format::JsonLd];

fn read(terms: &mut Terms, text: &str, options: ReadOptions<'_>) -> Result<(Document, Vec<Warning>)> {
    let mut warnings = Warnings::lenient();
    parse_with(terms, text, options, &mut warnings).map(|document| (document, warnings.take()))
}

/// Checks the quads of `marked`, that each `§` in it has a warning, and that the first is an error in strict reading.
#[track_caller]
fn assert_kept(marked: &str, nquads: &str) {
    let text = marked.replace('§', "");
    let offsets = marked.match_indices('§').enumerate().map(|(count, (at, _))| at - count * '§'.len_utf8());
    let places: Vec<_> = offsets.map(|offset| Some(Location::of(&text, offset))).collect();
    let mut terms = Terms::new();
    let (document, warnings) = read(&mut terms, &text, ReadOptions::default()).unwrap();
    let written = serialize(&terms, document.quads.as_slice(), Format::NQuads, &document.prefixes).unwrap();
    assert_eq!(written.trim_end(), nquads);
    assert_eq!(warnings.iter().map(|warning| warning.location).collect::<Vec<_>>(), places, "{warnings:?}");
    let error = parse(&mut terms, &text, ReadOptions::default()).unwrap_err();
    assert_eq!((error.code(), error.location()), (ErrorCode::Syntax, places[0]), "{error}");
    assert!(error.message().contains("`onWarning`"), "{error}");
}

#[test]
fn the_turtle_family_keeps_imperfect_terms_in_every_place() {
    assert_kept("<x:s> <x:p> §<x:?tag[]=1>,\r\n §<x:a#b#c> .", "<x:s> <x:p> <x:?tag[]=1> .\n<x:s> <x:p> <x:a#b#c> .");
    assert_kept("§<x:%zz> §<x:{a}> '🌿'^^§<x:a b> .", r#"<x:%zz> <x:\u007Ba\u007D> "🌿"^^<x:a\u0020b> ."#);
    assert_kept("<x:s> <x:p> <x:o> §<x:g|h> .", r"<x:s> <x:p> <x:o> <x:g\u007Ch> .");
    assert_kept("§<x:[g]> { <x:s> <x:p> 'a'§@en_GB }", r#"<x:s> <x:p> "a"@en_gb <x:[g]> ."#);
    assert_kept("@prefix p: §<x:a#b#> . p:s p:p p: .", "<x:a#b#s> <x:a#b#p> <x:a#b#> .");
    assert_kept(r"<x:s> <x:p> §<file:C:\data> .", r"<x:s> <x:p> <file:C:\u005Cdata> .");
    assert_kept("<s> <p> §<../a[1]> .", "<s> <p> <../a[1]> .");
    assert_kept("<x:s> <x:p> 'a'§@en_GB .", r#"<x:s> <x:p> "a"@en_gb ."#);
    assert_kept(r#"<x:s> <x:p> "a"§@en_GB <x:g> ."#, r#"<x:s> <x:p> "a"@en_gb <x:g> ."#);
}

#[cfg(feature = "rdf-12")]
#[test]
fn rdf_12_keeps_imperfect_terms_too() {
    assert_kept(
        "<x:s> <x:p> <<( §<x:[a]> <x:q> <<( <x:b> §<x:%> 'c'§@ar_EG--rtl )>> )>> .",
        r#"<x:s> <x:p> <<( <x:[a]> <x:q> <<( <x:b> <x:%> "c"@ar_eg--rtl )>> )>> ."#,
    );
    let reifies = r#"<x:r#1#2> <http://www.w3.org/1999/02/22-rdf-syntax-ns#reifies> <<( <x:s> <x:p> "a"@en_gb )>> ."#;
    assert_kept(
        "PREFIX r: §<x:r#1#> <x:s> <x:p> 'a'§@en_GB~r:2 {|<x:q> 'b'§@de_|} .",
        &format!("<x:s> <x:p> \"a\"@en_gb .\n{reifies}\n<x:r#1#2> <x:q> \"b\"@de_ ."),
    );
}

#[test]
fn imperfect_iris_and_bases_are_resolved() {
    assert_kept(
        "BASE §<http://e.org/[a]/b/c> <../s> <#p> §<d|e>, §< http://f.org/> .",
        "<http://e.org/[a]/s> <http://e.org/[a]/b/c#p> <http://e.org/[a]/b/d\\u007Ce> .\n\
         <http://e.org/[a]/s> <http://e.org/[a]/b/c#p> <\\u0020http://f.org/> .",
    );
    assert_kept(
        &format!(
            r#"§<rdf:Description {RDF} xml:base="http://e.org/[a]/b" rdf:about="s">§<e:p rdf:resource="../%"/></rdf:Description>"#
        ),
        "<http://e.org/[a]/s> <http://e.org/p> <http://e.org/%> .",
    );
}

#[test]
fn a_valid_term_that_looks_like_a_stand_in_is_left_alone() {
    assert_kept(
        "PREFIX : <x:> :\u{EFFFD}20- <x:\u{EFFFD}20-> 'a'@x-standin-0, 'b'§@e_ .",
        "<x:\u{EFFFD}20-> <x:\u{EFFFD}20-> \"a\"@x-standin-0 .\n<x:\u{EFFFD}20-> <x:\u{EFFFD}20-> \"b\"@e_ .",
    );
}

#[test]
fn rdf_xml_keeps_imperfect_names() {
    let xml = |body: &str| format!("\n<rdf:RDF {RDF} xml:base=\"http://e.org/d\">\n{body}</rdf:RDF>");
    assert_kept(
        &xml(r#"§<rdf:Description rdf:ID="1" e:p="a"/> §§<rdf:Description rdf:ID="1" e:p="b"/>"#),
        "<http://e.org/d#1> <http://e.org/p> \"a\" .\n<http://e.org/d#1> <http://e.org/p> \"b\" .",
    );
    assert_kept(
        &xml(r#"§<rdf:Description rdf:nodeID="_:a">§<e:p xml:lang="en GB">a</e:p></rdf:Description>"#),
        r#"_:hex--5f3a61 <http://e.org/p> "a"@en\u0020gb ."#,
    );
}

#[test]
fn json_ld_drops_no_imperfect_term() {
    assert_kept(r#"{ "@id": "x:s", "x:p": { "@id": §"x:?q={w}" } }"#, r"<x:s> <x:p> <x:?q=\u007Bw\u007D> .");
    assert_kept(
        r#"{ "@context": { "e": "http://e.org/" }, "@id": "e:s", §"e:p|q": { "@value": "a", "@language": §"en_GB" } }"#,
        r#"<http://e.org/s> <http://e.org/p\u007Cq> "a"@en_gb ."#,
    );
    assert_kept(
        r#"{ "@id": "x:s", "note": { "@id": "x:t", "x:p": { "@id": "x:[2]" } }, "x:p": { "@id": §"x:[1]" } }"#,
        "<x:s> <x:p> <x:[1]> .",
    );
}

#[test]
fn a_typo_stays_an_error() {
    for (text, column) in [
        ("<x:s> <x:p> <x:a , <x:b> .", 13),
        ("<x:s> <x:p <x:a> <x:g> .", 7),
        ("<x:s> <x:p> <x:a ; <x:q> <x:b> .", 13),
        ("<x:s> <x:p> ( <x:a # a -> \n 1 ) .", 15),
        ("<x:s> <x:p> <x:a ; a 'b> .", 13),
        ("<x:s> <x:p> <x:[a]>, <x:b .", 22),
        ("<x:s> <x:p> [ <x:[in]> <x:a> <x:b> <x:c> ] .", 30),
    ] {
        let error = read(&mut Terms::new(), text, ReadOptions::default()).unwrap_err();
        assert_eq!(error.location(), Some(Location { line: 1, column }), "{text}: {error}");
        assert!(!error.message().contains("onWarning"), "{error}");
    }
}

#[test]
fn a_diff_says_which_side_a_warning_is_on_even_in_a_shared_statement() {
    let texts = ["<x:a> <x:p> 1 .\n<x:s> <x:p> <x:[]> .", "<x:s> <x:p> <x:[]> .\n<x:a> <x:p> 1 ."];
    let mut warnings = Warnings::lenient();
    parse_pair_with(&mut Terms::new(), texts.map(|text| (text, ReadOptions::default())), &mut warnings).unwrap();
    let places: Vec<_> = warnings.take().iter().map(|it| (it.side.unwrap(), it.location.unwrap().line)).collect();
    assert_eq!(places, [(Side::Before, 2), (Side::After, 1)]);
}

#[test]
fn a_diff_skips_shared_statements_beside_an_imperfect_one_and_warns_as_a_full_reading_does() {
    let shared = "\u{FEFF}<x:a> <x:p> 1 .\n<x:b> <x:p> 2 .\n";
    let texts = [format!("{shared}<x:s> <x:p> 3 ."), format!("{shared}<x:s> <x:p> <x:[]>, 'a'@en_GB .")];
    let mut warnings = Warnings::lenient();
    let versions = texts.each_ref().map(|text| (text.as_str(), ReadOptions::default()));
    let documents = parse_pair_with(&mut Terms::new(), versions, &mut warnings).unwrap();
    assert_eq!(documents.map(|document| document.quads.len()), [1, 2]);
    let said = |warnings: Vec<Warning>| warnings.into_iter().map(|it| (it.message, it.location)).collect::<Vec<_>>();
    let in_full = read(&mut Terms::new(), &texts[1], ReadOptions::default()).unwrap().1;
    assert_eq!((in_full.len(), said(warnings.take())), (2, said(in_full)));
}

#[test]
fn an_annotation_of_json_ld_star_is_not_dropped_in_silence() {
    let text = "{ \"@id\": \"x:s\", \"x:q\": \"@annotation\", \"x:p\": { \"@id\": \"x:o\",\n\"@annotation\": { \"x:by\": 1 } } }";
    let (document, warnings) = read(&mut Terms::new(), text, ReadOptions::default()).unwrap();
    assert_eq!(document.quads.len(), 2);
    assert_eq!(warnings.iter().map(|it| it.location).collect::<Vec<_>>(), [Some(Location { line: 2, column: 1 })]);
    assert!(parse(&mut Terms::new(), text, ReadOptions::default()).is_ok());
}

fn random_text(rng: &mut Rng) -> String {
    const PARTS: [&str; 28] = [
        "a",
        "b",
        "1",
        "/",
        "#",
        "?",
        ":",
        "[",
        "]",
        " ",
        "{",
        "|",
        "%",
        "\\",
        "\\u0041",
        "<",
        ">",
        "\"",
        "\n",
        "\t",
        "é",
        "\u{FFFD}",
        "\u{EFFFD}",
        "-",
        "_",
        "@",
        "&",
        "\u{1}",
    ];
    (0..rng.usize(1..6)).map(|_| PARTS[rng.usize(..PARTS.len())]).collect()
}

/// A quad with any characters in one of its IRIs or in its language tag.
fn random_quad(rng: &mut Rng, terms: &mut Terms) -> Quad {
    let text = random_text(rng);
    let iri = [["http://e.org/", "http://", "x:", ""][rng.usize(..4)], &text].concat();
    let mut parts = [Term::Iri("x:s"), Term::Iri("x:p"), Term::Iri("x:o"), Term::DefaultGraph];
    match rng.usize(..6) {
        4 => parts[2] = Term::typed("v", &iri),
        5 => parts[2] = Term::tagged("v", &text),
        place => parts[place] = Term::Iri(&iri),
    }
    parts.map(|term| terms.intern(term)).into()
}

#[test]
fn any_term_reads_back_as_itself_or_is_refused() {
    let (mut rng, mut faults) = (Rng::with_seed(7), Vec::new());
    for _ in 0..3000 {
        let mut terms = Terms::new();
        let quad = random_quad(&mut rng, &mut terms);
        for format in FORMATS {
            let text = match serialize(&terms, &[quad], format, &Default::default()) {
                Ok(text) => text,
                Err(error) if error.message().contains("cannot hold") && format != Format::NQuads => continue,
                Err(error) => panic!("{error}"),
            };
            let options = ReadOptions { format: Some(format), ..ReadOptions::default() };
            let back = read(&mut terms, &text, options).map(|(document, _)| document.quads);
            if !back.as_ref().is_ok_and(|quads| quads.as_slice() == [quad]) {
                faults.push(format!("{format}: {text:?} {:?}", back.err().map(|error| error.to_string())));
            }
        }
        let after = Document { quads: [quad].into_iter().collect(), ..Document::default() };
        let changes = diff(&terms, &Document::default(), &after, &Options::default());
        let as_trig = recension::diff::ChangeSetOptions { format: Some(Format::TriG), ..Default::default() };
        for text in [changes.to_rdf_patch(), changes.to_change_set(&as_trig).unwrap()] {
            let patch = Patch::parse_with(&mut terms, &text, ReadOptions::default(), &mut Warnings::lenient());
            let back = patch.and_then(|patch| patch.apply(&terms, &Default::default(), Fit::Strict));
            if !back.as_ref().is_ok_and(|quads| quads.as_slice() == [quad]) {
                faults.push(format!("patch: {text:?} {:?}", back.err().map(|error| error.to_string())));
            }
        }
        match changes.to_sparql_update(None) {
            Ok(update) => assert!(!update.contains('\\'), "{update}"),
            Err(error) => assert!(error.message().contains("SPARQL cannot spell"), "{error}"),
        }
    }
    assert!(faults.is_empty(), "{} faults:\n{}", faults.len(), faults[..faults.len().min(25)].join("\n"));
}

#[test]
fn a_live_diff_warns_as_a_fresh_one_does() {
    let statements =
        (0..150).map(|n| format!("p:s{n} <q> <x:{n}{}>, 'a'@en{} .\n", ["", " b"][n % 2], ["", "", "_GB"][n % 3]));
    let mut text =
        "@base <http://e.org/a b/> .\n@prefix p: <x:\\u003E/> .\n".to_owned() + &statements.collect::<String>();
    let mut terms = Terms::new();
    let (baseline, _) = read(&mut terms, &text, ReadOptions::default()).unwrap();
    let (read_options, options) = (ReadOptions::default(), Options::default());
    let mut live =
        LiveDiff::with_warnings(terms.clone(), baseline.clone(), &text, read_options, options, Warnings::lenient());
    let mut rng = Rng::with_seed(3);
    for _ in 0..150 {
        let (at, insert) = (rng.usize(..text.len()), ["[", " ", "\n", "_", "a", ">"][rng.usize(..6)]);
        text.insert_str(at, insert);
        live.edit(at..at, insert).unwrap();
        match read(&mut terms, &text, read_options) {
            Ok((after, warnings)) => {
                assert_eq!(live.diff().unwrap().size(), diff(&terms, &baseline, &after, &options).size());
                assert_eq!(live.take_warnings(), warnings);
            }
            Err(error) => {
                assert_eq!(live.diff().err(), Some(error.with_side(Side::After)));
                text.remove(at);
                live.edit(at..at + 1, "").unwrap();
            }
        }
    }
}
