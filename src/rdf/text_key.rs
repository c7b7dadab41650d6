//! Text as the key of a hash table.

use std::hash::{Hash, Hasher};

/// A string that is compared eight bytes at a time.
///
/// `==` on strings calls `memcmp`, which in WebAssembly is a loop over single bytes. Every successful look-up compares
/// a whole key, so with long IRIs that loop took a tenth of the time of a diff.
#[derive(Clone, Copy, Eq)]
pub struct TextKey<'a>(pub &'a str);

impl PartialEq for TextKey<'_> {
    #[inline(always)]
    fn eq(&self, other: &Self) -> bool {
        let [ours, theirs] = [self.0, other.0].map(str::as_bytes);
        let same_word = |(a, b): (&[u8; 8], &[u8; 8])| u64::from_ne_bytes(*a) == u64::from_ne_bytes(*b);
        ours.len() == theirs.len()
            && match ours.last_chunk().zip(theirs.last_chunk()) {
                // The last eight bytes cover those that are left over after the whole chunks.
                Some(ends) => same_word(ends) && ours.as_chunks().0.iter().zip(theirs.as_chunks().0).all(same_word),
                None => ours.iter().eq(theirs),
            }
    }
}

impl Hash for TextKey<'_> {
    #[inline(always)]
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        hasher.write(self.0.as_bytes());
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_byte_counts_at_every_length() {
        for length in 0..26 {
            let text = "a".repeat(length);
            assert!(TextKey(&text) == TextKey(&text.clone()));
            assert!(TextKey(&text) != TextKey(&format!("{text}a")));
            for at in 0..length {
                assert!(TextKey(&text) != TextKey(&format!("{}b{}", &text[..at], &text[at + 1..])));
            }
        }
    }
}
