//! Finds what differs and what it amounts to. Nothing here is put into words.

mod differences;
mod kinds;
mod renames;
mod sharing;
mod warnings;

pub use differences::{Difference, Subject, differences, without_common};
pub use kinds::Fate;
pub use renames::{Renames, count_common, renames};
pub use warnings::{DanglingLinks, OrphanAnnotation};

use hashbrown::HashMap;

use crate::rdf::{Document, Labels, TermId};
use crate::review::model::Model;

pub struct Findings {
    pub fates: HashMap<TermId, Fate>,
    pub dangling_links: Vec<DanglingLinks>,
    pub orphan_annotations: Vec<OrphanAnnotation>,
}

pub fn findings(
    model: &Model<'_>,
    differences: &[Difference],
    renames: &Renames,
    labels: &[Labels; 2],
    context: &[Document],
) -> Findings {
    Findings {
        fates: kinds::fates(model, differences, labels),
        dangling_links: warnings::dangling_links(model, differences, renames, context),
        orphan_annotations: warnings::orphan_annotations(differences),
    }
}
