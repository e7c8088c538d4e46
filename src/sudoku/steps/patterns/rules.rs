//! What a cage, a line or any other rule of the puzzle removes from its own cells.

use crate::sudoku::DigitSet;
use crate::sudoku::rules::{Block, Constraint};
use crate::sudoku::steps::pencil_grid::PencilGrid;
use crate::sudoku::steps::{Action, Deduction, Technique};

/// Removes the candidates that one of the puzzle's own rules cannot use. Only the rules that take
/// this `technique` are looked at.
pub fn by_a_rule(board: &mut PencilGrid, technique: Technique) -> Option<Deduction> {
    for (number, constraint) in board.rules.constraints().iter().enumerate() {
        if technique_for(constraint) != technique || !board.has_changed[number] {
            continue;
        }
        board.has_changed[number] = false;
        if let Some(deduction) = by_constraint(board, constraint, technique) {
            return Some(deduction);
        }
    }
    None
}

/// Whether a player can see what `constraint` allows, or has to work it out.
fn technique_for(constraint: &Constraint) -> Technique {
    let is_implied = constraint.rule.is_none();
    let needs_working_out =
        matches!(constraint.block, Block::Sum(_) | Block::Machine(_) | Block::Either(_));
    if is_implied || needs_working_out { Technique::Arithmetic } else { Technique::SimpleRule }
}

/// Removes the candidates that `constraint` rules out, if there are any.
fn by_constraint(
    board: &PencilGrid,
    constraint: &Constraint,
    technique: Technique,
) -> Option<Deduction> {
    let cells = &constraint.cells;
    let mut allowed: Vec<DigitSet> = cells.iter().map(|&cell| board.possible(cell)).collect();
    constraint.block.narrow(&mut allowed);
    let mut removed = Vec::new();
    for (&cell, &kept) in cells.iter().zip(&allowed) {
        for digit in (board.marks[cell] - kept).iter() {
            removed.push((cell, digit));
        }
    }
    // A constraint may name a cell twice.
    removed.sort_unstable();
    removed.dedup();
    board.deduction(technique, Action::Remove, removed, || {
        let mut phrases = Vec::new();
        for (&cell, &kept) in cells.iter().zip(&allowed) {
            phrases.push(format!("{} in {}", board.symbols(kept, "or"), board.name(cell)));
        }
        format!("{} allows only {}", board.rules.name(constraint), phrases.join("; "))
    })
}
