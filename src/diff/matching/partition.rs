//! Colour refinement in O(m log n), with undo.
//!
//! The *vertices* are a graph's nodes followed by its links, so that a link of three nodes needs no special case.
//! They are kept in *cells*, which are split until all vertices of a cell have equally many neighbours in every cell.
//! A cell is named by the place where it starts, and that depends on structure alone, never on labels or order.

use super::graph::{Graph, HOLES};
use super::hash::mix;
use super::lists::Lists;

/// What a neighbour counts for, by the hole through which it is reached.
const HOLE_WEIGHTS: [u32; HOLES] = [1, 0x9e37_79b1, 0x85eb_ca6b];

/// The vertices of a graph.
pub struct Vertices {
    /// Each item is a vertex times [`HOLES`], plus the hole.
    neighbours: Lists,
    /// What can be seen of each vertex without looking at its neighbours.
    pub colours: Vec<u64>,
}

impl Vertices {
    pub fn of(graph: &Graph) -> Self {
        let mut colours: Vec<u64> = (0..graph.node_count()).map(|node| graph.signature(node) | 1).collect();
        let mut entries = Vec::new();
        for fact in graph.facts.iter().filter(|fact| fact.is_link()) {
            let link = colours.len() as u32;
            colours.push(u64::from(fact.shape) << 1);
            for (&node, hole) in fact.nodes().iter().zip(0..) {
                entries.extend([(node, link * HOLES as u32 + hole), (link, node * HOLES as u32 + hole)]);
            }
        }
        Self { neighbours: Lists::group(colours.len() as u32, &entries), colours }
    }

    pub fn count(&self) -> u32 {
        self.neighbours.count()
    }

    /// Each neighbour, with the weight of the hole that leads to it.
    pub fn neighbours(&self, vertex: u32) -> impl Iterator<Item = (u32, u32)> {
        self.neighbours[vertex].iter().map(|&item| (item / HOLES as u32, HOLE_WEIGHTS[item as usize % HOLES]))
    }
}

/// An ordered partition of some whole components.
pub struct Partition<'a> {
    vertices: &'a Vertices,
    /// The vertices, cell by cell.
    order: Vec<u32>,
    states: Vec<VertexState>,
    /// The cell that starts at each place, where one does.
    cells: Vec<Cell>,
    /// Every cell, oldest first.
    history: Vec<u32>,
    /// The cells that may still split others.
    splitters: Vec<u32>,
    /// Scratch space: vertices with the key to sort them by.
    keyed: Vec<(u64, u32)>,
    steps: usize,
}

#[derive(Clone, Copy, Default)]
struct VertexState {
    place: u32,
    cell: u32,
    /// The weight of its neighbours in the current splitter.
    weight: u32,
}

#[derive(Clone, Copy, Default)]
struct Cell {
    end: u32,
    is_splitter: bool,
}

impl<'a> Partition<'a> {
    pub fn new(vertices: &'a Vertices) -> Self {
        let count = vertices.count() as usize;
        Self {
            vertices,
            order: Vec::new(),
            states: vec![VertexState::default(); count],
            cells: vec![Cell::default(); count],
            history: Vec::new(),
            splitters: Vec::new(),
            keyed: Vec::new(),
            steps: 0,
        }
    }

    /// Colours that are equal for two vertices only if refinement cannot tell them apart.
    pub fn stable_colours(&mut self) -> Vec<u64> {
        let all: Vec<u32> = (0..self.vertices.count()).collect();
        self.load(&all, &self.vertices.colours);
        for age in 0..self.history.len() {
            self.enqueue(self.history[age]);
        }
        self.refine();
        self.states.iter().map(|state| u64::from(state.cell)).collect()
    }

    /// Starts again with `members`, in one cell for each colour.
    pub fn load(&mut self, members: &[u32], colours: &[u64]) {
        self.keyed.clear();
        self.keyed.extend(members.iter().map(|&vertex| (colours[vertex as usize], vertex)));
        self.keyed.sort_unstable();
        self.order.clear();
        self.history.clear();
        self.steps = 0;
        for run in self.keyed.chunk_by(|a, b| a.0 == b.0) {
            let cell = self.order.len() as u32;
            for &(_, vertex) in run {
                self.states[vertex as usize] = VertexState { place: self.order.len() as u32, cell, weight: 0 };
                self.order.push(vertex);
            }
            self.cells[cell as usize].end = self.order.len() as u32;
            self.history.push(cell);
        }
    }

    pub fn order(&self) -> &[u32] {
        &self.order
    }

    pub fn history(&self) -> &[u32] {
        &self.history
    }

    pub fn members(&self, cell: u32) -> &[u32] {
        &self.order[cell as usize..self.cells[cell as usize].end as usize]
    }

    /// The work done since this was last asked.
    pub fn take_steps(&mut self) -> usize {
        std::mem::take(&mut self.steps)
    }

    /// Gives a vertex a cell of its own and refines. Vertices that an isomorphism exchanges return the same hash.
    pub fn individualise(&mut self, vertex: u32) -> u64 {
        let cell = self.split_off(self.states[vertex as usize].cell, &[(0, vertex)]);
        self.enqueue(cell);
        self.refine()
    }

    /// Merges cells again until the history is `length` long.
    pub fn undo_to(&mut self, length: usize) {
        for cell in self.history.drain(length..).rev() {
            let end = self.cells[cell as usize].end;
            let parent = self.states[self.order[cell as usize - 1] as usize].cell;
            for &vertex in &self.order[cell as usize..end as usize] {
                self.states[vertex as usize].cell = parent;
            }
            self.cells[parent as usize].end = end;
        }
    }

    /// Splits cells until none can be split, and returns a hash of all that was seen on the way.
    fn refine(&mut self) -> u64 {
        let mut trace = 0;
        let mut touched = std::mem::take(&mut self.keyed);
        while let Some(splitter) = self.splitters.pop() {
            self.cells[splitter as usize].is_splitter = false;
            self.weigh_neighbours(splitter, &mut touched);
            trace = touched.iter().fold(mix(trace), |trace, &(key, _)| mix(trace ^ key));
            for in_one_cell in touched.chunk_by(|a, b| a.0 >> 32 == b.0 >> 32) {
                self.split((in_one_cell[0].0 >> 32) as u32, in_one_cell);
            }
        }
        self.keyed = touched;
        trace
    }

    /// Lists the neighbours of a cell, sorted by their own cell and then by their weight.
    fn weigh_neighbours(&mut self, splitter: u32, touched: &mut Vec<(u64, u32)>) {
        touched.clear();
        for place in splitter..self.cells[splitter as usize].end {
            for (neighbour, weight) in self.vertices.neighbours(self.order[place as usize]) {
                let state = &mut self.states[neighbour as usize];
                if state.weight == 0 {
                    touched.push((0, neighbour));
                }
                state.weight = state.weight.wrapping_add(weight).max(1);
                self.steps += 1;
            }
        }
        for (key, vertex) in touched.iter_mut() {
            let state = &mut self.states[*vertex as usize];
            *key = u64::from(state.cell) << 32 | u64::from(std::mem::take(&mut state.weight));
        }
        touched.sort_unstable();
    }

    /// Splits a cell by weight. All parts but the largest become splitters, which is what bounds the work.
    fn split(&mut self, cell: u32, touched: &[(u64, u32)]) {
        let first_part = self.history.len();
        for run in touched.chunk_by(|a, b| a.0 == b.0) {
            if run.len() < self.members(cell).len() {
                self.split_off(cell, run);
            }
        }
        let mut largest = cell;
        for age in first_part..self.history.len() {
            let mut part = self.history[age];
            if !self.cells[largest as usize].is_splitter && self.members(part).len() > self.members(largest).len() {
                std::mem::swap(&mut part, &mut largest);
            }
            self.enqueue(part);
        }
    }

    /// Moves some members to the end of their cell, and makes a new cell of them.
    fn split_off(&mut self, cell: u32, members: &[(u64, u32)]) -> u32 {
        let end = self.cells[cell as usize].end;
        let part = end - members.len() as u32;
        for (&(_, vertex), place) in members.iter().zip(part..) {
            let (vacated, displaced) = (self.states[vertex as usize].place, self.order[place as usize]);
            self.order.swap(vacated as usize, place as usize);
            self.states[displaced as usize].place = vacated;
            self.states[vertex as usize] = VertexState { place, cell: part, weight: 0 };
        }
        self.cells[cell as usize].end = part;
        self.cells[part as usize].end = end;
        self.history.push(part);
        part
    }

    fn enqueue(&mut self, cell: u32) {
        self.cells[cell as usize].is_splitter = true;
        self.splitters.push(cell);
    }
}
