//! Applies permissions: of the fetched resources and values, reads those that the user may see, still unnested.

use hashbrown::{HashMap, HashSet};
use oxrdf::vocab::rdf;
use oxrdf::{NamedNodeRef, TermRef};

use super::ark::{self, Ark};
use super::content::StoredValue;
use super::hidden_changes::Replacements;
use super::markup::MappingsByIri;
use super::stored::StoredNode;
use super::timestamp::Timestamp;
use crate::Result;
use crate::gravsearch::directory::Directory;
use crate::gravsearch::response::facts::{Description, Facts};
use crate::gravsearch::response::{Content, Metadata, Resource, Value, ValueMetadata};
use crate::gravsearch::schema::{Schema, Schemas};
use crate::gravsearch::vocab::kb;
use crate::gravsearch::{Level, Options, Viewer};

/// Who is looking at a page, and the settings that say how it is shown to them.
#[derive(Clone, Copy)]
pub(in crate::gravsearch) struct View<'a> {
    pub viewer: &'a Viewer,
    pub language: Option<&'a str>,
    pub schema: Schema,
    pub schemas: &'a Schemas,
    pub options: &'a Options,
    pub directory: &'a Directory,
}

/// What the user may see of a page.
pub(super) struct Visible<'a> {
    /// The resources by IRI, without their values.
    pub resources: HashMap<&'a str, Resource>,
    /// The values by IRI, each once for every resource and property that has it.
    pub values: HashMap<&'a str, Vec<Attached<'a>>>,
}

/// A value, with the resource and the property that it is attached to.
pub(super) struct Attached<'a> {
    pub owner: &'a str,
    /// The property in the schema of the response; for a link value, the link property.
    pub property: String,
    /// What values are sorted by: their `valueHasOrder`, then their IRI.
    pub position: (i64, &'a str),
    pub value: Value,
}

impl Attached<'_> {
    /// The resource that a link value points at.
    pub fn target(&self) -> Option<&str> {
        if let Content::Link { value, .. } = &self.value.content { Some(value) } else { None }
    }
}

/// Reads the fetched triples of a page as one user sees them.
pub(super) struct Reader<'r, 'a> {
    pub view: View<'r>,
    pub facts: &'r Facts<'a>,
    pub mappings: &'r MappingsByIri,
    pub dates: &'r Replacements<'r>,
}

impl<'a> Reader<'_, 'a> {
    /// `resources` and `values` are the sorted IRIs that were asked for.
    pub fn read(&self, resources: &[&'a str], values: &[&'a str]) -> Result<Visible<'a>> {
        let mut visible = Visible { resources: HashMap::new(), values: HashMap::new() };
        let mut hidden = HashSet::new();
        for &iri in resources {
            if let Some(resource) = self.resource(iri)? {
                visible.resources.insert(iri, resource);
            } else if !self.facts.about_iri(iri).0.is_empty() {
                hidden.insert(iri);
            }
        }
        for &owner in resources.iter().filter(|&iri| visible.resources.contains_key(iri)) {
            for &(property, object) in self.facts.about_iri(owner).0 {
                let TermRef::NamedNode(iri) = object else { continue };
                if values.binary_search(&iri.as_str()).is_err() {
                    continue;
                }
                let attached = self.value(owner, property.as_str(), iri.as_str())?;
                let shown = attached.filter(|it| !it.target().is_some_and(|target| hidden.contains(target)));
                visible.values.entry(iri.as_str()).or_default().extend(shown);
            }
        }
        Ok(visible)
    }

    /// `None` for what is hidden, deleted, or no resource at all.
    fn resource(&self, iri: &'a str) -> Result<Option<Resource>> {
        let about = self.facts.about_iri(iri);
        let (Some(class), Some(project)) = (about.text(rdf::TYPE), about.text(kb::ATTACHED_TO_PROJECT)) else {
            return Ok(None);
        };
        let Some(level) = self.level(about, project) else { return Ok(None) };
        let created = StoredNode { iri, facts: self.facts }.timestamp(kb::CREATION_DATE)?;
        let modified = self.date(iri, kb::LAST_MODIFICATION_DATE)?;
        let ark = Ark::of_resource(self.view.options, iri);
        let metadata = Metadata {
            authorship: about.texts(kb::HAS_RESOURCE_AUTHORSHIP).map(str::to_owned).collect(),
            ..metadata(about, project, level, ark, [created, modified])
        };
        let class = self.view.schemas.to_external(class, self.view.schema).into_owned();
        Ok(Some(Resource {
            iri: iri.to_owned(),
            class: Some(class.clone()),
            classes: vec![class],
            label: about.label(self.view.language),
            metadata: Some(Box::new(metadata)),
            ..Resource::default()
        }))
    }

    /// `None` for a hidden or deleted value.
    fn value(&self, owner: &'a str, property: &str, iri: &'a str) -> Result<Option<Attached<'a>>> {
        let View { options, directory, schemas, schema, language, .. } = self.view;
        let about = self.facts.about_iri(iri);
        let project = self.facts.about_iri(owner).text(kb::ATTACHED_TO_PROJECT).unwrap_or_default();
        let (Some(class), Some(level)) = (about.text(rdf::TYPE), self.level(about, project)) else { return Ok(None) };

        let shortcode = directory.shortcode(project).or_else(|| Some(ark::resource_parts(owner)?.0));
        let (node, mappings) = (StoredNode { iri, facts: self.facts }, self.mappings);
        let stored = StoredValue { node, mappings, iiif_base: &options.iiif_base, shortcode, language };
        let content = stored.content(class)?;
        let uuid = about.text(kb::VALUE_HAS_UUID).map(ark::canonical_uuid);
        // The ARK follows the value's own IRI, even where that spells its resource differently.
        let resource = iri.rsplit_once("/values/").map_or(owner, |(resource, _)| resource);
        let ark = uuid.as_deref().and_then(|uuid| Ark::of_resource(options, resource)?.of_value(uuid));
        let class = schemas.to_external(class, Schema::Complex).into_owned();
        let metadata = Metadata {
            value: Some(ValueMetadata { iri: iri.into(), class, uuid, comment: about.string(kb::VALUE_HAS_COMMENT) }),
            authorship: about.texts(kb::HAS_AUTHORSHIP).map(str::to_owned).collect(),
            ..metadata(about, project, level, ark, [self.date(iri, kb::VALUE_CREATION_DATE)?, None])
        };
        let link_property = property.strip_suffix("Value").filter(|_| matches!(content, Content::Link { .. }));
        Ok(Some(Attached {
            owner,
            property: schemas.to_external(link_property.unwrap_or(property), schema).into_owned(),
            position: (about.text(kb::VALUE_HAS_ORDER).and_then(|order| order.parse().ok()).unwrap_or(0), iri),
            value: Value { content, metadata: Some(Box::new(metadata)) },
        }))
    }

    /// The date of the last change to a resource or value that the user may know of.
    fn date(&self, iri: &'a str, property: NamedNodeRef<'static>) -> Result<Option<Timestamp>> {
        self.dates.get(iri).map_or_else(|| StoredNode { iri, facts: self.facts }.timestamp(property), |&date| Ok(date))
    }

    /// What the user may do with a resource or value, or `None` if it is deleted or hidden.
    fn level(&self, about: Description<'_, 'a>, project: &str) -> Option<Level> {
        self.view.viewer.level(about.protection(project)).filter(|_| about.boolean(kb::IS_DELETED) != Some(true))
    }
}

/// The metadata that resources and values have in common. `times` are those of creation and of the last change.
fn metadata(
    about: Description<'_, '_>,
    project: &str,
    level: Level,
    ark: Option<Ark>,
    times: [Option<Timestamp>; 2],
) -> Metadata {
    let [created, modified] = times;
    Metadata {
        value: None,
        project: project.to_owned(),
        creator: about.string(kb::ATTACHED_TO_USER),
        permissions: about.string(kb::HAS_PERMISSIONS),
        user_permission: level,
        created: created.map(|time| time.to_string()),
        modified: modified.map(|time| time.to_string()),
        authorship: vec![],
        version_ark_url: ark.as_ref().zip(modified.or(created)).map(|(ark, time)| ark.version(time)),
        ark_url: ark.map(|ark| ark.0),
    }
}
