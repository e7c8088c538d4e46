//! What is written in a notation has to read back as the same puzzle.

use proptest::prelude::*;
use rand::prelude::*;
use rand::rngs::ChaCha8Rng;
use serde_json::{Value, json};

use super::{About, constraint_string, link, with_all_rules};
use crate::sudoku::Puzzle;
use crate::sudoku::oracle::{self, KINDS_OF_RULE};
use crate::sudoku::read::Setup;

fn read(text: &str) -> Puzzle {
    let read = Setup::one_grid().read_one(text).unwrap_or_else(|fault| panic!("{text}: {fault:?}"));
    assert!(read.notes.is_empty(), "{text}: {:?}", read.notes);
    read.puzzle
}

/// All that a puzzle demands, in an order that does not depend on its notation.
fn demands(puzzle: &Puzzle) -> Vec<String> {
    let mut demands = Vec::from_iter(puzzle.rules.list().iter().map(|rule| format!("{rule:?}")));
    demands.sort();
    demands.dedup();
    demands.push(format!("{:?} {:?}", puzzle.shape(), puzzle.givens));
    demands
}

/// A 9x9 grid in f-puzzles JSON, with every rule of that editor at some random place.
fn every_fpuzzles_rule(rng: &mut ChaCha8Rng) -> Value {
    let mut path = |length: usize| {
        let [row, column] = [0; 2].map(|_| rng.random_range(1..=10 - length));
        let is_row = rng.random();
        let name = |step| match is_row {
            true => format!("R{row}C{}", column + step),
            false => format!("R{}C{column}", row + step),
        };
        Vec::from_iter((0..length).map(name))
    };
    let mut saved = json!({"size": 9, "grid": vec![vec![json!({}); 9]; 9]});
    let lines = "betweenline doublearrow entropicline modularline nabner palindrome regionsumline \
        renban slowthermometer thermometer zipperline";
    for key in lines.split_whitespace() {
        saved[key] = json!([{"lines": [path(3), path(5)]}]);
    }
    saved["whispers"] = json!([{"lines": [path(3)]}, {"lines": [path(2)], "value": "4"}]);
    let arrow = path(4);
    saved["arrow"] = json!([{"cells": arrow[..2], "lines": [arrow[1..]]}]);
    saved["odd"] = json!([{"cell": path(1)[0]}]);
    saved["even"] = json!([{"cell": path(1)[0]}]);
    saved["extraregion"] = json!([{"cells": path(9)}]);
    saved["killercage"] = json!([{"cells": path(3), "value": "12"}, {"cells": path(2)}]);
    saved["columnindexer"] = json!([{"cells": path(2)}]);
    saved["rowindexer"] = json!([{"cells": path(1)}]);
    saved["difference"] = json!([{"cells": path(2)}, {"cells": path(2), "value": "3"}]);
    saved["ratio"] = json!([{"cells": path(2)}, {"cells": path(2), "value": "3"}]);
    saved["xv"] = json!([{"cells": path(2), "value": "X"}, {"cells": path(2), "value": "V"}]);
    saved["clone"] = json!([{"cells": path(3), "cloneCells": path(3)}]);
    let maxima = path(3);
    let minima = path(2).into_iter().filter(|cell| !maxima.contains(cell));
    saved["minimum"] = minima.map(|cell| json!({"cell": cell})).collect();
    saved["maximum"] = maxima.iter().map(|cell| json!({"cell": cell})).collect();
    saved["quadruple"] = json!([{"cells": ["R1C1", "R1C2", "R2C1", "R2C2"], "values": [1, 1, 7]}]);
    let line = rng.random_range(1..=8);
    saved["littlekillersum"] = json!([
        {"cell": format!("R0C{line}"), "direction": "DR", "value": "9"},
        {"cell": format!("R{}C10", line + 1), "direction": "UL", "value": "8"},
    ]);
    saved["sandwichsum"] = json!([{"cell": format!("R{line}C0"), "value": "0"}]);
    saved["skyscraper"] = json!([{"cell": format!("R10C{line}"), "value": "3"}]);
    saved["xsum"] = json!([{"cell": format!("R{line}C10"), "value": "20"}]);
    saved["grid"][line][0] = json!({"value": 4, "given": true});
    saved["grid"][0][line] = json!({"givenPencilMarks": [2, 5]});
    for key in ["diagonal+", "diagonal-", "antiknight", "antiking", "nonconsecutive"] {
        saved[key] = rng.random::<bool>().into();
    }
    saved["negative"] = json!(["ratio", "xv"][..rng.random_range(0..=2)]);
    if rng.random() {
        saved["disjointgroups"] = true.into();
    } else {
        saved["grid"][2][2]["region"] = 1.into();
        saved["grid"][1][3]["region"] = 0.into();
    }
    saved
}

proptest! {
    #![proptest_config(crate::testing::seeded(64))]

    #[test]
    fn every_rule_of_fpuzzles_goes_there_and_back(seed: u64) {
        let saved = every_fpuzzles_rule(&mut ChaCha8Rng::seed_from_u64(seed));
        let puzzle = read(&saved.to_string());
        let back = read(&link(&puzzle, None, &About::default()).unwrap());
        prop_assert_eq!(demands(&back), demands(&puzzle));
    }
}

#[test]
fn what_is_not_refused_keeps_its_solutions() {
    let mut written = 0;
    for kind in 0..KINDS_OF_RULE {
        for seed in 0..6 {
            let puzzle = oracle::variant(&[kind], seed);
            for text in [link(&puzzle, None, &About::default()), constraint_string(&puzzle)]
                .into_iter()
                .flatten()
            {
                // The oracle makes some rules that no reader takes, such as a 6x6 entropic line.
                let Ok(back) = Setup::one_grid().read_one(&text) else { continue };
                assert_eq!(oracle::solutions(&back.puzzle), oracle::solutions(&puzzle), "{text}");
                written += 1;
            }
        }
    }
    assert!(written > 7 * KINDS_OF_RULE, "{written}");
}

#[test]
fn every_item_of_a_constraint_string_goes_there_and_back() {
    let items = ".Diagonal~1.Diagonal~-1.Windoku.DisjointSets.AntiKnight.AntiKing.AntiConsecutive\
        .StrictKropki.StrictXV.~R1C1_5~R1C2_3_4.AllDifferent~R1C1~R5C5.Between~R1C1~R1C2~R1C3\
        .CountingCircles~R2C2~R3C3.DoubleArrow~R4C1~R4C2~R4C3.Entropic~R5C1~R5C2.Palindrome~R1C1~R4C4\
        .RegionSumLine~R1C3~R1C4.Renban~R7C1~R7C2.Thermo~R8C1~R8C2.Zipper~R9C1~R9C2~R9C3\
        .Cage~0~R1C8~R1C9.Cage~7~R2C8~R2C9.Sum~9~R3C8~R4C9.Sum~-1_=_1_-2~R5C8~R5C9\
        .Lockout~4~R6C7~R6C8~R6C9.Lunchbox~5~R7C7~R7C8~R7C9.Modular~4~R8C8~R8C9.Whisper~4~R9C8~R9C9\
        .SameValues~2~R1C5~R2C5~R4C6~R5C6.Indexing~C~R3C1.Indexing~R~R3C2.Arrow~R6C1~R6C2~R6C3\
        .PillArrow~2~R6C4~R6C5~R6C6~R7C6.ContainExact~1_2~R8C4~R8C5.ContainAtLeast~3~R9C4~R9C5\
        .Pair~8H_xf8H_xf8H_B~_a%2Eb~R1C6~R1C7.PairX~8H_xf8H~~R2C6~R2C7~R3C7.WhiteDot~R1C1~R2C1\
        .BlackDot~R2C1~R3C1.X~R3C1~R4C1.V~R4C1~R5C1.GreaterThan~R6C1~R5C1.Quad~R4C4~1~1~2\
        .LittleKiller~20~R1C5.LittleKiller~21~R9C3.Sandwich~10~C4.Skyscraper~R2~3~4.XSum~C3~~20\
        .NumberedRoom~R5~2.EqualSum~R1C1~R1C2~-~R2C3.SumLine~10~R7C3~R7C4~R8C3~LOOP\
        .Or.~R9C9_1.And.Thermo~R1C1~R1C2.Cage~3~R2C1~R2C2.End.End";
    for text in [items, ".Shape~4x4.NoBoxes.Jigsaw~aaabcabbccdbcddd", ".Shape~16x16.~RgCa_12"] {
        let puzzle = read(text);
        assert_eq!(demands(&read(&constraint_string(&puzzle).unwrap())), demands(&puzzle));
    }
}

#[test]
fn a_rule_that_fpuzzles_lacks_is_named() {
    let refusal = |text| link(&read(text), None, &About::default()).unwrap_err().0;
    assert_eq!(refusal(".Shape~9x9.Lockout~4~R1C1~R1C2~R1C3"), "the lockout line at r1c1");
    assert_eq!(
        refusal(".Shape~9x9.GreaterThan~R5C5~R5C6"),
        "the greater-than sign between r5c5 and r5c6"
    );
}

#[test]
fn a_grid_with_no_regions_gains_no_rule_and_no_note() {
    let cut_by_rows = read(".Shape~4x4.NoBoxes.RegionSumLine~R1C1~R2C1");
    assert!(link(&cut_by_rows, None, &About::default()).is_err());
    let prime = read(".Shape~5x5.Thermo~R1C1~R1C2");
    assert_eq!(read(&link(&prime, None, &About::default()).unwrap()), prime);
}

#[test]
fn two_quadruples_at_one_place_read_back() {
    let cells = ["R1C1", "R1C2", "R2C1", "R2C2"];
    let saved = json!({
        "size": 4,
        "grid": vec![vec![json!({}); 4]; 4],
        "quadruple": [{"cells": cells, "values": [1]}, {"cells": cells, "values": [2]}],
    });
    let puzzle = read(&saved.to_string());
    assert_eq!(read(&with_all_rules(&puzzle).unwrap()), puzzle);
}
