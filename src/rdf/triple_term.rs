//! Triple terms, and ways to reach the terms inside them.
//!
//! The methods exist with and without the feature `rdf-12`, so that their callers need not ask which it is.

use std::iter;

use super::vocab::rdf;
use super::{Quad, Term, TermId, Terms};

#[cfg(feature = "rdf-12")]
pub(super) use view::StoredTriple;
#[cfg(feature = "rdf-12")]
pub use view::TripleTerm;

/// How deep triple terms may nest. Code that works on them, here and in `oxrdf`, recurses that deep.
pub const MAX_TRIPLE_DEPTH: usize = 64;

impl Terms {
    /// The triple terms that `id` consists of, outermost first. RDF lets them nest only as objects.
    pub fn nested_triples(&self, id: TermId) -> impl Iterator<Item = [TermId; 3]> + '_ {
        iter::successors(self.triple(id), |&[_, _, object]| self.triple(object))
    }

    /// The IRIs, blank nodes and literals in a triple term, as they are written from left to right. Any other term is
    /// its own only leaf.
    pub fn leaves(&self, id: TermId) -> impl Iterator<Item = TermId> + '_ {
        iter::once(id).chain(self.nested_triples(id).flatten()).filter(|id| !id.is_triple())
    }

    /// The subject, the predicate, the [leaves](Self::leaves) of the object, and the graph.
    pub fn quad_leaves(&self, quad: Quad) -> impl Iterator<Item = TermId> + '_ {
        [quad.subject, quad.predicate].into_iter().chain(self.leaves(quad.object)).chain([quad.graph])
    }

    /// The term with `replace` applied to each of its [leaves](Self::leaves).
    pub fn map_leaves(&mut self, id: TermId, replace: &mut dyn FnMut(&mut Self, TermId) -> TermId) -> TermId {
        #[cfg(feature = "rdf-12")]
        if let Some(parts) = self.triple(id) {
            let parts = parts.map(|part| self.map_leaves(part, replace));
            return self.triple_term(parts);
        }
        replace(self, id)
    }

    /// The quad with `replace` applied to each of its [leaves](Self::quad_leaves).
    pub fn map_quad(&mut self, quad: Quad, replace: &mut dyn FnMut(&mut Self, TermId) -> TermId) -> Quad {
        quad.map(|id| self.map_leaves(id, replace))
    }

    /// Copies a term of the table `source`, with `copy` making each of its [leaves](Self::leaves).
    pub fn copy_with(
        &mut self,
        source: &Self,
        id: TermId,
        copy: &mut dyn FnMut(&mut Self, TermId) -> TermId,
    ) -> TermId {
        match source.triple(id) {
            #[cfg(feature = "rdf-12")]
            Some(parts) => {
                let parts = parts.map(|part| self.copy_with(source, part, copy));
                self.triple_term(parts)
            }
            _ => copy(self, id),
        }
    }

    /// Like [`map_quad`](Self::map_quad), but adds nothing to the table. A triple term that it lacks is
    /// [`TermId::MAX`], which is in no quad.
    #[inline]
    pub fn find_mapped(&self, quad: Quad, replace: impl Fn(TermId) -> TermId) -> Quad {
        fn find(terms: &Terms, id: TermId, replace: &dyn Fn(TermId) -> TermId) -> TermId {
            let Some(parts) = terms.triple(id) else { return replace(id) };
            terms.find_triple_term(parts.map(|part| find(terms, part, replace))).unwrap_or(TermId::MAX)
        }
        quad.map(|id| if id.is_triple() { find(self, id, &replace) } else { replace(id) })
    }

    /// The blank nodes among the [leaves](Self::quad_leaves) of `quad`.
    pub fn blank_nodes(&self, quad: Quad) -> impl Iterator<Item = TermId> + '_ {
        self.quad_leaves(quad).filter(|id| id.is_blank())
    }

    /// If `quad` says `r rdf:reifies <<( s p o )>>`, the quad `s p o` in the same graph.
    pub fn reified(&self, quad: Quad) -> Option<Quad> {
        let [subject, predicate, object] = self.triple(quad.object)?;
        (self.get(quad.predicate) == Term::Iri(rdf::REIFIES))
            .then_some(Quad::new(subject, predicate, object, quad.graph))
    }

    /// Whether `id` is a term that RDF 1.1 does not have: a triple term, or a literal with a base direction.
    pub fn is_rdf_12(&self, id: TermId) -> bool {
        id.is_triple() || matches!(self.get(id), Term::Literal(literal) if literal.direction().is_some())
    }
}

#[cfg(feature = "rdf-12")]
mod view {
    use std::cmp::Ordering;
    use std::fmt;
    use std::hash::{Hash, Hasher};
    use std::sync::OnceLock;

    use oxrdf::{TermRef, Triple};

    use crate::rdf::{Quad, Term, TermId, Terms};

    /// What a table keeps of a triple term.
    #[derive(Clone, Debug)]
    pub struct StoredTriple {
        pub parts: [TermId; 3],
        /// `oxrdf` borrows a triple term as a whole, so the table has to own one. It is made when first asked for.
        oxrdf: OnceLock<Box<Triple>>,
    }

    impl StoredTriple {
        pub fn new(parts: [TermId; 3]) -> Self {
            Self { parts, oxrdf: OnceLock::new() }
        }
    }

    /// A borrowed view of a triple term. It compares and sorts by its text, whichever table it is from.
    /// [`Terms::triple_term`] makes a triple term.
    #[derive(Clone, Copy)]
    pub struct TripleTerm<'a>(Owner<'a>);

    #[derive(Clone, Copy)]
    enum Owner<'a> {
        Table(&'a Terms, TermId),
        Oxrdf(&'a Triple),
    }

    impl<'a> TripleTerm<'a> {
        pub(in crate::rdf) fn stored(terms: &'a Terms, id: TermId) -> Self {
            Self(Owner::Table(terms, id))
        }

        /// Subject, predicate and object.
        pub fn terms(self) -> [Term<'a>; 3] {
            match self.0 {
                Owner::Table(terms, id) => terms.stored_triple(id).parts.map(|part| terms.get(part)),
                Owner::Oxrdf(Triple { subject, predicate, object }) => {
                    [TermRef::from(subject), predicate.into(), object.into()].map(Term::from)
                }
            }
        }
    }

    impl<'a> From<&'a Triple> for TripleTerm<'a> {
        fn from(triple: &'a Triple) -> Self {
            Self(Owner::Oxrdf(triple))
        }
    }

    impl<'a> From<TripleTerm<'a>> for &'a Triple {
        fn from(triple: TripleTerm<'a>) -> Self {
            match triple.0 {
                Owner::Table(terms, id) => {
                    let StoredTriple { parts: [subject, predicate, object], oxrdf } = terms.stored_triple(id);
                    let quad = Quad::triple(*subject, *predicate, *object);
                    oxrdf.get_or_init(|| Box::new(terms.triple_ref(quad).into_owned()))
                }
                Owner::Oxrdf(triple) => triple,
            }
        }
    }

    impl fmt::Debug for TripleTerm<'_> {
        fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            self.terms().fmt(f)
        }
    }

    impl PartialEq for TripleTerm<'_> {
        fn eq(&self, other: &Self) -> bool {
            self.terms() == other.terms()
        }
    }

    impl Eq for TripleTerm<'_> {}

    impl PartialOrd for TripleTerm<'_> {
        fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
            Some(self.cmp(other))
        }
    }

    impl Ord for TripleTerm<'_> {
        fn cmp(&self, other: &Self) -> Ordering {
            self.terms().cmp(&other.terms())
        }
    }

    impl Hash for TripleTerm<'_> {
        fn hash<H: Hasher>(&self, hasher: &mut H) {
            self.terms().hash(hasher);
        }
    }
}

#[cfg(all(test, feature = "rdf-12"))]
mod tests {
    use super::*;
    use crate::rdf::Direction;

    fn nested(terms: &mut Terms) -> TermId {
        let [s, p, x] = [terms.iri("x:s"), terms.iri("x:p"), terms.blank("x")];
        let text = terms.intern(Term::directed("a", "AR", Some(Direction::Rtl)));
        let inner = terms.triple_term([x, p, text]);
        terms.triple_term([s, p, inner])
    }

    #[test]
    fn a_triple_term_is_the_same_in_another_table_and_through_oxrdf() {
        let (mut terms, mut other) = (Terms::new(), Terms::new());
        let id = nested(&mut terms);
        assert_eq!(terms.get(id).to_string(), r#"<<( <x:s> <x:p> <<( _:x <x:p> "a"@ar--rtl )>> )>>"#);
        assert_eq!(other.find(terms.get(id)), None);
        let copy = other.intern(terms.get(id));
        assert_eq!(other.get(copy), terms.get(id));
        assert_eq!(other.find_oxrdf(terms.term_ref(id).unwrap()), Some(copy));
    }

    #[test]
    fn a_blank_node_inside_is_known_from_the_id_and_can_be_replaced() {
        let mut terms = Terms::new();
        let id = nested(&mut terms);
        let ground = terms.map_leaves(id, &mut |terms, leaf| if leaf.is_blank() { terms.iri("x:b") } else { leaf });
        assert!(id.holds_blank() && !id.is_blank() && ground.is_triple() && !ground.holds_blank());
        let leaves: Vec<_> = terms.leaves(ground).map(|leaf| terms.value(leaf)).collect();
        assert_eq!(leaves, ["x:s", "x:p", "x:b", "x:p", "a"]);
    }
}
