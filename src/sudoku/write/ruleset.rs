//! The rules of a link in words, for the player: a rule such as anti-knight has no mark on the grid.

use std::collections::BTreeSet;

use crate::sudoku::rules::{Relation, Rule, View};
use crate::sudoku::{Shape, Symbols};

/// A line for each kind of rule. It is empty if there are no `rules`.
pub fn ruleset(rules: &[Rule], shape: Shape) -> String {
    if rules.is_empty() {
        return String::new();
    }
    let mut lines = BTreeSet::new();
    for rule in rules {
        lines.insert(format!("- {}: {}", rule.kind(), sentence(rule, shape)));
    }
    let lines = Vec::from_iter(lines).join("\n");
    format!("The usual rules of Sudoku apply, and these:\n{lines}")
}

/// Our own pages tell marks apart by letters and shapes, where SudokuPad has colours.
fn sentence(rule: &Rule, shape: Shape) -> String {
    let sentence = match rule {
        Rule::Whisper { gap, .. } => {
            &format!("each digit on a green line differs from the next by {gap} or more")
        }
        Rule::Renban(_) => "a pink line holds a run of consecutive digits, in any order",
        Rule::Palindrome(_) => "a plain grey line reads the same from both ends",
        Rule::Between(_) => {
            "the digits on a thin line lie strictly between those in its two circles"
        }
        Rule::RegionSum(_) => "the thick borders cut a blue line into stretches with the same sum",
        Rule::DoubleArrow(_) => {
            "the digits on a thick grey line add up to the same as those in its two circles"
        }
        Rule::Zipper(_) => {
            "on a purple line, each two cells equally far from the ends have the same sum, which is the middle digit if there is one"
        }
        Rule::Modular { .. } => {
            "any three cells in a row on a teal line leave different remainders when divided by 3"
        }
        Rule::Entropic(_) => {
            "any three cells in a row on an orange line hold a low, a middle and a high digit"
        }
        Rule::Nabner(_) => "any two digits on a yellow line differ by 2 or more",
        Rule::SlowThermometer(_) => "the digits rise or stay the same from the ringed bulb",
        Rule::Outside { view: View::Skyscraper, .. } => {
            "seen from a red number outside the grid, so many digits are higher than all before them"
        }
        Rule::Outside { view: View::XSum, .. } => {
            "if the digit next to a blue number outside the grid is X, the first X digits from there add up to that number"
        }
        Rule::Indexer { along_row: true, .. } => {
            "if a red disc holds X, then column X of its row holds the number of the disc's column"
        }
        Rule::Indexer { along_row: false, .. } => {
            "if a blue disc holds X, then row X of its column holds the number of the disc's row"
        }
        Rule::Clone(_) => "two shaded areas of one shape hold the same digits in the same places",
        Rule::Sign { relation: Relation::Greater, .. } => {
            "an arrow at the edge of a grey cell points from the greater digit to the lesser"
        }
        _ => &rule.meaning(shape, Symbols::NUMBERS),
    };
    sentence.into()
}
