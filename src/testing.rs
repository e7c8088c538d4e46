//! What the unit tests of all modules share.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed};

/// Property tests that run the same cases every time.
pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(2026), failure_persistence: None, ..Config::default() }
}

/// One of `samples` with a few stretches cut, repeated or overwritten, or else arbitrary bytes.
pub fn damaged(samples: &[&str]) -> impl Strategy<Value = Vec<u8>> + use<> {
    let samples: Vec<Vec<u8>> = samples.iter().map(|sample| sample.as_bytes().to_vec()).collect();
    let byte = prop_oneof![any::<u8>(), select(&b"\n\n\r\t ,,;|-+.0019AG#@$()[]{}\"<"[..])];
    let edits = vec((any::<Index>(), 0..12usize, 0..3u8, byte), 0..6);
    let mutated = (select(samples), edits).prop_map(|(mut bytes, edits)| {
        for (at, length, kind, byte) in edits {
            let start = at.index(bytes.len() + 1);
            let stretch = start..bytes.len().min(start + length);
            let new = match kind {
                0 => Vec::new(),
                1 => bytes[stretch.clone()].repeat(3),
                _ => vec![byte; length.max(1)],
            };
            bytes.splice(stretch, new);
        }
        bytes
    });
    prop_oneof![9 => mutated, 1 => vec(any::<u8>(), 0..300)]
}
