//! The parts of Knora's ontologies that only `Search::ontology` needs: cardinalities, comments and hints for editors.

use oxrdf::vocab::{rdf, rdfs};
use oxrdf::{NamedNodeRef, Triple};

use super::vocab::{gui, kb, owl};
use crate::sparql::{Construct, Pattern, var};

/// Predicates that occur only in ontologies, and that a query has no use for.
const DETAILS: [NamedNodeRef<'_>; 8] = [
    owl::CARDINALITY,
    owl::MIN_CARDINALITY,
    owl::MAX_CARDINALITY,
    gui::ORDER,
    gui::ELEMENT,
    gui::ATTRIBUTE,
    kb::IS_EDITABLE,
    kb::CAN_BE_INSTANTIATED,
];

/// What is said of an ontology itself.
const HEADER: [NamedNodeRef<'_>; 5] =
    [rdf::TYPE, rdfs::LABEL, rdfs::COMMENT, kb::ATTACHED_TO_PROJECT, kb::LAST_MODIFICATION_DATE];

/// The direct axioms, which an [`Ontology`](super::ontology::Ontology) does not give back as they were stated.
const STRUCTURE: [NamedNodeRef<'_>; 3] = [rdfs::SUB_CLASS_OF, rdfs::SUB_PROPERTY_OF, owl::ON_PROPERTY];

/// The triples from which an ontology's document is written.
#[derive(Clone, Debug, Default)]
pub(super) struct Definitions(pub Vec<Triple>);

impl Definitions {
    /// Extends the `query` for the ontologies to fetch all that [`read`](Self::read) keeps.
    pub fn extend_query(query: Construct) -> Construct {
        let fact = || Pattern::triple(var("entity"), var("predicate"), var("object"));
        let among = |predicates: &[NamedNodeRef<'_>]| Pattern::values(var("predicate"), predicates.iter().copied());
        let headers = vec![Pattern::triple(var("entity"), rdf::TYPE, owl::ONTOLOGY), among(&HEADER), fact()];
        let branches = vec![query.patterns, vec![among(&DETAILS), fact()], headers];
        Construct { patterns: vec![Pattern::Union(branches)], ..query }
    }

    pub fn read<'a>(triples: impl Iterator<Item = &'a Triple>) -> Self {
        let kept = [&DETAILS[..], &HEADER, &STRUCTURE].concat();
        Self(triples.filter(|triple| kept.contains(&triple.predicate.as_ref())).cloned().collect())
    }
}
