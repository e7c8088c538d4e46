//! The macro steps that a search has yet to try, in files that take turns.
//!
//! Within a file, the next step is one that has seldom been tried there. Otherwise a search would
//! shuffle the boxes of one room again for every way that those of another can stand.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use rustc_hash::FxHashMap;

use super::features::Rank;
use super::tree::MacroStep;

/// A file waits this many times as long for its turn if another is as good in every feature.
const WAIT_IF_DOMINATED: u64 = 4;

/// The values of a position's first few features.
pub type FileHeading = [u16; 3];

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct CandidateStep {
    /// The least comes first.
    pub penalty: u8,
    pub rank: Rank,
    pub regions: u16,
    pub step: MacroStep,
    pub is_advised: bool,
}

#[derive(Default)]
struct File {
    candidates: BinaryHeap<Reverse<CandidateStep>>,
    /// How often a box has been taken from one cell to another.
    tries: FxHashMap<(u16, u16), u32>,
}

impl File {
    fn penalty(&self, candidate: &CandidateStep, repeat_penalty: u8) -> u8 {
        let tries = self.tries.get(&(candidate.step.from, candidate.step.to)).unwrap_or(&0);
        (tries + 1).ilog2() as u8 * repeat_penalty + u8::from(!candidate.is_advised)
    }
}

#[derive(Default)]
pub struct Files {
    all: BTreeMap<FileHeading, File>,
    /// The time of each file's next turn.
    turns: BinaryHeap<Reverse<(u64, FileHeading)>>,
    now: u64,
    repeat_penalty: u8,
    pub len: usize,
}

impl Files {
    pub fn new(repeat_penalty: u8) -> Self {
        Self { repeat_penalty, ..Self::default() }
    }

    pub fn add(&mut self, heading: FileHeading, candidates: Vec<CandidateStep>) {
        self.len += candidates.len();
        let file = self.all.entry(heading).or_insert_with(|| {
            self.turns.push(Reverse((self.now + 1, heading)));
            File::default()
        });
        for candidate in candidates {
            let penalty = file.penalty(&candidate, self.repeat_penalty);
            file.candidates.push(Reverse(CandidateStep { penalty, ..candidate }));
        }
    }

    /// The file whose turn it is. `None` if all are empty.
    pub fn next_turn(&mut self) -> Option<FileHeading> {
        loop {
            let Reverse((now, heading)) = self.turns.pop()?;
            if self.all[&heading].candidates.is_empty() {
                self.all.remove(&heading);
                continue;
            }
            let is_as_good = |other: &FileHeading| other.iter().zip(&heading).all(|(a, b)| a <= b);
            let is_dominated = self.all.range(..heading).any(|(other, _)| is_as_good(other));
            self.turns
                .push(Reverse((now + if is_dominated { WAIT_IF_DOMINATED } else { 1 }, heading)));
            self.now = now;
            return Some(heading);
        }
    }

    pub fn take_best(&mut self, heading: FileHeading) -> Option<CandidateStep> {
        let file = self.all.get_mut(&heading)?;
        loop {
            let Reverse(candidate) = file.candidates.pop()?;
            // Penalties only grow, so one is brought up to date when it comes to the top.
            let penalty = file.penalty(&candidate, self.repeat_penalty);
            if penalty == candidate.penalty {
                self.len -= 1;
                return Some(candidate);
            }
            file.candidates.push(Reverse(CandidateStep { penalty, ..candidate }));
        }
    }

    pub fn count_try(&mut self, heading: FileHeading, step: MacroStep) {
        if let Some(file) = self.all.get_mut(&heading) {
            *file.tries.entry((step.from, step.to)).or_default() += 1;
        }
    }
}
