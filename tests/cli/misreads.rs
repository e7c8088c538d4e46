//! Small files that were once misread, each with its right answer.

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
