//! The classes and properties that a query can name in one schema, indexed for completion.

use hashbrown::HashMap;
use oxrdf::{Literal, NamedNode};

use super::iri::{split_iri, usual_prefix};
use crate::gravsearch::Model;
use crate::gravsearch::analysis::Language;
use crate::gravsearch::analysis::check::availability;
use crate::gravsearch::ontology::{Ontology, Property, PropertyKind};
use crate::gravsearch::schema::{IriKind, OntologyName, Schema};
use crate::gravsearch::vocab::{kb, owl};

/// Properties of `knora-base` that a query may name, but not as patterns of WHERE.
const NEVER_MATCHED: [&str; 3] = ["isMainResource", "resourceProperty", "standoffTagHasLink"];

#[derive(Clone, Debug, Default)]
pub struct Vocabulary {
    /// The classes, and then the properties.
    pub entries: Vec<Entry>,
    class_count: usize,
    /// Each namespace, and the prefix for it in a query that declares none.
    pub namespaces: Vec<(String, String)>,
    by_iri: HashMap<String, usize>,
    /// By the stored IRI of a class: the properties that are declared for it, without the inherited ones.
    by_subject: HashMap<NamedNode, Vec<(usize, Attachment)>>,
    /// The properties that are declared for no class.
    pub unattached: Vec<usize>,
}

/// What attaches a property to a class.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Attachment {
    Cardinality,
    Domain,
}

/// A class or a property.
#[derive(Clone, Debug)]
pub struct Entry {
    pub stored: NamedNode,
    /// The IRI in the schema of the vocabulary.
    pub iri: String,
    /// The position of its namespace, and where its local name starts. Some IRIs have no prefixed name.
    pub name: Option<(usize, usize)>,
    pub label: Option<String>,
    pub comment: Option<String>,
    /// In lower case, its local name and all its labels, each on a line.
    pub words: String,
    /// Whether it is Knora's own, or foreign to Knora, and so less likely to be meant than a project's.
    pub is_secondary: bool,
}

impl Vocabulary {
    pub fn new(language: &Language, schema: Schema) -> Self {
        let Ontology { classes, properties } = &language.ontology;
        let mut this = Self::default();
        for (iri, class) in classes.iter() {
            this.add(language, schema, iri, &class.labels, &class.comments);
        }
        this.class_count = this.entries.len();
        for (iri, property) in properties.iter() {
            this.add(language, schema, iri, &property.labels, &property.comments);
        }
        this.attach_properties(language);
        this
    }

    pub fn classes(&self) -> &[Entry] {
        &self.entries[..self.class_count]
    }

    pub fn properties(&self) -> &[Entry] {
        &self.entries[self.class_count..]
    }

    pub fn get(&self, iri: &str) -> Option<&Entry> {
        self.by_iri.get(iri).map(|&at| &self.entries[at])
    }

    pub fn declared_for(&self, class: &NamedNode) -> &[(usize, Attachment)] {
        self.by_subject.get(class).map_or(&[], Vec::as_slice)
    }

    fn add(&mut self, language: &Language, schema: Schema, stored: &NamedNode, labels: &[Literal], notes: &[Literal]) {
        let is_knora = language.model == Model::Knora;
        let Some(iri) = (if is_knora { external(language, schema, stored) } else { Some(stored.as_str().into()) })
        else {
            return;
        };
        let ontology = OntologyName::of_internal(stored.as_str()).map(|(ontology, _)| ontology).filter(|_| is_knora);
        let name = split_iri(&iri).map(|(namespace, _)| (self.namespace(namespace, ontology), namespace.len()));
        let local = &iri[name.map_or(0, |(_, start)| start)..];
        let words: Vec<_> = [local].into_iter().chain(labels.iter().map(Literal::value)).collect();
        let words = words.join("\n").to_lowercase();
        self.by_iri.insert(iri.clone(), self.entries.len());
        self.entries.push(Entry {
            stored: stored.clone(),
            iri,
            name,
            label: preferred(labels),
            comment: preferred(notes),
            words,
            is_secondary: is_knora && ontology.is_none_or(OntologyName::is_built_in),
        });
    }

    fn namespace(&mut self, namespace: &str, ontology: Option<OntologyName<'_>>) -> usize {
        // Entries come in the order of their IRIs, so the last namespace is the likeliest.
        self.namespaces.iter().rposition(|(_, known)| known == namespace).unwrap_or_else(|| {
            let own = ontology.filter(|ontology| !ontology.is_base()).map(|ontology| ontology.name);
            let mut prefix = own.map_or_else(|| usual_prefix(namespace), str::to_owned);
            if self.namespaces.iter().any(|(taken, _)| *taken == prefix) {
                prefix = format!("{prefix}{}", self.namespaces.len());
            }
            self.namespaces.push((prefix, namespace.into()));
            self.namespaces.len() - 1
        })
    }

    fn attach_properties(&mut self, language: &Language) {
        let Ontology { classes, properties } = &language.ontology;
        let mut restricting: HashMap<&NamedNode, Vec<&NamedNode>> = HashMap::new();
        for (iri, class) in classes.iter() {
            class.properties.iter().for_each(|property| restricting.entry(property).or_default().push(iri));
        }
        for (at, entry) in self.entries.iter().enumerate().skip(self.class_count) {
            let iri = entry.stored.as_str();
            let details = |iri: &NamedNode| properties.get(iri.as_str());
            let mut domains: Vec<&NamedNode> = match language.model {
                Model::Rdf => {
                    let mut nearest = properties.ancestors(iri).into_iter().filter_map(details).map(domains);
                    nearest.find(|domains| !domains.is_empty()).unwrap_or_default()
                }
                Model::Knora if OntologyName::of_internal(iri).is_some() => {
                    details(&entry.stored).map(domains).unwrap_or_default()
                }
                // A foreign property matches the Knora properties below it.
                Model::Knora => {
                    let below = properties.descendants(iri).into_iter();
                    let restricted = below.clone().filter_map(|below| restricting.get(below)).flatten().copied();
                    below.filter_map(details).flat_map(domains).chain(restricted).collect()
                }
            };
            let restricted = restricting.get(&entry.stored).map_or(&[][..], Vec::as_slice);
            if language.model == Model::Rdf {
                domains.retain(|class| !is_top_class(class));
            }
            let is_metadata = details(&entry.stored).is_some_and(|property| property.kind == PropertyKind::Other);
            if domains.is_empty() && restricted.is_empty() && (language.model == Model::Rdf || !is_metadata) {
                self.unattached.push(at);
            }
            let attachments = restricted.iter().map(|&class| (class, Attachment::Cardinality));
            for (class, attachment) in attachments.chain(domains.into_iter().map(|class| (class, Attachment::Domain))) {
                self.by_subject.entry(class.clone()).or_default().push((at, attachment));
            }
        }
    }
}

/// Whether every resource is of `class`, so that it says nothing about one.
pub fn is_top_class(class: &NamedNode) -> bool {
    *class == kb::RESOURCE
        || *class == oxrdf::vocab::rdfs::RESOURCE
        || class.as_str().strip_prefix(owl::NAMESPACE) == Some("Thing")
}

fn domains(property: &Property) -> Vec<&NamedNode> {
    property.subject_constraint.iter().chain(&property.domains).chain(&property.likely_domains).collect()
}

/// What `schema` calls a class or property, if a query may name it.
fn external(language: &Language, schema: Schema, stored: &NamedNode) -> Option<String> {
    let iri = language.schemas.to_external(stored.as_str(), schema);
    let is_available = match language.schemas.classify(&iri) {
        IriKind::External(name) if matches!(name.ontology.name, "knora-admin" | "salsah-gui") => false,
        IriKind::External(name) if name.ontology.is_base() && NEVER_MATCHED.contains(&name.local) => false,
        IriKind::External(name) => availability::entity(name, stored.as_str(), &language.ontology).is_ok(),
        // The simple schema makes XSD datatypes of some value classes.
        IriKind::Foreign => iri == stored.as_str(),
        _ => false,
    };
    is_available.then(|| iri.into_owned())
}

/// The English text, or else the one without a language, or else the first. It is put on one line.
fn preferred(texts: &[Literal]) -> Option<String> {
    let text = texts.iter().min_by_key(|text| match text.language() {
        Some(language) if language.split('-').next() == Some("en") => 0,
        None => 1,
        Some(_) => 2,
    })?;
    let words = text.value().split(|c: char| c.is_whitespace() || c.is_control());
    Some(words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" "))
}
