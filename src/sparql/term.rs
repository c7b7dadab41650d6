//! Terms and variables, and the triples and quads that are made of them.

use oxrdf::{BlankNode, Literal, NamedNode, NamedNodeRef, NamedOrBlankNode, Term, Variable};

/// The variable `?name`.
pub fn var(name: impl Into<String>) -> Variable {
    Variable::new_unchecked(name)
}

/// A term or a variable.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Node {
    /// A variable.
    Variable(Variable),
    /// An IRI.
    Iri(NamedNode),
    /// A literal.
    Literal(Literal),
    /// A blank node.
    Blank(BlankNode),
    /// A triple term, or a pattern for one.
    #[cfg(feature = "rdf-12")]
    Triple(Box<Triple>),
}

impl Node {
    /// The variable, if this is one.
    pub fn as_variable(&self) -> Option<&Variable> {
        match self {
            Self::Variable(variable) => Some(variable),
            _ => None,
        }
    }
}

/// Implements `From` for a type and for a reference to it.
macro_rules! node_from {
    ($($source:ty: $value:ident => $node:expr;)*) => {$(
        impl From<$source> for Node {
            fn from($value: $source) -> Self {
                $node
            }
        }

        impl From<&$source> for Node {
            fn from(value: &$source) -> Self {
                value.clone().into()
            }
        }
    )*};
}

node_from! {
    Variable: variable => Self::Variable(variable);
    NamedNode: iri => Self::Iri(iri);
    Literal: literal => Self::Literal(literal);
    BlankNode: blank => Self::Blank(blank);
    NamedOrBlankNode: subject => Term::from(subject).into();
    Term: term => match term {
        Term::NamedNode(iri) => Self::Iri(iri),
        Term::Literal(literal) => Self::Literal(literal),
        Term::BlankNode(blank) => Self::Blank(blank),
        #[cfg(feature = "rdf-12")]
        Term::Triple(triple) => Self::Triple(Box::new(Triple::new(triple.subject, triple.predicate, triple.object))),
    };
}

impl From<NamedNodeRef<'_>> for Node {
    fn from(iri: NamedNodeRef<'_>) -> Self {
        Self::Iri(iri.into_owned())
    }
}

impl From<&Node> for Node {
    fn from(node: &Node) -> Self {
        node.clone()
    }
}

/// A triple pattern.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub struct Triple {
    pub subject: Node,
    pub predicate: Node,
    pub object: Node,
}

impl Triple {
    /// `subject predicate object .`
    pub fn new(subject: impl Into<Node>, predicate: impl Into<Node>, object: impl Into<Node>) -> Self {
        Self { subject: subject.into(), predicate: predicate.into(), object: object.into() }
    }

    /// This triple in a named graph.
    pub fn in_graph(self, graph: impl Into<Node>) -> Quad {
        Quad { triple: self, graph: Some(graph.into()) }
    }
}

impl From<oxrdf::Triple> for Triple {
    fn from(triple: oxrdf::Triple) -> Self {
        Self::new(triple.subject, triple.predicate, triple.object)
    }
}

/// A triple in the data or the template of an update.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Quad {
    /// The triple.
    pub triple: Triple,
    /// Its graph; `None` is the default graph.
    pub graph: Option<Node>,
}
