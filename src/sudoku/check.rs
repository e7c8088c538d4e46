//! The rules, stated without any clauses. Every answer passes here before it is printed.

use super::houses::Houses;
use super::{BLANK, Digit, Puzzle, Shape, Symbols};

/// A rule that some cells break.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Broken {
    Unfilled { cell: usize },
    GivenChanged { cell: usize, found: Digit },
    Clash(Clash),
}

/// Two cells that hold the same digit and must not.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Clash {
    pub cells: [usize; 2],
    digit: Digit,
    /// `None` for the two cells of a pair.
    house: Option<usize>,
}

/// Whether `answer`, which has a digit for each cell, solves `puzzle`.
pub fn check(puzzle: &Puzzle, answer: &[Digit]) -> Result<(), Broken> {
    assert_eq!(answer.len(), puzzle.givens.len());
    let side = puzzle.shape.side() as Digit;
    let is_unfilled = |found: Digit| (found == BLANK) | (found > side);
    let is_wrong = |(&given, &found): (&Digit, &Digit)| {
        is_unfilled(found) | ((given != BLANK) & (given != found))
    };
    let cells = || puzzle.givens.iter().zip(answer);
    // With no early exit, the usual case has no branch for the processor to guess wrong.
    if cells().fold(false, |any, cell| any | is_wrong(cell))
        && let Some(cell) = cells().position(is_wrong)
    {
        return Err(match answer[cell] {
            found if is_unfilled(found) => Broken::Unfilled { cell },
            found => Broken::GivenChanged { cell, found },
        });
    }
    if puzzle.shape == Shape::CLASSIC && fills_each_classic_house(answer) {
        return Ok(());
    }
    first_clash(puzzle, answer).map_or(Ok(()), |clash| Err(Broken::Clash(clash)))
}

/// A quicker look at a full 9x9 grid, where checking would otherwise be a fifth of the work.
fn fills_each_classic_house(answer: &[Digit]) -> bool {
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

/// The first clash among `digits`, which may have blanks.
pub fn first_clash(puzzle: &Puzzle, digits: &[Digit]) -> Option<Clash> {
    let houses = Houses::of(puzzle.shape);
    // For each digit, the last house it was seen in and the cell.
    let mut seen = vec![(usize::MAX, 0); puzzle.shape.side() + 1];
    for house in 0..houses.count() {
        for cell in houses.cells(house) {
            let digit = digits[cell];
            let (last_house, earlier) =
                std::mem::replace(&mut seen[usize::from(digit)], (house, cell));
            if last_house == house && digit != BLANK {
                return Some(Clash { cells: [earlier, cell], digit, house: Some(house) });
            }
        }
    }
    (puzzle.shape.area()..digits.len()).find_map(|cell| {
        let (twin, digit) = (puzzle.twin(cell)?, digits[cell]);
        let clash = Clash { cells: [twin, cell], digit, house: None };
        (digit != BLANK && digit == digits[twin]).then_some(clash)
    })
}

impl Clash {
    pub fn describe(&self, puzzle: &Puzzle, symbols: Symbols) -> String {
        let [first, second] = self.cells.map(|cell| puzzle.shape.name(cell));
        let rule = match self.house {
            Some(house) => format!("twice in {}", Houses::of(puzzle.shape).name(house)),
            None => "in the same cell of both grids".into(),
        };
        format!("{} stands {rule}: at {first} and at {second}", symbols.name(self.digit))
    }
}

impl Broken {
    pub fn describe(&self, puzzle: &Puzzle, symbols: Symbols) -> String {
        match *self {
            Self::Unfilled { cell } => format!("{} is not filled", puzzle.shape.name(cell)),
            Self::GivenChanged { cell, found } => format!(
                "{} holds {}, but {} is given there",
                puzzle.shape.name(cell),
                symbols.name(found),
                symbols.name(puzzle.givens[cell])
            ),
            Self::Clash(clash) => clash.describe(puzzle, symbols),
        }
    }
}
