//! The walk's side of its turns with varisat.
//!
//! Each has a clock that counts its work, never time, and the answer found at the earlier reading
//! wins. So the answer is the same whether they share a core or have one each. varisat cannot be
//! paused from outside, so on one core it calls the walk, whenever it reports its work.

use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread::JoinHandle;

use super::walk::Walk;
use crate::sat::{Limit, Rival};
use crate::sudoku::Digit;

/// The tries between two looks at the limit and at the other clock: about a millisecond.
const STRIDE: u64 = 1 << 16;
/// The clocks count bytes of varisat's proof. A stride takes as long as about this many.
const BYTES_PER_STRIDE: u64 = 6000;
/// The walk has this many times varisat's time while it is near a solution, and else this fraction.
const SHARE: u64 = 8;
/// For each candidate, the tries without a gain after which the first turn ends.
const PATIENCE: u64 = 20;

pub struct Turns {
    side: Arc<Mutex<Side>>,
    /// The earliest reading at which either has finished.
    finish: Arc<AtomicU64>,
    thread: Option<JoinHandle<()>>,
}

/// Hears how many cells a walk has yet to fill, whenever that is the fewest so far.
pub type OnWalkProgress = Arc<dyn Fn(usize) + Send + Sync>;

struct Side {
    walk: Walk,
    clock: u64,
    limit: Limit,
    on_progress: Option<OnWalkProgress>,
}

impl Side {
    fn stride(&mut self) -> bool {
        let (before, walk) = (self.walk.fewest_empty, &mut self.walk);
        walk.run(walk.tries + STRIDE);
        self.on_progress
            .iter()
            .filter(|_| walk.fewest_empty < before)
            .for_each(|tell| tell(walk.fewest_empty));
        // Grids whose solutions are too few for a walk leave it stuck well short.
        let is_near = walk.fewest_empty <= 4 + walk.open_cells / 100;
        self.clock += if is_near { BYTES_PER_STRIDE / SHARE } else { BYTES_PER_STRIDE * SHARE };
        !walk.is_solved() && self.limit.check().is_ok()
    }

    fn run(&mut self, until: impl Fn() -> u64, finish: &AtomicU64) {
        while self.clock < until() && !self.walk.is_solved() && self.stride() {}
        if self.walk.is_solved() {
            finish.fetch_min(self.clock, Ordering::Relaxed);
        }
    }
}

impl Turns {
    pub fn new(walk: Walk, limit: Limit, on_progress: Option<OnWalkProgress>) -> Self {
        let side = Arc::new(Mutex::new(Side { walk, clock: 0, limit, on_progress }));
        Self { side, finish: Arc::new(u64::MAX.into()), thread: None }
    }

    fn with_side<T>(side: &Mutex<Side>, act: impl FnOnce(&mut Side) -> T) -> T {
        act(&mut side.lock().unwrap_or_else(PoisonError::into_inner))
    }

    /// Walks alone for as long as that keeps filling the grid, which it does `times` as patiently
    /// as before a formula is built. Gives the fullest grid, and says if that is a solution.
    pub fn walk_alone(&mut self, candidates: usize, times: u64) -> (Vec<Digit>, bool) {
        Self::with_side(&self.side, |side| {
            let is_gaining = |walk: &Walk| {
                walk.tries - walk.last_gain
                    < times * (PATIENCE * candidates as u64).max(walk.last_gain / 2)
            };
            while is_gaining(&side.walk) && side.stride() {}
            (side.walk.best().to_vec(), side.walk.is_solved())
        })
    }

    /// What varisat is to call. The walk's clock starts at `start`.
    pub fn begin(&mut self, start: u64, may_use_a_thread: bool) -> Rival {
        Self::with_side(&self.side, |side| side.clock = start);
        let (side, finish) = (Arc::clone(&self.side), Arc::clone(&self.finish));
        let run_ahead = move || {
            Self::with_side(&side, |side| side.run(|| finish.load(Ordering::Relaxed), &finish))
        };
        // If the system has no thread to give, they take turns.
        self.thread =
            may_use_a_thread.then(|| std::thread::Builder::new().spawn(run_ahead).ok()).flatten();
        let (side, finish, takes_turns) =
            (Arc::clone(&self.side), Arc::clone(&self.finish), self.thread.is_none());
        Box::new(move |now| {
            if takes_turns {
                Self::with_side(&side, |side| side.run(|| now, &finish));
            }
            finish.load(Ordering::Relaxed) <= now
        })
    }

    /// The walk's solution, if it has one by the time that varisat's clock reads `now`.
    pub fn end(&mut self, now: u64) -> Option<Vec<Digit>> {
        self.finish.fetch_min(now, Ordering::Relaxed);
        self.thread.take().map(JoinHandle::join);
        Self::with_side(&self.side, |side| {
            (side.walk.is_solved() && side.clock <= now).then(|| side.walk.best().to_vec())
        })
    }
}
