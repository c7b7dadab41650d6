//! Completion: what can be typed at one place in a query, however unfinished that is.
//!
//! The query is parsed with a cursor token in place of the name that is being typed.
//!
//! | Step | Gives |
//! |---|---|
//! | `cursor` | the name that is being typed, unless the place is in a string or a comment |
//! | `scope` | from the syntax tree: what is expected at the cursor, and the statements that bear on it |
//! | `guess` | what each variable probably is |
//! | `statements`, `filters` | the candidates, from a `vocabulary` that is indexed once |
//! | `offers` | those that match what is typed, spelt with the query's prefixes, best first |

mod completion;
mod context;
mod cursor;
mod filters;
mod guess;
mod iri;
mod offers;
mod prefixes;
mod scope;
mod statements;
mod vocabulary;

use std::sync::OnceLock;

use super::analysis::Language;
use super::diagnostic::Report;
use super::schema::Schema;
use super::syntax::ast::Expected;
use super::syntax::lexer::tokenize;
use super::syntax::parser::parse;
pub use completion::{Completion, CompletionKind};
use context::Context;
use cursor::Cursor;
use guess::Guesses;
use offers::Offers;
use prefixes::Prefixes;
use scope::Scope;
use vocabulary::Vocabulary;

/// Keeps the vocabulary of each schema, from the first query that needs it.
#[derive(Clone, Debug, Default)]
pub(super) struct Completer {
    simple: OnceLock<Vocabulary>,
    complex: OnceLock<Vocabulary>,
}

impl Completer {
    /// `language` has to be the same in every call.
    pub fn complete<'a>(&'a self, language: &'a Language, text: &str, offset: usize) -> Vec<Completion<'a>> {
        let Ok(mut tokens) = tokenize(text) else { return Vec::new() };
        let Some(cursor) = Cursor::find(text, &tokens, offset) else { return Vec::new() };
        cursor.insert_into(&mut tokens);
        let query = parse(text, tokens, &mut Report::default());
        let Some(scope) = Scope::new(&query, cursor.span) else { return Vec::new() };
        let schema = prefixes::schema(language, &scope, cursor.typed);
        let slot = if schema == Schema::Simple { &self.simple } else { &self.complex };
        let vocabulary = slot.get_or_init(|| Vocabulary::new(language, schema));
        let prefixes = Prefixes::new(language, &scope, vocabulary, schema);
        let guesses = Guesses::new(language, &scope, &prefixes, vocabulary);
        let context = Context { language, schema, vocabulary, scope: &scope, prefixes: &prefixes, guesses };
        let mut offers = Offers::new(text, &cursor, &context);
        if cursor.is_datatype {
            context.datatypes(&mut offers, 0);
        } else {
            context.offer(&mut offers);
        }
        offers.best_first()
    }
}

impl<'a> Context<'a, '_> {
    fn offer(&self, offers: &mut Offers<'a, '_>) {
        match self.scope.cursor.expected {
            Expected::Keywords(keywords) => offers.keywords(keywords, 0),
            Expected::PrefixName => offers.declarations(),
            Expected::Namespace(prefix) => offers.namespaces(prefix),
            Expected::Subject { follows_block } => self.subjects(offers, follows_block),
            Expected::Verb { subject, is_inverse } => self.verbs(offers, subject, is_inverse),
            Expected::Object { subject, verb } => self.objects(offers, subject, verb),
            Expected::Nothing => {}
            Expected::Constraint => self.constraints(offers),
            Expected::Operand { is_first } => self.operands(offers, is_first),
            Expected::Argument { function, position } => self.arguments(offers, function, position),
            Expected::Compared { left } => self.compared(offers, left),
            Expected::BoundVariable => self.bound(offers),
            Expected::SortKey { is_bracketed } => self.sort_keys(offers, is_bracketed),
        }
    }
}
