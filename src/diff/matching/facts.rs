//! Turns quads into the facts of a [`Graph`]. No other part of the matching knows of terms.
//!
//! A triple term is part of its quad's shape, with holes for the blank nodes in it. Only nested triple terms, or a blank
//! graph name, can give a quad more nodes than a fact has holes. Such a quad becomes several facts, held together by a
//! node of their own. Isomorphism is still decided exactly, but keeping a part of the quad then counts for something.

use hashbrown::HashMap;

use super::graph::{Builder, Graph, HOLES, NONE};
use super::hash::pack;
use crate::rdf::{Quad, TermId, Terms};

/// Tells the shape of a triple term from that of a quad. It is no id, and beyond any hole.
const NOT_A_GRAPH: u32 = NONE - 1024;

/// The graph of both sides, and the id of each blank node by its index. A node's origin is twice that, plus its side.
/// The nodes that hold facts together have origins beyond the ids.
pub fn graph_of(sides: [&[Quad]; 2], terms: &Terms) -> (Graph, Vec<TermId>) {
    let with_inner_nodes =
        sides.into_iter().flatten().filter(|quad| quad.object.is_triple() && quad.object.holds_blank());
    let mut builder = Builder::new(2 * (terms.len() + with_inner_nodes.count()));
    let mut shapes = Shapes { terms, numbers: HashMap::new(), nodes: Vec::new() };
    let mut ids = vec![TermId::DEFAULT_GRAPH; terms.len()];
    let mut next_extra = terms.len();
    for (quads, side) in sides.into_iter().zip(0..) {
        for &quad in quads {
            let origin = |index: usize| 2 * index as u32 + side;
            shapes.nodes.clear();
            let shape = quad.terms().map(|id| shapes.of_term(id));
            shapes.nodes.iter().for_each(|&id| ids[id.index()] = id);
            let mut origins = [NONE; HOLES];
            if shapes.nodes.len() <= HOLES {
                origins.iter_mut().zip(&shapes.nodes).for_each(|(hole, id)| *hole = origin(id.index()));
                // A reifier hangs from its triple, as an object does from its subject.
                let is_attachment = quad.subject.is_iri() && quad.object.holds_blank() || terms.reified(quad).is_some();
                builder.add(shape, origins, is_attachment, side == 1);
                continue;
            }
            let whole = shapes.number(shape);
            for (nodes, part) in shapes.nodes.chunks(HOLES - 1).zip(0..) {
                origins = [origin(next_extra), NONE, NONE];
                origins[1..].iter_mut().zip(nodes).for_each(|(hole, id)| *hole = origin(id.index()));
                builder.add([whole, part, 0, 0], origins, false, side == 1);
            }
            next_extra += 1;
        }
    }
    (builder.finish(), ids)
}

struct Shapes<'a> {
    terms: &'a Terms,
    numbers: HashMap<u128, u32>,
    /// The distinct blank nodes of the current quad.
    nodes: Vec<TermId>,
}

impl Shapes<'_> {
    /// A number that is the same for terms that differ only in their blank nodes, which are numbered as they come.
    #[inline]
    fn of_term(&mut self, id: TermId) -> u32 {
        if !id.holds_blank() {
            return id.bits();
        }
        if let Some(parts) = self.terms.triple(id) {
            return self.of_triple(parts);
        }
        let hole = self.nodes.iter().position(|&other| other == id).unwrap_or_else(|| {
            self.nodes.push(id);
            self.nodes.len() - 1
        });
        NONE - hole as u32
    }

    fn of_triple(&mut self, parts: [TermId; 3]) -> u32 {
        let [subject, predicate, object] = parts.map(|part| self.of_term(part));
        self.number([subject, predicate, object, NOT_A_GRAPH])
    }

    fn number(&mut self, shape: [u32; 4]) -> u32 {
        let next = self.numbers.len() as u32;
        // Where there are triple terms, no id has all its three lowest bits set.
        *self.numbers.entry(pack(shape)).or_insert(next) << 3 | 7
    }
}
