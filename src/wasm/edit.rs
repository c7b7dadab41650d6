//! `mergeText` and `applyToText`.

use js_sys::{Array, Uint8Array};
use wasm_bindgen::prelude::*;

use super::convert::{field, object};
use super::diff::{diff_from_js, options_from_js};
use super::merge::conflicts_to_js;
use super::packed::Packer;
use super::patch::{fit, read_patch};
use super::quads::{Text, string_option, warning_to_js, warnings_for};
use super::text::check_js_length;
use crate::diff::{LineConflict, TextMergeOptions, TextSource};
use crate::rdf::{Terms, Warning};
use crate::{Error, Result, Side};

/// An argument that is text or bytes. Bytes are not decoded here, since they are to come back in the same encoding.
struct File {
    text: Text,
    bytes: Option<Vec<u8>>,
    is_lenient: bool,
}

impl File {
    fn of(input: &JsValue) -> Result<Self> {
        let bytes = Some(field(input, "data")).filter(JsValue::is_object);
        let bytes = bytes.map(|data| data.unchecked_ref::<Uint8Array>().to_vec());
        let text = if bytes.is_some() { Some(Text::with_options_of(input, String::new())?) } else { Text::of(input)? };
        let text = text.ok_or_else(|| Error::invalid("quads have no text to edit; give text or bytes"))?;
        Ok(Self { text, bytes, is_lenient: warnings_for(input).is_lenient() })
    }

    fn source(&self) -> TextSource<'_> {
        let source = self.bytes.as_deref().map_or(TextSource::from(self.text.text.as_str()), TextSource::from);
        source.with_options(self.text.options()).lenient(self.is_lenient)
    }
}

/// Merges three files. `js/diff/text.ts` reads the result.
#[wasm_bindgen(js_name = mergeText)]
pub fn merge_text(base: &JsValue, ours: &JsValue, theirs: &JsValue, options: &JsValue) -> Result<JsValue> {
    let comparing = options_from_js(options)?;
    let (size, defaults) = (field(options, "markerSize"), TextMergeOptions::default());
    let given_size = size.as_f64().filter(|size| size.fract() == 0.0).map_or(0, |size| size as usize);
    let options = TextMergeOptions {
        prefer: string_option(options, "prefer")?.map(|name| name.parse()).transpose()?,
        literals: comparing.literals,
        max_steps: comparing.max_steps,
        marker_size: if size.is_undefined() || size.is_null() { defaults.marker_size } else { given_size },
        strict: field(options, "strict").is_truthy(),
    };
    let read = |input, side| File::of(input).map_err(|error| error.with_side(side));
    let (base, ours, theirs) = (read(base, Side::Base)?, read(ours, Side::Ours)?, read(theirs, Side::Theirs)?);
    let mut terms = Terms::new();
    let merge = crate::diff::merge_text(&mut terms, base.source(), ours.source(), theirs.source(), &options)?;

    let line_conflict = |LineConflict { line, base, ours, theirs }: &LineConflict| {
        object(&[("line", (*line).into()), ("base", base.into()), ("ours", ours.into()), ("theirs", theirs.into())])
    };
    let mut packer = Packer::new(&terms);
    let fields = [
        ("conflicts", conflicts_to_js(&mut packer, &terms, &merge.prefixes, &merge.conflicts)),
        ("lineConflicts", merge.line_conflicts.iter().map(line_conflict).collect::<Array>().into()),
        ("file", file_to_js(merge.text, merge.bytes, &merge.warnings)?),
    ];
    packer.finish(&fields)
}

/// A file after a diff, which `is_diff` says that `patch` is, or after an RDF Patch or change sets.
#[wasm_bindgen(js_name = applyToText)]
pub fn apply_to_text(input: &JsValue, patch: &JsValue, is_diff: bool, lenient: bool) -> Result<JsValue> {
    let (file, mut terms) = (File::of(input)?, Terms::new());
    let edited = if is_diff {
        diff_from_js(patch)?.apply_to_text(&mut terms, file.source(), fit(lenient))?
    } else {
        let patch = read_patch(&mut terms, patch).map_err(|error| error.with_side(Side::Patch))?;
        patch.apply_to_text(&mut terms, file.source(), fit(lenient))?
    };
    file_to_js(edited.text, edited.bytes, &edited.warnings)
}

fn file_to_js(text: String, bytes: Option<Vec<u8>>, warnings: &[Warning]) -> Result<JsValue> {
    let with_side =
        |it: &Warning| object(&[("warning", warning_to_js(it)), ("side", it.side.map(Side::as_str).into())]);
    Ok(object(&[
        ("text", check_js_length(text)?.into()),
        ("bytes", bytes.map(|bytes| Uint8Array::from(bytes.as_slice())).into()),
        ("warnings", warnings.iter().map(with_side).collect::<Array>().into()),
    ]))
}
