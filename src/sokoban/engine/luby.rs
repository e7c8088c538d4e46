//! How long each of many tries may be.

/// Luby's sequence 1, 1, 2, 1, 1, 2, 4, …, from `n` = 1. It gives each length of run the same time in
/// all, which is the best that can be done when the right length is not known.
pub fn luby(n: usize) -> u64 {
    let doublings = (n + 1).ilog2();
    if (n + 1).is_power_of_two() {
        // At 1, 3, 7, … comes a run that is longer than any before.
        return 1 << (doublings - 1);
    }
    // After each of those, the sequence starts again.
    luby(n + 1 - (1 << doublings))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn runs_grow_by_lubys_sequence() {
        assert_eq!(
            Vec::from_iter((1..=15).map(luby)),
            [1, 1, 2, 1, 1, 2, 4, 1, 1, 2, 1, 1, 2, 4, 8]
        );
    }
}
