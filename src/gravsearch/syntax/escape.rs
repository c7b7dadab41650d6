//! The backslash escapes of strings and IRIs.

use std::borrow::Cow;

use crate::gravsearch::diagnostic::{Checked, Diagnostic, Span};
use crate::rdf;

/// `text` with each escape replaced by its character. `span` is the place to report a malformed one at.
pub fn unescape(text: &str, span: Span) -> Checked<Cow<'_, str>> {
    // SPARQL has the same escapes as Turtle.
    rdf::unescape(text).ok_or_else(|| {
        Diagnostic::syntax(span, r#"a backslash starts an escape such as \" or \n; for a backslash itself, write \\"#)
    })
}
