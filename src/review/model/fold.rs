//! Turns the quads of a subject into statements, with all that hangs from them folded into their values.

use super::standalone::{ListTerms, standalone_nodes};
use super::value::{Role, Statement, Structure, Structures, Value};
use super::version::Version;
use super::{AFTER, BEFORE};
use crate::diff::match_blank_nodes;
use crate::rdf::{Quad, TermId, Terms};

/// Both documents. Each method takes a side: `BEFORE` or `AFTER`.
pub struct Model<'a> {
    pub terms: &'a Terms,
    pub versions: [Version; 2],
    pub structures: Structures,
    /// The node on each side for each number of a [`Value::Unnamed`].
    pub unnamed: Vec<[Option<TermId>; 2]>,
    /// The value of each blank node that has been folded, by the index of its id.
    values: [Vec<Option<Value>>; 2],
    lists: ListTerms,
}

impl<'a> Model<'a> {
    pub fn new(terms: &'a Terms, versions: [Version; 2]) -> Self {
        let values = [vec![None; terms.len()], vec![None; terms.len()]];
        let (structures, lists) = (Structures::default(), ListTerms::new(terms));
        let mut model = Self { terms, versions, structures, unnamed: Vec::new(), values, lists };
        model.number_standalone_nodes();
        model
    }

    /// The quads of each side that have a blank node.
    pub fn blank_quads(&self) -> [Vec<Quad>; 2] {
        self.versions.each_ref().map(|side| side.quads.iter().copied().filter(|quad| !quad.is_ground()).collect())
    }

    /// Two nodes that the diff would pair get one number.
    fn number_standalone_nodes(&mut self) {
        let [old, new] = self.versions.each_ref().map(|version| standalone_nodes(version, self.terms));
        let mut partners = vec![None; self.terms.len()];
        if !old.is_empty() && !new.is_empty() {
            let [before, after] = self.blank_quads();
            let pairs = match_blank_nodes(&before, &after, self.terms, None).pairs;
            pairs.into_iter().for_each(|(old, new)| partners[new.index()] = Some(old));
        }
        for node in old {
            self.values[BEFORE][node.index()] = Some(Value::Unnamed(self.unnamed.len() as u32));
            self.unnamed.push([Some(node), None]);
        }
        for node in new {
            let number = match partners[node.index()].and_then(|old| self.values[BEFORE][old.index()]) {
                Some(Value::Unnamed(number)) => number as usize,
                _ => self.unnamed.len(),
            };
            self.unnamed.resize(self.unnamed.len().max(number + 1), [None; 2]);
            self.unnamed[number][AFTER] = Some(node);
            self.values[AFTER][node.index()] = Some(Value::Unnamed(number as u32));
        }
    }

    /// What `id` stands for as an object.
    pub fn value(&mut self, side: usize, id: TermId) -> Value {
        if let Some(parts) = self.versions[side].triple(self.terms, id) {
            let parts = parts.map(|part| self.value(side, part));
            return self.structures.intern(self.terms, Structure::Triple(parts));
        }
        if !id.is_blank() {
            return Value::Term(id);
        }
        if let Some(value) = self.values[side][id.index()] {
            return value;
        }
        let structure = match self.list(side, id) {
            Some(list) => list,
            None => Structure::Node { name: None, statements: self.statements(side, id) },
        };
        let value = self.structures.intern(self.terms, structure);
        self.values[side][id.index()] = Some(value);
        value
    }

    fn list(&mut self, side: usize, head: TermId) -> Option<Structure> {
        let graph = self.lists.cell(&self.versions[side], head)?.graph;
        let (mut items, mut cell_types, mut node) = (Vec::new(), Vec::new(), head);
        while let Some(cell) = self.lists.cell(&self.versions[side], node).filter(|cell| cell.graph == graph)
            && !matches!(self.values[side][node.index()], Some(Value::Unnamed(_)))
        {
            let types = self.versions[side].about(node).iter().filter(|quad| quad.predicate == self.lists.kind);
            cell_types.extend(types.map(|quad| (items.len(), quad.object)));
            items.push(self.value(side, cell.item));
            node = cell.next;
        }
        cell_types.sort_unstable();
        let tail = (node != self.lists.nil).then(|| self.value(side, node));
        Some(Structure::List { items, graph: self.value(side, graph), cell_types, tail })
    }

    /// The statements of `subject`, sorted.
    pub fn statements(&mut self, side: usize, subject: TermId) -> Vec<Statement> {
        let mut statements = self.annotated_statements(side, subject);
        if let Some(list) = self.list_that_starts_with(&statements) {
            statements.retain(|it| it.predicate != self.lists.first && it.predicate != self.lists.rest);
            statements.insert(statements.partition_point(|it| *it < list), list);
        }
        statements
    }

    /// One statement of all the items, if `statements` have the two links of a list's cell.
    fn list_that_starts_with(&mut self, statements: &[Statement]) -> Option<Statement> {
        let ListTerms { first, rest, nil, .. } = self.lists;
        let only = |predicate| {
            let mut links = statements.iter().filter(|it| it.predicate == predicate);
            links.next().copied().filter(|_| links.next().is_none())
        };
        let item = only(first).filter(|it| it.is_plain(it.graph))?;
        let (graph, next) = (item.graph, only(rest).filter(|it| it.is_plain(item.graph))?.value);
        let (others, cell_types, tail) = match self.structures.get(next) {
            Some(Structure::List { items, graph: own, cell_types, tail }) if *own == graph => {
                (&items[..], cell_types.iter().map(|&(at, class)| (at + 1, class)).collect(), *tail)
            }
            _ => (&[][..], Vec::new(), (next != Value::Term(nil)).then_some(next)),
        };
        let list = Structure::List { items: [&[item.value], others].concat(), graph, cell_types, tail };
        Some(Statement { value: self.structures.intern(self.terms, list), role: Role::Items, ..item })
    }

    fn annotated_statements(&mut self, side: usize, subject: TermId) -> Vec<Statement> {
        let quads: Vec<_> = self.versions[side].own(subject).copied().collect();
        let mut statements: Vec<_> = quads.into_iter().map(|quad| self.statement(side, quad, Role::Asserted)).collect();
        statements.sort_unstable();
        let annotators: Vec<_> = self.versions[side].annotators(subject).map(|(node, it)| (node, *it)).collect();
        if annotators.is_empty() {
            return statements;
        }

        let mut annotations = Vec::new();
        for (node, annotation) in annotators {
            let target = self.statement(side, annotation.of, Role::Asserted);
            // An annotation may be in another graph than its statement.
            let key = |it: &Statement| (it.predicate, it.value);
            let in_any_graph = statements.get(statements.partition_point(|it| key(it) < key(&target)));
            let annotated = match in_any_graph.filter(|it| key(it) == key(&target)) {
                _ if statements.binary_search(&target).is_ok() => target,
                Some(&other) => other,
                None => Statement { role: Role::Unasserted, ..target },
            };
            let (predicate, value) = (annotation.pointers[0], self.annotator(side, node));
            annotations.push((annotated, Statement { predicate, value, role: Role::Annotation, ..target }));
        }
        annotations.sort_unstable();
        let mut all = statements.clone();
        for group in annotations.chunk_by(|a, b| a.0 == b.0) {
            let node = Structure::Node { name: None, statements: group.iter().map(|pair| pair.1).collect() };
            let annotated = Statement { annotations: Some(self.structures.intern(self.terms, node)), ..group[0].0 };
            match statements.partition_point(|it| *it < group[0].0) {
                at if annotated.role == Role::Asserted => all[at] = annotated,
                _ => all.push(annotated),
            }
        }
        all.sort_unstable();
        all
    }

    /// The value of a node that annotates a statement.
    pub fn annotator(&mut self, side: usize, node: TermId) -> Value {
        if node.is_blank() {
            return self.value(side, node);
        }
        let statements = self.statements(side, node);
        self.structures.intern(self.terms, Structure::Node { name: Some(node), statements })
    }

    pub fn statement(&mut self, side: usize, quad: Quad, role: Role) -> Statement {
        let (value, graph) = (self.value(side, quad.object), self.value(side, quad.graph));
        Statement { predicate: quad.predicate, value, graph, role, annotations: None }
    }
}
