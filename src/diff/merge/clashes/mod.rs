//! Finds the changes of the two sides that do not go together. Every rule treats ours and theirs alike.

mod clash;
mod constraints;
mod cycles;
mod removals;
mod values;

pub use clash::{Cause, Clash};
pub use values::language;

use super::annotations::Annotation;
use super::renames::Renames;
use super::versions::Versions;
use crate::rdf::Terms;

/// `slots` has the changed quads of each slot.
pub fn find(
    terms: &Terms,
    versions: &Versions,
    slots: &[Vec<usize>],
    annotations: &[Annotation],
    renames: &Renames,
) -> Vec<Clash> {
    let mut clashes: Vec<_> = slots.iter().flat_map(|slot| values::competing_values(terms, versions, slot)).collect();
    clashes.extend(values::moved_and_removed(versions));
    clashes.extend(removals::renamed_and_removed(terms, versions, renames));
    clashes.extend(removals::additions_to_removed(terms, versions));
    clashes.extend(removals::removals_from_replaced(versions));
    clashes.extend(removals::annotations_of_removed(versions, annotations));
    clashes.extend(removals::links_to_removed(terms, versions));
    clashes.extend(removals::uncertain_nodes(versions));
    clashes.extend(constraints::same_new_subjects(versions));
    clashes.extend(constraints::too_many_values(terms, versions, slots));
    clashes.extend(constraints::disjoint_properties(versions));
    clashes.extend(cycles::cycles(versions));
    clashes
}
