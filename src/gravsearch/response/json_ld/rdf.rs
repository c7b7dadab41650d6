//! Plain RDF as ordinary JSON-LD: every triple in it is one that the store holds. JSON-LD has no triple terms, so such
//! a term is described as an `rdf:Statement`, which does not assert it either.

use std::collections::BTreeMap;

use oxrdf::Literal;
use oxrdf::vocab::xsd;
use serde_json::Value as Json;

use super::context::Context;
use super::node::{Node, string, timestamp, typed, uri};
use crate::gravsearch::response::facts::direction;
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
        .with_all("@type", resource.classes.iter().map(|class| context.compact(class)))
        .with_optional("@reverse", (!reverse.is_empty()).then(|| with_properties(Node::default(), reverse)));
    with_properties(node, properties)
}

fn value(value: &Value, context: &Context) -> Json {
    match &value.content {
        Content::Link { target: Some(target), .. } => resource(target, context).into(),
        content => term(content, context),
    }
}

fn label(label: &Literal, context: &Context) -> Json {
    if let Some((language, direction)) = label.language().zip(direction(label.as_ref())) {
        directed(label.value(), language, direction)
    } else if label.language().is_some() || label.datatype() == xsd::STRING {
        string(label.value(), label.language())
    } else {
        typed(&context.compact(label.datatype().as_str()), label.value())
    }
}

fn directed(value: &str, language: &str, direction: &str) -> Json {
    Node::default().with("@value", value).with("@language", language).with("@direction", direction).into()
}

fn with_properties(node: Node, properties: BTreeMap<String, Vec<Json>>) -> Node {
    properties.into_iter().fold(node, |node, (key, values)| node.with_all(key, values))
}

/// A value as one literal or reference: all that the simple schema shows, and all that plain RDF has.
pub(super) fn term(content: &Content, context: &Context) -> Json {
    use Content::*;
    match content {
        Text(text) => string(&text.value, text.language.as_deref()),
        Integer(number) | Decimal(number) => context.number(number),
        Boolean { value } => (*value).into(),
        Uri { value } => uri(value),
        Time { value } => timestamp(value),
        Date { value, .. } => typed("knora-api:Date", value),
        Color { value } => typed("knora-api:Color", value),
        Geometry { value } => typed("knora-api:Geom", value),
        Geoname { value } => typed("knora-api:Geoname", value),
        Interval { value, .. } => typed("knora-api:Interval", value),
        ListNode { value, label } => typed("knora-api:ListNode", label.as_ref().unwrap_or(value)),
        Link { value, .. } => context.node(value).into(),
        RegionPreview { value } => Node::default().with("knora-api:isRegionPreviewOf", context.node(value)).into(),
        File(file) => typed("knora-api:File", &file.value),
        Literal { value, datatype } => typed(&context.compact(datatype), value),
        DirectedText { value, language, direction } => directed(value, language, direction),
        Triple { value } => Node::default()
            .with("@type", "rdf:Statement")
            .with("rdf:subject", context.node(&value.subject))
            .with("rdf:predicate", context.node(&value.predicate))
            .with("rdf:object", term(&value.object.content, context))
            .into(),
        Collection { value } => Node::default()
            .with("@list", value.iter().map(|member| self::value(member, context)).collect::<Json>())
            .into(),
    }
}
