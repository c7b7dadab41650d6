//! What the analysis of a query gives.

use oxrdf::Variable;

use super::types::{Conclusion, Reason};
use crate::gravsearch::diagnostic::{Diagnostic, Span};
use crate::gravsearch::query::Query;
use crate::gravsearch::schema::Schema;

/// All that could be found out about a query.
#[derive(Clone, Debug)]
pub struct Analysis {
    /// The schema that it is written in.
    pub schema: Schema,
    /// The variable marked with `isMainResource`.
    pub main_resource: Option<Variable>,
    /// Its variables, in the order of their first mention, with the types that were found in spite of any errors.
    pub variables: Vec<QueryVariable>,
    /// Its mistakes, those of earlier stages first.
    pub diagnostics: Vec<Diagnostic>,
    /// The query, if no diagnostic is an error.
    pub query: Option<Query>,
}

/// A variable of a query.
#[derive(Clone, Debug)]
pub struct QueryVariable {
    /// Its name, without the `?`.
    pub name: String,
    /// Every place where it stands.
    pub occurrences: Vec<Span>,
    /// Its type, if one was found.
    pub typing: Option<Typing>,
}

/// The type of a variable.
#[derive(Clone, Debug)]
pub struct Typing {
    /// Its IRI in the query's schema; for a property, that of its objects.
    pub iri: String,
    /// The type, and the rule and statement that gave it.
    pub conclusion: Conclusion,
    /// The same in words.
    pub reason: Reason,
}
