//! Queries, updates and their patterns.

use oxrdf::{BlankNode, Literal, NamedNode, NamedNodeRef, NamedOrBlankNode, Term, Variable};

use super::Expression;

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

/// A property path.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Path {
    /// `p`
    Step(NamedNode),
    /// `^p`
    Inverse(Box<Path>),
    /// `p*`
    ZeroOrMore(Box<Path>),
    /// `p+`
    OneOrMore(Box<Path>),
    /// `p/q`
    Sequence(Vec<Path>),
    /// `p|q`
    Alternative(Vec<Path>),
}

/// One element of a group.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Pattern {
    /// `s p o .`
    Triple(Triple),
    /// `s path o .`
    Path(Node, Path, Node),
    /// `s p (a b) .`, the form in which Jena's property functions take arguments.
    Collection(Node, NamedNode, Vec<Node>),
    /// `{ … }`
    Group(Vec<Pattern>),
    /// `OPTIONAL { … }`
    Optional(Vec<Pattern>),
    /// `{ … } UNION { … }`. With no branch, it matches nothing.
    Union(Vec<Vec<Pattern>>),
    /// `MINUS { … }`
    Minus(Vec<Pattern>),
    /// `GRAPH g { … }`
    Graph(Node, Vec<Pattern>),
    /// `FILTER(…)`
    Filter(Expression),
    /// `BIND(… AS ?v)`
    Bind(Expression, Variable),
    /// `VALUES (?a ?b) { … }`, where `None` is `UNDEF`.
    Values(Vec<Variable>, Vec<Vec<Option<Node>>>),
    /// `{ SELECT … }`
    Select(Box<Select>),
}

impl Pattern {
    /// `subject predicate object .`
    pub fn triple(subject: impl Into<Node>, predicate: impl Into<Node>, object: impl Into<Node>) -> Self {
        Self::Triple(Triple::new(subject, predicate, object))
    }

    /// `GRAPH graph { patterns }`
    pub fn graph(graph: impl Into<Node>, patterns: Vec<Pattern>) -> Self {
        Self::Graph(graph.into(), patterns)
    }

    /// `VALUES ?variable { terms }`
    pub fn values(variable: Variable, terms: impl IntoIterator<Item = impl Into<Node>>) -> Self {
        Self::Values(vec![variable], terms.into_iter().map(|term| vec![Some(term.into())]).collect())
    }

    /// `FILTER EXISTS { patterns }`
    pub fn exists(patterns: Vec<Pattern>) -> Self {
        Self::Filter(Expression::Exists(patterns))
    }

    /// `FILTER NOT EXISTS { patterns }`
    pub fn not_exists(patterns: Vec<Pattern>) -> Self {
        Self::Filter(Expression::NotExists(patterns))
    }
}

/// A column of a `SELECT`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Projection {
    /// `?v`
    Variable(Variable),
    /// `(… AS ?v)`
    As(Expression, Variable),
}

impl From<Variable> for Projection {
    fn from(variable: Variable) -> Self {
        Self::Variable(variable)
    }
}

/// A sort key.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Order {
    /// `ASC(…)`
    Ascending(Expression),
    /// `DESC(…)`
    Descending(Expression),
}

/// A `SELECT` query. Each field is the clause of that name; an empty projection is `*`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub struct Select {
    pub distinct: bool,
    pub projection: Vec<Projection>,
    pub from: Vec<NamedNode>,
    pub patterns: Vec<Pattern>,
    pub group_by: Vec<Variable>,
    pub order_by: Vec<Order>,
    pub offset: u64,
    pub limit: Option<u64>,
}

impl Select {
    /// `SELECT projection WHERE { patterns }`
    pub fn new(projection: impl IntoIterator<Item = impl Into<Projection>>, patterns: Vec<Pattern>) -> Self {
        Self { projection: projection.into_iter().map(Into::into).collect(), patterns, ..Self::default() }
    }
}

/// A `CONSTRUCT` query. Each field is the clause of that name.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[allow(missing_docs)]
pub struct Construct {
    pub template: Vec<Triple>,
    pub from: Vec<NamedNode>,
    pub patterns: Vec<Pattern>,
}

/// An update request: operations that run in order.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Update(pub Vec<Operation>);

/// One operation of an [`Update`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Operation {
    /// `INSERT DATA { … }`
    InsertData(Vec<Quad>),
    /// `DELETE DATA { … }`
    DeleteData(Vec<Quad>),
    /// `DELETE { … } INSERT { … } WHERE { … }`
    #[allow(missing_docs)]
    Modify { delete: Vec<Quad>, insert: Vec<Quad>, patterns: Vec<Pattern> },
    /// `DROP SILENT GRAPH g`
    Drop(NamedNode),
}
