//! Puts records together into the graph that they were split from.

use foldhash::{HashMap, HashSet};
use oxrdf::{BlankNode, NamedNode, NamedOrBlankNode, TermRef, Triple};

use super::label::{SharingKey, sharing_key};
use super::record::Record;
use super::triple_set::has_type;
use super::triple_term::{blank_nodes, leaves, rename_nodes};
use super::vocab::rcn;

/// `records` as one graph. The copies of a shared blank node are one node again, as far as they still agree. No other
/// blank node is in two records.
pub fn assemble<'a>(records: impl Iterator<Item = &'a Record>) -> Vec<Triple> {
    join(&records.collect::<Vec<_>>())
}

fn join(records: &[&Record]) -> Vec<Triple> {
    let nodes = BlankNodes::new(records);
    let originals = nodes.originals();
    let blank = |number: usize| BlankNode::new_unchecked(format!("n{}", originals[number]));
    let mut graph = Vec::with_capacity(records.iter().map(|record| record.triples().count()).sum());
    // A statement with an IRI can be in several records too.
    let mut stated = HashSet::default();
    for (at, record) in records.iter().enumerate() {
        for triple in record.triples() {
            let subject = nodes.number(at, triple.subject.as_ref().into());
            let is_root = triple.subject.as_ref() == (&record.iri).into();
            if subject.is_some_and(|it| originals[it] != it) || (is_root && has_type(triple, rcn::HOLDER)) {
                continue;
            }
            let mut joined = triple.clone();
            rename_nodes(&mut joined, &|node| Some(blank(nodes.number(at, node.into())?).into()));
            if is_root || subject.is_some() || stated.insert(joined.clone()) {
                graph.push(joined);
            }
        }
    }
    graph
}

/// The blank nodes of all records, numbered through.
#[derive(Default)]
struct BlankNodes<'a> {
    numbers: HashMap<(usize, &'a str), usize>,
    /// The nodes that have each sharing key.
    copies: HashMap<SharingKey, Vec<SharedCopy<'a>>>,
    /// For each key, those of the shared nodes that point at it.
    parents: HashMap<SharingKey, HashSet<SharingKey>>,
    count: usize,
}

struct SharedCopy<'a> {
    number: usize,
    /// Each predicate, with the leaves of its object.
    properties: Vec<(&'a NamedNode, Vec<Leaf<'a>>)>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Leaf<'a> {
    Fixed(TermRef<'a>),
    Blank(usize),
}

impl<'a> BlankNodes<'a> {
    fn new(records: &[&'a Record]) -> Self {
        let mut all = Self::default();
        for (at, record) in records.iter().enumerate() {
            let mut copies: HashMap<&NamedOrBlankNode, (SharingKey, SharedCopy<'_>)> = HashMap::default();
            for node in &record.nodes {
                let NamedOrBlankNode::BlankNode(blank) = node else { continue };
                all.numbers.insert((at, blank.as_str()), all.count);
                let copy = SharedCopy { number: all.count, properties: Vec::new() };
                copies.extend(sharing_key(node.as_ref(), "").map(|key| (node, (key, copy))));
                all.count += 1;
            }
            if copies.is_empty() {
                continue;
            }
            for triple in record.triples() {
                let Some((key, copy)) = copies.get_mut(&triple.subject) else { continue };
                let leaf = |leaf| all.number(at, leaf).map_or(Leaf::Fixed(leaf), Leaf::Blank);
                copy.properties.push((&triple.predicate, leaves(&triple.object).map(leaf).collect()));
                for child in blank_nodes(&triple.object).filter_map(|it| sharing_key(it.into(), "")) {
                    all.parents.entry(child).or_default().insert(*key);
                }
            }
            for (key, copy) in copies.into_values() {
                all.copies.entry(key).or_default().push(copy);
            }
        }
        all
    }

    fn number(&self, record: usize, term: TermRef<'_>) -> Option<usize> {
        let TermRef::BlankNode(blank) = term else { return None };
        self.numbers.get(&(record, blank.as_str())).copied()
    }

    /// For each node, the first that it is one with.
    ///
    /// All copies with a key start out as one. They part where their triples differ, and the copies that point at them
    /// are then compared again.
    fn originals(&self) -> Vec<usize> {
        let mut originals: Vec<_> = (0..self.count).collect();
        for copies in self.copies.values() {
            copies.iter().for_each(|copy| originals[copy.number] = copies[0].number);
        }
        let mut pending: Vec<_> = self.copies.keys().copied().collect();
        let mut is_pending: HashSet<_> = pending.iter().copied().collect();
        while let Some(key) = pending.pop() {
            is_pending.remove(&key);
            let copies = &self.copies[&key];
            let parted = part(copies, &originals);
            if copies.iter().zip(&parted).any(|(copy, &original)| originals[copy.number] != original) {
                copies.iter().zip(parted).for_each(|(copy, original)| originals[copy.number] = original);
                pending.extend(self.parents.get(&key).into_iter().flatten().filter(|&&it| is_pending.insert(it)));
            }
        }
        originals
    }
}

/// For each of `copies`, the first that has been one with it so far and has the same triples.
fn part(copies: &[SharedCopy<'_>], originals: &[usize]) -> Vec<usize> {
    let mut properties = HashMap::default();
    let mut firsts = HashMap::default();
    let mut parted = Vec::new();
    for copy in copies {
        let mut content = Vec::new();
        for (predicate, leaves) in &copy.properties {
            let joined = |&leaf| if let Leaf::Blank(node) = leaf { Leaf::Blank(originals[node]) } else { leaf };
            let object: Vec<_> = leaves.iter().map(joined).collect();
            let next = properties.len();
            content.push(*properties.entry((predicate, object)).or_insert(next));
        }
        content.sort_unstable();
        parted.push(*firsts.entry((originals[copy.number], content)).or_insert(copy.number));
    }
    parted
}
