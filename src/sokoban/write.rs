//! A level as text.

use std::ops::Range;

use console::{Color, Style};
use serde_json::json;

use super::level::{Level, Tile};

fn symbol(level: &Level, square: usize) -> char {
    let [off_goal, on_goal] = match level.tiles[square] {
        Tile::Wall => ['#', '#'],
        _ if level.player == square => ['@', '+'],
        _ if level.boxes.contains(&square) => ['$', '*'],
        _ => [' ', '.'],
    };
    if level.tiles[square] == Tile::Goal { on_goal } else { off_goal }
}

/// The squares of each row.
fn rows(level: &Level) -> impl Iterator<Item = Range<usize>> {
    (0..level.height()).map(|row| row * level.width..(row + 1) * level.width)
}

/// The level in XSB, the usual Sokoban notation: `#` wall, `@` player, `$` box, `.` goal, and `+`
/// or `*` for the player or a box on a goal. It reads back as the same board.
pub fn xsb(level: &Level) -> String {
    // Spaces at an open edge would be lost, or taken for a gap between levels.
    let floor = if level.is_walled_in() { " " } else { "-" };
    let mut text = String::new();
    for squares in rows(level) {
        let row: String = squares.map(|square| symbol(level, square)).collect();
        match row.replace(' ', floor).trim_end() {
            "" => text += "-",
            row => text += row,
        }
        text.push('\n');
    }
    text
}

/// The level in the *course form*: a line with the horizon (the most moves allowed), then rows of
/// `#` wall, `P` player, `B` box, `G` goal and `.` floor. It cannot show a goal under `P` or `B`.
pub fn course(level: &Level, horizon: usize) -> String {
    let mut text = format!("{horizon}\n");
    for squares in rows(level) {
        let letters: Vec<&str> = squares.map(|square| course_letter(level, square)).collect();
        text += &letters.join(" ");
        text.push('\n');
    }
    text
}

fn course_letter(level: &Level, square: usize) -> &'static str {
    match symbol(level, square) {
        '#' => "#",
        '@' | '+' => "P",
        '$' | '*' => "B",
        '.' => "G",
        _ => ".",
    }
}

/// The level with its horizon, in the simplest form that can hold both.
pub fn whole(level: &Level) -> String {
    let Some(horizon) = level.horizon else { return xsb(level) };
    let board = xsb(level);
    if board.contains(['+', '*']) {
        json!({"level": board, "horizon": horizon}).to_string()
    } else {
        course(level, horizon)
    }
}

/// The level in XSB, spread out so that the `marked` squares can stand in brackets.
pub fn marked(level: &Level, marked: &[usize]) -> String {
    let mut text = String::new();
    for squares in rows(level) {
        let mut row = String::new();
        for square in squares {
            match symbol(level, square) {
                symbol if marked.contains(&square) => row += &format!("[{symbol}]"),
                '#' => row += "###",
                symbol => row += &format!(" {symbol} "),
            }
        }
        text += row.trim_end();
        text.push('\n');
    }
    text
}

/// The level in XSB with `-` for floor. In place of its player, it has `sign` on each of `squares`.
pub fn xsb_with_floor(level: &Level, squares: &[usize], sign: char) -> String {
    let without_player = Level { player: usize::MAX, ..level.clone() };
    let mut text = String::new();
    for row in rows(level) {
        for square in row {
            match symbol(&without_player, square) {
                _ if squares.contains(&square) => text.push(sign),
                ' ' => text.push('-'),
                other => text.push(other),
            }
        }
        text.push('\n');
    }
    text
}

/// Pictures of one height, as many side by side as fit a page.
pub fn side_by_side(pictures: &[String]) -> String {
    const PAGE_WIDTH: usize = 90;
    const GAP: usize = 3;
    let widest = pictures.iter().flat_map(|picture| picture.lines()).map(str::len).max();
    let width = widest.unwrap_or(0) + GAP;
    let mut strips = Vec::new();
    for strip in pictures.chunks((PAGE_WIDTH / width).max(1)) {
        let mut lines = vec![String::new(); strip[0].lines().count()];
        for picture in strip {
            for (line, part) in lines.iter_mut().zip(picture.lines()) {
                *line += &format!("{part:width$}");
            }
        }
        let lines: Vec<&str> = lines.iter().map(|line| line.trim_end()).collect();
        strips.push(lines.join("\n"));
    }
    strips.join("\n\n")
}

/// The level for a terminal, two characters to a square so that squares are square.
pub fn drawn(level: &Level, colour: bool) -> String {
    let mut text = String::new();
    for square in 0..level.tiles.len() {
        let (shape, tint) = match symbol(level, square) {
            '#' => ("██", Color::Color256(8)),
            '@' | '+' => ("@ ", Color::Color256(14)),
            '$' => ("[]", Color::Yellow),
            '*' => ("<>", Color::Green),
            '.' => (". ", Color::Red),
            _ => ("  ", Color::White),
        };
        text += &Style::new().fg(tint).force_styling(colour).apply_to(shape).to_string();
        if (square + 1).is_multiple_of(level.width) {
            text.push('\n');
        }
    }
    text
}
