//! Says in plain words why a token does not fit where it stands.

use super::token::{Kind, Token};
use crate::gravsearch::diagnostic::Diagnostic;

/// The syntax error at token number `at`.
pub fn unexpected(tokens: &[Token<'_>], at: usize) -> Diagnostic {
    let (before, token) = (&tokens[..at], &tokens[at]);
    let found = match token.kind {
        Kind::End => "the query ends too early".into(),
        _ => format!("{} cannot stand here", token.text),
    };
    let message = match expectation(before, token) {
        Some(expected) => format!("{found}: {expected}"),
        None => found,
    };
    Diagnostic::syntax(token.span, message)
}

/// What should follow the tokens `before`.
fn expectation(before: &[Token<'_>], token: &Token<'_>) -> Option<&'static str> {
    let previous = before.last()?;
    let follows = |keywords: &[&str]| keywords.iter().any(|keyword| previous.is(keyword));
    Some(match open_bracket(before) {
        _ if follows(&["CONSTRUCT", "WHERE", "OPTIONAL", "UNION", "MINUS", "EXISTS"]) => "a block in { } comes next",
        _ if follows(&["FILTER"]) => "a condition in ( ), a function or NOT EXISTS comes next",
        _ if follows(&["BIND"]) => "write BIND(<iri> AS ?variable)",
        _ if follows(&["ORDER"]) => "BY comes next",
        _ if follows(&["BY", "AS"]) => "a variable comes next",
        _ if follows(&["ASC", "DESC"]) => "a variable in ( ) comes next",
        _ if follows(&["OFFSET"]) => "the number of a page comes next",
        None => "a query is CONSTRUCT { … } WHERE { … }, and then perhaps ORDER BY and OFFSET",
        Some("(") if previous.is_term() || previous.is(")") => "an operator, a comma or ) comes next",
        Some("(") => "a variable or a constant comes next",
        Some(_) if token.is("UNION") => "UNION stands between two blocks in { }",
        Some(_) => match terms_of_open_statement(before) {
            0 => "a statement or } comes next",
            1 => "a property comes next",
            2 => "the statement still needs its object",
            _ => "the statement before it has to end with a dot",
        },
    })
}

/// The innermost bracket that is open after `tokens`.
fn open_bracket<'a>(tokens: &[Token<'a>]) -> Option<&'a str> {
    let mut open = Vec::new();
    for token in tokens {
        match token.text {
            "{" | "(" => open.push(token.text),
            "}" | ")" => _ = open.pop(),
            _ => {}
        }
    }
    open.pop()
}

/// How many terms the statement at the end of `tokens` has, with those that `;` or `,` carry over.
fn terms_of_open_statement(tokens: &[Token<'_>]) -> usize {
    let written = tokens.iter().rev().take_while(|token| token.is_term()).count();
    match tokens.iter().rev().nth(written).map(|token| token.text) {
        Some(";") => written + 1,
        Some(",") => written + 2,
        _ => written,
    }
}
