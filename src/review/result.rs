//! The result of a review: plain data, which needs neither the documents nor their terms.

use super::text::Text;

/// What changed between two documents, for people. It displays as text.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Review {
    /// The entities that differ, in the order in which they are printed.
    pub entities: Vec<Entity>,
    /// What the change may have broken.
    pub warnings: Vec<Warning>,
}

/// How many entities had each [`Action`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Summary {
    /// See [`Action::Added`].
    pub added: usize,
    /// See [`Action::Removed`].
    pub removed: usize,
    /// See [`Action::Changed`].
    pub changed: usize,
    /// See [`Action::Renamed`].
    pub renamed: usize,
}

/// A subject that differs.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Entity {
    /// Its IRI. That is empty for what has none, such as a general class axiom or a rule.
    pub iri: String,
    /// Its label, if it has one.
    pub label: Option<String>,
    /// What headings call it: the label, and the IRI with a prefix.
    pub heading: Text,
    /// What happened to it as a whole.
    pub action: Action,
    /// The IRI that it had before it was renamed.
    pub from: Option<String>,
    /// What its changes amount to.
    pub kinds: Vec<Kind>,
    /// The IRIs of what replaces it, if it was obsoleted or merged.
    pub replaced_by: Vec<String>,
    /// The rename and the kinds in words, such as `moved from tool to vehicle`.
    pub remarks: Vec<Text>,
    /// Its statements that differ. If it was added or removed, that is all of them.
    pub changes: Vec<Change>,
}

/// What happened to an entity as a whole.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Action {
    /// Only `after` describes it.
    Added,
    /// Only `before` describes it.
    Removed,
    /// It is described differently.
    Changed,
    /// It has a new IRI, and may have other changes too.
    Renamed,
}

/// What the changes of an entity amount to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// One of its labels was replaced.
    Relabelled,
    /// It lost a parent and gained another.
    Moved,
    /// It was marked as deprecated or as replaced.
    Obsoleted,
    /// It became part of another entity.
    Merged,
}

/// A statement that was added, removed or replaced.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Change {
    /// The name of the property. It is empty for an item of a list.
    pub property: String,
    /// The IRI of the property, if it has one.
    pub property_iri: Option<String>,
    /// The value that was there, unless it is an addition.
    pub before: Option<Text>,
    /// The value that is there now, unless it is a removal.
    pub after: Option<Text>,
    /// What the values alone would not tell, such as `only reordered`.
    pub note: Option<String>,
    /// The changes of its annotations, of the statements of its blank node, or of the items of its list.
    pub details: Vec<Change>,
}

/// Something that the change may have broken.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Warning {
    /// The entity that is gone but still linked to, or the subject of an annotated statement that is gone.
    pub iri: String,
    /// One sentence.
    pub message: Text,
}

impl Review {
    /// How many entities had each action.
    pub fn summary(&self) -> Summary {
        let count = |action| self.entities.iter().filter(|entity| entity.action == action).count();
        let [added, removed, changed, renamed] = Action::ALL.map(count);
        Summary { added, removed, changed, renamed }
    }

    /// Whether the documents say the same.
    pub fn is_empty(&self) -> bool {
        self.entities.is_empty()
    }
}

impl Entity {
    /// The heading of the part of the review that it stands in.
    pub(super) fn section(&self) -> &'static str {
        SECTIONS[self.section_number()]
    }

    pub(super) fn section_number(&self) -> usize {
        // These mostly repeat what the narrower concepts say of themselves.
        let is_narrower =
            |change: &Change| change.property_iri.as_deref() == Some("http://www.w3.org/2004/02/skos/core#narrower");
        match self.action {
            Action::Renamed => 3,
            _ if self.kinds.contains(&Kind::Merged) => 1,
            _ if self.kinds.contains(&Kind::Obsoleted) => 2,
            Action::Removed => 0,
            Action::Added => 6,
            _ if self.kinds.contains(&Kind::Moved) => 4,
            _ if self.kinds.contains(&Kind::Relabelled) => 5,
            Action::Changed if !self.changes.is_empty() && self.changes.iter().all(is_narrower) => 8,
            Action::Changed => 7,
        }
    }
}

/// What can break other people's data comes first.
const SECTIONS: [&str; 9] = [
    "Removed",
    "Merged",
    "Obsoleted",
    "Renamed",
    "Moved",
    "Relabelled",
    "Added",
    "Changed",
    "Changed only in their narrower concepts",
];

impl Action {
    pub(crate) const ALL: [Self; 4] = [Self::Added, Self::Removed, Self::Changed, Self::Renamed];

    /// Its name in lower case.
    pub fn as_str(self) -> &'static str {
        ["added", "removed", "changed", "renamed"][self as usize]
    }
}

impl Kind {
    pub(crate) const ALL: [Self; 4] = [Self::Relabelled, Self::Moved, Self::Obsoleted, Self::Merged];

    /// Its name in lower case.
    pub fn as_str(self) -> &'static str {
        ["relabelled", "moved", "obsoleted", "merged"][self as usize]
    }
}

impl Change {
    /// Whether the statement is still there, and is shown only to say where its details belong.
    pub fn is_context(&self) -> bool {
        self.before == self.after && !self.details.is_empty()
    }
}
