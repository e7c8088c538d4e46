//! The sets that are measured when no folder is given. They are the same on every run.

use std::fs::{self, File};
use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};

use anyhow::Result;
use rand::prelude::*;
use rand::rngs::ChaCha8Rng;

use crate::measure::{SATPUZZLE, command_line, measure};

/// The side of a level, with its walls.
const ROOM: usize = 10;

/// Writes them into a new folder under `scratch`, and gives that.
pub fn write_all(scratch: &Path) -> Result<PathBuf> {
    let folder = scratch.join("sets");
    fs::create_dir(&folder)?;
    let generated = [
        ("sudoku-9x9", "sudoku", "3", "3000"),
        ("sudoku-16x16", "sudoku", "4", "20"),
        ("pair-9x9", "pair", "3", "100"),
        ("pair-16x16", "pair", "4", "6"),
    ];
    for (name, kind, k, number) in generated {
        generate(&format!("{kind} --k {k} --number {number}"), &folder.join(name))?;
    }
    for kind in ["killer", "jigsaw"] {
        let flags = format!("sudoku --{kind} --difficulty expert -n 10 --format json");
        generate(&flags, &folder.join(format!("variant-{kind}")))?;
    }
    for side in [25, 36, 49] {
        let blank = (vec!["0"; side].join(",") + "\n").repeat(side);
        fs::write(folder.join(format!("sudoku-blank-{side}x{side}")), &blank)?;
        fs::write(folder.join(format!("pair-blank-{side}x{side}")), blank.repeat(2))?;
    }
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    for (kind, k) in
        [("sudoku", 6), ("sudoku", 7), ("sudoku", 8), ("sudoku", 9), ("pair", 6), ("pair", 7)]
    {
        let grids = if kind == "pair" { 2 } else { 1 };
        for percent in [10, 20, 30, 40, 50, 60] {
            let text = partly_given(k, grids, percent, &mut rng);
            fs::write(folder.join(format!("large-{kind}-k{k}-{percent}")), text)?;
        }
    }
    let levels: String = (0..100).map(|_| pulled_apart(&mut rng)).collect();
    fs::write(folder.join("sokoban-rooms"), levels)?;
    Ok(folder)
}

/// Runs `satpuzzle generate` with a fixed seed.
fn generate(flags: &str, output: &Path) -> Result<()> {
    let arguments = format!("generate {flags} --seed 1");
    measure(&command_line(SATPUZZLE, &arguments), None, output)?;
    Ok(())
}

/// A million puzzles, which are the same two thousand over and over, in three forms. Bare is first.
pub fn write_records(scratch: &Path) -> Result<[(&'static str, PathBuf); 3]> {
    let bare = scratch.join("bare");
    generate("sudoku --number 2000", &bare)?;
    let puzzles = fs::read_to_string(&bare)?;
    let files = ["bare", "csv", "jsonl"].map(|form| (form, scratch.join(form)));
    for (form, path) in &files {
        let mut out = BufWriter::new(File::create(path)?);
        if *form == "csv" {
            writeln!(out, "id,puzzle,source")?;
        }
        for (id, puzzle) in (0..1_000_000).zip(puzzles.lines().cycle()) {
            match *form {
                "bare" => writeln!(out, "{puzzle}")?,
                "csv" => writeln!(out, "{id},{puzzle},generated")?,
                _ => writeln!(out, r#"{{"id":{id},"puzzle":"{puzzle}","source":"generated"}}"#)?,
            }
        }
        out.flush()?;
    }
    Ok(files)
}

/// Maximal puzzles that have lost their last three givens, and so have up to some 100,000 solutions.
pub fn write_loose_puzzles(scratch: &Path) -> Result<PathBuf> {
    let path = scratch.join("loose");
    generate("sudoku --number 100", &path)?;
    let mut text = String::new();
    for puzzle in fs::read_to_string(&path)?.lines() {
        let mut givens_from_last = puzzle.rmatch_indices(|cell| matches!(cell, '1'..='9'));
        let end = givens_from_last.nth(2).map_or(0, |(place, _)| place);
        text += &format!("{:.<81}\n", &puzzle[..end]);
    }
    fs::write(&path, text)?;
    Ok(path)
}

/// One sum over five to eight cells in each of three rows, with totals around the least possible.
pub fn write_long_sums(scratch: &Path) -> Result<PathBuf> {
    let mut text = String::new();
    for length in 5..=8 {
        let mut cells = String::new();
        for row in [1, 4, 7] {
            for column in 1..=length {
                cells += &format!("~R{row}C{column}");
            }
        }
        let least = 3 * length * (length + 1) / 2;
        for total in least - 1..least + 4 {
            text += &format!(".Sum~{total}{cells}\n\n");
        }
    }
    let path = scratch.join("long-sums");
    fs::write(&path, text)?;
    Ok(path)
}

/// Some cells of a grid of shifted rows whose digits, bands, stacks and lines are shuffled. The
/// second grid of a pair is the first with each digit one higher.
fn partly_given(k: usize, grids: usize, percent: u32, rng: &mut impl Rng) -> String {
    let side = k * k;
    let rows = shuffled_lines(k, rng);
    let columns = shuffled_lines(k, rng);
    let digits = shuffled(side, rng);
    let mut text = String::new();
    for grid in 0..grids {
        for row in &rows {
            let mut fields = Vec::new();
            for column in &columns {
                let shifted = (row * k + row / k + column) % side;
                let digit = (digits[shifted] + grid) % side + 1;
                let given = if rng.random_ratio(percent, 100) { digit } else { 0 };
                fields.push(given.to_string());
            }
            text += &fields.join(",");
            text.push('\n');
        }
    }
    text
}

/// The k² rows or columns in a random order that keeps each band or stack together.
fn shuffled_lines(k: usize, rng: &mut impl Rng) -> Vec<usize> {
    let mut lines = Vec::new();
    for band in shuffled(k, rng) {
        for line in shuffled(k, rng) {
            lines.push(band * k + line);
        }
    }
    lines
}

/// `0..count` in a random order.
fn shuffled(count: usize, rng: &mut impl Rng) -> Vec<usize> {
    let mut order: Vec<usize> = (0..count).collect();
    order.shuffle(rng);
    order
}

/// A level that can be solved, as it is made by pulling five boxes off their goals at random.
fn pulled_apart(rng: &mut impl Rng) -> String {
    let mut floor = Vec::new();
    for row in 1..ROOM - 1 {
        for column in 1..ROOM - 1 {
            floor.push(row * ROOM + column);
        }
    }
    floor.shuffle(rng);
    floor.truncate(52);
    let goals = &floor[..5];
    let mut boxes = goals.to_vec();
    let mut player = floor[5];
    for _ in 0..400 {
        let step = [1, -1, ROOM as isize, -(ROOM as isize)][rng.random_range(0..4)];
        let ahead = player.wrapping_add_signed(step);
        let behind = player.wrapping_add_signed(-step);
        if floor.contains(&ahead) && !boxes.contains(&ahead) {
            if let Some(pulled) = boxes.iter().position(|&square| square == behind) {
                boxes[pulled] = player;
            }
            player = ahead;
        }
    }
    xsb(&floor, goals, &boxes, player)
}

/// A level as text, with a blank line after it.
fn xsb(floor: &[usize], goals: &[usize], boxes: &[usize], player: usize) -> String {
    let mut text = String::new();
    for row in 0..ROOM {
        for column in 0..ROOM {
            let square = row * ROOM + column;
            let is_goal = goals.contains(&square);
            let symbol = if !floor.contains(&square) {
                '#'
            } else if square == player {
                if is_goal { '+' } else { '@' }
            } else if boxes.contains(&square) {
                if is_goal { '*' } else { '$' }
            } else if is_goal {
                '.'
            } else {
                ' '
            };
            text.push(symbol);
        }
        text.push('\n');
    }
    text.push('\n');
    text
}
