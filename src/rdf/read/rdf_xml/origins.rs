//! Which element of RDF/XML states which triples, for editing a text in place.

use hashbrown::HashMap;
use roxmltree::Node;

use crate::rdf::Quad;

/// For each element, by its offset: its own triple, and those that its name and attributes imply. Of a node element's
/// own triple only the subject counts.
#[derive(Default)]
pub struct Origins {
    elements: HashMap<usize, (Option<Quad>, Vec<Quad>)>,
    /// The element that is being read.
    current: usize,
}

impl Origins {
    /// From now on, triples are implied by `element`.
    pub(super) fn enter(&mut self, element: Node<'_, '_>, own: Option<Quad>) {
        self.current = element.range().start;
        let entry = self.elements.entry(self.current).or_default();
        entry.0 = own.or(entry.0);
    }

    pub(super) fn imply(&mut self, quad: Quad) {
        self.elements.entry(self.current).or_default().1.push(quad);
    }

    /// The triples of `element`, unless the parser passed over it.
    pub fn take(&mut self, element: Node<'_, '_>) -> Option<(Quad, Vec<Quad>)> {
        let (own, implied) = self.elements.remove(&element.range().start)?;
        Some((own?, implied))
    }
}
