//! Digits to text. Every form here reads back as input.

use console::Style;

use super::rules::{Rule, groups};
use super::{BLANK, Digit, Puzzle, Shape, Symbols};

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
        // The form of million-puzzle batches, in a loop that the compiler vectorises.
        out.extend(digits.iter().map(|&d| if d == BLANK { b'.' } else { b'0' + d as u8 }));
    } else {
        let spaced = symbols.width(shape.side()) > 1;
        for (cell, &digit) in digits.iter().enumerate() {
            out.extend((spaced && cell > 0).then_some(b' '));
            symbols.push(digit, out);
        }
    }
    out.push(b'\n');
}

fn csv(shape: Shape, digits: &[Digit], symbols: Symbols, out: &mut Vec<u8>) -> csv::Result<()> {
    let field = |&digit: &Digit| match digit {
        BLANK if !symbols.has_zero() => "0".into(),
        _ => symbols.name(digit),
    };
    let mut writer = csv::Writer::from_writer(out);
    digits.chunks(shape.side()).try_for_each(|row| writer.write_record(row.iter().map(field)))?;
    Ok(writer.flush()?)
}

/// Boxes are set apart by a wider space and a blank line.
fn grid(shape: Shape, digits: &[Digit], symbols: Symbols, out: &mut Vec<u8>) {
    let width = symbols.width(shape.side());
    for (number, row) in digits.chunks(shape.side()).enumerate() {
        if number > 0 && number.is_multiple_of(shape.layout().rows) {
            out.push(b'\n');
        }
        let boxes = row.chunks(shape.layout().columns).map(|part| {
            let cells: Vec<String> =
                part.iter().map(|&digit| format!("{:>width$}", symbols.name(digit))).collect();
            cells.join(" ")
        });
        out.extend(boxes.collect::<Vec<String>>().join("  ").bytes());
        out.push(b'\n');
    }
}

/// How [`ruled`] sets cells apart.
#[derive(Clone, Copy)]
pub struct Emphasis<'a> {
    /// Givens are bold, filled cells cyan, and marked cells red.
    pub colour: bool,
    /// Cells to put in brackets.
    pub marked: &'a [usize],
}

/// `digits` with box rules, for a person at a terminal.
pub fn ruled(puzzle: &Puzzle, digits: &[Digit], symbols: Symbols, emphasis: Emphasis) -> String {
    let (shape, width) = (puzzle.shape(), symbols.width(puzzle.shape().side()));
    let padded = !emphasis.marked.is_empty();
    let cell_text = |cell: usize| {
        let name = format!("{:>width$}", symbols.name(digits[cell]));
        let (text, style) = if emphasis.marked.contains(&cell) {
            (format!("[{name}]"), Style::new().red().bold())
        } else {
            let given = puzzle.givens[cell] != BLANK;
            let style = if given { Style::new().bold() } else { Style::new().cyan() };
            (format!(" {name}{}", if padded { " " } else { "" }), style)
        };
        style.force_styling(emphasis.colour).apply_to(text).to_string()
    };
    let (margin, cell_width) = if padded { ("", width + 2) } else { (" ", width + 1) };
    let stretch = "─".repeat(shape.layout().columns * cell_width + margin.len());
    let rule = |[left, middle, right]: [&str; 3]| {
        format!(
            "{left}{}{right}\n",
            vec![stretch.as_str(); shape.side() / shape.layout().columns].join(middle)
        )
    };
    let mut text = String::new();
    for row in 0..digits.len() / shape.side() {
        if row.is_multiple_of(shape.side()) {
            text += &rule(["┌", "┬", "┐"]);
        } else if row.is_multiple_of(shape.layout().rows) {
            text += &rule(["├", "┼", "┤"]);
        }
        for first in (row * shape.side()..(row + 1) * shape.side()).step_by(shape.layout().columns)
        {
            let cells: String = (first..first + shape.layout().columns).map(cell_text).collect();
            text += &format!("│{cells}{margin}");
        }
        text += "│\n";
        if (row + 1).is_multiple_of(shape.side()) {
            text += &rule(["└", "┴", "┘"]);
        }
    }
    text
}

/// A killer's sums and cages, or a jigsaw's givens and regions, as `--killer` and `--jigsaw` read them.
pub fn two_grids(puzzle: &Puzzle, form: Form) -> String {
    let (side, mut first) = (
        puzzle.shape().side(),
        Vec::from_iter(puzzle.givens.iter().map(|&digit| u32::from(digit))),
    );
    for rule in puzzle.rules.list() {
        if let Rule::Cage { cells, total: Some(total) } = rule {
            first[cells[0]] = *total;
        }
    }
    let grids = [first, labels(puzzle)].map(|numbers| {
        let width = if form == Form::Grid {
            numbers.iter().max().map_or(1, |most| most.to_string().len())
        } else {
            0
        };
        let word = |&number: &u32| {
            if number == 0 && form != Form::Csv {
                format!("{:>width$}", '.')
            } else {
                format!("{number:>width$}")
            }
        };
        let line = |row: &[u32]| {
            row.iter().map(word).collect::<Vec<String>>().join(if form == Form::Csv {
                ","
            } else {
                " "
            }) + "\n"
        };
        numbers
            .chunks(if form == Form::Line { side * side } else { side })
            .map(line)
            .collect::<String>()
    });
    grids.join(if form == Form::Line { "" } else { "\n" })
}

/// For each cell, the number from 1 of its cage or its jigsaw region, or 0 if it is in none.
pub fn labels(puzzle: &Puzzle) -> Vec<u32> {
    let is_mapped = |rule: &&Rule| matches!(rule, Rule::Cage { .. } | Rule::Jigsaw(_));
    let mapped =
        puzzle.rules.list().iter().filter(is_mapped).flat_map(|rule| groups(rule, puzzle.shape()));
    let mut labels = vec![0; puzzle.givens.len()];
    (1..)
        .zip(mapped)
        .for_each(|(label, cells)| cells.iter().for_each(|&cell| labels[cell] = label));
    labels
}

/// The digits that each cell may hold, as a grid that reads back as pencil marks.
pub fn pencil_marks(shape: Shape, possible: &[Vec<Digit>], symbols: Symbols) -> String {
    let between = if shape.side() > 9 || symbols != Symbols::NUMBERS { "/" } else { "" };
    let word = |digits: &Vec<Digit>| {
        digits.iter().map(|&digit| symbols.name(digit)).collect::<Vec<String>>().join(between)
    };
    let words: Vec<String> = possible.iter().map(word).collect();
    let width = |column: usize| {
        words.iter().skip(column).step_by(shape.side()).map(String::len).max().unwrap_or(0)
    };
    let widths: Vec<usize> = (0..shape.side()).map(width).collect();
    let mut text = stated_boxes(shape);
    for (number, row) in words.chunks(shape.side()).enumerate() {
        text.extend((number > 0 && number.is_multiple_of(shape.layout().rows)).then_some('\n'));
        let cells: Vec<String> =
            row.iter().zip(&widths).map(|(word, width)| format!("{word:<width$}")).collect();
        let boxes: Vec<String> =
            cells.chunks(shape.layout().columns).map(|part| part.join(" ")).collect();
        text += &format!("{}\n", boxes.join("   ").trim_end());
    }
    text
}

/// The two lines that state boxes which a reader would not assume, or else nothing.
pub fn stated_boxes(shape: Shape) -> String {
    shape
        .unusual_boxes()
        .map(|boxes| format!("{}\n{}\n", boxes.rows, boxes.columns))
        .unwrap_or_default()
}
