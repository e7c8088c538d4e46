//! Gives engines turns until one has a plan or a proof.
//!
//! Each engine has a clock that is driven by its work, never by time. The one that is furthest
//! behind goes next, and the answer found at the earliest reading wins. So the plan is the same
//! whether the engines share a core or one of them has a thread.

use std::sync::atomic::{AtomicU64, Ordering};

use super::{Engine, Length, Method, Progress, Work};
use crate::sat::Stop;
use crate::sokoban::steps::Push;

/// A reading of an engine's clock: its counted work, and in the lowest bits its number.
type Clock = u64;
/// The reading of an engine that gets no more turns.
const NEVER: Clock = Clock::MAX;

const NUMBER_BITS: u32 = 3;
/// The highest number, so the portable engine goes last among those with equal work.
const PORTABLE_NUMBER: u64 = (1 << NUMBER_BITS) - 1;

/// The number breaks ties, so two engines never have the same reading.
fn reading(counted_work: Work, number: u64) -> Clock {
    (counted_work << NUMBER_BITS) | number
}

/// How an engine's work drives its clock.
///
/// With a `start` of 100, a `trial` of 50 and a `pace` of 4, work of 60 counts as
/// 100 + 50 + 4 × 10 = 190.
#[derive(Clone, Copy)]
pub struct Share {
    /// The clock reading at which the engine gets its first turn.
    pub start: Work,
    /// This much of the engine's work, at first, counts at face value.
    pub trial: Work,
    /// Later work counts this many times, which means fewer turns. `None` means no more turns.
    pub pace: Option<u64>,
}

impl Share {
    pub const FULL: Self = Self { start: 0, trial: 0, pace: Some(1) };

    /// What `work` counts as. `None` if the share is used up.
    fn count(self, work: Work) -> Option<Work> {
        if work <= self.trial {
            return Some(self.start + work);
        }
        let pace = self.pace?;
        let after_trial = work - self.trial;
        Some(self.start + self.trial + pace * after_trial)
    }
}

/// The engine that ended a race, and its plan. With no plan, it has proved that there is none.
pub struct Finish {
    pub method: Method,
    pub plan: Option<Vec<Push>>,
    /// The reading at which its last turn began.
    clock: Clock,
}

/// What came of some turns: an answer, none so far, or a reason to stop the race.
type Outcome = Result<Option<Finish>, Stop>;

/// An engine in a race.
struct Entrant<'e, E: Engine + ?Sized> {
    engine: &'e mut E,
    share: Share,
    /// Its work in earlier races, which does not count.
    earlier_work: Work,
    number: u64,
    has_given_up: bool,
}

type PortableEntrant<'e> = Entrant<'e, dyn Engine + Send + 'e>;

impl<'e, E: Engine + ?Sized> Entrant<'e, E> {
    fn new(engine: &'e mut E, share: Share, number: u64) -> Self {
        let earlier_work = engine.work();
        Self { engine, share, earlier_work, number, has_given_up: false }
    }

    fn clock(&self) -> Clock {
        if self.has_given_up {
            return NEVER;
        }
        let work = self.engine.work() - self.earlier_work;
        match self.share.count(work) {
            Some(counted_work) => reading(counted_work, self.number),
            None => NEVER,
        }
    }

    fn take_turn(&mut self, most: Length) -> Outcome {
        let clock = self.clock();
        let method = self.engine.method();
        match self.engine.advance(most) {
            Ok(Progress::Working) => Ok(None),
            Ok(Progress::Plan(pushes)) => Ok(Some(Finish { method, plan: Some(pushes), clock })),
            Ok(Progress::NoPlan) => Ok(Some(Finish { method, plan: None, clock })),
            // A lack of memory stops only this engine: the others may still have room.
            Ok(Progress::Exhausted) | Err(Stop::Memory) => {
                self.has_given_up = true;
                Ok(None)
            }
            Err(stop) => Err(stop),
        }
    }

    /// Takes turns until its clock reaches `end`, which another thread may bring forward.
    fn run_until(&mut self, most: Length, end: impl Fn() -> Clock) -> Outcome {
        while self.clock() < end() {
            if let Some(finish) = self.take_turn(most)? {
                return Ok(Some(finish));
            }
        }
        Ok(None)
    }
}

/// Engines that work on one question, of which the first to answer wins.
#[derive(Default)]
pub struct Race<'e> {
    /// The engines that stay on the calling thread.
    local: Vec<Entrant<'e, dyn Engine + 'e>>,
    /// The engine that may move to a thread of its own. varisat cannot leave the thread that made
    /// it, so this is always a search.
    portable: Option<PortableEntrant<'e>>,
}

impl<'e> Race<'e> {
    pub fn enter(&mut self, engine: &'e mut dyn Engine, share: Share) {
        let number = self.local.len() as u64;
        self.local.push(Entrant::new(engine, share, number));
    }

    /// Enters the engine that gets a thread if there is one to spare.
    pub fn enter_portable(&mut self, engine: &'e mut (dyn Engine + Send), share: Share) {
        self.portable = Some(Entrant::new(engine, share, PORTABLE_NUMBER));
    }

    /// `None` if no engine has answered by the reading `budget`. With a thread, the others may run
    /// ahead of the winner, so nothing should then be built on what they have learned.
    pub fn run(
        mut self,
        most: Length,
        budget: Option<Work>,
        may_use_a_thread: bool,
    ) -> Result<Option<Finish>, Stop> {
        let end = match budget {
            Some(budget) => reading(budget, 0),
            None => NEVER,
        };
        let finish = self.run_until(most, end, may_use_a_thread)?;
        // Every race has an exact engine, so with no budget only a lack of memory leaves it
        // unanswered.
        if finish.is_none() && end == NEVER {
            return Err(Stop::Memory);
        }
        Ok(finish)
    }

    /// Gives turns until there is an answer, or every clock has reached `end`.
    fn run_until(&mut self, most: Length, end: Clock, may_use_a_thread: bool) -> Outcome {
        let mut portable = self.portable.take();
        loop {
            let now = self.local_clock().min(end);
            // The portable engine catches up with the others before each of their turns.
            if let Some(portable) = &mut portable
                && portable.clock() < now
            {
                // The thread starts only now, as many a race is over before this turn comes.
                if may_use_a_thread {
                    return self.run_on_two_threads(portable, most, end);
                }
                if let Some(finish) = portable.run_until(most, || now)? {
                    return Ok(Some(finish));
                }
            }
            if now == end {
                return Ok(None);
            }
            if let Some(finish) = self.take_local_turn(most)? {
                return Ok(Some(finish));
            }
        }
    }

    /// The reading of the local engine that is furthest behind.
    fn local_clock(&self) -> Clock {
        self.local.iter().map(Entrant::clock).min().unwrap_or(NEVER)
    }

    /// Gives a turn to the local engine that is furthest behind.
    fn take_local_turn(&mut self, most: Length) -> Outcome {
        match self.local.iter_mut().min_by_key(|entrant| entrant.clock()) {
            Some(entrant) => entrant.take_turn(most),
            None => Ok(None),
        }
    }

    /// Runs the rest of the race with `portable` on a second thread.
    ///
    /// A plan on one thread does not stop the other at once. That one may be behind, and may yet
    /// find a plan at an earlier reading, which is the one that a single thread would have found.
    fn run_on_two_threads(
        &mut self,
        portable: &mut PortableEntrant<'e>,
        most: Length,
        end: Clock,
    ) -> Outcome {
        let end = SharedEnd(AtomicU64::new(end));
        std::thread::scope(|scope| {
            let thread = scope.spawn(|| {
                let outcome = portable.run_until(most, || end.get());
                end.bring_forward(&outcome);
                outcome
            });

            let local_outcome = self.run_local_until(most, &end);
            end.bring_forward(&local_outcome);

            match thread.join() {
                Ok(portable_outcome) => winner(local_outcome, portable_outcome),
                Err(panic) => std::panic::resume_unwind(panic),
            }
        })
    }

    /// Gives the local engines turns until their clocks reach `end`.
    fn run_local_until(&mut self, most: Length, end: &SharedEnd) -> Outcome {
        while self.local_clock() < end.get() {
            if let Some(finish) = self.take_local_turn(most)? {
                return Ok(Some(finish));
            }
        }
        Ok(None)
    }
}

/// The reading at which both threads stop.
struct SharedEnd(AtomicU64);

impl SharedEnd {
    fn get(&self) -> Clock {
        self.0.load(Ordering::Relaxed)
    }

    /// Tells the other thread how far it need go, now that this one has its `outcome`.
    fn bring_forward(&self, outcome: &Outcome) {
        let end = match outcome {
            Ok(None) => return,
            Ok(Some(finish)) if finish.plan.is_some() => finish.clock,
            // After a proof or a failure there is no plan to wait for.
            Ok(Some(_)) | Err(_) => 0,
        };
        self.0.fetch_min(end, Ordering::Relaxed);
    }
}

/// The earlier of the two threads' answers. A failure counts only if neither has one.
fn winner(local: Outcome, portable: Outcome) -> Outcome {
    match (local, portable) {
        (Ok(Some(local)), Ok(Some(portable))) => {
            let earlier = if local.clock <= portable.clock { local } else { portable };
            Ok(Some(earlier))
        }
        (Ok(Some(finish)), _) | (_, Ok(Some(finish))) => Ok(Some(finish)),
        (Err(stop), _) | (_, Err(stop)) => Err(stop),
        (Ok(None), Ok(None)) => Ok(None),
    }
}
