//! What can be done to JSON-LD, which has no outline: its values can be replaced, or it can be written anew.

use hashbrown::HashMap;
use json_event_parser::{JsonEvent, SliceJsonParser};
use serde_json::Value;

use super::editor::{Editor, refusal, with_lexical_form};
use super::lines::{Span, splice};
use super::syntax::Syntax;
use crate::Result;
use crate::rdf::{Document, Format, Prefixes, Quad, Terms, serialize};

/// Each key that is no IRI takes one more reading of the text to check.
const MAX_KEYS: usize = 256;

/// Whether an object of `text` has one key twice. JSON's readers would keep only one of its values.
pub fn repeats_a_key(text: &str) -> bool {
    let (mut parser, mut open) = (SliceJsonParser::new(text.as_bytes()), Vec::new());
    loop {
        match parser.parse_next() {
            Ok(JsonEvent::StartObject) => open.push(Vec::new()),
            Ok(JsonEvent::ObjectKey(key)) => open.last_mut().into_iter().for_each(|keys| keys.push(key.to_string())),
            Ok(JsonEvent::EndObject) => {
                let mut keys: Vec<String> = open.pop().unwrap_or_default();
                keys.sort_unstable();
                if keys.windows(2).any(|pair| pair[0] == pair[1]) {
                    return true;
                }
            }
            Ok(JsonEvent::Eof) | Err(_) => return false,
            Ok(_) => {}
        }
    }
}

/// `target`, flattened, under the context that `text` has. It is refused if `text` has anything but RDF.
pub fn write_anew(editor: &mut Editor<'_>, text: &str, target: &Document) -> Result<String> {
    let pieces = Syntax::Json.pieces(text);
    let piece = |at: usize| pieces.get(at).map_or("", |span: &Span| &text[span.clone()]);
    let (mut keys, mut contexts, mut at) = (Vec::new(), Vec::new(), 0);
    while at < pieces.len() {
        if piece(at) == "\"@context\"" && piece(at + 1).starts_with(':') {
            let end = value_end(at + 1, &piece);
            contexts.push(text[pieces[at + 1].start + 1..pieces[end.min(pieces.len()) - 1].end].trim_ascii_start());
            at = end;
            continue;
        }
        if piece(at).starts_with('"') && piece(at + 1).starts_with(':') {
            keys.push(at);
        }
        at += 1;
    }
    contexts.retain(|&context| context != "null");
    if contexts.windows(2).any(|pair| pair[0] != pair[1]) {
        return Err(refusal("its nested contexts"));
    }
    let mut names: Vec<String> = keys.iter().map(|&at| piece(at).to_owned()).collect();
    names.retain(|name| !name.contains(':') && (!name.starts_with("\"@") || name == "\"@index\""));
    names.sort_unstable();
    names.dedup();
    if names.len() > MAX_KEYS {
        return Err(refusal("any keys that are not RDF, and it has too many to check"));
    }
    let Document { quads, prefixes } = editor.reader.read(editor.terms, text)?;
    for name in names {
        // A reader passes over a key that looks like a keyword and is none.
        let uses = keys.iter().filter(|&&at| piece(at) == name);
        let without =
            splice(text, &uses.map(|&at| (pieces[at].clone(), "\"@unknown\"".to_owned())).collect::<Vec<_>>());
        if editor.says(&without, &quads) {
            return Err(refusal(&format!("the key {name}, which is not RDF")));
        }
    }

    let Some(context) = contexts.first() else {
        return serialize(editor.terms, target.quads.as_slice(), Format::JsonLd, &Prefixes::new());
    };
    let written = serialize(editor.terms, target.quads.as_slice(), Format::JsonLd, &prefixes)?;
    let graph = &written[written.find("\n  \"@graph\"").unwrap_or(0)..];
    let with_context = format!("{{\n  \"@context\": {context},{graph}");
    if editor.says(&with_context, &target.quads) {
        return Ok(with_context);
    }
    // The context changes what plain strings or some IRIs mean, as a default language does. So it is set aside.
    let written = serialize(editor.terms, target.quads.as_slice(), Format::JsonLd, &Prefixes::new())?;
    let graph = written.replacen('{', "", 1).replace("\n    {\n", "\n    {\n      \"@context\": null,\n");
    Ok(format!("{{\n  \"@context\": {context},{graph}"))
}

/// The index after the last piece of the value whose colon is in the piece at `colon`.
fn value_end<'t>(colon: usize, piece: &dyn Fn(usize) -> &'t str) -> usize {
    let (mut at, mut depth) = (colon + usize::from(piece(colon) == ":"), 0usize);
    loop {
        match piece(at) {
            "{" | "[" => depth += 1,
            "}" | "]" => depth = depth.saturating_sub(1),
            "" => return at,
            _ => {}
        }
        at += 1;
        if depth == 0 {
            return at;
        }
    }
}

/// `text` with other strings in place of the values that change, if nothing else does.
///
/// A string may stand in many places. To see which is meant, each of them is given a number, and the text is read.
pub fn replace_values(editor: &mut Editor<'_>, text: &str, target: &Document) -> Option<String> {
    let current = editor.reader.read(editor.terms, text).ok()?.quads;
    let wanted = editor.like(&current, &target.quads);
    let (removals, additions): (Vec<_>, Vec<_>) =
        (current.difference(&wanted).collect(), wanted.difference(&current).collect());
    let terms = &*editor.terms;
    if removals.len() != additions.len() || removals.iter().chain(&additions).any(|quad| !quad.object.is_literal()) {
        return None;
    }
    let old_values: HashMap<&str, usize> = removals.iter().map(|quad| (terms.value(quad.object), 0)).collect();
    let pieces = Syntax::Json.pieces(text);
    let is_key = |at: usize| pieces.get(at + 1).is_some_and(|next| text[next.start..].starts_with(':'));
    let has_old_value = |span: &Span| {
        serde_json::from_str::<String>(&text[span.clone()]).is_ok_and(|value| old_values.contains_key(value.as_str()))
    };
    let places: Vec<_> = (0..pieces.len())
        .filter(|&at| !is_key(at) && has_old_value(&pieces[at]))
        .map(|at| pieces[at].clone())
        .collect();
    drop(old_values);
    let numbered: Vec<_> =
        places.iter().enumerate().map(|(at, span)| (span.clone(), format!("\"{MARK}{at}\""))).collect();
    let probe = editor.reader.read(editor.terms, &splice(text, &numbered)).ok()?.quads;

    let terms = &mut *editor.terms;
    let mut by_slot: HashMap<Quad, Vec<usize>> = HashMap::new();
    for (at, &quad) in additions.iter().enumerate().rev() {
        by_slot.entry(with_value(terms, quad, "")?).or_default().push(at);
    }
    let mut edits = vec![None; places.len()];
    for quad in &probe {
        let Some(at) = terms.value(quad.object).strip_prefix(MARK).and_then(|at| at.parse::<usize>().ok()) else {
            continue;
        };
        let value: String = serde_json::from_str(&text[places.get(at)?.clone()]).ok()?;
        if with_value(terms, quad, &value).is_some_and(|old| !wanted.contains(old)) {
            let new = additions[by_slot.get_mut(&with_value(terms, quad, "")?)?.pop()?];
            edits[at] = Some((places[at].clone(), Value::from(terms.value(new.object)).to_string()));
        }
    }
    Some(splice(text, &edits.into_iter().flatten().collect::<Vec<_>>())).filter(|edited| editor.says(edited, &wanted))
}

/// Starts the strings that stand for places. It is a noncharacter, which texts do not have.
const MARK: char = '\u{FDD0}';

/// `quad` with another lexical form, if its object is a literal.
fn with_value(terms: &mut Terms, quad: Quad, value: &str) -> Option<Quad> {
    Some(Quad { object: with_lexical_form(terms, quad.object, value)?, ..quad })
}
