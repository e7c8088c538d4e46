//! From a reading in a file, and the flags, to a puzzle.

use std::cell::RefCell;
use std::path::Path;

use super::flags::{PairRules, SudokuRules};
use crate::cli::batch::printout::Printout;
use crate::cli::batch::sources::Place;
use crate::pair::{self, Differ};
use crate::sat::Limit;
use crate::sudoku::read::{Expect, Grid, Reading};
use crate::sudoku::rules::{Rule, Rules, RulesCache};
use crate::sudoku::write::{Form, write};
use crate::sudoku::{Digit, GridError, Puzzle, Search, Shape, Symbols, first_broken};

thread_local! {
    static RULES: RefCell<RulesCache> = RefCell::default();
}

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
        let rules = RULES.with_borrow_mut(|cache| cache.checked(shape, grid.rules));
        let rules = rules.map_err(|cause| format!("{place}: {cause}"))?;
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

    /// Tells what the file has beside the puzzle that is not applied.
    pub fn tell_notes(&self, printout: &mut Printout) {
        for note in &self.notes {
            printout.remark(format!("{}: note: {note}", self.place));
        }
    }

    /// The puzzle with its oblong boxes stood on end, if that may be what its file means.
    pub fn with_upright_boxes(&self) -> Option<Puzzle> {
        let usual = self.puzzle.shape().layout();
        if !self.boxes_are_assumed || usual.rows == usual.columns {
            return None;
        }
        let rules =
            Rules::new(Shape::new(usual.transposed(), 1), self.puzzle.rules.list().to_vec());
        let upright = Puzzle::new(rules, self.puzzle.givens.clone());
        first_broken(&upright, &upright.givens).is_none().then_some(upright)
    }

    /// Takes `upright` for the puzzle from now on, and says so.
    pub fn adopt(&mut self, upright: Puzzle, printout: &mut Printout) {
        let usual = self.puzzle.shape().layout();
        printout.note(format!(
            "{}: using {} boxes, as the givens do not fit {usual}. A typing mistake \
             may be the cause: to look for one, add --box {usual} --explain",
            self.place,
            upright.shape().layout()
        ));
        self.puzzle = upright;
    }

    /// Adopts upright boxes if only they give a solution. It is for callers that do not solve.
    pub fn settle_boxes(&mut self, limit: Limit, printout: &mut Printout) -> Result<(), GridError> {
        let mut search = Search::new(limit);
        if let Some(upright) = self.with_upright_boxes()
            && search.solve(&self.puzzle)?.is_none()
            && search.solve(&upright)?.is_some()
        {
            self.adopt(upright, printout);
        }
        Ok(())
    }
}
