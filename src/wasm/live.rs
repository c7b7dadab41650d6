//! `liveDiff`.

use wasm_bindgen::prelude::*;

use super::diff::{diff_to_js, options_from_js};
use super::quads::{format_option, read_rdf, string_option, text_of};
use crate::diff::LiveDiff;
use crate::rdf::{ReadOptions, Terms};
use crate::{Result, Side};

/// What JavaScript's `LiveDiff` holds.
#[wasm_bindgen]
pub struct LiveHandle(LiveDiff);

#[wasm_bindgen]
impl LiveHandle {
    /// Starts from the text of a packed baseline, or from no text if it is quads.
    pub fn open(baseline: &JsValue, options: &JsValue) -> Result<Self> {
        let diff_options = options_from_js(options)?;
        let mut terms = Terms::new();
        let document = read_rdf(&mut terms, baseline).map_err(|error| error.with_side(Side::Before))?;
        let base_iri = string_option(options, "baseIri")?;
        let read = ReadOptions { format: format_option(options)?, base_iri: base_iri.as_deref() };
        Ok(Self(LiveDiff::new(terms, document, &text_of(baseline)?, read, diff_options)))
    }

    /// The text as it is now.
    pub fn text(&self) -> String {
        self.0.text()
    }

    /// Replaces a range of UTF-16 units, and says whether it could.
    pub fn edit(&mut self, from: usize, to: usize, insert: &str) -> bool {
        self.0.edit(from..to, insert).is_ok()
    }

    /// The diff of the baseline and the text.
    pub fn diff(&mut self) -> Result<JsValue> {
        Ok(diff_to_js(&self.0.diff()?))
    }
}
