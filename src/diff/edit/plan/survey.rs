//! Finds the entries and nodes that can stay as they are written.

use hashbrown::HashMap;

use super::fate::{Fate, NodePlan};
use crate::diff::edit::diff3::hunks;
use crate::diff::edit::outline::{Entry, Node, Outline, Shape};
use crate::diff::edit::syntax::Syntax;
use crate::rdf::vocab::rdf;
use crate::rdf::{Quad, QuadSet, Term, TermId, Terms};

pub struct Survey {
    pub nodes: Vec<NodePlan>,
    /// The quads that the text holds once the entries are dropped and the lists edited.
    pub written: QuadSet,
    /// The `rdf:first` of each item that is new in an old list.
    pub list_items: QuadSet,
}

pub fn survey(
    terms: &Terms,
    outline: &Outline<'_>,
    target: &QuadSet,
    repeats: Option<&QuadSet>,
    avoids_shorthands: bool,
) -> Survey {
    let current = outline.quads();
    let mut surveyor = Surveyor {
        terms,
        outline,
        target,
        repeats,
        avoids_shorthands,
        current: &current,
        gains: vec![0; terms.len()],
        references: vec![0; terms.len()],
        about: vec![Vec::new(); terms.len()],
        new_lists: HashMap::new(),
        found: Survey {
            nodes: vec![NodePlan::default(); outline.nodes.len()],
            written: QuadSet::new(),
            list_items: QuadSet::new(),
        },
    };
    surveyor.index();
    let is_surplus = surveyor.surplus_statements();
    for statement in outline.statements() {
        if !is_surplus[statement] && surveyor.can_stay(statement, None) {
            surveyor.keep(statement);
        }
    }
    surveyor.found
}

struct Surveyor<'a> {
    terms: &'a Terms,
    outline: &'a Outline<'a>,
    target: &'a QuadSet,
    repeats: Option<&'a QuadSet>,
    avoids_shorthands: bool,
    current: &'a QuadSet,
    /// By the index of a blank node: how many more references to it the target has than the text.
    gains: Vec<i32>,
    /// How many it has in all.
    references: Vec<i32>,
    /// By the index of any term, what the target says about it.
    about: Vec<Vec<Quad>>,
    /// The positions in the target of the links to lists that the text lacks, by their quads without an object.
    new_lists: HashMap<Quad, Vec<usize>>,
    found: Survey,
}

impl Surveyor<'_> {
    fn index(&mut self) {
        let (terms, current) = (self.terms, self.current);
        let referred = |quad: Quad| terms.leaves(quad.object).chain([quad.graph]).filter(|id| id.is_blank());
        for quad in self.target {
            referred(quad).for_each(|id| self.references[id.index()] += 1);
            self.about[quad.subject.index()].push(quad);
        }
        self.gains.clone_from(&self.references);
        current.iter().flat_map(referred).for_each(|id| self.gains[id.index()] -= 1);
        for (at, quad) in self.target.iter().enumerate().filter(|&(_, quad)| !current.contains(quad)) {
            if self.cell(quad.object, quad.graph).is_some() {
                self.new_lists.entry(Quad { object: TermId::MAX, ..quad }).or_default().push(at);
            }
        }
        self.new_lists.values_mut().for_each(|links| links.reverse());
    }

    /// A merge by lines leaves a statement in two places if one side moved it and the other edited it. The copy that
    /// has less of the target goes.
    fn surplus_statements(&self) -> Vec<bool> {
        let nodes = &self.outline.nodes;
        let mut is_surplus = vec![false; nodes.len()];
        let Some(repeats) = self.repeats else { return is_surplus };
        let (mut seen, mut owners) = (QuadSet::new(), Vec::<(usize, usize)>::new());
        for statement in self.outline.statements() {
            let quads = || nodes[statement].quads().filter(|&quad| self.target.contains(quad));
            let worth = quads().count();
            for quad in quads().filter(|&quad| !repeats.contains(quad)) {
                let Some(at) = seen.position(quad) else {
                    seen.insert(quad);
                    owners.push((statement, worth));
                    continue;
                };
                let (rival, its_worth) = owners[at];
                if rival != statement && !is_surplus[rival] {
                    is_surplus[if worth > its_worth { rival } else { statement }] = true;
                }
            }
        }
        is_surplus
    }

    /// Whether the way in which a node is written still fits. One with no label cannot be referred to again. `link` is
    /// the entry that it is written in.
    fn can_stay(&self, index: usize, link: Option<Quad>) -> bool {
        let node = &self.outline.nodes[index];
        let needs_label = || {
            let about = &self.about[node.subject.index()];
            let is_closed = node.shape == Shape::Closed && (link.is_some() || self.outline.syntax == Syntax::Xml);
            let links = i32::from(link.is_some_and(|link| link.object == node.subject));
            self.gains[node.subject.index()] > 0
                || self.avoids_shorthands && self.references[node.subject.index()] > links
                || about.iter().any(|&quad| quad.graph != node.graph || is_closed && !self.current.contains(quad))
        };
        if node.shape == Shape::List {
            let is_shorthand = link.is_none();
            return self.items(node.subject, node.graph).is_some() && !(self.avoids_shorthands && is_shorthand);
        }
        // An annotation block must not be empty.
        let has_properties = || {
            node.entries.iter().any(|entry| self.target.contains(entry.quad))
                || self.about[node.subject.index()].iter().any(|&quad| !self.current.contains(quad))
        };
        node.fixed.iter().all(|&quad| self.target.contains(quad))
            && (!self.outline.text[node.span.clone()].ends_with("|}") || has_properties())
            && !(node.is_anonymous && needs_label())
            && node.head.is_none_or(|head| self.can_stay(head, None))
    }

    fn keep(&mut self, index: usize) {
        let node = &self.outline.nodes[index];
        if node.shape == Shape::List {
            return self.keep_list(index, node.subject);
        }
        self.found.written.extend(node.fixed.iter().copied());
        if let Some(head) = node.head {
            self.keep(head);
        }
        let fates = node.entries.iter().map(|entry| self.fate(node, entry)).collect();
        self.found.nodes[index] = NodePlan { stays: true, fates, inserts: Vec::new() };
    }

    fn fate(&mut self, node: &Node, entry: &Entry) -> Fate {
        let quad = entry.quad;
        let is_repeated = self.repeats.is_some_and(|it| self.found.written.contains(quad) && !it.contains(quad));
        if self.target.contains(quad) && (!is_repeated || entry.is_positional) && self.keep_children(entry) {
            self.found.written.insert(quad);
            return Fate::Keep;
        }
        // A list whose first cell is another node is still the same list.
        if let [child] = entry.children[..]
            && self.outline.nodes[child].shape == Shape::List
            && !self.target.contains(quad)
            && let Some(at) = self.new_lists.get_mut(&Quad { object: TermId::MAX, ..quad }).and_then(Vec::pop)
            && let link = self.target.as_slice()[at]
            && self.items(link.object, node.graph).is_some()
        {
            self.found.written.insert(link);
            self.keep_list(child, link.object);
            return Fate::Keep;
        }
        Fate::Drop
    }

    /// Keeps the nodes inside `entry` if they can all stay, and says whether they can.
    fn keep_children(&mut self, entry: &Entry) -> bool {
        let can_stay = entry.children.iter().all(|&child| self.can_stay(child, Some(entry.quad)));
        if can_stay {
            entry.children.iter().for_each(|&child| self.keep(child));
        }
        can_stay
    }

    /// The `rdf:first` and `rdf:rest` of a node of the target that can be a cell of a collection.
    fn cell(&self, id: TermId, graph: TermId) -> Option<[Quad; 2]> {
        let ([a, b], true) = (&self.about[id.index()][..], id.is_blank()) else { return None };
        let is = |quad: Quad, iri| self.terms.get(quad.predicate) == Term::Iri(iri) && quad.graph == graph;
        let [first, rest] = if is(*a, rdf::FIRST) { [*a, *b] } else { [*b, *a] };
        let can_be_item = self.outline.syntax == Syntax::Turtle || first.object.is_iri() || first.object.is_blank();
        (is(first, rdf::FIRST) && is(rest, rdf::REST) && can_be_item && self.references[id.index()] <= 1)
            .then_some([first, rest])
    }

    /// The cells of the target's list that starts at `head`, if it can be written as a collection.
    fn items(&self, head: TermId, graph: TermId) -> Option<Vec<[Quad; 2]>> {
        let (mut cells, mut id) = (Vec::new(), head);
        while self.terms.get(id) != Term::Iri(rdf::NIL) {
            cells.push(self.cell(id, graph)?);
            id = cells.last()?[1].object;
            // No other cell can be in a cycle, since each is referred to once.
            if id == head {
                return None;
            }
        }
        Some(cells)
    }

    /// Makes the list at `index` the target's list at `head`. It goes by the items, whichever cells hold them.
    fn keep_list(&mut self, index: usize, head: TermId) {
        const LINE: usize = "00000000\n".len();
        let node = &self.outline.nodes[index];
        let cells = self.items(head, node.graph).unwrap_or_default();
        self.found.written.extend(cells.iter().flatten().copied());
        let line = |quad: Quad| format!("{:08x}\n", quad.object.bits());
        let old: String = node.entries.iter().map(|entry| line(entry.quad)).collect();
        let new: String = cells.iter().map(|cell| line(cell[0])).collect();
        let mut changes = if old == new { Vec::new() } else { hunks(&old, &new) };
        changes.push((old.len()..old.len(), new.len()..new.len()));

        let mut plan = NodePlan { stays: true, ..NodePlan::default() };
        let mut next = 0;
        for (removed, added) in changes {
            for entry in &node.entries[plan.fates.len()..removed.start / LINE] {
                let stays = self.keep_children(entry);
                plan.fates.push(if stays { Fate::Keep } else { Fate::Drop });
                plan.inserts.extend((!stays).then_some((plan.fates.len(), cells[next][0])));
                next += 1;
            }
            plan.fates.resize(removed.end / LINE, Fate::Drop);
            plan.inserts.extend(cells[next..added.end / LINE].iter().map(|cell| (removed.end / LINE, cell[0])));
            next = added.end / LINE;
        }
        self.found.list_items.extend(plan.inserts.iter().map(|&(_, first)| first));
        self.found.nodes[index] = plan;
    }
}
