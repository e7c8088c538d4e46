//! A grid's mark in words, from which the author of a formula can mend their encoder.

use super::Flaw;
use super::clauses::{ClauseWords, counted, shortened};
use crate::cli::commands::numbering::numbered;
use crate::cli::commands::unanswered::stop_in_words;
use crate::sat::dimacs::Dimacs;
use crate::sat::{Lit, Renumbered};
use crate::sudoku::Digit;
use crate::sudoku::cnf::{Allowed, Demand, Demands, Forbidden, Marked, Submission};

const MOST_PLACES: usize = 12;

pub struct Words<'a> {
    pub file: &'a Dimacs,
    pub formula: &'a Submission,
    pub demands: &'a Demands,
}

impl ClauseWords for Words<'_> {
    fn file(&self) -> &Dimacs {
        self.file
    }

    fn cnf(&self) -> &Renumbered {
        &self.formula.cnf
    }

    /// As in `r1c1 is not 1`.
    fn meaning(&self, lit: Lit) -> Option<String> {
        let (cell, digit) = self.formula.placement(lit)?;
        let verb = if lit.is_positive() { "is" } else { "is not" };
        Some(format!("{} {verb} {digit}", self.cell_name(cell)))
    }
}

impl Words<'_> {
    /// What the file was taken to be about.
    pub fn reading(&self) -> String {
        let shape = self.formula.rules.shape();
        let side = shape.side();
        let what = if shape.grids == 2 { "pair" } else { "grid" };
        let boxes = match shape.boxes() {
            Some(boxes) if boxes.rows != boxes.columns => format!(" in {boxes} boxes"),
            _ => String::new(),
        };
        let givens = counted(self.demands.givens.len(), "given");
        let helpers = counted(self.formula.helpers(), "helper variable");
        format!(
            "a {side}x{side} {what}{boxes}, {}, with {givens} and {helpers}",
            numbered(&self.formula.numbering)
        )
    }

    pub fn notes(&self, marked: &Marked) -> Vec<String> {
        let mut notes = Vec::new();
        if marked.has_no_solution {
            notes.push(
                "the puzzle has no solution, so a formula is right only if it has no model".into(),
            );
        }
        if let Some(count) = marked.sampled {
            notes.push(format!("that it rules out no solution is not proved: it has helper variables, and of too many solutions {count} were tried"));
        }
        if marked.is_wrong()
            && let Some(stop) = marked.stop
        {
            notes.push(format!("it may have other faults too, as {}", stop_in_words(stop)));
        }
        notes
    }

    pub fn flaws(&self, marked: &Marked) -> Vec<Flaw> {
        let mut flaws = Vec::new();
        if let Some(allowed) = &marked.allowed {
            flaws.push(Flaw { name: "too-weak", words: self.too_weak(allowed) });
        }
        if let Some(forbidden) = &marked.forbidden {
            flaws.push(Flaw { name: "too-strong", words: self.too_strong(forbidden) });
        }
        flaws
    }

    fn too_weak(&self, allowed: &Allowed) -> String {
        let mut cells = vec![Vec::new(); self.formula.rules.shape().cells()];
        for &lit in &allowed.lits {
            if let Some((cell, digit)) = self.formula.placement(lit) {
                cells[cell].push(digit);
            }
        }
        format!(
            "too weak: it allows this grid, in which {}.\n{}{}",
            self.breach(allowed),
            self.grid(&cells),
            self.lack(allowed)
        )
    }

    pub fn thanks_to_givens(&self, allowed: &Allowed) -> String {
        let breach = self.breach(allowed);
        let lack = self.lack(allowed);
        format!(
            "it is right only thanks to its givens. Without them, it allows a grid in which {breach}.\n{lack}"
        )
    }

    fn too_strong(&self, Forbidden { digits, blame }: &Forbidden) -> String {
        let cells: Vec<Vec<Digit>> = digits.iter().map(|&digit| vec![digit]).collect();
        let grid = self.grid(&cells);
        let verdict = match (blame.is_joint, blame.clauses.len()) {
            (true, _) => "With that grid, no values of the helpers satisfy all of these:",
            (false, 1) => "It makes this clause false:",
            (false, _) => "It makes each of these clauses false:",
        };
        let lines = self.lines(&blame.clauses);
        format!("too strong: it rules out this solution.\n{grid}  {verdict}{lines}")
    }

    /// How the grid breaks the rule.
    fn breach(&self, Allowed { demand, clause, .. }: &Allowed) -> String {
        let first = clause[0];
        let second = clause.get(1).copied().unwrap_or(first);
        let (cell, digit) = self.formula.placement(first).unwrap_or_default();
        let (other_cell, other_digit) = self.formula.placement(second).unwrap_or_default();
        let cell = self.cell_name(cell);
        let other_cell = self.cell_name(other_cell);
        let place = self.place(*demand);
        match demand {
            Demand::Given { .. } => format!("{place} does not hold its given {digit}"),
            Demand::SomeDigit { .. } => format!("{place} has no digit"),
            Demand::OneDigit { .. } => format!("{place} has both {digit} and {other_digit}"),
            Demand::EveryDigit { .. } => format!("{place} has no {digit}"),
            Demand::NoRepeat { .. } => {
                format!("{digit} stands twice in {place}, at {cell} and {other_cell}")
            }
            Demand::AllDiffer { .. } => {
                format!("{cell} and {other_cell} both hold {digit} and must differ")
            }
        }
    }

    /// The rule, the clause that is missing, and where else that rule fails.
    fn lack(&self, Allowed { demand, clause, others, .. }: &Allowed) -> String {
        let rule = match *demand {
            Demand::Given { .. } => "each given stands in its cell".into(),
            Demand::SomeDigit { .. } => "each cell has some digit".into(),
            Demand::OneDigit { .. } => "no cell has two digits".into(),
            Demand::EveryDigit { .. } => "each row, column and box has every digit".into(),
            Demand::NoRepeat { .. } => "no row, column or box has a digit twice".into(),
            Demand::AllDiffer { group } => {
                let rules = &self.formula.rules;
                format!("no digit stands twice in {}", rules.name(&rules.groups()[group]))
            }
        };
        let mut words =
            format!("  The rule: {rule}.\n  A clause that is missing: {}", self.clause(clause));
        if !others.is_empty() {
            let places =
                shortened(others.iter().map(|&other| self.place(other)), MOST_PLACES, ", ");
            words += &format!("\n  The same rule also fails for {places}.");
        }
        words
    }

    fn place(&self, demand: Demand) -> String {
        let rules = &self.formula.rules;
        match demand {
            Demand::Given { cell, .. } | Demand::SomeDigit { cell } | Demand::OneDigit { cell } => {
                self.cell_name(cell)
            }
            Demand::NoRepeat { house } | Demand::EveryDigit { house } => rules.houses().name(house),
            Demand::AllDiffer { group } => {
                let names = rules.groups()[group].cells.iter().map(|&cell| self.cell_name(cell));
                shortened(names, 2, " with ")
            }
        }
    }

    fn cell_name(&self, cell: usize) -> String {
        self.formula.rules.shape().short_name(cell)
    }

    /// Draws the digits of each cell, with lines between the boxes.
    fn grid(&self, cells: &[Vec<Digit>]) -> String {
        let side = self.formula.rules.shape().side();
        let boxes = self.formula.rules.shape().boxes_or_whole_grid();
        let cells: Vec<String> = cells.iter().map(|digits| cell_text(digits)).collect();
        let width = cells.iter().map(String::len).max().unwrap_or(1);
        let mut text = String::new();
        for (number, row) in cells.chunks(side).enumerate() {
            let line = row_text(row, boxes.columns, width);
            if number > 0 && number % side == 0 {
                // A pair's second grid starts here.
                text.push('\n');
            } else if number > 0 && number % boxes.rows == 0 {
                let divider: String =
                    line.chars().map(|c| if c == '|' { '+' } else { '-' }).collect();
                text += &format!("    {divider}\n");
            }
            text += &format!("    {line}\n");
        }
        text
    }
}

/// A cell may have any number of digits: `.` for none, and `2/5` for two.
fn cell_text(digits: &[Digit]) -> String {
    if digits.is_empty() {
        return ".".into();
    }
    let digits: Vec<String> = digits.iter().map(Digit::to_string).collect();
    digits.join("/")
}

/// As in `1 2 | 3 4`, with each cell padded to `width`.
fn row_text(cells: &[String], box_columns: usize, width: usize) -> String {
    let padded: Vec<String> = cells.iter().map(|cell| format!("{cell:>width$}")).collect();
    let boxes: Vec<String> = padded.chunks(box_columns).map(|part| part.join(" ")).collect();
    boxes.join(" | ")
}
