//! The patterns that players know by name, each of which removes candidates.

use super::pencil_grid::{PencilGrid, listed};
use super::{Action, Deduction, Technique};
use crate::sudoku::digit::bits;
use crate::sudoku::rules::{Block, Constraint, Kind};
use crate::sudoku::{BoxSize, Digit, DigitSet};

type Finder = fn(&mut PencilGrid) -> Option<Deduction>;

/// Each with the easiest technique that it finds, in the order in which they are tried.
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

/// Patterns that are harder than `ceiling` are not looked for.
pub fn easiest(board: &mut PencilGrid, ceiling: Technique) -> Option<Deduction> {
    for (least, find) in FINDERS {
        if least.rank() > ceiling.rank() {
            break;
        }
        if let Some(deduction) = find(board) {
            return Some(deduction);
        }
    }
    None
}

/// What one of the puzzle's own rules cannot use, given the candidates of its cells.
fn by_a_rule(board: &mut PencilGrid, technique: Technique) -> Option<Deduction> {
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

/// A cell that sees every place for a digit in some house cannot hold it. Boxes are tried first.
fn locked_candidates(board: &PencilGrid) -> Option<Deduction> {
    let mut places = Vec::new();
    for house in (0..board.houses.count()).rev() {
        for digit in missing_digits(board, house).iter() {
            places.clear();
            places.extend(board.places(house, digit));
            let removed = board.seeing_all(&places, digit);
            let found =
                board.deduction(Technique::LockedCandidates, Action::Remove, removed, || {
                    locked_candidates_in_words(board, house, digit, &places)
                });
            if found.is_some() {
                return found;
            }
        }
    }
    None
}

/// The digits that `house` has yet to place.
fn missing_digits(board: &PencilGrid, house: usize) -> DigitSet {
    let mut missing = DigitSet::EMPTY;
    for cell in board.houses.cells(house) {
        missing |= board.marks[cell];
    }
    missing
}

fn locked_candidates_in_words(
    board: &PencilGrid,
    house: usize,
    digit: Digit,
    places: &[usize],
) -> String {
    let name = match board.houses.kind(house) {
        Kind::Box => "locked candidates (pointing)",
        Kind::Row | Kind::Column => "locked candidates (claiming)",
        Kind::Extra => "locked candidates",
    };
    let house = board.houses.name(house);
    let digit = board.symbol(digit);
    let places = board.names(places.iter().copied(), "or");
    format!("{name}: in {house}, {digit} can only be in {places}")
}

/// Some sets from a list, and the members that they have between them. Both are bit sets.
#[derive(Clone, Copy)]
struct Selection {
    chosen: u64,
    members: u64,
}

/// Looks for `size` of `sets` that have only `size` members between them, while some other set has
/// one of those too. Subsets and fish are all this.
fn confined(sets: &[u64], size: usize) -> Option<Selection> {
    complete(Selection { chosen: 0, members: 0 }, sets, size, 0)
}

/// Goes on with the search of [`confined`], adding to `so_far` only sets from index `from` on.
fn complete(so_far: Selection, sets: &[u64], size: usize, from: usize) -> Option<Selection> {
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
            && let Some(found) = complete(larger, sets, size, next + 1)
        {
            return Some(found);
        }
    }
    None
}

fn has_bit(set: u64, index: usize) -> bool {
    set >> index & 1 == 1
}

/// The places for `digit` in `house`. Bit 0 stands for the house's first cell.
fn place_bits(board: &PencilGrid, house: usize, digit: Digit) -> u64 {
    let mut places = 0;
    for (place, cell) in board.houses.cells(house).enumerate() {
        // No `if`: this runs very often, and the processor could not guess the branch.
        places |= u64::from(board.marks[cell].contains(digit)) << place;
    }
    places
}

/// Some cells of a house that must hold as many digits between them.
struct Subset {
    /// Bit 0 stands for the house's first cell.
    places: u64,
    digits: DigitSet,
    /// A naked subset's cells have no other digits. A hidden one's digits have no other cells.
    is_naked: bool,
}

/// A pair, a triple or a quad.
fn subset(board: &PencilGrid, size: usize) -> Option<Deduction> {
    (0..board.houses.count()).find_map(|house| subset_in_house(board, house, size))
}

fn subset_in_house(board: &PencilGrid, house: usize, size: usize) -> Option<Deduction> {
    let subset = naked_subset(board, house, size).or_else(|| hidden_subset(board, house, size))?;
    let mut removed = Vec::new();
    for (place, cell) in board.houses.cells(house).enumerate() {
        // Cells inside the subset lose all other digits, and cells outside lose its digits.
        let lost = if has_bit(subset.places, place) {
            board.marks[cell] - subset.digits
        } else {
            board.marks[cell] & subset.digits
        };
        for digit in lost.iter() {
            removed.push((cell, digit));
        }
    }
    let technique =
        if subset.is_naked { Technique::NakedSubset(size) } else { Technique::HiddenSubset(size) };
    board.deduction(technique, Action::Remove, removed, || {
        subset_in_words(board, house, size, &subset)
    })
}

fn naked_subset(board: &PencilGrid, house: usize, size: usize) -> Option<Subset> {
    let digits_by_cell: Vec<u64> =
        board.houses.cells(house).map(|cell| board.marks[cell].0).collect();
    let found = confined(&digits_by_cell, size)?;
    Some(Subset { places: found.chosen, digits: DigitSet(found.members), is_naked: true })
}

fn hidden_subset(board: &PencilGrid, house: usize, size: usize) -> Option<Subset> {
    let places_by_digit: Vec<u64> =
        (1..=board.side as Digit).map(|digit| place_bits(board, house, digit)).collect();
    let found = confined(&places_by_digit, size)?;
    Some(Subset { places: found.members, digits: DigitSet(found.chosen), is_naked: false })
}

fn subset_in_words(board: &PencilGrid, house: usize, size: usize, subset: &Subset) -> String {
    let name = match size {
        2 => "pair",
        3 => "triple",
        _ => "quad",
    };
    let house_cells: Vec<usize> = board.houses.cells(house).collect();
    let cells = board.names(bits(subset.places).map(|place| house_cells[place]), "and");
    let digits = board.symbols(subset.digits, "and");
    let house = board.houses.name(house);
    if subset.is_naked {
        format!("naked {name}: in {house}, {cells} hold {digits} between them")
    } else {
        format!("hidden {name}: in {house}, the digits {digits} can only be in {cells}")
    }
}

/// If in `size` rows a digit can only be in `size` columns, no other row has it in those columns.
/// The same goes with rows and columns exchanged.
fn fish(board: &PencilGrid, size: usize) -> Option<Deduction> {
    let houses = board.houses;
    let lines: Vec<usize> = (0..houses.count()).filter(|&house| houses.is_line(house)).collect();
    // Each grid has its rows and then its columns.
    for lines_of_grid in lines.chunks(2 * board.side) {
        let (rows, columns) = lines_of_grid.split_at(board.side);
        for (bases, covers) in [(rows, columns), (columns, rows)] {
            for digit in 1..=board.side as Digit {
                if let Some(deduction) = fish_for_digit(board, digit, bases, covers, size) {
                    return Some(deduction);
                }
            }
        }
    }
    None
}

/// Looks for `size` lines among `bases` that have `digit` only where as many of `covers` cross them.
fn fish_for_digit(
    board: &PencilGrid,
    digit: Digit,
    bases: &[usize],
    covers: &[usize],
    size: usize,
) -> Option<Deduction> {
    let places_by_line: Vec<u64> =
        bases.iter().map(|&line| place_bits(board, line, digit)).collect();
    let found = confined(&places_by_line, size)?;
    let mut removed = Vec::new();
    for (index, &line) in bases.iter().enumerate() {
        if has_bit(found.chosen, index) {
            continue;
        }
        let lost_places = places_by_line[index] & found.members;
        for (place, cell) in board.houses.cells(line).enumerate() {
            if has_bit(lost_places, place) {
                removed.push((cell, digit));
            }
        }
    }
    board.deduction(Technique::Fish(size), Action::Remove, removed, || {
        let name = match size {
            2 => "X-wing",
            3 => "swordfish",
            _ => "jellyfish",
        };
        let bases = line_names(board, bases, found.chosen);
        let covers = line_names(board, covers, found.members);
        format!("{name}: in {bases}, {} can only be in {covers}", board.symbol(digit))
    })
}

/// Those of `lines` that have their bit in `chosen`, as in "row 1 and row 5".
fn line_names(board: &PencilGrid, lines: &[usize], chosen: u64) -> String {
    listed(bits(chosen).map(|index| board.houses.name(lines[index])), "and")
}

/// A *pivot* sees two *pincers*, whose candidates are x and z, and y and z. It has x and y (an
/// XY-wing), or all three (an XYZ-wing). Whatever it holds, one of the three cells holds z.
fn wing(board: &PencilGrid) -> Option<Deduction> {
    let marks = &board.marks;
    for pivot in 0..marks.len() {
        if !matches!(marks[pivot].len(), 2 | 3) {
            continue;
        }
        let pincers: Vec<usize> =
            board.sees[pivot].ones().filter(|&cell| marks[cell].len() == 2).collect();
        for (index, &second) in pincers.iter().enumerate() {
            for &first in &pincers[..index] {
                if let Some(deduction) = wing_at(board, pivot, first, second) {
                    return Some(deduction);
                }
            }
        }
    }
    None
}

/// If the three cells form a wing, removes z from the cells that see all that may hold it.
fn wing_at(board: &PencilGrid, pivot: usize, first: usize, second: usize) -> Option<Deduction> {
    let marks = &board.marks;
    let z = (marks[first] & marks[second]).single()?;
    if marks[pivot] | DigitSet::only(z) != marks[first] | marks[second] {
        return None;
    }
    let is_xy_wing = marks[pivot].len() == 2;
    let technique = if is_xy_wing { Technique::XyWing } else { Technique::XyzWing };
    let holders: &[usize] = if is_xy_wing { &[first, second] } else { &[first, second, pivot] };
    board.deduction(technique, Action::Remove, board.seeing_all(holders, z), || {
        let name = if is_xy_wing { "XY-wing" } else { "XYZ-wing" };
        let pivot = name_with_marks(board, pivot);
        let first = name_with_marks(board, first);
        let second = name_with_marks(board, second);
        let holders = board.names(holders.iter().copied(), "or");
        format!("{name}: {pivot} sees {first} and {second}, so {holders} is {}", board.symbol(z))
    })
}

/// As in "r1c2 (3 or 4)".
fn name_with_marks(board: &PencilGrid, cell: usize) -> String {
    format!("{} ({})", board.name(cell), board.symbols(board.marks[cell], "or"))
}

/// If the four corners of a rectangle in two boxes held just two digits, those could be swapped,
/// and the puzzle would have a second solution.
fn unique_rectangle(board: &PencilGrid) -> Option<Deduction> {
    // Any further rule might forbid that swap.
    if !board.rules.list().is_empty() {
        return None;
    }
    let boxes = board.rules.shape().boxes()?;
    let marks = &board.marks;
    let side = board.side;
    for corner in 0..marks.len() {
        if marks[corner].len() != 2 {
            continue;
        }
        let row = corner / side;
        let column = corner % side;
        for other_column in 0..side {
            let in_row = row * side + other_column;
            if in_row == corner || marks[in_row] != marks[corner] {
                continue;
            }
            for other_row in 0..side {
                let in_column = other_row * side + column;
                if in_column == corner || marks[in_column] != marks[corner] {
                    continue;
                }
                let opposite = other_row * side + other_column;
                let rectangle = Rectangle { corner, in_row, in_column, opposite };
                if rectangle.lies_in_two(boxes)
                    && let Some(deduction) = rectangle.deduction(board)
                {
                    return Some(deduction);
                }
            }
        }
    }
    None
}

/// Four cells, of which all but `opposite` have the same two candidates.
struct Rectangle {
    corner: usize,
    /// The other cells in the row and in the column of `corner`.
    in_row: usize,
    in_column: usize,
    opposite: usize,
}

impl Rectangle {
    /// Whether it lies in exactly two boxes.
    fn lies_in_two(&self, boxes: BoxSize) -> bool {
        let own_box = boxes.number_at(self.corner);
        let row_stays_in_box = boxes.number_at(self.in_row) == own_box;
        let column_stays_in_box = boxes.number_at(self.in_column) == own_box;
        row_stays_in_box != column_stays_in_box
    }

    /// Removes the two candidates from the opposite corner, if it has either.
    fn deduction(&self, board: &PencilGrid) -> Option<Deduction> {
        let pair = board.marks[self.corner];
        let lost = board.marks[self.opposite] & pair;
        let removed = lost.iter().map(|digit| (self.opposite, digit)).collect();
        board.deduction(Technique::UniqueRectangle, Action::Remove, removed, || {
            let corners = board.names([self.corner, self.in_row, self.in_column], "and");
            let pair = board.symbols(pair, "or");
            format!(
                "unique rectangle: {corners} are each {pair}; if this corner were too, the two \
                 could be swapped for a second solution"
            )
        })
    }
}
