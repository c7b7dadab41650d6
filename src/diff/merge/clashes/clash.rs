//! Changes of the two sides that do not go together.

use crate::diff::merge::versions::Sides;

/// Why changes clash. Where several clashes make one conflict, the first cause in this order describes it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Cause {
    /// Both created a subject, with different statements.
    SameNewSubject,
    /// Both removed a value, and disagree on its replacement.
    CompetingValues,
    /// One renamed an IRI in a statement that the other removed.
    RenamedAndRemoved,
    /// One moved a value to another predicate or graph, and the other removed it or moved it elsewhere.
    MovedAndRemoved,
    /// One changed a subject or a blank node that the other removed.
    EditOfRemoved,
    /// One annotated a triple that the other changed or removed.
    AnnotationOfRemoved,
    /// One made a new link to a subject that the other removed.
    LinkToRemoved,
    /// One moved or rewrote a blank node that the other changed or removed.
    UncertainNode,
    /// Each gave a value to a property that has only one.
    TooManyValues,
    /// They gave one value under two properties that exclude each other.
    DisjointProperties,
    /// Their links form a cycle in a list.
    ListCycle,
    /// Their links form a cycle in a hierarchy.
    HierarchyCycle,
}

pub struct Clash {
    pub cause: Cause,
    /// The side that removed what the other changed, or 0 if neither did.
    pub remover: Sides,
    /// The indices of the quads at which the conflict may be reported.
    pub at: Vec<usize>,
    /// The indices of the other quads that are part of the clash.
    pub with: Vec<usize>,
}

impl Clash {
    pub fn new(cause: Cause, remover: Sides, at: Vec<usize>) -> Self {
        Self { cause, remover, at, with: Vec::new() }
    }

    pub fn with(self, quads: impl IntoIterator<Item = usize>) -> Self {
        Self { with: quads.into_iter().collect(), ..self }
    }
}
