//! The hash function of the stored format. Heads are named by it and versions derive from it, so it must never change.

use sha2::{Digest, Sha256};

/// The first 128 bits of the SHA-256 of `parts`, each followed by a zero byte.
pub fn hash(parts: impl IntoIterator<Item = impl AsRef<[u8]>>) -> [u8; 16] {
    let hasher = parts.into_iter().fold(Sha256::new(), |hasher, part| hasher.chain_update(part).chain_update([0]));
    let whole = hasher.finalize();
    std::array::from_fn(|at| whole[at])
}

/// [`hash`] as 32 hex digits.
pub fn digest(parts: impl IntoIterator<Item = impl AsRef<[u8]>>) -> String {
    format!("{:032x}", u128::from_be_bytes(hash(parts)))
}
