//! Local search: tries to keep each fact that the mapping loses, by mapping its nodes onto a fact of the other side.
//!
//! Such a move takes partners from other nodes, which get the vacated ones in exchange, and it moves the neighbours of
//! the moved nodes too wherever that keeps more. So one move can exchange two whole lists or shift the tail of one.

use hashbrown::HashSet;

use super::budget::Budget;
use super::fact_index::FactIndex;
use super::graph::{End, Fact, Graph, HOLES, NONE};
use super::hash::{pack, pick};
use super::lists::Lists;
use super::mapping::Mapping;

/// The search ends after this many passes in a row without a gain. Those still make moves that lose nothing.
const IDLE_PASSES: usize = 3;

/// How many targets of each kind are tried for one fact in one pass.
const TARGETS: usize = 4;

/// What a kept fact is worth. An attachment is worth one more, which can only break a tie.
const FACT: i64 = 1 << 32;

/// A move is not followed further once it has lost this much.
const DEEPEST_LOSS: i64 = 6 * FACT;

/// A move leaves alone nodes that have this many times as many facts as the node that it starts from.
const HUB_RATIO: usize = 32;

/// Changes `mapping` so that it keeps more facts, and returns how many of one side it keeps.
pub fn improve(graph: &Graph, index: &FactIndex, mapping: &mut Mapping, budget: &mut Budget) -> usize {
    let mut search = Search {
        graph,
        index,
        mapping,
        gain: 0,
        undo_log: Vec::new(),
        branches: Vec::new(),
        moved_in: vec![0; graph.origins.len()],
        moves: 0,
        degree_limit: 0,
        steps: 0,
    };
    let upper_bound = graph.upper_bound();
    let mut idle = 0;
    loop {
        let lost = search.lost_facts();
        let kept = (graph.facts.len() - lost.items().len()) / 2;
        if kept == upper_bound || idle == IDLE_PASSES || !budget.spend(graph.facts.len()) {
            return kept;
        }
        idle = if search.pass(&lost, budget) { 0 } else { idle + 1 };
    }
}

/// A node that was moved and whose links are being followed.
struct Branch {
    node: u32,
    next_end: usize,
    /// The state to go back to if the branch loses more than it gains.
    start: Checkpoint,
}

#[derive(Clone, Copy)]
struct Checkpoint {
    undo_log: usize,
    gain: i64,
}

struct Search<'a> {
    graph: &'a Graph,
    index: &'a FactIndex,
    mapping: &'a mut Mapping,
    /// The worth of the facts that the current move has won, less that of those that it has lost.
    gain: i64,
    /// The exchanges of the current move, each as the pair that undoes it.
    undo_log: Vec<(u32, u32)>,
    branches: Vec<Branch>,
    /// The last move that placed each node. A move places a node only once.
    moved_in: Vec<usize>,
    moves: usize,
    degree_limit: usize,
    steps: usize,
}

impl<'a> Search<'a> {
    #[inline]
    fn is_kept(&self, fact: u32) -> bool {
        self.index.is_kept(self.graph.fact(fact), self.mapping)
    }

    /// The facts that are not kept, in one list for each shape and side.
    fn lost_facts(&self) -> Lists {
        let list = |fact: &Fact| 2 * fact.shape + u32::from(self.graph.is_after(fact.holes[0]));
        let all = self.graph.facts.iter().map(list).zip(0..);
        let lost: Vec<_> = all.filter(|&(_, fact)| !self.is_kept(fact)).collect();
        Lists::group(2 * self.graph.shape_count, &lost)
    }

    /// Tries moves for every lost fact of a shape that both sides lose, and says whether any gained.
    fn pass(&mut self, lost: &Lists, budget: &mut Budget) -> bool {
        let mut gained = false;
        let mut tried = HashSet::new();
        for list in (0..lost.count()).filter(|list| !lost[list ^ 1].is_empty()) {
            for &fact in &lost[list] {
                for target in self.targets(fact, &lost[list ^ 1]) {
                    if self.is_kept(fact) {
                        break;
                    }
                    let (ours, theirs) = (self.graph.fact(fact), self.graph.fact(target));
                    let key = pack([ours.holes[0], ours.holes[1], theirs.holes[0], theirs.holes[1]]);
                    if tried.insert(key) {
                        gained |= self.try_move(ours, theirs) > 0;
                    }
                    if !budget.spend(1 + std::mem::take(&mut self.steps)) {
                        return gained;
                    }
                }
            }
        }
        gained
    }

    /// Facts to map `fact` onto: some at the partners of its nodes, some that are lost too, and some others.
    fn targets(&self, fact: u32, lost: &[u32]) -> Vec<u32> {
        let fact = self.graph.fact(fact);
        let mut targets = Vec::with_capacity((HOLES + 2) * TARGETS);
        for (&node, hole) in fact.nodes().iter().zip(0..).filter(|&(&node, _)| !self.mapping.is_free(node)) {
            let ends = self.graph.ends_with(self.mapping.partner(node), fact.shape * HOLES as u32 + hole);
            targets.extend(self.sample(ends.len()).map(|index| ends[index].fact));
        }
        for facts in [lost, self.graph.facts_of(fact.shape, !self.graph.is_after(fact.holes[0]))] {
            targets.extend(self.sample(facts.len()).map(|index| facts[index]));
        }
        targets
    }

    /// A few indices below `count`, and others the next time.
    fn sample(&self, count: usize) -> impl Iterator<Item = usize> + use<> {
        let first = pick(self.moves, count);
        (first..first + count.min(TARGETS)).map(move |index| index % count)
    }

    /// Maps one fact onto another, and undoes that if it loses more than it gains. Returns the gain.
    fn try_move(&mut self, ours: &Fact, theirs: &Fact) -> i64 {
        self.moves += 1;
        self.gain = 0;
        self.undo_log.clear();
        let degrees = ours.nodes().iter().map(|&node| self.graph.ends(node).len());
        self.degree_limit = HUB_RATIO * degrees.min().unwrap_or(0);
        let start = self.checkpoint();
        self.map_onto(ours, theirs);
        // The move stands or falls as a whole, so its first branches are never taken back on their own.
        self.branches.iter_mut().for_each(|branch| branch.start.gain = i64::MIN);
        while let Some(branch) = self.branches.last_mut() {
            let end = self.graph.ends(branch.node).get(branch.next_end).filter(|_| self.gain > -DEEPEST_LOSS);
            branch.next_end += 1;
            let Branch { node, start, .. } = *branch;
            if let Some(&end) = end {
                self.follow(node, end);
            } else {
                self.branches.pop();
                self.undo_if_worse(start);
            }
        }
        self.undo_if_worse(start);
        self.gain
    }

    /// Moves the other nodes of a link too, if moving `node` has broken it.
    fn follow(&mut self, node: u32, end: End) {
        let ours = self.graph.fact(end.fact);
        if ours.nodes().iter().all(|&node| self.is_placed(node)) || self.is_kept(end.fact) {
            return;
        }
        let ends = self.graph.ends_with(self.mapping.partner(node), end.feature);
        let fits = |(&a, b): (&u32, u32)| self.mapping.partner(a) == b || !(self.is_placed(a) || self.is_placed(b));
        let targets = self.sample(ends.len()).map(|index| self.graph.fact(ends[index].fact));
        let targets = targets.filter(|theirs| ours.nodes().iter().zip(theirs.holes).all(fits));
        let other = usize::from(end.hole() == 0);
        let similarity =
            |theirs: &&Fact| if ends.len() > 1 { self.similarity(ours.holes[other], theirs.holes[other]) } else { 0 };
        if let Some(theirs) = targets.max_by_key(similarity) {
            self.map_onto(ours, theirs);
        }
        self.steps += TARGETS;
    }

    /// How many of its first features `a` shares with `b`.
    fn similarity(&self, a: u32, b: u32) -> usize {
        let ends = self.graph.ends(a).iter().take(HUB_RATIO);
        ends.filter(|end| !self.graph.ends_with(b, end.feature).is_empty()).count()
    }

    fn is_placed(&self, node: u32) -> bool {
        self.moved_in[node as usize] == self.moves
    }

    /// Pairs the nodes of two facts, and opens a branch for each that gets a new partner.
    fn map_onto(&mut self, ours: &Fact, theirs: &Fact) {
        for (&a, b) in ours.nodes().iter().zip(theirs.holes) {
            self.moved_in[a as usize] = self.moves;
            self.moved_in[b as usize] = self.moves;
            let displaced = self.mapping.partner(b);
            if displaced == a || self.ends(a).len().max(self.ends(displaced).len()) > self.degree_limit {
                continue;
            }
            self.branches.push(Branch { node: a, next_end: 0, start: self.checkpoint() });
            self.undo_log.push(if displaced == NONE { (a, self.mapping.partner(a)) } else { (displaced, b) });
            self.gain -= self.kept_at(a, displaced);
            self.mapping.pair(a, b);
            self.gain += self.kept_at(a, displaced);
        }
    }

    fn ends(&self, node: u32) -> &'a [End] {
        if node == NONE { &[] } else { self.graph.ends(node) }
    }

    /// The worth of the kept facts that hold either node.
    fn kept_at(&mut self, a: u32, b: u32) -> i64 {
        self.steps += self.ends(a).len() + self.ends(b).len();
        let only_b = self.ends(b).iter().filter(|end| !self.graph.fact(end.fact).holes.contains(&a));
        let kept = self.ends(a).iter().chain(only_b).filter(|end| self.is_kept(end.fact));
        kept.map(|end| FACT + i64::from(self.graph.fact(end.fact).is_attachment)).sum()
    }

    fn checkpoint(&self) -> Checkpoint {
        Checkpoint { undo_log: self.undo_log.len(), gain: self.gain }
    }

    fn undo_if_worse(&mut self, start: Checkpoint) {
        if self.gain < start.gain {
            self.undo_log.drain(start.undo_log..).rev().for_each(|(a, b)| self.mapping.pair(a, b));
            self.gain = start.gain;
        }
    }
}
