//! The terms inside RDF 1.2's triple terms, which nest only as objects. Without the feature `rdf-12` there are none.

use std::iter;

use oxrdf::{BlankNodeRef, NamedOrBlankNode, NamedOrBlankNodeRef, Term, TermRef, Triple};

use super::vocab::REIFIES;

/// The triple of `term`, if it is a triple term.
pub fn inner(term: &Term) -> Option<&Triple> {
    match term {
        #[cfg(feature = "rdf-12")]
        Term::Triple(triple) => Some(triple),
        _ => None,
    }
}

pub fn inner_mut(term: &mut Term) -> Option<&mut Triple> {
    match term {
        #[cfg(feature = "rdf-12")]
        Term::Triple(triple) => Some(triple),
        _ => None,
    }
}

/// The triples in `term`, outermost first.
pub fn nested(term: &Term) -> impl Iterator<Item = &Triple> {
    iter::successors(inner(term), |triple| inner(&triple.object))
}

/// The last object in `term`, which is the only place for a literal. Any other term is its own.
pub fn innermost(term: &Term) -> &Term {
    nested(term).last().map_or(term, |triple| &triple.object)
}

/// The IRIs, blank nodes and literals of `term`, from left to right.
pub fn leaves(term: &Term) -> impl Iterator<Item = TermRef<'_>> {
    let starts = nested(term).flat_map(|triple| [TermRef::from(&triple.subject), (&triple.predicate).into()]);
    starts.chain([innermost(term).as_ref()])
}

/// The blank node that `term` is, or those that it holds.
pub fn blank_nodes(term: &Term) -> impl Iterator<Item = BlankNodeRef<'_>> {
    leaves(term).filter_map(|leaf| if let TermRef::BlankNode(blank) = leaf { Some(blank) } else { None })
}

/// The triple that the subject of `triple` is a reifier of, if `triple` says so.
pub fn reified(triple: &Triple) -> Option<&Triple> {
    inner(&triple.object).filter(|_| triple.predicate == REIFIES)
}

/// Has `edit` change `triple`, and then each triple inside it.
pub fn edit_levels(triple: &mut Triple, edit: &mut dyn FnMut(&mut Triple)) {
    let mut level = Some(triple);
    while let Some(triple) = level {
        edit(triple);
        level = inner_mut(&mut triple.object);
    }
}

/// Renames each subject and object in `triple`, at any depth, that `name` gives a name for.
pub fn rename_nodes(triple: &mut Triple, name: &dyn Fn(NamedOrBlankNodeRef<'_>) -> Option<NamedOrBlankNode>) {
    edit_levels(triple, &mut |triple| {
        if let Some(subject) = name(triple.subject.as_ref()) {
            triple.subject = subject;
        }
        if let Some(object) = node_ref(&triple.object).and_then(name) {
            triple.object = object.into();
        }
    });
}

/// `term`, if it can be a subject.
pub fn node_ref(term: &Term) -> Option<NamedOrBlankNodeRef<'_>> {
    match term {
        Term::NamedNode(iri) => Some(iri.into()),
        Term::BlankNode(blank) => Some(blank.into()),
        _ => None,
    }
}

/// Whether `term` is a literal with a base direction.
pub fn has_direction(term: TermRef<'_>) -> bool {
    matches!(crate::rdf::Term::from(term), crate::rdf::Term::Literal(literal) if literal.direction().is_some())
}
