//! The labels that anonymous blank nodes would get if the whole text were read: `b0`, `b1` and so on, passing over
//! those that the text uses. One new `[]` renames all below it, so the index identifies them by piece and position
//! instead.

use hashbrown::HashMap;

use super::parsed::EntryId;

/// The position among a piece's anonymous nodes of the one that got `label`, given the sorted numbers that were taken.
pub fn position(label: &str, taken: &[usize]) -> Option<usize> {
    let number: usize = label.strip_prefix('b')?.parse().ok()?;
    taken.binary_search(&number).err().map(|passed_over| number - passed_over)
}

/// The label of an anonymous node in the index. It has a space, so it cannot clash with a written one.
pub fn placeholder(entry: EntryId, position: usize) -> String {
    format!("{entry} {position}")
}

/// The entry and the position that a [`placeholder`] encodes.
pub fn parse_placeholder(label: &str) -> Option<(EntryId, usize)> {
    let (entry, position) = label.split_once(' ')?;
    Some((entry.parse().ok()?, position.parse().ok()?))
}

/// The numbers that the text uses after `_:b`, and those that it leaves.
#[derive(Default)]
pub struct Numbers {
    /// How many pieces use each.
    uses: HashMap<usize, u32>,
    /// The first few that are free.
    free: Vec<usize>,
}

impl Numbers {
    pub fn take(&mut self, number: usize) {
        *self.uses.entry(number).or_insert_with(|| {
            self.free.clear();
            0
        }) += 1;
    }

    pub fn release(&mut self, number: usize) {
        if *self.uses.entry(number).and_modify(|uses| *uses -= 1).or_default() == 0 {
            self.uses.remove(&number);
            self.free.clear();
        }
    }

    /// The label of the anonymous node at `position` in the whole text.
    pub fn label(&mut self, position: usize) -> String {
        let next = self.free.last().map_or(0, |last| last + 1);
        let missing = (position + 1).saturating_sub(self.free.len());
        self.free.extend((next..).filter(|number| !self.uses.contains_key(number)).take(missing));
        format!("b{}", self.free[position])
    }
}
