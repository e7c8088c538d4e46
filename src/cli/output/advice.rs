//! Words a fault, and the flag or the command that would mend it.

use crate::input::records::FlagNames;
use crate::input::{Fault, Kind, Remedy};
use crate::sudoku::rules::Rule;

/// For the readers of data sets, whose messages may name a flag in the middle of a sentence.
pub const FLAG_NAMES: FlagNames = FlagNames {
    field: "--field",
    answer_field: "--answer-field",
    append: "--append",
    answer_pattern: "--answer-pattern",
};

/// The cause of `fault`, and then any advice.
pub fn with_advice(fault: &Fault) -> String {
    match &fault.remedy {
        Some(remedy) => format!("{}{}", fault.cause, advice(remedy)),
        None => fault.cause.clone(),
    }
}

/// The words for `remedy`. They follow the cause directly, so they start with a space or
/// punctuation.
fn advice(remedy: &Remedy) -> String {
    match remedy {
        Remedy::NameTheField => " (name one with --field)".into(),
        Remedy::ChooseTheField => " (choose with --field)".into(),
        Remedy::ChangeThePrefix => " (see --prefix)".into(),
        Remedy::DefineAPlainPlayer => " (for a plain player, add --legend player=P)".into(),
        Remedy::MarkTheFormula => "; mark it with 'satpuzzle verify cnf'".into(),
        Remedy::AddTheRules => {
            ". To have a formula marked by 'satpuzzle verify cnf', add the clauses of the rules"
                .into()
        }
        Remedy::DecodeTheModel => "; to decode and check it, give it to --model, as in \
            'satpuzzle sudoku PUZZLE --model FILE'"
            .into(),
        Remedy::ReadAsAPair => " (for two grids, see 'satpuzzle pair')".into(),
        Remedy::ReadAsOneGrid => " (for one grid, see 'satpuzzle sudoku')".into(),
        Remedy::SolveAsOneGrid => " (see 'satpuzzle sudoku')".into(),
        Remedy::ReadAsAJigsaw => "; read it with --jigsaw".into(),
        Remedy::MayBeAJigsaw => " (or see --jigsaw)".into(),
        Remedy::StateBoxesOf27 => " (for a 27x27 grid, give --box 3x9)".into(),
        Remedy::StateK(k) => format!(" (--k {k} overrides that line)"),
        Remedy::ApplyRule(name) => format!(" (see {})", way_to_apply(name)),
        Remedy::ApplySomeRule => " (see --rules)".into(),
        Remedy::ChooseADialect => " (choose with --dialect course or --dialect xsb)".into(),
        Remedy::DefineTheSymbol => {
            "; say what it is with --legend, as in --legend player=&,box=B".into()
        }
        Remedy::MayNeedALegend => " (for other symbols, see --legend)".into(),
        Remedy::AddToTheLegend(entry) => format!(" (add --legend '{entry}')"),
        Remedy::ReadAs(kind) => format!("; the file seems to hold {}", way_to_read(*kind)),
    }
}

/// The whole command is named, as the one that was given may not have the flag.
fn way_to_read(kind: Kind) -> &'static str {
    match kind {
        Kind::Sudoku => "a Sudoku, so use 'satpuzzle sudoku'",
        Kind::Pair => "two Sudoku grids, so use 'satpuzzle pair' or 'satpuzzle sudoku'",
        Kind::Jigsaw => "a jigsaw, so use 'satpuzzle sudoku --jigsaw'",
        Kind::Killer => "a killer, so use 'satpuzzle sudoku --killer'",
        Kind::Level => "a Sokoban level, so use 'satpuzzle sokoban'",
    }
}

/// The flag that applies `rule`, or else the page of the manual that says how to.
fn way_to_apply(rule: &str) -> String {
    if let Some((name, _)) = Rule::BY_NAME.iter().find(|(name, _)| name.ends_with(rule)) {
        return format!("--rules {name}");
    }
    match rule {
        "diagonal" | "jigsaw" => format!("--{rule}"),
        "cage" => "--killer".into(),
        _ => "docs/variants.md".into(),
    }
}

/// For a person at a terminal, who has been told that there is no solution and nothing more.
pub const ASK_WHY: &str = "to see why there is no solution, add --explain";
