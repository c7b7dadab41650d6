//! Hashes of what lies around and below each node, which give a cheap measure of how alike two nodes are.

use super::graph::Graph;
use super::hash::mix;
use super::partition::Vertices;

/// The radii, in links, at which surroundings are hashed. The last tells apart the places in a long list of bits.
const RADII: [u32; 6] = [0, 1, 2, 4, 8, 16];

pub struct Neighbourhoods {
    /// For each radius, nearest first, the hash of each node. Radii that would tell no more nodes apart are left out.
    rings: Vec<Vec<u64>>,
    /// For each radius, the nodes sorted by their hashes.
    sorted: Vec<Vec<(u64, u32)>>,
    below: Vec<Subtree>,
}

/// All that can be reached from a node as a subject, short of cycles.
#[derive(Clone, Copy, Default)]
struct Subtree {
    hash: u64,
    size: u32,
}

impl Neighbourhoods {
    pub fn of(graph: &Graph) -> Self {
        let vertices = Vertices::of(graph);
        let mut colours = vertices.colours.clone();
        let mut this = Self { rings: Vec::new(), sorted: Vec::new(), below: subtrees(graph) };
        let (mut reached, mut kinds) = (0, 0);
        for radius in RADII {
            // One link is two steps: from node to link to node.
            for _ in 2 * std::mem::replace(&mut reached, radius)..2 * radius {
                colours = widen(&vertices, &colours);
            }
            let mut nodes: Vec<(u64, u32)> = colours.iter().copied().zip(0..graph.node_count()).collect();
            nodes.sort_unstable();
            let count = nodes.chunk_by(|a, b| a.0 == b.0).count();
            if std::mem::replace(&mut kinds, count) == count {
                break;
            }
            this.rings.push(colours[..nodes.len()].to_vec());
            this.sorted.push(nodes);
        }
        this
    }

    /// For each radius, widest first, the nodes sorted by their hashes.
    pub fn widest_first(&self) -> impl Iterator<Item = &[(u64, u32)]> {
        self.sorted.iter().rev().map(Vec::as_slice)
    }

    /// Whether two nodes have the same features.
    pub fn have_same_features(&self, a: u32, b: u32) -> bool {
        self.rings[0][a as usize] == self.rings[0][b as usize]
    }

    /// A hash of a node's features and of what is below it.
    pub fn kind(&self, node: u32) -> u64 {
        self.rings[0][node as usize] ^ self.below[node as usize].hash
    }

    /// A number below 2¹⁶ that is greater for nodes that are more alike: first by what is below them, then around.
    pub fn similarity(&self, a: u32, b: u32) -> u32 {
        let (ours, theirs) = (self.below[a as usize], self.below[b as usize]);
        let ratio = 255 * (u64::from(ours.size.min(theirs.size)) + 1) / (u64::from(ours.size.max(theirs.size)) + 1);
        let radii = self.rings.iter().take_while(|ring| ring[a as usize] == ring[b as usize]).count();
        u32::from(ours.hash == theirs.hash) << 15 | (ratio as u32) << 4 | radii as u32
    }
}

/// Mixes the colours of its neighbours into the colour of each vertex.
fn widen(vertices: &Vertices, colours: &[u64]) -> Vec<u64> {
    let widened = |vertex: u32| {
        let seen = vertices.neighbours(vertex).map(|(other, weight)| mix(colours[other as usize] ^ u64::from(weight)));
        seen.fold(colours[vertex as usize].rotate_left(1), u64::wrapping_add)
    };
    (0..vertices.count()).map(widened).collect()
}

/// Works upwards from the leaves. A link leads from its first node down to its second.
fn subtrees(graph: &Graph) -> Vec<Subtree> {
    let mut subtrees = vec![Subtree::default(); graph.origins.len()];
    let mut waiting_for = vec![0u32; graph.origins.len()];
    let mut add = |node: u32, shape: u32, child: Option<u32>| {
        let child = child.map_or_else(Subtree::default, |child| subtrees[child as usize]);
        let subtree = &mut subtrees[node as usize];
        subtree.hash = subtree.hash.wrapping_add(mix(child.hash ^ u64::from(shape)));
        subtree.size = subtree.size.saturating_add(child.size).saturating_add(1);
    };
    for fact in &graph.facts {
        if fact.is_link() {
            waiting_for[fact.holes[0] as usize] += 1;
        } else {
            add(fact.holes[0], fact.shape, None);
        }
    }
    let mut ready: Vec<u32> = (0..graph.node_count()).filter(|&node| waiting_for[node as usize] == 0).collect();
    while let Some(child) = ready.pop() {
        for fact in graph.ends(child).iter().filter(|end| end.hole() == 1).map(|end| graph.fact(end.fact)) {
            let parent = fact.holes[0];
            add(parent, fact.shape, Some(child));
            waiting_for[parent as usize] -= 1;
            ready.extend((waiting_for[parent as usize] == 0).then_some(parent));
        }
    }
    subtrees
}
