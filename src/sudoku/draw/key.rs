//! The key of a puzzle: each kind of rule on a few cells, with what it means.

use super::canvas::{CELL, Canvas, ZOrder};
use super::{rules, shapes, spelled};
use crate::draw::key::KeyEntry;
use crate::draw::{Colour, Drawing, Pen};
use crate::sudoku::rules::Rule;
use crate::sudoku::{BLANK, DigitSet, Puzzle, Shape, Symbols};

/// A sample is drawn in the first three cells of a grid of this side.
const SIDE: usize = 4;

pub fn entries(puzzle: &Puzzle, symbols: Symbols) -> Vec<KeyEntry> {
    let houses = puzzle.shape().boxes().map_or("row and column", |_| "row, column and box");
    let words = format!("Sudoku: each {houses} holds every digit once.");
    let (mut entries, mut tables) = (vec![KeyEntry { sample: None, words }], Vec::new());
    for rule in puzzle.rules.list().iter().flat_map(Rule::with_nested) {
        let name = match rule {
            Rule::Table { table, all_pairs, label, .. } => {
                format!("{} {label}", rules::table_name(&mut tables, table, *all_pairs))
            }
            Rule::Pair { .. } => "pair".into(),
            Rule::AllGiven(_) => format!("no {}", rule.kind()),
            _ => rule.kind().into(),
        };
        let (first, rest) = name.trim_end().split_at(1);
        let words =
            format!("{}{rest}: {}", first.to_uppercase(), rule.meaning(puzzle.shape(), symbols));
        if entries.iter().all(|entry| entry.words != words) {
            let canvas = Canvas { tables: tables.clone(), ..Canvas::new(Shape::usual(SIDE)) };
            entries
                .push(KeyEntry { sample: shrunk(rule).map(|rule| sample(canvas, &rule)), words });
        }
    }
    if puzzle
        .rules
        .list()
        .iter()
        .flat_map(Rule::with_nested)
        .any(|rule| is_in_pieces(rule, puzzle.shape()))
    {
        let words = "Pieces: outlined cells with the same letter are one cage or region.".into();
        entries.push(KeyEntry { sample: None, words });
    }
    let unclear = spelled::unclear_clues(puzzle.rules.list(), puzzle.shape(), symbols);
    let cell_names = (!unclear.is_empty()).then(|| "Cells: r1c2 is row 1, column 2.".into());
    entries.extend(
        cell_names.into_iter().chain(unclear).map(|words| KeyEntry { sample: None, words }),
    );
    entries
}

fn is_in_pieces(rule: &Rule, shape: Shape) -> bool {
    matches!(rule, Rule::ExtraRegion(cells) | Rule::Cage { cells, .. } | Rule::Sum { cells, .. } | Rule::WeightedSum { cells, .. } | Rule::Lunchbox { cells, .. } | Rule::Contains { cells, .. }
        if shape.connected_parts(cells.clone()).len() > 1)
}

fn sample(mut canvas: Canvas, rule: &Rule) -> Drawing {
    let cells: &[usize] = match rule {
        Rule::LittleKiller { .. } => &[],
        Rule::Outside { .. } | Rule::Sandwich { .. } => &[1, 2],
        _ => &[0, 1, 2],
    };
    cells.iter().for_each(|&cell| {
        canvas.outline(ZOrder::Grid, &[cell], 0.0, Pen::square(Colour(0x888888), 1.0))
    });
    match rule {
        Rule::Diagonal(slope) => shapes::diagonal(&mut canvas, &[1], *slope),
        _ => rules::draw(&mut canvas, rule, &[BLANK; SIDE * SIDE], Symbols::NUMBERS),
    }
    Drawing { marks: canvas.finish(), width: 3.0 * CELL, height: CELL }
}

/// A rule of the same kind that fits the sample. `None` if it has no mark.
fn shrunk(rule: &Rule) -> Option<Rule> {
    let mut rule = rule.clone();
    match &mut rule {
        Rule::Pair { .. }
        | Rule::Disjoint
        | Rule::AntiKnight
        | Rule::AntiKing
        | Rule::NonConsecutive
        | Rule::AllGiven(_) => return None,
        Rule::Diagonal(_) => {}
        Rule::Windoku => rule = Rule::ExtraRegion(vec![0, 1, 2]),
        Rule::PencilMarks { cell, digits } => (*cell, *digits) = (1, DigitSet::up_to(3)),
        Rule::Parity { cell, .. } | Rule::Indexer { cell, .. } => *cell = 1,
        Rule::Sign { cells, .. } => *cells = [0, 1],
        Rule::Arrow { circle, from, shaft } => {
            let width = circle.len().min(2);
            (*circle, *from, *shaft) = ((0..width).collect(), width - 1, (width..3).collect());
        }
        Rule::LittleKiller { cells, .. } => *cells = vec![SIDE + 2, 2 * SIDE + 3],
        Rule::Outside { cells, .. } | Rule::Sandwich { cells, .. } => *cells = vec![1, 2],
        Rule::Quadruple { cells, digits } => (*cells, *digits) = (vec![0, 1], vec![1, 2]),
        Rule::Clone(pairs) => *pairs = vec![[0, 2]],
        Rule::Jigsaw(regions) => *regions = vec![vec![0, 1], vec![2]],
        Rule::EqualSums(parts) => *parts = vec![vec![0, 1], vec![2]],
        Rule::SameValues(parts) => *parts = vec![vec![0], vec![2]],
        Rule::Either(branches) => {
            *branches = Vec::from([0, 2].map(|cell| vec![Rule::Parity { cell, is_odd: true }]))
        }
        Rule::WeightedSum { cells, weights, total } => {
            (*cells, *weights, *total) = (vec![0, 1, 2], vec![1, 2, 1], 12)
        }
        Rule::ExtraRegion(cells)
        | Rule::Cage { cells, .. }
        | Rule::Sum { cells, .. }
        | Rule::Thermometer(cells)
        | Rule::SlowThermometer(cells)
        | Rule::Whisper { cells, .. }
        | Rule::Renban(cells)
        | Rule::Palindrome(cells)
        | Rule::Between(cells)
        | Rule::RegionSum(cells)
        | Rule::DoubleArrow(cells)
        | Rule::Zipper(cells)
        | Rule::Modular { cells, .. }
        | Rule::Entropic(cells)
        | Rule::Lockout { cells, .. }
        | Rule::Nabner(cells)
        | Rule::SumLine { cells, .. }
        | Rule::Lunchbox { cells, .. }
        | Rule::CountingCircles(cells)
        | Rule::Contains { cells, .. }
        | Rule::Table { cells, .. } => *cells = vec![0, 1, 2],
    }
    Some(rule)
}
