//! The reverse of [`decode`](super::decode), for a file that is written back.

use super::code_pages::{code_page, legacy_encoding};

/// `text` in the form of Unicode that `model` is in, with the same byte-order mark. XML that declares a one-byte
/// encoding is in that, with character references for what the encoding lacks.
pub fn encode_like(text: &str, model: &[u8]) -> Vec<u8> {
    let utf16 =
        |mark: &str, unit: fn(u16) -> [u8; 2]| mark.encode_utf16().chain(text.encode_utf16()).flat_map(unit).collect();
    match (model, legacy_encoding(text.as_bytes())) {
        ([0xFF, 0xFE, ..], _) => utf16("\u{FEFF}", u16::to_le_bytes),
        ([0xFE, 0xFF, ..], _) => utf16("\u{FEFF}", u16::to_be_bytes),
        ([1..=0x7F, 0, ..], _) => utf16("", u16::to_le_bytes),
        ([0, 1..=0x7F, ..], _) => utf16("", u16::to_be_bytes),
        ([0xEF, 0xBB, 0xBF, ..], _) => ["\u{FEFF}", text].concat().into_bytes(),
        (_, None) => text.into(),
        (_, Some(encoding)) => {
            let character = code_page(encoding).unwrap_or(|_| None);
            let mut bytes = Vec::with_capacity(text.len());
            for c in text.chars() {
                match if c.is_ascii() { Some(c as u8) } else { (0x80..=0xFF).find(|&byte| character(byte) == Some(c)) }
                {
                    Some(byte) => bytes.push(byte),
                    None => bytes.extend(format!("&#x{:X};", u32::from(c)).bytes()),
                }
            }
            bytes
        }
    }
}
