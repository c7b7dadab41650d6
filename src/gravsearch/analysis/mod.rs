//! Semantic analysis: from the text of a query to a [`Query`], or to what is wrong with it.
//!
//! | Stage | Does |
//! |---|---|
//! | `lower` | parses the text, and reduces its syntax tree to a `tree` of what Gravsearch means |
//! | `check` | looks the names up, and applies the rules that need no types |
//! | [`types`] | infers the type of each term |
//! | `resolve` | applies the rules that need types, and builds the query |
//! | `lint` | warns of what is legal, but surely not meant |
//!
//! Each stage reports its mistakes and goes on, so that an editor can show them all at once. `cascade` then drops
//! those that only follow from another.

mod cascade;
pub(super) mod check;
pub mod inspection;
mod language;
mod lint;
mod lower;
mod outcome;
mod resolve;
pub(super) mod tree;
pub mod types;

use hashbrown::HashMap;

use super::diagnostic::{MOST_DIAGNOSTICS, Report, Severity};
use super::query::Query;
use super::schema::Schema;
use crate::sparql::Node;
use crate::store::Dialect;
use crate::{Error, Result};
use cascade::Cascade;
use check::{NamedTree, check, check_branches, check_literals};
use inspection::Inspection;
pub use language::Language;
use lint::lint;
use lower::parse_and_lower;
pub use outcome::{Analysis, QueryVariable, Typing};
use resolve::resolve;
use types::Types;

/// What a query is read for, as far as that decides whether it is valid.
#[derive(Clone, Copy, Debug, Default)]
pub struct Reading {
    /// The kind of store that will run it.
    pub dialect: Dialect,
    /// Whether its results are only counted, so that `ORDER BY` is ignored.
    pub is_count: bool,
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
        self.run_stages(text, reading, true)
    }

    /// Runs every stage. The variables are described, and the lints run, only for an editor.
    fn run_stages(&self, text: &str, reading: Reading, is_for_editor: bool) -> Analysis {
        let mut report = Report::default();
        let mut tree = match parse_and_lower(text, self, &mut report) {
            Ok(tree) => tree,
            Err(limit) => {
                let (schema, diagnostics) = (Schema::Simple, vec![limit]);
                return Analysis { schema, main_resource: None, variables: Vec::new(), diagnostics, query: None };
            }
        };
        if reading.is_count {
            tree.order_by.clear();
        }
        let named = check(&tree, self, &mut report);
        let types = types::infer(&named, &mut report);
        check_literals(&named, reading.dialect, &mut report);

        // The later stages would also report the consequences of the mistakes so far, so those are filtered out.
        let cascade = Cascade::new(&named, &types, &report);
        let missing = types.missing.iter().filter(|&&term| !cascade.excuses(term)).take(MOST_DIAGNOSTICS);
        report.extend(missing.map(|&term| types::unknown(&named, term)));
        let mut later = Report::default();
        check_branches(&named, &mut later);
        let query = resolve(&named, &types, &mut later);
        if is_for_editor && !cascade.is_incomplete() {
            lint(&named, &mut later);
        }
        report.extend(later.into_diagnostics().into_iter().filter(|found| !cascade.explains(found)));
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
        let Analysis { query, diagnostics, .. } = self.run_stages(text, reading, false);
        query.ok_or_else(|| {
            let first = diagnostics.iter().find(|diagnostic| diagnostic.severity == Severity::Error);
            first.map_or_else(|| Error::internal("a query was rejected for no reason"), |first| first.to_error(text))
        })
    }
}

fn variables(named: &NamedTree<'_>, types: &Types) -> Vec<QueryVariable> {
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
