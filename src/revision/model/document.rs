//! Splits a document into its records, so that nothing of it is lost.

use foldhash::{HashMap, HashSet};
use oxrdf::{GraphNameRef, NamedNode, NamedOrBlankNode, TermRef, Triple};

pub use super::assembly::assemble;
use super::extent::Extent;
use super::homes::{self, Root};
use super::label::{self, SharingKey};
use super::layout::Layout;
use super::record::Record;
use super::sharing;
use super::tolerance::Tolerance;
use super::triple_set::{Node, Place, TripleSet, is_typed_statement};
use super::triple_term::{blank_nodes, reified};
use crate::rdf::{QuadSet, TermId, Terms};
use crate::{Error, Result};

#[cfg(test)]
mod tests;

/// Records that share a blank node each get a copy of it. This is how many triples the copies may add.
const MAX_COPIED_TRIPLES: usize = 1_000_000;

/// How much of its dataset a document is.
#[derive(Clone, Copy, PartialEq)]
enum Scope {
    /// Some records. It may be put together from what was read, and must not touch any other record.
    Part,
    Whole,
}

/// The records of a document that is part of a dataset, in the order in which they come.
pub fn records(layout: &Layout, terms: &Terms, quads: &QuadSet, max_records: usize) -> Result<Vec<Record>> {
    split(layout, checked_triples(layout, terms, quads)?, max_records, Scope::Part)
}

/// The records of a document that is to be the whole dataset. Rootless nodes that none of them can be the home of are
/// put in one more, which has the dataset's IRI.
pub fn all_records(layout: &Layout, terms: &Terms, quads: &QuadSet, max_records: usize) -> Result<Vec<Record>> {
    split(layout, checked_triples(layout, terms, quads)?, max_records, Scope::Whole)
}

fn split(layout: &Layout, triples: TripleSet, max_records: usize, scope: Scope) -> Result<Vec<Record>> {
    let nodes = triples.nodes();
    let root = |place: Place| match &nodes[place].name {
        NamedOrBlankNode::NamedNode(iri) if !nodes[place].is_statement => Some(Root { iri: iri.clone(), place }),
        _ => None,
    };
    let roots: Vec<_> = triples.subject_places().filter_map(root).collect();
    check_count(roots.len(), max_records)?;
    roots.iter().try_for_each(|root| layout.tolerance.record(root.iri.as_str(), "the IRI of each record").map(drop))?;
    let mut shares = Shares::new(&triples, roots.iter().map(|root| &root.iri).chain([&layout.dataset]).collect());
    for (record, root) in roots.iter().enumerate() {
        shares.give(record, Some(root.place), &[])?;
    }
    for (home, rootless) in homes::assign(&triples, &layout.dataset, &roots, &shares.owners) {
        if home.is_none() {
            if scope == Scope::Part || is_typed_statement(&triples, &layout.dataset.clone().into()) {
                return Err(homeless(&nodes[rootless[0]], &layout.dataset));
            }
            check_count(roots.len() + 1, max_records)?;
        }
        shares.give(home.unwrap_or(roots.len()), home.map(|home| roots[home].place), &rootless)?;
    }
    let keys = shares.keys();
    let Shares { iris, extents, copies, .. } = shares;

    let mut nodes = triples.into_nodes();
    let subjects: HashSet<_> = roots.iter().map(|root| &root.iri).collect();
    let record = |(iri, extent): (&NamedNode, &Extent)| {
        let record = Record::gather(iri, extent, &mut |place| {
            let Node { name, triples, .. } = &mut nodes[place];
            if copies[place] == 1 {
                return (name.clone(), std::mem::take(triples));
            }
            let is_elsewhere =
                |triple: &Triple| reifies_for(triple).is_some_and(|it| it != iri && subjects.contains(it));
            (name.clone(), triples.iter().filter(|triple| !is_elsewhere(triple)).cloned().collect())
        });
        let record = with_keys(record, extent, &keys, scope);
        // Without the rest of the document a walk may take another order, and a snapshot is read without it.
        let is_entangled = extent.has_rootless || extent.places().any(|place| copies[place] > 1);
        if is_entangled { Record::from_triples(iri, [record.body, record.reifications].concat()) } else { record }
    };
    Ok(iris.into_iter().zip(&extents).filter(|(_, extent)| !extent.members.is_empty()).map(record).collect())
}

/// The IRI whose record alone has `triple`, if it links a reifier with a triple about that IRI. Removing the link is
/// then up to that record. Blank nodes rule this out, since their copies are joined only while they are equal.
fn reifies_for(triple: &Triple) -> Option<&NamedNode> {
    let NamedOrBlankNode::NamedNode(subject) = &reified(triple)?.subject else { return None };
    (triple.subject.is_named_node() && blank_nodes(&triple.object).next().is_none()).then_some(subject)
}

/// `record` with labels of its own, which carry the `keys` of its shared nodes.
///
/// A part of a dataset cannot show what it shares with the rest. So there a node keeps the key that it had when this
/// record was read.
fn with_keys(record: Record, extent: &Extent, keys: &HashMap<Place, SharingKey>, scope: Scope) -> Record {
    if record.nodes.is_empty() {
        return record;
    }
    let (iri, members) = (record.iri.clone(), &extent.members[extent.members.len() - record.nodes.len()..]);
    let own = (scope == Scope::Part).then(|| label::prefix(&iri));
    record.with_labels(&iri, &|at, node| {
        keys.get(&members[at].place).copied().or_else(|| label::sharing_key(node, own.as_ref()?))
    })
}

/// Which nodes of a document each record gets.
struct Shares<'a, 'r> {
    triples: &'a TripleSet,
    iris: Vec<&'r NamedNode>,
    extents: Vec<Extent>,
    /// For each node, the record with the lowest IRI of those that have it.
    owners: Vec<Option<usize>>,
    /// For each node, how many records have it.
    copies: Vec<usize>,
    copied_triples: usize,
}

impl<'a, 'r> Shares<'a, 'r> {
    fn new(triples: &'a TripleSet, iris: Vec<&'r NamedNode>) -> Self {
        let (count, extents) = (triples.nodes().len(), iris.iter().map(|_| Extent::default()).collect());
        Self { triples, iris, extents, owners: vec![None; count], copies: vec![0; count], copied_triples: 0 }
    }

    /// Gives `record` what can be reached from its `root` and from `rootless`, which includes what it had.
    fn give(&mut self, record: usize, root: Option<Place>, rootless: &[Place]) -> Result<()> {
        let size = |place: Place| self.triples.nodes()[place].triples.len();
        for place in self.extents[record].places() {
            self.copies[place] -= 1;
            self.copied_triples -= if self.copies[place] > 0 { size(place) } else { 0 };
        }
        self.extents[record] = Extent::new(self.triples, root, rootless, &|_| true);
        for place in self.extents[record].places() {
            self.copied_triples += if self.copies[place] > 0 { size(place) } else { 0 };
            self.copies[place] += 1;
            self.owners[place] = self.owners[place].into_iter().chain([record]).min_by_key(|&at| self.iris[at]);
        }
        if self.copied_triples > MAX_COPIED_TRIPLES {
            return Err(Error::limit("too many records share too many blank nodes; give the shared nodes IRIs"));
        }
        Ok(())
    }

    fn keys(&self) -> HashMap<Place, SharingKey> {
        let is_shared = |&place: &Place| self.copies[place] > 1 && self.triples.nodes()[place].name.is_blank_node();
        let shared = (0..self.copies.len()).filter(is_shared);
        let shared: Vec<_> = shared.filter_map(|place| Some((place, self.iris[self.owners[place]?]))).collect();
        sharing::keys(self.triples, &shared)
    }
}

fn check_count(records: usize, max_records: usize) -> Result<()> {
    if records <= max_records {
        return Ok(());
    }
    Err(Error::limit(format!(
        "the document has more than {max_records} records; write it in parts, or raise limits.recordsPerWrite"
    )))
}

fn homeless(node: &Node, dataset: &NamedNode) -> Error {
    let example = node.triples.first().map(Triple::to_string).unwrap_or_default();
    Error::invalid(if let Some(triple) = node.triples.iter().find_map(reified) {
        format!(
            "a reifier of {triple} belongs to the record of that triple's subject, which the document does not have; \
             add that record, or sync the whole dataset"
        )
    } else if node.is_statement {
        format!("the statement {} needs one rdf:subject, which must be a record of the same document", node.name)
    } else {
        format!(
            "a blank node hangs from no record, in {example}; link it with a record, give it an IRI, add the record \
             of the ontology or of {dataset} to keep it in, or sync the whole dataset"
        )
    })
}

/// The triples of `quads`, if they are meant for this dataset and a store can take them.
fn checked_triples(layout: &Layout, terms: &Terms, quads: &QuadSet) -> Result<TripleSet> {
    let mut is_checked = vec![false; terms.len()];
    let mut has_graphs = false;
    for quad in quads {
        if quad.graph != TermId::DEFAULT_GRAPH {
            check_graph(layout, terms.quad_ref(quad).graph_name)?;
            has_graphs = true;
        }
        for id in [quad.subject, quad.predicate].into_iter().chain(terms.leaves(quad.object)) {
            // Whether a literal without a language will do depends on its datatype alone.
            let is_typed =
                |_: &TermId| matches!(terms.term_ref(id), Some(TermRef::Literal(it)) if it.language().is_none());
            let deciding = terms.datatype(id).filter(is_typed).unwrap_or(id);
            if !std::mem::replace(&mut is_checked[deciding.index()], true) {
                terms.term_ref(id).map_or(Ok(()), |term| check_term(term, layout.tolerance))?;
            }
        }
    }
    let mut triples = quads.iter().map(|quad| terms.triple_ref(quad).into_owned());
    Ok(if has_graphs { triples.collect() } else { TripleSet::of_distinct(&mut triples) })
}

fn check_graph(layout: &Layout, graph: GraphNameRef<'_>) -> Result<()> {
    if layout.live().iter().any(|live| GraphNameRef::from(live.as_ref()) == graph) {
        return Ok(());
    }
    Err(Error::invalid(format!(
        "the document has triples in the graph {graph}; put them in the default graph or in {}",
        layout.dataset
    )))
}

fn check_term(term: TermRef<'_>, tolerance: Tolerance) -> Result<()> {
    match term {
        TermRef::NamedNode(iri) => tolerance.iri(iri.as_str(), "each IRI of a record").map(drop),
        TermRef::Literal(literal) => match literal.language() {
            None => tolerance.iri(literal.datatype().as_str(), "a datatype").map(drop),
            Some(tag) => tolerance.tag(tag),
        },
        _ => Ok(()),
    }
}
