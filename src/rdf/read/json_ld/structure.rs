//! Scans the brackets and commas of JSON text, to limit its nesting and to locate errors that the parser reports
//! without a position.

use std::borrow::Cow;

use hashbrown::HashSet;
use serde_json::Value;

use super::events::contexts_in;
use crate::rdf::read::expansion::MAX_NODES;
use crate::{Error, Location, Result};

const MAX_DEPTH: usize = 128;

/// The brackets and commas outside strings, with their offsets.
fn punctuation(text: &str) -> impl Iterator<Item = (usize, u8)> {
    outside_strings(text).filter(|(_, byte)| b"{}[],".contains(byte))
}

/// The bytes outside strings, with their offsets.
pub fn outside_strings(text: &str) -> impl Iterator<Item = (usize, u8)> {
    let (mut in_string, mut is_escaped) = (false, false);
    text.bytes().enumerate().filter(move |&(_, byte)| {
        in_string ^= byte == b'"' && !is_escaped;
        is_escaped = in_string && byte == b'\\' && !is_escaped;
        !in_string
    })
}

/// The strings, with the offsets of their opening quotes.
pub fn strings(text: &str) -> impl Iterator<Item = (usize, Cow<'_, str>)> {
    // A string is a gap between the bytes outside strings, of which its closing quote is one.
    let mut start = 0;
    outside_strings(text).filter_map(move |(at, _)| {
        let start = std::mem::replace(&mut start, at + 1);
        let written = text.get(start + 1..at)?;
        let unescaped = || serde_json::from_str::<String>(&text[start..=at]).ok();
        Some((start, written.contains('\\').then(unescaped).flatten().map_or(written.into(), Cow::Owned)))
    })
}

/// `text` with each of `keys` renamed to look like a keyword, which JSON-LD ignores with all that is under it. `None` if
/// a context in the text defines one of them.
pub fn with_keys_ignored<'a>(text: &str, keys: impl Iterator<Item = &'a str>) -> Option<String> {
    let keys: HashSet<&str> = keys.collect();
    if contexts_in(text).into_iter().any(|context| has_key(&context, &keys)) {
        return None;
    }
    let (mut renamed, mut copied) = (String::new(), 0);
    for (start, string) in strings(text).filter(|(_, string)| keys.contains(&**string)) {
        let end = start + outside_strings(&text[start..]).next()?.0;
        if text[end + 1..].trim_ascii_start().starts_with(':') {
            // A keyword has only letters, and the keys of an object must stay distinct.
            let letters = string.bytes().flat_map(|byte| [byte >> 4, byte & 15]).map(|half| char::from(b'a' + half));
            renamed.extend([&text[copied..start], "\"@ignored"]);
            renamed.extend(letters);
            copied = end;
        }
    }
    Some(renamed + &text[copied..])
}

fn has_key(value: &Value, keys: &HashSet<&str>) -> bool {
    match value {
        Value::Array(items) => items.iter().any(|item| has_key(item, keys)),
        Value::Object(members) => {
            members.iter().any(|(key, member)| keys.contains(key.as_str()) || has_key(member, keys))
        }
        _ => false,
    }
}

/// Fails if `text` nests too deeply for the parser, which recurses, or has too many values for it to hold.
pub fn check_size(text: &str) -> Result<()> {
    let (mut depth, mut values) = (0usize, 0);
    for (at, mark) in punctuation(text) {
        match mark {
            b'{' | b'[' => (depth, values) = (depth + 1, values + 1),
            b'}' | b']' => depth = depth.saturating_sub(1),
            _ => values += 1,
        }
        if values > MAX_NODES {
            return Err(Error::limit("the JSON has too many values; split it"));
        }
        if depth > MAX_DEPTH {
            let message = format!("brackets are nested more than {MAX_DEPTH} deep; refer to some nodes by @id");
            return Err(Error::limit(message).at(Location::of(text, at)));
        }
    }
    Ok(())
}

/// The offset of the member or item with which `fails` begins to hold, found by trying beginnings of `text`.
pub fn locate_error(text: &str, mut fails: impl FnMut(&str) -> bool) -> usize {
    let ends: Vec<usize> = punctuation(text).filter(|(_, mark)| !b"{[".contains(mark)).map(|(at, _)| at).collect();
    let first = ends.partition_point(|&end| !fails(&closed(&text[..end])));
    let end = ends.get(first).copied().unwrap_or(0);
    let start = punctuation(&text[..end]).last().map_or(0, |(at, _)| at + 1);
    text.len() - text[start..].trim_ascii_start().len()
}

/// `beginning`, with the brackets that it leaves open closed.
fn closed(beginning: &str) -> String {
    let mut open = Vec::new();
    for (_, mark) in punctuation(beginning) {
        match mark {
            b'{' => open.push('}'),
            b'[' => open.push(']'),
            b',' => {}
            _ => drop(open.pop()),
        }
    }
    beginning.chars().chain(open.into_iter().rev()).collect()
}
