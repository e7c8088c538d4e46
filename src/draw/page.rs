//! Several drawings on one page to print. Lengths here are in millimetres.

use super::{Colour, Drawing, Lettering, Mark, Point};

pub const MOST_ON_A_PAGE: usize = 6;
/// This fits both A4 and US Letter paper.
pub const SIZE: Point = (210.0, 279.0);
pub const MARGIN: f64 = 14.0;
/// The room between drawings, across and down. The label and the note take part of it.
const GAP: Point = (9.0, 12.0);
/// A small grid is no better for having cells of more than 14 mm.
const LARGEST_SCALE: f64 = 0.35;
const LONGEST_LABEL: usize = 120;

/// A drawing with its number and title above it, and a note below.
pub struct Figure {
    pub label: String,
    pub note: String,
    pub drawing: Drawing,
}

/// How a page is divided.
#[derive(Clone, Copy)]
pub struct Slots {
    pub columns: usize,
    pub rows: usize,
}

impl Slots {
    pub fn count(self) -> usize {
        self.columns * self.rows
    }

    /// The division that shows `figures` the largest.
    pub fn for_all(figures: &[Figure]) -> Self {
        let [one, two] =
            [1, 2].map(|columns| Self { columns, rows: figures.len().div_ceil(columns) });
        if one.scale(figures) >= two.scale(figures) { one } else { two }
    }

    fn size(self) -> Point {
        (
            (SIZE.0 - 2.0 * MARGIN + GAP.0) / self.columns as f64,
            (SIZE.1 - 2.0 * MARGIN) / self.rows as f64,
        )
    }

    /// The millimetres for each unit of a drawing, at which all of `figures` fit.
    pub fn scale(self, figures: &[Figure]) -> f64 {
        let fit = |Figure { drawing, .. }: &Figure| {
            ((self.size().0 - GAP.0) / drawing.width).min((self.size().1 - GAP.1) / drawing.height)
        };
        figures.iter().map(fit).fold(LARGEST_SCALE, f64::min)
    }

    pub fn fill(self, figures: Vec<Figure>) -> Vec<Mark> {
        let ((width, height), scale) = (self.size(), self.scale(&figures));
        let mut marks = Vec::new();
        for (place, Figure { label, note, drawing }) in figures.into_iter().enumerate() {
            let indent = (width - GAP.0 - drawing.width * scale) / 2.0;
            let x = MARGIN + (place % self.columns) as f64 * width + indent;
            let y = MARGIN + (place / self.columns) as f64 * height + GAP.1 / 2.0;
            let label = String::from_iter(label.chars().take(LONGEST_LABEL));
            let room = width - GAP.0 - indent;
            let bold = Lettering { is_bold: true, ..Lettering::flush_left(3.6) };
            marks.push(Mark::Text((x, y - 1.8), bold.fitting(&label, 0.92 * room), label));
            if !note.is_empty() {
                let grey = Lettering { colour: Colour(0x555555), ..Lettering::flush_left(2.7) };
                marks.push(Mark::Text(
                    (x, y + drawing.height * scale + 3.8),
                    grey.fitting(&note, room),
                    note,
                ));
            }
            marks.push(Mark::placed((x, y), scale, drawing.marks));
        }
        marks
    }
}
