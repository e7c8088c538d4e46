//! A way to make each kind of rule at random.

use rand::prelude::*;
use rand::rngs::ChaCha8Rng;

use crate::sudoku::rules::{Relation, Rule, Signs, Slope, Table, View};
use crate::sudoku::{Digit, Shape};

/// One kind of rule: how to make it, and how to tell that it was made.
struct Maker {
    make: fn(&mut Draft) -> Rule,
    recognises: fn(&Rule) -> bool,
}

/// Turns lines of `pattern => function` into [`MAKERS`], and into a match on the same patterns. The
/// match has no wildcard, so a new rule does not compile until it has a line.
macro_rules! makers {
    ($($pattern:pat => $make:expr,)*) => {
        const MAKERS: &[Maker] =
            &[$(Maker { make: $make, recognises: |rule| matches!(rule, $pattern) }),*];

        #[allow(unreachable_patterns, reason = "a rule may have several makers")]
        const _: fn(&Rule) = |rule| match rule {
            $($pattern => {})*
            // This one needs a second grid, so `small` and `random_puzzle` make it.
            Rule::Pair { .. } => {}
        };
    };
}

// Tests pick a kind by its place in this list, so a new one goes at the end.
makers! {
    Rule::Diagonal(_) => diagonal,
    Rule::Jigsaw(_) => jigsaw,
    Rule::Windoku => |_| Rule::Windoku,
    Rule::Disjoint => |_| Rule::Disjoint,
    Rule::AntiKnight => |_| Rule::AntiKnight,
    Rule::AntiKing => |_| Rule::AntiKing,
    Rule::NonConsecutive | Rule::AllGiven(_) => unrelated_neighbours,
    Rule::PencilMarks { .. } => pencil_marks,
    Rule::Parity { .. } => parity,
    Rule::ExtraRegion(_) => |draft| Rule::ExtraRegion(draft.cells()),
    Rule::Cage { .. } => |draft| Rule::Cage { cells: draft.cells(), total: Some(draft.total) },
    Rule::Sum { .. } => sum,
    Rule::Arrow { .. } => arrow,
    Rule::Arrow { .. } => pill_arrow,
    Rule::Thermometer(_) => thermometer,
    Rule::Whisper { .. } => |draft| Rule::Whisper { cells: draft.cells(), gap: draft.digit.min(2) },
    Rule::Renban(_) => |draft| Rule::Renban(draft.cells()),
    Rule::Palindrome(_) => |draft| Rule::Palindrome(draft.cells()),
    Rule::Between(_) => |draft| Rule::Between(draft.cells()),
    Rule::RegionSum(_) => region_sum,
    Rule::Sign { .. } => sign,
    Rule::Quadruple { .. } => |draft| Rule::Quadruple { cells: draft.cells(), digits: draft.two_digits() },
    Rule::Sandwich { .. } => |draft| Rule::Sandwich { cells: draft.column(), total: draft.total % 8 },
    Rule::Outside { view: View::Skyscraper, .. } => |draft| outside(View::Skyscraper, draft),
    Rule::Outside { view: View::XSum, .. } => |draft| outside(View::XSum, draft),
    Rule::Outside { view: View::NumberedRoom, .. } => |draft| outside(View::NumberedRoom, draft),
    Rule::Indexer { .. } => |draft| Rule::Indexer { cell: draft.cells[0], along_row: draft.rng.random() },
    Rule::DoubleArrow(_) => |draft| Rule::DoubleArrow(draft.cells()),
    Rule::Zipper(_) => |draft| Rule::Zipper(draft.cells()),
    Rule::Modular { .. } => |draft| Rule::Modular { cells: draft.cells(), modulus: draft.digit.min(3) },
    Rule::Entropic(_) => |draft| Rule::Entropic(draft.cells()),
    Rule::Lockout { .. } => |draft| Rule::Lockout { cells: draft.cells(), gap: u32::from(draft.digit % 3) },
    Rule::SlowThermometer(_) => |draft| Rule::SlowThermometer(draft.cells()),
    Rule::Nabner(_) => |draft| Rule::Nabner(draft.at_most(3)),
    Rule::WeightedSum { .. } => weighted_sum,
    Rule::EqualSums(_) => |draft| Rule::EqualSums(draft.cells.chunks(2).map(Vec::from).collect()),
    Rule::SumLine { .. } => sum_line,
    Rule::Lunchbox { .. } => |draft| Rule::Lunchbox { cells: draft.spaced(3), total: draft.total % 4 },
    Rule::CountingCircles(_) => |draft| Rule::CountingCircles(draft.spaced(5)),
    Rule::SameValues(_) => same_values,
    Rule::Contains { .. } => contains,
    Rule::Table { .. } => table,
    Rule::LittleKiller { .. } => little_killer,
    Rule::Clone(_) => clone,
    Rule::Either(_) => either,
}

/// The kinds of rule that [`random_rule`] makes.
pub const KINDS_OF_RULE: usize = MAKERS.len();

/// A rule of the given kind, on cells that may repeat. Its numbers are near to what `grid` has.
pub fn random_rule(kind: usize, shape: Shape, grid: &[Digit], rng: &mut ChaCha8Rng) -> Rule {
    let maker = &MAKERS[kind];
    let rule = (maker.make)(&mut Draft::new(shape, grid, rng));
    assert!((maker.recognises)(&rule), "maker {kind} made another kind of rule: {rule:?}");
    rule
}

/// The random parts that most rules are made from.
struct Draft<'a> {
    side: usize,
    /// A full grid, which the rule should often fit.
    grid: &'a [Digit],
    rng: &'a mut ChaCha8Rng,
    /// Two to five cells.
    cells: Vec<usize>,
    /// Near to their total in `grid`.
    total: u32,
    /// Any digit but the highest.
    digit: Digit,
}

impl<'a> Draft<'a> {
    fn new(shape: Shape, grid: &'a [Digit], rng: &'a mut ChaCha8Rng) -> Self {
        let length = rng.random_range(2..=5usize);
        let cells: Vec<usize> = (0..length).map(|_| rng.random_range(0..shape.cells())).collect();
        let total = nearly_the_total(&cells, grid, 5, rng);
        let digit = rng.random_range(1..shape.side() as Digit);
        Self { side: shape.side(), grid, rng, cells, total, digit }
    }

    fn cells(&self) -> Vec<usize> {
        self.cells.clone()
    }

    fn at_most(&self, count: usize) -> Vec<usize> {
        self.cells.iter().copied().take(count).collect()
    }

    /// As many cells, but `step` apart from the first on, so that none repeats.
    fn spaced(&self, step: usize) -> Vec<usize> {
        (0..self.cells.len()).map(|n| (self.cells[0] + step * n) % self.grid.len()).collect()
    }

    /// The column of the first cell, from the top.
    fn column(&self) -> Vec<usize> {
        (0..self.side).map(|row| row * self.side + self.cells[0] % self.side).collect()
    }

    /// The random digit, and the one that the first cell holds.
    fn two_digits(&self) -> Vec<Digit> {
        vec![self.digit, self.grid[self.cells[0]]]
    }
}

/// The total of `cells` in `grid`, which is one too high once in `odds` times.
pub fn nearly_the_total(cells: &[usize], grid: &[Digit], odds: u32, rng: &mut ChaCha8Rng) -> u32 {
    let total = cells.iter().map(|&cell| u32::from(grid[cell])).sum();
    if rng.random_ratio(1, odds) { total + 1 } else { total }
}

fn diagonal(draft: &mut Draft) -> Rule {
    Rule::Diagonal(*[Slope::Rising, Slope::Falling].choose(draft.rng).unwrap())
}

/// Each region takes one cell of each digit, so the grid fits.
fn jigsaw(draft: &mut Draft) -> Rule {
    let mut cells: Vec<usize> = (0..draft.grid.len()).collect();
    cells.shuffle(draft.rng);
    cells.sort_by_key(|&cell| draft.grid[cell]);
    let region = |first: usize| cells.iter().copied().skip(first).step_by(draft.side).collect();
    Rule::Jigsaw((0..draft.side).map(region).collect())
}

fn unrelated_neighbours(draft: &mut Draft) -> Rule {
    let rules = [
        Rule::NonConsecutive,
        Rule::AllGiven(Signs::WhiteDots),
        Rule::AllGiven(Signs::BlackDots),
        Rule::AllGiven(Signs::XAndV),
    ];
    rules.choose(draft.rng).unwrap().clone()
}

fn pencil_marks(draft: &mut Draft) -> Rule {
    Rule::PencilMarks { cell: draft.cells[0], digits: draft.two_digits().into_iter().collect() }
}

fn parity(draft: &mut Draft) -> Rule {
    Rule::Parity { cell: draft.cells[0], is_odd: draft.rng.random() }
}

fn sum(draft: &mut Draft) -> Rule {
    Rule::Sum { cells: draft.cells(), total: draft.total }
}

fn arrow(draft: &mut Draft) -> Rule {
    let cells = draft.at_most(3);
    Rule::Arrow { circle: vec![cells[0]], from: cells[0], shaft: cells[1..].to_vec() }
}

/// An arrow whose circle holds a number of two digits.
fn pill_arrow(draft: &mut Draft) -> Rule {
    let shaft = (0..6).map(|_| draft.rng.random_range(0..draft.grid.len())).collect();
    Rule::Arrow { circle: draft.at_most(2), from: draft.cells[0], shaft }
}

fn thermometer(draft: &mut Draft) -> Rule {
    Rule::Thermometer(draft.at_most(3))
}

/// Each cell is followed by one beside it, so that some stretches have two cells.
fn region_sum(draft: &mut Draft) -> Rule {
    let cells = draft.cells.iter().flat_map(|&cell| [cell, cell ^ 1]);
    Rule::RegionSum(cells.take(draft.cells.len()).collect())
}

fn sign(draft: &mut Draft) -> Rule {
    let relations = [
        Relation::Difference(draft.digit),
        Relation::Ratio(2),
        Relation::Total(draft.digit + 2),
        Relation::Greater,
    ];
    let relation = *relations.choose(draft.rng).unwrap();
    Rule::Sign { cells: [draft.cells[0], draft.cells[1]], relation }
}

/// A clue below a column.
fn outside(view: View, draft: &mut Draft) -> Rule {
    let mut cells = draft.column();
    cells.reverse();
    let clue = if view == View::XSum { draft.total } else { draft.digit.into() };
    Rule::Outside { view, cells, clue }
}

fn weighted_sum(draft: &mut Draft) -> Rule {
    let weights = [2, -1, 1, 0, -2][..draft.cells.len()].to_vec();
    Rule::WeightedSum { cells: draft.cells(), weights, total: draft.digit.into() }
}

fn sum_line(draft: &mut Draft) -> Rule {
    let total = u32::from(draft.digit) + 3;
    Rule::SumLine { cells: draft.cells(), total, is_loop: draft.rng.random() }
}

fn same_values(draft: &mut Draft) -> Rule {
    Rule::SameValues(draft.cells.chunks_exact(draft.cells.len() / 2).map(Vec::from).collect())
}

fn contains(draft: &mut Draft) -> Rule {
    Rule::Contains {
        cells: draft.cells(),
        digits: draft.two_digits(),
        is_exact: draft.rng.random(),
    }
}

/// A table that allows about three pairs of digits in four.
fn table(draft: &mut Draft) -> Rule {
    let bits = draft.rng.random::<u64>() | draft.rng.random::<u64>();
    let table = Table::of(draft.side, |a, b| bits >> (6 * a + b) & 1 == 1);
    Rule::Table { cells: draft.cells(), table, all_pairs: draft.rng.random(), label: String::new() }
}

/// A diagonal that runs down and to the right from the top row.
fn little_killer(draft: &mut Draft) -> Rule {
    let column = draft.cells[0] % draft.side;
    let cells: Vec<usize> =
        (0..draft.side - column).map(|row| row * draft.side + column + row).collect();
    let total = nearly_the_total(&cells, draft.grid, 5, draft.rng);
    Rule::LittleKiller { cells, total }
}

/// Each cell is paired with another, which mostly holds the same digit in the grid.
fn clone(draft: &mut Draft) -> Rule {
    let grid = draft.grid;
    let mut pairs = Vec::new();
    for cell in draft.at_most(3) {
        let may_differ = draft.rng.random_ratio(1, 5);
        let others = (0..grid.len()).filter(|&other| other != cell);
        let twins = others.filter(|&other| may_differ || grid[other] == grid[cell]);
        pairs.push([cell, twins.choose(draft.rng).unwrap()]);
    }
    Rule::Clone(pairs)
}

fn either(draft: &mut Draft) -> Rule {
    Rule::Either(vec![vec![thermometer(draft)], vec![sum(draft), parity(draft)]])
}
