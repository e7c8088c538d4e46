//! Small files that are easy to misread: each gets its right answer, or a message that says why not.

use serde_json::json;

use crate::support::{Folder, run};

const SOLUTION: &str = "1234341221434321";

#[test]
fn an_error_blames_the_rule_and_the_cell_that_are_at_fault() {
    run("sudoku", ".Shape~4x4.Replicate~B.Cage~3~R1C1~R1C2.End").says("Replicate is not supported");
    let folder = Folder::with(&[("puzzle", ".Shape~4x4.Lunchbox~2~R3C2")]);
    folder.run("verify sudoku puzzle -", SOLUTION).says("1 at row 3 column 2");
}

#[test]
fn cages_count_from_0_if_a_cell_says_so() {
    let killer = |cells: [[usize; 2]; 2]| {
        let cages = [json!({"sum": 3, "cells": cells})];
        json!({"puzzle": "..34..1221434321", "cages": cages}).to_string()
    };
    let from_0 = run("sudoku --count", &killer([[0, 0], [0, 1]]));
    assert_eq!((from_0.out.as_str(), from_0.err.as_str()), ("1\n", ""));
    assert_eq!(run("sudoku --count", &killer([[1, 1], [1, 2]])).says("count from 1").out, "1\n");
    assert_eq!(run("sudoku", &killer([[0, 0], [0, 4]])).code, 2);
}

#[test]
fn candidates_that_a_line_strikes_out_stay_struck() {
    let line = format!(":0000:x:{}+9:111 211 311 411 511 711 811 911::", ".".repeat(80));
    assert!(run("sudoku", &line).out.starts_with('6'));
    assert_eq!(run("sudoku", &line.replace("511", "511 611")).out, "No solution\n");
    assert_eq!(run("sudoku", &line.replace("511", "51")).says("'51' is not a digit").code, 2);
}

#[test]
fn a_file_of_another_kind_gets_one_refusal_that_names_it() {
    let files: [(&[u8], &str); 6] = [
        (b"\x1f\x8b\x08\x00", "gzip"),
        (b"PK\x03\x04\x14", "zip"),
        (b"PAR1\x15\x04", "Parquet"),
        (b"\x93NUMPY\x01", "NumPy"),
        (b"c mine\np cnf 444 4\n111 0\n112 0\n121 0\n122 0\n", "verify cnf"),
        (b"111 0\n112 0\n121 0\n122 0\n", "verify cnf"),
    ];
    let folder = Folder::with(&[("puzzle", SOLUTION)]);
    for (bytes, name) in files {
        std::fs::write(folder.path("file"), bytes).unwrap();
        for command in ["sudoku file", "sokoban file", "verify sudoku puzzle file"] {
            assert_eq!(folder.run(command, "").says(name).result(), (2, ""), "{command}");
        }
    }
    assert_eq!(
        run("sudoku --format line", "1 2 3 0\n3 4 1 0\n2 1 4 0\n4 3 2 0\n").out.trim(),
        SOLUTION
    );
}

#[test]
fn small_grids_are_never_joined_into_a_large_one() {
    let small = "[[1, 0, 0], [0, 0, 1], [0, 1, 0]]";
    for text in [json!([small; 9].to_vec()).to_string(), format!("{small}\n").repeat(9)] {
        let ran = run("sudoku", &text);
        assert!(ran.code == 2 && ran.out.lines().all(|line| line == "Invalid"), "{text}");
    }
}

#[test]
fn a_part_that_is_not_used_gets_a_note() {
    let prompt = json!({"prompt": "Each diagonal has 1 to 4 too: 1.....12.1.34..."}).to_string();
    run("sudoku", &prompt).says("--diagonal");
    assert!(!run("sudoku --diagonal", &prompt).err.contains("note"));
    let table = format!("note,puzzle\n\"open,{SOLUTION}\nlost,{SOLUTION}\nshut\",{SOLUTION}\n");
    assert_eq!(run("sudoku", &table).says("look like rows").out.lines().count(), 1);
    let keyed = json!({"a": {"puzzle": SOLUTION}, "b": {"puzzle": SOLUTION}, "week": 3});
    let rows = run("sudoku --append", &keyed.to_string()).says("'week'").objects();
    assert_eq!([&rows[0]["sat_key"], &rows[1]["sat_key"]], ["a", "b"]);
}

#[test]
fn cut_lines_and_half_an_emoji_spoil_no_other_record() {
    let good = format!("{{\"\\ud83d\": \"a\u{a0}b\", \"puzzle\": \"\\ud83d {SOLUTION}\"");
    let text = format!("{good}}}\n{}{good}}}\n", "{\"puzzle\":\n".repeat(3000));
    let out = run("sudoku --append", &text).out;
    let solved = format!("{good},\"sat_status\":\"solved\",\"sat_solution\":\"{SOLUTION}\"}}");
    assert_eq!(Vec::from_iter(out.lines().step_by(3001)), [&solved, &solved]);
}

#[test]
fn a_large_example_never_stands_in_for_a_small_damaged_puzzle() {
    let example = format!("123456789{}", ".".repeat(72));
    let prompt = format!("Like {example}\nNow solve:\n1 . . .\n. . 1 2\n. 1 . 3\n4 . .");
    assert_eq!(run("sudoku", &json!({"prompt": prompt}).to_string()).result(), (2, ""));
}

#[test]
fn a_damaged_member_keeps_its_place_and_a_quoted_answer_is_no_puzzle() {
    let (one, other) = ("1.....12.1.34...", "2.....21.2.34...");
    let days = format!(r#"{{"mon": "{one}", "tue": "{}", "wed": "{other}"}}"#, &one[..14]);
    assert_eq!(run("sudoku --count", &days).out, "1\nInvalid\n1\n");
    let turn = |text: &str| json!({"role": "user", "content": text});
    let chat = json!({"messages": [turn(one), turn("No, 2134342112434312 is wrong")]});
    assert_eq!(run("sudoku", &chat.to_string()).out.trim(), SOLUTION);
    assert_eq!(
        run("sudoku", &format!("{}\n{}", json!({"puzzle": one}), json!({"grid": other}))).err,
        ""
    );
}

#[test]
fn a_line_that_is_not_json_keeps_its_encoding() {
    let folder = Folder::with(&[]);
    let good = json!({"puzzle": SOLUTION}).to_string();
    std::fs::write(folder.path("rows"), [good.as_bytes(), b"\n{\"n\": \"\x95\x5c\"}"].concat())
        .unwrap();
    assert_eq!(folder.run("sudoku rows --append -o back", "").code, 2);
    assert!(std::fs::read(folder.path("back")).unwrap().contains(&0x95));
}

#[test]
fn two_constraint_strings_with_no_blank_line_between_are_not_joined() {
    let two = ".Shape~4x4.~R1C1_1\n.Shape~4x4.~R1C1_2\n";
    assert_eq!(run("sudoku", two).says("a blank line separates").code, 2);
}
