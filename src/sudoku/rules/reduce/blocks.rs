//! Turns each rule into *blocks*: general constraints, such as a sum. The groups of cells that a
//! rule makes all differ are in `groups.rs`.

use rustc_hash::FxHashSet;

use super::groups::{all_different, distinct, groups};
use super::lines::{
    cycle_of_classes, each_step, ends_first, mirrored_parts, pairs_within, pointing, stretches,
};
use super::neighbours::{all_given, unrelated_neighbours};
use crate::sudoku::rules::block::{Block, BlockOnCells};
use crate::sudoku::rules::either::Either;
use crate::sudoku::rules::houses::Houses;
use crate::sudoku::rules::linear_sum::Term;
use crate::sudoku::rules::relation::{Relation, Table};
use crate::sudoku::rules::rule::{Rule, View};
use crate::sudoku::rules::state_machine::Machine;
use crate::sudoku::{Digit, DigitSet, Shape};

/// The other blocks of `rule`, each with its cells. What some rules demand depends on the shape
/// and on the whole `list`, so this is called only once those are final.
pub fn blocks(rule: &Rule, list: &[Rule], shape: Shape, houses: &Houses) -> Vec<BlockOnCells> {
    let side = shape.side();
    match rule {
        // These are only groups.
        Rule::Pair { .. }
        | Rule::Diagonal(_)
        | Rule::Jigsaw(_)
        | Rule::Windoku
        | Rule::Disjoint
        | Rule::AntiKnight
        | Rule::AntiKing
        | Rule::ExtraRegion(_)
        | Rule::Cage { total: None, .. } => Vec::new(),

        // Allowed digits.
        Rule::PencilMarks { cell, digits } => vec![(Block::Allowed(*digits), vec![*cell])],
        Rule::Parity { cell, is_odd } => {
            let digits = DigitSet::up_to(side).iter().filter(|digit| (digit % 2 == 1) == *is_odd);
            vec![(Block::Allowed(digits.collect()), vec![*cell])]
        }

        // Relations.
        Rule::NonConsecutive => {
            unrelated_neighbours(shape, &[Relation::Difference(1)], &FxHashSet::default())
        }
        Rule::AllGiven(signs) => all_given(*signs, list, shape),
        Rule::Sign { cells, relation } => vec![(Block::relation(*relation), cells.to_vec())],
        Rule::Thermometer(cells) => each_step(cells, Relation::Greater),
        Rule::Whisper { cells, gap } => each_step(cells, Relation::Apart(*gap)),
        Rule::Nabner(cells) => {
            pairs_within(cells.len(), cells, &Block::relation(Relation::Apart(2)))
        }
        Rule::Palindrome(cells) => {
            let mirrored = cells.iter().zip(cells.iter().rev()).take(cells.len() / 2);
            mirrored.map(|(&a, &b)| equal(a, b)).collect()
        }
        Rule::Clone(pairs) => pairs.iter().map(|&[a, b]| equal(a, b)).collect(),

        // Tables.
        Rule::Table { cells, table, all_pairs, .. } => {
            let reach = if *all_pairs { cells.len() } else { 1 };
            pairs_within(reach, cells, &Block::Table(table.clone()))
        }
        Rule::SlowThermometer(cells) => {
            pairs_within(1, cells, &Block::Table(Table::of(side, |a, b| a <= b)))
        }
        Rule::Modular { cells, modulus } => {
            let modulus = usize::from(*modulus);
            cycle_of_classes(cells, side, modulus, |digit| digit % modulus)
        }
        Rule::Entropic(cells) => cycle_of_classes(cells, side, 3, |digit| (digit - 1) * 3 / side),
        Rule::Outside { view: View::NumberedRoom, cells, clue } => {
            pointing(cells[0], cells, *clue as usize)
        }
        Rule::Indexer { cell, along_row } => indexer(*cell, *along_row, side),

        // Sets of digits, and sums.
        Rule::Renban(cells) => vec![renban(cells, side)],
        Rule::Cage { cells, total: Some(total) } => {
            // The cage's own group makes its cells all differ.
            vec![Block::adding_up(Term::each(cells, 1), (*total).into(), side, |_| true)]
        }
        Rule::Sum { cells, total } | Rule::LittleKiller { cells, total } => {
            vec![sum(Term::each(cells, 1), (*total).into(), side, houses)]
        }
        Rule::WeightedSum { cells, weights, total } => {
            vec![sum(Term::zip(cells, weights), *total, side, houses)]
        }
        Rule::Arrow { circle, shaft, .. } => {
            vec![sum(shaft_less_circle(shaft, circle), 0, side, houses)]
        }
        Rule::EqualSums(parts) => equal_sums(parts, side, houses),
        Rule::RegionSum(cells) => equal_sums(&stretches(cells, list, shape), side, houses),
        Rule::Zipper(cells) => equal_sums(&mirrored_parts(cells), side, houses),
        Rule::DoubleArrow(cells) => {
            let cells = ends_first(cells);
            let (ends, between) = cells.split_at(2);
            equal_sums(&[ends.to_vec(), between.to_vec()], side, houses)
        }

        // State machines.
        Rule::Between(cells) => vec![machine(Machine::Between, &ends_first(cells))],
        Rule::Lockout { cells, gap } => {
            vec![machine(Machine::Lockout { gap: *gap }, &ends_first(cells))]
        }
        Rule::Quadruple { cells, digits } => listed_digits(cells, digits, false),
        Rule::Contains { cells, digits, is_exact } => listed_digits(cells, digits, *is_exact),
        Rule::CountingCircles(cells) => counting_circles(cells, side),
        Rule::SameValues(parts) => same_values(parts, side),
        Rule::Sandwich { cells, total } => {
            let sandwich = Machine::Sandwich { lowest: 1, highest: side as Digit, total: *total };
            vec![machine(sandwich, cells)]
        }
        Rule::SumLine { cells, total, is_loop: false } => {
            vec![machine(Machine::Runs { total: *total }, cells)]
        }
        Rule::Outside { view: View::Skyscraper, cells, clue } => {
            vec![machine(Machine::Skyscraper { count: *clue }, cells)]
        }
        Rule::Outside { view: View::XSum, cells, clue } => {
            vec![machine(Machine::XSum { total: *clue }, cells)]
        }

        // Choices.
        Rule::SumLine { cells, total, is_loop: true } => vec![sum_loop(cells, *total)],
        Rule::Lunchbox { cells, total } => vec![lunchbox(cells, *total, side, houses)],
        Rule::Either(branches) => vec![choice(branches, list, shape, houses)],
    }
}

fn equal(first: usize, second: usize) -> BlockOnCells {
    (Block::relation(Relation::Equal), vec![first, second])
}

fn machine(machine: Machine, cells: &[usize]) -> BlockOnCells {
    (Block::Machine(machine), cells.to_vec())
}

/// A sum whose cells may repeat a digit, unless they share a house.
fn sum(terms: Vec<Term>, total: i64, side: usize, houses: &Houses) -> BlockOnCells {
    Block::adding_up(terms, total, side, |cells| houses.keep_apart(cells))
}

/// The cell points at the place, in its row, of its column's number. Or the other way round.
fn indexer(cell: usize, along_row: bool, side: usize) -> Vec<BlockOnCells> {
    let row = cell / side;
    let column = cell % side;
    if along_row {
        let line: Vec<usize> = (0..side).map(|other| row * side + other).collect();
        pointing(cell, &line, column + 1)
    } else {
        let line: Vec<usize> = (0..side).map(|other| other * side + column).collect();
        pointing(cell, &line, row + 1)
    }
}

/// The cells hold one of the runs of consecutive digits that are as long as they are many.
fn renban(cells: &[usize], side: usize) -> BlockOnCells {
    let cells = distinct(cells);
    let mut runs = Vec::new();
    for last in cells.len()..=side {
        runs.push(DigitSet::up_to(last) - DigitSet::up_to(last - cells.len()));
    }
    (Block::DigitSets(runs), cells)
}

/// The total of an arrow's shaft, less the decimal number in its circle.
fn shaft_less_circle(shaft: &[usize], circle: &[usize]) -> Vec<Term> {
    let mut terms = Term::each(shaft, 1);
    let mut place_value = 1;
    for &cell in circle.iter().rev() {
        terms.push(Term { cell, weight: -place_value });
        place_value *= 10;
    }
    terms
}

/// Each part is compared with the shortest, whose sum has the fewest values.
fn equal_sums(parts: &[Vec<usize>], side: usize, houses: &Houses) -> Vec<BlockOnCells> {
    let Some(shortest) = parts.iter().min_by_key(|part| part.len()) else { return Vec::new() };
    let mut blocks = Vec::new();
    for part in parts {
        if part != shortest {
            let difference = [Term::each(part, 1), Term::each(shortest, -1)].concat();
            blocks.push(sum(difference, 0, side, houses));
        }
    }
    blocks
}

/// One machine counts each digit that is listed.
fn listed_digits(cells: &[usize], digits: &[Digit], is_exact: bool) -> Vec<BlockOnCells> {
    let mut blocks = Vec::new();
    for digit in distinct(digits) {
        let count = digits.iter().filter(|&&other| other == digit).count() as u32;
        let counter = if is_exact {
            Machine::Exactly { digit, count, may_lack: false }
        } else {
            Machine::Contains { digit, count }
        };
        blocks.push(machine(counter, cells));
    }
    blocks
}

/// Each digit d is in d of the cells, or in none.
fn counting_circles(cells: &[usize], side: usize) -> Vec<BlockOnCells> {
    let mut blocks = Vec::new();
    for digit in 1..=side as Digit {
        blocks
            .push(machine(Machine::Exactly { digit, count: digit.into(), may_lack: true }, cells));
    }
    blocks
}

/// Each later part has each digit as often as the first part does.
fn same_values(parts: &[Vec<usize>], side: usize) -> Vec<BlockOnCells> {
    let first = parts[0].as_slice();
    let mut blocks = Vec::new();
    for part in &parts[1..] {
        let both = [first, part].concat();
        for digit in 1..=side as Digit {
            blocks.push(machine(Machine::Balance { digit, half: first.len() as u32 }, &both));
        }
    }
    blocks
}

/// A choice of where to cut the loop open.
fn sum_loop(cells: &[usize], total: u32) -> BlockOnCells {
    let mut branches = Vec::new();
    // No run has more cells than its total, so one starts within that many.
    for start in 0..cells.len().min(total as usize) {
        let line = [&cells[start..], &cells[..start]].concat();
        branches.push(vec![machine(Machine::Runs { total }, &line)]);
    }
    Either::of(branches)
}

/// A choice of the lowest and the highest digit, which then make a sandwich.
fn lunchbox(cells: &[usize], total: u32, side: usize, houses: &Houses) -> BlockOnCells {
    if cells.len() == 1 {
        // Nothing stands between a cell and itself, so the total has to be 0.
        return sum(Term::each(cells, 0), total.into(), side, houses);
    }
    let mut branches = Vec::new();
    for lowest in 1..=side {
        for highest in lowest + cells.len() - 1..=side {
            let sandwich =
                Machine::Sandwich { lowest: lowest as Digit, highest: highest as Digit, total };
            branches.push(vec![machine(sandwich, cells)]);
        }
    }
    Either::of(branches)
}

/// Inside a choice, a rule's groups are blocks like any other, as they need not hold.
fn choice(branches: &[Vec<Rule>], list: &[Rule], shape: Shape, houses: &Houses) -> BlockOnCells {
    let mut reduced = Vec::new();
    for rules in branches {
        let mut branch = Vec::new();
        for rule in rules {
            for cells in groups(rule, shape) {
                branch.push((all_different(&cells, shape.side()), cells));
            }
            branch.extend(blocks(rule, list, shape, houses));
        }
        reduced.push(branch);
    }
    Either::of(reduced)
}
