//! Keeps the candidates that match what is typed, spells them, and puts them in order.

use std::borrow::Cow;

use hashbrown::HashSet;

use super::context::Context;
use super::cursor::Cursor;
use super::guess::{Category, Guess, is_variable};
use super::iri::split_iri;
use super::prefixes::Prefix;
use super::vocabulary::Entry;
use super::{Completion, CompletionKind};

/// How well a candidate fits its place. Less is better.
pub type Rank = u8;

/// How well it matches what is typed.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Match {
    Whole,
    Start,
    Inside,
}

/// What completions are sorted by, in this order. Less is better.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Relevance {
    matched: Match,
    rank: Rank,
    needs_declaration: bool,
    is_secondary: bool,
}

/// A name that is in no ontology, or a part of an [`Entry`].
struct Name<'a, 'n> {
    iri: Cow<'a, str>,
    /// Where its local name starts.
    local: Option<usize>,
    words: &'n str,
    detail: Option<&'a str>,
    documentation: Option<&'a str>,
}

pub struct Offers<'a, 'q> {
    context: &'q Context<'a, 'q>,
    typed: &'q str,
    /// The prefix that is typed, if its colon is too, and that prefix's namespace.
    qualifier: Option<(&'q str, Option<&'q str>)>,
    /// What is typed after any prefix, in lower case.
    sought: String,
    from: usize,
    to: usize,
    /// Where a `PREFIX` line goes, and what comes before and after it.
    declaration: (usize, &'static str, &'static str),
    /// The namespace that was spelt last, which the next name is likely to share.
    latest: Option<(String, Prefix)>,
    seen: HashSet<Cow<'a, str>>,
    found: Vec<(Relevance, Completion<'a>)>,
}

impl<'a, 'q> Offers<'a, 'q> {
    pub fn new(text: &str, cursor: &Cursor<'q>, context: &'q Context<'a, 'q>) -> Self {
        let utf16 = |at: usize| if text.is_ascii() { at } else { text[..at].encode_utf16().count() };
        let typed = cursor.typed;
        let qualified = typed.split_once(':').filter(|_| !typed.starts_with('<'));
        Self {
            context,
            typed,
            qualifier: qualified.map(|(prefix, _)| (prefix, context.prefixes.namespace(prefix))),
            sought: qualified.map_or(typed, |(_, local)| local).to_lowercase(),
            from: utf16(cursor.span.start),
            to: utf16(cursor.span.end),
            declaration: match context.scope.prologue_end {
                Some(end) => (utf16(end), "\n", ""),
                None => (usize::from(text.starts_with('\u{FEFF}')), "", "\n"),
            },
            latest: None,
            seen: HashSet::new(),
            found: Vec::new(),
        }
    }

    pub fn best_first(mut self) -> Vec<Completion<'a>> {
        // A completion is large, and this category moves each only once.
        self.found.sort_by_cached_key(|&(relevance, _)| relevance);
        self.found.into_iter().map(|(_, completion)| completion).collect()
    }

    pub fn keywords(&mut self, keywords: &[&str], rank: Rank) {
        keywords.iter().for_each(|keyword| self.word(keyword, CompletionKind::Keyword, [None, None], rank));
    }

    /// A keyword or one of SPARQL's functions, with its detail and its documentation.
    pub fn word(
        &mut self,
        word: &str,
        kind: CompletionKind,
        [detail, documentation]: [Option<&'a str>; 2],
        rank: Rank,
    ) {
        let matched = matching(&word.to_lowercase(), &self.sought).filter(|&matched| matched != Match::Inside);
        if let (Some(matched), None) = (matched, self.qualifier) {
            self.add(Completion { detail, documentation, ..self.completion(word.into(), kind) }, matched, rank, false);
        }
    }

    pub fn variable(&mut self, name: &str, guess: &Guess<'a>, rank: Rank) {
        let sought = if is_variable(&self.sought) { &self.sought[1..] } else { &self.sought };
        let Some(matched) = matching(&name[1..].to_lowercase(), sought).filter(|_| self.qualifier.is_none()) else {
            return;
        };
        let class = guess.classes().last().and_then(|class| split_iri(class.as_str()));
        let detail = match guess.category {
            Category::Value(kind) | Category::Literal(kind) => kind.noun().split_once(' ').map(|(_, noun)| noun),
            Category::Property => Some("property"),
            Category::Resource if class.is_none() => Some("resource"),
            _ => class.map(|(_, local)| local),
        };
        self.add(Completion { detail, ..self.completion(name.into(), CompletionKind::Variable) }, matched, rank, false);
    }

    /// A class or property of an ontology. One that has been offered already keeps its rank.
    pub fn entry(&mut self, entry: &'a Entry, kind: CompletionKind, rank: Rank) {
        let name = Name {
            iri: entry.iri.as_str().into(),
            local: entry.name.map(|(_, start)| start),
            words: &entry.words,
            detail: entry.label.as_deref(),
            documentation: entry.comment.as_deref(),
        };
        if let Some(matched) = self.matches(&name).filter(|_| self.seen.insert(name.iri.clone())) {
            self.name(name, kind, matched, rank, entry.is_secondary);
        }
    }

    /// Any IRI, with the detail and the documentation that it has unless an ontology knows it.
    pub fn iri(&mut self, iri: &str, kind: CompletionKind, [detail, documentation]: [Option<&'a str>; 2], rank: Rank) {
        if let Some(entry) = self.context.vocabulary.get(iri) {
            return self.entry(entry, kind, rank);
        }
        let local = split_iri(iri).map(|(namespace, _)| namespace.len());
        let words = iri[local.unwrap_or(0)..].to_lowercase();
        let name = Name { iri: iri.to_owned().into(), local, words: &words, detail, documentation };
        if let Some(matched) = self.matches(&name).filter(|_| self.seen.insert(name.iri.clone())) {
            self.name(name, kind, matched, rank, false);
        }
    }

    /// After `PREFIX`: the rest of each declaration that the query lacks.
    pub fn declarations(&mut self) {
        let prefixes = self.context.prefixes;
        for (_, namespace) in prefixes.known() {
            let Prefix { name, is_declared } = prefixes.prefix(namespace);
            let label = name + ":";
            if let Some(matched) = matching(&label, self.typed).filter(|_| !is_declared) {
                let (insert, iri) = (format!("{label} <{namespace}>"), Some(namespace.to_owned().into()));
                self.add(
                    Completion { insert, iri, ..self.completion(label, CompletionKind::Prefix) },
                    matched,
                    0,
                    false,
                );
            }
        }
    }

    /// After `PREFIX prefix:`: the namespaces, that of the prefix first.
    pub fn namespaces(&mut self, prefix: &str) {
        for (usual, namespace) in self.context.prefixes.known() {
            let label = format!("<{namespace}>");
            if let Some(matched) = matching(&label, self.typed) {
                let iri = Some(namespace.to_owned().into());
                let completion = Completion { iri, ..self.completion(label, CompletionKind::Prefix) };
                self.add(completion, matched, Rank::from(usual != prefix), false);
            }
        }
    }

    fn matches(&mut self, name: &Name<'a, '_>) -> Option<Match> {
        if let Some(start) = self.typed.strip_prefix('<') {
            return name.iri.starts_with(start).then_some(Match::Start);
        }
        let namespace = name.local.map(|start| &name.iri[..start]);
        match self.qualifier {
            Some((_, typed)) if typed.is_none() || typed != namespace => None,
            Some(_) => matching(name.words, &self.sought),
            None if is_variable(self.typed) => None,
            None => matching(name.words, &self.sought).filter(|&matched| matched != Match::Inside).or_else(|| {
                let typed = self.typed;
                let is_prefix = namespace.is_some_and(|namespace| self.prefix(namespace).name.starts_with(typed));
                if is_prefix { Some(Match::Start) } else { matching(name.words, &self.sought) }
            }),
        }
    }

    fn name(&mut self, name: Name<'a, '_>, kind: CompletionKind, matched: Match, rank: Rank, is_secondary: bool) {
        let Name { iri, local, detail, documentation, .. } = name;
        let (at, before, after) = self.declaration;
        let (label, declaration) = match local.filter(|_| !self.typed.starts_with('<')) {
            None => (["<", &iri, ">"].concat(), None),
            Some(start) => {
                let (namespace, local) = iri.split_at(start);
                let Prefix { name, is_declared } = self.prefix(namespace);
                let line = || [before, "PREFIX ", name, ": <", namespace, ">", after].concat();
                ([name, ":", local].concat(), (!is_declared).then(|| (at, line())))
            }
        };
        let completion =
            Completion { iri: Some(iri), detail, documentation, declaration, ..self.completion(label, kind) };
        self.add(completion, matched, rank, is_secondary);
    }

    fn prefix(&mut self, namespace: &str) -> &Prefix {
        self.latest.take_if(|(latest, _)| latest != namespace);
        let prefixes = self.context.prefixes;
        // What is typed is kept, also where the namespace has another prefix.
        let prefix = || match self.qualifier {
            Some((typed, _)) => Prefix { name: typed.into(), is_declared: prefixes.is_declared(typed) },
            None => prefixes.prefix(namespace),
        };
        &self.latest.get_or_insert_with(|| (namespace.into(), prefix())).1
    }

    fn completion(&self, label: String, kind: CompletionKind) -> Completion<'a> {
        let (from, to, insert) = (self.from, self.to, label.clone());
        Completion { label, kind, iri: None, detail: None, documentation: None, insert, from, to, declaration: None }
    }

    fn add(&mut self, completion: Completion<'a>, matched: Match, rank: Rank, is_secondary: bool) {
        let needs_declaration = completion.declaration.is_some();
        self.found.push((Relevance { matched, rank, needs_declaration, is_secondary }, completion));
    }
}

/// How `words`, whose first line is a name, match `sought`.
fn matching(words: &str, sought: &str) -> Option<Match> {
    match words.strip_prefix(sought) {
        Some(rest) if rest.is_empty() || rest.starts_with('\n') => Some(Match::Whole),
        Some(_) => Some(Match::Start),
        None => words.contains(sought).then_some(Match::Inside),
    }
}
