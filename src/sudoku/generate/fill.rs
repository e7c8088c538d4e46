//! A random solution.
//!
//! varisat has no seed: asked for a blank grid, it always gives the same one, and on a large one
//! it is slow. So parts of a solution are wiped and solved again, with the solver steered toward
//! random digits. Each part is a small problem, and each round chooses every cell afresh three
//! times. By the end the grid has no more repeated structure than a random one.

use rand::prelude::*;

use crate::sudoku::solve::phases::pattern;
use crate::sudoku::{Digit, GridError, Puzzle, Search, check, checked};

const LARGEST_TO_FILL_AT_RANDOM: usize = 16;

/// Rounds, and the most lines or digits to wipe at once. On a large grid a wide part is itself
/// a hard problem, so there the parts are narrow and the rounds more.
fn schedule(side: usize) -> (usize, usize) {
    if side <= 25 { (2, 5) } else { (4, 3) }
}

/// Some solution, with its digits named at random.
pub fn any_solution(
    search: &mut Search,
    blank: &Puzzle,
    rng: &mut impl Rng,
) -> Result<Vec<Digit>, GridError> {
    let (mut solution, side) = (pattern(blank.shape()), blank.shape().side());
    if blank.rules.is_variant() && side <= LARGEST_TO_FILL_AT_RANDOM {
        // Further rules let a wiped part change little, so the first grid has to be random already.
        solution.chunks_mut(side).for_each(|row| row.shuffle(rng));
        return search.solve_near(blank, &solution)?.ok_or(GridError::NoGrid);
    } else if check(blank, &solution).is_err() {
        solution = search.solve(blank)?.ok_or(GridError::NoGrid)?;
    }
    let mut names: Vec<Digit> = (1..=blank.shape().side() as Digit).collect();
    names.shuffle(rng);
    let renamed: Vec<Digit> = solution.iter().map(|&digit| names[usize::from(digit - 1)]).collect();
    // A rule such as non-consecutive cares what the digits are called.
    checked(blank, renamed).or_else(|_| checked(blank, solution))
}

fn lost() -> GridError {
    GridError::WrongAnswer("a grid that has solutions was not filled".into())
}

/// Turns `solution` into a random one. It is a solution at every moment, even after an error.
pub fn randomise(
    search: &mut Search,
    blank: &Puzzle,
    solution: &mut Vec<Digit>,
    rng: &mut impl Rng,
) -> Result<(), GridError> {
    let (shape, side) = (blank.shape(), blank.shape().side());
    let (rounds, widest) = schedule(side);
    for _ in 0..rounds {
        for by in [Axis::Rows, Axis::Columns, Axis::Digits] {
            // Lines can only trade digits with others of their band or stack.
            let group = match by {
                Axis::Rows => shape.layout().rows,
                Axis::Columns => shape.layout().columns,
                Axis::Digits => side,
            };
            let order = shuffled_in_groups(side, group, rng);
            for part in order.chunks(group).flat_map(|group| group.chunks(widest)) {
                let wiped = |cell: usize| match by {
                    Axis::Rows => part.contains(&(cell / side % side)),
                    Axis::Columns => part.contains(&(cell % side)),
                    Axis::Digits => part.contains(&usize::from(solution[cell] - 1)),
                };
                let kept = (0..shape.cells()).filter(|&cell| !wiped(cell));
                let rest = blank.with_givens(solution.clone()).keeping(kept);
                let target = shuffled_part(solution, &rest, side, by, rng);
                *solution = search.solve_near(&rest, &target)?.ok_or_else(lost)?;
            }
        }
    }
    Ok(())
}

#[derive(Clone, Copy)]
enum Axis {
    Rows,
    Columns,
    Digits,
}

/// `solution` with its wiped digits shuffled across the cut, so that each is still a candidate.
fn shuffled_part(
    solution: &[Digit],
    rest: &Puzzle,
    side: usize,
    by: Axis,
    rng: &mut impl Rng,
) -> Vec<Digit> {
    let mut target = solution.to_vec();
    for line in 0..solution.len() / side {
        let cell = |place: usize| match by {
            Axis::Rows => (line / side * side + place) * side + line % side,
            Axis::Columns | Axis::Digits => line * side + place,
        };
        let wiped: Vec<usize> = (0..side).map(cell).filter(|&c| rest.givens[c] == 0).collect();
        for (count, &cell) in wiped.iter().enumerate() {
            target.swap(cell, wiped[rng.random_range(0..=count)]);
        }
    }
    target
}

/// `0..count` in a random order that keeps each run of `group` numbers together.
pub fn shuffled_in_groups(count: usize, group: usize, rng: &mut impl Rng) -> Vec<usize> {
    let mut groups: Vec<Vec<usize>> =
        (0..count).step_by(group).map(|first| (first..first + group).collect()).collect();
    groups.shuffle(rng);
    groups.iter_mut().for_each(|group| group.shuffle(rng));
    groups.concat()
}
