//! From a reading in a file, and the flags, to a puzzle.

use std::path::Path;

use super::flags::{PairRules, SudokuRules};
use crate::cli::batch::printout::Printout;
use crate::cli::batch::sources::Place;
use crate::pair::{self, Differ};
use crate::sudoku::read::{Expect, Grid, Reading};
use crate::sudoku::rules::{Rule, Rules};
use crate::sudoku::write::{Form, write};
use crate::sudoku::{Digit, GridError, Puzzle, Search, Shape, Symbols, first_broken};

/// What the flags say about a Sudoku or a pair.
pub struct RuleFlags {
    pub expect: Expect,
    pub general: Vec<Rule>,
    pub differ: Differ,
}

impl From<SudokuRules> for RuleFlags {
    fn from(SudokuRules { boxes, general, map }: SudokuRules) -> Self {
        let expect = Expect { grids: 1, boxes, answers: false, map: map.map() };
        Self { expect, general: general.list(), differ: Differ::All }
    }
}

impl From<PairRules> for RuleFlags {
    fn from(PairRules { k, differ, general }: PairRules) -> Self {
        let expect = Expect { grids: 2, boxes: k, answers: false, map: None };
        Self { expect, general: general.list(), differ }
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
    pub stored_solution: Option<Vec<Digit>>,
    boxes_are_assumed: bool,
}

impl RuleFlags {
    /// The error is a whole message.
    pub fn puzzle<'a>(&self, file: &'a Path, reading: Reading) -> Result<InputPuzzle<'a>, String> {
        let mut grid = match reading {
            Reading::Grid(grid) => grid,
            Reading::Verdict(line, _) => {
                return Err(format!("{}: this is a verdict, not a puzzle", Place { file, line }));
            }
            Reading::Reply(_) => unreachable!("only answers are read as replies"),
        };
        let place = Place { file, line: grid.line };
        for rule in &self.general {
            grid.rules.extend((!grid.rules.contains(rule)).then(|| rule.clone()));
        }
        for name in &grid.named_rules {
            if !grid.rules.iter().any(|rule| rule.kind().contains(name)) {
                let advice = way_to_apply(name);
                grid.notes.push(format!(
                    "the text names a {name} rule, which is not applied (see {advice})"
                ));
            }
        }
        let shape = self.shape(&mut grid).map_err(|cause| format!("{place}: {cause}"))?;
        let rules =
            Rules::checked(shape, grid.rules).map_err(|cause| format!("{place}: {cause}"))?;
        let puzzle = Puzzle::new(rules, grid.digits);
        Ok(InputPuzzle {
            puzzle,
            place,
            title: grid.title,
            symbols: grid.symbols,
            form: grid.form,
            notes: grid.notes,
            stored_solution: grid.stored_solution,
            boxes_are_assumed: grid.boxes.is_none() && self.expect.boxes.is_none(),
        })
    }

    /// For a pair, this also adds the rule that joins its grids.
    fn shape(&self, grid: &mut Grid) -> Result<Shape, String> {
        if self.expect.grids == 2 {
            grid.form = Form::Csv;
            return pair::join(grid, self.differ);
        }
        match self.expect.boxes.or(grid.boxes) {
            _ if !grid.has_boxes => Ok(Shape::without_boxes(grid.side)),
            Some(boxes) if boxes.side() != grid.side => {
                Err(format!("--box {boxes} does not fit a side of {}", grid.side))
            }
            Some(boxes) => Ok(Shape::new(boxes, 1)),
            None => Ok(Shape::usual(grid.side)),
        }
    }
}

fn way_to_apply(rule: &str) -> String {
    match (rule, Rule::BY_NAME.iter().find(|known| known.0.ends_with(rule))) {
        (_, Some((name, _))) => format!("--rules {name}"),
        ("diagonal" | "jigsaw", _) => format!("--{rule}"),
        ("cage", _) => "--killer".into(),
        _ => "docs/variants.md".into(),
    }
}

impl InputPuzzle<'_> {
    /// `digits` as `--format line` writes them.
    pub fn line_of(&self, digits: &[Digit]) -> String {
        let mut line = Vec::with_capacity(digits.len() + 1);
        write(self.puzzle.shape(), digits, self.symbols, Form::Line, &mut line);
        line.pop();
        String::from_utf8(line).unwrap_or_default()
    }

    /// Stands oblong boxes on end, and says so, if the givens fit only that way.
    pub fn orient_boxes(
        &mut self,
        search: &mut Search,
        printout: &mut Printout,
    ) -> Result<(), GridError> {
        self.notes.iter().for_each(|note| printout.remark(format!("{}: note: {note}", self.place)));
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
