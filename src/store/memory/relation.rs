//! Virtual predicates. The planner puts them into a query, and the view computes their triples on demand. This gives
//! `spareval` set look-ups and exact lexical forms, which it lacks.

use oxrdf::NamedNode;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Relation {
    /// From a typed literal to the string with its text, and from any other term to itself.
    SameText,
    /// From a typed literal to the empty one of its datatype, which has no value, and from any other term to itself.
    SameDatatype,
    /// From each member of the query's set with this number to the relation itself.
    Set(u32),
    /// From each stored triple term to its subject, predicate or object, for 0, 1 and 2.
    Part(u8),
    /// From any triple term to its object.
    #[cfg(feature = "rdf-12")]
    Object,
    /// From a term to the same with its literal [masked](super::mask).
    #[cfg(feature = "rdf-12")]
    Masked,
}

impl Relation {
    /// Its name in a pattern. With the space it is no valid IRI, so no query can name it.
    pub fn iri(self) -> NamedNode {
        NamedNode::new_unchecked(match self {
            Self::SameText => " text".to_owned(),
            Self::SameDatatype => " datatype".to_owned(),
            Self::Set(number) => format!(" {number}"),
            Self::Part(place) => format!(" part {place}"),
            #[cfg(feature = "rdf-12")]
            Self::Object => " object".to_owned(),
            #[cfg(feature = "rdf-12")]
            Self::Masked => " masked".to_owned(),
        })
    }

    pub fn named(iri: &str) -> Option<Self> {
        match iri.strip_prefix(' ')? {
            "text" => Some(Self::SameText),
            "datatype" => Some(Self::SameDatatype),
            #[cfg(feature = "rdf-12")]
            "object" => Some(Self::Object),
            #[cfg(feature = "rdf-12")]
            "masked" => Some(Self::Masked),
            name => match name.strip_prefix("part ") {
                Some(place) => place.parse().ok().map(Self::Part),
                None => name.parse().ok().map(Self::Set),
            },
        }
    }
}
