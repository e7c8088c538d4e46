//! The shapes that rules are drawn with: cages, arrows, rings, dots and clues outside the grid.

use super::canvas::{CELL, Canvas, ZOrder, toward};
use crate::draw::{BLACK, Colour, Lettering, Mark, Pen, Point, Stroke, WHITE};
use crate::sudoku::rules::{Relation, Slope, View};
use crate::sudoku::{Digit, Symbols};

pub const BORDER: Pen = Pen::square(BLACK, 3.0);
pub const CELL_EDGE: Pen = Pen::square(Colour(0x888888), 1.0);
pub const GREY: Colour = Colour(0xcfcfcf);
pub const MID_GREY: Colour = Colour(0xb5b5b5);
pub const DARK_GREY: Colour = Colour(0x777777);
pub const SHADE: Colour = Colour(0xe6e6e6);
pub const TINT: Colour = Colour(0xfbe9b7);

/// Shades `cells` and draws a thin line across each, as shading alone would be lost among shaded
/// regions.
pub fn diagonal(canvas: &mut Canvas, cells: &[usize], slope: Slope) {
    let half = CELL / 2.0;
    let rise = if slope == Slope::Rising { half } else { -half };
    canvas.shade(cells, SHADE);
    for &cell in cells {
        let (x, y) = canvas.centre(cell);
        let corners = [(x - half, y + rise), (x + half, y - rise)];
        canvas.line(ZOrder::Lines, &corners, MID_GREY, 1.0);
    }
}

pub fn jigsaw(canvas: &mut Canvas, regions: &[Vec<usize>]) {
    for region in regions {
        if canvas.shape.boxes().is_some() {
            // Beside boxes, the regions need a colour of their own.
            let green = Pen { colour: Colour(0x3a9a4a), ..BORDER };
            canvas.outline(ZOrder::Signs, region, 3.0, green);
        } else {
            canvas.outline(ZOrder::Signs, region, 0.0, BORDER);
        }
    }
}

/// Each digit has its own place in the cell, as on a keypad.
pub fn pencil_marks(
    canvas: &mut Canvas,
    cell: usize,
    digits: impl Iterator<Item = Digit>,
    symbols: Symbols,
    colour: Colour,
) {
    // The square root of the side, rounded up.
    let across = (canvas.shape.side() - 1).isqrt() + 1;
    let mut room = CELL - 4.0;
    let mut shift_down = 0.0;
    if canvas.has_corner_labels {
        // A smaller keypad, set lower, leaves the top of the cell to a cage's total.
        room = 24.0;
        shift_down = 4.5;
    }
    let spacing = room / across as f64;
    let lettering =
        Lettering { colour, must_be_legible: true, ..Lettering::centred(0.83 * spacing) };
    let (x, y) = canvas.centre(cell);
    for digit in digits {
        let place = usize::from(digit - 1);
        let offset = |line: usize| (line as f64 + 0.5) * spacing - room / 2.0;
        let point = (x + offset(place % across), y + shift_down + offset(place / across));
        canvas.text(ZOrder::Digits, point, lettering, symbols.name(digit));
    }
}

/// A disc between the cells, with the digits in rows of two.
pub fn quadruple(canvas: &mut Canvas, cells: &[usize], digits: &[Digit], symbols: Symbols) {
    let (x, y) = canvas.middle(cells);
    canvas.disc(ZOrder::Signs, (x, y), 11.0, WHITE);
    let rows = digits.len().div_ceil(2) as f64;
    for (row, pair) in digits.chunks(2).enumerate() {
        let point = (x, y + (row as f64 + 0.5 - rows / 2.0) * 8.5);
        canvas.text(ZOrder::Signs, point, Lettering::centred(8.5), symbols.join(pair, " "));
    }
}

/// A line with a bulb on its first cell. It is narrower than usual by `less`.
pub fn thermometer(canvas: &mut Canvas, cells: &[usize], colour: Colour, less: f64) {
    canvas.through(cells, colour, 12.0 - less);
    canvas.through(&cells[..1], colour, 31.0 - less);
}

/// A thin line with a dot on each cell. It has an arrowhead, because a table may allow two digits
/// in one order and not in the other.
pub fn table_line(canvas: &mut Canvas, cells: &[usize], name: &str) {
    let colour = Colour(0xc08850);
    canvas.named_line(cells, colour, 2.5, name);
    for &cell in cells {
        canvas.through(&[cell], colour, 7.0);
    }
    if let [.., before, last] = cells[..] {
        let from = canvas.centre(before);
        let tip = toward(canvas.centre(last), from, 3.0);
        canvas.arrowhead(ZOrder::Lines, from, tip, 10.0, colour);
    }
}

/// Each weight but 1, in small print in its cell's bottom left corner.
pub fn weights(canvas: &mut Canvas, cells: &[usize], weights: &[i64]) {
    let lettering = Lettering { rim: 3.0, ..Lettering::centred(8.0) };
    for (&cell, &weight) in cells.iter().zip(weights) {
        if weight != 1 {
            let (x, y) = canvas.centre(cell);
            canvas.text(ZOrder::Signs, (x - 9.0, y + 13.0), lettering, format!("×{weight}"));
        }
    }
}

/// Outlines `cells`. If they fall into separate pieces, one letter in all of them shows that they
/// belong together.
pub fn enclose(canvas: &mut Canvas, cells: &[usize], inset: f64, pen: Pen) {
    canvas.outline(ZOrder::Grid, cells, inset, pen);
    if canvas.shape.connected_parts(cells.to_vec()).len() > 1 {
        let letter = canvas.new_letter();
        canvas.tag(cells, &letter, BLACK);
    }
}

/// Tints each part, and tags it with `sign`, the rule's letter and its own number, as in +A2.
pub fn tag_parts(canvas: &mut Canvas, sign: char, parts: &[Vec<usize>]) {
    let letter = canvas.new_letter();
    for (number, part) in (1..).zip(parts) {
        canvas.shade(part, TINT);
        canvas.outline(ZOrder::Grid, part, 2.0, Pen::round(DARK_GREY, 1.0));
        canvas.tag(part, &format!("{sign}{letter}{number}"), BLACK);
    }
}

/// A clue outside the grid, at the start of `line`. Books print bare numbers, but here each kind of
/// clue has its own frame, as one grid may have several kinds.
pub fn outside(canvas: &mut Canvas, view: View, line: &[usize], clue: u32) {
    let (x, y) = canvas.place_outside(line);
    match view {
        View::Skyscraper => {
            let pen = Some(Pen::square(DARK_GREY, 1.0));
            let corner = (x - 10.0, y - 10.0);
            let frame = Mark::Rectangle { corner, size: (20.0, 20.0), fill: WHITE, pen };
            canvas.add(ZOrder::Signs, frame);
        }
        View::XSum => canvas.disc(ZOrder::Signs, (x, y), 12.0, WHITE),
        View::NumberedRoom => diamond(canvas, ZOrder::Signs, (x, y), 12.5, DARK_GREY),
    }
    canvas.text(ZOrder::Signs, (x, y), Lettering::centred(15.0), clue);
}

pub fn diamond(canvas: &mut Canvas, layer: ZOrder, (x, y): Point, radius: f64, colour: Colour) {
    let top = (x, y - radius);
    let right = (x + radius, y);
    let bottom = (x, y + radius);
    let left = (x - radius, y);
    canvas.line(layer, &[top, right, bottom, left, top], colour, 1.3);
}

/// The first cell and the last.
pub fn ends(line: &[usize]) -> Vec<usize> {
    match (line.first(), line.last()) {
        (Some(&first), Some(&last)) => vec![first, last],
        _ => Vec::new(),
    }
}

/// Small print in a cell's top left corner.
pub fn corner_label(canvas: &mut Canvas, cell: usize, text: impl ToString) {
    canvas.has_corner_labels = true;
    let (x, y) = canvas.centre(cell);
    let lettering = Lettering { rim: 3.0, must_be_legible: true, ..Lettering::flush_left(13.0) };
    canvas.text(ZOrder::Signs, (x - 17.5, y - 12.8), lettering, text);
}

/// A dashed outline. The length of a `dash` tells the kinds of cage apart.
pub fn cage(canvas: &mut Canvas, cells: &[usize], total: Option<impl ToString>, dash: f64) {
    let pen =
        Pen { colour: Colour(0x222222), width: 1.0, stroke: Stroke::Dashed { dash, gap: 2.0 } };
    enclose(canvas, cells, 3.5, pen);
    if let Some(total) = total
        && let Some(&first) = cells.iter().min()
    {
        corner_label(canvas, first, total);
    }
}

/// The total outside the grid, and an arrow that points from it along the diagonal.
pub fn little_killer(canvas: &mut Canvas, cells: &[usize], total: u32) {
    canvas.margin = canvas.margin.max(CELL);
    let first = canvas.centre(cells[0]);
    let second = match cells.get(1) {
        Some(&cell) => canvas.centre(cell),
        None => {
            // A diagonal of one cell cuts across a corner of the grid. Its direction is taken from
            // a point outside the grid, where a second cell would be.
            let (x, y) = first;
            let half = canvas.shape.side() as f64 * CELL / 2.0;
            (x + (y - half).signum() * -CELL, y + (x - half).signum() * CELL)
        }
    };
    let label = toward(first, second, -57.0);
    let tail = toward(first, second, -44.0);
    let tip = toward(first, second, -32.0);
    canvas.text(ZOrder::Signs, label, Lettering::centred(15.0), total);
    canvas.line(ZOrder::Signs, &[tail, tip], BLACK, 1.5);
    canvas.arrowhead(ZOrder::Signs, tail, tip, 5.0, BLACK);
}

/// A circle, or over several cells a pill.
pub fn ring(canvas: &mut Canvas, cells: &[usize]) {
    canvas.through(cells, DARK_GREY, 33.0);
    canvas.through(cells, WHITE, 30.0);
}

/// A circle on each of `cells`.
pub fn rings(canvas: &mut Canvas, cells: &[usize]) {
    for &cell in cells {
        ring(canvas, &[cell]);
    }
}

/// A ring round the cells of `circle`, and an arrow that leaves its cell `from` along `shaft`.
pub fn arrow(canvas: &mut Canvas, circle: &[usize], from: usize, shaft: &[usize]) {
    let mut points = vec![canvas.centre(from)];
    points.extend(shaft.iter().map(|&cell| canvas.centre(cell)));
    if let [.., before, tip] = points[..] {
        // The shaft starts at the rim of the circle.
        points[0] = toward(points[0], points[1], 16.0);
        canvas.arrowhead(ZOrder::Lines, before, tip, 8.0, DARK_GREY);
    }
    canvas.line(ZOrder::Lines, &points, DARK_GREY, 1.8);
    ring(canvas, circle);
}

/// What stands between two cells. A bare black dot is a ratio of 2, and a bare white one a gap of 1.
pub fn sign(canvas: &mut Canvas, cells: [usize; 2], relation: Relation) {
    let middle = canvas.middle(&cells);
    match relation {
        Relation::Greater => {
            let greater = canvas.centre(cells[0]);
            let tip = toward(middle, greater, -4.0);
            canvas.arrowhead(ZOrder::Signs, greater, tip, 10.0, BLACK);
        }
        Relation::Total(total) => {
            let label = match total {
                10 => "X".into(),
                5 => "V".into(),
                _ => total.to_string(),
            };
            let lettering = Lettering { rim: 5.0, ..Lettering::centred(14.0) };
            canvas.text(ZOrder::Signs, middle, lettering, label);
        }
        Relation::Ratio(2) => canvas.disc(ZOrder::Signs, middle, 4.5, BLACK),
        Relation::Ratio(times) => numbered_dot(canvas, middle, BLACK, times, WHITE),
        Relation::Difference(1) | Relation::Apart(1) => {
            canvas.disc(ZOrder::Signs, middle, 4.5, WHITE);
        }
        Relation::Difference(gap) | Relation::Apart(gap) => {
            numbered_dot(canvas, middle, WHITE, gap, BLACK);
        }
        Relation::Equal => numbered_dot(canvas, middle, WHITE, 0, BLACK),
    }
}

/// A dot that is large enough to have `number` on it, in the colour `ink`.
fn numbered_dot(
    canvas: &mut Canvas,
    centre: Point,
    fill: Colour,
    number: impl ToString,
    ink: Colour,
) {
    canvas.disc(ZOrder::Signs, centre, 6.5, fill);
    let lettering = Lettering { colour: ink, ..Lettering::centred(9.0) };
    canvas.text(ZOrder::Signs, centre, lettering, number);
}
