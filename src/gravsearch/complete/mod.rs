//! Completion: what can be typed at one place in a query, however unfinished that is.
//!
//! An unfinished query has no tree, so this works on tokens alone:
//!
//! | Step | Gives |
//! |---|---|
//! | `cursor` | the name that is being typed, unless the place is in a string or a comment |
//! | `outline` | the prefixes and statements, and what the grammar wants at the cursor |
//! | `guess` | what each variable probably is |
//! | `statements`, `filters` | the candidates, from a `vocabulary` that is indexed once |
//! | `offers` | those that match what is typed, spelt with the query's prefixes, best first |

mod cursor;
mod filters;
mod guess;
mod offers;
mod outline;
mod prefixes;
mod statements;
mod vocabulary;

use std::borrow::Cow;
use std::sync::OnceLock;

use super::Model;
use super::language::Language;
use super::language::parse::token::scan;
use super::schema::Schema;
use cursor::Cursor;
use guess::Guesses;
use offers::Offers;
use outline::{Outline, Place};
use prefixes::Prefixes;
use vocabulary::Vocabulary;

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

/// Keeps the vocabulary of each schema, from the first query that needs it.
#[derive(Clone, Debug, Default)]
pub(super) struct Completer {
    simple: OnceLock<Vocabulary>,
    complex: OnceLock<Vocabulary>,
}

impl Completer {
    /// `language` has to be the same in every call.
    pub fn complete<'a>(&'a self, language: &'a Language, text: &str, offset: usize) -> Vec<Completion<'a>> {
        let Ok(tokens) = scan(text) else { return Vec::new() };
        let Some(cursor) = Cursor::find(text, &tokens, offset) else { return Vec::new() };
        let outline = Outline::read(&tokens, &cursor);
        let schema = prefixes::schema(language, &outline, cursor.typed);
        let slot = if schema == Schema::Simple { &self.simple } else { &self.complex };
        let vocabulary = slot.get_or_init(|| Vocabulary::new(language, schema));
        let prefixes = Prefixes::new(language, &outline, vocabulary, schema);
        let guesses = Guesses::new(language, &outline, &prefixes, vocabulary);
        let context = Context { language, schema, vocabulary, outline: &outline, prefixes: &prefixes, guesses };
        let mut offers = Offers::new(text, &cursor, &context);
        context.offer(&mut offers);
        offers.best_first()
    }
}

/// All that is known of the query. `'a` is the life of the search, and `'q` that of the call.
struct Context<'a, 'q> {
    language: &'a Language,
    schema: Schema,
    vocabulary: &'a Vocabulary,
    outline: &'q Outline<'q>,
    prefixes: &'q Prefixes<'q>,
    guesses: Guesses<'a, 'q>,
}

impl<'a> Context<'a, '_> {
    fn is_knora(&self) -> bool {
        self.language.model == Model::Knora
    }

    fn offer(&self, offers: &mut Offers<'a, '_>) {
        match self.outline.place {
            Place::Keywords(keywords) => offers.keywords(keywords, 0),
            Place::PrefixName => offers.declarations(),
            Place::Namespace(prefix) => offers.namespaces(prefix),
            Place::Subject { follows_block } => self.subjects(offers, follows_block),
            Place::Verb { subject, is_inverse } => self.verbs(offers, subject, is_inverse),
            Place::Object { subject, verb } => self.objects(offers, subject, verb),
            Place::Datatype => self.datatypes(offers, 0),
            Place::Constraint => self.constraints(offers),
            Place::Operand { is_first } => self.operands(offers, is_first),
            Place::Argument { function, position } => self.arguments(offers, function, position),
            Place::Compared { left } => self.compared(offers, left),
            Place::Bound => self.bound(offers),
            Place::SortKey { is_bracketed } => self.sort_keys(offers, is_bracketed),
        }
    }
}
