//! Finds an isomorphism between two components that colour refinement cannot tell apart.
//!
//! This is individualisation and refinement. While a cell has several members, one gets a cell of its own on the left,
//! and its counterpart is guessed on the right. A guess that makes the two sides refine differently is taken back. Only
//! wrong guesses cost budget.

use super::budget::Budget;
use super::hash::{mix, pick};
use super::partition::Partition;

/// A cell with a member individualised on the left, and the guesses made for it on the right.
struct Choice {
    cell: u32,
    /// How the left side refined.
    trace: u64,
    /// The length of both histories, and of the agenda, before the choice.
    history: usize,
    agenda: usize,
    /// The top of the agenda before the choice.
    top: usize,
    guesses: usize,
    /// What the last guess took on both sides, which is charged if it is taken back.
    steps: usize,
    /// The rank of the last guess that was made in order.
    last_rank: u64,
}

impl Choice {
    /// A few guesses at random, which is quick in a large cell, and then every member once.
    fn guess(&mut self, members: &[u32], budget: &mut Budget) -> Option<u32> {
        self.guesses += 1;
        if self.guesses <= (members.len() / 8).min(32) {
            return Some(members[pick(self.history * 32 + self.guesses, members.len())]);
        }
        if self.guesses > 1 && !budget.spend(members.len()) {
            return None;
        }
        let ranked = members.iter().map(|&vertex| (mix(u64::from(vertex)), vertex));
        let (rank, vertex) = ranked.filter(|&(rank, _)| rank > self.last_rank).min()?;
        self.last_rank = rank;
        Some(vertex)
    }
}

/// The cells to settle, newest first, so that one part of a graph is finished before the next is begun and a wrong
/// guess is found out soon. It is a linked stack, so an earlier state is just an earlier top.
struct Agenda {
    /// Each cell, with the top that it was pushed on. A top is an index plus one.
    entries: Vec<(u32, usize)>,
    top: usize,
}

impl Agenda {
    fn push_cells_since(&mut self, age: usize, partition: &Partition) {
        for &cell in partition.history()[age..].iter().filter(|&&cell| partition.members(cell).len() > 1) {
            self.entries.push((cell, self.top));
            self.top = self.entries.len();
        }
    }

    fn unsettled_cell(&mut self, partition: &Partition) -> Option<u32> {
        loop {
            let (cell, below) = self.entries[self.top.checked_sub(1)?];
            if partition.members(cell).len() > 1 {
                return Some(cell);
            }
            self.top = below;
        }
    }
}

/// Splits two stable partitions until their orders, read side by side, are an isomorphism. Says whether it could.
pub fn align(left: &mut Partition, right: &mut Partition, budget: &mut Budget) -> bool {
    if left.order().len() != right.order().len() || left.history() != right.history() {
        return false;
    }
    let mut agenda = Agenda { entries: Vec::new(), top: 0 };
    agenda.push_cells_since(0, left);
    let mut choices = Vec::new();
    while let Some(cell) = agenda.unsettled_cell(left) {
        let history = left.history().len();
        let trace = left.individualise(left.members(cell)[0]);
        let (top, agenda_length) = (agenda.top, agenda.entries.len());
        choices.push(Choice { cell, trace, history, agenda: agenda_length, top, guesses: 0, steps: 0, last_rank: 0 });
        let Some(choice) = follow(&mut choices, left, right, budget) else { return false };
        agenda.entries.truncate(choice.agenda);
        agenda.top = choice.top;
        agenda.push_cells_since(choice.history, left);
    }
    true
}

/// Makes the right side follow the last choice, giving up choices until one can be followed. Returns that one.
fn follow<'a>(
    choices: &'a mut Vec<Choice>,
    left: &mut Partition,
    right: &mut Partition,
    budget: &mut Budget,
) -> Option<&'a Choice> {
    loop {
        let choice = choices.last_mut()?;
        right.undo_to(choice.history);
        if !budget.spend(choice.steps) {
            return None;
        }
        match choice.guess(right.members(choice.cell), budget) {
            Some(vertex) => {
                let trace = right.individualise(vertex);
                choice.steps = 2 * right.take_steps();
                if trace == choice.trace && right.history().len() == left.history().len() {
                    return choices.last();
                }
            }
            None => {
                left.undo_to(choice.history);
                choices.pop();
            }
        }
    }
}
