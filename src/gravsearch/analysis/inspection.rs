//! What `inspect` tells an editor about a query, in the form that JavaScript gets. Offsets count UTF-16 units.

use std::collections::BTreeMap;

use serde::Serialize;

use super::types::Rule;
use super::{Analysis, Typing};
use crate::gravsearch::diagnostic::{Diagnostic, Fix, Severity, Span};
use crate::gravsearch::schema::Schema;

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
    /// Its variables, in the order of their first mention.
    pub variables: Vec<VariableInfo>,
    /// Its mistakes.
    pub diagnostics: Vec<Finding>,
}

/// A stretch of the query.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[allow(missing_docs)]
pub struct Range {
    pub from: usize,
    pub to: usize,
}

/// Where a variable stands, and why it has its type.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[allow(missing_docs)]
pub struct VariableInfo {
    pub name: String,
    pub occurrences: Vec<Range>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reason: Option<TypeReason>,
}

/// A [`Reason`](super::types::Reason), with its rule.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[allow(missing_docs)]
pub struct TypeReason {
    pub rule: Rule,
    pub message: String,
    pub statement: String,
    pub from: usize,
    pub to: usize,
}

/// A [`Diagnostic`].
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[allow(missing_docs)]
pub struct Finding {
    pub severity: Severity,
    pub code: &'static str,
    pub message: String,
    pub from: usize,
    pub to: usize,
    pub fixes: Vec<Correction>,
    pub suggestions: Vec<Correction>,
    pub related: Vec<Note>,
}

/// A [`Fix`].
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[allow(missing_docs)]
pub struct Correction {
    pub title: String,
    pub edits: Vec<Edit>,
}

/// A stretch of the query, and what takes its place.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[allow(missing_docs)]
pub struct Edit {
    pub from: usize,
    pub to: usize,
    pub insert: String,
}

/// Another place that has a part in a mistake.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[allow(missing_docs)]
pub struct Note {
    pub message: String,
    pub from: usize,
    pub to: usize,
}

impl Inspection {
    pub(in crate::gravsearch) fn new(text: &str, analysis: Analysis) -> Self {
        let offsets = Utf16Offsets::new(text);
        let (mut types, mut variables) = (BTreeMap::new(), Vec::new());
        for variable in analysis.variables {
            let name = ["?", &variable.name].concat();
            let reason = variable.typing.map(|Typing { iri, conclusion, reason }| {
                types.insert(name.clone(), iri);
                let Range { from, to } = offsets.range(reason.place);
                TypeReason { rule: conclusion.rule, message: reason.message, statement: reason.statement, from, to }
            });
            let occurrences = variable.occurrences.into_iter().map(|span| offsets.range(span)).collect();
            variables.push(VariableInfo { name, occurrences, reason });
        }
        Self {
            schema: analysis.schema,
            main_resource: analysis.main_resource.map(|variable| variable.to_string()),
            types,
            variables,
            diagnostics: analysis.diagnostics.into_iter().map(|diagnostic| offsets.finding(diagnostic)).collect(),
        }
    }
}

/// For each character beyond ASCII: the byte at which it ends, and how many more bytes than units lie before that.
struct Utf16Offsets(Vec<(usize, usize)>);

impl Utf16Offsets {
    fn new(text: &str) -> Self {
        let (mut ends, mut surplus) = (Vec::new(), 0);
        if !text.is_ascii() {
            for (start, c) in text.char_indices().filter(|(_, c)| !c.is_ascii()) {
                surplus += c.len_utf8() - c.len_utf16();
                ends.push((start + c.len_utf8(), surplus));
            }
        }
        Self(ends)
    }

    fn range(&self, span: Span) -> Range {
        let convert = |byte: usize| {
            let before = &self.0[..self.0.partition_point(|&(end, _)| end <= byte)];
            byte - before.last().map_or(0, |&(_, surplus)| surplus)
        };
        Range { from: convert(span.start), to: convert(span.end) }
    }

    fn finding(
        &self,
        Diagnostic { severity, code, message, span, fixes, suggestions, related, .. }: Diagnostic,
    ) -> Finding {
        let note = |(span, message)| {
            let Range { from, to } = self.range(span);
            Note { message, from, to }
        };
        let Range { from, to } = self.range(span);
        let (fixes, suggestions, related) =
            (self.corrections(fixes), self.corrections(suggestions), related.into_iter().map(note).collect());
        Finding { severity, code: code.as_str(), message, from, to, fixes, suggestions, related }
    }

    fn corrections(&self, fixes: Vec<Fix>) -> Vec<Correction> {
        let edit = |(span, insert)| {
            let Range { from, to } = self.range(span);
            Edit { from, to, insert }
        };
        fixes
            .into_iter()
            .map(|Fix { title, edits }| Correction { title, edits: edits.into_iter().map(edit).collect() })
            .collect()
    }
}
