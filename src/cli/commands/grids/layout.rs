//! Writes a grid or a pair in the form that the flags, the input and the screen call for.

use super::flags::GridFormat;
use crate::cli::output::console::Screen;
use crate::sudoku::read::ReadPuzzle;
use crate::sudoku::write::{Emphasis, Form, ruled, write};
use crate::sudoku::{Digit, Puzzle, Symbols};

#[derive(Clone, Copy)]
pub struct Layout {
    pub form: Form,
    pub symbols: Symbols,
    pub screen: Screen,
}

/// The form that `format` asks for, or else `usual`.
pub fn form(format: Option<GridFormat>, usual: Form) -> Form {
    match format {
        Some(GridFormat::Grid) => Form::Grid,
        Some(GridFormat::Line) => Form::Line,
        Some(GridFormat::Csv) => Form::Csv,
        Some(GridFormat::Json | GridFormat::Link) | None => usual,
    }
}

/// The form of the answer where no flag asks for one. A pair's is CSV, but that is for programs.
pub fn usual_form(read: &ReadPuzzle, screen: Screen) -> Form {
    let is_pair = read.puzzle.shape().grids == 2;
    if is_pair && screen != Screen::None { Form::Grid } else { read.form }
}

impl Layout {
    /// Sets answers of several lines apart from the one before.
    pub fn separate(self, index: usize, out: &mut Vec<u8>) {
        if index > 1 && self.form != Form::Line {
            out.push(b'\n');
        }
    }

    pub fn write(self, puzzle: &Puzzle, digits: &[Digit], out: &mut Vec<u8>) {
        if self.form == Form::Grid && self.screen != Screen::None {
            let emphasis = Emphasis { colour: self.screen == Screen::Colour, marked: &[] };
            out.extend(ruled(puzzle, digits, self.symbols, emphasis).bytes());
        } else {
            write(puzzle.shape(), digits, self.symbols, self.form, out);
        }
    }
}
