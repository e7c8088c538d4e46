//! How the local search (the *walk*) takes turns with the SAT solver varisat.
//!
//! Each has a clock that counts its work, never time, and the answer found at the earlier reading
//! wins. So the answer is the same whether they share a core or have one each. varisat cannot be
//! paused from outside, so on one core it calls the walk, whenever it reports its work.

use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread::JoinHandle;

use super::walk::Walk;
use crate::sat::{Limit, Rival};
use crate::sudoku::Digit;

/// The tries between two looks at the limit and at the other clock: about a millisecond.
const TRIES_PER_BATCH: u64 = 1 << 16;
/// The clocks count bytes of varisat's proof. A batch of tries takes as long as about this many.
const BYTES_PER_BATCH: u64 = 6000;
/// The walk has this many times varisat's time while it is near a solution, and else this fraction.
const SHARE: u64 = 8;
/// For each candidate, the tries without a gain after which the first turn ends.
const PATIENCE: u64 = 20;

pub struct Turns {
    walker: Arc<Mutex<Walker>>,
    /// The earliest clock reading at which the walk or varisat has finished.
    finish: Arc<AtomicU64>,
    thread: Option<JoinHandle<()>>,
}

/// Hears how many cells a walk has yet to fill, whenever that is the fewest so far.
pub type OnWalkProgress = Arc<dyn Fn(usize) + Send + Sync>;

/// The fullest grid that a walk has come to.
pub struct Fullest {
    pub grid: Vec<Digit>,
    is_solution: bool,
}

impl Fullest {
    pub fn is_new_solution(&self, known: &[Vec<Digit>]) -> bool {
        self.is_solution && !known.contains(&self.grid)
    }
}

/// A walk with its clock.
struct Walker {
    walk: Walk,
    clock: u64,
    limit: Limit,
    on_progress: Option<OnWalkProgress>,
}

impl Walker {
    /// Makes one batch of tries, and moves the clock on.
    fn run_batch(&mut self) {
        let walk = &mut self.walk;
        let fewest_before = walk.fewest_empty;
        walk.run(walk.tries + TRIES_PER_BATCH);
        if walk.fewest_empty < fewest_before
            && let Some(on_progress) = &self.on_progress
        {
            on_progress(walk.fewest_empty);
        }
        // Grids whose solutions are too few for a walk leave it stuck well short.
        let is_near = walk.fewest_empty <= 4 + walk.open_cells / 100;
        self.clock += if is_near { BYTES_PER_BATCH / SHARE } else { BYTES_PER_BATCH * SHARE };
    }

    /// Whether the grid is full or the limit has been reached.
    fn must_stop(&self) -> bool {
        self.walk.is_solved() || self.limit.check().is_err()
    }

    /// Walks until the clock reads `until()`, which another thread may lower meanwhile.
    /// If it finds a solution, it notes the reading in `finish`.
    fn run(&mut self, until: impl Fn() -> u64, finish: &AtomicU64) {
        while self.clock < until() && !self.walk.is_solved() {
            self.run_batch();
            if self.must_stop() {
                break;
            }
        }
        if self.walk.is_solved() {
            finish.fetch_min(self.clock, Ordering::Relaxed);
        }
    }

    /// Whether the walk has lately come to a fuller grid than ever.
    fn is_gaining(&self, candidates: usize, times_as_patient: u64) -> bool {
        let tries_since_gain = self.walk.tries - self.walk.last_gain;
        // The longer the last gain took, the longer the next may take.
        let patience = (PATIENCE * candidates as u64).max(self.walk.last_gain / 2);
        tries_since_gain < times_as_patient * patience
    }
}

/// Waits for the walker, and takes it even if a thread panicked while holding it.
fn lock(walker: &Mutex<Walker>) -> MutexGuard<'_, Walker> {
    walker.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Turns {
    pub fn new(walk: Walk, limit: Limit, on_progress: Option<OnWalkProgress>) -> Self {
        Self {
            walker: Arc::new(Mutex::new(Walker { walk, clock: 0, limit, on_progress })),
            finish: Arc::new(AtomicU64::new(u64::MAX)),
            thread: None,
        }
    }

    /// Walks alone for as long as that keeps filling the grid. `times_as_patient` is 1 for the turn
    /// before a formula is built.
    pub fn walk_alone(&mut self, candidates: usize, times_as_patient: u64) -> Fullest {
        let mut walker = lock(&self.walker);
        while walker.is_gaining(candidates, times_as_patient) {
            walker.run_batch();
            if walker.must_stop() {
                break;
            }
        }
        Fullest { grid: walker.walk.best().to_vec(), is_solution: walker.walk.is_solved() }
    }

    /// What varisat is to call. The walk's clock starts at `start`.
    pub fn begin(&mut self, start: u64, may_use_a_thread: bool) -> Rival {
        lock(&self.walker).clock = start;
        self.thread = if may_use_a_thread { self.spawn_walk() } else { None };
        let shares_a_core = self.thread.is_none();
        let walker = Arc::clone(&self.walker);
        let finish = Arc::clone(&self.finish);
        Box::new(move |now| {
            if shares_a_core {
                lock(&walker).run(|| now, &finish);
            }
            finish.load(Ordering::Relaxed) <= now
        })
    }

    /// Lets the walk run ahead until either has finished. `None` if the system has no thread to give.
    fn spawn_walk(&self) -> Option<JoinHandle<()>> {
        let walker = Arc::clone(&self.walker);
        let finish = Arc::clone(&self.finish);
        let spawned = std::thread::Builder::new().spawn(move || {
            lock(&walker).run(|| finish.load(Ordering::Relaxed), &finish);
        });
        spawned.ok()
    }

    /// The walk's solution, if it has one by the time that varisat's clock reads `now`.
    pub fn end(&mut self, now: u64) -> Option<Vec<Digit>> {
        self.finish.fetch_min(now, Ordering::Relaxed);
        if let Some(thread) = self.thread.take() {
            // The thread stops once its clock reads `now`. If it panicked, varisat's answer stands.
            thread.join().ok();
        }
        let walker = lock(&self.walker);
        if walker.walk.is_solved() && walker.clock <= now {
            Some(walker.walk.best().to_vec())
        } else {
            None
        }
    }
}
