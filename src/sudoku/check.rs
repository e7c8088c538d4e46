//! Checks a grid against the rules, without any clauses. Every answer passes here before it is
//! printed, so a mistake in an encoding cannot lead to a wrong grid being shown.

use super::puzzle::Classic;
use super::rules::{Block, Constraint, Houses, Rules, repeated};
use super::{BLANK, Digit, Puzzle, Symbols};

/// A rule that some cells break.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Broken {
    Unfilled {
        cell: usize,
    },
    GivenChanged {
        cell: usize,
        found: Digit,
    },
    /// Two cells hold the same digit in `place`, which is a house or another group.
    Clash {
        cells: [usize; 2],
        digit: Digit,
        place: String,
    },
    /// The cells of some other rule, each with its digit.
    Rule {
        name: String,
        cells: Vec<(usize, Digit)>,
    },
}

/// Whether `answer`, which has a digit for each cell, solves `puzzle`. A changed given is named
/// before a broken rule, and that before a blank.
pub fn check(puzzle: &Puzzle, answer: &[Digit]) -> Result<(), Broken> {
    assert_eq!(answer.len(), puzzle.givens.len());
    if !is_full_and_keeps_givens(puzzle, answer) {
        return Err(first_fault(puzzle, answer));
    }
    if let Some(classic) = puzzle.as_classic()
        && fills_each_house(classic, answer)
    {
        return Ok(());
    }
    match first_broken(puzzle, answer) {
        Some(broken) => Err(broken),
        None => Ok(()),
    }
}

/// This uses `|` and `&`, and has no early exit, so that the usual case has no branch for the
/// processor to guess wrong.
fn is_full_and_keeps_givens(puzzle: &Puzzle, answer: &[Digit]) -> bool {
    let side = puzzle.shape().side() as Digit;
    let mut is_wrong = false;
    for (&given, &found) in puzzle.givens.iter().zip(answer) {
        is_wrong |= is_unfilled(found, side) | ((given != BLANK) & (given != found));
    }
    !is_wrong
}

fn is_unfilled(found: Digit, side: Digit) -> bool {
    (found == BLANK) | (found > side)
}

/// What to say of an answer that changes a given or leaves a cell unfilled.
fn first_fault(puzzle: &Puzzle, answer: &[Digit]) -> Broken {
    let side = puzzle.shape().side() as Digit;
    for cell in puzzle.clues() {
        let found = answer[cell];
        if found != puzzle.givens[cell] && !is_unfilled(found, side) {
            return Broken::GivenChanged { cell, found };
        }
    }
    let is_in_range = answer.iter().all(|&found| found <= side);
    if is_in_range && let Some(broken) = first_broken(puzzle, answer) {
        return broken;
    }
    let cell = answer.iter().position(|&found| is_unfilled(found, side)).unwrap_or_default();
    Broken::Unfilled { cell }
}

/// Whether each row, column and box of a full 9x9 grid has all nine digits. The general check would
/// be a fifth of the work of solving. The `Classic` only shows that there is no other rule.
fn fills_each_house(_: Classic, answer: &[Digit]) -> bool {
    /// Bit d stands for digit d.
    const ALL_DIGITS: u16 = 0b11_1111_1110;
    let mut rows = [0; 9];
    let mut columns = [0; 9];
    let mut boxes = [0; 9];
    for (row, digits) in answer[..81].chunks_exact(9).enumerate() {
        for (column, &digit) in digits.iter().enumerate() {
            rows[row] |= 1 << digit;
            columns[column] |= 1 << digit;
            boxes[row / 3 * 3 + column / 3] |= 1 << digit;
        }
    }
    let full = [ALL_DIGITS; 9];
    rows == full && columns == full && boxes == full
}

/// The first rule that `digits` break, whatever their blanks come to hold.
pub fn first_broken(puzzle: &Puzzle, digits: &[Digit]) -> Option<Broken> {
    let clash = first_clash_in_a_house(puzzle.rules.houses(), puzzle.shape().side(), digits);
    clash.or_else(|| first_broken_block(&puzzle.rules, digits))
}

/// Where a digit was seen.
#[derive(Clone, Copy)]
struct Sighting {
    house: usize,
    cell: usize,
}

fn first_clash_in_a_house(houses: &Houses, side: usize, digits: &[Digit]) -> Option<Broken> {
    // Each digit's last sighting has its house, so the table needs no clearing between houses.
    let mut last_seen = vec![Sighting { house: usize::MAX, cell: 0 }; side + 1];
    for house in 0..houses.count() {
        for cell in houses.cells(house) {
            let digit = digits[cell];
            let earlier = last_seen[usize::from(digit)];
            if earlier.house == house && digit != BLANK {
                let place = houses.name(house);
                return Some(Broken::Clash { cells: [earlier.cell, cell], digit, place });
            }
            last_seen[usize::from(digit)] = Sighting { house, cell };
        }
    }
    None
}

/// The first broken rule other than a house, such as a cage. A repeated digit is found at once,
/// and any other fault only when all the rule's cells are filled.
fn first_broken_block(rules: &Rules, digits: &[Digit]) -> Option<Broken> {
    let mut held: Vec<Digit> = Vec::new();
    for constraint in rules.groups().iter().chain(rules.constraints()) {
        let Constraint { block, cells, .. } = constraint;
        held.clear();
        held.extend(cells.iter().map(|&cell| digits[cell]));
        if *block == Block::AllDifferent
            && let Some([first, second]) = repeated(&held)
        {
            let cells = [cells[first], cells[second]];
            return Some(Broken::Clash {
                cells,
                digit: held[first],
                place: rules.name(constraint),
            });
        }
        if !held.contains(&BLANK) && !block.holds(&held) {
            let cells = cells.iter().copied().zip(held).collect();
            return Some(Broken::Rule { name: rules.name(constraint), cells });
        }
    }
    None
}

impl Broken {
    pub fn describe(&self, puzzle: &Puzzle, symbols: Symbols) -> String {
        let shape = puzzle.shape();
        match *self {
            Self::Unfilled { cell } => format!("{} is not filled", shape.name(cell)),
            Self::GivenChanged { cell, found } => format!(
                "{} holds {}, but {} is given there",
                shape.name(cell),
                symbols.name(found),
                symbols.name(puzzle.givens[cell])
            ),
            Self::Clash { cells, digit, ref place } => {
                let [first, second] = cells.map(|cell| shape.name(cell));
                let digit = symbols.name(digit);
                format!("{digit} stands twice in {place}: at {first} and at {second}")
            }
            Self::Rule { ref name, ref cells } => {
                let mut held = Vec::new();
                for &(cell, digit) in cells {
                    held.push(format!("{} at {}", symbols.name(digit), shape.name(cell)));
                }
                format!("{name} cannot have {}", held.join(", "))
            }
        }
    }
}
