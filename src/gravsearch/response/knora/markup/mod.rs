//! Text markup as XML. The store has a plain text and, beside it, one standoff tag for each element.

mod element;
mod mapping;
mod xml;

use hashbrown::HashMap;
use oxrdf::TermRef;

use super::stored::StoredNode;
use crate::gravsearch::response::facts::Description;
use crate::gravsearch::response::{Formatted, TextType};
use crate::gravsearch::vocab::kb;
use mapping::Mapping;
pub(in crate::gravsearch) use mapping::Mappings;
pub(super) use mapping::MappingsByIri;
pub(super) use xml::WORD_SEPARATOR;
use xml::{Element, Span};

const STANDARD_MAPPING: &str = "http://rdfh.ch/standoff/mappings/StandardMapping";

/// The mapping of a value that has tags.
pub(super) fn mapping_of<'a>(value: Description<'_, 'a>) -> Option<&'a str> {
    value.text(kb::VALUE_HAS_STANDOFF).map(|_| value.text(kb::VALUE_HAS_MAPPING).unwrap_or(STANDARD_MAPPING))
}

/// `text` with the markup of `value`. `None` if there is none, or if the tags do not form one tree.
pub(super) fn formatted(value: StoredNode<'_, '_>, mappings: &MappingsByIri, text: &str) -> Option<Formatted> {
    let about = value.about();
    let mapping = mapping_of(about)?;
    let stored_type = about.text(kb::HAS_TEXT_VALUE_TYPE).and_then(|iri| iri.strip_prefix(kb::NAMESPACE));
    let usual_type = if mapping == STANDARD_MAPPING { TextType::Formatted } else { TextType::CustomFormatted };
    Some(Formatted {
        xml: xml::document(text, spans(value, mappings.get(mapping))?)?,
        mapping: mapping.to_owned(),
        text_type: TextType::ALL.into_iter().find(|it| Some(it.name()) == stored_type).unwrap_or(usual_type),
    })
}

/// One span for each tag, or two empty ones, its start and end markers, for a tag that overlaps others.
fn spans(value: StoredNode<'_, '_>, mapping: Option<&Mapping>) -> Option<Vec<Span>> {
    let number = |tag: Description<'_, '_>, property| tag.text(property)?.parse::<usize>().ok();
    let tags: Vec<_> = value.about().texts(kb::VALUE_HAS_STANDOFF).map(|iri| StoredNode { iri, ..value }).collect();
    let indexes: HashMap<&str, usize> = tags
        .iter()
        .map(|tag| Some((tag.iri, number(tag.about(), kb::STANDOFF_TAG_HAS_START_INDEX)?)))
        .collect::<Option<_>>()?;

    let mut spans = Vec::with_capacity(tags.len());
    for tag in tags {
        let about = tag.about();
        let parent_by = |property| match about.objects(property).next() {
            Some(TermRef::NamedNode(parent)) => indexes.get(parent.as_str()).copied().map(Some),
            Some(_) => None,
            None => Some(None),
        };
        let (start, end) = (number(about, kb::STANDOFF_TAG_HAS_START)?, number(about, kb::STANDOFF_TAG_HAS_END)?);
        let (index, parent) = (indexes[tag.iri], parent_by(kb::STANDOFF_TAG_HAS_START_PARENT)?);
        let element = element::of(tag, mapping);
        if let Some(end_index) = number(about, kb::STANDOFF_TAG_HAS_END_INDEX) {
            let id =
                about.text(kb::STANDOFF_TAG_HAS_UUID).map_or_else(|| index.to_string(), super::ark::canonical_uuid);
            let end_marker = Element::new(element.name.clone()).with("eID", Some(&id));
            let end_parent = parent_by(kb::STANDOFF_TAG_HAS_END_PARENT)?.or(parent);
            spans.push(Span { index, parent, range: start..start, element: element.with("sID", Some(&id)) });
            spans.push(Span { index: end_index, parent: end_parent, range: end..end, element: end_marker });
        } else {
            let element = element.with("id", about.text(kb::STANDOFF_TAG_HAS_ORIGINAL_XML_ID));
            spans.push(Span { index, parent, range: start..end, element });
        }
    }
    Some(spans)
}
