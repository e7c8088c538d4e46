//! Which [shapes](super::shapes) stand for each rule, as puzzle books draw it.

use super::canvas::{Canvas, ZOrder};
use super::shapes::{self, DARK_GREY, GREY, MID_GREY, SHADE, TINT, ends};
use crate::draw::{BLACK, Colour, Lettering, Pen, WHITE};
use crate::sudoku::rules::{Rule, groups};
use crate::sudoku::{BLANK, Digit, Symbols};

// The lengths of the dashes that tell the kinds of cage apart.
const SHORT_DASH: f64 = 1.0;
const MEDIUM_DASH: f64 = 3.0;
const LONG_DASH: f64 = 6.0;

/// Draws one rule. `digits` are those that the picture shows, as a filled cell gets no pencil marks.
pub fn draw(canvas: &mut Canvas, rule: &Rule, digits: &[Digit], symbols: Symbols) {
    match rule {
        Rule::Pair { .. }
        | Rule::AntiKnight
        | Rule::AntiKing
        | Rule::Disjoint
        | Rule::NonConsecutive
        | Rule::AllGiven(_) => {}
        Rule::Diagonal(slope) => {
            for cells in groups(rule, canvas.shape) {
                shapes::diagonal(canvas, &cells, *slope);
            }
        }
        Rule::Windoku | Rule::ExtraRegion(_) => {
            for cells in groups(rule, canvas.shape) {
                canvas.shade(&cells, SHADE);
                shapes::enclose(canvas, &cells, 1.5, Pen::round(DARK_GREY, 1.0));
            }
        }
        Rule::Jigsaw(regions) => shapes::jigsaw(canvas, regions),
        Rule::PencilMarks { cell, digits: marks } => {
            if digits[*cell] == BLANK {
                shapes::pencil_marks(canvas, *cell, marks.iter(), symbols, BLACK);
            }
        }
        Rule::Parity { cell, is_odd: true } => canvas.through(&[*cell], GREY, 32.0),
        Rule::Parity { cell, is_odd: false } => {
            canvas.square(ZOrder::Lines, canvas.centre(*cell), 30.0, GREY)
        }
        Rule::Cage { cells, total } => shapes::cage(canvas, cells, *total, MEDIUM_DASH),
        Rule::Sum { cells, total } => shapes::cage(canvas, cells, Some(*total), SHORT_DASH),
        Rule::LittleKiller { cells, total } => shapes::little_killer(canvas, cells, *total),
        Rule::Arrow { circle, from, shaft } => shapes::arrow(canvas, circle, *from, shaft),
        Rule::Thermometer(cells) => shapes::thermometer(canvas, cells, GREY, 0.0),
        Rule::Whisper { cells, gap } => {
            canvas.named_line(cells, Colour(0x8fe08f), 9.0, &format!("W{gap}"))
        }
        Rule::Renban(cells) => canvas.named_line(cells, Colour(0xe9b5f2), 11.0, "R"),
        Rule::Palindrome(cells) => canvas.named_line(cells, GREY, 8.0, "P"),
        Rule::RegionSum(cells) => canvas.named_line(cells, Colour(0xa5dcf7), 9.0, "S"),
        Rule::Between(cells) => {
            canvas.named_line(cells, Colour(0xaaaaaa), 3.0, "B");
            shapes::rings(canvas, &ends(cells));
        }
        Rule::Sign { cells, relation } => shapes::sign(canvas, *cells, *relation),
        Rule::Quadruple { cells, digits } => shapes::quadruple(canvas, cells, digits, symbols),
        Rule::Sandwich { cells, total } => {
            let place = canvas.place_outside(cells);
            canvas.text(ZOrder::Signs, place, Lettering::centred(17.0), total);
        }
        Rule::Clone(pairs) => {
            for pair in pairs {
                let letter = canvas.new_letter();
                canvas.shade(pair, TINT);
                canvas.tag(pair, &format!("={letter}"), BLACK);
            }
        }
        Rule::Outside { view, cells, clue } => shapes::outside(canvas, *view, cells, *clue),
        Rule::Indexer { cell, along_row: true } => {
            canvas.shade(&[*cell], Colour(0xf9cfcf));
            canvas.tag(&[*cell], "Ic", BLACK);
        }
        Rule::Indexer { cell, along_row: false } => {
            canvas.shade(&[*cell], Colour(0xcfe3f9));
            canvas.tag(&[*cell], "Ir", BLACK);
        }
        Rule::DoubleArrow(cells) => {
            canvas.named_line(cells, Colour(0xc0504d), 3.0, "D");
            shapes::rings(canvas, &ends(cells));
        }
        Rule::Zipper(cells) => {
            let colour = Colour(0xcdb9f0);
            canvas.named_line(cells, colour, 8.0, "Z");
            // The middle cell gets a dot, if there is one.
            let has_middle = cells.len() % 2 == 1;
            let middle: &[usize] = if has_middle { &[cells[cells.len() / 2]] } else { &[] };
            canvas.through(middle, colour, 22.0);
        }
        Rule::Modular { cells, modulus } => {
            canvas.named_line(cells, Colour(0x8fdcd4), 9.0, &format!("M{modulus}"));
        }
        Rule::Entropic(cells) => canvas.named_line(cells, Colour(0xffcba4), 9.0, "E"),
        Rule::Nabner(cells) => canvas.named_line(cells, Colour(0xf2dc6b), 9.0, "N"),
        Rule::Lockout { cells, gap } => {
            canvas.named_line(cells, Colour(0xa9c4f5), 4.0, &format!("L{gap}"));
            for end in ends(cells) {
                shapes::diamond(canvas, ZOrder::Lines, canvas.centre(end), 17.0, Colour(0x4a76c9));
            }
        }
        Rule::SlowThermometer(cells) => {
            // A narrower white thermometer on top of a grey one looks hollow.
            shapes::thermometer(canvas, cells, MID_GREY, 0.0);
            shapes::thermometer(canvas, cells, WHITE, 5.0);
        }
        Rule::WeightedSum { cells, weights, total } => {
            shapes::cage(canvas, cells, Some(total), SHORT_DASH);
            shapes::weights(canvas, cells, weights);
        }
        Rule::EqualSums(parts) => shapes::tag_parts(canvas, '+', parts),
        Rule::SameValues(parts) => shapes::tag_parts(canvas, '~', parts),
        Rule::SumLine { cells, total, is_loop } => {
            let mut path = cells.clone();
            if *is_loop {
                path.push(cells[0]);
            }
            canvas.through(&path, Colour(0xb9c99a), 7.0);
            shapes::corner_label(canvas, cells[0], total);
        }
        Rule::Lunchbox { cells, total } => {
            canvas.shade(cells, SHADE);
            shapes::enclose(canvas, cells, 3.5, Pen::round(BLACK, 1.0));
            shapes::corner_label(canvas, cells[0], total);
        }
        Rule::CountingCircles(cells) => {
            let letter = canvas.new_letter();
            shapes::rings(canvas, cells);
            canvas.tag(cells, &letter, BLACK);
        }
        Rule::Contains { cells, digits, is_exact } => {
            let names = symbols.join(digits, ",");
            let label = if *is_exact { format!("[{names}]") } else { format!("[{names},…]") };
            shapes::cage(canvas, cells, Some(label), LONG_DASH);
        }
        Rule::Table { cells, table, all_pairs, .. } => {
            let name = canvas.tables.name(table, *all_pairs);
            shapes::table_line(canvas, cells, &name);
        }
        Rule::Either(branches) => choice(canvas, branches, digits, symbols),
    }
}

/// Each branch is drawn as usual, and its clues are tagged with the choice's number and its own letter.
fn choice(canvas: &mut Canvas, branches: &[Vec<Rule>], digits: &[Digit], symbols: Symbols) {
    canvas.choices += 1;
    let number = canvas.choices;
    for (letter, branch) in ('a'..='z').cycle().zip(branches) {
        let tag = format!("{number}{letter}");
        for rule in branch.iter().flat_map(Rule::with_nested) {
            if !matches!(rule, Rule::Either(_)) {
                tag_clue(canvas, rule, &tag);
            }
        }
        for rule in branch {
            draw(canvas, rule, digits, symbols);
        }
    }
}

/// Puts a branch's `tag` on the first cell of `rule`.
fn tag_clue(canvas: &mut Canvas, rule: &Rule, tag: &str) {
    let red = Colour(0xc01c28);
    let cells = rule.clue_cells().unwrap_or_default();
    if let Some(&first) = cells.first() {
        canvas.tag(&[first], tag, red);
    } else {
        // A rule for the whole grid has no cell of its own, so its tag names it.
        let middle_of_top_row = canvas.shape.side() / 2;
        canvas.tag(&[middle_of_top_row], &format!("{tag} {}", rule.kind()), red);
    }
}
