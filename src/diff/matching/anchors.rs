//! Cuts a graph that is too large to weigh pair by pair, as patience diff cuts a text.
//!
//! A node whose surroundings occur just once on each side is an anchor. From each anchor, the pairing spreads along
//! links for as long as both sides look the same. The local search may still undo any of it.

use super::graph::{Graph, HOLES, mix};
use super::mapping::Mapping;
use super::partition::Vertices;

/// The radii, in links, at which surroundings are compared. The last tells apart the places in a long list of bits.
const RADII: [u32; 6] = [0, 1, 2, 4, 8, 16];

/// How many facts of one shape make a node a hub.
const HUB_DEGREE: usize = 16;

/// Pairs the nodes that can be recognised with confidence.
pub fn pair_anchors(graph: &Graph) -> Mapping {
    let vertices = Vertices::of(graph);
    let mut mapping = Mapping::new(graph);
    for (a, b) in anchors(graph, &vertices).into_iter().rev() {
        spread(graph, &vertices.colours, (a, b), &mut mapping);
    }
    pair_hubs(graph, &mut mapping);
    mapping
}

/// The pairs whose surroundings are unique, those that agree furthest last.
fn anchors(graph: &Graph, vertices: &Vertices) -> Vec<(u32, u32)> {
    let mut colours = vertices.colours.clone();
    let mut anchors = Vec::new();
    let (mut reached, mut kinds) = (0, 0);
    for radius in RADII {
        // One link is two steps: from node to link to node.
        for _ in 2 * reached..2 * radius {
            colours = widen(vertices, &colours);
        }
        reached = radius;
        let mut nodes: Vec<(u64, u32)> = colours.iter().copied().zip(0..graph.node_count()).collect();
        nodes.sort_unstable();
        let kinds_before = std::mem::take(&mut kinds);
        for alike in nodes.chunk_by(|a, b| a.0 == b.0) {
            kinds += 1;
            match *alike {
                [(_, a), (_, b)] if !graph.is_after(a) && graph.is_after(b) => anchors.push((a, b)),
                _ => {}
            }
        }
        if kinds == kinds_before {
            break;
        }
    }
    anchors
}

/// Mixes the colours of its neighbours into the colour of each vertex.
fn widen(vertices: &Vertices, colours: &[u64]) -> Vec<u64> {
    let widened = |vertex: u32| {
        let seen = vertices.neighbours(vertex).map(|(other, weight)| mix(colours[other as usize] ^ u64::from(weight)));
        seen.fold(colours[vertex as usize].rotate_left(1), u64::wrapping_add)
    };
    (0..vertices.count()).map(widened).collect()
}

/// Pairs an anchor, and all that it leads to by links that leave no choice.
fn spread(graph: &Graph, signatures: &[u64], anchor: (u32, u32), mapping: &mut Mapping) {
    let mut pending = vec![anchor];
    while let Some((a, b)) = pending.pop() {
        if !mapping.is_free(a) || !mapping.is_free(b) || signatures[a as usize] != signatures[b as usize] {
            continue;
        }
        mapping.pair(a, b);
        for runs in graph.runs(a).zip(graph.runs(b)) {
            if let ([ours], [theirs]) = runs {
                let theirs = graph.fact(theirs.fact).holes;
                pending.extend(graph.fact(ours.fact).nodes().iter().copied().zip(theirs));
            }
        }
    }
}

/// Pairs two nodes if each holds most of the many facts of some shape, as a blank graph name or a container does.
/// Any edit changes the surroundings of such a node, so it is never an anchor, yet it ties all its neighbours together.
fn pair_hubs(graph: &Graph, mapping: &mut Mapping) {
    let mut hubs = vec![None; graph.shape_count as usize * HOLES];
    for node in 0..graph.node_count() {
        for run in graph.runs(node).filter(|run| run.len() >= HUB_DEGREE) {
            let after = graph.is_after(node);
            if 2 * run.len() <= graph.facts_of(graph.fact(run[0].fact).shape, after).len() {
                continue;
            }
            match &mut hubs[run[0].feature as usize] {
                hub if !after => *hub = Some(node),
                &mut Some(hub) if mapping.is_free(hub) && mapping.is_free(node) => mapping.pair(hub, node),
                _ => {}
            }
        }
    }
}
