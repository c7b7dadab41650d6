//! Three-way merge.
//!
//! 1. [`align`] gives the blank nodes of all three documents common labels. From then on the documents are plain sets
//!    ([`versions`]): a quad is in the result if a side added it or neither removed it.
//! 2. [`clashes`] finds the changes that do not go together, with what [`vocabulary`] knows of OWL, SKOS and SHACL.
//! 3. [`regions`] widens each clash to a part that can be taken whole from one side, so that no half of a list or of a
//!    restriction is left. Each such part is a [`Conflict`].
//!
//! `docs/merge.md` states the laws that this keeps, and `tests/diff/merge/laws.rs` tests them.

mod align;
mod annotations;
mod clashes;
mod conflict;
mod containers;
mod regions;
mod renames;
mod versions;
mod vocabulary;

use std::str::FromStr;

use hashbrown::HashMap;

pub use conflict::{Conflict, ConflictKind};
use containers::Numbering;
pub(super) use renames::local_name;
use versions::{OURS, THEIRS, Versions, group_by};

use super::Literals;
use crate::Error;
use crate::rdf::{Document, TermId, Terms};

/// Whose version goes into the result where there is a conflict.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Prefer {
    /// Ours.
    #[default]
    Ours,
    /// Theirs.
    Theirs,
}

impl FromStr for Prefer {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        match name {
            "ours" => Ok(Self::Ours),
            "theirs" => Ok(Self::Theirs),
            _ => Err(Error::invalid(format!("prefer must be \"ours\" or \"theirs\", not \"{name}\""))),
        }
    }
}

/// How to merge.
#[derive(Clone, Copy, Debug, Default)]
pub struct MergeOptions {
    /// Whose version goes into the result where there is a conflict.
    pub prefer: Prefer,
    /// When two literals count as the same.
    pub literals: Literals,
    /// The most steps to spend on each pairing of blank nodes.
    pub max_steps: Option<u64>,
}

/// The outcome of [`merge`].
#[derive(Clone, Debug)]
pub struct Merge {
    /// The merged quads, in our order and then theirs, with the prefixes of all three documents.
    pub document: Document,
    /// The changes that could not both be made.
    pub conflicts: Vec<Conflict>,
    /// Whether the pairing of blank nodes ran out of steps. There may then be needless conflicts and repeated nodes.
    pub budget_exhausted: bool,
}

/// Makes both the changes from `base` to `ours` and those from `base` to `theirs`. All three have their terms in
/// `terms`. Every change ends up in the document or in a conflict.
pub fn merge(terms: &mut Terms, base: &Document, ours: &Document, theirs: &Document, options: &MergeOptions) -> Merge {
    let mut prefixes = ours.prefixes.clone();
    prefixes.fill_from(&theirs.prefixes);
    prefixes.fill_from(&base.prefixes);

    let versions = Versions::of(terms, [&base.quads, &ours.quads, &theirs.quads], options.literals, options.max_steps);
    let slots = group_by(versions.changed(), |index| versions.vocabulary.slot(versions.quad(index)));
    let annotations = annotations::changed(terms, &versions);
    let renames = renames::find(terms, &versions);
    let clashes = clashes::find(terms, &versions, &slots, &annotations, &renames);
    let regions = regions::around(terms, &versions, &slots, &annotations, &renames, &clashes);

    let mut is_kept: Vec<bool> = (0..versions.len()).map(|index| versions.survives(index)).collect();
    let preferred = if options.prefer == Prefer::Ours { OURS } else { THEIRS };
    for &index in regions.iter().flat_map(|region| &region.quads) {
        is_kept[index] = versions.has(preferred, index);
    }
    let kept: Vec<_> = (0..versions.len()).filter(|&at| is_kept[at]).map(|index| versions.as_written(index)).collect();
    let quads = Numbering::of(terms, &kept).restore(kept).collect();
    let conflicts = conflict::describe(terms, &prefixes, &versions, &regions);
    Merge { document: Document { quads, prefixes }, conflicts, budget_exhausted: versions.budget_exhausted() }
}

/// The new name of each IRI that a side has evidently renamed. The documents are the base, ours and theirs.
pub(super) fn renamed_iris(
    terms: &mut Terms,
    documents: &[Document; 3],
    options: &MergeOptions,
) -> HashMap<TermId, TermId> {
    let versions = Versions::of(terms, documents.each_ref().map(|it| &it.quads), options.literals, options.max_steps);
    renames::evident(terms, &versions)
}
