//! Splits each local into variables: the writes and reads that belong together, because a value passes between them.

use std::collections::{BTreeMap, BTreeSet};

use super::flow::Flow;

#[derive(Default)]
pub struct Variable {
    /// Positions in [`Flow::accesses`].
    pub accesses: Vec<usize>,
    /// Whether it may still hold the local's first value: an argument, or zero.
    pub is_initial: bool,
    /// The number of accesses in the function during which it holds a value that is needed.
    pub lifetime: usize,
    /// The positions of the variables that cannot share a local with it.
    pub rivals: BTreeSet<usize>,
}

/// Each variable stands at the position of its first access. The other positions hold empty ones.
pub fn of(flow: &Flow) -> Vec<Variable> {
    let mut groups = Groups((0..flow.accesses.len()).collect());
    let needed = needed_at_start(flow, &mut groups);
    let mut variables: Vec<_> = flow.accesses.iter().map(|_| Variable::default()).collect();
    needed[0].values().for_each(|&read| variables[groups.leader(read)].is_initial = true);
    for block in &flow.blocks {
        let reads_ahead = block.successors.iter().flat_map(|&next| needed[next].values());
        let mut live: BTreeSet<_> = reads_ahead.map(|&read| groups.leader(read)).collect();
        for &access in block.accesses.iter().rev() {
            let variable = groups.leader(access);
            variables[variable].accesses.push(access);
            live.iter().for_each(|&other| variables[other].lifetime += 1);
            if flow.accesses[access].is_write {
                live.remove(&variable);
                for &other in &live {
                    variables[other].rivals.insert(variable);
                    variables[variable].rivals.insert(other);
                }
            } else {
                live.insert(variable);
            }
        }
    }
    variables
}

/// For each block, the locals whose value at its start is read later, each with one such read. Follows every read
/// back to its writes, and groups it with them.
fn needed_at_start(flow: &Flow, groups: &mut Groups) -> Vec<BTreeMap<u32, usize>> {
    let mut last_writes = vec![BTreeMap::new(); flow.blocks.len()];
    let mut pending = Vec::new();
    for (at, block) in flow.blocks.iter().enumerate() {
        for &access in &block.accesses {
            let local = flow.accesses[access].local;
            match last_writes[at].get(&local) {
                _ if flow.accesses[access].is_write => _ = last_writes[at].insert(local, access),
                Some(&write) => groups.join(access, write),
                None => pending.push((at, access)),
            }
        }
    }
    let mut needed = vec![BTreeMap::new(); flow.blocks.len()];
    while let Some((at, read)) = pending.pop() {
        let local = flow.accesses[read].local;
        if let Some(other) = needed[at].insert(local, read) {
            groups.join(read, other);
            continue;
        }
        for &before in &flow.blocks[at].predecessors {
            match last_writes[before].get(&local) {
                Some(&write) => groups.join(read, write),
                None => pending.push((before, read)),
            }
        }
    }
    needed
}

/// Disjoint sets of accesses.
struct Groups(Vec<usize>);

impl Groups {
    fn leader(&mut self, mut access: usize) -> usize {
        while self.0[access] != access {
            self.0[access] = self.0[self.0[access]];
            access = self.0[access];
        }
        access
    }

    fn join(&mut self, a: usize, b: usize) {
        let (a, b) = (self.leader(a), self.leader(b));
        self.0[a.max(b)] = a.min(b);
    }
}
