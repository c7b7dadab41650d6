//! Passes long strings between JavaScript and wasm.
//!
//! wasm-bindgen copies a string argument character by character up to the first that is not ASCII, and then reserves
//! three bytes for each of the rest. `TextEncoder.encodeInto`, with a buffer of about the right size, is faster and
//! takes less memory.

use std::borrow::Cow;

use js_sys::{JsString, RegExp};
use memchr::memmem;
use wasm_bindgen::prelude::*;

use super::convert::field;
use crate::rdf::decode;
use crate::{Error, Result};

/// The longest string that V8 can decode, which is less than other engines can.
const MAX_BYTES: usize = (1 << 29) - 24;

#[wasm_bindgen]
extern "C" {
    type TextEncoder;

    #[wasm_bindgen(constructor)]
    fn new() -> TextEncoder;

    #[wasm_bindgen(method, js_name = encodeInto)]
    fn encode_into(this: &TextEncoder, text: &JsString, buffer: &mut [u8]) -> JsValue;
}

/// `text`, unless it is too long to become a JavaScript string.
pub fn check_js_length(text: String) -> Result<String> {
    if text.len() > MAX_BYTES {
        return Err(Error::limit(
            "the result is over the 512 MiB that a JavaScript string can hold; ask for it in parts",
        ));
    }
    Ok(text)
}

/// `text` in UTF-8. Half of a surrogate pair is an error with a place.
pub fn text_from_js(text: &JsString) -> Result<String> {
    let utf8 = String::from_utf8(utf8_from_js(text)).map_err(|_| Error::internal("TextEncoder gave no UTF-8"))?;
    // The encoder turns such a half into U+FFFD. Looking for that first is much faster than checking every string.
    let has_replacement = memmem::find(utf8.as_bytes(), "\u{FFFD}".as_bytes()).is_some();
    let half = has_replacement.then(|| text.search(&RegExp::new(r"\p{Surrogate}", "u")));
    let Some(at) = half.and_then(|at| u32::try_from(at).ok()) else { return Ok(utf8) };
    // The decoder words the error.
    let units = "\u{FEFF}".encode_utf16().chain(utf8.encode_utf16().take(at as usize));
    let bytes: Vec<_> = units.chain([text.char_code_at(at) as u16]).flat_map(u16::to_le_bytes).collect();
    decode(&bytes).map(Cow::into_owned)
}

fn utf8_from_js(text: &JsString) -> Vec<u8> {
    let encoder = TextEncoder::new();
    let (length, mut read) = (text.length(), 0);
    let mut bytes = Vec::new();
    // The first pass assumes mostly ASCII. The second, if needed, reserves the worst case of three bytes per unit.
    for is_first_pass in [true, false] {
        if read < length {
            let (start, units) = (bytes.len(), (length - read) as usize);
            let capacity = if is_first_pass { units + units / 32 } else { 3 * units };
            bytes.reserve_exact(capacity);
            bytes.resize(start + capacity, 0);
            let progress = encoder.encode_into(&text.slice(read, length), &mut bytes[start..]);
            let count = |name| field(&progress, name).as_f64().unwrap_or_default() as u32;
            read += count("read");
            bytes.truncate(start + count("written") as usize);
        }
    }
    bytes
}
