//! A query whose names have been looked up, and the questions that the later stages ask of it.

use oxrdf::{Literal, NamedNodeRef, Variable};

use super::meaning::{Keyword, Meaning, Name, datatype_type};
use crate::gravsearch::Model;
use crate::gravsearch::analysis::Language;
use crate::gravsearch::analysis::tree::{Block, Nesting, Statement, Term, Tree};
use crate::gravsearch::diagnostic::Diagnostic;
use crate::gravsearch::query::Type;
use crate::gravsearch::schema::Schema;
use crate::sparql::Node;

/// A tree whose names have been looked up. It may still have mistakes, which have been reported.
pub struct NamedTree<'a> {
    pub language: &'a Language,
    pub tree: &'a Tree<'a>,
    /// WHERE and every block inside it.
    pub blocks: Vec<(&'a Block, Nesting)>,
    pub schema: Schema,
    /// One for each of the tree's nodes.
    pub names: Vec<Name<'a>>,
}

/// What a statement of WHERE is for.
#[derive(Clone, Copy, Debug)]
pub enum Purpose<'a> {
    /// It sets an option.
    Option,
    /// `p api:objectType T`
    ObjectType(Option<&'a Type>),
    /// `x a T`, where `T` is no class to match.
    Annotation(&'a Type),
    /// `x a C`
    Class,
    /// Any other pattern.
    Pattern,
}

impl<'a> NamedTree<'a> {
    pub fn is_knora(&self) -> bool {
        self.language.model == Model::Knora
    }

    /// The term as it was written.
    pub fn text(&self, term: Term) -> &'a str {
        term.span.of(self.tree.text)
    }

    /// The error whose message is the term as it was written, followed by `what`.
    pub fn mistake(&self, term: Term, what: &str) -> Diagnostic {
        Diagnostic::invalid(term.span, format!("{} {what}", self.text(term)))
    }

    /// How the query would write this IRI of the internal schema.
    pub fn spell(&self, iri: &str) -> String {
        match self.language.model {
            Model::Knora => self.tree.prefixes.spell(&self.language.schemas.to_external(iri, self.schema)),
            Model::Rdf => self.tree.prefixes.spell(iri),
        }
    }

    /// The term in the internal schema.
    pub fn node(&self, term: Term) -> &Node {
        &self.names[term.id].node
    }

    pub fn meaning(&self, term: Term) -> &Meaning<'a> {
        &self.names[term.id].meaning
    }

    pub fn is(&self, term: Term, keyword: Keyword) -> bool {
        matches!(self.meaning(term), Meaning::Keyword(found) if *found == keyword)
    }

    /// The type of what has `datatype`.
    pub fn datatype(&self, datatype: NamedNodeRef<'_>) -> Type {
        datatype_type(datatype, self.language.model, self.schema)
    }

    pub fn variable(&self, term: Term) -> Option<&Variable> {
        match self.node(term) {
            Node::Variable(variable) => Some(variable),
            _ => None,
        }
    }

    pub fn literal(&self, term: Term) -> Option<&Literal> {
        match self.node(term) {
            Node::Literal(literal) => Some(literal),
            _ => None,
        }
    }

    pub fn boolean(&self, term: Term) -> Option<bool> {
        let literal = self.literal(term).filter(|literal| literal.datatype() == oxrdf::vocab::xsd::BOOLEAN)?;
        literal.value().parse().ok()
    }

    /// Every statement of WHERE, in whatever block.
    pub fn statements(&self) -> impl Iterator<Item = &'a Statement> {
        self.blocks.iter().flat_map(|(block, _)| &block.statements)
    }

    pub fn purpose(&self, statement: &Statement) -> Purpose<'_> {
        let named_type = match self.meaning(statement.object) {
            Meaning::Type(named) => Some(named),
            _ => None,
        };
        match (self.meaning(statement.predicate), named_type) {
            _ if self.is(statement.subject, Keyword::Options) => Purpose::Option,
            (Meaning::Keyword(Keyword::ObjectType), named) => Purpose::ObjectType(named),
            (Meaning::Keyword(Keyword::Type), None | Some(Type::Resource(_))) => Purpose::Class,
            (Meaning::Keyword(Keyword::Type), Some(named)) => Purpose::Annotation(named),
            _ => Purpose::Pattern,
        }
    }

    /// The statements of `block` that data has to match.
    pub fn patterns(&self, block: &'a Block) -> impl Iterator<Item = &'a Statement> {
        block.statements.iter().filter(|statement| matches!(self.purpose(statement), Purpose::Class | Purpose::Pattern))
    }

    /// The variable that CONSTRUCT marks first.
    pub fn main_resource(&self) -> Option<Term> {
        let marks =
            self.tree.construct.iter().filter(|statement| self.is(statement.predicate, Keyword::IsMainResource));
        marks.map(|mark| mark.subject).find(|&subject| self.variable(subject).is_some())
    }

    /// Whether `useInference` is on.
    pub fn uses_inference(&self) -> bool {
        !self.statements().any(|s| self.is(s.predicate, Keyword::UseInference) && self.boolean(s.object) == Some(false))
    }
}
