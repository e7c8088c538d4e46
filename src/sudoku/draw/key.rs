//! The key of a puzzle: each kind of rule on a few cells, with what it means.

use super::canvas::{CELL, Canvas, TableNames, ZOrder};
use super::{rules, shapes, spelled};
use crate::draw::Drawing;
use crate::draw::key::KeyEntry;
use crate::sudoku::rules::Rule;
use crate::sudoku::{BLANK, DigitSet, Puzzle, Shape, Symbols};

/// A sample is drawn in the first three cells of a grid of this side.
const SIDE: usize = 4;

/// The key: the rules of Sudoku, each other rule once, and then the clues that need spelling out.
pub fn entries(puzzle: &Puzzle, symbols: Symbols) -> Vec<KeyEntry> {
    let shape = puzzle.shape();
    let all_rules: Vec<&Rule> = puzzle.rules.list().iter().flat_map(Rule::with_nested).collect();
    let houses = if shape.boxes().is_some() { "row, column and box" } else { "row and column" };
    let mut entries = vec![words_only(&format!("Sudoku: each {houses} holds every digit once."))];

    let mut tables = TableNames::default();
    for &rule in &all_rules {
        let words = format!("{}: {}", heading(rule, &mut tables), rule.meaning(shape, symbols));
        if entries.iter().all(|entry| entry.words != words) {
            let sample = shrunk(rule).map(|small| sample(&small, shape, &tables));
            entries.push(KeyEntry { sample, words });
        }
    }
    if all_rules.iter().any(|rule| is_in_pieces(rule, shape)) {
        let words = "Pieces: outlined cells with the same letter are one cage or region.";
        entries.push(words_only(words));
    }

    let unclear = spelled::unclear_clues(puzzle.rules.list(), shape, symbols);
    if !unclear.is_empty() {
        entries.push(words_only("Cells: r1c2 is row 1, column 2."));
    }
    for sentence in &unclear {
        entries.push(words_only(sentence));
    }
    entries
}

fn words_only(words: &str) -> KeyEntry {
    KeyEntry { sample: None, words: words.into() }
}

/// What the key calls a rule, with a capital letter.
fn heading(rule: &Rule, tables: &mut TableNames) -> String {
    let name = match rule {
        Rule::Table { table, all_pairs, label, .. } => {
            format!("{} {label}", tables.name(table, *all_pairs))
        }
        Rule::Pair { .. } => "pair".into(),
        Rule::AllGiven(_) => format!("no {}", rule.kind()),
        _ => rule.kind().into(),
    };
    let (first, rest) = name.trim_end().split_at(1);
    first.to_uppercase() + rest
}

/// Whether `rule` is drawn as an outline, and that falls into pieces.
fn is_in_pieces(rule: &Rule, shape: Shape) -> bool {
    match rule {
        Rule::ExtraRegion(cells)
        | Rule::Cage { cells, .. }
        | Rule::Sum { cells, .. }
        | Rule::WeightedSum { cells, .. }
        | Rule::Lunchbox { cells, .. }
        | Rule::Contains { cells, .. } => shape.connected_parts(cells.clone()).len() > 1,
        _ => false,
    }
}

/// Draws a rule that has been [`shrunk`]. With `tables`, a table has the name that it has in the grid.
fn sample(rule: &Rule, shape: Shape, tables: &TableNames) -> Drawing {
    // Regions look different beside boxes, so the sample has boxes only if the grid has.
    let has_boxes = shape.boxes().is_some();
    let small = if has_boxes { Shape::usual(SIDE) } else { Shape::without_boxes(SIDE) };
    let mut canvas = Canvas::new(small);
    canvas.tables = tables.clone();
    // A clue outside the grid takes the place of some of the cells.
    let cells: &[usize] = match rule {
        Rule::LittleKiller { .. } => &[],
        Rule::Outside { .. } | Rule::Sandwich { .. } => &[1, 2],
        _ => &[0, 1, 2],
    };
    for &cell in cells {
        canvas.outline(ZOrder::Grid, &[cell], 0.0, shapes::CELL_EDGE);
    }
    match rule {
        Rule::Diagonal(slope) => shapes::diagonal(&mut canvas, &[1], *slope),
        _ => rules::draw(&mut canvas, rule, &[BLANK; SIDE * SIDE], Symbols::NUMBERS),
    }
    Drawing { marks: canvas.finish(), width: 3.0 * CELL, height: CELL }
}

/// A rule of the same kind that fits the three cells of a sample. `None` if the rule is not drawn.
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
        Rule::PencilMarks { cell, digits } => {
            *cell = 1;
            *digits = DigitSet::up_to(3);
        }
        Rule::Parity { cell, .. } | Rule::Indexer { cell, .. } => *cell = 1,
        Rule::Sign { cells, .. } => *cells = [0, 1],
        Rule::Arrow { circle, from, shaft } => {
            let width = circle.len().min(2);
            *circle = (0..width).collect();
            *from = width - 1;
            *shaft = (width..3).collect();
        }
        Rule::LittleKiller { cells, .. } => *cells = vec![SIDE + 2, 2 * SIDE + 3],
        Rule::Outside { cells, .. } | Rule::Sandwich { cells, .. } => *cells = vec![1, 2],
        Rule::Quadruple { cells, digits } => {
            *cells = vec![0, 1];
            *digits = vec![1, 2];
        }
        Rule::Clone(pairs) => *pairs = vec![[0, 2]],
        Rule::Jigsaw(regions) => *regions = vec![vec![0, 1], vec![2]],
        Rule::EqualSums(parts) => *parts = vec![vec![0, 1], vec![2]],
        Rule::SameValues(parts) => *parts = vec![vec![0], vec![2]],
        Rule::Either(branches) => {
            let odd = |cell| Rule::Parity { cell, is_odd: true };
            *branches = vec![vec![odd(0)], vec![odd(2)]];
        }
        Rule::WeightedSum { cells, weights, total } => {
            *cells = vec![0, 1, 2];
            *weights = vec![1, 2, 1];
            *total = 12;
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
