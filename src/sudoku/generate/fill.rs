//! Fills a draft, which is usually a blank grid, with a random solution.
//!
//! varisat has no seed: asked for a blank grid, it always gives the same one, and on a large one
//! it is slow. So parts of a solution are wiped and solved again, with the solver steered toward
//! random digits. Each part is a small problem, and each round chooses every cell afresh three
//! times. By the end the grid has no more repeated structure than a random one.

use rand::prelude::*;

use crate::sudoku::solve::phases::pattern;
use crate::sudoku::{BLANK, Digit, GridError, Puzzle, Search, Shape, check, checked_solution};

/// Up to this side, the first solution of a variant is sought near a grid of shuffled rows.
const LARGEST_TO_FILL_AT_RANDOM: usize = 16;

/// How much [`randomise`] wipes.
struct Schedule {
    rounds: usize,
    /// The most lines or digits to wipe at once.
    widest_part: usize,
}

impl Schedule {
    /// On a large grid a wide part is itself a hard problem, so there the parts are narrow and the
    /// rounds more.
    fn for_side(side: usize) -> Self {
        if side <= 25 {
            Self { rounds: 2, widest_part: 5 }
        } else {
            Self { rounds: 4, widest_part: 3 }
        }
    }
}

/// Some solution, with its digits named at random.
pub fn any_solution(
    search: &mut Search,
    draft: &Puzzle,
    rng: &mut impl Rng,
) -> Result<Vec<Digit>, GridError> {
    let side = draft.shape().side();
    let mut solution = pattern(draft.shape());
    let is_constrained = draft.rules.is_variant() || draft.clues().count() > 0;
    if is_constrained && side <= LARGEST_TO_FILL_AT_RANDOM {
        // A wiped part can then change little, so the first grid has to be random already.
        for row in solution.chunks_mut(side) {
            row.shuffle(rng);
        }
        return search.solve_near(draft, &solution)?.ok_or(GridError::NoGrid);
    }
    if check(draft, &solution).is_err() {
        solution = search.solve(draft)?.ok_or(GridError::NoGrid)?;
    }
    let mut names: Vec<Digit> = (1..=side as Digit).collect();
    names.shuffle(rng);
    let renamed: Vec<Digit> = solution.iter().map(|&digit| names[usize::from(digit - 1)]).collect();
    // A rule such as non-consecutive cares what the digits are called.
    checked_solution(draft, renamed).or_else(|_| checked_solution(draft, solution))
}

/// Turns `solution` into a random one. It is a solution at every moment, even after an error.
pub fn randomise(
    search: &mut Search,
    draft: &Puzzle,
    solution: &mut Vec<Digit>,
    rng: &mut impl Rng,
) -> Result<(), GridError> {
    let shape = draft.shape();
    let schedule = Schedule::for_side(shape.side());
    for _ in 0..schedule.rounds {
        for axis in [Axis::Rows, Axis::Columns, Axis::Digits] {
            let group_size = axis.group_size(shape);
            let order = shuffled_in_groups(shape.side(), group_size, rng);
            for group in order.chunks(group_size) {
                for part in group.chunks(schedule.widest_part) {
                    let rest = wipe(draft, solution, axis, part);
                    *solution = refill(search, &rest, solution, axis, rng)?;
                }
            }
        }
    }
    Ok(())
}

/// What a wiped part is made of: some rows, some columns, or the cells of some digits.
#[derive(Clone, Copy)]
enum Axis {
    Rows,
    Columns,
    Digits,
}

impl Axis {
    /// How many lines or digits can trade with each other. A row trades only within its *band*,
    /// the rows that share its boxes, and likewise a column. Any digit can trade with any other.
    fn group_size(self, shape: Shape) -> usize {
        match self {
            Self::Rows => shape.boxes_or_whole_grid().rows,
            Self::Columns => shape.boxes_or_whole_grid().columns,
            Self::Digits => shape.side(),
        }
    }
}

/// The puzzle that gives all of `solution` but the rows, columns or digits in `part`, counted from 0.
/// The givens of the draft stay.
fn wipe(draft: &Puzzle, solution: &[Digit], axis: Axis, part: &[usize]) -> Puzzle {
    let side = draft.shape().side();
    let mut givens = solution.to_vec();
    for (cell, digit) in givens.iter_mut().enumerate() {
        let number = match axis {
            Axis::Rows => cell / side % side,
            Axis::Columns => cell % side,
            Axis::Digits => usize::from(*digit - 1),
        };
        if part.contains(&number) {
            *digit = draft.givens[cell];
        }
    }
    draft.with_givens(givens)
}

/// A random solution of `rest`, which is `solution` with a part wiped.
fn refill(
    search: &mut Search,
    rest: &Puzzle,
    solution: &[Digit],
    axis: Axis,
    rng: &mut impl Rng,
) -> Result<Vec<Digit>, GridError> {
    let target = shuffled_part(solution, rest, axis, rng);
    match search.solve_near(rest, &target)? {
        Some(filled) => Ok(filled),
        None => Err(GridError::WrongAnswer("a grid that has solutions was not filled".into())),
    }
}

/// `solution` with its wiped digits shuffled, for the solver to steer toward. Digits move within
/// their column if rows were wiped, and otherwise within their row, so no such line repeats one.
fn shuffled_part(solution: &[Digit], rest: &Puzzle, axis: Axis, rng: &mut impl Rng) -> Vec<Digit> {
    let side = rest.shape().side();
    let mut target = solution.to_vec();
    for grid in 0..rest.shape().grids {
        for line in 0..side {
            let mut wiped = Vec::new();
            for place in 0..side {
                let cell = match axis {
                    Axis::Rows => (grid * side + place) * side + line,
                    Axis::Columns | Axis::Digits => (grid * side + line) * side + place,
                };
                if rest.givens[cell] == BLANK {
                    wiped.push(cell);
                }
            }
            // The Fisher-Yates shuffle.
            for (count, &cell) in wiped.iter().enumerate() {
                let other = wiped[rng.random_range(0..=count)];
                target.swap(cell, other);
            }
        }
    }
    target
}

/// `0..count` in a random order that keeps each run of `group` numbers together.
pub fn shuffled_in_groups(count: usize, group: usize, rng: &mut impl Rng) -> Vec<usize> {
    let mut groups: Vec<Vec<usize>> =
        (0..count).step_by(group).map(|first| (first..first + group).collect()).collect();
    groups.shuffle(rng);
    for group in &mut groups {
        group.shuffle(rng);
    }
    groups.concat()
}
