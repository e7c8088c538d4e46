//! Grids above side 25, where a local search takes turns with varisat.

use crate::support::run;

/// A 36x36 grid with about a tenth of a patterned solution given.
fn sparse() -> Vec<usize> {
    let digit = |row: usize, column: usize| (row * 6 + row / 6 + column) % 36 + 1;
    let is_given = |cell: usize| cell * cell % 101 < 10;
    (0..1296).map(|cell| if is_given(cell) { digit(cell / 36, cell % 36) } else { 0 }).collect()
}

fn text(cells: &[usize]) -> String {
    let row =
        |row: &[usize]| row.iter().map(|digit| format!("{digit} ")).collect::<String>() + "\n";
    cells.chunks(36).map(row).collect()
}

#[test]
fn a_sparse_grid_gets_one_answer_for_any_jobs_and_no_formula() {
    let [one, two] = [1, 2].map(|jobs| run(&format!("sudoku --stats -j {jobs}"), &text(&sparse())));
    assert_eq!((one.result().0, one.result()), (0, two.result()));
    one.says("finished by local search: 1").says("variables: 0");
}

#[test]
fn a_second_walk_shows_that_it_is_not_unique() {
    assert!(run("sudoku --unique", &text(&sparse())).result().1.contains("ultiple"));
}
