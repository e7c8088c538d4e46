//! Gives each request random numbers of its own.
//!
//! With the same numbers, an easy puzzle and a hard one would be cut from the same solution, and
//! a book that had both would give one's answer away with the other's.

/// The multiplier of the FNV-1a hash, which unlike Rust's own is the same in every release.
const FNV_PRIME: u64 = 0x0000_0100_0000_01b3;

/// The user's `seed`, mixed with what they ask for in words. With no `wishes` it is unchanged.
pub fn mixed(seed: u64, wishes: &[String]) -> u64 {
    let mut hash = seed;
    for byte in wishes.join(";").bytes() {
        hash ^= u64::from(byte);
        hash = hash.wrapping_mul(FNV_PRIME);
    }
    hash
}
