//! An ontology as DSP-API writes it in the complex schema: its classes of resources and of tags, and its properties.
//!
//! DSP-API's client ignores a value unless its property is flagged as a resource property, and has a restriction on
//! the resource's own class. So each class lists the restrictions that it inherits too.

use std::borrow::Cow;

use oxrdf::vocab::{rdf, rdfs, xsd};
use oxrdf::{LiteralRef, NamedNode, NamedNodeRef};
use serde_json::Value as Json;

use super::context::Context;
use super::node::{Node, string, timestamp};
use crate::gravsearch::analysis::Language;
use crate::gravsearch::analysis::check::availability::is_stored_only;
use crate::gravsearch::definitions::Definitions;
use crate::gravsearch::ontology::{ClassKind, Property, PropertyKind};
use crate::gravsearch::response::facts::{Description, Facts};
use crate::gravsearch::schema::{IriKind, Schema};
use crate::gravsearch::vocab::{admin, complex, gui, kb, owl};
use crate::{Error, Result};

const PREFIXES: [(&str, &str); 3] = [
    ("knora-api", complex::NAMESPACE),
    ("owl", owl::NAMESPACE),
    ("salsah-gui", "http://api.knora.org/ontology/salsah-gui/v2#"),
];

/// The numbers that a restriction can have, and their keys.
const NUMBERS: [(NamedNodeRef<'_>, &str); 4] = [
    (owl::CARDINALITY, "owl:cardinality"),
    (owl::MAX_CARDINALITY, "owl:maxCardinality"),
    (owl::MIN_CARDINALITY, "owl:minCardinality"),
    (gui::ORDER, "salsah-gui:guiOrder"),
];

/// Responses list incoming links under this property. Every resource has it in the API, but it is never stored.
const INCOMING: &str = "knora-api:hasIncomingLinkValue";

/// The ontology whose IRI in the complex schema is `iri`.
pub(in crate::gravsearch) fn document(
    iri: &str,
    language: &Language,
    definitions: &Definitions,
    preferred: Option<&str>,
    all_languages: bool,
) -> Result<Json> {
    let not_found = || Error::not_found(format!("there is no ontology <{iri}>"));
    // `classify` gives the ontology and schema only of a class or property, so it is asked about a dummy one.
    let member = format!("{iri}#_");
    let name = match language.schemas.classify(&member) {
        IriKind::External(name) if name.local == "_" => name,
        _ => return Err(not_found()),
    };
    if name.schema == Schema::Simple {
        return Err(Error::unsupported(format!("<{iri}> is in the simple schema; ask for it without /simple")));
    }
    let internal = name.to_internal();
    let (stored_iri, namespace) = (&internal[..internal.len() - 2], &internal[..internal.len() - 1]);

    let facts = Facts::of(&definitions.0);
    let writer = Writer { language, facts, context: Context::new(&PREFIXES), preferred, all_languages };
    let (mut entities, about) = (writer.entities(namespace), writer.facts.about_iri(stored_iri));
    if entities.is_empty() && about.0.is_empty() {
        return Err(not_found());
    }
    if name.ontology.is_base() {
        entities.push(writer.incoming_property().into());
    }
    let text = |predicate| about.best_literal(predicate, preferred).map(LiteralRef::value);
    let top = (writer.context.node(iri))
        .with("@type", "owl:Ontology")
        .with("rdfs:label", text(rdfs::LABEL).unwrap_or(name.ontology.name))
        .with_optional("rdfs:comment", text(rdfs::COMMENT))
        .with_optional(
            "knora-api:attachedToProject",
            about.text(kb::ATTACHED_TO_PROJECT).map(|it| writer.reference(it)),
        )
        .with_optional("knora-api:lastModificationDate", about.text(kb::LAST_MODIFICATION_DATE).map(timestamp))
        .with("@graph", entities);
    Ok(writer.context.document(top))
}

struct Writer<'a> {
    language: &'a Language,
    facts: Facts<'a>,
    context: Context,
    preferred: Option<&'a str>,
    all_languages: bool,
}

impl<'a> Writer<'a> {
    fn entities(&self, namespace: &str) -> Vec<Json> {
        let ontology = &self.language.ontology;
        let is_wanted = |iri: &NamedNode| iri.as_str().starts_with(namespace) && self.is_shown(iri.as_str());
        let classes = ontology.classes.iter().filter(|(iri, _)| is_wanted(iri));
        let properties = ontology.properties.iter().filter(|(iri, _)| is_wanted(iri));
        let classes = classes.filter_map(|(iri, class)| self.class(iri.as_str(), class.kind));
        classes.chain(properties.map(|(iri, property)| self.property(iri.as_str(), property))).map(Json::from).collect()
    }

    /// Whether the complex schema has the class or property `iri`. Two stored properties are both called `objectType`
    /// there, and only the one that converts back is shown.
    fn is_shown(&self, iri: &str) -> bool {
        let ontology = &self.language.ontology;
        match self.language.schemas.classify(&self.external(iri)) {
            IriKind::External(name) if is_stored_only(name) || name.to_internal() != iri => false,
            IriKind::External(_) => ontology.properties.get(iri).is_some() || ontology.classes.get(iri).is_some(),
            _ => true,
        }
    }

    fn class(&self, iri: &'a str, kind: ClassKind) -> Option<Node> {
        let about = self.facts.about_iri(iri);
        let mut superclasses = self.parents(about, rdfs::SUB_CLASS_OF);
        superclasses.extend(self.restrictions(iri));
        let node = match kind {
            ClassKind::Resource => {
                let incoming = restriction(self.reference(INCOMING), iri != kb::RESOURCE.as_str());
                superclasses.push(incoming.with("owl:minCardinality", 0).into());
                let is_concrete =
                    !iri.starts_with(kb::NAMESPACE) || about.boolean(kb::CAN_BE_INSTANTIATED) == Some(true);
                with_flags(self.entity(iri), &[("isResourceClass", true), ("canBeInstantiated", is_concrete)])
            }
            ClassKind::Standoff => with_flags(self.entity(iri), &[("isStandoffClass", true)]),
            ClassKind::Value | ClassKind::Other => return None,
        };
        Some(node.with("@type", "owl:Class").with("rdfs:subClassOf", superclasses))
    }

    /// A class's own restrictions, and those above it that no subclass overrides on the same property or one below it.
    fn restrictions(&self, class: &str) -> Vec<Json> {
        let ontology = &self.language.ontology;
        let mut stated = vec![];
        for owner in ontology.classes.ancestors(class).into_iter().map(NamedNode::as_str) {
            let nodes = self.facts.about_iri(owner).objects(rdfs::SUB_CLASS_OF).map(|node| self.facts.about(node));
            stated.extend(nodes.filter_map(|about| Some((owner, about.text(owl::ON_PROPERTY)?, about))));
        }
        let (mut written, mut restricted) = (vec![], vec![]);
        for &(owner, property, about) in &stated {
            let is_overridden = stated.iter().any(|&(other, narrower, _)| {
                other != owner
                    && ontology.properties.descends(narrower, property)
                    && ontology.classes.descends(other, owner)
            });
            if is_overridden || restricted.contains(&property) || !self.is_shown(property) {
                continue;
            }
            restricted.push(property);
            let node = restriction(self.reference(property), owner != class);
            let number = |predicate| about.text(predicate)?.parse::<u32>().ok();
            written.push(
                NUMBERS.iter().fold(node, |node, &(predicate, key)| node.with_optional(key, number(predicate))).into(),
            );
        }
        written
    }

    fn property(&self, iri: &'a str, property: &Property) -> Node {
        let about = self.facts.about_iri(iri);
        let is_a = |class: NamedNodeRef<'_>| about.texts(rdf::TYPE).any(|it| it == class.as_str());
        let class = [owl::DATATYPE_PROPERTY, owl::ANNOTATION_PROPERTY].into_iter().find(|&class| is_a(class));
        let flags = [
            ("isResourceProperty", property.kind != PropertyKind::Other),
            ("isLinkProperty", property.kind == PropertyKind::Link),
            ("isLinkValueProperty", property.kind == PropertyKind::LinkValue),
            (
                "isEditable",
                property.kind != PropertyKind::Other
                    && (!iri.starts_with(kb::NAMESPACE) || about.boolean(kb::IS_EDITABLE) == Some(true)),
            ),
        ];
        let constraint = |class: &Option<NamedNode>| class.as_ref().map(|it| self.reference(shown_type(it.as_ref())));
        with_flags(self.entity(iri), &flags)
            .with("@type", self.context.compact(class.unwrap_or(owl::OBJECT_PROPERTY).as_str()))
            .with_all("rdfs:subPropertyOf", self.parents(about, rdfs::SUB_PROPERTY_OF))
            .with_optional("knora-api:subjectType", constraint(&property.subject_constraint))
            .with_optional("knora-api:objectType", constraint(&property.object_constraint))
            .with_optional("salsah-gui:guiElement", about.text(gui::ELEMENT).map(|element| self.reference(element)))
            .with_all("salsah-gui:guiAttribute", about.texts(gui::ATTRIBUTE))
    }

    fn incoming_property(&self) -> Node {
        let label = "has incoming link";
        with_flags(self.reference(INCOMING), &[("isResourceProperty", true), ("isLinkValueProperty", true)])
            .with("@type", "owl:ObjectProperty")
            .with("rdfs:label", string(label, self.all_languages.then_some("en")))
            .with("rdfs:subPropertyOf", self.reference(kb::HAS_LINK_TO_VALUE.as_str()))
            .with("knora-api:subjectType", self.reference(kb::RESOURCE.as_str()))
            .with("knora-api:objectType", self.reference("knora-api:LinkValue"))
    }

    /// What classes and properties both have.
    fn entity(&self, iri: &'a str) -> Node {
        let about = self.facts.about_iri(iri);
        self.reference(iri)
            .with_all("rdfs:label", self.localised(about, rdfs::LABEL))
            .with_all("rdfs:comment", self.localised(about, rdfs::COMMENT))
    }

    /// The labels or comments of an entity. DSP-API's client shows the first, so the preferred one leads. It fails on a
    /// text without a language, so such a text is tagged `und`, for "undetermined".
    fn localised(&self, about: Description<'_, 'a>, predicate: NamedNodeRef<'static>) -> Vec<Json> {
        let Some(best) = about.best_literal(predicate, self.preferred) else { return vec![] };
        if !self.all_languages {
            return vec![best.value().into()];
        }
        let all = [best].into_iter().chain(about.literals(predicate).filter(|&other| other != best));
        all.map(|literal| string(literal.value(), literal.language().or(Some("und")))).collect()
    }

    fn parents(&self, about: Description<'_, 'a>, predicate: NamedNodeRef<'static>) -> Vec<Json> {
        about.texts(predicate).filter(|parent| self.is_shown(parent)).map(|it| self.reference(it).into()).collect()
    }

    fn reference(&self, iri: &str) -> Node {
        self.context.node(&self.external(iri))
    }

    fn external<'i>(&self, iri: &'i str) -> Cow<'i, str> {
        self.language.schemas.to_external(iri, Schema::Complex)
    }
}

/// The type that the complex schema gives to what is stored as `class`.
fn shown_type(class: NamedNodeRef<'_>) -> &str {
    match class {
        xsd::DATE_TIME => xsd::DATE_TIME_STAMP.as_str(),
        _ if class.as_str().starts_with(admin::NAMESPACE) => xsd::ANY_URI.as_str(),
        _ => class.as_str(),
    }
}

fn restriction(property: Node, is_inherited: bool) -> Node {
    let node = Node::default().with("@type", "owl:Restriction").with("owl:onProperty", property);
    with_flags(node, &[("isInherited", is_inherited)])
}

/// `node` with those of `knora-api`'s `flags` that are set. None is ever written as `false`.
fn with_flags(node: Node, flags: &[(&str, bool)]) -> Node {
    flags.iter().filter(|flag| flag.1).fold(node, |node, (name, _)| node.with(format!("knora-api:{name}"), true))
}
