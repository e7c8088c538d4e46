//! Writes grids as text. Every form here reads back as input.

mod constraints;
mod extremes;
mod link;
mod ruleset;
#[cfg(test)]
mod tests;

use console::Style;
pub use constraints::constraint_string;
pub use link::{About, link};
pub use ruleset::ruleset;

use super::read::Setup;
use super::rules::{Rule, groups};
use super::{BLANK, Digit, Puzzle, Shape, Symbols};

/// Something in a puzzle that a notation has no way to say, by its name.
#[derive(Debug)]
pub struct Unstatable(pub String);

/// A text that reads back as `puzzle` with all its rules: a constraint string, or else a link.
pub fn with_all_rules(puzzle: &Puzzle) -> Result<String, Unstatable> {
    // A string may state each rule and still be refused, as with two quadruples at one place.
    if let Ok(text) = constraint_string(puzzle)
        && Setup::one_grid().read_one(&text).is_ok()
    {
        return Ok(text);
    }
    link(puzzle, None, &About::default())
}

/// How a puzzle is laid out in a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Line,
    Csv,
    Grid,
}

/// Appends `digits`, which may have blanks, and ends the last line.
pub fn write(shape: Shape, digits: &[Digit], symbols: Symbols, form: Form, out: &mut Vec<u8>) {
    match form {
        Form::Line => line(shape, digits, symbols, out),
        Form::Csv => csv(shape, digits, symbols, out).expect("memory takes any write"),
        Form::Grid => grid(shape, digits, symbols, out),
    }
}

fn line(shape: Shape, digits: &[Digit], symbols: Symbols, out: &mut Vec<u8>) {
    if symbols == Symbols::NUMBERS && shape.side() <= 9 {
        // Batches of millions come this way, so it has a loop that the compiler vectorises.
        out.extend(digits.iter().map(|&d| if d == BLANK { b'.' } else { b'0' + d as u8 }));
    } else {
        let spaced = symbols.width(shape.side()) > 1;
        for (cell, &digit) in digits.iter().enumerate() {
            if spaced && cell > 0 {
                out.push(b' ');
            }
            symbols.push(digit, out);
        }
    }
    out.push(b'\n');
}

fn csv(shape: Shape, digits: &[Digit], symbols: Symbols, out: &mut Vec<u8>) -> csv::Result<()> {
    let mut writer = csv::Writer::from_writer(out);
    for row in digits.chunks(shape.side()) {
        writer.write_record(row.iter().map(|&digit| csv_field(digit, symbols)))?;
    }
    writer.flush()?;
    Ok(())
}

/// A blank is written as 0, unless that is one of the symbols.
fn csv_field(digit: Digit, symbols: Symbols) -> String {
    if digit == BLANK && !symbols.has_zero() { "0".into() } else { symbols.name(digit) }
}

/// Boxes are set apart by a wider space and a blank line.
fn grid(shape: Shape, digits: &[Digit], symbols: Symbols, out: &mut Vec<u8>) {
    let width = symbols.width(shape.side());
    for (number, row) in digits.chunks(shape.side()).enumerate() {
        if number > 0 && number.is_multiple_of(shape.boxes_or_whole_grid().rows) {
            out.push(b'\n');
        }
        let cells: Vec<String> =
            row.iter().map(|&digit| format!("{:>width$}", symbols.name(digit))).collect();
        out.extend(join_row(shape, &cells, "  ").bytes());
        out.push(b'\n');
    }
}

/// The cells of one row, with a space between those of a box.
fn join_row(shape: Shape, cells: &[String], between_boxes: &str) -> String {
    let boxes: Vec<String> =
        cells.chunks(shape.boxes_or_whole_grid().columns).map(|part| part.join(" ")).collect();
    boxes.join(between_boxes)
}

/// How [`ruled`] sets cells apart.
#[derive(Clone, Copy)]
pub struct Emphasis<'a> {
    /// Givens are bold, filled cells cyan, and marked cells red.
    pub colour: bool,
    /// Cells to put in brackets.
    pub marked: &'a [usize],
}

/// `digits` with lines round the boxes, for a person at a terminal.
pub fn ruled(puzzle: &Puzzle, digits: &[Digit], symbols: Symbols, emphasis: Emphasis) -> String {
    let side = puzzle.shape().side();
    let boxes = puzzle.shape().boxes_or_whole_grid();
    let width = symbols.width(side);
    // If any cell is in brackets, every cell has room for them. Otherwise a cell has a space only
    // before it, and so a box needs one more at its end.
    let has_brackets = !emphasis.marked.is_empty();
    let cell_width = if has_brackets { width + 2 } else { width + 1 };
    let margin = if has_brackets { "" } else { " " };
    let box_edge = "─".repeat(boxes.columns * cell_width + margin.len());
    let box_edges = vec![box_edge; side / boxes.columns];

    let mut text = String::new();
    for row in 0..digits.len() / side {
        if row.is_multiple_of(side) {
            text += &format!("┌{}┐\n", box_edges.join("┬"));
        } else if row.is_multiple_of(boxes.rows) {
            text += &format!("├{}┤\n", box_edges.join("┼"));
        }
        for first in (row * side..(row + 1) * side).step_by(boxes.columns) {
            text += "│";
            for column in 0..boxes.columns {
                let cell = first + column;
                let name = format!("{:>width$}", symbols.name(digits[cell]));
                text += &styled_cell(puzzle, cell, &name, emphasis);
            }
            text += margin;
        }
        text += "│\n";
        if (row + 1).is_multiple_of(side) {
            text += &format!("└{}┘\n", box_edges.join("┴"));
        }
    }
    text
}

/// The `name` of a cell's digit, with its brackets or spaces, and its colour.
fn styled_cell(puzzle: &Puzzle, cell: usize, name: &str, emphasis: Emphasis) -> String {
    let is_marked = emphasis.marked.contains(&cell);
    let text = if is_marked {
        format!("[{name}]")
    } else if emphasis.marked.is_empty() {
        format!(" {name}")
    } else {
        format!(" {name} ")
    };
    let style = if is_marked {
        Style::new().red().bold()
    } else if puzzle.givens[cell] != BLANK {
        Style::new().bold()
    } else {
        Style::new().cyan()
    };
    style.force_styling(emphasis.colour).apply_to(text).to_string()
}

/// A killer's sums and cages, or a jigsaw's givens and regions, as `--killer` and `--jigsaw` read them.
pub fn clues_and_map(puzzle: &Puzzle, form: Form) -> String {
    let side = puzzle.shape().side();
    let mut clues: Vec<u32> = puzzle.givens.iter().map(|&digit| u32::from(digit)).collect();
    for rule in puzzle.rules.list() {
        if let Rule::Cage { cells, total: Some(total) } = rule {
            clues[cells[0]] = *total;
        }
    }
    let mut text = grid_of_numbers(&clues, side, form);
    if form != Form::Line {
        text.push('\n');
    }
    text += &grid_of_numbers(&labels(puzzle), side, form);
    text
}

/// One of the two grids of [`clues_and_map`]. A 0 stands for nothing, and is a dot except in CSV.
fn grid_of_numbers(numbers: &[u32], side: usize, form: Form) -> String {
    let largest = numbers.iter().max().unwrap_or(&0);
    let width = if form == Form::Grid { largest.to_string().len() } else { 0 };
    let separator = if form == Form::Csv { "," } else { " " };
    let numbers_in_a_line = if form == Form::Line { side * side } else { side };

    let mut text = String::new();
    for line in numbers.chunks(numbers_in_a_line) {
        let mut words = Vec::new();
        for &number in line {
            if number == 0 && form != Form::Csv {
                words.push(format!("{:>width$}", '.'));
            } else {
                words.push(format!("{number:>width$}"));
            }
        }
        text += &words.join(separator);
        text.push('\n');
    }
    text
}

/// For each cell, the number from 1 of its cage or its jigsaw region, or 0 if it is in none.
pub fn labels(puzzle: &Puzzle) -> Vec<u32> {
    let mut labels = vec![0; puzzle.givens.len()];
    let mut label = 0;
    for rule in puzzle.rules.list() {
        if !matches!(rule, Rule::Cage { .. } | Rule::Jigsaw(_)) {
            continue;
        }
        for cells in groups(rule, puzzle.shape()) {
            label += 1;
            for cell in cells {
                labels[cell] = label;
            }
        }
    }
    labels
}

/// The digits that each cell may hold, as a grid that reads back as pencil marks.
pub fn pencil_marks(shape: Shape, possible: &[Vec<Digit>], symbols: Symbols) -> String {
    let side = shape.side();
    let between = if side > 9 || symbols != Symbols::NUMBERS { "/" } else { "" };
    let mut words = Vec::new();
    let mut column_widths = vec![0; side];
    for (cell, digits) in possible.iter().enumerate() {
        let word = symbols.join(digits, between);
        let column = cell % side;
        column_widths[column] = column_widths[column].max(word.len());
        words.push(word);
    }

    let mut text = stated_boxes(shape);
    for (number, row) in words.chunks(side).enumerate() {
        if number > 0 && number.is_multiple_of(shape.boxes_or_whole_grid().rows) {
            text.push('\n');
        }
        let cells: Vec<String> =
            row.iter().zip(&column_widths).map(|(word, width)| format!("{word:<width$}")).collect();
        text += join_row(shape, &cells, "   ").trim_end();
        text.push('\n');
    }
    text
}

/// Two lines with the rows and the columns of a box, if the boxes are not the usual ones for this
/// side. Otherwise the text is empty.
pub fn stated_boxes(shape: Shape) -> String {
    match shape.unusual_boxes() {
        Some(boxes) => format!("{}\n{}\n", boxes.rows, boxes.columns),
        None => String::new(),
    }
}
