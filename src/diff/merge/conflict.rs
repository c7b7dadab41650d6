//! Conflicts as data, and as text for people.

use super::regions::Region;
use super::versions::{BASE, OURS, THEIRS, Versions};
use crate::diff::order::Order;
use crate::diff::paths::Paths;
use crate::rdf::{Prefixes, Quad, TermId, Terms};

/// How two changes are at odds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ConflictKind {
    /// Both sides replaced one value, differently, or one replaced it and the other removed it.
    Value,
    /// One side removed a subject or a blank node altogether, and the other added to it.
    Removed,
    /// Both rearranged a list, and no list has both arrangements.
    List,
}

impl ConflictKind {
    /// The kind as JavaScript sees it.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Value => "value",
            Self::Removed => "removed",
            Self::List => "list",
        }
    }
}

/// A part of the document that the two sides changed in ways that do not go together.
///
/// The merged document has one side's version of it. Taking that out and putting the other's in is always sound.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Conflict {
    /// What happened.
    pub kind: ConflictKind,
    /// A quad at whose subject and predicate the changes clash.
    pub at: Quad,
    /// What happened and where, on one line.
    pub message: String,
    /// The part as the base has it.
    pub base: Vec<Quad>,
    /// The part as we have it.
    pub ours: Vec<Quad>,
    /// The part as they have it.
    pub theirs: Vec<Quad>,
}

impl Conflict {
    /// The message, and a line for each quad of each version.
    ///
    /// ```text
    /// ex:mill ex:name: both sides changed it
    ///   base    ex:mill ex:name "Old Mill"
    ///   ours    ex:mill ex:name "Town Mill"
    ///   theirs  ex:mill ex:name "New Mill"
    /// ```
    pub fn to_text(&self, terms: &Terms, prefixes: &Prefixes) -> String {
        let mut text = format!("{}\n", self.message);
        for (side, quads) in [("base  ", &self.base), ("ours  ", &self.ours), ("theirs", &self.theirs)] {
            if quads.is_empty() {
                text += &format!("  {side}  (nothing)\n");
            }
            for &quad in quads {
                let [subject, predicate, object, _] = quad.terms().map(|id| terms.get(id).turtle(prefixes));
                let (predicate, graph) = (predicate.as_predicate(), in_graph(terms, prefixes, quad));
                text += &format!("  {side}  {subject} {predicate} {object}{graph}\n");
            }
        }
        text
    }
}

/// The conflict of each region.
pub fn describe(terms: &Terms, prefixes: &Prefixes, versions: &Versions, regions: &[Region<'_>]) -> Vec<Conflict> {
    if regions.is_empty() {
        return Vec::new();
    }
    let order = Order::of(terms, &[versions.quads()]);
    let paths = Paths::of(terms.len(), &order, &[versions.quads()]);
    let conflict = |Region { clash, quads }: &Region<'_>| {
        let at = versions.spelled(clash.quads[0]);
        let path = paths.path(at.subject).map(|path| path.to_text(terms, prefixes)).unwrap_or_default();
        let [subject, predicate] = [at.subject, at.predicate].map(|id| terms.get(id).turtle(prefixes));
        let what = match (clash.kind, clash.remover) {
            (ConflictKind::List, _) => "both sides rearranged the list",
            (_, OURS) => "we removed what they changed",
            (_, THEIRS) => "they removed what we changed",
            _ => "both sides changed it",
        };
        let message = format!("{path}{subject} {}{}: {what}", predicate.as_predicate(), in_graph(terms, prefixes, at));
        let [base, ours, theirs] = [BASE, OURS, THEIRS].map(|side| {
            let indices = quads.iter().filter(|&&index| versions.has(side, index));
            indices.map(|&index| versions.spelled(index)).collect()
        });
        Conflict { kind: clash.kind, at, message, base, ours, theirs }
    };
    regions.iter().map(conflict).collect()
}

fn in_graph(terms: &Terms, prefixes: &Prefixes, quad: Quad) -> String {
    if quad.graph == TermId::DEFAULT_GRAPH {
        String::new()
    } else {
        format!(" in {}", terms.get(quad.graph).turtle(prefixes))
    }
}
