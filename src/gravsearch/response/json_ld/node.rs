//! Builders for JSON-LD's node objects and value objects.

use serde_json::{Map, Value as Json};

/// A builder for a JSON object.
#[derive(Default)]
pub(super) struct Node(pub Map<String, Json>);

impl Node {
    pub fn with(mut self, key: impl Into<String>, value: impl Into<Json>) -> Self {
        self.0.insert(key.into(), value.into());
        self
    }

    pub fn with_optional(self, key: impl Into<String>, value: Option<impl Into<Json>>) -> Self {
        self.with_all(key, value)
    }

    /// Compaction leaves out a key without values, and writes a single value without an array.
    pub fn with_all(self, key: impl Into<String>, values: impl IntoIterator<Item = impl Into<Json>>) -> Self {
        let mut values: Vec<Json> = values.into_iter().map(Into::into).collect();
        match values.len() {
            0 => self,
            1 => self.with(key, values.remove(0)),
            _ => self.with(key, values),
        }
    }
}

impl From<Node> for Json {
    fn from(node: Node) -> Self {
        node.0.into()
    }
}

pub(super) fn typed(datatype: &str, lexical: &str) -> Json {
    Node::default().with("@type", datatype).with("@value", lexical).into()
}

pub(super) fn uri(lexical: &str) -> Json {
    typed("xsd:anyURI", lexical)
}

pub(super) fn timestamp(lexical: &str) -> Json {
    typed("xsd:dateTimeStamp", lexical)
}

pub(super) fn string(value: &str, language: Option<&str>) -> Json {
    language.map_or_else(|| value.into(), |tag| Node::default().with("@value", value).with("@language", tag).into())
}
