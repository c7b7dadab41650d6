//! Explains a token that the parser did not expect: it is malformed, or it is SPARQL that Gravsearch lacks.

use super::lexer::{Kind, Token};
use crate::gravsearch::diagnostic::Diagnostic;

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
const UNSUPPORTED_KEYWORDS: [(&str, &str); 10] = [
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

/// Keywords that only follow one of [`UNSUPPORTED_KEYWORDS`], which is then the one to report.
const SECONDARY_KEYWORDS: [&str; 6] = ["DISTINCT", "REDUCED", "NAMED", "SILENT", "UNDEF", "SEPARATOR"];

/// The error for `token`, if it could not stand anywhere in a query.
pub fn explain(previous: &Token<'_>, token: &Token<'_>, next: &Token<'_>) -> Option<Diagnostic> {
    let starts_rdf_12 = |first: &Token<'_>, second: &Token<'_>| {
        first.span.end == second.span.start
            && (first.is("{") && second.is("|") || first.is("<") && second.text.starts_with('<'))
    };
    if starts_rdf_12(previous, token) || starts_rdf_12(token, next) {
        let message = "Gravsearch has no triple terms or annotations; match a whole triple term with a variable";
        return Some(Diagnostic::unsupported(token.span, message));
    }
    malformed(previous, token).or_else(|| outside_gravsearch(previous, token))
}

/// Whether `word` is a keyword of SPARQL.
pub fn is_keyword(word: &Token<'_>) -> bool {
    is_known(word) || word.is("PREFIX") || word.is("BASE") || unsupported_keyword(word).is_some()
}

fn malformed(previous: &Token<'_>, token: &Token<'_>) -> Option<Diagnostic> {
    let Token { text, span, kind } = *token;
    match kind {
        Kind::Malformed(why) => Some(Diagnostic::syntax(span, why)),
        Kind::Symbol if matches!(text, "?" | "$") && !is_path_modifier(previous, token) => {
            Some(Diagnostic::syntax(span, "this variable has no name"))
        }
        Kind::Symbol if text.starts_with(['“', '”', '„', '‘', '’', '«', '»']) => Some(Diagnostic::syntax(
            span,
            format!("{text} is a typographic quote; a text stands between straight ones, \"like this\""),
        )),
        Kind::Symbol if text == "&" => Some(Diagnostic::syntax(span, "conditions are joined with &&, not with one &")),
        Kind::Word if token.is("PREFIX") || token.is("BASE") => {
            Some(Diagnostic::syntax(span, format!("{text} belongs at the top, before CONSTRUCT")))
        }
        Kind::Symbol if !text.starts_with(|c| "{}()[].,;=<>!&|^*+-/?".contains(c)) => {
            Some(Diagnostic::syntax(span, format!("{text} cannot stand here, outside quotes")))
        }
        Kind::Word if !is_known(token) && unsupported_keyword(token).is_none() => Some(Diagnostic::syntax(
            span,
            format!("{text} is not a keyword; a variable starts with ?, and a class or property with its prefix"),
        )),
        _ => None,
    }
}

/// Whether a lone `?` directly follows a property. After a space, it is more likely a variable that is still being typed.
fn is_path_modifier(previous: &Token<'_>, token: &Token<'_>) -> bool {
    token.text == "?" && (previous.is_iri() || previous.is(")")) && previous.span.end == token.span.start
}

fn is_known(word: &Token<'_>) -> bool {
    word.text == "a" || KEYWORDS.iter().chain(&SECONDARY_KEYWORDS).any(|keyword| word.is(keyword))
}

/// The error for a keyword that SPARQL has and Gravsearch lacks.
pub fn unsupported_keyword(word: &Token<'_>) -> Option<Diagnostic> {
    let (_, advice) =
        UNSUPPORTED_KEYWORDS.iter().find(|(words, _)| words.split(' ').any(|keyword| word.is(keyword)))?;
    Some(Diagnostic::unsupported(word.span, format!("Gravsearch has no {}: {advice}", word.text)))
}

fn outside_gravsearch(previous: &Token<'_>, token: &Token<'_>) -> Option<Diagnostic> {
    let follows_operand = previous.is_term() || previous.is(")");
    let message = match (token.kind, token.text) {
        (Kind::Word, _) if token.is("EXISTS") && !previous.is("NOT") => {
            "Gravsearch has only NOT EXISTS; to require a pattern, write its statements"
        }
        (Kind::Word, _) if !is_known(token) => return unsupported_keyword(token),
        (Kind::BlankNode, _) | (Kind::Symbol, "[") => "Gravsearch has no blank nodes; use a variable",
        (Kind::Symbol, "!") => "Gravsearch has no !; use != or FILTER NOT EXISTS",
        (Kind::Symbol, "*" | "+" | "/") if previous.is_iri() => PATHS,
        (Kind::Symbol, "?") if is_path_modifier(previous, token) => PATHS,
        (Kind::Symbol, "+" | "-") => ARITHMETIC,
        (Kind::Symbol, "*" | "/") if follows_operand => ARITHMETIC,
        _ => return None,
    };
    Some(Diagnostic::unsupported(token.span, message))
}

pub const PATHS: &str = "Gravsearch has no property paths; write one statement for each step";
pub const LISTS: &str = "Gravsearch has no lists in ( ); a condition needs FILTER before it";
pub const ARITHMETIC: &str = "Gravsearch has no arithmetic; compare a variable with a constant";
