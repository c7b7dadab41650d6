//! The result of a diff. Its ways of being shown and applied are in the files beside this one.

use crate::rdf::{Prefixes, Quad, Terms};

/// What a [`Diff`] consists of, for taking one to another place and putting it together there.
#[derive(Clone, Debug, Default)]
pub struct Parts {
    /// The terms of all the quads below.
    pub terms: Terms,
    /// See [`Diff::removals`].
    pub removals: Vec<Quad>,
    /// See [`Diff::additions`].
    pub additions: Vec<Quad>,
    /// See [`Diff::context`].
    pub context: Vec<Quad>,
    /// See [`Diff::prefixes`].
    pub prefixes: Prefixes,
    /// See [`Diff::budget_exhausted`].
    pub budget_exhausted: bool,
}

/// What changed between two documents. It needs neither of them, and displays as text for people.
#[derive(Clone, Debug, Default)]
pub struct Diff(Parts);

impl Diff {
    /// Puts together a diff that was taken apart.
    pub fn from_parts(parts: Parts) -> Self {
        Self(parts)
    }

    /// Takes the diff apart.
    pub fn into_parts(self) -> Parts {
        self.0
    }

    /// The diff's own table of terms, to which all its ids belong.
    pub fn terms(&self) -> &Terms {
        &self.0.terms
    }

    /// The quads that only `before` has, sorted by graph, subject, predicate and object.
    pub fn removals(&self) -> &[Quad] {
        &self.0.removals
    }

    /// The quads that only `after` has, in the same order. A new blank node has a label that `before` does not use.
    pub fn additions(&self) -> &[Quad] {
        &self.0.additions
    }

    /// The unchanged quads of each connected group of blank nodes that a change touches. They say which nodes are
    /// meant.
    pub fn context(&self) -> &[Quad] {
        &self.0.context
    }

    /// The prefixes of both documents. Where they disagree, `after` wins.
    pub fn prefixes(&self) -> &Prefixes {
        &self.0.prefixes
    }

    /// Whether the pairing of blank nodes ran out of steps. The diff is then still correct, but may be needlessly
    /// large.
    pub fn budget_exhausted(&self) -> bool {
        self.0.budget_exhausted
    }

    /// The number of removals and additions.
    pub fn size(&self) -> usize {
        self.removals().len() + self.additions().len()
    }

    /// Whether the documents say the same.
    pub fn is_empty(&self) -> bool {
        self.size() == 0
    }

    /// The diff that undoes this one.
    #[must_use]
    pub fn invert(mut self) -> Self {
        std::mem::swap(&mut self.0.removals, &mut self.0.additions);
        self
    }

    /// The same diff, shown with `prefixes` wherever it has none of that name.
    #[must_use]
    pub fn with_prefixes(mut self, prefixes: &Prefixes) -> Self {
        self.0.prefixes.fill_from(prefixes);
        self
    }
}
