//! Hashing and pseudo-random choices, with no seed, so that the same input always gives the same diff.

/// Scrambles a number (the SplitMix64 finaliser).
pub fn mix(value: u64) -> u64 {
    let value = value.wrapping_add(0x9e37_79b9_7f4a_7c15);
    let value = (value ^ (value >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let value = (value ^ (value >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    value ^ (value >> 31)
}

/// A number below `limit` that looks unrelated to `seed`.
pub fn pick(seed: usize, limit: usize) -> usize {
    (((mix(seed as u64) >> 32) * limit as u64) >> 32) as usize
}

/// Four numbers as one key, which is hashed and compared in one step where an array would go through `memcmp`.
pub fn pack([a, b, c, d]: [u32; 4]) -> u128 {
    u128::from(a) << 96 | u128::from(b) << 64 | u128::from(c) << 32 | u128::from(d)
}
