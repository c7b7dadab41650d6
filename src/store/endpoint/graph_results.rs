//! Reads the Turtle or N-Triples that answers a `CONSTRUCT`, with each term as the store gave it.

use oxrdf::Triple;

use crate::Result;
use crate::rdf::{Format, ReadOptions, Terms, Warnings, parse_with};

pub fn triples(text: &str) -> Result<Vec<Triple>> {
    let (mut terms, options) = (Terms::new(), ReadOptions { format: Some(Format::Turtle), ..ReadOptions::default() });
    let document = parse_with(&mut terms, text, options, &mut Warnings::lenient())?;
    Ok(document.quads.iter().map(|quad| terms.triple_ref(quad).into_owned()).collect())
}
