//! A grid, or a pair side by side, as a picture fit to print.

use super::rules::{Rule, Slope};
use super::{BLANK, Digit, Puzzle, Symbols};
use crate::svg::document;

const CELL: usize = 40;

pub struct Picture<'a> {
    pub puzzle: &'a Puzzle,
    /// The solution, or just the givens.
    pub digits: &'a [Digit],
    pub symbols: Symbols,
    /// The cells of a conflict.
    pub marked: &'a [usize],
    pub title: Option<&'a str>,
}

impl Picture<'_> {
    pub fn draw(&self) -> String {
        let shape = self.puzzle.shape();
        let length = shape.side() * CELL;
        let font = [24, 19, 15][self.symbols.width(shape.side()) - 1];
        let mut body = String::new();
        for grid in 0..shape.grids {
            body += &format!(
                "<g transform=\"translate({} 0)\" font-size=\"{font}\" text-anchor=\"middle\">\n",
                grid * (length + CELL)
            );
            body.extend((0..shape.area()).map(|place| self.cell(grid, place, font)));
            body += &rules(length, CELL, CELL, "stroke=\"#888\"");
            body += &rules(
                length,
                shape.layout().rows * CELL,
                shape.layout().columns * CELL,
                "stroke=\"#000\" stroke-width=\"3\" stroke-linecap=\"square\"",
            );
            body += "</g>\n";
        }
        document(shape.grids * (length + CELL) - CELL, length, self.title, &body)
    }

    fn cell(&self, grid: usize, place: usize, font: usize) -> String {
        let shape = self.puzzle.shape();
        let cell = grid * shape.area() + place;
        let (row, column) = (place / shape.side(), place % shape.side());
        let (x, y) = (column * CELL, row * CELL);
        let has = |slope: Slope| self.puzzle.rules.list().contains(&Rule::Diagonal(slope));
        let on_diagonal = (row == column && has(Slope::Falling))
            || (row + column + 1 == shape.side() && has(Slope::Rising));
        let shade = if self.marked.contains(&cell) {
            Some("#f4a6a0")
        } else {
            on_diagonal.then_some("#e6e6e6")
        };
        let mut text = shade.map_or(String::new(), |fill| {
            format!(
                "<rect x=\"{x}\" y=\"{y}\" width=\"{CELL}\" height=\"{CELL}\" fill=\"{fill}\"/>\n"
            )
        });
        if self.digits[cell] != BLANK {
            let given = self.puzzle.givens[cell] != BLANK;
            let style = if given { "font-weight=\"bold\"" } else { "fill=\"#1a5fb4\"" };
            let (x, y) = (x + CELL / 2, y + CELL / 2 + font * 3 / 8);
            let name = self.symbols.name(self.digits[cell]);
            text += &format!("<text x=\"{x}\" y=\"{y}\" {style}>{name}</text>\n");
        }
        text
    }
}

/// Lines across a square of `length`, `down` apart, and lines down it, `across` apart.
fn rules(length: usize, down: usize, across: usize, style: &str) -> String {
    let rows = (0..=length).step_by(down).map(|y| format!("M0 {y}H{length}"));
    let columns = (0..=length).step_by(across).map(|x| format!("M{x} 0V{length}"));
    format!("<path d=\"{}\" {style}/>\n", rows.chain(columns).collect::<String>())
}
