//! Conversion to and from the terms of `oxrdf`, which SPARQL and the stores speak.

#[cfg(feature = "rdf-12")]
use oxrdf::BaseDirection;
use oxrdf::{BlankNodeRef, GraphNameRef, LiteralRef, NamedNodeRef, NamedOrBlankNodeRef, QuadRef, TermRef, TripleRef};

#[cfg(feature = "rdf-12")]
use super::Direction;
use super::vocab::xsd;
use super::{Literal, Quad, Term, TermId, Terms};

impl<'a> From<TermRef<'a>> for Term<'a> {
    fn from(term: TermRef<'a>) -> Self {
        match term {
            TermRef::NamedNode(iri) => Self::Iri(iri.as_str()),
            TermRef::BlankNode(node) => Self::Blank(node.as_str()),
            #[cfg(feature = "rdf-12")]
            TermRef::Triple(triple) => Self::Triple(triple.into()),
            TermRef::Literal(literal) => match literal.language() {
                #[cfg(feature = "rdf-12")]
                Some(language) => Self::directed(literal.value(), language, literal.direction().map(Direction::from)),
                #[cfg(not(feature = "rdf-12"))]
                Some(language) => Self::tagged(literal.value(), language),
                None => Self::typed(literal.value(), literal.datatype().as_str()),
            },
        }
    }
}

impl<'a> From<GraphNameRef<'a>> for Term<'a> {
    fn from(graph: GraphNameRef<'a>) -> Self {
        match graph {
            GraphNameRef::NamedNode(iri) => Self::Iri(iri.as_str()),
            GraphNameRef::BlankNode(node) => Self::Blank(node.as_str()),
            GraphNameRef::DefaultGraph => Self::DefaultGraph,
        }
    }
}

impl<'a> From<Literal<'a>> for LiteralRef<'a> {
    fn from(literal: Literal<'a>) -> Self {
        let Literal { value, datatype, language, .. } = literal;
        #[cfg(feature = "rdf-12")]
        if let (Some(language), Some(direction)) = (language, literal.direction) {
            let direction = if direction == Direction::Ltr { BaseDirection::Ltr } else { BaseDirection::Rtl };
            return Self::new_directional_language_tagged_literal_unchecked(value, language, direction);
        }
        match language {
            Some(language) => Self::new_language_tagged_literal_unchecked(value, language),
            None if datatype == xsd::STRING => Self::new_simple_literal(value),
            None => Self::new_typed_literal(value, NamedNodeRef::new_unchecked(datatype)),
        }
    }
}

#[cfg(feature = "rdf-12")]
impl From<BaseDirection> for Direction {
    fn from(direction: BaseDirection) -> Self {
        if direction == BaseDirection::Ltr { Self::Ltr } else { Self::Rtl }
    }
}

impl Terms {
    /// The id of an `oxrdf` term.
    pub fn intern_oxrdf<'a>(&mut self, term: impl Into<TermRef<'a>>) -> TermId {
        self.intern(term.into().into())
    }

    /// The id of an `oxrdf` term, if the table holds it.
    pub fn find_oxrdf<'a>(&self, term: impl Into<TermRef<'a>>) -> Option<TermId> {
        self.find(term.into().into())
    }

    /// An `oxrdf` triple as a quad in the default graph.
    pub fn intern_triple<'a>(&mut self, triple: impl Into<TripleRef<'a>>) -> Quad {
        self.intern_quad(triple.into().in_graph(GraphNameRef::DefaultGraph))
    }

    /// An `oxrdf` quad as ids.
    pub fn intern_quad<'a>(&mut self, quad: impl Into<QuadRef<'a>>) -> Quad {
        let quad = quad.into();
        Quad {
            subject: self.intern_oxrdf(quad.subject),
            predicate: self.intern_oxrdf(quad.predicate),
            object: self.intern_oxrdf(quad.object),
            graph: self.intern(quad.graph_name.into()),
        }
    }

    /// The `oxrdf` term with this id. The default graph has none.
    pub fn term_ref(&self, id: TermId) -> Option<TermRef<'_>> {
        match self.get(id) {
            Term::DefaultGraph => None,
            Term::Literal(literal) => Some(LiteralRef::from(literal).into()),
            #[cfg(feature = "rdf-12")]
            Term::Triple(triple) => Some(TermRef::Triple(triple.into())),
            Term::Iri(_) | Term::Blank(_) => Some(self.node_ref(id).into()),
        }
    }

    /// The `oxrdf` triple of `quad`, whatever its graph.
    pub fn triple_ref(&self, quad: Quad) -> TripleRef<'_> {
        let object = self.term_ref(quad.object).unwrap_or_else(|| self.node_ref(quad.object).into());
        TripleRef::new(self.node_ref(quad.subject), NamedNodeRef::new_unchecked(self.value(quad.predicate)), object)
    }

    /// The `oxrdf` form of `quad`.
    pub fn quad_ref(&self, quad: Quad) -> QuadRef<'_> {
        self.triple_ref(quad).in_graph(match quad.graph {
            TermId::DEFAULT_GRAPH => GraphNameRef::DefaultGraph,
            graph => self.node_ref(graph).into(),
        })
    }

    fn node_ref(&self, id: TermId) -> NamedOrBlankNodeRef<'_> {
        if id.is_blank() {
            BlankNodeRef::new_unchecked(self.value(id)).into()
        } else {
            NamedNodeRef::new_unchecked(self.value(id)).into()
        }
    }
}
