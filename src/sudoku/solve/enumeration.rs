//! A puzzle's solutions one by one: solve, decode, check, and forbid that solution.

use super::candidates::Candidates;
use super::encode::encode;
use super::local_search::{Turns, Walk};
use super::phases::{Phases, WORTH_BELIEFS, fitted};
use super::search::{Finisher, Search};
use super::variables::Variables;
use crate::sat::{Limit, Lit, Options, Sink, Solver, Stop, Watch};
use crate::sudoku::{Digit, GridError, Puzzle, Symbols, check};

/// Enough to say "multiple". Further solutions come far sooner from varisat, once it has one.
const MOST_WALKS: usize = 2;
/// In bytes of proof, varisat's work before the first turn of a walk that has not gone first.
const HEAD_START: u64 = 2_000_000;
/// How many times as patient the walk is if there is no room for a formula.
const PATIENCE_ALONE: u64 = 100;

pub struct Enumeration<'a> {
    search: &'a mut Search,
    puzzle: &'a Puzzle,
    supply: Supply,
}

/// Where the next solution comes from.
enum Supply {
    /// With the only solution, if deduction found it and it has not been given out.
    Deduced(Option<Vec<Digit>>),
    /// A large grid that has no formula yet, and the solutions that walks have found.
    Walking(Box<Candidates>, Vec<Vec<Digit>>),
    Encoded(Box<Encoded>),
}

pub(super) struct Encoded {
    solver: Solver,
    variables: Variables,
    /// Assumed at first, and dropped in stages if they are refuted.
    guesses: Vec<Lit>,
    /// The clause against the last solution. It is added only if another is asked for.
    blocking: Option<Vec<Lit>>,
}

/// `solution`, once it has passed the rules.
pub fn checked(puzzle: &Puzzle, solution: Vec<Digit>) -> Result<Vec<Digit>, GridError> {
    match check(puzzle, &solution) {
        Ok(()) => Ok(solution),
        Err(broken) => Err(GridError::WrongAnswer(broken.describe(puzzle, Symbols::NUMBERS))),
    }
}

/// What a formula is built for, which decides how varisat is set up.
#[derive(Clone, Copy)]
pub(super) enum Purpose {
    Solving,
    TurnsWithAWalk,
    /// One of the thousands of short questions that generating asks.
    SecondSolution,
}

impl Purpose {
    fn options(self, puzzle: &Puzzle, limit: Limit) -> Options {
        let (usual, side) = (Options { limit, ..Options::default() }, puzzle.shape().side());
        let short = Options { watch: Watch::BetweenCalls, avoid_units: true, ..usual };
        // These searches are long, and gain from a longer memory of which variables matter.
        let variant = Options { activity_decay: 0.99, ..usual };
        match (self, puzzle.rules.is_variant()) {
            (Self::TurnsWithAWalk, true) => Options { watch: Watch::Metered, ..variant },
            (Self::TurnsWithAWalk, false) => Options { watch: Watch::Metered, ..usual },
            (_, true) => variant,
            // A call on a small grid is over too soon for a deadline to be worth watching inside it.
            _ if side <= 9 => short,
            // Ctrl-C can wait for the end of a call, which takes under a second here.
            (Self::SecondSolution, _) if side <= 36 && !limit.has_deadline() => short,
            (Self::SecondSolution, _) => Options { avoid_units: true, ..usual },
            (Self::Solving, _) => usual,
        }
    }
}

impl Encoded {
    pub(super) fn of(solver: Solver, variables: Variables) -> Self {
        Self { solver, variables, guesses: Vec::new(), blocking: None }
    }

    /// The formula for `candidates`, less the solutions that are `known`.
    pub(super) fn new(
        search: &mut Search,
        puzzle: &Puzzle,
        candidates: &Candidates,
        phases: &Phases,
        known: &[Vec<Digit>],
        purpose: Purpose,
    ) -> Result<Self, GridError> {
        let mut solver = Solver::new(purpose.options(puzzle, search.limit));
        let variables = encode(&puzzle.rules, candidates, phases, &mut solver)?;
        known.iter().for_each(|solution| solver.add(&variables.blocking_clause(solution)));
        search.size += solver.size();
        let guesses =
            phases.assumptions().into_iter().filter_map(|(c, d)| variables.lit(c, d)).collect();
        Ok(Self { guesses, ..Self::of(solver, variables) })
    }

    fn next_solution(&mut self) -> Result<Option<Vec<Digit>>, Stop> {
        let Self { solver, variables, guesses, blocking } = self;
        blocking.take().into_iter().for_each(|clause| solver.add(&clause));
        loop {
            match solver.solve(guesses)? {
                Some(model) => {
                    let solution = variables.decode(&model);
                    *blocking = Some(variables.blocking_clause(&solution));
                    return Ok(Some(solution));
                }
                None if guesses.is_empty() => return Ok(None),
                // Good guesses make the rest easy, and bad ones are soon refuted. Only a "no" with
                // nothing assumed is a proof.
                None => guesses.truncate(guesses.len() * 7 / 10),
            }
        }
    }
}

/// How turns between a walk and varisat ended.
enum Winner {
    Walk(Vec<Digit>),
    Varisat(Box<Encoded>, Option<Vec<Digit>>),
}

/// Looks for a solution that is not `known` by a walk and by varisat, in turns.
fn in_turns(
    search: &mut Search,
    puzzle: &Puzzle,
    candidates: &Candidates,
    known: &[Vec<Digit>],
) -> Result<Winner, GridError> {
    let (total, pattern) = (candidates.total(), fitted(puzzle).filter(|_| known.is_empty()));
    let walk = Walk::new(puzzle, candidates, pattern.as_deref(), known.len() as u64);
    let mut turns = Turns::new(walk, search.limit, search.on_progress.clone());
    // A grid with few candidates may well have one solution or none, and there varisat is at home.
    let walks_first = total >= WORTH_BELIEFS.end;
    let phases = match walks_first.then(|| turns.walk_alone(total, 1)) {
        Some((solution, true)) if !known.contains(&solution) => return Ok(Winner::Walk(solution)),
        Some((fullest, _)) => Phases::toward(fullest),
        None => known.last().map_or_else(
            || Phases::choose(puzzle, candidates),
            |last| Phases::toward(last.clone()),
        ),
    };
    search.limit.check()?;
    let mut formula =
        match Encoded::new(search, puzzle, candidates, &phases, known, Purpose::TurnsWithAWalk) {
            Err(error @ GridError::Stopped(Stop::FormulaTooLarge)) => {
                let (solution, is_solved) = turns.walk_alone(total, PATIENCE_ALONE);
                search.limit.check()?;
                return (is_solved && !known.contains(&solution))
                    .then_some(Winner::Walk(solution))
                    .ok_or(error);
            }
            formula => Box::new(formula?),
        };
    let start = formula.solver.work() + if walks_first { HEAD_START / 20 } else { HEAD_START };
    formula.solver.set_rival(Some(turns.begin(start, search.may_use_threads)));
    let found = formula.next_solution();
    formula.solver.set_rival(None);
    let now = match &found {
        Ok(None) => 0,
        Ok(Some(_)) | Err(Stop::Overtaken) => formula.solver.work(),
        Err(_) => u64::MAX,
    };
    match (turns.end(now), found) {
        (Some(solution), _) => Ok(Winner::Walk(solution)),
        (None, found) => Ok(Winner::Varisat(formula, found?)),
    }
}

impl Drop for Enumeration<'_> {
    fn drop(&mut self) {
        if let Supply::Encoded(formula) = &self.supply
            && let Some(conflicts) = formula.solver.conflicts()
        {
            *self.search.conflicts.get_or_insert(0) += conflicts;
        }
    }
}

impl<'a> Enumeration<'a> {
    pub(super) fn deduced(
        search: &'a mut Search,
        puzzle: &'a Puzzle,
        solution: Option<Vec<Digit>>,
    ) -> Self {
        Self { search, puzzle, supply: Supply::Deduced(solution) }
    }

    pub(super) fn of_formula(search: &'a mut Search, puzzle: &'a Puzzle, formula: Encoded) -> Self {
        search.finisher = Finisher::Varisat;
        Self { search, puzzle, supply: Supply::Encoded(Box::new(formula)) }
    }

    pub(super) fn by_turns(
        search: &'a mut Search,
        puzzle: &'a Puzzle,
        candidates: Candidates,
    ) -> Self {
        Self { search, puzzle, supply: Supply::Walking(Box::new(candidates), Vec::new()) }
    }

    /// A solution that has not been given before, or `None` if it is proved that there is no other.
    pub fn next_solution(&mut self) -> Result<Option<Vec<Digit>>, GridError> {
        let found = match &mut self.supply {
            Supply::Deduced(solution) => solution.take(),
            Supply::Walking(candidates, known) if known.len() < MOST_WALKS => {
                match in_turns(self.search, self.puzzle, candidates, known)? {
                    // A second walk has come upon the first solution, so there may be no other.
                    Winner::Walk(solution) if known.contains(&solution) => {
                        self.formula()?.map(Encoded::next_solution).transpose()?.flatten()
                    }
                    Winner::Walk(solution) => {
                        self.search.finisher = Finisher::LocalSearch;
                        known.push(solution.clone());
                        Some(solution)
                    }
                    Winner::Varisat(formula, found) => {
                        (self.search.finisher, self.supply) =
                            (Finisher::Varisat, Supply::Encoded(formula));
                        found
                    }
                }
            }
            _ => self.formula()?.map(Encoded::next_solution).transpose()?.flatten(),
        };
        found.map(|solution| checked(self.puzzle, solution)).transpose()
    }

    /// The formula, which is built now if it has not been. `None` if deduction left nothing open.
    fn formula(&mut self) -> Result<Option<&mut Encoded>, GridError> {
        if let Supply::Walking(candidates, known) = &self.supply {
            let phases = known.last().map_or(Phases::AllFalse, |last| Phases::toward(last.clone()));
            let formula = Encoded::new(
                self.search,
                self.puzzle,
                candidates,
                &phases,
                known,
                Purpose::Solving,
            )?;
            (self.search.finisher, self.supply) =
                (Finisher::Varisat, Supply::Encoded(Box::new(formula)));
        }
        Ok(if let Supply::Encoded(formula) = &mut self.supply { Some(formula) } else { None })
    }

    /// A solution that has `digit` in `cell`, unless presolving has settled or struck that. It is
    /// none of those that have been given.
    pub(super) fn solution_with(
        &mut self,
        cell: usize,
        digit: Digit,
    ) -> Result<Option<Vec<Digit>>, GridError> {
        let puzzle = self.puzzle;
        let Some(Encoded { solver, variables, .. }) = self.formula()? else { return Ok(None) };
        let Some(lit) = variables.lit(cell, digit) else { return Ok(None) };
        solver.solve(&[lit])?.map(|model| checked(puzzle, variables.decode(&model))).transpose()
    }
}
