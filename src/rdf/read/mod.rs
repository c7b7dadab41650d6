//! Reading documents.

mod anonymous;
mod code_pages;
mod decode;
mod detect;
mod expansion;
mod expectation;
mod explain;
mod fast_path;
#[cfg(feature = "all-formats")]
mod json_ld;
mod pair;
#[cfg(feature = "all-formats")]
mod rdf_xml;
mod rewrite;
mod rio;
#[cfg(any(feature = "all-formats", feature = "store"))]
pub(crate) mod xml;

use oxiri::Iri;

pub(crate) use anonymous::taken_numbers;
pub use decode::decode;
pub(crate) use detect::xml_or_json;
pub(crate) use expansion::max_expanded_bytes;
#[cfg(feature = "search")]
pub(crate) use fast_path::unescape;
pub use pair::parse_pair;
use rio::{Failure, Source};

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
    let text = text.strip_prefix('\u{FEFF}').unwrap_or(text);
    let base = options.base_iri.map(parse_base).transpose()?;
    let source = |format| Source { text, format, base: base.as_ref(), keeps_relative_iris: false };
    match options.format.or_else(|| xml_or_json(text)) {
        _ if text.trim_ascii_start().is_empty() => return Ok(Document::default()),
        #[cfg(feature = "all-formats")]
        Some(Format::RdfXml) => return rdf_xml::read(terms, text, base.as_ref()),
        #[cfg(feature = "all-formats")]
        Some(Format::JsonLd) => return json_ld::read(terms, text, base.as_ref(), options.contexts),
        Some(format) if !format.is_turtle_family() => return Err(format.left_out()),
        Some(format) if format.is_line_based() => read_turtle_family(terms, source(format)),
        Some(format) => read_keeping_relative_iris(terms, source(format)),
        // TriG includes Turtle and N-Triples. If it is not N-Quads either, the reading that got further was right.
        None => read_keeping_relative_iris(terms, source(Format::TriG)).or_else(|as_trig| {
            read_keeping_relative_iris(terms, source(Format::NQuads))
                .map_err(|as_quads| if as_quads.offset > as_trig.offset { as_quads } else { as_trig })
        }),
    }
    .map_err(|failure| explain::explain(text, &failure))
}

/// The syntax of `text`. Within the Turtle family it is the narrowest that reads the whole text, and Turtle if none
/// does or the text has no statements.
///
/// ```
/// # use recension::rdf::{Format, detect_format};
/// assert_eq!(detect_format("<x:mill> <x:built> \"1850\" ."), Format::NTriples);
/// assert_eq!(detect_format("<x:mill> <x:built> 1850 ."), Format::Turtle);
/// assert_eq!(detect_format(r#"{ "@id": "x:mill" }"#), Format::JsonLd);
/// ```
pub fn detect_format(text: &str) -> Format {
    let reads = |&format: &Format| {
        parse(&mut Terms::new(), text, ReadOptions { format: Some(format), ..ReadOptions::default() })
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

fn read_keeping_relative_iris(terms: &mut Terms, source: Source<'_>) -> Result<Document, Failure> {
    read_turtle_family(terms, Source { keeps_relative_iris: source.base.is_none(), ..source })
}

fn read_turtle_family(terms: &mut Terms, source: Source<'_>) -> Result<Document, Failure> {
    fast_path::read(terms, source.text, source.format, source.base).map_or_else(|| rio::read(terms, source), Ok)
}
