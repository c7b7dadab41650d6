//! Indexes the quads of the baseline and of each piece, and picks out the few that a diff needs to see.

use super::counts::QuadCounts;
use super::groups::{Class, Groups, Occurrence};
use super::labels::{self, Numbers};
use super::parsed::{EntryId, PIECE_LENGTH};
use crate::diff::extract::free_label;
use crate::diff::matching::default_steps;
use crate::diff::quads::blank_nodes;
use crate::diff::{Diff, Literals, Options, diff, values};
use crate::rdf::{Document, Prefixes, Quad, QuadSet, Term, TermId, Terms, taken_numbers};

const BEFORE: usize = 0;
const AFTER: usize = 1;

#[derive(Default)]
struct Entry {
    quads: Vec<Quad>,
    /// The numbers that the piece uses after `_:b`.
    taken: Vec<usize>,
    anonymous_count: usize,
    is_removed: bool,
    /// How many entries, and how many anonymous nodes, came before it when that was last needed.
    rank: usize,
    anonymous_before: usize,
}

#[derive(Default)]
pub struct QuadIndex {
    pub terms: Terms,
    baseline: Vec<Quad>,
    prefixes: Prefixes,
    literals: Literals,
    entries: Vec<Entry>,
    /// The entries that were removed since the last diff, and those whose ids can be used again.
    removed: Vec<EntryId>,
    vacant: Vec<EntryId>,
    ground: QuadCounts,
    /// The ground quads again, by the values of their literals, if that is how they are compared.
    ground_values: QuadCounts,
    groups: [Groups; 2],
    /// The classes whose groups are not known to pair off.
    unsettled: Vec<Class>,
    blank_quad_count: usize,
    numbers: Numbers,
}

impl QuadIndex {
    pub fn new(terms: Terms, Document { quads, prefixes }: Document, literals: Literals) -> Self {
        let mut index = Self { terms, prefixes, literals, ..Self::default() };
        let baseline = quads.as_slice().to_vec();
        drop(quads);
        index.count(&baseline, BEFORE, 0, 1);
        Self { baseline, ..index }
    }

    /// Forgets all but the baseline.
    pub fn reset(&mut self) {
        let Self { terms, baseline, prefixes, literals, .. } = std::mem::take(self);
        let (terms, baseline) = copy_out(&{ terms }, &{ baseline }, prefixes);
        *self = Self::new(terms, baseline, literals);
    }

    /// The baseline, with a table of its own.
    pub fn baseline(&self) -> (Terms, Document) {
        copy_out(&self.terms, &self.baseline, self.prefixes.clone())
    }

    /// Roughly the bytes of the tables that never shrink, which tell when a rebuild is due.
    pub fn size(&self) -> usize {
        self.terms.text_len() + 24 * self.terms.len() + 32 * self.ground.len() + PIECE_LENGTH * self.removed.len()
    }

    /// Adds the `quads` that were read from `source`.
    pub fn add(&mut self, quads: &QuadSet, source: &str) -> EntryId {
        let id = self.vacant.pop().unwrap_or_else(|| {
            self.entries.push(Entry::default());
            self.entries.len() - 1
        });
        let taken = sorted_set(&Vec::from_iter(taken_numbers(source)));
        taken.iter().for_each(|&number| self.numbers.take(number));
        let mut anonymous_count = 0;
        let mut rename = |term: TermId| {
            let position = term.is_blank().then(|| labels::position(self.terms.value(term), &taken)).flatten();
            position.map_or(term, |position| {
                anonymous_count = anonymous_count.max(position + 1);
                self.terms.blank(&labels::placeholder(id, position))
            })
        };
        let quads: Vec<_> = quads.iter().map(|quad| quad.map(&mut rename)).collect();
        self.count(&quads, AFTER, id, 1);
        self.entries[id] = Entry { quads, taken, anonymous_count, ..Entry::default() };
        id
    }

    pub fn remove(&mut self, id: EntryId) {
        let quads = std::mem::take(&mut self.entries[id].quads);
        self.count(&quads, AFTER, id, -1);
        self.entries[id].is_removed = true;
        self.removed.push(id);
    }

    /// Adds quads to one side if `step` is 1, and removes them if it is -1.
    fn count(&mut self, quads: &[Quad], side: usize, entry: EntryId, step: i32) {
        for (&quad, index) in quads.iter().zip(0..) {
            let value = self.value(quad.object);
            if quad.is_ground() {
                self.ground.count(quad, side, step);
                if self.literals == Literals::Value {
                    self.ground_values.count(Quad { object: value, ..quad }, side, step);
                }
                continue;
            }
            self.blank_quad_count = self.blank_quad_count.wrapping_add_signed(step as isize);
            if step > 0 {
                self.groups[side].add(Occurrence { quad, value, entry, index });
            } else {
                self.groups[side].remove(quad);
            }
        }
    }

    /// The term by which `object` is compared. The key of a value gets a space for its datatype, which no real term
    /// has.
    fn value(&mut self, object: TermId) -> TermId {
        if self.literals == Literals::Value
            && let Term::Literal(literal) = self.terms.get(object)
            && let Some(key) = values::key(literal)
        {
            return self.terms.intern(Term::typed(&key, " "));
        }
        object
    }

    /// The diff of the baseline and the entries, which are in the text in this `order`.
    pub fn diff(&mut self, order: impl Iterator<Item = EntryId>, prefixes: &Prefixes, options: Options) -> Diff {
        let mut terms = Terms::new();
        let mut sides = [&self.prefixes, prefixes].map(|p| Document { quads: QuadSet::new(), prefixes: p.clone() });
        for (quad, side) in self.ground.differences() {
            let by_value = Quad { object: self.value(quad.object), ..quad };
            if !self.ground_values.has(by_value, 1 - side) {
                sides[side].quads.insert(quad.map(|id| terms.intern(self.terms.get(id))));
            }
        }
        let (occurrences, uneven) = self.gather_unsettled(order);
        for (mut occurrences, side) in occurrences.into_iter().zip(0..) {
            // Ties between pairings are broken by the order of the quads, so it must be that of the documents.
            occurrences.sort_by_key(|it| (if side == AFTER { self.entries[it.entry].rank } else { 0 }, it.index));
            for occurrence in occurrences {
                sides[side].quads.insert(occurrence.quad.map(|id| match self.terms.get(id) {
                    Term::Blank(_) if side == AFTER => terms.blank(&self.label_in_after(id)),
                    term => terms.intern(term),
                }));
            }
        }
        let max_steps = options.max_steps.or(Some(default_steps(self.blank_quad_count)));
        let diff = diff(&terms, &sides[BEFORE], &sides[AFTER], &Options { max_steps, ..options });

        // A group of the baseline that the diff does not mention has an isomorphic partner. If all groups of a class
        // do, later diffs can skip the class.
        self.unsettled = uneven;
        for id in diff.removals().iter().chain(diff.context()).copied().flat_map(blank_nodes) {
            let node = self.terms.find(diff.terms().get(id));
            self.unsettled.extend(node.and_then(|node| self.groups[BEFORE].class_of(node)));
        }
        diff
    }

    /// The quads of each side in the unsettled classes, and those classes that have more nodes on one side.
    fn gather_unsettled(&mut self, order: impl Iterator<Item = EntryId>) -> ([Vec<Occurrence>; 2], Vec<Class>) {
        self.groups[BEFORE].regroup(|_| false, &mut self.unsettled);
        self.groups[AFTER].regroup(|id| self.entries[id].is_removed, &mut self.unsettled);
        // Label numbers are released this late so that those which a reparsed piece still uses never become free, which
        // would clear the cache of free numbers.
        while let Some(id) = self.removed.pop() {
            std::mem::take(&mut self.entries[id].taken).into_iter().for_each(|number| self.numbers.release(number));
            self.vacant.push(id);
        }
        let mut occurrences = [Vec::new(), Vec::new()];
        let mut uneven = sorted_set(&self.unsettled);
        uneven.retain(|&class| {
            let [before, after] = [BEFORE, AFTER].map(|side| self.groups[side].gather(class, &mut occurrences[side]));
            before != after
        });
        if !occurrences[AFTER].is_empty() {
            let mut anonymous_before = 0;
            for (rank, id) in order.enumerate() {
                let entry = &mut self.entries[id];
                (entry.rank, entry.anonymous_before) = (rank, anonymous_before);
                anonymous_before += entry.anonymous_count;
            }
        }
        (occurrences, uneven)
    }

    /// The label that a diff of the whole documents gives this node if it is new.
    fn label_in_after(&mut self, id: TermId) -> String {
        let label = match labels::parse_placeholder(self.terms.value(id)) {
            Some((entry, position)) => self.numbers.label(self.entries[entry].anonymous_before + position),
            None => self.terms.value(id).to_owned(),
        };
        let is_used = |label: &str, side: usize| {
            self.terms.find(Term::Blank(label)).and_then(|id| self.groups[side].class_of(id)).is_some()
        };
        if is_used(&label, BEFORE) {
            free_label(&label, |label| is_used(label, BEFORE) || is_used(label, AFTER))
        } else {
            label
        }
    }
}

fn copy_out(source: &Terms, quads: &[Quad], prefixes: Prefixes) -> (Terms, Document) {
    let mut terms = Terms::new();
    let mut copies = vec![TermId::MAX; source.len()];
    let mut copy = |id: TermId| {
        if copies[id.index()] == TermId::MAX {
            copies[id.index()] = terms.intern(source.get(id));
        }
        copies[id.index()]
    };
    let quads = quads.iter().map(|quad| quad.map(&mut copy)).collect();
    (terms, Document { quads, prefixes })
}

fn sorted_set<T: Copy + Ord>(items: &[T]) -> Vec<T> {
    let mut sorted = items.to_vec();
    sorted.sort_unstable();
    sorted.dedup();
    sorted
}
