//! What `inspect` tells an editor about a query, in the form that JavaScript gets.

use std::collections::BTreeMap;

use serde::Serialize;

use super::diagnostic::Severity;
use super::language::Analysis;
use super::schema::Schema;

/// What is known of a query, however wrong it is.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Inspection {
    /// The schema that it is written in.
    pub schema: Schema,
    /// The variable of its main resource, with the `?`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub main_resource: Option<String>,
    /// The IRI of each variable's type, by the variable with its `?`.
    pub types: BTreeMap<String, String>,
    /// Its mistakes.
    pub diagnostics: Vec<Finding>,
}

/// A diagnostic, placed by UTF-16 offsets.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[allow(missing_docs)]
pub struct Finding {
    pub severity: Severity,
    pub code: &'static str,
    pub message: String,
    pub from: usize,
    pub to: usize,
}

impl Inspection {
    pub(super) fn new(text: &str, analysis: Analysis) -> Self {
        let utf16 = |offset: usize| if text.is_ascii() { offset } else { text[..offset].encode_utf16().count() };
        let findings = analysis.diagnostics.into_iter().map(|diagnostic| Finding {
            severity: diagnostic.severity,
            code: diagnostic.code.as_str(),
            message: diagnostic.message,
            from: utf16(diagnostic.span.start),
            to: utf16(diagnostic.span.end),
        });
        Self {
            schema: analysis.schema,
            main_resource: analysis.main_resource.map(|variable| variable.to_string()),
            types: analysis.variables.into_iter().map(|typed| (typed.variable.to_string(), typed.iri)).collect(),
            diagnostics: findings.collect(),
        }
    }
}
