//! Reads RDF arguments from JavaScript, and writes quads for it. All other bindings share these.

use js_sys::{Array, Uint8Array};
use wasm_bindgen::prelude::*;

use super::convert::field;
use super::packed::{Packer, Unpacked};
use super::text::text_from_js;
use crate::rdf::{Document, Format, Prefixes, Quad, ReadOptions, Terms, decode, detect_format, parse, parse_pair};
use crate::{Error, Result, Side};

/// Reads what JavaScript's `packRdf` made of an `Rdf` argument.
pub fn read_rdf(terms: &mut Terms, input: &JsValue) -> Result<Document> {
    match Text::of(input)? {
        Some(text) => parse(terms, &text.text, text.options()),
        None => read_quads(terms, input),
    }
}

/// Reads the two arguments of a diff. Quads that both have may be left out.
pub fn read_rdf_pair(terms: &mut Terms, before: &JsValue, after: &JsValue) -> Result<[Document; 2]> {
    if [before, after].iter().all(|input| !field(input, "data").is_undefined())
        && let (Ok(Some(before)), Ok(Some(after))) = (Text::of(before), Text::of(after))
    {
        return parse_pair(terms, [(&before.text, before.options()), (&after.text, after.options())]);
    }
    let mut read = |input, side| read_rdf(terms, input).map_err(|error| error.with_side(side));
    Ok([read(before, Side::Before)?, read(after, Side::After)?])
}

/// The syntax of an `Rdf` argument that is text or bytes.
pub fn format_of(input: &JsValue) -> Result<Format> {
    let text = Text::of(input)?.ok_or_else(|| Error::invalid("quads have no format; give text or bytes"))?;
    Ok(text.format.unwrap_or_else(|| detect_format(&text.text)))
}

/// An `Rdf` argument that is text or bytes.
pub struct Text {
    pub text: String,
    format: Option<Format>,
    base_iri: Option<String>,
    contexts: Vec<(String, String)>,
}

impl Text {
    pub fn of(input: &JsValue) -> Result<Option<Self>> {
        let data = field(input, "data");
        if data.is_undefined() {
            return Ok(None);
        }
        let (base_iri, format) = (string_option(input, "baseIri")?, format_option(input)?);
        let text = match data.dyn_ref() {
            Some(text) => text_from_js(text)?,
            None => decode(&data.unchecked_ref::<Uint8Array>().to_vec())?.into_owned(),
        };
        Ok(Some(Self { text, format, base_iri, contexts: declarations_from_js(&field(input, "contexts")) }))
    }

    pub fn options(&self) -> ReadOptions<'_> {
        ReadOptions { format: self.format, base_iri: self.base_iri.as_deref(), contexts: &self.contexts }
    }
}

/// No parser has seen RDF/JS quads, so they are checked here.
fn read_quads(terms: &mut Terms, packed: &JsValue) -> Result<Document> {
    let unpacked = Unpacked::new(terms, packed)?;
    unpacked.ids().iter().try_for_each(|&id| terms.get(id).check())?;
    let quads = unpacked.quads("quads")?;
    quads.iter().try_for_each(|quad| quad.check(terms))?;
    Ok(Document { quads: quads.into_iter().collect(), prefixes: Prefixes::new() })
}

/// Quads for JavaScript's `unpackQuads`.
pub fn quads_to_js(terms: &Terms, quads: impl IntoIterator<Item = Quad>) -> Result<JsValue> {
    let mut packer = Packer::new(terms);
    let quads = packer.quads(quads);
    packer.finish(&[("quads", quads)])
}

/// Prefixes as one array: a name, its namespace, the next name, and so on.
pub fn prefixes_to_js(prefixes: &Prefixes) -> JsValue {
    prefixes.iter().flat_map(<[&str; 2]>::from).map(JsValue::from_str).collect::<Array>().into()
}

/// The names and namespaces in an array such as [`prefixes_to_js`] makes.
pub fn declarations_from_js(array: &JsValue) -> Vec<(String, String)> {
    let mut strings = array.dyn_ref::<Array>().into_iter().flat_map(Array::iter).filter_map(|item| item.as_string());
    std::iter::from_fn(|| strings.next().zip(strings.next())).collect()
}

/// The option `name`, which must be a string if it is given.
pub fn string_option(options: &JsValue, name: &str) -> Result<Option<String>> {
    let value = field(options, name);
    match value.as_string() {
        None if !value.is_undefined() && !value.is_null() => Err(Error::invalid(format!("{name} must be a string"))),
        string => Ok(string),
    }
}

pub fn format_option(options: &JsValue) -> Result<Option<Format>> {
    string_option(options, "format")?.map(|name| name.parse()).transpose()
}
