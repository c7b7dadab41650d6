//! Decides what each statement of WHERE connects.

use oxrdf::Literal;
use oxrdf::vocab::xsd;

use super::resolver::Resolver;
use crate::gravsearch::analysis::check::{Keyword, Meaning};
use crate::gravsearch::analysis::tree::{self, Term};
use crate::gravsearch::diagnostic::Checked;
use crate::gravsearch::ontology::PropertyKind;
use crate::gravsearch::query::{Block, Statement, StatementKind, Type};
use crate::gravsearch::schema::Schema;
use crate::gravsearch::vocab::kb;
use crate::sparql::Node;

impl Resolver<'_> {
    pub(super) fn kind(&self, statement: &tree::Statement) -> Checked<StatementKind> {
        let tree::Statement { subject, predicate, object } = *statement;
        let named = self.named;
        match named.meaning(predicate) {
            Meaning::Keyword(Keyword::Type) if named.is_knora() || named.variable(object).is_none() => {
                Ok(StatementKind::Class)
            }
            Meaning::Keyword(Keyword::Label) => match (self.types.instance(subject), named.node(object)) {
                (_, Node::Iri(_)) => Err(named.mistake(object, "is an IRI, but a label is a text")),
                (Some(Type::Resource(_) | Type::ListNode) | None, _) => Ok(StatementKind::Label),
                _ => Err(self.mistyped(subject, "but only resources and list nodes have labels")),
            },
            _ if !named.is_knora() => Ok(self.plain_rdf_kind(object)),
            _ if !self.types.get(predicate).is_some_and(|conclusion| conclusion.is_property) => {
                Err(self.mistyped(predicate, "but stands where a property does"))
            }
            _ if self.types.get(object).is_some_and(|conclusion| conclusion.is_property) => {
                Err(self.mistyped(object, "so nothing can point to it"))
            }
            _ => match self.types.instance(subject) {
                Some(Type::Resource(_)) => self.resource_statement_kind(statement),
                Some(Type::Literal(_)) | None => Err(self.mistyped(subject, "so it has no properties")),
                Some(_) if named.schema == Schema::Simple => {
                    Err(self.mistyped(subject, "and has properties only in the complex schema"))
                }
                Some(of) => self.inner_statement_kind(statement, of),
            },
        }
    }

    pub(super) fn plain_rdf_kind(&self, object: Term) -> StatementKind {
        let is_resource = self.is_subject[object.id]
            || matches!(self.named.node(object), Node::Iri(_))
            || matches!(self.types.instance(object), Some(Type::Resource(_)));
        if is_resource { StatementKind::Link } else { StatementKind::Value }
    }

    /// A statement whose subject is a resource.
    fn resource_statement_kind(&self, statement: &tree::Statement) -> Checked<StatementKind> {
        let (named, object) = (self.named, statement.object);
        if self.is_metadata(statement.predicate) {
            return Ok(StatementKind::Plain);
        }
        match (self.types.get(statement.predicate).map(|conclusion| &conclusion.of), named.node(object)) {
            (Some(Type::Resource(_)), Node::Literal(_)) => {
                Err(named.mistake(object, "is a literal, but a link points to a variable or the IRI of a resource"))
            }
            (Some(Type::Resource(_)), _) => Ok(StatementKind::Link),
            (_, Node::Variable(_)) => Ok(StatementKind::Value),
            _ => {
                Err(named.mistake(object, "cannot stand for a value; put a variable here, and compare it in a FILTER"))
            }
        }
    }

    /// Whether `property` is one of Knora's that leads neither to a value nor along a link.
    pub(super) fn is_metadata(&self, property: Term) -> bool {
        matches!(self.named.meaning(property), Meaning::Property(property) if property.kind == PropertyKind::Other)
    }

    /// A statement whose subject is a value, a standoff tag or a list node.
    fn inner_statement_kind(&self, statement: &tree::Statement, subject: &Type) -> Checked<StatementKind> {
        let tree::Statement { predicate, object, .. } = *statement;
        let kind = match self.named.node(predicate) {
            Node::Iri(iri) if *iri == kb::VALUE_HAS_LIST_NODE => StatementKind::ListNode,
            Node::Iri(iri) if *iri == kb::STANDOFF_TAG_HAS_START_ANCESTOR => StatementKind::StartAncestor,
            _ => StatementKind::Plain,
        };
        if let (Type::Standoff(_), Some(Type::Resource(_))) = (subject, self.types.instance(object)) {
            return Err(self.named.mistake(predicate, "leads from a tag to a resource; use knora-api:standoffLink"));
        }
        if kind != StatementKind::Plain && self.named.literal(object).is_some() {
            return Err(self.named.mistake(object, "is a literal, but a variable or an IRI has to stand here"));
        }
        Ok(kind)
    }

    pub(super) fn statement(&self, written: &tree::Statement, kind: StatementKind) -> Statement {
        let [subject, predicate, object] = written.terms().map(|term| self.stored(term));
        Statement { subject, predicate, object, kind }
    }

    /// Knora keeps a text's language beside the text, so a literal with a language takes two statements.
    pub(super) fn add_statement(&self, block: &mut Block, written: &tree::Statement, kind: StatementKind) {
        let mut statement = self.statement(written, kind);
        let tagged = self.named.literal(written.object).and_then(|text| Some((text.value(), text.language()?)));
        if let Some((text, language)) = tagged.filter(|_| self.is_value_string(written.predicate)) {
            statement.object = Literal::from(text).into();
            let (predicate, object) = (kb::VALUE_HAS_LANGUAGE.into(), Literal::from(language).into());
            block.statements.push(Statement { predicate, object, ..statement.clone() });
        }
        block.statements.push(statement);
    }

    pub(super) fn is_value_string(&self, property: Term) -> bool {
        self.named.is_knora() && matches!(self.named.node(property), Node::Iri(iri) if *iri == kb::VALUE_HAS_STRING)
    }

    /// A term as the store has it.
    pub(super) fn stored(&self, term: Term) -> Node {
        match self.named.node(term) {
            Node::Literal(literal) if literal.datatype() == xsd::DATE_TIME_STAMP => {
                Literal::new_typed_literal(literal.value(), xsd::DATE_TIME).into()
            }
            node => node.clone(),
        }
    }
}
