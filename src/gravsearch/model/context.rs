//! What both data models ask of the query that is being translated.

use oxrdf::Variable;
use oxrdf::vocab::rdf;

use crate::gravsearch::prequery::{Context, Predicate, Statement};
use crate::gravsearch::query::{self, StatementKind, Type};
use crate::gravsearch::vocab::kb;
use crate::sparql::Node;

impl Context<'_> {
    pub(super) fn type_of(&self, node: &Node) -> Option<&Type> {
        self.query.types.get(node)
    }

    /// The predicate of `statement`, open to inference unless it is a variable or the query turns that off.
    pub(super) fn predicate(&self, statement: &query::Statement) -> Predicate {
        match &statement.predicate {
            Node::Iri(property) if self.query.inference => Predicate::Inferred(property.clone()),
            predicate => Predicate::Explicit(predicate.clone()),
        }
    }

    /// The one triple pattern that `statement` is written as.
    pub(super) fn as_written(&self, statement: &query::Statement) -> Statement {
        Statement::new(&statement.subject, self.predicate(statement), &statement.object)
    }
}

/// `resource a knora-api:Resource`
pub(super) fn is_a_resource(resource: &Variable) -> query::Statement {
    let (predicate, object) = (rdf::TYPE.into(), kb::RESOURCE.into());
    query::Statement { subject: resource.into(), predicate, object, kind: StatementKind::Class }
}
