//! Marks answers to classic 9x9 Sudoku with code that shares nothing with satpuzzle.

use std::fs::{self, File};
use std::io::{BufRead, BufReader};
use std::path::Path;

use anyhow::Result;

use crate::measure::{Marks, Verdict};

const CELLS: usize = 81;

/// Marks a peer's answers, which are in the order of the puzzles. Each puzzle is a line of 81 cells.
pub fn mark_peer(puzzles: &Path, answers: &Path) -> Result<Marks> {
    let output = fs::read(answers)?;
    let mut answers = read_answers(&String::from_utf8_lossy(&output)).into_iter();
    let mut marks = Marks::default();
    for puzzle in fs::read_to_string(puzzles)?.lines() {
        match answers.next() {
            Some(Some(answer)) => marks.count(judge(puzzle, &answer)),
            _ => marks.count(Verdict::Unanswered),
        }
    }
    for _surplus in answers.flatten() {
        marks.count(Verdict::Wrong);
    }
    Ok(marks)
}

/// Marks rows that each hold an answer, perhaps among other fields, against lines of 81 cells.
/// The files are large, and are read a line at a time.
pub fn mark_rows(puzzles: &Path, answers: &Path, has_header: bool) -> Result<Marks> {
    let mut rows = BufReader::new(File::open(answers)?).lines();
    if has_header {
        rows.next();
    }
    let mut marks = Marks::default();
    for puzzle in BufReader::new(File::open(puzzles)?).lines() {
        let row = match rows.next() {
            Some(row) => row?,
            None => String::new(),
        };
        match last_grid_in(&row) {
            Some(answer) => marks.count(judge(&puzzle?, answer)),
            None => marks.count(Verdict::Unanswered),
        }
    }
    Ok(marks)
}

/// The cells of each answer, which may be on one line or spread over several. A line of words, such
/// as "No solution", stands for a puzzle that got no grid.
fn read_answers(output: &str) -> Vec<Option<String>> {
    let mut answers = Vec::new();
    let mut cells = String::new();
    for line in output.lines() {
        if let Some(grid) = last_grid_in(line) {
            answers.push(Some(grid.to_string()));
        } else if line.contains(char::is_alphabetic) {
            answers.push(None);
        } else {
            cells.extend(line.chars().filter(|&symbol| is_cell(symbol)));
            if cells.len() >= CELLS {
                answers.push(Some(std::mem::take(&mut cells)));
            }
        }
    }
    answers
}

/// The last run of exactly 81 cells, as a solver may repeat the puzzle before its answer.
fn last_grid_in(line: &str) -> Option<&str> {
    line.rsplit(|symbol| !is_cell(symbol)).find(|run| run.len() == CELLS)
}

fn is_cell(symbol: char) -> bool {
    symbol.is_ascii_digit() || symbol == '.'
}

fn judge(puzzle: &str, answer: &str) -> Verdict {
    if keeps_givens(puzzle, answer) && obeys_rules(answer) {
        Verdict::Right
    } else {
        Verdict::Wrong
    }
}

fn keeps_givens(puzzle: &str, answer: &str) -> bool {
    for (given, digit) in puzzle.chars().zip(answer.chars()) {
        if matches!(given, '1'..='9') && digit != given {
            return false;
        }
    }
    true
}

/// Whether the grid is full, and no digit is twice in a row, a column or a box.
fn obeys_rules(answer: &str) -> bool {
    if answer.len() != CELLS {
        return false;
    }
    let mut in_row = [[false; 9]; 9];
    let mut in_column = [[false; 9]; 9];
    let mut in_box = [[false; 9]; 9];
    for (cell, symbol) in answer.bytes().enumerate() {
        if !matches!(symbol, b'1'..=b'9') {
            return false;
        }
        let digit = usize::from(symbol - b'1');
        let row = cell / 9;
        let column = cell % 9;
        let box_number = row / 3 * 3 + column / 3;
        if in_row[row][digit] || in_column[column][digit] || in_box[box_number][digit] {
            return false;
        }
        in_row[row][digit] = true;
        in_column[column][digit] = true;
        in_box[box_number][digit] = true;
    }
    true
}
