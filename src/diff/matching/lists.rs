//! Many short lists of numbers, stored end to end.

use std::ops::{Index, Range};

/// Lists numbered from 0.
pub struct Lists {
    starts: Vec<u32>,
    items: Vec<u32>,
}

impl Lists {
    /// No lists yet.
    pub fn new() -> Self {
        Self { starts: vec![0], items: Vec::new() }
    }

    /// Sorts `(list, item)` entries into `count` lists, each in the order given.
    pub fn group(count: u32, entries: &[(u32, u32)]) -> Self {
        let mut starts = vec![0; count as usize + 1];
        for &(list, _) in entries {
            starts[list as usize] += 1;
        }
        for list in 1..starts.len() {
            starts[list] += starts[list - 1];
        }
        let mut items = vec![0; entries.len()];
        for &(list, item) in entries.iter().rev() {
            starts[list as usize] -= 1;
            items[starts[list as usize] as usize] = item;
        }
        Self { starts, items }
    }

    /// Adds a list.
    pub fn push(&mut self, items: &[u32]) {
        self.items.extend_from_slice(items);
        self.starts.push(self.items.len() as u32);
    }

    /// The number of lists.
    pub fn count(&self) -> u32 {
        self.starts.len() as u32 - 1
    }

    /// The items of all lists.
    pub fn items(&self) -> &[u32] {
        &self.items
    }

    /// Where a list lies in [`items`](Self::items).
    #[inline]
    pub fn range(&self, list: u32) -> Range<usize> {
        self.starts[list as usize] as usize..self.starts[list as usize + 1] as usize
    }
}

impl Index<u32> for Lists {
    type Output = [u32];

    #[inline]
    fn index(&self, list: u32) -> &[u32] {
        &self.items()[self.range(list)]
    }
}
