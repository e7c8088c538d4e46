//! What the readers of grids are told ([`Expect`]), and what they give back ([`Reading`]).

use super::{Fault, Form, Rule, Verdict};
use crate::input::records::Reply;
use crate::sudoku::{BLANK, BoxSize, Digit, DigitSet, MAX_SIDE, MIN_SIDE, Symbols};

/// What the command line says about the puzzles to come.
#[derive(Clone, Copy, Debug)]
pub struct Expect {
    /// 1 for Sudoku, 2 for pairs.
    pub grids: usize,
    /// The boxes, if the user has stated them. They fix the side too.
    pub boxes: Option<BoxSize>,
    /// What the caller calls the flag that sets `boxes`, so that a message can name it. A flag
    /// that is named k takes the side of a square box, and any other takes rows and columns.
    pub boxes_flag: &'static str,
    /// Whether answers are read. If so, a line with a puzzle and its solution gives the solution.
    pub answers: bool,
    /// The kind of map that follows each puzzle in plain text, if one does.
    pub map: Option<Map>,
}

/// A second grid, whose symbols say which region or cage each cell is in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Map {
    /// It follows the givens of a jigsaw.
    Regions,
    /// It follows the sums of a killer.
    Cages,
}

impl Expect {
    /// Whether plain text can hold a grid of this side. A jigsaw and its answer need no boxes.
    pub(super) fn allows(self, side: usize) -> bool {
        let needs_no_boxes = self.answers || self.map == Some(Map::Regions);
        BoxSize::usual(side).is_some() || (needs_no_boxes && (MIN_SIDE..=MAX_SIDE).contains(&side))
    }

    /// Whether `side` fits the boxes that the user has stated. With none, any side does.
    pub(super) fn admits(self, side: usize) -> bool {
        self.boxes.is_none_or(|boxes| boxes.side() == side)
    }

    /// The flag that fixed the size, as the user typed it.
    pub(super) fn flag(self) -> Option<String> {
        let boxes = self.boxes?;
        if self.boxes_flag.trim_start_matches('-') == "k" {
            Some(format!("{} {}", self.boxes_flag, boxes.rows))
        } else {
            Some(format!("{} {boxes}", self.boxes_flag))
        }
    }
}

/// One thing that a reader has found in a file.
#[derive(Debug, PartialEq, Eq)]
pub enum Reading {
    Grid(Grid),
    /// A line such as "No solution" in place of an answer: the line's number, and what it says.
    Verdict(usize, Verdict),
    /// The field of a record that holds an answer.
    Reply(Reply),
}

impl Reading {
    /// The line on which it starts. A reply keeps no line, so it gives 1.
    pub fn line(&self) -> usize {
        match self {
            Self::Grid(grid) => grid.line,
            Self::Verdict(line, _) => *line,
            Self::Reply(_) => 1,
        }
    }
}

/// All that was read from some text, with a fault in place of each thing that could not be.
pub type Found = Vec<Result<Reading, Fault>>;

/// The grids in `found`, without its faults, verdicts and replies.
pub fn grids(found: &Found) -> impl Iterator<Item = &Grid> {
    found.iter().filter_map(|reading| match reading {
        Ok(Reading::Grid(grid)) => Some(grid),
        _ => None,
    })
}

/// A grid, or a pair, as a file had it.
#[derive(Debug, PartialEq, Eq)]
pub struct Grid {
    pub line: usize,
    pub title: Option<String>,
    /// Boxed, as millions of grids have none.
    pub setters_words: Option<Box<SettersWords>>,
    /// The numbers that stood alone on the lines above.
    pub leading_numbers: Vec<usize>,
    pub side: usize,
    /// The boxes, if the command line or the file says what they are.
    pub boxes: Option<BoxSize>,
    /// False for a jigsaw whose regions replace the boxes, and for a prime side.
    pub has_boxes: bool,
    /// The cells row by row, with `BLANK` for an empty one.
    pub digits: Vec<Digit>,
    /// What the file demands beyond rows, columns and boxes.
    pub rules: Vec<Rule>,
    pub symbols: Symbols,
    /// How the file laid the grid out.
    pub form: Form,
    /// What the file has beside the puzzle that is not applied, for the user to be told.
    pub notes: Vec<Fault>,
    /// The names of rules that the text around the grid mentions, such as "diagonal".
    pub named_rules: Vec<String>,
    /// The solution that a variant's file has stored. An answer that differs has missed some rule.
    pub stored_solution: Option<Vec<Digit>>,
}

/// What a setter has written beside a puzzle, which a link hands on.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct SettersWords {
    pub author: String,
    /// The rules in the setter's own words.
    pub ruleset: String,
}

impl Grid {
    /// A grid in plain numbers, of which the file says nothing more.
    pub fn new(line: usize, side: usize, digits: Vec<Digit>, form: Form) -> Self {
        Self {
            line,
            title: None,
            setters_words: None,
            leading_numbers: Vec::new(),
            side,
            boxes: None,
            has_boxes: true,
            digits,
            rules: Vec::new(),
            symbols: Symbols::NUMBERS,
            form,
            notes: Vec::new(),
            named_rules: Vec::new(),
            stored_solution: None,
        }
    }

    /// A grid with the digits that each cell may hold. A cell with just one is a given.
    pub fn of_pencil_marks(line: usize, side: usize, marks: &[DigitSet], form: Form) -> Self {
        let digits = marks.iter().map(|digits| digits.single().unwrap_or(BLANK)).collect();
        let mut rules = Vec::new();
        for (cell, &digits) in marks.iter().enumerate() {
            // A given needs no rule, and nor does a cell that may hold any digit.
            if digits.len() != 1 && digits.len() != side {
                rules.push(Rule::PencilMarks { cell, digits });
            }
        }
        Self { rules, ..Self::new(line, side, digits, form) }
    }

    /// Adds to what the user is to be told.
    pub fn note(&mut self, words: &str) {
        self.notes.push(Fault::new(self.line, words));
    }

    pub fn is_full(&self) -> bool {
        !self.digits.contains(&BLANK)
    }

    /// Whether this is `other` again, perhaps with more cells filled in.
    pub fn extends(&self, other: &Self) -> bool {
        let keeps = |(&new, &old): (&Digit, &Digit)| old == BLANK || new == old;
        self.side == other.side && self.digits.iter().zip(&other.digits).all(keeps)
    }
}

pub(super) fn is_square(cells: usize) -> bool {
    cells.isqrt().pow(2) == cells
}
