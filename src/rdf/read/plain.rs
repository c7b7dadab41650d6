//! Recognises plain statements, several times as fast as they could be parsed.
//!
//! A plain statement is certainly valid, has no blank nodes, and means the same under any base. This is not a second
//! parser: it makes no terms and finds no errors, and whatever it is unsure of is simply not plain.

use memchr::{memchr, memchr3};
use oxiri::Iri;

use super::statements::{byte_set, skip_space};
use crate::rdf::{Format, Prefixes};

static NAME: [bool; 256] = byte_set(b"abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-");
static HOST: [bool; 256] = byte_set(b"abcdefghijklmnopqrstuvwxyz0123456789-.");
static PATH: [bool; 256] = byte_set(b"abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-~/:?=&+,()");
static DIGIT: [bool; 256] = byte_set(b"0123456789");
static FOLLOWS_WORD: [bool; 256] = byte_set(b" \t\r\n,;{");

/// An IRI in two parts: a namespace, which may be empty, and the rest.
pub type Name<'a> = [&'a str; 2];

/// What statements are read under.
#[derive(Clone, Copy)]
pub struct Syntax<'a> {
    pub format: Format,
    pub prefixes: &'a Prefixes,
}

impl<'a> Syntax<'a> {
    /// Whether `statement`, which ends with its dot, is plain.
    pub fn is_plain(self, statement: &'a str) -> bool {
        let mut cursor = Cursor { syntax: self, text: statement, at: 0 };
        let rest = if self.format.is_line_based() { Cursor::rest_of_line } else { Cursor::properties };
        cursor.iri().is_some() && rest(&mut cursor).is_some() && cursor.is_at_final(b'.')
    }

    /// The subject of a plain statement.
    pub fn subject_of(self, statement: &'a str) -> Name<'a> {
        match statement.strip_prefix('<') {
            Some(iri) => ["", &iri[..memchr(b'>', iri.as_bytes()).unwrap_or(0)]],
            None => Cursor { syntax: self, text: statement, at: 0 }.iri().unwrap_or_default(),
        }
    }

    /// Whether `opening`, a graph's name and its `{`, is plain.
    pub fn is_plain_graph(self, opening: &'a str) -> bool {
        let name = opening.strip_prefix("GRAPH ").unwrap_or(opening);
        let mut cursor = Cursor { syntax: self, text: name, at: 0 };
        opening == "{" || cursor.iri().is_some() && cursor.is_at_final(b'{')
    }
}

/// Each method passes over one thing and the space after it.
struct Cursor<'a> {
    syntax: Syntax<'a>,
    text: &'a str,
    at: usize,
}

impl<'a> Cursor<'a> {
    fn rest_of_line(&mut self) -> Option<()> {
        self.iri()?;
        self.object()?;
        if self.syntax.format.has_graphs() && !self.is_at_final(b'.') {
            self.iri()?;
        }
        Some(())
    }

    fn properties(&mut self) -> Option<()> {
        loop {
            self.keyword("a").or_else(|| self.iri().map(drop))?;
            self.object()?;
            while self.mark(b',') {
                self.object()?;
            }
            if !self.mark(b';') || self.is_at_final(b'.') {
                return Some(());
            }
        }
    }

    fn object(&mut self) -> Option<()> {
        match self.rest().first()? {
            b'"' => self.literal(),
            _ if self.syntax.format.is_line_based() => self.iri().map(drop),
            b'0'..=b'9' | b'-' => self.number(),
            _ => self.iri().map(drop).or_else(|| self.keyword("true")).or_else(|| self.keyword("false")),
        }
    }

    /// Stays where it is if there is none.
    fn iri(&mut self) -> Option<Name<'a>> {
        let (text, rest) = (&self.text[self.at..], self.rest());
        if rest.first() == Some(&b'<') {
            let iri = absolute_iri(&text[1..])?;
            self.advance(iri.len() + 2);
            return Some(["", iri]);
        }
        let colon = run(rest, 0, &NAME);
        if rest.get(colon) != Some(&b':') || rest.get(colon + 1) == Some(&b'-') {
            return None;
        }
        // The parser takes the start of such a name for a keyword.
        let starts_like = |keyword: &[u8]| rest.get(..keyword.len()).is_some_and(|s| s.eq_ignore_ascii_case(keyword));
        if self.at == 0 && [&b"base"[..], b"prefix", b"graph"].into_iter().any(starts_like) {
            return None;
        }
        let namespace = self.syntax.prefixes.get(&text[..colon])?;
        let mut end = run(rest, colon + 1, &NAME);
        while end > colon + 1 && matches!(rest[end..], [b'.', next, ..] if NAME[next as usize]) {
            end = run(rest, end + 1, &NAME);
        }
        self.word(end).map(|()| [namespace, &text[colon + 1..end]])
    }

    fn literal(&mut self) -> Option<()> {
        let rest = self.rest();
        let is_long = rest.starts_with(b"\"\"\"") && !self.syntax.format.is_line_based();
        let end = string_length(rest, if is_long { 3 } else { 1 })?;
        match rest[end..] {
            [b'@', ..] => {
                let tag_end = run(rest, end + 1, &NAME);
                is_common_language(&rest[end + 1..tag_end]).then(|| self.word(tag_end))?
            }
            [b'^', b'^', ..] => {
                self.at += end + 2;
                self.iri().map(drop)
            }
            _ => self.word(end),
        }
    }

    fn number(&mut self) -> Option<()> {
        let rest = self.rest();
        let sign = usize::from(rest[0] == b'-');
        let whole = Some(run(rest, sign, &DIGIT)).filter(|&end| end > sign)?;
        self.word(if matches!(rest[whole..], [b'.', b'0'..=b'9', ..]) { run(rest, whole + 1, &DIGIT) } else { whole })
    }

    fn keyword(&mut self, keyword: &str) -> Option<()> {
        self.rest().starts_with(keyword.as_bytes()).then(|| self.word(keyword.len()))?
    }

    /// Passes over `length` bytes, unless the word may be longer.
    fn word(&mut self, length: usize) -> Option<()> {
        let after = &self.rest()[length..];
        (after == b"." || FOLLOWS_WORD[*after.first()? as usize]).then(|| self.advance(length))
    }

    fn mark(&mut self, mark: u8) -> bool {
        let is_there = self.rest().first() == Some(&mark);
        if is_there {
            self.advance(1);
        }
        is_there
    }

    fn advance(&mut self, length: usize) {
        self.at = skip_space(self.text.as_bytes(), self.at + length).unwrap_or(self.text.len());
    }

    fn is_at_final(&self, mark: u8) -> bool {
        self.rest() == [mark]
    }

    fn rest(&self) -> &'a [u8] {
        self.text.as_bytes().split_at(self.at).1
    }
}

/// Where the run of `members` that starts at `from` ends.
fn run(bytes: &[u8], mut from: usize, members: &[bool; 256]) -> usize {
    while from < bytes.len() && members[bytes[from] as usize] {
        from += 1;
    }
    from
}

/// What `text` has before a `>`, if that is a valid IRI with no dot segment for a base to remove.
fn absolute_iri(text: &str) -> Option<&str> {
    if let Some(length) = web_address_length(text.as_bytes()) {
        return Some(&text[..length]);
    }
    let iri = &text[..text.bytes().position(|byte| byte == b'>')?];
    let has_dot_segment = iri.as_bytes().windows(2).any(|pair| matches!(pair, [b'/' | b':', b'.']));
    (!has_dot_segment && Iri::parse(iri).is_ok()).then_some(iri)
}

/// Most IRIs have this simple shape, which needs no further check.
fn web_address_length(bytes: &[u8]) -> Option<usize> {
    let host = bytes.strip_prefix(b"http://").or_else(|| bytes.strip_prefix(b"https://"))?;
    let mut at = run(bytes, bytes.len() - host.len(), &HOST);
    let mut has_fragment = false;
    bytes.get(at).filter(|&&byte| byte == b'/')?;
    loop {
        at = run(bytes, at, &PATH);
        match bytes.get(at)? {
            b'>' => return Some(at),
            b'.' if bytes[at - 1] != b'/' => {}
            b'#' if !has_fragment => has_fragment = true,
            _ => return None,
        }
        at += 1;
    }
}

/// The length of the string that `rest` starts with, which has this many quotes at each end.
fn string_length(rest: &[u8], quotes: usize) -> Option<usize> {
    let mut at = quotes;
    loop {
        at += memchr3(b'"', b'\\', b'\r', &rest[at..])?;
        at += match &rest[at..] {
            [b'\\', b't' | b'b' | b'n' | b'r' | b'f' | b'"' | b'\'' | b'\\', ..] => 2,
            [b'\\', b'u', b'D' | b'd', ..] => return None,
            [b'\\', b'u', digits @ ..] if digits.get(..4)?.iter().all(u8::is_ascii_hexdigit) => 6,
            [b'\\', ..] => return None,
            end if end.starts_with(&rest[..quotes]) => break,
            _ if quotes == 1 => return None,
            _ => 1,
        };
    }
    (quotes > 1 || memchr(b'\n', &rest[..at]).is_none()).then_some(at + quotes)
}

/// Whether `tag` is a language, perhaps with a script or a region.
fn is_common_language(tag: &[u8]) -> bool {
    let (language, subtag) = tag.split_at(tag.iter().take_while(|byte| byte.is_ascii_alphabetic()).count());
    let is_region = matches!(subtag, [b'-', letters @ ..]
        if matches!(letters.len(), 2 | 4) && letters.iter().all(u8::is_ascii_alphabetic));
    matches!(language.len(), 2 | 3) && (subtag.is_empty() || is_region)
}
