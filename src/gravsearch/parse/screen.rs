//! Mistakes that show in the tokens alone. Finding them first gives each its exact place, and keeps
//! from `spargebra` whatever would make it recurse deeply or backtrack for long.

use super::token::{Kind, Token};
use crate::gravsearch::diagnostic::{Checked, Diagnostic};

const DEEPEST_NESTING: usize = 32;
/// Each of [`JOINTS`] makes the algebra a level or two deeper.
const MOST_JOINTS: usize = 1000;
const JOINTS: [&str; 6] = ["{", "&&", "||", "|", "FILTER", "BIND"];

const KEYWORDS: [&str; 18] = [
    "FILTER",
    "WHERE",
    "CONSTRUCT",
    "OPTIONAL",
    "UNION",
    "MINUS",
    "NOT",
    "EXISTS",
    "BIND",
    "AS",
    "IN",
    "ORDER",
    "BY",
    "ASC",
    "DESC",
    "OFFSET",
    "REGEX",
    "LANG",
];

/// SPARQL's other keywords, and what to do without them.
const FOREIGN_KEYWORDS: [(&str, &str); 10] = [
    ("LIMIT", "results come in pages, and OFFSET chooses the page"),
    ("SELECT ASK DESCRIBE", "a search is one CONSTRUCT query"),
    ("FROM GRAPH SERVICE", "the graphs to search are a setting of the search"),
    ("VALUES", "use BIND for one resource, or a FILTER with || for several"),
    ("GROUP HAVING COUNT SUM MIN MAX AVG SAMPLE GROUP_CONCAT", "a search gives resources, or their number"),
    ("BOUND", "use FILTER NOT EXISTS to ask that something be absent"),
    ("CONTAINS STRSTARTS STRENDS LCASE UCASE", "use regex or knora-api:matchText"),
    ("LANGMATCHES", "compare lang(?text) with a language tag"),
    ("YEAR MONTH DAY NOW", "compare with a date, such as \"GREGORIAN:1850\"^^knora-api:Date"),
    (
        "STR DATATYPE IRI URI BNODE RAND ABS CEIL FLOOR ROUND CONCAT SUBSTR STRLEN REPLACE ENCODE_FOR_URI STRBEFORE \
         STRAFTER HOURS MINUTES SECONDS TIMEZONE TZ UUID STRUUID MD5 SHA1 SHA256 SHA384 SHA512 COALESCE IF STRLANG \
         STRDT SAMETERM ISIRI ISURI ISBLANK ISLITERAL ISNUMERIC",
        "a filter has comparisons, regex, lang and the functions of knora-api",
    ),
];

/// Keywords that only follow one of [`FOREIGN_KEYWORDS`], which is then the one to report.
const ATTENDANT_KEYWORDS: [&str; 6] = ["DISTINCT", "REDUCED", "NAMED", "SILENT", "UNDEF", "SEPARATOR"];

/// The mistakes in `tokens`, the query without its prologue. Those of syntax come first.
pub fn screen(tokens: &[Token<'_>]) -> Vec<Diagnostic> {
    let first = &tokens[0];
    if !first.is("CONSTRUCT") {
        let not_a_query = || Diagnostic::syntax(first.span, "a query starts with CONSTRUCT, after its prefixes");
        let is_query = ["SELECT", "ASK", "DESCRIBE"].iter().any(|form| first.is(form));
        return vec![foreign_keyword(first).filter(|_| is_query).unwrap_or_else(not_a_query)];
    }
    let mut mistakes: Vec<_> = tokens.iter().filter_map(malformed).collect();
    // A broken string may have swallowed a bracket.
    if mistakes.is_empty() {
        mistakes.extend(check_brackets(tokens).and_then(|()| check_joints(tokens)).err());
    }
    mistakes.extend(tokens.windows(2).filter_map(|pair| outside_gravsearch(&pair[0], &pair[1])));
    mistakes
}

fn malformed(token: &Token<'_>) -> Option<Diagnostic> {
    let Token { text, span, kind } = *token;
    match kind {
        Kind::Broken(why) => Some(Diagnostic::syntax(span, why)),
        Kind::Word if !is_known(token) && foreign_keyword(token).is_none() => Some(Diagnostic::syntax(
            span,
            format!("{text} is not a keyword; a variable starts with ?, and a class or property with its prefix"),
        )),
        _ => None,
    }
}

fn is_known(word: &Token<'_>) -> bool {
    word.text == "a" || KEYWORDS.iter().chain(&ATTENDANT_KEYWORDS).any(|keyword| word.is(keyword))
}

fn foreign_keyword(word: &Token<'_>) -> Option<Diagnostic> {
    let (_, advice) = FOREIGN_KEYWORDS.iter().find(|(words, _)| words.split(' ').any(|keyword| word.is(keyword)))?;
    Some(Diagnostic::unsupported(word.span, format!("Gravsearch has no {}: {advice}", word.text)))
}

fn outside_gravsearch(previous: &Token<'_>, token: &Token<'_>) -> Option<Diagnostic> {
    let follows_operand = previous.is_term() || previous.is(")");
    let message = match (token.kind, token.text) {
        (Kind::Word, _) if token.is("EXISTS") && !previous.is("NOT") => {
            "Gravsearch has only NOT EXISTS; to require a pattern, write its statements"
        }
        (Kind::Word, _) if !is_known(token) => return foreign_keyword(token),
        (Kind::BlankNode, _) | (Kind::Symbol, "[") => "Gravsearch has no blank nodes; use a variable",
        (Kind::Symbol, "!") => "Gravsearch has no !; use != or FILTER NOT EXISTS",
        (Kind::Symbol, "*" | "+" | "/") if previous.is_iri() => PATHS,
        (Kind::Symbol, "?") if previous.is_iri() && previous.span.end == token.span.start => PATHS,
        (Kind::Symbol, "+" | "-") => ARITHMETIC,
        (Kind::Symbol, "*" | "/") if follows_operand => ARITHMETIC,
        _ => return None,
    };
    Some(Diagnostic::unsupported(token.span, message))
}

pub const PATHS: &str = "Gravsearch has no property paths; write one statement for each step";
pub const ARITHMETIC: &str = "Gravsearch has no arithmetic; compare a variable with a constant";

fn check_brackets(tokens: &[Token<'_>]) -> Checked<()> {
    let mut open: Vec<&Token<'_>> = Vec::new();
    let unclosed =
        |bracket: &Token<'_>| Diagnostic::syntax(bracket.span, format!("this {} is never closed", bracket.text));
    for token in tokens.iter().filter(|token| token.kind == Kind::Symbol) {
        let partner = match token.text {
            "{" | "(" if open.len() == DEEPEST_NESTING => {
                return Err(Diagnostic::limit(token.span, format!("brackets may be at most {DEEPEST_NESTING} deep")));
            }
            "{" | "(" => {
                open.push(token);
                continue;
            }
            "}" => "{",
            ")" => "(",
            _ => continue,
        };
        match open.pop() {
            Some(bracket) if bracket.text == partner => {}
            Some(bracket) if bracket.text == "(" => return Err(unclosed(bracket)),
            _ => return Err(Diagnostic::syntax(token.span, format!("this {} has no {partner} before it", token.text))),
        }
    }
    open.pop().map_or(Ok(()), |bracket| Err(unclosed(bracket)))
}

fn check_joints(tokens: &[Token<'_>]) -> Checked<()> {
    let is_joint = |token: &&Token<'_>| !token.is_term() && JOINTS.iter().any(|joint| token.is(joint));
    tokens.iter().filter(is_joint).nth(MOST_JOINTS).map_or(Ok(()), |token| {
        Err(Diagnostic::limit(token.span, format!("a query may have at most {MOST_JOINTS} blocks and conditions")))
    })
}
