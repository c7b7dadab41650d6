//! Filters, and where the triples go that they have to read.
//!
//! Comparing a value may take a triple that leads to its content. That triple joins the filter's block
//! only if this rules out no solution that the filter would keep. Otherwise it goes into an `EXISTS`.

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

    /// The test as it has to be in `block`. A subject that the block may leave unbound must not be read from,
    /// or it would range over the whole store.
    pub(super) fn within(self, block: &Block) -> Self {
        let mut subjects = self.reads.iter().filter_map(|read| read.subject.as_variable());
        match subjects.find(|subject| !block.binds(subject)) {
            Some(subject) => Expression::And(vec![Expression::call("BOUND", subject), self.sealed()]).into(),
            None => self,
        }
    }

    /// `block`, narrowed to the solutions that pass.
    pub(super) fn added_to(self, mut block: Block) -> Block {
        self.reads.into_iter().for_each(|read| block.add(read));
        // Apart, each operand of `&&` can be tested as soon as its own variables are bound.
        match self.expression {
            Expression::And(operands) => block.filters.extend(operands),
            expression => block.filters.push(expression),
        }
        block
    }

    /// The test as one expression.
    fn sealed(self) -> Expression {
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
            None => Expression::Or(tests.into_iter().map(Self::sealed).collect()).into(),
        }
    }
}
