//! What the ontologies say about classes and properties, with IRIs as the store has them.

mod hierarchy;
mod read;

use oxrdf::{Literal, NamedNode};

pub use hierarchy::Hierarchy;

/// All the ontologies of a search, merged.
///
/// ```
/// # use oxrdf::{NamedNode, Triple, vocab::rdfs};
/// # use recension::gravsearch::ontology::Ontology;
/// let [fern, plant] = ["urn:Fern", "urn:Plant"].map(NamedNode::new_unchecked);
/// let ontology = Ontology::from_triples([Triple::new(fern.clone(), rdfs::SUB_CLASS_OF, plant.clone())]);
/// assert_eq!(ontology.classes.descendants("urn:Plant"), [&plant, &fern]);
/// ```
#[derive(Clone, Debug, Default)]
pub struct Ontology {
    /// The classes, under `rdfs:subClassOf`. Foreign parents are among them.
    pub classes: Hierarchy<Class>,
    /// The properties, under `rdfs:subPropertyOf`. Foreign parents are among them.
    pub properties: Hierarchy<Property>,
}

/// A class.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Class {
    /// Which of Knora's classes it descends from.
    pub kind: ClassKind,
    /// The properties that its own restrictions name, without the inherited ones.
    pub properties: Vec<NamedNode>,
    /// Its `rdfs:label`s.
    pub labels: Vec<Literal>,
    /// Its `rdfs:comment`s.
    pub comments: Vec<Literal>,
}

/// Which of Knora's classes a class descends from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum ClassKind {
    /// `knora-base:Resource`
    Resource,
    /// `knora-base:StandoffTag`
    Standoff,
    /// `knora-base:Value`
    Value,
    /// None of them.
    #[default]
    Other,
}

/// A property. Its constraints are its own, without the inherited ones.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Property {
    /// Which of Knora's properties it descends from.
    pub kind: PropertyKind,
    /// Its `knora-base:subjectClassConstraint`.
    pub subject_constraint: Option<NamedNode>,
    /// Its `knora-base:objectClassConstraint` or `objectDatatypeConstraint`.
    pub object_constraint: Option<NamedNode>,
    /// Its `rdfs:domain`s.
    pub domains: Vec<NamedNode>,
    /// Its `rdfs:range`s.
    pub ranges: Vec<NamedNode>,
    /// Its `schema:domainIncludes`, from which nothing follows for certain.
    pub likely_domains: Vec<NamedNode>,
    /// Its `schema:rangeIncludes`.
    pub likely_ranges: Vec<NamedNode>,
    /// Its `rdfs:label`s.
    pub labels: Vec<Literal>,
    /// Its `rdfs:comment`s.
    pub comments: Vec<Literal>,
}

/// Which of Knora's properties a property descends from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum PropertyKind {
    /// `knora-base:hasLinkTo`
    Link,
    /// `knora-base:hasLinkToValue`
    LinkValue,
    /// `knora-base:hasFileValue`
    FileValue,
    /// `knora-base:hasValue` or `resourceProperty`, by none of the ways above.
    Value,
    /// None of them: it is no resource property.
    #[default]
    Other,
}
