//! Lowers the syntax tree to a [`Tree`], which has only what Gravsearch means.
//!
//! Tokens become numbered terms, plain groups dissolve, `p|q` becomes a `UNION`, and each call is checked against its
//! function's signature. A statement or filter with a mistake in it is reported and left out.

mod filter;
mod pattern;
mod prefixes;
#[cfg(test)]
mod reference;
mod terms;

use super::language::Language;
use super::tree::{Prefixes, SortKey, Tree};
use crate::gravsearch::diagnostic::{Checked, Diagnostic, Report};
use crate::gravsearch::syntax::lexer::{Kind, Token, tokenize};
use crate::gravsearch::syntax::parser::parse;
use crate::gravsearch::syntax::{ast, limits};
use pattern::Lowering;
use terms::Interner;

/// Parses and lowers `text`. Only a query that is over a limit has no tree, and that is then its only error.
pub(super) fn parse_and_lower<'a>(text: &'a str, language: &Language, report: &mut Report) -> Checked<Tree<'a>> {
    let tokens = tokenize(text)?;
    let start = tokens[0].span.start;
    let mut query = parse(text, tokens, report);
    limits::check_size(&query.tokens)?;
    prefixes::declare_missing(&mut query.prologue, &query.tokens, start, language, report);

    let mut lowering = Lowering::new(&query, report);
    let construct = query.template.map(|template| lowering.block(template).statements).unwrap_or_default();
    let block = query.pattern.map(|pattern| lowering.block(pattern)).unwrap_or_default();
    let mut terms = lowering.terms;
    let order_by = query.order_by.iter().filter_map(|key| report.keep(sort_key(key, &mut terms))).collect();
    let page = query.offset.and_then(|token| report.keep(page(&token))).unwrap_or_default();

    let names =
        query.tokens.iter().filter(|token| matches!(token.kind, Kind::Variable | Kind::Iri | Kind::PrefixedName));
    Ok(Tree {
        text,
        nodes: terms.nodes,
        mentions: names.map(|token| (token.text, token.span)).collect(),
        prefixes: Prefixes(query.prologue.into_prefixes()),
        keyword: query.keyword,
        construct,
        block,
        order_by,
        page,
    })
}

fn sort_key<'a>(key: &ast::SortKey<'a>, terms: &mut Interner<'a, '_>) -> Checked<SortKey> {
    let Some(variable) = key.expression.term().filter(|token| token.kind == Kind::Variable) else {
        return Err(Diagnostic::unsupported(key.keyword, "ORDER BY takes only variables"));
    };
    Ok(SortKey { variable: terms.operand(variable)?, descending: key.descending })
}

fn page(token: &Token<'_>) -> Checked<u64> {
    if !token.text.bytes().all(|byte| byte.is_ascii_digit()) {
        return Err(Diagnostic::syntax(token.span, "OFFSET takes the number of a page, counted from 0"));
    }
    let page = token.text.parse::<u32>();
    page.map(u64::from).map_err(|_| Diagnostic::limit(token.span, format!("OFFSET may be at most {}", u32::MAX)))
}
