//! Knows a formula by sight, as its numbers could otherwise pass for the cells of a puzzle.

use super::{Fault, Lines};

/// The comments above the header may explain every variable.
const LINES_TRIED: usize = 10_000;
const CLAUSES_TRIED: usize = 20;
const A_FORMULA: &str =
    "this is a formula in DIMACS, and no puzzle; mark it with 'satpuzzle verify cnf'";
const ONLY_GIVENS: &str = "these are unit clauses in DIMACS, which are not read as a puzzle. To \
    solve it, write the givens as a grid. To have a formula marked by 'satpuzzle verify cnf', add \
    the clauses of the rules";

/// Fails if the lines ahead are a DIMACS file. No line is taken.
pub fn refuse(lines: &mut Lines) -> Result<(), Fault> {
    let mut header = None;
    let mut units = 0;
    let mut longer_clauses = 0;
    let mut is_unlike_a_grid = false;
    for index in 0..LINES_TRIED {
        let Some(line) = lines.look_ahead_if_begun(index) else { break };
        let words: Vec<&str> = line.text.split_whitespace().take(1000).collect();
        let literals: Vec<i32> = words.iter().map_while(|word| word.parse().ok()).collect();
        let first_zero = literals.iter().position(|&literal| literal == 0);
        let is_clause = words.len() > 1 && first_zero == Some(words.len() - 1);
        match words[..] {
            ["p", "cnf", ..] => header = header.or(Some(line.number)),
            [] | ["c", ..] => continue,
            [_, "0"] if is_clause => units += 1,
            [.., "0"] if is_clause => longer_clauses += 1,
            _ if header.is_none() && units + longer_clauses < CLAUSES_TRIED => return Ok(()),
            _ => break,
        }
        // With no header, a line of three is too short for a row, and no blank is below -1.
        is_unlike_a_grid |= words.len() <= 3 || literals.iter().any(|&literal| literal < -1);
        if longer_clauses > 0 && units + longer_clauses >= CLAUSES_TRIED {
            break;
        }
    }
    if header.is_none() && !(units + longer_clauses > 1 && is_unlike_a_grid) {
        return Ok(());
    }
    let cause = if units > 0 && longer_clauses == 0 { ONLY_GIVENS } else { A_FORMULA };
    Err(Fault::new(header.unwrap_or(1), cause))
}
