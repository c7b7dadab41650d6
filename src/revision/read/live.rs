//! An answer from the live graphs, and the records in it.

use foldhash::{HashMap, HashSet};
use oxrdf::vocab::rdf;
use oxrdf::{NamedNode, NamedOrBlankNode, Triple};

use crate::revision::model::{Layout, Record, TripleSet, as_node, rcn, triple_term};

/// Live triples, with the ledger's lists of nodes. Both come from one answer, since blank labels hold only within it.
#[derive(Default)]
pub struct Live {
    pub triples: TripleSet,
    /// The nodes in each list.
    lists: HashMap<NamedOrBlankNode, Vec<NamedOrBlankNode>>,
    listed: HashSet<NamedOrBlankNode>,
}

impl Live {
    pub fn new(triples: TripleSet, ledger: &TripleSet) -> Self {
        let mut live = Self { triples, ..Self::default() };
        for entry in ledger.iter().filter(|triple| triple.predicate == rcn::NODE) {
            live.lists.entry(entry.subject.clone()).or_default().extend(as_node(&entry.object));
            live.listed.extend(as_node(&entry.object));
        }
        live
    }

    /// The nodes that Recension wrote for the record `iri`.
    fn list(&self, layout: &Layout, iri: &NamedNode) -> &[NamedOrBlankNode] {
        if self.lists.is_empty() { &[] } else { self.lists.get(&layout.nodes(iri).into()).map_or(&[], Vec::as_slice) }
    }

    /// Tells whether a node was written for another record than `iri`. An axiom or a statement about `iri` can have
    /// been, if `iri` was not in its document.
    fn is_foreign(&self, layout: &Layout, iri: &NamedNode) -> impl Fn(&NamedOrBlankNode) -> bool {
        let own: HashSet<_> = self.list(layout, iri).iter().collect();
        move |node| self.listed.contains(node) && !own.contains(node)
    }

    /// The record `iri`. `with_rootless` adds the nodes in its list that its subject does not reach.
    pub fn record(&self, layout: &Layout, iri: &NamedNode, with_rootless: bool) -> Record {
        let list = if with_rootless { self.list(layout, iri) } else { &[] };
        let has_triples = |&place: &usize| !self.triples.nodes()[place].triples.is_empty();
        let listed: Vec<_> = list.iter().filter_map(|it| self.triples.place(it.as_ref())).filter(has_triples).collect();
        let is_foreign = self.is_foreign(layout, iri);
        Record::reached(&self.triples, iri, &listed, &|node| !is_foreign(&node.name))
    }

    /// The record `iri` as the first release saw it.
    pub fn without_axioms(&self, iri: &NamedNode) -> Record {
        Record::reached(&self.triples, iri, &[], &|node| node.triples.iter().any(|it| it.predicate == rdf::SUBJECT))
    }

    /// Whether `record` has a node that is not in its list.
    pub fn has_untracked(&self, layout: &Layout, record: &Record) -> bool {
        !record.nodes.is_empty() && {
            let own: HashSet<_> = self.list(layout, &record.iri).iter().collect();
            record.nodes.iter().any(|node| !own.contains(node))
        }
    }

    /// Whether the answer shows a reifier that is in none of its lists.
    pub fn has_untracked_reifier(&self) -> bool {
        let is_untracked = |it: &Triple| triple_term::reified(it).is_some() && !self.listed.contains(&it.subject);
        self.triples.nesting() > 0 && self.triples.iter().any(is_untracked)
    }

    /// How many links annotate the subject `iri`, leaving out those of other records' nodes.
    pub fn annotations(&self, layout: &Layout, iri: &NamedNode) -> usize {
        let is_foreign = self.is_foreign(layout, iri);
        self.triples.pointing_at(&iri.clone().into()).filter(|link| !is_foreign(&link.subject)).count()
    }
}
