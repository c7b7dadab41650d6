//! Applies the rules that depend on types, and builds the [`Query`] that the later stages get.

mod condition;
mod output;
mod statement;

use hashbrown::HashSet;
use oxrdf::Variable;
use oxrdf::vocab::xsd;

use super::check::{Keyword, Meaning, Named};
use super::tree::{self, Term, Test};
use super::types::{Reason, Types, noun, reason};
use crate::gravsearch::diagnostic::{Checked, Diagnostic, Report};
use crate::gravsearch::query::{Block, Group, Query, Type};
use crate::gravsearch::value_type::ValueType;
use crate::sparql::Node;

/// The query, unless it breaks a rule.
pub(super) fn resolve(named: &Named<'_>, types: &Types, report: &mut Report) -> Option<Query> {
    let resolver = Resolver::new(named, types);
    let main = named.main_resource()?;
    report.keep(resolver.check_main_resource(main));
    let block = resolver.block(&named.tree.block, report);
    let construct = resolver.construct(report);
    let order_by = named.tree.order_by.iter().filter_map(|key| report.keep(resolver.sort_key(key, main))).collect();
    resolver.warn_of_unbound_operands(report);
    let typed = |(id, conclusion): (usize, &super::types::Conclusion)| {
        let of = if resolver.is_label[id] { Type::Literal(xsd::STRING.into()) } else { conclusion.of.clone() };
        (named.names[id].node.clone(), of)
    };
    let query = Query {
        schema: named.schema,
        main_resource: report.keep(resolver.variable(main))?,
        construct,
        block,
        order_by,
        page: named.tree.page,
        inference: named.uses_inference(),
        types: types.iter().map(typed).collect(),
    };
    (!report.has_errors()).then_some(query)
}

/// The vectors are by the position of a term among the tree's nodes.
struct Resolver<'a> {
    named: &'a Named<'a>,
    types: &'a Types,
    /// Whether a pattern, a `BIND` or a function gives the term a value, be it only in a negation.
    is_bound: Vec<bool>,
    /// Whether the term is the object of `rdfs:label`.
    is_label: Vec<bool>,
    /// Whether the term is the subject of a pattern.
    is_subject: Vec<bool>,
    /// Whether the term is what a resource has under a foreign property or a property variable.
    is_foreign_object: Vec<bool>,
}

impl<'a> Resolver<'a> {
    fn new(named: &'a Named<'a>, types: &'a Types) -> Self {
        let [mut is_bound, mut is_label, mut is_subject, mut is_foreign_object] =
            [(); 4].map(|()| vec![false; named.names.len()]);
        for (block, _) in &named.blocks {
            bound_in(named, block).for_each(|term| is_bound[term.id] = true);
            for statement in named.patterns(block) {
                is_label[statement.object.id] |= named.is(statement.predicate, Keyword::Label);
                is_subject[statement.subject.id] = true;
                is_foreign_object[statement.object.id] |= named.is_knora()
                    && matches!(named.meaning(statement.predicate), Meaning::Foreign | Meaning::Variable)
                    && matches!(types.instance(statement.subject), Some(Type::Resource(_)));
            }
        }
        Self { named, types, is_bound, is_label, is_subject, is_foreign_object }
    }

    fn block(&self, written: &'a tree::Block, report: &mut Report) -> Block {
        let mut block = Block::default();
        for bind in &written.binds {
            if let (Node::Variable(variable), Node::Iri(iri)) =
                (self.named.node(bind.variable), self.named.node(bind.value))
            {
                block.binds.push((variable.clone(), iri.clone()));
            }
        }
        let mut seen = HashSet::new();
        for statement in self.named.patterns(written).filter(|statement| seen.insert(statement.ids())) {
            if let Some(kind) = report.keep(self.kind(statement)) {
                self.add_statement(&mut block, statement, kind);
            }
        }
        for group in &written.groups {
            block.groups.push(match group {
                tree::Group::Optional(inner) => Group::Optional(self.block(inner, report)),
                tree::Group::Minus(inner) => Group::Minus(self.block(inner, report)),
                tree::Group::Union(branches) => Group::Union(branches.iter().map(|b| self.block(b, report)).collect()),
            });
        }
        block.filters = written.filters.iter().filter_map(|filter| self.filter(filter, report)).collect();
        block
    }

    fn warn_of_unbound_operands(&self, report: &mut Report) {
        let operands = self.named.blocks.iter().flat_map(|(block, _)| block.tests()).flat_map(Test::operands);
        for term in operands.filter(|&term| self.named.variable(term).is_some() && !self.is_bound[term.id]) {
            let message = format!("{} is in no statement, so this condition never holds", self.named.text(term));
            report.add(self.named.with_nearest_variable(Diagnostic::warning(term.span, message), term));
        }
    }

    fn variable(&self, term: Term) -> Checked<Variable> {
        self.named.variable(term).cloned().ok_or_else(|| self.named.mistake(term, "has to be a variable"))
    }

    /// The kind of Knora value that the variable `term` stands for.
    fn value_type(&self, term: Term) -> Option<ValueType> {
        match self.types.instance(term).filter(|_| self.named.variable(term).is_some() && !self.is_label[term.id])? {
            Type::Value(kind) => Some(*kind),
            // In the complex schema too, an annotation or a filter may give such a value the datatype of its content.
            Type::Literal(datatype) if self.is_foreign_object[term.id] => ValueType::of_datatype(datatype.as_str()),
            _ => None,
        }
    }

    /// The error "`term` is a date, `but`".
    fn mistyped(&self, term: Term, but: &str) -> Diagnostic {
        let what = match self.types.get(term) {
            _ if self.is_label[term.id] => "is a label".into(),
            Some(conclusion) if conclusion.is_property => "is a property".into(),
            Some(conclusion) => format!("is {}", noun(self.named, &conclusion.of)),
            None if self.is_bound[term.id] => "has no type".into(),
            None => "is in no statement of WHERE".into(),
        };
        let mistake = self.named.mistake(term, &format!("{what}, {but}"));
        match self.types.get(term) {
            Some(conclusion) => {
                let Reason { message, place, .. } = reason(self.named, self.named.text(term), conclusion);
                mistake.with_related(place, message)
            }
            None => self.named.with_nearest_variable(mistake, term),
        }
    }
}

/// The terms to which `block` itself gives values.
fn bound_in<'a>(named: &'a Named<'a>, block: &'a tree::Block) -> impl Iterator<Item = Term> {
    let stated = named.patterns(block).flat_map(tree::Statement::terms);
    let matched = block.calls().flat_map(|call| call.arguments.iter().copied());
    stated.chain(matched).chain(block.binds.iter().map(|bind| bind.variable))
}
