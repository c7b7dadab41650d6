//! Lowers blocks and statements.

use super::filter;
use super::terms::Interner;
use crate::gravsearch::analysis::tree::{Bind, Block, Filter, Group, Statement};
use crate::gravsearch::diagnostic::{Checked, Diagnostic, Report, Span};
use crate::gravsearch::syntax::ast::{self, BlockId, Element, Expression, ExpressionKind, Path, Statements};
use crate::gravsearch::syntax::lexer::Token;
use crate::gravsearch::syntax::limits::{MOST_PARTS, too_many_parts};
use crate::gravsearch::syntax::unexpected::PATHS;

pub struct Lowering<'a, 'q, 'r> {
    blocks: &'q [ast::Block<'a>],
    pub terms: Interner<'a, 'q>,
    report: &'r mut Report,
    /// How many times a `|` has been expanded. In `p|q ?a, ?b` that is once for each object, so the count of tokens
    /// does not bound it.
    expanded_alternatives: usize,
}

impl<'a, 'q, 'r> Lowering<'a, 'q, 'r> {
    pub fn new(query: &'q ast::Query<'a>, report: &'r mut Report) -> Self {
        Self { blocks: &query.blocks, terms: Interner::new(&query.prologue), report, expanded_alternatives: 0 }
    }

    pub fn block(&mut self, id: BlockId) -> Block {
        let mut block = Block::default();
        self.add_elements(&mut block, id, false);
        block
    }

    /// Adds the elements of the block `id` to `block`. Its filters come last, since they apply to all of it.
    fn add_elements(&mut self, block: &mut Block, id: BlockId, is_branch: bool) {
        let elements = &self.blocks[id].elements;
        for element in elements {
            match element {
                Element::Statements(statements) => self.add_statements(block, statements, is_branch),
                Element::Group(inner) => self.add_elements(block, *inner, is_branch),
                Element::Minus(inner) => block.groups.push(Group::Minus(self.block(*inner))),
                Element::Bind { keyword, value, variable } => {
                    let bind = self.bind(*keyword, value, variable);
                    block.binds.extend(self.report.keep(bind));
                }
                Element::Optional { keyword, block: inner } => {
                    self.refuse_in_branch(is_branch, *keyword, "OPTIONAL", "put it after the UNION");
                    block.groups.push(Group::Optional(self.block(*inner)));
                }
                Element::Union { keyword, branches } => {
                    self.refuse_in_branch(is_branch, *keyword, "UNION", "make its branches those of the outer one");
                    let mut lowered = Vec::with_capacity(branches.len());
                    self.add_branches(&mut lowered, branches);
                    block.groups.push(Group::Union(lowered));
                }
                Element::Filter(_) => {}
            }
        }
        for element in elements {
            if let Element::Filter(expression) = element {
                block.filters.extend(self.filter(expression));
            }
        }
    }

    fn filter(&mut self, expression: &Expression<'a>) -> Option<Filter> {
        match expression.kind {
            ExpressionKind::NotExists(block) => Some(Filter::NotExists(self.block(block))),
            _ => self.report.keep(filter::lower(expression, &mut self.terms)),
        }
    }

    fn refuse_in_branch(&mut self, is_branch: bool, span: Span, keyword: &str, advice: &str) {
        if is_branch {
            let message = format!("{keyword} cannot stand directly inside a branch of a UNION; {advice}");
            self.report.add(Diagnostic::unsupported(span, message));
        }
    }

    /// A branch that is nothing but another `UNION` gives its own branches.
    fn add_branches(&mut self, lowered: &mut Vec<Block>, branches: &[BlockId]) {
        for &id in branches {
            if let [Element::Union { branches, .. }] = self.ungrouped(id)[..] {
                self.add_branches(lowered, branches);
            } else {
                let mut branch = Block::default();
                self.add_elements(&mut branch, id, true);
                lowered.push(branch);
            }
        }
    }

    /// The finished elements of the block `id` and of the plain groups in it.
    fn ungrouped(&self, id: BlockId) -> Vec<&'q Element<'a>> {
        let mut elements = Vec::new();
        for element in &self.blocks[id].elements {
            match element {
                Element::Group(inner) => elements.extend(self.ungrouped(*inner)),
                Element::Statements(statements) if statements.objects.is_empty() => {}
                _ => elements.push(element),
            }
        }
        elements
    }

    fn add_statements(&mut self, block: &mut Block, statements: &Statements<'a>, is_branch: bool) {
        let Statements { subject, path: Some(path), objects } = statements else { return };
        let (path, is_inverse) = path.without_inverse();
        for object in objects {
            let ends = if is_inverse { [object, subject] } else { [subject, object] };
            if let Path::Property(property) = path {
                let statement = self.statement(ends, property);
                block.statements.extend(self.report.keep(statement));
            } else if let Path::Alternatives(bar, _) = *path {
                self.refuse_in_branch(is_branch, bar, "|", "write a branch for each property");
                let mut branches = Vec::new();
                let added = self.add_alternatives(&mut branches, ends, path, bar);
                block.groups.extend(self.report.keep(added).map(|()| Group::Union(branches)));
            }
        }
    }

    /// `?s p|q ?o` is `{ ?s p ?o } UNION { ?s q ?o }`.
    fn add_alternatives(
        &mut self,
        branches: &mut Vec<Block>,
        ends: [&Token<'a>; 2],
        path: &Path<'a>,
        bar: Span,
    ) -> Checked<()> {
        match path {
            Path::Property(property) => {
                branches.push(Block { statements: vec![self.statement(ends, property)?], ..Block::default() });
                Ok(())
            }
            Path::Alternatives(_, paths) => {
                self.expanded_alternatives += paths.len() - 1;
                if self.expanded_alternatives > MOST_PARTS {
                    return Err(too_many_parts(bar));
                }
                paths.iter().try_for_each(|path| self.add_alternatives(branches, ends, path, bar))
            }
            Path::Inverse(_) => Err(Diagnostic::unsupported(bar, PATHS)),
        }
    }

    fn statement(&mut self, [subject, object]: [&Token<'a>; 2], property: &Token<'a>) -> Checked<Statement> {
        if subject.is_literal() {
            return Err(Diagnostic::invalid(
                subject.span,
                "a statement starts with a variable or an IRI, not a literal",
            ));
        }
        let subject = self.terms.operand(subject)?;
        Ok(Statement { subject, predicate: self.terms.intern(property)?, object: self.terms.operand(object)? })
    }

    fn bind(&mut self, keyword: Span, value: &Expression<'a>, variable: &Token<'a>) -> Checked<Bind> {
        let value =
            value.term().ok_or_else(|| Diagnostic::unsupported(keyword, "BIND takes only the IRI of a resource"))?;
        Ok(Bind { value: self.terms.operand(value)?, variable: self.terms.operand(variable)? })
    }
}
