//! What is wrong with a query, and where.

use crate::{Error, ErrorCode, Location};

/// The most diagnostics that are kept for a query. Locating each one costs a pass over the text.
pub(super) const MOST_DIAGNOSTICS: usize = 100;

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

    /// The empty span at `offset`, where something can be inserted.
    pub fn at(offset: usize) -> Self {
        Self { start: offset, end: offset }
    }

    /// Whether `other` lies within it.
    pub fn contains(self, other: Self) -> bool {
        self.start <= other.start && other.end <= self.end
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
    /// Whether it is a class or property that the query's schema lacks, which DSP-API answers with a 404.
    pub is_unknown_name: bool,
    /// The fix, if it is certain.
    pub fixes: Vec<Fix>,
    /// Fixes among which only the author can choose, the likeliest first.
    pub suggestions: Vec<Fix>,
    /// Other places that have a part in it, and what each says.
    pub related: Vec<(Span, String)>,
}

/// A change to the query's text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fix {
    /// What it does, as a button would say it.
    pub title: String,
    /// Each stretch of the unchanged text, with what takes its place. They are in order and do not overlap.
    pub edits: Vec<(Span, String)>,
}

impl Fix {
    pub(super) fn new(title: impl Into<String>, span: Span, text: impl Into<String>) -> Self {
        Self { title: title.into(), edits: vec![(span, text.into())] }
    }

    pub(super) fn replace(span: Span, text: &str) -> Self {
        Self::new(format!("Change to {text}"), span, text)
    }

    pub(super) fn insert(offset: usize, text: &str) -> Self {
        Self::new(format!("Add {}", text.trim()), Span::at(offset), text)
    }

    /// `text` with the change made.
    pub fn apply(&self, text: &str) -> String {
        let mut changed = text.to_owned();
        self.edits.iter().rev().for_each(|(span, new)| changed.replace_range(span.start..span.end, new));
        changed
    }
}

/// The result of a step that stops at its first mistake.
pub(super) type Checked<T> = Result<T, Diagnostic>;

impl Diagnostic {
    pub(super) fn error(code: ErrorCode, span: Span, message: impl Into<String>) -> Self {
        let (is_unknown_name, fixes, suggestions, related) = Default::default();
        Self {
            severity: Severity::Error,
            code,
            message: message.into(),
            span,
            is_unknown_name,
            fixes,
            suggestions,
            related,
        }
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

    pub(super) fn with_fix(self, fix: Fix) -> Self {
        self.with_fix_or_suggestion(fix, true)
    }

    /// Adds `fix` as the fix if it is certain, and otherwise as a suggestion.
    pub(super) fn with_fix_or_suggestion(mut self, fix: Fix, is_certain: bool) -> Self {
        if is_certain { &mut self.fixes } else { &mut self.suggestions }.push(fix);
        self
    }

    pub(super) fn with_related(mut self, span: Span, message: impl Into<String>) -> Self {
        self.related.push((span, message.into()));
        self
    }

    /// The same mistake as an error, with its line and column in `text`.
    pub fn to_error(&self, text: &str) -> Error {
        let error = Error::new(self.code, self.message.as_str()).at(Location::of(text, self.span.start));
        if self.is_unknown_name { error.with_status(404) } else { error }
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
        let is_overruled =
            |old: &Diagnostic| (old.severity, diagnostic.severity) == (Severity::Error, Severity::Warning);
        // Statements that share a term would each report a mistake in it.
        let is_repeated = |old: &Diagnostic| old.span == diagnostic.span && (*old == diagnostic || is_overruled(old));
        if is_first_error || !self.is_full() && !self.diagnostics.iter().any(is_repeated) {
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

    /// Whether it takes no more, so that looking for advice would be wasted.
    pub fn is_full(&self) -> bool {
        self.diagnostics.len() >= MOST_DIAGNOSTICS
    }

    /// The places of the errors.
    pub fn errors(&self) -> impl Iterator<Item = Span> {
        self.diagnostics.iter().filter(|found| found.severity == Severity::Error).map(|found| found.span)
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
