//! Shows a [`Forest`](super::forest::Forest) a document in which no triple term has a blank node.
//!
//! Each such node is masked, so an edit of it is no edit of its reifier. A node that occurs only in triple terms is
//! known by nothing else, so it is hung from their subjects, under a predicate that spells out its place:
//!
//! ```text
//! _:r rdf:reifies <<( _:a :p 1 )>> .     →     _:r rdf:reifies <<( ? :p 1 )>> ; ⟨first in <<( ? :p 1 )>>⟩ _:a .
//! ```

use hashbrown::{HashMap, HashSet};

use crate::diff::quads::blank_nodes;
use crate::rdf::{Quad, TermId, Terms};

/// What stands for a blank node. No document has it, since an IRI has no spaces.
const MASK: &str = "any blank node";

/// What tells a reifier's triple from others: its subject, its predicate, and the first blank node of its object. A
/// node that occurs only in triple terms tells nothing, and is left out.
pub type Reified = [Option<TermId>; 3];

/// A document with its triple terms masked.
pub struct Masked {
    pub quads: Vec<Quad>,
    /// The triple of each blank reifier. Of several, it is the same one in each document that has them all.
    pub reified: HashMap<TermId, (TermId, Reified)>,
}

impl Masked {
    pub fn of(terms: &mut Terms, quads: &[Quad]) -> Self {
        let mut masked = Self { quads: Vec::with_capacity(quads.len()), reified: HashMap::new() };
        if !terms.has_triple_terms() {
            masked.quads.extend(quads);
            return masked;
        }
        let outside: HashSet<TermId> = quads.iter().copied().flat_map(blank_nodes).collect();
        let mask = terms.iri(MASK);
        for &quad in quads {
            if !quad.object.is_triple() {
                masked.quads.push(quad);
                continue;
            }
            let object = terms.map_leaves(quad.object, &mut |_, id| if id.is_blank() { mask } else { id });
            masked.quads.push(Quad { object, ..quad });
            let inner: Vec<TermId> = terms.leaves(quad.object).filter(|id| id.is_blank()).collect();
            for (position, &node) in inner.iter().enumerate().filter(|(_, node)| !outside.contains(*node)) {
                let predicate = terms.iri(&format!("{position} in {} {}", quad.predicate.index(), object.index()));
                masked.quads.push(Quad { predicate, object: node, ..quad });
            }
            if let Some(triple) = terms.reified(quad).filter(|_| quad.subject.is_blank()) {
                let subject = Some(triple.subject).filter(|id| id.is_iri() || outside.contains(id));
                let found = (
                    object,
                    [subject, Some(triple.predicate), terms.leaves(triple.object).find(|id| outside.contains(id))],
                );
                let known = masked.reified.entry(quad.subject).or_insert(found);
                *known = if found.0 < known.0 { found } else { *known };
            }
        }
        masked
    }
}
