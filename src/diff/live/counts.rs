//! Counts how often each ground quad occurs on each side.

use crate::rdf::{Quad, QuadSet};

/// Every quad that either side has had, and a count for each side: `before`, then `after`.
#[derive(Default)]
pub struct QuadCounts {
    quads: QuadSet,
    counts: Vec<[u32; 2]>,
    /// The positions of all quads that only one side has, and of some that are on both or neither again.
    changed: Vec<u32>,
    is_changed: Vec<bool>,
}

impl QuadCounts {
    pub fn len(&self) -> usize {
        self.counts.len()
    }

    /// Counts `quad` once more, or with a `step` of -1 once less, on one side.
    pub fn count(&mut self, quad: Quad, side: usize, step: i32) {
        let at = self.quads.position(quad).unwrap_or_else(|| {
            self.quads.insert(quad);
            self.counts.push([0; 2]);
            self.is_changed.push(false);
            self.counts.len() - 1
        });
        self.counts[at][side] = self.counts[at][side].wrapping_add_signed(step);
        if !std::mem::replace(&mut self.is_changed[at], true) {
            self.changed.push(at as u32);
        }
    }

    pub fn has(&self, quad: Quad, side: usize) -> bool {
        self.quads.position(quad).is_some_and(|at| self.counts[at][side] > 0)
    }

    /// The quads that only one side has, each with that side.
    pub fn differences(&mut self) -> Vec<(Quad, usize)> {
        let mut differences = Vec::new();
        self.changed.retain(|&at| {
            let at = at as usize;
            let [before, after] = self.counts[at].map(|count| count > 0);
            differences.extend((before != after).then(|| (self.quads.as_slice()[at], usize::from(after))));
            self.is_changed[at] = before != after;
            before != after
        });
        differences
    }
}
