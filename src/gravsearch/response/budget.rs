//! Bounds the size of a result tree.
//!
//! A resource that is reached along two paths is written out twice, so densely linked data can make a tree that is
//! exponentially larger than what was fetched.

use std::cell::Cell;

use crate::{Error, Result};

const BASE_ALLOWANCE: usize = 50_000;
const PER_FETCHED_ITEM: usize = 4;

/// How many more resources and values may be written.
#[derive(Debug)]
pub(super) struct Budget(Cell<usize>);

impl Budget {
    /// The budget for a page whose rows hold `fetched` items.
    pub fn new(fetched: usize) -> Self {
        Self(Cell::new(fetched.saturating_mul(PER_FETCHED_ITEM).saturating_add(BASE_ALLOWANCE)))
    }

    /// Accounts for one resource or value.
    pub fn spend(&self) -> Result<()> {
        let left = self.0.get().checked_sub(1).ok_or_else(|| {
            Error::limit(
                "the results link to each other along too many paths to nest; ask for fewer links in CONSTRUCT",
            )
        })?;
        self.0.set(left);
        Ok(())
    }
}
