//! Solves a pair with a rule of its own: the second grid is the first one upside down.
//!
//! Run it with `cargo run --example pair`.

use satpuzzle::sat::{Formula, Limit, Sink};
use satpuzzle::{Error, Pair};

const PUZZLE: &str = "
    1,0,0,0
    0,0,2,0
    0,0,0,0
    0,0,0,0

    0,0,0,3
    0,0,0,0
    0,0,0,0
    0,0,0,0
";

fn main() -> Result<(), Error> {
    // 1. Read.
    let pair: Pair = PUZZLE.parse()?;
    let side = pair.side();

    // 2. Encode the usual rules, and then ours. The second grid continues the row numbers.
    let mut formula = Formula::default();
    let variables = pair.encode(&mut formula)?;
    for row in 1..=side {
        let mirrored_row = 2 * side + 1 - row;
        for column in 1..=side {
            for digit in 1..=side {
                let in_first = variables.digit(row, column, digit);
                let in_second = variables.digit(mirrored_row, column, digit);
                // "If the one, then the other" is the clause "not the one, or the other".
                formula.add(&[!in_first, in_second]);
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
    pair.check(&solution)?;
    for row in 1..=2 * side {
        for column in 1..=side {
            print!("{} ", solution.digit(row, column));
        }
        println!();
    }
    Ok(())
}
