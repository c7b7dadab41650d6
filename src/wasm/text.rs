//! Passes long strings between JavaScript and wasm.
//!
//! wasm-bindgen copies a string argument character by character up to the first that is not ASCII, and then reserves
//! three bytes for each of the rest. `TextEncoder.encodeInto`, with a buffer of about the right size, is faster and
//! takes less memory.

use js_sys::JsString;
use wasm_bindgen::prelude::*;

use super::convert::field;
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

/// `value` in UTF-8, if it is a string.
pub fn text_from_js(value: &JsValue) -> Option<String> {
    String::from_utf8(utf8_from_js(value.dyn_ref()?)).ok()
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
