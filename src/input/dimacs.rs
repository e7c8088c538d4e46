//! Knows a formula by sight, as its numbers could otherwise pass for the cells of a puzzle.

use super::{Fault, Lines};

/// The comments above the header may explain every variable.
const LINES_TRIED: usize = 10_000;
const CLAUSES_TRIED: usize = 20;

/// Fails if the lines ahead are a DIMACS file. No line is taken.
pub fn refuse(lines: &mut Lines) -> Result<(), Fault> {
    let cause = "this is a formula in DIMACS, and no puzzle; mark it with 'satpuzzle verify cnf'";
    // With no header, a line of three is too short for a row, and no blank is below -1.
    let (mut clauses, mut is_unlike_a_grid) = (0, false);
    for index in 0..LINES_TRIED {
        let Some(line) = lines.look_ahead_if_begun(index) else { break };
        let words = Vec::from_iter(line.text.split_whitespace().take(1000));
        let literals = || words.iter().map_while(|word| word.parse::<i32>().ok());
        let is_clause = || literals().position(|n| n == 0) == Some(words.len() - 1);
        match words[..] {
            ["p", "cnf", ..] => return Err(Fault::new(line.number, cause)),
            [] | ["c", ..] => continue,
            [_, .., "0"] if is_clause() => clauses += 1,
            _ => return Ok(()),
        }
        is_unlike_a_grid |= words.len() <= 3 || literals().any(|literal| literal < -1);
        if clauses == CLAUSES_TRIED {
            break;
        }
    }
    if clauses > 1 && is_unlike_a_grid { Err(Fault::new(1, cause)) } else { Ok(()) }
}
