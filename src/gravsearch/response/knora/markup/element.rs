//! The XML element for one standoff tag.
//!
//! A class or property that the mapping lacks is written under its own local name, so that no markup is lost.

use oxrdf::TermRef;
use oxrdf::vocab::{rdf, xsd};

use super::mapping::Mapping;
use super::xml::{Element, Name};
use crate::gravsearch::response::Content;
use crate::gravsearch::response::facts::{boolean, sort_key};
use crate::gravsearch::response::knora::stored::{StoredNode, canonical_digits};
use crate::gravsearch::response::knora::timestamp::Timestamp;
use crate::gravsearch::vocab::kb;

/// The element with all its attributes but its id: the tag's own properties, its typed content, and its class.
pub(super) fn of(tag: StoredNode<'_, '_>, mapping: Option<&Mapping>) -> Element {
    let about = tag.about();
    let class = about.text(rdf::TYPE).unwrap_or(kb::STANDOFF_TAG.as_str());
    let rule = mapping.and_then(|mapping| mapping.get(class));
    let mut element = Element::new(rule.map_or_else(|| local_name(class), |rule| rule.name.clone()));
    for &(property, object) in about.0 {
        match rule.and_then(|rule| rule.attributes.get(property.as_str())) {
            Some(name) => element.add(name.clone(), &attribute_value(object)),
            None if property == rdf::TYPE || property.as_str().starts_with(kb::NAMESPACE) => {}
            None => element.add(local_name(property.as_str()), &attribute_value(object)),
        }
    }
    if let Some(content) = typed_content(tag) {
        let name = rule.and_then(|rule| rule.typed_attribute.clone());
        element.add(name.unwrap_or_else(|| Name::new("value", "")), &content);
    }
    element.with("class", rule.and_then(|rule| rule.class.as_deref()))
}

/// What a link tag, a date tag or the like says. It has the same properties as the value of that kind.
fn typed_content(tag: StoredNode<'_, '_>) -> Option<String> {
    let about = tag.about();
    let stored = |property| about.objects(property).next().map(attribute_value);
    if let Some(target) = about.text(kb::STANDOFF_TAG_HAS_INTERNAL_REFERENCE) {
        let id = tag.facts.about_iri(target).text(kb::STANDOFF_TAG_HAS_ORIGINAL_XML_ID);
        return Some(id.map_or_else(|| target.to_owned(), |id| format!("#{id}")));
    }
    if about.text(kb::VALUE_HAS_CALENDAR).is_some()
        && let Ok(Content::Date { value, .. }) = tag.date()
    {
        return Some(value);
    }
    if let Some((start, end)) = stored(kb::VALUE_HAS_INTERVAL_START).zip(stored(kb::VALUE_HAS_INTERVAL_END)) {
        return Some(format!("{start},{end}"));
    }
    [
        kb::STANDOFF_TAG_HAS_LINK,
        kb::VALUE_HAS_URI,
        kb::VALUE_HAS_COLOR,
        kb::VALUE_HAS_INTEGER,
        kb::VALUE_HAS_DECIMAL,
        kb::VALUE_HAS_BOOLEAN,
        kb::VALUE_HAS_TIME_STAMP,
    ]
    .into_iter()
    .find_map(stored)
}

/// An IRI, or a literal as a value would show it.
fn attribute_value(object: TermRef<'_>) -> String {
    let text = sort_key(object).0;
    let TermRef::Literal(literal) = object else { return text.to_owned() };
    let normal = match literal.datatype() {
        xsd::BOOLEAN => boolean(text).map(|value| value.to_string()),
        xsd::DATE_TIME | xsd::DATE_TIME_STAMP => Timestamp::parse(text).map(|timestamp| timestamp.to_string()),
        xsd::DECIMAL | xsd::INTEGER | xsd::INT | xsd::NON_NEGATIVE_INTEGER => {
            text.parse().ok().map(|value| canonical_digits(text, value))
        }
        _ => None,
    };
    normal.unwrap_or_else(|| text.to_owned())
}

fn local_name(iri: &str) -> Name {
    Name::new(iri.rsplit(['#', '/']).next().unwrap_or(iri), "")
}
