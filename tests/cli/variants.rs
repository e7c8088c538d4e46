use serde_json::{Value, json};

use crate::support::{Folder, run};

const JIGSAW: &str = "1....\n..2..\n....3\n.....\n.4...\n\nAAABB\nAABBB\nCCDDD\nCCEDD\nCEEEE\n";

fn count(flags: &str, text: &str) -> String {
    let ran = run(&format!("sudoku --count {flags}"), text);
    assert!(ran.code < 2, "{text}\n{}", ran.err);
    ran.out
}

/// A blank 4x4 grid in f-puzzles JSON, with these further keys.
fn fpuzzles(mut rules: Value) -> String {
    rules["size"] = json!(4);
    if rules.get("grid").is_none() {
        rules["grid"] = json!(vec![vec![json!({}); 4]; 4]);
    }
    rules.to_string()
}

#[test]
fn each_rule_means_the_same_in_both_notations() {
    let (two, three) = (["R1C1", "R1C2"], ["R1C1", "R2C2", "R3C3"]);
    let line = json!([{"lines": [three]}]);
    let cases = [
        (".Diagonal~1.Diagonal~-1", json!({"diagonal+": true, "diagonal-": true}), 48),
        (".AntiKnight", json!({"antiknight": true, "antiking": false}), 24),
        (".AntiKing", json!({"antiking": true}), 0),
        (".DisjointSets", json!({"disjointgroups": true}), 168),
        (".AntiConsecutive", json!({"nonconsecutive": true}), 0),
        (".~R1C1_1_3", json!({"odd": [{"cell": "R1C1"}]}), 144),
        (".Cage~3~R1C1~R1C2", json!({"killercage": [{"cells": two, "value": "3"}]}), 48),
        (".Cage~0~R1C1~R1C2", json!({"killercage": [{"cells": two, "value": ""}]}), 288),
        (
            ".LittleKiller~3~R3C1",
            json!({"littlekillersum": [{"cells": ["R3C1", "R4C2"], "value": "3"}]}),
            48,
        ),
        (
            ".Arrow~R1C1~R1C2~R2C1",
            json!({"arrow": [{"cells": ["R1C1"], "lines": [["R1C1", "R1C2", "R2C1"]]}]}),
            48,
        ),
        (
            ".Thermo~R1C1~R1C2~R1C3",
            json!({"thermometer": [{"lines": [["R1C1", "R1C2", "R1C3"]]}]}),
            48,
        ),
        (".Whisper~2~R1C1~R1C2", json!({"whispers": [{"lines": [two]}]}), 144),
        (".Renban~R1C1~R1C2", json!({"renban": [{"lines": [two]}]}), 144),
        (".Palindrome~R1C1~R2C2~R3C3", json!({"palindrome": line}), 72),
        (
            ".Between~R1C1~R1C2~R1C3",
            json!({"betweenline": [{"lines": [["R1C1", "R1C2", "R1C3"]]}]}),
            96,
        ),
        (
            ".RegionSumLine~R1C1~R1C2~R1C3",
            json!({"regionsumline": [{"lines": [["R1C1", "R1C2", "R1C3"]]}]}),
            48,
        ),
        (".WhiteDot~R1C1~R1C2", json!({"difference": [{"cells": two}]}), 144),
        (".BlackDot~R1C1~R1C2", json!({"ratio": [{"cells": two}]}), 96),
        (".V~R1C1~R1C2", json!({"xv": [{"cells": two, "value": "V"}]}), 96),
        (".GreaterThan~R1C1~R1C2~R2C1", json!({"maximum": [{"cell": "R1C1"}]}), 96),
        (
            ".Quad~R1C1~1~1",
            json!({"quadruple": [{"cells": ["R1C1", "R1C2", "R2C1", "R2C2"], "values": [1, 1]}]}),
            0,
        ),
        (".Sandwich~5~C2", json!({"sandwichsum": [{"cell": "R0C2", "value": "5"}]}), 48),
    ];
    for (string, rules, solutions) in cases {
        let (json, expected) = (fpuzzles(rules), format!("{solutions}\n"));
        let link = format!(
            "https://sudokupad.app/fpuzzles{}?setting=1",
            lz_str::compress_to_base64(&*json)
        );
        for text in [format!("{string}\n.Shape~4x4"), json, link.replace('+', "%2B")] {
            assert_eq!(count("", &text), expected, "{string} as {text}");
        }
    }
}

#[test]
fn a_negative_rule_spares_the_pairs_that_are_marked() {
    let grid = "1234341221434321";
    let signs = ".V~R1C2~R1C3.V~R2C2~R2C3.V~R3C2~R3C3.V~R4C2~R4C3.V~R2C1~R3C1.V~R2C2~R3C2.V~R2C3~R3C3.V~R2C4~R3C4";
    let mark = |signs: &str| {
        Folder::with(&[("p", &format!(".Shape~4x4.StrictXV{signs}"))])
            .run("verify sudoku p -", grid)
    };
    assert_eq!(mark(signs).code, 0);
    assert_eq!(
        mark(&signs[12..])
            .says("no X or V cannot have 2 at row 1 column 2, 3 at row 1 column 3")
            .code,
        1
    );
}

#[test]
fn two_grids_are_read_in_any_form_and_on_a_prime_side() {
    let expected = count("--jigsaw", JIGSAW);
    let (givens, map) = JIGSAW.split_once("\n\n").unwrap();
    let spaced: String = JIGSAW.chars().flat_map(|c| [c, ' ']).collect();
    let flat = |text: &str| text.replace('\n', "");
    for text in [
        format!("5 5\n{spaced}"),
        format!("{} {}", flat(givens), flat(map)),
        format!("First one\n{}\n{}", flat(givens), flat(map)),
    ] {
        assert_eq!(count("--jigsaw", &format!("{text}\n{text}")), expected.repeat(2), "{text}");
    }
    let answer = run("sudoku --jigsaw", JIGSAW).out;
    assert_eq!(
        Folder::with(&[("p", JIGSAW)]).run("verify sudoku --jigsaw p -", &answer).result(),
        (0, "Right\n")
    );
    let killer = "3 - 7 -\n- - - -\n- - - -\n- - - -\n\n1 1 2 2\n3 3 4 4\n5 5 6 6\n7 7 8 8\n";
    assert_eq!(count("--killer", killer), "48\n");
}

#[test]
fn both_killer_codes_give_the_same_cages() {
    let short = format!("3<{}H00000000^{}", "0".repeat(7), "0".repeat(62));
    let mut numbers = [0; 81];
    (numbers[0], numbers[1], numbers[9], numbers[18]) =
        (3 * 256, 3 * 256, 17 * 256 + 1, 17 * 256 + 1);
    let long = format!("3x3::k:{}", numbers.map(|n| format!("{n}:")).concat());
    let formula = |text: &str| {
        let folder = Folder::with(&[]);
        assert_eq!(folder.run("sudoku --dimacs f", text).code, 0);
        folder.read("f")
    };
    assert_eq!(formula(&short), formula(&long));
    assert!(formula(&short).contains("the cage of 17 at r2c1"));
}

#[test]
fn what_cannot_be_applied_is_refused_by_name() {
    let cases = [
        (
            ".Cage~3~R1C1~R1C2\n.FullRank~C5~5".into(),
            "line 2: '.FullRank~C5~5': the rule FullRank is not",
        ),
        (".Shape~6x9".into(), "Shape"),
        (".Shape~9x9~0-8".into(), "Shape"),
        (".Sum~5_1_2~R1C1~R1C2".into(), "coefficients"),
        (".Thermo~R1C1~RaC1".into(), "off the 9x9 grid"),
        (".~R1C1_10".into(), "not a digit"),
        (".Shape~4x4.NoBoxes.Jigsaw~0000011122223333".into(), "has 5 cells"),
        (".Shape~5x5.Windoku".into(), "needs boxes"),
        (".~R1C1_1_2".repeat(10_001), "10000 rules"),
        (
            format!(".Shape~35x35.Between{}", "~R1C1~R2C2~R3C3~R4C4".repeat(250)),
            "would pass the limit",
        ),
        (format!(".Sum~45{}", "~R1C1".repeat(1000)).repeat(201), "200000"),
        (fpuzzles(json!({"nfa": [{"lines": []}]})), "nfa"),
        (".~R1C1_1".to_owned() + &".Or".repeat(100_000), "at most 16 deep"),
        (".Or.~R1C1_1".into(), "has no .End"),
        (".Or.NoBoxes.~R1C1_1.End".into(), "cannot stand inside"),
        (".SameValues~2~R1C1~R2C2~R3C3".into(), "equal runs"),
        (".XSum~R1~5.XSum~R1~6~7".into(), "same place"),
        (fpuzzles(json!({"negative": ["difference"]})), "difference"),
        ("https://sudokupad.app/abc123".into(), "only an id"),
        ("https://f-puzzles.com/?load=N4IgzglgXg".into(), "damaged"),
        ("<".to_owned() + &"9<".repeat(40), "off the grid"),
    ];
    for (text, cause) in cases {
        assert_eq!(run("sudoku", &text).says(cause).result(), (2, ""));
    }
    run("sudoku", &fpuzzles(json!({"circle": [{"cells": ["R1C1"]}]}))).says("not applied");
}

#[test]
fn both_notations_state_the_same_further_rules() {
    let line = json!([{"lines": [["R1C1", "R2C2", "R3C3"]]}]);
    let givens = ".~R4C1_1~R4C2_2";
    for (key, value, item) in [
        ("xsum", json!([{"cell": "R4C5", "value": "6"}]), ".XSum~R4~~6"),
        ("skyscraper", json!([{"cell": "R0C3", "value": "3"}]), ".Skyscraper~C3~3"),
        ("rowindexer", json!([{"cells": ["R2C4"]}]), ".Indexing~R~R2C4"),
        ("zipperline", line.clone(), ".Zipper~R1C1~R2C2~R3C3"),
        ("modularline", line, ".Modular~3~R1C1~R2C2~R3C3"),
    ] {
        let solved = run("sudoku --candidates", &fpuzzles(json!({key: value})));
        let same = run("sudoku --candidates", &format!(".Shape~4x4{item}"));
        assert_eq!((solved.result().0, solved.result()), (0, same.result()), "{key}");
        assert_eq!(
            Folder::with(&[])
                .run("sudoku --svg picture", &format!(".Or{item}{givens}.End"))
                .result()
                .0,
            0
        );
    }
}

#[test]
fn fpuzzles_numbers_may_have_a_point_but_no_fraction() {
    let sized =
        |size: &str| fpuzzles(json!({})).replace(r#""size":4"#, &format!(r#""size":{size}"#));
    assert_eq!(count("", &sized("4.0")), "288\n");
    for (size, cause) in
        [("4.5", "'size': '4.5' is not a whole number"), ("null", "'size': it is empty")]
    {
        assert_eq!(run("sudoku", &sized(size)).says(cause).result(), (2, ""));
    }
}

#[test]
fn flags_add_rules_to_grids_and_pairs() {
    assert_eq!(count("--rules anti-knight", &".".repeat(16)), "24\n");
    assert_eq!(
        run("pair --rules disjoint,anti-king", &"0,0,0,0\n".repeat(8)).result(),
        (1, "None\n")
    );
    let ran = run("sudoku --rules anti-king --explain", &".".repeat(16));
    assert_eq!(ran.says("whatever the clues").code, 1);
}

#[test]
fn explain_blames_a_cage_as_well_as_a_given() {
    let ran = run(
        "sudoku --explain --format json",
        ".Shape~4x4.~R1C1_4.Cage~3~R1C1~R1C2.Cage~0~R3C1~R3C2",
    );
    let object = &ran.objects()[0];
    assert_eq!(object["conflict"], json!([[1, 1]]));
    assert_eq!(
        object["conflict_rules"],
        json!([{"rule": "the cage of 3 at r1c1", "cells": [[1, 1], [1, 2]]}])
    );
}

#[test]
fn a_region_sum_line_is_cut_by_the_boxes_that_the_flag_gives() {
    // Upright boxes leave both cells in one, and flat ones would make them equal within a row.
    let puzzle = ".Shape~6x6.RegionSumLine~R1C3~R1C4";
    assert_eq!((run("sudoku --box 3x2", puzzle).code, run("sudoku", puzzle).code), (0, 1));
}

#[test]
fn a_json_member_that_is_named_like_a_rule_is_applied_or_refused() {
    let count = |members: &str| {
        run("sudoku --count", &format!("{{\"puzzle\":\"{}\",{members}}}", ".".repeat(16)))
    };
    for (members, solutions) in [
        (r#""antiking":true"#, "0\n"),
        (r#""antiKnight":true,"antiking":false"#, "24\n"),
        (r#""disjoint":true"#, "168\n"),
        (r#""cages":[{"sum":0,"cells":[[1,1],[2,3]]}]"#, "144\n"),
    ] {
        assert_eq!(count(members).out, solutions, "{members}");
    }
    for name in ["xv", "odd", "quadruples", "little_killers"] {
        assert_eq!(count(&format!(r#""{name}":[[1,2]]"#)).says(name).result(), (2, ""));
    }
}

#[test]
fn constraint_strings_are_read_as_their_own_solver_reads_them() {
    for (items, solutions) in [
        (".Shape~4x4.Cage~~R1C1~R2C3", "144\n"),
        (".Shape~4x4~1-4.~R1C1_1", "72\n"),
        (".Shape~4x4.GreaterThan~R1C1~R1C2~R1C1", "144\n"),
        (".Shape~10x10.Sandwich~0~R10.~RaC1_1~RaC3_10", "0\n"),
    ] {
        assert_eq!(run("sudoku --count", items).out, solutions, "{items}");
    }
    for (items, cause) in [
        (".Shape~4x4.LittleKiller~10~R4C1", "bottom-left"),
        (".Quad~R1C2~1.Quad~R1C2~2", "same place"),
        (".Sandwich~2~R1.Sandwich~3~R1", "same place"),
        (".Shape~4x4~0-3", "usual digits"),
    ] {
        assert_eq!(run("sudoku", items).says(cause).result(), (2, ""));
    }
    let split = run("sudoku", ".~R1C1_1\n\n.AntiKing\n\n.Windoku\n");
    assert_eq!(split.err.matches("if they belong").count(), 1);
}

#[test]
fn a_map_of_regions_beside_the_givens_is_never_dropped() {
    let line = "1..............2 1112312233423444\n";
    assert_eq!(run("sudoku", line).says("--jigsaw").result(), (2, ""));
    assert_ne!(run("sudoku --jigsaw", line).code, 2);
}

#[test]
fn fpuzzles_entries_mean_what_they_do_in_the_editor() {
    let dots = json!([{"cells": ["R1C1", "R2C1"], "value": "3"}]);
    for (rules, same_as) in [
        (
            json!({"littlekillersum": [{"cell": "R0C1", "direction": "DR", "value": "6"}]}),
            ".Sum~6~R1C2~R2C3~R3C4",
        ),
        (json!({"littlekillersum": [{"cells": ["R1C2"], "value": "0"}]}), ""),
        (
            json!({"arrow": [{"cells": ["R1C1"], "lines": []}], "fogofwar": ["R1C1"], "successMessage": "Hi"}),
            "",
        ),
    ] {
        let string = format!(".Shape~4x4{same_as}");
        assert_eq!(
            run("sudoku --count", &fpuzzles(rules)).result(),
            run("sudoku --count", &string).result()
        );
    }
    // No 4x4 grid has just one 1 beside a 3, though many have no digit beside its double there.
    assert_eq!(
        run("sudoku --count", &fpuzzles(json!({"ratio": dots, "negative": ["ratio"]}))).out,
        "0\n"
    );
    run("sudoku", &fpuzzles(json!({"ruleset": "Cats are even."}))).says("not applied");
    run("sudoku", &fpuzzles(json!({"line": [{"fromConstraint": "Renban"}]}))).says("not applied");
    run("sudoku", &fpuzzles(json!({"solution": vec![1; 16]})))
        .says("differs from the solution stored");
    let packed = |json: &str| lz_str::compress_to_base64(json);
    let markdown =
        format!("[my puzzle](https://f-puzzles.com/?load={})", packed(&fpuzzles(json!({}))));
    assert_eq!(run("sudoku --count", &markdown).out, "288\n");
    run("sudoku", &packed(r#"{"formatVersion":"1.5.0","puzzle":{}}"#)).says("Sudoku Maker");
}
