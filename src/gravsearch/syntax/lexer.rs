//! The lexer. It takes any text: what is malformed becomes a token that says why.

use crate::gravsearch::diagnostic::{Checked, Diagnostic, Span};

const MOST_BYTES: usize = 256 * 1024;
const MOST_TOKENS: usize = 10_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Variable,
    /// `<…>`
    Iri,
    PrefixedName,
    BlankNode,
    /// A quoted string, with its language or datatype.
    String,
    Number,
    Boolean,
    /// A keyword, or a name that lacks its `?` or its prefix.
    Word,
    /// A bracket, an operator or any other character.
    Symbol,
    /// Something malformed, and what is wrong with it.
    Malformed(&'static str),
    /// The empty token that completion puts at the cursor. It stands for whatever belongs there.
    Cursor,
    /// The empty token that ends every query.
    End,
}

#[derive(Clone, Copy, Debug)]
pub struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub span: Span,
}

impl<'a> Token<'a> {
    /// Whether it is this keyword, in any case, or this symbol.
    pub fn is(&self, text: &str) -> bool {
        self.text.eq_ignore_ascii_case(text)
    }

    pub fn is_iri(&self) -> bool {
        matches!(self.kind, Kind::Iri | Kind::PrefixedName) || self.text == "a"
    }

    pub fn is_literal(&self) -> bool {
        matches!(self.kind, Kind::String | Kind::Number | Kind::Boolean)
    }

    pub fn is_term(&self) -> bool {
        matches!(self.kind, Kind::Variable | Kind::Cursor) || self.is_iri() || self.is_literal()
    }

    pub fn is_symbol(&self) -> bool {
        self.kind == Kind::Symbol
    }

    /// The prefix without its colon, if this is a name that `PREFIX` can declare.
    pub fn declared_prefix(&self) -> Option<&'a str> {
        self.text.strip_suffix(':').filter(|prefix| self.kind == Kind::PrefixedName && !prefix.contains(':'))
    }
}

/// The tokens of `text`. The last is always [`Kind::End`].
pub fn tokenize(text: &str) -> Checked<Vec<Token<'_>>> {
    if text.len() > MOST_BYTES {
        return Err(Diagnostic::limit(Span::default(), format!("a query may be at most {MOST_BYTES} bytes long")));
    }
    let mut tokens = Vec::with_capacity(text.len() / 8);
    let mut rest = skip_blanks(text.strip_prefix('\u{FEFF}').unwrap_or(text));
    let mut unclosed = Vec::new();
    while !rest.is_empty() {
        let (kind, length) = first_token(rest, &mut unclosed);
        let start = text.len() - rest.len();
        let span = Span { start, end: start + length };
        if tokens.len() == MOST_TOKENS {
            return Err(Diagnostic::limit(span, format!("a query may have at most {MOST_TOKENS} terms and symbols")));
        }
        tokens.push(Token { kind, text: &rest[..length], span });
        rest = skip_blanks(&rest[length..]);
    }
    let end = tokens.last().map_or(0, |token| token.span.end);
    tokens.push(Token { kind: Kind::End, text: "", span: Span { start: end, end } });
    Ok(tokens)
}

/// `text` without the white space and comments at its start.
pub fn skip_blanks(text: &str) -> &str {
    let mut rest = text.trim_ascii_start();
    while rest.starts_with('#') {
        rest = rest[line_length(rest)..].trim_ascii_start();
    }
    rest
}

/// The kind and the length of the token that `text` starts with.
fn first_token<'a>(text: &'a str, unclosed: &mut Vec<&'a str>) -> (Kind, usize) {
    match text.as_bytes() {
        [b'?' | b'$', ..] => match run_length(&text[1..], is_name_char) {
            0 => (Kind::Symbol, 1),
            length => (Kind::Variable, 1 + length),
        },
        [b'"' | b'\'', ..] => string(text, unclosed),
        [b'<', ..] => iri(text).unwrap_or((Kind::Symbol, if text.starts_with("<=") { 2 } else { 1 })),
        [b'0'..=b'9', ..] | [b'+' | b'-' | b'.', b'0'..=b'9', ..] | [b'+' | b'-', b'.', b'0'..=b'9', ..] => {
            number(text)
        }
        [b'&', b'&', ..] | [b'|', b'|', ..] | [b'!' | b'>', b'=', ..] | [b'^', b'^', ..] => (Kind::Symbol, 2),
        [b'_', b':', ..] => (Kind::BlankNode, name(text).1),
        _ if text.starts_with(|c| is_name_char(c) || c == ':') => name(text),
        _ => (Kind::Symbol, text.chars().next().map_or(0, char::len_utf8)),
    }
}

fn iri(text: &str) -> Option<(Kind, usize)> {
    let length = text[1..].bytes().position(|b| b <= b' ' || matches!(b, b'<' | b'>' | b'"' | b'{' | b'}' | b'|'));
    let length = 1 + length.unwrap_or(text.len() - 1);
    if text[length..].starts_with('>') {
        return Some((Kind::Iri, length + 1));
    }
    text[..length].contains("://").then(|| {
        let rest = run_length(&text[length..], |c| !matches!(c, '<' | '>' | '\n' | '\r'));
        let closed = text[length + rest..].starts_with('>').then_some(length + rest + 1);
        (Kind::Malformed("an IRI ends with >, and has no spaces, quotes or braces in it"), closed.unwrap_or(length))
    })
}

fn name(text: &str) -> (Kind, usize) {
    let (mut length, mut is_escaped) = (0, false);
    for (at, c) in text.char_indices() {
        if !(is_escaped || is_name_char(c) || matches!(c, '-' | '.' | ':' | '%' | '\\')) {
            break;
        }
        // Dots at the end belong to the statement.
        if c != '.' || is_escaped {
            length = at + c.len_utf8();
        }
        is_escaped = c == '\\' && !is_escaped;
    }
    let kind = match &text[..length] {
        name if name.contains(':') => Kind::PrefixedName,
        name if name.eq_ignore_ascii_case("true") || name.eq_ignore_ascii_case("false") => Kind::Boolean,
        _ => Kind::Word,
    };
    (kind, length)
}

fn number(text: &str) -> (Kind, usize) {
    let digits_from = |start: usize| start + run_length(&text[start..], |c| c.is_ascii_digit());
    let mut length = digits_from(usize::from(text.starts_with(['+', '-'])));
    let is_exponent =
        |rest: &[u8]| matches!(rest, [b'e' | b'E', b'0'..=b'9', ..] | [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..]);
    // A dot with no digit after it ends the statement, except in `1.e3`.
    if let [b'.', rest @ ..] = &text.as_bytes()[length..]
        && (rest.first().is_some_and(u8::is_ascii_digit) || is_exponent(rest))
    {
        length = digits_from(length + 1);
    }
    if is_exponent(&text.as_bytes()[length..]) {
        length = digits_from(length + 2);
    }
    (Kind::Number, length)
}

/// `unclosed` has the triple quotes that the rest of the text is known not to close. Searching for them anew on each
/// line would take quadratic time.
fn string<'a>(text: &'a str, unclosed: &mut Vec<&'a str>) -> (Kind, usize) {
    let quote = opening_quote(text);
    let is_hopeless = unclosed.contains(&quote);
    let Some((_, suffix)) = (if is_hopeless { None } else { split_quoted(text) }) else {
        unclosed.extend((quote.len() == 3 && !is_hopeless).then_some(quote));
        return (Kind::Malformed("this text lacks its closing quote"), line_length(text));
    };
    let up_to = |rest: &str, length| text.len() - rest.len() + length;
    let rest = skip_blanks(suffix);
    if let Some(language) = rest.strip_prefix('@') {
        return (Kind::String, up_to(language, run_length(language, |c| c.is_ascii_alphanumeric() || c == '-')));
    }
    let Some(after) = rest.strip_prefix("^^") else { return (Kind::String, up_to(suffix, 0)) };
    let datatype = skip_blanks(after);
    match if datatype.starts_with('<') { iri(datatype) } else { Some(name(datatype)) } {
        Some((Kind::Iri | Kind::PrefixedName, length)) => (Kind::String, up_to(datatype, length)),
        _ => (Kind::Malformed("a datatype, such as xsd:integer, has to follow ^^"), up_to(after, 0)),
    }
}

/// What stands between the quotes that `text` starts with, and what follows them.
pub fn split_quoted(text: &str) -> Option<(&str, &str)> {
    let quote = opening_quote(text);
    let (rest, is_long) = (&text[quote.len()..], quote.len() == 3);
    let mut at = 0;
    loop {
        match rest.as_bytes().get(at)? {
            b'\\' => at += 2,
            b'\n' | b'\r' if !is_long => return None,
            b'"' | b'\'' if rest[at..].starts_with(quote) => return Some((&rest[..at], &rest[at + quote.len()..])),
            _ => at += 1,
        }
    }
}

/// The one or three quotes that `text` starts with.
pub fn opening_quote(text: &str) -> &str {
    &text[..if text.starts_with("\"\"\"") || text.starts_with("'''") { 3 } else { 1 }]
}

/// SPARQL's `PN_CHARS` without the hyphen, and the few letters and digits that it lacks, such as `²`.
fn is_name_char(c: char) -> bool {
    match c {
        '\0'..='\x7F' => c.is_ascii_alphanumeric() || c == '_',
        '\u{B7}'
        | '\u{F8}'..='\u{37D}'
        | '\u{37F}'..='\u{1FFF}'
        | '\u{200C}'
        | '\u{200D}'
        | '\u{203F}'
        | '\u{2040}' => true,
        '\u{2070}'..='\u{218F}' | '\u{2C00}'..='\u{2FEF}' | '\u{3001}'..='\u{D7FF}' => true,
        '\u{F900}'..='\u{FDCF}' | '\u{FDF0}'..='\u{FFFD}' => true,
        _ => c.is_alphanumeric(),
    }
}

fn line_length(text: &str) -> usize {
    memchr::memchr2(b'\n', b'\r', text.as_bytes()).unwrap_or(text.len())
}

fn run_length(text: &str, belongs: impl Fn(char) -> bool) -> usize {
    text.find(|c| !belongs(c)).unwrap_or(text.len())
}
