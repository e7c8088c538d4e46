//! The patterns that players know by name, each of which removes candidates.

mod confined;
mod fish;
mod locked_candidates;
mod rules;
mod subsets;
mod unique_rectangle;
mod wings;

use fish::fish;
use locked_candidates::locked_candidates;
use rules::by_a_rule;
use subsets::subset;
use unique_rectangle::unique_rectangle;
use wings::wing;

use super::pencil_grid::PencilGrid;
use super::{Deduction, Technique};

type Finder = fn(&mut PencilGrid) -> Option<Deduction>;

/// The finders in the order in which they are tried, each with the easiest technique that it finds.
const FINDERS: [(Technique, Finder); 11] = [
    (Technique::SimpleRule, |board| by_a_rule(board, Technique::SimpleRule)),
    (Technique::LockedCandidates, |board| locked_candidates(board)),
    (Technique::Arithmetic, |board| by_a_rule(board, Technique::Arithmetic)),
    (Technique::NakedSubset(2), |board| subset(board, 2)),
    (Technique::Fish(2), |board| fish(board, 2)),
    (Technique::NakedSubset(3), |board| subset(board, 3)),
    (Technique::Fish(3), |board| fish(board, 3)),
    (Technique::XyWing, |board| wing(board)),
    (Technique::UniqueRectangle, |board| unique_rectangle(board)),
    (Technique::NakedSubset(4), |board| subset(board, 4)),
    (Technique::Fish(4), |board| fish(board, 4)),
];

/// The first pattern that removes a candidate. A finder is skipped if even its easiest technique is
/// harder than `ceiling`.
pub fn easiest(board: &mut PencilGrid, ceiling: Technique) -> Option<Deduction> {
    for (its_easiest, find) in FINDERS {
        if its_easiest.rank() > ceiling.rank() {
            break;
        }
        if let Some(deduction) = find(board) {
            return Some(deduction);
        }
    }
    None
}
