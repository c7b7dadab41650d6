//! A set of triples that is indexed by subject, and by the links that decide which record a node belongs to.

use std::hash::BuildHasher;

use foldhash::fast::RandomState;
use hashbrown::HashTable;
use hashbrown::hash_table::Entry;
use oxrdf::vocab::rdf;
use oxrdf::{NamedNode, NamedNodeRef, NamedOrBlankNode, NamedOrBlankNodeRef, Term, Triple};

use super::time::Time;
use super::triple_term::{blank_nodes, nested, node_ref, reified};
use super::vocab::owl;

/// The properties by which a statement or an axiom says what it annotates.
pub const ANNOTATES: [NamedNodeRef<'static>; 2] = [rdf::SUBJECT, owl::ANNOTATED_SOURCE];

/// The number of a [`Node`] in its set.
pub type Place = usize;

/// A set of triples: a document, or a store's answer.
#[derive(Debug, Default)]
pub struct TripleSet {
    subjects: Vec<NamedOrBlankNode>,
    nodes: Vec<Node>,
    places: HashTable<Place>,
    hasher: RandomState,
    nesting: usize,
}

/// A subject, a blank node, or an IRI that is annotated.
#[derive(Debug)]
pub struct Node {
    pub name: NamedOrBlankNode,
    pub triples: Vec<Triple>,
    /// The blank nodes that its triples have as objects or inside them, in their order.
    pub children: Vec<Place>,
    /// The triples that point at it, as their subject and their index there. For an IRI, only those that annotate it.
    pub links: Vec<(Place, usize)>,
    /// The axioms, annotations and reifiers that belong with it.
    pub axioms: Vec<Place>,
    /// The reified statements that belong with it.
    pub statements: Vec<Place>,
    /// Whether it has the type `rdf:Statement` or is a reifier. Then it is no record, even if it has an IRI.
    pub is_statement: bool,
}

impl TripleSet {
    /// The set of `triples`, no two of which are equal.
    pub fn of_distinct(triples: &mut dyn Iterator<Item = Triple>) -> Self {
        Self::new(triples, false)
    }

    fn new(triples: &mut dyn Iterator<Item = Triple>, may_repeat: bool) -> Self {
        let mut set = Self::default();
        let mut seen: HashTable<(Place, usize)> = HashTable::new();
        let mut annotations = Vec::new();
        let mut last: Option<Place> = None;
        for triple in triples {
            // The triples of a subject tend to come together.
            let same = last.filter(|&last| set.nodes[last].name == triple.subject);
            let subject = *last.insert(same.unwrap_or_else(|| set.add_node(triple.subject.as_ref())));
            let link = (subject, set.nodes[subject].triples.len());
            if may_repeat {
                let hash = |subject: Place, it: &Triple| set.hasher.hash_one((subject, &it.predicate, &it.object));
                let is_equal = |&other: &(Place, usize)| *set.triple(other) == triple;
                match seen.entry(hash(subject, &triple), is_equal, |&other| hash(other.0, set.triple(other))) {
                    Entry::Occupied(_) => continue,
                    Entry::Vacant(slot) => drop(slot.insert(link)),
                }
            }
            for blank in blank_nodes(&triple.object) {
                let child = set.add_node(blank.into());
                set.nodes[child].links.push(link);
                set.nodes[subject].children.push(child);
            }
            if let Some(name) = annotated(&triple) {
                let source = set.add_node(name);
                set.nodes[source].links.extend(name.is_named_node().then_some(link));
                annotations.push((link, source));
            }
            set.nesting = set.nesting.max(nested(&triple.object).count());
            let node = &mut set.nodes[subject];
            if node.triples.is_empty() {
                set.subjects.push(triple.subject.clone());
            }
            node.is_statement |= has_type(&triple, rdf::STATEMENT) || reified(&triple).is_some();
            node.triples.push(triple);
        }
        set.attach(&annotations);
        set
    }

    /// Notes each statement with its one `rdf:subject`, each blank axiom with its one `owl:annotatedSource`, and each
    /// reifier with the subject of each of its triples. A blank node that is nested in another belongs to that one's
    /// record instead, and an axiom with an IRI is a record.
    fn attach(&mut self, annotations: &[((Place, usize), Place)]) {
        let mut counts = vec![[0_usize; 2]; if annotations.is_empty() { 0 } else { self.nodes.len() }];
        for &(link, _) in annotations.iter().filter(|it| reified(self.triple(it.0)).is_none()) {
            counts[link.0][usize::from(self.triple(link).predicate != rdf::SUBJECT)] += 1;
        }
        for &(link, source) in annotations {
            let (node, [subjects, sources]) = (&self.nodes[link.0], counts[link.0]);
            let stands_alone = || node.name.is_blank_node() && node.links.iter().all(|&it| annotates(self.triple(it)));
            if reified(self.triple(link)).is_some() {
                if node.name.is_named_node() || stands_alone() {
                    self.nodes[source].axioms.push(link.0);
                }
            } else if self.triple(link).predicate == rdf::SUBJECT {
                if subjects == 1 && ((node.name.is_named_node() && node.is_statement) || stands_alone()) {
                    self.nodes[source].statements.push(link.0);
                }
            } else if subjects != 1 && sources == 1 && stands_alone() {
                self.nodes[source].axioms.push(link.0);
            }
        }
    }

    fn add_node(&mut self, name: NamedOrBlankNodeRef<'_>) -> Place {
        let Self { nodes, places, hasher, .. } = self;
        let rehash = |&place: &Place| hasher.hash_one(nodes[place].name.as_ref());
        match places.entry(hasher.hash_one(name), |&place| nodes[place].name.as_ref() == name, rehash) {
            Entry::Occupied(slot) => *slot.get(),
            Entry::Vacant(slot) => {
                slot.insert(nodes.len());
                nodes.push(Node {
                    name: name.into_owned(),
                    triples: Vec::new(),
                    children: Vec::new(),
                    links: Vec::new(),
                    axioms: Vec::new(),
                    statements: Vec::new(),
                    is_statement: false,
                });
                nodes.len() - 1
            }
        }
    }

    fn triple(&self, (subject, at): (Place, usize)) -> &Triple {
        &self.nodes[subject].triples[at]
    }

    /// How deep its triple terms nest. It is 0 if there are none.
    pub fn nesting(&self) -> usize {
        self.nesting
    }

    /// Every node, by its place.
    pub fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    /// The nodes, for their triples to be moved out.
    pub fn into_nodes(self) -> Vec<Node> {
        self.nodes
    }

    pub fn place(&self, name: NamedOrBlankNodeRef<'_>) -> Option<Place> {
        self.places.find(self.hasher.hash_one(name), |&place| self.nodes[place].name.as_ref() == name).copied()
    }

    /// The place of every subject, in the order in which they came.
    pub fn subject_places(&self) -> impl Iterator<Item = Place> {
        self.subjects.iter().filter_map(|subject| self.place(subject.as_ref()))
    }

    /// Every subject, in the order in which they came.
    pub fn subjects(&self) -> &[NamedOrBlankNode] {
        &self.subjects
    }

    pub fn iter(&self) -> impl Iterator<Item = &Triple> {
        self.subjects.iter().flat_map(|subject| self.about(subject))
    }

    pub fn about(&self, subject: &NamedOrBlankNode) -> &[Triple] {
        self.triples_of(subject.as_ref())
    }

    fn triples_of(&self, subject: NamedOrBlankNodeRef<'_>) -> &[Triple] {
        self.place(subject).map_or(&[], |place| &self.nodes[place].triples)
    }

    /// The triples that point at `node`. For an IRI, only those that annotate it.
    pub fn pointing_at<'a>(&'a self, node: &NamedOrBlankNode) -> impl Iterator<Item = &'a Triple> + use<'a> {
        let links = self.place(node.as_ref()).map_or(&[][..], |place| &self.nodes[place].links);
        links.iter().map(|&link| self.triple(link))
    }

    pub fn objects(&self, subject: &NamedNode, predicate: NamedNodeRef<'static>) -> impl Iterator<Item = &Term> {
        let triples = self.triples_of(subject.into()).iter();
        triples.filter(move |triple| triple.predicate == predicate).map(|triple| &triple.object)
    }

    pub fn iri(&self, subject: &NamedNode, predicate: NamedNodeRef<'static>) -> Option<NamedNode> {
        self.objects(subject, predicate).find_map(as_iri).cloned()
    }

    pub fn texts(&self, subject: &NamedNode, predicate: NamedNodeRef<'static>) -> impl Iterator<Item = &str> {
        self.objects(subject, predicate).filter_map(|object| match object {
            Term::Literal(literal) => Some(literal.value()),
            _ => None,
        })
    }

    pub fn text(&self, subject: &NamedNode, predicate: NamedNodeRef<'static>) -> Option<String> {
        self.texts(subject, predicate).next().map(str::to_owned)
    }

    pub fn time(&self, subject: &NamedNode, predicate: NamedNodeRef<'static>) -> Option<Time> {
        self.texts(subject, predicate).find_map(Time::parse)
    }
}

impl FromIterator<Triple> for TripleSet {
    fn from_iter<I: IntoIterator<Item = Triple>>(triples: I) -> Self {
        Self::new(&mut triples.into_iter(), true)
    }
}

/// Whether `triple` says what its subject annotates: by one of [`ANNOTATES`], or as a reifier.
pub fn annotates(triple: &Triple) -> bool {
    annotated(triple).is_some()
}

fn annotated(triple: &Triple) -> Option<NamedOrBlankNodeRef<'_>> {
    match reified(triple) {
        Some(reified) => Some(reified.subject.as_ref()),
        None => node_ref(&triple.object).filter(|_| ANNOTATES.contains(&triple.predicate.as_ref())),
    }
}

/// Whether `triple` gives its subject the type `class`.
pub fn has_type(triple: &Triple, class: NamedNodeRef<'_>) -> bool {
    triple.predicate == rdf::TYPE && as_iri(&triple.object).is_some_and(|it| *it == class)
}

pub fn is_typed_statement(triples: &TripleSet, node: &NamedOrBlankNode) -> bool {
    triples.place(node.as_ref()).is_some_and(|place| triples.nodes[place].is_statement)
}

pub fn as_iri(term: &Term) -> Option<&NamedNode> {
    match term {
        Term::NamedNode(iri) => Some(iri),
        _ => None,
    }
}

/// `term`, if it can be a subject.
pub fn as_node(term: &Term) -> Option<NamedOrBlankNode> {
    node_ref(term).map(NamedOrBlankNodeRef::into_owned)
}
