//! A grid, or a pair side by side, with its rules and its digits.

use super::canvas::{CELL, Canvas, ZOrder};
use super::key::entries;
use super::rules;
use super::shapes::BORDER;
use crate::draw::booklet::{Sheet, in_words};
use crate::draw::{Colour, Drawing, Lettering, Mark, Pen, key};
use crate::sudoku::{BLANK, Digit, Puzzle, Symbols};

pub struct Picture<'a> {
    pub puzzle: &'a Puzzle,
    /// The solution, or just the givens.
    pub digits: &'a [Digit],
    pub symbols: Symbols,
    /// The cells of a conflict.
    pub marked: &'a [usize],
}

impl<'a> Picture<'a> {
    pub fn unsolved(puzzle: &'a Puzzle, symbols: Symbols) -> Self {
        Self { puzzle, digits: &puzzle.givens, symbols, marked: &[] }
    }

    /// `result` is a solution, or the words that stand in its place.
    pub fn sheet(self, number: usize, result: Result<&[Digit], &str>) -> Sheet {
        let answer = match result {
            Ok(digits) => vec![Picture { digits, ..self }.drawing()],
            Err(words) => in_words(words, "", None),
        };
        let key = entries(self.puzzle, self.symbols);
        Sheet {
            number,
            title: None,
            grade: None,
            note: String::new(),
            key,
            puzzle: self.drawing(),
            answer,
        }
    }

    pub fn with_key(&self) -> Drawing {
        key::below(self.drawing(), &entries(self.puzzle, self.symbols))
    }

    fn drawing(&self) -> Drawing {
        let (shape, list) = (self.puzzle.shape(), self.puzzle.rules.list());
        let length = shape.side() as f64 * CELL;

        let mut canvas = Canvas::new(shape);
        self.draw_grids(&mut canvas);
        list.iter().for_each(|rule| rules::draw(&mut canvas, rule, self.digits, self.symbols));
        canvas.shade(self.marked, Colour(0xf4a6a0));
        self.draw_digits(&mut canvas);
        let margin = canvas.margin;
        let (width, height) = (shape.grids as f64 * (length + CELL) - CELL, length + margin);
        let marks = vec![Mark::placed((margin, margin), 1.0, canvas.finish())];
        Drawing { marks, width: width + 2.0 * margin, height: height + margin }
    }

    fn draw_grids(&self, canvas: &mut Canvas) {
        let (shape, boxes) = (canvas.shape, canvas.shape.layout());
        let length = shape.side() as f64 * CELL;
        for grid in 0..shape.grids {
            let left = grid as f64 * (length + CELL);
            for (rows, columns, pen) in
                [(1, 1, Pen::square(Colour(0x888888), 1.0)), (boxes.rows, boxes.columns, BORDER)]
            {
                let every =
                    |step: usize| (0..=shape.side()).step_by(step).map(|line| line as f64 * CELL);
                let across = every(rows).map(|y| vec![(left, y), (left + length, y)]);
                let down = every(columns).map(|x| vec![(left + x, 0.0), (left + x, length)]);
                canvas.add(ZOrder::Grid, Mark::Lines(across.chain(down).collect(), pen));
            }
        }
    }

    fn draw_digits(&self, canvas: &mut Canvas) {
        let size = [24.0, 19.0, 15.0][self.symbols.width(canvas.shape.side()) - 1];
        for (cell, &digit) in self.digits.iter().enumerate().filter(|(_, digit)| **digit != BLANK) {
            let lettering = match self.puzzle.givens[cell] {
                BLANK => Lettering { colour: Colour(0x1a5fb4), ..Lettering::centred(size) },
                _ => Lettering { is_bold: true, ..Lettering::centred(size) },
            };
            canvas.text(ZOrder::Digits, canvas.centre(cell), lettering, self.symbols.name(digit));
        }
    }
}
