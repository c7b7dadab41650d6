//! Disjoint sets, for finding what hangs together.

/// Disjoint sets of the numbers below some count: the parent of each.
pub struct DisjointSets(Vec<u32>);

impl DisjointSets {
    /// Each number in a set of its own.
    pub fn new(count: usize) -> Self {
        Self((0..count as u32).collect())
    }

    /// The member that stands for the set of `member`.
    pub fn root(&mut self, mut member: usize) -> usize {
        while self.0[member] as usize != member {
            self.0[member] = self.0[self.0[member] as usize];
            member = self.0[member] as usize;
        }
        member
    }

    /// Joins two sets, and returns a member.
    pub fn join(&mut self, a: usize, b: usize) -> usize {
        let roots = (self.root(a), self.root(b));
        self.0[roots.1] = roots.0 as u32;
        a
    }
}
