//! Stages blank nodes. One cannot span two operations, so it is uploaded as a placeholder IRI, for which the store then
//! makes a blank node. A triple term that holds one has a placeholder too, and is made after its parts.

use std::collections::BTreeSet;

use oxrdf::{BlankNode, NamedNode, Term};

use crate::revision::model::triple_term::{blank_nodes, inner};
use crate::revision::model::{child_iri, rcn};
use crate::revision::storage::{DATA, insert, quad, triple_terms};
use crate::sparql::{Node, Operation, Quad, Triple, var};

/// The placeholders of one write, which are listed in the graph that is named like it.
pub struct Placeholders<'a> {
    write: &'a NamedNode,
    blank_nodes: BTreeSet<NamedNode>,
    /// Each placeholder of a triple term, with its shape and the term, whose parts may be placeholders.
    triple_terms: Vec<Quad>,
    shapes: BTreeSet<Shape>,
}

/// What one operation needs to know to make all triple terms that are alike in it. Inner terms sort first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Shape {
    /// How many levels of triple terms have to be made before it.
    height: usize,
    /// Whether its subject and its object are placeholders.
    is_staged: [bool; 2],
}

impl<'a> Placeholders<'a> {
    pub fn new(write: &'a NamedNode) -> Self {
        Self { write, blank_nodes: BTreeSet::new(), triple_terms: Vec::new(), shapes: BTreeSet::new() }
    }

    /// `term`, or its placeholder if it needs one.
    pub fn staged(&mut self, term: Term) -> Node {
        if blank_nodes(&term).next().is_some() { self.placeholder(&term).0.into() } else { term.into() }
    }

    /// The placeholder of `term`, which is or holds a blank node, and how many levels of triple terms make it.
    fn placeholder(&mut self, term: &Term) -> (NamedNode, usize) {
        let Some(triple) = inner(term) else {
            let label = blank_nodes(term).next().map_or("", |blank| blank.as_str());
            let placeholder = child_iri(self.write, &format!("node/{label}"));
            self.blank_nodes.insert(placeholder.clone());
            return (placeholder, 0);
        };
        let subject = self.staged(triple.subject.clone().into());
        let staged = blank_nodes(&triple.object).next().map(|_| self.placeholder(&triple.object));
        let height = staged.as_ref().map_or(0, |it| it.1);
        let shape = Shape { height, is_staged: [triple.subject.is_blank_node(), staged.is_some()] };
        let object = staged.map_or_else(|| Node::from(&triple.object), |it| it.0.into());
        let placeholder = child_iri(self.write, &format!("term/{}", self.triple_terms.len()));
        let listed = |term| Triple::new(&placeholder, self.predicate(shape), term).in_graph(self.write);
        let listed = triple_terms::term(subject, &triple.predicate, object).map(listed);
        self.triple_terms.extend(listed);
        self.shapes.insert(shape);
        (placeholder, height + 1)
    }

    fn predicate(&self, Shape { height, is_staged: [subject, object] }: Shape) -> NamedNode {
        child_iri(self.write, &format!("shape/{height}/{subject}/{object}"))
    }

    /// The quads that list the placeholders.
    pub fn quads(&self) -> impl Iterator<Item = Quad> {
        let listed = |placeholder| Triple::new(self.write, rcn::PLACEHOLDER, placeholder).in_graph(self.write);
        self.blank_nodes.iter().map(listed).chain(self.triple_terms.iter().cloned())
    }

    /// Makes what each placeholder stands for, and puts that in its place wherever it is an object in `graphs`.
    pub fn resolve(&self, graphs: Vec<NamedNode>) -> Vec<Operation> {
        if self.blank_nodes.is_empty() {
            return Vec::new();
        }
        let blank_nodes = insert(
            vec![self.stands_for(BlankNode::new_unchecked("new").into())],
            vec![quad(self.write, self.write, rcn::PLACEHOLDER, var("standIn"))],
        );
        let triple_terms = self.shapes.iter().filter_map(|&shape| self.make_triple_terms(shape));
        let [subject, predicate, object] = DATA.variables();
        let replace = graphs.into_iter().map(|graph| Operation::Modify {
            delete: vec![DATA.triple().in_graph(&graph)],
            insert: vec![Triple::new(&subject, &predicate, var("blank")).in_graph(&graph)],
            patterns: vec![quad(self.write, &object, rcn::STANDS_FOR, var("blank")), DATA.in_graph(&graph)],
        });
        [blank_nodes].into_iter().chain(triple_terms).chain(replace).collect()
    }

    /// The term is made by the template, since a function may rewrite the literal in it.
    fn make_triple_terms(&self, shape: Shape) -> Option<Operation> {
        let staged = triple_terms::term(var("s"), var("p"), var("o"))?;
        let mut patterns = vec![quad(self.write, var("standIn"), self.predicate(shape), staged)];
        let [subject, object] = [0, 1].map(|end| {
            let (part, made) = (var(["s", "o"][end]), var(format!("made{end}")));
            patterns.extend(shape.is_staged[end].then(|| quad(self.write, &part, rcn::STANDS_FOR, &made)));
            if shape.is_staged[end] { made } else { part }
        });
        Some(insert(vec![self.stands_for(triple_terms::term(subject, var("p"), object)?)], patterns))
    }

    fn stands_for(&self, made: Node) -> Quad {
        Triple::new(var("standIn"), rcn::STANDS_FOR, made).in_graph(self.write)
    }
}
