//! Reading documents.

mod anonymous;
mod code_pages;
mod decode;
mod detect;
mod encode;
mod excerpt;
mod expansion;
mod expectation;
mod explain;
mod fast_path;
mod foreign;
#[cfg(feature = "all-formats")]
mod json_ld;
mod pair;
#[cfg(feature = "rdf-12")]
mod rdf_12;
#[cfg(feature = "all-formats")]
mod rdf_xml;
mod rewrite;
mod rio;
pub(crate) mod stand_ins;
mod strict_n_triples;
mod warnings;
#[cfg(any(feature = "all-formats", feature = "store"))]
pub(crate) mod xml;

use oxiri::Iri;

pub(crate) use anonymous::{AnonymousNodes, taken_numbers};
pub use decode::decode;
pub(crate) use detect::xml_or_json;
pub(crate) use encode::encode_like;
pub(crate) use expansion::max_expanded_bytes;
pub(crate) use expectation::uses_rdf_12;
#[cfg(feature = "search")]
pub(crate) use fast_path::unescape;
pub(crate) use foreign::conflict_marker;
pub use pair::{parse_pair, parse_pair_with};
#[cfg(feature = "all-formats")]
pub(crate) use rdf_xml::{Origins, trace as trace_rdf_xml};
use rio::{Failure, Source};
pub(crate) use warnings::Locator;
#[cfg(feature = "wasm")]
pub(crate) use warnings::with_remedy;
pub use warnings::{Warning, Warnings};

use super::{Document, Format, Terms};
use crate::{Error, Result};

/// How to read a document.
#[derive(Clone, Copy, Debug, Default)]
pub struct ReadOptions<'a> {
    /// The syntax. It is detected when not given.
    pub format: Option<Format>,
    /// What relative IRIs are resolved against. With no base, here or in the document, they are kept as written.
    pub base_iri: Option<&'a str>,
    /// The URL and the JSON of each remote context that JSON-LD may refer to. None is ever fetched.
    pub contexts: &'a [(String, String)],
}

/// Reads `text`, adding its terms to `terms`.
///
/// Blank nodes keep the labels that they were written with. Those written without one are called `b0`, `b1` and so
/// on, passing over labels that the text uses, so the same text always gives the same quads.
///
/// ```
/// # use recension::Location;
/// # use recension::rdf::{ReadOptions, Terms, parse};
/// let error = parse(&mut Terms::new(), "<mill> <name> .", ReadOptions::default()).unwrap_err();
/// assert_eq!(error.message(), "expected an object, but found `.`");
/// assert_eq!(error.location(), Some(Location { line: 1, column: 15 }));
/// ```
pub fn parse(terms: &mut Terms, text: &str, options: ReadOptions<'_>) -> Result<Document> {
    parse_with(terms, text, options, &mut Warnings::strict())
}

/// Like [`parse`], but lenient `warnings` keep an imperfect IRI, language tag, `rdf:ID` or `rdf:nodeID` as written.
/// Any other fault is still an error, and then nothing is added to `warnings`.
///
/// ```
/// # use recension::rdf::{Terms, Warnings, parse_with};
/// let (mut terms, mut warnings) = (Terms::new(), Warnings::lenient());
/// let document = parse_with(&mut terms, "<mill> <map> <old mill.png> .", Default::default(), &mut warnings)?;
/// assert_eq!(terms.value(document.quads.as_slice()[0].object), "old mill.png");
/// assert_eq!(warnings.take()[0].location.map(|at| at.column), Some(14));
/// # Ok::<(), recension::Error>(())
/// ```
pub fn parse_with(
    terms: &mut Terms,
    text: &str,
    options: ReadOptions<'_>,
    warnings: &mut Warnings,
) -> Result<Document> {
    let text = text.strip_prefix('\u{FEFF}').unwrap_or(text);
    let base = options.base_iri.map(parse_base).transpose()?;
    let mut found = warnings.fresh();
    let document = match options.format.or_else(|| xml_or_json(text)) {
        _ if text.trim_ascii_start().is_empty() => Ok(Document::default()),
        #[cfg(feature = "all-formats")]
        Some(Format::RdfXml) => rdf_xml::read(terms, text, base.as_ref(), &mut found),
        #[cfg(feature = "all-formats")]
        Some(Format::JsonLd) => json_ld::read(terms, text, base.as_ref(), options.contexts, &mut found),
        Some(format) if !format.is_turtle_family() => Err(format.left_out()),
        format => {
            let quickly = |terms: &mut Terms, text: &str| {
                fast_path::read(terms, text, format.unwrap_or(Format::TriG), base.as_ref())
            };
            let fully = |terms: &mut Terms, text: &str| read_fully(terms, text, format, base.as_ref());
            let read = |terms: &mut Terms, text: &str| quickly(terms, text).map_or_else(|| fully(terms, text), Ok);
            quickly(terms, text).map_or_else(|| stand_ins::read(terms, text, format, &mut found, [&read, &fully]), Ok)
        }
    }
    .map_err(|error| foreign::diagnose(text, error))?;
    if cfg!(feature = "rdf-12") && options.format == Some(Format::NTriples) {
        strict_n_triples::report(terms, &document, text, &mut found)?;
    }
    warnings.extend(found.take());
    Ok(document)
}

/// Reads a text of the Turtle family that has no imperfect terms, and that the fast path has refused.
fn read_fully(terms: &mut Terms, text: &str, format: Option<Format>, base: Option<&Iri<String>>) -> Result<Document> {
    let source = |format| Source { text, format, base, keeps_relative_iris: base.is_none() };
    match format {
        Some(format) if format.is_line_based() => {
            read_with_parser(terms, Source { keeps_relative_iris: false, ..source(format) })
        }
        Some(format) => read_with_parser(terms, source(format)),
        // TriG includes Turtle and N-Triples. If it is not N-Quads either, the reading that got further was right.
        None => read_with_parser(terms, source(Format::TriG)).or_else(|as_trig| {
            let quads = fast_path::read(terms, text, Format::NQuads, base);
            quads.map_or_else(|| read_with_parser(terms, source(Format::NQuads)), Ok).map_err(|as_quads| {
                if as_quads.offset > as_trig.offset && !as_trig.fault.is_limit() { as_quads } else { as_trig }
            })
        }),
    }
    .map_err(|failure| explain::explain(text, &failure))
}

/// The syntax of `text`. Within the Turtle family it is the narrowest that reads the whole text, and Turtle if none
/// does or the text has no statements. Imperfect terms make no difference.
///
/// ```
/// # use recension::rdf::{Format, detect_format};
/// assert_eq!(detect_format("<x:mill> <x:built> \"1850\" ."), Format::NTriples);
/// assert_eq!(detect_format("<x:mill> <x:built> 1850 ."), Format::Turtle);
/// assert_eq!(detect_format(r#"{ "@id": "x:mill" }"#), Format::JsonLd);
/// ```
pub fn detect_format(text: &str) -> Format {
    let reads = |&format: &Format| {
        let options = ReadOptions { format: Some(format), ..ReadOptions::default() };
        parse_with(&mut Terms::new(), text, options, &mut Warnings::lenient())
            .is_ok_and(|document| !document.quads.is_empty())
    };
    xml_or_json(text.trim_start_matches('\u{FEFF}'))
        .or_else(|| [Format::NTriples, Format::NQuads, Format::Turtle, Format::TriG].into_iter().find(reads))
        .unwrap_or(Format::Turtle)
}

fn parse_base(base: &str) -> Result<Iri<String>> {
    Iri::parse(base.to_owned())
        .map_err(|reason| Error::invalid(format!("the base IRI <{base}> is not an absolute IRI: {reason}")))
}

fn read_with_parser(terms: &mut Terms, source: Source<'_>) -> Result<Document, Failure> {
    let outcome = rio::read(terms, source);
    // Only a text that is not RDF 1.1 is searched for RDF 1.2, so the usual text pays nothing for it.
    #[cfg(feature = "rdf-12")]
    if outcome.as_ref().is_err_and(|failure| expectation::first_of_rdf_12(source.text, failure.offset).is_some()) {
        return rdf_12::read(terms, source);
    }
    outcome
}
