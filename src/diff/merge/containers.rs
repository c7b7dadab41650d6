//! Lets the members of an `rdf:Bag`, `rdf:Seq` or `rdf:Alt` be merged as a list.
//!
//! Removing one member renumbers all that follow, which would hide the other side's changes to them. So the members
//! are turned into a list before the merge, and numbered again after it:
//!
//! ```text
//! :bag rdf:_1 "barn" ; rdf:_2 "mill" .     ⇄     :bag <members> ("barn" "mill") .
//! ```

use hashbrown::{HashMap, HashSet};

use crate::rdf::vocab::rdf;
use crate::rdf::{Quad, QuadSet, TermId, Terms};

/// The predicate from a container to its list. No document has it, since an IRI has no spaces.
const MEMBERS: &str = "http://www.w3.org/1999/02/22-rdf-syntax-ns#_ members";

/// The containers of which a triple term names a member by its number, which therefore has to stay as it is.
pub fn pinned(terms: &Terms, documents: [&QuadSet; 3]) -> HashSet<TermId> {
    let triples = documents.into_iter().flatten().flat_map(|quad| terms.nested_triples(quad.object));
    triples.filter_map(|[subject, predicate, _]| member_number(terms, predicate).map(|_| subject)).collect()
}

/// `quads`, with a list for each container whose members are numbered from 1 with no gap and no number twice,
/// and that is not among the `pinned`.
pub fn to_lists(terms: &mut Terms, quads: &[Quad], pinned: &HashSet<TermId>) -> Vec<Quad> {
    let mut numbers: HashMap<(TermId, TermId), Vec<usize>> = HashMap::new();
    for quad in quads {
        if let Some(number) = member_number(terms, quad.predicate) {
            numbers.entry((quad.graph, quad.subject)).or_default().push(number);
        }
    }
    numbers.retain(|(_, container), numbers| {
        numbers.sort_unstable();
        !pinned.contains(container) && numbers.iter().copied().eq(1..=numbers.len())
    });
    if numbers.is_empty() {
        return quads.to_vec();
    }

    let [members, first, rest, nil] = [MEMBERS, rdf::FIRST, rdf::REST, rdf::NIL].map(|iri| terms.iri(iri));
    let mut cells = HashMap::new();
    let mut listed = Vec::with_capacity(quads.len());
    for &quad in quads {
        let (container, graph) = ((quad.graph, quad.subject), quad.graph);
        let (Some(number), Some(all)) = (member_number(terms, quad.predicate), numbers.get(&container)) else {
            listed.push(quad);
            continue;
        };
        let cells: &Vec<TermId> =
            cells.entry(container).or_insert_with(|| all.iter().map(|_| terms.fresh_blank()).collect());
        let cell = cells[number - 1];
        if number == 1 {
            listed.push(Quad::new(quad.subject, members, cell, graph));
        }
        listed.push(Quad::new(cell, first, quad.object, graph));
        listed.push(Quad::new(cell, rest, cells.get(number).copied().unwrap_or(nil), graph));
    }
    listed
}

/// The numbered members that the lists of [`to_lists`] stand for.
pub struct Numbering {
    /// For each quad of such a list, the member whose cell it is about.
    members: HashMap<Quad, Quad>,
    first: TermId,
}

impl Numbering {
    /// Numbers the members of the container lists in `quads`, which must all be complete.
    pub fn of(terms: &mut Terms, quads: &[Quad]) -> Self {
        let [head, first, rest] = [MEMBERS, rdf::FIRST, rdf::REST].map(|iri| terms.iri(iri));
        let of_cells = quads.iter().filter(|quad| [first, rest].contains(&quad.predicate));
        let mut of_cells: HashMap<_, _> = of_cells.map(|&quad| ((quad.subject, quad.predicate), quad)).collect();
        let mut members = HashMap::new();
        for &start in quads.iter().filter(|quad| quad.predicate == head) {
            let mut cell = start.object;
            for number in 1.. {
                let (Some(value), Some(link)) = (of_cells.remove(&(cell, first)), of_cells.remove(&(cell, rest)))
                else {
                    break;
                };
                let predicate = terms.iri(&format!("{}_{number}", rdf::NAMESPACE));
                let member = Quad { predicate, object: value.object, ..start };
                members.entry(start).or_insert(member);
                members.extend([(value, member), (link, member)]);
                cell = link.object;
            }
        }
        Self { members, first }
    }

    /// The member that `quad` is about, if it is part of a container's list.
    pub fn member(&self, quad: Quad) -> Option<Quad> {
        self.members.get(&quad).copied()
    }

    /// `quads`, with members in place of the lists.
    pub fn restore(&self, quads: impl IntoIterator<Item = Quad>) -> impl Iterator<Item = Quad> {
        quads.into_iter().filter_map(|quad| match self.member(quad) {
            Some(member) => (quad.predicate == self.first).then_some(member),
            None => Some(quad),
        })
    }
}

/// The number in `rdf:_1`, `rdf:_2` and so on.
fn member_number(terms: &Terms, predicate: TermId) -> Option<usize> {
    let digits = terms.value(predicate).strip_prefix(rdf::NAMESPACE)?.strip_prefix('_')?;
    digits.parse().ok().filter(|_| !digits.starts_with(['0', '+']))
}
