//! Each rule as puzzle books draw it.

use super::canvas::{CELL, Canvas, Layer, toward};
use crate::draw::{BLACK, Colour, Lettering, Pen, Stroke, WHITE};
use crate::sudoku::rules::{Relation, Rule, Signs, groups};
use crate::sudoku::{BLANK, Digit, Symbols};

pub const BORDER: Pen = Pen::square(BLACK, 3.0);
const GREY: Colour = Colour(0xcfcfcf);
const DARK_GREY: Colour = Colour(0x777777);
const SHADE: Colour = Colour(0xe6e6e6);

/// Whether the rule has a clue that stands outside the grid.
pub fn is_outside(rule: &Rule) -> bool {
    matches!(rule, Rule::Sandwich { .. } | Rule::LittleKiller { .. })
}

/// The words under the picture for a rule that has nothing to draw.
pub fn caption(rule: &Rule) -> Option<&'static str> {
    Some(match rule {
        Rule::AntiKnight => "anti-knight",
        Rule::AntiKing => "anti-king",
        Rule::Disjoint => "disjoint groups",
        Rule::NonConsecutive => "non-consecutive",
        Rule::AllGiven(Signs::WhiteDots) => "all white dots given",
        Rule::AllGiven(Signs::BlackDots) => "all black dots given",
        Rule::AllGiven(Signs::XAndV) => "all X and V given",
        _ => return None,
    })
}

/// `digits` are those that the picture shows in the cells.
pub fn draw(canvas: &mut Canvas, rule: &Rule, digits: &[Digit], symbols: Symbols) {
    match rule {
        Rule::Pair { .. }
        | Rule::AntiKnight
        | Rule::AntiKing
        | Rule::Disjoint
        | Rule::NonConsecutive
        | Rule::AllGiven(_) => {}
        Rule::Diagonal(_) | Rule::Windoku | Rule::ExtraRegion(_) => {
            canvas.shade(&groups(rule, canvas.shape).concat(), SHADE)
        }
        Rule::Jigsaw(regions) => {
            // Beside boxes, the regions need a colour of their own.
            let (pen, inset) = match canvas.shape.boxes() {
                Some(_) => (Pen { colour: Colour(0x3a9a4a), ..BORDER }, 3.0),
                None => (BORDER, 0.0),
            };
            regions.iter().for_each(|region| canvas.outline(Layer::Signs, region, inset, pen));
        }
        Rule::PencilMarks { cell, digits: marks } if digits[*cell] == BLANK => {
            let (across, (x, y)) = ((canvas.shape.side() - 1).isqrt() + 1, canvas.centre(*cell));
            let size = (CELL - 4.0) / across as f64;
            for digit in marks.iter() {
                let offset = |place: usize| (place as f64 + 0.5) * size - (CELL - 4.0) / 2.0;
                let place = usize::from(digit - 1);
                canvas.text(
                    Layer::Digits,
                    (x + offset(place % across), y + offset(place / across)),
                    Lettering::centred(size - 2.0),
                    symbols.name(digit),
                );
            }
        }
        Rule::PencilMarks { .. } => {}
        Rule::Parity { cell, is_odd: true } => canvas.through(&[*cell], GREY, 32.0),
        Rule::Parity { cell, .. } => canvas.square(Layer::Lines, canvas.centre(*cell), 30.0, GREY),
        Rule::Cage { cells, total } => cage(canvas, cells, *total, 3.0),
        Rule::Sum { cells, total } => cage(canvas, cells, Some(*total), 1.0),
        Rule::LittleKiller { cells, total } => little_killer(canvas, cells, *total),
        Rule::Arrow { circle, from, shaft } => arrow(canvas, circle, *from, shaft),
        Rule::Thermometer(cells) => {
            canvas.through(cells, GREY, 12.0);
            canvas.through(&cells[..1], GREY, 31.0);
        }
        Rule::Whisper { cells, .. } => canvas.through(cells, Colour(0x8fe08f), 9.0),
        Rule::Renban(cells) => canvas.through(cells, Colour(0xe9b5f2), 11.0),
        Rule::Palindrome(cells) => canvas.through(cells, GREY, 8.0),
        Rule::RegionSum(cells) => canvas.through(cells, Colour(0xa5dcf7), 9.0),
        Rule::Between(cells) => {
            canvas.through(cells, Colour(0xaaaaaa), 3.0);
            cells.first().into_iter().chain(cells.last()).for_each(|&end| ring(canvas, &[end]));
        }
        Rule::Sign { cells, relation } => sign(canvas, *cells, *relation),
        Rule::Quadruple { cells, digits } => {
            let (x, y) = canvas.middle(cells);
            canvas.disc(Layer::Signs, (x, y), 11.0, WHITE);
            let rows = digits.len().div_ceil(2) as f64;
            for (row, pair) in digits.chunks(2).enumerate() {
                let names: Vec<String> = pair.iter().map(|&digit| symbols.name(digit)).collect();
                canvas.text(
                    Layer::Signs,
                    (x, y + (row as f64 + 0.5 - rows / 2.0) * 8.5),
                    Lettering::centred(8.5),
                    names.join(" "),
                );
            }
        }
        Rule::Sandwich { cells, total } => {
            let place = toward(canvas.centre(cells[0]), canvas.centre(cells[1]), -CELL * 0.9);
            canvas.text(Layer::Signs, place, Lettering::centred(17.0), total);
        }
        Rule::Clone(pairs) => canvas.shade(&pairs.concat(), Colour(0xfbe9b7)),
    }
}

fn cage(canvas: &mut Canvas, cells: &[usize], total: Option<u32>, dash: f64) {
    let pen = Pen { colour: Colour(0x222222), width: 1.0, stroke: Stroke::Dashed(dash, 2.0) };
    canvas.outline(Layer::Grid, cells, 3.5, pen);
    if let Some((total, &first)) = total.zip(cells.iter().min()) {
        let (x, y) = canvas.centre(first);
        canvas.text(
            Layer::Signs,
            (x - 17.5, y - 13.5),
            Lettering { rim: 3.0, ..Lettering::flush_left(10.0) },
            total,
        );
    }
}

fn little_killer(canvas: &mut Canvas, cells: &[usize], total: u32) {
    let first = canvas.centre(cells[0]);
    // A diagonal of one cell is a corner, and is pointed at from along the edge's diagonal.
    let across_corner = || {
        let half = canvas.shape.side() as f64 * CELL / 2.0;
        (first.0 + (first.1 - half).signum() * -CELL, first.1 + (first.0 - half).signum() * CELL)
    };
    let second = cells.get(1).map_or_else(across_corner, |&cell| canvas.centre(cell));
    let [label, tail, tip] = [-57.0, -44.0, -32.0].map(|distance| toward(first, second, distance));
    canvas.text(Layer::Signs, label, Lettering::centred(15.0), total);
    canvas.line(Layer::Signs, &[tail, tip], BLACK, 1.5);
    canvas.arrowhead(Layer::Signs, tail, tip, 5.0, BLACK);
}

/// A circle, or over several cells a pill.
fn ring(canvas: &mut Canvas, cells: &[usize]) {
    canvas.through(cells, DARK_GREY, 33.0);
    canvas.through(cells, WHITE, 30.0);
}

fn arrow(canvas: &mut Canvas, circle: &[usize], from: usize, shaft: &[usize]) {
    let mut points: Vec<_> = [from].iter().chain(shaft).map(|&cell| canvas.centre(cell)).collect();
    if let [.., before, tip] = points[..] {
        points[0] = toward(points[0], points[1], 16.0);
        canvas.arrowhead(Layer::Lines, before, tip, 8.0, DARK_GREY);
    }
    canvas.line(Layer::Lines, &points, DARK_GREY, 1.8);
    ring(canvas, circle);
}

fn sign(canvas: &mut Canvas, cells: [usize; 2], relation: Relation) {
    let (middle, greater) = (canvas.middle(&cells), canvas.centre(cells[0]));
    let (fill, label, colour) = match relation {
        Relation::Greater => {
            return canvas.arrowhead(
                Layer::Signs,
                greater,
                toward(middle, greater, -4.0),
                10.0,
                BLACK,
            );
        }
        Relation::Total(total) => {
            let label = match total {
                10 => "X".into(),
                5 => "V".into(),
                _ => total.to_string(),
            };
            return canvas.text(
                Layer::Signs,
                middle,
                Lettering { rim: 5.0, ..Lettering::centred(14.0) },
                label,
            );
        }
        Relation::Ratio(times) => (BLACK, (times != 2).then_some(times), WHITE),
        Relation::Difference(gap) | Relation::Apart(gap) => {
            (WHITE, (gap != 1).then_some(gap), BLACK)
        }
        Relation::Equal => (WHITE, Some(0), BLACK),
    };
    canvas.disc(Layer::Signs, middle, if label.is_some() { 6.5 } else { 4.5 }, fill);
    if let Some(number) = label {
        canvas.text(Layer::Signs, middle, Lettering { colour, ..Lettering::centred(9.0) }, number);
    }
}
