//! Changes of the two sides that do not go together.

use crate::diff::merge::versions::Sides;

/// Why changes clash. Where several clashes make one conflict, the first cause in this order describes it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Cause {
    /// Both created a subject, with different statements.
    SameNewSubject,
    /// Both took a value away, and disagree on what takes its place.
    RivalValues,
    /// One made a statement again with a new name for one of its IRIs, and the other removed it.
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
    /// Their links form a circle in a list.
    ListCircle,
    /// Their links form a circle in a hierarchy.
    HierarchyCircle,
}

pub struct Clash {
    pub cause: Cause,
    /// The side that removed what the other changed, or none.
    pub remover: Sides,
    /// The quads at which the conflict may be reported.
    pub at: Vec<usize>,
    /// More quads that are in dispute.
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
