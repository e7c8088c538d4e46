//! What an ipuz file says about its rules. Its grid is read like any other.

use crate::input::records::{Node, member};
use crate::input::{Fault, excerpt};
use crate::sudoku::rules::Rule;

/// The rules of an ipuz object, or `None` if `members` are not one's.
pub fn rules(members: &[(String, Node)]) -> Option<Result<Vec<Rule>, Fault>> {
    let node = member(members, "kind")?;
    let kinds: Vec<String> =
        node.get().filter(|kinds: &Vec<String>| kinds.iter().any(|k| k.contains("ipuz")))?;
    let mut rules = Vec::new();
    for kind in &kinds {
        let path = kind.split('#').next().unwrap_or_default();
        match path.rsplit('/').next().unwrap_or_default() {
            "sudoku" | "wordoku" => {}
            "diagonalsudoku" => rules = Rule::DIAGONALS.to_vec(),
            other => {
                return Some(Err(
                    node.fault(format!("the ipuz kind '{}' is not supported", excerpt(other)))
                ));
            }
        }
    }
    Some(match member(members, "boxes").filter(|boxes| boxes.get() == Some(false)) {
        Some(boxes) => Err(boxes.fault("an ipuz grid with \"boxes\": false is not supported")),
        None => Ok(rules),
    })
}
