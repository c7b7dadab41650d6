//! JSON as the parser itself sees it. A check must not rest on `serde_json`, which refuses `1e999` and keeps only the
//! last of two members with one key.

use json_event_parser::{JsonEvent, SliceJsonParser};
use serde_json::{Map, Value};

/// The events of `text`, as far as it is well formed.
pub fn events(text: &str) -> impl Iterator<Item = JsonEvent<'_>> {
    let mut parser = SliceJsonParser::new(text.as_bytes());
    std::iter::from_fn(move || parser.parse_next().ok().filter(|event| *event != JsonEvent::Eof)).fuse()
}

/// The value of each `@context` in `text` that is not inside another, with null for numbers and booleans.
pub fn contexts_in(text: &str) -> impl Iterator<Item = Value> {
    let mut events = events(text);
    std::iter::from_fn(move || {
        events.find(|event| matches!(event, JsonEvent::ObjectKey(key) if key == "@context"))?;
        value(&mut events)
    })
}

/// `None` at the end of an array, or of the text.
fn value<'a>(events: &mut impl Iterator<Item = JsonEvent<'a>>) -> Option<Value> {
    Some(match events.next()? {
        JsonEvent::EndArray => return None,
        JsonEvent::String(text) => text.into(),
        JsonEvent::StartArray => std::iter::from_fn(|| value(events)).collect(),
        JsonEvent::StartObject => {
            let mut members = Map::new();
            while let Some(JsonEvent::ObjectKey(key)) = events.next() {
                members.insert(key.into_owned(), value(events)?);
            }
            members.into()
        }
        _ => Value::Null,
    })
}
