//! The difference between two RDF documents: the quads to remove, and the quads to add.
//!
//! Quads without blank nodes are compared as sets. Blank nodes have no names that mean anything across documents, so
//! they are first paired in the way that leaves the least to report. Those of `before` keep their labels, which makes
//! `(before − removals) ∪ additions` isomorphic to `after`.
//!
//! ```
//! use recension::diff::{Options, diff};
//! use recension::rdf::{Terms, parse};
//!
//! let mut terms = Terms::new();
//! let mut read = |city| {
//!     let text = format!("PREFIX : <http://example.org/> :mill :address [ :city '{city}' ; :number 7 ] .");
//!     parse(&mut terms, &text, Default::default())
//! };
//! let (before, after) = (read("Ghent")?, read("Gent")?);
//! let diff = diff(&terms, &before, &after, &Options::default());
//! assert_eq!((diff.removals().len(), diff.additions().len()), (1, 1));
//! # Ok::<(), recension::Error>(())
//! ```

mod change_set;
mod changes;
mod compare;
mod context;
mod extract;
#[cfg(feature = "revision")]
mod isomorphic;
mod live;
mod matching;
mod merge;
mod order;
mod patch;
mod paths;
mod quads;
mod replacements;
mod sparql_update;
mod text;
mod values;

#[cfg(feature = "revision")]
pub(crate) use isomorphic::are_isomorphic;
#[cfg(feature = "revision")]
pub(crate) use values::key as value_key;

pub use change_set::ChangeSetOptions;
pub use changes::{PredicateChanges, SubjectChanges};
pub use live::LiveDiff;
pub use merge::{Conflict, ConflictKind, Merge, MergeOptions, Prefer, merge};
pub use patch::{Fit, Patch};
pub use paths::{Path, Step};

use std::str::FromStr;

use crate::Error;
use crate::rdf::{Document, Prefixes, Quad, QuadSet, Terms};

/// When two literals count as the same.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Literals {
    /// When they have the same lexical form, datatype and language.
    #[default]
    Term,
    /// Also when they spell the same XML Schema value, as `01` and `1.0` do, or one instant in two time zones.
    Value,
}

impl FromStr for Literals {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        match name {
            "term" => Ok(Self::Term),
            "value" => Ok(Self::Value),
            _ => Err(Error::invalid(format!("literals must be \"term\" or \"value\", not \"{name}\""))),
        }
    }
}

/// How to compare.
#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    /// When two literals count as the same.
    pub literals: Literals,
    /// The most steps to spend on pairing blank nodes. The default is a hundred million, and more for large documents.
    pub max_steps: Option<u64>,
}

/// Compares two documents whose terms are both in `terms`.
pub fn diff(terms: &Terms, before: &Document, after: &Document, options: &Options) -> Diff {
    let mut prefixes = after.prefixes.clone();
    prefixes.fill_from(&before.prefixes);
    let comparison = compare::compare(terms, &before.quads, &after.quads, options);
    Diff::from_parts(extract::extract(terms, &comparison, prefixes))
}

/// Compares two graphs of `oxrdf` triples.
pub fn diff_triples(before: &[oxrdf::Triple], after: &[oxrdf::Triple], options: &Options) -> Diff {
    let mut terms = Terms::new();
    let [before, after] = [before, after]
        .map(|triples| Document::from(triples.iter().map(|triple| terms.intern_triple(triple)).collect::<QuadSet>()));
    diff(&terms, &before, &after, options)
}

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

    /// The unchanged quads of each connected group of blank nodes that a change touches. They say which nodes are meant.
    pub fn context(&self) -> &[Quad] {
        &self.0.context
    }

    /// The prefixes of both documents. Where they disagree, `after` wins.
    pub fn prefixes(&self) -> &Prefixes {
        &self.0.prefixes
    }

    /// Whether the pairing of blank nodes ran out of steps. The diff is then still correct, but may be needlessly large.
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
