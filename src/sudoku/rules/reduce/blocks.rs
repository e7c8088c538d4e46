//! The blocks of each rule, other than its groups.

use rustc_hash::FxHashSet;

use super::groups::{all_different, distinct, groups};
use super::lines::{cycling, ends_first, pointing, stretches, within};
use super::neighbours::{all_given, unrelated_neighbours};
use crate::sudoku::rules::block::Block;
use crate::sudoku::rules::either::Either;
use crate::sudoku::rules::houses::Houses;
use crate::sudoku::rules::relation::{Relation, Table};
use crate::sudoku::rules::rule::{Rule, View};
use crate::sudoku::rules::state_machine::Machine;
use crate::sudoku::{Digit, DigitSet, Shape};

/// The other blocks of `rule`, each with its cells. What some rules demand depends on the shape
/// and on the whole `list`, so this is called only once those are final.
pub fn blocks(
    rule: &Rule,
    list: &[Rule],
    shape: Shape,
    houses: &Houses,
) -> Vec<(Block, Vec<usize>)> {
    let side = shape.side();
    let each_step = |cells: &[usize], relation: Relation| {
        cells.windows(2).map(|step| (Block::relation(relation), vec![step[1], step[0]])).collect()
    };
    let times =
        |weight: i64, cells: &[usize]| cells.iter().map(|&cell| (cell, weight)).collect::<Vec<_>>();
    let sum = |terms: Vec<(usize, i64)>, total: u32| {
        let is_cage = matches!(rule, Rule::Cage { .. });
        Block::adding_up(terms, total.into(), side, |cells| is_cage || houses.keep_apart(cells))
    };
    let machine = |machine: Machine, cells: &[usize]| (Block::Machine(machine), cells.to_vec());
    // Each part is compared with the shortest, whose sum has the fewest values.
    let equal_sums = |parts: &[Vec<usize>]| {
        let Some(shortest) = parts.iter().min_by_key(|part| part.len()) else { return Vec::new() };
        let others = parts.iter().filter(|&part| part != shortest);
        others.map(|part| sum([times(1, part), times(-1, shortest)].concat(), 0)).collect()
    };
    match rule {
        Rule::Pair { .. }
        | Rule::Diagonal(_)
        | Rule::Jigsaw(_)
        | Rule::Windoku
        | Rule::Disjoint
        | Rule::AntiKnight
        | Rule::AntiKing
        | Rule::ExtraRegion(_)
        | Rule::Cage { total: None, .. } => Vec::new(),
        Rule::NonConsecutive => {
            unrelated_neighbours(shape, &[Relation::Difference(1)], &FxHashSet::default())
        }
        Rule::AllGiven(signs) => all_given(*signs, list, shape),
        Rule::PencilMarks { cell, digits } => vec![(Block::Allowed(*digits), vec![*cell])],
        Rule::Parity { cell, is_odd } => {
            let digits = DigitSet::up_to(side).iter().filter(|digit| (digit % 2 == 1) == *is_odd);
            vec![(Block::Allowed(digits.collect()), vec![*cell])]
        }
        Rule::Cage { cells, total: Some(total) }
        | Rule::Sum { cells, total }
        | Rule::LittleKiller { cells, total } => {
            vec![sum(times(1, cells), *total)]
        }
        Rule::Arrow { circle, shaft, .. } => {
            let number =
                circle.iter().rev().zip(0..).map(|(&cell, place)| (cell, -10i64.pow(place)));
            vec![sum(times(1, shaft).into_iter().chain(number).collect(), 0)]
        }
        Rule::Thermometer(cells) => each_step(cells, Relation::Greater),
        Rule::Whisper { cells, gap } => each_step(cells, Relation::Apart(*gap)),
        Rule::Renban(cells) => {
            let cells = distinct(cells);
            let run = |last: usize| DigitSet::up_to(last) - DigitSet::up_to(last - cells.len());
            vec![(Block::DigitSets((cells.len()..=side).map(run).collect()), cells)]
        }
        Rule::Palindrome(cells) => {
            let mirrored = cells.iter().zip(cells.iter().rev()).take(cells.len() / 2);
            mirrored.map(|(&a, &b)| (Block::relation(Relation::Equal), vec![a, b])).collect()
        }
        Rule::Between(cells) => vec![machine(Machine::Between, &ends_first(cells))],
        Rule::Lockout { cells, gap } => {
            vec![machine(Machine::Lockout { gap: *gap }, &ends_first(cells))]
        }
        Rule::RegionSum(cells) => equal_sums(&stretches(cells, list, shape)),
        Rule::EqualSums(parts) => equal_sums(parts),
        Rule::DoubleArrow(cells) => {
            equal_sums(&[ends_first(cells)[..2].to_vec(), ends_first(cells)[2..].to_vec()])
        }
        Rule::Zipper(cells) => {
            let teeth = |n: usize| {
                Vec::from_iter(
                    [n, cells.len() - 1 - n]
                        .into_iter()
                        .take(if 2 * n + 1 == cells.len() { 1 } else { 2 })
                        .map(|place| cells[place]),
                )
            };
            equal_sums(&Vec::from_iter((0..cells.len().div_ceil(2)).map(teeth)))
        }
        Rule::WeightedSum { cells, weights, total } => {
            let terms = cells.iter().copied().zip(weights.iter().copied());
            vec![Block::adding_up(terms, *total, side, |cells| houses.keep_apart(cells))]
        }
        Rule::Sign { cells, relation } => vec![(Block::relation(*relation), cells.to_vec())],
        Rule::Quadruple { cells, digits } | Rule::Contains { cells, digits, .. } => {
            let contains = |digit: Digit| {
                let count = digits.iter().filter(|&&other| other == digit).count() as u32;
                match rule {
                    Rule::Contains { is_exact: true, .. } => {
                        Machine::Exactly { digit, count, may_lack: false }
                    }
                    _ => Machine::Contains { digit, count },
                }
            };
            distinct(digits).into_iter().map(|digit| machine(contains(digit), cells)).collect()
        }
        Rule::CountingCircles(cells) => {
            let counted =
                |digit: Digit| Machine::Exactly { digit, count: digit.into(), may_lack: true };
            (1..=side as Digit).map(|digit| machine(counted(digit), cells)).collect()
        }
        Rule::SameValues(parts) => {
            let half = parts[0].len() as u32;
            let each = parts[1..]
                .iter()
                .flat_map(|part| (1..=side as Digit).map(move |digit| (part, digit)));
            each.map(|(part, digit)| {
                machine(Machine::Balance { digit, half }, &[&parts[0][..], part].concat())
            })
            .collect()
        }
        Rule::Sandwich { cells, total } => vec![machine(
            Machine::Sandwich { lowest: 1, highest: side as Digit, total: *total },
            cells,
        )],
        Rule::Lunchbox { cells, total } if cells.len() == 1 => vec![sum(times(0, cells), *total)],
        Rule::Lunchbox { cells, total } => {
            let crusts = (1..=side).flat_map(|lowest| {
                (lowest + cells.len() - 1..=side)
                    .map(move |highest| [lowest as Digit, highest as Digit])
            });
            vec![Either::of(
                crusts
                    .map(|[lowest, highest]| {
                        vec![machine(Machine::Sandwich { lowest, highest, total: *total }, cells)]
                    })
                    .collect(),
            )]
        }
        Rule::SumLine { cells, total, is_loop: false } => {
            vec![machine(Machine::Runs { total: *total }, cells)]
        }
        // No run has more cells than its total, so one starts within that many.
        Rule::SumLine { cells, total, .. } => {
            let from = |start: usize| {
                vec![machine(
                    Machine::Runs { total: *total },
                    &[&cells[start..], &cells[..start]].concat(),
                )]
            };
            vec![Either::of((0..cells.len().min(*total as usize)).map(from).collect())]
        }
        Rule::Outside { view: View::Skyscraper, cells, clue } => {
            vec![machine(Machine::Skyscraper { count: *clue }, cells)]
        }
        Rule::Outside { view: View::XSum, cells, clue } => {
            vec![machine(Machine::XSum { total: *clue }, cells)]
        }
        Rule::Outside { view: View::NumberedRoom, cells, clue } => {
            pointing(cells[0], cells, *clue as usize)
        }
        Rule::Indexer { cell, along_row: true } => pointing(
            *cell,
            &Vec::from_iter((0..side).map(|n| cell / side * side + n)),
            cell % side + 1,
        ),
        Rule::Indexer { cell, .. } => pointing(
            *cell,
            &Vec::from_iter((0..side).map(|n| n * side + cell % side)),
            cell / side + 1,
        ),
        Rule::Modular { cells, modulus } => {
            cycling(cells, side, (*modulus).into(), |digit| digit % usize::from(*modulus))
        }
        Rule::Entropic(cells) => cycling(cells, side, 3, |digit| (digit - 1) * 3 / side),
        Rule::SlowThermometer(cells) => {
            within(1, cells, &Block::Table(Table::of(side, |a, b| a <= b)))
        }
        Rule::Nabner(cells) => within(cells.len(), cells, &Block::relation(Relation::Apart(2))),
        Rule::Table { cells, table, all_pairs, .. } => {
            within(if *all_pairs { cells.len() } else { 1 }, cells, &Block::Table(table.clone()))
        }
        Rule::Either(branches) => {
            let all_blocks = |rule: &Rule| {
                let apart = groups(rule, shape)
                    .into_iter()
                    .map(|cells| (all_different(&cells, side), cells));
                apart.chain(blocks(rule, list, shape, houses))
            };
            vec![Either::of(
                branches.iter().map(|rules| rules.iter().flat_map(all_blocks).collect()).collect(),
            )]
        }
        Rule::Clone(pairs) => {
            pairs.iter().map(|pair| (Block::relation(Relation::Equal), pair.to_vec())).collect()
        }
    }
}
