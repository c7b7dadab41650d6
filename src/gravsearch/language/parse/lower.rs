//! Lowers the patterns of `spargebra`'s algebra into the blocks of a [`Tree`].

use spargebra::algebra::{Expression, GraphPattern, OrderExpression, PropertyPathExpression};
use spargebra::term::{TermPattern, TriplePattern};

use super::screen::{LISTS, PATHS};
use super::stencil::{Algebra, Numbered, operands};
use super::terms::TermReader;
use super::token::{Kind, Token};
use crate::gravsearch::diagnostic::{Checked, Diagnostic, Report, Span};
use crate::gravsearch::language::tree::{Bind, Block, Group, SortKey, Statement, Term, Tree};

pub struct Lowering<'a, 'r> {
    pub tokens: &'r [Token<'a>],
    pub terms: TermReader<'a>,
    pub report: &'r mut Report,
    /// The number of the token that was read last, from which keywords are looked for.
    pub latest: usize,
}

impl<'a> Lowering<'a, '_> {
    pub fn query(mut self, text: &'a str, written: &[Token<'a>], algebra: &Algebra) -> Tree<'a> {
        let (mut pattern, mut offset, mut keys) = (&algebra.pattern, None, [].as_slice());
        loop {
            match pattern {
                GraphPattern::Slice { inner, start, .. } => (pattern, offset) = (inner, self.tokens.get(*start)),
                GraphPattern::OrderBy { inner, expression } => (pattern, keys) = (inner, expression),
                GraphPattern::Project { inner, .. } => pattern = inner,
                _ => break,
            }
        }
        let construct = algebra.template.iter().filter_map(|triple| self.triple(triple)).collect();
        let block = self.block(pattern);
        self.latest = self.tokens.iter().position(|token| token.is("BY")).unwrap_or_default();
        let order_by = keys.iter().filter_map(|key| self.attempt(|this| this.sort_key(key))).collect();
        let page = offset.and_then(|token| self.report.keep(page(token))).unwrap_or_default();
        let names =
            written.iter().filter(|token| matches!(token.kind, Kind::Variable | Kind::Iri | Kind::PrefixedName));
        let mentions = names.map(|token| (token.text, token.span)).collect();
        let (nodes, prefixes) = self.terms.finish();
        Tree { text, nodes, mentions, prefixes, keyword: self.tokens[0].span, construct, block, order_by, page }
    }

    /// Runs `step`. If it fails, its mistake is reported and lowering goes on without its result.
    pub fn attempt<T>(&mut self, step: impl FnOnce(&mut Self) -> Checked<T>) -> Option<T> {
        let result = step(self);
        self.report.keep(result)
    }

    /// The token that `part` stands for, if it stands for one.
    pub fn token(&mut self, part: &impl Numbered) -> Option<Token<'a>> {
        self.latest = part.number().filter(|&number| number < self.tokens.len())?;
        Some(self.tokens[self.latest])
    }

    /// The place of the next of `keywords` after the token that was read last.
    pub fn next(&self, keywords: &[&str]) -> Span {
        let found = self.tokens[self.latest..].iter().find(|token| keywords.iter().any(|keyword| token.is(keyword)));
        found.unwrap_or(&self.tokens[self.latest]).span
    }

    /// The term of a token that does not stand where a property does.
    pub fn operand(&mut self, token: &Token<'a>) -> Checked<Term> {
        if token.text == "a" {
            return Err(Diagnostic::syntax(token.span, "a stands only between something and its class"));
        }
        self.terms.intern(token)
    }

    pub fn block(&mut self, pattern: &GraphPattern) -> Block {
        let mut block = Block::default();
        self.fill(&mut block, pattern, false);
        block
    }

    /// Adds `pattern` to `block`. A block is a chain that grows to the left, so that side is walked in a loop.
    fn fill(&mut self, block: &mut Block, pattern: &GraphPattern, is_branch: bool) {
        let chain: Vec<_> = std::iter::successors(Some(pattern), |link| earlier_part(link)).collect();
        for link in chain.into_iter().rev() {
            match link {
                GraphPattern::Bgp { patterns } => {
                    block.statements.extend(patterns.iter().filter_map(|t| self.triple(t)))
                }
                GraphPattern::Join { right, .. } => self.fill(block, right, is_branch),
                GraphPattern::Filter { expr, .. } => self.add_filters(block, expr),
                GraphPattern::Minus { right, .. } => block.groups.push(Group::Minus(self.block(right))),
                GraphPattern::Extend { variable, expression, .. } => {
                    block.binds.extend(self.attempt(|this| this.bind(expression, variable)));
                }
                GraphPattern::LeftJoin { right, expression, .. } => {
                    self.refuse_in_branch(is_branch, "OPTIONAL", "put it after the UNION");
                    let mut optional = self.block(right);
                    expression.iter().for_each(|filters| self.add_filters(&mut optional, filters));
                    block.groups.push(Group::Optional(optional));
                }
                GraphPattern::Union { .. } => {
                    self.refuse_in_branch(is_branch, "UNION", "make its branches those of the outer one");
                    block.groups.push(self.union(link));
                }
                GraphPattern::Path { subject, path, object } => {
                    self.refuse_in_branch(is_branch, "|", "write a branch for each property");
                    block.groups.extend(self.attempt(|this| this.alternatives(subject, path, object)));
                }
                _ => self.report.add(Diagnostic::unsupported(self.next(&["{"]), "Gravsearch has no such pattern")),
            }
        }
    }

    fn refuse_in_branch(&mut self, is_branch: bool, keyword: &str, advice: &str) {
        if is_branch {
            let message = format!("{keyword} cannot stand directly inside a branch of a UNION; {advice}");
            self.report.add(Diagnostic::unsupported(self.next(&[keyword]), message));
        }
    }

    fn union(&mut self, union: &GraphPattern) -> Group {
        let branches = operands(union, |pattern| match pattern {
            GraphPattern::Union { left, right } => Some((left, right)),
            _ => None,
        });
        let lower = |pattern| {
            let mut branch = Block::default();
            self.fill(&mut branch, pattern, true);
            branch
        };
        Group::Union(branches.into_iter().map(lower).collect())
    }

    /// `?s p|q ?o` is `{ ?s p ?o } UNION { ?s q ?o }`.
    fn alternatives(
        &mut self,
        subject: &TermPattern,
        path: &PropertyPathExpression,
        object: &TermPattern,
    ) -> Checked<Group> {
        let properties = operands(path, |path| match path {
            PropertyPathExpression::Alternative(left, right) => Some((left, right)),
            _ => None,
        });
        let branch = |path: &PropertyPathExpression| match path {
            PropertyPathExpression::NamedNode(property) => {
                Ok(Block { statements: vec![self.statement(subject, property, object)?], ..Block::default() })
            }
            _ => Err(Diagnostic::unsupported(self.next(&["|", "?"]), PATHS)),
        };
        properties.into_iter().map(branch).collect::<Checked<_>>().map(Group::Union)
    }

    fn triple(&mut self, triple: &TriplePattern) -> Option<Statement> {
        self.attempt(|this| this.statement(&triple.subject, &triple.predicate, &triple.object))
    }

    fn statement(
        &mut self,
        subject: &TermPattern,
        predicate: &impl Numbered,
        object: &TermPattern,
    ) -> Checked<Statement> {
        let (Some(subject), Some(predicate), Some(object)) =
            (self.token(subject), self.token(predicate), self.token(object))
        else {
            return Err(Diagnostic::unsupported(self.next(&["("]), LISTS));
        };
        if subject.is_literal() {
            return Err(Diagnostic::invalid(
                subject.span,
                "a statement starts with a variable or an IRI, not a literal",
            ));
        }
        let subject = self.operand(&subject)?;
        Ok(Statement { subject, predicate: self.terms.intern(&predicate)?, object: self.operand(&object)? })
    }

    fn bind(&mut self, value: &Expression, variable: &oxrdf::Variable) -> Checked<Bind> {
        let tokens = self.token(value).and_then(|value| Some((value, self.token(variable)?)));
        let Some((value, variable)) = tokens else {
            return Err(Diagnostic::unsupported(self.next(&["BIND"]), "BIND takes only the IRI of a resource"));
        };
        Ok(Bind { value: self.operand(&value)?, variable: self.operand(&variable)? })
    }

    fn sort_key(&mut self, key: &OrderExpression) -> Checked<SortKey> {
        let (OrderExpression::Asc(expression) | OrderExpression::Desc(expression)) = key;
        let Some(variable) = self.token(expression).filter(|token| token.kind == Kind::Variable) else {
            return Err(Diagnostic::unsupported(self.next(&["BY"]), "ORDER BY takes only variables"));
        };
        Ok(SortKey { variable: self.operand(&variable)?, descending: matches!(key, OrderExpression::Desc(_)) })
    }
}

/// What was written before the last element of `pattern`.
fn earlier_part(pattern: &GraphPattern) -> Option<&GraphPattern> {
    match pattern {
        GraphPattern::Join { left, .. } | GraphPattern::LeftJoin { left, .. } | GraphPattern::Minus { left, .. } => {
            Some(left)
        }
        GraphPattern::Filter { inner, .. } | GraphPattern::Extend { inner, .. } => Some(inner),
        _ => None,
    }
}

fn page(token: &Token<'_>) -> Checked<u64> {
    if !token.text.bytes().all(|byte| byte.is_ascii_digit()) {
        return Err(Diagnostic::syntax(token.span, "OFFSET takes the number of a page, counted from 0"));
    }
    let page = token.text.parse::<u32>();
    page.map(u64::from).map_err(|_| Diagnostic::limit(token.span, format!("OFFSET may be at most {}", u32::MAX)))
}
