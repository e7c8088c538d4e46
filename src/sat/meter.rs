//! Counts a formula's clauses and checks the time and memory limits, so any encoder can be stopped.

use super::{Limit, Lit, Size, Stop};

/// Reading the clock for every clause would cost more than the clause.
const CLAUSES_PER_CHECK: usize = 1024;

#[derive(Debug, Default)]
pub struct Meter {
    pub size: Size,
    literals: usize,
    pub limit: Limit,
    /// Once this is set, the formula is incomplete and must never be solved.
    pub stopped: Option<Stop>,
}

impl Meter {
    pub fn new(limit: Limit) -> Self {
        Self { limit, ..Self::default() }
    }

    /// Counts a clause, and says whether it is to be kept.
    #[inline]
    pub fn admits(&mut self, clause: &[Lit]) -> bool {
        if self.stopped.is_some() {
            return false;
        }
        self.size.clauses += 1;
        self.literals += clause.len();
        !self.size.clauses.is_multiple_of(CLAUSES_PER_CHECK) || self.look(0).is_ok()
    }

    pub fn check_room(&mut self, clauses: usize) -> Result<(), Stop> {
        match self.stopped {
            Some(stop) => Err(stop),
            None if clauses < CLAUSES_PER_CHECK => Ok(()),
            None => self.look(clauses),
        }
    }

    fn look(&mut self, more_clauses: usize) -> Result<(), Stop> {
        let clauses = self.size.clauses.saturating_add(more_clauses);
        let bytes =
            Size { clauses, ..self.size }.bytes().saturating_add(self.literals * size_of::<Lit>());
        if bytes > Limit::formula_memory() {
            self.stopped = Some(Stop::FormulaTooLarge);
        } else {
            self.stopped = self.limit.check().err();
        }
        match self.stopped {
            Some(stop) => Err(stop),
            None => Ok(()),
        }
    }
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use crate::sat::{Formula, Limit, Options, Sink, Solver, Stop};

    #[test]
    fn a_formula_that_was_cut_short_is_never_solved() {
        let mut formula = Formula::new(Limit::default());
        assert_eq!(formula.check_room(1 << 40), Err(Stop::FormulaTooLarge));
        formula.add(&[]);
        assert_eq!(formula.solver(false).err(), Some(Stop::FormulaTooLarge));

        let mut solver = Solver::new(Options {
            limit: Limit::after(Some(Duration::ZERO)),
            ..Options::default()
        });
        let lit = solver.new_lit();
        (0..5000).for_each(|_| solver.add(&[lit]));
        assert_eq!((solver.check_room(0), solver.size().clauses), (Err(Stop::Timeout), 1024));
    }
}
