//! The bound on the search, in steps of roughly one table look-up each.

/// The steps that are left.
pub struct Budget {
    left: u64,
    exhausted: bool,
}

impl Budget {
    pub fn new(steps: u64) -> Self {
        Self { left: steps, exhausted: false }
    }

    /// Deducts `steps`, and returns whether that many were left.
    pub fn spend(&mut self, steps: usize) -> bool {
        let affordable = self.left >= steps as u64;
        self.left = self.left.saturating_sub(steps as u64);
        self.exhausted |= !affordable;
        affordable
    }

    /// Lets `work` spend up to half of what is left, so that it cannot starve what follows.
    pub fn with_half<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let kept = self.left / 2;
        self.left -= kept;
        let result = work(self);
        self.left += kept;
        result
    }

    /// Whether any work was cut short.
    pub fn is_exhausted(&self) -> bool {
        self.exhausted
    }
}
