//! `liveDiff`.

use wasm_bindgen::prelude::*;

use super::diff::{diff_to_js, options_from_js};
use super::quads::{Text, read_rdf};
use crate::diff::LiveDiff;
use crate::rdf::Terms;
use crate::{Result, Side};

/// What JavaScript's `LiveDiff` holds.
#[wasm_bindgen]
pub struct LiveHandle(LiveDiff);

#[wasm_bindgen]
impl LiveHandle {
    /// Starts from the text of a packed baseline, or from no text if it is quads. `reading` is any packed text with
    /// the options that the live one is to be read with.
    pub fn open(baseline: &JsValue, reading: &JsValue, options: &JsValue) -> Result<Self> {
        let diff_options = options_from_js(options)?;
        let mut terms = Terms::new();
        let document = read_rdf(&mut terms, baseline).map_err(|error| error.with_side(Side::Before))?;
        let text = Text::of(baseline)?.map(|baseline| baseline.text).unwrap_or_default();
        let reading = Text::of(reading)?;
        let read = reading.as_ref().map(Text::options).unwrap_or_default();
        Ok(Self(LiveDiff::new(terms, document, &text, read, diff_options)))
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
        diff_to_js(&self.0.diff()?)
    }
}
