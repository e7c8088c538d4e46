//! The search that subsets and fish share: n sets with only n members between them.
//!
//! In a naked pair, for example, the sets are the candidates of two cells, and the members are the
//! two digits that those cells share.

use crate::sudoku::Digit;
use crate::sudoku::steps::pencil_grid::PencilGrid;

/// Some sets from a list, and the members that they have between them. Both are bit sets.
#[derive(Clone, Copy)]
pub struct Selection {
    /// A bit for each set that is taken, by its index in the list.
    pub chosen: u64,
    /// The union of those sets.
    pub members: u64,
}

/// Looks for `size` of `sets` that have only `size` members between them, while some other set has
/// one of those members too. Without such another set there would be no candidate to remove.
pub fn confined(sets: &[u64], size: usize) -> Option<Selection> {
    extend(Selection { chosen: 0, members: 0 }, sets, size, 0)
}

/// Goes on with the search of [`confined`], adding to `so_far` only sets from index `from` on.
fn extend(so_far: Selection, sets: &[u64], size: usize, from: usize) -> Option<Selection> {
    let Selection { chosen, members } = so_far;
    if chosen.count_ones() as usize == size {
        let is_of_use =
            (0..sets.len()).any(|other| !has_bit(chosen, other) && sets[other] & members != 0);
        return is_of_use.then_some(so_far);
    }
    for next in from..sets.len() {
        let larger = Selection { chosen: chosen | 1 << next, members: members | sets[next] };
        if sets[next] != 0
            && larger.members.count_ones() as usize <= size
            && let Some(found) = extend(larger, sets, size, next + 1)
        {
            return Some(found);
        }
    }
    None
}

pub fn has_bit(set: u64, index: usize) -> bool {
    set >> index & 1 == 1
}

/// The places for `digit` in `house`. Bit 0 stands for the house's first cell.
pub fn place_bits(board: &PencilGrid, house: usize, digit: Digit) -> u64 {
    let mut places = 0;
    for (place, cell) in board.houses.cells(house).enumerate() {
        // No `if`: this runs very often, and the processor could not guess the branch.
        places |= u64::from(board.marks[cell].contains(digit)) << place;
    }
    places
}
