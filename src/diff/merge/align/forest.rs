//! One document's blank nodes, seen as trees that hang from named subjects.

use std::collections::VecDeque;

use hashbrown::{HashMap, HashSet};

use super::triple_terms::{Masked, Reified};
use crate::diff::merge::vocabulary::Vocabulary;
use crate::diff::quads::blank_nodes;
use crate::rdf::{Quad, TermId};

/// How many statements below a node are used to compare it with others. The limit keeps the work linear in deep trees.
const MAX_LEAVES: usize = 256;

/// The interned id of a blank node's subtree. Two nodes have the same id if their subtrees are equal but for labels.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Content(usize);

/// An object, in a form that can be compared across documents.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Value {
    Ground(TermId),
    Tree(Content),
}

/// Interns each node's sorted (graph, predicate, value) entries as a [`Content`].
pub type Contents = HashMap<Vec<(TermId, TermId, Value)>, Content>;

/// A statement at or below a node, as subject, predicate and object. [`TermId::MAX`] stands for any blank node.
pub type Leaf = [TermId; 3];

/// One cell of a well-formed list.
#[derive(Clone, Copy)]
pub struct Cell {
    pub node: TermId,
    pub member: TermId,
}

pub struct Forest<'a> {
    vocabulary: &'a Vocabulary,
    /// The blank nodes, in the order of the document.
    pub nodes: Vec<TermId>,
    /// The named subjects that have a blank node as an object, in the order of the document.
    pub subjects: Vec<TermId>,
    /// The quads with a blank node, by their subject.
    statements: HashMap<TermId, Vec<Quad>>,
    /// The quads in each graph that a blank node names.
    graphs: HashMap<TermId, Vec<Quad>>,
    /// The subjects that have each blank node as an object, once for each quad.
    parents: HashMap<TermId, Vec<TermId>>,
    contents: HashMap<TermId, Content>,
    roots: HashMap<TermId, TermId>,
    /// The number of nodes with each content below each root.
    copies: HashMap<(Option<TermId>, Content), usize>,
    /// The cells of each list, by its first cell.
    lists: HashMap<TermId, Vec<Cell>>,
    cells: HashSet<TermId>,
    reified: HashMap<TermId, (TermId, Reified)>,
}

impl<'a> Forest<'a> {
    pub fn of(Masked { quads, reified }: Masked, vocabulary: &'a Vocabulary, contents: &mut Contents) -> Self {
        let mut forest = Self {
            vocabulary,
            nodes: Vec::new(),
            subjects: Vec::new(),
            statements: HashMap::new(),
            graphs: HashMap::new(),
            parents: HashMap::new(),
            contents: HashMap::new(),
            roots: HashMap::new(),
            copies: HashMap::new(),
            lists: HashMap::new(),
            cells: HashSet::new(),
            reified,
        };
        let mut seen = HashSet::new();
        for &quad in quads.iter().filter(|quad| !quad.is_ground()) {
            forest.nodes.extend(blank_nodes(quad).filter(|&node| seen.insert(node)));
            forest.statements.entry(quad.subject).or_default().push(quad);
            if quad.object.is_blank() {
                forest.parents.entry(quad.object).or_default().push(quad.subject);
                forest.subjects.extend(Some(quad.subject).filter(|&id| id.is_iri() && seen.insert(id)));
            }
            if quad.graph.is_blank() {
                forest.graphs.entry(quad.graph).or_default().push(quad);
            }
        }
        forest.find_roots();
        forest.find_lists();
        forest.find_contents(contents);
        forest
    }

    fn find_roots(&mut self) {
        let mut queue: VecDeque<_> = self.subjects.iter().map(|&subject| (subject, subject)).collect();
        while let Some((node, root)) = queue.pop_front() {
            for quad in self.statements.get(&node).into_iter().flatten() {
                if quad.object.is_blank() && self.roots.try_insert(quad.object, root).is_ok() {
                    queue.push_back((quad.object, root));
                }
            }
        }
    }

    /// Computes contents bottom-up. A node on or above a cycle gets none, and nor does one that names a blank graph or
    /// has a quad in one: such nodes cannot be compared across documents.
    fn find_contents(&mut self, contents: &mut Contents) {
        let children = |node| self.statements(node).iter().filter(|quad| quad.object.is_blank()).count();
        let mut pending_children: HashMap<_, _> = self.nodes.iter().map(|&node| (node, children(node))).collect();
        let mut ready: Vec<_> = self.nodes.iter().copied().filter(|node| pending_children[node] == 0).collect();
        while let Some(node) = ready.pop() {
            if self.graphs.contains_key(&node) || self.statements(node).iter().any(|quad| quad.graph.is_blank()) {
                continue;
            }
            let entry = |quad: &Quad| Some((quad.graph, quad.predicate, self.value(quad.object)?));
            let mut entries: Vec<_> = self.statements(node).iter().filter_map(entry).collect();
            entries.sort_unstable();
            let unused = Content(contents.len());
            let content = *contents.entry(entries).or_insert(unused);
            self.contents.insert(node, content);
            // Only whole lists are counted, so that the tail of one is not mistaken for a list that was moved.
            if !self.is_cell(node) || self.lists.contains_key(&node) {
                *self.copies.entry((self.root(node), content)).or_default() += 1;
            }
            for parent in self.parents.get(&node).into_iter().flatten() {
                if let Some(count) = pending_children.get_mut(parent) {
                    *count -= 1;
                    ready.extend((*count == 0).then_some(*parent));
                }
            }
        }
    }

    fn find_lists(&mut self) {
        let Vocabulary { first, rest, nil, .. } = *self.vocabulary;
        let parts = |node| Some((node, (self.only_object(node, first)?, self.only_object(node, rest)?)));
        let parts: HashMap<_, _> = self.nodes.iter().copied().filter_map(parts).collect();
        let is_inner = |node: &TermId| match self.parents.get(node).map(Vec::as_slice) {
            Some([parent]) => parts.get(parent).is_some_and(|&(member, next)| next == *node && member != next),
            _ => false,
        };
        for &head in parts.keys().filter(|node| !is_inner(node)) {
            let (mut cells, mut node) = (Vec::new(), head);
            while let Some(&(member, next)) = parts.get(&node).filter(|_| cells.is_empty() || is_inner(&node)) {
                cells.push(Cell { node, member });
                node = next;
            }
            if node == nil {
                self.cells.extend(cells.iter().map(|cell| cell.node));
                self.lists.insert(head, cells);
            }
        }
    }

    fn only_object(&self, node: TermId, predicate: TermId) -> Option<TermId> {
        let mut quads = self.statements(node).iter().filter(|quad| quad.predicate == predicate);
        quads.next().filter(|_| quads.next().is_none()).map(|quad| quad.object)
    }

    /// The quads of a subject that have a blank node in them.
    pub fn statements(&self, subject: TermId) -> &[Quad] {
        self.statements.get(&subject).map_or(&[], Vec::as_slice)
    }

    pub fn content(&self, node: TermId) -> Option<Content> {
        self.contents.get(&node).copied()
    }

    fn value(&self, object: TermId) -> Option<Value> {
        if object.is_blank() { self.content(object).map(Value::Tree) } else { Some(Value::Ground(object)) }
    }

    /// The nearest named subject above a node.
    pub fn root(&self, node: TermId) -> Option<TermId> {
        self.roots.get(&node).copied()
    }

    pub fn has_parent(&self, node: TermId) -> bool {
        self.parents.contains_key(&node)
    }

    /// How many nodes below `root` have this content.
    pub fn copies(&self, root: Option<TermId>, content: Content) -> usize {
        self.copies.get(&(root, content)).copied().unwrap_or(0)
    }

    /// The cells of the list that starts at `node`, if one does.
    pub fn list(&self, node: TermId) -> Option<&[Cell]> {
        self.lists.get(&node).map(Vec::as_slice)
    }

    pub fn is_cell(&self, node: TermId) -> bool {
        self.cells.contains(&node)
    }

    /// The properties that identify a node, such as its `owl:onProperty`. Empty if it has none.
    pub fn key(&self, node: TermId) -> Vec<(TermId, Value)> {
        let keys = self.statements(node).iter().filter(|quad| self.vocabulary.rules(quad.predicate).is_key);
        let key: Option<Vec<_>> = keys.map(|quad| Some((quad.predicate, self.value(quad.object)?))).collect();
        let mut key = key.unwrap_or_default();
        key.sort_unstable();
        key
    }

    /// The named subject and predicate of the triple that `node` annotates, as far as it has them.
    pub fn annotated(&self, node: TermId) -> [Option<TermId>; 2] {
        [0, 1].map(|place| {
            let gives_place = |quad: &&Quad| self.vocabulary.rules(quad.predicate).annotates == Some(place);
            self.statements(node).iter().filter(gives_place).map(|quad| quad.object).find(|id| id.is_iri())
        })
    }

    /// The triple that `node` reifies, if it is a reifier.
    pub fn reified(&self, node: TermId) -> Reified {
        self.reified.get(&node).map_or([None; 3], |&(_, triple)| triple)
    }

    /// The predicates and values of a node's types and labels, sorted. The labels of a blank value count too, under the
    /// predicate that leads to it: a contribution by another agent is another contribution.
    pub fn labels(&self, node: TermId) -> Vec<(TermId, TermId)> {
        let is_label = |quad: &&Quad| self.vocabulary.rules(quad.predicate).is_label && !quad.object.is_blank();
        let own = self.statements(node).iter().filter(is_label).map(|quad| (quad.predicate, quad.object));
        let mut labels: Vec<_> = own.collect();
        for link in self.statements(node).iter().filter(|quad| quad.object.is_blank() && !self.is_cell(node)) {
            let below = self.statements(link.object).iter().take(MAX_LEAVES).filter(is_label);
            let names = below.filter(|quad| quad.predicate != self.vocabulary.rdf_type);
            labels.extend(names.map(|quad| (link.predicate, quad.object)));
        }
        labels.sort_unstable();
        labels
    }

    /// The features by which edited nodes are compared, sorted: the statements at and below the node, and those in the
    /// graph that it names. `rdf:type` and `rdf:rest` are left out, since too many nodes share them.
    pub fn leaves(&self, node: TermId) -> Vec<Leaf> {
        let masked = |quad: &Quad| {
            [quad.subject, quad.predicate, quad.object].map(|id| if id.is_blank() { TermId::MAX } else { id })
        };
        let mut leaves: Vec<Leaf> = self.graphs.get(&node).into_iter().flatten().map(masked).collect();
        let mut queue = VecDeque::from([node]);
        let mut budget = MAX_LEAVES + self.statements(node).len();
        while let Some(node) = queue.pop_front() {
            let statements = self.statements(node);
            let statements = &statements[..budget.min(statements.len())];
            budget -= statements.len();
            for quad in statements {
                if self.contents.contains_key(&quad.object) || self.is_cell(quad.object) {
                    queue.push_back(quad.object);
                } else if !quad.object.is_blank()
                    && ![self.vocabulary.rdf_type, self.vocabulary.rest].contains(&quad.predicate)
                {
                    leaves.push(masked(quad));
                }
            }
        }
        leaves.sort_unstable();
        leaves.dedup();
        leaves
    }
}
