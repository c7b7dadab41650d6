//! Long strings, in and out.
//!
//! On the way in, wasm-bindgen's own way copies character by character up to the first that is not ASCII, and then
//! reserves three bytes for each of the rest. Here the engine's encoder does all the work, into a buffer of about the
//! right size.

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
pub fn fit_for_js(text: String) -> Result<String> {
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
    // The first try allows for a few wide characters, and the second for nothing else.
    for room in [|units| units + units / 32, |units| 3 * units] as [fn(usize) -> usize; 2] {
        if read < length {
            let start = bytes.len();
            let room = room((length - read) as usize);
            bytes.reserve_exact(room);
            bytes.resize(start + room, 0);
            let progress = encoder.encode_into(&text.slice(read, length), &mut bytes[start..]);
            let count = |name| field(&progress, name).as_f64().unwrap_or_default() as u32;
            read += count("read");
            bytes.truncate(start + count("written") as usize);
        }
    }
    bytes
}
