//! The feature-space searches, as they race the engine on the calling thread for some plan.
//!
//! Each engine has a clock that counts its work, never time, and the plan found at the earliest
//! reading wins. So the plan is the same whether the engines take turns on one core or have a
//! thread each.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::thread::{Scope, ScopedJoinHandle};

use super::feature_space::FeatureSearch;
use crate::sat::{Limit, Size, Stop};
use crate::sokoban::steps::{Push, StepTable, Way};

/// Most small levels are done within this much work, and are spared the others' setting up.
pub const HEAD_START: u64 = 3000;
/// How fast each engine's clock runs for one query. The slower it runs, the more turns it gets.
const CALLER_PACE: u64 = 4;
const FORWARD_PACE: u64 = 1;
const BACKWARD_PACE: u64 = 3;
/// The tables of a feature-space search grow with the square of the floor.
const MOST_CELLS: usize = 2000;
/// A search that holds more than this drops out.
const MOST_BYTES: usize = 200 << 20;

/// A reading of an engine's clock. The two lowest bits tell the engines apart, so no two are equal.
pub type Clock = u64;

pub fn clock_of_caller(work: u64) -> Clock {
    (work.min(HEAD_START) + work.saturating_sub(HEAD_START) * CALLER_PACE) << 2
}

/// One feature-space search. It is set up at its first turn.
struct Entrant<'a> {
    tables: &'a [StepTable<'a>],
    number: usize,
    search: Option<FeatureSearch<'a>>,
    clock: Clock,
    size: Size,
    limit: Limit,
}

type Finish = Result<Option<(Clock, Vec<Push>)>, Stop>;

impl<'a> Entrant<'a> {
    fn new(tables: &'a [StepTable<'a>], number: usize, limit: Limit) -> Self {
        Self {
            tables,
            number,
            search: None,
            clock: HEAD_START << 2 | (number as u64 + 1),
            size: Size::default(),
            limit,
        }
    }

    /// Works until the clock passes what `until` gives, or there is a plan.
    fn run(&mut self, until: impl Fn() -> Clock) -> Finish {
        let table = &self.tables[self.number];
        while self.clock < until() {
            let search = match &mut self.search {
                Some(search) => search,
                none => none.insert(FeatureSearch::new(
                    table,
                    self.tables.get(1 - self.number),
                    self.limit,
                )?),
            };

            if let Some(pushes) = search.advance()? {
                return Ok(Some((self.clock, pushes)));
            }
            let pace = if table.way == Way::Forward { FORWARD_PACE } else { BACKWARD_PACE };
            self.clock = (HEAD_START + search.work() * pace) << 2 | (self.number as u64 + 1);
            if search.is_exhausted() || search.bytes() > MOST_BYTES {
                (self.search, self.clock) = (None, Clock::MAX);
            }
        }
        Ok(None)
    }
}

pub struct Race<'scope, 'a> {
    /// Those that take turns with the caller.
    entrants: Vec<Entrant<'a>>,
    /// If there is one, the entrants move to threads in it once the head start is over.
    scope: Option<&'scope Scope<'scope, 'a>>,
    threads: Vec<ScopedJoinHandle<'scope, (Finish, Size)>>,
    /// The earliest reading at which any engine has finished.
    finish: Arc<AtomicU64>,
    best: Option<(Clock, Vec<Push>)>,
}

impl<'scope, 'a> Race<'scope, 'a> {
    pub fn new(
        tables: &'a [StepTable<'a>],
        scope: Option<&'scope Scope<'scope, 'a>>,
        limit: Limit,
    ) -> Self {
        let count = if tables[0].board.len() <= MOST_CELLS { tables.len() } else { 0 };
        let entrants = (0..count).map(|number| Entrant::new(tables, number, limit)).collect();
        Self {
            entrants,
            scope,
            threads: Vec::new(),
            finish: Arc::new(Clock::MAX.into()),
            best: None,
        }
    }

    /// Whether the caller's engine, whose clock reads `now`, can still win.
    pub fn is_open_at(&mut self, now: Clock) -> Result<bool, Stop> {
        if let Some(scope) = self.scope.filter(|_| now > HEAD_START << 2) {
            for Entrant { tables, number, limit, .. } in self.entrants.drain(..) {
                let finish = Arc::clone(&self.finish);
                self.threads.push(scope.spawn(move || {
                    let mut entrant = Entrant::new(tables, number, limit);
                    let outcome = entrant.run(|| finish.load(Ordering::Relaxed));
                    outcome
                        .iter()
                        .flatten()
                        .for_each(|(clock, _)| _ = finish.fetch_min(*clock, Ordering::Relaxed));
                    (outcome, entrant.size)
                }));
            }
        }
        for entrant in &mut self.entrants {
            if let Some((clock, pushes)) =
                entrant.run(|| now.min(self.finish.load(Ordering::Relaxed)))?
            {
                self.finish.store(clock, Ordering::Relaxed);
                self.best = Some((clock, pushes));
            }
        }
        Ok(now < self.finish.load(Ordering::Relaxed))
    }

    /// Gives the plan that was found earliest, if that was before the caller's own `finish`.
    pub fn end(mut self, finish: Clock, size: &mut Size) -> Option<Vec<Push>> {
        self.finish.fetch_min(finish, Ordering::Relaxed);
        self.entrants.iter().for_each(|entrant| *size += entrant.size);
        let mut plans = Vec::from_iter(self.best.take());
        for (outcome, more) in self.threads.into_iter().filter_map(|thread| thread.join().ok()) {
            *size += more;
            plans.extend(outcome.ok().flatten());
        }
        plans
            .into_iter()
            .filter(|plan| plan.0 < finish)
            .min_by_key(|plan| plan.0)
            .map(|plan| plan.1)
    }
}
