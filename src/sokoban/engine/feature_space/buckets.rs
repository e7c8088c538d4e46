//! The macro steps (one box taken any distance) that a search has yet to try, in buckets that take
//! turns.
//!
//! Within a bucket, the next step is one that has seldom been tried there. Otherwise a search would
//! shuffle the boxes of one room again for every way that those of another can stand.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use rustc_hash::FxHashMap;

use super::features::Rank;
use super::tree::MacroStep;

/// A bucket waits this many times as long for its turn if another is as good in every feature.
const WAIT_IF_DOMINATED: u64 = 4;

/// The values of a position's first few features.
pub type BucketKey = [u16; 3];

/// A macro step that waits to be tried. The least comes first, going by the fields in order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct CandidateStep {
    pub penalty: u8,
    pub rank: Rank,
    pub regions: u16,
    pub step: MacroStep,
    pub is_advised: bool,
}

#[derive(Default)]
struct Bucket {
    candidates: BinaryHeap<Reverse<CandidateStep>>,
    /// How often a box has been taken from one cell to another.
    tries: FxHashMap<(u16, u16), u32>,
}

impl Bucket {
    /// `repeat_penalty` for each doubling of the step's tries, and 1 more if no advisor recommends it.
    fn penalty(&self, candidate: &CandidateStep, repeat_penalty: u8) -> u8 {
        let step = candidate.step;
        let tries = self.tries.get(&(step.from, step.to)).copied().unwrap_or(0);
        let for_repeats = (tries + 1).ilog2() as u8 * repeat_penalty;
        if candidate.is_advised { for_repeats } else { for_repeats + 1 }
    }
}

#[derive(Default)]
pub struct Buckets {
    all: BTreeMap<BucketKey, Bucket>,
    /// The time of each bucket's next turn.
    turns: BinaryHeap<Reverse<(u64, BucketKey)>>,
    now: u64,
    repeat_penalty: u8,
    /// The candidates in all buckets.
    pub len: usize,
}

impl Buckets {
    pub fn new(repeat_penalty: u8) -> Self {
        Self { repeat_penalty, ..Self::default() }
    }

    pub fn add(&mut self, key: BucketKey, candidates: Vec<CandidateStep>) {
        self.len += candidates.len();
        let bucket = self.all.entry(key).or_insert_with(|| {
            self.turns.push(Reverse((self.now + 1, key)));
            Bucket::default()
        });
        for candidate in candidates {
            let penalty = bucket.penalty(&candidate, self.repeat_penalty);
            bucket.candidates.push(Reverse(CandidateStep { penalty, ..candidate }));
        }
    }

    /// The bucket whose turn it is. `None` if all are empty.
    pub fn next_turn(&mut self) -> Option<BucketKey> {
        loop {
            let Reverse((now, key)) = self.turns.pop()?;
            if self.all[&key].candidates.is_empty() {
                self.all.remove(&key);
                continue;
            }
            let wait = if self.is_dominated(key) { WAIT_IF_DOMINATED } else { 1 };
            self.turns.push(Reverse((now + wait, key)));
            self.now = now;
            return Some(key);
        }
    }

    /// Whether another bucket is as good in every feature. Only one that sorts earlier can be.
    fn is_dominated(&self, key: BucketKey) -> bool {
        for (other, _) in self.all.range(..key) {
            if other.iter().zip(&key).all(|(theirs, ours)| theirs <= ours) {
                return true;
            }
        }
        false
    }

    pub fn take_best(&mut self, key: BucketKey) -> Option<CandidateStep> {
        let bucket = self.all.get_mut(&key)?;
        loop {
            let Reverse(candidate) = bucket.candidates.pop()?;
            // Penalties only grow, so one is brought up to date when it comes to the top.
            let penalty = bucket.penalty(&candidate, self.repeat_penalty);
            if penalty == candidate.penalty {
                self.len -= 1;
                return Some(candidate);
            }
            bucket.candidates.push(Reverse(CandidateStep { penalty, ..candidate }));
        }
    }

    pub fn count_try(&mut self, key: BucketKey, step: MacroStep) {
        if let Some(bucket) = self.all.get_mut(&key) {
            *bucket.tries.entry((step.from, step.to)).or_default() += 1;
        }
    }
}
