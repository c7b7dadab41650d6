//! Checks XML before it is parsed, and refuses what would exhaust the stack or the memory, or refer to another file.

use hashbrown::HashMap;
use memchr::{memchr, memchr_iter};

use super::source::Source;
use crate::{Error, Result};

/// Two elements for each of the 128 levels that Turtle may have.
const MAX_DEPTH: usize = 256;
/// The parser compares each attribute of an element with every other.
const MAX_ATTRIBUTES: usize = 2000;
const MAX_ENTITY_DEPTH: usize = 10;
/// Entities may add this many bytes for each byte of the document, and [`FREE_EXPANSION`] more.
const MAX_GROWTH: usize = 20;
const FREE_EXPANSION: usize = 1 << 20;

/// Fails on deep nesting, on too many attributes, on entities that expand too far, and on the use of an external one.
pub fn check(xml: &str, source: Source<'_>) -> Result<()> {
    let mut entities = Entities::default();
    let mut allowance = xml.len().saturating_mul(MAX_GROWTH).saturating_add(FREE_EXPANSION);
    let (mut at, mut depth) = (0, 0usize);
    while at < xml.len() {
        let piece = &xml[at..at + piece_length(&xml[at..])];
        match piece.as_bytes() {
            [b'<', b'!' | b'?', ..] => depth += entities.declare(piece),
            [b'<', b'/', ..] => depth = depth.saturating_sub(1),
            bytes => {
                depth += usize::from(bytes[0] == b'<' && !piece.ends_with("/>"));
                for (offset, name) in references(piece) {
                    let spend = |size| {
                        let message = "entities expand to far more than the document's own size";
                        allowance.checked_sub(size).ok_or_else(|| Error::limit(message))
                    };
                    allowance = entities.size(name, 0).and_then(spend).map_err(|why| source.place(why, at + offset))?;
                }
            }
        }
        if depth > MAX_DEPTH {
            let message = format!("elements are nested more than {MAX_DEPTH} deep; refer to some by rdf:nodeID");
            return Err(source.place(Error::limit(message), at));
        }
        let may_have_too_many = piece.len() > MAX_ATTRIBUTES && piece.starts_with('<') && !piece.starts_with("<!");
        if may_have_too_many && quoted_values(piece) > MAX_ATTRIBUTES {
            let message = format!("an element has more than {MAX_ATTRIBUTES} attributes; write some as elements");
            return Err(source.place(Error::limit(message), at));
        }
        at += piece.len();
    }
    Ok(())
}

/// The length of the text, comment, tag or declaration that `rest` starts with.
fn piece_length(rest: &str) -> usize {
    if !rest.starts_with('<') {
        return memchr(b'<', rest.as_bytes()).unwrap_or(rest.len());
    }
    for (open, close) in [("<!--", "-->"), ("<![CDATA[", "]]>"), ("<?", "?>")] {
        if let Some(inside) = rest.strip_prefix(open) {
            return inside.find(close).map_or(rest.len(), |at| open.len() + at + close.len());
        }
    }
    let (bytes, mut at) = (rest.as_bytes(), 0);
    while let Some(&byte) = bytes.get(at) {
        at += 1;
        match byte {
            b'>' | b'[' => return at,
            b'"' | b'\'' => at = memchr(byte, &bytes[at..]).map_or(bytes.len(), |length| at + length + 1),
            _ => {}
        }
    }
    bytes.len()
}

fn quoted_values(mut tag: &str) -> usize {
    let mut count = 0;
    while let Some(open) = tag.bytes().position(|byte| matches!(byte, b'"' | b'\'')) {
        tag = tag[open + 1..].split_once(char::from(tag.as_bytes()[open])).map_or("", |(_, rest)| rest);
        count += 1;
    }
    count
}

/// The name in each `&name;`, with its offset.
fn references(text: &str) -> impl Iterator<Item = (usize, &str)> {
    memchr_iter(b'&', text.as_bytes()).filter_map(|at| {
        let rest = &text[at + 1..];
        Some((at, &rest[..rest.find([';', '&'])?]))
    })
}

#[derive(Clone, Copy)]
enum Entity<'a> {
    External,
    Value(&'a str),
    Measured(usize),
}

#[derive(Default)]
struct Entities<'a>(HashMap<&'a str, Entity<'a>>);

impl<'a> Entities<'a> {
    /// Records the entity, if `piece` declares one, and returns how many levels of nesting its markup could add.
    fn declare(&mut self, piece: &'a str) -> usize {
        let declaration =
            piece.strip_prefix("<!ENTITY").map(|rest| rest.trim_start_matches([' ', '\t', '\r', '\n', '%']));
        let Some((name, value)) = declaration.and_then(|rest| rest.split_once(char::is_whitespace)) else { return 0 };
        let is_internal = value.trim_start().starts_with(['"', '\'']);
        self.0.entry(name).or_insert(if is_internal { Entity::Value(value) } else { Entity::External });
        value.matches('<').count()
    }

    /// A bound on the bytes that the entity expands to.
    fn size(&mut self, name: &'a str, depth: usize) -> Result<usize> {
        match self.0.get(name).copied() {
            None => Ok(0),
            Some(Entity::Measured(size)) => Ok(size),
            Some(Entity::External) => Err(Error::unsupported(format!(
                "`&{name};` is an external entity, and those are never fetched; write its text in the document"
            ))),
            Some(Entity::Value(_)) if depth == MAX_ENTITY_DEPTH => {
                Err(Error::limit(format!("entities are nested more than {MAX_ENTITY_DEPTH} deep, or in a circle")))
            }
            Some(Entity::Value(value)) => {
                let mut size = value.len();
                for (_, inner) in references(value) {
                    size = size.saturating_add(self.size(inner, depth + 1)?);
                }
                self.0.insert(name, Entity::Measured(size));
                Ok(size)
            }
        }
    }
}
