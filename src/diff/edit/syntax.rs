//! The three families of syntax, and what can be found in their texts without parsing them.

use super::lines::Span;
use crate::rdf::lexer::tokens;
use crate::rdf::{Format, xml_or_json};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Syntax {
    /// Turtle, TriG, N-Triples and N-Quads.
    Turtle,
    Xml,
    Json,
}

impl Syntax {
    pub fn of(text: &str, format: Option<Format>) -> Self {
        match format.or_else(|| xml_or_json(text)) {
            Some(Format::RdfXml) => Self::Xml,
            Some(Format::JsonLd) => Self::Json,
            _ => Self::Turtle,
        }
    }

    /// The tokens and comments of `text`. XML's tokens are its tags and the texts between them.
    pub fn pieces(self, text: &str) -> Vec<Span> {
        let mut pieces = Vec::new();
        if self == Self::Xml {
            let mut rest = text.trim_ascii_start();
            while !rest.is_empty() {
                let (start, length) = (text.len() - rest.len(), xml_piece_length(rest));
                pieces.push(start..start + rest[..length].trim_ascii_end().len());
                rest = rest[length..].trim_ascii_start();
            }
            return pieces;
        }
        // Turtle's strings and punctuation include JSON's.
        let mut at = 0;
        for token in tokens(text).map(|token| token.start..token.end()).chain([Span { start: text.len(), end: 0 }]) {
            while let Some(start) = text[at..token.start].find('#').map(|offset| at + offset) {
                at = text[start..].find(['\n', '\r']).map_or(text.len(), |length| start + length);
                pieces.push(start..at);
            }
            at = token.end;
            pieces.push(token);
        }
        pieces.pop();
        pieces
    }

    pub fn is_comment(self, piece: &str) -> bool {
        piece.starts_with(if self == Self::Xml { "<!--" } else { "#" })
    }

    pub fn comments(self, text: &str) -> Vec<Span> {
        let mut pieces = self.pieces(text);
        pieces.retain(|piece| self.is_comment(&text[piece.clone()]));
        pieces
    }
}

/// The length of the tag, comment, declaration or text that `xml` starts with.
pub fn xml_piece_length(xml: &str) -> usize {
    for (open, close) in [("<!--", "-->"), ("<![CDATA[", "]]>"), ("<?", "?>")] {
        if let Some(rest) = xml.strip_prefix(open) {
            return rest.find(close).map_or(xml.len(), |length| open.len() + length + close.len());
        }
    }
    if !xml.starts_with('<') {
        return xml.find('<').unwrap_or(xml.len());
    }
    let mut quote = None;
    let end = xml.bytes().position(|byte| {
        match (quote, byte) {
            (None, b'>' | b'[') => return true,
            (None, b'"' | b'\'') => quote = Some(byte),
            _ if quote == Some(byte) => quote = None,
            _ => {}
        }
        false
    });
    end.map_or(xml.len(), |at| at + 1)
}
