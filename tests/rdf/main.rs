//! Reading and writing documents.

mod errors;
mod foreign;
mod imperfect;
mod json_ld;
#[cfg(feature = "rdf-12")]
mod rdf_12;
mod rdf_xml;
mod reading;
#[path = "../support/mod.rs"]
mod support;
mod w3c;
mod w3c_json_ld;
mod writing;

use recension::Result;
use recension::diff::{Options, diff};
use recension::rdf::{Format, ReadOptions, Terms, parse, serialize};

/// `text` in the syntax `format`.
fn convert(text: &str, options: ReadOptions<'_>, format: Format) -> Result<String> {
    let mut terms = Terms::new();
    let document = parse(&mut terms, text, options)?;
    serialize(&terms, document.quads.as_slice(), format, &document.prefixes)
}

/// `text`, whose syntax is detected, as N-Quads.
fn nquads(text: &str) -> String {
    convert(text, ReadOptions::default(), Format::NQuads).unwrap()
}

fn read_as(format: Format) -> ReadOptions<'static> {
    ReadOptions { format: Some(format), ..ReadOptions::default() }
}

#[track_caller]
fn assert_isomorphic(expected: &str, actual: &str) {
    let mut terms = Terms::new();
    let [before, after] = [expected, actual]
        .map(|text| parse(&mut terms, text, ReadOptions::default()).unwrap_or_else(|error| panic!("{error}\n{text}")));
    let difference = diff(&terms, &before, &after, &Options::default());
    assert!(difference.is_empty(), "{difference}\nbetween\n{expected}\nand\n{actual}");
}
