//! Reading the versions of a text, and the texts that are made from them.

use super::syntax::Syntax;
use crate::Result;
use crate::rdf::{Document, Format, ReadOptions, Terms, Warnings, parse_with};

/// How one version is read.
#[derive(Clone, Copy, Debug, Default)]
pub struct Reader<'a> {
    pub options: ReadOptions<'a>,
    /// Whether imperfect terms are kept as written.
    pub is_lenient: bool,
}

impl Reader<'_> {
    pub fn syntax(self, text: &str) -> Syntax {
        Syntax::of(text, self.options.format)
    }

    pub fn with_format(self, format: Option<Format>) -> Self {
        Self { options: ReadOptions { format, ..self.options }, ..self }
    }

    pub fn warnings(self) -> Warnings {
        if self.is_lenient { Warnings::lenient() } else { Warnings::strict() }
    }

    /// Reads a text whose imperfect terms have been reported already.
    pub fn read(self, terms: &mut Terms, text: &str) -> Result<Document> {
        parse_with(terms, text, self.options, &mut self.warnings())
    }
}
