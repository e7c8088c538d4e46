//! The digits that each cell has in some solution, without listing the solutions.
//!
//! A formula's *backbone* is the literals that hold in every model, so it has "not this digit here"
//! for all the other digits. The solver is asked for a solution with each digit in each cell in
//! turn, unless an earlier solution has shown it. One solution shows a digit for every cell, so few
//! calls are needed.

use std::collections::BTreeSet;

use crate::sudoku::{Digit, GridError, Puzzle, Search};

pub struct PossibleDigits {
    /// The first solution that was found.
    pub solution: Vec<Digit>,
    /// For each cell, the digits that it has in some solution, sorted.
    pub by_cell: Vec<Vec<Digit>>,
}

/// `None` if there is no solution.
pub fn possible_digits(
    search: &mut Search,
    puzzle: &Puzzle,
) -> Result<Option<PossibleDigits>, GridError> {
    let mut enumeration = search.enumerate(puzzle)?;
    let Some(first) = enumeration.next_solution()? else { return Ok(None) };
    let interchangeable = interchangeable_digits(puzzle);
    let mut possible = vec![BTreeSet::new(); first.len()];
    add_solution(&mut possible, &first, &interchangeable);
    for cell in 0..first.len() {
        for digit in 1..=puzzle.shape().side() as Digit {
            if possible[cell].contains(&digit) {
                continue;
            }
            if let Some(solution) = enumeration.solution_with(cell, digit)? {
                add_solution(&mut possible, &solution, &interchangeable);
            }
        }
    }
    let by_cell = possible.into_iter().map(Vec::from_iter).collect();
    Ok(Some(PossibleDigits { solution: first, by_cell }))
}

/// The digits that can be swapped in any solution: those that no given uses, if the rules only keep
/// digits apart.
fn interchangeable_digits(puzzle: &Puzzle) -> BTreeSet<Digit> {
    if !puzzle.rules.constraints().is_empty() {
        return BTreeSet::new();
    }
    let given: BTreeSet<Digit> = puzzle.givens.iter().copied().collect();
    (1..=puzzle.shape().side() as Digit).filter(|digit| !given.contains(digit)).collect()
}

/// Notes each cell's digit in `solution` as possible, with any that can stand for it.
fn add_solution(
    possible: &mut [BTreeSet<Digit>],
    solution: &[Digit],
    interchangeable: &BTreeSet<Digit>,
) {
    for (digits, digit) in possible.iter_mut().zip(solution) {
        let is_new = digits.insert(*digit);
        if is_new && interchangeable.contains(digit) {
            digits.extend(interchangeable);
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::sat::Limit;
    use crate::sudoku::oracle;

    proptest! {
        #![proptest_config(crate::testing::seeded(100))]

        #[test]
        fn each_cell_gets_exactly_the_digits_of_its_solutions(puzzle in oracle::small()) {
            let solutions = oracle::solutions(&puzzle);
            let digits = |cell: usize| Vec::from_iter(solutions.iter().map(|s| s[cell]).collect::<BTreeSet<_>>());
            let expected = (!solutions.is_empty()).then(|| Vec::from_iter((0..puzzle.givens.len()).map(digits)));
            let found = possible_digits(&mut Search::new(Limit::default()), &puzzle).unwrap();
            prop_assert_eq!(found.map(|found| found.by_cell), expected);
        }
    }
}
