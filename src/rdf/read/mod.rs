//! Reading documents.

mod anonymous;
mod decode;
mod expectation;
mod explain;
mod marked;
mod pair;
mod plain;
mod rio;
pub(crate) mod statements;
pub(crate) mod tokens;

use oxiri::Iri;

pub(crate) use anonymous::taken_numbers;
pub use decode::decode;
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
    match options.format {
        Some(format) if format.is_line_based() => rio::read(terms, source(format)),
        Some(format) => read_keeping_relative_iris(terms, source(format)),
        // TriG includes Turtle and N-Triples. If it is not N-Quads either, the reading that got further was right.
        None => read_keeping_relative_iris(terms, source(Format::TriG)).or_else(|as_trig| {
            read_keeping_relative_iris(terms, source(Format::NQuads))
                .map_err(|as_quads| if as_quads.offset > as_trig.offset { as_quads } else { as_trig })
        }),
    }
    .map_err(|failure| explain::explain(text, &failure, options.format.is_none()))
}

fn parse_base(base: &str) -> Result<Iri<String>> {
    Iri::parse(base.to_owned())
        .map_err(|reason| Error::invalid(format!("the base IRI <{base}> is not an absolute IRI: {reason}")))
}

fn read_keeping_relative_iris(terms: &mut Terms, source: Source<'_>) -> Result<Document, Failure> {
    rio::read(terms, Source { keeps_relative_iris: source.base.is_none(), ..source })
}
