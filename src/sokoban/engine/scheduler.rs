//! Gives engines turns until one has a plan or a proof.
//!
//! Each engine has a clock that is driven by its work, never by time. The one that is furthest
//! behind goes next, and the answer found at the earliest reading wins. So the plan is the same
//! whether the engines share a core or one of them has a thread.

use std::sync::atomic::{AtomicU64, Ordering};

use super::{Engine, Length, Method, Progress, Work};
use crate::sat::Stop;
use crate::sokoban::steps::Push;

/// A reading of a clock. The three lowest bits tell the engines apart, so no two are equal.
type Clock = u64;
const NEVER: Clock = Clock::MAX;

/// How an engine's work drives its clock.
#[derive(Clone, Copy)]
pub struct Share {
    /// The reading at which it gets its first turn.
    pub start: Work,
    /// This much of its work counts once.
    pub trial: Work,
    /// The rest counts this many times, so it gets fewer turns. With `None` it gets no more.
    pub pace: Option<u64>,
}

impl Share {
    pub const FULL: Self = Self { start: 0, trial: 0, pace: Some(1) };
}

struct Entrant<'e, E: Engine + ?Sized> {
    engine: &'e mut E,
    share: Share,
    /// Its work in earlier races, which does not count.
    earlier: Work,
    number: u64,
    is_out: bool,
}

/// The engine that ended a race, and its plan. With no plan, it has proved that there is none.
pub struct Finish {
    pub method: Method,
    pub plan: Option<Vec<Push>>,
    clock: Clock,
}

impl<'e, E: Engine + ?Sized> Entrant<'e, E> {
    fn new(engine: &'e mut E, share: Share, number: usize) -> Self {
        Self { earlier: engine.work(), engine, share, number: number as u64, is_out: false }
    }

    fn clock(&self) -> Clock {
        let (work, Share { start, trial, pace }) = (self.engine.work() - self.earlier, self.share);
        match pace {
            _ if self.is_out => NEVER,
            None if work > trial => NEVER,
            _ => {
                (start + work.min(trial) + work.saturating_sub(trial) * pace.unwrap_or(0)) << 3
                    | self.number
            }
        }
    }

    fn take_turn(&mut self, most: Length) -> Result<Option<Finish>, Stop> {
        let (clock, method) = (self.clock(), self.engine.method());
        match self.engine.advance(most) {
            Ok(Progress::Working) => {}
            Ok(Progress::CheckedPlan(pushes)) => {
                return Ok(Some(Finish { method, plan: Some(pushes), clock }));
            }
            Ok(Progress::NoPlan) => return Ok(Some(Finish { method, plan: None, clock })),
            // The others may still have room.
            Ok(Progress::Exhausted) | Err(Stop::Memory) => self.is_out = true,
            Err(stop) => return Err(stop),
        }
        Ok(None)
    }

    /// Takes turns until its clock passes `until`.
    fn run(&mut self, most: Length, until: impl Fn() -> Clock) -> Result<Option<Finish>, Stop> {
        while self.clock() < until() {
            if let Some(finish) = self.take_turn(most)? {
                return Ok(Some(finish));
            }
        }
        Ok(None)
    }
}

#[derive(Default)]
pub struct Race<'e> {
    entrants: Vec<Entrant<'e, dyn Engine + 'e>>,
    /// varisat cannot leave the thread that made it, so only a search can be given another.
    portable: Option<Entrant<'e, dyn Engine + Send + 'e>>,
}

impl<'e> Race<'e> {
    pub fn enter(&mut self, engine: &'e mut dyn Engine, share: Share) {
        self.entrants.push(Entrant::new(engine, share, self.entrants.len()));
    }

    /// Enters the engine that gets a thread if there is one to spare.
    pub fn enter_portable(&mut self, engine: &'e mut (dyn Engine + Send), share: Share) {
        self.portable = Some(Entrant::new(engine, share, 7));
    }

    /// `None` if no engine has answered by the reading `budget`. With a thread, the others may run
    /// ahead of the winner, so nothing should then be built on what they have learned.
    pub fn run(
        mut self,
        most: Length,
        budget: Option<Work>,
        may_use_a_thread: bool,
    ) -> Result<Option<Finish>, Stop> {
        let end = budget.map_or(NEVER, |budget| budget << 3);
        let mut portable = self.portable.take();
        // The portable engine catches up with the others before each of their turns.
        loop {
            let now = self.clock().min(end);
            if let Some(entrant) = portable.as_mut().filter(|entrant| entrant.clock() < now) {
                let finish = match may_use_a_thread {
                    true => {
                        return self
                            .run_beside(entrant, most, end)
                            .and_then(|finish| ended(finish, end));
                    }
                    false => entrant.run(most, || now)?,
                };
                if finish.is_some() {
                    return Ok(finish);
                }
            }
            if now == end {
                return ended(None, end);
            }
            if let Some(finish) = self.take_turn(most)? {
                return Ok(Some(finish));
            }
        }
    }

    /// The reading of the engine that is furthest behind.
    fn clock(&self) -> Clock {
        self.entrants.iter().map(Entrant::clock).min().unwrap_or(NEVER)
    }

    fn take_turn(&mut self, most: Length) -> Result<Option<Finish>, Stop> {
        let next = self.entrants.iter_mut().min_by_key(|entrant| entrant.clock());
        next.map_or(Ok(None), |entrant| entrant.take_turn(most))
    }

    fn run_beside(
        &mut self,
        portable: &mut Entrant<'e, dyn Engine + Send + 'e>,
        most: Length,
        end: Clock,
    ) -> Result<Option<Finish>, Stop> {
        // The earliest reading at which either side has finished.
        let earliest = AtomicU64::new(end);
        let until = || earliest.load(Ordering::Relaxed);
        let announce = |outcome: &Result<Option<Finish>, Stop>| {
            let clock = match outcome {
                Ok(None) => NEVER,
                Ok(Some(Finish { plan: Some(_), clock, .. })) => *clock,
                // After a proof or a failure there is no plan to wait for.
                _ => 0,
            };
            earliest.fetch_min(clock, Ordering::Relaxed);
        };
        let outcomes = std::thread::scope(|scope| {
            let thread = scope.spawn(|| {
                let outcome = portable.run(most, until);
                announce(&outcome);
                outcome
            });
            let mut own = Ok(None);
            while self.clock() < until() && matches!(own, Ok(None)) {
                own = self.take_turn(most);
            }
            announce(&own);
            [own, thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))]
        });
        let failure = outcomes.iter().find_map(|outcome| outcome.as_ref().err().copied());
        let first = outcomes.into_iter().flatten().flatten().min_by_key(|finish| finish.clock);
        failure.filter(|_| first.is_none()).map_or(Ok(first), Err)
    }
}

/// Every race has an exact engine, so with no budget only a lack of memory leaves it unanswered.
fn ended(finish: Option<Finish>, end: Clock) -> Result<Option<Finish>, Stop> {
    if finish.is_none() && end == NEVER { Err(Stop::Memory) } else { Ok(finish) }
}
