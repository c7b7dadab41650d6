//! What is wrong with a query, and where.

use crate::{Error, ErrorCode, Location};

/// Nobody reads more than these, and each costs a pass over the text.
const MOST_DIAGNOSTICS: usize = 100;

/// A stretch of the query's text, in bytes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[allow(missing_docs)]
pub struct Span {
    pub start: usize,
    pub end: usize,
}

impl Span {
    /// The shortest span that covers both.
    pub fn join(self, other: Self) -> Self {
        Self { start: self.start.min(other.start), end: self.end.max(other.end) }
    }

    /// The part of `text` that it covers.
    pub fn of(self, text: &str) -> &str {
        &text[self.start..self.end]
    }
}

/// Whether a diagnostic keeps the query from running.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Severity {
    /// The query is rejected.
    Error,
    /// The query runs, but probably does not say what was meant.
    Warning,
}

/// One mistake.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    /// Whether it keeps the query from running.
    pub severity: Severity,
    /// Its kind.
    pub code: ErrorCode,
    /// What is wrong, and what to do.
    pub message: String,
    /// Where it is.
    pub span: Span,
}

/// The result of a step that stops at its first mistake.
pub(super) type Checked<T> = Result<T, Diagnostic>;

impl Diagnostic {
    pub(super) fn error(code: ErrorCode, span: Span, message: impl Into<String>) -> Self {
        Self { severity: Severity::Error, code, message: message.into(), span }
    }

    pub(super) fn syntax(span: Span, message: impl Into<String>) -> Self {
        Self::error(ErrorCode::Syntax, span, message)
    }

    pub(super) fn unsupported(span: Span, message: impl Into<String>) -> Self {
        Self::error(ErrorCode::Unsupported, span, message)
    }

    pub(super) fn invalid(span: Span, message: impl Into<String>) -> Self {
        Self::error(ErrorCode::Invalid, span, message)
    }

    pub(super) fn limit(span: Span, message: impl Into<String>) -> Self {
        Self::error(ErrorCode::Limit, span, message)
    }

    pub(super) fn warning(span: Span, message: impl Into<String>) -> Self {
        Self { severity: Severity::Warning, ..Self::invalid(span, message) }
    }

    /// The same mistake as an error, with its line and column in `text`.
    pub fn to_error(&self, text: &str) -> Error {
        Error::new(self.code, self.message.as_str()).at(Location::of(text, self.span.start))
    }
}

/// The diagnostics of one query, in the order in which they were found.
#[derive(Debug, Default)]
pub(super) struct Report {
    diagnostics: Vec<Diagnostic>,
    has_errors: bool,
}

impl Report {
    pub fn add(&mut self, diagnostic: Diagnostic) {
        let is_first_error = diagnostic.severity == Severity::Error && !self.has_errors;
        self.has_errors |= is_first_error;
        // Statements that share a term would each report a mistake in it.
        if is_first_error || self.diagnostics.len() < MOST_DIAGNOSTICS && !self.diagnostics.contains(&diagnostic) {
            self.diagnostics.push(diagnostic);
        }
    }

    /// The value of `result`, or `None` once its mistake is noted.
    pub fn keep<T>(&mut self, result: Checked<T>) -> Option<T> {
        result.map_err(|diagnostic| self.add(diagnostic)).ok()
    }

    pub fn has_errors(&self) -> bool {
        self.has_errors
    }

    pub fn into_diagnostics(self) -> Vec<Diagnostic> {
        self.diagnostics
    }
}

impl Extend<Diagnostic> for Report {
    fn extend<T: IntoIterator<Item = Diagnostic>>(&mut self, diagnostics: T) {
        diagnostics.into_iter().for_each(|diagnostic| self.add(diagnostic));
    }
}
