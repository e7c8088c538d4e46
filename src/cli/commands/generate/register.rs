//! Keeps one run from making the same puzzle twice.

use std::hash::Hash;
use std::sync::{Condvar, Mutex, PoisonError};

use rustc_hash::FxHashSet;

/// The puzzles of a run are entered in order, so which of two equal ones is made again does not
/// depend on the cores.
pub struct Register<Key> {
    /// The number of puzzles that have had their turn, and their keys.
    entered: Mutex<(usize, FxHashSet<Key>)>,
    next_turn: Condvar,
}

impl<Key: Hash + Eq> Register<Key> {
    pub fn new() -> Self {
        Self { entered: Mutex::default(), next_turn: Condvar::new() }
    }

    /// The first of `attempts` that fails, or has a new key. `None` if all repeat earlier puzzles.
    pub fn distinct<Made, Error>(
        &self,
        index: usize,
        mut attempts: impl Iterator<Item = Result<Made, Error>>,
        key: impl Fn(&Made) -> Key,
    ) -> Option<Result<Made, Error>> {
        // The first attempt, which nearly always does, does not wait for its turn.
        let first = attempts.next();
        let entered = self.entered.lock().unwrap_or_else(PoisonError::into_inner);
        let mut entered = self
            .next_turn
            .wait_while(entered, |entered| entered.0 + 1 < index)
            .unwrap_or_else(PoisonError::into_inner);
        let mut attempts = first.into_iter().chain(attempts);
        let new =
            attempts.find(|made| made.as_ref().map_or(true, |made| entered.1.insert(key(made))));
        entered.0 = index;
        self.next_turn.notify_all();
        new
    }
}
