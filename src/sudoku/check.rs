//! The rules, stated without any clauses. Every answer passes here before it is printed.

use super::puzzle::Classic;
use super::rules::{Block, Constraint, repeated};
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
    let side = puzzle.shape().side() as Digit;
    let is_unfilled = |found: Digit| (found == BLANK) | (found > side);
    let is_wrong = |(&given, &found): (&Digit, &Digit)| {
        is_unfilled(found) | ((given != BLANK) & (given != found))
    };
    let cells = || puzzle.givens.iter().zip(answer);
    // With no early exit, the usual case has no branch for the processor to guess wrong.
    if cells().fold(false, |any, cell| any | is_wrong(cell)) {
        let is_changed =
            |cell @ (_, &found): (&Digit, &Digit)| is_wrong(cell) && !is_unfilled(found);
        if let Some(cell) = cells().position(is_changed) {
            return Err(Broken::GivenChanged { cell, found: answer[cell] });
        }
        let cell = cells().position(is_wrong).unwrap_or_default();
        let is_in_range = answer.iter().all(|&found| found <= side);
        let broken = is_in_range.then(|| first_broken(puzzle, answer)).flatten();
        return Err(broken.unwrap_or(Broken::Unfilled { cell }));
    }
    if puzzle.as_classic().is_some_and(|classic| fills_each_house(classic, answer)) {
        return Ok(());
    }
    first_broken(puzzle, answer).map_or(Ok(()), Err)
}

/// A quicker look at a full 9x9 grid, where checking would otherwise be a fifth of the work.
fn fills_each_house(_: Classic, answer: &[Digit]) -> bool {
    let mut seen = [[0u16; 9]; 3];
    for (row, digits) in answer[..81].chunks_exact(9).enumerate() {
        for (column, &digit) in digits.iter().enumerate() {
            seen[0][row] |= 1 << digit;
            seen[1][column] |= 1 << digit;
            seen[2][row / 3 * 3 + column / 3] |= 1 << digit;
        }
    }
    seen == [[0b11_1111_1110; 9]; 3]
}

/// The first rule that `digits` break, whatever their blanks come to hold.
pub fn first_broken(puzzle: &Puzzle, digits: &[Digit]) -> Option<Broken> {
    let (rules, houses) = (&puzzle.rules, puzzle.rules.houses());
    // For each digit, the last house it was seen in and the cell.
    let mut seen = vec![(usize::MAX, 0); puzzle.shape().side() + 1];
    for house in 0..houses.count() {
        for cell in houses.cells(house) {
            let digit = digits[cell];
            let (last_house, earlier) =
                std::mem::replace(&mut seen[usize::from(digit)], (house, cell));
            if last_house == house && digit != BLANK {
                let place = houses.name(house);
                return Some(Broken::Clash { cells: [earlier, cell], digit, place });
            }
        }
    }
    let mut held: Vec<Digit> = Vec::new();
    for constraint @ Constraint { block, cells, .. } in
        rules.groups().iter().chain(rules.constraints())
    {
        held.clear();
        held.extend(cells.iter().map(|&cell| digits[cell]));
        if *block == Block::AllDifferent
            && let Some(places) = repeated(&held)
        {
            let (cells, digit) = (places.map(|place| cells[place]), held[places[0]]);
            return Some(Broken::Clash { cells, digit, place: rules.name(constraint) });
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
                format!(
                    "{} stands twice in {place}: at {first} and at {second}",
                    symbols.name(digit)
                )
            }
            Self::Rule { ref name, ref cells } => {
                let held = |&(cell, digit): &(usize, Digit)| {
                    format!("{} at {}", symbols.name(digit), shape.name(cell))
                };
                format!(
                    "{name} cannot have {}",
                    cells.iter().map(held).collect::<Vec<String>>().join(", ")
                )
            }
        }
    }
}
