//! Measures how deep a text of SPARQL is, before a recursive parser is let loose on it.
//!
//! Brackets are not the only source of depth: `a || b || c` and `{} UNION {} UNION {}` become trees with one level
//! for each link of the chain. And the parser reads some brackets twice, so nesting those takes exponential time.

use crate::{Error, Location, Result};

/// The height of a bracket or an arithmetic operator, where a link of any other chain is 1.
const LEVEL: usize = 16;
/// How many of the brackets that are read twice may be open at once.
const MAX_REREADS: usize = 10;
/// The functions whose arguments the parser reads again when the last, optional one is missing.
const REREAD_FUNCTIONS: [&str; 4] = ["REGEX", "SUBSTR", "REPLACE", "GROUP_CONCAT"];

/// Fails with a `limit` error if the syntax tree of `text` could be higher than `max_height`.
///
/// A bracket or an arithmetic operator counts 16, and a link of any other chain 1. Data and templates may be of any
/// length. Text that is not SPARQL is left for the parser to refuse, unless it could hide brackets from this scan.
///
/// ```
/// # use recension::sparql::check_depth;
/// assert!(check_depth("ASK { FILTER(?a || ?b) }", 100).is_ok());
/// assert!(check_depth(&format!("ASK {{ FILTER(?a {}) }}", "|| ?b ".repeat(100)), 100).is_err());
/// ```
pub fn check_depth(text: &str, max_height: usize) -> Result<()> {
    let mut gauge = Gauge::default();
    let mut at = 0;
    while at < text.len() {
        if gauge.is_in_doubt_at(&text.as_bytes()[at..]) {
            let message =
                "this `<` could start an IRI or a comparison: put a space after FILTER, or use a prefixed name";
            return Err(Error::syntax(message).at(Location::of(text, at)));
        }
        let length = gauge.read(&text.as_bytes()[at..]);
        if is_broken_long_string(&text.as_bytes()[at..at + length]) {
            let message = "invalid SPARQL: this string is never closed, or has an unknown escape";
            return Err(Error::syntax(message).at(Location::of(text, at)));
        }
        if gauge.height() > max_height || gauge.bracket.rereads > MAX_REREADS {
            let message = "the SPARQL is nested too deeply, or has too long a chain of patterns or operators";
            return Err(Error::limit(message).at(Location::of(text, at)));
        }
        at += length;
    }
    Ok(())
}

/// What a pair of brackets holds.
#[derive(Clone, Copy, Default, PartialEq)]
enum Content {
    /// The clauses of a request or a subquery, where `(` opens an expression.
    #[default]
    Clauses,
    Patterns,
    Expression,
    /// Data or a template, which is parsed into a flat list.
    List,
}

#[derive(Clone, Copy, Default)]
struct Bracket {
    content: Content,
    /// The height of the brackets and chains around this one.
    base: usize,
    links: usize,
    tallest_child: usize,
    rereads: usize,
    /// Whether what is taken for an expression may be a list, as after `filter:tags`, which the parser may split in two.
    is_doubtful: bool,
}

/// What the tokens just read say about the next one.
#[derive(Clone, Copy, Default)]
struct Lead {
    list: bool,
    expression: bool,
    doubt: bool,
    reread: bool,
    operand: bool,
}

#[derive(Default)]
struct Gauge {
    outer: Vec<Bracket>,
    bracket: Bracket,
    lead: Lead,
}

impl Gauge {
    fn height(&self) -> usize {
        self.bracket.base + self.bracket.links + self.bracket.tallest_child
    }

    /// Whether `rest` starts with what would have other brackets, strings or comments as an IRI than as a comparison.
    fn is_in_doubt_at(&self, rest: &[u8]) -> bool {
        let is_open = self.bracket.is_doubtful && self.lead.operand && !self.is_list_member(rest);
        let Some(rest) = rest.strip_prefix(b"<").filter(|_| is_open) else { return false };
        let length = rest.iter().take_while(|byte| !b"<> \t\r\n".contains(byte)).count();
        rest.get(length) == Some(&b'>') && rest[..length].iter().any(|byte| b"()[]'#".contains(byte))
    }

    /// Whether `rest` starts with a web address in what may be a list. No expression has `//`.
    fn is_list_member(&self, rest: &[u8]) -> bool {
        self.bracket.is_doubtful && (rest.starts_with(b"<http://") || rest.starts_with(b"<https://"))
    }

    /// Takes the token at the start of `rest` into account, and gives its length.
    fn read(&mut self, rest: &[u8]) -> usize {
        let compares = self.bracket.content == Content::Expression && self.lead.operand && !self.is_list_member(rest);
        let length = match rest {
            [b' ' | b'\t' | b'\n' | b'\r', ..] => return 1,
            [b'#', ..] => return memchr::memchr2(b'\n', b'\r', rest).unwrap_or(rest.len()),
            [b'"' | b'\'', ..] => string_length(rest),
            [b'<', next, ..] if *next != b'<' && !compares => memchr::memchr(b'>', rest).map_or(1, |end| end + 1),
            [b'?' | b'$', next, ..] if is_name_byte(*next) => 1 + run_length(&rest[1..]),
            [first, ..] if is_name_byte(*first) || matches!(first, b':' | b'@') => return self.read_word(rest),
            _ => {
                self.read_punctuation(rest[0]);
                return 1;
            }
        };
        self.lead.operand = true;
        length
    }

    fn read_word(&mut self, rest: &[u8]) -> usize {
        let word = &rest[..word_length(rest)];
        // The parser needs no space after a keyword.
        let ends =
            |keyword: &&str| word[word.len().saturating_sub(keyword.len())..].eq_ignore_ascii_case(keyword.as_bytes());
        let is_keyword = word[0].is_ascii_alphabetic() && !word.contains(&b':');
        // In an expression, this is the only word that an IRI can follow.
        self.lead.operand = !is_keyword || !ends(&"DISTINCT");
        // Nor does it need one between a number and a keyword, or between a keyword and a prefix.
        let start = word.split(|&byte| byte == b':').next().unwrap_or_default();
        let has =
            |keyword: &&str| start.windows(keyword.len()).any(|part| part.eq_ignore_ascii_case(keyword.as_bytes()));
        if word[0] != b'@' && ["FILTER", "BIND"].iter().any(has) {
            self.lead.expression = true;
            self.lead.doubt = matches!(rest.get(start.len()), Some(b':' | b'-' | b'.'));
        }
        if is_keyword {
            let starts =
                |keyword: &&str| word[..word.len().min(keyword.len())].eq_ignore_ascii_case(keyword.as_bytes());
            self.lead.list = ["DATA", "INSERT", "DELETE", "CONSTRUCT", "VALUES"].iter().any(ends);
            self.lead.reread |= REREAD_FUNCTIONS.iter().any(ends);
            if starts(&"SELECT") {
                self.bracket.content = Content::Clauses;
            }
        }
        word.len()
    }

    fn read_punctuation(&mut self, mark: u8) {
        match (mark, self.bracket.content) {
            (b'{' | b'(' | b'[', _) => self.open(mark),
            (b'}' | b')' | b']', _) => self.close(),
            (b'<', Content::List | Content::Patterns | Content::Clauses) => self.bracket.links += LEVEL,
            (_, Content::List) | (b',' | b'=' | b'>' | b'.' | b'^', Content::Expression) => {}
            (b';', Content::Clauses) if self.outer.is_empty() => self.bracket = Bracket::default(),
            (b'+' | b'-' | b'*' | b'/', Content::Expression) => self.bracket.links += LEVEL,
            (b'<', _) if !self.lead.operand => self.bracket.links += LEVEL,
            (b'!', _) if self.lead.reread => self.bracket.links += LEVEL,
            _ => self.bracket.links += 1,
        }
        self.lead.reread = mark == b'!';
        self.lead.operand = matches!(mark, b')' | b'}');
    }

    fn open(&mut self, mark: u8) {
        let content = match (mark, self.bracket.content) {
            (_, Content::List) => Content::List,
            (b'{', _) if self.lead.list => Content::List,
            (b'(', Content::Clauses | Content::Expression) => Content::Expression,
            (b'(', _) if self.lead.expression => Content::Expression,
            _ => Content::Patterns,
        };
        if !matches!(self.bracket.content, Content::List | Content::Expression) {
            self.bracket.links += 1;
        }
        let base = self.bracket.base + self.bracket.links + LEVEL;
        let rereads = self.bracket.rereads + usize::from(self.lead.reread);
        let is_doubtful = content == Content::Expression
            && if self.bracket.content == Content::Expression { self.bracket.is_doubtful } else { self.lead.doubt };
        self.outer.push(self.bracket);
        self.bracket = Bracket { content, base, links: 0, tallest_child: 0, rereads, is_doubtful };
        // The variables of `VALUES (?a ?b) {` come between the keyword and its list.
        self.lead = Lead { list: self.lead.list && mark == b'(', ..Lead::default() };
    }

    fn close(&mut self) {
        if let Some(mut outer) = self.outer.pop() {
            outer.tallest_child = outer.tallest_child.max(LEVEL + self.bracket.links + self.bracket.tallest_child);
            self.bracket = outer;
        }
    }
}

fn is_name_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_' || !byte.is_ascii()
}

fn run_length(rest: &[u8]) -> usize {
    rest.iter().take_while(|&&byte| is_name_byte(byte)).count()
}

/// The length of a keyword, number, language tag, blank node or prefixed name.
fn word_length(rest: &[u8]) -> usize {
    let mut end = 1 + run_length(&rest[1..]);
    while rest[0] == b'@' && matches!(rest[end..], [b'-', next, ..] if next.is_ascii_alphanumeric()) {
        end += 1 + run_length(&rest[end + 1..]);
    }
    let Some(colon) = [0, end].into_iter().find(|&at| rest.get(at) == Some(&b':')) else { return end };
    // A local name starts with neither.
    if matches!(rest.get(colon + 1), Some(b'-' | b'.')) {
        return colon + 1;
    }
    while end < rest.len() {
        match rest[end..] {
            [b'\\', _, ..] => end += 2,
            [b'.', next, ..] if is_name_byte(next) || b".:-%\\".contains(&next) => end += 1,
            [byte, ..] if is_name_byte(byte) || matches!(byte, b':' | b'-' | b'%') => end += 1,
            _ => break,
        }
    }
    end
}

/// The parser would read such a token again as an empty string and more, and so see brackets that the scan did not.
fn is_broken_long_string(token: &[u8]) -> bool {
    let Some((quotes @ (b"'''" | b"\"\"\""), mut rest)) = token.split_at_checked(3) else { return false };
    while rest != quotes {
        rest = match rest {
            [b'\\', escaped, rest @ ..] if b"tbnrfuU\"'\\".contains(escaped) => rest,
            [] | [b'\\', ..] => return true,
            [_, rest @ ..] => rest,
        };
    }
    false
}

/// The length of a string with its quotes, or of all the rest if it never ends.
fn string_length(rest: &[u8]) -> usize {
    let quotes = if rest.starts_with(&[rest[0]; 3]) { &rest[..3] } else { &rest[..1] };
    let mut end = quotes.len();
    while end < rest.len() && !rest[end..].starts_with(quotes) {
        end += if rest[end] == b'\\' { 2 } else { 1 };
    }
    rest.len().min(end + quotes.len())
}
