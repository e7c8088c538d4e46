//! The one question that tells whether a clue is needed: is there another solution without it?

use crate::sudoku::{BLANK, Digit, GridError, Puzzle, Search};

/// From this side on, a second solution is first sought in half of the grid.
const LARGE_SIDE: usize = 36;

/// A solution of `puzzle` that differs from `known` in the open cell `cell`.
///
/// Most second solutions change only a part of the puzzle, whose formula is far smaller. So the
/// parts are asked about first, with the rest filled in.
pub fn second_solution(
    search: &mut Search,
    puzzle: &Puzzle,
    known: &[Digit],
    cell: usize,
) -> Result<Option<Vec<Digit>>, GridError> {
    let side = puzzle.shape().side();
    let mut last_asked = None;
    for rows in parts(puzzle, cell) {
        let mut part = puzzle.with_givens(known.to_vec());
        for row in rows {
            let cells = row * side..(row + 1) * side;
            part.givens[cells.clone()].copy_from_slice(&puzzle.givens[cells]);
        }
        if part != *puzzle && last_asked.as_ref() != Some(&part) {
            if let Some(second) = search.solve_differing(&part, known, cell)? {
                return Ok(Some(second));
            }
            last_asked = Some(part);
        }
    }
    search.solve_differing(puzzle, known, cell)
}

/// The parts to ask about, each as a list of rows, the smaller first.
///
/// On a large grid, one part is half of the rows: those that share boxes with `cell` (its *band*),
/// and then those with the fewest clues. In a pair, one part is the grid that has `cell`.
fn parts(puzzle: &Puzzle, cell: usize) -> Vec<Vec<usize>> {
    let shape = puzzle.shape();
    let side = shape.side();
    let first_row = cell / shape.area() * side;
    let rows_of_grid = first_row..first_row + side;
    let mut parts = Vec::new();
    if side >= LARGE_SIDE && !puzzle.rules.is_variant() {
        let own_band = cell / side / shape.boxes_or_whole_grid().rows;
        let mut rows: Vec<usize> = rows_of_grid.clone().collect();
        rows.sort_by_cached_key(|&row| {
            let is_in_other_band = row / shape.boxes_or_whole_grid().rows != own_band;
            (is_in_other_band, clues_in_row(puzzle, row))
        });
        rows.truncate(side / 2);
        parts.push(rows);
    }
    if shape.grids == 2 {
        parts.push(rows_of_grid.collect());
    }
    parts
}

fn clues_in_row(puzzle: &Puzzle, row: usize) -> usize {
    let side = puzzle.shape().side();
    let givens = &puzzle.givens[row * side..(row + 1) * side];
    givens.iter().filter(|&&digit| digit != BLANK).count()
}
