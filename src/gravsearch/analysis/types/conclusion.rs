//! What type inference concludes about a term, and by which rule.

use crate::gravsearch::analysis::tree::Term;
use crate::gravsearch::diagnostic::Span;
use crate::gravsearch::query::Type;

/// A way to conclude something's type.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Rule {
    /// `?note a xsd:string`, or `dct:date api:objectType api:Date`, says so.
    Annotation,
    /// `?sheet a herb:Specimen`: `?sheet` is a specimen.
    Class,
    /// `herb:collectedOn` has dates as objects, because its ontology says so.
    ObjectType,
    /// `?sheet herb:collectedOn ?day`: `?sheet` is what the ontology has as the property's subject.
    SubjectType,
    /// `FILTER(?height > 1.5)`: `?height` is a decimal.
    Literal,
    /// `FILTER api:matchText(?note, "dry")`: `?note` is a text.
    Argument,
    /// `FILTER(?link = herb:collectedBy)`: `?link` has the same objects as that property.
    PropertyFilter,
    /// `?sheet herb:collectedOn ?day`: `?day` is what the property has as objects.
    ObjectOfProperty,
    /// `?sheet ?property ?day`: `?property` has as objects what `?day` is.
    PropertyOfObject,
    /// `FILTER(?author != ?recipient)`: each is what the other is.
    Comparison,
}

/// That something has a type, and why.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Conclusion {
    /// The type; for a property, that of its objects.
    pub of: Type,
    /// Whether the thing is a property.
    pub is_property: bool,
    /// The rule that gave it.
    pub rule: Rule,
    /// The term that the rule drew on.
    pub cause: Span,
    /// The statement or filter in which it did.
    pub place: Span,
    /// Whether it goes back to an ontology or a statement, rather than to a filter alone.
    pub is_declared: bool,
}

/// The types of a query's terms.
pub struct Types {
    /// By the position of the term among the tree's nodes.
    pub(super) by_term: Vec<Option<Conclusion>>,
    /// The terms that need a type and have none, each at its first mention.
    pub missing: Vec<Term>,
    /// The positions of the terms that have two.
    pub conflicting: Vec<usize>,
}

impl Types {
    pub fn get(&self, term: Term) -> Option<&Conclusion> {
        self.by_term[term.id].as_ref()
    }

    /// The type of `term`, unless it is a property.
    pub fn instance(&self, term: Term) -> Option<&Type> {
        self.get(term).filter(|conclusion| !conclusion.is_property).map(|conclusion| &conclusion.of)
    }

    /// Each term that has a type, by its position among the tree's nodes.
    pub fn iter(&self) -> impl Iterator<Item = (usize, &Conclusion)> {
        self.by_term.iter().enumerate().filter_map(|(id, conclusion)| Some((id, conclusion.as_ref()?)))
    }
}
