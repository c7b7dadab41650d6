//! Combines the conditions of a filter, and decides where the triples go that they have to read.
//!
//! To compare a Knora value, an extra triple has to fetch its content. That triple is joined into the filter's block
//! only if the join loses no solution that the filter would keep. Otherwise it goes into an `EXISTS`.

use super::{Block, Predicate, Statement};
use crate::sparql::{Expression, Pattern};

/// A condition, with the stored triples that bind what it looks at.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Test {
    reads: Vec<Statement>,
    expression: Expression,
}

impl From<Expression> for Test {
    fn from(expression: Expression) -> Self {
        Self::new(Vec::new(), expression)
    }
}

impl Test {
    /// Holds if `reads`, which are [explicit](Statement::explicit), match so that `expression` is true.
    pub fn new(reads: Vec<Statement>, expression: Expression) -> Self {
        Self { reads, expression }
    }

    /// Makes the test safe to add to `block`. If the block may leave the subject of a read unbound, the read would
    /// range over the whole store, so it is guarded by `BOUND`.
    pub(super) fn guarded_for(self, block: &Block) -> Self {
        let mut subjects = self.reads.iter().filter_map(|read| read.subject.as_variable());
        match subjects.find(|subject| !block.binds(subject)) {
            Some(subject) => Expression::And(vec![Expression::call("BOUND", subject), self.into_expression()]).into(),
            None => self,
        }
    }

    /// `block`, narrowed to the solutions that pass.
    pub(super) fn added_to(self, mut block: Block) -> Block {
        self.reads.into_iter().for_each(|read| block.add(read));
        // As a filter of its own, each operand of `&&` can be tested as soon as its variables are bound.
        match self.expression {
            Expression::And(operands) => block.filters.extend(operands),
            expression => block.filters.push(expression),
        }
        block
    }

    /// The test as one expression, with its reads inside an `EXISTS`.
    fn into_expression(self) -> Expression {
        if self.reads.is_empty() {
            return self.expression;
        }
        let triples = self.reads.into_iter().filter_map(|read| match read.predicate {
            Predicate::Explicit(predicate) => Some(Pattern::triple(read.subject, predicate, read.object)),
            _ => None,
        });
        Expression::Exists(triples.chain([Pattern::Filter(self.expression)]).collect())
    }

    pub(super) fn all(tests: Vec<Self>) -> Self {
        let (reads, operands): (Vec<_>, _) = tests.into_iter().map(|test| (test.reads, test.expression)).unzip();
        Self::new(reads.concat(), Expression::And(operands))
    }

    /// Alternatives share their triples only if each of them needs them all.
    pub(super) fn any(tests: Vec<Self>) -> Self {
        match tests.first().filter(|first| tests.iter().all(|test| test.reads == first.reads)) {
            Some(first) => {
                Self::new(first.reads.clone(), Expression::Or(tests.into_iter().map(|test| test.expression).collect()))
            }
            None => Expression::Or(tests.into_iter().map(Self::into_expression).collect()).into(),
        }
    }
}
