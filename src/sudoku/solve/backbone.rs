//! The digits that each cell has in some solution, without listing the solutions.
//!
//! This is the complement of the formula's *backbone*. Each candidate that no solution has shown so
//! far is assumed in turn. A "yes" shows a digit for every cell, so few candidates need a call.

use std::collections::BTreeSet;

use crate::sudoku::{Digit, GridError, Puzzle, Search};

/// A solution, and the sorted digits of each cell. `None` if there is no solution.
pub type PossibleDigits = Option<(Vec<Digit>, Vec<Vec<Digit>>)>;

pub fn possible_digits(search: &mut Search, puzzle: &Puzzle) -> Result<PossibleDigits, GridError> {
    let mut enumeration = search.enumerate(puzzle)?;
    let Some(first) = enumeration.next_solution()? else { return Ok(None) };
    let digits = 1..=puzzle.shape().side() as Digit;
    // Where the rules only keep digits apart, those that no given uses can stand for each other.
    let given: BTreeSet<Digit> = puzzle.givens.iter().copied().collect();
    let is_unused = |digit: &Digit| puzzle.rules.constraints().is_empty() && !given.contains(digit);
    let unused: BTreeSet<Digit> = digits.clone().filter(is_unused).collect();
    let add = |possible: &mut [BTreeSet<Digit>], solution: &[Digit]| {
        for (digits, digit) in possible.iter_mut().zip(solution) {
            if digits.insert(*digit) && unused.contains(digit) {
                digits.extend(&unused);
            }
        }
    };
    let mut possible = vec![BTreeSet::new(); first.len()];
    add(&mut possible, &first);
    for (cell, digit) in
        (0..first.len()).flat_map(|cell| digits.clone().map(move |digit| (cell, digit)))
    {
        if !possible[cell].contains(&digit)
            && let Some(solution) = enumeration.solution_with(cell, digit)?
        {
            add(&mut possible, &solution);
        }
    }
    Ok(Some((first, possible.into_iter().map(Vec::from_iter).collect())))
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
            prop_assert_eq!(found.map(|found| found.1), expected);
        }
    }
}
