//! Bounds the depth of a SPARQL text before spargebra parses it, since that parser recurses and could overflow the
//! stack.
//!
//! Brackets are not the only source of depth: `a || b || c` and `{} UNION {} UNION {}` become trees with one level for
//! each link of the chain. The parser also backtracks over some brackets, so nesting those takes exponential time.

use crate::{Error, Location, Result};

/// The height of a bracket or an arithmetic operator, where a link of any other chain is 1.
const LEVEL: usize = 16;
/// How many brackets that the parser backtracks over may be open at once. Each doubles the time.
const MAX_BACKTRACKING_DEPTH: usize = 10;
/// The functions whose arguments the parser reads again when the last, optional one is missing.
const BACKTRACKING_FUNCTIONS: [&str; 4] = ["REGEX", "SUBSTR", "REPLACE", "GROUP_CONCAT"];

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
    let mut scanner = Scanner::default();
    let mut at = 0;
    while at < text.len() {
        if scanner.is_ambiguous_at(&text.as_bytes()[at..]) {
            let message =
                "this `<` could start an IRI or a comparison: put a space after FILTER, or use a prefixed name";
            return Err(Error::syntax(message).at(Location::of(text, at)));
        }
        let length = scanner.read(&text.as_bytes()[at..]);
        if is_broken_long_string(&text.as_bytes()[at..at + length]) {
            let message = "invalid SPARQL: this string is never closed, or has an unknown escape";
            return Err(Error::syntax(message).at(Location::of(text, at)));
        }
        if scanner.height() > max_height || scanner.bracket.backtracking_depth > MAX_BACKTRACKING_DEPTH {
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
    /// The height that the chains directly inside this bracket add.
    links: usize,
    tallest_child: usize,
    backtracking_depth: usize,
    /// Whether this apparent expression may be a collection. The parser can read `filter:tags (` as a property and a
    /// collection, or as `FILTER :tags(`.
    is_ambiguous: bool,
    /// What ends it, if it is a triple term or a reified triple.
    triple_end: Option<&'static [u8]>,
}

/// What the tokens just read say about the next one.
#[derive(Clone, Copy, Default)]
struct Lookbehind {
    /// The next `{` opens data or a template.
    list: bool,
    /// The next `(` opens an expression, as after `FILTER`.
    expression: bool,
    /// That `FILTER` or `BIND` may be only the start of a prefixed name.
    ambiguous: bool,
    /// The parser may read the next bracket twice.
    backtracks: bool,
    /// An operand has just ended, so in an expression `<` is a comparison.
    operand: bool,
}

#[derive(Default)]
struct Scanner {
    outer: Vec<Bracket>,
    bracket: Bracket,
    previous: Lookbehind,
}

impl Scanner {
    fn height(&self) -> usize {
        self.bracket.base + self.bracket.links + self.bracket.tallest_child
    }

    /// Whether `rest` starts with a `<` that could open a term or be a comparison, where the two readings disagree
    /// about the brackets, strings or comments that follow.
    fn is_ambiguous_at(&self, rest: &[u8]) -> bool {
        let may_be_either = self.bracket.is_ambiguous && self.previous.operand && !self.is_list_member(rest);
        let Some(rest) = rest.strip_prefix(b"<").filter(|_| may_be_either) else { return false };
        let length = rest.iter().take_while(|byte| !b"<> \t\r\n".contains(byte)).count();
        rest.starts_with(b"<")
            || (rest.get(length) == Some(&b'>') && rest[..length].iter().any(|byte| b"()[]'#".contains(byte)))
    }

    /// Whether `rest` starts with an HTTP IRI in what may be a collection. It cannot be a comparison, which has no
    /// `//`.
    fn is_list_member(&self, rest: &[u8]) -> bool {
        self.bracket.is_ambiguous && (rest.starts_with(b"<http://") || rest.starts_with(b"<https://"))
    }

    /// Scans the token at the start of `rest`, and returns its length.
    fn read(&mut self, rest: &[u8]) -> usize {
        let compares =
            self.bracket.content == Content::Expression && self.previous.operand && !self.is_list_member(rest);
        if let Some(end) = self.bracket.triple_end.filter(|end| rest.starts_with(end)) {
            self.close();
            self.previous.operand = true;
            return end.len();
        }
        let length = match rest {
            [b'<', b'<', b'(', ..] if !compares => return self.open_triple(b")>>"),
            [b'<', b'<', ..] if !compares => return self.open_triple(b">>"),
            [b' ' | b'\t' | b'\n' | b'\r', ..] => return 1,
            [b'#', ..] => return memchr::memchr2(b'\n', b'\r', rest).unwrap_or(rest.len()),
            [b'"' | b'\'', ..] => string_length(rest),
            [b'<', next, ..] if *next != b'<' && !compares => memchr::memchr(b'>', rest).map_or(1, |end| end + 1),
            [b'?' | b'$', next, ..] if is_name_byte(*next) => 1 + name_length(&rest[1..]),
            [first, ..] if is_name_byte(*first) || matches!(first, b':' | b'@') => return self.read_word(rest),
            _ => {
                self.read_punctuation(rest[0]);
                return 1;
            }
        };
        self.previous.operand = true;
        length
    }

    fn read_word(&mut self, rest: &[u8]) -> usize {
        let word = &rest[..word_length(rest)];
        // The parser needs no space after a keyword.
        let ends =
            |keyword: &&str| word[word.len().saturating_sub(keyword.len())..].eq_ignore_ascii_case(keyword.as_bytes());
        let is_keyword = word[0].is_ascii_alphabetic() && !word.contains(&b':');
        // In an expression, this is the only word that an IRI can follow.
        self.previous.operand = !is_keyword || !ends(&"DISTINCT");
        // Nor does it need one between a number and a keyword, or between a keyword and a prefix.
        let start = word.split(|&byte| byte == b':').next().unwrap_or_default();
        let has =
            |keyword: &&str| start.windows(keyword.len()).any(|part| part.eq_ignore_ascii_case(keyword.as_bytes()));
        if word[0] != b'@' && ["FILTER", "BIND"].iter().any(has) {
            self.previous.expression = true;
            self.previous.ambiguous = matches!(rest.get(start.len()), Some(b':' | b'-' | b'.'));
        }
        if is_keyword {
            let starts =
                |keyword: &&str| word[..word.len().min(keyword.len())].eq_ignore_ascii_case(keyword.as_bytes());
            self.previous.list = ["DATA", "INSERT", "DELETE", "CONSTRUCT", "VALUES"].iter().any(ends);
            self.previous.backtracks |= BACKTRACKING_FUNCTIONS.iter().any(ends);
            if starts(&"SELECT") {
                self.bracket.content = Content::Clauses;
            }
        }
        word.len()
    }

    fn read_punctuation(&mut self, punctuation: u8) {
        match (punctuation, self.bracket.content) {
            (b'{' | b'(' | b'[', _) => self.open(punctuation),
            (b'}' | b')' | b']', _) => self.close(),
            (b'<', Content::List | Content::Patterns | Content::Clauses) => self.bracket.links += LEVEL,
            (_, Content::List) | (b',' | b'=' | b'>' | b'.' | b'^', Content::Expression) => {}
            (b';', Content::Clauses) if self.outer.is_empty() => self.bracket = Bracket::default(),
            (b'+' | b'-' | b'*' | b'/', Content::Expression) => self.bracket.links += LEVEL,
            (b'<', _) if !self.previous.operand => self.bracket.links += LEVEL,
            (b'!', _) if self.previous.backtracks => self.bracket.links += LEVEL,
            _ => self.bracket.links += 1,
        }
        self.previous.backtracks = punctuation == b'!';
        self.previous.operand = matches!(punctuation, b')' | b'}');
    }

    fn open(&mut self, punctuation: u8) {
        let content = match (punctuation, self.bracket.content) {
            (_, Content::List) => Content::List,
            (b'{', _) if self.previous.list => Content::List,
            (b'(', Content::Clauses | Content::Expression) => Content::Expression,
            (b'(', _) if self.previous.expression => Content::Expression,
            _ => Content::Patterns,
        };
        if !matches!(self.bracket.content, Content::List | Content::Expression) {
            self.bracket.links += 1;
        }
        let base = self.bracket.base + self.bracket.links + LEVEL;
        let backtracking_depth = self.bracket.backtracking_depth + usize::from(self.previous.backtracks);
        let is_nested = self.bracket.content == Content::Expression;
        let is_ambiguous = content == Content::Expression
            && if is_nested { self.bracket.is_ambiguous } else { self.previous.ambiguous };
        self.outer.push(self.bracket);
        self.bracket = Bracket { content, base, backtracking_depth, is_ambiguous, ..Bracket::default() };
        // The variables of `VALUES (?a ?b) {` come between the keyword and its list.
        self.previous = Lookbehind { list: self.previous.list && punctuation == b'(', ..Lookbehind::default() };
    }

    /// Opens a bracket that holds three terms, and returns the length of its token, which is that of its `end`.
    fn open_triple(&mut self, end: &'static [u8]) -> usize {
        self.open(b'[');
        self.bracket = Bracket { content: Content::List, is_ambiguous: false, triple_end: Some(end), ..self.bracket };
        end.len()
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

fn name_length(rest: &[u8]) -> usize {
    rest.iter().take_while(|&&byte| is_name_byte(byte)).count()
}

/// The length of a keyword, number, language tag, blank node or prefixed name.
fn word_length(rest: &[u8]) -> usize {
    let mut end = 1 + name_length(&rest[1..]);
    while rest[0] == b'@' && matches!(rest[end..], [b'-', next, ..] if next.is_ascii_alphanumeric()) {
        end += 1 + name_length(&rest[end + 1..]);
    }
    let Some(colon) = [0, end].into_iter().find(|&at| rest.get(at) == Some(&b':')) else { return end };
    // A local name cannot start with `-` or `.`, so the token ends at the colon.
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

/// Whether `token` is a long string that is unclosed or has a bad escape. The parser would backtrack and read its
/// quotes as an empty string, and then see brackets that this scan has skipped.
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
