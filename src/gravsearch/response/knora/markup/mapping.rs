//! XML mappings, which say what element each standoff class is, and the cache that keeps them.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use hashbrown::HashMap;
use oxrdf::{NamedNodeRef, TermRef, Triple};

use super::xml::Name;
use crate::Result;
use crate::gravsearch::main_query;
use crate::gravsearch::response::facts::{Description, Facts};
use crate::gravsearch::vocab::kb;
use crate::store::{Store, construct_all};

const NO_CLASS: &str = "noClass";
const NO_NAMESPACE: &str = "noNamespace";

pub(in crate::gravsearch::response) type MappingsByIri = HashMap<String, Mapping>;

/// The rule for each standoff class. A subclass does not inherit it.
pub(super) type Mapping = HashMap<String, Rule>;

/// How the tags of one class are written.
#[derive(Clone, Debug)]
pub(in crate::gravsearch::response) struct Rule {
    pub(super) name: Name,
    /// The value of the `class` attribute.
    pub(super) class: Option<String>,
    /// The attribute for each standoff property.
    pub(super) attributes: HashMap<String, Name>,
    /// The attribute for a tag's link, date, number or the like.
    pub(super) typed_attribute: Option<Name>,
}

/// The mappings of a store.
///
/// A request that needs a mapping which is not cached fetches the mappings itself, and then shares them. It never waits
/// for another request's fetch, because a Cloudflare Worker forbids that.
#[derive(Clone, Debug)]
pub(in crate::gravsearch) struct Mappings(Arc<Mutex<Arc<MappingsByIri>>>);

impl Mappings {
    /// The properties whose triples [`read`](Self::read) needs.
    pub const PROPERTIES: [NamedNodeRef<'static>; 9] = [
        kb::HAS_MAPPING_ELEMENT,
        kb::MAPPING_HAS_STANDOFF_CLASS,
        kb::MAPPING_HAS_STANDOFF_DATA_TYPE_CLASS,
        kb::MAPPING_HAS_STANDOFF_PROPERTY,
        kb::MAPPING_HAS_XML_ATTRIBUTE,
        kb::MAPPING_HAS_XML_ATTRIBUTE_NAME,
        kb::MAPPING_HAS_XML_CLASS,
        kb::MAPPING_HAS_XML_NAMESPACE,
        kb::MAPPING_HAS_XML_TAG_NAME,
    ];

    pub fn read(triples: &[Triple]) -> Self {
        Self(Arc::new(Mutex::new(Arc::new(mappings(triples)))))
    }

    /// The cached mappings, fetched again if a `wanted` one is missing. A mapping that the store lacks is cached as
    /// empty, so that it is not fetched on every request.
    pub(in crate::gravsearch::response) async fn including(
        &self,
        wanted: &[&str],
        store: &dyn Store,
    ) -> Result<Arc<MappingsByIri>> {
        let known = Arc::clone(&self.lock());
        if wanted.iter().all(|&iri| known.contains_key(iri)) {
            return Ok(known);
        }
        let stored = mappings(&construct_all(store, main_query::triples_with(&Self::PROPERTIES)).await?);
        let mut shared = self.lock();
        let all = Arc::make_mut(&mut shared);
        all.extend(stored);
        for &iri in wanted {
            all.entry_ref(iri).or_default();
        }
        Ok(Arc::clone(&shared))
    }

    fn lock(&self) -> MutexGuard<'_, Arc<MappingsByIri>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

fn mappings(triples: &[Triple]) -> MappingsByIri {
    let facts = Facts::of(triples.iter().filter(|it| Mappings::PROPERTIES.contains(&it.predicate.as_ref())));
    let mut mappings = MappingsByIri::new();
    for (subject, about) in facts.iter() {
        let TermRef::NamedNode(iri) = subject else { continue };
        for element in about.objects(kb::HAS_MAPPING_ELEMENT) {
            mappings.entry_ref(iri.as_str()).or_default().extend(rule(&facts, facts.about(element)));
        }
    }
    mappings
}

/// A standoff class and its rule.
fn rule<'a>(facts: &Facts<'a>, element: Description<'_, 'a>) -> Option<(String, Rule)> {
    let parts = |property| element.objects(property).map(|part| facts.about(part));
    let attribute_name = |part| name(part, kb::MAPPING_HAS_XML_ATTRIBUTE_NAME);
    let rule = Rule {
        name: name(element, kb::MAPPING_HAS_XML_TAG_NAME)?,
        class: element.string(kb::MAPPING_HAS_XML_CLASS).filter(|class| class != NO_CLASS),
        attributes: parts(kb::MAPPING_HAS_XML_ATTRIBUTE)
            .filter_map(|part| Some((part.string(kb::MAPPING_HAS_STANDOFF_PROPERTY)?, attribute_name(part)?)))
            .collect(),
        typed_attribute: parts(kb::MAPPING_HAS_STANDOFF_DATA_TYPE_CLASS).find_map(attribute_name),
    };
    Some((element.string(kb::MAPPING_HAS_STANDOFF_CLASS)?, rule))
}

fn name(part: Description<'_, '_>, property: NamedNodeRef<'static>) -> Option<Name> {
    let namespace = part.text(kb::MAPPING_HAS_XML_NAMESPACE).filter(|&namespace| namespace != NO_NAMESPACE);
    Some(Name::new(part.text(property)?, namespace.unwrap_or_default()))
}
