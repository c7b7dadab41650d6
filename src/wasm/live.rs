//! `liveDiff`.

use wasm_bindgen::prelude::*;

use super::diff::{diff_to_js, options_from_js};
use super::quads::{Text, read_rdf, warning_to_js, warnings_for};
use crate::diff::LiveDiff;
use crate::rdf::Terms;
use crate::{Result, Side};

/// What JavaScript's `LiveDiff` holds.
#[wasm_bindgen]
pub struct LiveHandle(LiveDiff);

#[wasm_bindgen]
impl LiveHandle {
    /// The live text starts as that of `baseline`, or empty if that is quads. `template` is a packed text that only
    /// carries the format, base IRI and contexts for parsing the live text.
    pub fn open(baseline: &JsValue, template: &JsValue, options: &JsValue) -> Result<Self> {
        let diff_options = options_from_js(options)?;
        let mut terms = Terms::new();
        let document = read_rdf(&mut terms, baseline).map_err(|error| error.with_side(Side::Before))?;
        let text = Text::of(baseline)?.map(|baseline| baseline.text).unwrap_or_default();
        let warnings = warnings_for(template);
        let template = Text::of(template)?;
        let read = template.as_ref().map(Text::options).unwrap_or_default();
        Ok(Self(LiveDiff::with_warnings(terms, document, &text, read, diff_options, warnings)))
    }

    /// The current text.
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

    /// The warnings of the last diff. JavaScript reports them, so that `onWarning` may use this object.
    pub fn warnings(&mut self) -> js_sys::Array {
        self.0.take_warnings().iter().map(warning_to_js).collect()
    }
}
