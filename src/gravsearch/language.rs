//! The front of the pipeline: parse, check, inspect types, and resolve into a [`Query`].

use oxrdf::Variable;

use super::Model;
use super::check::{Named, check, check_literals};
use super::diagnostic::{Diagnostic, Report, Severity};
use super::inspection::Inspection;
use super::ontology::Ontology;
use super::parse::parse;
use super::query::Query;
use super::resolve::resolve;
use super::schema::{Schema, Schemas};
use super::types::{self, Conclusion, Types};
use crate::sparql::Node;
use crate::store::Dialect;
use crate::{Error, Result};

/// Gravsearch over one body of data: all that is needed to understand a query.
///
/// ```
/// # use recension::gravsearch::{Model, language::Language, ontology::Ontology, schema::Schemas};
/// let language = Language { model: Model::Rdf, ontology: Ontology::default(), schemas: Schemas::new("localhost") };
/// let query = language.read(
///     "PREFIX api: <http://api.knora.org/ontology/knora-api/simple/v2#>
///      CONSTRUCT { ?fern api:isMainResource true } WHERE { ?fern a <urn:Fern> } OFFSET 2",
/// )?;
/// assert_eq!((query.main_resource.as_str(), query.page), ("fern", 2));
/// # Ok::<(), recension::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Language {
    /// How the data is laid out.
    pub model: Model,
    /// The classes and properties.
    pub ontology: Ontology,
    /// The conversion of IRIs.
    pub schemas: Schemas,
}

/// What a query is read for, as far as that decides whether it is valid.
#[derive(Clone, Copy, Debug, Default)]
pub struct Reading {
    /// The kind of store that will run it.
    pub dialect: Dialect,
    /// Whether its results are only counted, so that `ORDER BY` is ignored.
    pub is_count: bool,
}

/// All that could be found out about a query.
#[derive(Clone, Debug)]
pub struct Analysis {
    /// The schema that it is written in.
    pub schema: Schema,
    /// The variable marked with `isMainResource`.
    pub main_resource: Option<Variable>,
    /// The variables whose types were found, also if there are errors.
    pub variables: Vec<TypedVariable>,
    /// Its mistakes, those of earlier stages first.
    pub diagnostics: Vec<Diagnostic>,
    /// The query, if no diagnostic is an error.
    pub query: Option<Query>,
}

/// A variable and its type.
#[derive(Clone, Debug)]
pub struct TypedVariable {
    /// The variable.
    pub variable: Variable,
    /// The IRI of its type in the query's schema; for a property, that of its objects.
    pub iri: String,
    /// The type, and the rule and statement that gave it.
    pub conclusion: Conclusion,
}

impl Language {
    /// Finds out what it can about `text`, which may be anything.
    pub fn analyse(&self, text: &str) -> Analysis {
        self.analyse_for(text, Reading::default())
    }

    /// The checked and typed query, or the first error in it.
    pub fn read(&self, text: &str) -> Result<Query> {
        self.read_for(text, Reading::default())
    }

    /// The analysis, in the form that an editor needs.
    pub fn inspect(&self, text: &str) -> Inspection {
        Inspection::new(text, self.analyse(text))
    }

    /// As [`analyse`](Self::analyse), for a particular use.
    pub fn analyse_for(&self, text: &str, reading: Reading) -> Analysis {
        let mut report = Report::default();
        let Some(mut tree) = parse(text, &mut report) else {
            let diagnostics = report.into_diagnostics();
            return Analysis {
                schema: Schema::Simple,
                main_resource: None,
                variables: Vec::new(),
                diagnostics,
                query: None,
            };
        };
        if reading.is_count {
            tree.order_by.clear();
        }
        let named = check(&tree, self, &mut report);
        let types = types::inspect(&named, &mut report);
        check_literals(&named, reading.dialect, &mut report);
        let query = if report.has_errors() { None } else { resolve(&named, &types, &mut report) };
        Analysis {
            schema: named.schema,
            main_resource: named.main_resource().and_then(|main| named.variable(main)).cloned(),
            variables: typed_variables(&named, &types),
            diagnostics: report.into_diagnostics(),
            query,
        }
    }

    /// As [`read`](Self::read), for a particular use.
    pub fn read_for(&self, text: &str, reading: Reading) -> Result<Query> {
        let Analysis { query, diagnostics, .. } = self.analyse_for(text, reading);
        query.ok_or_else(|| {
            let first = diagnostics.iter().find(|diagnostic| diagnostic.severity == Severity::Error);
            first.map_or_else(|| Error::internal("a query was rejected for no reason"), |first| first.to_error(text))
        })
    }
}

fn typed_variables(named: &Named<'_>, types: &Types) -> Vec<TypedVariable> {
    let typed = |(id, conclusion): (usize, &Conclusion)| match &named.names[id].node {
        Node::Variable(variable) => {
            let iri = types::type_iri(named, &conclusion.of);
            Some(TypedVariable { variable: variable.clone(), iri, conclusion: conclusion.clone() })
        }
        _ => None,
    };
    types.iter().filter_map(typed).collect()
}
