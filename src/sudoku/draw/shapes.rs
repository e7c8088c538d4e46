//! The shapes that rules are drawn with: cages, arrows, rings, dots and clues outside the grid.

use super::canvas::{CELL, Canvas, ZOrder, toward};
use crate::draw::{BLACK, Colour, Lettering, Mark, Pen, Stroke, WHITE};
use crate::sudoku::rules::{Relation, Slope, View};

pub const BORDER: Pen = Pen::square(BLACK, 3.0);
pub const GREY: Colour = Colour(0xcfcfcf);
pub const DARK_GREY: Colour = Colour(0x777777);
pub const SHADE: Colour = Colour(0xe6e6e6);
pub const TINT: Colour = Colour(0xfbe9b7);

/// Shading alone would not show a diagonal among shaded regions.
pub fn diagonal(canvas: &mut Canvas, cells: &[usize], slope: Slope) {
    let (half, rise) = (CELL / 2.0, if slope == Slope::Rising { CELL / 2.0 } else { -CELL / 2.0 });
    canvas.shade(cells, SHADE);
    for &cell in cells {
        let (x, y) = canvas.centre(cell);
        canvas.line(
            ZOrder::Lines,
            &[(x - half, y + rise), (x + half, y - rise)],
            Colour(0xb5b5b5),
            1.0,
        );
    }
}

/// An outline. If it falls into pieces, a letter shows that they are one.
pub fn enclose(canvas: &mut Canvas, cells: &[usize], inset: f64, pen: Pen) {
    canvas.outline(ZOrder::Grid, cells, inset, pen);
    if canvas.shape.connected_parts(cells.to_vec()).len() > 1 {
        let letter = canvas.new_letter();
        canvas.tag(cells, &letter, BLACK);
    }
}

pub fn tag_parts(canvas: &mut Canvas, sign: char, parts: &[Vec<usize>]) {
    let letter = canvas.new_letter();
    for (number, part) in (1..).zip(parts) {
        canvas.shade(part, TINT);
        canvas.outline(ZOrder::Grid, part, 2.0, Pen::round(DARK_GREY, 1.0));
        canvas.tag(part, &format!("{sign}{letter}{number}"), BLACK);
    }
}

/// Books print all these as bare numbers. The frames tell them apart where one grid has several kinds.
pub fn outside(canvas: &mut Canvas, view: View, line: &[usize], clue: u32) {
    let (x, y) = canvas.place_outside(line);
    match view {
        View::Skyscraper => {
            let pen = Some(Pen::square(DARK_GREY, 1.0));
            canvas.add(
                ZOrder::Signs,
                Mark::Rectangle {
                    corner: (x - 10.0, y - 10.0),
                    size: (20.0, 20.0),
                    fill: WHITE,
                    pen,
                },
            );
        }
        View::XSum => canvas.disc(ZOrder::Signs, (x, y), 12.0, WHITE),
        View::NumberedRoom => diamond(canvas, ZOrder::Signs, (x, y), 12.5, DARK_GREY),
    }
    canvas.text(ZOrder::Signs, (x, y), Lettering::centred(15.0), clue);
}

pub fn diamond(
    canvas: &mut Canvas,
    layer: ZOrder,
    (x, y): (f64, f64),
    radius: f64,
    colour: Colour,
) {
    canvas.line(
        layer,
        &[(x, y - radius), (x + radius, y), (x, y + radius), (x - radius, y), (x, y - radius)],
        colour,
        1.3,
    );
}

pub fn ends(line: &[usize]) -> impl Iterator<Item = usize> {
    line.first().into_iter().chain(line.last()).copied()
}

/// Small print in a cell's top left corner.
pub fn corner(canvas: &mut Canvas, cell: usize, text: impl ToString) {
    let (x, y) = canvas.centre(cell);
    canvas.text(
        ZOrder::Signs,
        (x - 17.5, y - 12.8),
        Lettering { rim: 3.0, ..Lettering::flush_left(12.0) },
        text,
    );
}

pub fn cage(canvas: &mut Canvas, cells: &[usize], total: Option<impl ToString>, dash: f64) {
    let pen = Pen { colour: Colour(0x222222), width: 1.0, stroke: Stroke::Dashed(dash, 2.0) };
    enclose(canvas, cells, 3.5, pen);
    if let Some((total, &first)) = total.zip(cells.iter().min()) {
        corner(canvas, first, total);
    }
}

pub fn little_killer(canvas: &mut Canvas, cells: &[usize], total: u32) {
    canvas.margin = canvas.margin.max(CELL);
    let first = canvas.centre(cells[0]);
    // A diagonal of one cell is a corner, and is pointed at from along the edge's diagonal.
    let across_corner = || {
        let half = canvas.shape.side() as f64 * CELL / 2.0;
        (first.0 + (first.1 - half).signum() * -CELL, first.1 + (first.0 - half).signum() * CELL)
    };
    let second = cells.get(1).map_or_else(across_corner, |&cell| canvas.centre(cell));
    let [label, tail, tip] = [-57.0, -44.0, -32.0].map(|distance| toward(first, second, distance));
    canvas.text(ZOrder::Signs, label, Lettering::centred(15.0), total);
    canvas.line(ZOrder::Signs, &[tail, tip], BLACK, 1.5);
    canvas.arrowhead(ZOrder::Signs, tail, tip, 5.0, BLACK);
}

/// A circle, or over several cells a pill.
pub fn ring(canvas: &mut Canvas, cells: &[usize]) {
    canvas.through(cells, DARK_GREY, 33.0);
    canvas.through(cells, WHITE, 30.0);
}

pub fn arrow(canvas: &mut Canvas, circle: &[usize], from: usize, shaft: &[usize]) {
    let mut points: Vec<_> = [from].iter().chain(shaft).map(|&cell| canvas.centre(cell)).collect();
    if let [.., before, tip] = points[..] {
        points[0] = toward(points[0], points[1], 16.0);
        canvas.arrowhead(ZOrder::Lines, before, tip, 8.0, DARK_GREY);
    }
    canvas.line(ZOrder::Lines, &points, DARK_GREY, 1.8);
    ring(canvas, circle);
}

pub fn sign(canvas: &mut Canvas, cells: [usize; 2], relation: Relation) {
    let (middle, greater) = (canvas.middle(&cells), canvas.centre(cells[0]));
    let (fill, label, colour) = match relation {
        Relation::Greater => {
            return canvas.arrowhead(
                ZOrder::Signs,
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
                ZOrder::Signs,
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
    canvas.disc(ZOrder::Signs, middle, if label.is_some() { 6.5 } else { 4.5 }, fill);
    if let Some(number) = label {
        canvas.text(ZOrder::Signs, middle, Lettering { colour, ..Lettering::centred(9.0) }, number);
    }
}
