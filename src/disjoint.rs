//! Union-find, for computing connected components.

/// A partition of `0..count`, stored as the parent of each member.
pub struct DisjointSets(Vec<u32>);

impl DisjointSets {
    /// Each number in a set of its own.
    pub fn new(count: usize) -> Self {
        Self((0..count as u32).collect())
    }

    /// The representative of the set of `member`. Halves the path on the way, to keep later calls fast.
    pub fn root(&mut self, mut member: usize) -> usize {
        while self.0[member] as usize != member {
            self.0[member] = self.0[self.0[member] as usize];
            member = self.0[member] as usize;
        }
        member
    }

    /// Unites the sets of `a` and `b`. Returns `a`, so that it can be used with `reduce`.
    pub fn join(&mut self, a: usize, b: usize) -> usize {
        let roots = (self.root(a), self.root(b));
        self.0[roots.1] = roots.0 as u32;
        a
    }
}
