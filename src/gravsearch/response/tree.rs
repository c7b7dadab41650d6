//! The typed result tree, which both data models produce and every rendering starts from.
//!
//! Classes and properties are IRIs in the schema of the response. Serialised, the tree is what JavaScript sees as
//! `page.resources`.

use std::collections::BTreeMap;

use oxrdf::Literal;
use serde::{Serialize, Serializer};

use crate::gravsearch::Level;
use crate::gravsearch::date::DatePoint;

/// A main or dependent resource, with the values that were asked for, matched, and may be seen.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
pub struct Resource {
    /// Its IRI. A blank node of plain RDF has a label such as `_:b0`, which holds for one page.
    pub iri: String,
    /// Its class as stored, or the first of several.
    #[serde(rename = "type", skip_serializing_if = "Option::is_none")]
    pub class: Option<String>,
    /// All its classes, sorted. A Knora resource has one.
    #[serde(rename = "types")]
    pub classes: Vec<String>,
    /// Its `rdfs:label`, or of several the one that suits the user's language best.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub label: Option<String>,
    /// All its labels, as stored.
    #[serde(skip)]
    pub labels: Vec<Literal>,
    /// Its values, by property. A link is under its link property.
    pub properties: BTreeMap<String, Vec<Value>>,
    /// The links that point at it.
    pub incoming: Vec<IncomingLink>,
    /// What Knora keeps about it.
    #[serde(flatten)]
    pub metadata: Option<Box<Metadata>>,
}

/// A link, seen from its target.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct IncomingLink {
    /// The link property.
    pub property: String,
    /// The resource that has the link.
    pub source: Resource,
    /// What Knora keeps about the link value.
    #[serde(flatten)]
    pub metadata: Option<Box<Metadata>>,
}

/// One value of a property.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Value {
    /// What it says.
    #[serde(flatten)]
    pub content: Content,
    /// What Knora keeps about it.
    #[serde(flatten)]
    pub metadata: Option<Box<Metadata>>,
}

/// What Knora keeps about a resource or value. Times are in UTC, as ISO 8601 writes them.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Metadata {
    /// What only a value has.
    #[serde(flatten)]
    pub value: Option<ValueMetadata>,
    /// The project.
    pub project: String,
    /// The user who created it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub creator: Option<String>,
    /// Its permission literal.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub permissions: Option<String>,
    /// What the user who asked may do with it.
    pub user_permission: Level,
    /// When it was created.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub created: Option<String>,
    /// When a resource was last changed.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub modified: Option<String>,
    /// The authors of a resource, or of a file.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub authorship: Vec<String>,
    /// Its permanent address.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub ark_url: Option<String>,
    /// The permanent address of this version.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub version_ark_url: Option<String>,
}

/// The part of [`Metadata`] that only a value has.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct ValueMetadata {
    /// The IRI of this version of the value.
    pub iri: String,
    /// Its value class, which only the complex schema names.
    #[serde(rename = "type")]
    pub class: String,
    /// What all its versions share, in base64url.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub uuid: Option<String>,
    /// A remark on it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub comment: Option<String>,
}

/// The content of a value. Serialised, every kind has its main datum in `value`.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(tag = "kind", rename_all = "camelCase")]
#[allow(missing_docs)]
#[non_exhaustive]
pub enum Content {
    /// A text.
    Text(Text),
    /// A whole number.
    Integer(Number),
    /// Any other number.
    Decimal(Number),
    /// True or false.
    Boolean { value: bool },
    /// An `xsd:anyURI`.
    Uri { value: String },
    /// An instant, in UTC.
    Time { value: String },
    /// A range of days, with `value` as in `GREGORIAN:1848 CE:1850-06 CE`.
    Date { value: String, calendar: &'static str, start: DatePoint, end: DatePoint },
    /// A colour, as in `#0a7f3c`.
    Color { value: String },
    /// A shape on an image, as JSON text.
    Geometry { value: String },
    /// The GeoNames code of a place.
    Geoname { value: String },
    /// Two decimals, with `value` as in `1.5 - 4.25`.
    Interval {
        value: String,
        #[serde(serialize_with = "bare_number")]
        start: Number,
        #[serde(serialize_with = "bare_number")]
        end: Number,
    },
    /// The IRI of a list node, and its label in the user's language.
    ListNode {
        value: String,
        #[serde(skip_serializing_if = "Option::is_none")]
        label: Option<String>,
    },
    /// The IRI of another resource, and that resource where it is nested.
    Link {
        value: String,
        #[serde(skip_serializing_if = "Option::is_none")]
        target: Option<Box<Resource>>,
    },
    /// The IRI of the region that this is a preview of.
    RegionPreview { value: String },
    /// A file.
    File(Box<File>),
    /// Plain RDF: a literal of any other datatype.
    Literal { value: String, datatype: String },
    /// Plain RDF: the members of a collection, in order.
    Collection { value: Vec<Value> },
    /// Plain RDF: a text with a base direction, `ltr` or `rtl`. Serialised, it is a text like any other.
    #[serde(rename = "text")]
    DirectedText { value: String, language: String, direction: &'static str },
    /// Plain RDF: a triple term.
    Triple { value: Box<TripleTerm> },
}

/// A triple term of RDF 1.2. It is not asserted, so no resource is nested in it.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct TripleTerm {
    /// An IRI, or the label of a blank node.
    pub subject: String,
    /// An IRI.
    pub predicate: String,
    /// A literal, a link without a target, or another triple term.
    pub object: Value,
}

/// A text.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Text {
    /// The text, without markup.
    pub value: String,
    /// Its language tag.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub language: Option<String>,
    /// Its markup, if it has any and that was asked for.
    #[serde(flatten)]
    pub formatted: Option<Box<Formatted>>,
}

/// A text with its markup.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Formatted {
    /// The XML document.
    pub xml: String,
    /// The IRI of the mapping that names its elements.
    pub mapping: String,
    /// Which markup the text is meant to have.
    pub text_type: TextType,
}

/// Which markup a text is meant to have.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "camelCase")]
pub enum TextType {
    /// None.
    Unformatted,
    /// That of the standard mapping.
    Formatted,
    /// That of a project's own mapping.
    CustomFormatted,
}

impl TextType {
    pub(super) const ALL: [Self; 3] = [Self::Unformatted, Self::Formatted, Self::CustomFormatted];

    /// Its local name in Knora's ontologies.
    pub fn name(self) -> &'static str {
        match self {
            Self::Unformatted => "UnformattedText",
            Self::Formatted => "FormattedText",
            Self::CustomFormatted => "CustomFormattedText",
        }
    }
}

/// A number.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Number {
    /// The nearest floating-point number.
    pub value: f64,
    /// The exact digits.
    pub lexical: String,
    /// Its XSD datatype.
    pub datatype: String,
}

/// A file on the image server, or an image elsewhere.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct File {
    /// Its URL.
    pub value: String,
    /// Its name on the server.
    pub filename: String,
    /// Its media type.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub mime_type: Option<String>,
    /// What only a still image has.
    #[serde(flatten)]
    pub image: Option<Image>,
    /// Who holds the copyright.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub copyright_holder: Option<String>,
    /// The IRI of its licence.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub license: Option<String>,
}

/// Where a still image is served from.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(untagged, rename_all_fields = "camelCase")]
#[allow(missing_docs)]
pub enum Image {
    /// The project's own IIIF server, which knows its size in pixels.
    Internal { iiif_base: String, width: u64, height: u64 },
    /// Somebody else's IIIF server.
    External { iiif_base: String },
}

fn bare_number<S: Serializer>(number: &Number, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_f64(number.value)
}

impl Resource {
    /// The resources that are nested directly in this one, through links in either direction.
    pub fn nested(&self) -> impl Iterator<Item = &Resource> {
        let targets = self.properties.values().flatten().filter_map(|value| match &value.content {
            Content::Link { target, .. } => target.as_deref(),
            _ => None,
        });
        targets.chain(self.incoming.iter().map(|link| &link.source))
    }
}
