//! Parses XML into a tree with `roxmltree`, adding limits and errors with a line and a column.

mod limits;
mod source;

use roxmltree::{Document, Error as XmlError, ParsingOptions};

pub use source::Source;

use super::expansion::MAX_NODES;
use crate::error::offset_at;
use crate::{Error, Result};

/// Reads a whole text. It has been decoded already, so the encoding that it declares no longer matters.
pub fn parse(text: &str) -> Result<(Document<'_>, Source<'_>)> {
    // XML allows no space before its declaration, but template strings put it there.
    let xml = text.trim_ascii_start();
    let source = Source { text, start: text.len() - xml.len() };
    limits::check(xml, source)?;
    let options = ParsingOptions { allow_dtd: true, nodes_limit: MAX_NODES, ..ParsingOptions::default() };
    Ok((Document::parse_with_options(xml, options).map_err(|error| explain(&error, xml, source))?, source))
}

fn explain(error: &XmlError, xml: &str, source: Source<'_>) -> Error {
    let position = error.pos();
    let offset = offset_at(xml, position.row as usize, position.col as usize);
    let explained = match error {
        XmlError::UnclosedRootNode | XmlError::UnexpectedEndOfStream | XmlError::NoRootNode => {
            return source.place(Error::syntax("the document ends before its root element is closed"), xml.len());
        }
        XmlError::EntityReferenceLoop(_) => Error::limit("this entity refers to too many others"),
        XmlError::NodesLimitReached | XmlError::AttributesLimitReached | XmlError::NamespacesLimitReached => {
            return Error::limit("the XML has too many elements or namespaces; split it");
        }
        // The parser would name the first byte of a character as if it were one.
        XmlError::InvalidChar(expected, ..) => unexpected(&format!("'{}'", char::from(*expected)), &xml[offset..]),
        XmlError::InvalidChar2(expected, ..) => unexpected(expected, &xml[offset..]),
        XmlError::UnknownNamespace(prefix, _) => {
            Error::syntax(format!("the prefix `{prefix}:` is not declared; add xmlns:{prefix}=\"…\" to the root"))
        }
        XmlError::UnknownEntityReference(name, _) => Error::syntax(format!("the entity `&{name};` is not declared")),
        XmlError::MalformedEntityReference(_) => Error::syntax("this `&` starts no entity; write it as `&amp;`"),
        _ => Error::syntax(format!("the XML is not well formed: {error}").replace(&format!(" at {position}"), "")),
    };
    source.place(explained, offset)
}

fn unexpected(expected: &str, rest: &str) -> Error {
    let found = match rest.chars().next().unwrap_or_default() {
        found if found.is_ascii_graphic() || found.is_alphanumeric() => format!("'{found}'"),
        found => format!("U+{:04X}", u32::from(found)),
    };
    Error::syntax(format!("the XML is not well formed: expected {expected} not {found}"))
}
