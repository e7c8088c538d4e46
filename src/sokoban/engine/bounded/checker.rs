//! Grows the move-by-move formula one move at a time, so the first plan it finds is a shortest one.
//!
//! A formula for the whole horizon (the most moves allowed) is wasted if the plan is short. Here
//! one solver is given one more move whenever it has refuted a length. "The level is solved" is an
//! assumption of each query, not a clause, so all that the solver has learned stays true.

use super::unrolling::Unrolling;
use crate::sat::{Counter, Limit, Lit, Model, Options, Size, Solver, Stop, Watch};
use crate::sokoban::board::Board;
use crate::sokoban::engine::{Engine, Length, Method, Progress, Work};
use crate::sokoban::shorten::pushes_of;
use crate::sokoban::steps::StepTable;

/// One unit of `Work` is this many bytes of the proof that varisat, the SAT solver, writes.
const BYTES_PER_WORK: u64 = 6;
/// One unit of `Work` is also this many clauses written, or cells passed over in writing them.
const CLAUSES_PER_WORK: usize = 8;

pub struct BoundedChecker<'a> {
    board: &'a Board,
    solver: Solver,
    unrolling: Unrolling,
    limit: Limit,
    /// No plan has fewer moves.
    lower_bound: usize,
}

impl<'a> BoundedChecker<'a> {
    /// `pushes` lists every push that a box could make on the board.
    pub fn new(pushes: &StepTable<'a>, limit: Limit) -> Self {
        let mut solver =
            Solver::new(Options { limit, watch: Watch::Metered, ..Options::default() });
        let unrolling = Unrolling::pruned(pushes, &mut solver);
        let lower_bound = pushes.potential_left(&pushes.origin) as usize;
        Self { board: pushes.board, solver, unrolling, limit, lower_bound }
    }

    pub fn size(&self) -> Size {
        self.solver.size()
    }

    fn plan_in(&self, model: &Model) -> Progress {
        let moves = self.unrolling.decode(model);
        Progress::Plan(pushes_of(self.board, &moves))
    }

    fn extend(&mut self) -> Result<(), Stop> {
        self.limit.check_holding(self.size().bytes())?;
        self.unrolling.extend(self.board, &mut self.solver);
        Ok(())
    }

    /// Grows the formula to `horizon` moves, and adds a counter of pushes, up to `most_pushes`.
    pub fn count_pushes(
        &mut self,
        horizon: usize,
        most_pushes: usize,
    ) -> Result<PushCount<'_, 'a>, Stop> {
        while self.unrolling.depth() < horizon {
            self.extend()?;
        }
        let counters = horizon.saturating_mul(most_pushes);
        let counter_size = Size { variables: counters, clauses: 2 * counters };
        self.limit.check_holding(counter_size.bytes())?;
        let solved = self.unrolling.solved_now(self.board, &mut self.solver);
        let counter = Counter::new(&mut self.solver, &self.unrolling.push_lits(), most_pushes);
        Ok(PushCount { checker: self, solved, counter, lower_bound: 0 })
    }
}

impl Engine for BoundedChecker<'_> {
    fn method(&self) -> Method {
        Method::Bounded
    }

    /// Adds a move if the formula has fewer than `lower_bound`. Otherwise asks the solver for a
    /// plan of exactly that many moves.
    fn advance(&mut self, most: Length) -> Result<Progress, Stop> {
        if self.unrolling.depth() < self.lower_bound {
            self.extend()?;
        } else {
            let mut assumptions = vec![self.unrolling.solved_now(self.board, &mut self.solver)];
            assumptions.extend(self.unrolling.no_idling());
            if let Some(model) = self.solver.solve(&assumptions)? {
                return Ok(self.plan_in(&model));
            }
            self.lower_bound += 1;
        }
        if self.lower_bound > most.moves {
            return Ok(Progress::NoPlan);
        }
        Ok(Progress::Working)
    }

    fn work(&self) -> Work {
        let encoded = self.size().clauses + self.unrolling.depth() * self.board.len();
        self.solver.work() / BYTES_PER_WORK + (encoded / CLAUSES_PER_WORK) as Work
    }

    fn lower_bound(&self) -> Length {
        Length { moves: self.lower_bound, pushes: 0 }
    }
}

/// The formula for a whole horizon, with a counter on its pushes.
pub struct PushCount<'c, 'a> {
    checker: &'c mut BoundedChecker<'a>,
    solved: Lit,
    counter: Counter,
    /// No plan within the horizon has fewer pushes.
    lower_bound: usize,
}

impl Engine for PushCount<'_, '_> {
    fn method(&self) -> Method {
        Method::Bounded
    }

    fn advance(&mut self, most: Length) -> Result<Progress, Stop> {
        let mut assumptions = vec![self.solved];
        if let Some(few_enough_pushes) = self.counter.at_most(most.pushes) {
            assumptions.push(few_enough_pushes);
        }
        let Some(model) = self.checker.solver.solve(&assumptions)? else {
            self.lower_bound = most.pushes + 1;
            return Ok(Progress::NoPlan);
        };
        Ok(self.checker.plan_in(&model))
    }

    fn work(&self) -> Work {
        self.checker.work()
    }

    fn lower_bound(&self) -> Length {
        Length { moves: 0, pushes: self.lower_bound }
    }
}
