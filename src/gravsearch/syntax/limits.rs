//! The limits on the size of a query. They bound the stack and the time of every later stage, and of the store.

use super::lexer::Token;
use crate::gravsearch::diagnostic::{Checked, Diagnostic, Span};

pub const DEEPEST_NESTING: usize = 32;
/// How many blocks and conditions a query may have. Each makes the algebra of its prequery a level or two deeper.
pub const MOST_PARTS: usize = 1000;
const PART_MARKS: [&str; 6] = ["{", "&&", "||", "|", "FILTER", "BIND"];

/// Checks the limits on nesting and on the number of blocks and conditions.
pub fn check_size(tokens: &[Token<'_>]) -> Checked<()> {
    let mut open: Vec<&Token<'_>> = Vec::new();
    let mut parts = 0;
    for (previous, token) in tokens.iter().zip(&tokens[1..]) {
        let in_parentheses = open.last().is_some_and(|bracket| bracket.text == "(");
        parts += usize::from(starts_part(token) || in_parentheses && are_adjacent_operands(previous, token));
        match token.text {
            "{" | "(" => open.push(token),
            "}" => open.truncate(open.iter().rposition(|bracket| bracket.text == "{").unwrap_or_default()),
            ")" if in_parentheses => _ = open.pop(),
            _ => {}
        }
        if open.len() > DEEPEST_NESTING {
            return Err(too_deep(token.span));
        }
        if parts > MOST_PARTS {
            return Err(too_many_parts(token.span));
        }
    }
    Ok(())
}

pub fn too_deep(span: Span) -> Diagnostic {
    Diagnostic::limit(span, format!("brackets may be at most {DEEPEST_NESTING} deep"))
}

pub fn too_many_parts(span: Span) -> Diagnostic {
    Diagnostic::limit(span, format!("a query may have at most {MOST_PARTS} blocks and conditions"))
}

fn starts_part(token: &Token<'_>) -> bool {
    !token.is_term() && PART_MARKS.iter().any(|mark| token.is(mark))
}

/// Whether the two make a chain with no operator, as in the list `(1 2 3)` or the sum `?n -1 -1`.
fn are_adjacent_operands(previous: &Token<'_>, token: &Token<'_>) -> bool {
    let is_call = previous.is_iri() && token.text == "(";
    (previous.is_term() || previous.text == ")") && (token.is_term() || token.text == "(") && !is_call
}
