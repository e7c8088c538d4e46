//! Rows to a level. A dot is floor in the course form and a goal in XSB, so the form is never guessed.

use super::rows::Row;
use crate::input::{Fault, quoted};
use crate::sokoban::level::{Level, MAX_SIDE, Tile};

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Dialect {
    /// P player, B box, G goal, # wall, . floor
    Course,
    /// @ player, $ box, . goal, # wall, and + or * on a goal
    Xsb,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Piece {
    None,
    Box,
    Player,
}

impl Dialect {
    fn square(self, symbol: char) -> Option<(Tile, Piece)> {
        Some(match (self, symbol) {
            (_, '#') => (Tile::Wall, Piece::None),
            (Self::Course, '.') | (Self::Xsb, ' ' | '-' | '_') => (Tile::Floor, Piece::None),
            (Self::Course, 'G') | (Self::Xsb, '.') => (Tile::Goal, Piece::None),
            (Self::Course, 'B') | (Self::Xsb, '$' | 'b') => (Tile::Floor, Piece::Box),
            (Self::Course, 'P') | (Self::Xsb, '@' | 'p') => (Tile::Floor, Piece::Player),
            (Self::Xsb, '*' | 'B') => (Tile::Goal, Piece::Box),
            (Self::Xsb, '+' | 'P') => (Tile::Goal, Piece::Player),
            _ => return None,
        })
    }

    fn legend(self) -> &'static str {
        match self {
            Self::Course => "the course form (P player, B box, G goal, # wall, . floor)",
            Self::Xsb => {
                "XSB (@ player, $ box, . goal, # wall, + and * on a goal, space or - floor)"
            }
        }
    }
}

/// `has_horizon` says that a number stands on the line above.
pub fn detect(rows: &[Row], has_horizon: bool) -> Result<Dialect, Fault> {
    let has = |wanted: &str| rows.iter().flat_map(|row| &row.symbols).any(|&c| wanted.contains(c));
    if has("@$") {
        Ok(Dialect::Xsb)
    } else if has("G") {
        Ok(Dialect::Course)
    } else if has("+*pb-_") {
        Ok(Dialect::Xsb)
    } else if has_horizon || is_spaced(rows) || !has("B") || !has("P") {
        // With no box the level is solved in either form, and with no player it is in neither.
        Ok(Dialect::Course)
    } else {
        let cause = "this level could be in either form: 'B' is a box and '.' is floor in the \
                     course form, but in SOK 'B' is on a goal and '.' is a goal \
                     (choose with --dialect course or --dialect xsb)";
        Err(Fault::new(rows[0].line, cause))
    }
}

/// Whether every row has two or more symbols, with white space between all of them.
fn is_spaced(rows: &[Row]) -> bool {
    let symbols = |row: &Row| row.symbols.iter().filter(|c| !c.is_whitespace()).count();
    let touch = |pair: &[char]| !pair[0].is_whitespace() && !pair[1].is_whitespace();
    rows.iter().all(|row| symbols(row) > 1 && !row.symbols.windows(2).any(touch))
}

pub fn level(mut rows: Vec<Row>, dialect: Dialect) -> Result<Level, Fault> {
    if dialect == Dialect::Course {
        rows.iter_mut().for_each(|row| row.symbols.retain(|&c| !c.is_whitespace() && c != ','));
    }
    let width = rows.iter().map(|row| row.symbols.len()).max().unwrap_or(0);
    if let Some(row) = rows.iter().find(|row| row.symbols.len() > MAX_SIDE) {
        let cause = format!("the level passes the limit of {MAX_SIDE}x{MAX_SIDE} squares");
        return Err(Fault::new(row.line, cause));
    }
    let (mut tiles, mut boxes, mut player) = (Vec::new(), Vec::new(), None);
    for row in &rows {
        let fault = |cause: String| Fault::new(row.line, cause);
        let end = tiles.len() + width;
        for (column, &symbol) in (1..).zip(&row.symbols) {
            let Some((tile, piece)) = dialect.square(symbol) else {
                let (symbol, legend) = (quoted(symbol), dialect.legend());
                return Err(fault(format!("column {column}: {symbol} is not part of {legend}")));
            };
            if piece == Piece::Player && player.replace(tiles.len()).is_some() {
                return Err(fault(format!("column {column}: this is a second player")));
            }
            boxes.extend((piece == Piece::Box).then_some(tiles.len()));
            tiles.push(tile);
        }
        if dialect == Dialect::Course && tiles.len() < end {
            let length = row.symbols.len();
            return Err(fault(format!("this row has {length} squares, but another has {width}")));
        }
        tiles.resize(end, Tile::Floor);
    }
    let fault = |cause: &str| Fault::new(rows[0].line, cause);
    let player = player.ok_or_else(|| fault("the level that starts here has no player"))?;
    let level = Level { width, tiles, boxes, player };
    if dialect == Dialect::Xsb && is_spaced_out(&rows) && !level.is_walled_in() {
        return Err(fault(
            "' ' stands between all the squares, but in XSB it is floor: this is a hexagonal \
             level or a spaced dialect (remove the spaces, or write floor as '-')",
        ));
    }
    Ok(level)
}

/// Whether walls stand in lines with a space between each, and no two symbols touch.
fn is_spaced_out(rows: &[Row]) -> bool {
    let has_spaced_wall = |row: &Row| row.symbols.windows(3).any(|w| w == ['#', ' ', '#']);
    is_spaced(rows) && rows.iter().any(has_spaced_wall)
}
