//! From a record in a file, and the flags, to a puzzle.

use std::path::Path;

use super::flags::{PairRules, SudokuRules};
use crate::cli::batch::printout::Printout;
use crate::cli::batch::sources::{Place, locate};
use crate::pair::{self, Differ};
use crate::sudoku::read::{Expect, Record};
use crate::sudoku::rules::{Rule, Rules};
use crate::sudoku::write::Form;
use crate::sudoku::{BoxSize, GridError, Puzzle, Search, Shape, Symbols, first_broken};

/// What the flags say about a Sudoku or a pair.
pub struct RuleFlags {
    pub expect: Expect,
    diagonal: bool,
    differ: Differ,
}

impl From<SudokuRules> for RuleFlags {
    fn from(SudokuRules { boxes, diagonal }: SudokuRules) -> Self {
        Self { expect: Expect { grids: 1, boxes, answers: false }, diagonal, differ: Differ::All }
    }
}

impl From<PairRules> for RuleFlags {
    fn from(PairRules { k, differ, diagonal }: PairRules) -> Self {
        Self { expect: Expect { grids: 2, boxes: k, answers: false }, diagonal, differ }
    }
}

/// A puzzle, with how and where its file wrote it.
pub struct InputPuzzle<'a> {
    pub puzzle: Puzzle,
    pub place: Place<'a>,
    pub title: Option<String>,
    pub symbols: Symbols,
    pub form: Form,
    /// What the file has beside the puzzle that is not applied.
    pub notes: Vec<String>,
    boxes_are_assumed: bool,
}

impl RuleFlags {
    /// The error is a whole message.
    pub fn puzzle<'a>(&self, file: &'a Path, record: Record) -> Result<InputPuzzle<'a>, String> {
        let mut grid = match record {
            Record::Grid(grid) => grid,
            Record::Verdict(line, _) => {
                return Err(format!("{}: this is a verdict, not a puzzle", Place { file, line }));
            }
        };
        if self.diagonal {
            grid.rules.retain(|rule| !Rule::DIAGONALS.contains(rule));
            grid.rules.extend(Rule::DIAGONALS);
        }
        let puzzle = if self.expect.grids == 2 {
            grid.form = Form::Csv;
            pair::puzzle(&mut grid, self.differ).map_err(|f| locate(file, &f))?
        } else {
            let boxes = grid.boxes.or_else(|| BoxSize::usual(grid.side));
            let boxes = boxes.expect("the reader accepts only sides that have boxes");
            Puzzle::new(Rules::new(Shape::new(boxes, 1), grid.rules), grid.digits)
        };
        Ok(InputPuzzle {
            puzzle,
            place: Place { file, line: grid.line },
            title: grid.title,
            symbols: grid.symbols,
            form: grid.form,
            notes: grid.notes,
            boxes_are_assumed: grid.boxes.is_none(),
        })
    }
}

impl InputPuzzle<'_> {
    /// Stands oblong boxes on end, and says so, if the givens fit only that way.
    pub fn orient_boxes(
        &mut self,
        search: &mut Search,
        printout: &mut Printout,
    ) -> Result<(), GridError> {
        self.notes.iter().for_each(|note| printout.note(format!("{}: note: {note}", self.place)));
        let (puzzle, usual) = (&self.puzzle, self.puzzle.shape().layout());
        if !self.boxes_are_assumed || usual.rows == usual.columns {
            return Ok(());
        }
        let upright = usual.transposed();
        let rules = Rules::new(Shape::new(upright, 1), puzzle.rules.list().to_vec());
        let turned = Puzzle::new(rules, puzzle.givens.clone());
        if first_broken(&turned, &turned.givens).is_none()
            && search.solve(puzzle)?.is_none()
            && search.solve(&turned)?.is_some()
        {
            printout.note(format!(
                "{}: using {upright} boxes, as the givens do not fit {usual}. A typing mistake \
                 may be the cause: to look for one, add --box {usual} --explain",
                self.place
            ));
            self.puzzle = turned;
        }
        Ok(())
    }
}
