//! Marks a formula under what is known of it, and works out the rest: its side and its numbering.
//!
//! A *reading* is one guess at both. The formula is marked under the reading that fits it best.
//! Before it is called wrong, the readings that fit nearly as well are tried too.

use std::cmp::Reverse;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::doubt::{self, Doubt};
use super::fit::{Fit, Scopes};
use super::strides::{ORDERS, Strides, count_uses, guess_grid_variables};
use super::{Allowed, Demands, Marked, Submission};
use crate::numbering::Numbering;
use crate::sat::dimacs::Dimacs;
use crate::sat::{Limit, Stop};
use crate::sudoku::rules::{Rule, Rules};
use crate::sudoku::{BLANK, BoxSize, Digit, MIN_SIDE, Shape};

/// The largest side that is marked. At this side the rules are already three million clauses.
pub const LARGEST_SIDE: usize = 36;
/// A reading is considered only if the file uses this share of its grid's variables.
const LEAST_USED_PERCENT: usize = 60;
/// A reading with this share of the best score is tried too, before a formula is called wrong.
const NEAR_TIE_PERCENT: i64 = 95;
/// A file with more fitting clauses than this for each stray one is not suspected of being a pair.
const FITTING_FOR_EACH_STRAY: usize = 10;

/// What the user has said of the formulas to mark. A shape or a numbering that is `None` is worked
/// out from each file, and `None` for the givens takes them from its unit clauses.
#[derive(Clone)]
pub struct Setting {
    pub shape: Option<Shape>,
    pub grids: usize,
    pub rules: Vec<Rule>,
    pub givens: Option<Vec<Digit>>,
    pub numbering: Option<Numbering>,
}

/// A formula as it was understood, and its mark.
pub struct Judged {
    pub formula: Submission,
    pub demands: Demands,
    pub marked: Marked,
}

impl Judged {
    /// For a formula that is right only thanks to its givens, a wrong grid that it allows without them.
    pub fn fault_hidden_by_givens(&self, limit: Limit) -> Option<Allowed> {
        let is_right = !self.marked.is_wrong() && self.marked.stop.is_none();
        if !is_right || self.demands.givens.is_empty() {
            return None;
        }
        self.formula.allowed_without_givens(limit)
    }
}

/// Why a formula gets no mark.
#[derive(Debug)]
pub enum Refusal {
    /// It is like no Sudoku under any side and numbering that were left open.
    NoFit,
    /// It has only unit clauses.
    OnlyGivens,
    /// It is a pair's formula, and was to be marked as one grid's.
    TwoGrids,
    /// The table of variables seems to be that of another formula.
    AnotherTable,
    /// It is wrong under `numbering`, which may not be its own.
    InDoubt {
        numbering: Numbering,
        doubt: Doubt,
    },
    Stopped(Stop),
}

impl From<Stop> for Refusal {
    fn from(stop: Stop) -> Self {
        Self::Stopped(stop)
    }
}

/// One guess at a formula's shape and numbering, and how well the file fits it.
struct Reading {
    rules: Arc<Rules>,
    numbering: Numbering,
    fit: Fit,
}

impl Reading {
    fn in_doubt(&self, doubt: Doubt) -> Refusal {
        Refusal::InDoubt { numbering: self.numbering.clone(), doubt }
    }

    fn side(&self) -> usize {
        self.rules.shape().side()
    }

    /// The higher the better. On a tie, more clauses that say "this cell has some digit" win, as
    /// an unfinished formula usually has those.
    fn rank(&self) -> (i64, usize) {
        (self.fit.score(), self.fit.cell_clauses)
    }

    /// How many of the grid's variables are in the file.
    fn used(&self) -> usize {
        self.rules.shape().cells() * self.side() - self.fit.unused
    }
}

impl Setting {
    /// Marks `file` under the reading that suits it, or says why it cannot be marked.
    pub fn judge(&self, file: &Dimacs, limit: Limit) -> Result<Judged, Refusal> {
        let readings = self.best_readings(file, limit)?;
        if self.is_more_like_a_pair(file, readings.first(), limit)? {
            return Err(Refusal::TwoGrids);
        }
        let Some((best, others)) = readings.split_first() else {
            let has_only_units = file.clauses.iter().all(|clause| clause.literals.len() == 1);
            return Err(if has_only_units { Refusal::OnlyGivens } else { Refusal::NoFit });
        };
        let judged = self.mark(file, best, limit);
        if !judged.marked.is_wrong() {
            if self.is_wrong_under_a_tie(file, &judged, best, others, limit) {
                return Err(best.in_doubt(Doubt::Givens));
            }
            return Ok(judged);
        }
        if let Some(other) = self.right_under_another(file, best, others, limit)? {
            return Ok(other);
        }
        if let Some(numbering) = &self.numbering {
            // An encoder that goes through a set may number its variables anew on each run.
            let is_misfit = best.fit.stray > best.fit.fitting || best.fit.unused > best.used();
            if numbering.table().is_some() && is_misfit {
                return Err(Refusal::AnotherTable);
            }
            return Ok(judged);
        }
        if let Some(mirrored) = self.right_when_mirrored(file, &readings, limit) {
            return Ok(mirrored);
        }
        match doubt::find(&judged, &best.fit, self.givens.is_some(), limit)? {
            Some(doubt) => Err(best.in_doubt(doubt)),
            None => Ok(judged),
        }
    }

    /// Whether `judged`, which is right under the `best` reading, is so only by luck, and is wrong
    /// under a reading that fits just as well. A formula that lacks its box rules fits every order
    /// of row, column and digit, and each order makes another puzzle of its givens.
    fn is_wrong_under_a_tie(
        &self,
        file: &Dimacs,
        judged: &Judged,
        best: &Reading,
        others: &[Reading],
        limit: Limit,
    ) -> bool {
        let ties: Vec<&Reading> =
            others.iter().filter(|other| other.rank() == best.rank()).collect();
        !ties.is_empty()
            && self.is_right_by_luck(judged, limit)
            && ties.iter().any(|other| self.mark(file, other, limit).marked.is_wrong())
    }

    /// Whether `judged` passed only because the givens in its own unit clauses have no solution.
    /// Any formula that contradicts itself would pass then, so its other clauses must be the rules.
    pub fn is_vacuously_right(&self, judged: &Judged, limit: Limit) -> Result<bool, Stop> {
        if self.givens.is_some() || judged.marked.is_wrong() || !judged.marked.has_no_solution {
            return Ok(false);
        }
        Ok(!judged.formula.has_right_rules(limit)?)
    }

    /// Whether the formula's rules are too weak, and only its own unit clauses make up for that.
    fn is_right_by_luck(&self, judged: &Judged, limit: Limit) -> bool {
        self.givens.is_none() && judged.formula.allowed_without_givens(limit).is_some()
    }

    /// A formula that is wrong under the `best` reading may be right under one that fits about as well.
    fn right_under_another(
        &self,
        file: &Dimacs,
        best: &Reading,
        others: &[Reading],
        limit: Limit,
    ) -> Result<Option<Judged>, Refusal> {
        // A variable that is in no clause may have any value, so that reading cannot be right.
        for reading in others.iter().filter(|other| other.fit.unused == 0) {
            let other = self.mark(file, reading, limit);
            // Givens that only clash when they are read in this way make no formula right.
            if other.marked.is_wrong() || other.marked.has_no_solution {
                continue;
            }
            if !self.is_right_by_luck(&other, limit) {
                return Ok(Some(other));
            }
            if reading.rank() == best.rank() {
                return Err(best.in_doubt(Doubt::Givens));
            }
        }
        Ok(None)
    }

    /// Tries each reading with its rows, columns or digits counting backward. That fits the rules
    /// just as well, so only the givens of a known puzzle can show it.
    fn right_when_mirrored(
        &self,
        file: &Dimacs,
        readings: &[Reading],
        limit: Limit,
    ) -> Option<Judged> {
        let givens = self.givens.as_deref()?;
        let units = file.clauses.iter().filter(|clause| clause.literals.len() == 1);
        let units: FxHashSet<i32> = units.map(|clause| clause.literals[0]).collect();
        for reading in readings {
            // Each of its unit clauses is a given already, so nothing counts backward.
            if reading.fit.givens == reading.fit.units {
                continue;
            }
            let side = reading.side();
            for letters in ["d", "r", "c", "rc", "rd", "cd", "rcd"] {
                let numbering = reading.numbering.mirrored(letters, side)?;
                let numbers = numbering.variables(reading.rules.shape()).ok()?;
                if !states_all_givens(&units, &numbers, givens, side) {
                    continue;
                }
                let mirrored =
                    Reading { rules: Arc::clone(&reading.rules), numbering, fit: reading.fit };
                let judged = self.mark(file, &mirrored, limit);
                if !judged.marked.is_wrong() {
                    return Some(judged);
                }
            }
        }
        None
    }

    fn mark(&self, file: &Dimacs, reading: &Reading, limit: Limit) -> Judged {
        let formula = Submission::new(file, Arc::clone(&reading.rules), reading.numbering.clone());
        let demands = formula.demands(self.givens.as_deref());
        let marked = formula.mark(&demands, limit);
        Judged { formula, demands, marked }
    }

    /// Whether a file that was to be one grid's fits a pair far better. Read as one grid, a pair's
    /// formula has many strays, as the variables of its second grid pass for helpers.
    fn is_more_like_a_pair(
        &self,
        file: &Dimacs,
        as_one_grid: Option<&Reading>,
        limit: Limit,
    ) -> Result<bool, Stop> {
        let fit = as_one_grid.map(|reading| reading.fit).unwrap_or_default();
        let has_few_strays =
            fit.fitting > FITTING_FOR_EACH_STRAY * (fit.stray + fit.stray_with_helpers);
        if self.grids == 2 || has_few_strays {
            return Ok(false);
        }
        let rules = vec![Rule::Pair { exempt: Vec::new() }];
        let as_pair = Self { shape: None, grids: 2, rules, givens: None, numbering: None };
        let Some(pair) = as_pair.best_readings(file, limit)?.into_iter().next() else {
            return Ok(false);
        };
        let fits_half_again_as_well = 2 * pair.fit.score() > 3 * fit.score();
        Ok(pair.fit.is_most_of_the_file() && fits_half_again_as_well)
    }

    /// The reading that fits best, and then those that fit about as well.
    fn best_readings(&self, file: &Dimacs, limit: Limit) -> Result<Vec<Reading>, Stop> {
        let mut readings = self.all_readings(file, limit)?;
        if self.numbering.is_none() {
            readings.retain(|reading| reading.fit.fitting > reading.fit.stray);
        }
        // A reading goes if a smaller side covers as many of the file's variables. Under
        // 100r+10c+d, for example, a 9x9 formula could also be read as a part of a 10x10.
        let sizes: Vec<(usize, usize)> =
            readings.iter().map(|reading| (reading.side(), reading.used())).collect();
        readings.retain(|reading| {
            !sizes.iter().any(|&(side, used)| side < reading.side() && used == reading.used())
        });
        readings.sort_by_key(|reading| Reverse(reading.rank()));
        if let Some(best) = readings.first().map(|reading| reading.fit.score()) {
            // Under a numbering that was given, a score may be negative.
            let least = best.min(best * NEAR_TIE_PERCENT / 100);
            readings.retain(|reading| reading.fit.score() >= least);
        }
        Ok(readings)
    }

    /// A reading for each shape and numbering whose variables the file has enough of.
    fn all_readings(&self, file: &Dimacs, limit: Limit) -> Result<Vec<Reading>, Stop> {
        let uses = count_uses(file);
        let guesses = guess_grid_variables(file, &uses);
        let is_all_given = self.shape.is_some() && self.numbering.is_some();
        let least_percent = if is_all_given { 0 } else { LEAST_USED_PERCENT };
        let mut readings = Vec::new();
        for shape in self.shapes() {
            let least_used = shape.cells() * shape.side() * least_percent / 100;
            if uses.len() < least_used {
                continue;
            }
            let Ok(rules) = Rules::checked(shape, self.rules.clone()) else { continue };
            for numberings in self.numberings(&guesses, shape) {
                // These numberings differ only in the order of their letters, so they all use the
                // same variables.
                let Some(Ok(numbers)) = numberings.first().map(|first| first.variables(shape))
                else {
                    continue;
                };
                let used = numbers.iter().filter(|number| uses.contains_key(number)).count();
                if used < least_used {
                    continue;
                }
                limit.check()?;
                let scopes = Scopes::new(file, &numbers, numbers.len() - used);
                for numbering in numberings {
                    let Ok(numbers) = numbering.variables(shape) else { continue };
                    let fit = scopes.fit(&rules, &numbers, self.givens.as_deref());
                    readings.push(Reading { rules: Arc::clone(&rules), numbering, fit });
                }
            }
        }
        Ok(readings)
    }

    /// The numberings to consider, in one list for each set of strides.
    fn numberings(&self, guesses: &[Vec<u32>], shape: Shape) -> Vec<Vec<Numbering>> {
        if let Some(numbering) = &self.numbering {
            return vec![vec![numbering.clone()]];
        }
        // Only a puzzle tells rows from columns, so without one the first three orders are enough.
        let orders = if self.givens.is_some() { &ORDERS[..] } else { &ORDERS[..3] };
        let mut lists = Vec::new();
        for strides in Strides::all(guesses, shape.side(), shape.grids) {
            lists.push(orders.iter().filter_map(|&order| strides.numbering(order)).collect());
        }
        lists
    }

    /// The shapes to consider. The largest come first, as a part of a grid may fit as well as the
    /// whole.
    fn shapes(&self) -> Vec<Shape> {
        if let Some(shape) = self.shape {
            return vec![shape];
        }
        let mut shapes = Vec::new();
        for boxes in (MIN_SIDE..=LARGEST_SIDE).rev().filter_map(BoxSize::usual) {
            if boxes.rows == boxes.columns {
                shapes.push(Shape::new(boxes, self.grids));
            } else if self.grids == 1 {
                shapes.push(Shape::new(boxes, 1));
                shapes.push(Shape::new(boxes.transposed(), 1));
            }
        }
        shapes
    }
}

/// Whether each given has its variable, of those in `numbers`, among the unit clauses.
fn states_all_givens(
    units: &FxHashSet<i32>,
    numbers: &[u32],
    givens: &[Digit],
    side: usize,
) -> bool {
    for (cell, &digit) in givens.iter().enumerate() {
        if digit == BLANK {
            continue;
        }
        let number = numbers[cell * side + usize::from(digit) - 1];
        if !units.contains(&(number as i32)) {
            return false;
        }
    }
    true
}
