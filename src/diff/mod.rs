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
mod edit;
mod extract;
#[cfg(feature = "revision")]
mod isomorphic;
mod live;
mod matching;
mod merge;
mod options;
mod order;
mod patch;
mod paths;
mod quads;
mod replacements;
mod result;
mod sparql_update;
mod text;
mod values;

#[cfg(feature = "revision")]
pub(crate) use isomorphic::are_isomorphic;
#[cfg(feature = "revision")]
pub(crate) use values::key as value_key;

pub(crate) use matching::{match_blank_nodes, match_unchanged};

pub use change_set::ChangeSetOptions;
pub use changes::{PredicateChanges, SubjectChanges};
pub use edit::{EditedText, LineConflict, TextMerge, TextMergeOptions, TextSource, merge_text};
pub use live::LiveDiff;
pub use merge::{Conflict, ConflictKind, Merge, MergeOptions, Prefer, merge};
pub use options::{Literals, Options};
pub use patch::{Fit, Patch};
pub use paths::{Path, Step};
pub use result::{Diff, Parts};

use crate::rdf::{Document, QuadSet, Terms};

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
