//! The rules that people know by name. `meaning.rs` has each in words to print, and `reduce/` turns
//! each into *blocks*: general constraints, such as a sum.

use super::relation::{Relation, Table};
use crate::sudoku::{Digit, DigitSet, Shape};

/// *Neighbours* are cells that share an edge.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Rule {
    /// The two grids of a pair differ in every place but the `exempt` ones, which are sorted.
    Pair { exempt: Vec<usize> },
    /// A main diagonal of each grid holds every digit once.
    Diagonal(Slope),
    /// Each region holds every digit once.
    Jigsaw(Vec<Vec<usize>>),
    /// Box-shaped regions, from row 2 column 2 and one cell apart, each hold every digit once.
    Windoku,
    /// Cells at the same place in their boxes differ.
    Disjoint,
    /// Cells a knight's move apart differ.
    AntiKnight,
    /// Cells a king's move apart differ.
    AntiKing,
    /// No neighbours are consecutive.
    NonConsecutive,
    /// All signs of this kind are given: neighbours that have none are not related so.
    AllGiven(Signs),
    /// The cell holds one of these digits.
    PencilMarks { cell: usize, digits: DigitSet },
    /// The cell's digit is odd, or is even.
    Parity { cell: usize, is_odd: bool },
    /// The cells all differ.
    ExtraRegion(Vec<usize>),
    /// The cells all differ, and add up to the total if there is one.
    Cage { cells: Vec<usize>, total: Option<u32> },
    /// The cells add up to the total, and may repeat.
    Sum { cells: Vec<usize>, total: u32 },
    /// A diagonal's digits add up to the total, and may repeat. The total stands outside the grid,
    /// before the first cell.
    LittleKiller { cells: Vec<usize>, total: u32 },
    /// The shaft adds up to the number in the circle, which has a cell for each decimal place. The
    /// shaft is drawn from the circle's cell `from`.
    Arrow { circle: Vec<usize>, from: usize, shaft: Vec<usize> },
    /// The digits rise strictly from the bulb.
    Thermometer(Vec<usize>),
    /// Each digit differs from the next by at least the gap.
    Whisper { cells: Vec<usize>, gap: Digit },
    /// The digits are a run, in any order.
    Renban(Vec<usize>),
    /// The digits read the same both ways.
    Palindrome(Vec<usize>),
    /// The inner digits lie strictly between those at the two ends.
    Between(Vec<usize>),
    /// The stretches that the boxes, or else the regions, cut this line into all have the same sum.
    RegionSum(Vec<usize>),
    /// Two cells are related as the sign between them says: a dot, an X or V, or "greater than".
    Sign { cells: [usize; 2], relation: Relation },
    /// The cells hold these digits between them, with repeats counted.
    Quadruple { cells: Vec<usize>, digits: Vec<Digit> },
    /// In this row or column, the digits between the 1 and the highest add up to the total.
    Sandwich { cells: Vec<usize>, total: u32 },
    /// The two cells of each pair are equal.
    Clone(Vec<[usize; 2]>),
    /// A clue that looks along a row or a column, whose cells are listed from its side.
    Outside { view: View, cells: Vec<usize>, clue: u32 },
    /// With v in this cell, cell number v of its row holds the number of its column. Or the same
    /// with rows and columns swapped.
    Indexer { cell: usize, along_row: bool },
    /// The two ends have the total of the cells between.
    DoubleArrow(Vec<usize>),
    /// Cells equally far from the ends have one total, which is the middle digit if there is one.
    Zipper(Vec<usize>),
    /// Cells less than the modulus apart leave different remainders.
    Modular { cells: Vec<usize>, modulus: Digit },
    /// Cells less than three apart are in different thirds of the digits.
    Entropic(Vec<usize>),
    /// The ends differ by at least the gap, and no inner digit is in the range that they span.
    Lockout { cells: Vec<usize>, gap: u32 },
    /// The digits never fall from the bulb.
    SlowThermometer(Vec<usize>),
    /// Every two digits differ by at least 2.
    Nabner(Vec<usize>),
    /// The digits, each times its weight, add up to the total.
    WeightedSum { cells: Vec<usize>, weights: Vec<i64>, total: i64 },
    /// The parts all have the same sum.
    EqualSums(Vec<Vec<usize>>),
    /// The line cuts into runs that each add up to the total. A loop may be cut anywhere.
    SumLine { cells: Vec<usize>, total: u32, is_loop: bool },
    /// The cells all differ, and those between the lowest and the highest add up to the total.
    Lunchbox { cells: Vec<usize>, total: u32 },
    /// Each digit d that these cells hold, they hold d times.
    CountingCircles(Vec<usize>),
    /// The parts, which are of one size, hold the same digits, with repeats counted.
    SameValues(Vec<Vec<usize>>),
    /// The cells hold each of these digits at least, or exactly, as often as it is listed.
    Contains { cells: Vec<usize>, digits: Vec<Digit>, is_exact: bool },
    /// Each cell fits the table with the next one, or with every later one.
    Table { cells: Vec<usize>, table: Table, all_pairs: bool, label: String },
    /// All the rules of at least one branch hold.
    Either(Vec<Vec<Rule>>),
}

/// What a clue outside the grid says of its line. Here x is the first digit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum View {
    /// So many digits exceed all before them.
    Skyscraper,
    /// It is the total of the first x digits.
    XSum,
    /// It is digit number x.
    NumberedRoom,
}

/// A dot of either colour exempts its two cells from both rules about dots.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Signs {
    WhiteDots,
    /// These stand for each ratio that the puzzle's dots have, or for 2 if it has none.
    BlackDots,
    XAndV,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Slope {
    Falling,
    Rising,
}

impl Rule {
    pub const DIAGONALS: [Self; 2] =
        [Self::Diagonal(Slope::Falling), Self::Diagonal(Slope::Rising)];

    /// The rules that hold all over a grid, by their names in `--rules` and in JSON.
    pub const BY_NAME: [(&str, Self); 5] = [
        ("anti-knight", Self::AntiKnight),
        ("anti-king", Self::AntiKing),
        ("non-consecutive", Self::NonConsecutive),
        ("disjoint", Self::Disjoint),
        ("windoku", Self::Windoku),
    ];

    pub fn by_name(name: &str) -> Option<Self> {
        let (_, rule) = Self::BY_NAME.into_iter().find(|&(known, _)| known == name)?;
        Some(rule)
    }

    /// The regions of the first jigsaw in `list`.
    pub(super) fn jigsaw_regions(list: &[Self]) -> Option<&[Vec<usize>]> {
        for rule in list {
            if let Self::Jigsaw(regions) = rule {
                return Some(regions);
            }
        }
        None
    }

    /// The cells of a rule that is a clue in one part of the grid, and so may be mistyped.
    pub fn clue_cells(&self) -> Option<Vec<usize>> {
        let cells = match self {
            Self::Pair { .. }
            | Self::Diagonal(_)
            | Self::Jigsaw(_)
            | Self::Windoku
            | Self::Disjoint
            | Self::AntiKnight
            | Self::AntiKing
            | Self::NonConsecutive
            | Self::AllGiven(_) => return None,
            Self::PencilMarks { cell, .. }
            | Self::Parity { cell, .. }
            | Self::Indexer { cell, .. } => vec![*cell],
            Self::EqualSums(parts) | Self::SameValues(parts) => parts.concat(),
            Self::Either(branches) => {
                branches.iter().flatten().filter_map(Self::clue_cells).flatten().collect()
            }
            Self::ExtraRegion(cells)
            | Self::Cage { cells, .. }
            | Self::Sum { cells, .. }
            | Self::LittleKiller { cells, .. }
            | Self::Thermometer(cells)
            | Self::Whisper { cells, .. }
            | Self::Renban(cells)
            | Self::Palindrome(cells)
            | Self::Between(cells)
            | Self::RegionSum(cells)
            | Self::Quadruple { cells, .. }
            | Self::Outside { cells, .. }
            | Self::DoubleArrow(cells)
            | Self::Zipper(cells)
            | Self::Modular { cells, .. }
            | Self::Entropic(cells)
            | Self::Lockout { cells, .. }
            | Self::SlowThermometer(cells)
            | Self::Nabner(cells)
            | Self::WeightedSum { cells, .. }
            | Self::SumLine { cells, .. }
            | Self::Lunchbox { cells, .. }
            | Self::CountingCircles(cells)
            | Self::Contains { cells, .. }
            | Self::Table { cells, .. }
            | Self::Sandwich { cells, .. } => cells.clone(),
            Self::Arrow { circle, shaft, .. } => [&circle[..], shaft].concat(),
            Self::Sign { cells, .. } => cells.to_vec(),
            Self::Clone(pairs) => pairs.concat(),
        };
        Some(cells)
    }

    /// This rule, and all those in its branches.
    pub fn with_nested(&self) -> Vec<&Self> {
        let mut rules = vec![self];
        if let Self::Either(branches) = self {
            for inner in branches.iter().flatten() {
                rules.extend(inner.with_nested());
            }
        }
        rules
    }

    /// What players call a rule of this kind.
    pub fn kind(&self) -> &'static str {
        match self {
            Self::Pair { .. } => "the grids differ in every cell",
            Self::Diagonal(Slope::Falling) => "falling diagonal",
            Self::Diagonal(Slope::Rising) => "rising diagonal",
            Self::Jigsaw(_) => "jigsaw region",
            Self::Windoku => "windoku region",
            Self::Disjoint => "disjoint group",
            Self::AntiKnight => "anti-knight",
            Self::AntiKing => "anti-king",
            Self::NonConsecutive => "non-consecutive rule",
            Self::AllGiven(Signs::WhiteDots) => "white dot",
            Self::AllGiven(Signs::BlackDots) => "black dot",
            Self::AllGiven(Signs::XAndV) => "X or V",
            Self::PencilMarks { .. } => "pencil marks",
            Self::Parity { is_odd: true, .. } => "odd cell",
            Self::Parity { .. } => "even cell",
            Self::ExtraRegion(_) => "extra region",
            Self::Cage { .. } => "cage",
            Self::Sum { .. } => "sum",
            Self::LittleKiller { .. } => "little killer",
            Self::Arrow { .. } => "arrow",
            Self::Thermometer(_) => "thermometer",
            Self::Whisper { .. } => "whisper",
            Self::Renban(_) => "renban",
            Self::Palindrome(_) => "palindrome",
            Self::Between(_) => "between line",
            Self::RegionSum(_) => "region sum line",
            Self::Sign { relation, .. } => sign_kind(*relation),
            Self::Quadruple { .. } => "quadruple",
            Self::Sandwich { .. } => "sandwich",
            Self::Clone(_) => "clone",
            Self::Outside { view: View::Skyscraper, .. } => "skyscraper clue",
            Self::Outside { view: View::XSum, .. } => "X-sum",
            Self::Outside { view: View::NumberedRoom, .. } => "numbered room",
            Self::Indexer { along_row: true, .. } => "column indexer",
            Self::Indexer { .. } => "row indexer",
            Self::DoubleArrow(_) => "double arrow",
            Self::Zipper(_) => "zipper",
            Self::Modular { .. } => "modular line",
            Self::Entropic(_) => "entropic line",
            Self::Lockout { .. } => "lockout line",
            Self::SlowThermometer(_) => "slow thermometer",
            Self::Nabner(_) => "nabner line",
            Self::WeightedSum { .. } => "weighted sum",
            Self::EqualSums(_) => "equal sums",
            Self::SumLine { .. } => "sum line",
            Self::Lunchbox { .. } => "lunchbox",
            Self::CountingCircles(_) => "counting circles",
            Self::SameValues(_) => "same values",
            Self::Contains { .. } => "listed digits",
            Self::Table { .. } => "table",
            Self::Either(_) => "choice",
        }
    }

    /// The rule as messages name it.
    pub fn name(&self, shape: Shape) -> String {
        let kind = self.kind();
        let name = match self {
            Self::Pair { .. } => "the same cell of both grids".into(),
            Self::AntiKnight => "cells a knight's move apart (anti-knight)".into(),
            Self::AntiKing => "cells a king's move apart (anti-king)".into(),
            Self::AllGiven(_) => format!("neighbours with no {kind}"),
            Self::Cage { total: Some(total), .. }
            | Self::Sum { total, .. }
            | Self::LittleKiller { total, .. }
            | Self::Outside { clue: total, .. }
            | Self::SumLine { total, .. }
            | Self::Lunchbox { total, .. } => format!("the {kind} of {total}"),
            Self::Sign { cells: [first, second], relation } => {
                let number = sign_number(*relation);
                let first = shape.short_name(*first);
                let second = shape.short_name(*second);
                return format!("the {kind}{number} between {first} and {second}");
            }
            Self::Sandwich { cells, total } => {
                let [row, column] = shape.position(cells[0]);
                let is_row = cells[1] == cells[0] + 1;
                let line = if is_row { format!("row {row}") } else { format!("column {column}") };
                return format!("the sandwich of {total} in {line}");
            }
            _ => format!("the {kind}"),
        };
        match self.clue_cells().as_deref() {
            Some([first, ..]) => format!("{name} at {}", shape.short_name(*first)),
            _ => name,
        }
    }

    /// The name of a house that the rule adds.
    pub(super) fn house_name(&self, shape: Shape, cells: &[usize]) -> String {
        let name = self.name(shape);
        match self {
            Self::Jigsaw(_) | Self::Windoku | Self::Disjoint => {
                format!("{name} at {}", shape.short_name(cells[0]))
            }
            _ if shape.grids == 2 => format!("{name} of grid {}", cells[0] / shape.area() + 1),
            _ => name,
        }
    }
}

fn sign_kind(relation: Relation) -> &'static str {
    match relation {
        Relation::Difference(1) => "white dot",
        Relation::Ratio(2) => "black dot",
        Relation::Total(10) => "X",
        Relation::Total(5) => "V",
        Relation::Greater => "greater-than sign",
        Relation::Equal => "equals sign",
        Relation::Difference(_) => "difference",
        Relation::Apart(_) => "gap",
        Relation::Ratio(_) => "ratio",
        Relation::Total(_) => "total",
    }
}

/// The words that follow the sign's kind, if that does not tell its number.
fn sign_number(relation: Relation) -> String {
    match relation {
        Relation::Difference(1)
        | Relation::Ratio(2)
        | Relation::Total(5 | 10)
        | Relation::Greater
        | Relation::Equal => String::new(),
        Relation::Difference(number) | Relation::Ratio(number) | Relation::Total(number) => {
            format!(" of {number}")
        }
        Relation::Apart(gap) => format!(" of {gap} or more"),
    }
}
