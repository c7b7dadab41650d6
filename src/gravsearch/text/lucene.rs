//! Reads Lucene's classic query syntax, with the meaning that Lucene's own parser gives it.

use super::fold::{fold, is_space};
use crate::{Error, Result};

const MAX_DEPTH: usize = 16;

/// Lucene's own limit.
const MAX_CLAUSES: usize = 1024;

/// One character or wildcard of a word or a phrase.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Symbol {
    /// This character, which is folded.
    Char(char),
    /// `?`
    AnyChar,
    /// `*`
    AnyChars,
    /// The space between two words of a phrase.
    Space,
}

/// A parsed Lucene query.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Query {
    /// A word or a phrase.
    Words(Vec<Symbol>),
    /// The whole query, or a part in brackets.
    Group(Vec<Clause>),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Clause {
    pub occur: Occur,
    /// Whether an `OR` is written before it.
    pub follows_or: bool,
    pub query: Query,
}

/// Whether a clause has to match, as in Lucene's `BooleanClause.Occur`. `AND` and `OR` have no precedence in Lucene:
/// they only set this on the clauses beside them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Occur {
    Must,
    /// One such clause has to hold, unless the group has a `Must`.
    Should,
    MustNot,
}

/// Parses `source`. The error is `invalid` if Lucene would reject it too. After any other error, a store with a Lucene
/// index may still be able to run it.
pub(super) fn parse(source: &str) -> Result<Query> {
    // Jena appends a space too, which turns a trailing `+`, `-` or `!` into a word.
    let source = format!("{source} ");
    let mut parser = Parser { rest: &source, clauses: 0 };
    let query = parser.group(0)?;
    match parser.rest {
        "" => Ok(query.unwrap_or(Query::Group(Vec::new()))),
        _ => Err(parser.unexpected()),
    }
}

struct Parser<'a> {
    rest: &'a str,
    clauses: usize,
}

/// A character, and whether it is escaped.
type RawChar = (char, bool);

impl Parser<'_> {
    /// Parses clauses up to a `)` or the end. It gives `None` if they have no word, since Lucene ignores such a group.
    fn group(&mut self, depth: usize) -> Result<Option<Query>> {
        let mut clauses: Vec<Clause> = Vec::new();
        let (mut follows_and, mut follows_or) = (false, false);
        loop {
            if let Some(last) = clauses.last_mut().filter(|last| follows_and && last.occur == Occur::Should) {
                last.occur = Occur::Must;
            }
            let occur = self.modifier().unwrap_or(if follows_and { Occur::Must } else { Occur::Should });
            clauses.extend(self.clause(depth)?.map(|query| Clause { occur, follows_or, query }));
            self.skip_spaces();
            if self.rest.is_empty() || self.rest.starts_with(')') {
                return Ok((!clauses.is_empty()).then_some(Query::Group(clauses)));
            }
            follows_and = self.keyword(&["AND", "&&"]);
            follows_or = !follows_and && self.keyword(&["OR", "||"]);
        }
    }

    fn modifier(&mut self) -> Option<Occur> {
        self.skip_spaces();
        if self.is_at_lone_sign() {
            None
        } else if self.take('+') {
            Some(Occur::Must)
        } else {
            (self.take('-') || self.take('!') || self.keyword(&["NOT"])).then_some(Occur::MustNot)
        }
    }

    fn clause(&mut self, depth: usize) -> Result<Option<Query>> {
        self.clauses += 1;
        if depth > MAX_DEPTH || self.clauses > MAX_CLAUSES {
            return Err(Error::limit(format!("over {MAX_CLAUSES} clauses, or brackets over {MAX_DEPTH} deep")));
        }
        self.skip_spaces();
        let query = if self.take('(') {
            let group = self.group(depth + 1)?;
            self.take(')').then_some(group).ok_or_else(|| Error::invalid("a ( is not closed"))?
        } else if self.take('"') {
            let phrase = self.characters(|c| c == '"')?;
            self.take('"').then_some(()).ok_or_else(|| Error::invalid("a quotation mark is not closed"))?;
            let words = words(&phrase);
            (!words.is_empty()).then(|| Query::Words(words.join(&Symbol::Space)))
        } else {
            self.term()?
        };
        self.suffix().map(|()| query)
    }

    fn term(&mut self) -> Result<Option<Query>> {
        let raw = match self.rest.chars().next() {
            Some(sign) if self.is_at_lone_sign() && self.take(sign) => vec![(sign, false)],
            Some('[' | '{') => return Err(Error::unsupported("a range")),
            Some('/') if self.rest[1..].contains('/') => return Err(Error::unsupported("a /regular expression/")),
            Some(first) if !ends_term(first) && !"+-".contains(first) => {
                if self.keyword(&["AND", "&&", "OR", "||", "NOT"]) {
                    return Err(Error::invalid("an operator stands where a word should"));
                }
                self.characters(ends_term)?
            }
            _ => return Err(self.unexpected()),
        };
        // An escaped space splits a term into alternatives. A wildcard term is not split, so with a space it matches
        // nothing.
        let wildcard = |&(c, is_escaped): &RawChar| match c {
            '?' if !is_escaped => Some(Symbol::AnyChar),
            '*' if !is_escaped => Some(Symbol::AnyChars),
            _ => None,
        };
        if !raw.iter().any(|c| wildcard(c).is_some()) {
            let clause = |word| Clause { occur: Occur::Should, follows_or: false, query: Query::Words(word) };
            let clauses: Vec<_> = words(&raw).into_iter().map(clause).collect();
            return Ok((!clauses.is_empty()).then_some(Query::Group(clauses)));
        }
        if raw.iter().any(|&(c, _)| is_space(c)) {
            return Ok(Some(Query::Group(Vec::new())));
        }
        let symbols = raw.iter().flat_map(|c| wildcard(c).map_or_else(|| folded(c), |symbol| vec![symbol]));
        Ok(Some(Query::Words(symbols.collect())))
    }

    /// Skips a boost, which changes only the score, and refuses the suffixes that need an index.
    fn suffix(&mut self) -> Result<()> {
        self.skip_spaces();
        if self.take('^') {
            if !self.digits() {
                return Err(Error::invalid(r"a number has to follow ^; to search for it, write \^"));
            }
            let before_fraction = self.rest;
            if self.take('.') && !self.digits() {
                self.rest = before_fraction;
            }
            self.skip_spaces();
        }
        match self.rest.chars().next() {
            Some('~') => Err(Error::unsupported("a fuzzy or proximity search (~)")),
            Some(':') => Err(Error::unsupported("the name of a field (:)")),
            _ => Ok(()),
        }
    }

    fn digits(&mut self) -> bool {
        let before = self.rest.len();
        self.rest = self.rest.trim_start_matches(|c: char| c.is_ascii_digit());
        self.rest.len() < before
    }

    /// Reads up to the first character that `ends` and is not escaped.
    fn characters(&mut self, ends: fn(char) -> bool) -> Result<Vec<RawChar>> {
        let mut raw = Vec::new();
        while let Some(c) = self.rest.chars().next().filter(|&c| !ends(c)) {
            self.take(c);
            raw.push(if c == '\\' { (self.escaped()?, true) } else { (c, false) });
        }
        Ok(raw)
    }

    fn escaped(&mut self) -> Result<char> {
        let c = self.rest.chars().next().ok_or_else(|| self.unexpected())?;
        self.take(c);
        if c != 'u' {
            return Ok(c);
        }
        let digits = self.rest.split_at_checked(4).filter(|(digits, _)| !digits.starts_with('+'));
        let code = digits.and_then(|(digits, rest)| Some((u32::from_str_radix(digits, 16).ok()?, rest)));
        let (code, rest) = code.ok_or_else(|| Error::invalid(r"four hexadecimal digits have to follow \u"))?;
        self.rest = rest;
        char::from_u32(code).ok_or_else(|| Error::unsupported("an escaped surrogate"))
    }

    fn keyword(&mut self, spellings: &[&str]) -> bool {
        let mut rests = spellings.iter().filter_map(|spelling| self.rest.strip_prefix(spelling));
        let rest = rests.find(|rest| rest.chars().next().is_none_or(ends_term));
        self.rest = rest.unwrap_or(self.rest);
        rest.is_some()
    }

    /// A sign with a space after it is a word.
    fn is_at_lone_sign(&self) -> bool {
        self.rest.strip_prefix(['+', '-', '!']).is_some_and(|rest| rest.starts_with(is_query_space))
    }

    fn take(&mut self, c: char) -> bool {
        self.rest.strip_prefix(c).map(|rest| self.rest = rest).is_some()
    }

    fn skip_spaces(&mut self) {
        self.rest = self.rest.trim_start_matches(is_query_space);
    }

    fn unexpected(&self) -> Error {
        Error::invalid(match self.rest.chars().next() {
            Some(c) => format!("{c} is out of place; to search for it, put a backslash before it"),
            None => "a word is missing at its end".into(),
        })
    }
}

/// Lucene's query parser treats fewer characters as spaces than its tokeniser does.
fn is_query_space(c: char) -> bool {
    " \t\n\r\u{3000}".contains(c)
}

fn ends_term(c: char) -> bool {
    is_query_space(c) || "!():^[]\"{}~/".contains(c)
}

fn words(raw: &[RawChar]) -> Vec<Vec<Symbol>> {
    let words = raw.split(|&(c, _)| is_space(c)).filter(|word| !word.is_empty());
    words.map(|word| word.iter().flat_map(folded).collect()).collect()
}

fn folded(&(c, _): &RawChar) -> Vec<Symbol> {
    fold(c).into_iter().map(Symbol::Char).collect()
}
