//! Asks the solver for a step, and turns each "no" into a lemma about as few boxes as it can.
//!
//! A lemma is a lower bound on the cost of finishing with boxes on certain cells. One about every
//! box of a position rules out that position alone, which is no better than a search. One about
//! three boxes rules out every position that has them, and that is the engine's strength.

use super::closure::new_deadlocks;
use super::formula::StepFormula;
use crate::sat::{Limit, Size, Stop};
use crate::sokoban::board::Position;
use crate::sokoban::engine::lemmas::{DEAD, Layer, Lemma, Lemmas};
use crate::sokoban::engine::{CachedTable, Work};
use crate::sokoban::walks::Walks;

/// The fewest queries between two rebuilds of the formula. More lemmas make rebuilds rarer.
const TIDY_INTERVAL: u64 = 200;

/// The work that one solver query counts as. A query sets a variable for each cell, and goes
/// through the lemmas that those touch. The weights come from measurement.
pub fn work_of_a_query(steps: &CachedTable, lemmas: usize) -> Work {
    (4 + steps.board.len() / 4 + lemmas / 60) as Work
}

pub struct Learner<'a> {
    pub steps: &'a CachedTable<'a>,
    pub lemmas: Lemmas,
    /// The queries put to the solver so far.
    pub queries: u64,
    pub work: Work,
    formula: StepFormula<'a>,
    limit: Limit,
    next_rebuild: u64,
    next_closure: u64,
}

/// A position, with the cells that the player can walk to in it.
#[derive(Clone)]
pub struct FloodFilled {
    pub position: Position,
    pub walks: Walks,
}

impl FloodFilled {
    pub fn new(steps: &CachedTable, position: Position) -> Self {
        let walks = Walks::new(steps.board, &position.boxes, position.player);
        Self { position, walks }
    }
}

impl<'a> Learner<'a> {
    /// Starts out knowing the deadlocks of two boxes.
    pub fn new(steps: &'a CachedTable<'a>, limit: Limit) -> Result<Self, Stop> {
        let mut learner = Self {
            steps,
            lemmas: Lemmas::new(),
            queries: 0,
            work: 0,
            formula: StepFormula::new(steps, limit)?,
            limit,
            next_rebuild: TIDY_INTERVAL,
            next_closure: TIDY_INTERVAL / 2,
        };
        for position in steps.dead_pairs(limit)? {
            learner.learn(FloodFilled::new(steps, position.clone()), DEAD);
        }
        Ok(learner)
    }

    pub fn size(&self) -> Size {
        self.formula.size()
    }

    /// Roughly the memory in use. A lemma's region is held as bits, and again in its clause.
    pub fn bytes(&self) -> usize {
        let lemma = 400 + self.steps.board.len() + 60 * self.steps.origin.len();
        self.lemmas.all().len() * lemma + self.size().bytes()
    }

    /// The number of a step from `from` that may lead to a finish within `budget`. If there is
    /// none, learns a lemma that finishing from `from` costs more than `budget`.
    pub fn step_or_learn(
        &mut self,
        from: &FloodFilled,
        budget: Layer,
    ) -> Result<Option<usize>, Stop> {
        if self.has_step(from, budget)? {
            return Ok(Some(self.formula.step_found()));
        }
        let (general, layer) = self.generalise(from.clone(), budget)?;
        // If the lemma says more than the solver just did, the solver has to confirm it.
        let has_fewer_boxes = general.position.boxes.len() < from.position.boxes.len();
        if has_fewer_boxes || layer > budget + 1 {
            let just_below = if layer == DEAD { DEAD } else { layer - 1 };
            if self.has_step(&general, just_below)? {
                return Err(Stop::Disagreement);
            }
        }
        self.learn(general, layer);
        self.tidy()?;
        Ok(None)
    }

    fn has_step(&mut self, from: &FloodFilled, budget: Layer) -> Result<bool, Stop> {
        self.queries += 1;
        self.work += work_of_a_query(self.steps, self.lemmas.all().len());
        self.formula.has_step(&from.position, &from.walks, budget)
    }

    /// Drops each box that the solver's "no" does not depend on, and gives the highest layer at
    /// which the rest are stuck. This only proposes a lemma: the solver is then asked to prove it.
    fn generalise(
        &self,
        mut stuck: FloodFilled,
        budget: Layer,
    ) -> Result<(FloodFilled, Layer), Stop> {
        let mut layer = self.implied_layer(&stuck, budget).ok_or(Stop::Disagreement)?;
        for cell in stuck.position.boxes.clone() {
            self.limit.check()?;
            let mut smaller = stuck.position.clone();
            smaller.boxes.retain(|&other| other != cell);
            let smaller = FloodFilled::new(self.steps, smaller);
            if let Some(implied) = self.implied_layer(&smaller, budget) {
                stuck = smaller;
                layer = implied;
            }
        }
        Ok((stuck, layer))
    }

    /// The least that finishing from `from` costs, going by the lemmas about the positions one step
    /// on. `None` unless that is above `budget`.
    fn implied_layer(&self, from: &FloodFilled, budget: Layer) -> Option<Layer> {
        if self.steps.is_finished(&from.position.boxes, &from.walks) {
            return None;
        }
        let mut least = DEAD;
        for (next, cost) in self.steps.successors(&from.position, &from.walks) {
            let total = self.lemmas.bound(&next).saturating_add(cost);
            if total <= budget {
                return None;
            }
            least = least.min(total);
        }
        Some(least)
    }

    fn learn(&mut self, stuck: FloodFilled, layer: Layer) {
        let FloodFilled { position, walks } = stuck;
        self.add_lemma(Lemma { position, region: walks.region_set(), layer });
    }

    /// Adds `lemma` to both the formula and `self.lemmas`, which must always agree.
    fn add_lemma(&mut self, lemma: Lemma) {
        self.formula.add(&lemma);
        self.lemmas.insert(lemma);
    }

    /// Now and then, looks for deadlocks, and starts a solver that is free of stale clauses.
    fn tidy(&mut self) -> Result<(), Stop> {
        self.limit.check_holding(self.bytes())?;
        let count = self.lemmas.all().len() as u64;
        if self.queries >= self.next_closure {
            self.next_closure = self.queries + TIDY_INTERVAL / 2 + count;
            for lemma in new_deadlocks(self.steps, &self.lemmas, self.limit)? {
                self.add_lemma(lemma);
            }
        }
        if self.queries >= self.next_rebuild {
            self.next_rebuild = self.queries + TIDY_INTERVAL + count / 2;
            self.rebuild_formula()?;
        }
        Ok(())
    }

    /// Starts a new solver, with only those lemmas that no other implies.
    fn rebuild_formula(&mut self) -> Result<(), Stop> {
        self.lemmas.drop_subsumed();
        self.formula = StepFormula::new(self.steps, self.limit)?;
        for lemma in self.lemmas.all() {
            self.limit.check()?;
            self.formula.add(lemma);
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sokoban::board::Board;
    use crate::sokoban::read::tests::level_of;
    use crate::sokoban::steps::Way;

    #[test]
    fn a_disagreement_with_the_solver_is_an_error_and_no_panic() {
        let board = Board::whole(&level_of("#####\n#@$.#\n#####\n"));
        let steps = CachedTable::new(&board, Way::Forward).unwrap();
        let mut learner = Learner::new(&steps, Limit::default()).unwrap();
        // Only the solver is told this false lemma, by which every position is a deadlock.
        let position = Position { boxes: Vec::new(), player: board.start.player };
        let region = FloodFilled::new(&steps, position.clone()).walks.region_set();
        learner.formula.add(&Lemma { position, region, layer: DEAD });
        let start = FloodFilled::new(&steps, board.start.clone());
        assert_eq!(learner.step_or_learn(&start, 0), Err(Stop::Disagreement));
    }
}
