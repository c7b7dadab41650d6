//! Which classes and properties a query may name in each schema.

use super::Meaning;
use crate::gravsearch::ontology::{ClassKind, Ontology, PropertyKind};
use crate::gravsearch::schema::{ExternalName, Schema};

const STORED_ONLY: &str = "belongs to the stored form of the data, and is in neither schema";
const NOT_SEARCHABLE: &str = "cannot be searched";
const COMPLEX_ONLY: &str = "is only in the complex schema";
const RENAMED: &str = "is the stored name of a property, which the complex schema calls otherwise";
const UNKNOWN: &str = "is not a class or property of its ontology";
const LINK_VALUE: &str = "holds the metadata of a link; use the property without Value at its end";

/// The class or property that `name` is, or the rest of a sentence on why a query cannot use it.
pub fn entity<'a>(name: ExternalName<'_>, internal: &str, ontology: &'a Ontology) -> Result<Meaning<'a>, &'static str> {
    if let Some(why) = name.ontology.is_base().then(|| why_unavailable(name)).flatten() {
        return Err(why);
    }
    let is_simple = name.schema == Schema::Simple;
    match (ontology.properties.get(internal), ontology.classes.get(internal)) {
        (Some(property), _) => match property.kind {
            PropertyKind::LinkValue => Err(LINK_VALUE),
            PropertyKind::Other if is_simple => Err(COMPLEX_ONLY),
            _ => Ok(Meaning::Property(property)),
        },
        (_, Some(class)) => match class.kind {
            ClassKind::Resource => Ok(Meaning::Class(class)),
            ClassKind::Standoff | ClassKind::Value if is_simple => Err(COMPLEX_ONLY),
            ClassKind::Standoff => Ok(Meaning::Class(class)),
            ClassKind::Value | ClassKind::Other => {
                Err("is not a class of resources or tags, nor one of the value types")
            }
        },
        (None, None) => Err(UNKNOWN),
    }
}

/// Whether the reason that [`entity`] gave is that `schema` lacks the name, and not that a query may not use it.
pub fn is_absence(why: &str, schema: Schema) -> bool {
    matches!(why, UNKNOWN | STORED_ONLY | RENAMED | COMPLEX_ONLY) || why == LINK_VALUE && schema == Schema::Simple
}

/// Whether `name` belongs to the stored form of the data alone, so that no schema shows it.
pub fn is_stored_only(name: ExternalName<'_>) -> bool {
    name.ontology.is_base() && why_unavailable(name) == Some(STORED_ONLY)
}

/// Why a name of `knora-api` cannot be used, whether or not `knora-base` has it.
fn why_unavailable(name: ExternalName<'_>) -> Option<&'static str> {
    Some(match name.local {
        "attachedToUser"
        | "hasPermissions"
        | "creationDate"
        | "lastModificationDate"
        | "result"
        | "isEditable"
        | "isLinkProperty"
        | "isLinkValueProperty"
        | "isInherited"
        | "ontologyName"
        | "mappingHasName" => NOT_SEARCHABLE,

        "hasIncomingLink"
        | "hasIncomingLinkValue"
        | "linkValueHasSource"
        | "linkValueHasSourceIri"
        | "linkValueHasTarget"
        | "linkValueHasTargetIri" => "exists only in responses; state the link by its own property",

        "arkUrl"
        | "versionArkUrl"
        | "userHasPermission"
        | "mayHaveMoreResults"
        | "textValueAsHtml"
        | "textValueAsXml"
        | "textValueHasMarkup"
        | "textValueHasMapping"
        | "geometryValueAsGeometry"
        | "fileValueAsUrl"
        | "fileValueHasFilename"
        | "stillImageFileValueHasIIIFBaseUrl" => "exists only in responses, and cannot be searched",

        "valueHasStartJDN"
        | "valueHasEndJDN"
        | "valueHasStartPrecision"
        | "valueHasEndPrecision"
        | "valueHasCalendar"
        | "valueHasGeometry"
        | "valueHasOrder"
        | "valueHasRefCount"
        | "valueHasMapping"
        | "valueHasMaxStandoffStartIndex"
        | "previousValue"
        | "isRootNode"
        | "hasRootNode"
        | "hasSubListNode"
        | "listNodeName"
        | "listNodePosition"
        | "fps"
        | "duration"
        | "internalFilename"
        | "internalMimeType"
        | "originalFilename"
        | "originalMimeType"
        | "ontologyVersion"
        | "objectCannotBeMarkedAsDeleted"
        | "standoffParentClassConstraint"
        | "targetHasOriginalXMLID"
        | "hasMappingElement"
        | "ExternalResource"
        | "hasExtResValue"
        | "valueHas" => STORED_ONLY,

        "valueHasTimeStamp" | "externalUrl" => return None,
        local if local.starts_with("mapping") || local.starts_with("extRes") => STORED_ONLY,
        local if local.starts_with("dateValueHas") => {
            "cannot be searched; compare knora-api:toSimpleDate(?date) with a date"
        }
        _ if name.is_renamed_in_complex() => RENAMED,
        _ => return None,
    })
}
