//! Plain RDF as ordinary JSON-LD: every triple in it is one that the store holds.

use std::collections::BTreeMap;

use oxrdf::Literal;
use oxrdf::vocab::xsd;
use serde_json::Value as Json;

use super::{Context, Node, string, term, typed};
use crate::gravsearch::response::{Content, Resource, Value};

pub(super) fn resource(resource: &Resource, context: &Context) -> Node {
    let mut properties: BTreeMap<String, Vec<Json>> = BTreeMap::new();
    properties.insert("rdfs:label".into(), resource.labels.iter().map(|it| label(it, context)).collect());
    for (property, values) in &resource.properties {
        properties.entry(context.compact(property)).or_default().extend(values.iter().map(|it| value(it, context)));
    }
    let mut reverse: BTreeMap<String, Vec<Json>> = BTreeMap::new();
    for link in &resource.incoming {
        reverse.entry(context.compact(&link.property)).or_default().push(self::resource(&link.source, context).into());
    }
    let node = context
        .node(&resource.iri)
        .each("@type", resource.classes.iter().map(|class| context.compact(class)))
        .maybe("@reverse", (!reverse.is_empty()).then(|| with_all(Node::default(), reverse)));
    with_all(node, properties)
}

pub(super) fn value(value: &Value, context: &Context) -> Json {
    match &value.content {
        Content::Link { target: Some(target), .. } => resource(target, context).into(),
        content => term(content, context),
    }
}

fn label(label: &Literal, context: &Context) -> Json {
    if label.language().is_some() || label.datatype() == xsd::STRING {
        string(label.value(), label.language())
    } else {
        typed(&context.compact(label.datatype().as_str()), label.value())
    }
}

fn with_all(node: Node, properties: BTreeMap<String, Vec<Json>>) -> Node {
    properties.into_iter().fold(node, |node, (key, values)| node.each(key, values))
}
