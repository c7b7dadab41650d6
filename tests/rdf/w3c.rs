//! The W3C's test suites of the syntaxes.

use std::fs;

use recension::ErrorCode;
use recension::rdf::vocab::rdf;
use recension::rdf::{Format, ReadOptions, Terms, decode, parse};

use crate::support::shared;
use crate::{assert_isomorphic, convert};

const MANIFEST: &str = "http://www.w3.org/2001/sw/DataAccess/tests/test-manifest#";

struct Case {
    is_negative: bool,
    action: String,
    result: Option<String>,
}

/// With no base, the manifest's relative IRIs are the names of the files.
fn cases(manifest: &str) -> Vec<Case> {
    let mut terms = Terms::new();
    let quads = parse(&mut terms, manifest, ReadOptions::default()).unwrap().quads;
    let value = |subject, predicate: &str| {
        let found = quads.iter().find(|quad| quad.subject == subject && terms.value(quad.predicate) == predicate);
        found.map(|quad| terms.value(quad.object).to_owned())
    };
    let entries = quads.iter().filter(|quad| terms.value(quad.predicate) == rdf::FIRST).map(|quad| quad.object);
    entries
        .map(|entry| Case {
            is_negative: value(entry, rdf::TYPE).unwrap().contains("Negative"),
            action: value(entry, &format!("{MANIFEST}action")).unwrap(),
            result: value(entry, &format!("{MANIFEST}result")),
        })
        .collect()
}

fn run(suite: &str, format: Format, count: usize) {
    let Some(folder) = shared(&format!("rdf/w3c/{suite}")) else { return };
    let read = |file: &str| decode(&fs::read(folder.join(file)).unwrap()).unwrap().into_owned();
    let cases = cases(&read("manifest.ttl"));
    assert_eq!(cases.len(), count);
    for Case { is_negative, action, result } in cases {
        let version = if suite.starts_with("rdf12/") { "" } else { "rdf11/" };
        let base = format!("https://w3c.github.io/rdf-tests/rdf/{version}{suite}/{action}");
        let (text, options) =
            (read(&action), ReadOptions { format: Some(format), base_iri: Some(&base), ..ReadOptions::default() });
        let outcome = convert(&text, options, Format::NQuads);
        if is_negative {
            let error = outcome.expect_err(&action);
            assert_eq!((error.code(), error.location().is_some()), (ErrorCode::Syntax, true), "{action}: {error}");
            continue;
        }
        let quads = outcome.unwrap_or_else(|error| panic!("{action}: {error}"));
        if let Some(result) = result {
            assert_isomorphic(&read(&result), &quads);
        }
        let detected = convert(&text, ReadOptions { format: None, ..options }, Format::NQuads);
        assert_eq!(detected.as_ref(), Ok(&quads), "{action} with its format detected");
        assert_isomorphic(&quads, &convert(&text, options, Format::TriG).unwrap());
        for other in [Format::RdfXml, Format::JsonLd] {
            match convert(&text, options, other) {
                Ok(written) => assert_isomorphic(&quads, &written),
                Err(error) if other == Format::JsonLd && quads.contains("<<(") => {
                    assert_eq!(error.code(), ErrorCode::Unsupported)
                }
                Err(error) => assert!(error.message().starts_with("RDF/XML cannot hold"), "{action}: {error}"),
            }
        }
    }
}

#[test]
fn turtle() {
    run("rdf-turtle", Format::Turtle, 313);
}

#[test]
fn trig() {
    run("rdf-trig", Format::TriG, 356);
}

#[test]
fn n_triples() {
    run("rdf-n-triples", Format::NTriples, 70);
}

#[test]
fn n_quads() {
    run("rdf-n-quads", Format::NQuads, 87);
}

#[test]
fn rdf_xml() {
    run("rdf-xml", Format::RdfXml, 166);
}

/// The suites of RDF 1.2, with how many cases each has.
const RDF_12: [(&str, Format, usize); 7] = [
    ("rdf12/rdf-turtle/syntax", Format::Turtle, 74),
    ("rdf12/rdf-turtle/eval", Format::Turtle, 29),
    ("rdf12/rdf-trig/syntax", Format::TriG, 35),
    ("rdf12/rdf-trig/eval", Format::TriG, 25),
    ("rdf12/rdf-n-triples/syntax", Format::NTriples, 29),
    ("rdf12/rdf-n-quads/syntax", Format::NQuads, 27),
    ("rdf12/rdf-xml/eval", Format::RdfXml, 31),
];

#[cfg(feature = "rdf-12")]
#[test]
fn rdf_12() {
    RDF_12.into_iter().for_each(|(suite, format, count)| run(suite, format, count));
}

/// Each file that is valid RDF 1.2 is refused by name, unless it is RDF 1.1 too.
#[cfg(not(feature = "rdf-12"))]
#[test]
fn rdf_12_is_refused() {
    let (mut refused, mut total) = (0, 0);
    for (suite, format, _) in RDF_12 {
        let Some(folder) = shared(&format!("rdf/w3c/{suite}")) else { return };
        let read = |file: &str| fs::read_to_string(folder.join(file)).unwrap();
        for Case { is_negative, action, result } in cases(&read("manifest.ttl")) {
            for format in [Some(format), None].into_iter().filter(|_| !is_negative) {
                let options = ReadOptions { format, base_iri: Some("http://example/"), ..ReadOptions::default() };
                total += 1;
                match convert(&read(&action), options, Format::NQuads) {
                    Err(error) => {
                        assert!(
                            error.code() == ErrorCode::Unsupported && error.message().contains("RDF 1.2"),
                            "{action}: {error}"
                        );
                        refused += 1;
                    }
                    Ok(quads) => {
                        assert_isomorphic(&read(result.as_ref().unwrap_or_else(|| panic!("{action}"))), &quads)
                    }
                }
            }
        }
    }
    assert!(refused > total / 2, "{refused} of {total}");
}
