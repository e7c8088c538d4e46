//! Keeps one run from making the same puzzle twice.

use std::hash::Hash;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

use rustc_hash::FxHashSet;

/// The puzzles of a run are entered in order, so which of two equal ones is made again does not
/// depend on the cores.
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
    pub fn distinct<Made, Error>(
        &self,
        index: usize,
        mut attempts: impl Iterator<Item = Result<Made, Error>>,
        key: impl Fn(&Made) -> Key,
    ) -> Option<Result<Made, Error>> {
        // The first attempt, which nearly always does, does not wait for its turn.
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
