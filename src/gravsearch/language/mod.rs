//! The front of the pipeline: from the text of a query to a [`Query`], or to what is wrong with it.
//!
//! `parse` makes a `tree`, `check` looks its names up, [`types`] gives each term a type, and `resolve` builds the query.
//! Each stage reports its mistakes and goes on, so that an editor can show them all at once.

pub(super) mod check;
mod doubt;
pub mod inspection;
mod lint;
mod nearest;
pub(super) mod parse;
mod resolve;
pub(super) mod tree;
pub mod types;

use hashbrown::HashMap;
use oxrdf::Variable;

use super::Model;
use super::diagnostic::{Diagnostic, MOST_DIAGNOSTICS, Report, Severity, Span};
use super::ontology::Ontology;
use super::query::Query;
use super::schema::{Schema, Schemas};
use crate::sparql::Node;
use crate::store::Dialect;
use crate::{Error, Result};
use check::{Named, check, check_branches, check_literals};
use doubt::Doubt;
use inspection::Inspection;
use lint::lint;
use parse::parse;
use resolve::resolve;
use types::{Conclusion, Reason, Types};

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
        self.examine(text, reading, true)
    }

    /// Only an editor needs the variables described.
    fn examine(&self, text: &str, reading: Reading, is_for_editor: bool) -> Analysis {
        let mut report = Report::default();
        let Some(mut tree) = parse(text, self, &mut report) else {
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

        // What follows would also find the consequences of the mistakes so far, which are not worth a word.
        let doubt = Doubt::new(&named, &types, &report);
        let missing = types.missing.iter().filter(|&&term| !doubt.excuses(term)).take(MOST_DIAGNOSTICS);
        report.extend(missing.map(|&term| types::unknown(&named, term)));
        let mut later = Report::default();
        check_branches(&named, &mut later);
        let query = resolve(&named, &types, &mut later);
        if !doubt.is_incomplete() {
            lint(&named, &mut later);
        }
        report.extend(later.into_diagnostics().into_iter().filter(|found| !doubt.explains(found)));
        let query = query.filter(|_| !report.has_errors());
        Analysis {
            schema: named.schema,
            main_resource: named.main_resource().and_then(|main| named.variable(main)).cloned(),
            variables: if is_for_editor { variables(&named, &types) } else { Vec::new() },
            diagnostics: report.into_diagnostics(),
            query,
        }
    }

    /// As [`read`](Self::read), for a particular use.
    pub fn read_for(&self, text: &str, reading: Reading) -> Result<Query> {
        let Analysis { query, diagnostics, .. } = self.examine(text, reading, false);
        query.ok_or_else(|| {
            let first = diagnostics.iter().find(|diagnostic| diagnostic.severity == Severity::Error);
            first.map_or_else(|| Error::internal("a query was rejected for no reason"), |first| first.to_error(text))
        })
    }
}

fn variables(named: &Named<'_>, types: &Types) -> Vec<QueryVariable> {
    let (mut variables, mut positions) = (Vec::new(), HashMap::new());
    for &(spelling, span) in &named.tree.mentions {
        let Some(name) = spelling.strip_prefix(['?', '$']) else { continue };
        let position = *positions.entry(name).or_insert_with(|| {
            variables.push(QueryVariable { name: name.into(), occurrences: Vec::new(), typing: None });
            variables.len() - 1
        });
        variables[position].occurrences.push(span);
    }
    for (id, conclusion) in types.iter() {
        let Node::Variable(variable) = &named.names[id].node else { continue };
        let Some(&position) = positions.get(variable.as_str()) else { continue };
        let reason = types::reason(named, &variable.to_string(), conclusion);
        let iri = types::type_iri(named, &conclusion.of);
        variables[position].typing = Some(Typing { iri, conclusion: conclusion.clone(), reason });
    }
    variables
}
