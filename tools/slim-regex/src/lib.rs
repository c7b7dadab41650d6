//! Stands in for the `regex` crate when the npm package is built.
//!
//! `spareval` turns on all of that crate's features, which Cargo gives no way to turn off, and they come to a quarter
//! of the wasm file. This is the same syntax on two of the same engines, so matching still takes linear time. It leaves
//! out the literal searchers, and the Unicode properties that SPARQL's regular expressions do not have.

use std::borrow::Cow;
use std::sync::Mutex;

use regex_automata::Input;
use regex_automata::hybrid::dfa::{Cache, DFA};
use regex_automata::nfa::thompson::pikevm::PikeVM;
use regex_automata::nfa::thompson::{self, NFA};
use regex_automata::util::syntax;
pub use regex_syntax::escape;

/// The pattern is not valid, or is too large.
#[derive(Debug)]
pub struct Error;

/// A pattern and its flags.
pub struct RegexBuilder<'a> {
    pattern: &'a str,
    syntax: syntax::Config,
    size_limit: Option<usize>,
}

macro_rules! flags {
    ($($flag:ident),*) => {$(
        pub fn $flag(&mut self, yes: bool) -> &mut Self {
            self.syntax = self.syntax.$flag(yes);
            self
        }
    )*};
}

impl<'a> RegexBuilder<'a> {
    pub fn new(pattern: &'a str) -> Self {
        Self { pattern, syntax: syntax::Config::new(), size_limit: None }
    }

    flags!(case_insensitive, dot_matches_new_line, ignore_whitespace, multi_line);

    pub fn size_limit(&mut self, bytes: usize) -> &mut Self {
        self.size_limit = Some(bytes);
        self
    }

    pub fn build(&self) -> Result<Regex, Error> {
        let config = thompson::Config::new().nfa_size_limit(self.size_limit);
        let nfa = NFA::compiler().syntax(self.syntax).configure(config).build(self.pattern).map_err(|_| Error)?;
        let config = DFA::config().unicode_word_boundary(true).minimum_cache_clear_count(Some(3));
        let dfa = DFA::builder().configure(config).build_from_nfa(nfa.clone()).ok();
        Ok(Regex {
            quick: dfa.map(|dfa| (Mutex::new(dfa.create_cache()), dfa)),
            thorough: PikeVM::new_from_nfa(nfa).map_err(|_| Error)?,
        })
    }
}

/// A compiled pattern.
pub struct Regex {
    /// Finds no groups, and gives up on `\b` beside a letter that is not ASCII.
    quick: Option<(Mutex<Cache>, DFA)>,
    thorough: PikeVM,
}

impl Regex {
    pub fn is_match(&self, text: &str) -> bool {
        self.is_match_quickly(text).unwrap_or_else(|| self.thorough.is_match(&mut self.thorough.create_cache(), text))
    }

    fn is_match_quickly(&self, text: &str) -> Option<bool> {
        let (cache, dfa) = self.quick.as_ref()?;
        let found = dfa.try_search_fwd(&mut *cache.lock().ok()?, &Input::new(text).earliest(true)).ok()?;
        Some(found.is_some())
    }

    /// `$1` in `replacement` stands for the first group.
    pub fn replace_all<'t>(&self, text: &'t str, replacement: &str) -> Cow<'t, str> {
        let (mut replaced, mut copied) = (String::new(), 0);
        for groups in self.thorough.captures_iter(&mut self.thorough.create_cache(), text) {
            let Some(found) = groups.get_match() else { continue };
            replaced.push_str(&text[copied..found.start()]);
            groups.interpolate_string_into(text, replacement, &mut replaced);
            copied = found.end();
        }
        Cow::Owned(replaced + &text[copied..])
    }
}
