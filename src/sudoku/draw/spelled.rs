//! Clues that a picture cannot show beyond doubt, written out cell by cell for its key.
//!
//! Two lines may meet in a cell, a line may jump, and one clue may hide another. No way of drawing
//! settles all such cases, and words do.

use crate::sudoku::rules::Rule;
use crate::sudoku::{Shape, Symbols};

/// A sentence for each of `rules` that needs one.
pub fn unclear_clues(rules: &[Rule], shape: Shape, symbols: Symbols) -> Vec<String> {
    let clues = Vec::from_iter(rules.iter().filter_map(DrawnClue::of));
    let is_unclear = |clue: &&DrawnClue| {
        clue.is_unclear_alone(shape)
            || clues.iter().any(|other| other.rule != clue.rule && clue.merges_with(other))
    };
    let unclear = clues.iter().filter(is_unclear).map(|clue| clue.rule);
    let choices = rules.iter().filter(|rule| matches!(rule, Rule::Either(_)));
    unclear
        .chain(choices)
        .map(|rule| format!("In full: {}.", in_words(rule, shape, symbols)))
        .collect()
}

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
    /// `None` if it has a place of its own, or tags that leave no doubt.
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

    fn is_unclear_alone(&self, shape: Shape) -> bool {
        let cells = &self.cells;
        let touch = |a: usize, b: usize| {
            (0..2).all(|axis| shape.position(a)[axis].abs_diff(shape.position(b)[axis]) <= 1)
        };
        let jumps = |cells: &[usize]| cells.windows(2).any(|two| !touch(two[0], two[1]));
        (1..cells.len()).any(|place| cells[..place].contains(&cells[place]))
            || match self.rule {
                Rule::Arrow { from, shaft, .. } => jumps(&[&[*from], &shaft[..]].concat()),
                Rule::Lunchbox { .. } => {
                    jumps(cells)
                        || cells.windows(3).any(|three| three[0] + three[2] != 2 * three[1])
                }
                _ => matches!(self.form, ClueShape::Line | ClueShape::Sign) && jumps(cells),
            }
    }

    fn merges_with(&self, other: &Self) -> bool {
        let shared = |from: usize| {
            self.cells[from..].iter().filter(|cell| other.cells.contains(cell)).count()
        };
        self.form == other.form
            && match self.form {
                ClueShape::Cage | ClueShape::Shading => shared(0) > 0,
                ClueShape::Sign => shared(0) == self.cells.len().max(other.cells.len()),
                ClueShape::Line if self.rule.kind() != other.rule.kind() => shared(0) > 1,
                // Branches from one bulb or one circle are plain to see.
                ClueShape::Line
                    if matches!(self.rule, Rule::Arrow { .. } | Rule::Thermometer(_)) =>
                {
                    let trunk =
                        self.cells.iter().zip(&other.cells).take_while(|(a, b)| a == b).count();
                    shared(trunk) > 0 || trunk == self.cells.len().min(other.cells.len())
                }
                ClueShape::Line => shared(0) > 0,
            }
    }
}

fn in_words(rule: &Rule, shape: Shape, symbols: Symbols) -> String {
    let all = |rules: &Vec<Rule>| {
        Vec::from_iter(rules.iter().map(|rule| in_words(rule, shape, symbols))).join("; and ")
    };
    let listed = |digits: &mut dyn Iterator<Item = _>, between: &str| {
        Vec::from_iter(digits.map(|digit| symbols.name(digit))).join(between)
    };
    let detail = match rule {
        Rule::Either(branches) => {
            return format!(
                "either {}",
                Vec::from_iter(branches.iter().map(|branch| format!("({})", all(branch))))
                    .join(" or ")
            );
        }
        Rule::PencilMarks { cell, digits } => {
            return format!(
                "{} is {}",
                shape.short_name(*cell),
                listed(&mut digits.iter(), " or ")
            );
        }
        Rule::Sign { .. } | Rule::Sandwich { .. } => return rule.name(shape),
        Rule::Quadruple { digits, .. } | Rule::Contains { digits, .. } => {
            format!(", with {}", listed(&mut digits.iter().copied(), ", "))
        }
        Rule::WeightedSum { weights, total, .. } => {
            format!(", with the factors {weights:?} and the total {total}")
        }
        Rule::Whisper { gap, .. } => format!(", with a gap of {gap}"),
        Rule::Lockout { gap, .. } => format!(", with a gap of {gap}"),
        Rule::SumLine { is_loop: true, .. } => ", as a loop".into(),
        _ => String::new(),
    };
    // The name ends with the first cell.
    let later = rule
        .clue_cells()
        .into_iter()
        .flatten()
        .skip(1)
        .map(|cell| format!(", {}", shape.short_name(cell)));
    format!("{}{}{detail}", rule.name(shape), String::from_iter(later))
}
