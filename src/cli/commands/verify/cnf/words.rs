//! A mark in words, from which the author of a formula can mend their encoder.

use crate::sat::Lit;
use crate::sat::dimacs::Dimacs;
use crate::sudoku::Digit;
use crate::sudoku::cnf::{Allowed, Demand, Demands, Forbidden, Marked, Submission};

const MOST_CLAUSES: usize = 8;
const MOST_LITERALS: usize = 9;
const MOST_PLACES: usize = 12;

pub struct Words<'a> {
    pub file: &'a Dimacs,
    pub formula: &'a Submission,
    pub demands: &'a Demands,
}

impl Words<'_> {
    /// What the file was taken to be about.
    pub fn reading(&self) -> String {
        let shape = self.formula.rules.shape();
        let (side, what) = (shape.side(), if shape.grids == 2 { "pair" } else { "grid" });
        let boxes = shape.boxes().filter(|boxes| boxes.rows != boxes.columns);
        let boxes = boxes.map(|boxes| format!(" in {boxes} boxes")).unwrap_or_default();
        let givens = counted(self.demands.givens.len(), "given");
        let helpers = counted(self.formula.helpers(), "helper variable");
        format!(
            "a {side}x{side} {what}{boxes}, numbered {}, with {givens} and {helpers}",
            self.formula.numbering.text
        )
    }

    pub fn notes(&self, marked: &Marked) -> Vec<String> {
        let no_solution =
            "the puzzle has no solution, so a formula is right only if it has no model";
        let sampled = |count: usize| {
            format!(
                "that it rules out no solution is not proved: it has helper variables, and of too many solutions {count} were tried"
            )
        };
        let notes = [
            marked.has_no_solution.then(|| no_solution.into()),
            marked.sampled.map(sampled),
            marked
                .stop
                .filter(|_| marked.is_wrong())
                .map(|stop| format!("it may have other faults too, as {stop}")),
        ];
        notes.into_iter().flatten().collect()
    }

    pub fn too_weak(&self, allowed: &Allowed) -> String {
        let mut cells = vec![Vec::new(); self.formula.rules.shape().cells()];
        let placements = allowed.lits.iter().filter_map(|&lit| self.formula.placement(lit));
        placements.for_each(|(cell, digit)| cells[cell].push(digit));
        format!(
            "too weak: it allows this grid, in which {}.\n{}{}",
            self.breach(allowed),
            self.grid(&cells),
            self.lack(allowed)
        )
    }

    pub fn thanks_to_givens(&self, allowed: &Allowed) -> String {
        let (breach, lack) = (self.breach(allowed), self.lack(allowed));
        format!(
            "it is right only thanks to its givens. Without them, it allows a grid in which {breach}.\n{lack}"
        )
    }

    pub fn too_strong(&self, Forbidden { digits, clauses, is_joint }: &Forbidden) -> String {
        let grid = self.grid(&Vec::from_iter(digits.iter().map(|&digit| vec![digit])));
        let blame = match (is_joint, clauses.len()) {
            (true, _) => "With that grid, no values of the helpers satisfy all of these:",
            (false, 1) => "It makes this clause false:",
            (false, _) => "It makes each of these clauses false:",
        };
        let mut words = format!("too strong: it rules out this solution.\n{grid}  {blame}");
        for &place in clauses.iter().take(MOST_CLAUSES) {
            let mut lits = self.formula.clauses[place].clone();
            let clause = &self.file.clauses[place];
            lits.sort_by_cached_key(|&lit| {
                clause.literals.iter().position(|&own| i64::from(own) == self.formula.number(lit))
            });
            words += &format!("\n    line {}: {}", clause.line, self.clause(&lits));
        }
        words.extend(
            (clauses.len() > MOST_CLAUSES)
                .then(|| format!("\n    and {} more", clauses.len() - MOST_CLAUSES)),
        );
        words
    }

    /// How the grid breaks the rule.
    fn breach(&self, Allowed { demand, clause, .. }: &Allowed) -> String {
        let placement = |place: usize| {
            self.formula.placement(clause[place.min(clause.len() - 1)]).unwrap_or_default()
        };
        let ((cell, digit), (other_cell, other_digit)) = (placement(0), placement(1));
        let (place, name) =
            (self.place(*demand), |cell: usize| self.formula.rules.shape().short_name(cell));
        match demand {
            Demand::Given { .. } => format!("{place} does not hold its given {digit}"),
            Demand::SomeDigit { .. } => format!("{place} has no digit"),
            Demand::OneDigit { .. } => format!("{place} has both {digit} and {other_digit}"),
            Demand::EveryDigit { .. } => format!("{place} has no {digit}"),
            Demand::NoRepeat { .. } => format!(
                "{digit} stands twice in {place}, at {} and {}",
                name(cell),
                name(other_cell)
            ),
            Demand::AllDiffer { .. } => {
                format!("{} and {} both hold {digit} and must differ", name(cell), name(other_cell))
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
                format!(
                    "no digit stands twice in {}",
                    self.formula.rules.name(&self.formula.rules.groups()[group])
                )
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
                rules.shape().short_name(cell)
            }
            Demand::NoRepeat { house } | Demand::EveryDigit { house } => rules.houses().name(house),
            Demand::AllDiffer { group } => shortened(
                rules.groups()[group].cells.iter().map(|&cell| rules.shape().short_name(cell)),
                2,
                " with ",
            ),
        }
    }

    /// As in `-1 -5 0  (r1c1 is not 1, or r1c2 is not 1)`.
    fn clause(&self, lits: &[Lit]) -> String {
        let in_words = |&lit: &Lit| match self.formula.placement(lit) {
            Some((cell, digit)) => {
                let verb = if lit.is_positive() { "is" } else { "is not" };
                format!("{} {verb} {digit}", self.formula.rules.shape().short_name(cell))
            }
            None => format!("helper {} is {}", self.formula.number(lit).abs(), lit.is_positive()),
        };
        let numbers = shortened(
            lits.iter().map(|&lit| self.formula.number(lit).to_string()),
            4 * MOST_LITERALS,
            " ",
        );
        match lits {
            [] => "0  (an empty clause, which is never true)".into(),
            _ => format!(
                "{numbers} 0  ({})",
                shortened(lits.iter().map(in_words), MOST_LITERALS, ", or ")
            ),
        }
    }

    /// A cell may have any number of digits: `.` for none, and `2/5` for two.
    fn grid(&self, cells: &[Vec<Digit>]) -> String {
        let (side, boxes) =
            (self.formula.rules.shape().side(), self.formula.rules.shape().layout());
        let written =
            |digits: &Vec<Digit>| Vec::from_iter(digits.iter().map(Digit::to_string)).join("/");
        let cells = Vec::from_iter(
            cells.iter().map(written).map(|cell| if cell.is_empty() { ".".into() } else { cell }),
        );
        let width = cells.iter().map(String::len).max().unwrap_or(1);
        let part = |cells: &[String]| {
            Vec::from_iter(cells.iter().map(|cell| format!("{cell:>width$}"))).join(" ")
        };
        let row = |cells: &[String]| {
            format!("    {}\n", Vec::from_iter(cells.chunks(boxes.columns).map(part)).join(" | "))
        };
        let band = |cells: &[String]| String::from_iter(cells.chunks(side).map(row));
        let divider =
            row(&cells[..side]).trim_end()[4..].replace(|c| c != '|', "-").replace('|', "+");
        let grid = |cells: &[String]| {
            Vec::from_iter(cells.chunks(side * boxes.rows).map(band))
                .join(&format!("    {divider}\n"))
        };
        Vec::from_iter(cells.chunks(side * side).map(grid)).join("\n")
    }
}

fn counted(count: usize, noun: &str) -> String {
    match count {
        0 => format!("no {noun}s"),
        1 => format!("1 {noun}"),
        _ => format!("{count} {noun}s"),
    }
}

fn shortened(mut items: impl Iterator<Item = String>, most: usize, between: &str) -> String {
    let first = Vec::from_iter(items.by_ref().take(most)).join(between);
    match items.count() {
        0 => first,
        more => format!("{first}, and {more} more"),
    }
}
