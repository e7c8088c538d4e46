//! A puzzle's solutions one by one: solve, decode, check, and forbid that solution.

use super::candidates::Candidates;
use super::encode::encode;
use super::local_search::{Turns, Walk};
use super::phases::{Phases, WORTH_BELIEFS, fitted};
use super::search::{Finisher, Search};
use super::splitting::{Cases, Found, cases_of};
use super::variables::Variables;
use crate::sat::{Limit, Lit, Options, Sink, Solver, Stop, Watch};
use crate::sudoku::{BLANK, Digit, GridError, Puzzle, Symbols, check};

/// Enough to say "multiple". Further solutions come far sooner from varisat, once it has one.
const MOST_WALKS: usize = 2;
/// How much varisat works, in bytes of proof, before the local search (the *walk*) gets a turn.
const HEAD_START: u64 = 2_000_000;
/// varisat's head start if the walk has had a turn before the formula was built.
const SHORT_HEAD_START: u64 = HEAD_START / 20;
/// How many times as patient the walk is if there is no room for a formula.
const PATIENCE_ALONE: u64 = 100;

/// Gives out the solutions of one puzzle.
pub struct Enumeration<'a> {
    search: &'a mut Search,
    puzzle: &'a Puzzle,
    supply: Supply<'a>,
}

/// Where the next solution comes from.
enum Supply<'a> {
    /// With the only solution, if deduction found it and it has not been given out.
    Deduced(Option<Vec<Digit>>),
    /// A large grid that has no formula yet. `known` has the solutions that walks have found.
    Walking {
        candidates: Box<Candidates>,
        known: Vec<Vec<Digit>>,
    },
    Encoded(Box<Encoded>),
    Split(Box<dyn Cases + 'a>),
}

/// A solver that holds a puzzle's formula.
pub(super) struct Encoded {
    solver: Solver,
    variables: Variables,
    /// Assumed at first, and dropped in stages if they are refuted.
    guesses: Vec<Lit>,
    /// The clause against the last solution. It is added only if another is asked for.
    blocking: Option<Vec<Lit>>,
}

/// `solution`, once it has passed the rules.
pub fn checked_solution(puzzle: &Puzzle, solution: Vec<Digit>) -> Result<Vec<Digit>, GridError> {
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
        let mut options = Options { limit, ..Options::default() };
        let is_variant = puzzle.rules.is_variant();
        if is_variant {
            // These searches are long, and gain from a longer memory of which variables matter.
            options.activity_decay = 0.99;
        }
        let side = puzzle.shape().side();
        let short = Options { watch: Watch::BetweenCalls, avoid_units: true, ..options };
        match self {
            Self::TurnsWithAWalk => Options { watch: Watch::Metered, ..options },
            _ if is_variant => options,
            // A call on a small grid is over too soon for a deadline to be worth watching inside it.
            _ if side <= 9 => short,
            // Ctrl-C can wait for the end of a call, which takes under a second here.
            Self::SecondSolution if side <= 36 && !limit.has_deadline() => short,
            Self::SecondSolution => Options { avoid_units: true, ..options },
            Self::Solving => options,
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
        for solution in known {
            solver.add(&variables.blocking_clause(solution));
        }
        search.size += solver.size();
        let assumptions = phases.assumptions().into_iter();
        let guesses = assumptions.filter_map(|(cell, digit)| variables.lit(cell, digit)).collect();
        Ok(Self { solver, variables, guesses, blocking: None })
    }

    fn next_solution(&mut self) -> Result<Option<Vec<Digit>>, Stop> {
        if let Some(clause) = self.blocking.take() {
            self.solver.add(&clause);
        }
        loop {
            if let Some(model) = self.solver.solve(&self.guesses)? {
                let solution = self.variables.decode(&model);
                self.blocking = Some(self.variables.blocking_clause(&solution));
                return Ok(Some(solution));
            }
            // Only a "no" with nothing assumed is a proof.
            if self.guesses.is_empty() {
                return Ok(None);
            }
            // Good guesses make the rest easy, and bad ones are soon refuted. Drop the least sure.
            self.guesses.truncate(self.guesses.len() * 7 / 10);
        }
    }
}

/// How turns between a walk and varisat ended.
enum Winner {
    Walk(Vec<Digit>),
    /// `found` is `None` if varisat has proved that there is no further solution.
    Varisat {
        formula: Box<Encoded>,
        found: Option<Vec<Digit>>,
    },
}

/// Looks for a solution that is not `known` by a walk and by varisat, in turns.
fn in_turns(
    search: &mut Search,
    puzzle: &Puzzle,
    candidates: &Candidates,
    known: &[Vec<Digit>],
) -> Result<Winner, GridError> {
    // A second walk starts afresh and with another seed, to end up somewhere else.
    let pattern = if known.is_empty() { fitted(puzzle) } else { None };
    let seed = known.len() as u64;
    let walk = Walk::new(puzzle, candidates, pattern.as_deref(), seed);
    let mut turns = Turns::new(walk, search.limit, search.on_progress.clone());

    // A grid with few candidates may well have one solution or none, and there varisat is at home.
    let total = candidates.total();
    let walks_first = total >= WORTH_BELIEFS.end;
    let phases = if walks_first {
        let fullest = turns.walk_alone(total, 1);
        if fullest.is_new_solution(known) {
            return Ok(Winner::Walk(fullest.grid));
        }
        Phases::toward(fullest.grid)
    } else if let Some(last) = known.last() {
        Phases::toward(last.clone())
    } else {
        Phases::choose(puzzle, candidates)
    };
    search.limit.check()?;

    match Encoded::new(search, puzzle, candidates, &phases, known, Purpose::TurnsWithAWalk) {
        Ok(formula) => {
            let head_start = if walks_first { SHORT_HEAD_START } else { HEAD_START };
            race(Box::new(formula), turns, head_start, search.may_use_threads)
        }
        // With no room for a formula, the walk is the only hope.
        Err(error @ GridError::Stopped(Stop::FormulaTooLarge)) => {
            let fullest = turns.walk_alone(total, PATIENCE_ALONE);
            search.limit.check()?;
            if fullest.is_new_solution(known) { Ok(Winner::Walk(fullest.grid)) } else { Err(error) }
        }
        Err(error) => Err(error),
    }
}

/// Runs varisat and the walk until one has an answer. The one that needed less work wins.
fn race(
    mut formula: Box<Encoded>,
    mut turns: Turns,
    head_start: u64,
    may_use_threads: bool,
) -> Result<Winner, GridError> {
    let start = formula.solver.work() + head_start;
    let rival = turns.begin(start, may_use_threads);
    formula.solver.set_rival(Some(rival));
    let outcome = formula.next_solution();
    formula.solver.set_rival(None);
    let time_to_beat = match &outcome {
        // There is no further solution, so the walk cannot have found one.
        Ok(None) => 0,
        Ok(Some(_)) | Err(Stop::Overtaken) => formula.solver.work(),
        // varisat has given up, so a solution from the walk counts however late it comes.
        Err(_) => u64::MAX,
    };
    match turns.end(time_to_beat) {
        Some(solution) => Ok(Winner::Walk(solution)),
        None => Ok(Winner::Varisat { formula, found: outcome? }),
    }
}

impl Drop for Enumeration<'_> {
    /// Adds the guesses, or the solver's conflicts if they were counted, to those of the search.
    fn drop(&mut self) {
        if let Supply::Split(cases) = &self.supply {
            self.search.add_guesses(cases.guesses());
        }
        if let Supply::Encoded(formula) = &self.supply
            && let Some(conflicts) = formula.solver.conflicts()
        {
            let earlier = self.search.conflicts.unwrap_or(0);
            self.search.conflicts = Some(earlier + conflicts);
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
        let supply = Supply::Walking { candidates: Box::new(candidates), known: Vec::new() };
        Self { search, puzzle, supply }
    }

    pub(super) fn by_splitting(
        search: &'a mut Search,
        puzzle: &'a Puzzle,
    ) -> Result<Self, GridError> {
        let supply = Supply::Split(cases_of(puzzle, search.limit)?);
        Ok(Self { search, puzzle, supply })
    }

    /// A solution that has not been given before, or `None` if it is proved that there is no other.
    pub fn next_solution(&mut self) -> Result<Option<Vec<Digit>>, GridError> {
        let found = match &mut self.supply {
            Supply::Deduced(solution) => solution.take(),
            Supply::Split(cases) => {
                let mut digits = vec![BLANK; self.puzzle.givens.len()];
                let found = cases.advance(u64::MAX, &mut digits)?;
                if found == Found::Solution { Some(digits) } else { None }
            }
            Supply::Walking { candidates, known } if known.len() < MOST_WALKS => {
                match in_turns(self.search, self.puzzle, candidates, known)? {
                    // A second walk has come upon the first solution, so there may be no other.
                    Winner::Walk(solution) if known.contains(&solution) => {
                        self.next_from_formula()?
                    }
                    Winner::Walk(solution) => {
                        self.search.finisher = Finisher::LocalSearch;
                        known.push(solution.clone());
                        Some(solution)
                    }
                    Winner::Varisat { formula, found } => {
                        self.switch_to(formula);
                        found
                    }
                }
            }
            Supply::Walking { .. } | Supply::Encoded(_) => self.next_from_formula()?,
        };
        let Some(solution) = found else { return Ok(None) };
        Ok(Some(checked_solution(self.puzzle, solution)?))
    }

    fn next_from_formula(&mut self) -> Result<Option<Vec<Digit>>, GridError> {
        let Some(formula) = self.formula()? else { return Ok(None) };
        Ok(formula.next_solution()?)
    }

    /// Takes all further solutions from `formula`.
    fn switch_to(&mut self, formula: Box<Encoded>) {
        self.search.finisher = Finisher::Varisat;
        self.supply = Supply::Encoded(formula);
    }

    /// The formula, which is built now if it has not been. `None` if deduction left nothing open.
    fn formula(&mut self) -> Result<Option<&mut Encoded>, GridError> {
        if let Supply::Walking { candidates, known } = &self.supply {
            let phases = match known.last() {
                Some(last) => Phases::toward(last.clone()),
                None => Phases::AllFalse,
            };
            let formula = Encoded::new(
                self.search,
                self.puzzle,
                candidates,
                &phases,
                known,
                Purpose::Solving,
            )?;
            self.switch_to(Box::new(formula));
        }
        match &mut self.supply {
            Supply::Encoded(formula) => Ok(Some(formula)),
            _ => Ok(None),
        }
    }

    /// A solution that has `digit` in `cell`, which none of those that have been given has.
    pub(super) fn solution_with(
        &mut self,
        cell: usize,
        digit: Digit,
    ) -> Result<Option<Vec<Digit>>, GridError> {
        let puzzle = self.puzzle;
        if let Supply::Split(_) = self.supply {
            if puzzle.givens[cell] != BLANK {
                return Ok(None);
            }
            let mut with_digit = puzzle.clone();
            with_digit.givens[cell] = digit;
            return self.search.solve(&with_digit);
        }
        let Some(formula) = self.formula()? else { return Ok(None) };
        let Some(lit) = formula.variables.lit(cell, digit) else { return Ok(None) };
        let Some(model) = formula.solver.solve(&[lit])? else { return Ok(None) };
        let solution = formula.variables.decode(&model);
        Ok(Some(checked_solution(puzzle, solution)?))
    }
}
