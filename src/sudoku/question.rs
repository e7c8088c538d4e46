//! What can be asked about a grid, and what is found out.

use super::maximal::{Spare, spare};
use super::read::ReadPuzzle;
use super::steps::{Deduction, Rating, Steps};
use super::{
    Conflict, Digit, GridError, PossibleDigits, Puzzle, Search, Solutions, count_many, explain,
    possible_digits,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wanted {
    /// Any solution.
    One,
    /// The solution, if there is no other.
    TheOnlyOne,
    /// The number of solutions, if it is at most this.
    Count(u64),
    /// Each solution, up to this many.
    All(u64),
    /// The digits that each cell has in some solution.
    Candidates,
}

/// How much of a player's way to the solution is wanted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StepsWanted {
    None,
    UpToTheFirstDigit,
    All,
}

#[derive(Clone, Copy, Debug)]
pub struct Question {
    pub wanted: Wanted,
    pub rates: bool,
    pub steps: StepsWanted,
    /// Whether to look for the reason, if there is no solution.
    pub explains: bool,
    /// Whether to look for clues that are not needed, if there is one solution.
    pub seeks_spare: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    Solved,
    Impossible,
    /// Only one solution was wanted, and there are more.
    Several,
}

pub struct Findings {
    pub verdict: Verdict,
    pub solutions: Solutions,
    /// The puzzle had a solution only with its oblong boxes stood on end, and now has them so.
    pub has_turned_the_boxes: bool,
    pub candidates: Option<Vec<Vec<Digit>>>,
    pub rating: Option<Rating>,
    pub steps: Option<Vec<Deduction>>,
    pub spare: Option<Spare>,
    /// That there is no solution stands, even if the search for the reason has failed.
    pub conflict: Option<Result<Conflict, GridError>>,
}

/// Hears of each solution of [`Wanted::All`] as soon as it is found.
pub type OnSolution<'a> = &'a mut dyn FnMut(&Puzzle, &[Digit]);

impl Question {
    /// Finds the solutions, with oblong boxes either way if the file leaves that open.
    pub fn solve(
        &self,
        read: &mut ReadPuzzle,
        search: &mut Search,
        on_solution: OnSolution,
    ) -> Result<Findings, GridError> {
        let findings = self.solve_one_way(&read.puzzle, search, on_solution)?;
        if findings.verdict == Verdict::Impossible
            && let Some(upright) = read.with_upright_boxes()
        {
            let turned = self.solve_one_way(&upright, search, on_solution)?;
            if turned.verdict != Verdict::Impossible {
                read.puzzle = upright;
                return Ok(Findings { has_turned_the_boxes: true, ..turned });
            }
        }
        Ok(findings)
    }

    fn solve_one_way(
        &self,
        puzzle: &Puzzle,
        search: &mut Search,
        on_solution: OnSolution,
    ) -> Result<Findings, GridError> {
        let mut candidates = None;
        let solutions = match self.wanted {
            Wanted::One => search.count(puzzle, 1)?,
            Wanted::TheOnlyOne => search.count(puzzle, 2)?,
            // One solution past the limit tells "exactly N" from "more than N".
            Wanted::Count(most) => count_many(search, puzzle, most.saturating_add(1))?,
            Wanted::All(most) => list(puzzle, most, search, on_solution)?,
            Wanted::Candidates => {
                let mut solutions = Solutions::default();
                if let Some(PossibleDigits { solution, by_cell: possible }) =
                    possible_digits(search, puzzle)?
                {
                    solutions.add(solution);
                    candidates = Some(possible);
                }
                solutions
            }
        };
        Ok(Findings { candidates, ..self.findings_of(solutions) })
    }

    /// What `solutions` come to, whoever has found them.
    pub fn findings_of(&self, solutions: Solutions) -> Findings {
        let verdict = match solutions.count {
            0 => Verdict::Impossible,
            2.. if self.wanted == Wanted::TheOnlyOne => Verdict::Several,
            _ => Verdict::Solved,
        };
        Findings {
            verdict,
            solutions,
            has_turned_the_boxes: false,
            candidates: None,
            rating: None,
            steps: None,
            spare: None,
            conflict: None,
        }
    }

    /// Whether `puzzle` has more than one solution. It searches only if `findings` leave that open.
    pub fn has_several(
        &self,
        puzzle: &Puzzle,
        findings: &Findings,
        search: &mut Search,
    ) -> Result<bool, GridError> {
        if let Some(candidates) = &findings.candidates {
            return Ok(candidates.iter().any(|digits| digits.len() > 1));
        }
        if self.wanted == Wanted::One && findings.verdict == Verdict::Solved {
            return Ok(search.count(puzzle, 2)?.count > 1);
        }
        Ok(findings.solutions.count > 1)
    }

    /// Adds what follows once the solutions are known: spare clues, a rating, steps or a conflict.
    pub fn look_closer(
        &self,
        read: &ReadPuzzle,
        search: &mut Search,
        findings: &mut Findings,
    ) -> Result<(), GridError> {
        let puzzle = &read.puzzle;
        if findings.verdict == Verdict::Impossible && self.explains {
            findings.conflict = Some(explain(search, puzzle));
        }
        let (Verdict::Solved, Some(solution)) = (findings.verdict, &findings.solutions.first)
        else {
            return Ok(());
        };
        if self.seeks_spare {
            findings.spare = Some(spare(search, puzzle, solution)?);
        }
        if self.rates {
            findings.rating = Some(Steps::new(puzzle, solution, None, search.limit)?.rating()?);
        }
        if self.steps != StepsWanted::None {
            let steps = Steps::new(puzzle, solution, Some(read.symbols), search.limit)?;
            let is_hint = self.steps == StepsWanted::UpToTheFirstDigit;
            findings.steps = Some(if is_hint { steps.hint()? } else { steps.all_deductions()? });
        }
        Ok(())
    }
}

/// Gives `most` solutions to `on_solution`, and counts one more if there is one.
fn list(
    puzzle: &Puzzle,
    most: u64,
    search: &mut Search,
    on_solution: OnSolution,
) -> Result<Solutions, GridError> {
    let mut enumeration = search.enumerate(puzzle)?;
    let mut solutions = Solutions::default();
    while solutions.count <= most
        && let Some(solution) = enumeration.next_solution()?
    {
        if solutions.count < most {
            on_solution(puzzle, &solution);
        }
        solutions.add(solution);
    }
    Ok(solutions)
}

impl Findings {
    /// The answer, if the question has one.
    pub fn solution(&self) -> Option<&[Digit]> {
        match self.verdict {
            Verdict::Solved => self.solutions.first.as_deref(),
            Verdict::Impossible | Verdict::Several => None,
        }
    }

    /// The reason why there is no solution, if one was sought and found.
    pub fn explanation(&self) -> Option<&Conflict> {
        self.conflict.as_ref()?.as_ref().ok()
    }
}
