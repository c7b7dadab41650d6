//! Reads Lucene's classic query syntax, with the meaning that Lucene's own parser gives it.

use super::fold::{fold, is_space};
use crate::{Error, Result};

const DEEPEST: usize = 16;

/// Lucene's own limit.
const MOST_CLAUSES: usize = 1024;

/// One part of a word or a phrase.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Piece {
    /// This character, which is folded.
    Just(char),
    /// `?`
    One,
    /// `*`
    Many,
    /// The space between two words of a phrase.
    Gap,
}

/// What a text is searched for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Sought {
    /// A word or a phrase.
    Words(Vec<Piece>),
    /// The whole query, or a part in brackets.
    Group(Vec<Clause>),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Clause {
    pub occurs: Occurs,
    /// Whether an `OR` is written before it.
    pub follows_or: bool,
    pub sought: Sought,
}

/// Lucene's operators have no precedence. They only mark the clauses beside them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Occurs {
    Must,
    /// One such clause has to hold, unless the group has a `Must`.
    May,
    MustNot,
}

/// The error is `invalid` if Lucene would reject `source` too. With any other, Lucene may be able to run it.
pub(super) fn parse(source: &str) -> Result<Sought> {
    // Jena adds a space too, which makes a word of a sign at the end.
    let source = format!("{source} ");
    let mut parser = Parser { rest: &source, clauses: 0 };
    let sought = parser.group(0)?;
    match parser.rest {
        "" => Ok(sought.unwrap_or(Sought::Group(Vec::new()))),
        _ => Err(parser.unexpected()),
    }
}

struct Parser<'a> {
    rest: &'a str,
    clauses: usize,
}

/// A character, and whether it is escaped.
type Written = (char, bool);

impl Parser<'_> {
    /// `None` if there is no word in it. Lucene goes on as if such a clause were not there.
    fn group(&mut self, depth: usize) -> Result<Option<Sought>> {
        let mut clauses: Vec<Clause> = Vec::new();
        let (mut follows_and, mut follows_or) = (false, false);
        loop {
            if let Some(last) = clauses.last_mut().filter(|last| follows_and && last.occurs == Occurs::May) {
                last.occurs = Occurs::Must;
            }
            let occurs = self.modifier().unwrap_or(if follows_and { Occurs::Must } else { Occurs::May });
            clauses.extend(self.clause(depth)?.map(|sought| Clause { occurs, follows_or, sought }));
            self.skip_blanks();
            if self.rest.is_empty() || self.rest.starts_with(')') {
                return Ok((!clauses.is_empty()).then_some(Sought::Group(clauses)));
            }
            follows_and = self.keyword(&["AND", "&&"]);
            follows_or = !follows_and && self.keyword(&["OR", "||"]);
        }
    }

    fn modifier(&mut self) -> Option<Occurs> {
        self.skip_blanks();
        if self.is_at_lone_sign() {
            None
        } else if self.take('+') {
            Some(Occurs::Must)
        } else {
            (self.take('-') || self.take('!') || self.keyword(&["NOT"])).then_some(Occurs::MustNot)
        }
    }

    fn clause(&mut self, depth: usize) -> Result<Option<Sought>> {
        self.clauses += 1;
        if depth > DEEPEST || self.clauses > MOST_CLAUSES {
            return Err(Error::limit(format!("over {MOST_CLAUSES} clauses, or brackets over {DEEPEST} deep")));
        }
        self.skip_blanks();
        let sought = if self.take('(') {
            let group = self.group(depth + 1)?;
            self.take(')').then_some(group).ok_or_else(|| Error::invalid("a ( is not closed"))?
        } else if self.take('"') {
            let phrase = self.characters(|c| c == '"')?;
            self.take('"').then_some(()).ok_or_else(|| Error::invalid("a quotation mark is not closed"))?;
            let words = words(&phrase);
            (!words.is_empty()).then(|| Sought::Words(words.join(&Piece::Gap)))
        } else {
            self.term()?
        };
        self.suffix().map(|()| sought)
    }

    fn term(&mut self) -> Result<Option<Sought>> {
        let written = match self.rest.chars().next() {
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
        // An escaped space parts a term into alternatives. No word matches a wildcard term with a space in it.
        let wildcard = |&(c, is_escaped): &Written| match c {
            '?' if !is_escaped => Some(Piece::One),
            '*' if !is_escaped => Some(Piece::Many),
            _ => None,
        };
        if !written.iter().any(|c| wildcard(c).is_some()) {
            let clause = |word| Clause { occurs: Occurs::May, follows_or: false, sought: Sought::Words(word) };
            let clauses: Vec<_> = words(&written).into_iter().map(clause).collect();
            return Ok((!clauses.is_empty()).then_some(Sought::Group(clauses)));
        }
        if written.iter().any(|&(c, _)| is_space(c)) {
            return Ok(Some(Sought::Group(Vec::new())));
        }
        let pieces = written.iter().flat_map(|c| wildcard(c).map_or_else(|| folded(c), |piece| vec![piece]));
        Ok(Some(Sought::Words(pieces.collect())))
    }

    /// A boost changes only the score, which no search looks at.
    fn suffix(&mut self) -> Result<()> {
        self.skip_blanks();
        if self.take('^') {
            if !self.digits() {
                return Err(Error::invalid(r"a number has to follow ^; to search for it, write \^"));
            }
            let before_fraction = self.rest;
            if self.take('.') && !self.digits() {
                self.rest = before_fraction;
            }
            self.skip_blanks();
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
    fn characters(&mut self, ends: fn(char) -> bool) -> Result<Vec<Written>> {
        let mut written = Vec::new();
        while let Some(c) = self.rest.chars().next().filter(|&c| !ends(c)) {
            self.take(c);
            written.push(if c == '\\' { (self.escaped()?, true) } else { (c, false) });
        }
        Ok(written)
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
        self.rest.strip_prefix(['+', '-', '!']).is_some_and(|rest| rest.starts_with(is_blank))
    }

    fn take(&mut self, c: char) -> bool {
        self.rest.strip_prefix(c).map(|rest| self.rest = rest).is_some()
    }

    fn skip_blanks(&mut self) {
        self.rest = self.rest.trim_start_matches(is_blank);
    }

    fn unexpected(&self) -> Error {
        Error::invalid(match self.rest.chars().next() {
            Some(c) => format!("{c} is out of place; to search for it, put a backslash before it"),
            None => "a word is missing at its end".into(),
        })
    }
}

/// The query's syntax knows fewer spaces than the index does.
fn is_blank(c: char) -> bool {
    " \t\n\r\u{3000}".contains(c)
}

fn ends_term(c: char) -> bool {
    is_blank(c) || "!():^[]\"{}~/".contains(c)
}

fn words(written: &[Written]) -> Vec<Vec<Piece>> {
    let words = written.split(|&(c, _)| is_space(c)).filter(|word| !word.is_empty());
    words.map(|word| word.iter().flat_map(folded).collect()).collect()
}

fn folded(&(c, _): &Written) -> Vec<Piece> {
    fold(c).into_iter().map(Piece::Just).collect()
}
