//! What completion gives.

use std::borrow::Cow;

/// One thing that can be typed. Offsets are in UTF-16 units, and refer to the query before any edit.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Completion<'a> {
    /// The name, variable or keyword, as it would be typed.
    pub label: String,
    /// What it is.
    pub kind: CompletionKind,
    /// The IRI that it stands for, in the query's schema.
    pub iri: Option<Cow<'a, str>>,
    /// The ontology's label; for a variable its type, and for a function its arguments.
    pub detail: Option<&'a str>,
    /// The ontology's comment, or what a function does.
    pub documentation: Option<&'a str>,
    /// The text that takes the place of `from..to`.
    pub insert: String,
    /// Where the name that is being typed starts.
    pub from: usize,
    /// Where it ends.
    pub to: usize,
    /// The `PREFIX` line that the query lacks, and the offset at which to insert it.
    pub declaration: Option<(usize, String)>,
}

/// What a completion is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum CompletionKind {
    Class,
    Property,
    Datatype,
    Variable,
    Function,
    Keyword,
    Prefix,
}

impl CompletionKind {
    /// Its name in JavaScript.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Class => "class",
            Self::Property => "property",
            Self::Datatype => "datatype",
            Self::Variable => "variable",
            Self::Function => "function",
            Self::Keyword => "keyword",
            Self::Prefix => "prefix",
        }
    }
}
