//! Builds an [`Ontology`] from triples, and asks a store for those triples.

use hashbrown::HashMap;
use oxrdf::vocab::{rdf, rdfs};
use oxrdf::{BlankNode, Literal, NamedNode, NamedNodeRef, NamedOrBlankNode, Term, Triple};

use super::{Class, ClassKind, Hierarchy, Ontology, Property, PropertyKind};
use crate::gravsearch::vocab::{kb, owl};
use crate::sparql::{self, Construct, Pattern, var};

const CLASS_TYPES: [NamedNodeRef<'_>; 2] = [owl::CLASS, rdfs::CLASS];
const PROPERTY_TYPES: [NamedNodeRef<'_>; 4] =
    [owl::OBJECT_PROPERTY, owl::DATATYPE_PROPERTY, owl::ANNOTATION_PROPERTY, rdf::PROPERTY];

/// Predicates that occur only in ontologies.
const STRUCTURE: [NamedNodeRef<'_>; 8] = [
    rdfs::SUB_CLASS_OF,
    rdfs::SUB_PROPERTY_OF,
    rdfs::DOMAIN,
    rdfs::RANGE,
    owl::ON_PROPERTY,
    kb::SUBJECT_CLASS_CONSTRAINT,
    kb::OBJECT_CLASS_CONSTRAINT,
    kb::OBJECT_DATATYPE_CONSTRAINT,
];

/// schema.org's own words for domain and range, in both of its namespaces.
const DOMAIN_INCLUDES: [NamedNodeRef<'_>; 2] = [
    NamedNodeRef::new_unchecked("http://schema.org/domainIncludes"),
    NamedNodeRef::new_unchecked("https://schema.org/domainIncludes"),
];
const RANGE_INCLUDES: [NamedNodeRef<'_>; 2] = [
    NamedNodeRef::new_unchecked("http://schema.org/rangeIncludes"),
    NamedNodeRef::new_unchecked("https://schema.org/rangeIncludes"),
];

/// Later entries override earlier ones.
const PROPERTY_ROOTS: [(NamedNodeRef<'_>, PropertyKind); 5] = [
    (kb::RESOURCE_PROPERTY, PropertyKind::Value),
    (kb::HAS_VALUE, PropertyKind::Value),
    (kb::HAS_FILE_VALUE, PropertyKind::FileValue),
    (kb::HAS_LINK_TO_VALUE, PropertyKind::LinkValue),
    (kb::HAS_LINK_TO, PropertyKind::Link),
];
const CLASS_ROOTS: [(NamedNodeRef<'_>, ClassKind); 3] =
    [(kb::VALUE, ClassKind::Value), (kb::STANDOFF_TAG, ClassKind::Standoff), (kb::RESOURCE, ClassKind::Resource)];

impl Ontology {
    /// Reads what it needs from `triples`, and ignores the rest.
    pub fn from_triples(triples: impl IntoIterator<Item = Triple>) -> Self {
        let mut axioms = Axioms::default();
        triples.into_iter().for_each(|triple| axioms.add(triple));
        axioms.into_ontology()
    }

    /// The query for the triples that [`from_triples`](Self::from_triples) needs. It names no graph,
    /// and each of its solutions lies within one, so its patterns can be put inside a `GRAPH`.
    pub fn query() -> Construct {
        let fact = || Pattern::triple(var("entity"), var("predicate"), var("object"));
        let predicates = STRUCTURE.into_iter().chain(DOMAIN_INCLUDES).chain(RANGE_INCLUDES);
        let structure = vec![Pattern::values(var("predicate"), predicates), fact()];
        let declarations = vec![
            Pattern::values(var("type"), CLASS_TYPES.into_iter().chain(PROPERTY_TYPES)),
            Pattern::triple(var("entity"), rdf::TYPE, var("type")),
            Pattern::values(var("predicate"), [rdf::TYPE, rdfs::LABEL, rdfs::COMMENT]),
            fact(),
        ];
        Construct {
            template: vec![sparql::Triple::new(var("entity"), var("predicate"), var("object"))],
            patterns: vec![Pattern::Union(vec![structure, declarations])],
            ..Construct::default()
        }
    }
}

/// What has been read so far. Triples come in any order, so they are joined only at the end.
#[derive(Default)]
struct Axioms {
    classes: HashMap<NamedNode, Class>,
    properties: HashMap<NamedNode, Property>,
    superclasses: Vec<(NamedNode, NamedNode)>,
    superproperties: Vec<(NamedNode, NamedNode)>,
    restrictions: Vec<(NamedNode, BlankNode)>,
    restricted: HashMap<BlankNode, Vec<NamedNode>>,
    labels: HashMap<NamedNode, Vec<Literal>>,
    comments: HashMap<NamedNode, Vec<Literal>>,
}

impl Axioms {
    fn add(&mut self, Triple { subject, predicate, object }: Triple) {
        use NamedOrBlankNode::{BlankNode as Blank, NamedNode as Named};
        match (subject, predicate.as_ref(), object) {
            (Named(entity), rdfs::LABEL, Term::Literal(label)) => self.labels.entry(entity).or_default().push(label),
            (Named(entity), rdfs::COMMENT, Term::Literal(text)) => self.comments.entry(entity).or_default().push(text),
            (Named(class), rdfs::SUB_CLASS_OF, Term::BlankNode(node)) => self.restrictions.push((class, node)),
            (Blank(node), owl::ON_PROPERTY, Term::NamedNode(iri)) => self.restricted.entry(node).or_default().push(iri),
            (Named(entity), predicate, Term::NamedNode(object)) => self.add_iri_triple(entity, predicate, object),
            _ => {}
        }
    }

    fn add_iri_triple(&mut self, entity: NamedNode, predicate: NamedNodeRef<'_>, object: NamedNode) {
        match predicate {
            rdf::TYPE if CLASS_TYPES.contains(&object.as_ref()) => _ = self.classes.entry(entity).or_default(),
            rdf::TYPE if PROPERTY_TYPES.contains(&object.as_ref()) => _ = self.property(entity),
            rdfs::SUB_CLASS_OF => self.superclasses.push((entity, object)),
            rdfs::SUB_PROPERTY_OF => self.superproperties.push((entity, object)),
            rdfs::DOMAIN => self.property(entity).domains.push(object),
            rdfs::RANGE => self.property(entity).ranges.push(object),
            _ if DOMAIN_INCLUDES.contains(&predicate) => self.property(entity).likely_domains.push(object),
            _ if RANGE_INCLUDES.contains(&predicate) => self.property(entity).likely_ranges.push(object),
            kb::SUBJECT_CLASS_CONSTRAINT => self.property(entity).subject_constraint = Some(object),
            kb::OBJECT_CLASS_CONSTRAINT | kb::OBJECT_DATATYPE_CONSTRAINT => {
                self.property(entity).object_constraint = Some(object);
            }
            _ => {}
        }
    }

    fn property(&mut self, iri: NamedNode) -> &mut Property {
        self.properties.entry(iri).or_default()
    }

    fn into_ontology(mut self) -> Ontology {
        for (class, node) in self.restrictions {
            let restricted = self.restricted.get(&node).into_iter().flatten().cloned();
            self.classes.entry(class).or_default().properties.extend(restricted);
        }
        for labels in self.labels.values_mut().chain(self.comments.values_mut()) {
            labels.sort_by(|a, b| (a.language(), a.value()).cmp(&(b.language(), b.value())));
            labels.dedup();
        }
        let labels_of = |iri: &NamedNode| self.labels.get(iri).cloned().unwrap_or_default();
        let comments_of = |iri: &NamedNode| self.comments.get(iri).cloned().unwrap_or_default();
        for (iri, class) in &mut self.classes {
            class.labels = labels_of(iri);
            class.comments = comments_of(iri);
            sort_and_dedup(&mut class.properties);
        }
        for (iri, property) in &mut self.properties {
            property.labels = labels_of(iri);
            property.comments = comments_of(iri);
            let Property { domains, ranges, likely_domains, likely_ranges, .. } = property;
            [domains, ranges, likely_domains, likely_ranges].into_iter().for_each(sort_and_dedup);
        }

        let mut classes = Hierarchy::new(self.classes, self.superclasses);
        let mut properties = Hierarchy::new(self.properties, self.superproperties);
        for (root, kind) in CLASS_ROOTS {
            classes.update_descendants(root.as_str(), |class| class.kind = kind);
        }
        for (root, kind) in PROPERTY_ROOTS {
            properties.update_descendants(root.as_str(), |property| property.kind = kind);
        }
        Ontology { classes, properties }
    }
}

fn sort_and_dedup(iris: &mut Vec<NamedNode>) {
    iris.sort();
    iris.dedup();
}
