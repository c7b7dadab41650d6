//! Chooses the pairs of nodes to score, and counts the facts that each would keep.
//!
//! Two nodes are a candidate if they share a feature. When that makes too many, the commonest features propose only
//! a window of partners for each node.

use super::budget::Budget;
use super::graph::{End, Graph, HOLES};
use super::lists::Lists;

/// How many proposals are scored in any graph, and how many more for each of its nodes.
const PROPOSALS: u64 = 400_000;
const PROPOSALS_PER_NODE: u64 = 4;

/// What an attachment is worth beyond other facts.
const ATTACHMENT_BONUS: f32 = 1.0 / 64.0;

/// An inverted index: the nodes that have each feature, on each side.
pub struct FeatureIndex(Lists);

impl FeatureIndex {
    pub fn of(graph: &Graph) -> Self {
        let mut entries = Vec::new();
        for node in 0..graph.node_count() {
            entries.extend(graph.runs(node).map(|run| (2 * run[0].feature + u32::from(graph.is_after(node)), node)));
        }
        Self(Lists::group(2 * HOLES as u32 * graph.shape_count, &entries))
    }

    fn sides(&self, feature: u32) -> (&[u32], &[u32]) {
        (&self.0[2 * feature], &self.0[2 * feature + 1])
    }

    /// Whether the pairs of nodes that share a feature are few enough to score them all.
    pub fn can_score_all(&self, graph: &Graph) -> bool {
        self.fit(graph, usize::MAX)
    }

    fn fit(&self, graph: &Graph, window: usize) -> bool {
        let proposals = (0..self.0.count() / 2).map(|feature| {
            let (before, after) = self.sides(feature);
            before.len() as u64 * after.len().min(window) as u64
        });
        proposals.sum::<u64>() <= PROPOSALS + PROPOSALS_PER_NODE * u64::from(graph.node_count())
    }

    /// The most partners that one feature may propose for one node.
    fn window(&self, graph: &Graph) -> usize {
        let mut window = graph.after().len();
        while window > 2 && !self.fit(graph, window) {
            window = window * 3 / 4;
        }
        window
    }

    /// The nodes of `after` with this feature whose relative position is nearest to that of `node` in `before`. Edits
    /// tend to keep a document's order, so these are the likeliest partners.
    fn near(&self, feature: u32, node: u32, window: usize) -> &[u32] {
        let (before, after) = self.sides(feature);
        if after.len() <= window {
            return after;
        }
        let middle = before.partition_point(|&other| other < node) as u64 * after.len() as u64 / before.len() as u64;
        &after[(middle as usize).saturating_sub(window / 2).min(after.len() - window)..][..window]
    }
}

/// Two candidates that keep a link if both are chosen. Network alignment calls this a square.
pub struct Square {
    pub candidates: [u32; 2],
    pub worth: f32,
}

/// A candidate is known by its place in the items of `partners`.
pub struct Candidates {
    /// For each node of `before`, its possible partners in ascending order.
    pub partners: Lists,
    /// What each candidate keeps whatever else is chosen.
    pub worth: Vec<f32>,
    pub squares: Vec<Square>,
}

impl Candidates {
    /// The candidates of a graph, unless the budget runs out.
    pub fn of(graph: &Graph, budget: &mut Budget) -> Option<Self> {
        let mut candidates = Self { partners: Lists::new(), worth: Vec::new(), squares: Vec::new() };
        candidates.propose(graph, &FeatureIndex::of(graph), budget)?;
        candidates.find_squares(graph, budget)?;
        Some(candidates)
    }

    fn propose(&mut self, graph: &Graph, features: &FeatureIndex, budget: &mut Budget) -> Option<()> {
        let window = features.window(graph);
        let mut shared: Vec<Option<f32>> = vec![None; graph.origins.len()];
        let (mut row, mut common) = (Vec::new(), Vec::new());
        for node in graph.before() {
            let mut steps = 0;
            for &End { feature, fact } in graph.runs(node).map(|run| &run[0]) {
                let (_, after) = features.sides(feature);
                let mut worth = if graph.fact(fact).is_attachment { 1.0 + ATTACHMENT_BONUS } else { 1.0 };
                if graph.fact(fact).is_link() {
                    worth = 0.0;
                } else if after.len() > window {
                    common.push((after, std::mem::take(&mut worth)));
                }
                for &partner in features.near(feature, node, window) {
                    *shared[partner as usize].get_or_insert_with(|| {
                        row.push(partner);
                        0.0
                    }) += worth;
                    steps += 1;
                }
            }
            budget.spend(steps + row.len() * common.len()).then_some(())?;
            row.sort_unstable();
            self.worth.extend(row.iter().map(|partner| {
                let held = common.iter().filter(|(after, _)| after.binary_search(partner).is_ok());
                held.fold(shared[*partner as usize].take().unwrap_or(0.0), |sum, (_, worth)| sum + worth)
            }));
            self.partners.push(&row);
            row.clear();
            common.clear();
        }
        Some(())
    }

    /// A link of three nodes counts as two squares of half the worth. The local search judges it exactly.
    /// Squares beyond a limit, which bounds memory, are also left to it.
    fn find_squares(&mut self, graph: &Graph, budget: &mut Budget) -> Option<()> {
        let limit = self.worth.len() * 4 + PROPOSALS as usize;
        for fact in graph.facts.iter().filter(|fact| fact.is_link() && !graph.is_after(fact.holes[0])) {
            let nodes = fact.nodes();
            let worth = 1.0 / (nodes.len() - 1) as f32;
            // Starting from the node with the fewest facts keeps a hub from being searched once for each neighbour.
            let start = (0..nodes.len()).min_by_key(|&hole| graph.ends(nodes[hole]).len()).unwrap_or(0);
            let feature = fact.shape * HOLES as u32 + start as u32;
            for candidate in self.partners.range(nodes[start]) {
                let ends = graph.ends_with(self.partners.items()[candidate], feature);
                budget.spend(1 + ends.len()).then_some(())?;
                for theirs in ends.iter().map(|end| graph.fact(end.fact)) {
                    for hole in (0..nodes.len()).filter(|&hole| hole != start) {
                        if let Some(other) = self.find(nodes[hole], theirs.holes[hole]) {
                            self.squares.push(Square { candidates: [candidate as u32, other], worth });
                        }
                    }
                }
                if self.squares.len() > limit {
                    return Some(());
                }
            }
        }
        Some(())
    }

    fn find(&self, node: u32, partner: u32) -> Option<u32> {
        let offset = self.partners[node].binary_search(&partner).ok()?;
        Some((self.partners.range(node).start + offset) as u32)
    }
}
