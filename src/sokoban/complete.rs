//! The textbook method: one formula for all the moves allowed, with nothing deduced beforehand.

use super::{Level, Outcome, Unrolling, WalkingBack};
use crate::sat::{Formula, Limit, Model, Solver, Stop};

pub struct CompleteFormula<'a> {
    level: &'a Level,
    limit: Limit,
    pub formula: Formula,
    unrolling: Unrolling,
}

impl<'a> CompleteFormula<'a> {
    pub fn encode(level: &'a Level, horizon: usize, limit: Limit) -> Result<Self, Stop> {
        let mut formula = Formula::new(limit);
        let unrolling = Unrolling::complete(level, horizon, WalkingBack::Forbidden, &mut formula)?;
        Ok(Self { level, limit, formula, unrolling })
    }

    /// Runs `solver`, which must already have been given the formula.
    pub fn solve(&self, solver: &mut Solver) -> Result<Outcome, Stop> {
        match solver.solve(&[])? {
            Some(model) => Ok(self.decode(&model)),
            None => Ok(Outcome::Impossible),
        }
    }

    /// The plan in `model`, once it has been played through and tidied.
    pub fn decode(&self, model: &Model) -> Outcome {
        Outcome::of_moves(self.level, &self.unrolling.decode(model), self.limit)
    }
}
