//! Turns rows of symbols into a level. A dot is floor in the course form and a goal in XSB, so a
//! level that could be in either form is refused.

use std::str::FromStr;

use super::rows::{BoardRow, too_large};
use super::spaces;
use crate::input::{Fault, Remedy, quoted};
use crate::sokoban::level::{Level, MAX_SIDE, Tile};

/// What stands on a square.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Piece {
    None,
    Box,
    Player,
}

pub type Square = (Tile, Piece);

/// The ways to write one kind of square.
struct Spelling {
    /// Its key in a legend.
    key: &'static str,
    square: Square,
    /// Its symbols in XSB, and those in the course form.
    xsb: &'static str,
    course: &'static str,
}

const SPELLINGS: [Spelling; 7] = [
    Spelling { key: "wall", square: (Tile::Wall, Piece::None), xsb: "#W", course: "#" },
    Spelling { key: "floor", square: (Tile::Floor, Piece::None), xsb: " -_", course: "." },
    Spelling { key: "goal", square: (Tile::Goal, Piece::None), xsb: ".", course: "G" },
    Spelling { key: "box", square: (Tile::Floor, Piece::Box), xsb: "$b", course: "B" },
    Spelling { key: "player", square: (Tile::Floor, Piece::Player), xsb: "@p", course: "P" },
    Spelling { key: "box-on-goal", square: (Tile::Goal, Piece::Box), xsb: "*B", course: "" },
    Spelling { key: "player-on-goal", square: (Tile::Goal, Piece::Player), xsb: "+P", course: "" },
];

/// The form that levels are written in.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Dialect {
    Course,
    Xsb,
    /// XSB with these symbols in place of its own, spaced or packed.
    Legend(Legend),
}

/// The user's own symbols, each with the square that it stands for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Legend(pub(super) Vec<(char, Square)>);

impl Dialect {
    pub fn square(&self, symbol: char) -> Option<Square> {
        let spelling = match self {
            Self::Course => SPELLINGS.iter().find(|spelling| spelling.course.contains(symbol)),
            Self::Xsb => SPELLINGS.iter().find(|spelling| spelling.xsb.contains(symbol)),
            Self::Legend(legend) => return legend.square(symbol),
        };
        spelling.map(|spelling| spelling.square)
    }

    pub fn description(&self) -> &'static str {
        let xsb = "XSB (@ player, $ box, . goal, # wall, + and * on a goal, space or - floor)";
        match self {
            Self::Course => "the course form (P player, B box, G goal, # wall, . floor)",
            Self::Xsb => xsb,
            Self::Legend(_) => "the legend",
        }
    }
}

impl Legend {
    fn square(&self, symbol: char) -> Option<Square> {
        let Self(own) = self;
        if let Some(&(_, square)) = own.iter().find(|&&(given, _)| given == symbol) {
            return Some(square);
        }
        // With `box=B`, a `$` is no longer a box. But a space stays floor.
        let square = Dialect::Xsb.square(symbol)?;
        let is_replaced = symbol != ' ' && own.iter().any(|&(_, given)| given == square);
        if is_replaced { None } else { Some(square) }
    }
}

impl FromStr for Legend {
    type Err = String;

    /// Reads `player=&,box=B`. Any character may be a symbol, even a comma.
    fn from_str(text: &str) -> Result<Self, String> {
        // The unseen character U+FE0F may follow an emoji, and is no symbol of its own.
        let text = text.replace('\u{fe0f}', "");
        let mut own = Vec::new();
        let mut left = text.as_str();
        loop {
            let (key, value) =
                left.split_once('=').ok_or("write KEY=SYMBOL, as in player=&,box=B")?;
            let key = key.trim().to_lowercase().replace('_', "-");
            let Some(&Spelling { square, .. }) = SPELLINGS.iter().find(|known| known.key == key)
            else {
                let keys = SPELLINGS.map(|spelling| spelling.key);
                return Err(format!("the keys are {}", keys.join(", ")));
            };
            let mut chars = value.chars();
            let (Some(symbol), Some(',') | None) = (chars.next(), chars.next()) else {
                return Err(format!("the symbol for {key} must be one character"));
            };
            if own.iter().any(|&(other, meaning)| other == symbol && meaning != square) {
                return Err(format!("{} is given two meanings", quoted(symbol)));
            }
            own.push((symbol, square));
            left = chars.as_str();
            if left.is_empty() {
                return Ok(Self(own));
            }
        }
    }
}

/// The form that the symbols of `rows` show. `has_horizon` says that a number stands on the line
/// above.
pub fn detect(rows: &[BoardRow], has_horizon: bool) -> Result<Dialect, Fault> {
    let has = |wanted: &str| symbols(rows).any(|c| wanted.contains(c));
    if has("@$") || (has("+*pb-_W") && !has("G")) {
        Ok(Dialect::Xsb)
    } else if has("G") || has_horizon || is_spaced(rows) || !has("B") || !has("P") {
        // With no box the level is solved in either form, and with no player it is in neither.
        Ok(Dialect::Course)
    } else {
        let cause = "this level could be in either form: 'B' is a box and '.' is floor in the \
                     course form, but in SOK 'B' is on a goal and '.' is a goal";
        Err(Fault::new(rows[0].line, cause).with(Remedy::ChooseADialect))
    }
}

/// A warning if `P` may have been misread. SOK's `P` stands on a goal, but many
/// programs that write `$` mean a plain player by it.
pub fn caveat(rows: &[BoardRow]) -> Option<Fault> {
    let count = |wanted: &str| symbols(rows).filter(|&c| wanted.contains(c)).count();
    let has_a_spare_goal = count(".P") > count("$b");
    if count("P") == 0 || count("$") == 0 || !has_a_spare_goal {
        return None;
    }
    let words = "'P' is read as a player on a goal, which leaves a spare goal";
    Some(Fault::new(rows[0].line, words).with(Remedy::DefineAPlainPlayer))
}

fn symbols(rows: &[BoardRow]) -> impl Iterator<Item = char> {
    rows.iter().flat_map(|row| row.symbols.iter().copied())
}

/// Whether every row has two or more symbols, with white space between all of them.
fn is_spaced(rows: &[BoardRow]) -> bool {
    let symbols = |row: &BoardRow| row.symbols.iter().filter(|c| !c.is_whitespace()).count();
    let touch = |pair: &[char]| !pair[0].is_whitespace() && !pair[1].is_whitespace();
    rows.iter().all(|row| symbols(row) > 1 && !row.symbols.windows(2).any(touch))
}

/// The level that `rows` draw in `dialect`.
pub fn level(mut rows: Vec<BoardRow>, dialect: &Dialect) -> Result<Level, Fault> {
    if *dialect == Dialect::Course {
        if let Some(fault) = spaces::fault(&rows) {
            return Err(fault);
        }
        for row in &mut rows {
            row.symbols.retain(|&c| spaces::is_square(c));
        }
    } else if matches!(dialect, Dialect::Legend(_)) && is_spaced(&rows) {
        close_up(&mut rows);
    }
    let level = read_squares(&rows, dialect)?;
    if *dialect == Dialect::Xsb && has_spaced_walls(&rows) && !level.is_walled_in() {
        return Err(spaced_xsb_fault(&rows));
    }
    Ok(level)
}

/// The level in which each symbol of `rows` is one square.
fn read_squares(rows: &[BoardRow], dialect: &Dialect) -> Result<Level, Fault> {
    let width = rows.iter().map(|row| row.symbols.len()).max().unwrap_or(0);
    if let Some(row) = rows.iter().find(|row| row.symbols.len() > MAX_SIDE) {
        return Err(too_large(row.line));
    }
    let mut tiles = Vec::new();
    let mut boxes = Vec::new();
    let mut player = None;
    for row in rows {
        let fault = |cause: String| Fault::new(row.line, cause);
        let end = tiles.len() + width;
        for (column, &symbol) in (1..).zip(&row.symbols) {
            let Some((tile, piece)) = dialect.square(symbol) else {
                let symbol = quoted(symbol);
                let legend = dialect.description();
                return Err(fault(format!("column {column}: {symbol} is not part of {legend}"))
                    .with(Remedy::DefineTheSymbol));
            };
            match piece {
                Piece::Player if player.is_some() => {
                    return Err(fault(format!("column {column}: this is a second player")));
                }
                Piece::Player => player = Some(tiles.len()),
                Piece::Box => boxes.push(tiles.len()),
                Piece::None => {}
            }
            tiles.push(tile);
        }
        if *dialect == Dialect::Course && tiles.len() < end {
            let length = row.symbols.len();
            return Err(fault(format!("this row has {length} squares, but another has {width}")));
        }
        tiles.resize(end, Tile::Floor);
    }
    let Some(player) = player else {
        return Err(Fault::new(rows[0].line, "the level that starts here has no player"));
    };
    Ok(Level { width, tiles, boxes, player, horizon: None })
}

/// Walls that stand in lines with a space between each, where no two symbols touch: `# # # #`.
fn has_spaced_walls(rows: &[BoardRow]) -> bool {
    let has_spaced_wall = |row: &BoardRow| row.symbols.windows(3).any(|w| w == ['#', ' ', '#']);
    is_spaced(rows) && rows.iter().any(has_spaced_wall)
}

/// The fault for XSB with spaces between its squares. Under any legend such spaces are dropped, so
/// the remedy names a legend that changes nothing else.
fn spaced_xsb_fault(rows: &[BoardRow]) -> Fault {
    let legend = match symbols(rows).find(|&c| "-_".contains(c)) {
        Some(floor) => format!("floor={floor}"),
        None => "wall=#".into(),
    };
    let cause = "' ' stands between all the squares, but in XSB it is floor: this is a \
        hexagonal level, which is not read, or a spaced dialect";
    Fault::new(rows[0].line, cause).with(Remedy::AddToTheLegend(legend))
}

/// Takes out the white space between squares. Where floor is a space too, only every second goes.
fn close_up(rows: &mut [BoardRow]) {
    let squares = rows.iter().flat_map(|row| row.symbols.iter().enumerate());
    let mut columns = squares.filter(|(_, c)| !c.is_whitespace()).map(|(column, _)| column);
    let first = columns.clone().min().unwrap_or(0);
    let is_aligned = columns.all(|column| column % 2 == first % 2)
        && rows.iter().any(|row| row.symbols.get(first + 2).is_some_and(|c| !c.is_whitespace()));
    for row in rows {
        if is_aligned {
            row.symbols = row.symbols.iter().skip(first).step_by(2).copied().collect();
        } else {
            row.symbols.retain(|c| !c.is_whitespace());
        }
    }
}
