//! What an ipuz file says about its rules. Its grid is read like any other.

use crate::input::excerpt;
use crate::input::records::JsonNode;
use crate::sudoku::rules::Rule;

/// The rules that a `kind` states, or `None` if it is not ipuz's.
pub fn rules(kind: JsonNode) -> Option<Result<Vec<Rule>, String>> {
    let kinds: Vec<String> =
        kind.get().filter(|kinds: &Vec<String>| kinds.iter().any(|k| k.contains("ipuz")))?;
    let mut rules = Vec::new();
    for kind in &kinds {
        let path = kind.split('#').next().unwrap_or_default();
        match path.rsplit('/').next().unwrap_or_default() {
            "sudoku" | "wordoku" => {}
            "diagonalsudoku" => rules = Rule::DIAGONALS.to_vec(),
            other => {
                return Some(Err(format!("the ipuz kind '{}' is not supported", excerpt(other))));
            }
        }
    }
    Some(Ok(rules))
}
