//! Which [shapes](super::shapes) stand for each rule, as puzzle books draw it.

use super::canvas::{CELL, Canvas, ZOrder, toward};
use super::shapes::{
    BORDER, DARK_GREY, GREY, SHADE, TINT, arrow, cage, corner, diagonal, diamond, enclose, ends,
    little_killer, outside, ring, sign, tag_parts,
};
use crate::draw::{BLACK, Colour, Lettering, Pen, WHITE};
use crate::sudoku::rules::{Rule, Table, groups};
use crate::sudoku::{BLANK, Digit, Symbols};

/// `digits` are those that the picture shows in the cells.
pub fn draw(canvas: &mut Canvas, rule: &Rule, digits: &[Digit], symbols: Symbols) {
    match rule {
        Rule::Pair { .. }
        | Rule::AntiKnight
        | Rule::AntiKing
        | Rule::Disjoint
        | Rule::NonConsecutive
        | Rule::AllGiven(_) => {}
        Rule::Diagonal(slope) => {
            groups(rule, canvas.shape).iter().for_each(|cells| diagonal(canvas, cells, *slope))
        }
        Rule::Windoku | Rule::ExtraRegion(_) => {
            for cells in groups(rule, canvas.shape) {
                canvas.shade(&cells, SHADE);
                enclose(canvas, &cells, 1.5, Pen::round(DARK_GREY, 1.0));
            }
        }
        Rule::Jigsaw(regions) => {
            // Beside boxes, the regions need a colour of their own.
            let (pen, inset) = match canvas.shape.boxes() {
                Some(_) => (Pen { colour: Colour(0x3a9a4a), ..BORDER }, 3.0),
                None => (BORDER, 0.0),
            };
            regions.iter().for_each(|region| canvas.outline(ZOrder::Signs, region, inset, pen));
        }
        Rule::PencilMarks { cell, digits: marks } if digits[*cell] == BLANK => {
            let (across, (x, y)) = ((canvas.shape.side() - 1).isqrt() + 1, canvas.centre(*cell));
            let size = (CELL - 4.0) / across as f64;
            for digit in marks.iter() {
                let offset = |place: usize| (place as f64 + 0.5) * size - (CELL - 4.0) / 2.0;
                let place = usize::from(digit - 1);
                canvas.text(
                    ZOrder::Digits,
                    (x + offset(place % across), y + offset(place / across)),
                    Lettering::centred(size - 2.0),
                    symbols.name(digit),
                );
            }
        }
        Rule::PencilMarks { .. } => {}
        Rule::Parity { cell, is_odd: true } => canvas.through(&[*cell], GREY, 32.0),
        Rule::Parity { cell, .. } => canvas.square(ZOrder::Lines, canvas.centre(*cell), 30.0, GREY),
        Rule::Cage { cells, total } => cage(canvas, cells, *total, 3.0),
        Rule::Sum { cells, total } => cage(canvas, cells, Some(*total), 1.0),
        Rule::LittleKiller { cells, total } => little_killer(canvas, cells, *total),
        Rule::Arrow { circle, from, shaft } => arrow(canvas, circle, *from, shaft),
        Rule::Thermometer(cells) => {
            canvas.through(cells, GREY, 12.0);
            canvas.through(&cells[..1], GREY, 31.0);
        }
        Rule::Whisper { cells, gap } => {
            canvas.named_line(cells, Colour(0x8fe08f), 9.0, &format!("W{gap}"))
        }
        Rule::Renban(cells) => canvas.named_line(cells, Colour(0xe9b5f2), 11.0, "R"),
        Rule::Palindrome(cells) => canvas.named_line(cells, GREY, 8.0, "P"),
        Rule::RegionSum(cells) => canvas.named_line(cells, Colour(0xa5dcf7), 9.0, "S"),
        Rule::Between(cells) => {
            canvas.named_line(cells, Colour(0xaaaaaa), 3.0, "B");
            ends(cells).for_each(|end| ring(canvas, &[end]));
        }
        Rule::Sign { cells, relation } => sign(canvas, *cells, *relation),
        Rule::Quadruple { cells, digits } => {
            let (x, y) = canvas.middle(cells);
            canvas.disc(ZOrder::Signs, (x, y), 11.0, WHITE);
            let rows = digits.len().div_ceil(2) as f64;
            for (row, pair) in digits.chunks(2).enumerate() {
                let names: Vec<String> = pair.iter().map(|&digit| symbols.name(digit)).collect();
                canvas.text(
                    ZOrder::Signs,
                    (x, y + (row as f64 + 0.5 - rows / 2.0) * 8.5),
                    Lettering::centred(8.5),
                    names.join(" "),
                );
            }
        }
        Rule::Sandwich { cells, total } => {
            let place = canvas.place_outside(cells);
            canvas.text(ZOrder::Signs, place, Lettering::centred(17.0), total);
        }
        Rule::Clone(pairs) => pairs.iter().for_each(|pair| {
            let letter = canvas.new_letter();
            canvas.shade(pair, TINT);
            canvas.tag(pair, &format!("={letter}"), BLACK);
        }),
        Rule::Outside { view, cells, clue } => outside(canvas, *view, cells, *clue),
        Rule::Indexer { cell, along_row } => {
            canvas.shade(&[*cell], Colour(if *along_row { 0xf9cfcf } else { 0xcfe3f9 }));
            canvas.tag(&[*cell], if *along_row { "Ic" } else { "Ir" }, BLACK);
        }
        Rule::DoubleArrow(cells) => {
            canvas.named_line(cells, Colour(0xc0504d), 3.0, "D");
            ends(cells).for_each(|end| ring(canvas, &[end]));
        }
        Rule::Zipper(cells) => {
            canvas.named_line(cells, Colour(0xcdb9f0), 8.0, "Z");
            canvas.through(&cells[cells.len() / 2..][..cells.len() % 2], Colour(0xcdb9f0), 22.0);
        }
        Rule::Modular { cells, modulus } => {
            canvas.named_line(cells, Colour(0x8fdcd4), 9.0, &format!("M{modulus}"));
        }
        Rule::Entropic(cells) => canvas.named_line(cells, Colour(0xffcba4), 9.0, "E"),
        Rule::Nabner(cells) => canvas.named_line(cells, Colour(0xf2dc6b), 9.0, "N"),
        Rule::Lockout { cells, gap } => {
            canvas.named_line(cells, Colour(0xa9c4f5), 4.0, &format!("L{gap}"));
            ends(cells).for_each(|end| {
                diamond(canvas, ZOrder::Lines, canvas.centre(end), 17.0, Colour(0x4a76c9))
            });
        }
        Rule::SlowThermometer(cells) => {
            for (colour, less) in [(Colour(0xb5b5b5), 0.0), (WHITE, 5.0)] {
                canvas.through(cells, colour, 12.0 - less);
                canvas.through(&cells[..1], colour, 31.0 - less);
            }
        }
        Rule::WeightedSum { cells, weights, total } => {
            cage(canvas, cells, Some(total), 1.0);
            for (&cell, weight) in cells.iter().zip(weights).filter(|(_, weight)| **weight != 1) {
                let (x, y) = canvas.centre(cell);
                canvas.text(
                    ZOrder::Signs,
                    (x - 9.0, y + 13.0),
                    Lettering { rim: 3.0, ..Lettering::centred(8.0) },
                    format!("×{weight}"),
                );
            }
        }
        Rule::EqualSums(parts) => tag_parts(canvas, '+', parts),
        Rule::SameValues(parts) => tag_parts(canvas, '~', parts),
        Rule::SumLine { cells, total, is_loop } => {
            canvas.through(
                &[cells, &cells[..usize::from(*is_loop)]].concat(),
                Colour(0xb9c99a),
                7.0,
            );
            corner(canvas, cells[0], total);
        }
        Rule::Lunchbox { cells, total } => {
            canvas.shade(cells, SHADE);
            enclose(canvas, cells, 3.5, Pen::round(BLACK, 1.0));
            corner(canvas, cells[0], total);
        }
        Rule::CountingCircles(cells) => {
            let letter = canvas.new_letter();
            cells.iter().for_each(|&cell| ring(canvas, &[cell]));
            canvas.tag(cells, &letter, BLACK);
        }
        Rule::Contains { cells, digits, is_exact } => {
            let names = Vec::from_iter(digits.iter().map(|&digit| symbols.name(digit)));
            cage(
                canvas,
                cells,
                Some(format!("[{}{}]", names.join(","), if *is_exact { "" } else { ",…" })),
                6.0,
            );
        }
        Rule::Table { cells, table, all_pairs, .. } => {
            let (name, colour) =
                (table_name(&mut canvas.tables, table, *all_pairs), Colour(0xc08850));
            canvas.named_line(cells, colour, 2.5, &name);
            cells.iter().for_each(|&cell| canvas.through(&[cell], colour, 7.0));
            if let [.., before, last] = cells[..] {
                let (before, last) = (canvas.centre(before), canvas.centre(last));
                canvas.arrowhead(ZOrder::Lines, before, toward(last, before, 3.0), 10.0, colour);
            }
        }
        Rule::Either(branches) => choice(canvas, branches, digits, symbols),
    }
}

/// Each branch is drawn as usual, and its clues are tagged with the choice's number and its own letter.
fn choice(canvas: &mut Canvas, branches: &[Vec<Rule>], digits: &[Digit], symbols: Symbols) {
    canvas.choices += 1;
    let number = canvas.choices;
    for (letter, branch) in ('a'..='z').cycle().zip(branches) {
        for rule in branch.iter().flat_map(Rule::with_nested) {
            // A rule for the whole grid has no cell of its own, so its tag names it.
            let (cell, name) = match rule.clue_cells().as_deref() {
                _ if matches!(rule, Rule::Either(_)) => continue,
                Some([first, ..]) => (*first, String::new()),
                _ => (canvas.shape.side() / 2, format!(" {}", rule.kind())),
            };
            canvas.tag(&[cell], &format!("{number}{letter}{name}"), Colour(0xc01c28));
        }
        branch.iter().for_each(|rule| draw(canvas, rule, digits, symbols));
    }
}

/// Equal tables share a name. `tables` are those that have one.
pub fn table_name(tables: &mut Vec<(Table, bool)>, table: &Table, all_pairs: bool) -> String {
    let place = tables.iter().take_while(|known| (&known.0, known.1) != (table, all_pairs)).count();
    tables.extend((place == tables.len()).then(|| (table.clone(), all_pairs)));
    format!("T{}", place + 1)
}
