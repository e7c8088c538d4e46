//! Clues that a picture cannot show beyond doubt, written out cell by cell for its key.
//!
//! Two lines may meet in a cell, a line may jump, and one clue may hide another. No way of drawing
//! settles all such cases, and words do.

use crate::sudoku::rules::Rule;
use crate::sudoku::{Digit, Shape, Symbols};

/// A sentence for each of `rules` that needs one.
pub fn unclear_clues(rules: &[Rule], shape: Shape, symbols: Symbols) -> Vec<String> {
    let clues: Vec<DrawnClue> = rules.iter().filter_map(DrawnClue::of).collect();
    let mut unclear = Vec::new();
    for clue in &clues {
        if clue.is_unclear_alone(shape) || clues.iter().any(|other| clue.merges_with(other)) {
            unclear.push(clue.rule);
        }
    }
    // No drawing makes a choice clear.
    unclear.extend(rules.iter().filter(|rule| matches!(rule, Rule::Either(_))));
    unclear.iter().map(|rule| format!("In full: {}.", in_words(rule, shape, symbols))).collect()
}

/// How a clue is drawn. Only clues that are drawn alike can be mistaken for one another.
#[derive(Clone, Copy, PartialEq, Eq)]
enum ClueShape {
    /// Drawn through its cells, in order.
    Line,
    /// Drawn round its cells, with a number in a corner.
    Cage,
    Shading,
    /// Drawn between its cells.
    Sign,
}

struct DrawnClue<'r> {
    rule: &'r Rule,
    form: ClueShape,
    cells: Vec<usize>,
}

impl<'r> DrawnClue<'r> {
    /// `None` if `rule` cannot be misread, as it has a place of its own or is marked with tags.
    fn of(rule: &'r Rule) -> Option<Self> {
        use Rule::*;
        let form = match rule {
            Arrow { .. }
            | Thermometer(_)
            | SlowThermometer(_)
            | Whisper { .. }
            | Renban(_)
            | Palindrome(_)
            | Between(_)
            | RegionSum(_)
            | DoubleArrow(_)
            | Zipper(_)
            | Modular { .. }
            | Entropic(_)
            | Lockout { .. }
            | Nabner(_)
            | SumLine { .. }
            | Table { .. } => ClueShape::Line,
            Cage { .. } | Sum { .. } | WeightedSum { .. } | Lunchbox { .. } | Contains { .. } => {
                ClueShape::Cage
            }
            ExtraRegion(_) => ClueShape::Shading,
            Sign { .. } | Quadruple { .. } => ClueShape::Sign,
            _ => return None,
        };
        Some(Self { rule, form, cells: rule.clue_cells()? })
    }

    /// Whether the drawing would leave doubt about the cells or their order, even with no other clue.
    fn is_unclear_alone(&self, shape: Shape) -> bool {
        let cells = &self.cells;
        let repeats_a_cell = (1..cells.len()).any(|place| cells[..place].contains(&cells[place]));
        if repeats_a_cell {
            return true;
        }
        match self.rule {
            Rule::Arrow { from, shaft, .. } => {
                let mut path = vec![*from];
                path.extend(shaft);
                jumps(shape, &path)
            }
            // An outline shows the order of its cells only if they are in a straight line.
            Rule::Lunchbox { .. } => jumps(shape, cells) || bends(cells),
            _ => matches!(self.form, ClueShape::Line | ClueShape::Sign) && jumps(shape, cells),
        }
    }

    /// Whether the two clues differ, and one hides the other or seems to be part of it.
    fn merges_with(&self, other: &Self) -> bool {
        if self.rule == other.rule || self.form != other.form {
            return false;
        }
        let shared = count_shared(&self.cells, &other.cells);
        match self.form {
            ClueShape::Cage | ClueShape::Shading => shared > 0,
            ClueShape::Sign => shared == self.cells.len().max(other.cells.len()),
            // Lines of different kinds may cross.
            ClueShape::Line if self.rule.kind() != other.rule.kind() => shared > 1,
            // Branches from one bulb or one circle are plain to see.
            ClueShape::Line if matches!(self.rule, Rule::Arrow { .. } | Rule::Thermometer(_)) => {
                // The trunk is the cells that both lines start with.
                let trunk = self.cells.iter().zip(&other.cells).take_while(|(a, b)| a == b).count();
                let meet_again = count_shared(&self.cells[trunk..], &other.cells) > 0;
                let one_is_all_trunk = trunk == self.cells.len().min(other.cells.len());
                meet_again || one_is_all_trunk
            }
            ClueShape::Line => shared > 0,
        }
    }
}

/// How many of `cells` are among `others`.
fn count_shared(cells: &[usize], others: &[usize]) -> usize {
    cells.iter().filter(|cell| others.contains(cell)).count()
}

/// Whether some cell of `path` does not touch the next, even at a corner.
fn jumps(shape: Shape, path: &[usize]) -> bool {
    path.windows(2).any(|step| {
        let [row, column] = shape.position(step[0]);
        let [next_row, next_column] = shape.position(step[1]);
        row.abs_diff(next_row) > 1 || column.abs_diff(next_column) > 1
    })
}

/// Whether some step of `path` differs from the one before.
fn bends(path: &[usize]) -> bool {
    path.windows(3).any(|three| three[0] + three[2] != 2 * three[1])
}

/// `rule` with all its cells by name.
fn in_words(rule: &Rule, shape: Shape, symbols: Symbols) -> String {
    match rule {
        Rule::Either(branches) => {
            let mut options = Vec::new();
            for branch in branches {
                let parts: Vec<String> =
                    branch.iter().map(|rule| in_words(rule, shape, symbols)).collect();
                options.push(format!("({})", parts.join("; and ")));
            }
            format!("either {}", options.join(" or "))
        }
        Rule::PencilMarks { cell, digits } => {
            let digits: Vec<Digit> = digits.iter().collect();
            format!("{} is {}", shape.short_name(*cell), symbols.join(&digits, " or "))
        }
        Rule::Sign { .. } | Rule::Sandwich { .. } => rule.name(shape),
        _ => {
            // The name ends with the first cell.
            let mut words = rule.name(shape);
            let cells = rule.clue_cells().unwrap_or_default();
            for &cell in cells.iter().skip(1) {
                words += &format!(", {}", shape.short_name(cell));
            }
            words + &detail(rule, symbols)
        }
    }
}

/// What a rule says beyond its name and its cells.
fn detail(rule: &Rule, symbols: Symbols) -> String {
    match rule {
        Rule::Quadruple { digits, .. } | Rule::Contains { digits, .. } => {
            format!(", with {}", symbols.join(digits, ", "))
        }
        Rule::WeightedSum { weights, total, .. } => {
            format!(", with the factors {weights:?} and the total {total}")
        }
        Rule::Whisper { gap, .. } => format!(", with a gap of {gap}"),
        Rule::Lockout { gap, .. } => format!(", with a gap of {gap}"),
        Rule::SumLine { is_loop: true, .. } => ", as a loop".into(),
        _ => String::new(),
    }
}
