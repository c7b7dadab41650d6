//! The quads that have yet to be written, and the texts from which they can be copied.

use super::survey::Survey;
use crate::diff::edit::outline::{Node, Outline};
use crate::rdf::vocab::rdf;
use crate::rdf::{Form, Layout, Quad, QuadSet, TermId, Terms};

/// A new blank node that is nested deeper gets a label. That bounds the recursion of printers and parsers.
const MAX_DEPTH: usize = 24;

pub struct Additions<'a> {
    /// The additions by subject and predicate, and how their blank nodes are written.
    pub layout: Layout,
    quads: QuadSet,
    /// The sides' texts first, and then the text itself, for what has to move within it.
    pub donors: Vec<Donor<'a>>,
}

/// A text that may spell some of the additions.
pub struct Donor<'a> {
    pub outline: &'a Outline<'a>,
    quads: QuadSet,
    /// For each quad, its node, and its entry unless it is fixed.
    places: Vec<(usize, Option<usize>)>,
    /// For each node that is a statement, its block and its position there.
    positions: Vec<Option<(usize, usize)>>,
}

impl<'a> Donor<'a> {
    fn new(outline: &'a Outline<'a>) -> Self {
        let positions = vec![None; outline.nodes.len()];
        let mut donor = Self { outline, quads: QuadSet::new(), places: Vec::new(), positions };
        for (block, statements) in outline.blocks.iter().map(|block| &block.statements).enumerate() {
            statements.iter().enumerate().for_each(|(at, &node)| donor.positions[node] = Some((block, at)));
        }
        for (index, node) in outline.nodes.iter().enumerate() {
            for (at, quad) in node.quads().enumerate() {
                if donor.quads.insert(quad) {
                    donor.places.push((index, at.checked_sub(node.fixed.len())));
                }
            }
        }
        // `[ :a :b ] .` is found by the quads of its head.
        for (index, head) in outline.nodes.iter().enumerate().filter_map(|(index, node)| Some((index, node.head?))) {
            donor.positions[head] = donor.positions[index];
        }
        donor
    }

    /// The node in which `quad` is written, and the index of its entry.
    pub fn entry(&self, quad: Quad) -> Option<(&'a Node, usize)> {
        let (node, entry) = self.places[self.quads.position(quad)?];
        Some((&self.outline.nodes[node], entry?))
    }

    /// The block of the statement that has `quad` as its own, and the statement's position there.
    pub fn position(&self, quad: Quad) -> Option<(usize, usize)> {
        self.positions[self.places[self.quads.position(quad)?].0]
    }

    /// The statement that has `quad` as its own.
    pub fn statement(&self, quad: Quad) -> Option<&'a Node> {
        self.position(quad).map(|(block, at)| &self.outline.nodes[self.outline.blocks[block].statements[at]])
    }
}

impl<'a> Additions<'a> {
    pub fn new(
        terms: &Terms,
        outline: &'a Outline<'a>,
        target: &QuadSet,
        survey: &Survey,
        donors: &'a [Outline<'a>],
    ) -> Self {
        let quads: QuadSet = target.difference(&survey.written).chain(&survey.list_items).collect();
        let others =
            donors.iter().filter(|it| it.syntax == outline.syntax && (it.is_line_based || !outline.is_line_based));
        let donors = others.clone().chain([outline]).map(Donor::new).collect();

        // A node that the text still has, or that one of the texts writes with a label, is not written in place.
        let mut is_named = vec![outline.is_line_based; terms.len()];
        let staying = survey.written.iter().filter(|&quad| !survey.list_items.contains(quad));
        staying.flat_map(|quad| terms.quad_leaves(quad)).for_each(|id| is_named[id.index()] = true);
        for (node, _) in outline.nodes.iter().zip(&survey.nodes).filter(|(_, plan)| plan.stays) {
            is_named[node.subject.index()] = true;
        }
        others.flat_map(|it| &it.atoms).for_each(|(_, id)| is_named[id.index()] = true);
        let mut layout = Layout::without_annotations(terms, quads.as_slice(), &|id| is_named[id.index()]);
        if name_deep_nodes(terms, &layout, &mut is_named) {
            layout = Layout::without_annotations(terms, quads.as_slice(), &|id| is_named[id.index()]);
        }
        Self { layout, quads, donors }
    }

    /// The entry of a donor that says `quad`, and of its object just what is to be written with it.
    pub fn entry_to_copy(&self, quad: Quad) -> Option<(&'a Outline<'a>, &'a Node, usize)> {
        self.donors.iter().find_map(|donor| {
            let (node, index) = donor.entry(quad)?;
            let entry = &node.entries[index];
            let is_whole = match entry.children[..] {
                [] => self.layout.form(quad.object) == Form::Named,
                [child] => donor.outline.nodes[child].subject == quad.object && self.fits(donor.outline, child),
                _ => false,
            };
            (is_whole && !entry.is_positional).then_some((donor.outline, node, index))
        })
    }

    /// The statement of a donor that says just `quads`, with what is nested in them.
    pub fn statement_to_copy(&self, quads: &[Quad]) -> Option<(&'a Outline<'a>, &'a Node)> {
        self.donors.iter().find_map(|donor| {
            let (outline, node) = (donor.outline, donor.statement(quads[0])?);
            let head = node.head.map(|head| &outline.nodes[head]);
            (node.entries.len() <= quads.len()).then_some(())?;
            let own: QuadSet = node.quads().chain(head.into_iter().flat_map(Node::quads)).collect();
            let is_anonymous = node.is_anonymous || head.is_some();
            let is_whole = own.len() == quads.len()
                && quads.iter().all(|&quad| own.contains(quad))
                && (!is_anonymous || self.layout.form(node.subject) == Form::Root)
                && [node].into_iter().chain(head).all(|node| self.entries_fit(outline, node));
            is_whole.then_some((outline, node))
        })
    }

    /// Whether a donor's nested node says all that is to be written in its place, and no more.
    fn fits(&self, outline: &Outline<'_>, index: usize) -> bool {
        let node = &outline.nodes[index];
        if !node.is_anonymous {
            return node.quads().next().is_none() && self.layout.form(node.subject) == Form::Named;
        }
        let own = node.quads().filter(|quad| quad.subject == node.subject).count();
        let is_in_place = |id: TermId| matches!(self.layout.form(id), Form::Nested | Form::List);
        is_in_place(node.subject)
            && own == self.layout.description(node.subject).len()
            && node.quads().all(|quad| self.quads.contains(quad) && is_in_place(quad.subject))
            && self.entries_fit(outline, node)
    }

    fn entries_fit(&self, outline: &Outline<'_>, node: &Node) -> bool {
        node.entries.iter().all(|entry| match entry.children[..] {
            [] => self.layout.form(entry.quad.object) == Form::Named,
            ref children => children.iter().all(|&child| self.fits(outline, child)),
        })
    }

    /// The `rdf:first` of each cell of a new list.
    pub fn items(&self, terms: &Terms, mut cell: TermId) -> Vec<Quad> {
        let mut items = Vec::new();
        while let [a, b] = *self.layout.description(cell) {
            let (first, rest) = if terms.value(a.predicate) == rdf::FIRST { (a, b) } else { (b, a) };
            items.push(first);
            cell = rest.object;
        }
        items
    }
}

/// Marks the nodes that would be nested too deep, and says whether there are any.
fn name_deep_nodes(terms: &Terms, layout: &Layout, is_named: &mut [bool]) -> bool {
    let is_nested = |id: TermId| matches!(layout.form(id), Form::Nested | Form::List);
    let mut pending: Vec<_> = layout.quads().iter().filter(|quad| !is_nested(quad.subject)).map(|it| (it, 0)).collect();
    let mut found = false;
    while let Some((quad, depth)) = pending.pop() {
        if is_nested(quad.object) {
            let is_next_cell = layout.form(quad.subject) == Form::List && terms.value(quad.predicate) == rdf::REST;
            let depth = (depth + usize::from(!is_next_cell)) % MAX_DEPTH;
            if depth == 0 {
                (is_named[quad.object.index()], found) = (true, true);
            }
            pending.extend(layout.description(quad.object).iter().map(|quad| (quad, depth)));
        }
    }
    found
}
