//! Grows the move-by-move formula one move at a time, so the first plan it finds is a shortest one.

use super::unrolling::Unrolling;
use crate::sat::{Counter, Limit, Lit, Options, Size, Solver, Stop, Watch};
use crate::sokoban::board::Board;
use crate::sokoban::level::Direction;
use crate::sokoban::steps::StepTable;

/// About how many bytes of proof take as long as one query to the property-directed engine.
const WORK_PER_QUERY: u64 = 150;
/// The same for clauses written, or cells passed over.
const CLAUSES_PER_QUERY: usize = 200;

pub struct BoundedChecker<'a> {
    board: &'a Board,
    solver: Solver,
    unrolling: Unrolling,
    limit: Limit,
    /// No plan has fewer moves.
    pub lower_bound: usize,
}

impl<'a> BoundedChecker<'a> {
    /// `pushes` is the forward table of steps.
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

    /// The work done, in the unit that engines take turns by. It is the same on every run.
    pub fn queries(&self) -> u64 {
        let encoded = self.size().clauses + self.unrolling.depth() * self.board.len();
        self.solver.work() / WORK_PER_QUERY + (encoded / CLAUSES_PER_QUERY) as u64
    }

    /// Adds a move, or else asks for a plan of exactly `lower_bound` moves.
    pub fn advance(&mut self) -> Result<Option<Vec<Direction>>, Stop> {
        if self.unrolling.depth() < self.lower_bound {
            return self.extend().map(|()| None);
        }
        let mut assumptions = vec![self.unrolling.solved_now(self.board, &mut self.solver)];
        assumptions.extend(self.unrolling.no_idling());
        let model = self.solver.solve(&assumptions)?;
        self.lower_bound += usize::from(model.is_none());
        Ok(model.map(|model| self.unrolling.decode(&model)))
    }

    fn extend(&mut self) -> Result<(), Stop> {
        self.limit.check_holding(self.size().bytes())?;
        self.unrolling.extend(self.board, &mut self.solver);
        Ok(())
    }

    /// Unrolls to `horizon` moves, and counts their pushes up to `most_pushes`.
    pub fn count_pushes(&mut self, horizon: usize, most_pushes: usize) -> Result<PushCount, Stop> {
        while self.unrolling.depth() < horizon {
            self.extend()?;
        }
        let counters = horizon.saturating_mul(most_pushes);
        self.limit.check_holding(Size { variables: counters, clauses: 2 * counters }.bytes())?;
        let solved = self.unrolling.solved_now(self.board, &mut self.solver);
        let counter = Counter::new(&mut self.solver, &self.unrolling.push_lits(), most_pushes);
        Ok(PushCount { solved, counter })
    }

    /// A plan within the counted horizon that has at most `pushes` pushes.
    pub fn within(
        &mut self,
        count: &PushCount,
        pushes: usize,
    ) -> Result<Option<Vec<Direction>>, Stop> {
        let assumptions: Vec<Lit> =
            [count.solved].into_iter().chain(count.counter.at_most(pushes)).collect();
        Ok(self.solver.solve(&assumptions)?.map(|model| self.unrolling.decode(&model)))
    }
}

pub struct PushCount {
    solved: Lit,
    counter: Counter,
}
