//! The last step of reading: from a grid as its file had it to a [`Puzzle`] with all its rules.

use super::{Expect, Fault, Form, Grid, Lines, Reading, Rule, SettersWords, Symbols};
use crate::input::Remedy;
use crate::input::records::only_item;
use crate::pair::{self, Differ};
use crate::sudoku::rules::{Rules, RulesCache};
use crate::sudoku::write::About;
use crate::sudoku::{Digit, GridError, Puzzle, Search, Shape, first_broken};

/// What is known of the puzzles before their file is read.
pub struct Setup {
    pub expect: Expect,
    /// Rules that hold in every puzzle, though the file does not say so.
    pub rules: Vec<Rule>,
    /// Which cells of a pair's two grids have to differ.
    pub differ: Differ,
}

/// A puzzle, with how and where its file wrote it.
pub struct ReadPuzzle {
    pub puzzle: Puzzle,
    pub line: usize,
    pub title: Option<String>,
    pub setters_words: Option<Box<SettersWords>>,
    pub symbols: Symbols,
    pub form: Form,
    /// What the file has beside the puzzle that is not applied.
    pub notes: Vec<Fault>,
    pub stored_solution: Option<Vec<Digit>>,
    /// Whether neither the user nor the file stated the boxes, so 2x3 may really be 3x2.
    boxes_are_assumed: bool,
}

impl Setup {
    /// For a Sudoku of which nothing else is known.
    pub fn one_grid() -> Self {
        Self::plain(1)
    }

    /// For a pair of which nothing else is known.
    pub fn two_grids() -> Self {
        Self::plain(2)
    }

    fn plain(grids: usize) -> Self {
        let expect = Expect { grids, boxes: None, boxes_flag: "", answers: false, map: None };
        Self { expect, rules: Vec::new(), differ: Differ::All }
    }

    /// The one puzzle that `text` has to hold.
    pub fn read_one(&self, text: &str) -> Result<ReadPuzzle, Fault> {
        let reading = only_item(Lines::of(text), self.expect, Reading::line)?;
        self.assemble(reading, &mut RulesCache::default())
    }

    /// Makes a puzzle of `reading`, with the rules of this setup added to those of its file.
    pub fn assemble(&self, reading: Reading, cache: &mut RulesCache) -> Result<ReadPuzzle, Fault> {
        let line = reading.line();
        let Reading::Grid(mut grid) = reading else {
            return Err(Fault::new(line, "this is a verdict, not a puzzle"));
        };
        for rule in &self.rules {
            if !grid.rules.contains(rule) {
                grid.rules.push(rule.clone());
            }
        }
        note_rules_that_are_only_named(&mut grid);
        let shape = if self.expect.grids == 2 {
            grid.form = Form::Csv;
            pair::join(&mut grid, self.differ)?
        } else {
            self.shape_of_one(&grid)?
        };
        let rules = cache.checked(shape, grid.rules).map_err(|cause| Fault::new(line, cause))?;
        Ok(ReadPuzzle {
            puzzle: Puzzle::new(rules, grid.digits),
            line,
            title: grid.title,
            setters_words: grid.setters_words,
            symbols: grid.symbols,
            form: grid.form,
            notes: grid.notes,
            stored_solution: grid.stored_solution,
            boxes_are_assumed: grid.boxes.is_none() && self.expect.boxes.is_none(),
        })
    }

    fn shape_of_one(&self, grid: &Grid) -> Result<Shape, Fault> {
        if !grid.has_boxes {
            return Ok(Shape::without_boxes(grid.side));
        }
        let Some(boxes) = self.expect.boxes.or(grid.boxes) else {
            return Ok(Shape::usual(grid.side));
        };
        if boxes.side() != grid.side {
            let flag = self.expect.flag().unwrap_or_else(|| format!("a box of {boxes}"));
            let cause = format!("{flag} does not fit a side of {}", grid.side);
            return Err(Fault::new(grid.line, cause));
        }
        Ok(Shape::new(boxes, 1))
    }
}

/// Warns of each rule that the text mentions and the puzzle lacks.
fn note_rules_that_are_only_named(grid: &mut Grid) {
    for name in &grid.named_rules {
        let is_applied = grid.rules.iter().any(|rule| rule.kind().contains(name));
        if !is_applied {
            let words = format!("the text names a {name} rule, which is not applied");
            grid.notes.push(Fault::new(grid.line, words).with(Remedy::ApplyRule(name.clone())));
        }
    }
}

impl ReadPuzzle {
    pub fn about(&self) -> About {
        let words = self.setters_words.as_deref().cloned().unwrap_or_default();
        About { title: self.title.clone().unwrap_or_default(), words }
    }

    /// The puzzle with its oblong boxes stood on end, 3x2 for 2x3, if that may be what its file
    /// means.
    pub fn with_upright_boxes(&self) -> Option<Puzzle> {
        let flat = self.puzzle.shape().boxes_or_whole_grid();
        if !self.boxes_are_assumed || flat.rows == flat.columns {
            return None;
        }
        let rules = Rules::new(Shape::new(flat.transposed(), 1), self.puzzle.rules.list().to_vec());
        let upright = Puzzle::new(rules, self.puzzle.givens.clone());
        if first_broken(&upright, &upright.givens).is_some() {
            return None;
        }
        Some(upright)
    }

    /// Changes to upright boxes if only they give a solution, and says whether it did. It solves
    /// the puzzle to find out, so it is for callers that would not otherwise solve it.
    pub fn stand_boxes_on_end_if_needed(&mut self, search: &mut Search) -> Result<bool, GridError> {
        let Some(upright) = self.with_upright_boxes() else {
            return Ok(false);
        };
        self.boxes_are_assumed = false;
        if search.solve(&self.puzzle)?.is_some() || search.solve(&upright)?.is_none() {
            return Ok(false);
        }
        self.puzzle = upright;
        Ok(true)
    }
}
