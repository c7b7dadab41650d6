//! `apply`.

use wasm_bindgen::prelude::*;

use super::diff::diff_from_js;
use super::quads::{Text, quads_to_js, read_rdf, send_warnings, warnings_for};
use crate::diff::{Fit, Patch};
use crate::rdf::Terms;
use crate::{Result, Side};

/// The quads of a document after a diff.
#[wasm_bindgen(js_name = applyDiff)]
pub fn apply_diff(input: &JsValue, data: &JsValue, lenient: bool) -> Result<JsValue> {
    let mut terms = Terms::new();
    let document = read_rdf(&mut terms, input)?;
    let quads = diff_from_js(data)?.apply(&mut terms, &document.quads, fit(lenient))?;
    quads_to_js(&terms, &quads)
}

/// The quads of a document after an RDF Patch or change sets.
#[wasm_bindgen(js_name = applyPatch)]
pub fn apply_patch(input: &JsValue, source: &JsValue, lenient: bool) -> Result<JsValue> {
    let mut terms = Terms::new();
    let document = read_rdf(&mut terms, input)?;
    let patch = read_patch(&mut terms, source).map_err(|error| error.with_side(Side::Patch))?;
    let quads = patch.apply(&terms, &document.quads, fit(lenient))?;
    quads_to_js(&terms, &quads)
}

pub fn read_patch(terms: &mut Terms, source: &JsValue) -> Result<Patch> {
    match Text::of(source)? {
        Some(text) => {
            let mut warnings = warnings_for(source);
            let patch = Patch::parse_with(terms, &text.text, text.options(), &mut warnings)?;
            send_warnings(source, &warnings.take()).map(|()| patch)
        }
        None => read_rdf(terms, source).and_then(|document| Patch::from_change_sets(terms, &document.quads)),
    }
}

pub fn fit(lenient: bool) -> Fit {
    if lenient { Fit::Lenient } else { Fit::Strict }
}
