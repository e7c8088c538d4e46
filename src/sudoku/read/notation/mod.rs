//! The public notations for variant Sudoku that are not JSON.

pub mod constraints;
pub mod hodoku;
mod item;
pub mod killer_code;
pub mod link;

use link::Carried;

use super::json::fpuzzles;
use super::{Fault, Form, Grid, Line, Lines, Syntax};
use crate::input::{Document, records::JsonNode};

/// Takes the puzzle that the next line begins, if `syntax` is a notation.
/// See [`constraints::read`] for `may_note`.
pub fn read(syntax: Syntax, lines: &mut Lines, may_note: &mut bool) -> Option<Result<Grid, Fault>> {
    let read_line = match syntax {
        Syntax::Json | Syntax::Xml => return None,
        Syntax::Constraints => return Some(constraints::read(lines, may_note)),
        Syntax::KillerCode => killer_code::read,
        Syntax::Hodoku => hodoku::read,
        Syntax::Link => linked,
    };
    Some(lines.next()?.and_then(|line| read_line(&line)))
}

/// The puzzle that the link on `line` carries.
fn linked(line: &Line) -> Result<Grid, Fault> {
    match link::read(&line.text).map_err(|cause| Fault::new(line.number, cause))? {
        Carried::Constraints(text) => constraints::read_one(&Line { text, ..*line }),
        Carried::Classic(cells) => Ok(Grid::new(line.number, 9, cells, Form::Grid)),
        Carried::Json(text) => {
            let mut document = Document::default();
            document.push(line.number, &text)?;
            let node = JsonNode::parse(&document)?;
            match node.members() {
                Some(members) if fpuzzles::is_one(&members) => fpuzzles::read(node, &members),
                _ => Err(node.fault("this link holds JSON, but not that of f-puzzles")),
            }
        }
    }
}
