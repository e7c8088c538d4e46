use std::io::{BufRead, BufReader, Read, Write};
use std::process::Stdio;

use crate::support::{LEVEL, UNIQUE, command, run};

const LINES: &str = include_str!("../../puzzles/lines.txt");

#[test]
fn answers_keep_their_order_on_any_number_of_threads() {
    let one = run("sudoku --jobs 1", LINES).out;
    assert_eq!(run("sudoku --jobs 4", &LINES.repeat(200)).out, one.repeat(200));
}

#[test]
fn a_bad_line_keeps_the_answers_aligned_and_sets_the_exit_code() {
    let good = LINES.lines().next().unwrap();
    let answer = run("sudoku", good).out;
    let ran = run("sudoku", &format!("{}\n{good}\n11{}\n", &good[1..], ".".repeat(79)));
    assert_eq!(ran.result(), (2, format!("Invalid\n{answer}No solution\n").as_str()));
    ran.says("standard input, line 1: this line has 80 cells");
}

#[test]
fn a_lone_bad_puzzle_prints_nothing_but_its_json_status() {
    assert_eq!(run("sudoku", "123\n").result(), (2, ""));
    assert_eq!(run("sudoku --format json", "123\n").objects()[0]["status"], "invalid");
    assert_eq!(run("sudoku missing.txt", "").says("missing.txt").result(), (2, ""));
}

#[test]
fn stats_count_what_presolving_finished() {
    let ran = run("sudoku --stats", &format!("{UNIQUE}\n{}", "....\n".repeat(4)));
    ran.says("puzzles: 2 (2 solved)").says("variables: 65").says("presolving alone: 1");
}

#[test]
fn a_program_that_waits_gets_each_answer_without_closing_the_pipe() {
    let line = format!("{}\n", LINES.lines().next().unwrap());
    let pair = include_str!("../../puzzles/small-pair.csv");
    let level = format!("{LEVEL}\n");
    let cases =
        [("sudoku", line.as_str()), ("sudoku", UNIQUE), ("pair", pair), ("sokoban", &level)];
    for (name, puzzle) in cases {
        let mut command = command(&format!("{name} --format json"));
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let mut answers = BufReader::new(child.stdout.take().unwrap()).lines();
        for _ in 0..3 {
            child.stdin.as_mut().unwrap().write_all(puzzle.as_bytes()).unwrap();
            assert!(answers.next().unwrap().unwrap().contains("\"solved\""));
        }
        assert!(child.wait().unwrap().success());
    }
}

#[test]
fn a_closed_pipe_ends_the_program_quietly() {
    let mut command = command("generate sudoku --seed 1 --number 100000000");
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 82]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), vec![]));
}

#[test]
fn control_characters_from_a_file_never_reach_the_terminal() {
    let ran = run("sokoban --stats --format sok", &format!("Title: red \x1b[31m\n{LEVEL}"));
    assert!(!ran.says("red \\u{1b}[31m").out.contains('\x1b'));
}

#[test]
fn json_escapes_every_control_character_of_a_title() {
    let title = "Odd \u{9b}2J \u{202e}é\u{7f}";
    let ran = run("sudoku --format json", &format!("{title}\n{}", crate::support::UNIQUE));
    assert!(ran.out.contains(r"Odd \u009b2J \u202eé\u007f"), "{}", ran.out);
    assert_eq!(ran.objects()[0]["title"], title);
}
