//! Knora resources and values as DSP-API writes them, in the simple and in the complex schema.

use super::context::Context;
use super::node::{Node, timestamp, uri};
use super::rdf::term;
use crate::gravsearch::date::DatePoint;
use crate::gravsearch::response::{Content, File, Image, IncomingLink, Metadata, Resource, Text, TextType, Value};

/// In the simple schema a value is a literal, and nothing is nested.
pub(super) fn simple_resource(resource: &Resource, context: &Context) -> Node {
    let sources = resource.incoming.iter().map(|link| context.node(&link.source.iri));
    let node = identity(resource, context).with_all("knora-api:hasIncomingLink", sources);
    resource.properties.iter().fold(node, |node, (property, values)| {
        node.with_all(context.compact(property), values.iter().map(|value| term(&value.content, context)))
    })
}

/// In the complex schema a value is a node, and a link is a link value under the link value property.
pub(super) fn complex_resource(resource: &Resource, context: &Context) -> Node {
    let mut node = identity(resource, context);
    if let Some(metadata) = &resource.metadata {
        node = with_access(node, metadata, context)
            .with("knora-api:attachedToProject", context.node(&metadata.project))
            .with_optional("knora-api:creationDate", metadata.created.as_deref().map(timestamp))
            .with_optional("knora-api:lastModificationDate", metadata.modified.as_deref().map(timestamp))
            .with_all("knora-api:hasResourceAuthorship", metadata.authorship.iter().cloned());
    }
    for (property, values) in &resource.properties {
        let is_link = values.iter().any(|value| matches!(value.content, Content::Link { .. }));
        let key = context.compact(property) + if is_link { "Value" } else { "" };
        node = node.with_all(key, values.iter().map(|value| complex_value(value, context)));
    }
    node.with_all("knora-api:hasIncomingLinkValue", resource.incoming.iter().map(|link| incoming_link(link, context)))
}

/// What both schemas show of a resource.
fn identity(resource: &Resource, context: &Context) -> Node {
    let node = context
        .node(&resource.iri)
        .with_optional("@type", resource.class.as_deref().map(|class| context.compact(class)))
        .with_optional("rdfs:label", resource.label.as_deref());
    resource.metadata.as_deref().into_iter().fold(node, with_arks)
}

fn with_arks(node: Node, metadata: &Metadata) -> Node {
    node.with_optional("knora-api:arkUrl", metadata.ark_url.as_deref().map(uri))
        .with_optional("knora-api:versionArkUrl", metadata.version_ark_url.as_deref().map(uri))
}

fn with_access(node: Node, metadata: &Metadata, context: &Context) -> Node {
    node.with_optional("knora-api:attachedToUser", metadata.creator.as_deref().map(|user| context.node(user)))
        .with_optional("knora-api:hasPermissions", metadata.permissions.as_deref())
        .with("knora-api:userHasPermission", metadata.user_permission.as_str())
}

/// A value without its content.
fn value_node(metadata: Option<&Metadata>, context: &Context) -> Node {
    let Some(metadata @ Metadata { value: Some(value), .. }) = metadata else { return Node::default() };
    with_arks(with_access(context.node(&value.iri), metadata, context), metadata)
        .with("@type", context.compact(&value.class))
        .with_optional("knora-api:valueCreationDate", metadata.created.as_deref().map(timestamp))
        .with_optional("knora-api:valueHasUUID", value.uuid.as_deref())
        .with_optional("knora-api:valueHasComment", value.comment.as_deref())
        .with_all("knora-api:hasAuthorship", metadata.authorship.iter().cloned())
}

fn incoming_link(link: &IncomingLink, context: &Context) -> Node {
    value_node(link.metadata.as_deref(), context)
        .with("knora-api:linkValueHasSource", complex_resource(&link.source, context))
}

fn complex_value(value: &Value, context: &Context) -> Node {
    let node = value_node(value.metadata.as_deref(), context);
    let literal = || term(&value.content, context);
    match &value.content {
        Content::Text(text) => with_text(node, text, context),
        Content::Integer(_) => node.with("knora-api:intValueAsInt", literal()),
        Content::Decimal(_) => node.with("knora-api:decimalValueAsDecimal", literal()),
        Content::Boolean { .. } => node.with("knora-api:booleanValueAsBoolean", literal()),
        Content::Uri { .. } => node.with("knora-api:uriValueAsUri", literal()),
        Content::Time { .. } => node.with("knora-api:timeValueAsTimeStamp", literal()),
        Content::Date { value, calendar, start, end } => {
            let node = node.with("knora-api:valueAsString", &**value).with("knora-api:dateValueHasCalendar", *calendar);
            with_date_point(with_date_point(node, "Start", start), "End", end)
        }
        Content::Color { value } => node.with("knora-api:colorValueAsColor", &**value),
        Content::Geometry { value } => node.with("knora-api:geometryValueAsGeometry", &**value),
        Content::Geoname { value } => node.with("knora-api:geonameValueAsGeonameCode", &**value),
        Content::Interval { start, end, .. } => node
            .with("knora-api:intervalValueHasStart", context.number(start))
            .with("knora-api:intervalValueHasEnd", context.number(end)),
        Content::ListNode { value, .. } => node.with("knora-api:listValueAsListNode", context.node(value)),
        Content::Link { target: Some(target), .. } => {
            node.with("knora-api:linkValueHasTarget", complex_resource(target, context))
        }
        Content::Link { .. } => node.with("knora-api:linkValueHasTargetIri", literal()),
        Content::RegionPreview { value } => node.with("knora-api:isRegionPreviewOf", context.node(value)),
        Content::File(file) => with_file(node, file, context),
        Content::Literal { .. }
        | Content::Collection { .. }
        | Content::DirectedText { .. }
        | Content::Triple { .. } => node.with("rdf:value", literal()),
    }
}

fn with_text(node: Node, text: &Text, context: &Context) -> Node {
    let text_type = text.formatted.as_ref().map_or(TextType::Unformatted, |formatted| formatted.text_type);
    let node = node
        .with("knora-api:hasTextValueType", context.node(&format!("knora-api:{}", text_type.name())))
        .with_optional("knora-api:textValueHasLanguage", text.language.as_deref());
    match &text.formatted {
        None => node.with("knora-api:valueAsString", &*text.value),
        Some(formatted) => node
            .with("knora-api:textValueAsXml", &*formatted.xml)
            .with("knora-api:textValueHasMapping", context.node(&formatted.mapping)),
    }
}

fn with_date_point(node: Node, end: &str, point: &DatePoint) -> Node {
    let key = |part| format!("knora-api:dateValueHas{end}{part}");
    node.with(key("Year"), point.year)
        .with_optional(key("Month"), point.month)
        .with_optional(key("Day"), point.day)
        .with_optional(key("Era"), point.era)
}

fn with_file(node: Node, file: &File, context: &Context) -> Node {
    let node = node
        .with("knora-api:fileValueHasFilename", &*file.filename)
        .with("knora-api:fileValueAsUrl", uri(&file.value))
        .with_optional("knora-api:hasCopyrightHolder", file.copyright_holder.as_deref())
        .with_optional("knora-api:hasLicense", file.license.as_deref().map(|license| context.node(license)));
    match &file.image {
        None => node,
        Some(Image::Internal { iiif_base, width, height }) => node
            .with("knora-api:stillImageFileValueHasIIIFBaseUrl", uri(iiif_base))
            .with("knora-api:stillImageFileValueHasDimX", *width)
            .with("knora-api:stillImageFileValueHasDimY", *height),
        Some(Image::External { iiif_base }) => node
            .with("knora-api:stillImageFileValueHasIIIFBaseUrl", uri(iiif_base))
            .with("knora-api:stillImageFileValueHasExternalUrl", uri(&file.value)),
    }
}
