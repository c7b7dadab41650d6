//! Decodes bytes into text. An invalid byte is an error, and is never replaced by U+FFFD.

use std::borrow::Cow;

use super::code_pages::{code_page, legacy_encoding};
use super::foreign;
use crate::{Error, Location, Result};

/// The text in `bytes`, which are UTF-8 or UTF-16, with or without a byte-order mark, or XML that declares a
/// one-byte encoding.
///
/// ```
/// # use recension::rdf::decode;
/// assert_eq!(decode(b"\xFF\xFE#\0\xE9\0")?, "#é");
/// assert!(decode(b"#\xE9").unwrap_err().message().contains("not valid UTF-8"));
/// # Ok::<(), recension::Error>(())
/// ```
pub fn decode(bytes: &[u8]) -> Result<Cow<'_, str>> {
    if let Some(error) = foreign::binary(bytes) {
        return Err(error);
    }
    match bytes {
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => {
            Err(Error::unsupported("the document is in UTF-32; save it as UTF-8"))
        }
        [0xFF, 0xFE, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] => utf16(rest, u16::from_be_bytes),
        // Documents start with an ASCII character, half of which is zero in UTF-16.
        [1..=0x7F, 0, ..] => utf16(bytes, u16::from_le_bytes),
        [0, 1..=0x7F, ..] => utf16(bytes, u16::from_be_bytes),
        [0xEF, 0xBB, 0xBF, rest @ ..] => utf8(rest),
        _ => match legacy_encoding(bytes) {
            Some(encoding) => legacy(bytes, encoding),
            None => utf8(bytes),
        },
    }
}

fn legacy<'a>(bytes: &'a [u8], encoding: &str) -> Result<Cow<'a, str>> {
    let Some(character) = code_page(encoding) else {
        // Encodings agree on ASCII, unless an escape switches away from it.
        if bytes.is_ascii() && !bytes.contains(&0x1B) {
            return utf8(bytes);
        }
        return Err(Error::unsupported(format!(
            "the encoding {encoding} is not supported; save the document as UTF-8"
        )));
    };
    let mut text = String::with_capacity(bytes.len());
    for &byte in bytes {
        text.push(character(byte).ok_or_else(|| {
            error_after(&text, format!("the byte 0x{byte:02X} is not valid {encoding}, which the document declares"))
        })?);
    }
    Ok(text.into())
}

fn utf8(bytes: &[u8]) -> Result<Cow<'_, str>> {
    str::from_utf8(bytes).map(Cow::Borrowed).map_err(|error| {
        let (valid, rest) = bytes.split_at(error.valid_up_to());
        let message = format!("the byte 0x{:02X} is not valid UTF-8 here; save the document as UTF-8", rest[0]);
        error_after(str::from_utf8(valid).unwrap_or_default(), message)
    })
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<Cow<'_, str>> {
    let (pairs, rest) = bytes.as_chunks();
    let mut text = String::with_capacity(pairs.len());
    for decoded in char::decode_utf16(pairs.iter().copied().map(unit)) {
        text.push(decoded.map_err(|error| {
            let half = error.unpaired_surrogate();
            error_after(&text, format!("0x{half:04X} is not valid UTF-16: it is half of a surrogate pair"))
        })?);
    }
    if !rest.is_empty() {
        return Err(error_after(
            &text,
            "the document is not valid UTF-16: it ends in the middle of a character".into(),
        ));
    }
    Ok(text.into())
}

fn error_after(text: &str, message: String) -> Error {
    Error::syntax(message).at(Location::of(text, text.len()))
}
