//! A grid, or a pair side by side, with its rules and its digits.

use super::canvas::{CELL, Canvas, ZOrder};
use super::key::entries;
use super::rules;
use super::shapes::{BORDER, CELL_EDGE, pencil_marks};
use crate::draw::booklet::{Sheet, in_words};
use crate::draw::key::KeyEntry;
use crate::draw::{Colour, Drawing, Lettering, Mark, Pen, key};
use crate::sudoku::rules::Rule;
use crate::sudoku::{BLANK, BoxSize, Digit, Puzzle, Symbols};

const CONFLICT: Colour = Colour(0xf4a6a0);
/// For the digits that are not givens.
const FILLED_IN: Colour = Colour(0x1a5fb4);

/// What is to be drawn: a puzzle, and the digits to show in it.
pub struct Picture<'a> {
    pub puzzle: &'a Puzzle,
    /// The solution, or just the givens.
    pub digits: &'a [Digit],
    /// The digits that each cell can have. A cell with several shows them in place of its digit.
    pub candidates: Option<&'a [Vec<Digit>]>,
    pub symbols: Symbols,
    /// The cells to shade red, as they are in conflict.
    pub marked: &'a [usize],
}

impl<'a> Picture<'a> {
    pub fn unsolved(puzzle: &'a Puzzle, symbols: Symbols) -> Self {
        Self { puzzle, digits: &puzzle.givens, candidates: None, symbols, marked: &[] }
    }

    /// This puzzle's sheet for a booklet. `result` is a solution, or the words to show in its place.
    /// Any candidates are part of the answer.
    pub fn sheet(self, number: usize, result: Result<&[Digit], &str>) -> Sheet {
        let answer = match result {
            Ok(digits) => vec![Picture { digits, ..self }.drawing()],
            Err(words) => in_words(words, "", None),
        };
        let key = entries(self.puzzle, self.symbols);
        Sheet {
            number,
            identity: identity(self.puzzle),
            title: None,
            grade: None,
            technique: None,
            note: String::new(),
            key,
            puzzle: Picture { candidates: None, ..self }.drawing(),
            answer,
        }
    }

    pub fn with_key(&self) -> Drawing {
        let mut entries = entries(self.puzzle, self.symbols);
        if self.candidates.is_some() {
            let words = "Candidates: each cell shows the digits that it has in some solution.";
            entries.push(KeyEntry { sample: None, words: words.into() });
        }
        key::below(self.drawing(), &entries)
    }

    fn drawing(&self) -> Drawing {
        let shape = self.puzzle.shape();
        let mut canvas = Canvas::new(shape);
        for grid in 0..shape.grids {
            draw_lines(&mut canvas, grid, BoxSize { rows: 1, columns: 1 }, CELL_EDGE);
            draw_lines(&mut canvas, grid, shape.boxes_or_whole_grid(), BORDER);
        }
        // Pencil marks go last, as they make room for any labels in the corners.
        let mut in_order = Vec::from_iter(self.puzzle.rules.list());
        in_order.sort_by_key(|rule| matches!(rule, Rule::PencilMarks { .. }));
        for rule in in_order {
            rules::draw(&mut canvas, rule, self.digits, self.symbols);
        }
        canvas.shade(self.marked, CONFLICT);
        self.draw_digits(&mut canvas);

        let margin = canvas.margin;
        let length = shape.side() as f64 * CELL;
        let width_of_grids = shape.grids as f64 * (length + CELL) - CELL;
        Drawing {
            marks: vec![Mark::placed((margin, margin), 1.0, canvas.finish())],
            width: width_of_grids + 2.0 * margin,
            height: margin + length + margin,
        }
    }

    fn draw_digits(&self, canvas: &mut Canvas) {
        let size = match self.symbols.width(canvas.shape.side()) {
            1 => 24.0,
            2 => 19.0,
            _ => 15.0,
        };
        for (cell, &digit) in self.digits.iter().enumerate() {
            if let Some(candidates) = self.candidates
                && candidates[cell].len() > 1
            {
                let digits = candidates[cell].iter().copied();
                pencil_marks(canvas, cell, digits, self.symbols, FILLED_IN);
                continue;
            }
            if digit == BLANK {
                continue;
            }
            let lettering = if self.puzzle.givens[cell] == BLANK {
                Lettering { colour: FILLED_IN, ..Lettering::centred(size) }
            } else {
                Lettering { is_bold: true, ..Lettering::centred(size) }
            };
            canvas.text(ZOrder::Digits, canvas.centre(cell), lettering, self.symbols.name(digit));
        }
    }
}

/// The puzzle as a text that does not depend on its symbols or on the order of its rules.
fn identity(puzzle: &Puzzle) -> String {
    let mut rules = Vec::new();
    for rule in puzzle.rules.list() {
        rules.push(format!("{rule:?}"));
    }
    rules.sort();
    format!("{:?} {:?} {rules:?}", puzzle.shape(), puzzle.givens)
}

/// The lines that cut one grid into rectangles of the size `spacing`.
fn draw_lines(canvas: &mut Canvas, grid: usize, spacing: BoxSize, pen: Pen) {
    let side = canvas.shape.side();
    let length = side as f64 * CELL;
    let left = grid as f64 * (length + CELL);
    let mut lines = Vec::new();
    for row in (0..=side).step_by(spacing.rows) {
        let y = row as f64 * CELL;
        lines.push(vec![(left, y), (left + length, y)]);
    }
    for column in (0..=side).step_by(spacing.columns) {
        let x = left + column as f64 * CELL;
        lines.push(vec![(x, 0.0), (x, length)]);
    }
    canvas.add(ZOrder::Grid, Mark::Lines(lines, pen));
}
