//! Corrects the typos whose meaning is plain, before parsing: a misspelt keyword, or a variable without its `?`.

use super::lexer::{Kind, Token};
use super::unexpected::is_keyword;
use crate::gravsearch::diagnostic::{Diagnostic, Fix, MOST_DIAGNOSTICS, Report};
use crate::gravsearch::nearest::Nearest;

/// Reports each such word, and puts in its place the token that was meant.
pub fn correct(tokens: &mut [Token<'_>], report: &mut Report) {
    let words = (0..tokens.len()).filter(|&at| is_suspect(&tokens[at..])).take(MOST_DIAGNOSTICS);
    for at in words.collect::<Vec<_>>() {
        let Token { text, span, .. } = tokens[at];
        let Some((kind, meant, why)) = correction(tokens, at) else { continue };
        let message = format!("{text} {why}; did you mean {meant}?");
        report.add(Diagnostic::syntax(span, message).with_fix(Fix::replace(span, meant)));
        tokens[at] = Token { kind, text: meant, span };
    }
}

/// Whether the first of `tokens` is a word that is not used as a keyword.
fn is_suspect(tokens: &[Token<'_>]) -> bool {
    let [word, next, ..] = tokens else { return false };
    // `day` and `count` are functions of SPARQL, but likelier variables where no argument follows.
    let is_operand =
        || word.text != "a" && matches!(next.text, "." | ";" | "," | ")" | "=" | "!=" | "<" | "<=" | ">" | ">=");
    word.kind == Kind::Word && (!is_keyword(word) || is_operand())
}

/// The kind and the text of the token that the word at `at` was meant to be, and what is wrong with the word.
fn correction<'a>(tokens: &[Token<'a>], at: usize) -> Option<(Kind, &'a str, &'static str)> {
    let (word, next) = (&tokens[at], &tokens[at + 1]);
    let keywords = Nearest::among(word.text, keywords_before(next).iter().map(|&keyword| (keyword, keyword)));
    let is_namesake = |token: &&Token<'_>| token.kind == Kind::Variable && token.text[1..] == *word.text;
    if let Some(variable) = tokens.iter().find(is_namesake) {
        Some((Kind::Variable, variable.text, "is not a variable without its ?"))
    } else if let Some(keyword) = keywords.certain() {
        Some((Kind::Word, keyword, "is not a keyword"))
    } else {
        let operator = [("AND", "&&"), ("OR", "||")].into_iter().find(|(name, _)| word.is(name))?.1;
        let is_in_condition = tokens[..at].iter().rev().take(6).any(|token| matches!(token.text, "(" | "&&" | "||"));
        is_in_condition.then_some((Kind::Symbol, operator, "does not join conditions"))
    }
}

/// The keywords that `next` can follow.
fn keywords_before(next: &Token<'_>) -> &'static [&'static str] {
    match next.kind {
        Kind::Number => &["OFFSET"],
        Kind::PrefixedName if next.text.ends_with(':') => &["PREFIX"],
        Kind::PrefixedName => &["FILTER"],
        _ if next.is("{") => &["CONSTRUCT", "WHERE", "OPTIONAL", "UNION", "MINUS", "EXISTS"],
        _ if next.is("(") => &["FILTER", "BIND", "ASC", "DESC", "regex", "lang"],
        _ if next.is("NOT") || next.is("REGEX") => &["FILTER"],
        _ if next.is("EXISTS") => &["NOT"],
        _ if next.is("BY") => &["ORDER"],
        _ => &[],
    }
}
