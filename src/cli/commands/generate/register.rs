//! Keeps one run from making the same puzzle twice.

use std::hash::Hash;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

use rustc_hash::FxHashSet;

/// The keys of the puzzles made so far. Puzzles are entered in the order of their numbers, so of
/// two equal ones it is always the later that is made again, whichever thread was quicker.
pub struct Register<Key> {
    entered: Mutex<Entered<Key>>,
    next_turn: Condvar,
}

/// The puzzles that have had their turn.
struct Entered<Key> {
    count: usize,
    keys: FxHashSet<Key>,
}

impl<Key: Hash + Eq> Register<Key> {
    pub fn new() -> Self {
        let entered = Entered { count: 0, keys: FxHashSet::default() };
        Self { entered: Mutex::new(entered), next_turn: Condvar::new() }
    }

    /// The first of `attempts` that fails, or has a new key. `None` if all repeat earlier puzzles.
    /// An attempt is taken from the iterator only if the one before it was a repeat.
    pub fn distinct<Made, Error>(
        &self,
        index: usize,
        mut attempts: impl Iterator<Item = Result<Made, Error>>,
        key: impl Fn(&Made) -> Key,
    ) -> Option<Result<Made, Error>> {
        // The first attempt is seldom a repeat, so it is made before waiting for this puzzle's turn.
        let mut attempt = attempts.next();
        let mut entered = self.wait_for_turn(index);
        while let Some(Ok(made)) = &attempt {
            let is_new = entered.keys.insert(key(made));
            if is_new {
                break;
            }
            attempt = attempts.next();
        }
        entered.count = index;
        self.next_turn.notify_all();
        attempt
    }

    /// Waits until all puzzles before number `index`, which counts from 1, have been entered.
    fn wait_for_turn(&self, index: usize) -> MutexGuard<'_, Entered<Key>> {
        let mut entered = self.entered.lock().unwrap_or_else(PoisonError::into_inner);
        while entered.count + 1 < index {
            entered = self.next_turn.wait(entered).unwrap_or_else(PoisonError::into_inner);
        }
        entered
    }
}
