//! A grid, or a pair side by side, with its rules and its digits.

use super::canvas::{CELL, Canvas, Layer};
use super::rules::{self, BORDER};
use crate::draw::svg::document;
use crate::sudoku::{BLANK, Digit, Puzzle, Symbols};

const CAPTION_HEIGHT: f64 = 24.0;

pub struct Picture<'a> {
    pub puzzle: &'a Puzzle,
    /// The solution, or just the givens.
    pub digits: &'a [Digit],
    pub symbols: Symbols,
    /// The cells of a conflict.
    pub marked: &'a [usize],
    pub title: Option<&'a str>,
}

/// SVG elements that fill a rectangle from (0, 0).
pub struct Drawing {
    pub body: String,
    pub width: f64,
    pub height: f64,
}

impl Drawing {
    pub fn document(&self, title: Option<&str>) -> String {
        document(self.width as usize, self.height as usize, title, &self.body)
    }
}

impl Picture<'_> {
    /// A whole SVG document.
    pub fn draw(&self) -> String {
        self.drawing().document(self.title)
    }

    pub fn drawing(&self) -> Drawing {
        let (shape, list) = (self.puzzle.shape(), self.puzzle.rules.list());
        let length = shape.side() as f64 * CELL;
        let margin = if list.iter().any(rules::is_outside) { CELL } else { 0.0 };
        let (width, mut height) = (shape.grids as f64 * (length + CELL) - CELL, length + margin);
        let mut canvas = Canvas::new(shape);
        self.draw_grids(&mut canvas);
        list.iter().for_each(|rule| rules::draw(&mut canvas, rule, self.digits, self.symbols));
        canvas.shade(self.marked, "#f4a6a0");
        self.draw_digits(&mut canvas);
        let mut captions: Vec<&str> = list.iter().filter_map(rules::caption).collect();
        captions.dedup();
        if !captions.is_empty() {
            let caption = captions.join(", ");
            let size = (1.8 * width / caption.len() as f64).min(14.0).floor();
            canvas.text(Layer::Signs, (width / 2.0, height + 16.0), size, "", &caption);
            height += CAPTION_HEIGHT;
        }
        let body = format!(
            "<g transform=\"translate({margin} {margin})\" text-anchor=\"middle\">\n{}</g>\n",
            canvas.finish()
        );
        Drawing { body, width: width + 2.0 * margin, height: height + margin }
    }

    fn draw_grids(&self, canvas: &mut Canvas) {
        let (shape, boxes) = (canvas.shape, canvas.shape.layout());
        let length = shape.side() as f64 * CELL;
        for grid in 0..shape.grids {
            let left = grid as f64 * (length + CELL);
            for (rows, columns, style) in
                [(1, 1, r##"stroke="#888""##), (boxes.rows, boxes.columns, BORDER)]
            {
                let every =
                    |step: usize| (0..=shape.side()).step_by(step).map(|line| line as f64 * CELL);
                let across = every(rows).map(|y| format!("M{left} {y}h{length}"));
                let down = every(columns).map(|x| format!("M{} 0v{length}", left + x));
                canvas.add(
                    Layer::Grid,
                    &format!(r#"<path d="{}" {style}/>"#, across.chain(down).collect::<String>()),
                );
            }
        }
    }

    fn draw_digits(&self, canvas: &mut Canvas) {
        let size = [24.0, 19.0, 15.0][self.symbols.width(canvas.shape.side()) - 1];
        for (cell, &digit) in self.digits.iter().enumerate().filter(|(_, digit)| **digit != BLANK) {
            let is_given = self.puzzle.givens[cell] != BLANK;
            let style = if is_given { r#"font-weight="bold""# } else { r##"fill="#1a5fb4""## };
            canvas.text(Layer::Digits, canvas.centre(cell), size, style, &self.symbols.name(digit));
        }
    }
}
