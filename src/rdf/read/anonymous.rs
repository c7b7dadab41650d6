//! Labels for the blank nodes that a document writes without one, as `[ … ]` or `( … )`.

use hashbrown::HashSet;
use memchr::memmem;

use crate::rdf::{TermId, Terms};

/// Generates the labels `b0`, `b1` and so on, skipping those that the text uses itself.
pub struct AnonymousNodes<'a> {
    text: &'a str,
    /// The numbers that follow `_:b` anywhere in the text, looked for when the first label is needed.
    taken: Option<HashSet<usize>>,
    next: usize,
    nodes: Vec<TermId>,
}

impl<'a> AnonymousNodes<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, taken: None, next: 0, nodes: Vec::new() }
    }

    /// The node that is at `position` among the text's anonymous nodes.
    pub fn get(&mut self, terms: &mut Terms, position: usize) -> TermId {
        let taken = self.taken.get_or_insert_with(|| taken_numbers(self.text));
        while self.nodes.len() <= position {
            if !taken.contains(&self.next) {
                self.nodes.push(terms.blank(&format!("b{}", self.next)));
            }
            self.next += 1;
        }
        self.nodes[position]
    }
}

/// The numbers that follow `_:b` anywhere in `text`.
pub fn taken_numbers(text: &str) -> HashSet<usize> {
    let number_after = |at: usize| {
        let rest = &text[at + "_:b".len()..];
        rest[..rest.bytes().take_while(u8::is_ascii_digit).count()].parse().ok()
    };
    memmem::find_iter(text.as_bytes(), "_:b").filter_map(number_after).collect()
}
