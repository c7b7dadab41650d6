//! The answer to a `SELECT` query.

use oxrdf::{Term, Variable};

/// A table with one column per variable.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Solutions {
    /// The columns.
    pub variables: Vec<Variable>,
    /// The rows, each with one cell per column. An unbound variable is `None`.
    pub rows: Vec<Vec<Option<Term>>>,
}

impl Solutions {
    /// The rows, in order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Row<'_>> {
        self.rows.iter().map(|cells| Row { variables: &self.variables, cells })
    }
}

/// One row of [`Solutions`].
#[derive(Clone, Copy, Debug)]
pub struct Row<'a> {
    variables: &'a [Variable],
    cells: &'a [Option<Term>],
}

impl<'a> Row<'a> {
    /// The term that the variable `name` (without `?`) is bound to.
    pub fn get(self, name: &str) -> Option<&'a Term> {
        let column = self.variables.iter().position(|variable| variable.as_str() == name)?;
        self.cells.get(column)?.as_ref()
    }

    /// The IRI or the lexical form that the variable `name` is bound to.
    pub fn text(self, name: &str) -> Option<&'a str> {
        match self.get(name)? {
            Term::NamedNode(iri) => Some(iri.as_str()),
            Term::Literal(literal) => Some(literal.value()),
            _ => None,
        }
    }
}
