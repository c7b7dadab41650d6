//! A record: the unit that is read, revised and deleted.

use foldhash::{HashMap, HashSet};
use oxrdf::vocab::rdf;
use oxrdf::{Literal, NamedNode, NamedOrBlankNode, NamedOrBlankNodeRef, Triple};

use super::extent::Extent;
use super::label::{self, SharingKey};
use super::triple_set::{Node, Place, TripleSet};
use super::triple_term::rename_nodes;
use super::vocab::rcn;
use crate::diff::are_isomorphic;

/// A record as readers get it.
#[derive(Clone, Debug)]
pub struct LiveRecord {
    /// The record.
    pub iri: NamedNode,
    /// Its triples, with those of its blank nodes, axioms and reified statements.
    pub triples: Vec<Triple>,
    /// Changes whenever the triples do, and never comes back.
    pub version: String,
}

/// The triples of one subject IRI, the blank nodes that hang from it, the axioms, reifiers and reified statements
/// about any of these, and the rootless nodes whose home it is.
#[derive(Clone, Debug)]
pub struct Record {
    pub iri: NamedNode,
    /// The triples that go in the dataset's own graph: all but the reifications.
    pub body: Vec<Triple>,
    /// The statements about the subject, its blank nodes or other such statements, with their own blank nodes.
    pub reifications: Vec<Triple>,
    /// Each blank node and statement, nearest first.
    pub nodes: Vec<NamedOrBlankNode>,
    /// How many steps the farthest of them is from the subject.
    pub depth: usize,
    /// Whether some of them cannot be reached from the subject.
    pub has_rootless: bool,
}

impl Record {
    /// What `triples` hold of the record `iri`, which may be nothing.
    pub fn within(triples: &TripleSet, iri: &NamedNode) -> Self {
        Self::reached(triples, iri, &[], &|_| true)
    }

    /// [`within`](Self::within) with the nodes `rootless` too, and only the statements and axioms that `may_attach`.
    pub fn reached(
        triples: &TripleSet,
        iri: &NamedNode,
        rootless: &[Place],
        may_attach: &dyn Fn(&Node) -> bool,
    ) -> Self {
        let is_record = |node: &Node| !node.triples.is_empty() && !node.is_statement;
        let root = triples.place(iri.into()).filter(|&place| is_record(&triples.nodes()[place]));
        let extent = root.map(|root| Extent::new(triples, Some(root), rootless, may_attach)).unwrap_or_default();
        Self::gather(iri, &extent, &mut |place| {
            let node = &triples.nodes()[place];
            (node.name.clone(), node.triples.clone())
        })
    }

    /// The record `iri` that has all of `triples`. Copies of shared nodes stay such if they have kept their labels.
    pub fn from_triples(iri: &NamedNode, triples: Vec<Triple>) -> Self {
        Self::holding(iri, triples).with_labels(iri, &|_, node| label::sharing_key(node, ""))
    }

    /// [`from_triples`](Self::from_triples) with the labels as they are.
    ///
    /// A record is live while its subject has a triple. So if `iri` has none, it gets the type `rcn:Holder`.
    pub fn holding(iri: &NamedNode, mut triples: Vec<Triple>) -> Self {
        if !triples.is_empty() && !triples.iter().any(|triple| triple.subject.as_ref() == iri.into()) {
            triples.push(Triple::new(iri.clone(), rdf::TYPE, rcn::HOLDER));
        }
        let triples: TripleSet = triples.into_iter().collect();
        let subjects: Vec<_> = triples.subject_places().collect();
        let extent = Extent::new(&triples, triples.place(iri.into()), &subjects, &|_| true);
        let mut nodes = triples.into_nodes();
        Self::gather(iri, &extent, &mut |place| (nodes[place].name.clone(), std::mem::take(&mut nodes[place].triples)))
    }

    /// The record of `extent`. `node` gives the name and the triples of each of its members.
    pub fn gather(
        iri: &NamedNode,
        extent: &Extent,
        node: &mut dyn FnMut(Place) -> (NamedOrBlankNode, Vec<Triple>),
    ) -> Self {
        let (mut body, mut reifications, mut nodes) = (Vec::new(), Vec::new(), Vec::new());
        for member in &extent.members {
            let (name, mut triples) = node(member.place);
            if member.depth == 0 {
                body = triples;
                continue;
            }
            if member.is_reification { &mut reifications } else { &mut body }.append(&mut triples);
            nodes.push(name);
        }
        let depth = extent.members.iter().map(|member| member.depth).max().unwrap_or(0);
        Self { iri: iri.clone(), body, reifications, nodes, depth, has_rootless: extent.has_rootless }
    }

    /// Whether the two records differ in nothing but the labels of their blank nodes. Which of these they share with
    /// other records counts.
    pub fn says_same(&self, other: &Self) -> bool {
        if self.iri != other.iri || self.triples().count() != other.triples().count() {
            return false;
        }
        if self.triples().eq(other.triples()) {
            return true;
        }
        if self.nodes.is_empty() {
            let ours: HashSet<_> = self.triples().collect();
            return other.triples().all(|triple| ours.contains(triple));
        }
        are_isomorphic(&self.with_sharing_stated(), &other.with_sharing_stated())
    }

    fn with_sharing_stated(&self) -> Vec<Triple> {
        let state = |node: &NamedOrBlankNode| {
            let key = Literal::from(label::sharing_key(node.as_ref(), "")?);
            Some(Triple::new(node.clone(), rcn::PLACEHOLDER, key))
        };
        self.triples().cloned().chain(self.nodes.iter().filter_map(state)).collect()
    }

    /// The record `iri` while it is not live.
    pub fn absent(iri: &NamedNode) -> Self {
        Self::within(&TripleSet::default(), iri)
    }

    pub fn is_empty(&self) -> bool {
        self.body.is_empty()
    }

    pub fn triples(&self) -> impl Iterator<Item = &Triple> {
        self.body.iter().chain(&self.reifications)
    }

    /// The statements and reifiers that have an IRI.
    pub fn named_statements(&self) -> impl Iterator<Item = &NamedNode> {
        self.nodes.iter().filter_map(|node| match node {
            NamedOrBlankNode::NamedNode(iri) => Some(iri),
            NamedOrBlankNode::BlankNode(_) => None,
        })
    }

    /// The record with other names for those [`nodes`](Self::nodes) that `name` gives one for.
    pub fn renamed(&self, mut name: impl FnMut(usize, &NamedOrBlankNode) -> Option<NamedOrBlankNode>) -> Self {
        self.clone().into_renamed(&mut name)
    }

    fn into_renamed(mut self, name: &mut dyn FnMut(usize, &NamedOrBlankNode) -> Option<NamedOrBlankNode>) -> Self {
        let old = std::mem::take(&mut self.nodes);
        self.nodes = old.iter().enumerate().map(|(at, node)| name(at, node).unwrap_or_else(|| node.clone())).collect();
        let changed = old.iter().zip(&self.nodes).filter(|(old, new)| old != new);
        let names: HashMap<_, _> = changed.map(|(old, new)| (old.as_ref(), new)).collect();
        if names.is_empty() {
            return self;
        }
        let names_iris = names.keys().any(NamedOrBlankNodeRef::is_named_node);
        let new_name = |node: NamedOrBlankNodeRef<'_>| {
            (names_iris || node.is_blank_node()).then(|| names.get(&node).map(|&new| new.clone())).flatten()
        };
        self.body.iter_mut().chain(&mut self.reifications).for_each(|triple| rename_nodes(triple, &new_name));
        self
    }

    /// The record with blank node labels that depend on `scope`, so that copies in different scopes share none.
    pub fn labelled(&self, scope: &NamedNode) -> Self {
        self.clone().with_labels(scope, &|_, node| label::sharing_key(node, ""))
    }

    /// [`labelled`](Self::labelled), where `key` gives the sharing key of each of the [`nodes`](Self::nodes) that has
    /// one. Two nodes of one record are never one node, so only the first keeps a key that both claim.
    pub fn with_labels(
        self,
        scope: &NamedNode,
        key: &dyn Fn(usize, NamedOrBlankNodeRef<'_>) -> Option<SharingKey>,
    ) -> Self {
        if self.nodes.is_empty() {
            return self;
        }
        let (prefix, mut taken) = (label::prefix(scope), HashSet::default());
        self.into_renamed(&mut |at, node| {
            let key = key(at, node.as_ref()).filter(|&key| taken.insert(key));
            node.is_blank_node().then(|| label::label(&prefix, at, key).into())
        })
    }
}
