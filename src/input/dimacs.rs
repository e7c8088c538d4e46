//! Refuses a formula in DIMACS, or a solver's model (its list of literals that are true). Their
//! numbers could otherwise pass for the cells of a puzzle.

use rustc_hash::FxHashSet;

use super::{Fault, Lines, Remedy, is_bare_sat};

/// This is large, as the comments above the header may explain every variable.
const LINES_TRIED: usize = 10_000;
const CLAUSES_TRIED: usize = 20;
const A_FORMULA: &str = "this is a formula in DIMACS, and no puzzle";
const ONLY_GIVENS: &str = "these are unit clauses in DIMACS, which are not read as a puzzle. To \
    solve it, write the givens as a grid";
const A_MODEL: &str = "this is a SAT solver's model, and not a grid or a plan";
/// Solvers break a model into lines, but put at least this many literals on the first.
const FEWEST_LITERALS: usize = 8;

/// Fails if the lines ahead are a DIMACS file, or a solver's answer to one. No line is taken.
pub fn refuse(lines: &mut Lines) -> Result<(), Fault> {
    refuse_formula(lines)?;
    refuse_model(lines)
}

/// Fails if a model comes first, after any comments and the word SAT.
fn refuse_model(lines: &mut Lines) -> Result<(), Fault> {
    let mut is_after_sat = false;
    for index in 0..LINES_TRIED {
        let Some(line) = lines.look_ahead_if_begun(index) else { break };
        let first_word = line.text.split_whitespace().next();
        if is_bare_sat(&line.text) {
            is_after_sat = true;
        } else if is_model(&line.text, is_after_sat) {
            return Err(Fault::new(line.number, A_MODEL).with(Remedy::DecodeTheModel));
        } else if !matches!(first_word, None | Some("c")) {
            break;
        }
    }
    Ok(())
}

/// Whether `text` is like `v -1 2 -3 -4`, `[-1, 2, -3, -4]` or, under the word SAT,
/// `2 7 9 16 ... 63 0`.
fn is_model(text: &str, is_after_sat: bool) -> bool {
    let numbers = text.trim_start().trim_start_matches("v ");
    let words = numbers.split([' ', '\t', ',', '[', ']']).filter(|word| !word.is_empty());
    let literals: Result<Vec<i32>, _> = words.take(1000).map(str::parse).collect();
    let Ok(literals) = literals else { return false };
    let variables = FxHashSet::from_iter(literals.iter().map(|literal| literal.unsigned_abs()));
    if literals.len() < FEWEST_LITERALS || variables.len() < literals.len() {
        return false;
    }
    // No digit is anywhere near twice as large as its row is long.
    let is_beyond_a_row = |&literal: &i32| literal > 2 * literals.len() as i32;
    has_a_negation(&literals) || (is_after_sat && literals.iter().any(is_beyond_a_row))
}

/// Whether some number is like the `-2` in `1 -2 0`. A grid may have -1 for a blank, but no less.
fn has_a_negation(literals: &[i32]) -> bool {
    literals.iter().any(|&literal| literal < -1)
}

/// Fails at a header such as `p cnf 729 3240`, or at several clauses such as `-1 -2 0`.
fn refuse_formula(lines: &mut Lines) -> Result<(), Fault> {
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
        // A line such as `1 2 0` is too short to be a row of a grid.
        is_unlike_a_grid |= words.len() <= 3 || has_a_negation(&literals);
        if longer_clauses > 0 && units + longer_clauses >= CLAUSES_TRIED {
            break;
        }
    }
    let is_a_formula = header.is_some() || (units + longer_clauses > 1 && is_unlike_a_grid);
    if !is_a_formula {
        return Ok(());
    }
    let line = header.unwrap_or(1);
    if units > 0 && longer_clauses == 0 {
        Err(Fault::new(line, ONLY_GIVENS).with(Remedy::AddTheRules))
    } else {
        Err(Fault::new(line, A_FORMULA).with(Remedy::MarkTheFormula))
    }
}
