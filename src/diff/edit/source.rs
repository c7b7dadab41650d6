//! A file as it is given to an edit, and as it comes back.

use std::borrow::Cow;

use super::reader::Reader;
use crate::Result;
use crate::rdf::{ReadOptions, decode, encode_like};

const BYTE_ORDER_MARK: &str = "\u{FEFF}";

/// The text or the bytes of a file, and how to read it.
#[derive(Clone, Copy, Debug)]
pub struct TextSource<'a> {
    data: Data<'a>,
    pub(super) reader: Reader<'a>,
}

#[derive(Clone, Copy, Debug)]
enum Data<'a> {
    Text(&'a str),
    Bytes(&'a [u8]),
}

impl<'a> From<&'a str> for TextSource<'a> {
    fn from(text: &'a str) -> Self {
        Self { data: Data::Text(text), reader: Reader::default() }
    }
}

/// Bytes in any encoding that [`decode`] knows. The result then has bytes in the same.
impl<'a> From<&'a [u8]> for TextSource<'a> {
    fn from(bytes: &'a [u8]) -> Self {
        Self { data: Data::Bytes(bytes), reader: Reader::default() }
    }
}

impl<'a> TextSource<'a> {
    /// With its syntax, base and contexts.
    #[must_use]
    pub fn with_options(self, options: ReadOptions<'a>) -> Self {
        Self { reader: Reader { options, ..self.reader }, ..self }
    }

    /// Whether imperfect terms are kept as written, each with a warning.
    #[must_use]
    pub fn lenient(self, is_lenient: bool) -> Self {
        Self { reader: Reader { is_lenient, ..self.reader }, ..self }
    }

    /// The text, without a byte-order mark.
    pub(super) fn text(self) -> Result<Cow<'a, str>> {
        match self.data {
            Data::Text(text) => Ok(text.strip_prefix(BYTE_ORDER_MARK).unwrap_or(text).into()),
            Data::Bytes(bytes) => decode(bytes),
        }
    }

    pub(super) fn bytes(self) -> &'a [u8] {
        match self.data {
            Data::Text(text) => text.as_bytes(),
            Data::Bytes(bytes) => bytes,
        }
    }

    pub(super) fn is_bytes(self) -> bool {
        matches!(self.data, Data::Bytes(_))
    }

    /// What this source makes of an empty text, which tells its byte-order mark.
    pub(super) fn mark(self) -> Vec<u8> {
        encode_like("", self.bytes())
    }

    /// `text` with this source's byte-order mark, if that is UTF-8's.
    pub(super) fn marked(self, text: String) -> String {
        if self.bytes().starts_with(BYTE_ORDER_MARK.as_bytes()) { [BYTE_ORDER_MARK, &text].concat() } else { text }
    }
}
