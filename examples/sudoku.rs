//! Solves a Sudoku with a rule of its own: cells that touch at a corner hold different digits.
//!
//! Run it with `cargo run --example sudoku`.

use satpuzzle::sat::{Formula, Limit, Sink};
use satpuzzle::{Error, Sudoku};

const PUZZLE: &str = "
    1 . . | . . .
    . . . | 2 . .
    . . . | . . .
    . . 3 | . . .
    . . . | . . .
    . . . | . . 4
";

fn main() -> Result<(), Error> {
    // 1. Read.
    let sudoku: Sudoku = PUZZLE.parse()?;
    let side = sudoku.side();

    // 2. Encode the usual rules, and then ours.
    let mut formula = Formula::default();
    let variables = sudoku.encode(&mut formula)?;
    for row in 1..side {
        for column in 1..side {
            for digit in 1..=side {
                let top_left = variables.digit(row, column, digit);
                let top_right = variables.digit(row, column + 1, digit);
                let bottom_left = variables.digit(row + 1, column, digit);
                let bottom_right = variables.digit(row + 1, column + 1, digit);
                // "Not both" is the clause "not the one, or not the other".
                formula.add(&[!top_left, !bottom_right]);
                formula.add(&[!top_right, !bottom_left]);
            }
        }
    }

    // 3. Solve.
    let Some(model) = formula.solve(Limit::default())? else {
        println!("No solution");
        return Ok(());
    };

    // 4. Decode.
    let solution = variables.decode(&model);
    sudoku.check(&solution)?;
    for row in 1..=side {
        for column in 1..=side {
            print!("{} ", solution.digit(row, column));
        }
        println!();
    }
    Ok(())
}
