//! Conflicts as data, and as text for people.

use super::clashes::{Cause, Clash};
use super::containers::Numbering;
use super::regions::Region;
use super::versions::{BASE, OURS, THEIRS, Versions};
use crate::diff::order::Order;
use crate::diff::paths::Paths;
use crate::rdf::{Prefixes, Quad, TermId, Terms, distinguish_look_alikes};

/// How two changes conflict.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ConflictKind {
    /// The sides disagree on a value: both replaced it, one replaced it and the other removed it, or each added one
    /// and the vocabulary does not allow both.
    Value,
    /// One side removed a subject, a blank node or a triple, and the other added to it, linked to it or annotated it.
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
        distinguish_look_alikes(text)
    }
}

/// The conflict of each region, in an order that does not depend on which side is ours.
pub fn describe(terms: &mut Terms, prefixes: &Prefixes, versions: &Versions, regions: &[Region<'_>]) -> Vec<Conflict> {
    if regions.is_empty() {
        return Vec::new();
    }
    let sides = [BASE, OURS, THEIRS];
    let part = |side, indices: &[usize]| -> Vec<Quad> {
        indices.iter().filter(|&&index| versions.has(side, index)).map(|&index| versions.as_written(index)).collect()
    };
    let documents = sides.map(|side| part(side, &Vec::from_iter(0..versions.len())));
    let numberings = documents.each_ref().map(|quads| Numbering::of(terms, quads));
    let documents = [0, 1, 2].map(|at| -> Vec<_> { numberings[at].restore(documents[at].iter().copied()).collect() });
    let documents = documents.each_ref().map(Vec::as_slice);
    let paths = Paths::of(terms.len(), &Order::of(terms, &documents), &documents);
    let terms = &*terms;

    // The label of a new blank node depends on the side that has it, so it must not affect the order.
    let rank = |index: usize| {
        let is_named = |id: &TermId| !id.is_blank() || versions.node_sides(*id) & BASE != 0;
        let quad = versions.quad(index);
        let names = [quad.graph, quad.subject, quad.predicate, quad.object].map(|id| Some(id).filter(is_named));
        (names[1].is_none(), names.map(|id| id.map(|id| terms.get(id))))
    };
    let mut places: Vec<_> = (regions.iter())
        .filter_map(|region| {
            let places = region.clashes.iter().flat_map(|&clash| clash.at.iter().map(move |&index| (clash, index)));
            let (clash, index) = places.min_by_key(|&(clash, index)| (clash.cause, rank(index)))?;
            Some((region, clash, index))
        })
        .collect();
    places.sort_by_key(|&(_, clash, index)| (rank(index), clash.cause));

    let conflict = |(region, clash, index): (&Region<'_>, &Clash, usize)| {
        let at = versions.as_written(index);
        let at = numberings.iter().filter_map(|numbering| numbering.member(at)).next().unwrap_or(at);
        let path = paths.path(at.subject).map(|path| path.to_text(terms, prefixes)).unwrap_or_default();
        let [subject, predicate] = [at.subject, at.predicate].map(|id| terms.get(id).turtle(prefixes));
        let (kind, what) = explain(clash);
        let message = format!("{path}{subject} {}{}: {what}", predicate.as_predicate(), in_graph(terms, prefixes, at));
        let [base, ours, theirs] = [0, 1, 2].map(|at| numberings[at].restore(part(sides[at], &region.quads)).collect());
        Conflict { kind, at, message, base, ours, theirs }
    };
    places.into_iter().map(conflict).collect()
}

fn explain(clash: &Clash) -> (ConflictKind, String) {
    use ConflictKind::{List, Removed, Value};
    let (one, other) = if clash.remover == OURS { ("we", "they") } else { ("they", "we") };
    match clash.cause {
        Cause::SameNewSubject => (Value, "both sides created this subject, with different statements".into()),
        Cause::CompetingValues if clash.remover == 0 => (Value, "both sides changed it".into()),
        Cause::CompetingValues => (Value, format!("{one} removed what {other} changed")),
        Cause::RenamedAndRemoved => (Removed, format!("{one} changed or removed what {other} have under a new name")),
        Cause::MovedAndRemoved => (Value, format!("{one} changed or removed what {other} moved")),
        Cause::EditOfRemoved => (Removed, format!("{one} removed what {other} changed")),
        Cause::AnnotationOfRemoved => (Removed, format!("{one} changed or removed the triple that {other} annotated")),
        Cause::LinkToRemoved => (Removed, format!("{one} removed a subject that {other} now refer to")),
        Cause::UncertainNode => (Value, "both sides changed it, and it is unclear which blank node is which".into()),
        Cause::TooManyValues => (Value, "together, the two sides give it more values than it may have".into()),
        Cause::DisjointProperties => (Value, "the sides gave one value to properties that exclude each other".into()),
        Cause::ListCycle => (List, "both sides rearranged the list".into()),
        Cause::HierarchyCycle => (Value, "together, the two sides' links form a cycle".into()),
    }
}

fn in_graph(terms: &Terms, prefixes: &Prefixes, quad: Quad) -> String {
    if quad.graph == TermId::DEFAULT_GRAPH {
        String::new()
    } else {
        format!(" in {}", terms.get(quad.graph).turtle(prefixes))
    }
}
