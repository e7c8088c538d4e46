//! The patterns that players know by name, each of which removes candidates.

use super::pencil_grid::{PencilGrid, listed};
use super::{Action, Deduction, Technique};
use crate::sudoku::digit::bits;
use crate::sudoku::rules::{Block, Constraint, Kind};
use crate::sudoku::{BLANK, Digit, DigitSet};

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
    let mut finders = FINDERS.iter().take_while(|(least, _)| least.rank() <= ceiling.rank());
    finders.find_map(|(_, find)| find(board))
}

/// What one of the puzzle's own rules cannot use, given the candidates of its cells.
fn by_a_rule(board: &mut PencilGrid, technique: Technique) -> Option<Deduction> {
    for (number, constraint @ Constraint { block, cells, rule }) in
        board.rules.constraints().iter().enumerate()
    {
        let is_simple = rule.is_some()
            && !matches!(block, Block::Sum(_) | Block::Machine(_) | Block::Either(_));
        if is_simple != (technique == Technique::SimpleRule)
            || !std::mem::take(&mut board.has_changed[number])
        {
            continue;
        }
        let mut kept: Vec<DigitSet> = cells.iter().map(|&cell| board.possible(cell)).collect();
        block.narrow(&mut kept);
        let lost = |(&cell, &kept): (&usize, &DigitSet)| {
            (board.marks[cell] - kept).iter().map(move |digit| (cell, digit))
        };
        let mut removed: Vec<(usize, Digit)> = cells.iter().zip(&kept).flat_map(lost).collect();
        removed.sort_unstable();
        removed.dedup();
        let reason = || {
            let left = |(&cell, &digits): (&usize, &DigitSet)| {
                format!("{} in {}", board.symbols(digits, "or"), board.name(cell))
            };
            let left: Vec<String> = cells.iter().zip(&kept).map(left).collect();
            format!("{} allows only {}", board.rules.name(constraint), left.join("; "))
        };
        if let Some(deduction) = board.deduction(technique, Action::Remove, removed, reason) {
            return Some(deduction);
        }
    }
    None
}

/// A cell that sees every place for a digit in some house cannot hold it. Boxes are tried first.
fn locked_candidates(board: &PencilGrid) -> Option<Deduction> {
    let mut places = Vec::new();
    for house in (0..board.houses.count()).rev() {
        for digit in missing(board, house).iter() {
            places.clear();
            places.extend(board.places(house, digit));
            let reason = || {
                let name = match board.houses.kind(house) {
                    Kind::Box => "locked candidates (pointing)",
                    Kind::Row | Kind::Column => "locked candidates (claiming)",
                    Kind::Extra => "locked candidates",
                };
                let (house, places) =
                    (board.houses.name(house), board.names(places.iter().copied(), "or"));
                format!("{name}: in {house}, {} can only be in {places}", board.symbol(digit))
            };
            let found = board.deduction(
                Technique::LockedCandidates,
                Action::Remove,
                board.seeing_all(&places, digit),
                reason,
            );
            if found.is_some() {
                return found;
            }
        }
    }
    None
}

fn missing(board: &PencilGrid, house: usize) -> DigitSet {
    board.houses.cells(house).fold(DigitSet::EMPTY, |all, cell| all | board.marks[cell])
}

/// Looks for `size` of `sets` that have only `size` members between them, while some other set has
/// one of those too. Gives their places and their members, as bits. Subsets and fish are all this.
fn confined(sets: &[u64], size: usize) -> Option<(u64, u64)> {
    fn extend(
        sets: &[u64],
        size: usize,
        from: usize,
        chosen: u64,
        members: u64,
    ) -> Option<(u64, u64)> {
        if chosen.count_ones() as usize == size {
            let is_of_use =
                (0..sets.len()).any(|other| chosen >> other & 1 == 0 && sets[other] & members != 0);
            return is_of_use.then_some((chosen, members));
        }
        let fits =
            |&next: &usize| sets[next] != 0 && (members | sets[next]).count_ones() as usize <= size;
        (from..sets.len())
            .filter(fits)
            .find_map(|next| extend(sets, size, next + 1, chosen | 1 << next, members | sets[next]))
    }
    extend(sets, size, 0, 0, 0)
}

/// The places for `digit` among `cells`, as bits.
fn place_bits(board: &PencilGrid, cells: impl Iterator<Item = usize>, digit: Digit) -> u64 {
    cells
        .enumerate()
        .fold(0, |all, (place, cell)| all | u64::from(board.marks[cell].contains(digit)) << place)
}

fn subset(board: &PencilGrid, size: usize) -> Option<Deduction> {
    let name = ["pair", "triple", "quad"][size - 2];
    (0..board.houses.count()).find_map(|house| {
        let cells: Vec<usize> = board.houses.cells(house).collect();
        let by_cell: Vec<u64> = cells.iter().map(|&cell| board.marks[cell].0).collect();
        let by_digit = || {
            Vec::from_iter(
                (1..=board.side as Digit)
                    .map(|digit| place_bits(board, cells.iter().copied(), digit)),
            )
        };
        let naked = confined(&by_cell, size);
        let (places, digits) = naked
            .or_else(|| confined(&by_digit(), size).map(|(digits, places)| (places, digits)))?;
        // Cells outside the subset lose its digits, and cells inside lose all others.
        let lost = |(place, &cell): (usize, &usize)| {
            let (marks, digits) = (board.marks[cell], DigitSet(digits));
            let lost = if places >> place & 1 == 1 { marks - digits } else { marks & digits };
            lost.iter().map(move |digit| (cell, digit))
        };
        board.deduction(
            if naked.is_some() {
                Technique::NakedSubset(size)
            } else {
                Technique::HiddenSubset(size)
            },
            Action::Remove,
            cells.iter().enumerate().flat_map(lost).collect(),
            || {
                let (house, digits) =
                    (board.houses.name(house), board.symbols(DigitSet(digits), "and"));
                let cells = board.names(bits(places).map(|place| cells[place]), "and");
                match naked {
                    Some(_) => {
                        format!("naked {name}: in {house}, {cells} hold {digits} between them")
                    }
                    None => format!(
                        "hidden {name}: in {house}, the digits {digits} can only be in {cells}"
                    ),
                }
            },
        )
    })
}

fn fish(board: &PencilGrid, size: usize) -> Option<Deduction> {
    let houses = board.houses;
    let lines: Vec<usize> = (0..houses.count()).filter(|&house| houses.is_line(house)).collect();
    // Each grid has its rows and then its columns, so a family's neighbour crosses it.
    let families: Vec<&[usize]> = lines.chunks(board.side).collect();
    let each_digit = |family: usize| (1..=board.side as Digit).map(move |digit| (family, digit));
    (0..families.len()).flat_map(each_digit).find_map(|(family, digit)| {
        let (bases, covers) = (families[family], families[family ^ 1]);
        let sets: Vec<u64> =
            bases.iter().map(|&line| place_bits(board, houses.cells(line), digit)).collect();
        let (chosen, crossing) = confined(&sets, size)?;
        let lost_in = |line: usize| {
            bits(sets[line] & crossing)
                .filter_map(move |place| houses.cells(bases[line]).nth(place))
        };
        let lost = (0..bases.len()).filter(|line| chosen >> line & 1 == 0).flat_map(lost_in);
        board.deduction(
            Technique::Fish(size),
            Action::Remove,
            lost.map(|cell| (cell, digit)).collect(),
            || {
                let names = |lines: &[usize], chosen: u64| {
                    listed(bits(chosen).map(|n| houses.name(lines[n])), "and")
                };
                let name = ["X-wing", "swordfish", "jellyfish"][size - 2];
                format!(
                    "{name}: in {}, {} can only be in {}",
                    names(bases, chosen),
                    board.symbol(digit),
                    names(covers, crossing)
                )
            },
        )
    })
}

/// A pivot sees two cells of two candidates each. Whatever it holds, one of the three holds z.
fn wing(board: &PencilGrid) -> Option<Deduction> {
    let marks = &board.marks;
    for pivot in (0..marks.len()).filter(|&cell| (2..=3).contains(&marks[cell].len())) {
        let pincers: Vec<usize> =
            board.sees[pivot].ones().filter(|&cell| marks[cell].len() == 2).collect();
        for (first, second) in (0..pincers.len()).flat_map(|b| (0..b).map(move |a| (a, b))) {
            let (first, second) = (pincers[first], pincers[second]);
            let Some(z) = (marks[first] & marks[second]).single() else { continue };
            if marks[pivot] | DigitSet::only(z) != marks[first] | marks[second] {
                continue;
            }
            let holders = &[first, second, pivot][..marks[pivot].len()];
            let reason = || {
                let cell = |cell: usize| {
                    format!("{} ({})", board.name(cell), board.symbols(marks[cell], "or"))
                };
                let (name, holders) = (
                    if holders.len() == 2 { "XY-wing" } else { "XYZ-wing" },
                    board.names(holders.iter().copied(), "or"),
                );
                format!(
                    "{name}: {} sees {} and {}, so {holders} is {}",
                    cell(pivot),
                    cell(first),
                    cell(second),
                    board.symbol(z)
                )
            };
            let found = board.deduction(
                if holders.len() == 2 { Technique::XyWing } else { Technique::XyzWing },
                Action::Remove,
                board.seeing_all(holders, z),
                reason,
            );
            if found.is_some() {
                return found;
            }
        }
    }
    None
}

/// If the four corners of a rectangle in two boxes held just two digits, those could be swapped,
/// and the puzzle would have a second solution. Any further rule might forbid that swap.
fn unique_rectangle(board: &PencilGrid) -> Option<Deduction> {
    let (marks, side) = (&board.marks, board.side);
    let boxes = board.rules.shape().boxes().filter(|_| board.rules.list().is_empty())?;
    for corner in (0..marks.len()).filter(|&cell| marks[cell].len() == 2) {
        let (row, column, pair) = (corner / side, corner % side, marks[corner]);
        let alike = |cell: &usize| *cell != corner && marks[*cell] == pair;
        for beside in (0..side).map(|other| row * side + other).filter(alike) {
            for below in (0..side).map(|other| other * side + column).filter(alike) {
                let opposite = below - column + beside % side;
                let shares_box = |cell: usize| boxes.number_at(cell) == boxes.number_at(corner);
                if shares_box(beside) == shares_box(below) || board.placed[opposite] != BLANK {
                    continue;
                }
                let lost = (marks[opposite] & pair).iter().map(|digit| (opposite, digit)).collect();
                let found = board.deduction(Technique::UniqueRectangle, Action::Remove, lost, || {
                    let (corners, pair) = (board.names([corner, beside, below], "and"), board.symbols(pair, "or"));
                    format!("unique rectangle: {corners} are each {pair}; if this corner were too, the two could be swapped for a second solution")
                });
                if found.is_some() {
                    return found;
                }
            }
        }
    }
    None
}
