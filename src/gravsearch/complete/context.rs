//! All that completion knows of a query.

use super::guess::Guesses;
use super::prefixes::Prefixes;
use super::scope::Scope;
use super::vocabulary::Vocabulary;
use crate::gravsearch::Model;
use crate::gravsearch::analysis::Language;
use crate::gravsearch::schema::Schema;

/// `'a` is the lifetime of the search, and `'q` that of the call.
pub struct Context<'a, 'q> {
    pub language: &'a Language,
    pub schema: Schema,
    pub vocabulary: &'a Vocabulary,
    pub scope: &'q Scope<'q>,
    pub prefixes: &'q Prefixes<'q>,
    pub guesses: Guesses<'a, 'q>,
}

impl Context<'_, '_> {
    pub fn is_knora(&self) -> bool {
        self.language.model == Model::Knora
    }
}
