//! The sets that are measured when no folder is given. They are the same on every run.

use std::fs::{self, File};
use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};

use anyhow::Result;
use rand::prelude::*;
use rand::rngs::ChaCha8Rng;

use crate::measure::{SATPUZZLE, measure};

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
        let command = [SATPUZZLE, "generate", kind, "--k", k, "--number", number, "--seed", "1"];
        measure(&command, None, &folder.join(name))?;
    }
    for kind in ["killer", "jigsaw"] {
        let flags =
            format!("generate sudoku --{kind} --difficulty expert -n 10 --seed 1 --format json");
        let command: Vec<&str> = [SATPUZZLE].into_iter().chain(flags.split(' ')).collect();
        measure(&command, None, &folder.join(format!("variant-{kind}")))?;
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
        for percent in [10, 20, 30, 40, 50, 60] {
            let text = partly_given(k, if kind == "pair" { 2 } else { 1 }, percent, &mut rng);
            fs::write(folder.join(format!("large-{kind}-k{k}-{percent}")), text)?;
        }
    }
    let levels: String = (0..100).map(|_| pulled_apart(&mut rng)).collect();
    fs::write(folder.join("sokoban-rooms"), levels)?;
    Ok(folder)
}

/// A million puzzles, which are the same two thousand over and over, in three forms.
pub fn write_records(scratch: &Path) -> Result<[(&'static str, PathBuf); 3]> {
    let files = ["bare", "csv", "jsonl"].map(|form| (form, scratch.join(form)));
    measure(
        &[SATPUZZLE, "generate", "sudoku", "--number", "2000", "--seed", "1"],
        None,
        &files[0].1,
    )?;
    let puzzles = fs::read_to_string(&files[0].1)?;
    for (form, path) in &files {
        let mut out = BufWriter::new(File::create(path)?);
        out.write_all(if *form == "csv" { b"id,puzzle,source\n" } else { b"" })?;
        for (id, puzzle) in (0..1_000_000).zip(puzzles.lines().cycle()) {
            match *form {
                "bare" => writeln!(out, "{puzzle}"),
                "csv" => writeln!(out, "{id},{puzzle},generated"),
                _ => writeln!(out, r#"{{"id":{id},"puzzle":"{puzzle}","source":"generated"}}"#),
            }?;
        }
        out.flush()?;
    }
    Ok(files)
}

/// Maximal puzzles that have lost their last three givens, and so have up to some 100,000 solutions.
pub fn write_loose_puzzles(scratch: &Path) -> Result<PathBuf> {
    let path = scratch.join("loose");
    measure(&[SATPUZZLE, "generate", "sudoku", "--number", "100", "--seed", "1"], None, &path)?;
    let loosened = |puzzle: &str| {
        let givens = puzzle.rmatch_indices(|cell| matches!(cell, '1'..='9'));
        let end = givens.map(|given| given.0).nth(2).unwrap_or(0);
        format!("{:.<81}\n", &puzzle[..end])
    };
    fs::write(&path, String::from_iter(fs::read_to_string(&path)?.lines().map(loosened)))?;
    Ok(path)
}

/// One sum over five to eight cells in each of three rows, with totals around the least possible.
pub fn write_long_sums(scratch: &Path) -> Result<PathBuf> {
    let mut text = String::new();
    for length in 5..=8 {
        let row = |row: usize| (1..=length).map(move |column| format!("~R{row}C{column}"));
        let cells = String::from_iter([1, 4, 7].into_iter().flat_map(row));
        let least = 3 * length * (length + 1) / 2;
        text.extend((least - 1..least + 4).map(|total| format!(".Sum~{total}{cells}\n\n")));
    }
    let path = scratch.join("long-sums");
    fs::write(&path, text)?;
    Ok(path)
}

/// Some cells of a grid of shifted rows whose digits, bands, stacks and lines are shuffled. The
/// second grid of a pair is the first with each digit one higher.
fn partly_given(k: usize, grids: usize, percent: u32, rng: &mut impl Rng) -> String {
    let side = k * k;
    let mut shuffled = |count: usize| {
        let mut order = Vec::from_iter(0..count);
        order.shuffle(rng);
        order
    };
    let [rows, columns] = [(); 2].map(|()| {
        Vec::from_iter(
            shuffled(k)
                .into_iter()
                .flat_map(|band| shuffled(k).into_iter().map(move |line| band * k + line)),
        )
    });
    let digits = shuffled(side);
    let cell = |cell: usize| {
        let (row, column) = (rows[cell / side % side], columns[cell % side]);
        let digit = (digits[(row * k + row / k + column) % side] + cell / (side * side)) % side + 1;
        let given = if rng.random_ratio(percent, 100) { digit } else { 0 };
        format!("{given}{}", if cell % side + 1 == side { '\n' } else { ',' })
    };
    (0..grids * side * side).map(cell).collect()
}

/// A level that can be solved, as it is made by pulling five boxes off their goals at random.
fn pulled_apart(rng: &mut impl Rng) -> String {
    let is_inner = |at: &usize| [at / ROOM, at % ROOM].iter().all(|n| (1..ROOM - 1).contains(n));
    let mut floor: Vec<usize> = (0..ROOM * ROOM).filter(is_inner).collect();
    floor.shuffle(rng);
    floor.truncate(52);
    let goals = &floor[..5];
    let (mut boxes, mut player) = (goals.to_vec(), floor[5]);
    for _ in 0..400 {
        let step = [1, -1, ROOM as isize, -(ROOM as isize)][rng.random_range(0..4)];
        let (ahead, behind) = (player.wrapping_add_signed(step), player.wrapping_add_signed(-step));
        if floor.contains(&ahead) && !boxes.contains(&ahead) {
            boxes.iter_mut().filter(|at| **at == behind).for_each(|at| *at = player);
            player = ahead;
        }
    }
    let symbol = |at: usize| {
        let choices = match at {
            _ if !floor.contains(&at) => ['#', '#'],
            _ if at == player => ['@', '+'],
            _ if boxes.contains(&at) => ['$', '*'],
            _ => [' ', '.'],
        };
        choices[usize::from(goals.contains(&at))]
    };
    let row = |row: usize| {
        (0..ROOM).map(|column| symbol(row * ROOM + column)).chain(['\n']).collect::<String>()
    };
    (0..ROOM).map(row).collect::<String>() + "\n"
}
