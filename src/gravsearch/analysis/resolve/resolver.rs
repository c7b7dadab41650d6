//! What resolving needs to know about each term, worked out once for the whole query.

use oxrdf::Variable;

use crate::gravsearch::analysis::check::{Keyword, Meaning, NamedTree};
use crate::gravsearch::analysis::tree::{self, Term};
use crate::gravsearch::analysis::types::{Reason, Types, noun, reason};
use crate::gravsearch::diagnostic::{Checked, Diagnostic};
use crate::gravsearch::query::Type;
use crate::gravsearch::value_type::ValueType;

/// A typed query. Each vector is indexed by [`Term::id`].
pub struct Resolver<'a> {
    pub named: &'a NamedTree<'a>,
    pub types: &'a Types,
    /// Whether a pattern, a `BIND` or a function gives the term a value, be it only in a negation.
    pub is_bound: Vec<bool>,
    /// Whether the term is the object of `rdfs:label`.
    pub is_label: Vec<bool>,
    /// Whether the term is the subject of a pattern.
    pub is_subject: Vec<bool>,
    /// Whether the term is what a resource has under a foreign property or a property variable.
    pub is_foreign_object: Vec<bool>,
}

impl<'a> Resolver<'a> {
    pub fn new(named: &'a NamedTree<'a>, types: &'a Types) -> Self {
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

    pub fn variable(&self, term: Term) -> Checked<Variable> {
        self.named.variable(term).cloned().ok_or_else(|| self.named.mistake(term, "has to be a variable"))
    }

    /// The kind of Knora value that the variable `term` stands for.
    pub fn value_type(&self, term: Term) -> Option<ValueType> {
        match self.types.instance(term).filter(|_| self.named.variable(term).is_some() && !self.is_label[term.id])? {
            Type::Value(kind) => Some(*kind),
            // In the complex schema too, an annotation or a filter may give such a value the datatype of its content.
            Type::Literal(datatype) if self.is_foreign_object[term.id] => ValueType::of_datatype(datatype.as_str()),
            _ => None,
        }
    }

    /// The error "`term` is a date, `but`".
    pub fn mistyped(&self, term: Term, but: &str) -> Diagnostic {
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
pub fn bound_in<'a>(named: &'a NamedTree<'a>, block: &'a tree::Block) -> impl Iterator<Item = Term> {
    let stated = named.patterns(block).flat_map(tree::Statement::terms);
    let matched = block.calls().flat_map(|call| call.arguments.iter().copied());
    stated.chain(matched).chain(block.binds.iter().map(|bind| bind.variable))
}
