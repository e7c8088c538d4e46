//! A level as text.

use console::{Color, Style};

use super::level::{Level, Tile};

fn symbol(level: &Level, square: usize) -> char {
    let on_goal = level.tiles[square] == Tile::Goal;
    let [off, on] = match level.tiles[square] {
        Tile::Wall => ['#', '#'],
        _ if level.player == square => ['@', '+'],
        _ if level.boxes.contains(&square) => ['$', '*'],
        _ => [' ', '.'],
    };
    if on_goal { on } else { off }
}

/// The level in XSB, which reads back as the same level.
pub fn xsb(level: &Level) -> String {
    let symbols: Vec<char> = (0..level.tiles.len()).map(|square| symbol(level, square)).collect();
    let rows: Vec<String> = symbols.chunks(level.width).map(String::from_iter).collect();
    // Spaces at an open edge would be lost, or taken for a gap between levels.
    let floor = if level.is_walled_in() { " " } else { "-" };
    let line = |row: &String| match row.replace(' ', floor).trim_end() {
        "" => "-\n".into(),
        row => format!("{row}\n"),
    };
    rows.iter().map(line).collect()
}

/// The course form, which has no symbol for a box or the player on a goal.
pub fn course(level: &Level, horizon: usize) -> String {
    let letter = |square: usize| match symbol(level, square) {
        '#' => "#",
        '@' | '+' => "P",
        '$' | '*' => "B",
        '.' => "G",
        _ => ".",
    };
    let letters = Vec::from_iter((0..level.tiles.len()).map(letter));
    format!(
        "{horizon}\n{}",
        String::from_iter(letters.chunks(level.width).map(|row| row.join(" ") + "\n"))
    )
}

/// The level in XSB, spread out so that the `marked` squares can stand in brackets.
pub fn marked(level: &Level, marked: &[usize]) -> String {
    let square = |square: usize| match symbol(level, square) {
        symbol if marked.contains(&square) => format!("[{symbol}]"),
        '#' => "###".into(),
        symbol => format!(" {symbol} "),
    };
    let row = |first: usize| {
        (first..first + level.width).map(square).collect::<String>().trim_end().to_owned() + "\n"
    };
    (0..level.tiles.len()).step_by(level.width).map(row).collect()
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
        text.extend((square + 1).is_multiple_of(level.width).then_some('\n'));
    }
    text
}
