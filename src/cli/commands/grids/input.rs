//! A puzzle that a file has given, and what the user is told about how it was read.

use std::cell::RefCell;
use std::path::Path;

use super::flags::{PairRules, SudokuRules};
use crate::cli::batch::printout::Printout;
use crate::cli::batch::sources::{Place, locate};
use crate::cli::output::advice::with_advice;
use crate::pair::Differ;
use crate::sat::Limit;
use crate::sudoku::read::{Expect, ReadPuzzle, Reading, Setup};
use crate::sudoku::rules::RulesCache;
use crate::sudoku::write::{Form, write};
use crate::sudoku::{Digit, GridError, Search};

thread_local! {
    /// Each worker has its own, so that none waits for another.
    static RULES: RefCell<RulesCache> = RefCell::default();
}

impl From<SudokuRules> for Setup {
    fn from(flags: SudokuRules) -> Self {
        let expect = Expect {
            grids: 1,
            boxes: flags.boxes.or(flags.k),
            boxes_flag: if flags.k.is_some() { "--k" } else { "--box" },
            answers: false,
            map: flags.map.map(),
        };
        Self { expect, rules: flags.general.list(), differ: Differ::All }
    }
}

impl From<PairRules> for Setup {
    fn from(flags: PairRules) -> Self {
        let expect =
            Expect { grids: 2, boxes: flags.k, boxes_flag: "--k", answers: false, map: None };
        Self { expect, rules: flags.general.list(), differ: flags.differ }
    }
}

pub struct Input<'a> {
    pub read: ReadPuzzle,
    pub place: Place<'a>,
}

impl<'a> Input<'a> {
    /// The error is a whole message.
    pub fn new(setup: &Setup, file: &'a Path, reading: Reading) -> Result<Self, String> {
        match RULES.with_borrow_mut(|cache| setup.assemble(reading, cache)) {
            Ok(read) => Ok(Self { place: Place { file, line: read.line }, read }),
            Err(fault) => Err(locate(file, &fault)),
        }
    }

    /// `digits` as `--format line` writes them.
    pub fn line_of(&self, digits: &[Digit]) -> String {
        let mut line = Vec::with_capacity(digits.len() + 1);
        write(self.read.puzzle.shape(), digits, self.read.symbols, Form::Line, &mut line);
        line.pop();
        String::from_utf8(line).unwrap_or_default()
    }

    /// Tells what the file has beside the puzzle that is not applied.
    pub fn tell_notes(&self, printout: &mut Printout) {
        for note in &self.read.notes {
            printout.remark(format!("{}: note: {}", self.place, with_advice(note)));
        }
    }

    pub fn tell_of_upright_boxes(&self, printout: &mut Printout) {
        let upright = self.read.puzzle.shape().boxes_or_whole_grid();
        let flat = upright.transposed();
        printout.note(format!(
            "{}: using {upright} boxes, as the givens do not fit {flat}. A typing mistake \
             may be the cause: to look for one, add --box {flat} --explain",
            self.place
        ));
    }

    /// Settles which way oblong boxes lie, and tells if they had to be stood on end.
    pub fn settle_boxes_and_tell(
        &mut self,
        limit: Limit,
        printout: &mut Printout,
    ) -> Result<(), GridError> {
        if self.read.stand_boxes_on_end_if_needed(&mut Search::new(limit))? {
            self.tell_of_upright_boxes(printout);
        }
        Ok(())
    }
}
