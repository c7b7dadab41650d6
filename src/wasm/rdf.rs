//! `parse`, `prefixesOf`, `detectFormat` and `serialize`.

use wasm_bindgen::prelude::*;

use super::quads::{
    declarations_from_js, format_of, format_option, prefixes_to_js, quads_to_js, read_rdf, report_argument,
    send_warnings, warnings_for,
};
use super::text::check_js_length;
use crate::Result;
use crate::rdf::{self, Format, Term, Terms};

/// The quads of a document.
#[wasm_bindgen]
pub fn parse(input: &JsValue) -> Result<JsValue> {
    let mut terms = Terms::new();
    let document = read_rdf(&mut terms, input)?;
    quads_to_js(&terms, &document.quads)
}

/// The prefixes that a document declares.
#[wasm_bindgen(js_name = prefixesOf)]
pub fn prefixes_of(input: &JsValue) -> Result<JsValue> {
    Ok(prefixes_to_js(&read_rdf(&mut Terms::new(), input)?.prefixes))
}

/// A document in another syntax, with its own prefixes and those given.
#[wasm_bindgen]
pub fn serialize(input: &JsValue, options: &JsValue, prefixes: &JsValue) -> Result<String> {
    let format = format_option(options)?.unwrap_or(Format::Turtle);
    let mut terms = Terms::new();
    let mut document = read_rdf(&mut terms, input)?;
    let mut warnings = warnings_for(input);
    for (name, namespace) in declarations_from_js(prefixes) {
        document.prefixes.declare(&name, "")?;
        // An imperfect namespace of an IRI that has been accepted is no new fault.
        let mut iris =
            document.quads.iter().flat_map(|quad| terms.quad_leaves(quad)).map(|id| terms.get(id).checked_part());
        let fault = Term::Iri(&namespace).imperfection().filter(|_| !iris.any(|iri| iri.starts_with(&namespace)));
        drop(iris);
        fault.map_or(Ok(()), |message| report_argument(message, &mut warnings))?;
        document.prefixes.insert(&name, &namespace);
    }
    send_warnings(input, &warnings.take())?;
    check_js_length(rdf::serialize(&terms, document.quads.as_slice(), format, &document.prefixes)?)
}

/// The name of a document's syntax.
#[wasm_bindgen(js_name = detectFormat)]
pub fn detect_format(input: &JsValue) -> Result<String> {
    Ok(format_of(input)?.name().to_owned())
}
