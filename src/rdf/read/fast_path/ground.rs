//! Tells whether a statement can be skipped when two documents both have it, without making its terms.

use std::borrow::Cow;

use hashbrown::HashMap;

use super::grammar::{Grammar, Sink, Spelling, Suffix};
use super::terminals::{is_independent_of_base, split_prefixed_name, unescape};
use crate::rdf::lexer::tokens;
use crate::rdf::names::is_language_tag;
use crate::rdf::read::strict_n_triples::{has_long_subtag, needs_language};
use crate::rdf::text_key::TextKey;
use crate::rdf::vocab::rdf;
use crate::rdf::{Format, Prefixes};

/// Accepts statements that are certainly valid, have no blank nodes, and mean the same under any base.
pub struct GroundCheck<'a> {
    format: Format,
    prefixes: HashMap<TextKey<'a>, &'a str>,
}

impl<'a> GroundCheck<'a> {
    pub fn new(format: Format, prefixes: &'a Prefixes) -> Self {
        let usable = prefixes.iter().filter(|_| !format.is_line_based());
        Self { format, prefixes: usable.map(|(name, namespace)| (TextKey(name), namespace)).collect() }
    }

    /// Whether `statement`, which ends with its dot, passes.
    pub fn accepts(&self, statement: &str) -> bool {
        let mut grammar = Grammar::new(statement, self);
        let outcome = if self.format.is_line_based() {
            grammar.line(self.format)
        } else {
            grammar.triples().and_then(|()| grammar.expect("."))
        };
        outcome.is_some() && grammar.is_at_end()
    }

    /// Whether `start`, a graph's name and its `{`, passes.
    pub fn accepts_graph_start(&self, start: &str) -> bool {
        let mut grammar = Grammar::new(start.strip_prefix("GRAPH ").unwrap_or(start), self);
        let name = grammar.node().and_then(|name| grammar.sink.term(name));
        start == "{" || name.is_some() && grammar.accept("{") && grammar.is_at_end()
    }

    /// Writes the IRI of the subject of an accepted statement over `iri`.
    pub fn write_subject(&self, statement: &str, iri: &mut String) {
        iri.clear();
        match tokens(statement).next().map_or("", |token| token.text) {
            "(" => iri.push_str(rdf::NIL),
            token if token.starts_with('<') => iri.push_str(&token[1..token.len() - 1]),
            token => iri.extend(self.expand(token).iter().flat_map(|(namespace, local)| [*namespace, local])),
        }
    }

    /// The namespace and the local name of a prefixed name.
    fn expand<'t>(&'t self, token: &'t str) -> Option<(&'t str, Cow<'t, str>)> {
        let (prefix, local) = split_prefixed_name(token)?;
        Some((self.prefixes.get(&TextKey(prefix))?, local))
    }

    fn is_iri(&self, token: &str) -> bool {
        if token.starts_with('<') {
            is_independent_of_base(&token[1..token.len() - 1])
        } else {
            self.expand(token).is_some()
        }
    }
}

impl<'s> Sink<'s> for &GroundCheck<'_> {
    type Term = ();

    fn term(&mut self, spelling: Spelling<'s>) -> Option<()> {
        let passes = match spelling {
            Spelling::DefaultGraph | Spelling::Implied(_) | Spelling::Unquoted(..) => true,
            Spelling::Anonymous(_) => false,
            Spelling::Node(token) => self.is_iri(token),
            Spelling::Quoted(string, suffix) => {
                unescape(string).is_some()
                    && match suffix {
                        Suffix::None => true,
                        Suffix::Language(tag) => is_language_tag(tag) && !has_long_subtag(tag),
                        Suffix::Datatype(token) => {
                            self.is_iri(token) && !needs_language(token.trim_matches(['<', '>']))
                        }
                    }
            }
        };
        passes.then_some(())
    }

    fn quad(&mut self, _: [(); 4]) -> Option<()> {
        Some(())
    }
}
