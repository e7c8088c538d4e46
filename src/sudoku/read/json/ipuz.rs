//! What an ipuz file says about its rules. Its grid is read like any other.

use crate::input::excerpt;
use crate::input::records::JsonNode;
use crate::sudoku::rules::Rule;

/// The rules that a `kind` states, which are none if it is not ipuz's.
pub fn rules(kind: JsonNode) -> Result<Vec<Rule>, String> {
    let kinds = kind.get().filter(|kinds: &Vec<String>| kinds.iter().any(|k| k.contains("ipuz")));
    kinds.iter().flatten().try_fold(Vec::new(), |rules, kind| {
        let path = kind.split('#').next().unwrap_or_default();
        match path.rsplit('/').next().unwrap_or_default() {
            "sudoku" | "wordoku" => Ok(rules),
            "diagonalsudoku" => Ok(Rule::DIAGONALS.to_vec()),
            other => Err(format!("the ipuz kind '{}' is not supported", excerpt(other))),
        }
    })
}
