//! Several puzzles on one page to print.

use crate::sudoku::draw::Drawing;

pub const MOST_ON_A_PAGE: usize = 6;
/// In millimetres. This fits both A4 and US Letter paper.
const PAGE: (f64, f64) = (210.0, 279.0);
const MARGIN: f64 = 12.0;
/// The room around each puzzle, part of which its label takes.
const GAP: f64 = 9.0;

/// Each drawing comes with a label, which is made of numbers and fixed words.
pub fn page(drawings: &[(String, Drawing)]) -> String {
    let slot = |columns: usize| {
        (
            (PAGE.0 - 2.0 * MARGIN) / columns as f64,
            (PAGE.1 - 2.0 * MARGIN) / drawings.len().div_ceil(columns) as f64,
        )
    };
    let scale = |columns: usize| {
        let fit = |(_, drawing): &(String, Drawing)| {
            ((slot(columns).0 - GAP) / drawing.width).min((slot(columns).1 - GAP) / drawing.height)
        };
        drawings.iter().map(fit).fold(f64::MAX, f64::min)
    };
    let columns = if scale(1) >= scale(2) { 1 } else { 2 };
    let ((width, height), scale) = (slot(columns), scale(columns));
    let placed = drawings.iter().enumerate().map(|(place, (label, drawing))| {
        let x = MARGIN + (place % columns) as f64 * width + (width - drawing.width * scale) / 2.0;
        let y = MARGIN + (place / columns) as f64 * height + GAP / 2.0;
        format!(
            "<text x=\"{x:.1}\" y=\"{:.1}\" font-size=\"3.5\">{label}</text>\n\
             <g transform=\"translate({x:.1} {y:.1}) scale({scale:.4})\">\n{}</g>\n",
            y - 1.5,
            drawing.body
        )
    });
    let (width, height) = PAGE;
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}mm\" height=\"{height}mm\" \
         viewBox=\"0 0 {width} {height}\" font-family=\"sans-serif\">\n\
         <rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n{}</svg>\n",
        placed.collect::<String>()
    )
}
