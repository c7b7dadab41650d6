//! How quads are arranged in Turtle: their order, and which blank nodes need no label, and which reifiers
//! stand after their triples.

use std::ops::Range;

use hashbrown::HashMap;

use crate::rdf::vocab::rdf;
use crate::rdf::{Quad, QuadSet, Term, TermId, Terms};

/// How a term is written.
#[derive(Clone, Copy, PartialEq)]
pub enum Form {
    /// By its name or label.
    Named,
    /// As the subject `[]`, since nothing refers to it.
    Root,
    /// As `[ … ]`, in the one place that refers to it.
    Nested,
    /// As `( … )`, in the one place that refers to it.
    List,
    /// By its name or label, with what is said about it in `{| … |}` after the one triple that it reifies.
    Annotation,
}

impl Form {
    pub fn is_named(self) -> bool {
        matches!(self, Self::Named | Self::Annotation)
    }
}

/// Quads in the order in which they are written, and the form of each blank node.
pub struct Layout {
    quads: Vec<Quad>,
    nodes: HashMap<TermId, Node>,
    annotations: Annotations,
}

/// Quads with the reifiers that are written after them, in place of `rdf:reifies` statements.
#[derive(Default)]
struct Annotations {
    quads: QuadSet,
    reifiers: Vec<Vec<TermId>>,
}

struct Node {
    form: Form,
    graph: TermId,
    /// The subject of the quad that has this node as its object, or that it reifies.
    parent: Option<TermId>,
    description: Range<usize>,
}

impl Layout {
    pub fn new(terms: &Terms, quads: &[Quad], keeps_label: impl Fn(TermId) -> bool) -> Self {
        let mut quads = grouped(quads);
        let annotations = take_annotations(terms, &mut quads);
        Self::of(terms, quads, annotations, &keeps_label)
    }

    /// A layout in which `rdf:reifies` is a predicate like any other.
    pub fn without_annotations(terms: &Terms, quads: &[Quad], keeps_label: &dyn Fn(TermId) -> bool) -> Self {
        Self::of(terms, grouped(quads), Annotations::default(), keeps_label)
    }

    fn of(terms: &Terms, quads: Vec<Quad>, annotations: Annotations, keeps_label: &dyn Fn(TermId) -> bool) -> Self {
        let mut layout = Self { nodes: classify_nodes(terms, &quads, &annotations), quads, annotations };
        layout.nodes.retain(|&id, _| !keeps_label(id));
        layout.break_cycles();
        layout.find_lists(terms);
        layout
    }

    /// The quads: those of one graph are together, then those of one subject, then those of one predicate.
    pub fn quads(&self) -> &[Quad] {
        &self.quads
    }

    pub fn form(&self, id: TermId) -> Form {
        self.nodes.get(&id).map_or(Form::Named, |node| node.form)
    }

    /// The quads about a blank node that is written in place.
    pub fn description(&self, id: TermId) -> &[Quad] {
        self.nodes.get(&id).map_or(&[], |node| &self.quads[node.description.clone()])
    }

    /// The reifiers that are written after `quad`.
    pub fn reifiers(&self, quad: Quad) -> &[TermId] {
        self.annotations.quads.position(quad).map_or(&[], |at| &self.annotations.reifiers[at])
    }

    /// Nodes that are nested in each other would never be written, so one of each cycle keeps its label.
    fn break_cycles(&mut self) {
        let mut walk_of = HashMap::new();
        for (walk, quad) in self.quads.iter().enumerate() {
            let mut id = quad.subject;
            while let Some(node) =
                self.nodes.get_mut(&id).filter(|node| matches!(node.form, Form::Nested | Form::Annotation))
            {
                if let Some(earlier) = walk_of.insert(id, walk) {
                    if earlier == walk {
                        node.form = Form::Named;
                    }
                    break;
                }
                id = node.parent.unwrap_or(TermId::DEFAULT_GRAPH);
            }
        }
    }

    /// Walks each list back from its end, for as long as its cells say nothing but their item and their rest.
    fn find_lists(&mut self, terms: &Terms) {
        let [Some(first), Some(rest), Some(nil)] =
            [rdf::FIRST, rdf::REST, rdf::NIL].map(|iri| terms.find(Term::Iri(iri)))
        else {
            return;
        };
        for end in self.quads.iter().filter(|quad| quad.predicate == rest && quad.object == nil) {
            let (mut id, mut tail) = (end.subject, nil);
            while let Some(node) = self.nodes.get_mut(&id).filter(|node| node.form == Form::Nested) {
                let cell = &self.quads[node.description.clone()];
                let is_cell = cell.len() == 2
                    && cell.iter().any(|quad| quad.predicate == first)
                    && cell.iter().any(|quad| quad.predicate == rest && quad.object == tail);
                if !is_cell {
                    break;
                }
                node.form = Form::List;
                (id, tail) = (node.parent.unwrap_or(TermId::DEFAULT_GRAPH), id);
            }
        }
    }
}

/// The quads with those of one graph together, then those of one subject, then those of one predicate.
pub fn grouped(quads: &[Quad]) -> Vec<Quad> {
    let by_predicate = group_by(quads, |quad| [quad.graph, quad.subject, quad.predicate]);
    let by_subject = group_by(&by_predicate, |quad| [quad.graph, quad.subject, quad.subject]);
    group_by(&by_subject, |quad| [quad.graph; 3])
}

/// Takes out the `rdf:reifies` statements whose triples are asserted, and are sure to be written as such.
fn take_annotations(terms: &Terms, quads: &mut Vec<Quad>) -> Annotations {
    let mut annotations = Annotations::default();
    if !terms.has_triple_terms() {
        return annotations;
    }
    let is_spelled_out = |quad: &Quad| !matches!(terms.value(quad.predicate), rdf::FIRST | rdf::REST | rdf::REIFIES);
    let asserted: QuadSet = quads.iter().copied().filter(is_spelled_out).collect();
    quads.retain(|&quad| {
        let Some(reified) = terms.reified(quad).filter(|&it| asserted.contains(it)) else { return true };
        let at = annotations.quads.position(reified).unwrap_or(annotations.reifiers.len());
        if annotations.quads.insert(reified) {
            annotations.reifiers.push(Vec::new());
        }
        annotations.reifiers[at].push(quad.subject);
        false
    });
    annotations
}

/// Brings quads with the same key together, at the place of the first of them.
fn group_by(quads: &[Quad], key: fn(&Quad) -> [TermId; 3]) -> Vec<Quad> {
    let mut first_positions = HashMap::new();
    let mut placed: Vec<_> =
        (0u32..).zip(quads).map(|(at, quad)| (*first_positions.entry(key(quad)).or_insert(at), *quad)).collect();
    placed.sort_by_key(|&(first, _)| first);
    placed.into_iter().map(|(_, quad)| quad).collect()
}

/// A blank node needs its label if it is referred to twice, is in two graphs, names a graph, or is in a triple term.
fn classify_nodes(terms: &Terms, quads: &[Quad], annotations: &Annotations) -> HashMap<TermId, Node> {
    fn node_in(nodes: &mut HashMap<TermId, Node>, id: TermId, graph: TermId) -> &mut Node {
        let node = nodes.entry(id).or_insert(Node { form: Form::Root, graph, parent: None, description: 0..0 });
        if node.graph != graph {
            node.form = Form::Named;
        }
        node
    }
    let mut nodes = HashMap::new();
    for (at, quad) in quads.iter().enumerate() {
        if quad.subject.is_blank() {
            let description = &mut node_in(&mut nodes, quad.subject, quad.graph).description;
            *description = if description.end == at { description.start } else { at }..at + 1;
        }
        if quad.object.is_blank() {
            let node = node_in(&mut nodes, quad.object, quad.graph);
            node.form = if node.form == Form::Root { Form::Nested } else { Form::Named };
            node.parent = Some(quad.subject);
        }
        if quad.graph.is_blank() {
            node_in(&mut nodes, quad.graph, quad.graph).form = Form::Named;
        }
        if quad.object.is_triple() {
            for id in terms.leaves(quad.object).filter(|id| id.is_blank()) {
                node_in(&mut nodes, id, quad.graph).form = Form::Named;
            }
        }
    }
    // The triple after which each reifier stands, unless there are several.
    let mut places: HashMap<TermId, Option<Quad>> = HashMap::new();
    for (quad, reifiers) in annotations.quads.iter().zip(&annotations.reifiers) {
        for &reifier in reifiers {
            places.entry(reifier).and_modify(|place| *place = None).or_insert(Some(quad));
        }
    }
    for (&reifier, place) in &places {
        let node = node_in(&mut nodes, reifier, place.map_or(TermId::MAX, |quad| quad.graph));
        let is_anonymous = reifier.is_blank() && node.form == Form::Root && place.is_some();
        node.form = if is_anonymous { Form::Nested } else { Form::Named };
        node.parent = place.map(|quad| quad.subject);
    }
    // A reifier with a name has its description there too, if that is all in the triple's graph.
    let mut seen = HashMap::new();
    let mut start = 0;
    for description in quads.chunk_by(|a, b| (a.graph, a.subject) == (b.graph, b.subject)) {
        let Quad { subject, graph, .. } = description[0];
        if let (Some(Some(place)), Some(node)) = (places.get(&subject), nodes.get_mut(&subject))
            && node.form.is_named()
        {
            let is_only = seen.insert(subject, start).is_none();
            node.form = if is_only && place.graph == graph { Form::Annotation } else { Form::Named };
            node.description = start..start + description.len();
        }
        start += description.len();
    }
    nodes
}
