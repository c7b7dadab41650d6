//! Classes of bytes, for the loops that see every byte of a document.

/// A set of bytes, as a look-up table.
pub struct ByteSet([bool; 256]);

impl ByteSet {
    /// The ASCII letters and digits.
    pub const ALPHANUMERIC: Self = Self::of(b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789");

    pub const fn of(members: &[u8]) -> Self {
        Self([false; 256]).with(members)
    }

    pub const fn with(mut self, mut members: &[u8]) -> Self {
        while let [first, rest @ ..] = members {
            self.0[*first as usize] = true;
            members = rest;
        }
        self
    }

    pub const fn complement(mut self) -> Self {
        let mut byte = 0;
        while byte < self.0.len() {
            self.0[byte] = !self.0[byte];
            byte += 1;
        }
        self
    }

    #[inline(always)]
    pub fn contains(&self, byte: u8) -> bool {
        self.0[byte as usize]
    }

    /// How many bytes at the start of `bytes` are in the set.
    #[inline(always)]
    pub fn span(&self, bytes: &[u8]) -> usize {
        let mut rest = bytes;
        // The package is optimised for size, so the compiler does not unroll this by itself.
        while let [a, b, c, d, after @ ..] = rest
            && self.contains(*a) & self.contains(*b) & self.contains(*c) & self.contains(*d)
        {
            rest = after;
        }
        while let [first, after @ ..] = rest
            && self.contains(*first)
        {
            rest = after;
        }
        bytes.len() - rest.len()
    }
}
